/* igraph called directly, so that no work of kith's counts against it. Its errors abort. */
#include "probe.h"

#ifdef KITH_HAVE_IGRAPH

#include "detect/igraph/versions.h"

/* Its quickest reader, which takes only pairs of numbers. */
void probe_igraph_load(const probe *asked)
{
    igraph_t graph;
    const double started = probe_start();
    FILE *file = fopen(asked->edges, "r");
    if (!file)
        probe_check(kith_fail(&probe_error, KITH_ERROR_INPUT, "cannot open %s", asked->edges));
    igraph_read_graph_edgelist(&graph, file, 0, IGRAPH_UNDIRECTED);
    igraph_simplify(&graph, true, true, NULL);
    probe_stop(started);
    if (file)
        fclose(file);
    igraph_destroy(&graph);
}

static void load(const probe *asked, igraph_t *graph)
{
    kith_graph *ours = probe_graph(asked);
    igraph_vector_int_t ends;
    igraph_vector_int_init(&ends, 0);
    for (uint32_t node = 0; node < ours->node_count; node++) {
        const kith_span row = kith_graph_neighbours(ours, node);
        for (uint32_t i = 0; i < row.count && row.items[i] < node; i++) {
            igraph_vector_int_push_back(&ends, node);
            igraph_vector_int_push_back(&ends, row.items[i]);
        }
    }
    igraph_create(graph, &ends, ours->node_count, IGRAPH_UNDIRECTED);
    igraph_vector_int_destroy(&ends);
    kith_graph_free(ours);
}

static void time_method(const probe *asked, void (*method)(igraph_t *, igraph_vector_int_t *))
{
    igraph_t graph;
    igraph_vector_int_t membership;
    load(asked, &graph);
    igraph_vector_int_init(&membership, 0);
    igraph_rng_seed(igraph_rng_default(), 1);
    const double started = probe_start();
    method(&graph, &membership);
    probe_stop(started);
    igraph_vector_int_destroy(&membership);
    igraph_destroy(&graph);
}

static void lpa(igraph_t *graph, igraph_vector_int_t *membership)
{
#if IGRAPH_VERSION_MAJOR >= 1
    igraph_community_label_propagation(graph, membership, IGRAPH_ALL, NULL, NULL, NULL,
                                       IGRAPH_LPA_DOMINANCE);
#else
    igraph_community_label_propagation(graph, membership, IGRAPH_ALL, NULL, NULL, NULL);
#endif
}

/* Modularity, with the defaults of igraph's Python interface: randomness 0.01, two passes. */
static void leiden(igraph_t *graph, igraph_vector_int_t *membership)
{
    igraph_vector_t degrees;
    igraph_vector_init(&degrees, 0);
    igraph_strength(graph, &degrees, igraph_vss_all(), IGRAPH_ALL, IGRAPH_NO_LOOPS, NULL);
    kith_igraph_leiden(graph, NULL, &degrees, 0.5 / (double)igraph_ecount(graph), 2, membership);
    igraph_vector_destroy(&degrees);
}

void probe_igraph_lpa(const probe *asked)
{
    time_method(asked, lpa);
}

void probe_igraph_leiden(const probe *asked)
{
    time_method(asked, leiden);
}

#endif
