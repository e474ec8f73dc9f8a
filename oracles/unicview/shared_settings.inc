/* These are the table rows for the settings that the Modbus slave has too. */
PNL_OWN_SETTING(
    UV_SET_BUS) = {"bus", .choices = {"own", "shared"},
                   .summary = "On a shared bus, bytes for other devices are no mistake (7.1)"},
PNL_OWN_SETTING(
    UV_SET_DISCARD) = {"discard", .choices = {"restore", "apply"}, .can_contradict_manual = true,
                       .summary = "A5 in register 1D restores the mirror (6.1), or, as on a "
                                  "sibling, applies it unsaved"},
PNL_OWN_SETTING(UV_SET_CONFIG_APPLIES) = {"config_applies", .choices = {"save", "reset"},
                                          .evidence = PNL_ASSUMED,
                                          .summary = "When a saved configuration takes effect"},
PNL_OWN_SETTING(
    UV_SET_CALIBRATION_END) = {"calibration_end", .choices = {"restore", "reset"},
                               .evidence = PNL_ASSUMED,
                               .summary = "Calibration ends with the old picture (6.5) or a "
                                          "reset (4.2)"},
PNL_OWN_SETTING(
    UV_SET_BAD_VALUE) = {"bad_value", .choices = {"ignore", "store"}, .evidence = PNL_ASSUMED,
                         .summary = "Emulated: what becomes of an out-of-range register value"},
PNL_OWN_SETTING(
    UV_SET_WRITE_ONLY_READS) = {"write_only_reads", .choices = {"stored", "zero"},
                                .evidence = PNL_ASSUMED,
                                .summary = "Emulated: what a write-only register reads as"},
PNL_OWN_SETTING(
    UV_SET_CYCLE_MS) = {"cycle_ms", .choices = {"200", "160", "120", "80"}, .initial = 3,
                        .summary = "Emulated: the operation cycle, R2 bits 0 and 1 (5.3)"},
PNL_OWN_SETTING(UV_SET_VERSION) = {"version", .hex_digits = 2, .initial = 0x71,
                                   .evidence = PNL_ASSUMED, .summary = "Emulated: register 00"},
PNL_OWN_SETTING(UV_SET_START_PICTURE) = {"start_picture", .most = 0xFFFF, .yields_to_project = true,
                                         .summary =
                                             "Emulated: the picture at power-on, RD:RE (5.7)"},
PNL_OWN_SETTING(UV_SET_BLANK_FLASH) = {"blank_flash", .hex_digits = 4, .initial = 0xFFFF,
                                       .evidence = PNL_ASSUMED,
                                       .summary =
                                           "Emulated: an unwritten word of flash or database"},
PNL_OWN_SETTING(
    UV_SET_BOOT_MS) = {"boot_ms", .most = 600000, .initial = 300, .evidence = PNL_ASSUMED,
                       .summary = "Emulated: how long the panel is deaf after a reset"},
PNL_OWN_SETTING(UV_SET_CLIP_MS) = {"clip_ms", .least = 1, .most = 86400000, .initial = 10000,
                                   .evidence = PNL_ASSUMED,
                                   .summary =
                                       "Emulated: the length of every audio and video file"},
PNL_OWN_SETTING(
    UV_SET_SCRAMBLE) = {"scramble", .most = UINT32_MAX, .evidence = PNL_ASSUMED,
                        .summary = "Emulated: unless 0, a seed for starting as a used panel, "
                                   "with arbitrary RAM, clocks, picture and backlight"},
PNL_OWN_SETTING(
    UV_SET_RTC_BATTERY) = {"rtc_battery", .choices = {"unknown", "fitted", "none"},
                           .summary = "With a battery the clock must outlast a power cut (3.3). "
                                      "An emulated clock does, unless this is none"},
#include "oracles/hmi/settings.inc"
