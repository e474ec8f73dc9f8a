#include "oracles/unicview/settings.h"

const struct pnl_setting pnl_uv_settings[UV_SETTING_COUNT] = {
#include "oracles/unicview/shared_settings.inc"

    PNL_OWN_SETTING(UV_SET_VARIANT) = {"variant", .choices = {"ad", "miniad"},
                                       .summary = "The firmware (2)"},
    PNL_OWN_SETTING(UV_SET_HEADER) = {"header", .hex_digits = 4, .initial = 0x5AA5,
                                      .summary = "The frame header, R3:RA (5.1)"},
    PNL_OWN_SETTING(UV_SET_CRC) = {"crc", .choices = {"off", "requests", "both"},
                                   .summary =
                                       "Which frames end in a CRC: R2 bit 4, RC bit 3 (5.3, 5.5)"},
    PNL_OWN_SETTING(
        UV_SET_AUTOSEND) = {"autosend", .choices = {"on", "off"},
                            .summary = "Whether controls may send touch uploads: R2 bit 3 (5.3)"},
    PNL_OWN_SETTING(UV_SET_WRITE_ACK) = {"write_ack", .choices = {"none", "dgus2"},
                                         .evidence = PNL_RELATED,
                                         .summary = "Whether write_vp is acknowledged"},
    PNL_OWN_SETTING(
        UV_SET_BAD_READ) = {"bad_read", .choices = {"ignore", "zeros"}, .evidence = PNL_ASSUMED,
                            .summary = "Emulated: a read past the end gets no reply, or is padded"},
    PNL_OWN_SETTING(UV_SET_LONGEST_READ) = {"longest_read", .least = 1, .most = 125, .initial = 125,
                                            .evidence = PNL_RELATED, .can_contradict_manual = true,
                                            .summary =
                                                "Emulated: a read of more words gets no reply"},
    PNL_OWN_SETTING(UV_SET_TRIGGERS) = {"triggers", .choices = {"clear", "stay"},
                                        .evidence = PNL_RELATED,
                                        .summary = "Whether a trigger register clears itself"},
};
