#include "graph/project/suggest.h"

#include <string.h>

#include "graph/project/lists.h"

static const char level_marks[] = "./>";

typedef struct class_counts {
    const kith_graph *graph;
    const kith_cover *cover;
    kith_lists classes; /* by node */
    kith_counter counter;
} class_counts;

/* The length of the whole ATC code that starts here, or of its first levels; 0 if none does. */
static size_t atc_length(const char *text)
{
    static const char shape[] = "A00AA00";
    size_t length = 0;
    while (shape[length] && (shape[length] == 'A' ? text[length] >= 'A' && text[length] <= 'Z'
                                                  : text[length] >= '0' && text[length] <= '9'))
        length++;
    return length >= 3 && length != 6 && strchr(";|, ", text[length]) ? length : 0;
}

/* How much of a class is left at a level: of an ATC code, of parts with marks between them as in
 * 3.4.21 or "animal > bird", or else of its characters. */
static size_t length_at_level(const char *text, size_t length, uint32_t level, bool has_parts)
{
    static const size_t atc_lengths[] = {1, 3, 4, 5, 7};
    if (atc_length(text) == length)
        return KITH_MIN(length, atc_lengths[KITH_MIN(level, KITH_COUNT(atc_lengths)) - 1]);
    size_t end = 0;
    for (uint32_t met = 0; end < length; end++) {
        if (has_parts ? strchr(level_marks, text[end]) != NULL
                      : end > 0 && ((uint8_t)text[end] & 0xc0) != 0x80)
            met += end > 0;
        if (met == level)
            break;
    }
    return end;
}

static bool split_cell(const char *cell, uint32_t node, uint32_t level, bool has_parts,
                       kith_suggestions *found, kith_incidence *table)
{
    while (*(cell += strspn(cell, ";|, "))) {
        const bool is_code = atc_length(cell) == 7;
        const size_t whole = is_code && cell[7] == ',' ? 7 : strcspn(cell, ";|");
        size_t length = whole;
        while (cell[length - 1] == ' ')
            length--;
        found->has_atc_codes |= is_code;
        length = level ? length_at_level(cell, length, level, has_parts) : length;
        while (cell[length - 1] == ' ')
            length--;
        const uint32_t place = kith_interner_add(&found->classes, cell, length);
        if (place == KITH_NONE || !kith_incidence_add(table, node, place))
            return false;
        cell += whole;
    }
    return true;
}

/* What the community's suggestions have in common; `suggested` is KITH_NONE if it has none. */
static kith_class_suggestion find_majority(class_counts *c, uint32_t community)
{
    kith_class_suggestion common = {.community = community, .suggested = KITH_NONE, .holders = 1};
    const kith_span members = kith_cover_members(c->cover, community);
    kith_counter_clear(&c->counter);
    for (uint32_t i = 0; i < members.count; i++) {
        const kith_span own = kith_lists_at(&c->classes, members.items[i]);
        common.classed += own.count > 0;
        kith_counter_add(&c->counter, own);
    }
    for (uint32_t i = 0; i < c->counter.met_count; i++) {
        const uint32_t holders = c->counter.counts[c->counter.met[i]];
        if (holders >= common.holders)
            common.suggested = holders > common.holders ? c->counter.met[i] : KITH_NONE;
        common.holders = KITH_MAX(common.holders, holders);
    }
    return common;
}

static double strength_of(const class_counts *c, const kith_class_suggestion *it)
{
    const kith_graph *graph = c->graph;
    double all = 0, to_holders = 0;
    for (uint64_t at = graph->offsets[it->node]; at < graph->offsets[it->node + 1]; at++) {
        const uint32_t other = graph->neighbours[at];
        all += kith_graph_weight_at(graph, at);
        if (kith_span_has(kith_cover_of(c->cover, other), it->community) &&
            kith_span_has(kith_lists_at(&c->classes, other), it->suggested))
            to_holders += kith_graph_weight_at(graph, at);
    }
    return all > 0 ? to_holders / all * it->holders / it->classed : 0;
}

static bool list_community(class_counts *c, uint32_t community, kith_suggestions *found)
{
    kith_class_suggestion it = find_majority(c, community);
    const kith_span members = kith_cover_members(c->cover, community);
    for (uint32_t i = 0; it.suggested != KITH_NONE && i < members.count; i++) {
        it.node = members.items[i];
        const kith_span own = kith_lists_at(&c->classes, it.node);
        if (own.count == 0 || kith_span_has(own, it.suggested))
            continue;
        it.strength = strength_of(c, &it);
        if (!kith_vec_push(&found->list, it))
            return false;
    }
    return true;
}

static int strongest_first(const void *first, const void *second)
{
    const kith_class_suggestion *a = first, *b = second;
    if (a->strength != b->strength)
        return a->strength > b->strength ? -1 : 1;
    if (a->node != b->node)
        return a->node < b->node ? -1 : 1;
    return (a->community > b->community) - (a->community < b->community);
}

kith_status kith_suggest(const kith_graph *graph, const kith_cover *cover,
                         const kith_strings *values, uint32_t level, kith_suggestions *found,
                         kith_error *error)
{
    kith_incidence table = {0};
    bool enough = true, has_parts = false;
    for (uint32_t node = 0; node < graph->node_count; node++)
        has_parts |= strpbrk(kith_strings_get(values, node), level_marks) != NULL;
    for (uint32_t node = 0; enough && node < graph->node_count; node++)
        enough = split_cell(kith_strings_get(values, node), node, level, has_parts, found, &table);
    kith_incidence_tidy(&table);
    kith_pool pool = {0};
    class_counts c = {.graph = graph, .cover = cover};
    c.classes = kith_lists_of(&table, graph->node_count, false, &pool);
    c.counter = kith_counter_take(kith_strings_count(&found->classes.strings), &pool);
    enough = enough && !pool.failed;
    for (uint32_t community = 0; enough && community < cover->community_count; community++)
        enough = list_community(&c, community, found);
    free(table.pairs.items);
    kith_pool_release(&pool);
    if (found->list.count)
        qsort(found->list.items, found->list.count, sizeof(kith_class_suggestion), strongest_first);
    return enough ? KITH_OK : kith_fail_memory(error);
}

void kith_suggestions_release(kith_suggestions *found)
{
    free(found->list.items);
    kith_interner_release(&found->classes);
}
