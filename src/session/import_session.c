/* Importing another session. Where the two differ on an annotator's word, the copy in which it was
 * changed last holds, so that copies can be imported into each other in any order and any number
 * of times. An undo, a redo and a retraction are changes too. */
#include <string.h>

#include "session/import.h"
#include "session/salvage.h"

typedef struct session_import {
    kith_import *job;
    kith_other_session other;
    uint32_t unknown; /* statements on nodes that our network lacks */
    uint32_t unknown_node;
    bool is_rescued; /* from a damaged file, so it has its log alone */
} session_import;

/* Their entry as our log would have it. False if we lack one of its nodes or communities. */
static bool translate(session_import *copy, const kith_entry *theirs, kith_entry *ours)
{
    *ours = *theirs;
    ours->a = theirs->a == KITH_NONE ? KITH_NONE : copy->other.nodes[theirs->a];
    ours->b = theirs->b == KITH_NONE ? KITH_NONE : copy->other.nodes[theirs->b];
    ours->community = theirs->community ? kith_map_get(&copy->other.numbers, theirs->community) : 0;
    ours->other = theirs->other ? kith_map_get(&copy->other.numbers, theirs->other) : 0;
    ours->nodes = kith_import_our_nodes(copy->job, &copy->other, theirs->nodes);
    ours->reason = "";
    ours->origin = kith_origin_outlasts_import(theirs) ? theirs->origin : KITH_ORIGIN_IMPORTED;
    return (ours->a == KITH_NONE) == (theirs->a == KITH_NONE) &&
           (ours->b == KITH_NONE) == (theirs->b == KITH_NONE) && ours->community != KITH_NONE &&
           ours->other != KITH_NONE;
}

/* ---- Whose copy of a word is the later ---- */

typedef struct last_change {
    const char *at, *actor;
    uint32_t changes; /* in all */
} last_change;

/* A constraints file may give its times in any form, and only these can be compared. */
static bool is_iso_time(const char *at)
{
    return strspn(at, "0123456789") == 4 && at[4] == '-';
}

static last_change last_change_of(const kith_ledger *ledger, const kith_word *word)
{
    last_change found = {"", word ? ledger->names.items[word->annotator] : "", 0};
    for (uint32_t at = word ? word->first : KITH_NONE; at != KITH_NONE;
         at = ledger->lines.items[at].next) {
        const kith_line *line = &ledger->lines.items[at];
        if (line->entry.action == KITH_ACTION_NOTE)
            continue;
        const kith_entry *latest = kith_ledger_entry(ledger, line->latest);
        found.changes += 1 + line->switches;
        if (is_iso_time(latest->at) && strcmp(latest->at, found.at) >= 0)
            found = (last_change){latest->at, latest->actor, found.changes};
    }
    return found;
}

/* Above 0 if their copy changed the word later. Within one second, more changes are later. */
static int compare_copies(const session_import *copy, const kith_word *theirs,
                          const kith_entry *like)
{
    const kith_ledger *ledger = &copy->job->session->ledger;
    const last_change there = last_change_of(&copy->other.session->ledger, theirs);
    const last_change here = last_change_of(ledger, kith_ledger_word(ledger, like));
    const int by_time = strcmp(there.at, here.at);
    return by_time ? by_time : (there.changes > here.changes) - (there.changes < here.changes);
}

static bool they_have_seen(const session_import *copy, const kith_word *theirs,
                           const kith_entry *ours)
{
    kith_entry probe = *kith_ledger_entry(&copy->other.session->ledger, theirs->first);
    probe.relation = ours->relation;
    probe.text = ours->text;
    probe.at = ours->at;
    return kith_import_has_logged(&copy->other.session->ledger, &probe);
}

static void follow_statement(session_import *copy, const kith_word *theirs, kith_entry entry)
{
    kith_import *job = copy->job;
    const kith_entry *ours = kith_ledger_standing(&job->session->ledger, &entry);
    entry.note = theirs->note;
    const int order = compare_copies(copy, theirs, &entry);
    if (ours && kith_import_alike(ours, &entry)) {
        /* Saying it again makes it the later one against the statements that it conflicts with.
         * And a step keeps its order, though only an early part of it is new here. */
        const bool renewed = strcmp(ours->at, entry.at) != 0
                                 ? order > 0
                                 : entry.continues && entry.kind != KITH_STATEMENT_PAIR;
        (renewed ? kith_import_renew : kith_import_known)(job, entry);
        return;
    }
    bool holds = order > 0;
    /* Two statements under one name, each made without sight of the other. */
    if (ours && !they_have_seen(copy, theirs, ours) &&
        !kith_import_has_logged(&job->session->ledger, &entry)) {
        const bool one_skips = entry.relation == KITH_NO_LINK || ours->relation == KITH_NO_LINK;
        holds = one_skips ? entry.relation != KITH_NO_LINK : order >= 0;
        job->clashes += !one_skips && entry.kind != KITH_STATEMENT_ANCHOR;
    }
    (holds ? kith_import_add : kith_import_known)(job, entry);
}

static void follow_retraction(session_import *copy, const kith_word *theirs, kith_entry entry)
{
    const kith_entry *ours = kith_ledger_standing(&copy->job->session->ledger, &entry);
    if (!ours || !they_have_seen(copy, theirs, ours) || compare_copies(copy, theirs, &entry) <= 0)
        return;
    const last_change last = last_change_of(&copy->other.session->ledger, theirs);
    entry.action = KITH_ACTION_RETRACT;
    entry.relation = KITH_NO_LINK;
    entry.nodes = (kith_span){0};
    entry.text = entry.note = "";
    entry.actor = last.actor;
    entry.at = last.at;
    copy->job->result->withdrawn += entry.kind != KITH_STATEMENT_ANCHOR;
    kith_import_add(copy->job, entry);
}

/* Their words in the order to add them, each under the line that stands for it. The order of pairs
 * is that of their first questions. Once there are other statements, which is the later counts. */
static bool order_words(const kith_ledger *theirs, kith_u64s *order)
{
    const bool only_pairs = theirs->topics.count == theirs->by_key[KITH_STATEMENT_PAIR].count;
    for (uint32_t w = 0; w < theirs->words.count; w++) {
        const kith_word *word = &theirs->words.items[w];
        const uint32_t line = word->standing != KITH_NONE ? word->standing : word->last;
        if (!kith_vec_push(order, (uint64_t)(only_pairs ? word->topic : line) << 32 | w))
            return false;
    }
    kith_sort_u64(order->items, order->count);
    return true;
}

static void follow_words(session_import *copy, const kith_u64s *order)
{
    const kith_ledger *theirs = &copy->other.session->ledger;
    const kith_entries *listed = &copy->job->batch.entries;
    uint32_t step = KITH_NONE;
    for (size_t i = 0; i < order->count; i++) {
        const kith_word *word = &theirs->words.items[(uint32_t)order->items[i]];
        const bool stands = word->standing != KITH_NONE;
        const kith_line *line = &theirs->lines.items[stands ? word->standing : word->last];
        const size_t before = listed->count;
        kith_entry entry;
        const bool is_ours = translate(copy, &line->entry, &entry);
        entry.continues = line->step == step;
        if (is_ours)
            (stands ? follow_statement : follow_retraction)(copy, word, entry);
        else if (stands && line->entry.a != KITH_NONE && copy->unknown++ == 0)
            copy->unknown_node =
                entry.a == KITH_NONE || line->entry.b == KITH_NONE ? line->entry.a : line->entry.b;
        step = listed->count > before ? line->step : step;
    }
}

static kith_status merge(session_import *copy, kith_error *error)
{
    kith_import *job = copy->job;
    const kith_graph *graph = copy->other.session->graph;
    for (uint32_t node = 0; node < graph->node_count; node++)
        copy->other.nodes[node] = kith_graph_find(job->session->graph, kith_graph_id(graph, node));
    kith_batch_entry(&job->batch, KITH_STATEMENT_PAIR, KITH_NO_LINK); /* sets the batch's time */
    kith_import_match_communities(job, &copy->other);
    job->result->communities = (uint32_t)copy->other.session->settled.stated.communities.count;
    kith_u64s order = {0};
    job->batch.failed |= !order_words(&copy->other.session->ledger, &order);
    if (!job->batch.failed)
        follow_words(copy, &order);
    free(order.items);
    const char *unknown_id = copy->unknown ? kith_graph_id(graph, copy->unknown_node) : "";
    if (copy->unknown && !(job->flags & KITH_IMPORT_SKIP_UNKNOWN))
        return kith_fail(error, KITH_ERROR_INPUT,
                         "%s: %u of its answers are on nodes that this network lacks, such as "
                         "'%s'; --skip-unknown imports the others",
                         job->path, copy->unknown, unknown_id);
    if (copy->unknown &&
        !kith_strings_printf(&job->result->reading.warnings,
                             "%u answers were left out: this network lacks their nodes, "
                             "such as '%s'",
                             copy->unknown, unknown_id))
        return kith_fail_memory(error);
    if (copy->is_rescued &&
        !kith_strings_printf(&job->result->reading.warnings,
                             "%s is damaged, so it may have had more statements than could be read",
                             job->path))
        return kith_fail_memory(error);
    const bool carries_over =
        !copy->is_rescued && !kith_ledger_length(&job->session->ledger) &&
        !kith_source_same(&job->session->data.source, &copy->other.session->data.source);
    KITH_TRY(kith_import_commit(job, NULL, error));
    if (carries_over)
        kith_session_carry_over(job->session, copy->other.session, copy->other.nodes,
                                &job->result->reading.warnings);
    return KITH_OK;
}

/* The statements of a damaged session need nothing else of it. */
static kith_status open_other(session_import *copy, kith_error *error)
{
    kith_import *job = copy->job;
    const kith_status status =
        kith_session_open_with(job->path, &(kith_session_options){.read_only = true},
                               &job->session->task, &copy->other.session, error);
    copy->is_rescued = status == KITH_ERROR_DAMAGED;
    return copy->is_rescued ? kith_session_rescue(job->path, &copy->other.session, error) : status;
}

kith_status kith_import_session(kith_import *job, kith_error *error)
{
    session_import copy = {.job = job};
    KITH_TRY(open_other(&copy, error));
    copy.other.nodes =
        kith_alloc_raw(copy.other.session->graph->node_count, sizeof *copy.other.nodes);
    const kith_status status = copy.other.nodes ? merge(&copy, error) : kith_fail_memory(error);
    free(copy.other.nodes);
    kith_map_release(&copy.other.numbers);
    kith_session_close(copy.other.session, NULL);
    return status;
}
