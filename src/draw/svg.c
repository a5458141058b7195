/* A scene as SVG. Cairo's own SVG turns letters into outlines; here they stay text that can be
 * searched and edited. */

#include <inttypes.h>
#include <string.h>
#include <utf8proc.h>

#include "draw/scene.h"
#include "io/write/escape.h"

static void write_paint(FILE *stream, const char *name, kith_paint paint)
{
    if (paint.opacity > 0)
        fprintf(stream, " %s=\"#%06" PRIx32 "\"", name, paint.rgb);
    if (paint.opacity > 0 && paint.opacity < 1)
        fprintf(stream, " %s-opacity=\"%.2g\"", name, paint.opacity);
}

static void write_style(FILE *stream, kith_shape_style style)
{
    write_paint(stream, "fill", style.fill);
    write_paint(stream, "stroke", style.stroke);
    if (style.stroke.opacity > 0)
        fprintf(stream, " stroke-width=\"%.3g\"", style.line_width);
    if (style.dash > 0)
        fprintf(stream, " stroke-dasharray=\"%.3g\"", style.dash);
}

static void write_path(FILE *stream, const kith_path_step *steps, size_t count)
{
    fputs("<path d=\"", stream);
    for (const kith_path_step *step = steps; step < steps + count; step++) {
        putc(step->verb, stream);
        for (int i = 0; i < (step->verb == 'C' ? 3 : step->verb != 'Z'); i++)
            fprintf(stream, "%s%.2f %.2f", i ? " " : "", step->points[i].x, step->points[i].y);
    }
    putc('"', stream);
}

/* By its first letter that has a direction, as Pango decides. */
static bool reads_right_to_left(const char *text)
{
    const uint8_t *at = (const uint8_t *)text, *end = at + strlen(text);
    int32_t code = 0;
    for (utf8proc_ssize_t size; (size = utf8proc_iterate(at, end - at, &code)) > 0; at += size) {
        const int direction = utf8proc_get_property(code)->bidi_class;
        if (direction == UTF8PROC_BIDI_CLASS_L)
            return false;
        if (direction == UTF8PROC_BIDI_CLASS_R || direction == UTF8PROC_BIDI_CLASS_AL)
            return true;
    }
    return false;
}

static void write_line(FILE *stream, const kith_scene *scene, const kith_shape *shape,
                       kith_shape_style style)
{
    static const char *const anchors[] = {"start", "middle", "end"};
    const kith_lettering *lettering = &shape->lettering;
    const char *text = kith_strings_get(&scene->strings, lettering->text);
    const bool backwards = reads_right_to_left(text);
    /* Viewers disagree on where such text starts, but not on its middle. */
    const kith_anchor anchor = backwards ? KITH_ANCHOR_CENTRE : shape->anchor;
    fprintf(stream, "<text x=\"%.2f\" y=\"%.2f\" font-size=\"%.3g\" text-anchor=\"%s\"%s%s%s",
            shape->at.x + ((float)anchor - 1) * lettering->width / 2,
            shape->at.y + KITH_BASELINE_DROP * lettering->size, lettering->size, anchors[anchor],
            lettering->bold ? " font-weight=\"bold\"" : "", backwards ? " direction=\"rtl\"" : "",
            style.fill.opacity > 0 ? "" : " aria-hidden=\"true\"");
    write_style(stream, style);
    putc('>', stream);
    kith_write_markup(stream, text);
    fputs("</text>\n", stream);
}

static void write_shape(FILE *stream, const kith_scene *scene, const kith_shape *shape)
{
    const kith_shape_style style = shape->style;
    if (shape->kind == KITH_SHAPE_TEXT) {
        /* The halo is a text of its own, since some editors ignore `paint-order`. */
        if (style.stroke.opacity > 0)
            write_line(stream, scene, shape,
                       (kith_shape_style){.stroke = style.stroke, .line_width = style.line_width});
        write_line(stream, scene, shape, (kith_shape_style){.fill = style.fill});
        return;
    }
    if (shape->kind == KITH_SHAPE_PATH)
        write_path(stream, scene->steps.items + shape->first_step, shape->step_count);
    else
        fprintf(stream, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"%.2f\"", shape->at.x, shape->at.y,
                shape->radius);
    write_style(stream, style);
    fputs("/>\n", stream);
}

/* Writes the shapes that have the title of the first, and returns where the next ones start. */
static size_t write_group(FILE *stream, const kith_scene *scene, size_t first, bool in_page)
{
    const kith_shape *shapes = scene->shapes.items, *head = &shapes[first];
    const bool titled = head->title != KITH_NONE, linked = in_page && head->community;
    if (titled) {
        if (linked)
            fprintf(stream, "<a href=\"#c%" PRIu32 "\"><title>", head->community);
        else
            fputs("<g><title>", stream);
        kith_write_markup(stream, kith_strings_get(&scene->strings, head->title));
        fputs("</title>", stream);
    }
    size_t next = first;
    while (next < scene->shapes.count && shapes[next].title == head->title)
        write_shape(stream, scene, &shapes[next++]);
    if (titled)
        fputs(linked ? "</a>\n" : "</g>\n", stream);
    return next;
}

void kith_scene_write_svg(const kith_scene *scene, FILE *stream, bool in_page)
{
    if (in_page)
        fputs("<svg class=\"drawing\"", stream);
    else
        fprintf(stream,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.2fpt\" height=\"%.2fpt\"",
                scene->width, scene->height);
    fprintf(stream, " viewBox=\"0 0 %.2f %.2f\" font-family=\"", scene->width, scene->height);
    if (scene->font) {
        putc('\'', stream);
        kith_write_markup(stream, scene->font);
        fputs("', ", stream);
    }
    fprintf(
        stream,
        "Arial, Helvetica, 'Liberation Sans', sans-serif\" fill=\"none\" fill-rule=\"evenodd\" "
        "stroke-linejoin=\"round\" role=\"img\" aria-label=\"The communities of the network\">\n"
        "<rect width=\"%.2f\" height=\"%.2f\" fill=\"#fff\"/>\n",
        scene->width, scene->height);
    for (size_t first = 0; first < scene->shapes.count;)
        first = write_group(stream, scene, first, in_page);
    fputs("</svg>\n", stream);
}
