#ifndef KITH_TUI_KEYS_H
#define KITH_TUI_KEYS_H

#include "base/vec.h"
#include "tui/mouse.h"
#include "tui/paste.h"

/* A Unicode character, or one of these. */
typedef uint32_t tui_key;

enum {
    TUI_KEY_NONE = 0,
    TUI_KEY_TAB = '\t',
    TUI_KEY_ENTER = '\n',
    TUI_KEY_ESCAPE = 0x1b,
    TUI_KEY_BACKSPACE = 0x7f,
    TUI_KEY_UP = 0x200000,
    TUI_KEY_DOWN,
    TUI_KEY_LEFT,
    TUI_KEY_RIGHT,
    TUI_KEY_PAGE_UP,
    TUI_KEY_PAGE_DOWN,
    TUI_KEY_HOME,
    TUI_KEY_END,
    TUI_KEY_DELETE,
    TUI_KEY_BACK_TAB,
    TUI_KEY_F1,
    TUI_KEY_CLICK, /* these four happen at the pointer */
    TUI_KEY_DRAG,
    TUI_KEY_WHEEL_UP,
    TUI_KEY_WHEEL_DOWN,
    TUI_KEY_PASTED = 0x1000000, /* a flag on a character */
};

#define TUI_CONTROL(letter) ((tui_key)(letter)&0x1f)

/* Keys that have been typed and not yet handled. Zero is empty. */
typedef struct tui_keys {
    kith_u32s queue;
    size_t taken;
    bool pasting;
    tui_paste paste;
    double last_read;
    tui_mouse_report report;
    tui_pointer pointer; /* as of the last key taken */
} tui_keys;

/* Teaches curses the sequences that its terminal descriptions lack. */
void tui_keys_start(void);
/* Queues what the terminal has sent. Never blocks. */
void tui_keys_read(tui_keys *keys, int fd);
/* TUI_KEY_NONE when there is none. */
tui_key tui_keys_take(tui_keys *keys);
/* The key `ahead` places down the queue, or TUI_KEY_NONE. */
tui_key tui_keys_peek(const tui_keys *keys, size_t ahead);
void tui_keys_forget(tui_keys *keys);

/* TUI_KEY_NONE for an unknown name. */
tui_key tui_key_named(const char *name, size_t length);
/* Whether `key` is among `names`, such as "k Up Ctrl-P". */
bool tui_key_among(tui_key key, const char *names);

#endif
