/* Finds the communities that pair answers prove, in O(nodes + answers log answers). */
#include "detect/affiliation/sources/labelled.h"

enum { LEAST_LATEST = 16, MOST_COMMUNITIES = 63 };

/* Disjoint sets of answered nodes. */
typedef struct components {
    const kith_constraints *constraints;
    uint32_t *head, *next, *size; /* by node; `next` runs in a ring, and `size` is a head's */
    uint32_t *community;          /* by head, or KITH_NONE */
} components;

/* Must-links less cannot-links between the components of two heads. */
static int32_t balance(const components *sets, uint32_t head, uint32_t other)
{
    int32_t sum = 0;
    uint32_t node = head;
    do {
        const kith_span must = kith_constraints_must(sets->constraints, node);
        const kith_span cannot = kith_constraints_cannot(sets->constraints, node);
        for (uint32_t i = 0; i < must.count; i++)
            sum += sets->head[must.items[i]] == other;
        for (uint32_t i = 0; i < cannot.count; i++)
            sum -= sets->head[cannot.items[i]] == other;
        node = sets->next[node];
    } while (node != head);
    return sum;
}

/* A must-link joins two components unless more answers part them than join them. */
static void join(const components *sets, uint32_t a, uint32_t b)
{
    const bool a_smaller = sets->size[sets->head[a]] < sets->size[sets->head[b]];
    const uint32_t smaller = sets->head[a_smaller ? a : b], larger = sets->head[a_smaller ? b : a];
    if (smaller == larger || balance(sets, smaller, larger) < 0)
        return;
    for (uint32_t node = smaller; sets->head[node] == smaller; node = sets->next[node])
        sets->head[node] = larger;
    const uint32_t after = sets->next[larger];
    sets->next[larger] = sets->next[smaller];
    sets->next[smaller] = after;
    sets->size[larger] += sets->size[smaller];
}

/* A bit for each community that the component has a cannot-link to. */
static uint64_t parted_from(const components *sets, uint32_t head)
{
    uint64_t parted = 0;
    uint32_t node = head;
    do {
        const kith_span cannot = kith_constraints_cannot(sets->constraints, node);
        for (uint32_t i = 0; i < cannot.count; i++) {
            const uint32_t community = sets->community[sets->head[cannot.items[i]]];
            parted |= community == KITH_NONE ? 0 : (uint64_t)1 << community;
        }
        node = sets->next[node];
    } while (node != head);
    return parted;
}

/* Goes through the components in the order of their first answers, so that a community stays one
 * as answers come. */
static void choose_communities(const components *sets, bool *seen, kith_pair_labels *pairs)
{
    const kith_constraints *constraints = sets->constraints;
    for (size_t end = 0; end < 2 * (size_t)constraints->count; end++) {
        const kith_link *link = &constraints->links[end / 2];
        const uint32_t head = sets->head[end % 2 ? link->a : link->b];
        if (!seen[head] && pairs->count < MOST_COMMUNITIES &&
            parted_from(sets, head) == ((uint64_t)1 << pairs->count) - 1) {
            sets->community[head] = pairs->count++;
            pairs->singletons += sets->size[head] == 1;
        }
        seen[head] = true;
    }
}

static float followed_share(const kith_constraints *constraints, const uint32_t *labels)
{
    const uint32_t latest = KITH_MAX(constraints->count / 4, LEAST_LATEST);
    uint32_t followed = 0;
    for (uint32_t i = constraints->count; i-- > 0 && constraints->count - i <= latest;)
        followed += labels[constraints->links[i].a] != KITH_NONE ||
                    labels[constraints->links[i].b] != KITH_NONE;
    return (float)followed / (float)latest;
}

bool kith_label_pairs(kith_pair_labels *pairs, const kith_constraints *constraints)
{
    const size_t count = constraints->node_count;
    *pairs = (kith_pair_labels){.labels = kith_alloc_raw(count, sizeof *pairs->labels)};
    uint32_t *room = kith_alloc_raw(4 * count, sizeof *room);
    bool *seen = kith_alloc(count, sizeof *seen);
    const bool ok = pairs->labels && room && seen;
    if (ok) {
        const components sets = {constraints, room, room + count, room + 2 * count,
                                 room + 3 * count};
        for (uint32_t node = 0; node < count; node++) {
            sets.head[node] = sets.next[node] = node;
            sets.size[node] = 1;
            sets.community[node] = KITH_NONE;
        }
        for (uint32_t i = 0; i < constraints->count; i++)
            if (constraints->links[i].relation == KITH_MUST_LINK)
                join(&sets, constraints->links[i].a, constraints->links[i].b);
        choose_communities(&sets, seen, pairs);
        for (uint32_t node = 0; node < count; node++)
            pairs->labels[node] = sets.community[sets.head[node]];
        pairs->followed = followed_share(constraints, pairs->labels);
    }
    free(room);
    free(seen);
    return ok;
}
