#ifndef KITH_TUI_VIEWS_PLACING_H
#define KITH_TUI_VIEWS_PLACING_H

/* The question about one node: where it belongs, or in an audit, whether kith has it right. */

#include "tui/list.h"
#include "tui/views/card.h"

enum { TUI_MOST_OPTIONS = 32 };

/* The keys that take the first options at once. 1 to 5 are the views. */
#define TUI_OPTION_KEYS "67890"

typedef struct tui_option {
    uint32_t number; /* of a community */
    float chance;    /* NAN when there is no estimate */
    uint32_t reason; /* in `reasons` */
    bool ticked;
    bool confirmed; /* a person has put the node there before */
} tui_option;

/* The options stay as they were first shown, so that a rerun cannot change what a key means. Zero
 * is empty. */
typedef struct tui_placing {
    bool loaded, blind;
    uint32_t node, ledger_length;
    bool auditing;   /* the options are kith's result, to be called right or wrong */
    bool correcting; /* they were called wrong, and the user is saying what is right */
    bool ruled_out;  /* and has said where it is not */
    bool touched;    /* the user has changed the ticks */
    tui_option options[TUI_MOST_OPTIONS];
    size_t count;
    kith_strings reasons;
    tui_list list;
    int rows_each; /* option, as last drawn */
    tui_card_pane card;
} tui_placing;

/* Follows the scene's question, which must be about a node. */
void tui_placing_refresh(tui_placing *placing, const tui_scene *scene, bool auditing);
/* The numbers of the ticked options; with none ticked and `or_cursor`, of the one at the cursor. */
size_t tui_placing_marked(const tui_placing *placing, bool or_cursor,
                          uint32_t numbers[TUI_MOST_OPTIONS]);
/* Ticks a community, which becomes an option if it is none. */
void tui_placing_tick(tui_placing *placing, uint32_t number);
/* Ticks or unticks the option at the cursor. */
void tui_placing_toggle(tui_placing *placing);
/* Goes from an audit's result to the likely corrections. */
void tui_placing_correct(tui_placing *placing, const tui_scene *scene);
void tui_placing_release(tui_placing *placing);

/* Takes what it needs off the top of `box`. */
void tui_placing_draw(tui_placing *placing, const tui_scene *scene, tui_box *box);
void tui_placing_move(tui_placing *placing, const tui_scene *scene, tui_motion motion);

#endif
