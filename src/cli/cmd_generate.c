#include <math.h>
#include <string.h>

#include "cli/clashes.h"
#include "cli/console.h"
#include "cli/fields.h"
#include "graph/generate/generate.h"
#include "io/write/numbered.h"

/* The graph formats, with the plain edge list as the default. */
static const char *const formats[] = {"edges", "csv", "tsv", "graphml", "gexf"};
#define FORMATS "edges, csv, tsv, graphml, gexf"

static const double default_mixing = 0.3, tolerated_miss = 0.02;

typedef struct network {
    kith_graph *graph;
    kith_cover *truth;
} network;

static uint32_t whole(const kith_call *call, kith_flag_id flag, double otherwise)
{
    return (uint32_t)kith_call_whole(call, flag, (uint64_t)fmin(otherwise, UINT32_MAX));
}

static kith_status make_lfr(const kith_call *call, network *made, kith_error *error)
{
    kith_lfr asked = kith_lfr_defaults();
    asked.nodes = whole(call, KITH_FLAG_NODE_COUNT, asked.nodes);
    asked.degree = kith_call_real(call, KITH_FLAG_DEGREE, asked.degree);
    asked.max_degree = whole(call, KITH_FLAG_MAX_DEGREE, 2.5 * asked.degree);
    asked.min_size = whole(call, KITH_FLAG_MIN_SIZE,
                           fmin(asked.degree, whole(call, KITH_FLAG_MAX_SIZE, INFINITY)));
    asked.max_size = whole(call, KITH_FLAG_MAX_SIZE, 2 * fmax(asked.max_degree, asked.min_size));
    asked.mixing = kith_call_real(call, KITH_FLAG_MIXING, default_mixing);
    asked.overlap = kith_call_real(call, KITH_FLAG_OVERLAP, asked.overlap);
    asked.memberships = whole(call, KITH_FLAG_MEMBERSHIPS, asked.memberships);
    asked.degree_exponent = kith_call_real(call, KITH_FLAG_DEGREE_EXPONENT, asked.degree_exponent);
    asked.size_exponent = kith_call_real(call, KITH_FLAG_SIZE_EXPONENT, asked.size_exponent);
    asked.seed = kith_call_whole(call, KITH_FLAG_SEED, asked.seed);
    if (kith_call_has(call, KITH_FLAG_MEMBERSHIPS) && !kith_call_has(call, KITH_FLAG_OVERLAP))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "--memberships needs --overlap, the share of nodes that have so many");
    return kith_generate_lfr(&asked, &call->task, &made->graph, &made->truth, error);
}

static kith_status make_gn(const kith_call *call, network *made, kith_error *error)
{
    const uint32_t communities = whole(call, KITH_FLAG_COMMUNITIES, 4);
    const uint32_t nodes = whole(call, KITH_FLAG_NODE_COUNT, 32.0 * communities);
    const double degree = kith_call_real(call, KITH_FLAG_DEGREE, 16);
    if (nodes % communities != 0)
        return kith_fail(error, KITH_ERROR_USAGE, "%u nodes do not make %u equal communities",
                         nodes, communities);
    kith_lfr asked = kith_lfr_uniform(communities, nodes / communities, (uint32_t)ceil(degree));
    asked.degree = degree;
    asked.mixing = kith_call_real(call, KITH_FLAG_MIXING, default_mixing);
    asked.seed = kith_call_whole(call, KITH_FLAG_SEED, asked.seed);
    return kith_generate_lfr(&asked, &call->task, &made->graph, &made->truth, error);
}

static kith_status make_caveman(const kith_call *call, network *made, kith_error *error)
{
    kith_caveman asked = kith_caveman_defaults();
    asked.nodes = whole(call, KITH_FLAG_NODE_COUNT, asked.nodes);
    asked.communities = whole(call, KITH_FLAG_COMMUNITIES, asked.communities);
    asked.min_size = whole(call, KITH_FLAG_MIN_SIZE, asked.min_size);
    asked.mixing = kith_call_real(call, KITH_FLAG_MIXING, default_mixing);
    asked.seed = kith_call_whole(call, KITH_FLAG_SEED, asked.seed);
    return kith_generate_caveman(&asked, &call->task, &made->graph, &made->truth, error);
}

#define POWER_LAW_FLAGS                                                                            \
    KITH_FLAG_MAX_DEGREE, KITH_FLAG_MAX_SIZE, KITH_FLAG_OVERLAP, KITH_FLAG_MEMBERSHIPS,            \
        KITH_FLAG_DEGREE_EXPONENT, KITH_FLAG_SIZE_EXPONENT

typedef struct generator {
    const char *name;
    kith_status (*make)(const kith_call *call, network *made, kith_error *error);
    const kith_flag_id *foreign; /* flags that mean nothing to it */
} generator;

static const generator generators[] = {
    {"lfr", make_lfr, KITH_FLAGS(KITH_FLAG_COMMUNITIES)},
    {"gn", make_gn, KITH_FLAGS(POWER_LAW_FLAGS, KITH_FLAG_MIN_SIZE)},
    {"caveman", make_caveman, KITH_FLAGS(POWER_LAW_FLAGS, KITH_FLAG_DEGREE)},
};

static kith_status make(const kith_call *call, network *made, kith_error *error)
{
    const char *name = kith_call_operand(call, 0);
    for (size_t i = 0; i < KITH_COUNT(generators); i++) {
        if (strcmp(generators[i].name, name) != 0)
            continue;
        for (const kith_flag_id *id = generators[i].foreign; *id; id++)
            if (kith_call_has(call, *id))
                return kith_fail(error, KITH_ERROR_USAGE, "--%s does not apply to %s",
                                 kith_flag_at(*id)->name, name);
        return generators[i].make(call, made, error);
    }
    return kith_fail(error, KITH_ERROR_USAGE,
                     "there is no benchmark '%s'; there are lfr, gn and caveman", name);
}

static kith_status report(const kith_call *call, const network *made, kith_error *error)
{
    const kith_graph *graph = made->graph;
    const double mixing = kith_measure_mixing(graph, made->truth);
    const double asked = kith_call_real(call, KITH_FLAG_MIXING, default_mixing);
    const double degree = 2 * (double)graph->edge_count / graph->node_count;
    kith_note("%u nodes, %.0f edges, %u communities; mean degree %.2f, mixing %.3f",
              graph->node_count, (double)graph->edge_count, made->truth->community_count, degree,
              mixing);
    if (fabs(mixing - asked) > tolerated_miss)
        kith_note("kith: warning: the mixing is %.3f, not %g: the communities are too %s", mixing,
                  asked, mixing > asked ? "small for these degrees" : "few");
    if (!kith_call_has(call, KITH_FLAG_TRUTH_OUTPUT))
        kith_note("--truth FILE would write the communities too.");
    if (!kith_call_has(call, KITH_FLAG_JSON))
        return KITH_OK;
    kith_cli_fields fields = {0};
    kith_fields_count(&fields, "nodes", graph->node_count);
    kith_fields_count(&fields, "edges", graph->edge_count);
    kith_fields_count(&fields, "communities", made->truth->community_count);
    kith_fields_real(&fields, "degree", degree);
    kith_fields_real(&fields, "mixing", mixing);
    return kith_fields_print(&fields, true, error);
}

static kith_status run(const kith_call *call, kith_error *error)
{
    const char *path = kith_call_text(call, KITH_FLAG_OUTPUT);
    const char *truth_path = kith_call_text(call, KITH_FLAG_TRUTH_OUTPUT);
    if (truth_path && strcmp(truth_path, path ? path : "-") == 0)
        return kith_fail(error, KITH_ERROR_USAGE, "the network and its truth need a file each");
    KITH_TRY(kith_check_json_is_alone(call, error));
    size_t format = 0;
    KITH_TRY(kith_choose_format(FORMATS, kith_call_text(call, KITH_FLAG_EXPORT_FORMAT), path,
                                &format, error));
    network made = {0};
    kith_status status = make(call, &made, error);
    kith_progress_clear();
    if (status == KITH_OK && truth_path)
        status = kith_write_cover(truth_path, NULL, made.graph, made.truth, "truth", error);
    if (status == KITH_OK)
        status = format == 0 ? kith_write_numbered_edges(path, made.graph, error)
                             : kith_write_graph(path, formats[format], made.graph, NULL, error);
    if (status == KITH_OK)
        status = report(call, &made, error);
    kith_graph_free(made.graph);
    kith_cover_free(made.truth);
    return status;
}

static const char *choice(size_t operand, size_t index)
{
    return operand == 0 && index < KITH_COUNT(generators) ? generators[index].name : NULL;
}

const kith_command kith_cmd_generate = {
    .name = "generate",
    .usage = "lfr|gn|caveman [-o FILE] [--truth FILE]",
    .summary = "Make a benchmark network with known communities",
    .details = "  lfr       degrees and community sizes follow power laws; may overlap\n"
               "  gn        Girvan-Newman: equal communities and equal degrees\n"
               "  caveman   cliques of unequal size, with a share of their links moved\n\n"
               "The formats are " FORMATS ".",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_OUTPUT, KITH_FLAG_TRUTH_OUTPUT, KITH_FLAG_EXPORT_FORMAT,
                        KITH_FLAG_NODE_COUNT, KITH_FLAG_MIXING, KITH_FLAG_DEGREE,
                        KITH_FLAG_COMMUNITIES, KITH_FLAG_MIN_SIZE, POWER_LAW_FLAGS, KITH_FLAG_SEED,
                        KITH_FLAG_JSON, KITH_FLAG_THREADS),
    .choice = choice,
    .run = run,
};
