/* Importing another session. Where the two differ on an annotator's word, the copy in which it was
 * changed last holds, so that copies can be imported into each other in any order and any number
 * of times. An undo, a redo and a retraction are changes too. */
#include <string.h>

#include "session/import.h"
#include "session/salvage.h"

typedef struct session_import {
    kith_import *job;
    kith_bare_log theirs;
    const kith_pair *pair; /* the one in hand, in their ledger */
    uint32_t a, b;         /* its nodes in our network */
    uint32_t unknown;      /* answers on nodes that our network lacks */
    const char *unknown_id;
} session_import;

/* How one annotator's word on a pair came to be, in one log. */
typedef struct trail {
    const char *at, *actor; /* of the latest change */
    uint32_t changes;
} trail;

/* A constraints file may give its times in any form, and only these can be compared. */
static bool is_iso_time(const char *at)
{
    return strspn(at, "0123456789") == 4 && at[4] == '-';
}

static trail trail_of(const kith_ledger *ledger, const kith_pair *pair, const char *annotator)
{
    trail found = {"", annotator, 0};
    for (uint32_t at = pair ? pair->first : KITH_NONE; at != KITH_NONE;
         at = ledger->lines.items[at].next) {
        const kith_line *line = &ledger->lines.items[at];
        if (line->entry.action == KITH_ACTION_NOTE || strcmp(line->entry.annotator, annotator) != 0)
            continue;
        const kith_entry *latest = kith_ledger_entry(ledger, line->latest);
        found.changes += 1 + line->switches;
        if (is_iso_time(latest->at) && strcmp(latest->at, found.at) >= 0)
            found = (trail){latest->at, latest->actor, found.changes};
    }
    return found;
}

/* Above 0 if their copy changed the word later. Within one second, more changes are later. */
static int compare_trails(const session_import *copy, const char *annotator)
{
    const kith_ledger *ledger = &copy->job->loop->ledger;
    const trail there = trail_of(&copy->theirs.ledger, copy->pair, annotator);
    const trail here = trail_of(ledger, kith_ledger_pair(ledger, copy->a, copy->b), annotator);
    const int by_time = strcmp(there.at, here.at);
    return by_time ? by_time : (there.changes > here.changes) - (there.changes < here.changes);
}

static kith_import_vote vote_of(const kith_word *word, uint32_t a, uint32_t b)
{
    const kith_entry *entry = word->entry;
    return (kith_import_vote){a,         b,         entry->relation, word->annotator, entry->actor,
                              entry->at, word->note};
}

static bool they_have_seen(const session_import *copy, const kith_word *ours)
{
    const kith_import_vote vote = vote_of(ours, copy->pair->link.a, copy->pair->link.b);
    return kith_import_has_logged(&copy->theirs.ledger, &vote);
}

/* Two answers under one name, each given without sight of the other. */
static bool are_rivals(const session_import *copy, const kith_word *ours,
                       const kith_import_vote *vote)
{
    return ours->entry && !they_have_seen(copy, ours) &&
           !kith_import_has_logged(&copy->job->loop->ledger, vote);
}

static bool follow_answer(const session_import *copy, const kith_word *theirs)
{
    kith_import *job = copy->job;
    const kith_import_vote vote = vote_of(theirs, copy->a, copy->b);
    const kith_word ours = kith_ledger_word(&job->loop->ledger, vote.a, vote.b, vote.annotator);
    if (ours.entry && ours.entry->relation == vote.relation)
        return kith_import_known(job, &vote);
    const int order = compare_trails(copy, vote.annotator);
    bool holds = order > 0;
    if (are_rivals(copy, &ours, &vote)) {
        const bool one_skips =
            vote.relation == KITH_NO_LINK || ours.entry->relation == KITH_NO_LINK;
        holds = one_skips ? vote.relation != KITH_NO_LINK : order >= 0;
        job->clashes += !one_skips;
    }
    if (!holds)
        return kith_import_known(job, &vote);
    job->result->added++;
    return kith_vec_push(&job->entries, kith_import_entry(job, KITH_ACTION_ANSWER, &vote));
}

static bool follow_retraction(const session_import *copy, const kith_word *ours)
{
    const kith_ledger *theirs = &copy->theirs.ledger;
    const kith_link *link = &copy->pair->link;
    if (kith_ledger_word(theirs, link->a, link->b, ours->annotator).entry ||
        !they_have_seen(copy, ours) || compare_trails(copy, ours->annotator) <= 0)
        return true;
    const trail last = trail_of(theirs, copy->pair, ours->annotator);
    const kith_import_vote vote = {copy->a, copy->b, KITH_NO_LINK, ours->annotator, last.actor,
                                   last.at, ""};
    copy->job->result->withdrawn++;
    return kith_vec_push(&copy->job->entries,
                         kith_import_entry(copy->job, KITH_ACTION_RETRACT, &vote));
}

/* Each ledger's scratch holds this one pair's words throughout. */
static bool follow_pair(session_import *copy)
{
    const kith_session *loop = copy->job->loop;
    const char *id_a = kith_strings_get(&copy->theirs.ids.strings, copy->pair->link.a);
    const char *id_b = kith_strings_get(&copy->theirs.ids.strings, copy->pair->link.b);
    copy->a = kith_graph_find(loop->graph, id_a);
    copy->b = kith_graph_find(loop->graph, id_b);
    const bool exists = copy->a != KITH_NONE && copy->b != KITH_NONE;
    bool ok = true;
    const size_t count = kith_ledger_words(&copy->theirs.ledger, copy->pair);
    for (size_t i = 0; ok && i < count; i++) {
        const kith_word word = copy->theirs.ledger.words.items[i];
        if (word.entry && exists)
            ok = follow_answer(copy, &word);
        else if (word.entry && copy->unknown++ == 0)
            copy->unknown_id = copy->a == KITH_NONE ? id_a : id_b;
    }
    const kith_pair *ours = exists ? kith_ledger_pair(&loop->ledger, copy->a, copy->b) : NULL;
    for (size_t i = ours ? kith_ledger_words(&loop->ledger, ours) : 0; ok && i-- > 0;) {
        const kith_word word = loop->ledger.words.items[i];
        ok = !word.entry || follow_retraction(copy, &word);
    }
    return ok;
}

static kith_status merge(session_import *copy, kith_error *error)
{
    kith_import *job = copy->job;
    for (size_t p = 0; p < copy->theirs.ledger.pairs.count; p++) {
        copy->pair = &copy->theirs.ledger.pairs.items[p];
        if (!follow_pair(copy))
            return kith_fail_memory(error);
    }
    if (copy->unknown && !job->skip_unknown)
        return kith_fail(error, KITH_ERROR_INPUT,
                         "%s: %u of its answers are on nodes that this network lacks, such as "
                         "'%s'; --skip-unknown imports the others",
                         job->path, copy->unknown, copy->unknown_id);
    if (copy->unknown &&
        !kith_strings_printf(&job->result->reading.warnings,
                             "%u answers were left out: this network lacks their nodes, "
                             "such as '%s'",
                             copy->unknown, copy->unknown_id))
        return kith_fail_memory(error);
    return kith_import_commit(job, NULL, error);
}

kith_status kith_import_session(kith_import *job, kith_error *error)
{
    session_import copy = {.job = job};
    kith_status status = kith_read_bare_log(job->path, KITH_ACCESS_READ, &copy.theirs, error);
    if (status == KITH_OK)
        status = merge(&copy, error);
    kith_bare_log_release(&copy.theirs);
    return status;
}
