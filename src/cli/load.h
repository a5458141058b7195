#ifndef KITH_CLI_LOAD_H
#define KITH_CLI_LOAD_H

/* From the common flags to the library's arguments. The loaders show their warnings. */

#include "cli/command.h"
#include "graph/columns.h"
#include "session/session.h"

kith_read_options kith_call_read_options(const kith_call *call);
/* `graph`, with --nodes, --truth and the read options. */
kith_sources kith_call_sources(const kith_call *call, const char *graph);
/* --use, --ignore and --column-type; NULL for one that is not given. */
kith_column_choices kith_call_columns(const kith_call *call);
/* Those, and --strategy, --detector, --annotator, --budget, --seed and --threads. */
kith_session_options kith_call_session_options(const kith_call *call);

/* Refuses the flags that read a graph file, which a session would pass over in silence. */
kith_status kith_check_flags_for_session(const kith_call *call, const char *path,
                                         kith_error *error);

/* With its columns chosen, and any --truth. Free both whatever this returns. */
kith_status kith_load_graph(const kith_call *call, const char *path, kith_graph **graph,
                            kith_cover **truth, kith_error *error);
kith_status kith_load_cover(const kith_call *call, const char *path, const kith_graph *graph,
                            kith_cover **cover, kith_error *error);

#endif
