/* An audit's answers are ordinary placements, so they are undone, noted and merged like any other.
 * While it runs, each is judged against the communities that stand fixed. Those move on when it
 * ends, so its counts are saved then. */
#include "session/audit.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "ask/audit.h"
#include "score/interval.h"
#include "session/internal.h"

typedef enum verdict { UNJUDGED, RIGHT, WRONG } verdict;

static bool is_running(const kith_session *session)
{
    return session->choices.strategy->fixes_communities;
}

/* Wrong if what is now stated of the node differs from the fixed communities. */
static verdict judge(const kith_session *session, const kith_state *fixed, uint32_t node)
{
    const kith_stated *stated = &session->settled.stated;
    const bool is_complete =
        kith_span_has((kith_span){stated->only.items, (uint32_t)stated->only.count}, node);
    const kith_span homes = kith_cover_of(fixed->cover, node);
    for (uint32_t i = 0; i < homes.count; i++) {
        const uint32_t number =
            kith_session_merged_number(session, fixed->identities[homes.items[i]].number);
        const kith_stated_community *home = kith_settled_community(&session->settled, number);
        if ((home && kith_span_has(home->excluded, node)) ||
            (is_complete && !kith_session_is_confirmed(session, number, node)))
            return WRONG;
    }
    for (size_t c = 0; c < stated->communities.count; c++) {
        bool is_foreseen = !kith_span_has(stated->communities.items[c].members, node);
        for (uint32_t i = 0; !is_foreseen && i < homes.count; i++)
            is_foreseen =
                stated->communities.items[c].id ==
                kith_session_merged_number(session, fixed->identities[homes.items[i]].number);
        if (!is_foreseen)
            return WRONG;
    }
    return kith_session_node_is_confirmed(session, node) ? RIGHT : UNJUDGED;
}

static bool answers_a_draw(const kith_ledger *ledger, uint32_t place)
{
    const kith_entry *entry = kith_ledger_entry(ledger, place);
    return entry->action == KITH_ACTION_ANSWER && entry->a != KITH_NONE &&
           (entry->origin == KITH_ORIGIN_ASKED || entry->origin == KITH_ORIGIN_RECHECK) &&
           !kith_ledger_undone(ledger, place) && strcmp(entry->reason, kith_audit_reason) == 0;
}

/* A node has an entry for each community, and counts once. An audit is short, so a search serves,
 * and unlike a map it cannot fail. */
static bool is_first_on_node(const kith_ledger *ledger, uint32_t from, uint32_t place)
{
    const uint32_t node = kith_ledger_entry(ledger, place)->a;
    while (place-- > from)
        if (kith_ledger_entry(ledger, place)->a == node && answers_a_draw(ledger, place))
            return false;
    return true;
}

static kith_audit_record count_answers(const kith_session *session)
{
    kith_audit_record counts = session->audit;
    counts.answers = counts.right = 0;
    counts.population = counts.running_population;
    const kith_state *fixed = kith_session_state(session, 0);
    for (uint32_t place = counts.from; fixed && place < kith_ledger_length(&session->ledger);
         place++) {
        if (!answers_a_draw(&session->ledger, place) ||
            !is_first_on_node(&session->ledger, counts.from, place))
            continue;
        const verdict found = judge(session, fixed, kith_ledger_entry(&session->ledger, place)->a);
        counts.answers += found != UNJUDGED;
        counts.right += found == RIGHT;
    }
    return counts;
}

kith_audit_record kith_session_audit_under(const kith_session *session,
                                           const kith_strategy *strategy)
{
    kith_audit_record record = session->audit;
    if (is_running(session)) {
        const kith_audit_record ended = count_answers(session);
        return ended.answers ? ended : record;
    }
    if (strategy->fixes_communities) {
        record.from = kith_ledger_length(&session->ledger);
        record.running_population =
            session->graph->node_count - kith_session_confirmed_nodes(session);
        record.interrupted = session->choices.strategy;
    }
    return record;
}

const char *kith_session_default_lead(const kith_session *session)
{
    const kith_strategy *strategy =
        is_running(session) ? session->audit.interrupted : session->choices.strategy;
    return strategy && strategy->lead ? strategy->lead : kith_strategy_at(0)->lead;
}

uint64_t kith_session_answers_left(const kith_session *session)
{
    const uint64_t budget = is_running(session) ? KITH_NO_BUDGET : session->choices.budget;
    return budget - KITH_MIN(session->ledger.tally.answers, budget);
}

static const struct {
    const char *key;
    size_t offset;
} saved_counts[] = {
    {"audit:from", offsetof(kith_audit_record, from)},
    {"audit:answers", offsetof(kith_audit_record, answers)},
    {"audit:right", offsetof(kith_audit_record, right)},
    {"audit:population", offsetof(kith_audit_record, population)},
    {"audit:running_population", offsetof(kith_audit_record, running_population)},
};

void kith_put_audit(kith_store *store, const kith_audit_record *audit)
{
    if (!audit->interrupted)
        return;
    kith_store_set(store, "audit:interrupted", "%s", audit->interrupted->name);
    for (size_t i = 0; i < KITH_COUNT(saved_counts); i++) {
        uint32_t count = 0;
        memcpy(&count, (const char *)audit + saved_counts[i].offset, sizeof count);
        kith_store_set(store, saved_counts[i].key, "%" PRIu32, count);
    }
}

void kith_session_load_audit(kith_session *session, const kith_store *store)
{
    kith_audit_record *audit = &session->audit;
    kith_strategy_find(kith_store_value(store, "audit:interrupted"), &audit->interrupted, NULL);
    for (size_t i = 0; i < KITH_COUNT(saved_counts); i++) {
        uint64_t saved = 0;
        kith_parse_u64(kith_store_value(store, saved_counts[i].key), &saved);
        const uint32_t count = (uint32_t)saved;
        memcpy((char *)audit + saved_counts[i].offset, &count, sizeof count);
    }
    audit->answers = KITH_MIN(audit->answers, session->graph->node_count);
    audit->right = KITH_MIN(audit->right, audit->answers);
}

kith_audit kith_session_audit(const kith_session *session)
{
    const kith_audit_record counts = is_running(session) ? count_answers(session) : session->audit;
    const kith_interval interval = kith_share_interval(counts.right, counts.answers);
    return (kith_audit){
        .running = is_running(session),
        .answers = counts.answers,
        .right_count = counts.right,
        .population = counts.population,
        .right = counts.answers ? (double)counts.right / counts.answers : NAN,
        .low = interval.low,
        .high = interval.high,
    };
}

void kith_audit_put(const kith_audit *audit, kith_text *text)
{
    if (!audit->answers)
        return;
    kith_text_printf(text,
                     "%u of %u audited node%s right: %.0f%%, with a 95%% interval of %.0f%% to "
                     "%.0f%%.",
                     audit->right_count, audit->answers, audit->answers == 1 ? " was" : "s were",
                     100 * audit->right, floor(100 * audit->low), ceil(100 * audit->high));
}
