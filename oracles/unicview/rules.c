#include "oracles/unicview/rules.h"

_Static_assert(UV_RULE_COUNT <= 64, "a pnl_rule_set has a bit for each rule");

const struct pnl_rule pnl_uv_rules[UV_RULE_COUNT] = {
#include "oracles/unicview/shared_rules.inc"

    [UV_HOST_NOISE] = {"frame/noise", PNL_HOST, PNL_DOCUMENTED, "7.1",
                       "Every byte is part of a frame with the panel's header"},
    [UV_HOST_CUT_SHORT] = {"frame/cut-short", PNL_HOST, PNL_DOCUMENTED, "7.1",
                           "A frame carries as many bytes as it counts"},
    [UV_HOST_SHAPE] = {"frame/shape", PNL_HOST, PNL_DOCUMENTED, "7.1",
                       "A command has the data that its format shows"},
    [UV_HOST_COMMAND] = {"frame/command", PNL_HOST, PNL_DOCUMENTED, "7.1",
                         "The command is one of 80 to 84"},
    [UV_HOST_CRC] = {"frame/crc", PNL_HOST, PNL_DOCUMENTED, "7.5",
                     "With CRC on, a request ends in its CRC"},
    [UV_HOST_CRC_AS_DATA] = {"frame/crc-as-data", PNL_HOST, PNL_ASSUMED, "7.5",
                             "With CRC off, data that ends in its own CRC is no accident"},
    [UV_HOST_DIALECT] = {"vp/dgus2-page-change", PNL_HOST, PNL_RELATED, "6.1",
                         "A page is changed through register 03, not VP 0084 as on DGUS II"},
    [UV_HOST_READ_EMPTY] = {"read/empty", PNL_HOST, PNL_ASSUMED, "7.2.2",
                            "A read asks for at least one value"},
    [UV_HOST_READ_LENGTH] = {"read/length", PNL_HOST, PNL_DOCUMENTED, "7.1",
                             "A read asks for no more than a frame can hold"},
    [UV_HOST_UNSUPPORTED] = {"variant/unsupported", PNL_HOST, PNL_DOCUMENTED, "6.6",
                             "MiniAD has no database, and only library 78"},

    [UV_REPLY_MISSING] = {"reply/missing", PNL_PANEL, PNL_DOCUMENTED, "7.1", "A read is answered"},
    [UV_REPLY_FRAME] = {"reply/frame", PNL_PANEL, PNL_DOCUMENTED, "7.1",
                        "The panel sends whole frames, with the right header, count and command"},
    [UV_REPLY_CRC] = {"reply/crc", PNL_PANEL, PNL_DOCUMENTED, "7.5",
                      "With CRC on both ways, a reply ends in its CRC"},
    [UV_REPLY_ECHO] = {"reply/echo", PNL_PANEL, PNL_DOCUMENTED, "7.1",
                       "A reply repeats the command, address and count of its request"},
    [UV_REPLY_UNASKED] = {"reply/unasked", PNL_PANEL, PNL_DOCUMENTED, "7.2.2",
                          "Data that is no touch upload comes only in answer to a read"},
    [UV_REPLY_REPEATED] = {"reply/repeated", PNL_PANEL, PNL_ASSUMED, "7.3.2",
                           "A copy of the last reply is no touch upload"},
    [UV_REPLY_STRAY_BYTE] = {"reply/stray-byte", PNL_PANEL, PNL_ASSUMED, "7.1",
                             "No lone first header byte comes before a frame"},
    [UV_REPLY_ACK] = {"reply/acknowledgement", PNL_PANEL, PNL_RELATED, "7.3.1",
                      "A write gets no reply"},
    [UV_REPLY_AFTER_NOISE] = {"reply/after-noise", PNL_PANEL, PNL_ASSUMED, "7.1",
                              "The first good frame after bad input is answered"},
    [UV_UPLOAD_DISABLED] = {"upload/disabled", PNL_PANEL, PNL_DOCUMENTED, "5.3",
                            "With auto-send off, VP data comes only in answer to a read"},
};
