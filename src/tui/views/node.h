#ifndef KITH_TUI_VIEWS_NODE_H
#define KITH_TUI_VIEWS_NODE_H

/* A node in the Communities view: its card, and why it is where it is. */

#include "tui/views/card.h"

/* Zero is empty. */
typedef struct tui_node_pane {
    tui_card_pane card;
    uint64_t version; /* of the scene, with the node and the community, that the rest is for */
    uint32_t node, first;
    kith_u32s communities; /* places in the state: its own, or if it has none, the likeliest */
    kith_strings reasons;  /* beside them */
} tui_node_pane;

/* `first`, a place in the scene's state or KITH_NONE, is told of before its other communities. */
void tui_node_pane_draw(tui_node_pane *pane, const tui_scene *scene, uint32_t node, uint32_t first,
                        tui_box box);
void tui_node_pane_release(tui_node_pane *pane);

#endif
