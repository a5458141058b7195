#include <math.h>
#include <string.h>

#include "api/network.h"
#include "detect/detector.h"
#include "score/score.h"
#include "session/caller.h"

struct kith_result {
    kith_cover *cover;
    kith_scores scores;
};

static kith_status run_and_score(const kith_detector *detector, const kith_run *run,
                                 kith_result **result, kith_error *error)
{
    kith_result *made = *result = kith_alloc(1, sizeof *made);
    if (!made)
        return kith_fail_memory(error);
    KITH_TRY(kith_detect(detector, run, &made->cover, error));
    return kith_score(run->graph, made->cover, NULL, run->constraints, &made->scores, error);
}

kith_status kith_network_detect(const kith_network *network, const char *detector,
                                const char *const *settings, uint64_t seed, kith_result **result,
                                kith_error *error)
{
    return kith_network_detect_with(network, detector, settings, seed, NULL, NULL, result, error);
}

kith_status kith_network_detect_with(const kith_network *network, const char *detector,
                                     const char *const *settings, uint64_t seed,
                                     kith_progress_callback *progress, void *context,
                                     kith_result **result, kith_error *error)
{
    *result = NULL;
    const kith_detector *method = NULL;
    KITH_TRY(kith_detector_find(detector, &method, error));
    kith_settings values = kith_settings_initial(method->settings);
    for (; settings && *settings; settings++)
        KITH_TRY(kith_settings_assign(&values, method->settings, method->name, *settings, error));
    kith_constraints *constraints = NULL;
    KITH_TRY(kith_constraints_build(network->graph->node_count, network->links.items,
                                    network->links.count, &constraints, error));
    kith_caller caller = {.progress = progress, .context = context};
    const kith_task task = kith_caller_task(&caller, 0);
    const kith_run run = {.graph = network->graph,
                          .constraints = constraints,
                          .settings = &values,
                          .seed = seed,
                          .task = &task};
    const kith_status status = run_and_score(method, &run, result, error);
    kith_constraints_free(constraints);
    if (status != KITH_OK) {
        kith_result_free(*result);
        *result = NULL;
    }
    return status;
}

void kith_result_free(kith_result *result)
{
    if (result)
        kith_cover_free(result->cover);
    free(result);
}

const uint32_t *kith_result_members(const kith_result *result, size_t community, size_t *count)
{
    const kith_span members = community < result->cover->community_count
                                  ? kith_cover_members(result->cover, (uint32_t)community)
                                  : (kith_span){0};
    *count = members.count;
    return members.items;
}

double kith_result_score(const kith_result *result, const char *key)
{
    for (kith_score_id id = 0; id < KITH_SCORE_COUNT; id++)
        if (strcmp(kith_score_at(id)->key, key) == 0)
            return result->scores.values[id];
    return NAN;
}
