#ifndef KITH_TUI_SCENE_H
#define KITH_TUI_SCENE_H

#include "session/session.h"
#include "tui/mouse.h"
#include "tui/palette.h"

/* What there is to show. Its pointers hold for one call: keep node and community numbers. */
typedef struct tui_scene {
    const kith_session *loop;
    const kith_graph *graph;
    int name_width;  /* of a column that fits the names, or all but the very long ones */
    int label_width; /* the same for the names of the attributes */
    /* The communities on show, which may be earlier ones. NULL before the first run, and in blind
     * mode. */
    const kith_state *state;
    uint64_t version; /* changes whenever `state` does: the key for anything cached from it */
    kith_prompt prompt;
    bool blind;
    kith_progress progress;
    tui_palette palette;
    const tui_pointer *pointer; /* where a motion of the mouse happens */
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
    TUI_CLICK,
    TUI_DRAG,
    TUI_WHEEL_UP,
    TUI_WHEEL_DOWN,
    TUI_ZOOM_IN,  /* + */
    TUI_ZOOM_OUT, /* - */
    TUI_FIT,      /* 0: the whole network */
    TUI_TO_PAIR,  /* p: the surroundings of the question */
    TUI_LABELS,   /* t: labels on or off */
} tui_motion;

static inline bool tui_by_mouse(tui_motion motion)
{
    return motion >= TUI_CLICK && motion <= TUI_WHEEL_DOWN;
}

/* `community` is a place in the scene's state. */
static inline tui_look tui_look_of(const tui_scene *scene, uint32_t community)
{
    return tui_palette_look(&scene->palette, scene->state->identities[community].number);
}

#endif
