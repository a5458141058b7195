#include "draw/scene.h"

#include "draw/geometry.h"

void kith_scene_release(kith_scene *scene)
{
    free(scene->shapes.items);
    free(scene->steps.items);
    kith_strings_release(&scene->strings);
    *scene = (kith_scene){0};
}

void kith_scene_describe(kith_scene *scene, const char *title, uint32_t community)
{
    const bool titled = title && kith_strings_put(&scene->strings, title);
    scene->failed |= title && !titled;
    /* One more than its place, so that a scene of zeros has no title. */
    scene->title = titled ? kith_strings_count(&scene->strings) : 0;
    scene->community = community;
}

static void add_step(kith_scene *scene, kith_path_step step)
{
    scene->failed |= !kith_vec_push(&scene->steps, step);
}

static void add_shape(kith_scene *scene, kith_shape shape)
{
    shape.title = scene->title ? scene->title - 1 : KITH_NONE;
    shape.community = scene->community;
    scene->failed |= !kith_vec_push(&scene->shapes, shape);
}

void kith_scene_move(kith_scene *scene, kith_position to)
{
    add_step(scene, (kith_path_step){'M', {to}});
}

void kith_scene_line(kith_scene *scene, kith_position to)
{
    add_step(scene, (kith_path_step){'L', {to}});
}

void kith_scene_curve(kith_scene *scene, kith_position first, kith_position second,
                      kith_position to)
{
    add_step(scene, (kith_path_step){'C', {first, second, to}});
}

/* A Bézier curve is close to an arc of up to a quarter turn. */
void kith_scene_arc(kith_scene *scene, kith_position centre, float radius, float from, float to)
{
    const int pieces = (int)ceilf((to - from) / (KITH_PI / 2) - 1e-3F);
    for (int i = 0; i < pieces; i++) {
        const float turn = (to - from) / (float)pieces, angle = from + turn * (float)i;
        const float handle = radius * 4 / 3 * tanf(turn / 4);
        const kith_position start = kith_on_circle(centre, radius, angle);
        const kith_position end = kith_on_circle(centre, radius, angle + turn);
        kith_scene_curve(scene, kith_on_circle(start, handle, angle + KITH_PI / 2),
                         kith_on_circle(end, handle, angle + turn - KITH_PI / 2), end);
    }
}

void kith_scene_close(kith_scene *scene)
{
    add_step(scene, (kith_path_step){.verb = 'Z'});
}

void kith_scene_rounded_box(kith_scene *scene, kith_bounds box, float radius)
{
    const kith_position centres[] = {{box.right - radius, box.bottom - radius},
                                     {box.left + radius, box.bottom - radius},
                                     {box.left + radius, box.top + radius},
                                     {box.right - radius, box.top + radius}};
    for (size_t i = 0; i < KITH_COUNT(centres); i++) {
        const float angle = (float)i * KITH_PI / 2;
        (i ? kith_scene_line : kith_scene_move)(scene, kith_on_circle(centres[i], radius, angle));
        kith_scene_arc(scene, centres[i], radius, angle, angle + KITH_PI / 2);
    }
    kith_scene_close(scene);
}

void kith_scene_paint(kith_scene *scene, kith_shape_style style)
{
    if (scene->steps.count > scene->path_start)
        add_shape(scene, (kith_shape){.kind = KITH_SHAPE_PATH,
                                      .style = style,
                                      .first_step = scene->path_start,
                                      .step_count = scene->steps.count - scene->path_start});
    scene->path_start = scene->steps.count;
}

void kith_scene_circle(kith_scene *scene, kith_position centre, float radius,
                       kith_shape_style style)
{
    add_shape(
        scene,
        (kith_shape){.kind = KITH_SHAPE_CIRCLE, .style = style, .at = centre, .radius = radius});
}

void kith_scene_text(kith_scene *scene, kith_lettering lettering, kith_position centre,
                     kith_anchor anchor, kith_shape_style style)
{
    add_shape(scene, (kith_shape){.kind = KITH_SHAPE_TEXT,
                                  .style = style,
                                  .at = centre,
                                  .lettering = lettering,
                                  .anchor = anchor});
}
