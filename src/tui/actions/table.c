#include "tui/actions/table.h"

#include <stdio.h>
#include <string.h>

#include "tui/actions/handlers.h"

#define ALL TUI_EVERYWHERE
#define ASK TUI_IN(TUI_ASK)
#define COMMUNITIES TUI_IN(TUI_COMMUNITIES)
#define MAP TUI_IN(TUI_MAP)
#define SCORES TUI_IN(TUI_SCORES)
#define ANSWERS TUI_IN(TUI_ANSWERS)
#define TAKES(text, ...) .usage = (text), .arguments = {__VA_ARGS__}
#define ALONE .usage = ""
#define A_COMMUNITY TAKES("[COMMUNITY]", TUI_ARG_COMMUNITY)
#define A_PAIR TAKES("[A B]", TUI_ARG_NODE, TUI_ARG_NODE)

/* Of two actions with one key in a view, the earlier has it. */
static const tui_action actions[] = {
    {"same", "y", ASK | MAP | ANSWERS, KITH_MUST_LINK, tui_do_answer,
     "the two share a community; or, the node is in the marked ones", A_PAIR},
    {"different", "n", ASK | MAP | ANSWERS, KITH_CANNOT_LINK, tui_do_answer,
     "the two share no community; or, the node is not there", A_PAIR},
    {"skip", "s", ASK | MAP | ANSWERS, KITH_NO_LINK, tui_do_answer,
     "cannot tell; makes no constraint", A_PAIR},
    {"take", "6 7 8 9 0", ASK, 0, tui_do_take_option,
     "the node is in the community beside this key", TAKES("[KEY]", TUI_ARG_TEXT)},
    {"elsewhere", "o", ASK, 0, tui_do_take, "the node is in another community, found by typing",
     TAKES("[COMMUNITY]", TUI_ARG_COMMUNITY)},
    {"new", "+", ASK, 1, tui_do_take, "the node starts a new community",
     TAKES("[NAME]", TUI_ARG_TEXT)},
    {"nowhere", "x", ASK, 0, tui_do_nowhere, "the node is in no community", ALONE},
    {"undo", "u", ALL, 0, tui_do_undo, "take back the last answer or other statement", ALONE},
    {"redo", "r", ALL, 0, tui_do_redo, "put back what was undone", ALONE},
    {"note", "c", ASK | COMMUNITIES | ANSWERS, 0, tui_do_note,
     "comment on the last or the selected answer", TAKES("[TEXT]", TUI_ARG_TEXT)},
    {"retract", "x Del", ANSWERS, KITH_ACTION_RETRACT, tui_do_amend, "withdraw the selected answer",
     ALONE},
    {"again", "a", ANSWERS, KITH_ACTION_REQUEUE, tui_do_amend,
     "withdraw the selected answer, and have it asked again", ALONE},
    {"requeue", "A a", ASK | ANSWERS, 0, tui_do_requeue, "ask all skipped questions again", ALONE},
    {"more", "m", ASK, 0, tui_do_more, "go on when the budget or the questions have run out",
     ALONE},
    {"ask", "", 0, 0, tui_do_ask, "show a pair of your own as the question",
     TAKES("A B", TUI_ARG_NODE, TUI_ARG_NODE)},
    {"search", "/", ANSWERS, 0, tui_do_search, "list the answers with this name, note or annotator",
     TAKES("[TEXT]", TUI_ARG_TEXT)},
    {"filter", "", 0, 0, tui_do_filter, "list only some answers", TAKES("KIND", TUI_ARG_FILTER)},
    {"goto", "#", ANSWERS, 0, tui_do_go_to, "select an answer by its number",
     TAKES("NUMBER", TUI_ARG_TEXT)},

    {"confirm", "y", COMMUNITIES, 0, tui_do_confirm,
     "confirm the ticked members, or the selected one", ALONE},
    {"remove", "x Del", COMMUNITIES, 0, tui_do_remove, "remove them from this community", ALONE},
    {"move", "o", COMMUNITIES, 1, tui_do_put, "move them to another community, or a new one",
     A_COMMUNITY},
    {"add", "+", COMMUNITIES, 0, tui_do_put, "add them to another community as well", A_COMMUNITY},
    {"place", "p", COMMUNITIES, 0, tui_do_place,
     "say where one node belongs; also --only, --not, --none",
     TAKES("[NODE COMMUNITY...]", TUI_ARG_NODE, TUI_ARG_COMMUNITY)},
    {"tick", "t", ASK | COMMUNITIES, 0, tui_do_tick,
     "tick or untick the row, to take several at once", ALONE},
    {"tick-range", "T", COMMUNITIES, 0, tui_do_tick_range, "tick all from the last ticked to here",
     ALONE},
    {"tick-all", "a", COMMUNITIES, 0, tui_do_tick_all, "tick all in the list, or none", ALONE},
    {"tick-where", "w", COMMUNITIES, 0, tui_do_tick_where,
     "tick those that match, as in coast:baltic", TAKES("SEARCH", TUI_ARG_SEARCH)},
    {"review", "R", COMMUNITIES, 0, tui_do_review,
     "go through the members' cards, least sure first", ALONE},
    {"name", "n N", ASK | COMMUNITIES, 0, tui_do_name, "name the selected community",
     TAKES("[TEXT]", TUI_ARG_TEXT)},
    {"merge", "M", COMMUNITIES, 0, tui_do_merge, "merge it with another community", A_COMMUNITY},
    {"split", "s", COMMUNITIES, 0, tui_do_split, "split off the ticked, or as kith proposes",
     TAKES("[NODE...]", TUI_ARG_NODE)},
    {"nest", ">", COMMUNITIES, 0, tui_do_nest, "nest it inside another community", A_COMMUNITY},
    {"unnest", "<", COMMUNITIES, 0, tui_do_unnest, "take it out of the one that it is nested in",
     ALONE},
    {"lock", "L", COMMUNITIES, 1, tui_do_lock, "lock it with exactly these members, or unlock it",
     ALONE},
    {"unlock", "", 0, 0, tui_do_lock, "unlock the selected community", ALONE},
    {"dissolve", "D", COMMUNITIES, 0, tui_do_dissolve, "dissolve it: this is no community", ALONE},
    {"focus", "f", ASK | COMMUNITIES, 0, tui_do_focus,
     "ask only about the selection; in Ask, about all again",
     TAKES("[COMMUNITY|NODE|off]", TUI_ARG_COMMUNITY)},
    {"community", "", 0, 0, tui_do_community,
     "name, merge, split, nest, lock or dissolve any community",
     TAKES("VERB [COMMUNITY ...]", TUI_ARG_VERB, TUI_ARG_COMMUNITY, TUI_ARG_COMMUNITY)},
    {"pick", "m", COMMUNITIES, 0, tui_do_pick, "pick two members, to answer for them yourself",
     ALONE},
    {"locate", "v", COMMUNITIES, 0, tui_do_locate, "show the selection on the map", ALONE},
    {"earlier", "[", COMMUNITIES | MAP, 1, tui_do_step, "show the communities a step earlier",
     ALONE},
    {"later", "]", COMMUNITIES | MAP, -1, tui_do_step, "show them a step later", ALONE},
    {"find", "/", ALL, 0, tui_do_find,
     "find a node by its name, or nodes by any column: coast:baltic",
     TAKES("SEARCH", TUI_ARG_SEARCH)},

    {"zoom-in", "+ =", MAP, TUI_ZOOM_IN, tui_do_move, "zoom in", ALONE},
    {"zoom-out", "-", MAP, TUI_ZOOM_OUT, tui_do_move, "zoom out", ALONE},
    {"fit", "0", MAP, TUI_FIT, tui_do_move, "show the whole network", ALONE},
    {"to-pair", "p", MAP, TUI_TO_PAIR, tui_do_move, "show the surroundings of the question", ALONE},
    {"labels", "t", MAP, TUI_LABELS, tui_do_move, "labels on or off", ALONE},

    {"detector", "Enter", SCORES, 0, tui_do_detector,
     "make a detector the lead, whose communities you see", TAKES("[NAME]", TUI_ARG_DETECTOR)},
    {"settings", "o", SCORES, 0, tui_do_settings, "list a detector's and the strategy's settings",
     TAKES("[NAME]", TUI_ARG_DETECTOR)},
    {"run", "x", SCORES, 0, tui_do_run, "run a detector that waits to be asked",
     TAKES("[NAME]", TUI_ARG_DETECTOR)},
    {"set", "", 0, 0, tui_do_set, "change a setting of a detector or strategy",
     TAKES("NAME KEY=VALUE", TUI_ARG_OWNER, TUI_ARG_SETTING)},

    {"export", "e", ALL, 0, tui_do_export, "write the results to a file",
     TAKES("[WHAT FILE FORMAT --FLAG...]", TUI_ARG_EXPORT, TUI_ARG_PATH, TUI_ARG_FORMAT)},
    {"import", "i", ALL, 0, tui_do_import, "add a colleague's answers, or known communities",
     TAKES("FILE [--communities] [--lock]", TUI_ARG_PATH)},
    {"strategy", "S", ALL, 0, tui_do_strategy, "change how the questions are chosen",
     TAKES("[NAME]", TUI_ARG_STRATEGY)},
    {"blind", "b", ALL, 0, tui_do_blind, "hide or show the detectors' opinion",
     TAKES("[on|off]", TUI_ARG_TEXT)},
    {"evidence", "E", ALL, 0, tui_do_evidence,
     "how much the links and each column count; choose the columns", ALONE},
    {"use", "", 0, 1, tui_do_columns, "only these columns count as evidence; or all, or none",
     TAKES("COLUMN,...", TUI_ARG_COLUMNS)},
    {"ignore", "", 0, 0, tui_do_columns, "these columns do not count as evidence",
     TAKES("COLUMN,...", TUI_ARG_COLUMNS)},
    {"guideline", "", 0, 0, tui_do_guideline, "say what a community means here; none removes it",
     TAKES("[TEXT]", TUI_ARG_TEXT)},
    {"budget", "", 0, 0, tui_do_budget, "stop at a count of answers, a share such as 1%, or none",
     TAKES("N", TUI_ARG_TEXT)},
    {"annotator", "", 0, 0, tui_do_annotator, "say who answers from now on",
     TAKES("NAME", TUI_ARG_TEXT)},
    {"truth", "", 0, 0, tui_do_truth, "score against known communities: a file or an attribute",
     TAKES("FILE", TUI_ARG_PATH)},
    {"cover", "", 0, 0, tui_do_cover, "add another tool's communities to the Scores view",
     TAKES("FILE [NAME]", TUI_ARG_PATH, TUI_ARG_TEXT)},
    {"info", "I", ALL, 0, tui_do_info, "the session, and how its file was understood", ALONE},

    {"question", "1", ALL, TUI_ASK, tui_do_view, "the Ask view", ALONE},
    {"communities", "2", ALL, TUI_COMMUNITIES, tui_do_view, "the Communities view", ALONE},
    {"map", "3", ALL, TUI_MAP, tui_do_view, "the Map view", ALONE},
    {"scores", "4", ALL, TUI_SCORES, tui_do_view, "the Scores view", ALONE},
    {"answers", "5", ALL, TUI_ANSWERS, tui_do_view, "the Answers view", ALONE},
    {"command", ":", ALL, 0, tui_do_command, "type a command; Tab completes", ALONE},
    {"help", "? F1", ALL, 0, tui_do_help, "this help", ALONE},
    {"redraw", "Ctrl-L", ALL, 0, tui_do_redraw, "draw the screen afresh", ALONE},
    {"save", "Ctrl-S", ALL, 0, tui_do_save, "say where the session is, or go on in a copy",
     TAKES("[FILE]", TUI_ARG_PATH)},
    {"mouse", "", 0, 0, tui_do_mouse, "off leaves the mouse to the terminal, to select text",
     TAKES("[on|off]", TUI_ARG_TEXT)},
    {"quit", "q", ALL, 0, tui_do_quit, "leave; every answer is saved already", ALONE},

    {"up", "Up k", ALL, TUI_UP, tui_do_move, "move or scroll up", ALONE},
    {"down", "Down j", ALL, TUI_DOWN, tui_do_move, "move or scroll down", ALONE},
    {"left", "Left h", ALL, TUI_LEFT, tui_do_move, "left, or the score or filter before", ALONE},
    {"right", "Right l", ALL, TUI_RIGHT, tui_do_move, "right, or the next score or filter", ALONE},
    {"page-up", "PgUp Ctrl-B", ALL, TUI_PAGE_UP, tui_do_move, "a page up", ALONE},
    {"page-down", "PgDn Space", ALL, TUI_PAGE_DOWN, tui_do_move, "a page down", ALONE},
    {"first", "Home g", ALL, TUI_FIRST, tui_do_move, "to the top", ALONE},
    {"last", "End G", ALL, TUI_LAST, tui_do_move, "to the bottom", ALONE},
    {"next", "Tab", ALL, TUI_NEXT, tui_do_move, "the next pane, community or filter", ALONE},
    {"previous", "Shift-Tab", ALL, TUI_PREVIOUS, tui_do_move, "the one before", ALONE},
    {"open", "Enter", ALL, TUI_OPEN, tui_do_move, "go into the selection", ALONE},
    {"back", "Esc Backspace", ALL, TUI_BACK, tui_do_move, "go back out", ALONE},
    {"", "Click", ALL, TUI_CLICK, tui_do_move,
     "select, or go into what is selected; on a key that the screen names, press it", ALONE},
    {"", "Drag", ALL, TUI_DRAG, tui_do_move, "pan the map", ALONE},
    {"", "Wheel-Up", ALL, TUI_WHEEL_UP, tui_do_move, "scroll up; on the map, zoom in", ALONE},
    {"", "Wheel-Down", ALL, TUI_WHEEL_DOWN, tui_do_move, "scroll down; on the map, zoom out",
     ALONE},
};

size_t tui_action_count(void)
{
    return KITH_COUNT(actions);
}

const tui_action *tui_action_at(size_t index)
{
    return &actions[index];
}

const tui_action *tui_action_named(const char *name)
{
    for (size_t i = 0; *name && i < KITH_COUNT(actions); i++)
        if (strcmp(actions[i].name, name) == 0)
            return &actions[i];
    return NULL;
}

const tui_action *tui_action_of_key(tui_key key, tui_view_id view)
{
    for (size_t i = 0; i < KITH_COUNT(actions); i++)
        if ((actions[i].views & TUI_IN(view)) && tui_key_among(key, actions[i].keys))
            return &actions[i];
    return NULL;
}

bool tui_action_moves(const tui_action *action)
{
    return action->run == tui_do_move;
}

size_t tui_action_most_arguments(const tui_action *action)
{
    size_t count = 0;
    while (count < TUI_MOST_ARGUMENTS && action->arguments[count] != TUI_ARG_NONE)
        count++;
    return count;
}

size_t tui_action_least_arguments(const tui_action *action)
{
    size_t count = 0;
    for (const char *at = action->usage; *at && *at != '['; at++)
        count += at == action->usage || at[-1] == ' ';
    return count;
}

tui_figure tui_action_key(const char *name)
{
    /* A hint for the first of two opposites stands for both. */
    static const tui_hint opposites[] = {{"↑↓", "up"}, {"←→", "left"}, {"+-", "zoom-in"}};
    const char *keys = tui_action_named(name)->keys;
    for (size_t i = 0; i < KITH_COUNT(opposites); i++)
        if (strcmp(opposites[i].label, name) == 0)
            keys = opposites[i].key;
    tui_figure key;
    snprintf(key.text, sizeof key.text, "%.*s", (int)strcspn(keys, " "), keys);
    return key;
}

tui_figure tui_action_keys_in(const tui_action *action, tui_view_id view)
{
    tui_figure keys = {""};
    for (const char *name = action->keys; *name;) {
        const size_t length = strcspn(name, " "), used = strlen(keys.text);
        if (tui_action_of_key(tui_key_named(name, length), view) == action)
            snprintf(keys.text + used, sizeof keys.text - used, "%s%.*s", used ? " " : "",
                     (int)length, name);
        name += length + (name[length] == ' ');
    }
    return keys;
}
