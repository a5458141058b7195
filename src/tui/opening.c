#include "tui/opening.h"

#include <string.h>
#include <unistd.h>

#include "tui/app.h"
#include "tui/phrases.h"
#include "tui/picker.h"
#include "tui/progress.h"
#include "tui/summary.h"

static kith_status load(tui_app *app, const kith_tui_request *request, const char *path,
                        bool create, kith_error *error)
{
    tui_progress progress;
    const kith_task *task =
        tui_progress_begin(&progress, app, create ? "Reading the network" : "Opening the session");
    const kith_status status =
        create ? kith_session_create_with(path, &request->sources, &request->options, task,
                                          &app->loop, error)
               : kith_session_open_with(path, &request->options, task, &app->loop, error);
    tui_progress_end(&progress);
    return status;
}

/* A session that was just made and turned down would otherwise be resumed next time, with the
 * reading of its file that the user left to correct. */
static void discard_new(tui_app *app, const char *path)
{
    kith_session_close(app->loop, NULL);
    app->loop = NULL;
    unlink(path);
}

static kith_status show_start_screen(tui_app *app, const char *path, kith_error *error)
{
    tui_menu menu = {.title = "a new session", .accept = "start", .page = true, .leaves = true};
    tui_menu_add(&menu, TUI_ITEM_HEADING, NULL, "How “%s” was understood",
                 tui_brief(kith_session_info(app->loop).name).text);
    tui_summarise_network(&menu, app->loop);
    tui_menu_gap(&menu);
    tui_menu_add(&menu, TUI_ITEM_HEADING, NULL,
                 "How should the questions be chosen? (S changes it at any time)");
    tui_offer_strategies(&menu, app->loop);
    const uint32_t choice = tui_menu_run(app, &menu);
    if (choice != KITH_NONE)
        return kith_session_set_strategy(app->loop, kith_strategy_at(choice)->name, error);
    discard_new(app, path);
    return KITH_OK;
}

static kith_status begin(tui_app *app, const kith_tui_request *request, const char *path,
                         kith_error *error)
{
    KITH_TRY(load(app, request, path, true, error));
    const uint32_t warnings = kith_strings_count(&kith_session_info(app->loop).reading->warnings);
    tui_say(app, TUI_TOLD, "Each key is saved at once, and u undoes. %s",
            request->guideline ? "S changes what kith asks."
                               : ":guideline keeps your rule in sight.");
    if (!request->options.strategy && !request->demo)
        return show_start_screen(app, path, error);
    if (warnings == 0 && kith_session_info(app->loop).reading->is_item_table)
        tui_say(app, TUI_TOLD,
                "The file was read as a table of items, with no links: press I to see.");
    if (warnings > 0)
        tui_say(app, TUI_WARNED, "Reading the files gave %s: press I to see.",
                tui_counted(warnings, "warning").text);
    return KITH_OK;
}

static kith_status resume(tui_app *app, const kith_tui_request *request, const char *path,
                          kith_error *error)
{
    KITH_TRY(load(app, request, path, false, error));
    const uint32_t answers = kith_ledger_tally(kith_session_info(app->loop).ledger).answers;
    const char *source = kith_session_info(app->loop).source;
    if (strcmp(path, request->sources.graph) == 0 && kith_session_source_changed(app->loop))
        tui_say(app, TUI_WARNED,
                "The graph file has changed; this session keeps the network as it was. To carry "
                "the answers over, run: kith %s --session %s",
                source, path);
    else
        tui_say(app, TUI_TOLD, "Resumed with %s.", tui_counted(answers, "answer").text);
    return KITH_OK;
}

static kith_status carry_over(tui_app *app, const kith_tui_request *request, const kith_plan *plan,
                              kith_error *error)
{
    KITH_TRY(load(app, request, plan->fresh_path, true, error));
    kith_imported imported = {0};
    const kith_status status =
        kith_session_import_file(app->loop, plan->path, true, &imported, error);
    const kith_strings *warnings = &imported.reading.warnings;
    tui_say(app, TUI_DONE, "Carried over %s. %s", tui_counted(imported.added, "answer").text,
            kith_strings_count(warnings) ? kith_strings_get(warnings, 0) : "");
    kith_reading_release(&imported.reading);
    if (status != KITH_OK)
        discard_new(app, plan->fresh_path);
    return status;
}

static kith_status offer_after_change(tui_app *app, const kith_tui_request *request,
                                      const kith_plan *plan, kith_error *error)
{
    enum { CARRY_OVER, KEEP_OLD, AFRESH };
    tui_menu menu = {
        .title = "the network has changed", .accept = "choose", .page = true, .leaves = true};
    tui_menu_add(&menu, TUI_ITEM_TEXT, NULL,
                 "%s has changed since the session %s was made from it. That session stays as it "
                 "is, whatever you choose.",
                 request->sources.graph, plan->path);
    tui_menu_gap(&menu);
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "carry over",
                 "a new session on the new network, with the answers matched by node id");
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "resume", "the old session, on the network as it was");
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "start afresh", "a new session with no answers");
    switch (tui_menu_run(app, &menu)) {
    case CARRY_OVER:
        return carry_over(app, request, plan, error);
    case KEEP_OLD:
        return resume(app, request, plan->path, error);
    case AFRESH:
        return begin(app, request, plan->fresh_path, error);
    default:
        return KITH_OK;
    }
}

static kith_status open_requested(tui_app *app, const kith_tui_request *request, kith_error *error)
{
    kith_plan plan;
    KITH_TRY(kith_plan_session(&request->sources, request->session, &plan, error));
    if (plan.kind == KITH_PLAN_CHANGED)
        KITH_TRY(offer_after_change(app, request, &plan, error));
    else
        KITH_TRY((plan.kind == KITH_PLAN_CREATE ? begin : resume)(app, request, plan.path, error));
    if (!app->loop)
        return KITH_OK;
    if (request->guideline && !(request->demo && *kith_session_info(app->loop).guideline))
        KITH_TRY(kith_session_set_guideline(app->loop, request->guideline, error));
    return request->blind ? kith_session_set_blind(app->loop, true, error) : KITH_OK;
}

kith_status tui_open_session(tui_app *app, const kith_tui_request *request, kith_error *error)
{
    if (request->sources.graph)
        return open_requested(app, request, error);
    /* A pick that does not open leads back to the picker, with the cause. */
    for (kith_error trouble = {0};;) {
        tui_pick pick;
        kith_tui_request picked = *request;
        KITH_TRY(tui_picker_run(app, trouble.message, &pick, &picked, error));
        if (!picked.sources.graph || open_requested(app, &picked, &trouble) == KITH_OK)
            return KITH_OK;
        kith_session_close(app->loop, NULL);
        app->loop = NULL;
    }
}
