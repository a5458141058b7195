/* The sampler by itself: its arithmetic, its bookkeeping, and the distribution that it draws from.
 */

#include "support/support.h"

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/sweep.h"

enum { NODES = 5, MOST_HELD = 2, SLOTS = NODES * MOST_HELD, SWEEPS = 120000 };

/* The chances that two nodes share a block; on the diagonal, that a node is in two. */
typedef struct marginals {
    double of[NODES][NODES];
    double total;
} marginals;

/* Two triangles that meet in node 2. A move weighs only the blocks of neighbours and must-link
 * partners, so every pair without an edge has a must-link, if only a faint one. */
static const char BOW_TIE[] = "0-1 0-2 1-2 2-3 2-4 3-4";
static const float ANSWERS[NODES][NODES] = {
    {0, 0, 0, 0.1F, 0.1F}, {0, 0, 0, 0.1F, 1.5F}, {0, 0, 0, -2, 0}};
static const kith_chain_priors PRIORS = {0.1, 2, {1, 1, 0.6, 1e-12, 1e-24, 1e-36, 1e-48, 1e-60}};

static const kith_placements NO_PLACEMENTS;

static bool share(const kith_block_set *a, const kith_block_set *b)
{
    for (uint32_t i = 0; i < a->count; i++)
        if (kith_block_set_has(b, a->blocks[i]))
            return true;
    return false;
}

static void count_state(marginals *sum, const kith_block_set *sets, double weight)
{
    for (uint32_t a = 0; a < NODES; a++)
        for (uint32_t b = a; b < NODES; b++)
            sum->of[a][b] += weight * (a == b ? sets[a].count > 1 : share(&sets[a], &sets[b]));
    sum->total += weight;
}

static double edge_likelihood(const kith_graph *graph, const kith_block_set *a,
                              const kith_block_set *b, const double *masses)
{
    double sum = PRIORS.mixing / (2 * (double)KITH_MAX(graph->edge_count, KITH_LEAST_EDGES));
    for (uint32_t i = 0; i < a->count; i++)
        if (kith_block_set_has(b, a->blocks[i]))
            sum += (1 - PRIORS.mixing) / (a->count * b->count * masses[a->blocks[i]]);
    return sum;
}

/* The distribution of docs/methods/guided.md, written out directly. */
static double posterior(const kith_graph *graph, const kith_block_set *sets)
{
    double masses[SLOTS] = {0};
    double sizes[SLOTS] = {0};
    double seated = 0;
    double weight = 1;
    for (uint32_t node = 0; node < NODES; node++) {
        weight *= PRIORS.set_sizes[sets[node].count];
        for (uint32_t i = 0; i < sets[node].count; i++) {
            const uint32_t block = sets[node].blocks[i];
            weight *=
                (sizes[block] > 0 ? sizes[block] : PRIORS.novelty) / (seated++ + PRIORS.novelty);
            sizes[block]++;
            masses[block] += (double)kith_graph_degree(graph, node) / sets[node].count;
        }
    }
    for (uint32_t a = 0; a < NODES; a++)
        for (uint32_t b = a + 1; b < NODES; b++) {
            weight *= share(&sets[a], &sets[b]) ? exp((double)ANSWERS[a][b]) : 1;
            weight *= kith_graph_linked(graph, a, b)
                          ? edge_likelihood(graph, &sets[a], &sets[b], masses)
                          : 1;
        }
    return weight;
}

/* Every ordered choice of blocks, a new block always taking the next number. */
static void enumerate(const kith_graph *graph, kith_block_set *sets, uint32_t node, uint32_t used,
                      marginals *sum)
{
    if (node == NODES) {
        count_state(sum, sets, posterior(graph, sets));
        return;
    }
    for (uint32_t first = 0; first <= used; first++) {
        const uint32_t now_used = KITH_MAX(used, first + 1);
        sets[node] = (kith_block_set){1, {first}};
        enumerate(graph, sets, node + 1, now_used, sum);
        for (uint32_t second = 0; second <= now_used; second++) {
            sets[node] = (kith_block_set){2, {first, second}};
            if (second != first)
                enumerate(graph, sets, node + 1, KITH_MAX(now_used, second + 1), sum);
        }
    }
}

static void list_partners(kith_partners *partners)
{
    uint64_t keys[NODES * NODES];
    size_t count = 0;
    for (uint32_t a = 0; a < NODES; a++)
        for (uint32_t b = 0; b < NODES; b++)
            if (a != b && ANSWERS[KITH_MIN(a, b)][KITH_MAX(a, b)] != 0) {
                const float weight = ANSWERS[KITH_MIN(a, b)][KITH_MAX(a, b)];
                keys[count] = (uint64_t)a << 32;
                partners->items[count++] = (kith_partner){b, weight, 0, 0};
            }
    require(kith_row_index_build(&partners->rows, NODES, keys, count));
}

static void marginals_match_exact_enumeration(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(NODES, BOW_TIE);
    kith_block_set sets[NODES];
    marginals exact = {0};
    enumerate(graph, sets, 0, 0, &exact);

    kith_partner items[NODES * NODES];
    kith_partners partners = {.items = items};
    list_partners(&partners);
    kith_chain chain;
    kith_sweeper sweeper;
    require(kith_chain_init(&chain, graph, &kith_fitted_tuning));
    kith_chain_start(&chain);
    chain.priors = PRIORS;
    require(kith_sweeper_init(&sweeper, &chain, (kith_said){&partners, &NO_PLACEMENTS},
                              &(kith_run){.seed = 1}));
    marginals sampled = {0};
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        kith_sweep_nodes(&sweeper, (kith_span){(const uint32_t[]){0, 1, 2, 3, 4}, NODES});
        count_state(&sampled, chain.sets, 1);
    }
    kith_row_index_release(&partners.rows);
    for (uint32_t a = 0; a < NODES; a++)
        for (uint32_t b = a; b < NODES; b++)
            assert_near(sampled.of[a][b] / sampled.total, exact.of[a][b] / exact.total, 0.01);
    kith_sweeper_release(&sweeper);
    kith_chain_release(&chain);
    kith_graph_free(graph);
}

static void assert_books_balance(const kith_chain *chain)
{
    const kith_graph *graph = chain->graph;
    kith_block *counted = kith_alloc(chain->block_room, sizeof *counted);
    require(counted);
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const kith_block_set *set = &chain->sets[node];
        for (uint32_t i = 0; i < set->count; i++) {
            counted[set->blocks[i]].size++;
            counted[set->blocks[i]].mass +=
                kith_chain_degree_units(chain, node) * KITH_MASS_UNITS / set->count;
        }
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
            const uint32_t cause = chain->causes[at];
            require(cause == KITH_NONE || kith_block_set_has(set, cause));
            if (cause != KITH_NONE && node < graph->neighbours[at])
                counted[cause].edges += kith_chain_edge_units(chain, at);
        }
    }
    assert_memory_equal(counted, chain->blocks, chain->block_room * sizeof *counted);
    free(counted);
}

static void weigh_by_group(kith_graph *graph, uint32_t size)
{
    graph->weights = kith_alloc(2 * graph->edge_count, sizeof *graph->weights);
    require(graph->weights);
    for (uint32_t node = 0; node < graph->node_count; node++)
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            graph->weights[at] = node / size == graph->neighbours[at] / size ? 3 : 1;
}

static void block_totals_follow_the_memberships(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 12; seed++) {
        kith_graph *graph = test_planted(4, 15, 0.04 * (double)seed, 0.02, seed);
        if (seed % 2)
            weigh_by_group(graph, 15);
        kith_answers none = {0};
        kith_chain chain;
        kith_sweeper sweeper;
        require(kith_answers_weigh(&none, graph->node_count, &kith_fitted_tuning) &&
                kith_chain_init(&chain, graph, &kith_fitted_tuning));
        kith_chain_start(&chain);
        require(kith_sweeper_init(&sweeper, &chain, (kith_said){&none.partners, &NO_PLACEMENTS},
                                  &(kith_run){.seed = seed}));
        for (uint32_t sweep = 0; sweep < 20; sweep++) {
            require(kith_sweep_all(&sweeper));
            kith_chain_refit(&chain);
            kith_chain_transfer(&chain, sweep, chain.sets[sweep].blocks[0],
                                kith_chain_free_block(&chain));
            assert_books_balance(&chain);
        }
        kith_sweeper_release(&sweeper);
        kith_chain_release(&chain);
        kith_answers_release(&none);
        kith_graph_free(graph);
    }
}

static void a_tally_is_the_mean_of_its_samples(void **state)
{
    (void)state;
    kith_tally_row row = {0};
    for (uint32_t sample = 0; sample < 20; sample++)
        kith_tally_add(&row, (const uint32_t[]){7, 9}, sample % 4 == 0 ? 2 : 1);
    assert_int_equal(row.count, 2);
    assert_near(kith_tally_share(&row, 0), 1, 0.002);
    assert_near(kith_tally_share(&row, 1), 0.25, 0.002);
    for (uint32_t block = 100; block < 300; block++)
        kith_tally_add(&row, (const uint32_t[]){7, block}, 2);
    assert_int_equal(row.blocks[0], 7);
    assert_near(kith_tally_share(&row, 0), 1, 0.002);
}

static void fast_math_is_close_to_the_library(void **state)
{
    (void)state;
    kith_random random = kith_random_stream(1, 0);
    for (int i = 0; i < 10000; i++) {
        const double power = 200 * kith_random_unit(&random) - 100;
        assert_near(kith_exp2(power) / exp2(power), 1, 1e-4);
        assert_near(kith_log2(exp2(9 * power)), 9 * power, 1e-7);
    }
    assert_near(kith_log2(1 + 0x1p-30) / log2(1 + 0x1p-30), 1, 1e-7);
}

static void logistic_regression_recovers_its_weights(void **state)
{
    (void)state;
    enum { COUNT = 4000 };
    static kith_example examples[COUNT];
    kith_random random = kith_random_stream(2, 0);
    for (size_t i = 0; i < COUNT; i++) {
        const double x = 2 * kith_random_unit(&random) - 1;
        const double chance = 0.1 + 0.8 / (1 + exp(1 - 2 * x));
        examples[i] = (kith_example){
            {{1, (float)x}}, 0.1F, 0.9F, (float)(kith_random_unit(&random) < chance), 1};
    }
    const kith_weight_prior prior[KITH_FEATURES] = {{0, 3}, {0, 3}, {0.5F, 3}};
    kith_regression fit;
    kith_regression_fit(&fit, prior, examples, COUNT);
    assert_near(fit.weights.values[0], -1, 0.2);
    assert_near(fit.weights.values[1], 2, 0.3);
    assert_near(fit.weights.values[2], 0.5, 1e-6);
    assert_near(kith_regression_variance(&fit, &(kith_features){{0, 0, 1}}), 9, 1e-3);
    assert_near(kith_regression_variance(&fit, &(kith_features){{1}}), 0, 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(marginals_match_exact_enumeration),
        cmocka_unit_test(block_totals_follow_the_memberships),
        cmocka_unit_test(a_tally_is_the_mean_of_its_samples),
        cmocka_unit_test(fast_math_is_close_to_the_library),
        cmocka_unit_test(logistic_regression_recovers_its_weights),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
