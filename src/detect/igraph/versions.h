#ifndef KITH_DETECT_IGRAPH_VERSIONS_H
#define KITH_DETECT_IGRAPH_VERSIONS_H

/* The calls whose signatures differ between igraph 0.10 and 1.x. */

#include <igraph.h>

static inline igraph_vector_t kith_igraph_reals(const double *items, int64_t count)
{
#if IGRAPH_VERSION_MAJOR >= 1
    return igraph_vector_view(items, count);
#else
    igraph_vector_t view = {0};
    return *igraph_vector_view(&view, items, count);
#endif
}

static inline igraph_vector_int_t kith_igraph_integers(const int64_t *items, int64_t count)
{
#if IGRAPH_VERSION_MAJOR >= 1
    return igraph_vector_int_view(items, count);
#else
    igraph_vector_int_t view = {0};
    return *igraph_vector_int_view(&view, items, count);
#endif
}

static inline igraph_error_t kith_igraph_leiden(const igraph_t *graph,
                                                const igraph_vector_t *weights,
                                                const igraph_vector_t *strengths, double resolution,
                                                int64_t iterations, igraph_vector_int_t *membership)
{
    const double randomness = 0.01;
    int64_t count = 0;
    return igraph_community_leiden(graph, weights, strengths,
#if IGRAPH_VERSION_MAJOR >= 1
                                   NULL,
#endif
                                   resolution, randomness, false, iterations, membership, &count,
                                   NULL);
}

static inline igraph_error_t kith_igraph_infomap(const igraph_t *graph,
                                                 const igraph_vector_t *weights, int64_t trials,
                                                 igraph_vector_int_t *membership)
{
    igraph_real_t length = 0;
#if IGRAPH_VERSION_MAJOR >= 1
    return igraph_community_infomap(graph, weights, NULL, trials, false, 0, membership, &length);
#else
    return igraph_community_infomap(graph, weights, NULL, trials, membership, &length);
#endif
}

#endif
