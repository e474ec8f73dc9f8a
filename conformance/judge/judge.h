/*
 * The judge checks a conversation between a host and a panel. It takes the bytes of both directions
 * as they come, pairs replies with requests, and passes them to a monitor (the protocol's oracle),
 * which reports who broke which rule. Requests behind an unanswered one are held back, so the
 * monitor sees everything in the order in which the panel worked.
 */
#ifndef PNL_CONFORMANCE_JUDGE_JUDGE_H
#define PNL_CONFORMANCE_JUDGE_JUDGE_H

#include "oracles/protocol.h"

/* A reply is missing after this many times the setting reply_ms. */
enum { PNL_PATIENCE_FACTOR = 4 };

extern const struct pnl_rule pnl_late_rule;

enum pnl_role {
    PNL_REPLY,       /* the answer to a request, or what came in its place */
    PNL_UNSPECIFIED, /* follows input whose effect the manual leaves open */
    PNL_VOLUNTEERED, /* sent unasked, such as a touch upload */
    PNL_UNEXPECTED,
};

struct pnl_judge_setup {
    struct pnl_settings settings;
    struct pnl_finding_sink findings;
    /* Optional. Called for each panel message. For a reply, `tag` is that of its request. */
    void (*heard)(void *context, const struct pnl_message *message, enum pnl_role role,
                  uint32_t tag);
    int64_t byte_us; /* a byte's time on the wire */
    /* Tags are line numbers of a recording, so they do not mark a request as a fence. */
    bool tags_are_lines;
};

struct pnl_judge;

struct pnl_judge *pnl_judge_create(const struct pnl_judge_setup *setup);
void pnl_judge_destroy(struct pnl_judge *judge);

void pnl_judge_host(struct pnl_judge *judge, const uint8_t *bytes, size_t length,
                    struct pnl_span arrival, uint32_t tag);
void pnl_judge_panel(struct pnl_judge *judge, const uint8_t *bytes, size_t length, int64_t now_us);
/* Call this when nothing more will come. It reports a partial reply and each unanswered request. */
void pnl_judge_give_up(struct pnl_judge *judge, int64_t now_us);
/* Does the same, but only for requests whose deadline has passed. */
void pnl_judge_expire(struct pnl_judge *judge, int64_t now_us);
/*
 * Starts judging in the middle of a conversation. With `may_hear_earlier_answers`, the first panel
 * messages may answer requests that the judge never saw.
 */
void pnl_judge_join(struct pnl_judge *judge, bool may_hear_earlier_answers);
/* Whether the judge has yet to see a reply, or any input whose effect is unspecified. */
bool pnl_judge_is_at_start(const struct pnl_judge *judge);
/* Gives the request that the monitor is handling or awaits a reply to. False if there is none. */
bool pnl_judge_oldest_request(const struct pnl_judge *judge, uint32_t *tag,
                              struct pnl_span *arrival);
/*
 * Stops waiting for replies to what has been sent. Nothing that the panel sends counts against it
 * until it next answers a request.
 */
void pnl_judge_excuse_replies(struct pnl_judge *judge);
/*
 * Tells the judge that the panel was found in sync on `link_settings`, by traffic that the judge
 * did not see.
 */
void pnl_judge_resume(struct pnl_judge *judge, const struct pnl_link_settings *link_settings,
                      int64_t now_us);
void pnl_judge_forget(struct pnl_judge *judge);
/*
 * A headless monitor does not draw, and the pixels that it skips count as PNL_UNSEEN. The change
 * takes effect at the next pnl_judge_forget.
 */
void pnl_judge_set_headless(struct pnl_judge *judge, bool is_headless);
/* The power was cut at some time in `when`. What was under way on the link is lost. */
void pnl_judge_power_cycle(struct pnl_judge *judge, struct pnl_span when);
void pnl_judge_touched(struct pnl_judge *judge, bool is_down, int64_t now_us);
/* Call this when the line falls silent. It judges any noise that the decoder still holds. */
void pnl_judge_idle(struct pnl_judge *judge, int64_t now_us);
/*
 * Returns the monitor's model, for the oracle's `set` and `serving`. Those do not affect pairing.
 */
void *pnl_judge_model(struct pnl_judge *judge);

const struct pnl_link_settings *pnl_judge_link_settings(const struct pnl_judge *judge);
/*
 * Returns the link settings for the host's next message. They include the effect of any requests
 * that are held back.
 */
struct pnl_link_settings pnl_judge_host_link_settings(const struct pnl_judge *judge);
/*
 * Returns the weakest pnl_message_evidence_limit of the host's commands since the last
 * pnl_judge_forget.
 */
enum pnl_evidence pnl_judge_evidence_limit(const struct pnl_judge *judge);
/* Draws what the screen should show. Returns false if memory runs out. */
bool pnl_judge_screen(struct pnl_judge *judge, int64_t now_us, struct pnl_image *raster);
/*
 * How many repeats of the codec's padding, up to `limit`, would end the host's unfinished message.
 */
size_t pnl_judge_padding_needed(const struct pnl_judge *judge, size_t limit);
/* How many bytes are known to remain of a long reply. */
uint64_t pnl_judge_reply_owed(const struct pnl_judge *judge);
bool pnl_judge_awaits_reply(const struct pnl_judge *judge);
/* Whether the manual leaves open what the panel sends now. */
bool pnl_judge_expects_anything(const struct pnl_judge *judge);
/* When the awaited reply will count as missing. */
int64_t pnl_judge_deadline_us(const struct pnl_judge *judge);
/* Whether the host's last bytes are not yet a whole message. */
bool pnl_judge_is_mid_message(const struct pnl_judge *judge);
/* Whether the last thing that the host sent has been answered. */
bool pnl_judge_all_is_confirmed(const struct pnl_judge *judge);
bool pnl_judge_panel_is_rebooting(const struct pnl_judge *judge);
bool pnl_judge_panel_calibrates(const struct pnl_judge *judge);
/* Whether the panel may leave a fence unanswered now without being at fault. */
bool pnl_judge_panel_may_be_deaf(const struct pnl_judge *judge);
/*
 * Returns the earliest time at which the host may send these bytes without breaking a rule about
 * waiting. The rules in `waived` are ignored.
 */
int64_t pnl_judge_ready_us(const struct pnl_judge *judge, const uint8_t *bytes, size_t length,
                           pnl_rule_set waived);

#endif
