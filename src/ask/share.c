#include "ask/share.h"

#include <math.h>
#include <stdio.h>

#include "base/random.h"

static const char common_pair[] = "Your whole team gets this pair, to measure agreement.";
static const char common_node[] = "Your whole team gets this one, to measure agreement.";

/* Dealt in turn from one shuffled order, so the shares are even. It takes no seed: each copy of
 * the session must deal alike, also after its annotator has changed the seed. */
static uint32_t *deal_nodes(const kith_share *share, uint32_t node_count, uint32_t *count)
{
    uint32_t *nodes = kith_alloc_raw(node_count, sizeof *nodes);
    if (!nodes)
        return NULL;
    for (uint32_t node = 0; node < node_count; node++)
        nodes[node] = node;
    kith_random random = kith_random_stream(node_count, share->count);
    kith_random_shuffle(&random, nodes, node_count);
    *count = 0;
    for (uint64_t place = share->index; place < node_count; place += share->count)
        nodes[(*count)++] = nodes[place];
    kith_sort_u32(nodes, *count);
    return nodes;
}

/* A pair in focus may be the question of its other node's annotator, so it is kept only if its
 * first node, the one in doubt, is in the share. */
static kith_status select_own(const kith_share *share, const kith_strategy *strategy,
                              kith_selection selection, kith_questions *own, kith_error *error)
{
    uint32_t *nodes = deal_nodes(share, selection.graph->node_count, &selection.focus.count);
    if (!nodes)
        return kith_fail_memory(error);
    selection.focus.items = nodes;
    kith_questions listed = {0};
    kith_status status = KITH_OK;
    for (bool goes_on = selection.focus.count > 0; goes_on;) {
        kith_questions_release(&listed);
        status = strategy->select(&selection, &listed, error);
        for (size_t i = 0; status == KITH_OK && i < listed.list.count; i++)
            if ((listed.list.items[i].recheck ||
                 kith_span_has(selection.focus, listed.list.items[i].a)) &&
                !kith_questions_copy(own, &listed, i))
                status = kith_fail_memory(error);
        /* If none was kept, a strategy that gave all that were wanted may have more. */
        const uint32_t given = (uint32_t)listed.list.count;
        goes_on = status == KITH_OK && !own->list.count && given && given >= selection.wanted;
        selection.wanted = 2 * given;
    }
    kith_questions_release(&listed);
    free(nodes);
    return status;
}

/* A node is put to the strategy again, so that its suggestions are this annotator's own. */
static kith_status add_common(kith_edge question, const kith_strategy *strategy,
                              kith_selection selection, kith_questions *questions,
                              kith_error *error)
{
    const bool is_node = question.b == KITH_NONE;
    kith_questions fresh = {0};
    selection.focus = (kith_span){&question.a, 1};
    selection.wanted = 1;
    kith_status status = is_node ? strategy->select(&selection, &fresh, error) : KITH_OK;
    const uint32_t place = kith_map_get(&fresh.by_pair, kith_pair_key(question.a, question.b));
    if (status == KITH_OK &&
        !(place != KITH_NONE ? kith_questions_copy(questions, &fresh, place)
                             : kith_questions_add(questions, question.a, question.b,
                                                  is_node ? common_node : common_pair, false)))
        status = kith_fail_memory(error);
    kith_questions_release(&fresh);
    return status;
}

/* Before each question of the annotator's own come the common ones that are due by then. The list
 * may be cut short and chosen afresh, so what is due follows from the count of questions put. */
static kith_status interleave(const kith_share *share, const kith_strategy *strategy,
                              const kith_selection *selection, const kith_questions *own,
                              kith_questions *questions, kith_error *error)
{
    const size_t asked = selection->asked->count;
    const size_t put = asked - KITH_MIN(asked, share->asked_before);
    size_t next = 0;
    for (size_t i = 0; i <= own->list.count; i++) {
        for (; next < share->common.count &&
               (double)next + 0.5 < share->overlap * (double)(put + questions->list.count + 1);
             next++) {
            const kith_edge question = share->common.items[next];
            if ((question.b == KITH_NONE) == strategy->asks_nodes &&
                !kith_map_has(selection->asked, kith_pair_key(question.a, question.b)))
                KITH_TRY(add_common(question, strategy, *selection, questions, error));
            if (questions->list.count > own->list.count + selection->wanted)
                return KITH_OK;
        }
        if (i < own->list.count && !kith_questions_copy(questions, own, i))
            return kith_fail_memory(error);
    }
    return KITH_OK;
}

kith_status kith_share_select(const kith_share *share, const kith_strategy *strategy,
                              const kith_selection *selection, kith_questions *questions,
                              kith_error *error)
{
    if (!share || selection->focus.count)
        return strategy->select(selection, questions, error);
    kith_questions own = {0};
    kith_status status = select_own(share, strategy, *selection, &own, error);
    if (status == KITH_OK)
        status = interleave(share, strategy, selection, &own, questions, error);
    kith_questions_release(&own);
    return status;
}

void kith_share_save(const kith_share *share, kith_text *bytes)
{
    kith_put_uint(bytes, share->count);
    kith_put_uint(bytes, share->index);
    kith_put_string(bytes, share->annotator);
    kith_put_uint(bytes, share->asked_before);
    kith_put_double(bytes, share->overlap);
    kith_put_uint(bytes, share->common.count);
    for (size_t i = 0; i < share->common.count; i++) {
        const kith_edge question = share->common.items[i];
        kith_put_uint(bytes, question.a);
        kith_put_uint(bytes, question.b == KITH_NONE ? question.a : question.b);
    }
}

void kith_share_load(kith_reader *bytes, uint32_t node_count, kith_share *share)
{
    share->count = kith_take_below(bytes, UINT32_MAX);
    share->index = kith_take_below(bytes, share->count);
    snprintf(share->annotator, sizeof share->annotator, "%s", kith_take_string(bytes));
    share->asked_before = kith_take_below(bytes, UINT32_MAX);
    share->overlap = fmin(fmax(kith_take_double(bytes), 0), 1);
    const size_t count = kith_take_count(bytes);
    share->common.items = kith_reader_alloc(bytes, count, sizeof *share->common.items);
    share->common.capacity = share->common.items ? count : 0;
    for (share->common.count = 0; share->common.count < share->common.capacity;
         share->common.count++) {
        const uint32_t a = kith_take_below(bytes, node_count);
        const uint32_t b = kith_take_below(bytes, node_count);
        share->common.items[share->common.count] = (kith_edge){a, b == a ? KITH_NONE : b};
    }
}
