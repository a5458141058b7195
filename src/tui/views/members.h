#ifndef KITH_TUI_VIEWS_MEMBERS_H
#define KITH_TUI_VIEWS_MEMBERS_H

/* A list of nodes to work on: the members of a community, the unassigned, or what a search found.
 * While the same list is open a rerun does not reorder it, and newcomers go last. */

#include "tui/list.h"

/* Lists that are no community have these in place of a community's number. */
#define TUI_LIST_UNASSIGNED (UINT32_MAX - 1)
#define TUI_LIST_FOUND (UINT32_MAX - 2)

/* Zero is empty. */
typedef struct tui_members {
    uint64_t version; /* of the scene that the list is for */
    uint32_t number;
    uint32_t community; /* its place in the scene's state, or KITH_NONE */
    bool least_sure_first;
    kith_u32s order;
    kith_map ranks;       /* by node, also of those that have left and may come back */
    kith_map ticks;       /* by node: 1 or 0 */
    uint32_t ticked;      /* how many of `order` are */
    uint32_t last_ticked; /* a node, where a range starts */
    uint32_t overlapping;
    tui_list list;
} tui_members;

bool tui_members_are_current(const tui_members *members, const tui_scene *scene, uint32_t number);
/* `community` is as in the struct. */
void tui_members_load(tui_members *members, const tui_scene *scene, uint32_t number,
                      uint32_t community, kith_span nodes);
/* The next load sorts afresh, and starts at the top. */
void tui_members_sort(tui_members *members, bool least_sure_first);
void tui_members_release(tui_members *members);

/* KITH_NONE when there is none. */
uint32_t tui_members_selected(const tui_members *members);
/* False if the node is not listed. */
bool tui_members_select(tui_members *members, uint32_t node);
/* In a community, whether a person put the node there; in other lists, anywhere. */
bool tui_members_confirmed(const tui_members *members, const tui_scene *scene, uint32_t node);

bool tui_members_ticked(const tui_members *members, uint32_t node);
/* For a node that is listed. */
void tui_members_tick(tui_members *members, uint32_t node, bool on);
void tui_members_untick_all(tui_members *members);
/* Whether the pointer is on the column of ticks. */
bool tui_members_at_ticks(const tui_members *members, const tui_pointer *pointer);

/* The titles of the columns, and the rows. */
void tui_members_draw(tui_members *members, const tui_scene *scene, tui_box box, bool focused);

#endif
