#ifndef KITH_TUI_PROMPT_H
#define KITH_TUI_PROMPT_H

/* The command line as it is drawn, under its candidates and its command's help. */

#include "tui/complete.h"

typedef struct tui_prompt {
    kith_text before, after; /* the cursor */
    tui_completion completion;
    uint32_t chosen; /* the candidate that Tab has reached, or KITH_NONE */
    bool full;       /* the line can take no more */
} tui_prompt;

/* An overlay, whose context is a tui_prompt. */
void tui_prompt_draw(tui_app *app, void *context, tui_box screen);
void tui_prompt_release(tui_prompt *prompt);

#endif
