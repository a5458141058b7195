#include "tui/mouse.h"

#include "base/vec.h"

enum { MOST_BUTTONS = 64, LARGEST_FIELD = 4096 };

/* The button field, as xterm defines it. Shift, Alt and Ctrl change nothing here. */
enum { LEFT = 0, ANY_RELEASED = 3, MODIFIERS = 4 | 8 | 16, MOVED = 32, WHEEL_UP = 64, WHEEL_DOWN };

/* Like the curses screen that they lie on, these belong to the process. */
static struct {
    tui_box box;
    uint32_t key;
} buttons[MOST_BUTTONS];
static size_t button_count;

static tui_gesture gesture_of(int button, bool released)
{
    switch (button & ~MODIFIERS) {
    case LEFT:
        return released ? TUI_RELEASED : TUI_PRESSED;
    case ANY_RELEASED:
        return TUI_RELEASED;
    case LEFT | MOVED:
        return TUI_DRAGGED;
    case WHEEL_UP:
        return TUI_ROLLED_UP;
    case WHEEL_DOWN:
        return TUI_ROLLED_DOWN;
    default:
        return TUI_NO_GESTURE;
    }
}

tui_gesture tui_mouse_read(tui_mouse_report *report, int byte, int *x, int *y)
{
    const size_t last = KITH_COUNT(report->fields) - 1;
    int *field = &report->fields[report->field];
    bool whole = report->field == last;
    if (report->form == TUI_BYTE_REPORT) {
        *field = byte - ' ';
        if (report->field++ < last)
            return TUI_NO_GESTURE;
    } else if (byte >= '0' && byte <= '9') {
        *field = KITH_MIN(*field * 10 + byte - '0', LARGEST_FIELD);
        return TUI_NO_GESTURE;
    } else if (byte == ';' && report->field < last) {
        report->field++;
        return TUI_NO_GESTURE;
    } else if (byte == '-') { /* a drag beyond the left or the top edge */
        return TUI_NO_GESTURE;
    } else {
        whole = whole && (byte == 'M' || byte == 'm');
    }
    const bool released = report->form == TUI_DECIMAL_REPORT && byte == 'm';
    const int button = report->fields[0];
    *x = report->fields[1] - 1;
    *y = report->fields[2] - 1;
    *report = (tui_mouse_report){0};
    return whole && *x >= 0 && *y >= 0 ? gesture_of(button, released) : TUI_NO_GESTURE;
}

bool tui_pointer_in(const tui_pointer *pointer, tui_box box)
{
    return pointer->x >= box.x && pointer->x < box.x + box.width && pointer->y >= box.y &&
           pointer->y < box.y + box.height;
}

void tui_buttons_clear(void)
{
    button_count = 0;
}

void tui_button(const tui_pen *from, const tui_pen *to, uint32_t key)
{
    if (key == 0 || button_count == MOST_BUTTONS)
        return;
    buttons[button_count].box = (tui_box){from->x, from->y, to->x - from->x, 1};
    buttons[button_count++].key = key;
}

uint32_t tui_button_at(const tui_pointer *pointer)
{
    for (size_t i = button_count; i-- > 0;)
        if (tui_pointer_in(pointer, buttons[i].box))
            return buttons[i].key;
    return 0;
}
