/* How much of the network the known communities hold. People who place nodes of their own choice
 * may have placed them in two communities of twenty, and those two must not swallow the rest.
 *
 * Say that two nodes are as alike as W within a community and B between two. A labelled node is
 * then as alike as B + (W - B) s to a random node, where s is its community's share of the nodes.
 * All three means can be measured, which gives s. */
#include <math.h>

#include "base/random.h"
#include "detect/affiliation/sources/process.h"

enum { SAMPLE = 192, FIRST = 24, LEAST_TO_SHOW = 16 };

typedef struct mean {
    double sum, count;
} mean;

static double value_of(mean of)
{
    return of.count > 0 ? of.sum / of.count : 0;
}

/* Row i of `matrix` is for `nodes[i]`. The first columns are the same nodes, and the rest random.
 */
static float estimate(const kith_vectors *matrix, const uint32_t *nodes, const kith_cover *known)
{
    mean contrast = {0}, excess = {0};
    double squares = 0;
    for (uint32_t i = 0; i < matrix->count; i++) {
        mean within = {0}, between = {0}, anywhere = {0};
        for (uint32_t j = 0; j < matrix->width; j++) {
            mean *kind = j >= matrix->count                               ? &anywhere
                         : kith_cover_together(known, nodes[i], nodes[j]) ? &within
                                                                          : &between;
            if (nodes[j] != nodes[i])
                kind->sum += kith_vectors_row(matrix, i)[j], kind->count++;
        }
        if (between.count == 0)
            continue;
        const double above = value_of(anywhere) - value_of(between);
        excess.sum += above, excess.count++, squares += above * above;
        if (within.count > 0)
            contrast.sum += value_of(within) - value_of(between), contrast.count++;
    }
    if (excess.count < 2)
        return 0;
    if (value_of(contrast) <= 0)
        return 1;
    const double variance = squares / excess.count - value_of(excess) * value_of(excess);
    const double most = value_of(excess) + 3 * sqrt(KITH_MAX(variance, 0) / (excess.count - 1));
    return (float)KITH_MAX(0, KITH_MIN(known->community_count * most / value_of(contrast), 1));
}

static bool measure(const kith_source_list *sources, const kith_cover *known, kith_span labelled,
                    float *coverage)
{
    uint32_t nodes[3 * SAMPLE];
    const uint32_t kept = KITH_MIN(labelled.count, SAMPLE);
    const uint32_t drawn = KITH_MIN(known->node_count, 2 * SAMPLE);
    kith_random random = kith_random_stream(0, 0);
    for (uint32_t i = 0; i < kept; i++)
        nodes[i] = labelled.items[(size_t)i * labelled.count / kept];
    for (uint32_t i = 0; i < drawn; i++)
        nodes[kept + i] =
            drawn == known->node_count ? i : kith_random_below(&random, known->node_count);
    kith_kernel kernel = {0};
    kith_vectors matrix = {0};
    const bool ok = kith_kernel_make(&kernel, sources->items, sources->count,
                                     (kith_span){nodes, kept + drawn}) &&
                    kith_kernel_matrix(&kernel, (kith_span){nodes, kept}, &matrix);
    if (ok)
        *coverage = estimate(&matrix, nodes, known);
    kith_kernel_release(&kernel);
    kith_vectors_release(&matrix);
    return ok;
}

/* Later questions crowd along the borders, which looks like a bias. The first are spread widely. */
bool kith_process_measure_coverage(kith_process *process, const kith_source_list *sources,
                                   const kith_cover *known, kith_span labelled)
{
    float of_first = 0;
    const kith_span first = {labelled.items, KITH_MIN(labelled.count, FIRST)};
    if (!measure(sources, known, labelled, &process->coverage) ||
        (first.count < labelled.count && !measure(sources, known, first, &of_first)))
        return false;
    /* A handful of labels cannot show that they cover everything. */
    const float shown = (float)labelled.count / LEAST_TO_SHOW;
    process->coverage = KITH_MIN(KITH_MAX(process->coverage, of_first), shown);
    return true;
}
