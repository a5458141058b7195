#include "tui/tui.h"

#include <string.h>

#include "tui/app.h"
#include "tui/command.h"
#include "tui/editor.h"
#include "tui/opening.h"
#include "tui/paths.h"

/* As a shell would need it typed. */
static void put_quoted(kith_text *text, const char *path)
{
    kith_text quoted = {0};
    const bool bare = !strpbrk(path, " '\"\\$`&;|<>()[]{}*?!#~");
    for (; *path; path++)
        kith_text_add(&quoted, *path == '\'' ? "'\\''" : path, *path == '\'' ? 4 : 1);
    kith_text_put(text, bare ? "" : "'");
    kith_text_put_printable(text, kith_text_get(&quoted));
    kith_text_put(text, bare ? "" : "'");
    free(quoted.chars);
}

static void bid_farewell(const tui_app *app, kith_text *farewell)
{
    const kith_session_facts info = kith_session_info(app->loop);
    if (!*info.path)
        return;
    if (app->unsaved)
        kith_text_put(farewell, "The last change could not be saved; all before it are safe.\n");
    kith_text_printf(farewell, "%s saved.\n  carry on:  kith ",
                     tui_counted(kith_ledger_tally(info.ledger).answers, "answer").text);
    put_quoted(farewell, info.path);
    kith_text_put(farewell, "\n  export:    kith export ");
    put_quoted(farewell, info.path);
    kith_text_put(farewell, kith_session_confirmed_nodes(app->loop) ||
                                    kith_ledger_tally(info.ledger).placements
                                ? " nodes\n"
                                : " constraints\n");
}

static kith_status run_session(tui_app *app, kith_text *farewell, kith_error *error)
{
    KITH_TRY(tui_app_start(app, error));
    for (tui_key key; (key = tui_next_key(app, NULL));)
        tui_handle_key(app, key);
    if (kith_session_info(app->loop).replaced) {
        KITH_TRY(kith_session_save_as(
            app->loop, tui_path_beside(kith_session_info(app->loop).path).text, error));
        kith_text_put(farewell,
                      "Another file took the session's place, so it was saved under a new name.\n");
    }
    bid_farewell(app, farewell);
    return KITH_OK;
}

kith_status kith_tui_run(const kith_tui_request *request, kith_text *farewell, kith_error *error)
{
    kith_error unwanted;
    error = error ? error : &unwanted;
    tui_app app = {.threads = request->options.threads};
    const bool piped = request->sources.graph && strcmp(request->sources.graph, "-") == 0;
    KITH_TRY(tui_terminal_open(&app.terminal, piped, error));
    kith_status status = tui_open_session(&app, request, error);
    if (status == KITH_OK && app.loop)
        status = run_session(&app, farewell, error);
    tui_editor_free(app.editor);
    tui_app_release(&app);
    tui_terminal_close(&app.terminal);
    const kith_status closed = kith_session_close(app.loop, status == KITH_OK ? error : NULL);
    return status == KITH_OK ? closed : status;
}
