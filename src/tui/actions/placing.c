/* The actions that say where one node belongs. */

#include <string.h>

#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/chooser.h"
#include "tui/phrases.h"
#include "tui/search.h"
#include "tui/words.h"

static kith_status check_asked(const tui_app *app, kith_error *error)
{
    if (!tui_asks_node(&app->scene))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "that is for a question about one node; :strategy sort asks those");
    if (app->view != TUI_ASK)
        return kith_fail(error, KITH_ERROR_USAGE, "press 1 to see the choices first");
    return KITH_OK;
}

/* "Not there" leaves the question open. */
static kith_status answer(tui_app *app, uint32_t node, const uint32_t *numbers, size_t count,
                          kith_placement placement, kith_error *error)
{
    KITH_TRY(tui_stated(
        app, kith_session_place(app->loop, &node, 1, numbers, count, placement, error), error));
    if (placement != KITH_PLACE_NOT_IN)
        tui_ask_leave_own_pair(app);
    return KITH_OK;
}

kith_status tui_answer_node(tui_app *app, const tui_call *call, kith_error *error)
{
    KITH_TRY(check_asked(app, error));
    tui_placing *placing = &app->ask.placing;
    const bool verdict = placing->auditing && !placing->correcting;
    uint32_t marked[TUI_MOST_OPTIONS];
    const size_t count = tui_placing_marked(placing, true, marked);
    if (call->value == KITH_NO_LINK && placing->correcting && !placing->ruled_out && count > 0)
        return kith_fail(
            error, KITH_ERROR_USAGE,
            "a skip would leave this mistake out of the audit: first say where it is not, with n");
    if (call->value == KITH_NO_LINK)
        return answer(app, placing->node, NULL, 0, KITH_PLACE_SKIP, error);
    if (call->value == KITH_CANNOT_LINK && verdict) {
        tui_placing_correct(placing, &app->scene);
        return KITH_OK;
    }
    if (count == 0 && !verdict)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "no community is marked: o finds one, + starts one, and x says none");
    return answer(app, placing->node, marked, count,
                  call->value == KITH_MUST_LINK ? KITH_PLACE_ONLY : KITH_PLACE_NOT_IN, error);
}

/* Those that the user has ticked go with it. Ticks that kith set are no choice of theirs. */
static kith_status take(tui_app *app, uint32_t node, uint32_t number, kith_error *error)
{
    const tui_placing *placing = &app->ask.placing;
    uint32_t numbers[TUI_MOST_OPTIONS + 1] = {number};
    size_t count = 1;
    for (size_t i = 0; placing->node == node && i < placing->count; i++)
        if (placing->options[i].ticked && (placing->touched || placing->options[i].confirmed) &&
            placing->options[i].number != number)
            numbers[count++] = placing->options[i].number;
    return answer(app, node, numbers, count, KITH_PLACE_ONLY, error);
}

kith_status tui_do_take_option(tui_app *app, const tui_call *call, kith_error *error)
{
    KITH_TRY(check_asked(app, error));
    const tui_placing *placing = &app->ask.placing;
    const int key = call->by_key ? (int)call->by_key : call->count ? *call->arguments[0] : 0;
    const char *keys = TUI_OPTION_KEYS, *found = key ? strchr(keys, key) : NULL;
    if (!found || (size_t)(found - keys) >= placing->count ||
        (placing->auditing && !placing->correcting))
        return kith_fail(error, KITH_ERROR_USAGE, "no community on show has that key");
    return take(app, placing->node, placing->options[found - keys].number, error);
}

kith_status tui_do_take(tui_app *app, const tui_call *call, kith_error *error)
{
    KITH_TRY(check_asked(app, error));
    tui_placing *placing = &app->ask.placing;
    const uint32_t node = placing->node;
    tui_placing_correct(placing, &app->scene);
    tui_choice choice = {.title = call->value ? "A new community" : "Which community?",
                         .accept = "place it",
                         .near = {&node, 1},
                         .may_create = true,
                         .naming = call->value,
                         .may_tick = true};
    KITH_TRY(tui_choose_community(app, call->arguments[0], &choice, error));
    if (!choice.ticked)
        return take(app, node, choice.number, error);
    if (placing->node == node)
        tui_placing_tick(placing, choice.number);
    return KITH_OK;
}

kith_status tui_do_nowhere(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    KITH_TRY(check_asked(app, error));
    return answer(app, app->ask.placing.node, NULL, 0, KITH_PLACE_ONLY, error);
}

/* Takes the flag off the end of the line. */
static kith_status read_placement(char *line, kith_placement *placement, bool *needs_community,
                                  kith_error *error)
{
    static const struct {
        const char *flag;
        kith_placement placement;
        bool needs_community;
    } flags[] = {{"--only", KITH_PLACE_ONLY, true},
                 {"--not", KITH_PLACE_NOT_IN, true},
                 {"--none", KITH_PLACE_ONLY, false},
                 {"--skip", KITH_PLACE_SKIP, false}};
    char *last = strrchr(line, ' ');
    if (!last || strncmp(last, " --", 3) != 0)
        return KITH_OK;
    *last = '\0';
    for (size_t i = 0; i < KITH_COUNT(flags); i++)
        if (strcmp(last + 1, flags[i].flag) == 0) {
            *placement = flags[i].placement;
            *needs_community = flags[i].needs_community;
            return KITH_OK;
        }
    return kith_fail(error, KITH_ERROR_USAGE,
                     "the flags of :place are --only, --not, --none and --skip, not '%s'",
                     last + 1);
}

static uint32_t node_called(const tui_scene *scene, const char *text)
{
    return tui_node_called(scene->graph, text);
}

/* Names go in quotes or between commas. Bare words are one name, unless each is a community. */
static void split_names(const tui_scene *scene, const char *text, kith_strings *names)
{
    kith_text word = {0};
    bool each_is_one = !tui_community_called(scene, text);
    for (const char *rest = text; *(rest += strspn(rest, " "));) {
        tui_word_take(&rest, false, &word);
        each_is_one = each_is_one && tui_community_called(scene, kith_text_get(&word));
    }
    const bool commas = !tui_community_called(scene, text) && !strchr(text, '"');
    for (const char *rest = text; *(rest += strspn(rest, ", "));)
        if (each_is_one || strchr(text, '"')) {
            tui_word_take(&rest, false, &word);
            kith_strings_put(names, kith_text_get(&word));
        } else {
            const size_t length = strcspn(rest, commas ? "," : "");
            kith_strings_add(names, rest, length);
            rest += length;
        }
    free(word.chars);
}

static kith_status place_typed(tui_app *app, char *line, kith_text *word, kith_strings *names,
                               kith_error *error)
{
    kith_placement placement = KITH_PLACE_IN;
    bool needs_community = true;
    KITH_TRY(read_placement(line, &placement, &needs_community, error));
    const char *rest = line;
    uint32_t node = tui_name_take(&rest, &app->scene, node_called, word), numbers[TUI_MOST_OPTIONS];
    if (node == KITH_NONE)
        KITH_TRY(tui_find_node(app->scene.graph, kith_text_get(word), &node, error));
    split_names(&app->scene, rest, names);
    const uint32_t count = kith_strings_count(names);
    if (count == 0 && placement == KITH_PLACE_IN) {
        tui_ask_own_pair(app, node, KITH_NONE);
        return KITH_OK;
    }
    if ((count > 0) != needs_community || count > TUI_MOST_OPTIONS)
        return kith_fail(
            error, KITH_ERROR_USAGE,
            "--only and --not take 1 to %d communities, and --none and --skip take none",
            TUI_MOST_OPTIONS);
    for (uint32_t i = 0; i < count; i++) {
        tui_choice choice = {.title = "Which community?",
                             .accept = "take it",
                             .may_create = placement != KITH_PLACE_NOT_IN};
        KITH_TRY(tui_choose_community(app, kith_strings_get(names, i), &choice, error));
        numbers[i] = choice.number;
    }
    KITH_TRY(tui_stated(
        app, kith_session_place(app->loop, &node, 1, numbers, count, placement, error), error));
    tui_say_step(app, "Saved");
    return KITH_OK;
}

kith_status tui_do_place(tui_app *app, const tui_call *call, kith_error *error)
{
    if (call->count == 0) {
        tui_members *members = NULL;
        KITH_TRY(tui_selected_list(app, false, &members, error));
        if (app->communities.pane == TUI_PANE_TREE)
            return kith_fail(error, KITH_ERROR_USAGE,
                             "select a member first: Enter goes into the list");
        tui_ask_own_pair(app, tui_members_selected(members), KITH_NONE);
        return KITH_OK;
    }
    char *line = kith_string_copy(call->rest);
    kith_text word = {0};
    kith_strings names = {0};
    const kith_status status =
        line ? place_typed(app, line, &word, &names, error) : kith_fail_memory(error);
    kith_strings_release(&names);
    free(word.chars);
    free(line);
    return status;
}
