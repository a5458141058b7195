#include "graph/project/lists.h"

void kith_incidence_tidy(kith_incidence *table)
{
    kith_sort_u64(table->pairs.items, table->pairs.count);
    table->pairs.count = kith_unique_u64(table->pairs.items, table->pairs.count);
}

void kith_incidence_flip(kith_incidence *table)
{
    for (size_t i = 0; i < table->pairs.count; i++)
        table->pairs.items[i] = table->pairs.items[i] << 32 | table->pairs.items[i] >> 32;
    kith_incidence_tidy(table);
}

kith_status kith_incidence_meeting(const kith_incidence *table, const kith_incidence *next,
                                   uint32_t id_count, uint32_t *count, kith_error *error)
{
    bool *unmet = kith_alloc(id_count, sizeof *unmet);
    if (!unmet)
        return kith_fail_memory(error);
    for (size_t i = 0; i < table->pairs.count; i++)
        unmet[(uint32_t)table->pairs.items[i]] = true;
    *count = 0;
    for (size_t i = 0; i < next->pairs.count; i++) {
        *count += unmet[next->pairs.items[i] >> 32];
        unmet[next->pairs.items[i] >> 32] = false;
    }
    free(unmet);
    return KITH_OK;
}

kith_status kith_incidence_shares(const kith_incidence *table, uint32_t id_count, bool *shared,
                                  kith_error *error)
{
    bool *met = kith_alloc(id_count, sizeof *met);
    if (!met)
        return kith_fail_memory(error);
    *shared = false;
    for (size_t i = 0; i < table->pairs.count && !*shared; i++) {
        *shared = met[(uint32_t)table->pairs.items[i]];
        met[(uint32_t)table->pairs.items[i]] = true;
    }
    free(met);
    return KITH_OK;
}

/* Counts what the lists of all `ids` hold. */
static void gather(kith_counter *counter, const kith_lists *lists, kith_span ids)
{
    kith_counter_clear(counter);
    for (uint32_t i = 0; i < ids.count; i++)
        kith_counter_add(counter, kith_lists_at(lists, ids.items[i]));
}

kith_status kith_incidence_chain(kith_incidence *table, const kith_incidence *next,
                                 uint32_t id_count, kith_error *error)
{
    kith_pool pool = {0};
    const kith_lists features = kith_lists_of(table, id_count, false, &pool);
    const kith_lists onward = kith_lists_of(next, id_count, false, &pool);
    kith_counter reached = kith_counter_take(id_count, &pool);
    bool enough = !pool.failed;
    table->pairs.count = 0;
    for (uint32_t item = 0; enough && item < id_count; item++) {
        gather(&reached, &onward, kith_lists_at(&features, item));
        for (uint32_t i = 0; enough && i < reached.met_count; i++)
            enough = kith_incidence_add(table, item, reached.met[i]);
    }
    kith_pool_release(&pool);
    kith_incidence_tidy(table);
    return enough ? KITH_OK : kith_fail_memory(error);
}

kith_status kith_incidence_predict(kith_incidence *table, uint32_t id_count, double threshold,
                                   const kith_task *task, kith_error *error)
{
    kith_pool pool = {0};
    const kith_lists features = kith_lists_of(table, id_count, false, &pool);
    const kith_lists holders = kith_lists_of(table, id_count, true, &pool);
    kith_counter peers = kith_counter_take(id_count, &pool);
    kith_counter theirs = kith_counter_take(id_count, &pool);
    kith_status status = pool.failed ? kith_fail_memory(error) : KITH_OK;
    for (uint32_t item = 0; status == KITH_OK && item < id_count; item++) {
        if (item % 64 == 0 && !kith_task_step(task, "predicting links", (double)item / id_count))
            status = kith_fail_cancelled(error);
        gather(&peers, &holders, kith_lists_at(&features, item));
        gather(&theirs, &features, (kith_span){peers.met, peers.met_count});
        for (uint32_t i = 0; status == KITH_OK && i < theirs.met_count; i++) {
            const uint32_t feature = theirs.met[i];
            const double both = theirs.counts[feature];
            const double either = peers.met_count - both + kith_lists_at(&holders, feature).count;
            if (both / either >= threshold - KITH_SIMILARITY_SLACK &&
                !kith_incidence_add(table, item, feature))
                status = kith_fail_memory(error);
        }
    }
    kith_pool_release(&pool);
    kith_incidence_tidy(table);
    return status;
}
