/*
 * These functions write a report as JUnit, TAP, JSON or plain text. Each appends to a buffer.
 * docs/reports.md describes the formats.
 */
#ifndef PNL_REPORTS_REPORTS_H
#define PNL_REPORTS_REPORTS_H

#include "conformance/judge/result.h"

void pnl_write_junit(struct pnl_buffer *out, const struct pnl_report *report);
void pnl_write_tap(struct pnl_buffer *out, const struct pnl_report *report);
void pnl_write_json(struct pnl_buffer *out, const struct pnl_report *report);

/* Escapes printable text for XML or HTML, in an element or between double quotes. */
void pnl_add_markup_text(struct pnl_buffer *out, const char *text);

/* Writes one line of JSON, with no newline. `time_us` may be PNL_UNTIMED, and `line` may be 0. */
void pnl_write_message_json(struct pnl_buffer *out, const struct pnl_codec *codec,
                            const struct pnl_message *message, int64_t time_us, uint32_t line);

/* These two write plain text for people, and start each line with `indent`. */
void pnl_explain_finding(struct pnl_buffer *out, const struct pnl_result *result,
                         const struct pnl_stored_finding *finding, const char *indent);
void pnl_explain_result(struct pnl_buffer *out, const struct pnl_report *report,
                        const struct pnl_result *result, const char *indent);
/* Writes one line, with no newline: the result's reason, or its main finding. */
void pnl_summarise_result(struct pnl_buffer *out, const struct pnl_result *result);
/* Appends a space and `word`, quoted for a shell if it needs that. */
void pnl_add_shell_word(struct pnl_buffer *out, const char *word);

/* These are in divergences.c. */
#define PNL_DIFFERS "differs"
extern const char *const pnl_pair_names[2];
/* Whether two hex texts differ in the byte at `index`. A ? matches any digit. */
bool pnl_hex_differs_at(const char *hex, const char *other, size_t index);
void pnl_explain_divergence(struct pnl_buffer *out, const struct pnl_divergence *divergence,
                            const char *const labels[2], const char *indent);
void pnl_explain_divergences(struct pnl_buffer *out, const struct pnl_result *result,
                             const char *indent);
/*
 * These give the verdict and its summary. If only a difference from the reference fails the case,
 * they give PNL_DIFFERS and that difference.
 */
const char *pnl_outcome_name(const struct pnl_report *report, const struct pnl_result *result);
void pnl_summarise_outcome(struct pnl_buffer *out, const struct pnl_report *report,
                           const struct pnl_result *result);

#endif
