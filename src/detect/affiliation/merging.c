/* Merges parts into communities by agglomeration, in rounds: each community lists its likeliest
 * larger hosts, and the merges above one half are made, the likeliest first. They are decided
 * afresh in every run, so none is final. O(crossings) a round. */

#include "detect/affiliation/borders.h"
#include "detect/affiliation/decide.h"
#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/merge.h"

static const float LEAST_CHANCE = 0.002F;
/* With just two communities, chance gives all of the outer edges. They must stay clear of this. */
static const double OVER_CHANCE = 1.1;
/* The log-odds against a guest, from a person having accepted its host as it was without it. */
static const float ACCEPTED_WITHOUT = 5;

enum { MOST_HOSTS = 3, MOST_ROUNDS = 40 };

/* Threads share a window of parts at a time, and the candidates are then listed in order. */
enum { WINDOW = 4096, PIECE = 128, MOST_THREADS = 8 };

/* Of a head, in the present agglomeration. */
typedef struct standing {
    uint32_t grown_round; /* when it last took in another */
    float rivals;         /* the chances of its other hosts, summed */
} standing;

typedef struct host_list {
    kith_merge merges[MOST_HOSTS];
    uint32_t count;
} host_list;

typedef struct agglomeration {
    kith_posterior *posterior;
    kith_span parts;              /* the subset that may join others */
    standing *standings;          /* by part */
    kith_border_sums *neighbours; /* by thread, those of one community */
    int threads;
    host_list *hosts; /* of `parts`, from the place `first_guest` on */
    uint32_t first_guest;
    kith_merges candidates;
    kith_u64s order;
    uint32_t round;
} agglomeration;

static void sum_borders(const agglomeration *work, uint32_t head, kith_border_sums *neighbours)
{
    const kith_posterior *posterior = work->posterior;
    for (uint32_t index = head; index != KITH_NONE; index = posterior->parts[index].next) {
        const kith_part *part = &posterior->parts[index];
        for (size_t i = 0; i < part->crossing_count; i++) {
            const kith_crossing *over = &posterior->crossings.items[part->first_crossing + i];
            kith_border_add(kith_border_with(neighbours, posterior->parts[over->part].community),
                            &over->border);
        }
        for (size_t i = 0; i < part->vote_count; i++) {
            const kith_part_vote *vote = &posterior->votes.items[part->first_vote + i];
            kith_border_add(kith_border_with(neighbours, vote->stated),
                            &(kith_border){.support = vote->support,
                                           .denial = vote->denial,
                                           .picked_support = vote->support});
        }
    }
}

/* Whether a person has seen the community as a whole: it has anchors, or is mostly confirmed. */
static bool is_accepted(const kith_posterior *posterior, uint32_t community)
{
    if (community >= posterior->stated_count)
        return false;
    const kith_placed_community *stated = &posterior->placements->communities.items[community];
    return stated->anchored || stated->whole ||
           2 * stated->confirmed > posterior->parts[community].community_size;
}

static kith_merge weigh(const agglomeration *work, uint32_t guest, uint32_t host,
                        kith_border border)
{
    const kith_part *parts = work->posterior->parts;
    border.denial += is_accepted(work->posterior, host) ? ACCEPTED_WITHOUT : 0;
    kith_merge merge = {
        .parts = {guest, host},
        .extents = {parts[guest].community_extent, parts[host].community_extent},
        .sides = {parts[guest].representatives, parts[host].representatives},
        .border = border,
        .likeness = kith_centres_likeness(&work->posterior->centres, guest, host),
    };
    kith_merge_weigh(&merge, work->posterior);
    return merge;
}

/* A stated community hosts untouched ones of any size, and never joins another by itself. */
static bool may_host(const agglomeration *work, uint32_t host, uint32_t guest)
{
    const kith_posterior *posterior = work->posterior;
    if (host < posterior->stated_count) {
        const kith_placed_community *stated = &posterior->placements->communities.items[host];
        return posterior->parts[host].community_size > 0 && !stated->locked && !stated->dissolved;
    }
    const float volume = work->posterior->parts[host].community_extent.volume;
    const float other = work->posterior->parts[guest].community_extent.volume;
    return kith_posterior_size(posterior, host) > 1 &&
           (volume > other || (volume == other && host < guest));
}

/* The hosts worth weighing in full: those with most edges, the answers considered. A refusal counts
 * twice, so that a host with no edges gets its turn. */
static kith_shortlist shortlist(const agglomeration *work, uint32_t guest,
                                const kith_border_sums *neighbours)
{
    kith_shortlist best = {0};
    for (uint32_t i = 0; i < neighbours->count; i++) {
        const kith_crossing *over = &neighbours->items[i];
        if (!may_host(work, over->part, guest))
            continue;
        const float reach = work->posterior->parts[over->part].community_extent.volume * 1e-7F;
        const float said = over->border.support - over->border.denial;
        const float evidence = (said < 0 ? 2 * said : said) +
                               kith_centres_likeness(&work->posterior->centres, guest, over->part);
        const float edges = over->border.edges + 0.1F + reach;
        kith_shortlist_offer(&best, i, evidence == 0 ? edges : edges * (float)kith_exp2(evidence));
    }
    return best;
}

static void list_hosts(const agglomeration *work, uint32_t guest, host_list *hosts)
{
    kith_border_sums *neighbours = &work->neighbours[kith_thread_index()];
    sum_borders(work, guest, neighbours);
    for (uint32_t i = 0; i < work->posterior->large_count; i++)
        kith_border_with(neighbours, work->posterior->large[i]);
    const kith_shortlist best = shortlist(work, guest, neighbours);
    float sum = 0;
    float most = 0;
    for (uint32_t i = 0; i < KITH_MIN(best.count, MOST_HOSTS); i++) {
        const kith_crossing *over = &neighbours->items[best.items[i]];
        const float chance =
            (hosts->merges[hosts->count] = weigh(work, guest, over->part, over->border)).chance;
        hosts->count += chance >= LEAST_CHANCE;
        sum += chance;
        most = KITH_MAX(most, chance);
    }
    work->standings[guest].rivals = sum - most;
    kith_border_sums_clear(neighbours);
}

static void list_piece(const void *context, uint32_t first, uint32_t end)
{
    const agglomeration *work = context;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t guest = kith_subset_at(work->parts, work->first_guest + i);
        work->hosts[i].count = 0;
        if (guest >= work->posterior->stated_count &&
            kith_posterior_size(work->posterior, guest) > 1)
            list_hosts(work, guest, &work->hosts[i]);
    }
}

static bool takes_all(const agglomeration *work)
{
    return work->parts.count == work->posterior->part_count;
}

/* A few merges change these too little to be worth a pass over all parts. */
static void measure_sizes(const agglomeration *work)
{
    kith_posterior *posterior = work->posterior;
    if (!takes_all(work))
        return;
    posterior->large_count = 0;
    const uint32_t node_count = KITH_MAX(posterior->chain->graph->node_count, 1U);
    posterior->largest = (kith_shortlist){0};
    double log_sizes = 0;
    double log_parts = 0;
    for (uint32_t head = 0; head < posterior->part_count; head++) {
        const kith_part *part = &posterior->parts[head];
        const uint32_t size = part->community_size;
        log_parts += part->size * kith_log2(KITH_MAX(part->size, 1U));
        if (part->community != head || size == 0)
            continue;
        log_sizes += size * kith_log2(size);
        if ((uint64_t)size * KITH_NEGLIGIBLE_RATIO < node_count)
            continue;
        posterior->large[posterior->large_count++] = head;
        kith_shortlist_offer(&posterior->largest, head, (float)size);
    }
    posterior->typical_size = (uint32_t)(kith_exp2(log_sizes / node_count) + 0.5);
    posterior->typical_part = (uint32_t)(kith_exp2(log_parts / node_count) + 0.5);
}

static bool list_candidates(agglomeration *work)
{
    const kith_posterior *posterior = work->posterior;
    work->candidates.count = 0;
    for (uint32_t first = 0; first < work->parts.count; first += WINDOW) {
        const uint32_t count = KITH_MIN(work->parts.count - first, (uint32_t)WINDOW);
        if (kith_task_cancelled(posterior->task))
            return false;
        work->first_guest = first;
        kith_parallel(work->threads, count, PIECE, list_piece, work);
        for (uint32_t i = 0; i < count; i++)
            for (uint32_t j = 0; j < work->hosts[i].count; j++)
                if (!kith_vec_push(&work->candidates, work->hosts[i].merges[j]))
                    return false;
    }
    return true;
}

static void unite(agglomeration *work, uint32_t guest, uint32_t host, float chance)
{
    kith_part *parts = work->posterior->parts;
    sum_borders(work, guest, work->neighbours);
    const kith_border border = *kith_border_with(work->neighbours, host);
    kith_border_sums_clear(work->neighbours);
    for (uint32_t part = guest; part != KITH_NONE; part = parts[part].next) {
        parts[part].community = host;
        parts[part].merged = KITH_MIN(parts[part].merged, chance);
    }
    parts[host].community_size += parts[guest].community_size;
    kith_centres_unite(&work->posterior->centres, guest, host);
    parts[parts[host].last].next = guest;
    parts[host].last = parts[guest].last;
    const kith_extent from = parts[guest].community_extent;
    kith_extent *into = &parts[host].community_extent;
    into->size += from.size;
    into->volume += from.volume;
    into->outer += from.outer - 2 * border.edges;
    into->picked += from.picked + border.picked;
    into->parted += from.parted + border.parted;
    work->standings[host].grown_round = work->round;
}

/* Until answers speak for merging, it takes more of the guest's outer edges than chance would give.
 * Where most edges lie between communities, a large host would otherwise take in all the others. */
static bool has_grounds(const kith_posterior *posterior, const kith_merge *merge)
{
    const double elsewhere = 2 * kith_chain_edges(posterior->chain) - merge->extents[0].volume;
    const double expected =
        (double)merge->extents[0].outer * merge->extents[1].volume / KITH_MAX(elsewhere, 1);
    return merge->border.support > 0 ||
           merge->border.edges >=
               OVER_CHANCE * expected * KITH_MAX(1 - 2 * posterior->coarsening, 0);
}

/* A guest with several likely hosts is hardly a community by itself, though none is sure. */
static bool is_likely(const agglomeration *work, const kith_merge *merge)
{
    if (!has_grounds(work->posterior, merge))
        return false;
    const float rivals = work->posterior->coarsening * work->standings[merge->parts[0]].rivals;
    const kith_tuning *tuning = work->posterior->chain->tuning;
    return kith_merge_warrants(
        merge, merge->chance + tuning->rival_share * KITH_MIN(rivals, merge->chance), tuning);
}

/* A guest's merges must come one after another. */
static bool record(kith_posterior *posterior, const kith_merge *merge)
{
    kith_range *own = &posterior->parts[merge->parts[0]].merges;
    own->first = own->end ? own->first : (uint32_t)posterior->merges.count;
    own->end = (uint32_t)posterior->merges.count + 1;
    return kith_vec_push(&posterior->merges, *merge);
}

/* Weighs the merge again, since the host may have grown in this round. */
static bool try_merge(agglomeration *work, uint32_t guest, uint32_t host)
{
    const kith_part *parts = work->posterior->parts;
    if (parts[guest].community != guest || parts[host].community != host ||
        work->standings[guest].grown_round == work->round)
        return true;
    sum_borders(work, guest, work->neighbours);
    kith_merge merge = weigh(work, guest, host, *kith_border_with(work->neighbours, host));
    kith_border_sums_clear(work->neighbours);
    if (!is_likely(work, &merge))
        return true;
    unite(work, guest, host, merge.chance);
    merge.made = true;
    return record(work->posterior, &merge);
}

static bool merge_likeliest(agglomeration *work)
{
    work->order.count = 0;
    for (size_t i = 0; i < work->candidates.count; i++) {
        const kith_merge *merge = &work->candidates.items[i];
        if (is_likely(work, merge) &&
            !kith_vec_push(&work->order, (uint64_t)((1 - merge->chance) * 1e9F) << 32 | i))
            return false;
    }
    kith_sort_u64(work->order.items, work->order.count);
    for (size_t i = 0; i < work->order.count; i++) {
        const kith_merge *merge = &work->candidates.items[(uint32_t)work->order.items[i]];
        if (!try_merge(work, merge->parts[0], merge->parts[1]))
            return false;
    }
    return true;
}

static void start_from_parts(agglomeration *work)
{
    kith_posterior *posterior = work->posterior;
    for (uint32_t i = 0; i < work->parts.count; i++) {
        const uint32_t index = kith_subset_at(work->parts, i);
        kith_part *part = &posterior->parts[index];
        part->community = part->last = index;
        part->next = KITH_NONE;
        part->community_size = part->size;
        part->community_extent = part->extent;
        /* Members are picked for being members, as pairs may be for being together. */
        if (index < posterior->stated_count)
            part->community_extent.picked =
                (float)posterior->placements->communities.items[index].confirmed;
        part->merged = 1;
        part->merges = (kith_range){0};
        kith_centres_fill(&posterior->centres, index, kith_part_nodes(posterior, part));
    }
    for (uint32_t i = 0; i < work->parts.count; i++) {
        const uint32_t index = kith_subset_at(work->parts, i);
        if (posterior->parts[index].owner != KITH_NONE)
            unite(work, index, posterior->parts[index].owner, 1);
    }
}

/* The posterior gets the merges made, and then the last round's candidates, which stay open. */
static bool merge_in_rounds(agglomeration *work)
{
    kith_posterior *posterior = work->posterior;
    start_from_parts(work);
    kith_posterior_learn(posterior);
    for (size_t made = SIZE_MAX; made != posterior->merges.count;) {
        made = posterior->merges.count;
        measure_sizes(work);
        if (!list_candidates(work) || (++work->round < MOST_ROUNDS && !merge_likeliest(work)))
            return false;
    }
    for (size_t i = 0; i < work->candidates.count; i++)
        if (!record(posterior, &work->candidates.items[i]))
            return false;
    return true;
}

static bool find_least_size(kith_posterior *posterior)
{
    uint32_t *sizes = kith_alloc_raw(posterior->part_count, sizeof *sizes);
    if (!sizes)
        return false;
    for (uint32_t head = 0; head < posterior->part_count; head++)
        sizes[head] = kith_posterior_size(posterior, head);
    posterior->least_size = kith_least_community_size(
        (kith_span){sizes, posterior->part_count},
        (double)posterior->typical_size / posterior->typical_part, posterior->chain->tuning);
    free(sizes);
    return true;
}

bool kith_posterior_communities(kith_posterior *posterior, kith_span parts)
{
    kith_pool pool = {0};
    kith_border_sums neighbours[MOST_THREADS];
    agglomeration work = {.posterior = posterior, .parts = parts, .neighbours = neighbours};
    work.threads =
        parts.count < 4 * PIECE ? 1 : KITH_MIN(kith_task_threads(posterior->task), MOST_THREADS);
    work.standings = kith_pool_take(&pool, posterior->part_count, sizeof *work.standings);
    work.hosts = kith_pool_take(&pool, KITH_MIN(parts.count, (uint32_t)WINDOW), sizeof *work.hosts);
    bool ok = !pool.failed;
    for (int i = 0; ok && i < work.threads; i++)
        ok = kith_border_sums_init(&neighbours[i], &pool, posterior->part_count);
    ok = ok && merge_in_rounds(&work) && (!takes_all(&work) || find_least_size(posterior));
    if (ok)
        kith_posterior_weigh_splits(posterior);
    kith_pool_release(&pool);
    free(work.candidates.items);
    free(work.order.items);
    return ok;
}
