/* How much each source of evidence counts, and which columns may. */

#include <string.h>

#include "detect/outlook.h"
#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/menu.h"
#include "tui/phrases.h"

enum { MOST_LISTED = 60, BAR_WIDTH = 16 };

static kith_status set_columns(tui_app *app, const char *use, const char *ignore, kith_error *error)
{
    const kith_status status = kith_session_set_columns(app->loop, use, ignore, NULL, error);
    tui_app_show_state(app, 0);
    return tui_saved(app, status, error);
}

/* Sets the columns that are ignored to those that are now, with `more` and without `except`. */
static kith_status set_ignored(tui_app *app, const char *more, uint32_t except, kith_error *error)
{
    const kith_graph *graph = app->scene.graph;
    kith_text names = {0};
    kith_text_put(&names, more);
    for (uint32_t column = 0; column < graph->attributes.count; column++)
        if (graph->attributes.items[column].ignored && column != except)
            kith_text_printf(&names, "%s%s", names.length ? "," : "",
                             graph->attributes.items[column].name);
    const kith_status status =
        names.failed ? kith_fail_memory(error) : set_columns(app, "", kith_text_get(&names), error);
    free(names.chars);
    return status;
}

kith_status tui_do_columns(tui_app *app, const tui_call *call, kith_error *error)
{
    const char *names = call->arguments[0];
    if (!call->value) {
        KITH_TRY(set_ignored(app, names, KITH_NONE, error));
        tui_say(app, TUI_DONE, "No longer evidence: %s. E shows what is.", tui_brief(names).text);
        return KITH_OK;
    }
    KITH_TRY(set_columns(app, strcmp(names, "all") == 0 ? "" : names, "", error));
    tui_say(app, TUI_DONE, "The columns that count as evidence: %s.", tui_brief(names).text);
    return KITH_OK;
}

static void add_weights(tui_menu *menu, const tui_app *app)
{
    const kith_outlook *outlook = app->scene.progress.outlook;
    const kith_detector_row *lead = kith_session_row(app->loop, kith_session_lead(app->loop));
    if (app->scene.blind || !outlook || outlook->source_count == 0) {
        tui_menu_add(menu, TUI_ITEM_TEXT, NULL, "%s",
                     app->scene.blind ? "Blind mode hides how much each source counts."
                                      : "kith has not weighed the sources yet.");
        return;
    }
    kith_text text = {0};
    kith_outlook_put_sources(
        outlook, kith_ledger_tally(kith_session_info(app->loop).ledger).answers > 0, &text);
    tui_menu_add(menu, TUI_ITEM_TEXT, NULL, "%s", kith_text_get(&text));
    tui_menu_gap(menu);
    for (uint32_t i = 0; i < outlook->source_count; i++) {
        kith_text_clear(&text);
        for (int cell = 0; (float)cell + 0.5F < outlook->sources[i].share * BAR_WIDTH; cell++)
            kith_text_put(&text, "━");
        tui_menu_add(menu, TUI_ITEM_ENTRY, outlook->sources[i].name, "%4s %s",
                     tui_percent(outlook->sources[i].share).text, kith_text_get(&text));
    }
    free(text.chars);
    if (strcmp(lead->name, "affiliation") != 0)
        tui_menu_add(menu, TUI_ITEM_ASIDE, NULL,
                     "The affiliation detector weighs these. The lead, %s, reads no columns.",
                     lead->name);
}

static void add_columns(tui_menu *menu, const kith_graph *graph)
{
    tui_menu_gap(menu);
    tui_menu_add(menu, TUI_ITEM_HEADING, NULL, "%s",
                 graph->attributes.count ? "Columns"
                                         : "The nodes have no columns; --nodes FILE adds a table.");
    for (uint32_t column = 0; column < graph->attributes.count && column < MOST_LISTED; column++) {
        const kith_attribute *attribute = &graph->attributes.items[column];
        const kith_column_type type = kith_column_type_of(graph, column);
        tui_menu_add(menu, TUI_ITEM_CHOICE, attribute->name, "%-11s %s",
                     kith_column_type_name(type),
                     attribute->holds_truth           ? "holds the truth, so never evidence"
                     : attribute->ignored             ? "ignored"
                     : type == KITH_COLUMN_IDENTIFIER ? "no evidence"
                                                      : "evidence");
    }
    if (graph->attributes.count > MOST_LISTED)
        tui_menu_add(menu, TUI_ITEM_ASIDE, NULL, "and %s more, which :use and :ignore take by name",
                     tui_count(graph->attributes.count - MOST_LISTED).text);
}

kith_status tui_do_evidence(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    for (uint32_t column = 0;;) {
        tui_menu menu = {.title = "What counts as evidence",
                         .accept = "ignore it, or use it again",
                         .cursor = column};
        add_weights(&menu, app);
        add_columns(&menu, app->scene.graph);
        if ((column = tui_menu_run(app, &menu)) == KITH_NONE)
            return KITH_OK;
        const kith_attribute *attribute = &app->scene.graph->attributes.items[column];
        KITH_TRY(set_ignored(app, attribute->ignored ? "" : attribute->name, column, error));
    }
}
