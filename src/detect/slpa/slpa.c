/* SLPA (Xie, Szymanski and Liu, 2011) and its pairwise constrained form PC-SLPA (Alghamdi and
 * Greene, 2019), which is SLPA when there are no constraints. Time O(T (edges + must-links)),
 * memory O(T nodes) at worst, for T iterations. */
#include <math.h>

#include "base/random.h"
#include "detect/nested.h"
#include "detect/slpa/propagate.h"
#include "detect/slpa/tallies.h"

enum { ITERATIONS, THRESHOLD, ATTEMPTS };

static const kith_setting settings[] = {
    [ITERATIONS] = {"iterations", "how often each node listens (T)", KITH_SETTING_INTEGER, 100, 1,
                    1000, NULL},
    [THRESHOLD] = {"threshold", "share of a node's memory that keeps a label (r)",
                   KITH_SETTING_REAL, 0.1, 0, 1, NULL},
    [ATTEMPTS] = {"attempts", "runs to try while one community floods a small network",
                  KITH_SETTING_INTEGER, 3, 1, 100, NULL},
    {0},
};

/* r (T + 1), rounded up; the margin keeps 0.07 * 100 from counting as more than 7. */
static uint32_t least_count(double threshold, uint32_t sweeps)
{
    return (uint32_t)fmax(1, ceil(threshold * (sweeps + 1) - 1e-9));
}

/* Steps 1 and 2. */
static kith_status tally_labels(const kith_run *run, const kith_slpa_order *seating,
                                const kith_crew *crew, kith_tallies *tallies, kith_error *error)
{
    const uint32_t sweeps = (uint32_t)run->settings->values[ITERATIONS];
    const uint32_t least = least_count(run->settings->values[THRESHOLD], sweeps);
    kith_memories memories;
    kith_status status = kith_memories_start(&memories, seating->constraints, sweeps)
                             ? kith_slpa_propagate(run, seating, crew, &memories, error)
                             : kith_fail_memory(error);
    if (status == KITH_OK && !kith_tallies_count(tallies, &memories, seating->constraints, least))
        status = kith_fail_memory(error);
    kith_memories_release(&memories);
    return status;
}

/* All four steps. */
static kith_status list_memberships(const kith_run *run, const kith_slpa_order *seating,
                                    const kith_crew *crew, kith_memberships *kept,
                                    kith_error *error)
{
    kith_tallies tallies = {0};
    kith_status status = tally_labels(run, seating, crew, &tallies, error);
    if (status == KITH_OK) {
        kith_tallies_constrain(&tallies, seating->constraints);
        if (!kith_tallies_list(&tallies, kept))
            status = kith_fail_memory(error);
    }
    for (size_t i = 0; i < kept->count; i++)
        kept->items[i].node = seating->node_at[kept->items[i].node];
    kith_tallies_release(&tallies);
    return status;
}

static kith_status attempt(const kith_run *run, kith_cover **cover, kith_error *error)
{
    kith_crew crew;
    kith_slpa_order seating = {0};
    kith_memberships kept = {0};
    kith_status status =
        kith_crew_gather(&crew, run->graph, run->constraints, run->task)
            ? kith_seating_arrange(&seating, run->graph, run->constraints, &crew, error)
            : kith_fail_memory(error);
    if (status == KITH_OK)
        status = list_memberships(run, &seating, &crew, &kept, error);
    kith_seating_release(&seating);
    kith_crew_release(&crew);
    if (status == KITH_OK)
        status = kith_cover_build_maximal(run->graph->node_count, &kept, cover, error);
    free(kept.items);
    return status;
}

/* The share of the placed nodes that are in the largest community, less a little for each other. */
static double flooding(const kith_cover *cover)
{
    double largest = 0, placed = 0;
    for (uint32_t c = 0; c < cover->community_count; c++)
        largest = KITH_MAX(largest, kith_cover_members(cover, c).count);
    for (uint32_t node = 0; node < cover->node_count; node++)
        placed += kith_cover_of(cover, node).count > 0;
    return largest / KITH_MAX(placed, 1) - 1e-9 * cover->community_count;
}

/* By ill luck one label can flood a small network that has communities, which leaves little to ask.
 * On a large one luck evens out, and another run would only cost time. */
static kith_status detect(const kith_run *run, kith_cover **cover, kith_error *error)
{
    static const double flood = 0.8;
    enum { MOST_EDGES = 100000 };
    KITH_TRY(attempt(run, cover, error));
    const double attempts =
        run->graph->edge_count <= MOST_EDGES ? run->settings->values[ATTEMPTS] : 1;
    kith_run next = *run;
    for (uint32_t made = 1; made < attempts && flooding(*cover) > flood; made++) {
        next.seed = kith_mix(next.seed + 1);
        kith_cover *rival = NULL;
        const kith_status status = attempt(&next, &rival, error);
        const bool replaces = status != KITH_OK || flooding(rival) < flooding(*cover);
        kith_cover_free(replaces ? *cover : rival);
        *cover = replaces ? rival : *cover;
        KITH_TRY(status);
    }
    return KITH_OK;
}

const kith_detector kith_slpa = {
    .name = "slpa",
    .summary = "speaker-listener label propagation; ignores the answers, as a baseline",
    .settings = settings,
    .answers = KITH_ANSWERS_IGNORED,
    .detect = detect,
};

const kith_detector kith_pc_slpa = {
    .name = "pc-slpa",
    .summary = "speaker-listener label propagation, steered by the answers",
    .settings = settings,
    .answers = KITH_ANSWERS_NATIVE,
    .detect = detect,
};
