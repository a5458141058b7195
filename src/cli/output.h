#ifndef KITH_CLI_OUTPUT_H
#define KITH_CLI_OUTPUT_H

#include "cli/command.h"
#include "io/write.h"

/* Writes a cover to -o, heeding --by-label. */
kith_status kith_write_output_cover(const kith_call *call, const char *format,
                                    const kith_graph *graph, const kith_described_cover *cover,
                                    kith_error *error);

#endif
