#include "support/support.h"

#include "base/random.h"
#include "score/score.h"

#ifdef KITH_HAVE_IGRAPH
#include <igraph.h>
#endif

enum { NODES = 24 };

static const char two_triangles[] = "0-1 1-2 0-2 3-4 4-5 3-5 2-3";

static kith_scores score_of(const kith_graph *graph, const kith_cover *cover,
                            const kith_cover *truth)
{
    kith_scores scores;
    assert_ok(kith_score(graph, cover, truth, NULL, &scores, &test_error));
    return scores;
}

static double score_text(const char *edges, const char *found, const char *truly, kith_score_id id)
{
    kith_graph *graph = test_graph(6, edges);
    kith_cover *cover = test_cover(6, found), *truth = truly ? test_cover(6, truly) : NULL;
    const double value = score_of(graph, cover, truth).values[id];
    kith_graph_free(graph);
    kith_cover_free(cover);
    kith_cover_free(truth);
    return value;
}

static void structure_matches_worked_figures(void **state)
{
    (void)state;
    const char *halves = "0 1 2|3 4 5";
    assert_near(score_text(two_triangles, halves, NULL, KITH_SCORE_MODULARITY), 5.0 / 14, 1e-12);
    assert_near(score_text(two_triangles, halves, NULL, KITH_SCORE_MODULARITY_DENSITY),
                2 * (3.0 / 7 - 0.25 - 1.0 / 14 / 9), 1e-12);
    assert_near(score_text(two_triangles, halves, NULL, KITH_SCORE_COVERAGE), 6.0 / 7, 1e-12);
    assert_near(score_text(two_triangles, halves, NULL, KITH_SCORE_MIN_MAX_CUT), 2.0 / 3, 1e-12);
    assert_near(score_text(two_triangles, "0 1 2 3|2 3 4 5", NULL, KITH_SCORE_COVERAGE), 1, 0);
    assert_near(score_text(two_triangles, "0 1 2 3|2 3 4 5", NULL, KITH_SCORE_MIN_MAX_CUT), 1, 0);
}

static void a_node_in_no_community_stands_alone(void **state)
{
    (void)state;
    const kith_score_id ids[] = {KITH_SCORE_MODULARITY, KITH_SCORE_MODULARITY_DENSITY,
                                 KITH_SCORE_COVERAGE, KITH_SCORE_MIN_MAX_CUT, KITH_SCORE_NMI};
    for (size_t i = 0; i < KITH_COUNT(ids); i++)
        assert_near(score_text(two_triangles, "0 1 2|4", "0 1|2 3 4 5", ids[i]),
                    score_text(two_triangles, "0 1 2|3|4|5", "0 1|2 3 4 5", ids[i]), 1e-12);
}

static void scores_that_do_not_apply_are_nan(void **state)
{
    (void)state;
    assert_true(isnan(score_text("", "0 1", NULL, KITH_SCORE_MODULARITY)));
    assert_true(isnan(score_text("0-1", "0 1", NULL, KITH_SCORE_HONOURED)));
    assert_true(isnan(score_text("0-1", "0 1", NULL, KITH_SCORE_ONMI_LFK)));
    assert_true(isnan(score_text("0-1", "0 1|1 2", "0 1|2", KITH_SCORE_NMI)));
    assert_true(isnan(score_text("0-1", "0 1|2", "0 1|1 2", KITH_SCORE_NMI)));
}

static void agreement_is_over_the_nodes_that_the_truth_names(void **state)
{
    (void)state;
    for (kith_score_id id = KITH_SCORE_NMI; id <= KITH_SCORE_OVERLAP_F1; id++) {
        assert_near(score_text("0-1", "0 1 4|2 3 4|5", "0 1|2 3", id), 1, 1e-12);
        assert_near(score_text("0-1", "0 1 2 3 4 5", "0 1 2", id), 1, 1e-12);
    }
    for (kith_score_id id = KITH_SCORE_NMI; id <= KITH_SCORE_ONMI_MAX; id++)
        assert_near(score_text("0-1", "0 1 2 3 4 5", "0 1 2|3 4 5", id), 0, 1e-12);
    for (kith_score_id id = KITH_SCORE_ONMI_LFK; id <= KITH_SCORE_F1; id++)
        assert_near(score_text("0-1", "4 5", "0 1|2 3", id), 0, 0);
}

static void f_measures_match_worked_figures(void **state)
{
    (void)state;
    const double of_found = (0.8 + 0.5 + 1) / 3, of_truth = (0.8 + 1) / 2;
    assert_near(score_text("0-1", "0 1|2|3 4 5", "0 1 2|3 4 5", KITH_SCORE_F1),
                (of_found + of_truth) / 2, 1e-12);
    assert_near(score_text("0-1", "0 1 2 3|2 3 4 5", "0 1 2|2 3 4 5", KITH_SCORE_OVERLAP_F1),
                2.0 / 3, 1e-12);
    assert_near(score_text("0-1", "0 1 2 3|2 3 4 5", "0 1 2|3 4 5", KITH_SCORE_OVERLAP_F1), 0, 0);
}

static void honoured_counts_both_kinds(void **state)
{
    (void)state;
    const kith_link links[] = {{0, 2, KITH_MUST_LINK, .agreeing = 0},
                               {2, 3, KITH_MUST_LINK, .agreeing = 0},
                               {0, 3, KITH_CANNOT_LINK, .agreeing = 0},
                               {0, 1, KITH_CANNOT_LINK, .agreeing = 0},
                               {4, 5, KITH_MUST_LINK, .agreeing = 0}};
    kith_graph *graph = test_graph(6, two_triangles);
    kith_cover *cover = test_cover(6, "0 1 2|2 3");
    kith_constraints *constraints = NULL;
    kith_scores scores;
    assert_ok(kith_constraints_build(6, links, KITH_COUNT(links), &constraints, &test_error));
    assert_ok(kith_score(graph, cover, NULL, constraints, &scores, &test_error));
    assert_near(scores.values[KITH_SCORE_HONOURED], 0.6, 1e-12);
    kith_constraints_free(constraints);
    kith_cover_free(cover);
    kith_graph_free(graph);
}

/* Every node gets 1 to `most` of the labels. Low labels are far commoner, so sizes are skewed. */
static kith_cover *random_cover(kith_random *random, uint32_t labels, uint32_t most)
{
    kith_membership list[4 * NODES];
    size_t count = 0;
    for (uint32_t node = 0; node < NODES; node++)
        for (uint32_t left = 1 + kith_random_below(random, most); left > 0; left--) {
            const uint32_t label = (uint32_t)(labels * pow(kith_random_unit(random), 4));
            list[count++] = (kith_membership){node, label, 1};
        }
    kith_cover *cover = NULL;
    assert_ok(kith_cover_build(NODES, list, count, NULL, &cover, &test_error));
    return cover;
}

static kith_graph *random_graph(kith_random *random, bool weighted)
{
    kith_edge edges[3 * NODES];
    double weights[KITH_COUNT(edges)];
    for (size_t i = 0; i < KITH_COUNT(edges); i++) {
        edges[i].a = kith_random_below(random, NODES);
        edges[i].b = kith_random_below(random, NODES);
        weights[i] = 0.1 + 5 * kith_random_unit(random);
    }
    kith_graph *graph = NULL;
    assert_ok(kith_graph_from_edges(NODES, edges, weighted ? weights : NULL, KITH_COUNT(edges),
                                    &graph, &test_error));
    return graph;
}

static double share(const kith_cover *cover, uint32_t community, uint32_t node)
{
    const kith_span own = kith_cover_of(cover, node);
    return kith_span_has(own, community) ? 1.0 / own.count : 0;
}

/* Sums over every ordered pair of a member of `c` and a member of `d`. */
typedef struct pair_sums {
    double pairs, links, beyond_chance;
} pair_sums;

static pair_sums sum_pairs(const kith_graph *graph, const kith_cover *cover, uint32_t c, uint32_t d)
{
    pair_sums sums = {0};
    for (uint32_t u = 0; u < NODES; u++)
        for (uint32_t v = 0; v < NODES; v++) {
            const double both = share(cover, c, u) * share(cover, d, v);
            const double chance = (double)kith_graph_degree(graph, u) *
                                  kith_graph_degree(graph, v) / (2 * (double)graph->edge_count);
            sums.pairs += c == d && u == v ? 0 : both;
            sums.links += both * kith_graph_linked(graph, u, v);
            sums.beyond_chance += both * (kith_graph_linked(graph, u, v) - chance);
        }
    return sums;
}

static void overlapping_modularities_follow_their_definitions(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 20; seed++) {
        kith_random random = kith_random_stream(seed, 0);
        kith_graph *graph = random_graph(&random, false);
        kith_cover *cover = random_cover(&random, 6, 3);
        const double ends = 2 * (double)graph->edge_count;
        double modularity = 0, density = 0;
        for (uint32_t c = 0; c < cover->community_count; c++) {
            const pair_sums inner = sum_pairs(graph, cover, c, c);
            const double dense = inner.pairs > 0 ? inner.links / inner.pairs : 0;
            double all = 0;
            for (uint32_t d = 0; d < cover->community_count; d++) {
                const pair_sums between = sum_pairs(graph, cover, c, d);
                all += between.links;
                density -= c == d ? 0 : between.links / ends * between.links / between.pairs;
            }
            modularity += inner.beyond_chance / ends;
            density += inner.links / ends * dense - pow(all / ends * dense, 2);
        }
        const kith_scores scores = score_of(graph, cover, NULL);
        assert_near(scores.values[KITH_SCORE_MODULARITY], modularity, 1e-12);
        assert_near(scores.values[KITH_SCORE_MODULARITY_DENSITY], density, 1e-12);
        kith_cover_free(cover);
        kith_graph_free(graph);
    }
}

static double h(uint32_t count)
{
    return count ? -(double)count / NODES * log((double)count / NODES) : 0;
}

/* The mean share of entropy that `ys` leaves in a community of `xs`, trying every pair. */
static double unexplained(const kith_cover *xs, const kith_cover *ys)
{
    double sum = 0;
    for (uint32_t i = 0; i < xs->community_count; i++) {
        const kith_span x = kith_cover_members(xs, i);
        const double own = h(x.count) + h(NODES - x.count);
        double least = own;
        for (uint32_t j = 0; j < ys->community_count; j++) {
            const kith_span y = kith_cover_members(ys, j);
            const uint32_t both = kith_span_common(x, y);
            const double agree = h(both) + h(NODES + both - x.count - y.count);
            const double differ = h(x.count - both) + h(y.count - both);
            if (agree >= differ)
                least = fmin(least, agree + differ - h(y.count) - h(NODES - y.count));
        }
        sum += own > 0 ? least / own : 1;
    }
    return sum / xs->community_count;
}

static void onmi_passes_over_no_pair_that_matters(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(NODES, "0-1");
    for (uint64_t seed = 0; seed < 500; seed++) {
        kith_random random = kith_random_stream(seed, 1);
        kith_cover *a = random_cover(&random, 8, 2), *b = random_cover(&random, 12, 3);
        const kith_scores ab = score_of(graph, a, b), ba = score_of(graph, b, a);
        assert_near(ab.values[KITH_SCORE_ONMI_LFK], 1 - (unexplained(a, b) + unexplained(b, a)) / 2,
                    1e-12);
        for (kith_score_id id = KITH_SCORE_ONMI_LFK; id <= KITH_SCORE_OVERLAP_F1; id++) {
            assert_near(ab.values[id], ba.values[id], 1e-12);
            assert_near(score_of(graph, b, b).values[id], 1, 1e-12);
        }
        kith_cover_free(a);
        kith_cover_free(b);
    }
    kith_graph_free(graph);
}

#ifdef KITH_HAVE_IGRAPH
static igraph_vector_int_t labels_of(const kith_cover *cover)
{
    igraph_vector_int_t labels;
    igraph_vector_int_init(&labels, NODES);
    for (uint32_t node = 0; node < NODES; node++)
        VECTOR(labels)[node] = kith_cover_of(cover, node).items[0];
    return labels;
}

static double modularity_by_igraph(const kith_graph *graph, const igraph_vector_int_t *labels)
{
    igraph_t copy;
    igraph_vector_t weights;
    igraph_empty(&copy, NODES, false);
    igraph_vector_init(&weights, 0);
    for (uint32_t node = 0; node < NODES; node++)
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            if (node < graph->neighbours[at]) {
                igraph_add_edge(&copy, node, graph->neighbours[at]);
                igraph_vector_push_back(&weights, kith_graph_weight_at(graph, at));
            }
    double modularity = NAN;
    igraph_modularity(&copy, labels, &weights, 1, false, &modularity);
    igraph_vector_destroy(&weights);
    igraph_destroy(&copy);
    return modularity;
}
#endif

static void modularity_and_nmi_agree_with_igraph(void **state)
{
    (void)state;
#ifdef KITH_HAVE_IGRAPH
    for (uint32_t seed = 0; seed < 200; seed++) {
        kith_random random = kith_random_stream(seed, 2);
        kith_graph *graph = random_graph(&random, seed % 2);
        kith_cover *a = random_cover(&random, 1 + seed % 15, 1);
        kith_cover *b = random_cover(&random, 1 + seed % 7, 1);
        igraph_vector_int_t of_a = labels_of(a), of_b = labels_of(b);
        double nmi = NAN;
        igraph_compare_communities(&of_a, &of_b, &nmi, IGRAPH_COMMCMP_NMI);
        const kith_scores scores = score_of(graph, a, b);
        assert_near(scores.values[KITH_SCORE_NMI], nmi, 1e-9);
        assert_near(scores.values[KITH_SCORE_MODULARITY], modularity_by_igraph(graph, &of_a), 1e-9);
        igraph_vector_int_destroy(&of_a);
        igraph_vector_int_destroy(&of_b);
        kith_cover_free(a);
        kith_cover_free(b);
        kith_graph_free(graph);
    }
#else
    skip();
#endif
}

static void running_out_of_memory_is_an_error(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(6, two_triangles);
    kith_cover *cover = test_cover(6, "0 1 2|2 3 4");
    bool failed = true;
    for (int64_t count = 0; failed; count++) {
        kith_scores scores;
        kith_memory_fail_after(count);
        const kith_status status = kith_score(graph, cover, cover, NULL, &scores, NULL);
        failed = kith_memory_fail_after(-1);
        assert_int_equal(status, failed ? KITH_ERROR_MEMORY : KITH_OK);
    }
    kith_cover_free(cover);
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(structure_matches_worked_figures),
        cmocka_unit_test(a_node_in_no_community_stands_alone),
        cmocka_unit_test(scores_that_do_not_apply_are_nan),
        cmocka_unit_test(agreement_is_over_the_nodes_that_the_truth_names),
        cmocka_unit_test(f_measures_match_worked_figures),
        cmocka_unit_test(honoured_counts_both_kinds),
        cmocka_unit_test(overlapping_modularities_follow_their_definitions),
        cmocka_unit_test(onmi_passes_over_no_pair_that_matters),
        cmocka_unit_test(modularity_and_nmi_agree_with_igraph),
        cmocka_unit_test(running_out_of_memory_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
