#ifndef KITH_TUI_VIEWS_PROFILE_H
#define KITH_TUI_VIEWS_PROFILE_H

/* What is said of a community above its members: its size, who last came and went, and what marks
 * it out. */

#include "tui/views/members.h"

enum { TUI_MOST_MARKS = 8 };

/* Zero is empty. */
typedef struct tui_profile {
    uint64_t version; /* of the scene, and the community's number, that the marks are for */
    uint32_t number;
    kith_strings
        marks; /* in twos: a column, and its value with the share of members that have it */
} tui_profile;

/* Cuts its rows off the top of `box`: always as many, so that the members stay where they are. */
void tui_profile_draw(tui_profile *profile, const tui_members *members, const tui_scene *scene,
                      tui_box *box);
void tui_profile_release(tui_profile *profile);

#endif
