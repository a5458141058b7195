/* The actions that change the session's settings. */

#include <string.h>

#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/command.h"
#include "tui/menu.h"
#include "tui/phrases.h"
#include "tui/summary.h"

/* The row that the call names; else the selected one in the Scores view, and the lead elsewhere. */
static kith_status row_of(const tui_app *app, const tui_call *call, size_t *index,
                          kith_error *error)
{
    *index = app->view == TUI_SCORES ? app->scores.list.cursor : kith_session_lead(app->loop);
    if (call->count == 0)
        return KITH_OK;
    for (*index = 0; *index < kith_session_row_count(app->loop); ++*index)
        if (strcmp(kith_session_row(app->loop, *index)->name, call->arguments[0]) == 0)
            return KITH_OK;
    return kith_fail(error, KITH_ERROR_USAGE,
                     "there is no detector '%s'; the Scores view (4) lists them",
                     call->arguments[0]);
}

kith_status tui_do_detector(tui_app *app, const tui_call *call, kith_error *error)
{
    size_t index = 0;
    if (call->count == 0 && app->view != TUI_SCORES) {
        tui_app_show_view(app, TUI_SCORES);
        tui_say(app, TUI_TOLD, "Select a detector, and press Enter to make it the lead.");
        return KITH_OK;
    }
    KITH_TRY(row_of(app, call, &index, error));
    KITH_TRY(tui_saved(
        app, kith_session_set_lead(app->loop, kith_session_row(app->loop, index)->name, error),
        error));
    app->scores.list.cursor = kith_session_lead(app->loop);
    tui_say(app, TUI_DONE, "%s is the lead: its communities are shown and exported.",
            kith_session_row(app->loop, index)->name);
    return KITH_OK;
}

kith_status tui_do_run(tui_app *app, const tui_call *call, kith_error *error)
{
    size_t index = 0;
    KITH_TRY(row_of(app, call, &index, error));
    const kith_detector_row *row = kith_session_row(app->loop, index);
    tui_say(app, TUI_TOLD,
            row->state == KITH_ROW_CURRENT ? "%s is up to date." : "%s will run in the background.",
            row->name);
    kith_session_request(app->loop, index);
    return KITH_OK;
}

kith_status tui_do_strategy(tui_app *app, const tui_call *call, kith_error *error)
{
    const char *name = call->arguments[0];
    if (!name) {
        tui_menu menu = {.title = "How should the questions be chosen?", .accept = "take it"};
        tui_offer_strategies(&menu, app->loop);
        const uint32_t choice = tui_menu_run(app, &menu);
        if (choice == KITH_NONE)
            return KITH_OK;
        name = kith_strategy_at(choice)->name;
    }
    KITH_TRY(tui_saved(app, kith_session_set_strategy(app->loop, name, error), error));
    tui_say(app, TUI_DONE, "%s chooses the questions now. Your answers stay.", name);
    return KITH_OK;
}

/* Adds a choice for each setting, and to `lines` the command's arguments that would change it. */
static void offer_settings(tui_menu *menu, kith_strings *lines, const char *owner,
                           const kith_setting *list, const kith_settings *settings)
{
    tui_menu_add(menu, TUI_ITEM_HEADING, NULL, "%s", owner);
    const size_t count = list ? kith_settings_count(list) : 0;
    if (count == 0)
        tui_menu_add(menu, TUI_ITEM_ASIDE, NULL, "has no settings");
    kith_text assignment = {0};
    for (size_t i = 0; i < count; i++) {
        kith_text_clear(&assignment);
        kith_text_printf(&assignment, "%s=", list[i].key);
        kith_setting_format(&list[i], settings->values[i], &assignment);
        if (kith_strings_printf(lines, "set %s %s", owner, kith_text_get(&assignment)))
            tui_menu_add(menu, TUI_ITEM_CHOICE, kith_text_get(&assignment), "%s", list[i].help);
    }
    free(assignment.chars);
}

kith_status tui_do_settings(tui_app *app, const tui_call *call, kith_error *error)
{
    size_t index = 0;
    KITH_TRY(row_of(app, call, &index, error));
    const kith_detector_row *row = kith_session_row(app->loop, index);
    const kith_session_facts info = kith_session_info(app->loop);
    tui_menu menu = {.title = "Settings of the detector and the strategy", .accept = "change"};
    kith_strings lines = {0};
    offer_settings(&menu, &lines, row->name, row->detector ? row->detector->settings : NULL,
                   &row->settings);
    tui_menu_gap(&menu);
    offer_settings(&menu, &lines, info.strategy->name, info.strategy->settings,
                   info.strategy_settings);
    const uint32_t choice = tui_menu_run(app, &menu);
    const kith_status status = choice < kith_strings_count(&lines)
                                   ? tui_command_edit(app, kith_strings_get(&lines, choice), error)
                                   : KITH_OK;
    kith_strings_release(&lines);
    return status;
}

kith_status tui_do_set(tui_app *app, const tui_call *call, kith_error *error)
{
    const char *owner = call->arguments[0], *assignment = call->arguments[1];
    KITH_TRY(tui_saved(app, kith_session_set(app->loop, owner, assignment, error), error));
    tui_say(app, TUI_DONE, "%s now has %s.", owner, assignment);
    return KITH_OK;
}

static kith_status set_budget(tui_app *app, const char *text, kith_error *error)
{
    KITH_TRY(tui_saved(app, kith_session_set_budget(app->loop, text, error), error));
    const uint64_t budget = kith_session_info(app->loop).budget;
    if (budget == KITH_NO_BUDGET)
        tui_say(app, TUI_DONE, "There is no budget now: answer as many as you like.");
    else
        tui_say(app, TUI_DONE, "The budget is %s.", tui_counted(budget, "answer").text);
    return KITH_OK;
}

kith_status tui_do_budget(tui_app *app, const tui_call *call, kith_error *error)
{
    return set_budget(app, call->arguments[0], error);
}

kith_status tui_do_more(tui_app *app, const tui_call *call, kith_error *error)
{
    const kith_asking state = app->scene.prompt.state;
    if (state == KITH_OUT_OF_BUDGET)
        return set_budget(app, "none", error);
    if (state != KITH_ASKING && state != KITH_CHOOSING)
        return tui_do_strategy(app, call, error);
    tui_say(app, TUI_TOLD, "The questions have not run out.");
    return KITH_OK;
}

kith_status tui_do_blind(tui_app *app, const tui_call *call, kith_error *error)
{
    bool blind = app->scene.blind;
    KITH_TRY(tui_switch(call, "blind mode", &blind, error));
    KITH_TRY(tui_saved(app, kith_session_set_blind(app->loop, blind, error), error));
    tui_say(app, TUI_DONE, "Blind mode is %s",
            blind ? "on: the detectors' opinion cannot sway you." : "off.");
    return KITH_OK;
}

kith_status tui_do_guideline(tui_app *app, const tui_call *call, kith_error *error)
{
    if (call->count == 0)
        return tui_command_prompt(app, "guideline", kith_session_info(app->loop).guideline, error);
    const char *text = strcmp(call->arguments[0], "none") == 0 ? "" : call->arguments[0];
    KITH_TRY(tui_saved(app, kith_session_set_guideline(app->loop, text, error), error));
    tui_say(app, TUI_DONE, "The guideline is %s.", *text ? "shown with every question" : "removed");
    return KITH_OK;
}

kith_status tui_do_annotator(tui_app *app, const tui_call *call, kith_error *error)
{
    KITH_TRY(
        tui_saved(app, kith_session_set_annotator(app->loop, call->arguments[0], error), error));
    tui_say(app, TUI_DONE, "The next answers are by %s.", tui_brief(call->arguments[0]).text);
    return KITH_OK;
}
