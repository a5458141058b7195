#include "detect/slpa/speakers.h"

#include <math.h>

enum { PIECE = 1024, HEAVIEST = 4096 };

/* Turns the weights of one row into votes. */
typedef struct vote_scale {
    double top;    /* the row's largest weight */
    double votes;  /* that this gets */
    uint16_t must; /* a must-link counts at least as much as the row's average link */
} vote_scale;

/* By the square root: weights such as counts of contacts have a long tail, and the heaviest link
 * would otherwise outvote all the others. */
static uint16_t votes_for(vote_scale scale, double weight)
{
    return (uint16_t)(1 + sqrt(weight / scale.top) * scale.votes);
}

static vote_scale scale_for(const kith_graph *graph, uint32_t node, uint32_t must_links)
{
    const double *weights = graph->weights + graph->offsets[node];
    const uint32_t degree = kith_graph_degree(graph, node);
    vote_scale scale = {.votes = floor(KITH_MIN(0x1p30 / (1.0 + degree + must_links), HEAVIEST))};
    for (uint32_t i = 0; i < degree; i++)
        scale.top = KITH_MAX(scale.top, weights[i]);
    uint64_t total = 0;
    for (uint32_t i = 0; must_links && i < degree; i++)
        total += votes_for(scale, weights[i]);
    scale.must = (uint16_t)(total ? total / degree : 1);
    return scale;
}

/* Returns the row's length. Fills in `row` and `votes` unless they are NULL. */
static uint32_t list_row(const kith_graph *graph, const kith_slpa_order *order, uint32_t node,
                         uint32_t *row, uint16_t *votes)
{
    const kith_span neighbours = kith_graph_neighbours(graph, node);
    const kith_span must = kith_constraints_must(order->constraints, order->position_of[node]);
    const kith_span cannot = kith_constraints_cannot(order->constraints, order->position_of[node]);
    if (!row && !must.count && !cannot.count)
        return neighbours.count;
    const vote_scale scale = votes ? scale_for(graph, node, must.count) : (vote_scale){0};
    uint32_t count = 0;
    for (uint32_t i = 0; i < neighbours.count; i++) {
        const uint32_t position = order->position_of[neighbours.items[i]];
        if (cannot.count && kith_span_has(cannot, position))
            continue;
        if (row)
            row[count] = position;
        if (votes) {
            const uint16_t own = votes_for(scale, graph->weights[graph->offsets[node] + i]);
            votes[count] = own < scale.must && kith_span_has(must, position) ? scale.must : own;
        }
        count++;
    }
    for (uint32_t i = 0; i < must.count; i++) {
        if (kith_span_has(neighbours, order->node_at[must.items[i]]))
            continue;
        if (row)
            row[count] = must.items[i];
        if (votes)
            votes[count] = scale.must;
        count++;
    }
    return count;
}

typedef struct listing {
    const kith_graph *graph;
    const kith_slpa_order *order;
    kith_speakers *speakers;
    const kith_task *task;
} listing;

static void measure_rows(const void *context, uint32_t first, uint32_t end)
{
    const listing *work = context;
    if (kith_task_cancelled(work->task))
        return;
    for (uint32_t position = first; position < end; position++)
        work->speakers->offsets[position + 1] =
            list_row(work->graph, work->order, work->order->node_at[position], NULL, NULL);
}

static void fill_rows(const void *context, uint32_t first, uint32_t end)
{
    const listing *work = context;
    const kith_speakers *speakers = work->speakers;
    if (kith_task_cancelled(work->task))
        return;
    for (uint32_t node = first; node < end; node++) {
        const uint64_t start = speakers->offsets[work->order->position_of[node]];
        list_row(work->graph, work->order, node, speakers->positions + start,
                 speakers->weights ? speakers->weights + start : NULL);
    }
}

bool kith_speakers_list(kith_speakers *speakers, const kith_graph *graph,
                        const kith_slpa_order *order, const kith_slpa_workers *workers,
                        bool weighted, const kith_task *task)
{
    const uint32_t count = graph->node_count;
    uint64_t *offsets = kith_alloc((size_t)count + 1, sizeof *offsets);
    *speakers = (kith_speakers){.count = count, .offsets = offsets};
    if (!offsets)
        return false;
    const listing work = {graph, order, speakers, task};
    kith_parallel(workers->threads, count, PIECE, measure_rows, &work);
    if (kith_task_cancelled(task))
        return false;
    for (uint32_t position = 0; position < count; position++)
        offsets[position + 1] += offsets[position];
    speakers->positions =
        kith_alloc(offsets[count] + KITH_BATCH_STRIDE, sizeof *speakers->positions);
    weighted &= graph->weights != NULL;
    if (weighted)
        speakers->weights =
            kith_alloc(offsets[count] + KITH_BATCH_STRIDE, sizeof *speakers->weights);
    if (!speakers->positions || (weighted && !speakers->weights))
        return false;
    kith_parallel(workers->threads, count, PIECE, fill_rows, &work);
    return !kith_task_cancelled(task);
}

void kith_speakers_release(kith_speakers *speakers)
{
    free(speakers->offsets);
    free(speakers->positions);
    free(speakers->weights);
}
