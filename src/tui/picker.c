#include "tui/picker.h"

#include <string.h>

#include "tui/menu.h"

static void offer_saved(tui_menu *menu, const kith_saved_list *sessions)
{
    if (sessions->count == 0)
        return;
    tui_menu_add(menu, TUI_ITEM_HEADING, NULL, "Carry on with a session");
    for (size_t i = 0; i < sessions->count; i++) {
        const kith_saved *saved = &sessions->items[i];
        const char *slash = strrchr(saved->path, '/'), *file = slash ? slash + 1 : saved->path;
        if (saved->readable)
            tui_menu_add(menu, TUI_ITEM_CHOICE, file, "%s · %s · %s · %s",
                         tui_counted(saved->answers, "answer").text,
                         tui_counted(saved->nodes, "node").text, saved->strategy,
                         tui_ago(saved->modified).text);
        else
            tui_menu_add(menu, TUI_ITEM_CHOICE, file, "cannot be read; Enter says why");
    }
    tui_menu_gap(menu);
}

static const char *about_demo(const char *name)
{
    static const tui_hint known[] = {
        {"countries", "The world's countries and their borders. Anyone can answer."},
        {"animals", "A table of animals and their traits, to sort into kinds."},
        {"karate", "A karate club that split in two, with the true sides."},
        {"lesmis", "Who meets whom in Les Misérables."},
    };
    for (size_t i = 0; i < KITH_COUNT(known); i++)
        if (strcmp(known[i].key, name) == 0)
            return known[i].label;
    return "";
}

static void offer_demos(tui_menu *menu, const kith_strings *names)
{
    if (kith_strings_count(names) == 0)
        return;
    tui_menu_add(menu, TUI_ITEM_HEADING, NULL, "Try a demo");
    for (uint32_t i = 0; i < kith_strings_count(names); i++) {
        const char *name = kith_strings_get(names, i);

        tui_menu_add(menu, TUI_ITEM_CHOICE, name, "%s", about_demo(name));
    }
    tui_menu_gap(menu);
}

static uint32_t choose(tui_app *app, const char *trouble, const kith_saved_list *sessions,
                       const kith_strings *demos)
{
    tui_menu menu = {
        .title = "which things belong together?", .accept = "open", .page = true, .leaves = true};
    if (*trouble)
        tui_menu_add(&menu, TUI_ITEM_WARNING, NULL, "%s", trouble);
    else
        tui_menu_add(&menu, TUI_ITEM_TEXT, NULL,
                     "You answer questions about a network; kith finds its communities.");
    tui_menu_gap(&menu);
    offer_saved(&menu, sessions);
    offer_demos(&menu, demos);
    tui_menu_add(&menu, TUI_ITEM_ASIDE, NULL, "For a network of your own, run: kith FILE");
    return tui_menu_run(app, &menu);
}

kith_status tui_picker_run(tui_app *app, const char *trouble, tui_pick *pick,
                           kith_tui_request *request, kith_error *error)
{
    kith_saved_list sessions = {0};
    kith_strings demos = {0};
    kith_status status = kith_list_sessions(&sessions, error);
    /* Saved sessions open without the bundled networks too. */
    kith_list_demos(&demos, NULL);
    const uint32_t choice = status == KITH_OK ? choose(app, trouble, &sessions, &demos) : KITH_NONE;
    if (choice < sessions.count) {
        pick->saved = sessions.items[choice];
        request->sources.graph = pick->saved.path;
    } else if (choice != KITH_NONE) {
        const char *name = kith_strings_get(&demos, choice - (uint32_t)sessions.count);
        status = kith_find_demo(name, &pick->demo, error);
        request->sources = pick->demo.sources;
        request->guideline = request->guideline ? request->guideline : pick->demo.guideline;
        request->demo = true;
    }
    free(sessions.items);
    kith_strings_release(&demos);
    return status;
}
