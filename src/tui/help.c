#include "tui/help.h"

#include "tui/actions/table.h"
#include "tui/app.h"
#include "tui/summary.h"

static const tui_hint glossary[] = {
    {"community", "Nodes that belong together. A node can be in several, so A with B "
                  "and B with C need not mean A with C."},
    {"confirmed ✓",
     "A member that a person put there. The others are inferred by kith, and may move."},
    {"locked", "A community whose members are exactly these. kith asks no more about it."},
    {"nested", "A community that lies inside another, and is listed under it."},
    {"search", "A part of a name, or COLUMN:TEXT as in coast:baltic. year:>2000 compares numbers, "
               "and *:TEXT looks in every column. A node must match all the parts."},
    {"constraint", "What your answer becomes: must-link for same, cannot-link for different."},
    {"detector", "A method that finds communities from the links and your answers. All of them "
                 "rerun in the background."},
    {"lead ★", "The detector whose communities you see and export."},
    {"predicted you",
     "How often a detector had the answer right before you gave it: the best guide "
     "to which one to trust."},
    {"membership", "One node's being in one community."},
    {"strength", "How firmly the detector puts a node in a community: 100% is sure, and a weak "
                 "member is worth a look."},
    {"not honoured", "An answer that the communities on show go against."},
    {"doubtful", "An answer that the other evidence contradicts, perhaps a slip. The guided "
                 "strategy asks these again, marked as re-checks."},
    {"disputed",
     "A question on which annotators differ. The majority holds; a tie is no constraint."},
    {"ruling", "Your word on a dispute, or on a colleague's answer. It holds over the others."},
};

static void add_heading(tui_menu *menu, const char *title)
{
    tui_menu_gap(menu);
    tui_menu_add(menu, TUI_ITEM_HEADING, NULL, "%s", title);
}

static void add_action(tui_menu *menu, const tui_action *action, tui_view_id view)
{
    tui_menu_add(menu, TUI_ITEM_ENTRY, tui_action_keys_in(action, view).text, "%s", action->help);
    if (*action->name)
        tui_menu_add(menu, TUI_ITEM_TAIL, NULL, ":%s%s%s", action->name, *action->usage ? " " : "",
                     action->usage);
}

static void add_view(tui_menu *menu, tui_view_id view)
{
    tui_menu_add(menu, TUI_ITEM_HEADING, NULL, "%d %s: %s", view + 1, tui_view_at(view)->name,
                 tui_view_at(view)->about);
    for (size_t i = 0; i < tui_action_count(); i++) {
        const tui_action *action = tui_action_at(i);
        if (action->views != TUI_EVERYWHERE && (action->views & TUI_IN(view)))
            add_action(menu, action, view);
    }
}

static void add_general(tui_menu *menu, tui_view_id view, const char *title, uint32_t views,
                        bool motions)
{
    add_heading(menu, title);
    for (size_t i = 0; i < tui_action_count(); i++) {
        const tui_action *action = tui_action_at(i);
        if (action->views == views && tui_action_moves(action) == motions)
            add_action(menu, action, view);
    }
}

void tui_help_show(tui_app *app)
{
    tui_menu menu = {.title = "Help", .page = true};
    add_view(&menu, app->view);
    add_general(&menu, app->view, "In every view", TUI_EVERYWHERE, false);
    add_general(&menu, app->view, "More commands, typed after :", 0, false);
    add_heading(&menu, "Words");
    for (size_t i = 0; i < KITH_COUNT(glossary); i++)
        tui_menu_add(&menu, TUI_ITEM_ENTRY, glossary[i].key, "%s", glossary[i].label);
    add_heading(&menu, "Strategies, which choose the questions");
    tui_list_strategies(&menu, TUI_ITEM_ENTRY);
    for (tui_view_id view = 0; view < TUI_VIEW_COUNT; view++)
        if (view != app->view) {
            tui_menu_gap(&menu);
            add_view(&menu, view);
        }
    add_general(&menu, app->view, "Moving about", TUI_EVERYWHERE, true);
    tui_menu_run(app, &menu);
}
