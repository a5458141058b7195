#include "tui/progress.h"

#include "tui/app.h"
#include "tui/menu.h"

static const double redraw_every = 0.08, long_wait = 1;

/* The loop is in the middle of a call, so this draws over the last picture and asks it nothing. */
static void draw(const tui_progress *progress, const char *stage, double done)
{
    tui_box screen = tui_terminal_box();
    if (!progress->app->map) {
        tui_terminal_erase();
        screen = tui_page(screen, "one moment");
    }
    const tui_box box = tui_inset(tui_window(tui_centre(screen, 60, 8), progress->title), 0, 1);
    tui_pen pen = tui_line(box, 0);
    if (done >= 0)
        tui_printf_right(&pen, TUI_MUTED, " %.0f%%", 100 * done);
    tui_put(&pen, TUI_PLAIN, stage ? stage : "");
    pen = tui_line(box, 1);
    tui_gauge(&pen, done, box.width);
    pen = tui_line(box, 3);
    tui_put_hint(&pen, (tui_hint){"Esc", progress->way_out});
    tui_terminal_show(NULL);
}

static bool wants_out(tui_terminal *terminal)
{
    tui_terminal_wait(terminal, -1, 0);
    for (size_t i = 0; tui_keys_peek(&terminal->keys, i); i++)
        if (tui_keys_peek(&terminal->keys, i) == TUI_KEY_ESCAPE)
            return true;
    return terminal->interrupted || terminal->closing;
}

static void report(void *context, const char *stage, double done)
{
    tui_progress *progress = context;
    const double now = kith_seconds();
    if (now - progress->drawn < redraw_every)
        return;
    progress->drawn = now;
    if (wants_out(&progress->app->terminal))
        atomic_store(&progress->cancel, true);
    draw(progress, stage, done);
}

const kith_task *tui_progress_begin(tui_progress *progress, tui_app *app, const char *title)
{
    progress->task = (kith_task){&progress->cancel, report, progress, app->threads};
    progress->app = app;
    progress->title = title;
    progress->way_out = "cancel";
    progress->started = progress->drawn = kith_seconds();
    atomic_init(&progress->cancel, false);
    if (app->loop)
        kith_session_set_task(app->loop, &progress->task);
    if (app->map)
        tui_app_draw(app, NULL);
    return &progress->task;
}

void tui_progress_end(tui_progress *progress)
{
    tui_terminal *terminal = &progress->app->terminal;
    if (progress->app->loop)
        kith_session_set_task(progress->app->loop, NULL);
    const bool cancelled = atomic_load(&progress->cancel);
    progress->escaped = cancelled && !terminal->interrupted && !terminal->closing;
    if (cancelled)
        terminal->interrupted = false;
    /* Keys pressed in impatience were not meant for the screen that comes next. */
    if (cancelled || kith_seconds() - progress->started > long_wait) {
        tui_terminal_wait(terminal, -1, 0);
        tui_keys_forget(&terminal->keys);
    }
}
