/* The parts of PC-SLPA, each against a plain restatement or a worked example. */
#include <string.h>

#include "base/bytes.h"
#include "base/random.h"
#include "detect/nested.h"
#include "detect/slpa/far_draws.h"
#include "detect/slpa/reconcile.h"
#include "detect/slpa/refusals.h"
#include "detect/slpa/tallies.h"
#include "graph/generate/generate.h"
#include "support/support.h"

enum { NODES = 24, SWEEPS = 100 };

static kith_constraints *constraints_of(const kith_link *links, size_t count)
{
    kith_constraints *constraints = NULL;
    assert_ok(kith_constraints_build(NODES, links, count, &constraints, &test_error));
    return constraints;
}

static kith_constraints *random_constraints(kith_random *random)
{
    kith_link links[3 * NODES] = {0};
    const uint32_t count = kith_random_below(random, KITH_COUNT(links));
    for (uint32_t i = 0; i < count; i++) {
        links[i].a = kith_random_below(random, NODES);
        links[i].b = kith_random_below(random, NODES);
        links[i].relation = kith_random_below(random, 3) ? KITH_CANNOT_LINK : KITH_MUST_LINK;
    }
    return constraints_of(links, count);
}

static bool begins_with(const kith_constraints *constraints, uint32_t node, uint32_t label)
{
    return label == node || kith_constraints_between(constraints, node, label) == KITH_MUST_LINK;
}

static void accept(kith_memories *memories, uint32_t node, uint32_t label, uint32_t times)
{
    for (uint32_t i = 0; i < times; i++)
        if (!kith_memories_add_favourite(memories, node, label))
            kith_memories_add_other(memories, node, label);
}

static void memories_keep_every_label(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 40; seed++) {
        kith_random random = kith_random_stream(seed, 0);
        kith_constraints *constraints = random_constraints(&random);
        const uint32_t sweeps = 1 + kith_random_below(&random, 300);
        kith_memories memories;
        require(kith_memories_start(&memories, constraints, sweeps));
        uint32_t counts[NODES][NODES] = {0};
        for (uint32_t i = 0; i < sweeps * NODES; i++) {
            const uint32_t node = i % NODES, label = kith_random_below(&random, 1 + node);
            accept(&memories, node, label, 1);
            counts[node][label]++;
        }
        for (uint32_t node = 0; node < NODES; node++) {
            const kith_memory_head head = memories.heads[node];
            uint32_t held[NODES] = {0};
            held[head.label] = head.count;
            for (uint32_t i = 0; i < kith_memory_others(head); i++)
                held[kith_memories_others(&memories, node)[i]]++;
            for (uint32_t label = 0; label < NODES; label++)
                assert_int_equal(held[label],
                                 counts[node][label] + begins_with(constraints, node, label));
        }
        kith_memories_release(&memories);
        kith_constraints_free(constraints);
    }
}

static uint32_t speaker_count(uint32_t node)
{
    return 1 + node * 5 % 7;
}

static bool plainly_refused(const kith_constraints *constraints, uint32_t accepted[NODES][NODES],
                            uint32_t node, uint32_t label, bool spares_hubs)
{
    for (uint32_t other = 0; other < NODES; other++)
        if (kith_constraints_between(constraints, node, other) == KITH_CANNOT_LINK &&
            (!spares_hubs || 2 * speaker_count(other) >= speaker_count(node)) &&
            (begins_with(constraints, other, label) || accepted[other][label] >= 2))
            return true;
    return false;
}

static void a_label_that_a_partner_holds_is_refused(void **state)
{
    (void)state;
    uint64_t offsets[NODES + 1] = {0};
    uint32_t positions[7 * NODES] = {0};
    for (uint32_t node = 0; node < NODES; node++)
        offsets[node + 1] = offsets[node] + speaker_count(node);
    const kith_speakers speakers = {NODES, offsets, positions, NULL};
    for (uint64_t seed = 0; seed < 40; seed++) {
        kith_random random = kith_random_stream(seed, 1);
        kith_constraints *constraints = random_constraints(&random);
        kith_refusals refusals;
        kith_memories memories;
        require(kith_memories_start(&memories, constraints, SWEEPS));
        require(kith_refusals_start(&refusals, constraints, &speakers, &memories, seed % 2));
        uint32_t accepted[NODES][NODES] = {0}, offered[NODES], chosen[NODES];
        for (int sweep = 0; sweep < 40; sweep++) {
            for (uint32_t node = 0; node < NODES; node++)
                chosen[node] = offered[node] = kith_random_below(&random, 8);
            require(kith_refusals_apply(&refusals, chosen));
            for (uint32_t node = 0; node < NODES; node++) {
                const bool refused =
                    plainly_refused(constraints, accepted, node, offered[node], seed % 2);
                assert_int_equal(chosen[node], refused ? KITH_NONE : offered[node]);
                accepted[node][offered[node]] += !refused;
            }
        }
        kith_refusals_release(&refusals);
        kith_memories_release(&memories);
        kith_constraints_free(constraints);
    }
}

/* Runs `check` with each version of the inner loops that this processor has. */
static void with_each_listening(void (*check)(const kith_listening *, kith_slpa_workers *,
                                              kith_memories *))
{
    kith_graph *graph = test_graph(NODES, "0-1");
    kith_constraints *none = constraints_of(NULL, 0);
    const kith_listening *versions[] = {&kith_portable_listening, kith_avx512_listening()};
    for (size_t i = 0; i < KITH_COUNT(versions) && versions[i]; i++) {
        kith_slpa_workers workers;
        kith_memories memories;
        require(kith_slpa_workers_start(&workers, graph, none, NULL));
        require(kith_memories_start(&memories, none, SWEEPS));
        check(versions[i], &workers, &memories);
        kith_memories_release(&memories);
        kith_slpa_workers_release(&workers);
    }
    kith_constraints_free(none);
    kith_graph_free(graph);
}

static void check_draws(const kith_listening *listening, kith_slpa_workers *workers,
                        kith_memories *memories)
{
    enum { DRAWS = 1000, ROUNDS = 100 };
    static const uint32_t node_zero[DRAWS + KITH_BATCH_STRIDE];
    accept(memories, 0, 1, 30);
    accept(memories, 0, 2, 60);
    accept(memories, 0, 3, 9);
    double shares[NODES] = {0};
    for (uint64_t round = 0; round < ROUNDS; round++) {
        kith_slpa_batch *batch = kith_slpa_workers_batch(workers);
        listening->add(batch, (kith_span){node_zero, DRAWS}, (uint32_t)kith_mix(round));
        batch->draw_count = DRAWS;
        listening->draw(batch, memories);
        for (uint32_t i = 0; i < DRAWS; i++)
            shares[batch->heard[i]] += 1.0 / (DRAWS * ROUNDS);
    }
    assert_near(shares[0], 0.01, 0.002);
    assert_near(shares[1], 0.30, 0.006);
    assert_near(shares[2], 0.60, 0.006);
    assert_near(shares[3], 0.09, 0.004);
}

static void speakers_draw_in_proportion(void **state)
{
    (void)state;
    with_each_listening(check_draws);
}

static uint32_t choice(const kith_listening *listening, kith_slpa_batch *batch,
                       kith_listener listener)
{
    batch->listeners[0] = listener;
    batch->listener_count = 1;
    listening->choose(batch);
    return batch->listeners[0].label;
}

static void check_choices(const kith_listening *listening, kith_slpa_workers *workers,
                          kith_memories *memories)
{
    (void)memories;
    kith_random random = kith_random_stream(2, 0);
    kith_slpa_batch *batch = kith_slpa_workers_batch(workers);
    for (int trial = 0; trial < 5000; trial++) {
        kith_listener listener = {.count = 1 + kith_random_below(&random, trial % 2 ? 20 : 300)};
        listener.salt = (uint32_t)kith_random_next(&random);
        listener.label = kith_random_below(&random, 3);
        const uint32_t kinds = 1 + kith_random_below(&random, NODES);
        uint32_t votes[NODES] = {0};
        for (uint32_t i = 0; i < listener.count; i++) {
            batch->heard[i] = kith_random_below(&random, 1 + kith_random_below(&random, kinds));
            votes[batch->heard[i]]++;
        }
        const uint32_t chosen = choice(listening, batch, listener);
        assert_int_equal(chosen, kith_batch_count_votes(batch, &listener));
        for (uint32_t label = 0; label < NODES; label++)
            assert_true(votes[label] <= votes[chosen]);
    }
    double wins[NODES] = {0};
    memcpy(batch->heard, (uint32_t[]){0, 1, 2}, 3 * sizeof(uint32_t));
    for (uint64_t i = 0; i < 30000; i++)
        wins[choice(listening, batch, (kith_listener){0, 3, (uint32_t)kith_mix(i), 0})]++;
    for (int label = 0; label < 3; label++)
        assert_near(wins[label], 10000, 400);
}

static void listeners_take_the_commonest_and_break_ties_fairly(void **state)
{
    (void)state;
    with_each_listening(check_choices);
}

static void the_heaviest_label_wins(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(NODES, "0-1");
    kith_constraints *none = constraints_of(NULL, 0);
    kith_slpa_workers workers;
    require(kith_slpa_workers_start(&workers, graph, none, NULL));
    kith_slpa_batch *batch = kith_slpa_workers_batch(&workers);
    kith_random random = kith_random_stream(3, 0);
    for (uint32_t trial = 0; trial < 2000; trial++) {
        const kith_listener listener = {0, 1 + kith_random_below(&random, 90), trial, trial % 3};
        uint16_t weights[90 + KITH_BATCH_STRIDE] = {0};
        uint32_t sums[4] = {0};
        for (uint32_t i = 0; i < listener.count; i++) {
            batch->heard[i] = kith_random_below(&random, 1 + kith_random_below(&random, 4));
            weights[i] = (uint16_t)(trial % 2 ? 7 : 1 + kith_random_below(&random, 4096));
            sums[batch->heard[i]] += weights[i];
        }
        const uint32_t chosen = kith_batch_weigh_votes(batch, &listener, weights);
        for (uint32_t label = 0; label < KITH_COUNT(sums); label++)
            assert_true(sums[label] <= sums[chosen]);
        assert_true(trial % 2 == 0 || chosen == kith_batch_count_votes(batch, &listener));
    }
    kith_slpa_workers_release(&workers);
    kith_constraints_free(none);
    kith_graph_free(graph);
}

/* A hash of all that every node hears in one sweep. */
static uint64_t hear_all(const kith_speakers *speakers, const kith_memories *memories,
                         const kith_slpa_workers *workers, uint32_t sweep_key)
{
    uint64_t hash = 0;
    for (uint32_t position = 0; position < speakers->count; position++) {
        kith_slpa_batch *batch = kith_slpa_workers_batch(workers);
        const kith_span row = kith_speakers_of(speakers, position);
        workers->listening->add(batch, row, kith_first_key(position) + sweep_key);
        batch->draw_count = row.count;
        workers->listening->draw(batch, memories);
        hash = kith_hash(batch->heard, row.count * sizeof *batch->heard, hash);
    }
    return hash;
}

static void far_draws_change_nothing_that_is_heard(void **state)
{
    (void)state;
    const kith_lfr asked = kith_lfr_uniform(200, 40, 14);
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    kith_constraints *none = NULL;
    assert_ok(kith_generate_lfr(&asked, NULL, &graph, &truth, &test_error));
    assert_ok(kith_constraints_build(graph->node_count, NULL, 0, &none, &test_error));
    kith_slpa_workers workers;
    kith_slpa_order order;
    kith_speakers speakers;
    kith_memories memories;
    kith_far_draws far;
    require(kith_slpa_workers_start(&workers, graph, none, NULL));
    assert_ok(kith_slpa_order_make(&order, graph, none, NULL, &test_error));
    require(kith_speakers_list(&speakers, graph, &order, &workers, false, NULL));
    require(kith_memories_start(&memories, none, SWEEPS));
    for (uint32_t i = 0; i < 5 * graph->node_count; i++)
        accept(&memories, i / 5, i % 7, 1 + i % 3);
    const uint64_t directly = hear_all(&speakers, &memories, &workers, 77);
    require(kith_far_draws_install(&far, &speakers, &memories, &workers));
    assert_true(far.count > graph->node_count);
    kith_far_draws_make(&far, &memories, &workers, 77);
    assert_int_equal(hear_all(&speakers, &memories, &workers, 77), directly);
    kith_far_draws_release(&far);
    kith_memories_release(&memories);
    kith_speakers_release(&speakers);
    kith_slpa_order_release(&order);
    kith_slpa_workers_release(&workers);
    kith_constraints_free(none);
    kith_cover_free(truth);
    kith_graph_free(graph);
}

static void expect_cover(const kith_memberships *list, const char *communities)
{
    kith_cover *cover = NULL, *right = test_cover(NODES, communities);
    assert_ok(kith_cover_build_maximal(NODES, list, &cover, &test_error));
    assert_true(kith_cover_equal(cover, right));
    kith_cover_free(cover);
    kith_cover_free(right);
}

/* Nodes 0 to 2 are mostly label 20, and 3 to 5 label 21. Node 2 has enough of 21 to keep it, and
 * node 1 just too little. */
static void expect_after_steps(const kith_link *links, size_t count, const char *communities)
{
    kith_constraints *constraints = constraints_of(links, count);
    kith_memories memories;
    require(kith_memories_start(&memories, constraints, SWEEPS));
    accept(&memories, 1, 21, 10);
    accept(&memories, 2, 21, 11);
    for (uint32_t node = 0; node < 6; node++)
        accept(&memories, node, 20 + node / 3, 80);
    kith_tallies tallies;
    kith_memberships list = {0};
    require(kith_tallies_count(&tallies, &memories, constraints, 11));
    kith_tallies_constrain(&tallies, constraints);
    require(kith_tallies_list(&tallies, &list));
    expect_cover(&list, communities);
    free(list.items);
    kith_tallies_release(&tallies);
    kith_memories_release(&memories);
    kith_constraints_free(constraints);
}

static void constraints_are_processed_as_published(void **state)
{
    (void)state;
    const kith_link links[] = {{0, 3, KITH_MUST_LINK, .agreeing = 1},
                               {0, 4, KITH_CANNOT_LINK, .agreeing = 1},
                               {2, 5, KITH_CANNOT_LINK, .agreeing = 1}};
    /* Node 1 remembers label 21 too seldom to keep it, and that is enough to block it. */
    const kith_link blocked[] = {links[0], {0, 1, KITH_CANNOT_LINK, .agreeing = 1}};
    expect_after_steps(blocked, 2, "0 2 3|2 3 4 5");
    expect_after_steps(NULL, 0, "0 1 2|2 3 4 5");
    expect_after_steps(links, 1, "0 1 2 3|0 2 3 4 5");
    expect_after_steps(links, 2, "0 1 2 3|2 3 4 5");
    expect_after_steps(links + 2, 1, "0 1 2|3 4 5");
}

static void expect_reconciled(const kith_link *links, size_t count, const char *communities)
{
    /* Two cliques. Node 3 has two links to the second, and 8 and 9 have no link at all. */
    kith_graph *graph =
        test_graph(NODES, "0-1 0-2 0-3 1-2 1-3 2-3 4-5 4-6 4-7 5-6 5-7 6-7 3-6 3-7");
    kith_constraints *answers = constraints_of(links, count);
    kith_cover *found = test_cover(NODES, "0 1 2 3|4 5 6 7"), *cover = NULL;
    kith_cover *right = test_cover(NODES, communities);
    assert_ok(kith_slpa_reconcile(graph, answers, found, &cover, &test_error));
    assert_true(kith_cover_equal(cover, right));
    kith_cover_free(right);
    kith_cover_free(cover);
    kith_cover_free(found);
    kith_constraints_free(answers);
    kith_graph_free(graph);
}

static void an_answer_makes_the_smallest_change(void **state)
{
    (void)state;
    const kith_link boundary[] = {{4, 3, KITH_MUST_LINK, .agreeing = 1},
                                  {3, 0, KITH_CANNOT_LINK, .agreeing = 1}};
    expect_reconciled(boundary, 1, "0 1 2 3|3 4 5 6 7");
    expect_reconciled(boundary, 2, "0 1 2|3 4 5 6 7");
    const kith_link strays = {8, 9, KITH_MUST_LINK, .agreeing = 1};
    expect_reconciled(&strays, 1, "0 1 2 3|4 5 6 7|8 9");
    /* The second answer undoes the first, and does not pull node 4 across instead. */
    const kith_link slip[] = {{3, 4, KITH_MUST_LINK, .agreeing = 1},
                              {3, 5, KITH_CANNOT_LINK, .agreeing = 1}};
    expect_reconciled(slip, 2, "0 1 2 3|4 5 6 7");
}

static void two_must_links_far_from_the_boundary_merge_communities(void **state)
{
    (void)state;
    const kith_link links[] = {{0, 4, KITH_MUST_LINK, .agreeing = 1},
                               {1, 5, KITH_MUST_LINK, .agreeing = 1},
                               {2, 7, KITH_CANNOT_LINK, .agreeing = 1}};
    expect_reconciled(links, 1, "0 1 2 3|0 4 5 6 7");
    expect_reconciled(links, 2, "0 1 2 3 4 5 6 7");
    expect_reconciled(links, 3, "0 1 2 3|0 1 4 5 6 7");
}

static void nested_and_repeated_communities_go(void **state)
{
    (void)state;
    kith_cover *all = test_cover(NODES, "0 1 2|0 1|1 2|0 1 2|2 3|4|4");
    kith_memberships list = {0};
    require(kith_cover_list(all, &list));
    expect_cover(&list, "0 1 2|2 3|4");
    free(list.items);
    kith_cover_free(all);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(memories_keep_every_label),
        cmocka_unit_test(a_label_that_a_partner_holds_is_refused),
        cmocka_unit_test(speakers_draw_in_proportion),
        cmocka_unit_test(listeners_take_the_commonest_and_break_ties_fairly),
        cmocka_unit_test(far_draws_change_nothing_that_is_heard),
        cmocka_unit_test(constraints_are_processed_as_published),
        cmocka_unit_test(the_heaviest_label_wins),
        cmocka_unit_test(an_answer_makes_the_smallest_change),
        cmocka_unit_test(two_must_links_far_from_the_boundary_merge_communities),
        cmocka_unit_test(nested_and_repeated_communities_go),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
