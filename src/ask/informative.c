/* Greedy variance reduction (Cohn, Ghahramani and Jordan 1996), weighed by doubt. A node is worth
 * placing if the model is unsure of it, and if its score goes with those of other unsure nodes. The
 * most doubtful node alone is often an oddity, from which nothing follows. Both the candidates and
 * the nodes that they would settle are one sample, drawn in proportion to doubt, so the cost is
 * O(nodes + sample^2 (sources' width + training nodes + nodes chosen)). */
#include "ask/informative.h"

#include <math.h>
#include <string.h>

#include "base/random.h"
#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/query.h"

enum { LEAST_SAMPLE = 384, MOST_SAMPLE = 1024, MOST_AWAITED = 32 };

static const float LEAST_DOUBT = 0.003F;
/* Before any label: how far two members of one community are taken to go together. */
static const float FIRST_CORRELATION = 0.7F;

uint32_t kith_options_of(const kith_cover *chances, uint32_t node,
                         kith_option options[KITH_MOST_OPTIONS])
{
    const kith_span own = kith_cover_of(chances, node);
    uint32_t count = 0;
    for (uint32_t i = 0; i < own.count; i++) {
        const float chance = kith_cover_strength(chances, own.items[i], node);
        if (count == KITH_MOST_OPTIONS && chance <= options[count - 1].chance)
            continue;
        count += count < KITH_MOST_OPTIONS;
        uint32_t place = count - 1;
        for (; place > 0 && options[place - 1].chance < chance; place--)
            options[place] = options[place - 1];
        options[place] = (kith_option){own.items[i], chance};
    }
    return count;
}

typedef struct node_facts {
    float doubt;       /* expected wrong memberships, at most 1 */
    float memberships; /* expected; each costs an answer */
} node_facts;

typedef struct sample {
    kith_u32s nodes;
    float *stakes; /* beside them: the doubt of all the nodes that each stands for */
    kith_vectors covariance;
} sample;

/* A community with no labelled node may be no community at all, however sure its members are. */
static void measure_doubt(const kith_selection *selection, const kith_cover *chances,
                          node_facts *facts)
{
    const kith_cover *labels = kith_model_labels(selection->model);
    const float curiosity = kith_model_tuning(selection->model)->curiosity;
    for (uint32_t community = 0; community < chances->community_count; community++) {
        const kith_span members = kith_cover_members(chances, community);
        const float *strengths =
            chances->strengths ? chances->strengths + chances->member_offsets[community] : NULL;
        float unproven = labels ? curiosity : 1;
        for (uint32_t i = 0; labels && i < members.count; i++)
            if (kith_cover_of(labels, members.items[i]).count &&
                (!strengths || strengths[i] > 0.5F))
                unproven = 0;
        for (uint32_t i = 0; i < members.count; i++) {
            const float chance = strengths ? strengths[i] : 1;
            facts[members.items[i]].doubt += KITH_MIN(chance, 1 - chance) + unproven * chance;
            facts[members.items[i]].memberships += chance;
        }
    }
    for (uint32_t node = 0; node < chances->node_count; node++) {
        const float doubt = facts[node].doubt + KITH_MAX(1 - facts[node].memberships, 0.F);
        facts[node].doubt = KITH_MAX(LEAST_DOUBT, KITH_MIN(doubt, 1.F));
    }
}

/* Priority sampling (Duffield, Lund and Thorup 2007): the nodes with the highest doubt over a
 * uniform number. Each stands for its own doubt or the first priority left out, whichever is more.
 */
static bool draw(const kith_selection *selection, const node_facts *facts, const bool *open,
                 size_t size, sample *drawn)
{
    const uint32_t node_count = selection->graph->node_count;
    uint64_t *keys = kith_alloc_raw(node_count, sizeof *keys);
    drawn->stakes = kith_alloc(size + MOST_AWAITED + KITH_LANES, sizeof *drawn->stakes);
    if (!keys || !drawn->stakes || !kith_vec_reserve(&drawn->nodes, size)) {
        free(keys);
        return false;
    }
    kith_random random = kith_random_stream(selection->seed, selection->round);
    size_t count = 0;
    for (uint32_t node = 0; node < node_count; node++) {
        const float inverse = ((float)kith_random_unit(&random) + 1e-9F) / facts[node].doubt;
        uint32_t bits = 0;
        memcpy(&bits, &inverse, sizeof bits);
        if (open[node])
            keys[count++] = (uint64_t)bits << 32 | node;
    }
    kith_sort_u64(keys, count);
    float inverse = INFINITY;
    if (count > size)
        memcpy(&inverse, &(uint32_t){(uint32_t)(keys[size] >> 32)}, sizeof inverse);
    for (size_t i = 0; i < KITH_MIN(count, size); i++) {
        drawn->nodes.items[drawn->nodes.count++] = (uint32_t)keys[i];
        drawn->stakes[i] = KITH_MAX(facts[(uint32_t)keys[i]].doubt, 1 / inverse);
    }
    free(keys);
    return true;
}

/* For want of a regression, nodes go together by their likeliest community. Well-linked ones do
 * most, as they are the typical members and the likeliest to be known. */
static bool guess_covariance(const kith_selection *selection, const kith_cover *chances,
                             sample *drawn)
{
    const uint32_t count = (uint32_t)drawn->nodes.count;
    kith_option *homes = kith_alloc(count, sizeof *homes);
    const bool ok = homes && kith_vectors_make(&drawn->covariance, count, count);
    for (uint32_t i = 0; ok && i < count; i++) {
        kith_option options[KITH_MOST_OPTIONS];
        const float degree = (float)kith_graph_degree(selection->graph, drawn->nodes.items[i]);
        if (kith_options_of(chances, drawn->nodes.items[i], options) > 0)
            homes[i] = (kith_option){options[0].community,
                                     options[0].chance * (degree + 1) / (degree + 2)};
    }
    for (uint32_t i = 0; ok && i < count; i++) {
        float *row = kith_vectors_row(&drawn->covariance, i);
        for (uint32_t j = 0; j < count; j++)
            if (homes[i].community == homes[j].community)
                row[j] = FIRST_CORRELATION * homes[i].chance * homes[j].chance;
        row[i] = 1;
    }
    free(homes);
    return ok;
}

static double log_worth(const sample *drawn, uint32_t place, node_facts facts,
                        const kith_tuning *tuning, float *scratch)
{
    const float *row = kith_vectors_row(&drawn->covariance, place);
#pragma omp simd
    for (uint32_t j = 0; j < drawn->covariance.stride; j++)
        scratch[j] = drawn->stakes[j] * row[j];
    scratch[place] = facts.doubt * row[place];
    float settled = 0;
    kith_dot_products(&drawn->covariance, &place, 1, scratch, &settled);
    return tuning->doubt_power * kith_log2(facts.doubt) +
           kith_log2(1e-12 + settled / KITH_MAX(row[place], 1e-4F)) -
           tuning->cost_power * kith_log2(KITH_MAX(facts.memberships, 1.F));
}

/* Takes out of the covariance what the answer on one node will tell. */
static void condition_on(const kith_vectors *covariance, uint32_t place)
{
    const float variance = KITH_MAX(kith_vectors_row(covariance, place)[place], 1e-4F);
    for (uint32_t i = 0; i < covariance->count; i++) {
        const float factor = -kith_vectors_row(covariance, place)[i] / variance;
        if (i != place && factor != 0)
            kith_add_rows(covariance, &place, 1, &factor, kith_vectors_row(covariance, i));
    }
}

/* The sample's nodes from `candidates` on are those whose answers are awaited. */
static bool choose(const kith_selection *selection, const node_facts *facts, sample *drawn,
                   uint32_t candidates, uint32_t wanted, kith_u32s *nodes)
{
    for (uint32_t place = candidates; place < drawn->nodes.count; place++)
        condition_on(&drawn->covariance, place);
    const kith_tuning *tuning = kith_model_tuning(selection->model);
    float *scratch = kith_alloc_raw(drawn->covariance.stride, sizeof *scratch);
    bool ok = scratch != NULL;
    for (size_t left = KITH_MIN(wanted, candidates); ok && left > 0; left--) {
        uint32_t best = 0;
        double most = -INFINITY;
        for (uint32_t i = 0; i < candidates; i++) {
            if (drawn->stakes[i] == 0)
                continue;
            const double worth = log_worth(drawn, i, facts[drawn->nodes.items[i]], tuning, scratch);
            if (worth > most)
                most = worth, best = i;
        }
        ok = kith_vec_push(nodes, drawn->nodes.items[best]);
        drawn->stakes[best] = 0;
        condition_on(&drawn->covariance, best);
    }
    free(scratch);
    return ok;
}

/* Chooses from one sample, and closes the nodes that it chose. */
static bool choose_from_sample(const kith_selection *selection, const kith_cover *chances,
                               const node_facts *facts, bool *open, uint32_t wanted,
                               kith_u32s *nodes)
{
    sample drawn = {0};
    const size_t first = nodes->count;
    bool ok = draw(selection, facts, open, KITH_MAX(LEAST_SAMPLE, 2 * (size_t)wanted), &drawn);
    const uint32_t candidates = (uint32_t)drawn.nodes.count;
    ok = ok && kith_append(&drawn.nodes,
                           (kith_span){nodes->items, (uint32_t)KITH_MIN(first, MOST_AWAITED)});
    const kith_span sampled = {drawn.nodes.items, (uint32_t)drawn.nodes.count};
    if (ok && candidates > 0)
        ok = (kith_model_regresses(selection->model)
                  ? kith_model_covariance(selection->model, sampled, &drawn.covariance)
                  : guess_covariance(selection, chances, &drawn)) &&
             choose(selection, facts, &drawn, candidates, wanted, nodes);
    for (size_t i = first; i < nodes->count; i++)
        open[nodes->items[i]] = false;
    free(drawn.nodes.items);
    free(drawn.stakes);
    kith_vectors_release(&drawn.covariance);
    return ok;
}

bool kith_informative_nodes(const kith_selection *selection, const kith_cover *chances, bool *open,
                            uint32_t wanted, kith_u32s *nodes)
{
    node_facts *facts = kith_alloc(selection->graph->node_count, sizeof *facts);
    bool ok = facts != NULL;
    if (ok)
        measure_doubt(selection, chances, facts);
    for (size_t before = SIZE_MAX; ok && wanted > 0 && nodes->count != before;) {
        before = nodes->count;
        ok = choose_from_sample(selection, chances, facts, open, KITH_MIN(wanted, MOST_SAMPLE / 2),
                                nodes);
        wanted -= (uint32_t)(nodes->count - before);
    }
    free(facts);
    return ok;
}
