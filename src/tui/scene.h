#ifndef KITH_TUI_SCENE_H
#define KITH_TUI_SCENE_H

#include "session/session.h"

/* What there is to show. Its pointers hold for one call: keep node and community numbers. */
typedef struct tui_scene {
    const kith_session *loop;
    const kith_graph *graph;
    int name_width; /* of a column that fits the names, or all but the very long ones */
    /* The communities on show, which may be earlier ones. NULL before the first run, and in blind
     * mode. */
    const kith_state *state;
    uint64_t version; /* changes whenever `state` does: the key for anything cached from it */
    kith_prompt prompt;
    bool blind;
    kith_progress progress;
} tui_scene;

/* The keys that each view takes in its own way. */
typedef enum tui_motion {
    TUI_UP,
    TUI_DOWN,
    TUI_LEFT,
    TUI_RIGHT,
    TUI_PAGE_UP,
    TUI_PAGE_DOWN,
    TUI_FIRST,    /* Home, g */
    TUI_LAST,     /* End, G */
    TUI_OPEN,     /* Enter */
    TUI_BACK,     /* Escape, Backspace */
    TUI_NEXT,     /* Tab */
    TUI_PREVIOUS, /* Shift-Tab */
    TUI_ZOOM_IN,  /* + */
    TUI_ZOOM_OUT, /* - */
    TUI_FIT,      /* 0: the whole network */
    TUI_TO_PAIR,  /* p: the surroundings of the question */
    TUI_LABELS,   /* t: labels on or off */
} tui_motion;

#endif
