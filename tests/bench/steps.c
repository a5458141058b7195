/* Probes of the library's single steps. */
#include "ask/strategy.h"
#include "base/random.h"
#include "graph/generate/generate.h"
#include "io/write.h"
#include "probe.h"
#include "score/score.h"

void probe_generate(const probe *asked)
{
    kith_lfr lfr = kith_lfr_defaults();
    lfr.nodes = (uint32_t)probe_number(asked->arguments[0]);
    lfr.degree = probe_number(asked->arguments[1]);
    lfr.mixing = probe_number(asked->arguments[2]);
    lfr.overlap = 0.1;
    lfr.memberships = 2;
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    const double started = probe_start();
    probe_check(kith_generate_lfr(&lfr, &asked->task, &graph, &truth, &probe_error));
    probe_stop(started);
    probe_check(kith_write_graph(asked->edges, "edges", graph, NULL, &probe_error));
    probe_check(kith_write_cover(asked->truth, "lines", graph, truth, "lfr", &probe_error));
    kith_cover_free(truth);
    kith_graph_free(graph);
}

void probe_load(const probe *asked)
{
    const double started = probe_start();
    kith_graph *graph = probe_graph(asked);
    probe_stop(started);
    probe_report("nodes", graph->node_count);
    probe_report("edges", (double)graph->edge_count);
    kith_graph_free(graph);
}

static uint32_t random_step(const kith_graph *graph, uint32_t node, kith_random *random)
{
    const kith_span around = kith_graph_neighbours(graph, node);
    return around.count ? around.items[kith_random_below(random, around.count)] : node;
}

/* On pairs two steps apart, which gives both kinds of answer. */
static kith_constraints *some_answers(const kith_graph *graph, const kith_cover *truth,
                                      uint32_t count)
{
    kith_random random = kith_random_stream(1, 0);
    kith_links links = {0};
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t a = kith_random_below(&random, graph->node_count);
        const uint32_t b = random_step(graph, random_step(graph, a, &random), &random);
        if (!kith_vec_push(&links,
                           (kith_link){a, b, probe_answer(graph, truth, a, b), .agreeing = 1}))
            probe_check(kith_fail_memory(&probe_error));
    }
    kith_constraints *answers = NULL;
    probe_check(kith_constraints_build(graph->node_count, links.items, links.count, &answers,
                                       &probe_error));
    free(links.items);
    return answers;
}

/* What the probes below start from. */
typedef struct workbench {
    kith_graph *graph;
    kith_cover *truth, *cover;
    kith_constraints *answers;
    const kith_detector *detector;
    void *model;
} workbench;

static workbench set_up(const probe *asked, const char *detector, uint32_t answer_count)
{
    workbench bench = {0};
    probe_check(kith_detector_find(detector, &bench.detector, &probe_error));
    bench.graph = probe_graph(asked);
    bench.truth = probe_truth(asked, bench.graph);
    bench.answers = some_answers(bench.graph, bench.truth, answer_count);
    return bench;
}

static void detect(const probe *asked, workbench *bench)
{
    const kith_run run = {.graph = bench->graph,
                          .constraints = bench->answers,
                          .seed = 1,
                          .task = &asked->task,
                          .model = &bench->model};
    probe_check(kith_detect(bench->detector, &run, &bench->cover, &probe_error));
}

static kith_scores score(const workbench *bench)
{
    kith_scores scores;
    probe_check(kith_score(bench->graph, bench->cover, bench->truth, bench->answers, &scores,
                           &probe_error));
    return scores;
}

static void clear_away(workbench *bench)
{
    if (bench->model)
        bench->detector->model->free(bench->model);
    kith_constraints_free(bench->answers);
    kith_cover_free(bench->cover);
    kith_cover_free(bench->truth);
    kith_graph_free(bench->graph);
}

void probe_detect(const probe *asked)
{
    workbench bench =
        set_up(asked, asked->arguments[0], (uint32_t)probe_number(asked->arguments[1]));
    const double started = probe_start();
    detect(asked, &bench);
    probe_stop(started);
    if (bench.truth)
        probe_report("onmi_lfk", score(&bench).values[KITH_SCORE_ONMI_LFK]);
    clear_away(&bench);
}

void probe_select(const probe *asked)
{
    const kith_strategy *strategy = NULL;
    probe_check(kith_strategy_find(asked->arguments[0], &strategy, &probe_error));
    workbench bench = set_up(asked, strategy->basis ? strategy->basis : strategy->lead, 0);
    detect(asked, &bench);
    const kith_settings settings = kith_settings_initial(strategy->settings);
    const kith_selection selection = {.graph = bench.graph,
                                      .constraints = bench.answers,
                                      .asked = &(kith_map){0},
                                      .cover = bench.cover,
                                      .model = bench.model,
                                      .settings = &settings,
                                      .seed = 1,
                                      .round = 1,
                                      .wanted = 1,
                                      .task = &asked->task};
    kith_questions questions = {0};
    const double started = probe_start();
    probe_check(strategy->select(&selection, &questions, &probe_error));
    probe_stop(started);
    kith_questions_release(&questions);
    clear_away(&bench);
}

void probe_score(const probe *asked)
{
    workbench bench = set_up(asked, "lpa", 0);
    detect(asked, &bench);
    const double started = probe_start();
    score(&bench);
    probe_stop(started);
    clear_away(&bench);
}
