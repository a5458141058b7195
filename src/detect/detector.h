#ifndef KITH_DETECT_DETECTOR_H
#define KITH_DETECT_DETECTOR_H

#include "base/bytes.h"
#include "base/settings.h"
#include "base/task.h"
#include "graph/constraints.h"
#include "graph/cover.h"
#include "graph/graph.h"

/* How much work a run should do. The result never depends on the clock or the thread count. */
typedef enum kith_effort {
    KITH_EFFORT_FULL,  /* the method as published; a model takes in all new answers */
    KITH_EFFORT_QUICK, /* a person is waiting: a model redoes only the new answers' surroundings,
                          and from cold gives a first rough result */
    KITH_EFFORT_IDLE,  /* nobody is waiting: a model may spend longer to improve */
} kith_effort;

/* With fewer edges, a quick run might as well look at the whole network. */
enum { KITH_LEAST_EDGES_FOR_NEARBY = 50000 };

/* All that a detector may see. */
typedef struct kith_run {
    const kith_graph *graph;
    const kith_constraints *constraints; /* may be NULL for kith_detect, never for a detector */
    const kith_settings *settings;       /* the same; NULL means the initial ones */
    uint64_t seed;
    kith_effort effort;
    const kith_task *task;
    /* Where a detector with a model keeps it between runs; *model is NULL at first. Constraints
     * may have been added, changed or removed since. A run that fails or is cancelled leaves the
     * model usable. May be NULL for kith_detect, which then starts from cold. */
    void **model;
} kith_run;

enum { KITH_MOST_SOURCES = 16, KITH_MOST_RATED_ANNOTATORS = 32 };

/* How much one source of evidence counts. */
typedef struct kith_source_weight {
    char name[64]; /* "links", "weights", or the name of a layer or a column */
    bool is_column;
    float share; /* of all sources together, 0 to 1 */
} kith_source_weight;

/* What a model believes about its own result. */
typedef struct kith_outlook {
    double wrong_memberships; /* expected number still wrong */
    double next_changes;      /* memberships that the next 50 answers are expected to change */
    double error_rate;        /* estimated share of the answers that are slips */
    kith_u64s doubtful;       /* pair keys of answers that the other evidence contradicts */
    kith_source_weight sources[KITH_MOST_SOURCES]; /* those that count most, heaviest first */
    uint32_t source_count;
    float error_rates[KITH_MOST_RATED_ANNOTATORS]; /* by annotator, as kith_constraints numbers them
                                                    */
    uint32_t rated_annotators;
} kith_outlook;

typedef struct kith_model_kind {
    void (*save)(const void *model, kith_text *bytes);
    /* The bytes are untrusted, and may come from any earlier release. */
    kith_status (*load)(const kith_graph *graph, kith_reader *bytes, void **model,
                        kith_error *error);
    void (*free)(void *model);
    /* Optional. As of the last run, whose constraints these are. */
    kith_status (*outlook)(const void *model, const kith_constraints *constraints,
                           kith_outlook *outlook, kith_error *error);
} kith_model_kind;

typedef enum kith_answer_use {
    KITH_ANSWERS_LENT,    /* through the shared step in lend.h */
    KITH_ANSWERS_NATIVE,  /* the method reads the constraints itself */
    KITH_ANSWERS_IGNORED, /* a baseline */
} kith_answer_use;

typedef struct kith_detector {
    const char *name, *summary;
    const kith_setting *settings;
    kith_answer_use answers;
    bool reads_stated; /* otherwise statements about communities reach it as implied pairs */
    bool slow;         /* on a large network it waits until asked for */
    bool needs_layers; /* the same as another detector on a network without layers */
    /* The edges from which a quick run from cold gives a first rough result; 0 for never. */
    uint64_t rough_from;
    kith_status (*detect)(const kith_run *run, kith_cover **cover, kith_error *error);
    const kith_model_kind *model; /* NULL when every run starts afresh */
} kith_detector;

static inline bool kith_starts_roughly(const kith_detector *detector, const kith_graph *graph)
{
    return detector->rough_from && graph->edge_count >= detector->rough_from;
}

size_t kith_detector_count(void);
const kith_detector *kith_detector_at(size_t index);
/* The error lists the valid names. */
kith_status kith_detector_find(const char *name, const kith_detector **detector, kith_error *error);

/* Runs a detector, lending it the answers if it knows none. What people stated about communities
 * holds in the result, unless the detector is a baseline. */
kith_status kith_detect(const kith_detector *detector, const kith_run *run, kith_cover **cover,
                        kith_error *error);

#endif
