/* A fault is a list of steps that act on each passing message. docs/faults.md describes them. */
#ifndef PNL_EMULATOR_FAULTS_STEPS_H
#define PNL_EMULATOR_FAULTS_STEPS_H

#include "emulator/faults/edits.h"
#include "emulator/faults/faults.h"

enum pnl_fault_verb {
    PNL_FAULT_ON,
    PNL_FAULT_IF,
    PNL_FAULT_HOLDS,
    PNL_FAULT_LET,
    PNL_FAULT_SET,
    PNL_FAULT_FLIP,
    PNL_FAULT_SWAP,
    PNL_FAULT_RESIZE,
    PNL_FAULT_BECOME,
    PNL_FAULT_MEND,
    PNL_FAULT_DROP,
    PNL_FAULT_REPEAT,
    PNL_FAULT_THEN,
    PNL_FAULT_STALE,
    PNL_FAULT_DELAY,
    PNL_FAULT_HANG,
    PNL_FAULT_RESTART,
};

enum { PNL_FAULT_TRIGGERS = 12 };

struct pnl_trigger {
    enum pnl_side sender;
    enum pnl_damage damage;
    const struct pnl_command *command; /* NULL for any */
    bool is_for_rest;                  /* it matches the pieces of a long message after the first */
};

struct pnl_fault_step {
    enum pnl_fault_verb verb;
    struct pnl_trigger triggers[PNL_FAULT_TRIGGERS];
    size_t trigger_count;
    struct pnl_operand target;
    struct pnl_expression value;
    struct pnl_expression condition; /* after "where"; empty if there is none */
    const struct pnl_command *command;
    const uint8_t *bytes;
    size_t length;
};

/* What a fault remembers. All zero at power-on. */
struct pnl_fault_memory {
    struct pnl_scope scope;
    struct pnl_message stale;
    /* By sender: a long message's start was dropped, so its other pieces are too. */
    bool is_dropping[2];
};

/* The result of applying a fault to one message. */
struct pnl_fate {
    struct pnl_message messages[4]; /* these are passed on in its place */
    size_t count;
    int64_t delay_us;
    int64_t hang_us;
    bool restarts;
};

void pnl_fault_decide(const struct pnl_fault *fault, struct pnl_fault_memory *memory,
                      struct pnl_edit *edit, struct pnl_fate *fate);

/* All faults share this hook. Its model finds the pnl_fault from the address of the hook in it. */
extern const struct pnl_fault_hook pnl_faulty_oracle_hook;

#endif
