/* Projects a table onto its items. Two that are similar enough must share one of either's rarest
 * features (prefix filtering), so a feature that nearly all items have costs little. */

#include <math.h>
#include <string.h>

#include "graph/builder.h"
#include "graph/project/lists.h"

typedef struct projection {
    const kith_strings *ids;
    kith_measure measure;
    double threshold;
    kith_lists features, holders;
    kith_counter candidates;
    uint64_t *by_rarity; /* for one item: a count of holders above each feature */
    uint8_t *is_own;     /* by feature: whether that item has it */
    kith_handle *handles;
    kith_builder builder;
} projection;

static double similarity(kith_measure measure, double shared, double a, double b)
{
    return shared / (measure == KITH_MEASURE_SALTON ? sqrt(a * b) : a + b - shared);
}

static void find_candidates(projection *p, uint32_t item)
{
    const kith_span own = kith_lists_at(&p->features, item);
    for (uint32_t i = 0; i < own.count; i++)
        p->by_rarity[i] =
            (uint64_t)kith_lists_at(&p->holders, own.items[i]).count << 32 | own.items[i];
    kith_sort_u64(p->by_rarity, own.count);
    const double share =
        p->measure == KITH_MEASURE_SALTON ? p->threshold * p->threshold : p->threshold;
    const uint32_t least_shared = (uint32_t)fmax(ceil(share * own.count), 1);
    kith_counter_clear(&p->candidates);
    for (uint32_t i = 0; i + least_shared <= own.count; i++) {
        kith_span earlier = kith_lists_at(&p->holders, (uint32_t)p->by_rarity[i]);
        earlier.count = kith_span_find(earlier, item);
        kith_counter_add(&p->candidates, earlier);
    }
}

static void link_item(projection *p, uint32_t item)
{
    const kith_span own = kith_lists_at(&p->features, item);
    const char *id = kith_strings_get(p->ids, item);
    p->handles[item] = kith_builder_handle(&p->builder, id, strlen(id));
    kith_builder_declare(&p->builder, p->handles[item]);
    find_candidates(p, item);
    for (uint32_t i = 0; i < own.count; i++)
        p->is_own[own.items[i]] = true;
    for (uint32_t i = 0; i < p->candidates.met_count; i++) {
        const uint32_t other = p->candidates.met[i];
        const kith_span theirs = kith_lists_at(&p->features, other);
        const uint32_t most_shared = KITH_MIN(own.count, theirs.count);
        if (similarity(p->measure, most_shared, own.count, theirs.count) < p->threshold)
            continue;
        uint32_t shared = 0;
        for (uint32_t j = 0; j < theirs.count; j++)
            shared += p->is_own[theirs.items[j]];
        const double weight = similarity(p->measure, shared, own.count, theirs.count);
        if (weight >= p->threshold)
            kith_builder_edge(&p->builder, p->handles[item], p->handles[other], weight, KITH_NONE);
    }
    for (uint32_t i = 0; i < own.count; i++)
        p->is_own[own.items[i]] = false;
}

kith_status kith_incidence_project(const kith_incidence *table, const kith_strings *ids,
                                   kith_measure measure, double threshold, const kith_task *task,
                                   kith_graph **graph, kith_error *error)
{
    const uint32_t count = kith_strings_count(ids);
    kith_pool pool = {0};
    projection p = {.ids = ids, .measure = measure, .threshold = threshold - KITH_SIMILARITY_SLACK};
    p.features = kith_lists_of(table, count, false, &pool);
    p.holders = kith_lists_of(table, count, true, &pool);
    p.candidates = kith_counter_take(count, &pool);
    p.by_rarity = kith_pool_take(&pool, count, sizeof *p.by_rarity);
    p.is_own = kith_pool_take(&pool, count, sizeof *p.is_own);
    p.handles = kith_pool_take(&pool, count, sizeof *p.handles);
    kith_status status = pool.failed ? kith_fail_memory(error) : KITH_OK;
    for (uint32_t item = 0; status == KITH_OK && !p.builder.failed && item < count; item++)
        if (item % 256 == 0 && !kith_task_step(task, "comparing", (double)item / count))
            status = kith_fail_cancelled(error);
        else if (kith_lists_at(&p.features, item).count > 0)
            link_item(&p, item);
    kith_pool_release(&pool);
    *graph = NULL;
    if (status == KITH_OK)
        return kith_builder_finish(&p.builder, graph, NULL, error);
    kith_builder_release(&p.builder);
    return status;
}
