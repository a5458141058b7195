#ifndef KITH_TUI_VIEWS_COMMUNITIES_H
#define KITH_TUI_VIEWS_COMMUNITIES_H

/* Three panes, of which two show: the communities, the members of one, and the card of one. */

#include "tui/view.h"
#include "tui/views/node.h"
#include "tui/views/profile.h"
#include "tui/views/tree.h"

typedef enum tui_pane { TUI_PANE_TREE, TUI_PANE_MEMBERS, TUI_PANE_CARD } tui_pane;

typedef struct tui_communities_view {
    tui_pane pane; /* that the keys go to */
    tui_tree tree;
    tui_list list;   /* over what a search found, the tree, and the unassigned */
    uint32_t number; /* of the selected list, which the cursor follows; 0 takes the cursor's */
    tui_members members;
    tui_profile profile;
    tui_node_pane node;
    kith_text search; /* empty when there is none */
    kith_u32s found;
    bool has_picked; /* `picked` is the first half of a pair of the user's own */
    uint32_t picked;
} tui_communities_view;

/* Brings the lists up to date, and gives the selected one. NULL when there are no communities to
 * show yet, and in blind mode. */
tui_members *tui_communities_members(tui_communities_view *view, const tui_scene *scene);
/* Selects a community by its number, or one of the other lists. */
void tui_communities_select(tui_communities_view *view, uint32_t number);
/* Selects the node, in the community in which it is strongest or among the unassigned. */
bool tui_communities_show_node(tui_communities_view *view, const tui_scene *scene, uint32_t node);
/* Lists these nodes, which it takes over, as what `search` found. */
void tui_communities_show_found(tui_communities_view *view, const char *search, kith_u32s *found);
void tui_communities_release(tui_communities_view *view);

/* While earlier communities are on show, says so in a row cut off the top of `box`. */
void tui_put_steps_back(const tui_app *app, tui_box *box);

#endif
