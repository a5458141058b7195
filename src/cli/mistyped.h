#ifndef KITH_CLI_MISTYPED_H
#define KITH_CLI_MISTYPED_H

#include <stdbool.h>

/* Whether `typed` is surely a slip for `name`, so that a command should refuse it and not make a
 * new community. A script cannot be asked, so names in a series, such as "Conference 1" and
 * "Conference 2" or "Type I" and "Type II", never are. */
bool kith_is_mistyped(const char *typed, const char *name);

#endif
