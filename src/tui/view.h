#ifndef KITH_TUI_VIEW_H
#define KITH_TUI_VIEW_H

#include "tui/scene.h"
#include "tui/widgets.h"

typedef struct tui_app tui_app;

/* In the order of their keys, 1 to 5. */
typedef enum tui_view_id {
    TUI_ASK,
    TUI_COMMUNITIES,
    TUI_MAP,
    TUI_SCORES,
    TUI_ANSWERS,
    TUI_VIEW_COUNT,
} tui_view_id;

/* An action to show at the foot of a view, with the key that the table of actions gives it. */
typedef struct tui_offer {
    const char *action, *label;
} tui_offer;

typedef struct tui_view {
    const char *name;
    const char *about; /* for the help */
    void (*draw)(tui_app *app, tui_box box);
    void (*move)(tui_app *app, tui_motion motion);
    /* The most useful first; ends with NULLs. */
    const tui_offer *(*offers)(const tui_app *app);
    int offer_rows;
} tui_view;

extern const tui_view tui_ask, tui_communities, tui_map_view, tui_scores, tui_answers;

const tui_view *tui_view_at(tui_view_id id);

#endif
