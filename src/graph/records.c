#include "graph/records.h"

#include <string.h>

static void release_record(const kith_record *record)
{
    free(record->annotator);
    free(record->answered_at);
    free(record->note);
    free(record->name);
}

bool kith_records_add(kith_records *records, uint32_t a, uint32_t b, kith_relation relation,
                      const char *annotator, const char *answered_at, const char *note)
{
    const kith_record record = {.a = a,
                                .b = b,
                                .relation = relation,
                                .annotator = kith_string_copy(annotator ? annotator : ""),
                                .answered_at = kith_string_copy(answered_at ? answered_at : ""),
                                .note = kith_string_copy(note ? note : "")};
    if (record.annotator && record.answered_at && record.note && kith_vec_push(records, record))
        return true;
    release_record(&record);
    return false;
}

void kith_records_release(kith_records *records)
{
    for (size_t i = 0; i < records->count; i++)
        release_record(&records->items[i]);
    free(records->items);
    *records = (kith_records){0};
}

/* Counts votes at each pair's first record: must-links as agreeing, cannot-links as opposing. */
static bool count_votes(const kith_records *records, kith_link *tallies)
{
    kith_map first_of_pair = {0}, voted = {0};
    kith_interner annotators = {0};
    bool ok = kith_map_reserve(&first_of_pair, records->count) &&
              kith_map_reserve(&voted, records->count);
    for (size_t i = records->count; ok && i-- > 0;)
        kith_map_put(&first_of_pair, kith_pair_key(records->items[i].a, records->items[i].b),
                     (uint32_t)i);
    for (size_t i = records->count; ok && i-- > 0;) {
        const kith_record *record = &records->items[i];
        const uint32_t first = kith_map_get(&first_of_pair, kith_pair_key(record->a, record->b));
        const uint32_t who =
            kith_interner_add(&annotators, record->annotator, strlen(record->annotator));
        const uint64_t ballot = (uint64_t)first << 32 | who;
        ok = who != KITH_NONE;
        if (record->relation == KITH_NO_LINK || kith_map_has(&voted, ballot))
            continue;
        kith_map_put(&voted, ballot, 0);
        if (record->relation == KITH_MUST_LINK)
            tallies[first].agreeing++;
        else
            tallies[first].opposing++;
    }
    kith_map_release(&first_of_pair);
    kith_map_release(&voted);
    kith_interner_release(&annotators);
    return ok;
}

kith_status kith_records_constraints(const kith_records *records, uint32_t node_count,
                                     kith_constraints **constraints, kith_error *error)
{
    kith_link *links = kith_alloc(records->count, sizeof *links);
    if (!links || !count_votes(records, links)) {
        free(links);
        return kith_fail_memory(error);
    }
    for (size_t i = 0; i < records->count; i++) {
        const uint16_t same = links[i].agreeing, different = links[i].opposing;
        links[i] = (kith_link){records->items[i].a, records->items[i].b,
                               (kith_relation)((same > different) - (same < different)),
                               KITH_MAX(same, different), .opposing = KITH_MIN(same, different)};
    }
    const kith_status status =
        kith_constraints_build(node_count, links, records->count, constraints, error);
    free(links);
    return status;
}
