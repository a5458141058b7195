#ifndef KITH_IO_READ_READERS_H
#define KITH_IO_READ_READERS_H

/* A reader for each format. It guesses nothing about the file's layout, and fills the draft. */

#include "io/read/network/draft.h"
#include "io/read/sniff/plan.h"

bool kith_read_edge_list(kith_draft *draft, kith_read_plan *plan);
bool kith_read_matrix(kith_draft *draft, kith_read_plan *plan);
bool kith_read_adjacency_list(kith_draft *draft, kith_read_plan *plan);
bool kith_read_sif(kith_draft *draft, kith_read_plan *plan);
bool kith_read_node_link(kith_draft *draft, json_t *root);
bool kith_read_cx(kith_draft *draft, json_t *root);
bool kith_read_dl(kith_draft *draft);
bool kith_read_graphml(kith_draft *draft);
bool kith_read_gexf(kith_draft *draft);
bool kith_read_xgmml(kith_draft *draft);
bool kith_read_mtx(kith_draft *draft);
bool kith_read_gml(kith_draft *draft);
bool kith_read_pajek(kith_draft *draft);
bool kith_read_mpx(kith_draft *draft);

/* plain_edges.c: reads on in the input for as long as its lines need no care. */
void kith_read_plain_edges(kith_draft *draft, kith_table *table, kith_edge_columns *columns);

#endif
