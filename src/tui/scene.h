#ifndef KITH_TUI_SCENE_H
#define KITH_TUI_SCENE_H

#include "graph/enrichment.h"
#include "session/session.h"
#include "tui/mouse.h"
#include "tui/palette.h"

/* A step of the log, told by one of its entries. */
typedef struct tui_step {
    uint32_t place;                        /* of that entry; KITH_NONE for no step */
    uint32_t more_nodes, more_communities; /* of which the step says the same */
} tui_step;

/* What there is to show. Its pointers hold for one call: keep node and community numbers. */
typedef struct tui_scene {
    const kith_session *loop;
    const kith_graph *graph;
    const kith_enrichment *enrichment; /* NULL when memory ran out */
    int name_width;  /* of a column that fits the names, or all but the very long ones */
    int label_width; /* the same for the names of the attributes */
    /* The communities on show, which may be earlier ones. NULL before the first run, and in blind
     * mode. */
    const kith_state *state;
    uint64_t version; /* changes whenever `state` does: the key for anything cached from it */
    kith_prompt prompt;
    tui_step last_statement;
    uint32_t ledger_length;
    bool blind, auditing;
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

static inline bool tui_asks_node(const tui_scene *scene)
{
    return scene->prompt.state == KITH_ASKING && scene->prompt.b == KITH_NONE;
}

/* The second node of the question, which is the first again if it is about one. */
static inline uint32_t tui_second_node(const tui_scene *scene)
{
    return scene->prompt.b == KITH_NONE ? scene->prompt.a : scene->prompt.b;
}

/* `community` is a place in the scene's state. */
static inline tui_look tui_look_of(const tui_scene *scene, uint32_t community)
{
    return tui_palette_look(&scene->palette, scene->state->identities[community].number);
}

#endif
