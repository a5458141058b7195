#ifndef KITH_TUI_APP_H
#define KITH_TUI_APP_H

/* The state of the screen, and the one place where it waits. */

#include "tui/terminal.h"
#include "tui/view.h"
#include "tui/views/answers.h"
#include "tui/views/ask.h"
#include "tui/views/communities.h"
#include "tui/views/scores.h"

typedef enum tui_tone { TUI_TOLD, TUI_DONE, TUI_WARNED, TUI_FAILED } tui_tone;

struct tui_app {
    tui_terminal terminal;
    struct tui_editor *editor;
    kith_session *loop; /* NULL until a session is open */
    uint32_t threads;
    int wake_fd;
    bool woken; /* there are results to collect */

    tui_scene scene;
    uint64_t loop_version; /* of the latest communities, when `scene` was set */
    size_t steps_back;     /* how far before them the communities on show are */

    tui_view_id view;
    tui_ask_view ask;
    tui_communities_view communities;
    struct tui_map *map;
    tui_scores_view scores;
    tui_answers_view answers;

    kith_text message; /* stays until the next key */
    tui_tone tone;
    bool unsaved; /* the last change could not be written */
    bool typing;  /* the command line is open, with its cursor at `cursor` */
    tui_pen cursor;
    uint32_t naming; /* the community whose name is being typed, whatever a rerun selects; or 0 */
    bool leaving;
};

/* Starts the detectors and the views on `app->loop`. */
kith_status tui_app_start(tui_app *app, kith_error *error);
/* Frees what the views hold. */
void tui_app_release(tui_app *app);

/* Sets the scene from the loop. Call it after any change to either. */
void tui_app_sync(tui_app *app);
void tui_app_show_state(tui_app *app, size_t steps_back);
void tui_app_show_view(tui_app *app, tui_view_id view);

void tui_say(tui_app *app, tui_tone tone, const char *format, ...) KITH_PRINTF(3, 4);

/* What is drawn over the view, or with `covers` in its place. */
typedef struct tui_overlay {
    void (*draw)(tui_app *app, void *context, tui_box screen);
    void *context;
    bool covers;
} tui_overlay;

/* `overlay` may be NULL. */
void tui_app_draw(tui_app *app, const tui_overlay *overlay);
/* Draws, and keeps the screen current until a key comes. Returns
 * TUI_KEY_NONE once the user is leaving. Results are collected meanwhile, so no pointer from the
 * loop outlives this call. */
tui_key tui_next_key(tui_app *app, const tui_overlay *overlay);

#endif
