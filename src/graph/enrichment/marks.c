/* Tests which terms are over-represented among some nodes. */
#include <math.h>
#include <string.h>

#include "graph/enrichment/index.h"

static const double SIGNIFICANT = 0.05;

/* By Stirling's series, since lgamma writes to a global. */
static double log_factorial(double n)
{
    double below = 1;
    while (n < 16)
        below *= ++n;
    const double log_root_two_pi = 0.918938533204672742;
    return (n + 0.5) * log(n) - n + log_root_two_pi + 1 / (12 * n) - 1 / (360 * n * n * n) -
           log(below);
}

static double log_choose(double n, double k)
{
    return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

/* The chance that a random set of this size has the term at least as often: the upper tail of the
 * hypergeometric distribution. The count is above its mean, so the addends fall. */
static double log_tail(const kith_mark *mark)
{
    const double size = mark->size, having = mark->overall, lacking = mark->total - having;
    double addend = 1, sum = 1;
    for (uint32_t k = mark->inside; k < mark->size && k < mark->overall && addend > 1e-12 * sum;
         k++) {
        addend *= (having - k) * (size - k) / ((k + 1.0) * (lacking - size + k + 1));
        sum += addend;
    }
    return log_choose(having, mark->inside) + log_choose(lacking, size - mark->inside) -
           log_choose(mark->total, size) + log(sum);
}

/* Puts the mark among the strongest so far, if it is one. */
static void rank_mark(kith_mark mark, double tests, kith_mark *marks, size_t *count, size_t most)
{
    if ((uint64_t)mark.inside * mark.total <= (uint64_t)mark.overall * mark.size)
        return;
    mark.log10_p = (log_tail(&mark) + log(tests)) / log(10);
    mark.p = pow(10, mark.log10_p);
    if (mark.p >= SIGNIFICANT)
        return;
    size_t place = *count;
    for (; place > 0 && marks[place - 1].log10_p > mark.log10_p; place--)
        if (place < most)
            marks[place] = marks[place - 1];
    if (place < most)
        marks[place] = mark;
    *count = KITH_MIN(*count + 1, most);
}

/* Lists the terms that two or more members have, ascending, each above how many have it. `filled`
 * gets how many of their cells are filled. */
static bool count_terms(const kith_indexed_column *indexed, kith_span members, kith_u64s *shared,
                        uint32_t *filled)
{
    size_t total = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        const kith_span terms = kith_terms_of(indexed->terms, members.items[i]);
        *filled += indexed->is_filled ? indexed->is_filled[members.items[i]] : terms.count > 0;
        total += terms.count;
        __builtin_prefetch(terms.items);
    }
    /* They are counted in a hash table, whose size goes with the members' terms. */
    unsigned bits = 1;
    while ((size_t)1 << bits < 2 * KITH_MIN(total, indexed->terms->holders.count))
        bits++;
    const size_t size = (size_t)1 << bits;
    if (!kith_vec_reserve(shared, size))
        return false;
    uint64_t *slots = memset(shared->items, 0, size * sizeof *slots);
    for (uint32_t i = 0; i < members.count; i++) {
        const kith_span terms = kith_terms_of(indexed->terms, members.items[i]);
        for (uint32_t j = 0; terms.items && j < terms.count; j++) {
            const uint64_t term = terms.items[j];
            size_t at = term * 0x9e3779b97f4a7c15U >> (64 - bits);
            while ((slots[at] != 0) & (slots[at] >> 32 != term))
                at = (at + 1) & (size - 1);
            slots[at] = (slots[at] | term << 32) + 1;
        }
    }
    size_t count = 0;
    for (size_t at = 0; at < size; at++) {
        slots[count] = slots[at];
        count += (uint32_t)slots[at] > 1;
    }
    kith_sort_u64(slots, count);
    shared->count = count;
    return true;
}

/* In short texts these come with a phrase, such as "at night", and so can be over-represented. They
 * describe nothing. */
static bool is_function_word(const char *word)
{
    static const char *const words[] = {
        "a",    "an",   "and",  "are",   "as",   "at", "be",  "but",  "by",    "for",
        "from", "has",  "have", "in",    "into", "is", "it",  "its",  "of",    "on",
        "or",   "that", "the",  "their", "this", "to", "was", "were", "which", "with"};
    for (size_t i = 0; i < KITH_COUNT(words); i++)
        if (*word == *words[i] && strcmp(word, words[i]) == 0)
            return true;
    return false;
}

static bool find_marks(const kith_enrichment *enrichment, const kith_mark_query *query,
                       kith_mark *marks, size_t most, size_t *count)
{
    kith_u64s found = {0};
    *count = 0;
    for (size_t c = 0; c < enrichment->columns.count; c++) {
        const kith_indexed_column *indexed = &enrichment->columns.items[c];
        kith_mark mark = {.column = indexed->column,
                          .type = indexed->type,
                          .total = indexed->filled,
                          .is_evidence =
                              !enrichment->graph->attributes.items[indexed->column].ignored};
        if (query->evidence_only && !mark.is_evidence)
            continue;
        if (!count_terms(indexed, query->members, &found, &mark.size)) {
            free(found.items);
            return false;
        }
        for (size_t i = 0; i < found.count; i++) {
            const uint32_t term = (uint32_t)(found.items[i] >> 32);
            if (query->node != KITH_NONE &&
                !kith_span_has(kith_terms_of(indexed->terms, query->node), term))
                continue;
            mark.value = kith_strings_get(&indexed->terms->spellings, term);
            mark.inside = (uint32_t)found.items[i];
            mark.overall = indexed->terms->holders.items[term];
            if (mark.type != KITH_COLUMN_TEXT || !is_function_word(mark.value))
                rank_mark(mark, query->tests, marks, count, most);
        }
    }
    free(found.items);
    return true;
}

size_t kith_find_marks(const kith_enrichment *enrichment, const kith_mark_query *query,
                       kith_mark *marks, size_t most)
{
    size_t count = 0;
    return find_marks(enrichment, query, marks, most, &count) ? count : 0;
}

bool kith_enrichment_list_marks(const kith_enrichment *enrichment, kith_span members,
                                uint32_t community_count, kith_mark *marks, size_t most,
                                size_t *count)
{
    const kith_mark_query query = {members, KITH_NONE, false,
                                   (double)enrichment->tested * KITH_MAX(community_count, 1)};
    return find_marks(enrichment, &query, marks, most, count);
}

size_t kith_enrichment_marks(const kith_enrichment *enrichment, kith_span members,
                             uint32_t community_count, kith_mark *marks, size_t most)
{
    size_t count = 0;
    return kith_enrichment_list_marks(enrichment, members, community_count, marks, most, &count)
               ? count
               : 0;
}
