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

/* Anyone who may replace the state may take its lock. One that a crash has left and that is closed
 * to us is removed, unless it is held. */
static int open_lock(const char *path)
{
    const int flags = O_CLOEXEC | O_NOFOLLOW;
    int fd = open(path, O_RDWR | flags);
    if (fd < 0 && errno == EACCES) {
        struct flock holder = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        const int reader = open(path, O_RDONLY | flags);
        const bool is_stale =
            reader >= 0 && fcntl(reader, F_GETLK, &holder) == 0 && holder.l_type == F_UNLCK;
        if (reader >= 0)
            close(reader);
        if (!is_stale || unlink(path) != 0) {
            errno = EACCES;
            return -1;
        }
    }
    if (fd < 0 && (fd = open(path, O_RDWR | O_CREAT | O_EXCL | flags, 0666)) >= 0)
        fchmod(fd, 0666);
    return fd;
}

/* The lock is a file of its own, as the state is replaced at each save. Its holder removes it, so
 * a lock on a file that has gone from its name in the meantime does not count. */
static bool take_lock(struct state_file *file, struct failure *failure)
{
    while (!file->locked) {
        struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        struct stat held, named;
        file->lock = open_lock(file->lock_path);
        const int cause = errno;
        if (file->lock < 0 && lstat(file->lock_path, &named) == 0) {
            if (cause == EEXIST && S_ISREG(named.st_mode))
                continue;
            return fail_data(
                failure,
                "%s: cannot take the lock: %s; if no other run uses the state, remove that file",
                file->lock_path, strerror(cause));
        }
        if (file->lock < 0)
            return fail_data(failure, "%s: cannot write the state there: %s", file->name,
                             strerror(cause));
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

/* Unlike realpath, this also follows a link to a file that is not there yet. */
static char *follow_links(const char *name)
{
    enum { MOST_LINKS = 40 };
    char *path = copy_string(name), target[4096];
    ssize_t length = 0;
    for (size_t links = 0;
         links < MOST_LINKS && (length = readlink(path, target, sizeof target - 1)) > 0; links++) {
        const char *slash = strrchr(path, '/');
        struct buffer next = {0};
        buffer_printf(&next, "%.*s%.*s", slash && *target != '/' ? (int)(slash + 1 - path) : 0,
                      path, (int)length, target);
        free(path);
        path = next.data;
    }
    return path;
}

bool state_file_open(struct state_file *file, const char *name, bool writes,
                     struct failure *failure)
{
    struct stat status;
    file->name = name;
    if (stat(name, &status) == 0 && !S_ISREG(status.st_mode))
        return fail_data(failure, "%s: not a regular file; give --state another name", name);
    file->path = follow_links(name);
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
    if (cause.status)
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
    if (stat(file->path, &old) == 0) {
        /* Only root can keep the owner, and only a member the group; else the file is ours. */
        if (fchown(fileno(stream), old.st_uid, old.st_gid) != 0 &&
            fchown(fileno(stream), (uid_t)-1, old.st_gid) != 0)
            errno = 0;
        fchmod(fileno(stream), old.st_mode & 0777);
    }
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
