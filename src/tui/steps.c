#include "tui/steps.h"

#include "tui/phrases.h"
#include "tui/widgets.h"

int tui_prominence(const kith_entry *entry)
{
    if (entry->kind == KITH_STATEMENT_ANCHOR)
        return 0;
    if (entry->origin == KITH_ORIGIN_IMPLIED)
        return 1;
    if (entry->kind == KITH_STATEMENT_NAME || entry->kind == KITH_STATEMENT_ONLY)
        return 2;
    return entry->kind != KITH_STATEMENT_MEMBERSHIP ? 5 : entry->relation == KITH_MUST_LINK ? 4 : 3;
}

static uint32_t subject_of(const kith_ledger *ledger, uint32_t place)
{
    const uint32_t target = kith_ledger_entry(ledger, place)->target;
    return target == KITH_NONE ? place : target;
}

tui_step tui_step_ending(const kith_ledger *ledger, uint32_t last)
{
    tui_step step = {.place = subject_of(ledger, last)};
    uint32_t first = last;
    while (first > 0 && kith_ledger_entry(ledger, first)->continues) {
        const uint32_t place = subject_of(ledger, --first);
        if (tui_prominence(kith_ledger_entry(ledger, place)) >=
            tui_prominence(kith_ledger_entry(ledger, step.place)))
            step.place = place;
    }
    const kith_entry *head = kith_ledger_entry(ledger, step.place);
    for (uint32_t place = first; place <= last; place++) {
        const kith_entry *entry = kith_ledger_entry(ledger, subject_of(ledger, place));
        if (entry == head || entry->kind != head->kind || entry->action != head->action ||
            (entry->relation != head->relation && entry->kind != KITH_STATEMENT_PAIR))
            continue;
        step.more_nodes += entry->a != KITH_NONE && entry->community == head->community;
        step.more_communities += entry->community != head->community && entry->a == head->a;
    }
    return step;
}

tui_step tui_last_statement(const kith_ledger *ledger)
{
    for (uint32_t place = kith_ledger_length(ledger); place-- > 0;) {
        const kith_entry *entry = kith_ledger_entry(ledger, place);
        if (entry->origin == KITH_ORIGIN_IMPORTED || entry->action > KITH_ACTION_REQUEUE ||
            kith_ledger_undone(ledger, place))
            continue;
        const tui_step step = tui_step_ending(ledger, place);
        if (kith_ledger_entry(ledger, step.place)->action == KITH_ACTION_ANSWER)
            return step;
        break;
    }
    return (tui_step){.place = KITH_NONE};
}

static void describe_nodes(const tui_scene *scene, tui_step step, const kith_entry *entry,
                           kith_text *text)
{
    static const char *const only[] = {" perhaps in more communities", ", skipped",
                                       " in no other community"};
    const bool states = entry->action == KITH_ACTION_ANSWER;
    if (step.more_nodes > 0)
        kith_text_put(text, tui_counted(step.more_nodes + 1,
                                        entry->kind == KITH_STATEMENT_PAIR ? "pair" : "node")
                                .text);
    else
        kith_text_put(text, tui_brief(kith_graph_name(scene->graph, entry->a)).text);
    if (entry->kind == KITH_STATEMENT_PAIR && step.more_nodes == 0)
        kith_text_printf(text, " and %s%s%s",
                         tui_brief(kith_graph_name(scene->graph, entry->b)).text,
                         states ? ", " : "", states ? tui_relation_word(entry->relation) : "");
    else if (entry->kind == KITH_STATEMENT_MEMBERSHIP)
        kith_text_printf(text, " %s %s",
                         states ? kith_statement_word(entry->kind, entry->relation) : "and",
                         tui_name_by_number(scene, entry->community).text);
    else if (entry->kind == KITH_STATEMENT_ONLY && states)
        kith_text_put(
            text, entry->relation == KITH_MUST_LINK && entry->origin != KITH_ORIGIN_IMPLIED &&
                          (!scene->state || kith_cover_of(scene->state->cover, entry->a).count == 0)
                      ? " in no community"
                      : only[entry->relation + 1]);
}

static void describe_community(const tui_scene *scene, const kith_entry *entry, kith_text *text)
{
    /* By no and yes. */
    static const char *const phrases[KITH_STATEMENT_KIND_COUNT][2] = {
        [KITH_STATEMENT_LOCK] = {"unlocked", "locked"},
        [KITH_STATEMENT_DISSOLVE] = {"not dissolved", "dissolved"},
        [KITH_STATEMENT_MERGE] = {"not merged into", "merged into"},
        [KITH_STATEMENT_SPLIT] = {"not split off", "split off"},
        [KITH_STATEMENT_NEST] = {"nested in no other", "nested in"},
        [KITH_STATEMENT_ANCHOR] = {"not anchored", "anchored"}};
    const bool yes = entry->action != KITH_ACTION_ANSWER || entry->relation == KITH_MUST_LINK;
    if (entry->kind == KITH_STATEMENT_NAME && *entry->text)
        kith_text_printf(text, "community %u named %s", entry->community,
                         tui_brief(entry->text).text);
    else if (entry->kind == KITH_STATEMENT_NAME)
        kith_text_printf(text, "%s name of %s", yes ? "the" : "no",
                         tui_name_by_number(scene, entry->community).text);
    else
        kith_text_printf(text, "%s %s%s%s", tui_name_by_number(scene, entry->community).text,
                         phrases[entry->kind][yes], entry->other ? " " : "",
                         entry->other ? tui_name_by_number(scene, entry->other).text : "");
}

void tui_describe_step(const tui_scene *scene, tui_step step, kith_text *text)
{
    static const char *const changes[KITH_ACTION_COUNT] = {[KITH_ACTION_ANSWER] = "",
                                                           [KITH_ACTION_RETRACT] = "withdrawing ",
                                                           [KITH_ACTION_REQUEUE] =
                                                               "asking again about ",
                                                           [KITH_ACTION_NOTE] = "the note on "};
    const kith_entry *entry = kith_ledger_entry(kith_session_info(scene->loop).ledger, step.place);
    kith_text_put(text, changes[entry->action] ? changes[entry->action] : "");
    if (entry->a != KITH_NONE)
        describe_nodes(scene, step, entry, text);
    else
        describe_community(scene, entry, text);
    if (step.more_communities > 0)
        kith_text_printf(text, " and %s",
                         tui_counted(step.more_communities, "other community").text);
}

void tui_end_sentence(kith_text *text)
{
    if (text->length > 0 && text->chars[text->length - 1] != '.')
        kith_text_put(text, ".");
}
