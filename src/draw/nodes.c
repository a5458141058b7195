/* Places the nodes in their discs. Each disc starts from a stress layout of its own links, turned
 * to face its neighbours. Then shared nodes move to where their discs overlap, and all spread out.
 */

#include "base/random.h"
#include "draw/diagram.h"

enum { ROUNDS = 120, SETTLING_ROUNDS = 20 };

/* Nodes of different regions keep room for an outline between them. */
static const float near_spacing = 1, far_spacing = 1.25F, rim = 0.5F;

typedef struct placing {
    kith_diagram *diagram;
    uint32_t count;
    uint32_t *homes;      /* a disc for each item */
    uint64_t *zones;      /* a hash of each item's discs */
    kith_u32s own;        /* the items' discs, ascending within each */
    uint32_t *own_starts; /* count + 1 places in `own` */
    kith_position *pulls; /* the direction of what each item has outside its home */
    uint32_t *degrees;
} placing;

static kith_span discs_of(const placing *work, uint32_t item)
{
    return (kith_span){work->own.items + work->own_starts[item],
                       work->own_starts[item + 1] - work->own_starts[item]};
}

static void add_pull(placing *work, uint32_t item, uint32_t disc, float strength)
{
    const kith_disc *discs = work->diagram->discs.items;
    if (disc == work->homes[item])
        return;
    const kith_position home = discs[work->homes[item]].at,
                        to = kith_towards(home, discs[disc].at, strength);
    work->pulls[item].x += to.x - home.x;
    work->pulls[item].y += to.y - home.y;
}

static bool list_discs(placing *work)
{
    const kith_diagram *diagram = work->diagram;
    for (uint32_t item = 0; item < work->count; item++) {
        const uint32_t node = diagram->excerpt.items.items[item];
        uint32_t own[KITH_MOST_REGIONS];
        const uint32_t count = kith_diagram_innermost(diagram, node, own);
        work->homes[item] = diagram->disc_of[node];
        for (uint32_t i = 0; i < KITH_MAX(count, 1); i++) {
            const uint32_t disc = count ? diagram->regions.items[own[i]].disc : work->homes[item];
            if (!kith_vec_push(&work->own, disc))
                return false;
            work->zones[item] += kith_mix(disc + 1);
            add_pull(work, item, disc, 5);
        }
        work->own_starts[item + 1] = (uint32_t)work->own.count;
        kith_sort_u32(work->own.items + work->own_starts[item], discs_of(work, item).count);
    }
    for (size_t i = 0; i < diagram->links.count; i++) {
        const kith_drawn_link *link = &diagram->links.items[i];
        add_pull(work, link->a, work->homes[link->b], 1);
        add_pull(work, link->b, work->homes[link->a], 1);
        work->degrees[link->a]++, work->degrees[link->b]++;
    }
    return true;
}

/* Spreads the points evenly over a circle of radius 1 about the origin, keeping their order by
 * distance from their centre and by angle. */
static void make_round(kith_position *at, uint32_t count)
{
    kith_position mean = {0, 0}, spread = {1e-3F, 1e-3F};
    for (uint32_t i = 0; i < count; i++)
        mean.x += at[i].x / (float)count, mean.y += at[i].y / (float)count;
    for (uint32_t i = 0; i < count; i++) {
        at[i].x -= mean.x, at[i].y -= mean.y;
        spread.x += at[i].x * at[i].x / (float)count, spread.y += at[i].y * at[i].y / (float)count;
    }
    uint64_t by_radius[KITH_LAYOUT_MOST_NODES], by_angle[KITH_LAYOUT_MOST_NODES];
    for (uint32_t i = 0; i < count; i++) {
        const float x = at[i].x / sqrtf(spread.x), y = at[i].y / sqrtf(spread.y);
        by_radius[i] = (uint64_t)(1e5F * hypotf(x, y)) << 32 | i;
        by_angle[i] = (uint64_t)(1e5F * (atan2f(y, x) + 4)) << 32 | i;
    }
    kith_sort_u64(by_radius, count);
    kith_sort_u64(by_angle, count);
    for (uint32_t rank = 0; rank < count; rank++)
        at[(uint32_t)by_angle[rank]] =
            kith_on_circle((kith_position){0, 0}, 1, 2 * KITH_PI * (float)rank / (float)count);
    for (uint32_t rank = 0; rank < count; rank++) {
        kith_position *point = &at[(uint32_t)by_radius[rank]];
        *point =
            kith_scaled(*point, sqrtf(((float)rank + 0.5F) / (float)count), (kith_position){0, 0});
    }
}

/* Takes the turn, mirrored or not, that best agrees with the pulls (Procrustes). */
static void turn_into(placing *work, const kith_disc *disc, kith_span items,
                      const kith_position *at)
{
    float xx = 0, xy = 0, yx = 0, yy = 0;
    for (uint32_t i = 0; i < items.count; i++) {
        const kith_position pull = work->pulls[items.items[i]];
        xx += at[i].x * pull.x, xy += at[i].x * pull.y;
        yx += at[i].y * pull.x, yy += at[i].y * pull.y;
    }
    const float mirror = hypotf(xx + yy, xy - yx) >= hypotf(xx - yy, xy + yx) ? 1 : -1;
    const float angle = atan2f(xy - mirror * yx, xx + mirror * yy);
    const float c = cosf(angle) * (disc->radius - rim), s = sinf(angle) * (disc->radius - rim);
    for (uint32_t i = 0; i < items.count; i++)
        work->diagram->positions[items.items[i]] =
            (kith_position){disc->at.x + at[i].x * c - mirror * at[i].y * s,
                            disc->at.y + at[i].x * s + mirror * at[i].y * c};
}

static bool start_disc(placing *work, uint32_t disc, kith_edge *edges, const kith_task *task)
{
    const kith_diagram *diagram = work->diagram;
    uint32_t items[KITH_LAYOUT_MOST_NODES], places[KITH_LAYOUT_MOST_NODES], count = 0;
    for (uint32_t item = 0; item < work->count; item++) {
        places[item] = work->homes[item] == disc ? count : KITH_NONE;
        if (work->homes[item] == disc)
            items[count++] = item;
    }
    if (count < 2) {
        if (count == 1)
            diagram->positions[items[0]] = diagram->discs.items[disc].at;
        return true;
    }
    size_t edge_count = 0;
    for (size_t i = 0; i < diagram->links.count; i++) {
        const kith_drawn_link *link = &diagram->links.items[i];
        if (work->homes[link->a] == disc && work->homes[link->b] == disc)
            edges[edge_count++] = (kith_edge){places[link->a], places[link->b]};
    }
    kith_graph *graph = NULL;
    if (kith_graph_from_edges(count, edges, NULL, edge_count, &graph, NULL) != KITH_OK)
        return false;
    kith_position *at = kith_lay_out(graph, NULL, task);
    kith_graph_free(graph);
    if (!at)
        return false;
    make_round(at, count);
    turn_into(work, &diagram->discs.items[disc], (kith_span){items, count}, at);
    free(at);
    return true;
}

/* A long link pulls no harder than a short one, or nodes would crowd at the rim of their disc. */
static void pull_links(const placing *work, float rate)
{
    kith_position *at = work->diagram->positions;
    for (size_t i = 0; i < work->diagram->links.count; i++) {
        const uint32_t a = work->diagram->links.items[i].a, b = work->diagram->links.items[i].b;
        const float slack = fminf(kith_distance(at[a], at[b]) - far_spacing, 1.5F);
        if (slack <= 0)
            continue;
        at[a] = kith_towards(at[a], at[b], rate * slack / (float)work->degrees[a]);
        at[b] = kith_towards(at[b], at[a], rate * slack / (float)work->degrees[b]);
    }
}

/* Draws a node into its discs and out of the others. One that does not reach its home is passed
 * over, and there the node becomes an island of that region. */
static void keep_to_discs(const placing *work, uint32_t item, float rate)
{
    const kith_diagram *diagram = work->diagram;
    const kith_disc *home = &diagram->discs.items[work->homes[item]];
    const kith_span own = discs_of(work, item);
    kith_position *at = &diagram->positions[item];
    for (uint32_t i = 0, next_own = 0; i < diagram->discs.count; i++) {
        const kith_disc *disc = &diagram->discs.items[i];
        const bool inside = next_own < own.count && own.items[next_own] == i;
        const float limit = disc->radius + (inside ? -rim : rim);
        next_own += inside;
        if (!inside && (fabsf(at->x - disc->at.x) > limit || fabsf(at->y - disc->at.y) > limit))
            continue;
        const float beyond = kith_distance(*at, disc->at) - limit;
        const bool reaches = kith_distance(home->at, disc->at) < home->radius + disc->radius + 2;
        if (inside ? beyond > 0 && reaches : beyond < 0)
            *at = kith_towards(*at, disc->at, beyond * rate * (inside ? 1 : 0.5F));
    }
}

static void spread(const placing *work, float stiffness)
{
    kith_position *at = work->diagram->positions;
    for (uint32_t a = 0; a < work->count; a++)
        for (uint32_t b = 0; b < a; b++) {
            const float x = at[a].x - at[b].x, y = at[a].y - at[b].y;
            if (x * x + y * y >= far_spacing * far_spacing)
                continue;
            const float wanted = work->zones[a] == work->zones[b] ? near_spacing : far_spacing;
            const float push = stiffness * (wanted - sqrtf(x * x + y * y)) / 2;
            if (push > 0) {
                at[a] = kith_towards(at[a], at[b], -push);
                at[b] = kith_towards(at[b], at[a], -push);
            }
        }
}

static bool place(placing *work, const kith_task *task)
{
    kith_diagram *diagram = work->diagram;
    kith_edge *edges = kith_pool_take(&diagram->pool, diagram->links.count, sizeof *edges);
    if (diagram->pool.failed || !list_discs(work))
        return false;
    for (uint32_t disc = 0; disc < diagram->discs.count; disc++)
        if (!start_disc(work, disc, edges, task))
            return false;
    for (int round = 0; round < ROUNDS; round++) {
        const float done = (float)round / ROUNDS;
        if (!kith_task_step(task, "placing the nodes", done))
            return false;
        pull_links(work, 0.05F * (1 - done));
        for (uint32_t item = 0; item < work->count; item++)
            keep_to_discs(work, item, 0.5F - 0.35F * done);
        spread(work, 0.3F + 0.7F * done);
    }
    for (int round = 0; round < SETTLING_ROUNDS; round++)
        spread(work, 1);
    return true;
}

bool kith_diagram_place_nodes(kith_diagram *diagram, const kith_task *task)
{
    if (!diagram->draws_nodes)
        return true;
    kith_pool *pool = &diagram->pool;
    placing work = {.diagram = diagram, .count = (uint32_t)diagram->excerpt.items.count};
    diagram->positions = kith_pool_take(pool, work.count, sizeof *diagram->positions);
    work.homes = kith_pool_take(pool, work.count, sizeof *work.homes);
    work.zones = kith_pool_take(pool, work.count, sizeof *work.zones);
    work.own_starts = kith_pool_take(pool, work.count + 1, sizeof *work.own_starts);
    work.pulls = kith_pool_take(pool, work.count, sizeof *work.pulls);
    work.degrees = kith_pool_take(pool, work.count, sizeof *work.degrees);
    const bool placed = place(&work, task);
    free(work.own.items);
    return placed;
}
