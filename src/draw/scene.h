#ifndef KITH_DRAW_SCENE_H
#define KITH_DRAW_SCENE_H

/* A picture as a list of shapes on white, back to front, from which every format is written.
 * Lengths are in points, and y runs down. */

#include <stdio.h>

#include "graph/layout.h"

enum { KITH_PAPER = 0xffffff, KITH_INK = 0x1a1d21, KITH_FAINT_INK = 0x5c636b };

typedef struct kith_paint {
    uint32_t rgb;
    float opacity; /* 0 paints nothing */
} kith_paint;

typedef struct kith_shape_style {
    kith_paint fill, stroke; /* the stroke of text is a halo behind it */
    float line_width;
    float dash; /* the length of a dash and of a gap; 0 for a solid line */
} kith_shape_style;

typedef struct kith_path_step {
    char verb; /* M, L, C or Z, as in SVG */
    kith_position points[3];
} kith_path_step;

typedef enum kith_anchor { KITH_ANCHOR_LEFT, KITH_ANCHOR_CENTRE, KITH_ANCHOR_RIGHT } kith_anchor;

/* One measured line of text. */
typedef struct kith_lettering {
    uint32_t text; /* a place in the scene's strings */
    float size, width;
    bool bold;
} kith_lettering;

typedef struct kith_shape {
    enum { KITH_SHAPE_PATH, KITH_SHAPE_CIRCLE, KITH_SHAPE_TEXT } kind;
    kith_shape_style style;
    size_t first_step, step_count; /* of a path, which is filled by the even-odd rule */
    kith_position at;              /* the centre of a circle, or of text */
    float radius;
    kith_lettering lettering;
    kith_anchor anchor; /* the side of text that stays put when a viewer has another font */
    uint32_t title;     /* what pointing at it shows: a place in the strings, or KITH_NONE */
    uint32_t community; /* the number of the one that it belongs to, or 0 */
} kith_shape;

/* Zero is empty. After a failed allocation it sets `failed`, so check once at the end. */
typedef struct kith_scene {
    float width, height;
    const char *font; /* a family that goes before the usual ones, or NULL */
    KITH_VEC(kith_shape) shapes;
    KITH_VEC(kith_path_step) steps;
    kith_strings strings;
    size_t path_start;
    uint32_t title, community; /* for the next shapes; see kith_scene_describe */
    bool failed;
} kith_scene;

void kith_scene_release(kith_scene *scene);

/* The shapes that follow show `title` when pointed at, and belong to that community. NULL and 0
 * end it. */
void kith_scene_describe(kith_scene *scene, const char *title, uint32_t community);

/* A path is its steps, and then kith_scene_paint. */
void kith_scene_move(kith_scene *scene, kith_position to);
void kith_scene_line(kith_scene *scene, kith_position to);
void kith_scene_curve(kith_scene *scene, kith_position first, kith_position second,
                      kith_position to);
/* Goes on from the start of the arc, clockwise, with angles from the x axis. */
void kith_scene_arc(kith_scene *scene, kith_position centre, float radius, float from, float to);
void kith_scene_close(kith_scene *scene);
void kith_scene_rounded_box(kith_scene *scene, kith_bounds box, float radius);
void kith_scene_paint(kith_scene *scene, kith_shape_style style);

void kith_scene_circle(kith_scene *scene, kith_position centre, float radius,
                       kith_shape_style style);
void kith_scene_text(kith_scene *scene, kith_lettering lettering, kith_position centre,
                     kith_anchor anchor, kith_shape_style style);

/* How far the baseline lies under the centre of a line, as a share of the font size. */
#define KITH_BASELINE_DROP 0.35F

/* A file of its own, or an element for a web page, where a community's shapes link to #cNUMBER. */
void kith_scene_write_svg(const kith_scene *scene, FILE *stream, bool in_page);

#endif
