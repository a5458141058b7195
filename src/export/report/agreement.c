/* Who answered, how far they agree, and the answers that deserve a second look. */

#include <string.h>

#include "export/report/page.h"

enum { MOST_ANNOTATORS = 30, MOST_LISTED = 30 };

typedef struct person {
    const char *name;
    uint32_t same, different, placed, skipped, disputed;
} person;

static void write_agreement(const kith_page *page, const kith_agreement *agreement)
{
    if (agreement->shared_pairs == 0) {
        fprintf(page->out, "<p class=\"muted\">%s, so there is no agreement to measure.</p>\n",
                agreement->annotators == 0   ? "Nothing has been answered yet"
                : agreement->annotators == 1 ? "There is one annotator"
                                             : "No question was answered by two annotators");
        return;
    }
    fprintf(page->out,
            "<p>On the %" PRIu32
            " question%s that several annotators answered, they agree <b>%.0f%%</b>"
            " of the time. %s kappa, which discounts chance, is ",
            agreement->shared_pairs, agreement->shared_pairs == 1 ? "" : "s",
            100 * agreement->observed,
            strcmp(agreement->method, "Cohen") == 0 ? "Cohen’s" : "Fleiss’");
    if (!isfinite(agreement->kappa)) {
        fputs("undefined, because all those answers are alike.</p>\n", page->out);
        return;
    }
    fputs("<b>", page->out);
    kith_page_decimal(page, agreement->kappa, 2);
    fputs("</b>.</p>\n", page->out);
}

/* The annotators beyond the first MOST_ANNOTATORS share a last row. */
static size_t count_people(const kith_answers *answers, person people[MOST_ANNOTATORS + 1])
{
    size_t count = 0;
    for (size_t i = 0; i < answers->count; i++) {
        const kith_answer *answer = &answers->items[i];
        if (answer->kind != KITH_STATEMENT_PAIR && answer->kind != KITH_STATEMENT_MEMBERSHIP &&
            answer->kind != KITH_STATEMENT_ONLY)
            continue;
        size_t who = 0;
        while (who < KITH_MIN(count, MOST_ANNOTATORS) &&
               strcmp(people[who].name, answer->annotator) != 0)
            who++;
        if (who == count)
            people[count++] =
                (person){.name = who < MOST_ANNOTATORS ? answer->annotator : "others"};
        const bool pair = answer->kind == KITH_STATEMENT_PAIR;
        people[who].same += pair && answer->relation == KITH_MUST_LINK;
        people[who].different += pair && answer->relation == KITH_CANNOT_LINK;
        people[who].placed +=
            answer->kind == KITH_STATEMENT_MEMBERSHIP && answer->relation != KITH_NO_LINK;
        people[who].skipped += answer->relation == KITH_NO_LINK;
        people[who].disputed += answer->disputed;
    }
    return count;
}

static void write_people(const kith_page *page, const kith_answers *answers)
{
    person people[MOST_ANNOTATORS + 1];
    const size_t count = count_people(answers, people);
    if (count == 0)
        return;
    fputs("<div class=\"card table\"><table>\n<tr><th>annotator</th><th class=\"n\">same</th>"
          "<th class=\"n\">different</th><th class=\"n\">placed</th><th class=\"n\">skipped</th>"
          "<th class=\"n\">disputed</th></tr>\n",
          page->out);
    for (const person *who = people; who < people + count; who++) {
        fputs("<tr><td>", page->out);
        kith_page_text(page, *who->name ? who->name : "unnamed");
        fputs("</td>", page->out);
        const uint32_t figures[] = {who->same, who->different, who->placed, who->skipped,
                                    who->disputed};
        for (size_t i = 0; i < KITH_COUNT(figures); i++)
            kith_page_figure(page, figures[i], 0);
        fputs("</tr>\n", page->out);
    }
    fputs("</table></div>\n", page->out);
}

static bool is_disputed(const kith_page *page, const kith_answer *answer)
{
    (void)page;
    return answer->disputed;
}

static bool is_broken(const kith_page *page, const kith_answer *answer)
{
    return answer->kind == KITH_STATEMENT_PAIR && answer->relation != KITH_NO_LINK &&
           answer->relation == answer->verdict &&
           kith_cover_together(page->state->cover, answer->a, answer->b) !=
               (answer->verdict == KITH_MUST_LINK);
}

/* A node, a community or neither. */
static void write_subject(const kith_page *page, uint32_t node, uint32_t number)
{
    const uint32_t place = number ? kith_state_find(page->state, number) : KITH_NONE;
    fputs("<td>", page->out);
    if (node != KITH_NONE)
        kith_page_node(page, node);
    else if (place != KITH_NONE)
        kith_page_text(page, kith_described_name(page->described, place));
    else if (number)
        fprintf(page->out, "no. %" PRIu32, number);
    fputs("</td>", page->out);
}

static void write_answer(const kith_page *page, const kith_answer *answer)
{
    const char *holds = answer->verdict == KITH_NO_LINK ? "nothing: a tie"
                        : answer->kind == KITH_STATEMENT_PAIR
                            ? kith_relation_name(answer->verdict)
                            : kith_statement_word(answer->kind, answer->verdict);
    fputs("<tr>", page->out);
    write_subject(page, answer->a, answer->community);
    write_subject(page, answer->b, answer->a == KITH_NONE ? answer->other : answer->community);
    fputs("<td>", page->out);
    kith_page_text(page, answer->annotator);
    fprintf(page->out, "</td><td>%s", kith_statement_word(answer->kind, answer->relation));
    if (answer->kind == KITH_STATEMENT_NAME) {
        putc(' ', page->out);
        kith_page_text(page, answer->text);
    }
    fprintf(page->out, "</td><td>%s</td><td>", holds);
    kith_page_text(page, answer->note);
    fputs("</td></tr>\n", page->out);
}

static void write_list(const kith_page *page, const kith_answers *answers, const char *title,
                       bool (*belongs)(const kith_page *, const kith_answer *))
{
    size_t count = 0;
    for (size_t i = 0; i < answers->count; i++) {
        if (!belongs(page, &answers->items[i]))
            continue;
        if (count == 0)
            fprintf(page->out,
                    "<div class=\"card table\"><h3>%s</h3><table>\n<tr><th colspan=\"2\">about</th>"
                    "<th>annotator</th><th>said</th><th>what holds</th><th>note</th></tr>\n",
                    title);
        if (count++ < MOST_LISTED)
            write_answer(page, &answers->items[i]);
    }
    if (count > MOST_LISTED)
        fprintf(page->out, "<tr><td colspan=\"6\" class=\"muted\">and %zu more</td></tr>\n",
                count - MOST_LISTED);
    fputs(count ? "</table></div>\n" : "", page->out);
}

bool kith_page_agreement(const kith_page *page)
{
    kith_agreement agreement;
    kith_answers answers = {0};
    const bool ready = kith_ledger_agreement(page->facts->ledger, &agreement, NULL) == KITH_OK &&
                       kith_ledger_statements(page->facts->ledger, &answers);
    if (ready) {
        write_agreement(page, &agreement);
        write_people(page, &answers);
        write_list(page, &answers, "Disputed between annotators", is_disputed);
        write_list(page, &answers, "Not honoured by these communities", is_broken);
    }
    free(answers.items);
    return ready;
}
