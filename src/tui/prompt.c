#include "tui/prompt.h"

#include "tui/app.h"

enum { WIDEST_CANDIDATE = 30 };

static int candidate_width(const tui_prompt *prompt, uint32_t index)
{
    const int width = tui_width(kith_strings_get(&prompt->completion.candidates, index));
    return KITH_MIN(width, WIDEST_CANDIDATE) + 2;
}

static void put_candidates(const tui_prompt *prompt, tui_pen pen)
{
    const kith_strings *candidates = &prompt->completion.candidates;
    if (prompt->full) {
        tui_put(&pen, TUI_WARN, "! The line is full, and the rest of the text was left out.");
        return;
    }
    if (kith_strings_count(candidates) == 0) {
        tui_put_hints(
            &pen, (const tui_hint[]){{"Enter", "go"}, {"Esc", "cancel"}, {"↑↓", "history"}, {0}});
        return;
    }
    tui_put(&pen, TUI_ACCENT | TUI_BOLD, "Tab ");
    tui_pen more = tui_take_right(&pen, 1);
    uint32_t index = prompt->chosen == KITH_NONE ? 0 : prompt->chosen;
    for (int room = tui_room(&pen) - candidate_width(prompt, index); index > 0; index--)
        if ((room -= candidate_width(prompt, index - 1)) < 0)
            break;
    for (; index < kith_strings_count(candidates); index++) {
        if (candidate_width(prompt, index) > tui_room(&pen)) {
            tui_put(&more, TUI_MUTED, "…");
            return;
        }
        tui_put_within(&pen, WIDEST_CANDIDATE, index == prompt->chosen ? TUI_SELECTED : TUI_PLAIN,
                       kith_strings_get(candidates, index));
        tui_take(&pen, 2);
    }
}

static void put_usage(const tui_prompt *prompt, tui_pen pen)
{
    const tui_action *action = prompt->completion.action;
    const kith_strings *candidates = &prompt->completion.candidates;
    if (!action && prompt->chosen != KITH_NONE)
        action = tui_action_named(kith_strings_get(candidates, prompt->chosen));
    else if (!action && kith_strings_count(candidates) == 1)
        action = tui_action_named(kith_strings_get(candidates, 0));
    if (!action)
        return;
    tui_printf(&pen, TUI_BOLD, "%s %s%s", action->name, action->usage, *action->usage ? " " : "");
    tui_printf(&pen, TUI_MUTED, "· %s ", action->help);
}

/* A long line scrolls, to keep the cursor in sight. */
static tui_pen put_line(const tui_prompt *prompt, tui_pen pen)
{
    const char *before = kith_text_get(&prompt->before);
    int width = 0;
    for (const char *at = before; *at;)
        width += tui_glyph_next(&at).width;
    const int room = tui_room(&pen) - 4;
    tui_put(&pen, TUI_ACCENT | TUI_BOLD, width > room ? "…" : ":");
    while (*before && width > room)
        width -= tui_glyph_next(&before).width;
    tui_put(&pen, TUI_PLAIN, before);
    const tui_pen cursor = pen;
    tui_put(&pen, TUI_PLAIN, kith_text_get(&prompt->after));
    return cursor;
}

void tui_prompt_draw(tui_app *app, void *context, tui_box screen)
{
    const tui_prompt *prompt = context;
    tui_box box = tui_inset(tui_cut_bottom(&screen, 2 + tui_view_at(app->view)->offer_rows), 1, 0);
    tui_clear(box);
    put_usage(prompt, tui_cut_rule(&box));
    put_candidates(prompt, tui_line(box, 0));
    app->cursor = put_line(prompt, tui_line(box, box.height - 1));
}

void tui_prompt_release(tui_prompt *prompt)
{
    free(prompt->before.chars);
    free(prompt->after.chars);
    tui_completion_release(&prompt->completion);
}
