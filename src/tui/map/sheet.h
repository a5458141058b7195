#ifndef KITH_TUI_MAP_SHEET_H
#define KITH_TUI_MAP_SHEET_H

/* An excerpt of the network with a place for each item. */

#include "graph/excerpt.h"
#include "graph/layout.h"
#include "session/communities.h"

typedef struct tui_sheet {
    kith_excerpt excerpt;
    uint32_t count;
    uint32_t *keys;      /* what lasts from run to run: nodes, or communities' numbers */
    kith_layout *layout; /* while it is at work */
    /* These three are set once it has finished. */
    kith_position *positions;
    uint64_t *links; /* shortest first; read them with tui_sheet_link */
    kith_bounds frame;
    bool continues; /* the sheet before it, whose places it kept */
} tui_sheet;

/* Takes over `excerpt`. `state` numbers the communities of an overview. Items that `before`, which
 * may be NULL, has placed stay there, unless most are new. Release the sheet on failure too. */
bool tui_sheet_start(tui_sheet *sheet, kith_excerpt *excerpt, const kith_state *state,
                     const tui_sheet *before);
/* Does a slice of the layout. False when memory runs out. */
bool tui_sheet_advance(tui_sheet *sheet);
/* Turns a finished sheet so that its first item lies level with its second, and left of it. */
void tui_sheet_level(tui_sheet *sheet);
void tui_sheet_release(tui_sheet *sheet);

/* The item with this key, or KITH_NONE. */
uint32_t tui_sheet_find(const tui_sheet *sheet, uint32_t key);
kith_edge tui_sheet_link(const tui_sheet *sheet, uint64_t index);

static inline bool tui_sheet_is_overview(const tui_sheet *sheet)
{
    return sheet->excerpt.radii;
}

#endif
