#ifndef KITH_GRAPH_FEATURES_SPARSE_H
#define KITH_GRAPH_FEATURES_SPARSE_H

/* Sparse matrices, and their leading directions. Each function here is false when memory runs out
 * or the task is cancelled; release what it made either way. */

#include "graph/features/vectors.h"
#include "graph/graph.h"

/* Compressed rows. Zero is empty. */
typedef struct kith_sparse {
    uint32_t row_count, column_count;
    uint64_t *offsets; /* row_count + 1 places in the other two */
    uint32_t *columns;
    float *values;
} kith_sparse;

/* With room for `entry_count` entries, and all offsets 0. */
bool kith_sparse_make(kith_sparse *matrix, uint32_t row_count, uint32_t column_count,
                      uint64_t entry_count);
void kith_sparse_release(kith_sparse *matrix);
/* `product`, which has a row for each of the matrix's and the width of `vectors`, is overwritten.
 */
void kith_sparse_times(const kith_sparse *matrix, const kith_vectors *vectors,
                       kith_vectors *product, const kith_task *task);

/* One step of diffusion over the links: the adjacency with a loop at each node, divided on both
 * sides by the root of the degree plus a fifth of the mean degree. That regularisation keeps
 * dangling chains out of the leading eigenvectors. `weighted` uses the roots of any weights. */
bool kith_diffusion_step(const kith_graph *graph, bool weighted, kith_sparse *step);
/* Makes `smoothed` by taking that many steps from `vectors`. */
bool kith_diffuse(const kith_sparse *step, const kith_vectors *vectors, uint32_t steps,
                  const kith_task *task, kith_vectors *smoothed);

enum { KITH_MOST_DIRECTIONS = 128 };

/* Makes a row a node of about the `width` leading eigenvectors of a diffusion step, as columns of
 * length 1. `eigenvalues` fall, and are 0 for any that the matrix lacks. More `rounds`, of four
 * steps each, come nearer; six suit most networks. */
bool kith_sparse_spectrum(const kith_sparse *step, uint32_t width, uint32_t rounds,
                          const kith_task *task, kith_vectors *eigenvectors, float *eigenvalues);
/* Makes each row's coordinates along the `width` leading singular vectors: latent semantic
 * analysis, when the rows are texts. A matrix that is no wider than that is copied as it is. */
bool kith_sparse_reduce(const kith_sparse *matrix, uint32_t width, const kith_task *task,
                        kith_vectors *reduced);

#endif
