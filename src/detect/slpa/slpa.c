/* SLPA (Xie, Szymanski and Liu, 2011) and its pairwise constrained form PC-SLPA (Alghamdi and
 * Greene, 2019), which is SLPA when there are no constraints. Time O(T (edges + must-links)),
 * memory O(T nodes) at worst, for T iterations. */
#include <math.h>

#include "base/random.h"
#include "detect/nested.h"
#include "detect/slpa/propagate.h"
#include "detect/slpa/reconcile.h"
#include "detect/slpa/tallies.h"

enum { ITERATIONS, THRESHOLD, ATTEMPTS, WEIGHTED, RULES };
enum { REVISED, PUBLISHED };
enum { FEWEST_EDGES_FOR_ROUGH = 200000, ROUGH_SWEEPS = 5 };

extern const kith_detector kith_lpa, kith_pc_slpa;

static const double flood = 0.8; /* of the nodes in one community */

static const char *const rule_names[] = {"revised", "published", NULL};

#define SLPA_SETTINGS                                                                              \
    {"iterations", "how often each node listens (T)", KITH_SETTING_INTEGER, 100, 1, 1000, NULL},   \
        {"threshold",                                                                              \
         "share of a node's memory that keeps a label (r)",                                        \
         KITH_SETTING_REAL,                                                                        \
         0.1,                                                                                      \
         0,                                                                                        \
         1,                                                                                        \
         NULL},                                                                                    \
        {"attempts",                                                                               \
         "runs to try while one community floods a small network",                                 \
         KITH_SETTING_INTEGER,                                                                     \
         3,                                                                                        \
         1,                                                                                        \
         100,                                                                                      \
         NULL},                                                                                    \
    {                                                                                              \
        "weighted", "a heavier link has a larger vote", KITH_SETTING_SWITCH, 1, 0, 1, NULL         \
    }

static const kith_setting slpa_settings[] = {SLPA_SETTINGS, {0}};
static const kith_setting pc_slpa_settings[] = {
    SLPA_SETTINGS,
    {"rules", "apply each answer by the smallest change, or as the paper's authors do",
     KITH_SETTING_CHOICE, REVISED, 0, PUBLISHED, rule_names},
    {0},
};

static bool is_published(const kith_run *run)
{
    return run->settings->values[RULES] == PUBLISHED;
}

/* r (T + 1), rounded up; the margin keeps 0.07 * 100 from counting as more than 7. */
static uint32_t least_count(double threshold, uint32_t sweeps)
{
    return (uint32_t)fmax(1, ceil(threshold * (sweeps + 1) - 1e-9));
}

static bool has_more_cannot_links(const kith_constraints *constraints, uint32_t node)
{
    return kith_constraints_cannot(constraints, node).count >
           kith_constraints_must(constraints, node).count;
}

/* Step 1. Exchanging labels gives a representative's label a head start, and it floods the
 * communities around unless cannot-links hold it back. So by default only nodes that have more
 * cannot-links than must-links exchange theirs. Release the memories whatever the status. */
static kith_status start_memories(const kith_run *run, const kith_constraints *constraints,
                                  kith_memories *memories, kith_error *error)
{
    kith_links exchanging = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < constraints->count; i++) {
        const kith_link link = constraints->links[i];
        if (link.relation == KITH_MUST_LINK &&
            (is_published(run) || (has_more_cannot_links(constraints, link.a) &&
                                   has_more_cannot_links(constraints, link.b))))
            ok = kith_vec_push(&exchanging, link);
    }
    kith_constraints *partners = NULL;
    kith_status status = ok ? kith_constraints_build(constraints->node_count, exchanging.items,
                                                     exchanging.count, &partners, error)
                            : kith_fail_memory(error);
    if (status == KITH_OK &&
        !kith_memories_start(memories, partners, (uint32_t)run->settings->values[ITERATIONS]))
        status = kith_fail_memory(error);
    kith_constraints_free(partners);
    free(exchanging.items);
    return status;
}

/* The paper's four steps. The third runs only under its rules. */
static kith_status list_memberships(const kith_run *run, const kith_slpa_order *order,
                                    const kith_slpa_workers *workers, kith_memberships *kept,
                                    kith_error *error)
{
    const kith_constraints *processed = is_published(run) ? order->constraints : NULL;
    const uint32_t least =
        least_count(run->settings->values[THRESHOLD], (uint32_t)run->settings->values[ITERATIONS]);
    const kith_slpa_rules rules = {.weighted = run->settings->values[WEIGHTED] > 0,
                                   .spares_hubs = !is_published(run)};
    kith_memories memories = {0};
    kith_tallies tallies = {0};
    kith_status status = start_memories(run, order->constraints, &memories, error);
    if (status == KITH_OK)
        status = kith_slpa_propagate(run, order, workers, &memories, rules, error);
    if (status == KITH_OK && !kith_tallies_count(&tallies, &memories, processed, least))
        status = kith_fail_memory(error);
    kith_memories_release(&memories);
    if (status == KITH_OK && processed)
        kith_tallies_constrain(&tallies, processed);
    if (status == KITH_OK && !kith_tallies_list(&tallies, kept))
        status = kith_fail_memory(error);
    for (size_t i = 0; i < kept->count; i++)
        kept->items[i].node = order->node_at[kept->items[i].node];
    kith_tallies_release(&tallies);
    return status;
}

static kith_status attempt(const kith_run *run, kith_cover **cover, kith_error *error)
{
    kith_slpa_workers workers;
    kith_slpa_order order = {0};
    kith_memberships kept = {0};
    kith_status status =
        kith_slpa_workers_start(&workers, run->graph, run->constraints, run->task)
            ? kith_slpa_order_make(&order, run->graph, run->constraints, run->task, error)
            : kith_fail_memory(error);
    if (status == KITH_OK)
        status = list_memberships(run, &order, &workers, &kept, error);
    kith_slpa_order_release(&order);
    kith_slpa_workers_release(&workers);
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

/* By ill priority one label can flood a small network that has communities, which leaves little to
 * ask. On a large one priority evens out, and another run would only cost time. */
static kith_status least_flooded(const kith_run *run, kith_cover **cover, kith_error *error)
{
    enum { MOST_EDGES = 100000 };
    KITH_TRY(attempt(run, cover, error));
    const double attempts =
        run->graph->edge_count <= MOST_EDGES ? run->settings->values[ATTEMPTS] : 1;
    kith_run next = *run;
    for (uint32_t made = 1; made < attempts && flooding(*cover) > flood; made++) {
        next.seed = kith_mix(next.seed + 1);
        kith_cover *another = NULL;
        const kith_status status = attempt(&next, &another, error);
        const bool replaces = status != KITH_OK || flooding(another) < flooding(*cover);
        kith_cover_free(replaces ? *cover : another);
        *cover = replaces ? another : *cover;
        KITH_TRY(status);
    }
    return KITH_OK;
}

/* A first result to ask from, in a tenth of the time: plain label propagation, unless it floods. */
static kith_status rough_result(const kith_run *run, kith_cover **cover, kith_error *error)
{
    const kith_settings sweeps = {{ROUGH_SWEEPS}};
    kith_run brief = *run;
    brief.settings = &sweeps;
    KITH_TRY(kith_lpa.detect(&brief, cover, error));
    if (flooding(*cover) <= flood)
        return KITH_OK;
    kith_cover_free(*cover);
    *cover = NULL;
    return least_flooded(run, cover, error);
}

static kith_status detect(const kith_run *run, kith_cover **cover, kith_error *error)
{
    if (is_published(run))
        return least_flooded(run, cover, error);
    const bool rough =
        run->effort == KITH_EFFORT_QUICK && kith_starts_roughly(&kith_pc_slpa, run->graph);
    KITH_TRY(rough ? rough_result(run, cover, error) : least_flooded(run, cover, error));
    if (run->constraints->count == 0)
        return KITH_OK;
    kith_cover *found = *cover;
    *cover = NULL;
    const kith_status status =
        kith_slpa_reconcile(run->graph, run->constraints, found, cover, error);
    kith_cover_free(found);
    return status;
}

const kith_detector kith_slpa = {
    .name = "slpa",
    .summary = "speaker-listener label propagation; ignores the answers, as a baseline",
    .settings = slpa_settings,
    .answers = KITH_ANSWERS_IGNORED,
    .detect = detect,
};

const kith_detector kith_pc_slpa = {
    .name = "pc-slpa",
    .summary = "speaker-listener label propagation, steered by the answers",
    .settings = pc_slpa_settings,
    .answers = KITH_ANSWERS_NATIVE,
    .rough_from = FEWEST_EDGES_FOR_ROUGH,
    .detect = detect,
};
