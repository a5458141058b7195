/* The LFR benchmark (Lancichinetti, Fortunato and Radicchi 2008; with overlap, Lancichinetti and
 * Fortunato 2009): draw degrees and sizes, seat the nodes, then pair stubs at random inside each
 * community and between them. */

#include "graph/generate/finish.h"
#include "graph/generate/power_law.h"
#include "graph/generate/seating.h"
#include "graph/generate/wiring.h"

/* Stubs and memberships are counted in 32 bits. */
static const double most_stubs = 4e9;

kith_lfr kith_lfr_defaults(void)
{
    return (kith_lfr){.nodes = 1000,
                      .degree = 20,
                      .max_degree = 50,
                      .mixing = 0.3,
                      .degree_exponent = 2,
                      .size_exponent = 1,
                      .min_size = 20,
                      .max_size = 100,
                      .memberships = 2,
                      .seed = 1};
}

kith_lfr kith_lfr_uniform(uint32_t communities, uint32_t size, uint32_t degree)
{
    kith_lfr asked = kith_lfr_defaults();
    asked.nodes = communities * size;
    asked.degree = asked.max_degree = degree;
    asked.min_size = asked.max_size = size;
    return asked;
}

static kith_status check(const kith_lfr *asked, kith_error *error)
{
    if (!(asked->mixing >= 0 && asked->mixing <= 1 && asked->overlap >= 0 && asked->overlap <= 1))
        return kith_fail(error, KITH_ERROR_USAGE, "mixing and overlap are shares from 0 to 1");
    if (!(asked->degree >= 1 && asked->degree + 1 <= asked->nodes))
        return kith_fail(error, KITH_ERROR_USAGE, "%u nodes cannot have a mean degree of %g",
                         asked->nodes, asked->degree);
    if (asked->degree > asked->max_degree)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "the mean degree, %g, is above the largest, %u; raise that too",
                         asked->degree, asked->max_degree);
    if (asked->min_size == 0 || asked->min_size > KITH_MIN(asked->max_size, asked->nodes))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "the smallest community must have from 1 to %u nodes, as many as the "
                         "largest can, not %u",
                         KITH_MIN(asked->max_size, asked->nodes), asked->min_size);
    if (asked->overlap > 0 && asked->memberships < 2)
        return kith_fail(error, KITH_ERROR_USAGE, "an overlapping node has 2 memberships or more");
    if (asked->nodes * asked->degree > most_stubs ||
        asked->nodes * (1 + asked->overlap * asked->memberships) > most_stubs)
        return kith_fail(error, KITH_ERROR_USAGE, "that is over the limit of %.0f edges",
                         most_stubs / 2);
    return KITH_OK;
}

static bool add_stubs(kith_u32s *stubs, uint32_t node, uint32_t count)
{
    if (!kith_vec_reserve(stubs, stubs->count + count))
        return false;
    while (count-- > 0)
        stubs->items[stubs->count++] = node;
    return true;
}

/* `owed` counts inner stubs that found no partner, as when a community has too many hubs. Members
 * of later communities take one more each, so that the total mixing stays as asked. */
static bool list_inner_stubs(const kith_lfr_assignment *seating, const uint32_t *degrees,
                             uint32_t community, uint64_t *owed, kith_u32s *stubs)
{
    const kith_span members = kith_cover_members(seating->truth, community);
    stubs->count = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        const uint32_t node = members.items[i];
        const kith_span own = kith_cover_of(seating->truth, node);
        const uint32_t wanted = seating->inner_degrees[seating->truth->node_offsets[node] +
                                                       kith_span_find(own, community)];
        const bool takes_more = *owed > 0 && own.count == 1 && wanted < degrees[node];
        const uint32_t given = KITH_MIN(wanted + takes_more, members.count - 1);
        *owed = *owed + wanted - given;
        if (!add_stubs(stubs, node, given))
            return false;
    }
    return true;
}

static kith_status wire_communities(kith_wiring *wiring, const kith_lfr_assignment *seating,
                                    const uint32_t *degrees, kith_u32s *stubs, kith_error *error)
{
    const uint32_t count = seating->truth->community_count;
    uint64_t owed = 0;
    for (uint32_t c = 0; c < count; c++) {
        if (c % 64 == 0 && !kith_task_step(wiring->task, "linking members", (double)c / count))
            return kith_fail_cancelled(error);
        if (!list_inner_stubs(seating, degrees, c, &owed, stubs))
            return kith_fail_memory(error);
        if (stubs->count)
            owed += kith_wire(wiring, stubs->items, (uint32_t)stubs->count, false);
    }
    return KITH_OK;
}

static kith_status wire_the_rest(kith_wiring *wiring, const uint32_t *degrees, kith_u32s *stubs,
                                 kith_error *error)
{
    stubs->count = 0;
    for (uint32_t node = 0; node < wiring->truth->node_count; node++)
        if (!add_stubs(stubs, node, degrees[node] - wiring->nodes[node].filled))
            return kith_fail_memory(error);
    if (stubs->count)
        kith_wire(wiring, stubs->items, (uint32_t)stubs->count, true);
    return kith_task_cancelled(wiring->task) ? kith_fail_cancelled(error) : KITH_OK;
}

kith_status kith_generate_lfr(const kith_lfr *asked, const kith_task *task, kith_graph **graph,
                              kith_cover **truth, kith_error *error)
{
    *graph = NULL;
    *truth = NULL;
    KITH_TRY(check(asked, error));
    kith_lfr plan = *asked;
    plan.max_degree = KITH_MIN(plan.max_degree, plan.nodes - 1);
    plan.max_size = KITH_MIN(plan.max_size, plan.nodes);

    kith_random random = kith_random_stream(plan.seed, 0);
    kith_lfr_assignment seating = {0};
    kith_u32s stubs = {0};
    uint32_t *degrees = kith_alloc(plan.nodes, sizeof *degrees);
    kith_status status =
        degrees ? kith_draw_degrees(&plan, &random, degrees, error) : kith_fail_memory(error);
    if (status == KITH_OK)
        status = kith_seat_nodes(&plan, degrees, &random, &seating, error);
    kith_wiring wiring = {.truth = *truth = seating.truth, .random = &random, .task = task};
    if (status == KITH_OK)
        status = kith_wiring_start(&wiring, degrees)
                     ? wire_communities(&wiring, &seating, degrees, &stubs, error)
                     : kith_fail_memory(error);
    if (status == KITH_OK && plan.mixing > 0)
        status = wire_the_rest(&wiring, degrees, &stubs, error);
    free(stubs.items);
    free(degrees);
    free(seating.inner_degrees);
    if (status == KITH_OK)
        status = kith_wiring_finish(&wiring, graph, error);
    kith_wiring_release(&wiring);
    return kith_generate_finish(status, graph, truth, error);
}
