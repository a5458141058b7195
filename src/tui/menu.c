#include "tui/menu.h"

#include "tui/actions/table.h"
#include "tui/app.h"
#include "tui/flow.h"
#include "tui/list.h"

enum { WIDEST_PAGE = 104, WIDEST_WINDOW = 84, WIDEST_LABEL = 26, MARGIN = 2 };

void tui_menu_add(tui_menu *menu, tui_item_kind kind, const char *label, const char *format, ...)
{
    kith_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    kith_text_vprintf(&text, format, arguments);
    va_end(arguments);
    const tui_item item = {kind, kith_string_copy(label ? label : ""), text.chars};
    if (!kith_vec_push(&menu->items, item)) {
        free(item.label);
        free(item.text);
    } else if (kind == TUI_ITEM_CHOICE) {
        menu->choices++;
    }
}

void tui_menu_gap(tui_menu *menu)
{
    tui_menu_add(menu, TUI_ITEM_TEXT, NULL, "%s", "");
}

/* The labels from `first` up to the next heading line up. */
static int label_width(const tui_menu *menu, size_t first)
{
    int widest = 0;
    for (size_t i = first; i < menu->items.count; i++) {
        const tui_item *item = &menu->items.items[i];
        if (i > first && item->kind == TUI_ITEM_HEADING)
            break;
        const int width = item->label ? tui_width(item->label) : 0;
        widest = KITH_MAX(widest, width);
    }
    return widest > 0 ? KITH_MIN(widest, WIDEST_LABEL) + 2 : 0;
}

static void flow_item(tui_flow *flow, const tui_item *item, int labels)
{
    static const tui_style styles[] = {[TUI_ITEM_ASIDE] = TUI_MUTED,
                                       [TUI_ITEM_TAIL] = TUI_MUTED,
                                       [TUI_ITEM_WARNING] = TUI_WARN,
                                       [TUI_ITEM_HEADING] = TUI_BOLD,
                                       [TUI_ITEM_CHOICE] = TUI_PLAIN};
    const char *label = item->label ? item->label : "", *text = item->text ? item->text : "";
    if (item->kind == TUI_ITEM_TAIL) {
        tui_flow_keep_together(flow, tui_width(text) + 1);
        flow->column = KITH_MAX(flow->box.width - tui_width(text), 0);
    } else if (item->kind == TUI_ITEM_WARNING)
        tui_flow_label(flow, TUI_WARN | TUI_BOLD, "!", 2);
    else if (item->kind >= TUI_ITEM_ENTRY)
        tui_flow_label(flow, TUI_ACCENT | TUI_BOLD, label, labels);
    else if (!*text)
        tui_flow_gap(flow);
    tui_flow_put(flow, styles[item->kind], text);
}

typedef struct extent {
    int rows, cursor_top, cursor_end;
} extent;

static extent flow_items(const tui_menu *menu, tui_box box, int scroll)
{
    int labels = 0;
    extent found = {0};
    tui_cut_left(&box, MARGIN);
    tui_cut_right(&box, MARGIN);
    tui_flow flow = tui_flow_in(box, scroll);
    for (size_t i = 0, choice = 0; i < menu->items.count; i++) {
        const tui_item *item = &menu->items.items[i];
        const int top = flow.row;
        if (i == 0 || item->kind == TUI_ITEM_HEADING)
            labels = label_width(menu, i);
        flow_item(&flow, item, labels);
        if (i + 1 == menu->items.count || item[1].kind != TUI_ITEM_TAIL)
            tui_flow_break(&flow);
        if (item->kind == TUI_ITEM_CHOICE && choice++ == menu->cursor)
            found = (extent){0, top, flow.row + (flow.column > 0)};
    }
    found.rows = flow.row;
    return found;
}

static extent measure(const tui_menu *menu, int width)
{
    return flow_items(menu, (tui_box){.width = width}, 0);
}

static void draw_items(tui_menu *menu, tui_box box)
{
    const extent whole = measure(menu, box.width);
    int scroll = (int)menu->scroll;
    if (menu->choices > 0 && !menu->roaming) {
        const bool last = menu->cursor + 1 == menu->choices;
        scroll = KITH_MAX(scroll, (last ? whole.rows : whole.cursor_end) - box.height);
        scroll = KITH_MIN(scroll, whole.cursor_top);
    }
    menu->box = box;
    menu->height = (size_t)box.height;
    menu->last_scroll = (size_t)KITH_MAX(whole.rows - box.height, 0);
    menu->scroll = KITH_MIN((size_t)scroll, menu->last_scroll);
    const extent shown = flow_items(menu, box, (int)menu->scroll);
    tui_scrollbar(box, menu->scroll, (size_t)whole.rows);
    for (int row = shown.cursor_top; row < shown.cursor_end; row++) {
        tui_pen pen = tui_line(box, row);
        const int width = tui_room(&pen) - 1;
        tui_put(&pen, TUI_PLAIN, row == shown.cursor_top ? "▸" : "");
        tui_style_cells(box.x, pen.y, width, TUI_SELECTED);
    }
}

static void draw_keys(const tui_menu *menu, tui_pen pen)
{
    tui_take(&pen, MARGIN);
    if (menu->choices > 0)
        tui_put_hint(&pen, (tui_hint){"Enter", menu->accept});
    if (menu->choices > 1 || menu->last_scroll > 0)
        tui_put_hint(&pen, (tui_hint){"↑↓", menu->choices > 1 ? "choose" : "scroll"});
    tui_put_hint(&pen, menu->leaves ? (tui_hint){"q", "quit"} : (tui_hint){"Esc", "close"});
}

tui_box tui_page(tui_box screen, const char *title)
{
    tui_box box = tui_centre(tui_inset(screen, 1, 0), WIDEST_PAGE, screen.height);
    tui_cut_top(&box, screen.height >= 32 ? 2 : 0);
    tui_pen pen = tui_line(tui_cut_top(&box, 1), 0);
    tui_take(&pen, MARGIN);
    for (uint32_t number = 1; number <= 3; number++) {
        const tui_look look = tui_palette_look(&(tui_palette){0}, number);
        tui_put(&pen, look.style, look.mark);
    }
    tui_put(&pen, TUI_ACCENT | TUI_BOLD, " kith");
    tui_put(&pen, TUI_MUTED, " · ");
    tui_put(&pen, TUI_BOLD, title);
    tui_cut_rule(&box);
    return box;
}

static void draw_menu(tui_app *app, void *context, tui_box screen)
{
    (void)app;
    tui_menu *menu = context;
    tui_box box;
    if (menu->page) {
        box = tui_page(screen, menu->title);
        box = tui_cut_top(&box, measure(menu, box.width).rows + (screen.height >= 32 ? 4 : 2));
        tui_cut_top(&box, screen.height >= 32 ? 1 : 0);
    } else {
        const int width = KITH_MIN(screen.width - 2, WIDEST_WINDOW);
        const int height = KITH_MIN(measure(menu, width - 4).rows + 4, screen.height - 2);
        box = tui_window(tui_centre(screen, width, height), menu->title);
    }
    tui_box foot = tui_cut_bottom(&box, 2);
    draw_items(menu, box);
    tui_cut_rule(&foot);
    draw_keys(menu, tui_line(foot, 0));
}

/* Past the first and the last choice, the keys scroll the text around them. */
static void move(tui_menu *menu, tui_motion motion)
{
    const size_t before = menu->cursor;
    if (menu->choices > 0 && (motion == TUI_WHEEL_UP || motion == TUI_WHEEL_DOWN))
        motion = motion == TUI_WHEEL_UP ? TUI_UP : TUI_DOWN;
    if (menu->choices > 0)
        menu->cursor = tui_moved(before, motion, menu->height, menu->choices - 1);
    menu->roaming = menu->cursor == before;
    if (menu->roaming)
        menu->scroll = tui_moved(menu->scroll, motion, menu->height, menu->last_scroll);
}

/* Moves the cursor to the choice under the pointer, and says whether it was there already. */
static bool click(tui_menu *menu, const tui_pointer *pointer)
{
    const int row = pointer->y - menu->box.y + (int)menu->scroll;
    tui_menu tried = *menu;
    for (tried.cursor = 0; tui_pointer_in(pointer, menu->box) && tried.cursor < menu->choices;
         tried.cursor++) {
        const extent found = measure(&tried, menu->box.width);
        if (row >= found.cursor_top && row < found.cursor_end) {
            const bool again = menu->cursor == tried.cursor;
            menu->cursor = tried.cursor;
            return again;
        }
    }
    return false;
}

uint32_t tui_menu_run(tui_app *app, tui_menu *menu)
{
    const tui_overlay overlay = {draw_menu, menu, menu->page};
    tui_key key;
    while ((key = tui_next_key(app, &overlay)) && key != TUI_KEY_ENTER && key != 'q') {
        const tui_action *action = tui_action_of_key(key, TUI_ANSWERS);
        if (!menu->leaves && tui_key_among(key, "Esc ? F1"))
            break;
        if (key == TUI_KEY_CLICK && click(menu, &app->terminal.keys.pointer)) {
            key = TUI_KEY_ENTER;
            break;
        }
        if (action && tui_action_moves(action))
            move(menu, (tui_motion)action->value);
    }
    for (size_t i = 0; i < menu->items.count; i++) {
        free(menu->items.items[i].label);
        free(menu->items.items[i].text);
    }
    free(menu->items.items);
    return key == TUI_KEY_ENTER && menu->choices > 0 ? (uint32_t)menu->cursor : KITH_NONE;
}
