#include "tui/map/picture.h"

#include <math.h>

#include "graph/home.h"
#include "tui/map/canvas.h"
#include "tui/phrases.h"

/* Shares of the box, in per cent, beyond which a drawing turns into noise. */
enum { MOST_INKED = 42, MOST_INKED_IN_ASCII = 25, MOST_MARKED = 14, MOST_LABELLED = 17 };
enum { MOST_LINKS_PICKED_OUT = 16 };
enum { RANK_BETWEEN, RANK_WITHIN, RANK_PICKED_OUT, RANK_NODE };

/* How one item shows. */
typedef struct look {
    kith_position at;   /* in dots */
    uint32_t community; /* a place, or KITH_NONE */
    tui_style style;
    bool asked; /* one of the pair; in an overview, its community */
    bool faded; /* outside the focus */
    bool linked, marked, labelled;
} look;

typedef struct painter {
    const tui_picture *picture;
    const tui_sheet *sheet;
    const kith_state *state;
    tui_canvas canvas;
    float disc_scale;
    look *looks;
    int label_room; /* in cells */
} painter;

static uint32_t community_of(const kith_state *state, uint32_t node)
{
    return state ? kith_cover_home(state->cover, node) : KITH_NONE;
}

uint32_t tui_picture_community(const tui_picture *picture, uint32_t item)
{
    const uint32_t which = picture->sheet->excerpt.items.items[item];
    const kith_state *state = picture->scene->state;
    if (tui_sheet_is_overview(picture->sheet))
        return which;
    if (picture->focus != KITH_NONE &&
        kith_span_has(kith_cover_of(state->cover, which), picture->focus))
        return picture->focus;
    return community_of(state, which);
}

static bool is_asked(const tui_picture *picture, uint32_t item)
{
    const kith_prompt *prompt = &picture->scene->prompt;
    const uint32_t which = picture->sheet->excerpt.items.items[item];
    if (prompt->state != KITH_ASKING)
        return false;
    if (!tui_sheet_is_overview(picture->sheet))
        return which == prompt->a || which == prompt->b;
    return which == community_of(picture->scene->state, prompt->a) ||
           which == community_of(picture->scene->state, tui_second_node(picture->scene));
}

bool tui_picture_has_pair(const tui_picture *picture)
{
    for (uint32_t item = 0; item < picture->sheet->count; item++)
        if (is_asked(picture, item))
            return true;
    return false;
}

static look look_of(const tui_picture *picture, const tui_lens *lens, uint32_t item)
{
    look seen = {.at = tui_lens_project(lens, picture->sheet->positions[item]),
                 .community = tui_picture_community(picture, item),
                 .asked = is_asked(picture, item)};
    /* Links then meet a mark in the middle of its cell. */
    if (!tui_sheet_is_overview(picture->sheet))
        seen.at = (kith_position){(floorf(seen.at.x / TUI_DOTS_ACROSS) + 0.5F) * TUI_DOTS_ACROSS,
                                  (floorf(seen.at.y / TUI_DOTS_DOWN) + 0.5F) * TUI_DOTS_DOWN};
    seen.faded = picture->focus != KITH_NONE && seen.community != picture->focus;
    seen.style = seen.faded ? TUI_FAINT : TUI_PLAIN;
    if (!seen.faded && seen.community != KITH_NONE)
        seen.style = tui_look_of(picture->scene, seen.community).style;
    return seen;
}

static int share_of_box(const painter *paint, int per_cent)
{
    return paint->canvas.box.width * paint->canvas.box.height * per_cent / 100;
}

/* In dots; 0 for a node. */
static float radius_of(const painter *paint, uint32_t item)
{
    const float *radii = paint->sheet->excerpt.radii;
    return radii ? radii[item] * paint->disc_scale : 0;
}

/* From rim to rim. */
static void draw_link(painter *paint, uint32_t a, uint32_t b, int stride, tui_ink ink)
{
    const kith_position p = paint->looks[a].at, q = paint->looks[b].at;
    const float x = q.x - p.x, y = q.y - p.y, length = fmaxf(hypotf(x, y), 1);
    const float first = radius_of(paint, a) / length, last = 1 - radius_of(paint, b) / length;
    if (first < last)
        tui_canvas_line(&paint->canvas, (kith_position){p.x + x * first, p.y + y * first},
                        (kith_position){p.x + x * last, p.y + y * last}, stride, ink);
}

/* Solid within a community and dotted between two, which shows without colour too. Once the box
 * is full of ink, only an item that would look isolated gets a link. */
static bool draw_links(painter *paint)
{
    const int most = share_of_box(paint, tui_has_unicode() ? MOST_INKED : MOST_INKED_IN_ASCII);
    bool whole = true;
    for (uint64_t i = 0; i < paint->sheet->excerpt.graph->edge_count; i++) {
        const kith_edge link = tui_sheet_link(paint->sheet, i);
        look *a = &paint->looks[link.a], *b = &paint->looks[link.b];
        if (!tui_canvas_holds(&paint->canvas, a->at) && !tui_canvas_holds(&paint->canvas, b->at))
            continue;
        if (paint->canvas.inked > most && a->linked && b->linked) {
            whole = false;
            continue;
        }
        a->linked = b->linked = true;
        if (a->community == b->community && a->community != KITH_NONE && !a->faded)
            draw_link(paint, link.a, link.b, 1, (tui_ink){a->style | TUI_DIM, RANK_WITHIN});
        else
            draw_link(paint, link.a, link.b, paint->state ? 2 : 1,
                      (tui_ink){TUI_FAINT, RANK_BETWEEN});
    }
    return whole;
}

static void pick_out_links(painter *paint, uint32_t item)
{
    const kith_span row = kith_graph_neighbours(paint->sheet->excerpt.graph, item);
    for (uint32_t i = 0; i < KITH_MIN(row.count, MOST_LINKS_PICKED_OUT); i++)
        draw_link(paint, item, row.items[i], 1, (tui_ink){TUI_PLAIN, RANK_PICKED_OUT});
}

/* Discs, and a dot for each item in case it gets no mark. */
static void draw_bodies(painter *paint)
{
    for (uint32_t item = 0; item < paint->sheet->count; item++) {
        const tui_ink ink = {paint->looks[item].style, RANK_NODE};
        tui_canvas_dot(&paint->canvas, paint->looks[item].at, ink);
        if (radius_of(paint, item) >= 2)
            tui_canvas_disc(&paint->canvas, paint->looks[item].at, radius_of(paint, item), ink);
    }
}

static bool is_urgent(const painter *paint, uint32_t item)
{
    return paint->looks[item].asked || item == paint->picture->selected;
}

static tui_style urgent_style(const painter *paint, uint32_t item)
{
    const look *seen = &paint->looks[item];
    if (item == paint->picture->selected)
        return TUI_SELECTED | TUI_BOLD;
    return (seen->faded ? TUI_MUTED : TUI_PLAIN) | TUI_REVERSE | TUI_BOLD;
}

static bool draw_mark(painter *paint, uint32_t item)
{
    look *seen = &paint->looks[item];
    const char *mark = TUI_MARK_UNPLACED;
    if (paint->state && seen->community != KITH_NONE) {
        const bool overlaps =
            !tui_sheet_is_overview(paint->sheet) &&
            kith_cover_of(paint->state->cover, paint->sheet->keys[item]).count > 1;
        mark =
            overlaps ? TUI_MARK_OVERLAP : tui_look_of(paint->picture->scene, seen->community).mark;
    }
    const tui_style style = is_urgent(paint, item) ? urgent_style(paint, item) : seen->style;
    seen->marked = tui_canvas_mark(&paint->canvas, seen->at, style, mark);
    return seen->marked;
}

static void draw_marks(painter *paint)
{
    for (uint32_t item = 0; item < paint->sheet->count; item++)
        if (is_urgent(paint, item) && draw_mark(paint, item))
            tui_canvas_protect(&paint->canvas, paint->looks[item].at);
    int room = share_of_box(paint, MOST_MARKED);
    for (uint32_t item = 0; item < paint->sheet->count && room > 0; item++)
        if (!is_urgent(paint, item))
            room -= draw_mark(paint, item);
}

static tui_short name_of(const painter *paint, uint32_t item)
{
    const tui_scene *scene = paint->picture->scene;
    if (tui_sheet_is_overview(paint->sheet))
        return tui_community_name(scene, paint->looks[item].community);
    return tui_brief(kith_graph_name(scene->graph, paint->sheet->keys[item]));
}

/* Brackets set the pair and the selection apart where colour and reverse video cannot. */
static void draw_urgent_label(painter *paint, uint32_t item)
{
    look *seen = &paint->looks[item];
    char *text = kith_string_format(seen->asked ? "[%s]" : "<%s>", name_of(paint, item).text);
    if (text)
        paint->label_room -=
            tui_canvas_label(&paint->canvas, seen->at, urgent_style(paint, item), text, true);
    seen->labelled = true;
    free(text);
}

static void draw_label(painter *paint, uint32_t item)
{
    look *seen = &paint->looks[item];
    if (!seen->marked || seen->labelled || seen->faded || paint->label_room <= 0)
        return;
    const int width =
        tui_canvas_label(&paint->canvas, seen->at, seen->style, name_of(paint, item).text, false);
    /* A short label is charged more than its width, or numbered nodes would bury the drawing. */
    paint->label_room -= width ? KITH_MAX(width, 6) : 0;
    seen->labelled = true;
}

static void draw_labels(painter *paint)
{
    const uint32_t selected = paint->picture->selected;
    paint->label_room = paint->picture->labels ? share_of_box(paint, MOST_LABELLED) : 0;
    for (uint32_t item = 0; item < paint->sheet->count; item++)
        if (is_urgent(paint, item))
            draw_urgent_label(paint, item);
    if (selected != KITH_NONE) {
        const kith_span row = kith_graph_neighbours(paint->sheet->excerpt.graph, selected);
        for (uint32_t i = 0; i < row.count; i++)
            draw_label(paint, row.items[i]);
    }
    for (uint32_t item = 0; item < paint->sheet->count; item++)
        draw_label(paint, item);
}

static bool paint_all(painter *paint)
{
    const bool whole = draw_links(paint);
    draw_bodies(paint);
    const uint32_t selected = paint->picture->selected;
    const bool of_pair = selected == KITH_NONE && !tui_sheet_is_overview(paint->sheet);
    for (uint32_t item = 0; item < paint->sheet->count; item++)
        if (of_pair ? paint->looks[item].asked : item == selected)
            pick_out_links(paint, item);
    tui_canvas_show(&paint->canvas);
    draw_marks(paint);
    draw_labels(paint);
    return whole;
}

bool tui_picture_draw(const tui_picture *picture)
{
    const tui_sheet *sheet = picture->sheet;
    const tui_lens lens = tui_camera_lens(picture->camera, sheet->frame, picture->box);
    painter paint = {.picture = picture,
                     .sheet = sheet,
                     .state = picture->scene->state,
                     .disc_scale = fminf(lens.scale.x, lens.scale.y),
                     .looks = kith_alloc(sheet->count, sizeof *paint.looks)};
    bool whole = false;
    if (tui_canvas_open(&paint.canvas, picture->box) && paint.looks) {
        for (uint32_t item = 0; item < sheet->count; item++)
            paint.looks[item] = look_of(picture, &lens, item);
        whole = paint_all(&paint);
    }
    tui_canvas_close(&paint.canvas);
    free(paint.looks);
    return !whole;
}
