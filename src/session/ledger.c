/* Keeps the log, and updates each annotator's word as entries come. An entry costs the same however
 * many annotators have spoken on its topic. */
#include <string.h>

#include "session/ledger_edit.h"

void kith_ledger_release(kith_ledger *ledger)
{
    for (size_t i = 0; i < ledger->kept.count; i++)
        free(ledger->kept.items[i]);
    for (size_t i = 0; i < ledger->kept_nodes.count; i++)
        free(ledger->kept_nodes.items[i]);
    for (size_t kind = 0; kind < KITH_STATEMENT_KIND_COUNT; kind++)
        kith_map_release(&ledger->by_key[kind]);
    free(ledger->kept.items);
    free(ledger->kept_nodes.items);
    free(ledger->lines.items);
    free(ledger->topics.items);
    free(ledger->words.items);
    free(ledger->names.items);
    kith_map_release(&ledger->further_words);
    kith_map_release(&ledger->annotators);
    kith_interner_release(&ledger->texts);
    *ledger = (kith_ledger){0};
}

/* ---- Finding topics and words ---- */

static uint64_t topic_key(const kith_entry *entry)
{
    const kith_statement_form *form = kith_statement_form_of(entry->kind);
    if (!form->has_community)
        return kith_pair_key(entry->a, entry->b);
    const uint32_t rest = form->node_count ? entry->a : form->other_in_topic ? entry->other : 0;
    return (uint64_t)entry->community << 32 | rest;
}

static uint64_t word_key(uint32_t topic, uint32_t annotator, bool ruling)
{
    return (uint64_t)topic << 32 | (uint64_t)annotator << 1 | ruling;
}

const kith_topic *kith_ledger_topic(const kith_ledger *ledger, const kith_entry *like)
{
    const uint32_t index = kith_map_get(&ledger->by_key[like->kind], topic_key(like));
    return index == KITH_NONE ? NULL : &ledger->topics.items[index];
}

const kith_word *kith_ledger_word_of(const kith_ledger *ledger, const kith_topic *topic,
                                     uint32_t annotator, bool ruling)
{
    const kith_word *first = topic ? kith_ledger_word_at(ledger, topic->first_word) : NULL;
    if (!first || annotator == KITH_NONE)
        return NULL;
    if (first->annotator == annotator && first->ruling == ruling)
        return first;
    return kith_ledger_word_at(
        ledger, kith_map_get(&ledger->further_words, word_key(first->topic, annotator, ruling)));
}

static uint32_t topic_for(kith_ledger *ledger, const kith_entry *entry)
{
    kith_map *by_key = &ledger->by_key[entry->kind];
    uint32_t index = kith_map_get(by_key, topic_key(entry));
    if (index == KITH_NONE) {
        index = (uint32_t)ledger->topics.count++;
        ledger->topics.items[index] = (kith_topic){.kind = entry->kind,
                                                   .a = entry->a,
                                                   .b = entry->b,
                                                   .community = entry->community,
                                                   .other = entry->other,
                                                   .origin = entry->origin,
                                                   .first_word = KITH_NONE,
                                                   .last_line = KITH_NONE,
                                                   .waiting = KITH_NONE};
        kith_map_put(by_key, topic_key(entry), index);
    }
    return index;
}

static uint32_t word_for(kith_ledger *ledger, const kith_entry *entry)
{
    uint32_t annotator = kith_map_get(&ledger->annotators, (uintptr_t)entry->annotator);
    if (annotator == KITH_NONE) {
        annotator = (uint32_t)ledger->names.count;
        ledger->names.items[ledger->names.count++] = entry->annotator;
        kith_map_put(&ledger->annotators, (uintptr_t)entry->annotator, annotator);
    }
    const uint32_t topic_index = topic_for(ledger, entry);
    kith_topic *topic = &ledger->topics.items[topic_index];
    const bool ruling = entry->origin == KITH_ORIGIN_RULING;
    const kith_word *known = kith_ledger_word_of(ledger, topic, annotator, ruling);
    if (known)
        return (uint32_t)(known - ledger->words.items);
    const uint32_t index = (uint32_t)ledger->words.count++;
    ledger->words.items[index] = (kith_word){.topic = topic_index,
                                             .next = KITH_NONE,
                                             .annotator = annotator,
                                             .first = KITH_NONE,
                                             .standing = KITH_NONE,
                                             .note = "",
                                             .reason = "",
                                             .ruling = ruling};
    if (topic->first_word == KITH_NONE) {
        topic->first_word = index;
    } else {
        ledger->words.items[topic->last_word].next = index;
        kith_map_put(&ledger->further_words, word_key(topic_index, annotator, ruling), index);
    }
    return topic->last_word = index;
}

/* ---- Reserving ---- */

/* `before` is the ledger's own string in the same place of the entry before, or NULL. */
static bool keep_string(kith_ledger *ledger, const char **string, const char *before)
{
    const char *given = *string ? *string : "";
    if (before && strcmp(before, given) == 0) {
        *string = before;
        return true;
    }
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

static bool keep_nodes(kith_ledger *ledger, kith_span *nodes)
{
    uint32_t *copy = kith_copy(nodes->items, nodes->count, sizeof *copy);
    if (!copy || !kith_vec_push(&ledger->kept_nodes, copy)) {
        free(copy);
        return false;
    }
    nodes->items = copy;
    return true;
}

static bool keep_entry(kith_ledger *ledger, kith_entry *entry, const kith_entry *before)
{
    if (!entry->nodes.count)
        entry->nodes.items = NULL;
    return keep_string(ledger, &entry->annotator, before->annotator) &&
           keep_string(ledger, &entry->actor, before->actor) &&
           keep_string(ledger, &entry->at, before->at) &&
           keep_string(ledger, &entry->note, before->note) &&
           keep_string(ledger, &entry->reason, before->reason) &&
           keep_string(ledger, &entry->text, before->text) &&
           (!entry->nodes.count || keep_nodes(ledger, &entry->nodes));
}

bool kith_ledger_prepare(kith_ledger *ledger, kith_entry *entries, size_t count)
{
    static const kith_entry nothing;
    const kith_entry *before =
        ledger->lines.count ? &ledger->lines.items[ledger->lines.count - 1].entry : &nothing;
    size_t of_kind[KITH_STATEMENT_KIND_COUNT] = {0}, speakers = 0;
    for (kith_entry *entry = entries; entry < entries + count; before = entry++) {
        if (!keep_entry(ledger, entry, before))
            return false;
        of_kind[entry->kind]++;
        speakers += entry->annotator != before->annotator;
    }
    /* A placement also brings its node's topic. */
    of_kind[KITH_STATEMENT_ONLY] += of_kind[KITH_STATEMENT_MEMBERSHIP];
    for (size_t kind = 0; kind < KITH_STATEMENT_KIND_COUNT; kind++)
        if (of_kind[kind] &&
            !kith_map_reserve(&ledger->by_key[kind], ledger->by_key[kind].count + of_kind[kind]))
            return false;
    const size_t topics = ledger->topics.count + count + of_kind[KITH_STATEMENT_MEMBERSHIP];
    speakers += ledger->names.count + 1;
    return kith_vec_reserve(&ledger->names, speakers) &&
           kith_map_reserve(&ledger->annotators, speakers) &&
           kith_vec_reserve(&ledger->lines, ledger->lines.count + count) &&
           kith_vec_reserve(&ledger->words, ledger->words.count + count) &&
           kith_vec_reserve(&ledger->topics, topics) &&
           kith_map_reserve(&ledger->further_words, ledger->further_words.count + count);
}

/* ---- From lines to a word ---- */

static void apply_statement(kith_word *word, const kith_entry *entry, uint32_t place)
{
    if (entry->origin == KITH_ORIGIN_RECHECK) {
        word->cost++;
        word->rechecked = true;
        if (entry->relation == KITH_NO_LINK)
            return; /* skipping a re-check leaves the earlier answer */
    } else {
        word->yes = word->no = 0;
        if (entry->origin != KITH_ORIGIN_IMPLIED && !word->cost)
            word->cost = !word->ruling && kith_statement_form_of(entry->kind)->node_count > 0;
    }
    word->standing = place;
    word->relation = entry->relation;
    word->own = entry->actor == entry->annotator ? entry->relation : word->own;
    word->yes += entry->relation == KITH_MUST_LINK;
    word->no += entry->relation == KITH_CANNOT_LINK;
    word->note = *entry->note ? entry->note : word->note;
    word->reason = *word->reason ? word->reason : entry->reason;
}

static void withdraw(kith_word *word)
{
    word->standing = KITH_NONE;
    word->relation = KITH_NO_LINK;
    word->yes = word->no = word->cost = 0;
    word->rechecked = false;
    word->reason = "";
}

static void apply(kith_word *word, const kith_entry *entry, uint32_t place)
{
    word->live = true;
    if (entry->action == KITH_ACTION_ANSWER) {
        apply_statement(word, entry, place);
    } else if (entry->action == KITH_ACTION_NOTE) {
        word->note = entry->note;
    } else {
        withdraw(word);
        word->own = entry->actor == entry->annotator ? KITH_NO_LINK : word->own;
    }
}

static void apply_afresh(const kith_ledger *ledger, kith_word *word)
{
    withdraw(word);
    word->own = KITH_NO_LINK;
    word->note = "";
    word->live = false;
    for (uint32_t at = word->first; at != KITH_NONE; at = ledger->lines.items[at].next)
        if (!ledger->lines.items[at].undone)
            apply(word, &ledger->lines.items[at].entry, at);
}

/* ---- Questions that come back ---- */

static bool comes_back(const kith_ledger *ledger, const kith_line *undone)
{
    const kith_entry *entry = &undone->entry;
    const bool rechecked = entry->origin == KITH_ORIGIN_RECHECK;
    if (entry->action != KITH_ACTION_ANSWER)
        return false;
    if (entry->kind != KITH_STATEMENT_PAIR)
        return rechecked || entry->origin == KITH_ORIGIN_ASKED;
    if (ledger->words.items[undone->word].standing != KITH_NONE)
        return rechecked;
    return entry->origin == KITH_ORIGIN_ASKED || entry->origin == KITH_ORIGIN_IMPORTED;
}

/* A requeued question comes back, and so does one whose answer was undone. */
static void update_question(kith_ledger *ledger, kith_topic *question, uint32_t place)
{
    uint32_t *count =
        question->kind == KITH_STATEMENT_PAIR ? &ledger->waiting_pairs : &ledger->waiting_nodes;
    *count -= question->waiting != KITH_NONE;
    question->touched = place;
    question->waiting = KITH_NONE;
    uint32_t at = question->last_line;
    for (; at != KITH_NONE && ledger->lines.items[at].undone; at = ledger->lines.items[at].earlier)
        if (comes_back(ledger, &ledger->lines.items[at]))
            question->waiting = at;
    if (at != KITH_NONE && kith_ledger_entry(ledger, at)->action == KITH_ACTION_REQUEUE)
        question->waiting = at;
    *count += question->waiting != KITH_NONE;
}

/* "Not in" leaves open where the node does belong, so it bears on no question. */
static uint32_t question_for(kith_ledger *ledger, const kith_entry *entry, uint32_t topic)
{
    if (entry->kind == KITH_STATEMENT_PAIR || entry->kind == KITH_STATEMENT_ONLY)
        return topic;
    if (entry->kind != KITH_STATEMENT_MEMBERSHIP || entry->relation == KITH_CANNOT_LINK)
        return KITH_NONE;
    return topic_for(ledger,
                     &(kith_entry){.kind = KITH_STATEMENT_ONLY, .a = entry->a, .b = KITH_NONE});
}

/* ---- Adding ---- */

/* Rises with an ISO 8601 time from 2000 to 2117; 0 for anything else. */
static uint32_t parse_time(const char *at)
{
    static const char shape[] = "2###-##-##T##:##:##";
    static const uint32_t ranges[] = {1, 13, 32, 24, 60, 61};
    uint64_t time = 0;
    uint32_t field = 0, fields = 0;
    for (size_t i = 0; i < sizeof shape; i++) {
        const bool is_digit = at[i] >= '0' && at[i] <= '9';
        if (shape[i] == '#' ? !is_digit : shape[i] && shape[i] != at[i])
            return 0;
        if (shape[i] == '#') {
            field = 10 * field + (uint32_t)(at[i] - '0');
        } else if (i > 0) {
            time = time * ranges[fields++] + field;
            field = 0;
        }
    }
    return time < UINT32_MAX ? (uint32_t)time : 0;
}

/* A statement made here is later than all before it, whatever the clocks say. An imported one keeps
 * its time, so that every copy has the same order. Rulings and implied placements do not show that
 * they were imported, so they are only kept after what their author said here before. */
static uint32_t time_of(kith_ledger *ledger, const kith_entry *entry, uint32_t place)
{
    const uint32_t time = parse_time(entry->at);
    ledger->latest_time = KITH_MAX(ledger->latest_time, time);
    if (entry->origin == KITH_ORIGIN_IMPORTED || !time)
        return time ? time : ledger->latest_time;
    if (!kith_origin_outlasts_import(entry)) {
        ledger->made_here = place + 1;
        return ledger->latest_time;
    }
    const kith_line *own = ledger->made_here ? &ledger->lines.items[ledger->made_here - 1] : NULL;
    const bool follows =
        own && own->entry.actor == entry->actor && strcmp(own->entry.at, entry->at) <= 0;
    return follows ? KITH_MAX(own->time, time) : time;
}

/* Puts a line that is no undo or redo at the end of its chains. */
static void chain(kith_ledger *ledger, kith_line *line, uint32_t place)
{
    line->word = word_for(ledger, &line->entry);
    kith_word *word = &ledger->words.items[line->word];
    *(word->first == KITH_NONE ? &word->first : &ledger->lines.items[word->last].next) = place;
    word->last = place;
    line->question = question_for(ledger, &line->entry, word->topic);
    if (line->question != KITH_NONE) {
        line->earlier = ledger->topics.items[line->question].last_line;
        ledger->topics.items[line->question].last_line = place;
    }
}

void kith_ledger_add(kith_ledger *ledger, const kith_entry *entry)
{
    const uint32_t place = (uint32_t)ledger->lines.count++;
    kith_line *line = &ledger->lines.items[place];
    const kith_line *before = place ? line - 1 : NULL;
    *line = (kith_line){.entry = *entry,
                        .next = KITH_NONE,
                        .step = before && entry->continues ? before->step : place,
                        .latest = place,
                        .time = time_of(ledger, entry, place)};
    if (entry->target == KITH_NONE) {
        chain(ledger, line, place);
    } else {
        kith_line *target = &ledger->lines.items[entry->target];
        target->undone = entry->action == KITH_ACTION_UNDO;
        target->latest = place;
        target->switches++;
        line->word = target->word;
        line->question = target->question;
    }
    kith_word *word = &ledger->words.items[line->word];
    kith_ledger_uncount(ledger, word);
    if (entry->target == KITH_NONE)
        apply(word, entry, place);
    else
        apply_afresh(ledger, word);
    kith_ledger_count(ledger, word);
    if (line->question != KITH_NONE)
        update_question(ledger, &ledger->topics.items[line->question], place);
    ledger->highest_community =
        KITH_MAX(ledger->highest_community, KITH_MAX(entry->community, entry->other));
}

static bool makes_sense(const kith_ledger *ledger, const kith_entry *entry)
{
    const kith_statement_form *form = kith_statement_form_of(entry->kind);
    const bool has_other = form->other_in_topic || (entry->kind == KITH_STATEMENT_NEST &&
                                                    entry->action == KITH_ACTION_ANSWER &&
                                                    entry->relation == KITH_MUST_LINK);
    if ((entry->a != KITH_NONE) + (entry->b != KITH_NONE) != form->node_count ||
        (form->node_count && entry->a == entry->b) ||
        form->has_community != (entry->community != 0) || (has_other && !entry->other) ||
        (entry->nodes.count && entry->nodes.items[entry->nodes.count - 1] == KITH_NONE))
        return false;
    if (entry->action != KITH_ACTION_UNDO && entry->action != KITH_ACTION_REDO)
        return entry->target == KITH_NONE;
    if (entry->target >= ledger->lines.count)
        return false;
    const kith_entry *target = kith_ledger_entry(ledger, entry->target);
    return target->target == KITH_NONE && target->kind == entry->kind && target->a == entry->a &&
           target->b == entry->b && target->community == entry->community;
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
