/* kSIM. Žalik, "Maximal neighbor similarity reveals real communities in networks", Scientific
 * Reports 5, 18374 (2015). The common neighbours once, then O(m) a round. */
#include <math.h>

#include "base/random.h"
#include "detect/kernel/common.h"
#include "detect/kernel/merge.h"
#include "detect/kernel/sweep.h"

enum { K, NTH, INDEX, RANDOM };
enum { MOST_ROUNDS = 100 };

typedef enum similarity_index {
    COMMON,
    JACCARD,
    SALTON,
    SORENSEN,
    HUB_PROMOTED,
    HUB_DEPRESSED,
    LEICHT_HOLME_NEWMAN,
    ADAMIC_ADAR,
    RESOURCE_ALLOCATION,
} similarity_index;

static const char *const index_names[] = {"common",   "jaccard",      "salton",
                                          "sorensen", "hub-promoted", "hub-depressed",
                                          "lhn",      "adamic-adar",  "resource-allocation",
                                          NULL};

static const kith_setting settings[] = {
    {"k", "pair with the lowest-degree one of this many most similar neighbours",
     KITH_SETTING_INTEGER, 1, 1, 1e9, NULL},
    {"n", "start from the n-th most similar neighbour", KITH_SETTING_INTEGER, 1, 1, 1e9, NULL},
    {"index", "how similarity is measured", KITH_SETTING_CHOICE, COMMON, 0, RESOURCE_ALLOCATION,
     index_names},
    {"random", "pair with a random one of the k instead, so that each seed gives a partition",
     KITH_SETTING_SWITCH, 0, 0, 1, NULL},
    {0},
};

typedef struct candidate {
    double similarity;
    uint32_t degree, node;
    uint32_t place; /* in the row, which is the order of the ids */
} candidate;

typedef struct ksim {
    kith_workspace work;
    kith_merge_survey survey;
    uint32_t k, nth;
    similarity_index index;
    bool random;
    uint64_t seed;
    const uint32_t *common;
    const double *common_sums; /* instead, for the indices that weigh each common neighbour */
    candidate *candidates;     /* room for a row, a thread */
    uint32_t *partners;
} ksim;

static void measure_overlaps(ksim *state)
{
    kith_workspace *work = &state->work;
    if (state->index != ADAMIC_ADAR && state->index != RESOURCE_ALLOCATION) {
        state->common = kith_common_counts(work);
        return;
    }
    double *worth = kith_workspace_per_node(work, sizeof *worth);
    for (uint32_t node = 0; worth && node < work->graph->node_count; node++) {
        const double degree = KITH_MAX(kith_graph_degree(work->graph, node), 2);
        worth[node] = 1 / (state->index == ADAMIC_ADAR ? log(degree) : degree);
    }
    state->common_sums = kith_common_sums(work, worth);
}

static double similarity(const ksim *state, uint64_t at, double degree, double other_degree)
{
    const double common = state->common ? state->common[at] : state->common_sums[at];
    switch (state->index) {
    case JACCARD:
        return common / (degree + other_degree - common);
    case SALTON:
        return common / sqrt(degree * other_degree);
    case SORENSEN:
        return 2 * common / (degree + other_degree);
    case HUB_PROMOTED:
        return common / KITH_MIN(degree, other_degree);
    case HUB_DEPRESSED:
        return common / KITH_MAX(degree, other_degree);
    case LEICHT_HOLME_NEWMAN:
        return common / (degree * other_degree);
    default:
        return common;
    }
}

static int by_similarity_then_id(const void *first, const void *second)
{
    const candidate *a = first, *b = second;
    if (a->similarity != b->similarity)
        return a->similarity > b->similarity ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

static int by_similarity_then_degree(const void *first, const void *second)
{
    const candidate *a = first, *b = second;
    if (a->similarity == b->similarity && a->degree != b->degree)
        return a->degree < b->degree ? -1 : 1;
    return by_similarity_then_id(a, b);
}

/* Of the k from the n-th most similar on, the one of lowest degree. At k = 1 degree can only break
 * ties. Above that, ties go by id before the k are taken, which gives the paper's figures. */
static uint32_t pick_partner(const ksim *state, uint32_t node, candidate *row, uint32_t count)
{
    const uint32_t first = KITH_MIN(state->nth, count) - 1;
    uint32_t end = first + KITH_MIN(state->k, count - first);
    const candidate *best = row + first;
    if (state->k == 1 && first == 0 && !state->random) {
        for (uint32_t i = 1; i < count; i++)
            best = by_similarity_then_degree(row + i, best) < 0 ? row + i : best;
        return best->node;
    }
    qsort(row, count, sizeof *row,
          state->k == 1 ? by_similarity_then_degree : by_similarity_then_id);
    if (state->random) {
        while (end < count && row[end].similarity == row[end - 1].similarity)
            end++;
        kith_random random = kith_random_stream(state->seed, node);
        return row[first + kith_random_below(&random, end - first)].node;
    }
    for (uint32_t i = first; i < end; i++)
        best = row[i].degree < best->degree ? row + i : best;
    return best->node;
}

static void find_partner(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    ksim *state = context;
    const kith_graph *graph = state->work.graph;
    const kith_span row = kith_graph_neighbours(graph, node);
    candidate *ranked = state->candidates + (size_t)kith_thread_index() * state->work.top_degree;
    kith_fetch_onward(graph, node, graph->offsets, sizeof *graph->offsets);
    for (uint32_t i = 0; i < row.count; i++) {
        const uint32_t degree = kith_graph_degree(graph, row.items[i]);
        ranked[i] = (candidate){similarity(state, graph->offsets[node] + i, row.count, degree),
                                degree, row.items[i], i};
    }
    state->partners[node] = row.count ? pick_partner(state, node, ranked, row.count) : node;
}

static void join_pairs(ksim *state)
{
    kith_workspace *work = &state->work;
    const uint32_t node_count = work->graph->node_count;
    state->partners = kith_workspace_per_node(work, sizeof *state->partners);
    state->candidates =
        kith_pool_take(&work->pool, work->top_degree, (size_t)work->threads * sizeof(candidate));
    kith_visit_all(work, node_count, find_partner, state);
    for (uint32_t node = 0; node < node_count && kith_workspace_turn(work, node); node++)
        kith_unite(work->labels, node, state->partners[node]);
    if (kith_workspace_ok(work))
        kith_forest_flatten(work->labels, node_count);
}

/* The heaviest vote, the lowest label on a tie; one of no weight when nobody voted. */
static kith_label_vote heaviest(const kith_label_tally *tally)
{
    kith_label_vote best = {.label = KITH_NONE};
    for (size_t i = 0; i < tally->size; i++) {
        const kith_label_vote *vote = kith_tally_at(tally, i);
        if (vote->weight > best.weight || (vote->weight == best.weight && vote->label < best.label))
            best = *vote;
    }
    return best;
}

/* The membership criterion: no other community holds more of a node's neighbours. */
static uint32_t choose_community(const void *context, uint32_t node, kith_label_tally *tally)
{
    const kith_workspace *work = context;
    kith_tally_neighbours(tally, work->graph, NULL, work->labels, node);
    const uint32_t home = work->labels[node];
    const kith_label_vote best = heaviest(tally);
    return best.count > kith_tally_find(tally, home)->count ? best.label : home;
}

/* The community criterion: more edges inside than to any one other community. */
static uint32_t choose_merger(const void *context, uint32_t label, const kith_label_tally *border)
{
    const kith_merge_survey *survey = context;
    const kith_label_vote best = heaviest(border);
    const uint64_t enough = KITH_MAX(survey->communities[label].inner_edges, 1);
    return best.weight >= (double)enough ? best.label : KITH_NONE;
}

static bool could_fail_criterion(const void *context, uint32_t label)
{
    const kith_community *community = &((const kith_merge_survey *)context)->communities[label];
    return community->volume >= 3 * community->inner_edges;
}

static void settle(ksim *state)
{
    kith_workspace *work = &state->work;
    state->survey = kith_survey_take(work);
    if (!kith_workspace_ok(work))
        return;
    /* The partners have served, and their room holds the nodes in order. */
    kith_forest_reset(state->partners, work->graph->node_count);
    const kith_span nodes = {state->partners, work->graph->node_count};
    const kith_merge_rule rule = {
        .may_choose = could_fail_criterion, .choose = choose_merger, .context = &state->survey};
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const uint32_t moves = kith_sweep(work, nodes, choose_community, work);
        kith_survey_update(&state->survey);
        if (kith_merge_pass(&state->survey, &rule) == 0 && moves == 0)
            break;
    }
}

static kith_status detect(const kith_run *run, kith_cover **cover, kith_error *error)
{
    const double *values = run->settings->values;
    ksim state = {.work = kith_workspace_open(run->graph, run->task, "ksim"),
                  .k = (uint32_t)values[K],
                  .nth = (uint32_t)values[NTH],
                  .index = (similarity_index)values[INDEX],
                  .random = values[RANDOM] > 0,
                  .seed = run->seed};
    measure_overlaps(&state);
    join_pairs(&state);
    settle(&state);
    return kith_workspace_close(&state.work, cover, error);
}

const kith_detector kith_ksim = {
    .name = "ksim",
    .summary = "joins each node to its most similar neighbour, then merges weak communities",
    .settings = settings,
    .detect = detect,
};
