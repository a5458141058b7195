#include "tui/views/dispute.h"

#include "tui/phrases.h"
#include "tui/widgets.h"

enum { LABEL_WIDTH = 12, NARROWEST_COLUMN = 13, WIDEST_COLUMN = 34 };

static void put_question(const kith_answer *word, const tui_scene *scene, tui_pen pen)
{
    const tui_short community = tui_brief(tui_name_by_number(scene, word->community).text);
    const tui_short a =
        tui_brief(word->a == KITH_NONE ? "" : kith_graph_name(scene->graph, word->a));
    const char *yes = tui_is_yes_or_no(word) ? kith_statement_word(word->kind, KITH_MUST_LINK)
                                             : "the selected one";
    const char *no = kith_statement_word(word->kind, KITH_CANNOT_LINK);
    const int for_keys = 13 + tui_width(yes) + (tui_is_yes_or_no(word) ? 4 + tui_width(no) : 0);
    tui_pen keys = tui_take_right(&pen, for_keys);
    tui_clear((tui_box){keys.x, keys.y, tui_room(&keys), 1});
    tui_put(&keys, TUI_PLAIN, " Rule for: ");
    tui_put_hint(&keys, (tui_hint){"y", yes});
    if (tui_is_yes_or_no(word))
        tui_put_hint(&keys, (tui_hint){"n", no});
    if (word->kind == KITH_STATEMENT_PAIR)
        tui_printf(&pen, TUI_BOLD, "%s and %s? ", a.text,
                   tui_brief(kith_graph_name(scene->graph, word->b)).text);
    else if (word->kind == KITH_STATEMENT_MEMBERSHIP)
        tui_printf(&pen, TUI_BOLD, "Is %s in %s? ", a.text, community.text);
    else
        tui_printf(&pen, TUI_BOLD, "%s: %s? ", *a.text ? a.text : community.text,
                   kith_statement_form_of(word->kind)->name);
}

static void draw_word(const kith_answer *word, const tui_scene *scene, tui_box box)
{
    const kith_outlook *outlook = scene->progress.outlook;
    const uint32_t annotator =
        kith_ledger_annotator_number(kith_session_info(scene->loop).ledger, word->annotator);
    tui_pen pen = tui_line(box, 0);
    tui_put(&pen, TUI_BOLD, word->annotator);
    pen = tui_line(box, 1);
    tui_put(&pen, tui_relation_style(word->relation) | TUI_BOLD,
            word->kind == KITH_STATEMENT_NAME ? word->text
            : word->other                     ? tui_name_by_number(scene, word->other).text
                                              : tui_statement_word(word));
    pen = tui_line(box, 2);
    if (outlook && annotator < outlook->rated_annotators)
        tui_printf(&pen, TUI_PLAIN, "about %s", tui_percent(outlook->error_rates[annotator]).text);
    else
        tui_put(&pen, TUI_MUTED, "not known");
    pen = tui_line(box, 3);
    tui_put(&pen, TUI_PLAIN, word->note);
}

static void draw_words(const tui_history *history, tui_history_row topic, const tui_scene *scene,
                       tui_box *box)
{
    static const char *const labels[] = {"annotator", "says", "error rate", "note"};
    bool noted = false;
    for (uint32_t i = 0; i < topic.count; i++)
        noted = noted || *history->all.items[topic.first + i].note;
    tui_box table = tui_cut_top(box, 3 + noted);
    const tui_box margin = tui_cut_left(&table, LABEL_WIDTH);
    for (int row = 0; row < margin.height; row++) {
        tui_pen pen = tui_line(margin, row);
        tui_put(&pen, TUI_MUTED, labels[row]);
    }
    const int width = KITH_MAX(KITH_MIN(table.width / (int)KITH_MAX(topic.count, 1), WIDEST_COLUMN),
                               NARROWEST_COLUMN);
    for (uint32_t i = 0; i < topic.count; i++) {
        if (i + 1 < topic.count && table.width < 2 * width) {
            tui_pen pen = tui_line(table, 0);
            tui_printf(&pen, TUI_MUTED, "+%s more", tui_count(topic.count - i).text);
            return;
        }
        tui_box column = tui_cut_left(&table, width);
        tui_cut_right(&column, 2);
        draw_word(&history->all.items[topic.first + i], scene, column);
    }
}

void tui_dispute_draw(const tui_history *history, uint32_t place, tui_card_pane cards[2],
                      const tui_scene *scene, tui_box box)
{
    const kith_answer *word = &history->all.items[place];
    put_question(word, scene, tui_cut_rule(&box));
    draw_words(history, tui_history_topic(history, place), scene, &box);
    if (box.height < 3)
        return;
    tui_cut_rule(&box);
    tui_box left = tui_cut_left(&box, word->a == KITH_NONE ? 0 : (box.width - 3) / 2);
    if (word->a != KITH_NONE) {
        tui_card_pane_draw(&cards[0], scene, word->a, &left, left.height, left.height);
        tui_cut_divider(&box);
    }
    const uint32_t community = scene->state && word->community
                                   ? kith_state_find(scene->state, word->community)
                                   : KITH_NONE;
    if (word->b != KITH_NONE) {
        tui_card_pane_draw(&cards[1], scene, word->b, &box, box.height, box.height);
    } else if (community != KITH_NONE) {
        tui_pen pen = tui_line(box, 0);
        tui_put_community(&pen, scene, community, box.width);
        pen = tui_line(box, 1);
        tui_put_typical(&pen, scene, community, word->a);
    }
}
