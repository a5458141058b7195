#include "support/sorting.h"

extern const kith_strategy kith_sort;

static void insist(bool ok)
{
    if (!ok)
        abort();
}

void sorting_end(sorting *sorted)
{
    free(sorted->met.items);
    free(sorted->placed.items);
    free(sorted->members.items);
}

static uint32_t id_of(sorting *sorted, uint32_t community)
{
    for (uint32_t id = 0; id < sorted->met.count; id++)
        if (sorted->met.items[id] == community)
            return id;
    insist(kith_vec_push(&sorted->met, community));
    return (uint32_t)sorted->met.count - 1;
}

static bool is_right(const sorting *sorted, uint32_t node, uint32_t id)
{
    return id != KITH_NONE &&
           kith_span_has(kith_cover_of(sorted->talk->truth, node), sorted->met.items[id]);
}

/* It replaces what was said of the node before. A slip goes to any community that is known. */
static void place(sorting *sorted, uint32_t node)
{
    interview *talk = sorted->talk;
    const kith_span own = kith_cover_of(talk->truth, node);
    const bool again = interview_count_asking(talk, kith_pair_key(node, KITH_NONE)) > 0;
    size_t kept = 0;
    for (size_t i = 0; i < sorted->placed.count; i++)
        if ((uint32_t)sorted->placed.items[i] != node)
            sorted->placed.items[kept++] = sorted->placed.items[i];
    sorted->placed.count = kept;
    for (uint32_t i = 0; i < own.count; i++) {
        const bool slips = kith_random_unit(&talk->random) < talk->noise && sorted->met.count > 0;
        const uint64_t id = slips ? kith_random_below(&talk->random, (uint32_t)sorted->met.count)
                                  : id_of(sorted, own.items[i]);
        insist(
            kith_vec_push(&sorted->placed, id << 32 | node) &&
            kith_vec_push(&talk->placements, (kith_stated_placement){node, (uint32_t)id, 0, true}));
    }
    insist(again || own.count == 0 || kith_vec_push(&talk->only, node));
    talk->answers += own.count;
    talk->rechecks += again;
}

static void state_and_rerun(sorting *sorted)
{
    interview *talk = sorted->talk;
    if (sorted->placed.count > 0) {
        kith_sort_u64(sorted->placed.items, sorted->placed.count);
        sorted->placed.count = kith_unique_u64(sorted->placed.items, sorted->placed.count);
        kith_sort_u32(talk->only.items, talk->only.count);
    }
    insist(kith_vec_reserve(&sorted->members, sorted->placed.count + 1));
    talk->stated.count = 0;
    for (uint32_t id = 0, end = 0; id < sorted->met.count; id++) {
        const uint32_t first = end;
        for (; end < sorted->placed.count && sorted->placed.items[end] >> 32 == id; end++)
            sorted->members.items[end] = (uint32_t)sorted->placed.items[end];
        const kith_span members = {sorted->members.items + first, end - first};
        insist(kith_vec_push(
            &talk->stated,
            (kith_stated_community){.id = id, .parent = KITH_NONE, .members = members}));
    }
    interview_rerun(talk);
}

static void judge_suggestions(sorting *sorted, const kith_questions *questions,
                              const kith_question *question)
{
    uint32_t rank = 0;
    while (rank < question->suggestion_count &&
           !is_right(sorted, question->a,
                     questions->suggestions.items[question->first_suggestion + rank].id))
        rank++;
    if (kith_cover_of(sorted->talk->truth, question->a).count == 0)
        return;
    sorted->suggested++;
    sorted->first_right += rank == 0 && rank < question->suggestion_count;
    sorted->top3_right += rank < KITH_MIN(3, question->suggestion_count);
}

void sorting_ask(sorting *sorted, uint32_t budget)
{
    interview *talk = sorted->talk;
    talk->strategy = &kith_sort;
    for (size_t count = 1; count > 0 && talk->answers < budget; state_and_rerun(sorted)) {
        kith_questions questions = interview_choose(talk, (kith_span){0});
        count = KITH_MIN(kith_sort.batch(talk->graph, talk->answers), questions.list.count);
        for (size_t i = 0; i < count && talk->answers < budget; i++) {
            const kith_question *question = &questions.list.items[i];
            insist(question->b == KITH_NONE &&
                   question->recheck ==
                       kith_map_has(&talk->asked, kith_pair_key(question->a, KITH_NONE)));
            judge_suggestions(sorted, &questions, question);
            place(sorted, question->a);
        }
        kith_questions_release(&questions);
    }
}

void sorting_volunteer(sorting *sorted, uint32_t budget)
{
    interview *talk = sorted->talk;
    while (talk->answers < budget && talk->asked.count < talk->graph->node_count) {
        const uint32_t node = kith_random_below(&talk->random, talk->graph->node_count);
        if (!kith_map_has(&talk->asked, kith_pair_key(node, KITH_NONE)))
            place(sorted, node);
    }
    state_and_rerun(sorted);
}

double sorting_accuracy(const sorting *sorted)
{
    const interview *talk = sorted->talk;
    double right = 0, count = 0;
    for (uint32_t node = 0; node < talk->graph->node_count; node++) {
        if (kith_map_has(&talk->asked, kith_pair_key(node, KITH_NONE)) ||
            kith_cover_of(talk->truth, node).count == 0)
            continue;
        const kith_span own = kith_cover_of(talk->cover, node);
        uint32_t best = KITH_NONE;
        float most = 0;
        for (uint32_t i = 0; i < own.count; i++) {
            const float strength = kith_cover_strength(talk->cover, own.items[i], node);
            if (strength > most)
                most = strength, best = kith_cover_id(talk->cover, own.items[i]);
        }
        right += is_right(sorted, node, best);
        count++;
    }
    return count > 0 ? right / count : 1;
}
