#include "tui/list.h"

#include "tui/widgets.h"

enum { WHEEL_ROWS = 3 };

size_t tui_list_scroll(tui_list *list, size_t count, tui_box box)
{
    const size_t page = (size_t)KITH_MAX(box.height, 1);
    list->box = box;
    list->count = count;
    list->page = page;
    list->cursor = KITH_MIN(list->cursor, count ? count - 1 : 0);
    list->first = KITH_MIN(list->first, list->cursor);
    if (list->cursor >= list->first + page)
        list->first = list->cursor + 1 - page;
    list->first = KITH_MIN(list->first, count > page ? count - page : 0);
    return KITH_MIN(list->first + page, count);
}

size_t tui_list_lay_out(tui_list *list, size_t count, tui_box *box)
{
    const size_t end = tui_list_scroll(list, count, *box);
    if (count > list->page)
        tui_scrollbar(tui_cut_right(box, 2), list->first, count);
    return end;
}

tui_pen tui_list_line(const tui_list *list, tui_box box, size_t place)
{
    tui_pen pen = tui_line(box, (int)(place - list->first));
    tui_take(&pen, 2);
    return pen;
}

void tui_list_mark(const tui_list *list, tui_box box, bool focused)
{
    tui_pen pen = tui_line(box, (int)(list->cursor - list->first));
    if (list->count == 0 || tui_room(&pen) == 0)
        return;
    tui_put(&pen, TUI_ACCENT | TUI_BOLD, "▸");
    if (focused)
        tui_style_cells(box.x, pen.y, box.width, TUI_SELECTED);
}

size_t tui_moved(size_t place, tui_motion motion, size_t page, size_t last)
{
    switch (motion) {
    case TUI_UP:
        return place - KITH_MIN(place, 1);
    case TUI_PAGE_UP:
        return place - KITH_MIN(place, page);
    case TUI_DOWN:
        return KITH_MIN(place + 1, last);
    case TUI_PAGE_DOWN:
        return KITH_MIN(place + page, last);
    case TUI_WHEEL_UP:
        return place - KITH_MIN(place, WHEEL_ROWS);
    case TUI_WHEEL_DOWN:
        return KITH_MIN(place + WHEEL_ROWS, last);
    case TUI_FIRST:
        return 0;
    case TUI_LAST:
        return last;
    default:
        return place;
    }
}

bool tui_list_move(tui_list *list, tui_motion motion, const tui_pointer *pointer)
{
    const size_t before = list->cursor, last = list->count ? list->count - 1 : 0;
    if (motion == TUI_CLICK) {
        const size_t place = list->first + (size_t)(pointer->y - list->box.y);
        if (!tui_pointer_in(pointer, list->box) || place >= list->count)
            return false;
        list->cursor = place;
        return place == before;
    }
    const bool wheel = motion == TUI_WHEEL_UP || motion == TUI_WHEEL_DOWN;
    if (wheel && list->count <= list->page)
        motion = motion == TUI_WHEEL_UP ? TUI_UP : TUI_DOWN;
    else if (wheel)
        list->first = tui_moved(list->first, motion, list->page, last);
    list->cursor = tui_moved(before, motion, list->page, last);
    return false;
}
