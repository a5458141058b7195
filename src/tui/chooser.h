#ifndef KITH_TUI_CHOOSER_H
#define KITH_TUI_CHOOSER_H

/* Choosing a community by typing: a part of its name, its number, or one of its members. Names
 * that are spelt nearly like the text come before the offer to make a new community. */

#include "tui/view.h"

typedef struct tui_choice {
    const char *title;
    const char *accept; /* what Enter does */
    kith_span near;     /* nodes: the communities that they link to are listed first */
    uint32_t except;    /* a number, or 0 */
    bool may_create;
    bool naming;   /* the user means a new one, which may then have no name */
    bool may_tick; /* Tab takes the community too, and sets `ticked` */

    uint32_t number; /* the result */
    bool ticked;
} tui_choice;

/* `text`, which may be NULL, is what was typed already. The window opens unless that settles it.
 * Fails with KITH_ERROR_CANCELLED if the user backs out. */
kith_status tui_choose_community(tui_app *app, const char *text, tui_choice *choice,
                                 kith_error *error);
/* The number of the one community that the screen calls `text`, or that has this number; else 0. */
uint32_t tui_community_called(const tui_scene *scene, const char *text);
/* Adds the places of the communities that these nodes link to, the most linked first. */
void tui_communities_near(const tui_scene *scene, kith_span nodes, kith_u32s *places);
/* The scene with the present communities, also in blind mode. Its state may still be NULL. */
tui_scene tui_present_scene(const tui_scene *scene);

#endif
