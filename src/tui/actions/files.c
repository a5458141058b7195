/* The actions that read and write the user's files. */

#include <string.h>
#include <sys/stat.h>

#include "export/export.h"
#include "io/write.h"
#include "session/places.h"
#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/command.h"
#include "tui/menu.h"
#include "tui/paths.h"
#include "tui/phrases.h"
#include "tui/progress.h"
#include "tui/summary.h"
#include "tui/words.h"

kith_status tui_do_save(tui_app *app, const tui_call *call, kith_error *error)
{
    (void)call;
    const char *path = kith_session_info(app->loop).path;
    if (app->unsaved)
        return kith_fail(error, KITH_ERROR_IO,
                         "the last change was not saved: make it again. All before it are in %s",
                         path);
    tui_say(app, TUI_DONE, "Everything is saved already, in %s", path);
    return KITH_OK;
}

/* Opens the command line with a file name to accept or change. */
static kith_status propose_file(tui_app *app, const kith_export_kind *kind, kith_error *error)
{
    kith_text file = {0}, line = {0};
    /* A mailed session chooses its own name, so that must not lead out of the folder. */
    for (const char *at = kith_session_info(app->loop).name; *at && file.length < 60; at++)
        kith_text_add(&file, strchr("/~. \"", *at) || (uint8_t)*at < ' ' ? "-" : at, 1);
    kith_text_printf(&file, "-%s.%s", kind->name, kind->extension + (*kind->extension == '.'));
    kith_text_printf(&line, "export %s ", kind->name);
    tui_word_put(&line, kith_text_get(&file), false);
    const kith_status status = tui_command_edit(app, kith_text_get(&line), error);
    free(file.chars);
    free(line.chars);
    return status;
}

static kith_status choose_export(tui_app *app, kith_error *error)
{
    tui_menu menu = {.title = "Export", .accept = "name the file"};
    for (size_t i = 0; i < kith_export_count(); i++) {
        const kith_export_kind *kind = kith_export_at(i);
        tui_menu_add(&menu, TUI_ITEM_CHOICE, kind->name, "%s", kind->summary);
    }
    tui_menu_gap(&menu);
    tui_menu_add(&menu, TUI_ITEM_ASIDE, NULL,
                 "The file's ending picks the format, such as .tsv, .json or .gexf.");
    const uint32_t choice = tui_menu_run(app, &menu);
    return choice == KITH_NONE ? KITH_OK : propose_file(app, kith_export_at(choice), error);
}

static kith_status check_target(tui_app *app, const char *path, kith_error *error)
{
    struct stat file;
    const bool exists = stat(path, &file) == 0;
    if (strcmp(path, "-") == 0 || (exists && !S_ISREG(file.st_mode)))
        return kith_fail(error, KITH_ERROR_USAGE, "'%s' is not a file: name one to write", path);
    if (!exists)
        return KITH_OK;
    if (kith_is_session(path))
        return kith_fail(error, KITH_ERROR_USAGE, "%s is a session; name another file", path);
    tui_menu menu = {.title = "The file exists", .accept = "choose"};
    tui_menu_add(&menu, TUI_ITEM_TEXT, NULL, "%s was written %s.", path,
                 tui_ago(file.st_mtime).text);
    tui_menu_gap(&menu);
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "keep", "leave it as it is, and export nothing");
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "replace", "write over it");
    return tui_menu_run(app, &menu) == 1 ? KITH_OK : kith_fail_cancelled(error);
}

static kith_status update_lead(tui_app *app, kith_error *error)
{
    tui_progress progress;
    const kith_task *task = tui_progress_begin(&progress, app, "Taking in the latest answers");
    const kith_status status = kith_session_refresh(app->loop, false, task, error);
    tui_progress_end(&progress);
    tui_app_sync(app);
    return status;
}

/* On a large network they take minutes, and the file is of use without them. */
static kith_status update_others(tui_app *app, bool *behind, kith_error *error)
{
    tui_progress progress;
    const kith_task *task = tui_progress_begin(&progress, app, "Running the other detectors");
    progress.way_out = "export without waiting for them";
    const kith_status status = kith_session_refresh(app->loop, true, task, error);
    tui_progress_end(&progress);
    tui_app_sync(app);
    *behind = status == KITH_ERROR_CANCELLED && progress.escaped;
    return *behind ? KITH_OK : status;
}

/* Puts any warnings in a window, where they wait to be read. */
static void show_warnings(tui_app *app, const kith_strings *warnings)
{
    if (kith_strings_count(warnings) == 0)
        return;
    tui_menu menu = {.title = "Done, but note"};
    tui_list_warnings(&menu, warnings);
    tui_app_sync(app);
    tui_menu_run(app, &menu);
}

kith_status tui_do_export(tui_app *app, const tui_call *call, kith_error *error)
{
    const kith_export_kind *kind = NULL;
    if (call->count == 0)
        return choose_export(app, error);
    KITH_TRY(kith_export_find(call->arguments[0], &kind, error));
    if (call->count == 1)
        return propose_file(app, kind, error);
    const tui_path path = tui_path_of(call->arguments[1]);
    const kith_export_options options = {.path = path.text, .format = call->arguments[2]};
    bool behind = false;
    KITH_TRY(kith_export_check(kind, &options, error));
    KITH_TRY(check_target(app, path.text, error));
    if (kind->needs_lead)
        KITH_TRY(update_lead(app, error));
    if (kind->needs_every_row)
        KITH_TRY(update_others(app, &behind, error));
    kith_strings warnings = {0};
    tui_progress progress;
    const kith_task *task = tui_progress_begin(&progress, app, "Exporting");
    const kith_status status = kith_export(app->loop, kind, &options, task, &warnings, error);
    tui_progress_end(&progress);
    if (status == KITH_OK) {
        tui_say(app, TUI_DONE, "Exported the %s to %s%s", kind->name, path.text,
                behind ? " (some detectors are behind)" : "");
        show_warnings(app, &warnings);
    }
    kith_strings_release(&warnings);
    return status;
}

/* A path of "-" would read the keyboard. */
static kith_status source_of(tui_app *app, const tui_call *call, tui_path *path, kith_error *error)
{
    *path = tui_path_of(call->arguments[0]);
    if (strcmp(path->text, "-") == 0)
        return kith_fail(error, KITH_ERROR_USAGE, "'-' is not a file: name one to read");
    /* Reading reports no progress, and is long only with a very large file. */
    tui_say(app, TUI_TOLD, "Reading %s…", tui_brief(path->text).text);
    tui_app_draw(app, NULL);
    kith_text_clear(&app->message);
    return KITH_OK;
}

static void say_imported(tui_app *app, const kith_imported *imported)
{
    const kith_ledger *ledger = kith_session_info(app->loop).ledger;
    const uint32_t disputed = kith_ledger_tally(ledger).disputed;
    tui_say(app, TUI_DONE, "Imported %s", tui_counted(imported->added, "answer").text);
    if (imported->known > 0)
        kith_text_printf(&app->message, " (%s known already)", tui_count(imported->known).text);
    kith_text_put(&app->message, ". ");
    tui_describe_agreement(ledger, &app->message);
    if (disputed > 0)
        kith_text_printf(&app->message, " View 5 lists %s.",
                         tui_counted(disputed, "disputed pair").text);
}

/* Of a file that was refused. A session has no other fault that counts as bad input. */
static bool only_nodes_are_unknown(const tui_app *app, const char *path)
{
    kith_records records = {0};
    const bool reads =
        kith_is_session(path) ||
        kith_read_constraints(path, app->scene.graph, true, &records, NULL, NULL) == KITH_OK;
    kith_records_release(&records);
    return reads;
}

static bool wants_the_rest(tui_app *app, const kith_error *error)
{
    tui_menu menu = {.title = "Nothing was imported", .accept = "choose"};
    tui_menu_add(&menu, TUI_ITEM_WARNING, NULL, "%s", error->message);
    tui_menu_gap(&menu);
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "stop", "leave the session as it is");
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "retry",
                 "pass over answers on nodes that this network lacks");
    return tui_menu_run(app, &menu) == 1;
}

kith_status tui_do_import(tui_app *app, const tui_call *call, kith_error *error)
{
    tui_path path;
    KITH_TRY(source_of(app, call, &path, error));
    kith_imported imported = {0};
    kith_status status = kith_session_import_file(app->loop, path.text, false, &imported, error);
    if (status == KITH_ERROR_INPUT && only_nodes_are_unknown(app, path.text) &&
        wants_the_rest(app, error)) {
        kith_reading_release(&imported.reading);
        imported = (kith_imported){0};
        status = kith_session_import_file(app->loop, path.text, true, &imported, error);
    }
    if (status == KITH_OK) {
        say_imported(app, &imported);
        show_warnings(app, &imported.reading.warnings);
    }
    kith_reading_release(&imported.reading);
    return status;
}

static kith_status show_scored(tui_app *app, kith_status status, kith_reading *reading,
                               const char *done)
{
    if (status == KITH_OK) {
        tui_app_show_view(app, TUI_SCORES);
        tui_say(app, TUI_DONE, "%s", done);
        show_warnings(app, &reading->warnings);
    }
    kith_reading_release(reading);
    return status;
}

kith_status tui_do_truth(tui_app *app, const tui_call *call, kith_error *error)
{
    tui_path path;
    KITH_TRY(source_of(app, call, &path, error));
    kith_reading reading = {0};
    const kith_status status = kith_session_set_truth(app->loop, path.text, &reading, error);
    return show_scored(app, status, &reading,
                       "The detectors are scored against this truth; they never see it.");
}

kith_status tui_do_cover(tui_app *app, const tui_call *call, kith_error *error)
{
    tui_path path;
    KITH_TRY(source_of(app, call, &path, error));
    kith_reading reading = {0};
    const kith_status status =
        kith_session_add_cover(app->loop, call->arguments[1], path.text, &reading, error);
    if (status == KITH_OK)
        app->scores.list.cursor = kith_session_row_count(app->loop) - 1;
    return show_scored(app, status, &reading, "The file's communities have a row of their own.");
}
