/* Finds the likeliest place at which each part would split: the cut of least conductance along the
 * slowest mode of a lazy random walk. Where statements set some of its nodes apart from others, the
 * walk starts from those, and the cut runs between them. O(edges inside) a part. */

#include <math.h>

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/merge.h"

/* A representative of a half gains this for having its neighbours in it. */
static const float MERIT_SIDE = 0.8F;
/* The log-odds against one community from each two nodes that are stated to be apart. */
static const float STATED_APART = 2.5F;
static const float PLACED_APART = 0.7F;
static const float LOCKED_APART = 100;
/* A node with fewer of its edges in the part says that it was misplaced, not that the part is two.
 */
static const float LEAST_INNER_SHARE = 0.7F;
static const float CHANCE_COHESION = 1; /* log-odds that random members reach now and then */

enum { WALK_STEPS = 12, LEAST_HALF = 2, LEAST_PART = 5, LEAST_MEMBERS = 3 };

typedef struct inner_edge {
    uint32_t place;
    float count;
} inner_edge;

/* The subgraph of one part, its nodes numbered by their place in it. */
typedef struct halving {
    kith_posterior *posterior;
    kith_span nodes;
    uint32_t *place_of; /* by node */
    uint32_t *offsets, *queue;
    KITH_VEC(inner_edge) edges;
    float *values, *spare;
    int8_t *seeds; /* -1 for a member of the stated community, 1 for a node outside it, or 0 */
    uint32_t members, outsiders;
    float denial; /* the log-odds that they give against the part being one community */
    uint64_t *order;
} halving;

static bool extract(halving *work, uint32_t part)
{
    const kith_posterior *posterior = work->posterior;
    const kith_graph *graph = posterior->chain->graph;
    work->nodes = kith_part_nodes(posterior, &posterior->parts[part]);
    size_t total = 1;
    for (uint32_t i = 0; i < work->nodes.count; i++) {
        work->place_of[work->nodes.items[i]] = i;
        total += kith_graph_degree(graph, work->nodes.items[i]);
    }
    if (!kith_vec_reserve(&work->edges, total) || !work->edges.items)
        return false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < work->nodes.count; i++) {
        const uint32_t node = work->nodes.items[i];
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
            work->edges.items[count] = (inner_edge){work->place_of[graph->neighbours[at]],
                                                    kith_chain_edge(posterior->chain, at)};
            count += posterior->homes[graph->neighbours[at]] == part;
        }
        work->offsets[i + 1] = count;
    }
    return true;
}

/* Its owner, or else the best voted of the stated communities that have no part yet. */
static uint32_t main_claimant(const kith_posterior *posterior, const kith_part *part)
{
    uint32_t claimant = part->owner;
    float best = 0;
    for (uint32_t i = 0; part->owner == KITH_NONE && i < part->vote_count; i++) {
        const kith_part_vote *vote = &posterior->votes.items[part->first_vote + i];
        if (vote->support > best && posterior->parts[vote->stated].representatives.count == 0)
            best = vote->support, claimant = vote->stated;
    }
    return claimant;
}

/* The log-odds that a node gives against a stated community having all of its part. One that was
 * merely placed elsewhere, or is no anchor, gives little: it might be a member all the same. */
static float outside_by(const kith_placements *placements, uint32_t node, uint32_t stated)
{
    if (!kith_may_join(placements, node, stated))
        return placements->communities.items[stated].locked ? LOCKED_APART : STATED_APART;
    const kith_placement_keys keys = kith_placements_of(placements, node);
    float odds = placements->communities.items[stated].anchored ? PLACED_APART : 0;
    for (uint32_t i = 0; i < keys.count; i++) {
        const kith_placed kind = kith_placement_kind(keys.items[i]);
        if (kind <= KITH_PLACED_ANCHOR &&
            !kith_lies_within(placements, stated, kith_placement_community(keys.items[i])))
            odds = KITH_MAX(odds, kind == KITH_PLACED_ANCHOR ? STATED_APART : PLACED_APART);
    }
    return odds;
}

/* The log likelihood ratio, by Poisson's law, of the members having more edges among themselves
 * than as many nodes drawn from the part would. */
static float members_cohesion(const halving *work)
{
    double whole = 0, volume = 0, among = 0;
    for (uint32_t i = 0; i < work->nodes.count; i++)
        for (uint32_t at = work->offsets[i]; at < work->offsets[i + 1]; at++) {
            const inner_edge edge = work->edges.items[at];
            whole += edge.count;
            volume += work->seeds[i] < 0 ? edge.count : 0;
            among += work->seeds[i] < 0 && work->seeds[edge.place] < 0 ? edge.count / 2 : 0;
        }
    const double expected = (volume * volume + 1) / (2 * whole + 1);
    return among > expected ? (float)(among * kith_log(among / expected) - among + expected) : 0;
}

/* Says whether the statements suggest a cut, and sets how strongly. */
static bool find_seeds(halving *work, const kith_part *part)
{
    const kith_placements *placements = work->posterior->placements;
    const uint32_t stated = main_claimant(work->posterior, part);
    float outside = 0;
    work->members = work->outsiders = 0;
    for (uint32_t i = 0; stated != KITH_NONE && i < work->nodes.count; i++) {
        const uint32_t node = work->nodes.items[i];
        const bool member = kith_placed_in(placements, node, stated) <= KITH_PLACED_ANCHOR;
        const bool inside = work->posterior->inner[node] >=
                            LEAST_INNER_SHARE * kith_chain_degree(work->posterior->chain, node);
        const float said = member ? 0 : outside_by(placements, node, stated);
        const float odds = inside || said >= LOCKED_APART ? said : 0;
        work->seeds[i] = (int8_t)(member ? -1 : odds > 0);
        work->members += member;
        work->outsiders += odds > 0;
        outside += odds;
    }
    work->denial = work->outsiders > work->members
                       ? outside * (float)work->members / (float)work->outsiders
                       : outside;
    const bool room = work->members >= LEAST_MEMBERS && work->members + LEAST_HALF <= part->size;
    const float cohesion = room ? members_cohesion(work) - CHANCE_COHESION : 0;
    work->denial += KITH_MAX(0, KITH_MIN(cohesion, STATED_APART));
    /* The sampler moves a few outsiders by itself. */
    const bool few = work->outsiders < LEAST_MEMBERS && work->members > 2 * work->outsiders;
    work->denial = few && cohesion <= 0 ? 0 : work->denial;
    if (work->denial > 0)
        return true;
    memset(work->seeds, 0, work->nodes.count);
    work->members = work->outsiders = 0;
    return false;
}

/* Sets `distances` from a place, and returns the farthest that it reaches. */
static uint32_t search_from(const halving *work, uint32_t start, float *distances)
{
    for (uint32_t i = 0; i < work->nodes.count; i++)
        distances[i] = -1;
    distances[start] = 0;
    work->queue[0] = start;
    uint32_t end = 1;
    for (uint32_t next = 0; next < end; next++) {
        const uint32_t from = work->queue[next];
        for (uint32_t at = work->offsets[from]; at < work->offsets[from + 1]; at++) {
            const uint32_t to = work->edges.items[at].place;
            if (distances[to] < 0) {
                distances[to] = distances[from] + 1;
                work->queue[end++] = to;
            }
        }
    }
    return work->queue[end - 1];
}

/* The difference of the distances to two far nodes is close to the slowest mode. */
static void start_from_far_nodes(const halving *work, uint32_t centre)
{
    const uint32_t one_end = search_from(work, centre, work->values);
    search_from(work, search_from(work, one_end, work->values), work->spare);
    for (uint32_t i = 0; i < work->nodes.count; i++)
        work->values[i] -= work->spare[i];
}

/* Seeds keep their values. With seeds of one kind, the others leak towards the opposite. */
static void diffuse(const halving *work)
{
    const bool leaks = work->members > 0 && work->outsiders == 0;
    for (uint32_t step = 0; step < WALK_STEPS; step++)
        for (uint32_t i = 0; i < work->nodes.count; i++) {
            float sum = leaks ? 1 : work->values[i];
            float weight = 1;
            for (uint32_t at = work->offsets[i]; at < work->offsets[i + 1]; at++) {
                sum += work->edges.items[at].count * work->values[work->edges.items[at].place];
                weight += work->edges.items[at].count;
            }
            work->values[i] = work->seeds[i] ? (float)work->seeds[i] : sum / weight;
        }
}

/* Leaves each node's rank in `queue`. Members come first, and outsiders last. */
static void order_by_value(const halving *work)
{
    const uint32_t size = work->nodes.count;
    float least = work->values[0];
    float most = least;
    for (uint32_t i = 0; i < size; i++) {
        least = KITH_MIN(least, work->values[i]);
        most = KITH_MAX(most, work->values[i]);
    }
    for (uint32_t i = 0; i < size; i++) {
        const uint64_t level =
            (uint64_t)((work->values[i] - least) / (most - least + 1e-20) * 65535);
        work->order[i] = ((uint64_t)(work->seeds[i] + 1) << 16 | level) << 32 | i;
    }
    kith_sort_u64(work->order, size);
    for (uint32_t rank = 0; rank < size; rank++)
        work->queue[(uint32_t)work->order[rank]] = rank;
}

/* How many nodes lie before the best cut along the order. 0 if it crosses as many edges as chance
 * would and no statement calls for it: nothing then says where the part might split. */
static uint32_t best_cut(const halving *work)
{
    const uint32_t *ranks = work->queue;
    const uint32_t size = work->nodes.count;
    const bool called_for = work->outsiders > 0;
    const uint32_t margin = called_for && work->members + work->outsiders == size ? 1 : LEAST_HALF;
    const uint32_t first = KITH_MAX(work->members, margin);
    const uint32_t last = size - KITH_MAX(work->outsiders, margin);
    double whole = 0;
    for (uint32_t i = 0; i < size; i++)
        whole += work->posterior->inner[work->nodes.items[i]];
    double volume = 0;
    double crossing = 0;
    double best = 1e30;
    uint32_t best_count = 0;
    for (uint32_t rank = 0; rank < last; rank++) {
        const uint32_t place = (uint32_t)work->order[rank];
        for (uint32_t at = work->offsets[place]; at < work->offsets[place + 1]; at++) {
            const inner_edge edge = work->edges.items[at];
            volume += edge.count;
            crossing += ranks[edge.place] < rank ? -edge.count : edge.count;
        }
        const double conductance = (crossing + 0.5) / (volume * (whole - volume) + 1e-3);
        if (rank + 1 >= first && conductance < best) {
            best = conductance;
            best_count = rank + 1;
        }
    }
    return called_for || best * whole < 1 ? best_count : 0;
}

static void measure_halves(const halving *work, kith_merge *halves)
{
    const kith_posterior *posterior = work->posterior;
    const kith_graph *graph = posterior->chain->graph;
    const bool *smaller = posterior->in_smaller_half;
    for (uint32_t i = 0; i < work->nodes.count; i++) {
        const uint32_t node = work->nodes.items[i];
        float own = 0;
        for (uint32_t at = work->offsets[i]; at < work->offsets[i + 1]; at++) {
            const inner_edge edge = work->edges.items[at];
            own += smaller[work->nodes.items[edge.place]] == smaller[node] ? edge.count : 0;
        }
        const bool crosses = smaller[node] && own < posterior->inner[node];
        for (uint64_t at = graph->offsets[node]; crosses && at < graph->offsets[node + 1]; at++)
            if (posterior->homes[graph->neighbours[at]] == halves->parts[0] &&
                !smaller[graph->neighbours[at]])
                kith_border_add_edge(&halves->border, posterior->chain, node, at);
        kith_extent *extent = &halves->extents[!smaller[node]];
        const float degree = kith_chain_degree(posterior->chain, node);
        extent->size++;
        extent->volume += degree;
        extent->outer += degree - own;
        kith_shortlist_offer(&halves->sides[!smaller[node]], node,
                             kith_posterior_merit(posterior, node) +
                                 MERIT_SIDE * own / (posterior->inner[node] + 1));
    }
}

static float likeness_of_halves(const halving *work)
{
    const kith_centres *centres = &work->posterior->centres;
    const uint32_t first_spare = centres->sums.count - 2;
    for (uint32_t side = 0; centres->profiles && side < 2; side++) {
        kith_span half = {work->queue, 0};
        for (uint32_t i = 0; i < work->nodes.count; i++)
            if (work->posterior->in_smaller_half[work->nodes.items[i]] == side)
                work->queue[half.count++] = work->nodes.items[i];
        kith_centres_fill(centres, first_spare + side, half);
    }
    return kith_centres_likeness(centres, first_spare, first_spare + 1);
}

static bool halve(halving *work, uint32_t index)
{
    kith_posterior *posterior = work->posterior;
    const kith_part *part = &posterior->parts[index];
    if (!extract(work, index))
        return false;
    const bool seeded = find_seeds(work, part);
    if (!seeded && part->size < LEAST_PART)
        return true;
    for (uint32_t i = 0; i < part->size; i++)
        work->values[i] = work->seeds[i];
    if (!seeded)
        start_from_far_nodes(work, work->place_of[part->representatives.items[0]]);
    diffuse(work);
    order_by_value(work);
    const uint32_t before_cut = best_cut(work);
    if (before_cut == 0)
        return true;
    for (uint32_t i = 0; i < part->size; i++)
        posterior->in_smaller_half[work->nodes.items[i]] =
            (work->queue[i] < before_cut) == (2 * before_cut <= part->size);
    kith_merge halves = {.parts = {index, index}, .stated_denial = work->denial, .made = true};
    measure_halves(work, &halves);
    halves.likeness = likeness_of_halves(work);
    posterior->parts[index].halves = (uint32_t)posterior->splits.count;
    return kith_vec_push(&posterior->splits, halves);
}

/* Parts with placements always have their turn. */
static bool halve_in_turn(halving *work, double most_work)
{
    const kith_posterior *posterior = work->posterior;
    const uint32_t count = posterior->part_count;
    const uint32_t first =
        (uint32_t)(kith_mix(posterior->answers->list.count / 16) % KITH_MAX(count, 1U));
    double spent = 0;
    for (uint32_t turn = 0; turn < count; turn++) {
        const uint32_t index = (uint32_t)(((uint64_t)first + turn) % count);
        const kith_part *part = &posterior->parts[index];
        if (part->vote_count > 0 ? part->size < 2 : part->size < LEAST_PART || spent >= most_work)
            continue;
        if (kith_task_cancelled(posterior->task) || !halve(work, index))
            return false;
        spent += work->offsets[part->size];
    }
    return true;
}

bool kith_posterior_halves(kith_posterior *posterior, double most_work)
{
    size_t largest = 0;
    for (uint32_t part = 0; part < posterior->part_count; part++)
        largest = KITH_MAX(largest, posterior->parts[part].size);
    kith_pool pool = {0};
    halving work = {.posterior = posterior};
    work.place_of = kith_pool_take(&pool, posterior->chain->graph->node_count, sizeof(uint32_t));
    work.offsets = kith_pool_take(&pool, largest + 1, sizeof *work.offsets);
    work.queue = kith_pool_take(&pool, largest, sizeof *work.queue);
    work.values = kith_pool_take(&pool, largest, sizeof *work.values);
    work.spare = kith_pool_take(&pool, largest, sizeof *work.spare);
    work.seeds = kith_pool_take(&pool, largest, sizeof *work.seeds);
    work.order = kith_pool_take(&pool, largest, sizeof *work.order);
    const bool ok = !pool.failed && halve_in_turn(&work, most_work);
    free(work.edges.items);
    kith_pool_release(&pool);
    return ok;
}

void kith_posterior_weigh_splits(kith_posterior *posterior)
{
    const bool *smaller = posterior->in_smaller_half;
    for (size_t index = 0; index < posterior->splits.count; index++) {
        kith_merge *halves = &posterior->splits.items[index];
        kith_part *part = &posterior->parts[halves->parts[0]];
        if (part->halves != index)
            continue;
        const kith_span nodes = kith_part_nodes(posterior, part);
        halves->border = (kith_border){halves->border.edges, halves->border.closeness,
                                       .denial = halves->stated_denial};
        for (uint32_t i = 0; posterior->answers->list.count > 0 && i < nodes.count; i++) {
            const uint32_t node = nodes.items[i];
            const kith_partner_list partners =
                kith_partners_of(&posterior->answers->partners, node);
            for (uint32_t at = 0; smaller[node] && at < partners.count; at++) {
                const uint32_t other = partners.items[at].node;
                if (posterior->homes[other] == halves->parts[0] && !smaller[other])
                    kith_border_add_answer(&halves->border, &partners.items[at]);
            }
        }
        halves->extents[0].picked = KITH_MAX(part->extent.picked - halves->border.picked, 0);
        halves->extents[0].parted = KITH_MAX(part->extent.parted - halves->border.parted, 0);
        kith_merge_weigh(halves, posterior);
        part->whole = halves->chance;
    }
}

/* How many halvings bring the odds of an edge within a half down to those that the halves show:
 * their rate of edges inside, against the rate across. None if the chain would keep them apart
 * anyway, or if they are sparse: edges across are then likelier a sign of overlap. */
static uint8_t damping_for(const kith_merge *halves, const kith_chain *chain)
{
    const kith_extent *sides = halves->extents;
    const double inside = sides[0].volume - sides[0].outer + sides[1].volume - sides[1].outer + 1;
    const double pairs = sides[0].size * sides[0].size + sides[1].size * sides[1].size;
    if (inside < chain->tuning->dense_half * pairs ||
        kith_gain_from_joining(chain, sides[0], sides[1], halves->border.edges) < 0)
        return 0;
    const double shown = inside / (2 * halves->border.edges + 1);
    const double modelled =
        kith_chain_contrast(chain) / sqrt((double)sides[0].volume * sides[1].volume);
    const double halvings = kith_log2(modelled / (KITH_MAX(shown, chain->tuning->split_contrast)));
    return (uint8_t)KITH_MAX(0, KITH_MIN(halvings + 0.5, KITH_MOST_DAMPING));
}

bool kith_posterior_split(kith_posterior *posterior, kith_chain *chain, bool on_trial)
{
    bool any = false;
    for (size_t index = 0; index < posterior->splits.count; index++) {
        const kith_merge *halves = &posterior->splits.items[index];
        kith_part *part = &posterior->parts[halves->parts[0]];
        const bool warranted = kith_merge_warrants(halves, 1 - halves->chance, chain->tuning);
        if (!(warranted || (on_trial && halves->chance < chain->tuning->trial_cut_chance)) ||
            part->new_block != KITH_NONE || part->halves != index)
            continue;
        part->new_block = kith_chain_free_block(chain);
        if (part->new_block == KITH_NONE)
            break;
        const uint8_t damping = warranted ? damping_for(halves, chain) : 0;
        uint32_t *family = &chain->families[part->block];
        *family = warranted && *family == 0 ? part->new_block + 1 : *family;
        chain->families[part->new_block] = *family;
        const kith_span nodes = kith_part_nodes(posterior, part);
        for (uint32_t i = 0; i < nodes.count; i++) {
            const uint32_t node = nodes.items[i];
            chain->damping[node] = KITH_MAX(chain->damping[node], damping);
            if (posterior->in_smaller_half[node])
                kith_chain_transfer(chain, node, part->block, part->new_block);
        }
        any = true;
    }
    return any;
}
