/* From the words on a topic to its verdict, and to the ledger's totals. */
#include "base/random.h"
#include "session/ledger_edit.h"

/* Adds the word to its topic and the totals, or with a sign of -1 takes it out. */
static void count_word(kith_ledger *ledger, const kith_word *word, int32_t sign)
{
    kith_topic *topic = &ledger->topics.items[word->topic];
    const uint32_t times = (uint32_t)sign;
    topic->live_words += times * word->live;
    if (word->standing == KITH_NONE)
        return;
    topic->answers += times * word->cost;
    ledger->tally.answers += times * word->cost;
    ledger->tally.skipped += times * (word->relation == KITH_NO_LINK && !word->ruling);
    topic->rulings += times * word->ruling;
    topic->yes += times * (word->relation == KITH_MUST_LINK && !word->ruling);
    topic->no += times * (word->relation == KITH_CANNOT_LINK && !word->ruling);
    topic->said_yes += times * word->yes;
    topic->said_no += times * word->no;
    /* Which statement is the later one can decide what holds, so their places count. */
    if (topic->kind != KITH_STATEMENT_PAIR && word->relation != KITH_NO_LINK)
        topic->hash ^= kith_random_stream(word->standing, 0).state;
}

static bool has_value(kith_statement_kind kind)
{
    return kind == KITH_STATEMENT_NAME || kind == KITH_STATEMENT_NEST ||
           kind == KITH_STATEMENT_ANCHOR;
}

static bool is_vote(const kith_word *word)
{
    return !word->ruling && word->relation != KITH_NO_LINK;
}

static bool say_the_same(const kith_ledger *ledger, uint32_t first, uint32_t second)
{
    const kith_entry *a = kith_ledger_entry(ledger, first), *b = kith_ledger_entry(ledger, second);
    return a->relation == b->relation && a->other == b->other && a->text == b->text;
}

static uint32_t count_alike(const kith_ledger *ledger, const kith_topic *topic, uint32_t line)
{
    uint32_t count = 0;
    KITH_EACH_WORD (word, ledger, topic)
        count += is_vote(word) && say_the_same(ledger, word->standing, line);
    return count;
}

/* A line that more than half of the votes agree with, or KITH_NONE (Boyer and Moore). */
static uint32_t find_majority(const kith_ledger *ledger, const kith_topic *topic)
{
    uint32_t line = KITH_NONE, lead = 0;
    KITH_EACH_WORD (word, ledger, topic) {
        if (!is_vote(word))
            continue;
        line = lead ? line : word->standing;
        lead = say_the_same(ledger, word->standing, line) ? lead + 1 : lead - 1;
    }
    return lead && 2 * count_alike(ledger, topic, line) > topic->yes + topic->no ? line : KITH_NONE;
}

static uint32_t later_of(const kith_ledger *ledger, uint32_t place, uint32_t other)
{
    return other == KITH_NONE || kith_ledger_order(ledger, place) > kith_ledger_order(ledger, other)
               ? place
               : other;
}

/* The latest `only` on the node by someone who has not put it in this community. */
static uint32_t latest_dissent(const kith_ledger *ledger, const kith_topic *membership)
{
    const kith_topic *only = kith_ledger_question(ledger, membership->a, KITH_NONE);
    uint32_t latest = KITH_NONE;
    KITH_EACH_WORD (word, ledger, only) {
        const kith_word *own = kith_ledger_word_of(ledger, membership, word->annotator, false);
        if (!word->ruling && word->relation == KITH_MUST_LINK && !(own && is_vote(own)))
            latest = later_of(ledger, word->standing, latest);
    }
    return latest;
}

uint32_t kith_ledger_holder(const kith_ledger *ledger, const kith_topic *topic)
{
    const bool by_value = !topic->rulings && has_value(topic->kind);
    const uint32_t majority =
        by_value && topic->kind != KITH_STATEMENT_ANCHOR ? find_majority(ledger, topic) : KITH_NONE;
    uint32_t latest = KITH_NONE;
    KITH_EACH_WORD (word, ledger, topic) {
        bool counts = word->ruling && word->standing != KITH_NONE;
        if (!topic->rulings && is_vote(word))
            counts = by_value
                         ? majority == KITH_NONE || say_the_same(ledger, word->standing, majority)
                         : word->relation == topic->verdict;
        if (counts)
            latest = later_of(ledger, word->standing, latest);
    }
    return latest == KITH_NONE && topic->dissent ? latest_dissent(ledger, topic) : latest;
}

kith_link kith_topic_link(const kith_topic *topic)
{
    const bool same = topic->verdict == KITH_MUST_LINK;
    const uint32_t agreeing = same ? topic->said_yes : topic->said_no;
    const uint32_t opposing = topic->rulings ? 0 : same ? topic->said_no : topic->said_yes;
    const kith_chooser chooser = topic->origin == KITH_ORIGIN_ASKED ? KITH_CHOSEN_BY_STRATEGY
                                 : topic->origin == KITH_ORIGIN_OWN ? KITH_CHOSEN_BY_ANNOTATOR
                                                                    : KITH_CHOSEN_ELSEWHERE;
    return (kith_link){topic->a,
                       topic->b,
                       topic->verdict,
                       (uint16_t)KITH_MIN(agreeing, UINT16_MAX),
                       (uint16_t)KITH_MIN(opposing, UINT16_MAX),
                       chooser};
}

static void judge(const kith_ledger *ledger, kith_topic *topic)
{
    /* Dissent is against a yes, and ends with the last one. */
    const uint32_t no = topic->no + (topic->yes ? topic->dissent : 0);
    topic->verdict = (kith_relation)((topic->yes > no) - (topic->yes < no));
    topic->disputed = topic->yes && no && !topic->rulings;
    if (topic->rulings || has_value(topic->kind)) {
        const uint32_t holder = kith_ledger_holder(ledger, topic);
        topic->verdict =
            holder == KITH_NONE ? KITH_NO_LINK : kith_ledger_entry(ledger, holder)->relation;
        topic->disputed = !topic->rulings && topic->kind != KITH_STATEMENT_ANCHOR &&
                          holder != KITH_NONE &&
                          count_alike(ledger, topic, holder) < topic->yes + topic->no;
    }
    if (topic->kind != KITH_STATEMENT_PAIR)
        return;
    const kith_link link = kith_topic_link(topic);
    const uint64_t said = (uint64_t)link.agreeing << 32 | (uint64_t)link.opposing << 8 |
                          (link.relation == KITH_MUST_LINK);
    topic->hash = link.relation == KITH_NO_LINK
                      ? 0
                      : kith_random_stream(kith_pair_key(link.a, link.b), said).state;
}

/* Adds the topic to the totals, or with a sign of -1 takes it out. */
static void count_topic(kith_ledger *ledger, const kith_topic *topic, int32_t sign)
{
    const uint32_t times = (uint32_t)sign, on_pair = topic->kind == KITH_STATEMENT_PAIR;
    ledger->tally.must_links += times * on_pair * (topic->verdict == KITH_MUST_LINK);
    ledger->tally.cannot_links += times * on_pair * (topic->verdict == KITH_CANNOT_LINK);
    ledger->tally.placements +=
        times * (topic->kind == KITH_STATEMENT_MEMBERSHIP && topic->verdict != KITH_NO_LINK);
    ledger->tally.disputed += times * topic->disputed;
    ledger->fingerprint ^= topic->hash;
}

void kith_ledger_set_dissent(kith_ledger *ledger, uint32_t index, uint32_t dissent)
{
    kith_topic *topic = &ledger->topics.items[index];
    count_topic(ledger, topic, -1);
    topic->dissent = dissent;
    judge(ledger, topic);
    count_topic(ledger, topic, 1);
}

void kith_ledger_uncount(kith_ledger *ledger, const kith_word *word)
{
    count_topic(ledger, &ledger->topics.items[word->topic], -1);
    count_word(ledger, word, -1);
}

void kith_ledger_count(kith_ledger *ledger, const kith_word *word)
{
    kith_topic *topic = &ledger->topics.items[word->topic];
    count_word(ledger, word, 1);
    judge(ledger, topic);
    count_topic(ledger, topic, 1);
}
