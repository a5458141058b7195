#include "draw/cairo.h"

#include "base/library.h"

#ifdef KITH_PANGOCAIRO

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

#include "draw/geometry.h"

/* clang-format off */
#define FUNCTIONS(X) \
    X(cairo_arc) X(cairo_close_path) X(cairo_create) X(cairo_curve_to) X(cairo_destroy) \
    X(cairo_fill_preserve) X(cairo_font_options_create) X(cairo_font_options_destroy) \
    X(cairo_font_options_set_antialias) X(cairo_font_options_set_hint_metrics) \
    X(cairo_font_options_set_hint_style) X(cairo_image_surface_create) X(cairo_line_to) \
    X(cairo_move_to) X(cairo_new_path) X(cairo_paint) X(cairo_pdf_surface_create_for_stream) \
    X(cairo_pdf_surface_set_metadata) X(cairo_scale) X(cairo_set_dash) X(cairo_set_fill_rule) \
    X(cairo_set_line_join) X(cairo_set_line_width) X(cairo_set_source_rgba) X(cairo_status) \
    X(cairo_status_to_string) X(cairo_stroke_preserve) X(cairo_surface_destroy) \
    X(cairo_surface_finish) X(cairo_surface_status) X(cairo_surface_write_to_png_stream) \
    X(g_object_unref) X(pango_cairo_context_set_font_options) X(pango_cairo_font_map_get_default) \
    X(pango_cairo_layout_path) X(pango_cairo_show_layout) X(pango_context_set_round_glyph_positions) \
    X(pango_font_description_free) X(pango_font_description_new) \
    X(pango_font_description_set_absolute_size) X(pango_font_description_set_family) \
    X(pango_font_description_set_weight) X(pango_font_map_create_context) \
    X(pango_layout_get_baseline) X(pango_layout_get_size) X(pango_layout_get_unknown_glyphs_count) \
    X(pango_layout_new) X(pango_layout_set_font_description) \
    X(pango_layout_set_single_paragraph_mode) X(pango_layout_set_text)
/* clang-format on */

static struct {
    FUNCTIONS(KITH_LIBRARY_POINTER)
} lib;
static const char *const names[] = {FUNCTIONS(KITH_LIBRARY_NAME)};
static kith_library library = {KITH_PANGOCAIRO,       names, KITH_COUNT(names), &lib,
                               "libpangocairo-1.0-0", false};

#ifdef __SANITIZE_ADDRESS__
/* Fontconfig keeps its caches for the life of the process, behind offsets that LeakSanitizer cannot
 * follow. */
#pragma GCC visibility push(default)
const char *__lsan_default_suppressions(void);
const char *__lsan_default_options(void);

const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\n";
}

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#pragma GCC visibility pop
#endif

/* Cairo's limit on a side, and a gigabyte. */
enum { MOST_PIXELS_A_SIDE = 32767, MOST_PIXELS = 1 << 28 };

struct kith_fonts {
    PangoLayout *layout;
    PangoFontDescription *description;
};

kith_status kith_fonts_open(const char *family, const char *format, kith_fonts **fonts,
                            kith_error *error)
{
    KITH_TRY(kith_library_load(&library, format, error));
    kith_fonts *made = kith_alloc(1, sizeof *made);
    if (!made)
        return kith_fail_memory(error);
    /* With no hinting, text has the same width at any resolution. */
    PangoContext *context =
        lib.pango_font_map_create_context(lib.pango_cairo_font_map_get_default());
    cairo_font_options_t *options = lib.cairo_font_options_create();
    lib.cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    lib.cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    lib.cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    lib.pango_cairo_context_set_font_options(context, options);
    lib.cairo_font_options_destroy(options);
    lib.pango_context_set_round_glyph_positions(context, false);
    made->layout = lib.pango_layout_new(context);
    lib.g_object_unref(context);
    lib.pango_layout_set_single_paragraph_mode(made->layout, true);
    char families[256];
    snprintf(families, sizeof families, "%s%sArial,Helvetica,Liberation Sans,sans-serif",
             family ? family : "", family ? "," : "");
    made->description = lib.pango_font_description_new();
    lib.pango_font_description_set_family(made->description, families);
    *fonts = made;
    return KITH_OK;
}

void kith_fonts_close(kith_fonts *fonts)
{
    if (!fonts)
        return;
    lib.g_object_unref(fonts->layout);
    lib.pango_font_description_free(fonts->description);
    free(fonts);
}

/* As plain text: Pango's markup is never used. */
static void set_line(kith_fonts *fonts, const char *text, float size, bool bold)
{
    lib.pango_font_description_set_absolute_size(fonts->description, size * PANGO_SCALE);
    lib.pango_font_description_set_weight(fonts->description,
                                          bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    lib.pango_layout_set_font_description(fonts->layout, fonts->description);
    lib.pango_layout_set_text(fonts->layout, text, -1);
}

float kith_fonts_measure(kith_fonts *fonts, const char *text, float size, bool bold,
                         bool *lacks_glyphs)
{
    int width = 0;
    set_line(fonts, text, size, bold);
    lib.pango_layout_get_size(fonts->layout, &width, NULL);
    *lacks_glyphs = lib.pango_layout_get_unknown_glyphs_count(fonts->layout) > 0;
    return (float)width / PANGO_SCALE;
}

static void set_paint(cairo_t *cairo, kith_paint paint)
{
    lib.cairo_set_source_rgba(cairo, (paint.rgb >> 16) / 255.0, (paint.rgb >> 8 & 255) / 255.0,
                              (paint.rgb & 255) / 255.0, paint.opacity);
}

static void stroke(cairo_t *cairo, kith_shape_style style)
{
    const double dash = style.dash;
    if (style.stroke.opacity > 0) {
        set_paint(cairo, style.stroke);
        lib.cairo_set_line_width(cairo, style.line_width);
        lib.cairo_set_dash(cairo, &dash, dash > 0, 0);
        lib.cairo_stroke_preserve(cairo);
    }
    lib.cairo_new_path(cairo);
}

static void draw_text(cairo_t *cairo, kith_fonts *fonts, const kith_scene *scene,
                      const kith_shape *shape)
{
    const kith_lettering *lettering = &shape->lettering;
    set_line(fonts, kith_strings_get(&scene->strings, lettering->text), lettering->size,
             lettering->bold);
    const double left = shape->at.x - lettering->width / 2;
    const double top = shape->at.y + KITH_BASELINE_DROP * lettering->size -
                       (double)lib.pango_layout_get_baseline(fonts->layout) / PANGO_SCALE;
    if (shape->style.stroke.opacity > 0) {
        lib.cairo_move_to(cairo, left, top);
        lib.pango_cairo_layout_path(cairo, fonts->layout);
        stroke(cairo, shape->style);
    }
    lib.cairo_move_to(cairo, left, top);
    set_paint(cairo, shape->style.fill);
    lib.pango_cairo_show_layout(cairo, fonts->layout);
    lib.cairo_new_path(cairo);
}

static void draw_outline(cairo_t *cairo, const kith_scene *scene, const kith_shape *shape)
{
    if (shape->kind == KITH_SHAPE_CIRCLE)
        lib.cairo_arc(cairo, shape->at.x, shape->at.y, shape->radius, 0, 2 * KITH_PI);
    for (size_t i = 0; i < shape->step_count; i++) {
        const kith_path_step *step = &scene->steps.items[shape->first_step + i];
        const kith_position *p = step->points;
        if (step->verb == 'C')
            lib.cairo_curve_to(cairo, p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y);
        else if (step->verb == 'Z')
            lib.cairo_close_path(cairo);
        else
            (step->verb == 'M' ? lib.cairo_move_to : lib.cairo_line_to)(cairo, p->x, p->y);
    }
    if (shape->style.fill.opacity > 0) {
        set_paint(cairo, shape->style.fill);
        lib.cairo_fill_preserve(cairo);
    }
    stroke(cairo, shape->style);
}

static cairo_status_t draw(cairo_surface_t *surface, const kith_scene *scene, kith_fonts *fonts,
                           double scale)
{
    cairo_t *cairo = lib.cairo_create(surface);
    lib.cairo_scale(cairo, scale, scale);
    set_paint(cairo, (kith_paint){KITH_PAPER, 1});
    lib.cairo_paint(cairo);
    lib.cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_EVEN_ODD);
    lib.cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    for (size_t i = 0; i < scene->shapes.count; i++)
        if (scene->shapes.items[i].kind == KITH_SHAPE_TEXT)
            draw_text(cairo, fonts, scene, &scene->shapes.items[i]);
        else
            draw_outline(cairo, scene, &scene->shapes.items[i]);
    const cairo_status_t status = lib.cairo_status(cairo);
    lib.cairo_destroy(cairo);
    return status;
}

typedef struct sink {
    FILE *stream;
    size_t written;
    float dpi;
} sink;

/* The chunk pHYs, which Cairo leaves out. Word processors and journals size a picture by it. */
static void write_resolution(FILE *stream, float dpi)
{
    const uint32_t pixels_a_metre = (uint32_t)lroundf(dpi / 0.0254F);
    uint8_t chunk[21] = {0, 0, 0, 9, 'p', 'H', 'Y', 's', [16] = 1};
    for (int i = 0; i < 8; i++)
        chunk[8 + i] = (uint8_t)(pixels_a_metre >> (24 - 8 * (i % 4)));
    uint32_t crc = UINT32_MAX;
    for (int i = 4; i < 17; i++) {
        crc ^= chunk[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320U : 0);
    }
    for (int i = 0; i < 4; i++)
        chunk[17 + i] = (uint8_t)(~crc >> (24 - 8 * i));
    fwrite(chunk, 1, sizeof chunk, stream);
}

/* A failed write shows when the stream is closed. */
static cairo_status_t write_bytes(void *context, const unsigned char *bytes, unsigned count)
{
    enum { PNG_HEADER_SIZE = 33 };
    sink *out = context;
    size_t head = 0;
    if (out->dpi > 0 && out->written < PNG_HEADER_SIZE && out->written + count >= PNG_HEADER_SIZE) {
        head = PNG_HEADER_SIZE - out->written;
        fwrite(bytes, 1, head, out->stream);
        write_resolution(out->stream, out->dpi);
    }
    fwrite(bytes + head, 1, count - head, out->stream);
    out->written += count;
    return CAIRO_STATUS_SUCCESS;
}

kith_status kith_scene_render(const kith_scene *scene, kith_fonts *fonts, float dpi, FILE *stream,
                              kith_error *error)
{
    const double scale = dpi > 0 ? dpi / 72.0 : 1;
    const double width = round(scene->width * scale), height = round(scene->height * scale);
    if (dpi > 0 && (fmax(width, height) > MOST_PIXELS_A_SIDE || width * height > MOST_PIXELS))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "a PNG of %.0f by %.0f pixels is too large; lower --dpi or --size, or "
                         "write pdf or svg",
                         width, height);
    sink out = {.stream = stream, .dpi = dpi};
    cairo_surface_t *surface =
        dpi > 0 ? lib.cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height)
                : lib.cairo_pdf_surface_create_for_stream(write_bytes, &out, scene->width,
                                                          scene->height);
    if (dpi == 0) {
        /* A fixed date, so that the same figure gives the same bytes. */
        lib.cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE,
                                           "2000-01-01T00:00:00Z");
        lib.cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR,
                                           "kith " KITH_VERSION);
    }
    cairo_status_t status = draw(surface, scene, fonts, scale);
    if (status == CAIRO_STATUS_SUCCESS && dpi > 0)
        status = lib.cairo_surface_write_to_png_stream(surface, write_bytes, &out);
    lib.cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = lib.cairo_surface_status(surface);
    lib.cairo_surface_destroy(surface);
    if (status == CAIRO_STATUS_NO_MEMORY)
        return kith_fail_memory(error);
    if (status != CAIRO_STATUS_SUCCESS)
        return kith_fail(error, KITH_ERROR_IO, "cannot draw the figure: %s",
                         lib.cairo_status_to_string(status));
    return KITH_OK;
}

#else

kith_status kith_fonts_open(const char *family, const char *format, kith_fonts **fonts,
                            kith_error *error)
{
    (void)family, (void)fonts;
    return kith_library_absent(format, "libpango1.0-dev", error);
}

/* No fonts are ever open, so the rest have nothing to work on. */

void kith_fonts_close(kith_fonts *fonts)
{
    (void)fonts;
}

float kith_fonts_measure(kith_fonts *fonts, const char *text, float size, bool bold,
                         bool *lacks_glyphs)
{
    (void)fonts, (void)text, (void)size, (void)bold;
    *lacks_glyphs = true;
    return 0;
}

kith_status kith_scene_render(const kith_scene *scene, kith_fonts *fonts, float dpi, FILE *stream,
                              kith_error *error)
{
    (void)scene, (void)fonts, (void)stream;
    return kith_library_absent(dpi > 0 ? "png" : "pdf", "libpango1.0-dev", error);
}

#endif
