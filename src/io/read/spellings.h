#ifndef KITH_IO_READ_SPELLINGS_H
#define KITH_IO_READ_SPELLINGS_H

/* Ids and names are text and kept exactly. These warn where that is likely not what was meant. */

#include "io/read/report.h"

/* Of two ids that are likely one, and of ids that a spreadsheet has rounded or made dates. */
void kith_warn_of_ids(kith_report *report, const kith_graph *graph);
/* Of two communities whose names differ only in case, width or a final dot. */
void kith_warn_of_names(kith_report *report, const kith_strings *names);

#endif
