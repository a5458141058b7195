#include "graph/constraints.h"

#include "base/ascii.h"

static bool keep_links(kith_constraints *set, const kith_link *links, size_t count)
{
    set->links = kith_alloc(count, sizeof *set->links);
    if (!set->links || count > UINT32_MAX / 2 || !kith_map_reserve(&set->by_pair, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (links[i].relation == KITH_NO_LINK || links[i].a == links[i].b)
            continue;
        const uint64_t key = kith_pair_key(links[i].a, links[i].b);
        uint32_t place = kith_map_get(&set->by_pair, key);
        if (place == KITH_NONE)
            kith_map_put(&set->by_pair, key, place = set->count++);
        set->links[place] = links[i];
        if (!links[i].agreeing)
            set->links[place].agreeing = 1;
    }
    return true;
}

static uint64_t partner_key(uint32_t node, uint32_t partner, kith_relation relation)
{
    return (2 * (uint64_t)node + (relation == KITH_CANNOT_LINK)) << 32 | partner;
}

static bool list_partners(kith_constraints *set)
{
    const size_t count = 2 * (size_t)set->count;
    uint64_t *keys = kith_alloc_raw(count, sizeof *keys);
    set->partners = kith_alloc_raw(count, sizeof *set->partners);
    bool ok = keys && set->partners;
    if (ok) {
        for (size_t i = 0; i < set->count; i++) {
            const kith_link *link = &set->links[i];
            keys[2 * i] = partner_key(link->a, link->b, link->relation);
            keys[2 * i + 1] = partner_key(link->b, link->a, link->relation);
        }
        kith_sort_u64(keys, count);
        for (size_t i = 0; i < count; i++)
            set->partners[i] = (uint32_t)keys[i];
        ok = kith_row_index_build(&set->rows, 2 * (size_t)set->node_count, keys, count);
    }
    free(keys);
    return ok;
}

kith_status kith_constraints_build(uint32_t node_count, const kith_link *links, size_t count,
                                   kith_constraints **constraints, kith_error *error)
{
    *constraints = kith_alloc(1, sizeof **constraints);
    if (!*constraints)
        return kith_fail_memory(error);
    (*constraints)->node_count = node_count;
    if (keep_links(*constraints, links, count) && list_partners(*constraints))
        return KITH_OK;
    kith_constraints_free(*constraints);
    *constraints = NULL;
    return kith_fail_memory(error);
}

void kith_constraints_free(kith_constraints *constraints)
{
    if (!constraints)
        return;
    free(constraints->links);
    kith_map_release(&constraints->by_pair);
    kith_row_index_release(&constraints->rows);
    free(constraints->partners);
    kith_stated_release(&constraints->stated);
    free(constraints->votes.items);
    free(constraints);
}

kith_relation kith_constraints_between(const kith_constraints *constraints, uint32_t a, uint32_t b)
{
    const uint32_t place = kith_map_get(&constraints->by_pair, kith_pair_key(a, b));
    return place == KITH_NONE ? KITH_NO_LINK : constraints->links[place].relation;
}

/* By relation + 1. Each row starts with the name and the word. */
static const char *const spellings[3][14] = {
    {"cannot-link", "different", "cannot_link", "cannot link", "cannotlink", "cannot", "cl", "no",
     "n", "false", "-1", "-1.0"},
    {"skip", "skip", "skipped", "s"},
    {"must-link", "same", "must_link", "must link", "mustlink", "must", "ml", "yes", "y", "true",
     "1", "+1", "1.0"},
};

const char *kith_relation_name(kith_relation relation)
{
    return spellings[relation + 1][0];
}

const char *kith_relation_word(kith_relation relation)
{
    return spellings[relation + 1][1];
}

bool kith_relation_parse(const char *text, kith_relation *relation)
{
    for (int row = 0; row < 3; row++)
        for (const char *const *spelling = spellings[row]; *spelling; spelling++)
            if (kith_same_word(*spelling, text)) {
                *relation = (kith_relation)(row - 1);
                return true;
            }
    return false;
}
