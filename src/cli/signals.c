#include "cli/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATIENCE = 3 }; /* `timeout` and a closing terminal each send two signals */

static volatile sig_atomic_t stop_signal, stop_count, wants_progress, resized, has_screen;
static const char *volatile leave_text, *volatile enter_text;
static int wake_pipe[2] = {-1, -1};
static bool output_is_pipe;

static void put(int fd, const char *text)
{
    if (text && write(fd, text, strlen(text)) < 0)
        return; /* nothing can be done about it here */
}

static void leave_screen(void)
{
    if (has_screen)
        put(STDOUT_FILENO, leave_text);
    has_screen = false;
}

/* After Ctrl-Z and bg, the terminal is the shell's. */
static void enter_screen(void)
{
    const pid_t foreground = tcgetpgrp(STDOUT_FILENO);
    if (has_screen || !enter_text || (foreground != -1 && foreground != getpgrp()))
        return;
    has_screen = true;
    put(STDOUT_FILENO, enter_text);
}

static void set_handler(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_flags = SA_RESTART};
    action.sa_handler = handler;
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

/* Returns only if the signal suspends the process. */
static void take_default_action(int number)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    set_handler(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
    raise(number);
}

static void on_signal(int number)
{
    const int saved_errno = errno;
    if (number == SIGUSR1) {
        wants_progress = 1;
    } else if (number == SIGWINCH || number == SIGCONT) {
        resized = 1;
    } else if (number == SIGTSTP || number == SIGQUIT || ++stop_count >= PATIENCE) {
        leave_screen();
        take_default_action(number);
        set_handler(number, on_signal);
        resized = 1;
    } else if (!stop_signal) {
        stop_signal = number;
    }
    put(wake_pipe[1], "!");
    errno = saved_errno;
}

static void catch_unless_ignored(int number)
{
    struct sigaction before;
    if (sigaction(number, NULL, &before) == 0 && before.sa_handler != SIG_IGN)
        set_handler(number, on_signal);
}

void signals_prepare(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    set_handler(SIGPIPE, SIG_IGN);
    set_handler(SIGXFSZ, SIG_IGN);
}

void signals_catch(void)
{
    struct stat status;
    output_is_pipe = fstat(STDOUT_FILENO, &status) == 0 && S_ISFIFO(status.st_mode);
    if (pipe(wake_pipe) == 0) {
        fcntl(wake_pipe[0], F_SETFL, O_NONBLOCK);
        fcntl(wake_pipe[1], F_SETFL, O_NONBLOCK);
    }
    catch_unless_ignored(SIGINT);
    catch_unless_ignored(SIGTERM);
    catch_unless_ignored(SIGHUP);
    set_handler(SIGUSR1, on_signal);
    set_handler(SIGWINCH, on_signal);
}

int signals_stop(void)
{
    return stop_signal;
}

static bool take(volatile sig_atomic_t *flag)
{
    if (!*flag)
        return false;
    *flag = 0;
    return true;
}

bool signals_take_progress(void)
{
    return take(&wants_progress);
}

bool signals_take_resize(void)
{
    return take(&resized);
}

enum wake signals_wait(int fd, int milliseconds)
{
    struct pollfd watched[] = {
        {fd, POLLIN, 0}, {wake_pipe[0], POLLIN, 0}, {output_is_pipe ? STDOUT_FILENO : -1, 0, 0}};
    if (poll(watched, COUNT_OF(watched), milliseconds) <= 0)
        return WAKE_OTHER;
    for (char drained[64]; watched[1].revents && read(wake_pipe[0], drained, sizeof drained) > 0;)
        continue;
    if (watched[2].revents)
        return WAKE_OUTPUT_CLOSED;
    return watched[0].revents ? WAKE_INPUT : WAKE_OTHER;
}

bool signals_guard_screen(const char *leave, const char *enter)
{
    if (!leave)
        leave_screen();
    if (leave && !leave_text) {
        catch_unless_ignored(SIGTSTP);
        catch_unless_ignored(SIGQUIT);
        set_handler(SIGCONT, on_signal);
        atexit(leave_screen);
    }
    leave_text = leave;
    enter_text = enter;
    enter_screen();
    return has_screen;
}

void signals_finish(void)
{
    if (stop_signal)
        take_default_action(stop_signal);
}
