#include "base/clock.h"
#include "bench/bench.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OPENING_LINES = 100 }; /* the reader may hold some back, to learn the dialect */

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "%s failed\n", what);
    exit(EXIT_FAILURE);
}

/* Closes the two descriptors. */
static pid_t start(const char *const *command, int input, int output)
{
    const pid_t child = fork();
    if (child == 0) {
        dup2(input, STDIN_FILENO);
        dup2(output, STDOUT_FILENO);
        execv(command[0], (char *const *)command);
        _exit(EXIT_FAILURE);
    }
    close(input);
    close(output);
    return child;
}

static struct rusage finish(pid_t child, const char *name)
{
    int status = 0;
    struct rusage usage;
    require(wait4(child, &status, 0, &usage) >= 0 && status == 0, name);
    return usage;
}

struct measurement measure_process(const char *const *command, const char *output)
{
    const double first = clock_seconds();
    const pid_t child = start(command, open("/dev/null", O_RDONLY),
                              open(output, O_WRONLY | O_CREAT | O_TRUNC, 0666));
    const struct rusage usage = finish(child, command[0]);
    return (struct measurement){clock_seconds() - first, (double)usage.ru_maxrss / 1024};
}

double longest_pause(const char *const *command, const char *path)
{
    int rows[2], answers[2];
    require(pipe(rows) == 0 && pipe(answers) == 0 && fcntl(rows[1], F_SETFD, FD_CLOEXEC) == 0,
            "pipe");
    const pid_t child = start(command, rows[0], answers[1]);
    FILE *log = fopen(path, "r"), *in = fdopen(rows[1], "w"), *out = fdopen(answers[0], "r");
    require(log && in && out, path);
    char *line = NULL;
    size_t size = 0, sent = 0, answered = 0;
    double longest = 0;
    while (getline(&line, &size, log) > 0) {
        const double first = clock_seconds();
        fputs(line, in);
        fflush(in);
        for (sent++; sent >= OPENING_LINES && answered < sent; answered++)
            require(getline(&line, &size, out) > 0, command[0]);
        longest = sent > OPENING_LINES ? larger(clock_seconds() - first, longest) : 0;
    }
    fclose(in);
    finish(child, command[0]);
    fclose(out);
    fclose(log);
    free(line);
    return longest;
}
