/* What can be read off the ledger. */
#include <string.h>

#include "session/ledger_edit.h"

uint32_t kith_ledger_length(const kith_ledger *ledger)
{
    return (uint32_t)ledger->lines.count;
}

const kith_entry *kith_ledger_entry(const kith_ledger *ledger, uint32_t place)
{
    return &ledger->lines.items[place].entry;
}

bool kith_ledger_undone(const kith_ledger *ledger, uint32_t place)
{
    return ledger->lines.items[place].undone;
}

kith_ledger_counts kith_ledger_tally(const kith_ledger *ledger)
{
    return ledger->tally;
}

const char *kith_ledger_annotator(const kith_ledger *ledger, uint32_t number)
{
    return number < ledger->names.count ? ledger->names.items[number] : NULL;
}

uint32_t kith_ledger_annotator_number(const kith_ledger *ledger, const char *name)
{
    const uint32_t kept = kith_interner_find(&ledger->texts, name, strlen(name));
    return kept == KITH_NONE
               ? KITH_NONE
               : kith_map_get(&ledger->annotators, (uintptr_t)ledger->kept.items[kept]);
}

const kith_topic *kith_ledger_question(const kith_ledger *ledger, uint32_t a, uint32_t b)
{
    const kith_statement_kind kind = b == KITH_NONE ? KITH_STATEMENT_ONLY : KITH_STATEMENT_PAIR;
    return kith_ledger_topic(ledger, &(kith_entry){.kind = kind, .a = a, .b = b});
}

kith_relation kith_ledger_verdict(const kith_ledger *ledger, uint32_t a, uint32_t b)
{
    const kith_topic *topic = kith_ledger_question(ledger, a, b);
    return topic ? topic->verdict : KITH_NO_LINK;
}

const kith_word *kith_ledger_word(const kith_ledger *ledger, const kith_entry *like)
{
    const kith_topic *topic = kith_ledger_topic(ledger, like);
    return topic ? kith_ledger_word_of(ledger, topic,
                                       kith_ledger_annotator_number(ledger, like->annotator),
                                       like->origin == KITH_ORIGIN_RULING)
                 : NULL;
}

const kith_entry *kith_ledger_standing(const kith_ledger *ledger, const kith_entry *like)
{
    const kith_word *word = kith_ledger_word(ledger, like);
    return word && word->standing != KITH_NONE ? kith_ledger_entry(ledger, word->standing) : NULL;
}

static kith_answer answer_of(const kith_ledger *ledger, const kith_word *word)
{
    const kith_topic *topic = &ledger->topics.items[word->topic];
    const kith_entry *entry = kith_ledger_entry(ledger, word->standing);
    return (kith_answer){
        .kind = topic->kind,
        .a = topic->a,
        .b = topic->b,
        .community = topic->community,
        .other = entry->other,
        .text = entry->text,
        .relation = word->relation,
        .verdict = topic->verdict,
        .topic = word->topic,
        .place = word->standing,
        .disputed = topic->disputed,
        .ruling = word->ruling,
        .rechecked = word->rechecked,
        .annotator = entry->annotator,
        .at = entry->at,
        .note = word->note,
        .reason = word->reason,
    };
}

static bool list_words(const kith_ledger *ledger, kith_statement_kind end, kith_answers *answers)
{
    answers->count = 0;
    for (size_t t = 0; t < ledger->topics.count; t++) {
        const kith_topic *topic = &ledger->topics.items[t];
        if (topic->kind >= end)
            continue;
        KITH_EACH_WORD (word, ledger, topic)
            if (word->standing != KITH_NONE && !kith_vec_push(answers, answer_of(ledger, word)))
                return false;
    }
    return true;
}

bool kith_ledger_answers(const kith_ledger *ledger, kith_answers *answers)
{
    return list_words(ledger, KITH_STATEMENT_PAIR + 1, answers);
}

bool kith_ledger_statements(const kith_ledger *ledger, kith_answers *answers)
{
    return list_words(ledger, KITH_STATEMENT_ANCHOR, answers);
}

/* A file has one row for an annotator and a pair, and knows no rulings. So the votes that a ruling
 * overrules are never listed, and nor is its author's own. */
static bool has_row(const kith_ledger *ledger, const kith_answer *answer, bool everything)
{
    const kith_topic *topic = &ledger->topics.items[answer->topic];
    const uint32_t annotator =
        ledger->words.items[ledger->lines.items[answer->place].word].annotator;
    const kith_word *ruling = topic->rulings && !answer->ruling
                                  ? kith_ledger_word_of(ledger, topic, annotator, true)
                                  : NULL;
    if (ruling && ruling->relation == answer->relation)
        return false;
    return (everything && !topic->rulings) ||
           (answer->relation != KITH_NO_LINK && answer->relation == answer->verdict);
}

bool kith_ledger_records(const kith_ledger *ledger, bool everything, kith_records *records)
{
    kith_answers answers = {0};
    bool ok = kith_ledger_answers(ledger, &answers);
    for (size_t i = 0; ok && i < answers.count; i++) {
        const kith_answer *answer = &answers.items[i];
        if (has_row(ledger, answer, everything))
            ok = kith_records_add(records, answer->a, answer->b, answer->relation,
                                  answer->annotator, answer->at, answer->note);
    }
    free(answers.items);
    return ok;
}

/* A node's placement in several communities is one step, and was one question. */
static uint32_t times_placed(const kith_ledger *ledger, const kith_topic *node)
{
    uint32_t times = 0, step = KITH_NONE;
    for (uint32_t at = node->last_line; at != KITH_NONE; at = ledger->lines.items[at].earlier) {
        const kith_line *line = &ledger->lines.items[at];
        if (!line->undone && line->entry.action == KITH_ACTION_ANSWER && line->step != step) {
            step = line->step;
            times++;
        }
    }
    return times;
}

bool kith_ledger_asked(const kith_ledger *ledger, kith_map *asked)
{
    if (!kith_map_reserve(asked, ledger->by_key[KITH_STATEMENT_PAIR].count +
                                     ledger->by_key[KITH_STATEMENT_ONLY].count))
        return false;
    for (size_t t = 0; t < ledger->topics.count; t++) {
        const kith_topic *topic = &ledger->topics.items[t];
        uint32_t times = topic->waiting != KITH_NONE;
        if (topic->kind == KITH_STATEMENT_PAIR)
            times = KITH_MAX(times + topic->answers, topic->live_words > 0);
        else if (topic->kind == KITH_STATEMENT_ONLY)
            times += times_placed(ledger, topic);
        if (times)
            kith_map_put(asked, kith_pair_key(topic->a, topic->b), times);
    }
    return true;
}

uint32_t kith_ledger_undo_target(const kith_ledger *ledger, const char *actor)
{
    for (uint32_t place = kith_ledger_length(ledger); place-- > 0;) {
        const kith_line *line = &ledger->lines.items[place];
        /* An anchor comes with a statement, and is no step by itself. */
        if (!line->undone && line->entry.target == KITH_NONE &&
            line->entry.kind != KITH_STATEMENT_ANCHOR && strcmp(line->entry.actor, actor) == 0)
            return place;
    }
    return KITH_NONE;
}

uint32_t kith_ledger_redo_target(const kith_ledger *ledger, const char *actor)
{
    for (uint32_t place = kith_ledger_length(ledger); place-- > 0;) {
        const kith_entry *entry = kith_ledger_entry(ledger, place);
        if (strcmp(entry->actor, actor) != 0)
            continue;
        if (entry->target == KITH_NONE)
            break; /* anything new ends what can be redone */
        if (kith_ledger_undone(ledger, entry->target))
            return entry->target;
    }
    return KITH_NONE;
}
