#ifndef KITH_TUI_VIEWS_ATTRIBUTES_H
#define KITH_TUI_VIEWS_ATTRIBUTES_H

/* A node's attributes, wrapped into rows only as far down as someone has looked. A node may have
 * megabytes of text, or thousands of columns. */

#include "graph/graph.h"
#include "tui/draw.h"

typedef struct tui_attribute_row {
    uint32_t field;    /* 0 for the node's name, else one more than a column */
    size_t start, end; /* in bytes of its text */
} tui_attribute_row;

/* Zero is empty. */
typedef struct tui_attributes {
    uint32_t node;
    int width, labels; /* of a row, and of the label that it starts with */
    KITH_VEC(tui_attribute_row) rows;
    tui_attribute_row next; /* where the wrapping has got to */
} tui_attributes;

/* Starts afresh, unless it is for this node and these widths already. */
void tui_attributes_set(tui_attributes *attributes, uint32_t node, int width, int labels);
/* Wraps until there are `wanted` rows or no more text, and returns how many there are. */
int tui_attributes_wrap(tui_attributes *attributes, const kith_graph *graph, int wanted);
/* Those rows that are wrapped, with row `scroll` at the top of the box. */
void tui_attributes_draw(const tui_attributes *attributes, const kith_graph *graph, tui_box box,
                         int scroll);
void tui_attributes_release(tui_attributes *attributes);

#endif
