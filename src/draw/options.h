#ifndef KITH_DRAW_OPTIONS_H
#define KITH_DRAW_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

typedef enum kith_figure_view {
    KITH_VIEW_AUTO, /* the nodes, if they are few enough to tell apart */
    KITH_VIEW_NODES,
    KITH_VIEW_COMMUNITIES,
} kith_figure_view;

typedef enum kith_figure_labels {
    KITH_LABELS_AUTO,
    KITH_LABELS_NONE,
    KITH_LABELS_COMMUNITIES,
    KITH_LABELS_ALL,
    KITH_LABELS_COUNT, /* the communities and the `label_count` best-linked nodes */
} kith_figure_labels;

/* How a figure looks. Zero is the default of each. Lengths are in points. */
typedef struct kith_figure_options {
    float width, height; /* without a height, the figure is as tall as its content */
    bool sized_in_pixels;
    float font_size, dpi;
    const char *font; /* a family */
    kith_figure_view view;
    kith_figure_labels labels;
    uint32_t label_count;
} kith_figure_options;

/* Each sets an option from what a user typed, which must outlive the options. */
kith_status kith_figure_set_size(kith_figure_options *options, const char *text, kith_error *error);
kith_status kith_figure_set_labels(kith_figure_options *options, const char *text,
                                   kith_error *error);
kith_status kith_figure_set_view(kith_figure_options *options, const char *text, kith_error *error);
kith_status kith_figure_set_font(kith_figure_options *options, const char *text, kith_error *error);
kith_status kith_figure_set_font_size(kith_figure_options *options, const char *text,
                                      kith_error *error);
kith_status kith_figure_set_dpi(kith_figure_options *options, const char *text, kith_error *error);

#endif
