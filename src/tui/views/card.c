#include "tui/views/card.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "tui/list.h"
#include "tui/phrases.h"
#include "tui/widgets.h"

enum { WIDEST_LABEL = 14 };

void tui_card_title(tui_pen pen, const kith_graph *graph, uint32_t node)
{
    const char *name = kith_graph_name(graph, node), *id = kith_graph_id(graph, node);
    tui_put(&pen, TUI_ACCENT | TUI_BOLD, name);
    if (strcmp(name, id) != 0 && tui_room(&pen) > tui_width(id) + 5)
        tui_printf_right(&pen, TUI_FAINT, "id %s", id);
}

int tui_card_rows(const tui_scene *scene)
{
    const kith_graph *graph = scene->graph;
    const size_t shown = graph->attributes.count - (graph->label_attribute != KITH_NONE);
    return (int)KITH_MIN(shown, 1000) + !scene->blind + 1;
}

int tui_card_label_width(const kith_graph *graph)
{
    int widest = 8;
    for (size_t i = 0; i < graph->attributes.count; i++) {
        const int width = tui_width_up_to(graph->attributes.items[i].name, WIDEST_LABEL);
        if (i != graph->label_attribute)
            widest = KITH_MAX(widest, width);
    }
    return KITH_MIN(widest, WIDEST_LABEL);
}

/* Adds a name to a list that must end by `end_row`, or closes the list if that is full. */
static bool flow_listed(tui_flow *flow, tui_style style, const char *name, uint32_t left,
                        int end_row, const char *joint)
{
    const int tail = left > 1 ? 3 + (int)strlen(tui_count(left).text) : 0;
    const int width = tui_width(name), room = flow->box.width - flow->column;
    if (flow->row + 1 < end_row)
        tui_flow_keep_together(flow, KITH_MIN(width + 1, flow->box.width - flow->indent));
    const bool last_row = flow->row + 1 >= end_row;
    if (last_row && flow->column > flow->indent && width + tail > room) {
        tui_flow_printf(flow, TUI_MUTED, "+%s", tui_count(left).text);
        return false;
    }
    const int kept_free = last_row ? tail : left > 1;
    flow->box.width -= kept_free;
    tui_flow_clipped(flow, style, name);
    flow->box.width += kept_free;
    tui_flow_put(flow, TUI_MUTED, left > 1 ? joint : "");
    return true;
}

static bool flow_community(tui_flow *flow, const tui_scene *scene, uint32_t community,
                           uint32_t left, int end_row)
{
    const tui_look look = tui_look_of(scene, community);
    const tui_short name = tui_community_name(scene, community);
    char marked[sizeof name.text + 8];
    snprintf(marked, sizeof marked, "%s %s", look.mark, name.text);
    return flow_listed(flow, look.style, marked, left, end_row, "  ");
}

/* Those shared with `other` come first, because the list may be cut short. */
static void flow_communities(tui_flow *flow, const tui_scene *scene, uint32_t node, uint32_t other,
                             int end_row)
{
    const kith_span all = scene->state ? kith_cover_of(scene->state->cover, node) : (kith_span){0};
    if (all.count == 0) {
        tui_flow_put(flow, TUI_MUTED, scene->state ? "no community" : "not known yet");
        return;
    }
    const kith_span others = other == KITH_NONE ? all : kith_cover_of(scene->state->cover, other);
    uint32_t left = all.count;
    for (int shared = 1; shared >= 0; shared--)
        for (uint32_t i = 0; i < all.count; i++)
            if (kith_span_has(others, all.items[i]) == shared &&
                !flow_community(flow, scene, all.items[i], left--, end_row))
                return;
}

static void flow_links(tui_flow *flow, const kith_graph *graph, uint32_t node, uint32_t other,
                       int end_row)
{
    const kith_span links = kith_graph_neighbours(graph, node);
    uint32_t left = links.count;
    for (int shared = other != KITH_NONE; shared >= 0; shared--)
        for (uint32_t i = 0; i < links.count; i++) {
            const uint32_t next = links.items[i];
            if (other != KITH_NONE &&
                (next == other || kith_graph_linked(graph, other, next)) != shared)
                continue;
            if (!flow_listed(flow, shared ? TUI_BOLD : TUI_PLAIN, kith_graph_name(graph, next),
                             left--, end_row, ", "))
                return;
        }
}

/* Goes on below the attributes, of which the first `most` rows are wrapped. */
static int flow_card(tui_flow *flow, const tui_card *card, const tui_scene *scene, int end_row,
                     int most)
{
    /* The user's table has no links; those that kith made say what is alike. */
    const tui_figure links = scene->graph->links_from_columns
                                 ? (tui_figure){"most like"}
                                 : tui_counted(kith_graph_degree(scene->graph, card->node), "link");
    const int widest = KITH_MAX(scene->label_width, (int)strlen(links.text));
    const int labels = KITH_MIN(widest + 2, flow->box.width / 2);
    tui_attributes_set(card->attributes, card->node, flow->box.width, labels);
    flow->row += tui_attributes_wrap(card->attributes, scene->graph, most);
    if (card->communities) {
        tui_flow_label(flow, TUI_MUTED, "now in", labels);
        flow_communities(flow, scene, card->node, card->other,
                         end_row - 1); /* the links keep a row */
    }
    tui_flow_label(flow, TUI_MUTED, links.text, labels);
    flow_links(flow, scene->graph, card->node, card->other, end_row);
    return tui_flow_break(flow);
}

int tui_card_measure(const tui_card *card, const tui_scene *scene, int width, int end_row, int most)
{
    tui_flow flow = tui_flow_measuring(width);
    return flow_card(&flow, card, scene, end_row, most);
}

void tui_card_draw(const tui_card *card, const tui_scene *scene, tui_box box, int scroll)
{
    tui_card_title(tui_line(tui_cut_top(&box, 1), 0), scene->graph, card->node);
    tui_flow flow = tui_flow_in(box, scroll);
    flow_card(&flow, card, scene, box.height - scroll, scroll + box.height);
    tui_attributes_draw(card->attributes, scene->graph, box, scroll);
}

void tui_card_pane_draw(tui_card_pane *pane, const tui_scene *scene, uint32_t node, tui_box *box,
                        int least_rows, int most_rows)
{
    if (pane->attributes.node != node)
        pane->scroll = 0;
    const tui_card card = {&pane->attributes, node, KITH_NONE, false};
    const int width = box->width - 2,
              most = (int)KITH_MIN(pane->scroll, INT_MAX / 2) + TUI_LOOK_AHEAD;
    const int needed = tui_card_measure(&card, scene, width, most_rows - 1, most);
    const int rows = KITH_MAX(KITH_MIN(KITH_MAX(needed + 1, least_rows), most_rows), 2) - 1;
    pane->page = (size_t)rows;
    pane->last_scroll = (size_t)KITH_MAX(needed - rows, 0);
    pane->scroll = KITH_MIN(pane->scroll, pane->last_scroll);
    tui_box own = tui_cut_top(box, rows + 1), bar = tui_cut_right(&own, 2);
    tui_card_draw(&card, scene, own, (int)pane->scroll);
    tui_cut_top(&bar, 1);
    tui_scrollbar(bar, pane->scroll, pane->last_scroll + pane->page);
}

void tui_card_pane_move(tui_card_pane *pane, tui_motion motion)
{
    pane->scroll = tui_moved(pane->scroll, motion, pane->page,
                             motion == TUI_LAST ? SIZE_MAX : pane->last_scroll);
}

static void put_link(tui_pen *pen, const kith_graph *graph, uint32_t a, uint32_t b)
{
    const uint32_t place = kith_span_find(kith_graph_neighbours(graph, a), b);
    if (graph->links_from_columns)
        tui_put(pen, TUI_BOLD, place == KITH_NONE ? "Not closely alike" : "Closely alike");
    else
        tui_put(pen, TUI_BOLD, place == KITH_NONE ? "Not linked" : "Linked");
    if (place != KITH_NONE && graph->weights)
        tui_printf(pen, TUI_PLAIN, ", weight %g",
                   kith_graph_weight_at(graph, graph->offsets[a] + place));
    const char *joint = " in";
    for (size_t i = 0; i < graph->layers.count; i++)
        if (kith_layer_links(&graph->layers.items[i], a, b)) {
            tui_printf(pen, TUI_PLAIN, "%s %s", joint, graph->layers.items[i].name);
            joint = ",";
        }
    tui_put(pen, TUI_PLAIN, ". ");
}

void tui_put_ties(tui_pen pen, const kith_graph *graph, uint32_t a, uint32_t b)
{
    enum { ROOM_FOR_THE_REST = 17 };
    put_link(&pen, graph, a, b);
    const kith_span of_a = kith_graph_neighbours(graph, a), of_b = kith_graph_neighbours(graph, b);
    const uint32_t common = kith_span_common(of_a, of_b);
    if (graph->links_from_columns)
        tui_put(&pen, TUI_PLAIN, common ? "Both are like " : "No item is close to both");
    else
        tui_put(&pen, TUI_PLAIN, common ? "Both link to " : "No neighbour in common");
    for (uint32_t i = 0, left = common; left > 0 && i < of_a.count; i++) {
        if (!kith_span_has(of_b, of_a.items[i]))
            continue;
        const char *name = kith_graph_name(graph, of_a.items[i]);
        const int room = tui_room(&pen) - (left > 1 ? ROOM_FOR_THE_REST : 1);
        if (left < common && tui_width(name) + 5 > room) {
            tui_printf(&pen, TUI_PLAIN, " and %s more", tui_count(left).text);
            break;
        }
        tui_put(&pen, TUI_PLAIN, left == common ? "" : left > 1 ? ", " : " and ");
        tui_put_within(&pen, room, TUI_PLAIN, name);
        left--;
    }
    tui_put(&pen, TUI_PLAIN, ".");
}
