/*
 * Takes both directions of a conversation as it happens, pairs replies with requests, and lets a
 * watching oracle report who broke which rule. Requests behind an unanswered one are held back, so
 * the oracle sees everything in the order in which the panel worked.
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
    PNL_VOLUNTEERED, /* such as a touch upload */
    PNL_UNEXPECTED,
};

struct pnl_judge_setup {
    struct pnl_settings settings;
    struct pnl_finding_sink findings;
    /* Optional. Gets each panel message, and for a reply the tag of its request. */
    void (*heard)(void *context, const struct pnl_message *message, enum pnl_role role,
                  uint32_t tag);
    int64_t byte_us;     /* a byte's time on the wire */
    bool tags_are_lines; /* of a recording, and so say nothing of the request */
};

struct pnl_judge;

struct pnl_judge *pnl_judge_create(const struct pnl_judge_setup *setup);
void pnl_judge_destroy(struct pnl_judge *judge);

void pnl_judge_host(struct pnl_judge *judge, const uint8_t *bytes, size_t length,
                    struct pnl_span arrival, uint32_t tag);
void pnl_judge_panel(struct pnl_judge *judge, const uint8_t *bytes, size_t length, int64_t now_us);
/* Nothing more will come: reports half a reply, and every request still unanswered. */
void pnl_judge_give_up(struct pnl_judge *judge, int64_t now_us);
/* The same for those requests whose deadline has passed. */
void pnl_judge_expire(struct pnl_judge *judge, int64_t now_us);
/* For a conversation that began unheard. It may first hear answers to what came before. */
void pnl_judge_join(struct pnl_judge *judge, bool may_hear_earlier_answers);
/* Whether it is still doing so. */
bool pnl_judge_is_at_start(const struct pnl_judge *judge);
/* The request that the oracle is hearing or awaits an answer to. False if there is none. */
bool pnl_judge_oldest_request(const struct pnl_judge *judge, uint32_t *tag,
                              struct pnl_span *arrival);
/* Expects no more replies to what was sent, and faults nothing until the next answer. */
void pnl_judge_excuse_replies(struct pnl_judge *judge);
/* The panel was found in step on `link_settings`, by means that the judge did not see. */
void pnl_judge_resume(struct pnl_judge *judge, const struct pnl_link_settings *link_settings,
                      int64_t now_us);
void pnl_judge_forget(struct pnl_judge *judge);
/* What it misses while blind counts as unseen. Takes effect when it next forgets. */
void pnl_judge_set_headless(struct pnl_judge *judge, bool is_headless);
void pnl_judge_touched(struct pnl_judge *judge, bool is_down, int64_t now_us);
/* The line has fallen silent: hands over noise that is still held. */
void pnl_judge_idle(struct pnl_judge *judge, int64_t now_us);
/* For the oracle's `set` and `serving`, which do not bear on pairing. */
void *pnl_judge_model(struct pnl_judge *judge);

const struct pnl_link_settings *pnl_judge_link_settings(const struct pnl_judge *judge);
/* The same for the host's next message, which comes after those that are held back. */
struct pnl_link_settings pnl_judge_host_link_settings(const struct pnl_judge *judge);
/* The weakest pnl_message_evidence_limit among the host's commands since the judge last forgot. */
enum pnl_evidence pnl_judge_evidence_limit(const struct pnl_judge *judge);
/* What the screen should show, as in pnl_oracle. */
bool pnl_judge_screen(struct pnl_judge *judge, int64_t now_us, struct pnl_image *raster);
/* How many repeats of the codec's padding end the host's open message, up to `limit`. */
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
/* Whether a fence may go unanswered now, and the panel not be at fault. */
bool pnl_judge_panel_may_be_deaf(const struct pnl_judge *judge);
/* When the host may send these bytes without breaking any wait but the `waived`. */
int64_t pnl_judge_ready_us(const struct pnl_judge *judge, const uint8_t *bytes, size_t length,
                           pnl_rule_set waived);

#endif
