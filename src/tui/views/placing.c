#include "tui/views/placing.h"

#include <math.h>

#include "tui/chooser.h"
#include "tui/phrases.h"

enum { KEYED_OPTIONS = sizeof TUI_OPTION_KEYS - 1, WIDTH_SIDE_BY_SIDE = 124 };

/* An option that is likelier than not is ticked from the start, if there are several such. */
static const float likely = 0.5F;

static tui_option *add_option(tui_placing *placing, uint32_t number, float chance,
                              const char *reason)
{
    for (size_t i = 0; i < placing->count; i++)
        if (placing->options[i].number == number)
            return &placing->options[i];
    if (placing->count == TUI_MOST_OPTIONS || !kith_strings_put(&placing->reasons, reason))
        return NULL;
    placing->options[placing->count] = (tui_option){
        .number = number, .chance = chance, .reason = kith_strings_count(&placing->reasons) - 1};
    return &placing->options[placing->count++];
}

/* The strategy's reason may tell of an earlier result, so the evidence in the one on show comes
 * first. */
static tui_option *suggest(tui_placing *placing, const tui_scene *scene,
                           const kith_suggestion *suggestion)
{
    kith_text reason = {0};
    if (scene->enrichment)
        kith_explain_membership(scene->enrichment,
                                kith_cover_members(scene->state->cover, suggestion->community),
                                placing->node, &reason);
    if (reason.length == 0 && !isnan(suggestion->chance))
        kith_reason_format(suggestion->reason, scene->graph, placing->node,
                           suggestion->representative, &reason);
    tui_option *option =
        add_option(placing, suggestion->number, suggestion->chance, kith_text_get(&reason));
    free(reason.chars);
    return option;
}

static tui_option *suggest_place(tui_placing *placing, const tui_scene *scene, uint32_t community)
{
    return suggest(placing, scene,
                   &(kith_suggestion){.number = scene->state->identities[community].number,
                                      .community = community,
                                      .chance = NAN,
                                      .reason = ""});
}

/* Taking the options says that the node is nowhere else, so where it is confirmed starts ticked. */
static void load_options(tui_placing *placing, const tui_scene *scene)
{
    kith_suggestion suggestions[KEYED_OPTIONS];
    const size_t count = placing->auditing ? 0
                                           : kith_session_suggestions(scene->loop, placing->node,
                                                                      suggestions, KEYED_OPTIONS);
    const bool several = count > 1 && suggestions[1].chance > likely;
    for (size_t i = 0; i < count; i++) {
        tui_option *option = suggest(placing, scene, &suggestions[i]);
        if (option)
            option->ticked = several && option->chance > likely;
    }
    const kith_span own = kith_cover_of(scene->state->cover, placing->node);
    for (uint32_t i = 0; i < own.count; i++) {
        const uint32_t number = scene->state->identities[own.items[i]].number;
        const bool confirmed = kith_session_is_confirmed(scene->loop, number, placing->node);
        if (!placing->auditing && !confirmed)
            continue;
        tui_option *option = suggest_place(placing, scene, own.items[i]);
        if (option) {
            option->ticked = true;
            option->confirmed = confirmed;
        }
    }
}

/* An option that a rerun has done away with can no longer be taken. */
static bool options_stand(const tui_placing *placing, const tui_scene *scene)
{
    for (size_t i = 0; scene->state && i < placing->count; i++)
        if (*kith_strings_get(&placing->reasons, placing->options[i].reason) &&
            kith_state_find(scene->state, placing->options[i].number) == KITH_NONE)
            return false;
    return true;
}

/* An audit's communities stand fixed, so the options must heed "not there" themselves. */
static bool drop_ruled_out(tui_placing *placing, const tui_scene *scene)
{
    const kith_ledger *ledger = kith_session_info(scene->loop).ledger;
    const size_t before = placing->count;
    for (uint32_t place = placing->ledger_length; place < scene->ledger_length; place++) {
        const kith_entry *entry = kith_ledger_entry(ledger, place);
        if (entry->action != KITH_ACTION_ANSWER || entry->kind != KITH_STATEMENT_MEMBERSHIP ||
            entry->relation != KITH_CANNOT_LINK || entry->a != placing->node)
            continue;
        size_t kept = 0;
        for (size_t i = 0; i < placing->count; i++)
            if (placing->options[i].number != entry->community)
                placing->options[kept++] = placing->options[i];
        placing->count = kept;
    }
    placing->list = (tui_list){.count = placing->count};
    return placing->count < before;
}

void tui_placing_refresh(tui_placing *placing, const tui_scene *scene, bool auditing)
{
    const uint32_t length = scene->ledger_length;
    auditing = auditing && !scene->blind;
    if (placing->correcting && placing->ledger_length != length && drop_ruled_out(placing, scene)) {
        placing->ledger_length = length;
        placing->ruled_out = true;
    }
    if (placing->loaded && placing->node == scene->prompt.a && placing->ledger_length == length &&
        placing->blind == scene->blind && placing->auditing == auditing &&
        options_stand(placing, scene))
        return;
    kith_strings_release(&placing->reasons);
    *placing = (tui_placing){.loaded = scene->state || scene->blind,
                             .blind = scene->blind,
                             .node = scene->prompt.a,
                             .ledger_length = length,
                             .auditing = auditing,
                             .card = placing->card};
    if (scene->state)
        load_options(placing, scene);
    placing->list.count = placing->count;
}

size_t tui_placing_marked(const tui_placing *placing, bool or_cursor,
                          uint32_t numbers[TUI_MOST_OPTIONS])
{
    size_t count = 0;
    for (size_t i = 0; i < placing->count; i++)
        if (placing->options[i].ticked)
            numbers[count++] = placing->options[i].number;
    if (count == 0 && or_cursor && placing->list.cursor < placing->count)
        numbers[count++] = placing->options[placing->list.cursor].number;
    return count;
}

void tui_placing_tick(tui_placing *placing, uint32_t number)
{
    tui_option *option = add_option(placing, number, NAN, "");
    if (!option)
        return;
    option->ticked = placing->touched = true;
    placing->list.count = placing->count;
    placing->list.cursor = (size_t)(option - placing->options);
}

void tui_placing_toggle(tui_placing *placing)
{
    if (placing->list.cursor >= placing->count)
        return;
    placing->options[placing->list.cursor].ticked = !placing->options[placing->list.cursor].ticked;
    placing->touched = true;
}

void tui_placing_correct(tui_placing *placing, const tui_scene *scene)
{
    if (!placing->auditing || placing->correcting || !scene->state)
        return;
    placing->correcting = true;
    const size_t own = placing->count;
    for (size_t i = 0; i < own; i++)
        placing->options[i].ticked = false;
    kith_u32s near = {0};
    tui_communities_near(scene, (kith_span){&placing->node, 1}, &near);
    for (size_t i = 0; i < near.count && placing->count < KEYED_OPTIONS; i++)
        suggest_place(placing, scene, near.items[i]);
    free(near.items);
    placing->list.count = placing->count;
}

void tui_placing_release(tui_placing *placing)
{
    kith_strings_release(&placing->reasons);
    tui_attributes_release(&placing->card.attributes);
}

static bool is_verdict(const tui_placing *placing)
{
    return placing->auditing && !placing->correcting;
}

static void put_option(const tui_placing *placing, const tui_scene *scene, size_t index,
                       bool any_ticked, tui_pen pen)
{
    const tui_option *option = &placing->options[index];
    const bool at_cursor = index == placing->list.cursor && !is_verdict(placing);
    const tui_pen row = pen;
    tui_put(&pen, TUI_ACCENT | TUI_BOLD, at_cursor ? "▸ " : "  ");
    if (!is_verdict(placing)) {
        const char key = (char)(index < KEYED_OPTIONS ? TUI_OPTION_KEYS[index] : ' ');
        const tui_pen start = pen;
        tui_printf(&pen, TUI_ACCENT | TUI_BOLD, "%c ", key);
        tui_button(&start, &pen, key == ' ' ? 0 : (uint32_t)key);
        if (at_cursor && !any_ticked)
            tui_put(&pen, TUI_WARN | TUI_BOLD, "[●] ");
        else
            tui_put_tick(&pen, option->ticked);
    }
    const uint32_t community =
        scene->state ? kith_state_find(scene->state, option->number) : KITH_NONE;
    tui_pen name = tui_take(&pen, KITH_MIN(tui_room(&pen) * 2 / 5, 34));
    tui_pen chance = tui_take(&pen, 6);
    if (!isnan(option->chance))
        tui_printf(&chance, TUI_BOLD, "%4s", tui_percent(option->chance).text);
    if (community == KITH_NONE) {
        tui_put(&name, TUI_BOLD, tui_name_by_number(scene, option->number).text);
    } else {
        tui_put_community(&name, scene, community, tui_room(&name) - 1);
        tui_put_typical(&pen, scene, community, placing->node);
    }
    if (at_cursor)
        tui_style_cells(row.x, row.y, tui_room(&row), TUI_SELECTED);
}

static void draw_options(tui_placing *placing, const tui_scene *scene, tui_box box)
{
    uint32_t ticked[TUI_MOST_OPTIONS];
    const bool any_ticked = tui_placing_marked(placing, false, ticked) > 0;
    /* Each has a row for its name and one for its reason, which gets another if there is room. */
    const int each = placing->rows_each = 3 * (int)placing->count <= box.height ? 3 : 2;
    const tui_box rows = {box.x, box.y, box.width, box.height / each};
    const bool more = placing->count > (size_t)rows.height;
    tui_list *list = &placing->list;
    const size_t end = tui_list_scroll(list, placing->count, rows);
    if (more)
        tui_scrollbar(tui_cut_right(&box, 2), 2 * list->first, 2 * placing->count);
    for (size_t i = list->first; i < end; i++) {
        put_option(placing, scene, i, any_ticked, tui_line(tui_cut_top(&box, 1), 0));
        const char *why = kith_strings_get(&placing->reasons, placing->options[i].reason);
        tui_box reason = tui_cut_top(&box, each - 1);
        tui_cut_left(&reason, is_verdict(placing) ? 4 : 10);
        tui_pen pen = tui_line(reason, 0);
        if (reason.height > 1)
            tui_paragraph(reason, TUI_MUTED, why);
        else
            tui_put(&pen, TUI_MUTED, why);
    }
    if (placing->count == 0)
        tui_notice(box, is_verdict(placing) ? "kith has it in no community."
                        : scene->blind
                            ? "Blind mode hides the suggestions. Press o to name a community."
                            : "kith has no more to suggest. Press o, + or x.");
}

static void draw_choice(tui_placing *placing, const tui_scene *scene, tui_box box)
{
    static const tui_hint others[] = {{"t", "tick"}, {"N", "name it"}, {"o", "another…"},
                                      {"+", "new…"}, {"x", "in none"}, {0}};
    tui_pen pen = tui_cut_heading(&box, is_verdict(placing) ? "kith has it in" : "It belongs in");
    if (!is_verdict(placing)) {
        tui_put_right(&pen, TUI_MUTED,
                      placing->count ? " y: in the marked, and nowhere else " : "");
        pen = tui_line(tui_cut_bottom(&box, 1), 0);
        tui_take(&pen, 2);
        /* Only the keys that stand beside an option. */
        for (size_t i = 0; i < KITH_MIN(placing->count, KEYED_OPTIONS); i++)
            tui_printf(&pen, TUI_ACCENT | TUI_BOLD, "%c ", TUI_OPTION_KEYS[i]);
        tui_put(&pen, TUI_PLAIN, placing->count ? "take one  " : "");
        tui_put_hints(&pen, &others[placing->count ? 0 : 2]);
    }
    draw_options(placing, scene, box);
}

void tui_placing_draw(tui_placing *placing, const tui_scene *scene, tui_box *box)
{
    if (box->width >= WIDTH_SIDE_BY_SIDE) {
        const int rows = KITH_MIN(KITH_MAX(box->height / 2, 2 * KEYED_OPTIONS + 3), box->height);
        tui_box choice = tui_cut_top(box, rows);
        tui_box card = tui_cut_left(&choice, KITH_MIN(box->width * 2 / 5, 70));
        tui_cut_divider(&choice);
        choice.width = KITH_MIN(choice.width, 110);
        tui_card_pane_draw(&placing->card, scene, placing->node, &card, rows, rows);
        draw_choice(placing, scene, choice);
        return;
    }
    /* Three options always have room, and the card has one height from node to node. */
    const int usual = box->height >= 26 ? 2 * KEYED_OPTIONS + 2 : box->height >= 12 ? 8 : 6;
    const int for_choice =
        is_verdict(placing) ? KITH_MIN(usual, 4 + 2 * (int)placing->count) : usual;
    const int most = KITH_MIN(box->height - for_choice, 20);
    tui_card_pane_draw(&placing->card, scene, placing->node, box,
                       KITH_MIN(tui_card_rows(scene) + 1, most), most);
    draw_choice(placing, scene, tui_cut_top(box, 2 * KEYED_OPTIONS + 2));
}

void tui_placing_move(tui_placing *placing, const tui_scene *scene, tui_motion motion)
{
    tui_list *list = &placing->list;
    tui_pointer pointer = *scene->pointer;
    const bool on_options = pointer.y >= list->box.y && pointer.x >= list->box.x;
    const bool steps = motion == TUI_UP || motion == TUI_DOWN;
    if (motion == TUI_BACK && placing->correcting) {
        placing->loaded = false;
    } else if (is_verdict(placing) || !(tui_by_mouse(motion) ? on_options : steps)) {
        tui_card_pane_move(&placing->card, motion);
    } else if (motion != TUI_CLICK) {
        tui_list_move(list,
                      motion == TUI_WHEEL_UP     ? TUI_UP
                      : motion == TUI_WHEEL_DOWN ? TUI_DOWN
                                                 : motion,
                      &pointer);
    } else {
        pointer.y = list->box.y + (pointer.y - list->box.y) / KITH_MAX(placing->rows_each, 1);
        const bool on_tick = pointer.x < list->box.x + 7;
        if (on_tick)
            tui_list_move(list, motion, &pointer);
        if (tui_list_move(list, motion, &pointer))
            tui_placing_toggle(placing);
    }
}
