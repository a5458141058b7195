#ifndef KITH_TUI_PASTE_H
#define KITH_TUI_PASTE_H

/* The text of a bracketed paste. It is read past curses, which spends two system calls a byte. */

#include <wchar.h>

#include "base/vec.h"

/* Zero is a paste that has just begun. */
typedef struct tui_paste {
    size_t ending; /* how many bytes of the closing sequence have come */
    mbstate_t shift;
    bool ended;
} tui_paste;

/* Adds the next few characters to `codes`. False when the terminal has sent no more. It never
 * blocks, and never reads beyond the paste's end. */
bool tui_paste_read(tui_paste *paste, int fd, kith_u32s *codes);

#endif
