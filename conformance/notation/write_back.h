/* This builds the write command that gives a panel the values found in the reply to a read. */
#ifndef PNL_CONFORMANCE_NOTATION_WRITE_BACK_H
#define PNL_CONFORMANCE_NOTATION_WRITE_BACK_H

#include "codecs/codec.h"

/*
 * `read` must have `restored_by`, and `request` may be NULL. Returns false if the values do not fit
 * in one write.
 */
bool pnl_write_back(const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                    const struct pnl_command *read, const struct pnl_message *request,
                    const struct pnl_message *reply, struct pnl_message *write);

#endif
