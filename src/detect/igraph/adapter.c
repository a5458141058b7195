/* The baselines from igraph; no other file of the library calls it.
 *   Leiden:  Traag, Waltman and van Eck, Scientific Reports 9, 5233 (2019). About O(m) a pass.
 *   Louvain: Blondel, Guillaume, Lambiotte and Lefebvre, J. Stat. Mech., P10008 (2008). The same.
 *   Infomap: Rosvall and Bergstrom, PNAS 105, 1118 (2008). About O(m) a pass of each trial.
 *   CNM:     Clauset, Newman and Moore, Physical Review E 70, 066111 (2004). O(m d log n), where d
 *            is the depth of the tree of merges.
 * igraph can go seconds without looking for an interruption. So it works on a thread of its own
 * and on its own copy of the network, and a cancelled run returns at once, leaving that thread to
 * stop when it can. */
#include "detect/detector.h"

#ifdef KITH_HAVE_IGRAPH

#include <pthread.h>
#include <signal.h>
#include <time.h>

#include "detect/igraph/edge_list.h"
#include "detect/igraph/versions.h"

enum { RESOLUTION, ITERATIONS };
enum { TRIALS };
enum { POLL_NANOSECONDS = 5 * 1000 * 1000, SECOND = 1000 * 1000 * 1000 };

typedef struct job job;
typedef igraph_error_t method(const job *work, const igraph_t *graph,
                              const igraph_vector_t *weights, igraph_vector_int_t *membership);

/* Shared by the caller and the thread; the last to let go frees it. */
struct job {
    method *run;
    kith_settings settings;
    uint64_t seed;
    bool interruptible;
    kith_edge_list list;
    uint32_t *labels;
    igraph_error_t result;
    atomic_int holders;
    atomic_bool abandoned;
    pthread_mutex_t mutex;
    pthread_cond_t finished;
    bool done; /* under `mutex` */
};

/* igraph keeps its generator, handlers and clean-up stack in globals. */
static pthread_mutex_t igraph_lock = PTHREAD_MUTEX_INITIALIZER;
static const job *running;

static void let_go(job *work)
{
    if (atomic_fetch_sub(&work->holders, 1) > 1)
        return;
    pthread_mutex_destroy(&work->mutex);
    pthread_cond_destroy(&work->finished);
    kith_pool_release(&work->list.pool);
    free(work->labels);
    free(work);
}

static bool is_abandoned(void)
{
    if (!running->interruptible || !atomic_load(&running->abandoned))
        return false;
    IGRAPH_FINALLY_FREE();
    return true;
}

#if IGRAPH_VERSION_MAJOR >= 1
#define stop_if_abandoned is_abandoned
#else
static igraph_error_t stop_if_abandoned(void *unused)
{
    (void)unused;
    return is_abandoned() ? IGRAPH_INTERRUPTED : IGRAPH_SUCCESS;
}
#endif

static igraph_error_t run_method(job *work)
{
    const kith_edge_list *list = &work->list;
    const igraph_vector_int_t ends = kith_igraph_integers(list->ends, 2 * list->edge_count);
    const igraph_vector_t weights = kith_igraph_reals(list->weights, list->edge_count);
    igraph_vector_int_t membership;
    igraph_t graph;
    igraph_error_t result = igraph_create(&graph, &ends, list->node_count, IGRAPH_UNDIRECTED);
    if (result != IGRAPH_SUCCESS)
        return result;
    result = igraph_vector_int_init(&membership, list->node_count);
    if (result == IGRAPH_SUCCESS) {
        result = work->run(work, &graph, list->weighted ? &weights : NULL, &membership);
        for (uint32_t node = 0; result == IGRAPH_SUCCESS && node < list->node_count; node++)
            work->labels[node] = (uint32_t)VECTOR(membership)[list->stand_ins[node]];
        igraph_vector_int_destroy(&membership);
    }
    igraph_destroy(&graph);
    return result;
}

/* The handlers are put back for a program that embeds kith and uses igraph too. */
static void *serve(void *context)
{
    job *work = context;
    pthread_mutex_lock(&igraph_lock);
    running = work;
    igraph_error_handler_t *on_error = igraph_set_error_handler(igraph_error_handler_ignore);
    igraph_warning_handler_t *on_warning =
        igraph_set_warning_handler(igraph_warning_handler_ignore);
    igraph_interruption_handler_t *on_poll = igraph_set_interruption_handler(stop_if_abandoned);
    igraph_rng_seed(igraph_rng_default(), work->seed);
    work->result = atomic_load(&work->abandoned) ? IGRAPH_INTERRUPTED : run_method(work);
    igraph_set_interruption_handler(on_poll);
    igraph_set_warning_handler(on_warning);
    igraph_set_error_handler(on_error);
    running = NULL;
    pthread_mutex_unlock(&igraph_lock);
    pthread_mutex_lock(&work->mutex);
    work->done = true;
    pthread_cond_signal(&work->finished);
    pthread_mutex_unlock(&work->mutex);
    let_go(work);
    return NULL;
}

static bool start(job *work, pthread_t *thread)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    atomic_store(&work->holders, 2);
    const bool started = pthread_create(thread, NULL, serve, work) == 0;
    if (!started)
        atomic_store(&work->holders, 1);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

static bool finishes_soon(job *work)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + POLL_NANOSECONDS) / SECOND;
    until.tv_nsec = (until.tv_nsec + POLL_NANOSECONDS) % SECOND;
    pthread_mutex_lock(&work->mutex);
    if (!work->done)
        pthread_cond_timedwait(&work->finished, &work->mutex, &until);
    const bool done = work->done;
    pthread_mutex_unlock(&work->mutex);
    return done;
}

static kith_status await(const kith_run *run, const char *name, job *work, kith_error *error)
{
    pthread_t thread;
    if (!start(work, &thread))
        return kith_fail(error, KITH_ERROR_MEMORY, "could not start a thread for %s", name);
    do {
        if (!kith_task_step(run->task, name, -1)) {
            atomic_store(&work->abandoned, true);
            pthread_detach(thread);
            return kith_fail_cancelled(error);
        }
    } while (!finishes_soon(work));
    pthread_join(thread, NULL);
    if (work->result == IGRAPH_ENOMEM)
        return kith_fail_memory(error);
    if (work->result != IGRAPH_SUCCESS)
        return kith_fail(error, KITH_ERROR_INPUT, "igraph could not run %s on this network: %s",
                         name, igraph_strerror(work->result));
    return KITH_OK;
}

static igraph_error_t leiden(const job *work, const igraph_t *graph, const igraph_vector_t *weights,
                             igraph_vector_int_t *membership)
{
    const igraph_vector_t strengths =
        kith_igraph_reals(work->list.strengths, work->list.node_count);
    return kith_igraph_leiden(graph, weights, &strengths,
                              work->settings.values[RESOLUTION] / work->list.volume,
                              (int64_t)work->settings.values[ITERATIONS], membership);
}

static igraph_error_t louvain(const job *work, const igraph_t *graph,
                              const igraph_vector_t *weights, igraph_vector_int_t *membership)
{
    return igraph_community_multilevel(graph, weights, work->settings.values[RESOLUTION],
                                       membership, NULL, NULL);
}

static igraph_error_t infomap(const job *work, const igraph_t *graph,
                              const igraph_vector_t *weights, igraph_vector_int_t *membership)
{
    return kith_igraph_infomap(graph, weights, (int64_t)work->settings.values[TRIALS], membership);
}

/* The best level is found here, since igraph's own choice passes over the last merge. */
static igraph_error_t cnm(const job *work, const igraph_t *graph, const igraph_vector_t *weights,
                          igraph_vector_int_t *membership)
{
    igraph_matrix_int_t merges;
    igraph_vector_t modularity;
    igraph_error_t result = igraph_matrix_int_init(&merges, 0, 2);
    if (result != IGRAPH_SUCCESS)
        return result;
    result = igraph_vector_init(&modularity, 0);
    if (result == IGRAPH_SUCCESS) {
        result = igraph_community_fastgreedy(graph, weights, &merges, &modularity, NULL);
        if (result == IGRAPH_SUCCESS)
            result = igraph_community_to_membership(&merges, work->list.node_count,
                                                    igraph_vector_which_max(&modularity),
                                                    membership, NULL);
        igraph_vector_destroy(&modularity);
    }
    igraph_matrix_int_destroy(&merges);
    return result;
}

/* igraph's CNM leaks 64 bytes an edge when interrupted, so a short run of it is left to finish.
 * Hubs make a run long even on few edges: each merge with one goes through all its neighbours. */
static bool cnm_ends_soon(const kith_graph *graph)
{
    enum { MOST_EDGES = 20000, MOST_SQUARED_DEGREES = 2000000 };
    uint64_t squares = 0;
    for (uint32_t node = 0; graph->edge_count < MOST_EDGES && node < graph->node_count; node++)
        squares += (uint64_t)kith_graph_degree(graph, node) * kith_graph_degree(graph, node);
    return graph->edge_count < MOST_EDGES && squares <= MOST_SQUARED_DEGREES;
}

static kith_status detect_with(method *run_it, const char *name, const kith_run *run,
                               kith_cover **cover, kith_error *error)
{
    const kith_graph *graph = run->graph;
    job *work = kith_alloc(1, sizeof *work);
    if (!work)
        return kith_fail_memory(error);
    *work = (job){.run = run_it,
                  .settings = *run->settings,
                  .seed = run->seed,
                  .interruptible = run_it != cnm || !cnm_ends_soon(graph),
                  .labels = kith_alloc(graph->node_count, sizeof(uint32_t)),
                  .holders = 1,
                  .mutex = PTHREAD_MUTEX_INITIALIZER,
                  .finished = PTHREAD_COND_INITIALIZER};
    const bool fold = run_it == cnm || run_it == infomap;
    kith_status status = work->labels
                             ? kith_edge_list_make(graph, fold, run->task, &work->list, error)
                             : kith_fail_memory(error);
    if (status == KITH_OK && graph->edge_count > 0)
        status = await(run, name, work, error);
    for (uint32_t node = 0; status == KITH_OK && node < graph->node_count; node++)
        if (kith_graph_degree(graph, node) == 0)
            work->labels[node] = graph->node_count + node;
    if (status == KITH_OK)
        status = kith_cover_from_labels(graph->node_count, work->labels, cover, error);
    let_go(work);
    return status;
}

#define RESOLUTION_SETTING                                                                         \
    {                                                                                              \
        "resolution", "above 1 gives smaller communities", KITH_SETTING_REAL, 1, 0, 1e6, NULL      \
    }

static const kith_setting leiden_settings[] = {
    RESOLUTION_SETTING,
    {"iterations", "passes of the whole method", KITH_SETTING_INTEGER, 2, 1, 1000, NULL},
    {0},
};
static const kith_setting louvain_settings[] = {RESOLUTION_SETTING, {0}};
static const kith_setting infomap_settings[] = {
    {"trials", "attempts, of which the best is kept", KITH_SETTING_INTEGER, 10, 1, 1000, NULL},
    {0},
};

#define DETECTOR(id, description, setting_list, is_slow)                                           \
    static kith_status detect_##id(const kith_run *run, kith_cover **cover, kith_error *error)     \
    {                                                                                              \
        return detect_with(id, #id, run, cover, error);                                            \
    }                                                                                              \
    const kith_detector kith_##id = {.name = #id,                                                  \
                                     .summary = (description),                                     \
                                     .settings = (setting_list),                                   \
                                     .slow = (is_slow),                                            \
                                     .detect = detect_##id}

DETECTOR(leiden, "maximises modularity, keeping communities connected (igraph)", leiden_settings,
         false);
DETECTOR(louvain, "maximises modularity, level by level (igraph)", louvain_settings, true);
DETECTOR(infomap, "shortens the description of a random walk (igraph)", infomap_settings, true);
DETECTOR(cnm, "merges the pair that adds most modularity, again and again (igraph)", NULL, true);

#endif
