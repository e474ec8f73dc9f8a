/*
 * This target checks the profile reader. Text must be refused with its line, or give a profile that
 * can be applied, written and read again.
 */
#include "tests/fuzz/target.h"

#include "conformance/profiles/profile.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct pnl_profile profile = {0};
    struct pnl_profile again = {0};
    struct pnl_buffer text = {0};
    struct pnl_error error;
    if (pnl_profile_parse(&profile, "x.ini", data, size, &error)) {
        struct pnl_settings settings;
        pnl_settings_init(&settings, profile.protocol);
        pnl_profile_apply(&profile, PNL_FOR_TWIN, &settings);
        pnl_profile_write(&text, &profile);
        fuzz_require(pnl_profile_parse(&again, "y.ini", text.data, text.length, &error),
                     error.text);
        fuzz_require(pnl_profile_count(&again) == pnl_profile_count(&profile), "no value is lost");
    } else {
        fuzz_require_place(&error, "x.ini", (struct fuzz_input){data, size});
    }
    pnl_buffer_free(&text);
    pnl_profile_free(&again);
    pnl_profile_free(&profile);
    return 0;
}
