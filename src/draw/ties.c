/* Which discs belong near each other: those that share nodes, links or an enclosing region. */

#include "draw/diagram.h"

/* Keeping each disc's strongest few gives a network that a plane can hold. */
enum { TIES_A_DISC = 3 };

typedef struct tally {
    size_t count;
    double *weights; /* of the links between two discs, as a square matrix */
    double *volumes; /* the sum of each row */
    bool *tied;      /* a square matrix too */
} tally;

static void count_node(kith_diagram *diagram, const tally *sums, uint32_t node)
{
    const kith_graph *graph = diagram->graph;
    const uint32_t home = diagram->disc_of[node];
    for (uint64_t place = graph->offsets[node]; place < graph->offsets[node + 1]; place++) {
        const uint32_t other = diagram->disc_of[graph->neighbours[place]];
        if (other == KITH_NONE || other == home)
            continue;
        const float weight = kith_drawn_weight(kith_graph_weight_at(graph, place));
        sums->weights[home * sums->count + other] += weight;
        sums->volumes[home] += weight;
    }
    uint32_t own[KITH_MOST_REGIONS];
    const uint32_t count = kith_diagram_innermost(diagram, node, own);
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t j = 0; j < count; j++)
            diagram->shared[diagram->regions.items[own[i]].disc * sums->count +
                            diagram->regions.items[own[j]].disc] += i != j;
}

/* Whether `b` lies in the smallest region that holds `a` and other discs too. */
static bool are_kin(const kith_diagram *diagram, uint32_t a, uint32_t b)
{
    uint32_t family = diagram->discs.items[a].region;
    if (family != KITH_NONE && diagram->regions.items[family].height == 0)
        family = diagram->regions.items[family].enclosing;
    return family != KITH_NONE &&
           kith_diagram_within(diagram, diagram->discs.items[b].region, family);
}

/* From 0 to 1. An outline can only be whole if what it holds lies together, so that counts most. */
static float strength_of(const kith_diagram *diagram, const tally *sums, uint32_t a, uint32_t b)
{
    const kith_disc *discs = diagram->discs.items;
    const double weight = sums->weights[a * sums->count + b];
    const float linked =
        weight > 0 ? (float)(weight / sqrt(sums->volumes[a] * sums->volumes[b])) : 0;
    const float shared =
        (float)kith_diagram_shared(diagram, a, b) / (float)KITH_MIN(discs[a].size, discs[b].size);
    return 0.25F * linked + (shared > 0 ? 0.15F + 0.25F * sqrtf(shared) : 0) +
           (are_kin(diagram, a, b) ? 0.35F : 0);
}

static bool tie_to_strongest(kith_diagram *diagram, const tally *sums, uint32_t disc)
{
    kith_tie best[TIES_A_DISC] = {{0}};
    for (uint32_t other = 0; other < sums->count; other++) {
        kith_tie tie = {disc, other, other == disc ? 0 : strength_of(diagram, sums, disc, other),
                        (float)sums->weights[disc * sums->count + other]};
        for (size_t i = 0; i < TIES_A_DISC; i++)
            if (tie.strength > best[i].strength) {
                const kith_tie weaker = best[i];
                best[i] = tie;
                tie = weaker;
            }
    }
    /* One that is weak beside the strongest tie out of the family would only tangle the picture. */
    float least = 0;
    for (size_t i = 0; i < TIES_A_DISC && best[i].strength > least; i++) {
        if (least == 0 && !are_kin(diagram, disc, best[i].b))
            least = best[i].strength / 4;
        sums->tied[disc * sums->count + best[i].b] = true;
        if (!sums->tied[best[i].b * sums->count + disc] && !kith_vec_push(&diagram->ties, best[i]))
            return false;
    }
    return true;
}

bool kith_diagram_find_ties(kith_diagram *diagram)
{
    kith_pool pool = {0};
    tally sums = {.count = diagram->discs.count};
    sums.weights = kith_pool_take(&pool, sums.count * sums.count, sizeof *sums.weights);
    sums.volumes = kith_pool_take(&pool, sums.count, sizeof *sums.volumes);
    sums.tied = kith_pool_take(&pool, sums.count * sums.count, sizeof *sums.tied);
    diagram->shared =
        kith_pool_take(&diagram->pool, sums.count * sums.count, sizeof *diagram->shared);
    bool found = !pool.failed && diagram->shared;
    for (uint32_t node = 0; found && node < diagram->graph->node_count; node++)
        if (diagram->disc_of[node] != KITH_NONE)
            count_node(diagram, &sums, node);
    for (uint32_t disc = 0; found && disc < sums.count; disc++)
        found = tie_to_strongest(diagram, &sums, disc);
    kith_pool_release(&pool);
    return found;
}
