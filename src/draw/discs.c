/* Places the discs. A stress layout of their ties gives the start. Then ties pull, a frame of the
 * page's shape presses in, and discs push each other apart, but for the overlap that their shared
 * nodes need. The time grows with the square of the discs. */

#include "draw/diagram.h"

enum { ROUNDS = 240, SETTLING_ROUNDS = 40 };

/* Nodes lie 1 apart, with some slack so that they need not form a lattice. */
static const float area_a_node = 1.15F;
/* The share of the frame that the discs and their gaps fill. */
static const float packing = 0.7F;

typedef struct arrangement {
    kith_diagram *diagram;
    uint32_t count;
    float area_a_node;
    float rim;           /* the part of a disc's radius where no node's centre lies */
    float gap;           /* between outlines */
    float *spacings;     /* the least distance of each two centres, as a square matrix */
    kith_position frame; /* half its width and height */
} arrangement;

static void size_discs(arrangement *work)
{
    kith_disc *discs = work->diagram->discs.items;
    if (work->diagram->draws_nodes) {
        work->area_a_node = area_a_node, work->rim = 0.5F, work->gap = 0.6F;
        for (uint32_t i = 0; i < work->count; i++)
            discs[i].radius = work->rim + sqrtf((float)(discs[i].size - 1) * area_a_node / KITH_PI);
        return;
    }
    /* Areas go with sizes, and the mean radius is 1. */
    float roots = 0;
    for (uint32_t i = 0; i < work->count; i++)
        roots += sqrtf((float)discs[i].size);
    const float scale = (float)work->count / roots;
    work->area_a_node = KITH_PI * scale * scale, work->gap = 0.7F;
    for (uint32_t i = 0; i < work->count; i++)
        discs[i].radius = fmaxf(scale * sqrtf((float)discs[i].size), 0.15F);
}

static float lens_area(float a, float b, float apart)
{
    const float first =
        acosf(fmaxf(-1, fminf(1, (apart * apart + a * a - b * b) / (2 * apart * a))));
    const float second =
        acosf(fmaxf(-1, fminf(1, (apart * apart + b * b - a * a) / (2 * apart * b))));
    return a * a * (first - sinf(2 * first) / 2) + b * b * (second - sinf(2 * second) / 2);
}

/* How far apart circles of radii `a` and `b` have `area` in common. */
static float distance_for_overlap(float a, float b, float area)
{
    float near = fabsf(a - b), far = a + b;
    for (int step = 0; step < 14 && a > 0 && b > 0; step++) {
        const float middle = (near + far) / 2;
        *(lens_area(a, b, middle) > area ? &near : &far) = middle;
    }
    return far;
}

/* How far beyond disc `a` lies the outermost outline that holds it and not `b`. */
static float reach(const arrangement *work, uint32_t a, uint32_t b)
{
    const kith_diagram *diagram = work->diagram;
    float margin = work->rim / 2;
    for (uint32_t region = diagram->discs.items[a].region;
         region != KITH_NONE &&
         !kith_diagram_within(diagram, diagram->discs.items[b].region, region);
         region = diagram->regions.items[region].enclosing)
        margin = kith_diagram_margin(diagram, region);
    return margin - work->rim;
}

static float spacing(const arrangement *work, uint32_t a, uint32_t b)
{
    const kith_diagram *diagram = work->diagram;
    const kith_disc *first = &diagram->discs.items[a], *second = &diagram->discs.items[b];
    const uint32_t shared = kith_diagram_shared(diagram, a, b);
    if (shared > 0)
        return distance_for_overlap(first->radius - work->rim, second->radius - work->rim,
                                    (float)(shared - diagram->draws_nodes) * work->area_a_node);
    bool kin = false;
    for (uint32_t region = first->region; region != KITH_NONE && !kin;
         region = diagram->regions.items[region].enclosing)
        kin = kith_diagram_within(diagram, second->region, region);
    return first->radius + second->radius + reach(work, a, b) + reach(work, b, a) +
           work->gap * (kin ? 0.4F : 1);
}

/* Lays out the ties by stress, and stretches the result over the frame. */
static bool start(arrangement *work, float aspect, const kith_task *task)
{
    kith_diagram *diagram = work->diagram;
    kith_edge *edges = kith_pool_take(&diagram->pool, diagram->ties.count, sizeof *edges);
    float *radii = kith_pool_take(&diagram->pool, work->count, sizeof *radii);
    if (diagram->pool.failed)
        return false;
    for (size_t i = 0; i < diagram->ties.count; i++)
        edges[i] = (kith_edge){diagram->ties.items[i].a, diagram->ties.items[i].b};
    float area = 0;
    for (uint32_t i = 0; i < work->count; i++) {
        radii[i] = diagram->discs.items[i].radius;
        area += KITH_PI * (radii[i] + work->gap / 2) * (radii[i] + work->gap / 2) / packing;
    }
    work->frame = (kith_position){sqrtf(area * aspect) / 2, sqrtf(area / aspect) / 2};
    kith_graph *graph = NULL;
    if (kith_graph_from_edges(work->count, edges, NULL, diagram->ties.count, &graph, NULL) !=
        KITH_OK)
        return false;
    kith_position *at = kith_lay_out(graph, radii, task);
    kith_graph_free(graph);
    if (!at)
        return false;
    /* The layout lies wide, so an upright page takes it turned. */
    for (uint32_t i = 0; aspect < 1 && i < work->count; i++)
        at[i] = (kith_position){at[i].y, at[i].x};
    const kith_bounds all = kith_layout_bounds(at, radii, work->count);
    for (uint32_t i = 0; i < work->count; i++)
        diagram->discs.items[i].at =
            (kith_position){(2 * (at[i].x - all.left) / (all.right - all.left) - 1) * work->frame.x,
                            (2 * (at[i].y - all.top) / (all.bottom - all.top) - 1) * work->frame.y};
    free(at);
    return true;
}

/* Brings two discs `amount` closer, the smaller moving more. */
static void draw_together(kith_disc *a, kith_disc *b, float amount)
{
    const float share = b->radius / (a->radius + b->radius);
    const kith_position moved = kith_towards(a->at, b->at, amount * share);
    b->at = kith_towards(b->at, a->at, amount * (1 - share));
    a->at = moved;
}

static void pull(const arrangement *work, float rate)
{
    const kith_diagram *diagram = work->diagram;
    for (size_t i = 0; i < diagram->ties.count; i++) {
        const kith_tie *tie = &diagram->ties.items[i];
        kith_disc *a = &diagram->discs.items[tie->a], *b = &diagram->discs.items[tie->b];
        const float slack =
            kith_distance(a->at, b->at) - work->spacings[tie->a * work->count + tie->b];
        if (slack > 0)
            draw_together(a, b, slack * rate * tie->strength);
    }
}

/* Draws the discs of a region into a circle that can just hold them, so that its outline is whole.
 */
static void gather(const arrangement *work, uint32_t region)
{
    const kith_diagram *diagram = work->diagram;
    kith_disc *discs = diagram->discs.items;
    kith_position centre = {0, 0};
    float squares = 0;
    uint32_t count = 0;
    for (uint32_t i = 0; i < work->count; i++)
        if (kith_diagram_within(diagram, discs[i].region, region)) {
            const float square =
                (discs[i].radius + work->gap / 2) * (discs[i].radius + work->gap / 2);
            squares += square, count++;
            centre = kith_between(centre, discs[i].at, square / squares);
        }
    /* One that holds them all has the frame. */
    for (uint32_t i = 0; count < work->count && i < work->count; i++) {
        if (!kith_diagram_within(diagram, discs[i].region, region))
            continue;
        const float beyond =
            kith_distance(discs[i].at, centre) + discs[i].radius - sqrtf(squares / packing);
        if (beyond > 0)
            discs[i].at = kith_towards(discs[i].at, centre,
                                       0.5F * fminf(beyond, kith_distance(discs[i].at, centre)));
    }
}

/* The frame is a rectangle with round corners, x⁴ + y⁴ = 1. */
static void press_in(const arrangement *work)
{
    for (uint32_t i = 0; i < work->count; i++) {
        kith_disc *disc = &work->diagram->discs.items[i];
        const float room_x = fmaxf(work->frame.x - disc->radius, 0.1F * work->frame.x);
        const float room_y = fmaxf(work->frame.y - disc->radius, 0.1F * work->frame.y);
        const float x = disc->at.x / room_x, y = disc->at.y / room_y;
        const float out = sqrtf(hypotf(x * x, y * y));
        if (out > 1) {
            /* Along the frame's normal, so that a disc can slide to where there is room. */
            const kith_position inward = {disc->at.x - x * x * x / room_x,
                                          disc->at.y - y * y * y / room_y};
            const float depth =
                (1 - 1 / out) * fminf(hypotf(disc->at.x, disc->at.y), 2 * fminf(room_x, room_y));
            disc->at = kith_towards(disc->at, inward, 0.3F * depth);
        }
    }
}

static void push_apart(const arrangement *work, float stiffness)
{
    kith_disc *discs = work->diagram->discs.items;
    for (uint32_t a = 0; a < work->count; a++)
        for (uint32_t b = 0; b < a; b++) {
            const float x = discs[a].at.x - discs[b].at.x, y = discs[a].at.y - discs[b].at.y;
            const float least = work->spacings[a * work->count + b];
            if (x * x + y * y >= least * least)
                continue;
            discs[a].at.x += x == 0 && y == 0 ? 0.01F : 0;
            draw_together(&discs[a], &discs[b], stiffness * (sqrtf(x * x + y * y) - least));
        }
}

bool kith_diagram_place_discs(kith_diagram *diagram, float aspect, const kith_task *task)
{
    arrangement work = {.diagram = diagram, .count = (uint32_t)diagram->discs.count};
    if (work.count == 0)
        return true;
    size_discs(&work);
    work.spacings =
        kith_pool_take(&diagram->pool, (size_t)work.count * work.count, sizeof *work.spacings);
    if (!work.spacings || !start(&work, aspect, task))
        return false;
    for (uint32_t a = 0; a < work.count; a++)
        for (uint32_t b = 0; b < a; b++)
            work.spacings[a * work.count + b] = work.spacings[b * work.count + a] =
                spacing(&work, a, b);
    /* Discs are soft at first, so that they can pass each other. */
    for (int round = 0; round < ROUNDS; round++) {
        const float done = (float)round / ROUNDS;
        if (!kith_task_step(task, "placing the communities", done))
            return false;
        pull(&work, 0.6F * (1 - done) + 0.1F);
        for (uint32_t region = 0; region < diagram->regions.count; region++)
            if (diagram->regions.items[region].height > 0)
                gather(&work, region);
        press_in(&work);
        push_apart(&work, fminf(0.05F + 1.5F * done, 1));
    }
    for (int round = 0; round < SETTLING_ROUNDS; round++)
        push_apart(&work, 1);
    return true;
}
