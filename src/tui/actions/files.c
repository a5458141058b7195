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
    const kith_session_facts info = kith_session_info(app->loop);
    if (call->count > 0) {
        KITH_TRY(kith_session_save_as(app->loop, tui_path_of(call->arguments[0]).text, error));
        tui_say(app, TUI_DONE, "The session goes on in %s%s", kith_session_info(app->loop).path,
                app->unsaved ? " with all but your last change: make that again." : "");
        app->unsaved = false;
        return KITH_OK;
    }
    if (info.replaced)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "another file has taken the place of %s; :save FILE keeps this session",
                         info.path);
    if (app->unsaved)
        return kith_fail(error, KITH_ERROR_IO,
                         "the last change was not saved: make it again, or go on elsewhere with "
                         ":save FILE. All before it are in %s",
                         info.path);
    tui_say(app, TUI_DONE, "Everything is saved already, in %s", info.path);
    return KITH_OK;
}

kith_status tui_offer_to_save_elsewhere(tui_app *app, kith_status failure, kith_error *error)
{
    tui_app_sync(app);
    const char *path = kith_session_info(app->loop).path;
    const tui_path other = tui_path_beside(path);
    tui_menu menu = {.title = "NOT SAVED", .accept = "choose"};
    tui_menu_add(
        &menu, TUI_ITEM_WARNING, NULL,
        "%s was overwritten, moved or deleted while it was open. What you said in it is now "
        "only in memory.",
        path);
    tui_menu_gap(&menu);
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "save elsewhere",
                 "write the whole session to a new file, and go on there");
    tui_menu_add(&menu, TUI_ITEM_CHOICE, "not now",
                 ":save FILE does it later, and so does leaving");
    if (tui_menu_run(app, &menu) != 0)
        return failure;
    return tui_command_prompt(app, "save", other.text, error);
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

static kith_status write_export(tui_app *app, const kith_export_kind *kind,
                                const kith_export_options *options, kith_error *error)
{
    bool behind = false;
    if (kith_is_session(options->path))
        return kith_fail(error, KITH_ERROR_USAGE, "%s is a session; name another file",
                         options->path);
    KITH_TRY(kith_export_check(kind, options, error));
    KITH_TRY(check_target(app, options->path, error));
    if (kind->needs_lead)
        KITH_TRY(update_lead(app, error));
    if (kind->needs_every_row)
        KITH_TRY(update_others(app, &behind, error));
    kith_strings warnings = {0};
    tui_progress progress;
    const kith_task *task = tui_progress_begin(&progress, app, "Exporting");
    const kith_status status = kith_export(app->loop, kind, options, task, &warnings, error);
    tui_progress_end(&progress);
    if (status == KITH_OK) {
        tui_say(app, TUI_DONE, "Exported the %s to %s%s", kind->name, options->path,
                behind ? " (some detectors are behind)" : "");
        show_warnings(app, &warnings);
    }
    kith_strings_release(&warnings);
    return status;
}

/* The file, a format, and flags as `kith export` has them, in any order. A flag's value follows it
 * after a space or an equals sign. `words` keeps the strings. */
static kith_status read_export_options(const char *line, kith_strings *words,
                                       kith_export_options *options, kith_error *error)
{
    kith_text word = {0};
    bool fits = true;
    while (fits && *line) {
        tui_word_take(&line, false, &word);
        const char *text = kith_text_get(&word),
                   *equals = strncmp(text, "--", 2) == 0 ? strchr(text, '=') : NULL;
        fits = equals ? kith_strings_add(words, text, (size_t)(equals - text)) &&
                            kith_strings_put(words, equals + 1)
                      : kith_strings_put(words, text);
    }
    free(word.chars);
    if (!fits)
        return kith_fail_memory(error);
    for (uint32_t i = 1, count = kith_strings_count(words); i < count; i++) {
        const char *text = kith_strings_get(words, i);
        if (strcmp(text, "--implied") == 0 || strcmp(text, "--by-label") == 0)
            KITH_TRY(kith_export_option(options, text + 2, "", error));
        else if (strncmp(text, "--", 2) == 0)
            KITH_TRY(kith_export_option(options, text + 2,
                                        ++i < count ? kith_strings_get(words, i) : "", error));
        else if (options->path && options->format)
            return kith_fail(error, KITH_ERROR_USAGE,
                             "'%s' is one word too many; a path with spaces goes in double quotes",
                             text);
        else if (strcmp(text, "-o") != 0)
            *(options->path ? &options->format : &options->path) = text;
    }
    return options->path ? KITH_OK : kith_fail(error, KITH_ERROR_USAGE, "name the file to write");
}

kith_status tui_do_export(tui_app *app, const tui_call *call, kith_error *error)
{
    const kith_export_kind *kind = NULL;
    if (call->count == 0)
        return choose_export(app, error);
    KITH_TRY(kith_export_find(call->arguments[0], &kind, error));
    if (call->count == 1)
        return propose_file(app, kind, error);
    kith_strings words = {0};
    kith_export_options options = {0};
    kith_status status = read_export_options(call->rest, &words, &options, error);
    if (status == KITH_OK && options.path) {
        const tui_path path = tui_path_of(options.path);
        options.path = path.text;
        status = write_export(app, kind, &options, error);
    }
    kith_strings_release(&words);
    return status;
}

/* A path of "-" would read the keyboard. */
static kith_status source_of(tui_app *app, const char *typed, tui_path *path, kith_error *error)
{
    *path = tui_path_of(typed);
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
    tui_say(app, TUI_DONE, "Imported %s",
            tui_counted(imported->added, imported->communities ? "statement" : "answer").text);
    if (imported->communities > 0)
        kith_text_printf(&app->message, " on %s",
                         tui_counted(imported->communities, "community").text);
    if (imported->known > 0)
        kith_text_printf(&app->message, " (%s known already)", tui_count(imported->known).text);
    kith_text_put(&app->message, ". ");
    tui_describe_agreement(ledger, &app->message);
    if (disputed > 0)
        kith_text_printf(&app->message, " :filter disputed goes through %s.",
                         tui_counted(disputed, "dispute").text);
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

static kith_status import_file(tui_app *app, const char *path, unsigned flags,
                               kith_imported *imported, kith_error *error)
{
    tui_progress progress;
    tui_progress_begin(&progress, app, "Importing");
    const kith_status status = kith_session_import_file(app->loop, path, flags, imported, error);
    tui_progress_end(&progress);
    tui_app_sync(app);
    return status;
}

/* Takes the flags off the end of the line, and leaves the path in `typed`. */
static unsigned read_import_flags(const char *line, kith_text *typed)
{
    char *copy = kith_string_copy(line);
    unsigned flags = 0;
    for (char *last; copy && (last = strrchr(copy, ' ')); *last = '\0') {
        if (strcmp(last, " --lock") == 0)
            flags |= KITH_IMPORT_COMMUNITIES | KITH_IMPORT_LOCK;
        else if (strcmp(last, " --communities") == 0)
            flags |= KITH_IMPORT_COMMUNITIES;
        else if (strcmp(last, " --skip-unknown") == 0)
            flags |= KITH_IMPORT_SKIP_UNKNOWN;
        else if (last[1])
            break;
    }
    const char *rest = copy ? copy : line;
    tui_word_take(&rest, true, typed);
    free(copy);
    return flags;
}

kith_status tui_do_import(tui_app *app, const tui_call *call, kith_error *error)
{
    tui_path path;
    kith_text typed = {0};
    const unsigned flags = read_import_flags(call->rest, &typed);
    kith_status status = source_of(app, kith_text_get(&typed), &path, error);
    free(typed.chars);
    KITH_TRY(status);
    kith_imported imported = {0};
    status = import_file(app, path.text, flags, &imported, error);
    if (status == KITH_ERROR_INPUT && flags == 0 && only_nodes_are_unknown(app, path.text) &&
        wants_the_rest(app, error)) {
        kith_reading_release(&imported.reading);
        imported = (kith_imported){0};
        status = import_file(app, path.text, KITH_IMPORT_SKIP_UNKNOWN, &imported, error);
    }
    app->unsaved = app->unsaved || kith_session_info(app->loop).replaced;
    if (status == KITH_OK) {
        if (flags & KITH_IMPORT_COMMUNITIES)
            tui_app_show_view(app, TUI_COMMUNITIES);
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
    KITH_TRY(source_of(app, call->arguments[0], &path, error));
    kith_reading reading = {0};
    const kith_status status = kith_session_set_truth(app->loop, path.text, &reading, error);
    return show_scored(app, status, &reading,
                       "The detectors are scored against this truth; they never see it.");
}

kith_status tui_do_cover(tui_app *app, const tui_call *call, kith_error *error)
{
    tui_path path;
    KITH_TRY(source_of(app, call->arguments[0], &path, error));
    kith_reading reading = {0};
    const kith_status status =
        kith_session_add_cover(app->loop, call->arguments[1], path.text, &reading, error);
    if (status == KITH_OK)
        app->scores.list.cursor = kith_session_row_count(app->loop) - 1;
    return show_scored(app, status, &reading, "The file's communities have a row of their own.");
}
