#include "tui/keys.h"

#include <curses.h>
#include <string.h>

#include "base/error.h"
#include "base/task.h"

enum { PASTE_BEGINS = KEY_MAX + 1000, PASTE_ENDS, DECIMAL_REPORT, BYTE_REPORT };
enum { MOST_AT_ONCE = 1 << 16 };

/* In the queue, a gesture stands above TUI_KEY_PASTED, and its row and column below. */
enum { GESTURE_SHIFT = 25, ROW_SHIFT = 12, PLACE_MASK = (1 << ROW_SHIFT) - 1 };

/* A paste whose end never came must not leave the keyboard dead. */
static const double paste_patience = 2;

static const struct {
    tui_key key;
    int curses_code;
    const char *name, *sequence;
} named_keys[] = {
    {TUI_KEY_UP, KEY_UP, "Up", "\033[A"},
    {TUI_KEY_DOWN, KEY_DOWN, "Down", "\033[B"},
    {TUI_KEY_RIGHT, KEY_RIGHT, "Right", "\033[C"},
    {TUI_KEY_LEFT, KEY_LEFT, "Left", "\033[D"},
    {TUI_KEY_PAGE_UP, KEY_PPAGE, "PgUp", "\033[5~"},
    {TUI_KEY_PAGE_DOWN, KEY_NPAGE, "PgDn", "\033[6~"},
    {TUI_KEY_HOME, KEY_HOME, "Home", "\033[1~"},
    {TUI_KEY_END, KEY_END, "End", "\033[4~"},
    {TUI_KEY_DELETE, KEY_DC, "Del", "\033[3~"},
    {TUI_KEY_BACK_TAB, KEY_BTAB, "Shift-Tab", "\033[Z"},
    {TUI_KEY_F1, KEY_F(1), "F1", "\033OP"},
    {TUI_KEY_ENTER, KEY_ENTER, "Enter", "\033OM"},
    {TUI_KEY_BACKSPACE, KEY_BACKSPACE, "Backspace", NULL},
    {TUI_KEY_TAB, 0, "Tab", NULL},
    {TUI_KEY_ESCAPE, 0, "Esc", NULL},
    {' ', 0, "Space", NULL},
    {TUI_KEY_CLICK, 0, "Click", NULL},
    {TUI_KEY_DRAG, 0, "Drag", NULL},
    {TUI_KEY_WHEEL_UP, 0, "Wheel-Up", NULL},
    {TUI_KEY_WHEEL_DOWN, 0, "Wheel-Down", NULL},
};

void tui_keys_start(void)
{
    keypad(stdscr, TRUE);
    nodelay(stdscr, TRUE);
    set_escdelay(25);
    define_key("\033[200~", PASTE_BEGINS);
    define_key("\033[201~", PASTE_ENDS);
    define_key(NULL, KEY_MOUSE);
    define_key("\033[<", DECIMAL_REPORT);
    define_key("\033[M", BYTE_REPORT);
    for (size_t i = 0; i < KITH_COUNT(named_keys); i++)
        if (named_keys[i].sequence && key_defined(named_keys[i].sequence) == 0)
            define_key(named_keys[i].sequence, named_keys[i].curses_code);
}

static tui_key from_curses_code(tui_keys *keys, int code)
{
    if (code == PASTE_BEGINS) {
        keys->pasting = true;
        keys->paste = (tui_paste){0};
    }
    if (code == DECIMAL_REPORT || code == BYTE_REPORT)
        keys->report.form = code == DECIMAL_REPORT ? TUI_DECIMAL_REPORT : TUI_BYTE_REPORT;
    for (size_t i = 0; i < KITH_COUNT(named_keys); i++)
        if (named_keys[i].curses_code == code)
            return named_keys[i].key;
    return TUI_KEY_NONE;
}

static tui_key from_character(wint_t character)
{
    if (character == '\r')
        return TUI_KEY_ENTER;
    return character == '\b' ? TUI_KEY_BACKSPACE : character;
}

/* False when the terminal has sent no more. `*key` stays TUI_KEY_NONE for a part of something. */
static bool read_one(tui_keys *keys, tui_key *key)
{
    if (keys->report.form != TUI_NO_REPORT) {
        int x = 0, y = 0;
        const int byte = getch();
        const tui_gesture gesture =
            byte == ERR ? TUI_NO_GESTURE : tui_mouse_read(&keys->report, byte, &x, &y);
        if (gesture != TUI_NO_GESTURE)
            *key = (tui_key)gesture << GESTURE_SHIFT | (tui_key)y << ROW_SHIFT | (tui_key)x;
        return byte != ERR;
    }
    wint_t code = 0;
    const int kind = get_wch(&code);
    if (kind == ERR)
        return false;
    *key = kind == KEY_CODE_YES ? from_curses_code(keys, (int)code) : from_character(code);
    return true;
}

static bool read_pasted(tui_keys *keys, int fd)
{
    const size_t first = keys->queue.count;
    const bool more = tui_paste_read(&keys->paste, fd, &keys->queue);
    for (size_t i = first; i < keys->queue.count; i++)
        keys->queue.items[i] = from_character(keys->queue.items[i]) | TUI_KEY_PASTED;
    keys->pasting = !keys->paste.ended;
    return more;
}

void tui_keys_read(tui_keys *keys, int fd)
{
    if (kith_seconds() - keys->last_read > paste_patience) {
        keys->pasting = false;
        keys->report = (tui_mouse_report){0};
    }
    for (int count = 0; count < MOST_AT_ONCE; count++) {
        tui_key key = TUI_KEY_NONE;
        if (!(keys->pasting ? read_pasted(keys, fd) : read_one(keys, &key)) ||
            (key && !kith_vec_push(&keys->queue, key)))
            break;
    }
    keys->last_read = kith_seconds();
}

tui_key tui_keys_peek(const tui_keys *keys, size_t ahead)
{
    const size_t place = keys->taken + ahead;
    return place < keys->queue.count ? keys->queue.items[place] : TUI_KEY_NONE;
}

void tui_keys_forget(tui_keys *keys)
{
    keys->queue.count = keys->taken = 0;
}

/* The length of a sequence that curses did not know. Its last letter must not pass for a key:
 * the keypad's 9, for one, can arrive as Escape O y, and Alt-Y as Escape y. */
static size_t unknown_sequence(const tui_keys *keys)
{
    const tui_key second = tui_keys_peek(keys, 1);
    if (tui_keys_peek(keys, 0) != TUI_KEY_ESCAPE)
        return 0;
    if (second != '[' && second != 'O')
        return second >= 'a' && second <= 'z' ? 2 : 0;
    size_t length = 2;
    while (tui_keys_peek(keys, length) >= ' ' && tui_keys_peek(keys, length) < '@')
        length++;
    return length + 1;
}

/* A click is a press and a release with no drag between them. */
static tui_key from_gesture(tui_pointer *pointer, tui_key queued)
{
    const tui_gesture gesture = (tui_gesture)(queued >> GESTURE_SHIFT);
    const int x = (int)(queued & PLACE_MASK), y = (int)(queued >> ROW_SHIFT & PLACE_MASK);
    const tui_pointer before = *pointer;
    const bool still = x == before.x && y == before.y;
    *pointer =
        (tui_pointer){x, y, x - before.x, y - before.y,
                      gesture == TUI_PRESSED || (gesture == TUI_DRAGGED && still && before.held)};
    if (gesture == TUI_ROLLED_UP || gesture == TUI_ROLLED_DOWN)
        return gesture == TUI_ROLLED_UP ? TUI_KEY_WHEEL_UP : TUI_KEY_WHEEL_DOWN;
    if (gesture == TUI_DRAGGED && !still)
        return TUI_KEY_DRAG;
    return gesture == TUI_RELEASED && still && before.held ? TUI_KEY_CLICK : TUI_KEY_NONE;
}

static bool is_drag(tui_key queued)
{
    return queued >> GESTURE_SHIFT == TUI_DRAGGED;
}

tui_key tui_keys_take(tui_keys *keys)
{
    for (size_t length; (length = unknown_sequence(keys)) > 0;)
        keys->taken += length;
    while (is_drag(tui_keys_peek(keys, 0)) && is_drag(tui_keys_peek(keys, 1)))
        keys->taken++;
    const tui_key key = tui_keys_peek(keys, 0);
    if (++keys->taken >= keys->queue.count)
        tui_keys_forget(keys);
    return key >> GESTURE_SHIFT ? from_gesture(&keys->pointer, key) : key;
}

tui_key tui_key_named(const char *name, size_t length)
{
    if (length == 1)
        return (tui_key)name[0];
    if (length == 6 && strncmp(name, "Ctrl-", 5) == 0)
        return TUI_CONTROL(name[5]);
    for (size_t i = 0; i < KITH_COUNT(named_keys); i++)
        if (strlen(named_keys[i].name) == length && strncmp(named_keys[i].name, name, length) == 0)
            return named_keys[i].key;
    return TUI_KEY_NONE;
}

bool tui_key_among(tui_key key, const char *names)
{
    while (key && *names) {
        const size_t length = strcspn(names, " ");
        if (tui_key_named(names, length) == key)
            return true;
        names += length + (names[length] == ' ');
    }
    return false;
}
