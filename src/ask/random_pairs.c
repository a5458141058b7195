/* The passive selection that Alghamdi and Greene (2019) compare with: a few random pairs, then the
 * open triads among the must-links, and again. Odd rounds are random, and even ones close triads.
 */
#include "ask/open_pair.h"
#include "base/random.h"

enum {
    FEWEST_PAIRS = 10,
    GROWTH = 4,       /* a round adds a quarter to the pairs asked, so rounds stay few */
    MOST_MISSES = 64, /* draws in a row that find nothing new, before the rest is listed in order */
};

static const char by_chance[] = "This pair was drawn at random.";
static const char open_triad[] =
    "You put both {a} and {b} with the same third one, but they may still belong apart.";

/* False when memory runs out. */
static bool offer(const kith_selection *selection, uint32_t a, uint32_t b, const char *reason,
                  kith_questions *questions)
{
    return !kith_selection_is_open(selection, a, b) ||
           kith_questions_add(questions, a, b, reason, false);
}

static bool close_triads(const kith_selection *selection, const uint32_t *shuffled, size_t size,
                         kith_questions *questions)
{
    for (uint32_t at = 0; at < selection->graph->node_count; at++) {
        const kith_span partners = kith_constraints_must(selection->constraints, shuffled[at]);
        for (uint32_t i = 0; i < partners.count && !kith_task_cancelled(selection->task); i++)
            for (uint32_t j = 0; j < i && questions->list.count < size; j++)
                if (!offer(selection, partners.items[j], partners.items[i], open_triad, questions))
                    return false;
    }
    return true;
}

static bool draw_pairs(const kith_selection *selection, kith_random *random, size_t size,
                       kith_questions *questions)
{
    const uint32_t node_count = selection->graph->node_count;
    const kith_span focus = selection->focus;
    for (uint32_t misses = 0; misses < MOST_MISSES && questions->list.count < size;) {
        const size_t before = questions->list.count;
        const uint32_t a = focus.count ? focus.items[kith_random_below(random, focus.count)]
                                       : kith_random_below(random, node_count);
        if (!offer(selection, a, kith_random_below(random, node_count), by_chance, questions))
            return false;
        misses = questions->list.count > before ? 0 : misses + 1;
    }
    return true;
}

/* For when nearly every pair has been asked, and drawing no longer finds the others. */
static bool list_remaining(const kith_selection *selection, const uint32_t *shuffled, size_t size,
                           kith_questions *questions)
{
    const kith_span focus = selection->focus;
    for (uint32_t i = 0; i < selection->graph->node_count; i++)
        for (uint32_t j = 0; j < (focus.count ? focus.count : i) && questions->list.count < size;
             j++)
            if (!offer(selection, focus.count ? focus.items[j] : shuffled[j], shuffled[i],
                       by_chance, questions))
                return false;
    return true;
}

static bool list_round(const kith_selection *selection, uint32_t *shuffled,
                       kith_questions *questions)
{
    kith_random random = kith_random_stream(selection->seed, selection->round);
    for (uint32_t node = 0; node < selection->graph->node_count; node++)
        shuffled[node] = node;
    kith_random_shuffle(&random, shuffled, selection->graph->node_count);
    const size_t size = KITH_MAX(FEWEST_PAIRS, selection->asked->count / GROWTH);
    if (selection->round % 2 == 0 && !close_triads(selection, shuffled, size, questions))
        return false;
    return questions->list.count > 0 || (draw_pairs(selection, &random, size, questions) &&
                                         list_remaining(selection, shuffled, size, questions));
}

static kith_status select_pairs(const kith_selection *selection, kith_questions *questions,
                                kith_error *error)
{
    uint32_t *shuffled = kith_alloc_raw(selection->graph->node_count, sizeof *shuffled);
    const bool listed = shuffled && list_round(selection, shuffled, questions);
    free(shuffled);
    if (!listed)
        return kith_fail_memory(error);
    return kith_task_cancelled(selection->task) ? kith_fail_cancelled(error) : KITH_OK;
}

const kith_strategy kith_random_pairs = {
    .name = "random",
    .summary = "random pairs, and those that your answers leave open; a baseline",
    .lead = "pc-slpa",
    .select = select_pairs,
};
