/*
 * This parses and prints an object of a project, such as a touch control, in the form "set_value
 * page=1 area=0,0,99,49 vp=0x1000 value=7".
 */
#ifndef PNL_CONFORMANCE_NOTATION_OBJECT_H
#define PNL_CONFORMANCE_NOTATION_OBJECT_H

#include "codecs/record.h"
#include "support/buffer.h"

/*
 * Returns the record whose name `text` starts with. Returns NULL if none does, or `table` is NULL.
 */
const struct pnl_record *pnl_record_named(const struct pnl_record_table *table, const char *text);
/* Takes the text as written, not as pnl_unquote leaves it. It does not check ranges. */
bool pnl_parse_object(const struct pnl_record_table *table, const char *text,
                      struct pnl_object *object, struct pnl_error *error);
bool pnl_check_object(const struct pnl_record_table *table, const struct pnl_object *object,
                      struct pnl_error *error);
/* Leaves out the fields that parsing would fill in by itself. */
void pnl_print_object(struct pnl_buffer *out, const struct pnl_record_table *table,
                      const struct pnl_object *object);
/*
 * Prints a field, as in "area![4]@02": its name, ! if it is required, its number of items or its
 * initial value, and its offset.
 */
void pnl_print_record_field(struct pnl_buffer *out, const struct pnl_record_table *table,
                            const struct pnl_record_field *field);

#endif
