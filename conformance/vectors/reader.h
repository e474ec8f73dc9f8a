/* A pnl_reader is the state of reading one vector file or scenario. The line parsers share it. */
#ifndef PNL_CONFORMANCE_VECTORS_READER_H
#define PNL_CONFORMANCE_VECTORS_READER_H

#include "conformance/vectors/suite.h"

struct pnl_reader {
    struct pnl_suite *suite;
    struct pnl_error *error;
    bool is_from_disk;
    bool is_scenario; /* the file is one list of steps, with no `case` lines */
    unsigned line;
    struct pnl_case defaults; /* the properties given before the first case */
    struct pnl_case current;
    bool is_in_case;
    bool is_in_setup;
    struct pnl_buffer setup; /* the steps that every case starts with */
    struct pnl_buffer steps;
    struct pnl_template *last_message; /* what a + or | line would continue */
    size_t written;        /* the length in bytes of that message and those that it continues */
    struct pnl_step split; /* a `split` line that waits for its > line */
    struct pnl_variables variables;
};

enum pnl_line_place { PNL_ANYWHERE, PNL_AFTER_PROTOCOL, PNL_IN_CASE };

/* How the text after a keyword is prepared for its parser. */
enum pnl_line_form {
    PNL_WORDS,   /* it is put in lower case */
    PNL_NAME,    /* its case is kept */
    PNL_PROSE,   /* its case is kept, and a # inside a word starts no comment */
    PNL_MESSAGE, /* it is passed through pnl_unquote */
    PNL_AS_WRITTEN,
};

struct pnl_line_kind {
    const char *keyword;
    enum pnl_line_place place;
    enum pnl_line_form form;
    bool (*parse)(struct pnl_reader *reader, char *rest);
};

/* Each of these tables ends with a NULL keyword. */
extern const struct pnl_line_kind pnl_property_lines[];
extern const struct pnl_line_kind pnl_step_lines[];
extern const struct pnl_line_kind pnl_touch_input_lines[];
extern const struct pnl_line_kind pnl_scenario_lines[];
extern const struct pnl_line_kind pnl_claim_lines[];
extern const struct pnl_line_kind pnl_state_lines[];

/* Returns the link settings that the protocol's default settings give. */
struct pnl_link_settings pnl_factory_link_settings(const struct pnl_protocol *protocol);
bool pnl_reader_expect_end(struct pnl_reader *reader, char *rest);
bool pnl_reader_add_step(struct pnl_reader *reader, struct pnl_step step);
bool pnl_reader_time(struct pnl_reader *reader, char *text, int64_t *time_us);
/* Takes a word, or what is in quotes, off the front of the text. NULL if there is none. */
char *pnl_reader_file_name(char **rest);
/* Takes X and Y off the front of the text. */
bool pnl_reader_point(struct pnl_reader *reader, char **rest, struct pnl_point *point);

#endif
