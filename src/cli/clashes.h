#ifndef KITH_CLI_CLASHES_H
#define KITH_CLI_CLASHES_H

#include "cli/command.h"

/* Refuses a call that would write over a file that it reads, or read standard input twice. */
kith_status kith_check_clashes(const kith_call *call, kith_error *error);

/* Refuses an input that the call also names as an output. */
kith_status kith_check_not_written(const kith_call *call, const char *input, kith_error *error);

/* Refuses --json in a call that writes its files to standard output too. */
kith_status kith_check_json_is_alone(const kith_call *call, kith_error *error);

#endif
