/* These functions split a command line with two --target options into one for each target. */
#include "cli/pair.h"

/* Returns the index of the first --target (`which` is 0), the second, and so on. Returns the number
 * of options given if there is no such --target. */
static size_t find_target(const struct arguments *arguments, size_t which)
{
    size_t index = 0;
    for (; index < given_count(arguments); index++) {
        if (given_at(arguments, index)->id == OPTION_TARGET && which-- == 0) {
            break;
        }
    }
    return index;
}

size_t target_count(const struct arguments *arguments)
{
    size_t count = 0;
    while (find_target(arguments, count) < given_count(arguments)) {
        count++;
    }
    return count;
}

static bool suits_two(const struct arguments *arguments, struct pnl_error *error)
{
    static const enum option_id for_one[] = {
        OPTION_PCAP,     OPTION_SCREENSHOT,     OPTION_FAULT,   OPTION_RESET_COMMAND,
        OPTION_INT_GPIO, OPTION_WRITE_BASELINE, OPTION_CONTROL, OPTION_FRAMEBUFFER};
    for (size_t i = 0; i < PNL_COUNT(for_one); i++) {
        if (arguments->values[for_one[i]]) {
            return PNL_FAIL(error,
                            "--%s is for one target; run each with --json, and compare them with "
                            "'panelcheck diff'",
                            option_name(for_one[i]));
        }
    }
    return target_count(arguments) == 2 ||
           PNL_FAIL(error, "give one --target, or two: the reference and then the port");
}

static bool keep_one_target(const struct arguments *arguments, const char *target,
                            struct arguments *own)
{
    *own = *arguments;
    own->given = (struct pnl_buffer){0};
    own->values[OPTION_TARGET] = target;
    for (size_t i = 0; i < given_count(arguments); i++) {
        if (given_at(arguments, i)->id != OPTION_TARGET) {
            pnl_buffer_add(&own->given, given_at(arguments, i), sizeof(struct given_option));
        }
    }
    return pnl_buffer_add(&own->given, &(struct given_option){OPTION_TARGET, target},
                          sizeof(struct given_option));
}

bool split_targets(const struct arguments *arguments, struct target_pair *pair,
                   struct pnl_error *error)
{
    if (!suits_two(arguments, error)) {
        return false;
    }
    const char *targets[2] = {given_at(arguments, find_target(arguments, 0))->value,
                              given_at(arguments, find_target(arguments, 1))->value};
    for (size_t side = 0; side < 2; side++) {
        /* The oracle target would run cases that the other target skips, and would start each case
         * on a fresh panel. */
        if (strcmp(targets[side], "oracle") == 0 && strcmp(targets[!side], "oracle") != 0) {
            say("beside another target, the oracle runs as 'simulated', so that both get the same "
                "cases");
            targets[side] = "simulated";
        }
    }
    const char *images = arguments->values[OPTION_IMAGES];
    int length = (int)strlen(images ? images : "");
    while (length > 1 && images[length - 1] == '/') {
        length--;
    }
    pnl_buffer_printf(&pair->reference_images, "%.*s-reference", images ? length : -1,
                      images ? images : DEFAULT_IMAGE_FOLDER);
    bool ok = keep_one_target(arguments, targets[0], &pair->reference) &&
              keep_one_target(arguments, targets[1], &pair->port) && !pair->reference_images.failed;
    pair->reference.values[OPTION_IMAGES] = pair->reference_images.data;
    return ok || PNL_NO_MEMORY(error);
}

void free_target_pair(struct target_pair *pair)
{
    pnl_buffer_free(&pair->reference.given);
    pnl_buffer_free(&pair->port.given);
    pnl_buffer_free(&pair->reference_images);
}
