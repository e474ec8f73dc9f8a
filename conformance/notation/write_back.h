/* The write that gives a panel the values of a reply. */
#ifndef PNL_CONFORMANCE_NOTATION_WRITE_BACK_H
#define PNL_CONFORMANCE_NOTATION_WRITE_BACK_H

#include "codecs/codec.h"

/* `read` must have `restored_by`; `request` may be NULL. False if no one write can hold them. */
bool pnl_write_back(const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                    const struct pnl_command *read, const struct pnl_message *request,
                    const struct pnl_message *reply, struct pnl_message *write);

#endif
