#include "cli/state_file.h"

#include "base/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char *with_suffix(const char *path, const char *suffix)
{
    struct buffer joined = {0};
    buffer_printf(&joined, "%s%s", path, suffix);
    return joined.data;
}

/* The lock is a file of its own, as the state is replaced at each save. Its holder removes it, so
 * a lock on a file that has gone from its name in the meantime does not count. */
static bool take_lock(struct state_file *file, struct failure *failure)
{
    while (!file->locked) {
        struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        struct stat held, named;
        file->lock = open(file->lock_path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (file->lock < 0)
            return fail_data(failure, "%s: cannot write the state there: %s", file->name,
                             strerror(errno));
        const int error = fcntl(file->lock, F_SETLK, &whole) == 0 ? 0 : errno;
        file->locked = !error && fstat(file->lock, &held) == 0 &&
                       stat(file->lock_path, &named) == 0 && held.st_ino == named.st_ino;
        if (!file->locked)
            close(file->lock);
        if (error == EACCES || error == EAGAIN)
            return fail_data(failure,
                             "%s: the state is in use by another process; wait for it to "
                             "end, or only read the state, with --freeze",
                             file->name);
        if (error)
            return fail_data(failure, "%s: cannot lock the state: %s", file->name, strerror(error));
    }
    return true;
}

bool state_file_open(struct state_file *file, const char *name, bool writes,
                     struct failure *failure)
{
    struct stat status;
    file->name = name;
    if (stat(name, &status) == 0 && !S_ISREG(status.st_mode))
        return fail_data(failure, "%s: not a regular file; give --state another name", name);
    file->path = realpath(name, NULL);
    if (!file->path)
        file->path = copy_string(name);
    file->temporary = with_suffix(file->path, ".tmp");
    file->lock_path = with_suffix(file->path, ".lock");
    return !writes || take_lock(file, failure);
}

struct model *state_file_load(const struct state_file *file, struct state_header *header,
                              const struct run_mode *mode, struct failure *failure)
{
    FILE *stream = fopen(file->path, "rb");
    if (!stream) {
        if (errno != ENOENT)
            failure_set(failure, EXIT_DATA, "%s: cannot open: %s", file->name, strerror(errno));
        return NULL;
    }
    struct failure cause = {0};
    struct model *model = state_load(stream, header, mode, &cause);
    fclose(stream);
    if (!model)
        failure_set(failure, cause.status, "%s: %s", file->name, cause.text);
    return model;
}

/* Returns 0 or an errno. */
static int write_temporary(const struct state_file *file, struct state_header *header,
                           struct model *model)
{
    struct stat old;
    unlink(file->temporary); /* left by a crash */
    FILE *stream = fopen(file->temporary, "wbx");
    if (!stream)
        return errno;
    if (stat(file->path, &old) == 0)
        fchmod(fileno(stream), old.st_mode & 0777);
    errno = EIO;
    int error = state_save(stream, header, model) && fsync(fileno(stream)) == 0 ? 0 : errno;
    return fclose(stream) != 0 && !error ? errno : error;
}

/* Makes the rename last through a power cut, where the file system can. */
static void sync_directory(const char *path)
{
    char *copy = copy_string(path);
    const int fd = open(dirname(copy), O_RDONLY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
    free(copy);
}

bool state_file_save(const struct state_file *file, struct state_header *header,
                     struct model *model, struct failure *failure)
{
    int error = write_temporary(file, header, model);
    if (!error && rename(file->temporary, file->path) != 0)
        error = errno;
    if (error) {
        unlink(file->temporary);
        return fail_data(failure, "%s: cannot save the state: %s; the old one is unchanged",
                         file->name, strerror(error));
    }
    sync_directory(file->path);
    return true;
}

void state_file_close(struct state_file *file)
{
    if (file->locked) {
        unlink(file->lock_path);
        close(file->lock);
    }
    free(file->path);
    free(file->temporary);
    free(file->lock_path);
    *file = (struct state_file){0};
}
