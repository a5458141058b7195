#include "tui/chooser.h"

#include <string.h>
#include <utf8proc.h>

#include "tui/actions/table.h"
#include "tui/app.h"
#include "tui/phrases.h"
#include "tui/search.h"

enum {
    MOST_LINKS_COUNTED = 20000,
    MOST_MISSPELT = 5,
    MOST_MEMBERS_MATCHED = 5,
    LONGEST_TYPED = 1000
};
enum { WIDEST = 100, MOST_ROWS = 14 };

/* Stands in the list for a new community. */
enum { NEW = 0 };

typedef struct chooser {
    tui_choice *choice;
    kith_text typed;
    kith_u32s numbers; /* of the communities listed */
    kith_map listed;
    tui_list list;
    bool pointing; /* a row is selected. None is at first, so that Enter alone takes nothing. */
} chooser;

tui_scene tui_present_scene(const tui_scene *scene)
{
    tui_scene present = *scene;
    present.state = kith_session_state(scene->loop, 0);
    return present;
}

uint32_t tui_community_called(const tui_scene *scene, const char *text)
{
    const tui_scene present = tui_present_scene(scene);
    const tui_needle needle = tui_needle_of(text);
    uint64_t typed = 0;
    uint32_t by_number = 0, suggested = 0, suggestions = 0;
    const bool numeric = kith_parse_u64(text, &typed);
    for (uint32_t c = 0; *text && present.state && c < present.state->cover->community_count; c++) {
        const uint32_t number = present.state->identities[c].number;
        const char *given = kith_session_given_name(scene->loop, number);
        if (given && tui_needle_match(&needle, given) == TUI_WHOLE)
            return number;
        by_number = numeric && typed == number ? number : by_number;
        if (!given &&
            tui_needle_match(&needle, tui_community_name(&present, c).text) == TUI_WHOLE) {
            suggested = number;
            suggestions++;
        }
    }
    return by_number ? by_number : suggestions == 1 ? suggested : 0;
}

void tui_communities_near(const tui_scene *scene, kith_span nodes, kith_u32s *places)
{
    const kith_cover *cover = scene->state->cover;
    uint64_t *keys = kith_alloc((size_t)cover->community_count + 1, sizeof *keys);
    uint32_t counted = 0, count = 0;
    for (uint32_t i = 0; keys && i < nodes.count; i++) {
        const kith_span links = kith_graph_neighbours(scene->graph, nodes.items[i]);
        for (uint32_t j = 0; j < links.count && counted++ < MOST_LINKS_COUNTED; j++) {
            const kith_span homes = kith_cover_of(cover, links.items[j]);
            for (uint32_t k = 0; k < homes.count; k++)
                keys[homes.items[k]]++;
        }
    }
    for (uint32_t c = 0; keys && c < cover->community_count; c++)
        if (keys[c] > 0)
            keys[count++] = ~keys[c] << 32 | c;
    kith_sort_u64(keys, count);
    for (uint32_t i = 0; i < count && kith_vec_push(places, (uint32_t)keys[i]);)
        i++;
    free(keys);
}

static void list_number(chooser *self, uint32_t number)
{
    const bool left_out = number != NEW && number == self->choice->except;
    if (!left_out && !kith_map_has(&self->listed, number) && kith_vec_push(&self->numbers, number))
        kith_map_put(&self->listed, number, 0);
}

static void list_places(chooser *self, const tui_scene *scene, const uint32_t *places, size_t count)
{
    for (size_t i = 0; i < count; i++)
        list_number(self, scene->state->identities[places[i]].number);
}

/* Those near the nodes, then the named ones, then the rest. */
static void list_all(chooser *self, const tui_scene *scene)
{
    kith_u32s near = {0};
    if (!scene->blind)
        tui_communities_near(scene, self->choice->near, &near);
    list_places(self, scene, near.items, near.count);
    free(near.items);
    for (int named = 1; named >= 0; named--)
        for (uint32_t c = 0; c < scene->state->cover->community_count; c++)
            if (!named || kith_session_given_name(scene->loop, scene->state->identities[c].number))
                list_places(self, scene, &c, 1);
}

static void list_matches(chooser *self, const tui_scene *scene, const char *text)
{
    const uint32_t called = tui_community_called(scene, text);
    const tui_needle needle = tui_needle_of(text);
    kith_u32s within = {0}, members = {0};
    if (called)
        list_number(self, called);
    for (uint32_t c = 0; c < scene->state->cover->community_count; c++) {
        const tui_match match = tui_needle_match(&needle, tui_community_name(scene, c).text);
        if (match >= TUI_AT_START)
            list_places(self, scene, &c, 1);
        else if (match && !kith_vec_push(&within, c))
            break;
    }
    list_places(self, scene, within.items, within.count);
    uint32_t misspelt[MOST_MISSPELT];
    const size_t count = kith_session_near_communities(scene->loop, text, misspelt, MOST_MISSPELT);
    for (size_t i = 0; i < count; i++)
        list_number(self, misspelt[i]);
    if (!scene->blind && !self->choice->naming)
        tui_search_nodes(scene->graph, text, TUI_AT_START, MOST_MEMBERS_MATCHED, &members);
    for (size_t i = 0; i < members.count; i++) {
        const kith_span homes = kith_cover_of(scene->state->cover, members.items[i]);
        list_places(self, scene, homes.items, homes.count);
    }
    free(within.items);
    free(members.items);
}

static void fill(chooser *self, const tui_scene *any)
{
    const tui_scene scene = tui_present_scene(any);
    const char *text = kith_text_get(&self->typed);
    kith_map_release(&self->listed);
    self->listed = (kith_map){0};
    self->numbers.count = 0;
    if (scene.state && *text)
        list_matches(self, &scene, text);
    else if (scene.state && !self->choice->naming)
        list_all(self, &scene);
    const uint32_t called = tui_community_called(&scene, text);
    const bool taken = called && kith_session_given_name(scene.loop, called);
    if (self->choice->may_create && !taken && (*text || self->choice->naming))
        list_number(self, NEW);
    self->list = (tui_list){.count = self->numbers.count};
    self->pointing = *text || self->choice->naming;
}

static void put_row(const chooser *self, const tui_scene *scene, uint32_t number, tui_pen pen)
{
    const uint32_t community =
        number == NEW || !scene->state ? KITH_NONE : kith_state_find(scene->state, number);
    if (number == NEW && self->typed.length == 0) {
        tui_put(&pen, TUI_PLAIN, "+ a new community, with no name yet");
    } else if (number == NEW) {
        tui_printf(&pen, TUI_PLAIN, "+ a new community, “%s”", self->typed.chars);
    } else if (community == KITH_NONE) {
        tui_put(&pen, TUI_MUTED, tui_name_by_number(scene, number).text);
    } else {
        tui_pen name = tui_take(&pen, tui_room(&pen) * 2 / 5);
        tui_put_community(&name, scene, community, tui_room(&name) - 1);
        if (!scene->blind)
            tui_put_typical(&pen, scene, community, KITH_NONE);
    }
}

static void draw(tui_app *app, void *context, tui_box screen)
{
    chooser *self = context;
    const tui_scene scene = tui_present_scene(&app->scene);
    tui_box box = tui_centre(screen, KITH_MIN(screen.width - 2, WIDEST),
                             KITH_MIN(screen.height / 2 + 2, MOST_ROWS + 6));
    box.y = screen.height - box.height - 1; /* low, to leave the node's card in sight */
    box = tui_window(box, self->choice->title);
    tui_pen pen = tui_line(tui_cut_top(&box, 1), 0);
    tui_put(&pen, TUI_ACCENT | TUI_BOLD, "> ");
    tui_put_within(&pen, tui_room(&pen) - 1, TUI_BOLD, kith_text_get(&self->typed));
    app->cursor = pen;
    if (self->typed.length == 0)
        tui_put(&pen, TUI_MUTED,
                self->choice->naming       ? "type its name"
                : self->choice->may_create ? "type a name, a member, or the name of a new community"
                                           : "type a name or a member");
    tui_cut_rule(&box);
    pen = tui_line(tui_cut_bottom(&box, 1), 0);
    tui_put_hint(&pen, (tui_hint){"↑↓", "choose"});
    tui_put_hint(&pen, (tui_hint){"Enter", self->choice->accept});
    if (self->choice->may_tick)
        tui_put_hint(&pen, (tui_hint){"Tab", "tick it, and choose more"});
    tui_put_hint(&pen, (tui_hint){"Esc", "cancel"});
    if (self->numbers.count == 0)
        tui_notice(box, "No community matches.");
    const size_t end = tui_list_lay_out(&self->list, self->numbers.count, &box);
    for (size_t i = self->list.first; i < end; i++)
        put_row(self, &scene, self->numbers.items[i], tui_list_line(&self->list, box, i));
    if (self->pointing)
        tui_list_mark(&self->list, box, true);
}

/* False for a key that does not edit. */
static bool edit(kith_text *typed, tui_key key)
{
    const tui_key code = key & ~(tui_key)TUI_KEY_PASTED;
    if (key == TUI_KEY_BACKSPACE || key == TUI_CONTROL('U')) {
        while (typed->length > 0 && (((uint8_t)typed->chars[--typed->length] & 0xc0) == 0x80 ||
                                     key != TUI_KEY_BACKSPACE))
            continue;
        if (typed->chars)
            typed->chars[typed->length] = '\0';
        return true;
    }
    if (code < ' ' || code >= TUI_KEY_UP)
        return key != code;
    uint8_t bytes[4];
    if (typed->length < LONGEST_TYPED && (code != ' ' || typed->length > 0))
        kith_text_add(typed, (const char *)bytes,
                      (size_t)utf8proc_encode_char((utf8proc_int32_t)code, bytes));
    return true;
}

/* False if the user backs out. */
static bool run(tui_app *app, chooser *self)
{
    const tui_overlay overlay = {draw, self, false};
    bool edited = false;
    for (tui_key key; (key = tui_next_key(app, &overlay)) && key != TUI_KEY_ESCAPE;) {
        const bool edits = edit(&self->typed, key);
        const tui_key next = tui_keys_peek(&app->terminal.keys, 0) & ~(tui_key)TUI_KEY_PASTED;
        edited = edited || edits;
        if (edited && !(edits && next >= ' ' && next < TUI_KEY_UP)) {
            fill(self, &app->scene);
            edited = false;
        }
        if (edits)
            continue;
        const tui_action *action = tui_action_of_key(key, TUI_ANSWERS);
        self->choice->ticked = key == TUI_KEY_TAB && self->choice->may_tick;
        bool taken = key == TUI_KEY_ENTER || self->choice->ticked;
        if (!taken && action && tui_action_moves(action)) {
            if (self->pointing || key != TUI_KEY_DOWN)
                taken = tui_list_move(&self->list, (tui_motion)action->value, app->scene.pointer) &&
                        self->pointing;
            self->pointing = true;
        }
        if (taken && self->pointing && self->numbers.count > 0)
            return true;
    }
    return false;
}

static kith_status settle(tui_app *app, chooser *self, kith_error *error)
{
    tui_choice *choice = self->choice;
    const bool given = self->typed.length > 0;
    if (given && (choice->number = tui_community_called(&app->scene, self->typed.chars)))
        return KITH_OK;
    fill(self, &app->scene);
    if (given && self->numbers.count == 0)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no community '%s'; view 2 lists them",
                         self->typed.chars);
    /* A name like no other needs no asking. */
    if (!given || self->numbers.items[0] != NEW) {
        app->typing = true;
        const bool chosen = run(app, self);
        app->typing = false;
        if (!chosen)
            return kith_fail_cancelled(error);
    }
    choice->number = self->numbers.items[self->list.cursor];
    while (self->typed.length > 0 && self->typed.chars[self->typed.length - 1] == ' ')
        self->typed.chars[--self->typed.length] = '\0';
    if (choice->number != NEW)
        return KITH_OK;
    const kith_status status =
        kith_session_new_community(app->loop, kith_text_get(&self->typed), &choice->number, error);
    tui_app_sync(app);
    return status;
}

kith_status tui_choose_community(tui_app *app, const char *text, tui_choice *choice,
                                 kith_error *error)
{
    chooser self = {.choice = choice};
    kith_text_put(&self.typed, text ? text : "");
    const kith_status status =
        self.typed.failed ? kith_fail_memory(error) : settle(app, &self, error);
    free(self.typed.chars);
    free(self.numbers.items);
    kith_map_release(&self.listed);
    return status;
}
