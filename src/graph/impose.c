/* Makes any detector's cover agree with what people stated. The work goes with the communities
 * that people spoke of; the rest of the cover is only copied.
 *
 * A stated community is known by its core: its confirmed members, with its anchors or hints.
 *   1. Each is matched to the found community that is most like its core.
 *   2. It takes over the unmatched ones that lie mostly in the rest of its core.
 *   3. A found community that holds several cores is divided among them, along its links.
 *   4. Confirmed members are added, ruled-out nodes removed, and members passed up to parents.
 *   5. A node that is in both halves of a split leaves the one whose core it is not in.
 * Found communities that no core claims stay as they are, unless they were dissolved. */
#include "graph/impose.h"

/* Fewer confirmed members than this start a community of their own, and claim no found one. */
enum { LEAST_TO_CLAIM = 3 };
/* What is left of a found community beside a locked one stays a community from this size on. */
enum { LEAST_REMAINDER = 3 };
/* Of an anchor that the detector had put elsewhere. */
static const float returned_strength = 0.5F;

/* The nodes that a stated community's core shares with a found community. */
typedef struct overlap {
    uint32_t stated, found, shared;
    float jaccard;
} overlap;

typedef struct imposing {
    const kith_graph *graph;
    const kith_stated *stated;
    const kith_cover *cover;
    uint32_t *match;       /* by stated community: a found one, or KITH_NONE */
    uint32_t *next_sharer; /* by stated community: the next with the same match, or KITH_NONE */
    uint32_t *owner;       /* by found community: a stated one, or KITH_NONE */
    uint32_t *counts;      /* scratch, zero between uses; by found or by stated community */
    uint32_t *side;        /* scratch, zero between uses; by node */
    bool *replaced;        /* by found community: `result` has it, or has it no more */
    KITH_VEC(overlap) overlaps;
    kith_u32s dissolved; /* places of stated communities */
    kith_map confirmed;
    kith_memberships result; /* stated communities are labelled first, then the found ones */
    bool failed;
} imposing;

static const kith_stated_community *stated_at(const imposing *work, uint32_t place)
{
    return &work->stated->communities.items[place];
}

static kith_span meant(const kith_stated_community *community)
{
    return community->anchors.count ? community->anchors : community->hints;
}

static uint32_t core_size(const kith_stated_community *community)
{
    return community->members.count + meant(community).count;
}

static uint32_t core_node(const kith_stated_community *community, uint32_t index)
{
    return index < community->members.count
               ? community->members.items[index]
               : meant(community).items[index - community->members.count];
}

static uint32_t found_size(const imposing *work, uint32_t found)
{
    return kith_cover_members(work->cover, found).count;
}

/* Appends the overlaps of the part of a core that lies outside its match. */
static void list_overlaps(imposing *work, uint32_t place)
{
    const kith_stated_community *community = stated_at(work, place);
    const size_t start = work->overlaps.count;
    for (uint32_t i = 0; i < core_size(community); i++) {
        const kith_span homes = kith_cover_of(work->cover, core_node(community, i));
        if (kith_span_has(homes, work->match[place]))
            continue;
        for (const uint32_t *home = homes.items; home < homes.items + homes.count; home++)
            if (work->counts[*home]++ == 0)
                work->failed |= !kith_vec_push(&work->overlaps, (overlap){place, *home, 0, 0});
    }
    for (size_t i = start; i < work->overlaps.count; i++) {
        overlap *item = &work->overlaps.items[i];
        item->shared = work->counts[item->found];
        item->jaccard = (float)item->shared / (float)(core_size(community) +
                                                      found_size(work, item->found) - item->shared);
        work->counts[item->found] = 0;
    }
}

static int most_alike_first(const void *first, const void *second)
{
    const overlap *a = first, *b = second;
    if (a->jaccard != b->jaccard)
        return a->jaccard > b->jaccard ? -1 : 1;
    if (a->stated != b->stated)
        return a->stated < b->stated ? -1 : 1;
    return (a->found > b->found) - (a->found < b->found);
}

static void list_all_overlaps(imposing *work)
{
    work->overlaps.count = 0;
    for (uint32_t place = 0; place < work->stated->communities.count; place++)
        list_overlaps(work, place);
    if (work->overlaps.count)
        qsort(work->overlaps.items, work->overlaps.count, sizeof(overlap), most_alike_first);
}

static bool is_mostly_core(const imposing *work, const overlap *item)
{
    return 2 * (uint64_t)item->shared > found_size(work, item->found);
}

static bool holds_most_of_core(const imposing *work, const overlap *item)
{
    const kith_stated_community *community = stated_at(work, item->stated);
    return 2 * (uint64_t)item->shared >= core_size(community) &&
           (item->shared >= LEAST_TO_CLAIM || meant(community).count);
}

static void match_by_id(imposing *work)
{
    for (uint32_t found = 0; found < work->cover->community_count; found++) {
        const uint32_t id = kith_cover_id(work->cover, found);
        const uint32_t place = id == KITH_NONE ? KITH_NONE : kith_stated_find(work->stated, id);
        work->owner[found] = place;
        if (place != KITH_NONE)
            work->match[place] = found;
    }
}

static void match_by_overlap(imposing *work)
{
    list_all_overlaps(work);
    for (size_t i = 0; i < work->overlaps.count; i++) {
        const overlap *item = &work->overlaps.items[i];
        if (work->owner[item->found] != KITH_NONE)
            continue;
        if (stated_at(work, item->stated)->dissolved) {
            work->owner[item->found] = item->jaccard > 0.5F ? item->stated : KITH_NONE;
        } else if (work->match[item->stated] == KITH_NONE &&
                   (is_mostly_core(work, item) || holds_most_of_core(work, item))) {
            work->match[item->stated] = item->found;
            work->owner[item->found] = item->stated;
        }
    }
}

/* Steps 2 and 3: who else has a claim on each found community. */
static void claim_the_rest(imposing *work)
{
    list_all_overlaps(work);
    for (size_t i = 0; i < work->overlaps.count; i++) {
        const overlap *item = &work->overlaps.items[i];
        const kith_stated_community *community = stated_at(work, item->stated);
        const uint32_t owner = work->owner[item->found];
        if (community->dissolved)
            continue;
        if (owner == KITH_NONE) {
            /* Hints bind nothing, so a community that has only those may fall apart. */
            if (!community->hints.count && is_mostly_core(work, item))
                work->owner[item->found] = item->stated;
        } else if (work->match[item->stated] == KITH_NONE && work->match[owner] == item->found &&
                   holds_most_of_core(work, item)) {
            work->match[item->stated] = item->found;
            work->next_sharer[item->stated] = work->next_sharer[owner];
            work->next_sharer[owner] = item->stated;
        }
    }
}

/* Puts the node in a stated community and in its parents, unless that is ruled out. */
static void join(imposing *work, uint32_t node, uint32_t place, float strength)
{
    if (kith_stated_rules_out(work->stated, &work->confirmed, place, node))
        return;
    for (; place != KITH_NONE; place = stated_at(work, place)->parent)
        work->failed |= !kith_vec_push(&work->result, (kith_membership){node, place, strength});
}

static float strength_at(const kith_cover *cover, uint32_t found, uint32_t index)
{
    return kith_cover_strength_at(cover, cover->member_offsets[found] + index);
}

/* Values of `side`; a stated community's is its place plus FIRST_SIDE. */
enum { OUTSIDE, UNDECIDED, QUEUED, FIRST_SIDE };

/* The side that most of the node's decided neighbours are on. */
static uint32_t commonest_side(const imposing *work, uint32_t node)
{
    const kith_span around = kith_graph_neighbours(work->graph, node);
    uint32_t best = OUTSIDE, most = 0;
    for (uint32_t i = 0; i < around.count; i++) {
        const uint32_t side = work->side[around.items[i]];
        if (side >= FIRST_SIDE && ++work->counts[side - FIRST_SIDE] > most)
            most = work->counts[(best = side) - FIRST_SIDE];
    }
    for (uint32_t i = 0; i < around.count; i++)
        if (work->side[around.items[i]] >= FIRST_SIDE)
            work->counts[work->side[around.items[i]] - FIRST_SIDE] = 0;
    return best;
}

/* Spreads the cores through a found community, breadth first. */
static void divide(imposing *work, uint32_t found)
{
    const kith_span members = kith_cover_members(work->cover, found);
    const uint32_t owner = work->owner[found];
    kith_u32s queue = {0};
    work->side = work->side ? work->side : kith_alloc(work->cover->node_count, sizeof *work->side);
    work->failed |= !work->side;
    if (!work->side)
        return;
    for (uint32_t i = 0; i < members.count; i++)
        work->side[members.items[i]] = UNDECIDED;
    for (uint32_t place = owner; place != KITH_NONE; place = work->next_sharer[place])
        for (uint32_t i = 0; i < core_size(stated_at(work, place)); i++) {
            const uint32_t node = core_node(stated_at(work, place), i);
            if (work->side[node] == OUTSIDE)
                continue;
            work->failed |= work->side[node] == UNDECIDED && !kith_vec_push(&queue, node);
            work->side[node] = place + FIRST_SIDE;
            join(work, node, place, kith_cover_strength(work->cover, found, node));
        }
    for (size_t next = 0; next < queue.count; next++) {
        const uint32_t node = queue.items[next];
        if (work->side[node] == QUEUED)
            work->side[node] = commonest_side(work, node);
        const kith_span around = kith_graph_neighbours(work->graph, node);
        for (uint32_t i = 0; i < around.count; i++)
            if (work->side[around.items[i]] == UNDECIDED) {
                work->side[around.items[i]] = QUEUED;
                work->failed |= !kith_vec_push(&queue, around.items[i]);
            }
    }
    for (uint32_t i = 0; i < members.count; i++) {
        const uint32_t side = work->side[members.items[i]];
        join(work, members.items[i], side >= FIRST_SIDE ? side - FIRST_SIDE : owner,
             strength_at(work->cover, found, i));
        work->side[members.items[i]] = OUTSIDE;
    }
    free(queue.items);
}

/* Whether the memberships from `start` on are mostly those of a dissolved community. */
static bool were_dissolved(const imposing *work, size_t start)
{
    for (size_t d = 0; d < work->dissolved.count; d++) {
        const kith_stated_community *community = stated_at(work, work->dissolved.items[d]);
        size_t shared = 0;
        for (size_t i = start; i < work->result.count; i++)
            shared += kith_span_has(meant(community), work->result.items[i].node);
        if (3 * shared > work->result.count - start + meant(community).count)
            return true;
    }
    return false;
}

/* Keeps a found community as an untouched one, without the members of the locked one `taken`. */
static void keep_untouched(imposing *work, uint32_t found, uint32_t taken)
{
    const kith_span members = kith_cover_members(work->cover, found);
    const kith_span only = {work->stated->only.items, (uint32_t)work->stated->only.count};
    const uint32_t label = (uint32_t)work->stated->communities.count + found;
    const size_t start = work->result.count;
    for (uint32_t i = 0; i < members.count; i++) {
        const uint32_t node = members.items[i];
        if (!kith_span_has(only, node) &&
            (taken == KITH_NONE || !kith_map_has(&work->confirmed, (uint64_t)node << 32 | taken)))
            work->failed |= !kith_vec_push(
                &work->result, (kith_membership){node, label, strength_at(work->cover, found, i)});
    }
    /* What is left may be a community that people saw and dissolved, though the whole is not. */
    const size_t left = work->result.count - start;
    if ((taken != KITH_NONE && left < LEAST_REMAINDER) ||
        (left < members.count && were_dissolved(work, start)))
        work->result.count = start;
}

static void hand_over(imposing *work, uint32_t found)
{
    const uint32_t owner = work->owner[found];
    const kith_span members = kith_cover_members(work->cover, found);
    if (owner != KITH_NONE && work->match[owner] == found && work->next_sharer[owner] != KITH_NONE)
        divide(work, found);
    else if (owner == KITH_NONE || stated_at(work, owner)->locked)
        keep_untouched(work, found, owner);
    else
        for (uint32_t i = 0; i < members.count; i++)
            join(work, members.items[i], owner, strength_at(work->cover, found, i));
}

/* Adds the confirmed members, and all the anchors of a community that has kept only half. */
static void add_cores(imposing *work)
{
    const size_t count = work->stated->communities.count;
    kith_map kept = {0};
    for (size_t i = 0; i < work->result.count; i++) {
        const kith_membership item = work->result.items[i];
        const uint64_t key = (uint64_t)item.node << 32 | item.label;
        if (item.label < count && kith_span_has(stated_at(work, item.label)->anchors, item.node) &&
            !kith_map_has(&kept, key)) {
            work->failed |= !kith_map_put(&kept, key, 0);
            work->counts[item.label]++;
        }
    }
    kith_map_release(&kept);
    for (uint32_t place = 0; place < count; place++) {
        const kith_stated_community *community = stated_at(work, place);
        for (uint32_t i = 0; i < community->members.count; i++)
            join(work, community->members.items[i], place, 1);
        const bool drifted = 2 * (uint64_t)work->counts[place] <= community->anchors.count;
        for (uint32_t i = 0; drifted && i < community->anchors.count; i++)
            join(work, community->anchors.items[i], place, returned_strength);
    }
}

/* Why a node is in a stated community, or that it is to leave. */
enum { INFERRED, THROUGH_A_CHILD, LEAVES };

/* How firmly the node belongs: 2 if it may not leave, 1 if it is an anchor. */
static int hold_of(const imposing *work, const kith_map *held, uint32_t node, uint32_t place)
{
    const uint64_t key = (uint64_t)node << 32 | place;
    return kith_map_get(held, key) == THROUGH_A_CHILD || kith_map_has(&work->confirmed, key)
               ? 2
               : kith_span_has(stated_at(work, place)->anchors, node);
}

static void part_the_split(imposing *work)
{
    const size_t count = work->stated->communities.count;
    kith_memberships *result = &work->result;
    bool any = false;
    for (uint32_t place = 0; place < count; place++)
        any |= stated_at(work, place)->split_from != 0;
    kith_map held = {0};
    for (size_t i = 0; any && i < result->count; i++) {
        const uint64_t node = (uint64_t)result->items[i].node << 32;
        const uint32_t place = result->items[i].label;
        if (place < count && !kith_map_has(&held, node | place))
            work->failed |= !kith_map_put(&held, node | place, INFERRED);
        if (place < count && stated_at(work, place)->parent != KITH_NONE)
            work->failed |=
                !kith_map_put(&held, node | stated_at(work, place)->parent, THROUGH_A_CHILD);
    }
    for (size_t i = 0; any && i < result->count; i++) {
        const uint32_t node = result->items[i].node, part = result->items[i].label;
        const uint32_t rest =
            part < count ? kith_stated_find(work->stated, stated_at(work, part)->split_from)
                         : KITH_NONE;
        if (rest == KITH_NONE || kith_map_get(&held, (uint64_t)node << 32 | rest) >= LEAVES)
            continue;
        const int in_part = hold_of(work, &held, node, part),
                  in_rest = hold_of(work, &held, node, rest);
        if (KITH_MIN(in_part, in_rest) < 2)
            work->failed |= !kith_map_put(
                &held, (uint64_t)node << 32 | (in_part > in_rest ? rest : part), LEAVES);
    }
    size_t kept = 0;
    for (size_t i = 0; any && i < result->count; i++)
        if (kith_map_get(&held, (uint64_t)result->items[i].node << 32 | result->items[i].label) !=
            LEAVES)
            result->items[kept++] = result->items[i];
    result->count = any ? kept : result->count;
    kith_map_release(&held);
}

/* The untouched communities that hold no "only" node stay as they are. */
static void hand_over_all(imposing *work)
{
    const kith_u32s *only = &work->stated->only;
    for (size_t i = 0; i < only->count; i++) {
        const kith_span homes = kith_cover_of(work->cover, only->items[i]);
        for (uint32_t j = 0; j < homes.count; j++)
            work->replaced[homes.items[j]] = true;
    }
    for (uint32_t found = 0; !work->failed && found < work->cover->community_count; found++) {
        work->replaced[found] |= work->owner[found] != KITH_NONE;
        if (work->replaced[found])
            hand_over(work, found);
    }
}

static kith_status build(const void *context, uint32_t node_count, kith_memberships *list,
                         kith_cover **built, kith_error *error)
{
    const imposing *work = context;
    const kith_strings *found_names = &work->cover->names;
    const size_t count = work->stated->communities.count;
    uint32_t *ids = kith_alloc_raw(count, sizeof *ids);
    kith_strings names = {0};
    bool ok = ids;
    for (uint32_t place = 0; ok && place < count; place++) {
        ids[place] = stated_at(work, place)->id;
        const bool has_name = work->match[place] < kith_strings_count(found_names);
        ok = !kith_strings_count(found_names) ||
             kith_strings_put(&names,
                              has_name ? kith_strings_get(found_names, work->match[place]) : "");
    }
    const kith_status status = ok && kith_strings_put_all(&names, found_names)
                                   ? kith_cover_build_labelled(node_count, list->items, list->count,
                                                               &names, ids, count, built, error)
                                   : kith_fail_memory(error);
    kith_strings_release(&names);
    free(ids);
    return status;
}

kith_status kith_impose(const kith_graph *graph, const kith_stated *stated, const kith_cover *cover,
                        kith_cover **imposed, kith_error *error)
{
    *imposed = NULL;
    if (kith_stated_is_empty(stated) && !cover->ids)
        return kith_cover_copy(cover, imposed, error);
    const size_t count = stated->communities.count;
    kith_pool pool = {0};
    imposing work = {
        .graph = graph,
        .stated = stated,
        .cover = cover,
        .match = kith_pool_take(&pool, count, sizeof(uint32_t)),
        .next_sharer = kith_pool_take(&pool, count, sizeof(uint32_t)),
        .owner = kith_pool_take(&pool, cover->community_count, sizeof(uint32_t)),
        .counts = kith_pool_take(&pool, KITH_MAX(count, cover->community_count), sizeof(uint32_t)),
        .replaced = kith_pool_take(&pool, cover->community_count, sizeof(bool))};
    kith_status status = KITH_OK;
    if (pool.failed || !kith_stated_confirmed(stated, &work.confirmed)) {
        status = kith_fail_memory(error);
    } else {
        for (uint32_t place = 0; place < count; place++) {
            work.match[place] = work.next_sharer[place] = KITH_NONE;
            work.failed |=
                stated_at(&work, place)->dissolved && !kith_vec_push(&work.dissolved, place);
        }
        match_by_id(&work);
        match_by_overlap(&work);
        claim_the_rest(&work);
        hand_over_all(&work);
        add_cores(&work);
        part_the_split(&work);
        kith_cover untouched = *cover;
        untouched.ids = NULL;
        status = work.failed ? kith_fail_memory(error)
                             : kith_cover_patch(&untouched, work.replaced, &work.result, build,
                                                &work, imposed, error);
    }
    kith_pool_release(&pool);
    kith_map_release(&work.confirmed);
    free(work.side);
    free(work.overlaps.items);
    free(work.dissolved.items);
    free(work.result.items);
    return status;
}
