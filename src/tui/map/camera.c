#include "tui/map/camera.h"

#include <math.h>

#include "tui/map/canvas.h"

enum { MOST_STEPS = 10 };

/* A drawing is stretched to fill its box, but not so far that its shape is lost. */
static const float most_stretch = 2.2F;
/* In dots a unit: a handful of nodes should not be flung into the corners. */
static const float largest_scale = 26;
/* In dots, on each side. */
static const kith_position margin = {5, 2.5F};

static kith_position middle_of(kith_bounds bounds)
{
    return (kith_position){(bounds.left + bounds.right) / 2, (bounds.top + bounds.bottom) / 2};
}

float tui_camera_magnification(tui_camera camera)
{
    return exp2f((float)camera.steps / 2);
}

tui_lens tui_camera_lens(tui_camera camera, kith_bounds frame, tui_box box)
{
    const kith_position half = {(float)(box.width * TUI_DOTS_ACROSS) / 2,
                                (float)(box.height * TUI_DOTS_DOWN) / 2};
    const float x = 2 * fmaxf(half.x - margin.x, 1) / fmaxf(frame.right - frame.left, 0.1F);
    const float y = 2 * fmaxf(half.y - margin.y, 1) / fmaxf(frame.bottom - frame.top, 0.1F);
    const float least = fminf(fminf(x, y), largest_scale), zoom = tui_camera_magnification(camera);
    const kith_position middle = middle_of(frame);
    return (tui_lens){
        .scale = {zoom * fminf(x, least * most_stretch), zoom * fminf(y, least * 1.3F)},
        .middle = {middle.x + camera.offset.x, middle.y + camera.offset.y},
        .half = half};
}

kith_position tui_lens_project(const tui_lens *lens, kith_position at)
{
    return (kith_position){lens->half.x + (at.x - lens->middle.x) * lens->scale.x,
                           lens->half.y + (at.y - lens->middle.y) * lens->scale.y};
}

bool tui_lens_shows(const tui_lens *lens, kith_position at)
{
    const kith_position dot = tui_lens_project(lens, at);
    return fabsf(dot.x - lens->half.x) < lens->half.x && fabsf(dot.y - lens->half.y) < lens->half.y;
}

void tui_camera_zoom(tui_camera *camera, int steps)
{
    camera->steps = KITH_MAX(KITH_MIN(camera->steps + steps, MOST_STEPS), 0);
    if (camera->steps == 0)
        camera->offset = (kith_position){0, 0};
}

void tui_camera_centre(tui_camera *camera, kith_bounds frame, kith_position at)
{
    camera->offset.x = fminf(fmaxf(at.x, frame.left), frame.right) - middle_of(frame).x;
    camera->offset.y = fminf(fmaxf(at.y, frame.top), frame.bottom) - middle_of(frame).y;
}

void tui_camera_zoom_at(tui_camera *camera, kith_bounds frame, tui_box box, kith_position place,
                        int steps)
{
    const tui_lens old = tui_camera_lens(*camera, frame, box);
    tui_camera_zoom(camera, steps);
    const kith_position scale = tui_camera_lens(*camera, frame, box).scale;
    const kith_position middle = {
        old.middle.x + (place.x - old.half.x) * (1 / old.scale.x - 1 / scale.x),
        old.middle.y + (place.y - old.half.y) * (1 / old.scale.y - 1 / scale.y)};
    if (camera->steps > 0)
        tui_camera_centre(camera, frame, middle);
}

void tui_camera_pan(tui_camera *camera, kith_bounds frame, tui_box box, float across, float down)
{
    /* By whole cells, so that the picture slides and is not drawn anew. */
    const tui_lens lens = tui_camera_lens(*camera, frame, box);
    const float x = roundf(across * (float)box.width) * TUI_DOTS_ACROSS / lens.scale.x;
    const float y = roundf(down * (float)box.height) * TUI_DOTS_DOWN / lens.scale.y;
    tui_camera_centre(camera, frame, (kith_position){lens.middle.x + x, lens.middle.y + y});
}

void tui_camera_fit(tui_camera *camera, kith_bounds frame, tui_box box, kith_bounds part)
{
    tui_camera_centre(camera, frame, middle_of(part));
    for (camera->steps = MOST_STEPS; camera->steps > 0; camera->steps--) {
        const tui_lens lens = tui_camera_lens(*camera, frame, box);
        if (lens.scale.y <= largest_scale &&
            tui_lens_shows(&lens, (kith_position){part.left - 0.5F, part.top - 0.5F}))
            break;
    }
    tui_camera_zoom(camera, 0);
}
