#ifndef KITH_DRAW_PAGE_H
#define KITH_DRAW_PAGE_H

/* What the files that put a diagram into a scene share. */

#include "draw/cairo.h"
#include "draw/diagram.h"

typedef struct kith_figure_page {
    kith_scene *scene;
    const kith_diagram *diagram; /* in points, once it is fitted to the page */
    const kith_figure_options *options;
    kith_fonts *fonts; /* NULL when widths can only be estimated */
    float font_size;
    kith_bounds plot; /* the room above the legend */
    float unit;       /* how far apart neighbouring nodes lie */
    size_t listed;    /* the first regions, which the legend names */
    size_t named;     /* the first nodes, whose names are wanted */
    bool has_confirmed;
    uint32_t unlabelled; /* nodes whose names were wanted and found no room */
    uint32_t unreadable; /* a text with letters that no font has, or KITH_NONE */
} kith_figure_page;

/* ---- lettering.c ---- */

/* Adds a user's text to the scene's strings, with controls made visible, and measures it. Where it
 * is wider than `most_width` it ends in an ellipsis. */
kith_lettering kith_page_letter(kith_figure_page *page, const char *text, float size, bool bold,
                                float most_width);
/* A community's name, or else its number, which `spare` takes in any case, as #12. */
const char *kith_region_name(const kith_diagram *diagram, const kith_region *region,
                             char spare[16]);

/* ---- colours.c ---- */

float kith_lightness(uint32_t rgb); /* as a grey from 0 to 1 */

/* ---- marks.c ---- */

enum { KITH_MARKER_COUNT = 5 };

kith_shape_style kith_region_style(const kith_figure_page *page, const kith_region *region);
float kith_node_radius(const kith_figure_page *page, uint32_t item);
void kith_draw_marker(kith_scene *scene, uint32_t marker, kith_position at, float radius,
                      uint32_t rgb, bool confirmed);
/* Slice `index` of `count`, for a node in several communities. */
void kith_draw_slice(kith_scene *scene, kith_position at, float radius, uint32_t index,
                     uint32_t count, uint32_t rgb, bool confirmed);
/* The line between discs that have links, or that share nodes and yet lie apart. */
kith_shape_style kith_tie_style(const kith_figure_page *page, bool shares_nodes, float width);
/* An arc on a disc's rim, for the share of its members that are confirmed. */
void kith_draw_confirmed_share(const kith_figure_page *page, kith_position at, float radius,
                               float share);
/* The regions, links and nodes. */
void kith_draw_diagram(const kith_figure_page *page);

/* ---- labels.c and legend.c ---- */

size_t kith_count_named_nodes(const kith_figure_page *page);
void kith_draw_labels(kith_figure_page *page);
/* Sets `listed`, and returns the legend's height, which does not depend on the diagram's places. */
float kith_draw_legend(kith_figure_page *page, float top);

#endif
