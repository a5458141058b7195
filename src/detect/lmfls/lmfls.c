/* LMFLS. Li and others, "LMFLS: A new fast local multi-factor node scoring and label
 * selection-based algorithm for community detection", doi:10.1016/j.chaos.2024.115126 (2024). The
 * common neighbours once, then O(m). Where the paper's text and its authors' program differ, this
 * follows the program; docs/methods/detectors.md lists the places. */
#include "detect/lmfls/lmfls.h"

enum { SELECTIONS, FINAL_SELECTIONS, THRESHOLD, MERGE, WEIGHTED, RULES };
enum { PROGRAM, EXAMPLE };

static const char *const rule_names[] = {"program", "example", NULL};

static const kith_setting settings[] = {
    {"iterations", "most passes of the fast label selection", KITH_SETTING_INTEGER, 2, 0, 1000,
     NULL},
    {"final-iterations", "most passes of the final label selection", KITH_SETTING_INTEGER, 2, 0,
     1000, NULL},
    {"threshold", "the commonest label wins outright if this share of it reaches the next",
     KITH_SETTING_REAL, 0.9, 0, 1, NULL},
    {"merge", "merge small communities", KITH_SETTING_SWITCH, 1, 0, 1, NULL},
    {"weighted", "use the edges' weights", KITH_SETTING_SWITCH, 1, 0, 1, NULL},
    {"rules", "follow the authors' program, or the paper's worked example, where they differ",
     KITH_SETTING_CHOICE, PROGRAM, 0, EXAMPLE, rule_names},
    {0},
};

static void label_leaves(kith_workspace *work)
{
    const kith_graph *graph = work->graph;
    for (uint32_t node = 0; node < graph->node_count && kith_workspace_turn(work, node); node++)
        if (kith_graph_degree(graph, node) == 1)
            work->labels[node] = work->labels[graph->neighbours[graph->offsets[node]]];
}

static kith_status detect(const kith_run *run, kith_cover **cover, kith_error *error)
{
    const double *values = run->settings->values;
    kith_lmfls_state state = {.work = kith_workspace_open(run->graph, run->task, "lmfls"),
                              .weights = values[WEIGHTED] > 0 ? run->graph->weights : NULL,
                              .as_example = values[RULES] == EXAMPLE};
    kith_lmfls_rank(&state);
    kith_lmfls_attract(&state);
    kith_lmfls_select(&state, (uint32_t)values[SELECTIONS], values[THRESHOLD]);
    kith_lmfls_select_finally(&state, (uint32_t)values[FINAL_SELECTIONS]);
    if (values[MERGE] > 0)
        kith_lmfls_merge(&state);
    label_leaves(&state.work);
    return kith_workspace_close(&state.work, cover, error);
}

const kith_detector kith_lmfls = {
    .name = "lmfls",
    .summary = "ranks nodes by importance, and lets each select a label in a few fast passes",
    .settings = settings,
    .detect = detect,
};
