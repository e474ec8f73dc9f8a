/* A prober is the state of a running probe. This header also declares what its files share. */
#ifndef PNL_CHARACTERISE_PROBE_PROBER_H
#define PNL_CHARACTERISE_PROBE_PROBER_H

#include "characterise/probe/probe.h"
#include "characterise/probe/questions.h"
#include "conformance/runner/exchange.h"
#include "conformance/runner/precheck.h"

struct pnl_prober {
    struct pnl_probe *probe;
    struct pnl_settings *settings; /* the probe's settings, which are updated with each answer */
    struct pnl_profile *profile;
    struct pnl_questionnaire form;
    struct pnl_suite built_in;
    struct pnl_session *session;
    struct pnl_project_loader *loader; /* NULL unless cases get their projects loaded */
    struct pnl_report report; /* used only for its arena, and for why the probe must stop */
    int64_t fence_us;         /* the median latency of the first command that was timed */
    int64_t slowest_reply_us;
};

/* A reading is the outcome of one experiment. All zero is an empty one. */
struct pnl_reading {
    enum {
        PNL_READ_VALUE,
        PNL_READ_ROUGH,   /* a number that repeats only roughly */
        PNL_READ_STRANGE, /* none of the known answers; `text` is what came */
        PNL_READ_NOTHING, /* there is no answer; `text` says why */
    } kind;
    struct pnl_error text;
    struct pnl_buffer evidence; /* lines for the comment in the profile */
};

struct pnl_experiment {
    struct pnl_prober *prober;
    struct pnl_session *session;
    const struct pnl_question *question;
    const struct pnl_case *test; /* the question's steps, as a case */
    struct pnl_reading *reading;
};

#define PNL_READ(experiment, kind_, ...)                                                           \
    ((experiment)->reading->kind = PNL_READ_##kind_,                                               \
     pnl_error_set(&(experiment)->reading->text, __VA_ARGS__))

/* These are in prober.c. */
bool pnl_prober_is_halted(struct pnl_prober *prober);
void pnl_prober_announce(const struct pnl_prober *prober, const char *what, size_t done,
                         size_t total);
void pnl_prober_record(struct pnl_prober *prober, enum pnl_profile_part part, const char *key,
                       const char *value, const char *notes);
/* Replaces the judge with one that uses the current settings. */
void pnl_prober_renew(struct pnl_prober *prober);
/* If the case cannot run on this target, returns false and puts the reason in the reading. */
bool pnl_may_run(const struct pnl_experiment *experiment, const struct pnl_case *test);
/* The caller frees the result with pnl_result_free. */
void pnl_prober_run(struct pnl_prober *prober, const struct pnl_case *test,
                    struct pnl_result *result);
void pnl_note_bytes(struct pnl_buffer *evidence, enum pnl_side sender, const void *bytes,
                    size_t length);
void pnl_note_transcript(struct pnl_buffer *evidence, const struct pnl_transcript *transcript);

/* These are in raw_exchange.c. They bypass the judge, but not the hazard guard. */
struct pnl_hearing {
    struct pnl_buffer bytes;
    size_t answers;
    int64_t first_us; /* when the first byte of the first answer had come */
};
/* Returns false if the hazard guard refuses the bytes. The session's `unmet` then says why. */
bool pnl_raw_send(struct pnl_session *session, const struct pnl_link_settings *link_settings,
                  const void *bytes, size_t length);
/* Reads into `hearing` until it has `wanted` answers to `request`, or none comes for `wait_us`. */
void pnl_raw_hear(struct pnl_session *session, const struct pnl_link_settings *link_settings,
                  const struct pnl_message *request, size_t wanted, int64_t wait_us,
                  struct pnl_hearing *hearing);
/* Returns how many answers the bytes hold, and sets `start` to the offset of the first. */
size_t pnl_count_answers(const struct pnl_codec *codec,
                         const struct pnl_link_settings *link_settings,
                         const struct pnl_message *request, const struct pnl_buffer *bytes,
                         size_t *start);
/* Waits, and discards whatever comes meanwhile. */
void pnl_raw_pause(struct pnl_session *session, int64_t until_us);
/* Gets back in sync with the panel, or else stops the probe. */
void pnl_raw_end(struct pnl_prober *prober);
/* Builds the message of the experiment's step with this index. */
bool pnl_step_message(const struct pnl_experiment *experiment, size_t index,
                      struct pnl_message *message);

/* This is in contact.c. It opens the link, finds its settings, and records them. */
bool pnl_make_contact(struct pnl_prober *prober);

/* These are in verdicts.c. This one repeats the experiment, and records the combined answer. */
void pnl_ask_question(struct pnl_prober *prober, const struct pnl_question *question);

/*
 * Records a setting, and uses it from now on. Returns false if the key or the value is not valid.
 */
bool pnl_adopt_answer(struct pnl_prober *prober, const char *key, const char *value,
                      const char *notes);

/* These are in quirks.c. */
bool pnl_is_case_to_try(const struct pnl_prober *prober, const struct pnl_case *test);
/* Where the project check leaves traces, a plain probe must do without it. */
bool pnl_may_check_project(const struct pnl_prober *prober);
void pnl_try_case(struct pnl_prober *prober, const struct pnl_case *test);
/* Returns the first finding against the panel under this rule, or NULL. */
const struct pnl_stored_finding *pnl_finding_under(const struct pnl_result *result,
                                                   const char *rule);
void pnl_accept_rule(struct pnl_prober *prober, const char *id, const char *evidence);

/* The rest are the methods that a question can name in its `by` line. */
/* These are in replies.c. */
void pnl_by_reply(const struct pnl_experiment *experiment);
void pnl_by_largest(const struct pnl_experiment *experiment);
void pnl_by_cases(const struct pnl_experiment *experiment);
void pnl_by_rule(const struct pnl_experiment *experiment);
void pnl_by_pause(const struct pnl_experiment *experiment);
/*
 * These are in timing.c. pnl_median sorts the values. pnl_wire_time_us is 0 on a link where bytes
 * take no time.
 */
int64_t pnl_median(int64_t *values, size_t count);
int64_t pnl_wire_time_us(const struct pnl_session *session, size_t length);
void pnl_by_gap(const struct pnl_experiment *experiment);
void pnl_by_boot(const struct pnl_experiment *experiment);
/* Unlike the other methods, this records its own answers: one for each step. */
void pnl_measure_latency(const struct pnl_experiment *experiment);
/* These are in losses.c. */
void pnl_by_recovery(const struct pnl_experiment *experiment);
void pnl_by_burst(const struct pnl_experiment *experiment);
/* These are in bus.c. */
void pnl_by_queue(const struct pnl_experiment *experiment);
void pnl_by_empty_read(const struct pnl_experiment *experiment);
void pnl_by_long_read(const struct pnl_experiment *experiment);
void pnl_by_int_release(const struct pnl_experiment *experiment);

#endif
