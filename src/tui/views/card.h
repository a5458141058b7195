#ifndef KITH_TUI_VIEWS_CARD_H
#define KITH_TUI_VIEWS_CARD_H

/* What the screen tells of one node: its attributes, its communities and its links. */

#include "tui/flow.h"
#include "tui/scene.h"
#include "tui/views/attributes.h"

typedef struct tui_card {
    tui_attributes *attributes; /* kept from one drawing to the next */
    uint32_t node;
    uint32_t other;   /* what it shares with this node comes first; may be KITH_NONE */
    bool communities; /* has a row for them */
} tui_card;

/* Rows past those on show that are wrapped: enough for the scrollbar and the next key. */
enum { TUI_LOOK_AHEAD = 500 };

int tui_card_label_width(const kith_graph *graph);
/* The rows that a card takes when no attribute wraps. */
int tui_card_rows(const tui_scene *scene);

void tui_card_title(tui_pen pen, const kith_graph *graph, uint32_t node);
/* The rows under the title, when the links may fill it up to `end_row`. Of a card with more than
 * `most` rows, it says only that it has at least as many. */
int tui_card_measure(const tui_card *card, const tui_scene *scene, int width, int end_row,
                     int most);
/* The title, and the rest from row `scroll` on. */
void tui_card_draw(const tui_card *card, const tui_scene *scene, tui_box box, int scroll);

/* A card that stands alone, and scrolls. Zero is empty; release its attributes. */
typedef struct tui_card_pane {
    tui_attributes attributes;
    size_t scroll, last_scroll, page;
} tui_card_pane;

/* Takes what it needs off the top of `box`, within these rows, the title's included. */
void tui_card_pane_draw(tui_card_pane *pane, const tui_scene *scene, uint32_t node, tui_box *box,
                        int least_rows, int most_rows);
void tui_card_pane_move(tui_card_pane *pane, tui_motion motion);

/* "Not linked. Both link to Bulgaria." */
void tui_put_ties(tui_pen pen, const kith_graph *graph, uint32_t a, uint32_t b);

#endif
