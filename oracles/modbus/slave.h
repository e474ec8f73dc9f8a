/* The slave firmware (10.2) turns each Modbus frame into a standard command for its inner panel. */
#ifndef PNL_ORACLES_MODBUS_SLAVE_H
#define PNL_ORACLES_MODBUS_SLAVE_H

#include "oracles/modbus/firmware.h"

enum mb_slave_setting {
    MB_SET_ID = UV_SHARED_SETTINGS_END,
    MB_SET_BAD_REQUEST,
    MB_SET_BROADCAST,
    MB_SLAVE_SETTINGS_END,
};

/* Positions in the lists of choices. */
enum { MB_BAD_REQUEST_REFUSED = 0, MB_BROADCAST_ACTS = 0 };

enum mb_slave_rule {
    MB_HOST_FRAME = UV_SHARED_RULES_END,
    MB_HOST_CRC,
    MB_HOST_SHAPE,
    MB_HOST_FUNCTION,
    MB_HOST_ID,
    MB_HOST_BROADCAST,
    MB_HOST_TURN,
    MB_HOST_COUNT,
    MB_HOST_QUANTITY,

    MB_REPLY_MISSING,
    MB_REPLY_AFTER_TROUBLE,
    MB_REPLY_FRAME,
    MB_REPLY_CRC,
    MB_REPLY_ECHO,
    MB_REPLY_REFUSED,
    MB_REPLY_UNASKED,

    MB_SLAVE_RULE_COUNT,
};

struct mb_slave {
    struct pnl_core core;
    struct uv_model *panel;
    struct pnl_message read; /* in a simulator, what the inner panel has just answered */
    int64_t last_frame_us;
    bool was_answered; /* this and the next two describe the last frame */
    bool was_damaged;
    bool is_refusable;     /* it broke a rule, so the panel may refuse it */
    bool may_owe_reply;    /* the last exception may have been for an earlier frame */
    bool has_open_request; /* a request since the last reply may or may not be answered */
    int64_t ready_us;
};

/* slave.c */
void *pnl_mb_slave_create(const struct pnl_oracle_setup *setup);
void pnl_mb_slave_destroy(void *opaque);
struct pnl_link_settings pnl_mb_slave_link_settings(const struct pnl_settings *settings);
/* Takes over the link settings of the panel inside. */
void pnl_mb_follow_panel(struct mb_slave *model);
/* Gives the standard command for an intact request. Returns false if it has none. */
bool pnl_mb_translate(const struct pnl_message *request, struct pnl_message *standard);

/* slave_requests.c */
enum pnl_due pnl_mb_slave_request(void *opaque, const struct pnl_message *message,
                                  struct pnl_span arrival);

/* slave_replies.c */
void pnl_mb_slave_reply(void *opaque, const struct pnl_message *request,
                        const struct pnl_message *reply, struct pnl_span when);
void pnl_mb_slave_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us);
bool pnl_mb_slave_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us);
void pnl_mb_slave_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us);

/* slave_prediction.c */
extern const struct pnl_predictor pnl_mb_slave_predictor;

/* slave_hazard.c */
struct pnl_hazard pnl_mb_slave_hazard(struct pnl_guard *guard,
                                      const struct pnl_link_settings *link_settings,
                                      unsigned allowed, const uint8_t *bytes, size_t length);

#endif
