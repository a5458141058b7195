#ifndef KITH_TUI_VIEWS_ASK_H
#define KITH_TUI_VIEWS_ASK_H

#include "tui/view.h"
#include "tui/views/placing.h"

typedef struct tui_ask_view {
    uint64_t scrolled_pair; /* the scrolling starts afresh with each pair */
    size_t scroll, last_scroll, page;
    tui_attributes attributes[2];
    tui_placing placing;

    /* A question of the user's own choosing, which stands in for the question until it is answered.
     */
    bool own;
    kith_prompt own_prompt;
    tui_view_id came_from;
} tui_ask_view;

/* With a `b` of KITH_NONE, asks where `a` belongs. */
void tui_ask_own_pair(tui_app *app, uint32_t a, uint32_t b);
/* Goes back to where the user was before, if the pair on show is their own. */
void tui_ask_leave_own_pair(tui_app *app);
void tui_ask_release(tui_ask_view *view);

#endif
