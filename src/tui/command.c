#include "tui/command.h"

#include <string.h>

#include "tui/actions/handlers.h"
#include "tui/app.h"
#include "tui/editor.h"
#include "tui/words.h"

static kith_status find_action(const char *name, const tui_action **action, kith_error *error)
{
    /* For fingers that know vi. */
    const bool quits = strchr(name, 'q') && strspn(name, "wq!") == strlen(name);
    *action = tui_action_named(quits ? "quit" : strcmp(name, "w") == 0 ? "save" : name);
    if (*action)
        return KITH_OK;
    const char *nearest = NULL;
    size_t best = 3;
    for (size_t i = 0; i < tui_action_count(); i++) {
        const size_t distance = kith_edit_distance(name, tui_action_at(i)->name);
        if (distance < best && *tui_action_at(i)->name) {
            best = distance;
            nearest = tui_action_at(i)->name;
        }
    }
    if (nearest)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no command '%s'; did you mean '%s'?",
                         name, nearest);
    return kith_fail(error, KITH_ERROR_USAGE, "there is no command '%s'; ? lists them", name);
}

static bool at_end(const char *line)
{
    return line[strspn(line, " ")] == '\0';
}

static kith_status call_with(tui_app *app, const tui_action *action, const char *rest,
                             kith_text words[TUI_MOST_ARGUMENTS], kith_error *error)
{
    const size_t most = tui_action_most_arguments(action);
    tui_call call = {.value = action->value, .rest = rest + strspn(rest, " ")};
    for (; call.count < most && !at_end(rest); call.count++) {
        tui_word_take(&rest, call.count + 1 == most, &words[call.count]);
        if (words[call.count].failed)
            return kith_fail_memory(error);
        call.arguments[call.count] = kith_text_get(&words[call.count]);
    }
    if (!at_end(rest) || call.count < tui_action_least_arguments(action))
        return kith_fail(error, KITH_ERROR_USAGE, "the command is :%s %s", action->name,
                         most ? action->usage : "with nothing after it");
    return action->run(app, &call, error);
}

kith_status tui_command_run(tui_app *app, const char *line, kith_error *error)
{
    kith_text words[TUI_MOST_ARGUMENTS] = {0};
    const tui_action *action = NULL;
    tui_word_take(&line, false, &words[0]);
    kith_status status = find_action(kith_text_get(&words[0]), &action, error);
    if (status == KITH_OK)
        status = call_with(app, action, line, words, error);
    for (size_t i = 0; i < TUI_MOST_ARGUMENTS; i++)
        free(words[i].chars);
    return status;
}

kith_status tui_command_edit(tui_app *app, const char *line, kith_error *error)
{
    kith_text typed = {0};
    kith_status status = tui_editor_read(app, line, &typed, error);
    while (typed.length > 0 && typed.chars[typed.length - 1] == ' ')
        typed.chars[--typed.length] = '\0';
    if (status == KITH_OK && typed.length > 0)
        status = tui_command_run(app, typed.chars, error);
    free(typed.chars);
    return status;
}

kith_status tui_command_prompt(tui_app *app, const char *name, const char *argument,
                               kith_error *error)
{
    kith_text line = {0};
    kith_text_printf(&line, "%s%s", name, *name ? " " : "");
    if (*argument)
        tui_word_put(&line, argument, true);
    const kith_status status = tui_command_edit(app, kith_text_get(&line), error);
    free(line.chars);
    return status;
}

/* Not every terminal marks pasted text. Where a letter can answer, what arrives all at once and
 * reads like words is taken for a paste too, unless it starts a note. */
static bool begins_prose(const tui_app *app, tui_key key)
{
    static const char repeatable[] = "ynsurbxhjklgGptT+-67890[]q", leading_elsewhere[] = ":/?12345";
    if (app->view == TUI_SCORES || tui_action_of_key(key, app->view) == tui_action_named("note"))
        return false;
    size_t length = 0;
    bool wordy = false;
    for (; key >= ' ' && key < TUI_KEY_BACKSPACE && !strchr(leading_elsewhere, (int)key);
         length++) {
        wordy = wordy || !strchr(repeatable, (int)key);
        key = tui_keys_peek(&app->terminal.keys, length);
    }
    return wordy && length >= 3;
}

static kith_status run_by_key(tui_app *app, const tui_action *action, tui_key key,
                              kith_error *error)
{
    if (!action) {
        tui_say(app, TUI_TOLD, "That key does nothing here. Press ? for the keys.");
        return KITH_OK;
    }
    if (tui_action_least_arguments(action) > 0)
        return tui_command_prompt(app, action->name, "", error);
    return action->run(app, &(tui_call){.value = action->value, .by_key = key}, error);
}

void tui_handle_key(tui_app *app, tui_key key)
{
    kith_error error = {0};
    kith_text_clear(&app->message);
    const bool prose = begins_prose(app, key);
    if (prose)
        tui_keys_forget(&app->terminal.keys);
    if (prose || key & TUI_KEY_PASTED) {
        tui_say(app, TUI_WARNED, "Pasted text is ignored here. Press : or / first.");
        return;
    }
    const tui_action *action = tui_action_of_key(key, app->view);
    kith_status status = run_by_key(app, action, key, &error);
    if (status != KITH_OK && app->unsaved && kith_session_info(app->loop).replaced &&
        status != KITH_ERROR_USAGE)
        status = tui_offer_to_save_elsewhere(app, status, &error);
    if (status == KITH_ERROR_CANCELLED)
        tui_say(app, TUI_TOLD, "Cancelled.");
    else if (status != KITH_OK)
        tui_say(app, status == KITH_ERROR_USAGE ? TUI_WARNED : TUI_FAILED, "%s", error.message);
    if (action && !tui_action_moves(action))
        tui_app_sync(app);
}
