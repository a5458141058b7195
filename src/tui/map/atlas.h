#ifndef KITH_TUI_MAP_ATLAS_H
#define KITH_TUI_MAP_ATLAS_H

/* The state of the map, which its files share: where the user is, and the sheets that show it. */

#include "tui/map/map.h"
#include "tui/map/picture.h"

typedef enum tui_subject_kind {
    TUI_SUBJECT_NOTHING,
    TUI_SUBJECT_NETWORK,
    TUI_SUBJECT_OVERVIEW,  /* of the communities after the `a` largest */
    TUI_SUBJECT_COMMUNITY, /* the one numbered `a` */
    TUI_SUBJECT_AROUND,    /* the nodes `a` and `b`, which may be one */
    TUI_SUBJECT_PAIR,      /* around the question, whichever it is */
} tui_subject_kind;

typedef struct tui_subject {
    tui_subject_kind kind;
    uint32_t a, b;
} tui_subject;

/* Keeps a sheet up to date with a subject. */
typedef struct tui_page {
    tui_subject subject;
    uint64_t version; /* of the communities that `next`, or else `sheet`, was made from */
    uint32_t most;    /* items */
    tui_sheet sheet;  /* the last one finished */
    tui_sheet next;   /* while it is laid out */
    bool failed;
    tui_camera camera;
} tui_page;

struct tui_map {
    bool small;            /* the whole network is drawn, and the camera goes to the place */
    tui_subject place;     /* NOTHING is the top: the whole network, or its communities */
    tui_subject came_from; /* where going back leads */
    tui_subject aimed;     /* what the camera was last aimed at */
    uint32_t selected_node, selected_number;
    bool seek_selected; /* bring it into view at the next drawing */
    bool labels;
    uint32_t skipped; /* communities that the overview has paged past */
    tui_box box;      /* of the last picture */
    tui_page top, inner, pair;
    tui_page *shown; /* by the last drawing */
};

/* Starts a new sheet if the subject or the communities have changed. `kept`, a node or KITH_NONE,
 * is not left out of a community. A small sheet is finished at once. */
void tui_page_turn(tui_page *page, const tui_scene *scene, tui_subject subject, uint32_t most,
                   uint32_t kept);
void tui_page_advance(tui_page *page);
/* The sheet that can be drawn now, or NULL. */
const tui_sheet *tui_page_sheet(const tui_page *page);
void tui_page_release(tui_page *page);

bool tui_subject_equal(tui_subject a, tui_subject b);

/* The place as it can be shown now: never NOTHING, and PAIR has its nodes. */
tui_subject tui_map_subject(const tui_map *map, const tui_scene *scene);
/* The page for that, brought up to date. */
tui_page *tui_map_page(tui_map *map, const tui_scene *scene);
/* The selected item of a sheet, or KITH_NONE. */
uint32_t tui_map_selected(const tui_map *map, const tui_sheet *sheet);
/* Points the camera at a place or a selection that is new. The page has a sheet. */
void tui_map_aim(tui_map *map, const tui_scene *scene, tui_page *page);

/* The words around a picture. */
void tui_map_draw_caption(const tui_picture *picture, tui_subject subject, bool thinned,
                          tui_pen pen);
void tui_map_draw_status(const tui_picture *picture, tui_pen pen);
void tui_map_draw_legend_rows(const tui_picture *picture, tui_box box);
void tui_map_draw_legend_column(const tui_picture *picture, tui_box box);

#endif
