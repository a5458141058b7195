/* AC-SLPA's node pair selection (Alghamdi and Greene, 2019): each uncertain node is paired with the
 * representative of every community among its neighbours. As published, a round holds all such
 * pairs, lowest degree first. By default it holds the few whose answer most likely corrects the
 * communities. Time O(edges + answers) times the memberships of a node. */
#include <math.h>

#include "ask/open_pair.h"
#include "detect/slpa/reconcile.h"
#include "graph/fetch.h"

extern const kith_detector kith_pc_slpa;

enum { RULES };
enum { REVISED, PUBLISHED };

static const char *const rule_names[] = {"revised", "published", NULL};

static const kith_setting settings[] = {
    [RULES] = {"rules", "short rounds with the likeliest mistakes first, or the paper's order",
               KITH_SETTING_CHOICE, REVISED, 0, PUBLISHED, rule_names},
    {0},
};

enum {
    SHORTEST_ROUND = 50,
    NODES_A_QUESTION = 20, /* rounds grow with the network, since choosing one reads all of it */
    LONGEST_ROUND = 50000, /* more than a person answers; it keeps a huge session small */
    MOST_MEMBERS_TRIED = 32,
    ROUGH_SAMPLE = 32768, /* nodes; enough to fill a round that rests on a rough result */
};

typedef enum uncertainty { CERTAIN, UNASSIGNED, OVERLAPPING, ON_BOUNDARY } uncertainty;

/* By uncertainty, then by whether {a} is in the community of {b}. */
static const char *const reasons[][2] = {
    [UNASSIGNED] = {"{a} is in no community yet, and {b} is at the heart of one next to it."},
    [OVERLAPPING] = {"{a} is in several communities, and {b} is at the heart of another nearby.",
                     "{a} is in several communities, and {b} is at the heart of one of them."},
    [ON_BOUNDARY] = {"{a} lies at the edge of its community, and {b} is at the heart of the next.",
                     "{a} lies at the edge of its community, and {b} is at the heart of it."},
};
static const char few_links[] =
    "An answer put {a} in the community of {b}, though few of its links lead there.";
static const char may_be_one[] =
    "{a} and {b} are at the heart of two communities that your answers suggest may be one.";

typedef struct candidate {
    double priority;
    uint64_t sequence; /* breaks ties */
    uint32_t a, b;
    const char *reason;
} candidate;

/* A node's contacts among the members of one community. */
typedef struct contacts {
    uint32_t neighbours, must_links, cannot_links;
} contacts;

typedef struct round_work {
    const kith_selection *selection;
    bool published;
    size_t length;
    uint32_t stride; /* it tries one node in so many, and more only if those give too few pairs */
    KITH_VEC(candidate) best; /* at least the best `length` of those offered */
    double bar;               /* the priority that a further one must pass */
    uint64_t offered;
    uint64_t *ranked;  /* beside the cover's members: see representative */
    bool *is_ranked;   /* by community */
    uint32_t *marks;   /* by node: the last community that it was marked in, plus 1 */
    contacts *tallies; /* by community, for the node in hand */
    uint32_t *around;  /* the communities among its neighbours */
} round_work;

static int most_urgent_first(const void *first, const void *second)
{
    const candidate *a = first, *b = second;
    if (a->priority != b->priority)
        return a->priority > b->priority ? -1 : 1;
    return (a->sequence > b->sequence) - (a->sequence < b->sequence);
}

static void keep_best(round_work *work)
{
    if (work->best.count)
        qsort(work->best.items, work->best.count, sizeof(candidate), most_urgent_first);
    if (work->best.count > work->length) {
        work->best.count = work->length;
        work->bar = work->best.items[work->length - 1].priority;
    }
}

/* False when memory runs out. */
static bool offer(round_work *work, double priority, uint32_t a, uint32_t b, const char *reason)
{
    if (a == KITH_NONE || b == KITH_NONE || !kith_selection_is_open(work->selection, a, b))
        return true;
    if (work->best.count == 2 * work->length)
        keep_best(work);
    return kith_vec_push(&work->best, (candidate){priority, work->offered++, a, b, reason});
}

/* The member with the `place`-th most links inside, from 0, or KITH_NONE. Those in no other
 * community come first, since only then does an answer about one speak of this community. */
static uint32_t representative(const round_work *work, uint32_t community, uint32_t place)
{
    const kith_cover *cover = work->selection->cover;
    const kith_span members = kith_cover_members(cover, community);
    uint64_t *ranked = work->ranked + cover->member_offsets[community];
    if (!work->is_ranked[community]) {
        for (uint32_t i = 0; i < members.count; i++)
            work->marks[members.items[i]] = community + 1;
        for (uint32_t i = 0; i < members.count; i++) {
            const uint32_t member = members.items[i];
            const kith_span row = kith_graph_neighbours(work->selection->graph, member);
            uint32_t rank = (uint32_t)(kith_cover_of(cover, member).count == 1) << 31;
            for (uint32_t j = 0; j < row.count; j++)
                rank += work->marks[row.items[j]] == community + 1;
            ranked[i] = (uint64_t)~rank << 32 | member;
        }
        kith_sort_u64(ranked, members.count);
        work->is_ranked[community] = true;
    }
    return place < members.count ? (uint32_t)ranked[place] : KITH_NONE;
}

static uint32_t count_members(const kith_cover *cover, kith_span nodes, uint32_t community)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < nodes.count; i++)
        count += kith_span_has(kith_cover_of(cover, nodes.items[i]), community);
    return count;
}

/* Fills in `tallies` for the communities among the node's neighbours, and lists those. */
static kith_span tally_contacts(const round_work *work, uint32_t node)
{
    const kith_selection *selection = work->selection;
    const kith_span row = kith_graph_neighbours(selection->graph, node);
    uint32_t count = 0;
    for (uint32_t i = 0; i < row.count; i++) {
        const kith_span theirs = kith_cover_of(selection->cover, row.items[i]);
        for (uint32_t j = 0; j < theirs.count; j++) {
            contacts *there = &work->tallies[theirs.items[j]];
            if (there->neighbours++ == 0) {
                there->must_links = there->cannot_links = 0;
                work->around[count++] = theirs.items[j];
            }
        }
    }
    const kith_span must = kith_constraints_must(selection->constraints, node);
    const kith_span cannot = kith_constraints_cannot(selection->constraints, node);
    for (uint32_t i = 0; i < must.count + cannot.count; i++) {
        const bool same = i < must.count;
        const kith_span theirs =
            kith_cover_of(selection->cover, same ? must.items[i] : cannot.items[i - must.count]);
        for (uint32_t j = 0; j < theirs.count; j++) {
            work->tallies[theirs.items[j]].must_links += same;
            work->tallies[theirs.items[j]].cannot_links += !same;
        }
    }
    return (kith_span){work->around, count};
}

/* A rough chance that a node is in a community, from its links there and to the best other. It
 * grows faster than the links, since one may be an accident and several seldom are. */
static double chance_of_membership(uint32_t links, uint32_t other_links)
{
    const double evidence = (links - 0.5) * (links - 0.5);
    return evidence / (evidence + other_links + 0.5);
}

/* A correction matters more in a small community. */
static double worth_of(const round_work *work, double chance, uint32_t community)
{
    return chance / sqrt(kith_cover_members(work->selection->cover, community).count);
}

static bool offer_pair(round_work *work, uint32_t node, uncertainty why, uint32_t community,
                       uint32_t other_links)
{
    const kith_selection *selection = work->selection;
    const contacts there = work->tallies[community];
    const bool is_member = kith_span_has(kith_cover_of(selection->cover, node), community);
    const double chance = chance_of_membership(there.neighbours, other_links);
    /* Each answer that agrees with the result leaves a quarter of the doubt. */
    const uint32_t agreeing = is_member ? there.must_links : there.cannot_links;
    const double doubt = (is_member ? 1 - chance : chance) / (1 << 2 * KITH_MIN(agreeing, 15));
    const double priority = work->published ? -(double)kith_graph_degree(selection->graph, node)
                                            : worth_of(work, doubt, community);
    if (priority <= work->bar)
        return true;
    uint32_t place = representative(work, community, 0) == node;
    /* A slip would be the likeliest cause, and a second member can show it without a repeat. */
    const bool surprising = !work->published && is_member && agreeing == 1 && chance < 0.25 &&
                            kith_span_has(kith_constraints_must(selection->constraints, node),
                                          representative(work, community, place));
    place += surprising;
    return offer(work, priority, node, representative(work, community, place),
                 surprising ? few_links : reasons[why][is_member]);
}

static bool offer_node(round_work *work, uint32_t node)
{
    const kith_span own = kith_cover_of(work->selection->cover, node);
    const kith_span around = tally_contacts(work, node);
    uncertainty why = own.count ? OVERLAPPING : UNASSIGNED;
    if (own.count == 1)
        why =
            work->tallies[own.items[0]].neighbours < kith_graph_degree(work->selection->graph, node)
                ? ON_BOUNDARY
                : CERTAIN;
    uint32_t most = 0, second = 0;
    for (uint32_t i = 0; i < around.count; i++) {
        const uint32_t links = work->tallies[around.items[i]].neighbours;
        second = KITH_MAX(second, KITH_MIN(most, links));
        most = KITH_MAX(most, links);
    }
    bool ok = true;
    for (uint32_t i = 0; i < around.count; i++) {
        contacts *there = &work->tallies[around.items[i]];
        ok = ok && (why == CERTAIN || offer_pair(work, node, why, around.items[i],
                                                 there->neighbours == most ? second : most));
        there->neighbours = 0;
    }
    return ok;
}

/* The first representative of `own` that is remote from `other`, if possible one with no must-link
 * there. Sets `joined` if one that is remote has such a must-link. */
static uint32_t remote_member(const round_work *work, uint32_t own, uint32_t other, bool *joined)
{
    const kith_selection *selection = work->selection;
    const kith_cover *cover = selection->cover;
    uint32_t fresh = KITH_NONE, used = KITH_NONE;
    for (uint32_t place = 0; place < MOST_MEMBERS_TRIED; place++) {
        const uint32_t member = representative(work, own, place);
        if (member == KITH_NONE)
            break;
        const kith_span row = kith_graph_neighbours(selection->graph, member);
        if (!kith_is_remote(count_members(cover, row, own), count_members(cover, row, other)))
            continue;
        const bool said =
            count_members(cover, kith_constraints_must(selection->constraints, member), other);
        const bool inside = kith_span_has(kith_cover_of(cover, member), other);
        *joined |= said && inside;
        uint32_t *first = said ? &used : &fresh;
        *first = *first == KITH_NONE && !inside ? member : *first;
    }
    return fresh != KITH_NONE ? fresh : used;
}

/* Answers about the boundary cannot tell an overlap from two parts of one community, so this asks
 * about members that are remote from it. */
static bool offer_merge(round_work *work, uint32_t one, uint32_t other)
{
    const kith_cover *cover = work->selection->cover;
    const bool is_smaller =
        kith_cover_members(cover, one).count <= kith_cover_members(cover, other).count;
    const uint32_t small = is_smaller ? one : other, large = is_smaller ? other : one;
    const kith_span members = kith_cover_members(cover, small);
    if (worth_of(work, 1, small) <= work->bar)
        return true;
    double inside = 0, between = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        const kith_span row = kith_graph_neighbours(work->selection->graph, members.items[i]);
        inside += count_members(cover, row, small);
        between += count_members(cover, row, large);
    }
    bool joined = false;
    const uint32_t a = remote_member(work, small, large, &joined);
    const uint32_t b = remote_member(work, large, small, &joined);
    const double chance = joined ? 1 : between / (between + inside + 0.5);
    return offer(work, worth_of(work, chance, small), a, b, may_be_one);
}

/* Lists the pair of communities of each answer with this relation, in ascending order. */
static bool list_community_pairs(const kith_selection *selection, kith_relation relation,
                                 kith_u64s *pairs)
{
    const kith_constraints *answers = selection->constraints;
    for (const kith_link *link = answers->links; link < answers->links + answers->count; link++) {
        const kith_span of_a = kith_cover_of(selection->cover, link->a);
        const kith_span of_b = kith_cover_of(selection->cover, link->b);
        for (uint32_t i = 0; link->relation == relation && i < of_a.count; i++)
            for (uint32_t j = 0; j < of_b.count; j++)
                if (of_a.items[i] != of_b.items[j] &&
                    !kith_vec_push(pairs, kith_pair_key(of_a.items[i], of_b.items[j])))
                    return false;
    }
    kith_sort_u64(pairs->items, pairs->count);
    return true;
}

static bool offer_merges(round_work *work)
{
    kith_u64s same = {0}, different = {0};
    bool ok = list_community_pairs(work->selection, KITH_MUST_LINK, &same) &&
              list_community_pairs(work->selection, KITH_CANNOT_LINK, &different);
    for (size_t i = 0, j = 0;
         ok && i < same.count && !kith_task_cancelled(work->selection->task);) {
        const uint64_t pair = same.items[i];
        uint32_t must_links = 0, cannot_links = 0;
        for (; i < same.count && same.items[i] == pair; i++)
            must_links++;
        for (; j < different.count && different.items[j] <= pair; j++)
            cannot_links += different.items[j] == pair;
        if (kith_mostly_same(must_links, cannot_links))
            ok = offer_merge(work, (uint32_t)(pair >> 32), (uint32_t)pair);
    }
    free(same.items);
    free(different.items);
    return ok;
}

/* The communities of the coming nodes' neighbours are two cache misses away. */
KITH_FETCHER fetch_communities(const kith_graph *graph, const kith_cover *cover, uint32_t node)
{
    enum { LEAD = 2 };
    if (!kith_outgrows_cache(graph) || node + LEAD >= graph->node_count)
        return;
    kith_fetch_onward(graph, node, cover->node_offsets, sizeof *cover->node_offsets);
    const kith_span row = kith_graph_neighbours(graph, node + LEAD);
    for (uint32_t i = 0; i < row.count; i++)
        __builtin_prefetch(kith_cover_of(cover, row.items[i]).items);
}

static kith_status list_round(round_work *work, kith_questions *questions, kith_error *error)
{
    const kith_selection *selection = work->selection;
    const uint32_t count = selection->graph->node_count;
    bool ok = true;
    for (uint32_t first = 0; first < work->stride && work->offered < work->length; first++)
        for (uint32_t node = first; ok && node < count && !kith_task_cancelled(selection->task);
             node += work->stride) {
            if (work->stride == 1)
                fetch_communities(selection->graph, selection->cover, node);
            ok = offer_node(work, node);
        }
    ok = ok && (work->published || offer_merges(work));
    if (kith_task_cancelled(selection->task))
        return kith_fail_cancelled(error);
    keep_best(work);
    for (size_t i = 0; ok && i < work->best.count; i++) {
        const candidate *next = &work->best.items[i];
        ok = kith_questions_add(questions, next->a, next->b, next->reason, false);
    }
    return ok ? KITH_OK : kith_fail_memory(error);
}

static kith_status select_pairs(const kith_selection *selection, kith_questions *questions,
                                kith_error *error)
{
    const kith_cover *cover = selection->cover;
    round_work work = {.selection = selection,
                       .published = selection->settings->values[RULES] == PUBLISHED,
                       .stride = 1,
                       .bar = -INFINITY};
    const size_t grown =
        KITH_MAX(selection->asked->count / 2, cover->node_count / NODES_A_QUESTION);
    work.length =
        work.published ? LONGEST_ROUND : KITH_MIN(KITH_MAX(grown, SHORTEST_ROUND), LONGEST_ROUND);
    /* The first round may rest on a rough result, which a better one soon follows. */
    if (!work.published && selection->round == 1 &&
        kith_starts_roughly(&kith_pc_slpa, selection->graph)) {
        work.length = SHORTEST_ROUND;
        work.stride += cover->node_count / ROUGH_SAMPLE;
    }
    work.length = KITH_MAX(work.length, selection->wanted);
    kith_pool pool = {0};
    work.ranked = kith_pool_take(&pool, kith_cover_size(cover), sizeof *work.ranked);
    work.is_ranked = kith_pool_take(&pool, cover->community_count, sizeof *work.is_ranked);
    work.marks = kith_pool_take(&pool, cover->node_count, sizeof *work.marks);
    work.tallies = kith_pool_take(&pool, cover->community_count, sizeof *work.tallies);
    work.around = kith_pool_take(&pool, cover->community_count, sizeof *work.around);
    const kith_status status =
        pool.failed ? kith_fail_memory(error) : list_round(&work, questions, error);
    free(work.best.items);
    kith_pool_release(&pool);
    return status;
}

const kith_strategy kith_ac_slpa = {
    .name = "ac-slpa",
    .summary = "pairs nodes on the edge of a community with those at its heart",
    .basis = "pc-slpa",
    .lead = "pc-slpa",
    .settings = settings,
    .select = select_pairs,
};
