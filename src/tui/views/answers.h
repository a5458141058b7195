#ifndef KITH_TUI_VIEWS_ANSWERS_H
#define KITH_TUI_VIEWS_ANSWERS_H

#include "tui/list.h"
#include "tui/view.h"
#include "tui/views/card.h"
#include "tui/views/history.h"

typedef struct tui_answers_view {
    tui_history history;
    tui_list list;
    /* The answer under the cursor as last drawn. The cursor stays on it when the detectors move
     * others in and out of the filter. */
    bool anchored;
    uint32_t anchor;
    tui_box filters[TUI_FILTER_COUNT]; /* as last drawn */
    tui_card_pane cards[2];            /* of the nodes in a dispute */
} tui_answers_view;

/* NULL when the list is empty. */
const tui_history_row *tui_answers_selected(tui_answers_view *view, const tui_scene *scene);
/* Each of these starts at the top of the new list. */
void tui_answers_filter(tui_answers_view *view, tui_filter filter);
void tui_answers_search(tui_answers_view *view, const char *text);
/* Selects an answer by the number that the view shows; false if there is none. */
bool tui_answers_go_to(tui_answers_view *view, const tui_scene *scene, uint64_t number);
void tui_answers_release(tui_answers_view *view);

#endif
