/* Spectral bisection (Shi and Malik 2000): orders the members by the second eigenvector of the
 * random walk among them, and takes the prefix with the least normalised cut. The walk is
 * regularised (Qin and Rohe 2013), so that it finds halves rather than loose ends. The cost is
 * ITERATIONS passes over the links inside. */
#include "graph/bisect.h"

#include <math.h>

#include "base/random.h"

enum { ITERATIONS = 150 };
/* Added to each degree, as a share of the mean degree. */
static const double regularisation = 0.2;

typedef struct arc {
    uint32_t from, to; /* places among the members */
    double weight;
} arc;

typedef struct ranked {
    double value;
    uint32_t member;
} ranked;

typedef struct inside {
    KITH_VEC(arc) arcs; /* each link twice */
    uint32_t count;
    double *degrees, volume;
    double *vector, *scratch;
    ranked *order;
} inside;

static bool list_arcs(const kith_graph *graph, kith_span members, inside *part)
{
    for (uint32_t from = 0; from < members.count; from++)
        for (uint64_t at = graph->offsets[members.items[from]];
             at < graph->offsets[members.items[from] + 1]; at++) {
            const arc found = {from, kith_span_find(members, graph->neighbours[at]),
                               kith_graph_weight_at(graph, at)};
            if (found.to == KITH_NONE)
                continue;
            if (!kith_vec_push(&part->arcs, found))
                return false;
            part->degrees[from] += found.weight;
            part->volume += found.weight;
        }
    return true;
}

/* Power iteration on the lazy walk, with the constant vector taken out each time. */
static void find_eigenvector(inside *part)
{
    const double extra = regularisation * part->volume / part->count;
    kith_random random = kith_random_stream(part->count, 0);
    for (uint32_t i = 0; i < part->count; i++)
        part->vector[i] = kith_random_unit(&random);
    for (uint32_t round = 0; round < ITERATIONS; round++) {
        double mean = 0, largest = 0;
        for (uint32_t i = 0; i < part->count; i++) {
            mean += (part->degrees[i] + extra) * part->vector[i];
            part->scratch[i] = 0;
        }
        mean /= part->volume + extra * part->count;
        for (const arc *link = part->arcs.items; link < part->arcs.items + part->arcs.count; link++)
            part->scratch[link->from] += link->weight * (part->vector[link->to] - mean);
        for (uint32_t i = 0; i < part->count; i++) {
            part->vector[i] += part->scratch[i] / (part->degrees[i] + extra) - mean;
            largest = fmax(largest, fabs(part->vector[i]));
        }
        for (uint32_t i = 0; largest > 0 && i < part->count; i++)
            part->vector[i] /= largest;
    }
}

static int by_value(const void *first, const void *second)
{
    const ranked *a = first, *b = second;
    if (a->value != b->value)
        return a->value < b->value ? -1 : 1;
    return (a->member > b->member) - (a->member < b->member);
}

/* Sorts the members, and says how many of them lie before the best cut. */
static uint32_t sweep(inside *part)
{
    for (uint32_t i = 0; i < part->count; i++)
        part->order[i] = (ranked){part->vector[i], i};
    qsort(part->order, part->count, sizeof(ranked), by_value);
    /* From here on, `vector` holds each member's rank, and `scratch` what it adds to the cut. */
    for (uint32_t i = 0; i < part->count; i++) {
        part->vector[part->order[i].member] = i;
        part->scratch[i] = 0;
    }
    for (const arc *link = part->arcs.items; link < part->arcs.items + part->arcs.count; link++)
        part->scratch[link->from] +=
            part->vector[link->from] < part->vector[link->to] ? link->weight : -link->weight;
    const double extra = regularisation * part->volume / part->count;
    double cut = 0, volume = 0, least = INFINITY;
    uint32_t best = 1;
    for (uint32_t size = 1; size < part->count; size++) {
        cut += part->scratch[part->order[size - 1].member];
        volume += part->degrees[part->order[size - 1].member] + extra;
        const double whole_cut = cut + extra * size * (part->count - size) / part->count;
        const double cost = whole_cut / (volume * (part->volume + extra * part->count - volume));
        if (cost < least) {
            least = cost;
            best = size;
        }
    }
    return best;
}

bool kith_bisect(const kith_graph *graph, kith_span members, kith_u32s *smaller)
{
    smaller->count = 0;
    kith_pool pool = {0};
    inside part = {.count = members.count,
                   .degrees = kith_pool_take(&pool, members.count, sizeof(double)),
                   .vector = kith_pool_take(&pool, members.count, sizeof(double)),
                   .scratch = kith_pool_take(&pool, members.count, sizeof(double)),
                   .order = kith_pool_take(&pool, members.count, sizeof(ranked))};
    bool ok = !pool.failed && list_arcs(graph, members, &part);
    if (ok && part.arcs.count) {
        find_eigenvector(&part);
        const uint32_t cut = sweep(&part);
        const bool first_is_smaller = 2 * (uint64_t)cut < members.count;
        for (uint32_t i = 0; ok && i < members.count; i++)
            if ((part.vector[i] < cut) == first_is_smaller)
                ok = kith_vec_push(smaller, members.items[i]);
    }
    free(part.arcs.items);
    kith_pool_release(&pool);
    return ok;
}
