/*
 * This program replaces libFuzzer's main. It runs a target once on each file in the given folders.
 */
#include "tests/fuzz/target.h"

#include "support/folder.h"

#include <string.h>

static bool replay(void *count, const char *path, struct pnl_buffer *contents)
{
    if (!contents) {
        return true;
    }
    /* A copy with nothing after it, so that ASan sees a read past the end. */
    uint8_t *input = malloc(contents->length + (contents->length == 0));
    if (!input) {
        return false;
    }
    memcpy(input, pnl_buffer_text(contents), contents->length);
    fprintf(stderr, "replaying %s\n", path);
    LLVMFuzzerTestOneInput(input, contents->length);
    free(input);
    ++*(size_t *)count;
    return true;
}

int main(int argc, char **argv)
{
    size_t count = 0;
    for (int i = 1; i < argc; i++) {
        struct pnl_error error;
        if (!pnl_read_folder(argv[i], replay, &count, &error)) {
            fprintf(stderr, "%s\n", error.text);
            return EXIT_FAILURE;
        }
    }
    printf("%zu inputs replayed\n", count);
    return count > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
