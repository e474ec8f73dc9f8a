#include "support/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void pnl_error_set(struct pnl_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
}

void pnl_error_prefix(struct pnl_error *error, const char *format, ...)
{
    struct pnl_error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    size_t used = strlen(error->text);
    snprintf(error->text + used, sizeof error->text - used, "%s", cause.text);
}
