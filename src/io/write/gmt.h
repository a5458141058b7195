#ifndef KITH_IO_WRITE_GMT_H
#define KITH_IO_WRITE_GMT_H

#include "io/write.h"

/* Gene Matrix Transposed: a line a community, with its name, a description and its members. */
kith_status kith_write_gmt(FILE *stream, const kith_graph *graph,
                           const kith_described_cover *described, kith_error *error);

#endif
