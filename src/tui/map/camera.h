#ifndef KITH_TUI_MAP_CAMERA_H
#define KITH_TUI_MAP_CAMERA_H

/* Which part of a sheet shows. */

#include "graph/layout.h"
#include "tui/draw.h"

/* Zero shows the whole frame. */
typedef struct tui_camera {
    kith_position offset; /* of the middle of the box from that of the frame, in layout units */
    int steps;            /* of zoom */
} tui_camera;

/* From layout units to the dots of a canvas. */
typedef struct tui_lens {
    kith_position scale, middle; /* `middle` is in layout units */
    kith_position half;          /* of the box, in dots */
} tui_lens;

tui_lens tui_camera_lens(tui_camera camera, kith_bounds frame, tui_box box);
kith_position tui_lens_project(const tui_lens *lens, kith_position at);
/* Whether `at` is in the box. */
bool tui_lens_shows(const tui_lens *lens, kith_position at);

float tui_camera_magnification(tui_camera camera);
void tui_camera_zoom(tui_camera *camera, int steps);
/* What is at `place`, in dots, stays there. */
void tui_camera_zoom_at(tui_camera *camera, kith_bounds frame, tui_box box, kith_position place,
                        int steps);
/* By shares of the box. The middle of the box stays within the frame. */
void tui_camera_pan(tui_camera *camera, kith_bounds frame, tui_box box, float across, float down);
void tui_camera_centre(tui_camera *camera, kith_bounds frame, kith_position at);
/* As close as shows all of `part`. */
void tui_camera_fit(tui_camera *camera, kith_bounds frame, tui_box box, kith_bounds part);

#endif
