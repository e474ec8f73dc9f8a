/*
 * This mock is linked into panelcheck, and fails the Nth allocation or the Nth call that writes:
 *   FAIL=allocation|write FAIL_AT=N failing-panelcheck ..
 * With FAIL_COUNT=FILE, the number of such calls is written there at the end.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *failing_kind;
static unsigned long failing_call;
static unsigned long calls;

static bool fails(const char *kind, int cause)
{
    bool is_due = failing_kind && strcmp(kind, failing_kind) == 0 && ++calls == failing_call;
    errno = is_due ? cause : errno;
    return is_due;
}

static bool write_fails(FILE *file)
{
    return file != stdout && file != stderr &&
           (fcntl(fileno(file), F_GETFL) & O_ACCMODE) != O_RDONLY && fails("write", ENOSPC);
}

/* These are the symbol names that the linker's --wrap expects. */
#define WRAP(type, name, ...)                                                                      \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                        \
    type failing_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                     \
    type failing_##name(__VA_ARGS__)

WRAP(void *, calloc, size_t count, size_t size)
{
    return fails("allocation", ENOMEM) ? NULL : real_calloc(count, size);
}

WRAP(void *, realloc, void *block, size_t size)
{
    return fails("allocation", ENOMEM) ? NULL : real_realloc(block, size);
}

WRAP(size_t, fwrite, const void *items, size_t size, size_t count, FILE *file)
{
    return real_fwrite(items, size, write_fails(file) ? count / 2 : count, file);
}

WRAP(int, fflush, FILE *file)
{
    return file && write_fails(file) ? EOF : real_fflush(file);
}

WRAP(int, fsync, int fd)
{
    return fails("write", ENOSPC) ? -1 : real_fsync(fd);
}

WRAP(int, fclose, FILE *file)
{
    bool is_due = write_fails(file);
    int result = real_fclose(file);
    errno = is_due ? ENOSPC : errno;
    return is_due ? EOF : result;
}

WRAP(int, rename, const char *from, const char *to)
{
    return fails("write", ENOSPC) ? -1 : real_rename(from, to);
}

__attribute__((constructor)) static void start(void)
{
    const char *number = getenv("FAIL_AT");
    failing_kind = getenv("FAIL");
    failing_call = number ? strtoul(number, NULL, 10) : 0;
}

__attribute__((destructor)) static void end(void)
{
    const char *path = getenv("FAIL_COUNT");
    int fd = path ? open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600) : -1;
    if (fd >= 0) {
        dprintf(fd, "%lu\n", calls);
        close(fd);
    }
}
