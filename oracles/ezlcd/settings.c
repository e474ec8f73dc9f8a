#include "oracles/ezlcd/settings.h"

#include "codecs/ezlcd/ezlcd.h"

const struct pnl_setting pnl_ez_settings[EZ_SETTING_COUNT] = {
    PNL_OWN_SETTING(
        EZ_SETTING_MODE) = {"mode", .choices = {"standard", "extended"}, .evidence = PNL_ASSUMED,
                            .summary =
                                "The mode at power-on; a live run measures the one in force"},
    PNL_OWN_SETTING(
        EZ_SETTING_FIRMWARE) = {"firmware", .choices = {"2.0", "1.3.2"},
                                .summary =
                                    "The firmware is this or later; the edit rectangle needs 2.0"},
    PNL_OWN_SETTING(EZ_SETTING_BITMAP_HEIGHT) =
        {"bitmap_height", .choices = {"high-first", "low-first"}, .evidence = PNL_RELATED,
         .summary =
             "The byte order of PUT_BITMAP_RGB's height: as in older manuals, or as in its figure"},
    PNL_OWN_SETTING(EZ_SETTING_FRAME_52) =
        {"frame_52", .choices = {"front", "back"}, .evidence = PNL_ASSUMED,
         .summary = "The layer whose frame command 52 chooses; the manual gives both that code"},
    PNL_OWN_SETTING(EZ_SETTING_TOUCH) = {"touch", .choices = {"none", "ezbutton", "cubutton", "xy"},
                                         .summary =
                                             "The touch protocol at power-on, from config.txt"},
    PNL_OWN_SETTING(EZ_SETTING_READY) =
        {"ready", .choices = {"on", "off"}, .evidence = PNL_ASSUMED,
         .summary = "Whether this link is the default transmitter, which gets EA after a reset"},
    PNL_OWN_SETTING(EZ_SETTING_CARD) = {"card", .choices = {"present", "absent"},
                                        .summary = "Whether there is an SD card"},
    PNL_OWN_SETTING(EZ_SETTING_CREATE_EXISTING) =
        {"create_existing", .choices = {"empties", "fails"}, .evidence = PNL_ASSUMED,
         .summary = "What SD_FILE_CREATE does with a file that exists"},
    PNL_OWN_SETTING(EZ_SETTING_FRAMES) = {"frames", .least = 2, .most = EZ_MAX_FRAMES, .initial = 4,
                                          .evidence = PNL_ASSUMED,
                                          .summary = "How many frames there are"},
    PNL_OWN_SETTING(
        EZ_SETTING_PINS) = {"pins", .least = 1, .most = EZ_MAX_PINS, .initial = 16,
                            .evidence = PNL_ASSUMED,
                            .summary = "Emulated: how many GPIO pins there are, numbered from 0"},
    PNL_OWN_SETTING(
        EZ_SETTING_BUTTON_PIN) = {"button_pin", .most = 255, .initial = 255,
                                  .evidence = PNL_ASSUMED,
                                  .summary = "Emulated: a pin that a button uses; 255 is none"},
    PNL_OWN_SETTING(EZ_SETTING_ALTERNATE_PIN) =
        {"alternate_pin", .most = 255, .initial = 255, .evidence = PNL_ASSUMED,
         .summary = "Emulated: a pin that another function uses; 255 is none"},
    PNL_OWN_SETTING(
        EZ_SETTING_CARD_KIB) = {"card_kib", .least = 1, .most = 2 << 20, .initial = 128 << 10,
                                .evidence = PNL_ASSUMED,
                                .summary = "Emulated: the card's room, beyond the project's files"},
    PNL_OWN_SETTING(EZ_SETTING_CACHE_KIB) = {"cache_kib", .most = 1 << 18, .initial = 8192,
                                             .evidence = PNL_ASSUMED,
                                             .summary = "Emulated: the icon cache's size"},
    PNL_OWN_SETTING(EZ_SETTING_TOUCH_HZ) =
        {"touch_hz", .least = 5, .most = 50, .initial = 10, .evidence = PNL_ASSUMED,
         .summary = "Emulated: reports a second with CalibratedXY, and up to 20 with cuButton"},
    PNL_OWN_SETTING(EZ_SETTING_CROSSES) = {"crosses", .least = 1, .most = 9, .initial = 3,
                                           .evidence = PNL_ASSUMED,
                                           .summary =
                                               "Emulated: the touches that calibration takes"},
    PNL_OWN_SETTING(
        EZ_SETTING_BOOT_MS) = {"boot_ms", .most = 600000, .evidence = PNL_ASSUMED,
                               .summary = "Emulated: how long the panel is deaf after a reset"},
    PNL_OWN_SETTING(EZ_SETTING_POWER_READY) =
        {"power_ready", .choices = {"off", "on"}, .evidence = PNL_ASSUMED,
         .summary = "Emulated: whether EA also comes after a power cut, as it does after a reset"},
};

uint8_t pnl_ez_first_touch_protocol(const struct pnl_settings *settings)
{
    static const uint8_t codes[] = {EZ_TOUCH_NONE, EZ_TOUCH_EZBUTTON, EZ_TOUCH_CUBUTTON,
                                    EZ_TOUCH_XY};
    return codes[settings->values[EZ_SETTING_TOUCH]];
}
