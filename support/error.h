/* An error is a message for the user. A function fills it in when it returns false or NULL. */
#ifndef PNL_SUPPORT_ERROR_H
#define PNL_SUPPORT_ERROR_H

#include <stdbool.h>

#define PNL_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))

struct pnl_error {
    char text[1024];
};

void pnl_error_set(struct pnl_error *error, const char *format, ...) PNL_PRINTF(2, 3);
void pnl_error_prefix(struct pnl_error *error, const char *format, ...) PNL_PRINTF(2, 3);

/* Sets the message and evaluates to false. It is a macro so that static analysis sees the value. */
#define PNL_FAIL(error, ...) (pnl_error_set(error, __VA_ARGS__), false)
#define PNL_NO_MEMORY(error) PNL_FAIL(error, "out of memory")

#endif
