#ifndef KITH_DRAW_DIAGRAM_H
#define KITH_DRAW_DIAGRAM_H

/* What a figure shows and where it lies, before it is put on a page. It is an Euler diagram.
 *
 * A *region* is a community that is drawn. A node's *innermost* regions are those that hold it and
 * have no region inside them that does. A *disc* is the room for the nodes that have one region as
 * innermost, or for a node in none. The discs are placed first, then the nodes in them, and then an
 * outline is drawn around each region. Neighbouring nodes lie about 1 apart. */

#include "draw/geometry.h"
#include "draw/options.h"
#include "graph/excerpt.h"
#include "io/write/described.h"

typedef struct kith_region {
    uint32_t community;
    uint32_t enclosing; /* an earlier region that holds all its nodes, or KITH_NONE */
    uint32_t height;    /* levels of regions inside it */
    uint32_t shown;     /* members among the nodes of the figure */
    uint32_t disc;      /* KITH_NONE when the regions inside it hold all its nodes */
    size_t first_loop, loop_count;
    uint32_t rgb, marker;
} kith_region;

typedef struct kith_disc {
    uint32_t region; /* or KITH_NONE */
    uint32_t size;
    float radius;
    kith_position at;
} kith_disc;

/* Two discs that belong near each other. */
typedef struct kith_tie {
    uint32_t a, b;
    float strength; /* 0 to 1 */
    float weight;   /* of the links between them */
} kith_tie;

/* Its ends are places in the excerpt. */
typedef struct kith_drawn_link {
    uint32_t a, b;
    float weight;
} kith_drawn_link;

/* A closed line of an outline. The inside is on its right, where y runs down. */
typedef struct kith_outline_loop {
    size_t first, count; /* in `points` */
} kith_outline_loop;

typedef struct kith_diagram {
    const kith_graph *graph;
    const kith_described_cover *described;
    uint32_t focus;      /* the community that is drawn alone, or KITH_NONE */
    uint32_t node_total; /* of the network or of the focus */
    kith_pool pool;

    bool draws_nodes;
    kith_excerpt excerpt; /* if so, which */
    KITH_VEC(kith_drawn_link) links;
    kith_position *positions; /* beside the excerpt's items */

    KITH_VEC(kith_region) regions; /* largest first */
    uint32_t community_total;      /* that have a node in the figure, drawn or not */
    uint32_t *region_of;           /* by community; KITH_NONE for one that is not drawn */

    KITH_VEC(kith_disc) discs;
    uint32_t *disc_of; /* by node: its home, or KITH_NONE */
    uint32_t *shared;  /* nodes that two discs share, as a square matrix */
    KITH_VEC(kith_tie) ties;

    KITH_VEC(kith_position) points;
    KITH_VEC(kith_outline_loop) loops;
} kith_diagram;

/* The most regions that a diagram has. */
enum { KITH_MOST_REGIONS = 500 };

/* The steps, in their order. Each returns false when memory runs out, or at a cancel. */

/* `diagram` has its first three members, and zeros. Release it whatever happens.
 * `most_discs` is how many communities there is room for, if it is drawn without nodes. */
bool kith_diagram_choose(kith_diagram *diagram, kith_figure_view view, uint32_t most_discs);
bool kith_diagram_find_ties(kith_diagram *diagram);
/* `aspect` is the width of the room over its height. */
bool kith_diagram_place_discs(kith_diagram *diagram, float aspect, const kith_task *task);
bool kith_diagram_place_nodes(kith_diagram *diagram, const kith_task *task);
bool kith_diagram_outline(kith_diagram *diagram);
/* The regions after the first `coloured` are grey. */
void kith_diagram_colour(kith_diagram *diagram, size_t coloured);
void kith_diagram_release(kith_diagram *diagram);

/* Lists the node's innermost regions, largest first, and says how many. */
uint32_t kith_diagram_innermost(const kith_diagram *diagram, uint32_t node,
                                uint32_t regions[KITH_MOST_REGIONS]);
/* Whether `inner`, which may be KITH_NONE, is `outer` or lies inside it. */
bool kith_diagram_within(const kith_diagram *diagram, uint32_t inner, uint32_t outer);
/* How far a region's outline lies outside its nodes, or in a figure without nodes its discs. */
float kith_diagram_margin(const kith_diagram *diagram, uint32_t region);

/* A weight within the range where sums and products of floats stay finite. */
static inline float kith_drawn_weight(double weight)
{
    return (float)KITH_MIN(KITH_MAX(weight, 1e-18), 1e18);
}

static inline uint32_t kith_diagram_shared(const kith_diagram *diagram, uint32_t a, uint32_t b)
{
    return diagram->shared[(size_t)a * diagram->discs.count + b];
}

/* Whether some of its members are not in the figure. */
static inline bool kith_region_is_cut(const kith_diagram *diagram, const kith_region *region)
{
    return region->shown < kith_cover_members(diagram->described->cover, region->community).count;
}

#endif
