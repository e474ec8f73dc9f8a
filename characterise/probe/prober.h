/* The state of a probe, and the ways in which it gets answers. */
#ifndef PNL_CHARACTERISE_PROBE_PROBER_H
#define PNL_CHARACTERISE_PROBE_PROBER_H

#include "characterise/probe/probe.h"
#include "characterise/probe/questions.h"
#include "conformance/runner/exchange.h"
#include "conformance/runner/precheck.h"

struct pnl_prober {
    struct pnl_probe *probe;
    struct pnl_settings *settings; /* the probe's, which follow what is found */
    struct pnl_profile *profile;
    struct pnl_questionnaire form;
    struct pnl_suite built_in;
    struct pnl_session *session;
    struct pnl_report report; /* for its arena, and for why the probe must stop */
    int64_t fence_us;         /* the usual latency of the first command that was timed */
    int64_t slowest_reply_us;
};

/* What one experiment gave. All zero is empty. */
struct pnl_reading {
    enum {
        PNL_READ_VALUE,
        PNL_READ_ROUGH,   /* a number that repeats only roughly */
        PNL_READ_STRANGE, /* none of the known answers; the text is what came */
        PNL_READ_NOTHING, /* the text says why */
    } kind;
    struct pnl_error text;
    struct pnl_buffer evidence; /* lines */
};

struct pnl_experiment {
    struct pnl_prober *prober;
    struct pnl_session *session;
    const struct pnl_question *question;
    const struct pnl_case *test; /* of its steps */
    struct pnl_reading *reading;
};

#define PNL_READ(experiment, kind_, ...)                                                           \
    ((experiment)->reading->kind = PNL_READ_##kind_,                                               \
     pnl_error_set(&(experiment)->reading->text, __VA_ARGS__))

/* prober.c */
bool pnl_prober_is_halted(struct pnl_prober *prober);
void pnl_prober_announce(const struct pnl_prober *prober, const char *what, size_t done,
                         size_t total);
void pnl_prober_record(struct pnl_prober *prober, enum pnl_profile_part part, const char *key,
                       const char *value, const char *notes);
/* Makes the judge follow the settings as they are now. */
void pnl_prober_renew(struct pnl_prober *prober);
/* False, and the experiment reads nothing, if the case may not run here. */
bool pnl_may_run(const struct pnl_experiment *experiment, const struct pnl_case *test);
/* The caller frees the result with pnl_result_free. */
void pnl_prober_run(struct pnl_prober *prober, const struct pnl_case *test,
                    struct pnl_result *result);
void pnl_note_bytes(struct pnl_buffer *evidence, enum pnl_side sender, const void *bytes,
                    size_t length);
void pnl_note_transcript(struct pnl_buffer *evidence, const struct pnl_transcript *transcript);

/* line.c. These go past the judge, but not past the guard. */
struct pnl_hearing {
    struct pnl_buffer bytes;
    size_t answers;
    int64_t first_us; /* when the first byte of the first answer had come */
};
/* False if the guard objects, and then the session's `unmet` says why. */
bool pnl_raw_send(struct pnl_session *session, const struct pnl_link_settings *link_settings,
                  const void *bytes, size_t length);
/* Adds to `hearing` until it has `wanted` answers to `request`, or none has come for `wait_us`. */
void pnl_raw_hear(struct pnl_session *session, const struct pnl_link_settings *link_settings,
                  const struct pnl_message *request, size_t wanted, int64_t wait_us,
                  struct pnl_hearing *hearing);
/* How many answers the bytes hold, and where the first starts. */
size_t pnl_count_answers(const struct pnl_codec *codec,
                         const struct pnl_link_settings *link_settings,
                         const struct pnl_message *request, const struct pnl_buffer *bytes,
                         size_t *start);
/* Drops what comes meanwhile. */
void pnl_raw_pause(struct pnl_session *session, int64_t until_us);
/* Gets back in step, or stops the probe. */
void pnl_raw_end(struct pnl_prober *prober);
/* The bytes of the experiment's step with this index. */
bool pnl_step_message(const struct pnl_experiment *experiment, size_t index,
                      struct pnl_message *message);

/* contact.c. Opens the link, finds its settings, and records them. */
bool pnl_make_contact(struct pnl_prober *prober);

/* verdicts.c. Repeats the experiment, and records what the readings come to. */
void pnl_ask_question(struct pnl_prober *prober, const struct pnl_question *question);

/* Records a setting, and follows it. False if there is no such setting, or it has no such value. */
bool pnl_adopt_answer(struct pnl_prober *prober, const char *key, const char *value,
                      const char *notes);

/* quirks.c */
bool pnl_is_case_to_try(const struct pnl_prober *prober, const struct pnl_case *test);
void pnl_try_case(struct pnl_prober *prober, const struct pnl_case *test);
/* The first remark under this rule, or NULL. */
const struct pnl_stored_finding *pnl_finding_under(const struct pnl_result *result,
                                                   const char *rule);
void pnl_accept_rule(struct pnl_prober *prober, const char *id, const char *evidence);

/* The methods that a question can name. */
/* replies.c */
void pnl_by_reply(const struct pnl_experiment *experiment);
void pnl_by_largest(const struct pnl_experiment *experiment);
void pnl_by_cases(const struct pnl_experiment *experiment);
void pnl_by_rule(const struct pnl_experiment *experiment);
void pnl_by_pause(const struct pnl_experiment *experiment);
/* timing.c. The first sorts the values, and the second is 0 where bytes take no time. */
int64_t pnl_median(int64_t *values, size_t count);
int64_t pnl_wire_time_us(const struct pnl_session *session, size_t length);
void pnl_by_gap(const struct pnl_experiment *experiment);
void pnl_by_boot(const struct pnl_experiment *experiment);
/* Records its own findings, one for each step. */
void pnl_measure_latency(const struct pnl_experiment *experiment);
/* losses.c */
void pnl_by_recovery(const struct pnl_experiment *experiment);
void pnl_by_burst(const struct pnl_experiment *experiment);
/* bus.c */
void pnl_by_queue(const struct pnl_experiment *experiment);
void pnl_by_empty_read(const struct pnl_experiment *experiment);
void pnl_by_long_read(const struct pnl_experiment *experiment);
void pnl_by_int_release(const struct pnl_experiment *experiment);

#endif
