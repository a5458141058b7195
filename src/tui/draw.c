#include "tui/draw.h"

#include <curses.h>

#include "base/vec.h"

enum { LONGEST_FORMATTED = 2048 };

static int within(int value, int most)
{
    return KITH_MAX(KITH_MIN(value, most), 0);
}

tui_box tui_cut_top(tui_box *box, int height)
{
    const tui_box strip = {box->x, box->y, box->width, within(height, box->height)};
    box->y += strip.height;
    box->height -= strip.height;
    return strip;
}

tui_box tui_cut_bottom(tui_box *box, int height)
{
    height = within(height, box->height);
    box->height -= height;
    return (tui_box){box->x, box->y + box->height, box->width, height};
}

tui_box tui_cut_left(tui_box *box, int width)
{
    const tui_box strip = {box->x, box->y, within(width, box->width), box->height};
    box->x += strip.width;
    box->width -= strip.width;
    return strip;
}

tui_box tui_cut_right(tui_box *box, int width)
{
    width = within(width, box->width);
    box->width -= width;
    return (tui_box){box->x + box->width, box->y, width, box->height};
}

tui_box tui_inset(tui_box box, int columns, int rows)
{
    return tui_centre(box, box.width - 2 * columns, box.height - 2 * rows);
}

tui_box tui_centre(tui_box box, int width, int height)
{
    width = within(width, box.width);
    height = within(height, box.height);
    return (tui_box){box.x + (box.width - width) / 2, box.y + (box.height - height) / 2, width,
                     height};
}

tui_pen tui_line(tui_box box, int row)
{
    const bool inside = row >= 0 && row < box.height;
    return (tui_pen){box.x, box.y + row, box.x + (inside ? box.width : 0)};
}

int tui_room(const tui_pen *pen)
{
    return KITH_MAX(pen->end - pen->x, 0);
}

tui_pen tui_take(tui_pen *pen, int width)
{
    const tui_pen part = {pen->x, pen->y, pen->x + within(width, tui_room(pen))};
    pen->x = part.end;
    return part;
}

tui_pen tui_take_right(tui_pen *pen, int width)
{
    const tui_pen part = {pen->end - within(width, tui_room(pen)), pen->y, pen->end};
    pen->end = part.x;
    return part;
}

void tui_put_glyph(tui_pen *pen, tui_style style, const tui_glyph *glyph)
{
    /* Curses joins a combining mark to the cell before its cursor. */
    if (glyph->width > tui_room(pen) || move(pen->y, pen->x) == ERR)
        return;
    tui_style_use(style);
    addwstr(glyph->shown);
    pen->x += glyph->width;
}

void tui_put(tui_pen *pen, tui_style style, const char *text)
{
    if (tui_room(pen) == 0)
        return;
    const bool cut = tui_width_up_to(text, tui_room(pen)) > tui_room(pen);
    const int start = pen->x, limit = pen->end - cut;
    while (*text) {
        const tui_glyph glyph = tui_glyph_next(&text);
        if (pen->x + glyph.width > limit)
            break;
        if (glyph.width > 0 || pen->x > start)
            tui_put_glyph(pen, style, &glyph);
    }
    if (cut) {
        tui_repeat(pen, style, "…", 1);
        pen->x = pen->end;
    }
}

void tui_put_within(tui_pen *pen, int most, tui_style style, const char *text)
{
    const int width = tui_width_up_to(text, most);
    tui_pen part = tui_take(pen, KITH_MIN(most, width));
    tui_put(&part, style, text);
}

void tui_put_right(tui_pen *pen, tui_style style, const char *text)
{
    tui_pen part = tui_take_right(pen, tui_width(text));
    tui_put(&part, style, text);
}

void tui_printf(tui_pen *pen, tui_style style, const char *format, ...)
{
    char text[LONGEST_FORMATTED];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    tui_put(pen, style, text);
}

void tui_printf_right(tui_pen *pen, tui_style style, const char *format, ...)
{
    char text[LONGEST_FORMATTED];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    tui_put_right(pen, style, text);
}

void tui_repeat(tui_pen *pen, tui_style style, const char *character, int count)
{
    const tui_glyph glyph = tui_glyph_next(&character);
    for (int left = within(count, tui_room(pen)); left > 0; left--)
        tui_put_glyph(pen, style, &glyph);
}

void tui_cell(tui_box box, int column, int row, tui_style style, uint32_t code)
{
    tui_pen pen = tui_line(box, row);
    const tui_glyph glyph = tui_glyph_of(code);
    pen.x += column;
    if (column >= 0)
        tui_put_glyph(&pen, style, &glyph);
}

void tui_clear(tui_box box)
{
    for (int row = 0; row < box.height; row++) {
        tui_pen pen = tui_line(box, row);
        tui_repeat(&pen, TUI_PLAIN, " ", box.width);
    }
}
