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

const kith_pair *kith_ledger_pair(const kith_ledger *ledger, uint32_t a, uint32_t b)
{
    const uint32_t index = kith_map_get(&ledger->by_pair, kith_pair_key(a, b));
    return index == KITH_NONE ? NULL : &ledger->pairs.items[index];
}

kith_relation kith_ledger_verdict(const kith_ledger *ledger, uint32_t a, uint32_t b)
{
    const kith_pair *pair = kith_ledger_pair(ledger, a, b);
    return pair ? pair->link.relation : KITH_NO_LINK;
}

kith_word kith_ledger_word(const kith_ledger *ledger, uint32_t a, uint32_t b, const char *annotator)
{
    const kith_pair *pair = kith_ledger_pair(ledger, a, b);
    const size_t count = pair ? kith_ledger_words(ledger, pair) : 0;
    for (size_t i = 0; i < count; i++)
        if (strcmp(ledger->words.items[i].annotator, annotator) == 0)
            return ledger->words.items[i];
    return (kith_word){0};
}

static kith_answer answer_of(const kith_pair *pair, const kith_word *word)
{
    return (kith_answer){
        .a = pair->link.a,
        .b = pair->link.b,
        .relation = word->entry->relation,
        .verdict = pair->link.relation,
        .disputed = pair->disputed,
        .rechecked = word->rechecks > 0,
        .annotator = word->annotator,
        .at = word->entry->at,
        .note = word->note,
        .reason = word->reason,
    };
}

bool kith_ledger_answers(const kith_ledger *ledger, kith_answers *answers)
{
    answers->count = 0;
    for (size_t p = 0; p < ledger->pairs.count; p++) {
        const kith_pair *pair = &ledger->pairs.items[p];
        const size_t count = kith_ledger_words(ledger, pair);
        for (const kith_word *word = ledger->words.items; word < ledger->words.items + count;
             word++)
            if (word->entry && !kith_vec_push(answers, answer_of(pair, word)))
                return false;
    }
    return true;
}

bool kith_ledger_records(const kith_ledger *ledger, bool everything, kith_records *records)
{
    kith_answers answers = {0};
    bool ok = kith_ledger_answers(ledger, &answers);
    for (size_t i = 0; ok && i < answers.count; i++) {
        const kith_answer *answer = &answers.items[i];
        if (everything || (answer->relation != KITH_NO_LINK && answer->relation == answer->verdict))
            ok = kith_records_add(records, answer->a, answer->b, answer->relation,
                                  answer->annotator, answer->at, answer->note);
    }
    free(answers.items);
    return ok;
}

kith_status kith_ledger_constraints(const kith_ledger *ledger, uint32_t node_count,
                                    kith_constraints **constraints, kith_error *error)
{
    kith_link *links = kith_alloc_raw(ledger->pairs.count, sizeof *links);
    if (!links)
        return kith_fail_memory(error);
    for (size_t p = 0; p < ledger->pairs.count; p++)
        links[p] = ledger->pairs.items[p].link;
    const kith_status status =
        kith_constraints_build(node_count, links, ledger->pairs.count, constraints, error);
    free(links);
    return status;
}

bool kith_ledger_asked(const kith_ledger *ledger, kith_map *asked)
{
    if (!kith_map_reserve(asked, ledger->pairs.count))
        return false;
    for (size_t p = 0; p < ledger->pairs.count; p++) {
        const kith_pair *pair = &ledger->pairs.items[p];
        const uint32_t times = KITH_MAX(pair->answers + (pair->waiting != KITH_NONE), pair->live);
        if (times)
            kith_map_put(asked, kith_pair_key(pair->link.a, pair->link.b), times);
    }
    return true;
}

uint32_t kith_ledger_undo_target(const kith_ledger *ledger, const char *actor)
{
    for (uint32_t place = kith_ledger_length(ledger); place-- > 0;) {
        const kith_line *line = &ledger->lines.items[place];
        if (!line->undone && line->entry.target == KITH_NONE &&
            strcmp(line->entry.actor, actor) == 0)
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
