#ifndef KITH_DRAW_FIGURE_H
#define KITH_DRAW_FIGURE_H

/* A picture of a network's communities. The same input gives the same picture. */

#include "draw/options.h"
#include "draw/scene.h"
#include "io/write.h"

#define KITH_FIGURE_FORMATS "svg, pdf, png"

typedef struct kith_figure {
    const kith_graph *graph;
    const kith_described_cover *described;
    uint32_t focus; /* the place of a community to draw alone, or KITH_NONE */
    kith_figure_options options;
    const kith_task *task;
    kith_strings *warnings; /* may be NULL */
} kith_figure;

/* Fills an empty scene, which is to be released whatever this returns. `colours`, unless NULL,
 * takes the colour of each community. */
kith_status kith_figure_compose(const kith_figure *figure, kith_scene *scene, uint32_t *colours,
                                kith_error *error);
kith_status kith_figure_write(const kith_figure *figure, const char *path, const char *format,
                              kith_error *error);

#endif
