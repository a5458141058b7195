/* Agreement between annotators, over the questions that two or more of them have answered: Cohen's
 * kappa for two, and for more Fleiss', in the form that lets the number of raters vary. On a node,
 * an annotator's label is the set of communities that they put it in. Pairs and nodes have
 * different labels, so agreement by chance is worked out for each and then weighed by their counts.
 */
#include <math.h>

#include "base/random.h"
#include "session/ledger_edit.h"

typedef struct rating {
    uint32_t item; /* a pair's topic, or a node */
    uint32_t rater;
    uint64_t label;
} rating;

typedef KITH_VEC(rating) ratings;

typedef struct totals {
    kith_map raters; /* an annotator's number, to one among those who rated */
    double observed, by_chance;
    uint32_t items;
} totals;

static int by_item_and_rater(const void *first, const void *second)
{
    const rating *a = first, *b = second;
    if (a->item != b->item)
        return a->item < b->item ? -1 : 1;
    return (a->rater > b->rater) - (a->rater < b->rater);
}

static int by_label(const void *first, const void *second)
{
    const rating *a = first, *b = second;
    return (a->label > b->label) - (a->label < b->label);
}

static bool list_ratings(const kith_ledger *ledger, ratings *pairs, ratings *nodes, totals *all)
{
    for (size_t w = 0; w < ledger->words.count; w++) {
        const kith_word *word = &ledger->words.items[w];
        const kith_topic *topic = &ledger->topics.items[word->topic];
        const bool on_pair = topic->kind == KITH_STATEMENT_PAIR;
        if (word->ruling || topic->kind > KITH_STATEMENT_ONLY ||
            (on_pair ? word->own == KITH_NO_LINK : word->own != KITH_MUST_LINK))
            continue;
        if (!kith_map_has(&all->raters, word->annotator) &&
            !kith_map_put(&all->raters, word->annotator, (uint32_t)all->raters.count))
            return false;
        const uint32_t rater = kith_map_get(&all->raters, word->annotator);
        if (on_pair ? !kith_vec_push(pairs, (rating){word->topic, rater, word->own > 0})
                    : !kith_vec_push(nodes, (rating){topic->a, rater, kith_mix(topic->community)}))
            return false;
    }
    return true;
}

/* Sorts by item, and adds up the labels that one rater gave one item. */
static void combine(ratings *list)
{
    if (list->count)
        qsort(list->items, list->count, sizeof(rating), by_item_and_rater);
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (kept && by_item_and_rater(&list->items[kept - 1], &list->items[i]) == 0)
            list->items[kept - 1].label += list->items[i].label;
        else
            list->items[kept++] = list->items[i];
    list->count = kept;
}

/* The share of pairs of ratings that agree. */
static double agreement_within(rating *first, size_t count)
{
    qsort(first, count, sizeof *first, by_label);
    double agreeing = 0;
    for (size_t i = 1, run = 0; i < count; i++) {
        run = first[i].label == first[i - 1].label ? run + 1 : 0;
        agreeing += 2.0 * (double)run;
    }
    return agreeing / ((double)count * (double)(count - 1));
}

static void add_up(ratings *list, totals *all)
{
    combine(list);
    size_t kept = 0;
    uint32_t items = 0;
    for (size_t start = 0, end = 0; start < list->count; start = end) {
        while (end < list->count && list->items[end].item == list->items[start].item)
            end++;
        if (end - start < 2)
            continue;
        all->observed += agreement_within(list->items + start, end - start);
        items++;
        /* From here on, `item` holds how many rated it. */
        for (size_t i = start; i < end; i++)
            list->items[kept++] =
                (rating){(uint32_t)(end - start), list->items[i].rater, list->items[i].label};
    }
    if (!items)
        return;
    qsort(list->items, kept, sizeof(rating), by_label);
    for (size_t start = 0, end = 0; start < kept; start = end) {
        double by[2] = {0}, pooled = 0;
        for (; end < kept && list->items[end].label == list->items[start].label; end++) {
            by[list->items[end].rater % 2]++;
            pooled += 1.0 / list->items[end].item;
        }
        all->by_chance += (all->raters.count <= 2 ? by[0] * by[1] : pooled * pooled) / items;
    }
    all->items += items;
}

kith_status kith_ledger_agreement(const kith_ledger *ledger, kith_agreement *agreement,
                                  kith_error *error)
{
    ratings pairs = {0}, nodes = {0};
    totals all = {0};
    const bool listed = list_ratings(ledger, &pairs, &nodes, &all);
    if (listed && all.raters.count > 1) {
        add_up(&pairs, &all);
        add_up(&nodes, &all);
    }
    *agreement = (kith_agreement){(uint32_t)all.raters.count, all.items, NAN, NAN,
                                  all.raters.count <= 2 ? "Cohen" : "Fleiss"};
    if (all.items) {
        const double by_chance = all.by_chance / all.items;
        agreement->observed = all.observed / all.items;
        if (by_chance < 1 - 1e-9)
            agreement->kappa = (agreement->observed - by_chance) / (1 - by_chance);
    }
    kith_map_release(&all.raters);
    free(pairs.items);
    free(nodes.items);
    return listed ? KITH_OK : kith_fail_memory(error);
}
