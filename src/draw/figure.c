#include "draw/figure.h"

#include <inttypes.h>

#include "draw/page.h"
#include "io/write/palette.h"

/* In the order of KITH_FIGURE_FORMATS. */
enum { SVG, PDF, PNG };

/* 180 mm and 7 points: two columns of a journal, and its usual smallest text. */
static const float usual_width = 510.24F, usual_font_size = 7;
/* Without a height: the shape that the diagram aims at, and the tallest that it may get. */
static const float usual_aspect = 1.45F, least_aspect = 1.1F;
/* What a community needs to be drawn and named as a disc, in font sizes squared. */
static const float area_a_disc = 56;
/* A network of a few nodes is not blown up to fill the page. */
static const float fewest_units_across = 9;

/* Scales the diagram into the room and centres it. A room with no bottom gets one. */
static void fit(kith_diagram *diagram, kith_figure_page *page)
{
    kith_bounds all =
        kith_layout_bounds(diagram->points.items, NULL, (uint32_t)diagram->points.count);
    for (size_t i = 0; i < diagram->excerpt.items.count; i++) {
        const kith_bounds node = kith_box_around(diagram->positions[i], 0.5F, 0.5F);
        all = i == 0 && diagram->points.count == 0 ? node : kith_boxes_joined(all, node);
    }
    kith_bounds *plot = &page->plot;
    const float width = plot->right - plot->left, label_room = 1.3F * page->font_size;
    const float height = isfinite(plot->bottom) ? plot->bottom - plot->top : width / least_aspect;
    page->unit = fminf((width - 2 * label_room) / fmaxf(all.right - all.left, fewest_units_across),
                       (height - 2 * label_room) / fmaxf(all.bottom - all.top, 1));
    if (!isfinite(plot->bottom))
        plot->bottom = plot->top + (all.bottom - all.top) * page->unit + 2 * label_room;
    const kith_position shift = {
        (plot->left + plot->right - (all.left + all.right) * page->unit) / 2,
        (plot->top + plot->bottom - (all.top + all.bottom) * page->unit) / 2};
    for (size_t i = 0; i < diagram->points.count; i++)
        diagram->points.items[i] = kith_scaled(diagram->points.items[i], page->unit, shift);
    for (size_t i = 0; i < diagram->excerpt.items.count; i++)
        diagram->positions[i] = kith_scaled(diagram->positions[i], page->unit, shift);
    for (size_t i = 0; i < diagram->discs.count; i++) {
        diagram->discs.items[i].at = kith_scaled(diagram->discs.items[i].at, page->unit, shift);
        diagram->discs.items[i].radius *= page->unit;
    }
}

static bool warn(const kith_figure *figure, const kith_figure_page *page)
{
    const kith_figure_labels labels = figure->options.labels;
    if (page->unlabelled > 0 && (labels == KITH_LABELS_ALL || labels == KITH_LABELS_COUNT) &&
        !kith_strings_printf(figure->warnings,
                             "%" PRIu32 " of the nodes' names found no room and are left out; "
                             "raise --size or lower --font-size",
                             page->unlabelled))
        return false;
    return page->unreadable == KITH_NONE ||
           kith_strings_printf(
               figure->warnings,
               "no installed font has all the letters of '%s', so a PDF or PNG shows boxes; "
               "the packages fonts-noto-core and fonts-noto-cjk have most scripts",
               kith_strings_get(&page->scene->strings, page->unreadable));
}

static kith_status draw(const kith_figure *figure, kith_diagram *diagram, kith_figure_page *page,
                        kith_error *error)
{
    kith_scene *scene = page->scene;
    const float margin = 0.6F * page->font_size;
    const float page_height =
        figure->options.height > 0 ? figure->options.height : 0.85F * scene->width;
    const float discs =
        scene->width * page_height / (area_a_disc * page->font_size * page->font_size);
    if (!kith_diagram_choose(diagram, figure->options.view, (uint32_t)fmaxf(discs, 10)) ||
        !kith_diagram_find_ties(diagram))
        return kith_fail_memory(error);
    for (size_t i = 0; i < diagram->regions.count; i++)
        page->has_confirmed |= kith_described_confirmed_count(
                                   figure->described, diagram->regions.items[i].community) > 0;

    /* A trial of the legend says how much room is left for the diagram. */
    page->plot = (kith_bounds){margin, margin, scene->width - margin, INFINITY};
    const float legend_height = kith_draw_legend(page, 0);
    scene->shapes.count = scene->steps.count = scene->path_start = 0;
    if (figure->options.height > 0)
        page->plot.bottom = figure->options.height - margin - legend_height;
    const float width = page->plot.right - margin, height = page->plot.bottom - margin;
    if (fminf(width / 3, height) < 5 * page->font_size)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "text of %g points leaves no room in a figure of this size; raise --size "
                         "or lower --font-size",
                         page->font_size);

    if (!kith_diagram_place_discs(diagram, isfinite(height) ? width / height : usual_aspect,
                                  figure->task) ||
        !kith_diagram_place_nodes(diagram, figure->task) || !kith_diagram_outline(diagram))
        return kith_fail_stopped(figure->task, error);
    kith_diagram_colour(diagram, diagram->draws_nodes ? diagram->regions.count : page->listed);
    fit(diagram, page);
    page->named = kith_count_named_nodes(page);
    kith_draw_diagram(page);
    kith_draw_labels(page);
    scene->height = page->plot.bottom + kith_draw_legend(page, page->plot.bottom) + margin;
    if (scene->failed || (figure->warnings && !warn(figure, page)))
        return kith_fail_memory(error);
    return KITH_OK;
}

static kith_status compose(const kith_figure *figure, kith_fonts *fonts, kith_scene *scene,
                           uint32_t *colours, kith_error *error)
{
    const kith_figure_options *options = &figure->options;
    kith_diagram diagram = {
        .graph = figure->graph, .described = figure->described, .focus = figure->focus};
    kith_figure_page page = {.scene = scene,
                             .diagram = &diagram,
                             .options = options,
                             .fonts = fonts,
                             .font_size =
                                 options->font_size > 0 ? options->font_size : usual_font_size,
                             .unreadable = KITH_NONE};
    scene->width = options->width > 0 ? options->width : usual_width;
    scene->font = options->font;
    const kith_status status = draw(figure, &diagram, &page, error);
    for (uint32_t i = 0;
         status == KITH_OK && colours && i < figure->described->cover->community_count; i++)
        colours[i] = diagram.region_of[i] == KITH_NONE
                         ? KITH_PALETTE_GREY
                         : diagram.regions.items[diagram.region_of[i]].rgb;
    kith_diagram_release(&diagram);
    return status;
}

kith_status kith_figure_compose(const kith_figure *figure, kith_scene *scene, uint32_t *colours,
                                kith_error *error)
{
    /* A scene can do without Pango, on estimated widths. */
    kith_fonts *fonts = NULL;
    if (kith_fonts_open(figure->options.font, "svg", &fonts, NULL) == KITH_ERROR_MEMORY)
        return kith_fail_memory(error);
    const kith_status status = compose(figure, fonts, scene, colours, error);
    kith_fonts_close(fonts);
    return status;
}

kith_status kith_figure_write(const kith_figure *figure, const char *path, const char *format,
                              kith_error *error)
{
    const kith_figure_options *options = &figure->options;
    const float dpi = options->dpi > 0 ? options->dpi : options->sized_in_pixels ? 96 : 300;
    size_t place = 0;
    kith_output output;
    KITH_TRY(kith_choose_format(KITH_FIGURE_FORMATS, format, path, &place, error));
    KITH_TRY(place == SVG ? kith_output_open(&output, path, error)
                          : kith_output_open_binary(&output, path, error));
    kith_scene scene = {0};
    kith_fonts *fonts = NULL;
    kith_status status = KITH_OK;
    if (place == SVG) {
        status = kith_figure_compose(figure, &scene, NULL, error);
        if (status == KITH_OK)
            kith_scene_write_svg(&scene, output.stream, false);
    } else {
        status = kith_fonts_open(options->font, place == PNG ? "png" : "pdf", &fonts, error);
        if (status == KITH_OK)
            status = compose(figure, fonts, &scene, NULL, error);
        if (status == KITH_OK)
            status = kith_scene_render(&scene, fonts, place == PNG ? dpi : 0, output.stream, error);
    }
    kith_fonts_close(fonts);
    kith_scene_release(&scene);
    return kith_output_close(&output, status, error);
}
