/* Keeps the log, and works out each pair's verdict as entries come. */
#include <string.h>

#include "base/random.h"
#include "session/ledger_edit.h"

void kith_ledger_release(kith_ledger *ledger)
{
    for (size_t i = 0; i < ledger->kept.count; i++)
        free(ledger->kept.items[i]);
    free(ledger->kept.items);
    free(ledger->lines.items);
    free(ledger->pairs.items);
    free(ledger->words.items);
    kith_map_release(&ledger->by_pair);
    kith_map_release(&ledger->annotators);
    kith_interner_release(&ledger->texts);
    *ledger = (kith_ledger){0};
}

static bool keep_string(kith_ledger *ledger, const char **string)
{
    const char *given = *string ? *string : "";
    const size_t length = strlen(given);
    uint32_t index = kith_interner_find(&ledger->texts, given, length);
    if (index == KITH_NONE) {
        char *copy = kith_string_copy(given);
        if (copy && kith_vec_reserve(&ledger->kept, ledger->kept.count + 1))
            index = kith_interner_add(&ledger->texts, given, length);
        if (index == KITH_NONE) {
            free(copy);
            return false;
        }
        ledger->kept.items[ledger->kept.count++] = copy;
    }
    *string = ledger->kept.items[index];
    return true;
}

bool kith_ledger_prepare(kith_ledger *ledger, kith_entry *entries, size_t count)
{
    for (kith_entry *entry = entries; entry < entries + count; entry++)
        if (!keep_string(ledger, &entry->annotator) || !keep_string(ledger, &entry->actor) ||
            !keep_string(ledger, &entry->at) || !keep_string(ledger, &entry->note) ||
            !keep_string(ledger, &entry->reason) ||
            !kith_map_put(&ledger->annotators, (uintptr_t)entry->annotator, 0))
            return false;
    return kith_vec_reserve(&ledger->words, ledger->annotators.count) &&
           kith_vec_reserve(&ledger->lines, ledger->lines.count + count) &&
           kith_vec_reserve(&ledger->pairs, ledger->pairs.count + count) &&
           kith_map_reserve(&ledger->by_pair, ledger->pairs.count + count);
}

static void hear_answer(kith_word *word, const kith_entry *entry)
{
    if (entry->origin == KITH_ORIGIN_RECHECK) {
        word->rechecks++;
        if (entry->relation == KITH_NO_LINK)
            return; /* skipping a re-check leaves the earlier answer */
    } else {
        word->same = word->different = 0;
    }
    word->entry = entry;
    word->same += entry->relation == KITH_MUST_LINK;
    word->different += entry->relation == KITH_CANNOT_LINK;
    word->note = *entry->note ? entry->note : word->note;
    word->reason = *word->reason ? word->reason : entry->reason;
}

static void hear(kith_word *word, const kith_entry *entry)
{
    if (entry->action == KITH_ACTION_ANSWER)
        hear_answer(word, entry);
    else if (entry->action == KITH_ACTION_NOTE)
        word->note = entry->note;
    else
        *word = (kith_word){.annotator = word->annotator, .note = word->note, .reason = ""};
}

size_t kith_ledger_words(const kith_ledger *ledger, const kith_pair *pair)
{
    kith_word *words = ledger->words.items;
    size_t count = 0;
    for (uint32_t at = pair->first; at != KITH_NONE; at = ledger->lines.items[at].next) {
        const kith_line *line = &ledger->lines.items[at];
        if (line->undone)
            continue;
        size_t whose = 0;
        while (whose < count && words[whose].annotator != line->entry.annotator)
            whose++;
        if (whose == count)
            words[count++] =
                (kith_word){.annotator = line->entry.annotator, .note = "", .reason = ""};
        hear(&words[whose], &line->entry);
    }
    return count;
}

/* A requeued question comes back, and so does one whose answer was undone. */
static uint32_t find_waiting(const kith_ledger *ledger, const kith_pair *pair)
{
    uint32_t waiting = KITH_NONE;
    for (uint32_t at = pair->first; at != KITH_NONE; at = ledger->lines.items[at].next) {
        const kith_line *line = &ledger->lines.items[at];
        const kith_entry *entry = &line->entry;
        if (!line->undone) {
            waiting = entry->action == KITH_ACTION_REQUEUE ? at : KITH_NONE;
        } else if (waiting == KITH_NONE && entry->action == KITH_ACTION_ANSWER &&
                   entry->origin != KITH_ORIGIN_OWN) {
            const bool stands =
                kith_ledger_word(ledger, entry->a, entry->b, entry->annotator).entry;
            waiting = stands == (entry->origin == KITH_ORIGIN_RECHECK) ? at : KITH_NONE;
        }
    }
    return waiting;
}

static void judge(const kith_ledger *ledger, kith_pair *pair)
{
    const size_t count = kith_ledger_words(ledger, pair);
    uint32_t for_same = 0, for_different = 0, said_same = 0, said_different = 0;
    pair->answers = pair->skips = 0;
    for (const kith_word *word = ledger->words.items; word < ledger->words.items + count; word++) {
        if (!word->entry)
            continue;
        pair->answers += 1 + word->rechecks;
        pair->skips += word->entry->relation == KITH_NO_LINK;
        for_same += word->entry->relation == KITH_MUST_LINK;
        for_different += word->entry->relation == KITH_CANNOT_LINK;
        said_same += word->same;
        said_different += word->different;
    }
    const bool same = for_same > for_different;
    pair->link.relation = (kith_relation)(same - (for_same < for_different));
    pair->link.agreeing = (uint16_t)KITH_MIN(same ? said_same : said_different, UINT16_MAX);
    pair->link.opposing = (uint16_t)KITH_MIN(same ? said_different : said_same, UINT16_MAX);
    pair->disputed = for_same && for_different;
    pair->live = count > 0;
    pair->waiting = find_waiting(ledger, pair);
}

/* Adds the pair to the totals, or with a sign of -1 takes it out. */
static void count_pair(kith_ledger *ledger, const kith_pair *pair, int32_t sign)
{
    const uint32_t times = (uint32_t)sign;
    const kith_link *link = &pair->link;
    ledger->tally.answers += times * pair->answers;
    ledger->tally.skipped += times * pair->skips;
    ledger->tally.must_links += times * (link->relation == KITH_MUST_LINK);
    ledger->tally.cannot_links += times * (link->relation == KITH_CANNOT_LINK);
    ledger->tally.disputed += times * pair->disputed;
    ledger->waiting_count += times * (pair->waiting != KITH_NONE);
    const uint64_t said = (uint64_t)link->agreeing << 32 | (uint64_t)link->opposing << 8 |
                          (link->relation == KITH_MUST_LINK);
    if (link->relation != KITH_NO_LINK)
        ledger->fingerprint ^= kith_random_stream(kith_pair_key(link->a, link->b), said).state;
}

static uint32_t pair_for(kith_ledger *ledger, const kith_entry *entry)
{
    const uint64_t key = kith_pair_key(entry->a, entry->b);
    uint32_t index = kith_map_get(&ledger->by_pair, key);
    if (index == KITH_NONE) {
        index = (uint32_t)ledger->pairs.count++;
        ledger->pairs.items[index] = (kith_pair){
            .link = {.a = entry->a, .b = entry->b}, .first = KITH_NONE, .waiting = KITH_NONE};
        kith_map_put(&ledger->by_pair, key, index);
    }
    return index;
}

void kith_ledger_add(kith_ledger *ledger, const kith_entry *entry)
{
    const uint32_t place = (uint32_t)ledger->lines.count++, index = pair_for(ledger, entry);
    kith_line *lines = ledger->lines.items;
    kith_pair *pair = &ledger->pairs.items[index];
    lines[place] = (kith_line){.entry = *entry, .pair = index, .next = KITH_NONE, .latest = place};
    if (entry->target != KITH_NONE) {
        lines[entry->target].undone = entry->action == KITH_ACTION_UNDO;
        lines[entry->target].latest = place;
        lines[entry->target].switches++;
    } else {
        *(pair->first == KITH_NONE ? &pair->first : &lines[pair->last].next) = place;
        pair->last = place;
    }
    pair->touched = place;
    count_pair(ledger, pair, -1);
    judge(ledger, pair);
    count_pair(ledger, pair, 1);
}

static bool makes_sense(const kith_ledger *ledger, const kith_entry *entry)
{
    if (entry->a == KITH_NONE || entry->b == KITH_NONE || entry->a == entry->b)
        return false;
    if (entry->action != KITH_ACTION_UNDO && entry->action != KITH_ACTION_REDO)
        return entry->target == KITH_NONE;
    if (entry->target >= ledger->lines.count)
        return false;
    const kith_entry *target = kith_ledger_entry(ledger, entry->target);
    return target->target == KITH_NONE && target->a == entry->a && target->b == entry->b;
}

kith_status kith_ledger_replay(kith_ledger *ledger, kith_entry *entry, kith_error *error)
{
    if (!makes_sense(ledger, entry))
        return kith_fail(error, KITH_ERROR_DAMAGED, "entry %zu of its log does not fit the rest",
                         ledger->lines.count + 1);
    if (!kith_ledger_prepare(ledger, entry, 1))
        return kith_fail_memory(error);
    kith_ledger_add(ledger, entry);
    return KITH_OK;
}
