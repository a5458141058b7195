#ifndef KITH_KITH_H
#define KITH_KITH_H

/* libkith: read a network, say which pairs belong together, and find overlapping communities.
 *
 * Text is UTF-8. No function prints or exits. One that fails leaves its arguments as they were and
 * sets the pointer that it would have returned to NULL. Threads may share an object as long as
 * they pass it as const. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "kith/error.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* An undirected network, with the constraints given so far. */
typedef struct kith_network kith_network;
/* The communities that one run of a detector found. */
typedef struct kith_result kith_result;

/* Called during long work, on the calling thread, at most every 50 ms. `done` is 0 to 1, or
 * negative if unknown. Returning false cancels the work. */
typedef bool kith_progress_callback(void *context, const char *stage, double done);

/* Such as "0.1.0". */
const char *kith_version(void);

/* From a file in any format that the kith program reads. */
kith_status kith_network_read(const char *path, kith_network **network, kith_error *error);
/* The same. `options` is NULL, or "KEY=VALUE" strings followed by NULL: the program's flags for
 * reading without their dashes, such as "nodes=people.csv". `progress` may be NULL. */
kith_status kith_network_read_with(const char *path, const char *const *options,
                                   kith_progress_callback *progress, void *context,
                                   kith_network **network, kith_error *error);
/* From `edge_count` edges: edge i joins the ids ends[2 * i] and ends[2 * i + 1], taken exactly as
 * they are. `weights` are positive, or NULL. Repeats merge, and a self-loop only adds its node. */
kith_status kith_network_create(const char *const *ends, const double *weights, size_t edge_count,
                                kith_network **network, kith_error *error);
/* The same with a node table. `cells` has `row_count` rows of `column_count` strings, the first of
 * each being the node's id; NULL is an empty cell. `layers` is NULL, or names each edge's layer.
 * With no edges the table is one of items, and each is linked to its nearest. */
kith_status kith_network_create_with_nodes(const char *const *ends, const double *weights,
                                           const char *const *layers, size_t edge_count,
                                           const char *const *columns, size_t column_count,
                                           const char *const *cells, size_t row_count,
                                           kith_network **network, kith_error *error);
/* Accepts NULL. */
void kith_network_free(kith_network *network);

/* Nodes are numbered from 0 in natural order of their ids. NULL past the last. */
const char *kith_network_id(const kith_network *network, size_t node);
/* What was doubtful in the file, for people to read. NULL past the last. */
const char *kith_network_warning(const kith_network *network, size_t index);

/* Says of two ids that they share a community (`relation` 1, must-link) or share none (-1,
 * cannot-link), or takes that back (0). The last word on a pair holds. */
kith_status kith_network_constrain(kith_network *network, const char *a, const char *b,
                                   int relation, kith_error *error);

/* Runs a detector of `kith detect --list` under the constraints. `settings` is NULL, or "KEY=VALUE"
 * strings followed by NULL. The same arguments give the same result, which outlives the network. */
kith_status kith_network_detect(const kith_network *network, const char *detector,
                                const char *const *settings, uint64_t seed, kith_result **result,
                                kith_error *error);
/* The same, with a callback that can cancel it. */
kith_status kith_network_detect_with(const kith_network *network, const char *detector,
                                     const char *const *settings, uint64_t seed,
                                     kith_progress_callback *progress, void *context,
                                     kith_result **result, kith_error *error);
/* Accepts NULL. */
void kith_result_free(kith_result *result);

/* The `*count` nodes of a community, ascending. Communities are numbered from 0; past the last
 * this gives NULL and a count of 0. */
const uint32_t *kith_result_members(const kith_result *result, size_t community, size_t *count);
/* By its key in `kith score`, such as "modularity". NaN if it is unknown or does not apply. */
double kith_result_score(const kith_result *result, const char *key);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
