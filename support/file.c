#include "support/file.h"

#include "support/memory.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

bool pnl_read_file(const char *path, size_t limit_mib, struct pnl_buffer *contents,
                   struct pnl_error *error)
{
    FILE *file = is_standard_stream(path) ? stdin : fopen(path, "rbe");
    if (!file) {
        return PNL_FAIL(error, "%s: cannot read: %s", path, strerror(errno));
    }
    bool ok = pnl_read_stream(file, path, limit_mib, contents, error);
    if (file != stdin) {
        fclose(file);
    }
    return ok;
}

bool pnl_read_stream(FILE *file, const char *name, size_t limit_mib, struct pnl_buffer *contents,
                     struct pnl_error *error)
{
    size_t limit = limit_mib << 20;
    char chunk[16384];
    size_t length = 0;
    do {
        length = fread(chunk, 1, sizeof chunk, file);
    } while (pnl_buffer_add(contents, chunk, length) && length > 0 && contents->length <= limit);
    int cause = ferror(file) ? errno : contents->failed ? ENOMEM : 0;
    if (cause) {
        return PNL_FAIL(error, "%s: cannot read: %s", name, strerror(cause));
    }
    return contents->length <= limit ||
           PNL_FAIL(error, "%s: larger than the limit of %zu MiB", name, limit_mib);
}

static bool cannot_write(const char *path, int cause, struct pnl_error *error)
{
    return PNL_FAIL(error, "%s: cannot write: %s", path, strerror(cause));
}

bool pnl_check_writable(const char *path, struct pnl_error *error)
{
    struct stat status;
    char copy[PATH_MAX];
    if (is_standard_stream(path)) {
        return true;
    }
    if (stat(path, &status) == 0) {
        if (S_ISDIR(status.st_mode)) {
            return cannot_write(path, EISDIR, error);
        }
        return access(path, W_OK) == 0 || cannot_write(path, errno, error);
    }
    if (errno != ENOENT || path[0] == '\0') {
        return cannot_write(path, errno, error);
    }
    snprintf(copy, sizeof copy, "%s", path);
    return access(dirname(copy), W_OK | X_OK) == 0 || cannot_write(path, errno, error);
}

static bool put(FILE *file, const struct pnl_buffer *contents)
{
    return fwrite(pnl_buffer_text(contents), 1, contents->length, file) == contents->length &&
           fflush(file) == 0;
}

static bool put_and_close(FILE *file, const struct pnl_buffer *contents, bool must_last)
{
    if (!file) {
        return false;
    }
    /* Some file systems report a full disk only at fsync. Others do not support fsync at all. */
    bool written =
        put(file, contents) && (!must_last || fsync(fileno(file)) == 0 || errno == EINVAL);
    int cause = errno;
    bool is_closed = fclose(file) == 0;
    errno = written ? errno : cause;
    return written && is_closed;
}

void pnl_replacement_open(struct pnl_replacement *replacement, const char *path)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    *replacement->temporary = '\0';
    if (exists && !S_ISREG(status.st_mode)) {
        replacement->file = fopen(path, "we");
        return;
    }
    if (!realpath(path, replacement->destination)) {
        snprintf(replacement->destination, sizeof replacement->destination, "%s", path);
    }
    snprintf(replacement->temporary, sizeof replacement->temporary, "%s.%ld.tmp",
             replacement->destination, (long)getpid());
    replacement->file = fopen(replacement->temporary, "wxe");
    if (replacement->file && exists) {
        fchmod(fileno(replacement->file), status.st_mode & ACCESSPERMS);
    }
}

bool pnl_replacement_end(struct pnl_replacement *replacement, bool is_sound)
{
    if (*replacement->temporary == '\0' ||
        (is_sound && rename(replacement->temporary, replacement->destination) == 0)) {
        return is_sound;
    }
    int cause = errno;
    unlink(replacement->temporary);
    errno = cause;
    return false;
}

bool pnl_write_file(const char *path, const struct pnl_buffer *contents, struct pnl_error *error)
{
    if (contents->failed || pnl_memory_has_run_out()) {
        return cannot_write(path, ENOMEM, error);
    }
    if (is_standard_stream(path)) {
        return put(stdout, contents) || cannot_write(path, errno, error);
    }
    struct pnl_replacement output;
    pnl_replacement_open(&output, path);
    return pnl_replacement_end(&output, put_and_close(output.file, contents, *output.temporary)) ||
           cannot_write(path, errno, error);
}

bool pnl_same_file(const char *left, const char *right)
{
    struct stat first;
    struct stat second;
    if (stat(left, &first) != 0 || stat(right, &second) != 0) {
        return strcmp(left, right) == 0;
    }
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool pnl_is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}
