/* An object of a project as text: "set_value page=1 area=0,0,99,49 vp=0x1000 value=7". */
#ifndef PNL_CONFORMANCE_NOTATION_OBJECT_H
#define PNL_CONFORMANCE_NOTATION_OBJECT_H

#include "codecs/record.h"
#include "support/buffer.h"

/* NULL if `table` is, or if it has no record of the name that `text` starts with. */
const struct pnl_record *pnl_record_named(const struct pnl_record_table *table, const char *text);
/* Takes the text as it was written. Ranges are not checked. */
bool pnl_parse_object(const struct pnl_record_table *table, const char *text,
                      struct pnl_object *object, struct pnl_error *error);
bool pnl_check_object(const struct pnl_record_table *table, const struct pnl_object *object,
                      struct pnl_error *error);
/* Leaves out what parsing would fill in. */
void pnl_print_object(struct pnl_buffer *out, const struct pnl_record_table *table,
                      const struct pnl_object *object);
/* "area![4]@02": its name, ! if it is required, its items or initial value, and its offset. */
void pnl_print_record_field(struct pnl_buffer *out, const struct pnl_record_table *table,
                            const struct pnl_record_field *field);

#endif
