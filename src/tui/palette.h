#ifndef KITH_TUI_PALETTE_H
#define KITH_TUI_PALETTE_H

/* The colour and the mark of each community. While there are enough to go round, no two share
 * either. A community keeps its own, unless it would look like another in the same question. */

#include "base/map.h"
#include "session/communities.h"
#include "tui/style.h"

typedef struct tui_look {
    tui_style style;
    const char *mark; /* one column wide */
} tui_look;

/* Zero is empty. When memory runs out, a community's look follows from its number alone. */
typedef struct tui_palette {
    kith_map looks; /* by number */
    uint64_t version;
} tui_palette;

/* Gives a look to each community that lacks one. Does nothing twice for one `version`. */
void tui_palette_follow(tui_palette *palette, const kith_state *state, uint64_t version);
/* Makes the communities in these lists of places differ from one another. */
void tui_palette_tell_apart(tui_palette *palette, const kith_state *state, const kith_span *lists,
                            size_t count);
tui_look tui_palette_look(const tui_palette *palette, uint32_t number);
void tui_palette_release(tui_palette *palette);

#endif
