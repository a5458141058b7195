#include "tui/widgets.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/task.h"
#include "base/vec.h"
#include "tui/flow.h"
#include "tui/keys.h"

tui_figure tui_count(uint64_t count)
{
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    tui_figure figure = {0};
    for (int from = 0, to = 0; from < length; from++) {
        if (from > 0 && (length - from) % 3 == 0)
            figure.text[to++] = ',';
        figure.text[to++] = digits[from];
    }
    return figure;
}

tui_figure tui_counted(uint64_t count, const char *noun)
{
    const size_t length = strlen(noun);
    const bool ies = count != 1 && noun[length - 1] == 'y' && noun[length - 2] != 'a';
    const char *ending = ies ? "ies" : count != 1 ? "s" : "";
    tui_figure figure = tui_count(count);
    const size_t used = strlen(figure.text);
    snprintf(figure.text + used, sizeof figure.text - used, " %.*s%s", (int)(length - ies), noun,
             ending);
    return figure;
}

tui_figure tui_percent(double share)
{
    tui_figure figure = {"<1%"};
    if (share <= 0 || share >= 0.005)
        snprintf(figure.text, sizeof figure.text, "%.0f%%",
                 100 * (share < 1 ? fmin(share, 0.99) : share));
    return figure;
}

tui_figure tui_decimal(double value, int decimals)
{
    tui_figure figure;
    const bool vanishes = fabs(value) <= 0.5 * pow(10, -decimals);
    snprintf(figure.text, sizeof figure.text, "%.*f", decimals, vanishes ? 0 : value);
    return figure;
}

tui_figure tui_ago(int64_t unix_time)
{
    const int64_t minutes = ((int64_t)time(NULL) - unix_time) / 60;
    tui_figure figure = {"just now"};
    if (minutes < 1)
        return figure;
    const uint64_t hours = (uint64_t)minutes / 60;
    if (hours == 0)
        snprintf(figure.text, sizeof figure.text, "%d min ago", (int)minutes);
    else
        snprintf(figure.text, sizeof figure.text, "%.40s ago",
                 (hours < 24 ? tui_counted(hours, "hour") : tui_counted(hours / 24, "day")).text);
    return figure;
}

tui_pen tui_cut_rule(tui_box *box)
{
    const tui_pen over = tui_line(tui_cut_top(box, 1), 0);
    tui_pen pen = over;
    tui_repeat(&pen, TUI_FAINT, "─", tui_room(&pen));
    return over;
}

tui_pen tui_cut_heading(tui_box *box, const char *title)
{
    tui_pen pen = tui_cut_rule(box);
    tui_printf(&pen, TUI_BOLD, "%s ", title);
    return pen;
}

void tui_cut_divider(tui_box *box)
{
    const tui_box strip = tui_cut_left(box, 3);
    for (int row = 0; row < strip.height; row++)
        tui_cell(strip, 1, row, TUI_FAINT, L'│');
}

tui_box tui_window(tui_box box, const char *title)
{
    tui_clear(box);
    for (int row = 0; row < box.height; row++) {
        const bool top = row == 0, edge = top || row == box.height - 1;
        tui_pen pen = tui_line(box, row);
        tui_put(&pen, TUI_ACCENT, top ? "╭" : edge ? "╰" : "│");
        tui_put_right(&pen, TUI_ACCENT, top ? "╮" : edge ? "╯" : "│");
        tui_repeat(&pen, TUI_ACCENT, "─", edge ? box.width : 0);
    }
    tui_pen pen = tui_line(tui_inset(box, 2, 0), 0);
    tui_printf(&pen, TUI_BOLD, " %s ", title);
    return tui_inset(box, 2, 1);
}

void tui_put_tick(tui_pen *pen, bool ticked)
{
    tui_put(pen, ticked ? TUI_WARN | TUI_BOLD : TUI_FAINT, ticked ? "[x] " : "[ ] ");
}

void tui_bar(tui_pen *pen, tui_style style, double share, int width)
{
    tui_pen bar = tui_take(pen, width);
    const int halves = KITH_MAX((int)lround(fmin(fmax(share, 0), 1) * width * 2), 1);
    tui_repeat(&bar, style, "━", halves / 2);
    tui_repeat(&bar, style, "╸", halves % 2);
}

void tui_gauge(tui_pen *pen, double done, int width)
{
    tui_pen track = tui_take(pen, width);
    int filled = (int)lround(fmin(done, 1) * width);
    if (done < 0) {
        filled = KITH_MAX(width / 4, 1);
        const double swing = fabs(fmod(kith_seconds(), 2) - 1);
        tui_repeat(&track, TUI_FAINT, "─", (int)lround(swing * (width - filled)));
    }
    tui_repeat(&track, TUI_ACCENT, "━", filled);
    tui_repeat(&track, TUI_FAINT, "─", width);
}

void tui_scrollbar(tui_box box, size_t first, size_t total)
{
    const size_t rows = (size_t)box.height;
    if (total <= rows || rows == 0)
        return;
    const size_t thumb = KITH_MAX(rows * rows / total, 1);
    const size_t top = (rows - thumb) * KITH_MIN(first, total - rows) / (total - rows);
    for (size_t row = 0; row < rows; row++) {
        const bool on = row >= top && row < top + thumb;
        tui_cell(box, box.width - 1, (int)row, on ? TUI_ACCENT : TUI_FAINT, on ? L'┃' : L'│');
    }
}

void tui_notice(tui_box box, const char *text)
{
    const int wanted = tui_width(text), most = KITH_MIN(box.width, 60);
    const int width = KITH_MIN(wanted, most);
    tui_paragraph(tui_centre(box, width, tui_rows_of(text, width)), TUI_MUTED, text);
}

/* The arrows' usual stand-ins would read as Ctrl-V, and as the keys < and >. */
static const char *spelt(const char *key)
{
    if (tui_has_unicode())
        return key;
    return strcmp(key, "↑↓") == 0 ? "Up/Dn" : strcmp(key, "←→") == 0 ? "Lt/Rt" : key;
}

enum { HINT_GAP = 2 };

static int hint_width(tui_hint hint)
{
    return tui_width(spelt(hint.key)) + 1 + tui_width(hint.label);
}

bool tui_hints_fit(const tui_pen *pen, const tui_hint *hints)
{
    int width = -HINT_GAP;
    for (; hints->key; hints++)
        width += HINT_GAP + hint_width(*hints);
    return width <= tui_room(pen);
}

bool tui_put_hint(tui_pen *pen, tui_hint hint)
{
    if (hint_width(hint) > tui_room(pen))
        return false;
    const tui_pen start = *pen;
    tui_put(pen, TUI_ACCENT | TUI_BOLD, spelt(hint.key));
    tui_printf(pen, TUI_PLAIN, " %s", hint.label);
    tui_button(&start, pen, tui_key_named(hint.key, strlen(hint.key)));
    tui_take(pen, HINT_GAP);
    return true;
}

void tui_put_hints(tui_pen *pen, const tui_hint *hints)
{
    while (hints->key && tui_put_hint(pen, *hints))
        hints++;
}
