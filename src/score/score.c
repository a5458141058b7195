#include "score/score.h"

#include <math.h>

#include "score/families.h"

static const kith_score_kind kinds[KITH_SCORE_COUNT] = {
    [KITH_SCORE_COMMUNITIES] = {"communities", "How many communities there are", false},
    [KITH_SCORE_MODULARITY] = {"modularity", "Links inside communities, beyond chance", false},
    [KITH_SCORE_MODULARITY_DENSITY] = {"modularity_density",
                                       "Modularity that favours dense communities", false},
    [KITH_SCORE_COVERAGE] = {"coverage", "Share of the links that lie inside a community", false},
    [KITH_SCORE_MIN_MAX_CUT] = {"min_max_cut", "Links out against links inside; lower is better",
                                true},
    [KITH_SCORE_HONOURED] = {"honoured", "Share of the answers that the communities keep", false},
    [KITH_SCORE_NMI] = {"nmi", "Agreement with the truth, when neither overlaps", false},
    [KITH_SCORE_ONMI_LFK] = {"onmi_lfk", "Agreement with the truth (Lancichinetti et al.)", false},
    [KITH_SCORE_ONMI_MAX] = {"onmi_max", "Agreement with the truth (McDaid et al.)", false},
    [KITH_SCORE_F1] = {"f1", "How well communities match their nearest in the truth", false},
    [KITH_SCORE_OVERLAP_F1] = {"overlap_f1", "How well the overlapping nodes were found", false},
};

const kith_score_kind *kith_score_at(kith_score_id id)
{
    return &kinds[id];
}

static double honoured_share(const kith_cover *cover, const kith_constraints *constraints)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < constraints->count; i++) {
        const kith_link *link = &constraints->links[i];
        kept += kith_cover_together(cover, link->a, link->b) == (link->relation == KITH_MUST_LINK);
    }
    return (double)kept / constraints->count;
}

kith_status kith_score(const kith_graph *graph, const kith_cover *cover, const kith_cover *truth,
                       const kith_constraints *constraints, kith_scores *scores, kith_error *error)
{
    return kith_score_with(graph, cover, truth, constraints, NULL, scores, error);
}

kith_status kith_score_with(const kith_graph *graph, const kith_cover *cover,
                            const kith_cover *truth, const kith_constraints *constraints,
                            const kith_task *task, kith_scores *scores, kith_error *error)
{
    for (kith_score_id id = 0; id < KITH_SCORE_COUNT; id++)
        scores->values[id] = NAN;
    if (cover->node_count != graph->node_count ||
        (truth && truth->node_count != graph->node_count) ||
        (constraints && constraints->node_count != graph->node_count))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "the communities or constraints belong to another network");
    scores->values[KITH_SCORE_COMMUNITIES] = cover->community_count;
    if (constraints && constraints->count)
        scores->values[KITH_SCORE_HONOURED] = honoured_share(cover, constraints);
    if (graph->edge_count && !kith_score_structure(graph, cover, task, scores))
        return kith_fail_memory(error);
    if (kith_task_cancelled(task))
        return kith_fail_cancelled(error);
    if (truth && truth->community_count && !kith_score_agreement(cover, truth, scores))
        return kith_fail_memory(error);
    return KITH_OK;
}
