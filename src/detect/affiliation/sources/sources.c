/* Decides which labels the sources learn from and when they are weighed afresh, and runs the steps
 * in their order: label, weigh, regress, calibrate, mix. */
#include "detect/affiliation/sources/sources.h"

#include "base/random.h"
#include "detect/affiliation/model.h"
#include "detect/affiliation/sources/neighbours.h"

enum {
    MOST_TRAINING = 1024,
    LEAST_TRAINING = 32,
    MOST_WEIGHING = 256,
    TYPICAL_WIDTH = 256,
};

/* In multiplications, for scoring all nodes once. A larger network gets fewer training nodes. */
static const double MOST_WORK = 1.6e10;
/* Between these shares of the latest pair answers on labelled nodes, the sampler gives way. */
static const float FEW_EXAMPLES = 1.5F; /* labelled nodes for each community */
static const float FEW_FOLLOWED = 0.5F, MOST_FOLLOWED = 0.9F;

bool kith_evidence_init(kith_evidence *sources, const kith_graph *graph, const kith_tuning *tuning,
                        const kith_task *task)
{
    *sources = (kith_evidence){.graph = graph, .tuning = tuning, .must_learn = true};
    return kith_columns_read(&sources->columns, graph, task) &&
           kith_columns_join(&sources->columns, graph, task, &sources->profiles) &&
           kith_add_neighbour_links(graph, &sources->profiles, tuning->neighbour_gain, task,
                                    &sources->linked);
}

static void release_learnt(kith_learnt *learnt)
{
    kith_calibration_release(&learnt->calibration);
    kith_process_release(&learnt->process);
    kith_labelled_release(&learnt->labelled);
}

void kith_evidence_release(kith_evidence *sources)
{
    kith_mixture_release(&sources->mixture);
    release_learnt(&sources->learnt);
    kith_columns_release(&sources->columns);
    kith_vectors_release(&sources->profiles);
    kith_graph_free(sources->linked);
    kith_forecasts_release(&sources->forecasts);
    kith_source_list_cut(&sources->list, 0);
    free(sources->list.items);
    kith_sparse_release(&sources->step);
    *sources = (kith_evidence){0};
}

static bool has_columns(const kith_evidence *sources)
{
    return sources->columns.features.count > 0;
}

bool kith_evidence_forecast(kith_model *model, const kith_constraints *constraints)
{
    kith_forecasts *forecasts = &model->sources.forecasts;
    kith_u32s placed = {0};
    const bool listed = kith_list_placed(&constraints->stated, &placed);
    const bool needs_blocks =
        !forecasts->blocks &&
        (placed.count > 0 || (has_columns(&model->sources) && constraints->count > 0));
    if (listed && (!needs_blocks || kith_forecasts_keep_blocks(forecasts, &model->posterior)))
        return kith_forecasts_update(forecasts, placed, &model->posterior);
    free(placed.items);
    return false;
}

bool kith_evidence_may_wait(const kith_model *model)
{
    const kith_evidence *sources = &model->sources;
    const kith_cover *known = sources->learnt.hash ? sources->learnt.labelled.known : NULL;
    /* Questions that place by pairs each build on the labels that the last answer gave. */
    bool holds = !sources->must_learn && !sources->by_pairs;
    for (uint32_t c = 0; holds && known && c < known->community_count; c++) {
        const uint32_t stated = kith_placements_find(&model->placements, kith_cover_id(known, c));
        const kith_span members = kith_cover_members(known, c);
        for (uint32_t i = 0; holds && i < members.count; i++)
            holds = kith_placed_in(&model->placements, members.items[i], stated) <=
                    KITH_PLACED_IN_CHILD;
    }
    return holds;
}

/* The number of equal communities that would make two nodes as likely to share one, as the sampler
 * saw them before the first answer. Where its merges lead to few, they are better left to go on. */
static bool count_effective(const kith_model *model, double *count)
{
    const uint32_t node_count = model->sources.graph->node_count;
    const uint32_t *blocks = model->sources.forecasts.blocks;
    uint32_t *sizes =
        kith_alloc(blocks ? node_count : kith_model_community_room(model), sizeof *sizes);
    if (!sizes)
        return false;
    double squares = 0;
    for (uint32_t node = 0; node < node_count; node++) {
        const uint32_t block = blocks ? blocks[node] : kith_model_home(model, node);
        squares += block == KITH_NONE ? 1 : 2.0 * sizes[block]++ + 1;
    }
    *count = (double)node_count * node_count / KITH_MAX(squares, 1);
    free(sizes);
    return true;
}

/* Proving k communities apart takes k (k - 1) / 2 pairs, so it pays only while they are few. It
 * starts when the sampler sees few, or has too few links to tell, and ends if the answers keep
 * turning up new ones. */
static bool places_by_pairs(const kith_model *model, const kith_pair_labels *pairs, double count)
{
    const kith_tuning *tuning = model->sources.tuning;
    const kith_graph *graph = model->sources.graph;
    const bool sparse = (float)graph->edge_count < tuning->few_links * (float)graph->node_count;
    return (float)(pairs->count + pairs->singletons) <= tuning->most_proven &&
           (sparse || count <= tuning->few_communities);
}

static bool label(kith_model *model, const kith_constraints *constraints, kith_labelled *labelled)
{
    kith_evidence *sources = &model->sources;
    kith_pair_labels pairs = {0};
    double count = 0;
    bool ok = !has_columns(sources) ||
              (kith_label_pairs(&pairs, constraints) && count_effective(model, &count));
    sources->by_pairs = ok && has_columns(sources) && places_by_pairs(model, &pairs, count);
    const bool heard = sources->by_pairs && constraints->count > 0;
    const float trust = (pairs.followed - FEW_FOLLOWED) / (MOST_FOLLOWED - FEW_FOLLOWED);
    sources->most_share = heard ? 1 - KITH_MAX(0.F, KITH_MIN(trust, 1.F)) : 1;
    if (heard || sources->forecasts.placed.count > 0)
        ok = ok && kith_label_nodes(labelled, constraints, heard ? &pairs : NULL);
    free(pairs.labels);
    return ok;
}

/* Remakes the sources that depend on the columns' relevance, and at first all the others too. */
static bool make_sources(kith_evidence *sources, const kith_task *task)
{
    const kith_source_input input = {sources->graph, &sources->columns, &sources->step, task};
    kith_source_list *list = &sources->list;
    kith_source_list_cut(list, sources->lasting_count);
    if (sources->lasting_count == 0) {
        const kith_evidence_source blocks = {.origin = KITH_FROM_LINKS,
                                             .prior = sources->tuning->blocks_prior,
                                             .labels = sources->forecasts.blocks};
        kith_sparse_release(&sources->step);
        if (!((!has_columns(sources) ||
               kith_diffusion_step(sources->graph, true, &sources->step)) &&
              kith_source_add(list, blocks) && kith_add_diffusion_sources(&input, list) &&
              kith_add_text_sources(&input, list) && kith_add_vector_sources(&input, list)))
            return false;
        sources->lasting_count = list->count;
    }
    return kith_add_field_sources(&input, list);
}

/* Only a node that shares a community with an earlier one tells which source to follow. With few of
 * those, more steps would fit the weights to chance. */
static uint32_t weighing_steps(const kith_cover *known, kith_span nodes, const kith_tuning *tuning)
{
    uint32_t telling = 0;
    for (uint32_t i = 0; i < nodes.count; i++) {
        bool shares = false;
        for (uint32_t j = 0; j < i && !shares; j++)
            shares = kith_cover_together(known, nodes.items[i], nodes.items[j]);
        telling += shares;
    }
    return (uint32_t)KITH_MIN(tuning->steps_per_label * (float)telling,
                              tuning->most_weighing_steps);
}

/* The weights rest on the oldest labels, whose number is rounded down to its three leading bits.
 * So they are fitted again only when the labels have grown by an eighth or more. */
static bool weigh(kith_evidence *sources, const kith_labelled *labelled, const kith_task *task)
{
    size_t unit = 1;
    while (labelled->nodes.count / unit >= 16)
        unit *= 2;
    const size_t count = labelled->nodes.count / unit * unit;
    const uint64_t hash = kith_labelled_hash(labelled, count);
    if (hash == sources->weighed_for)
        return true;
    sources->weighed_for = 0;
    uint32_t sample[MOST_WEIGHING];
    const kith_span nodes = {sample, (uint32_t)KITH_MIN(count, MOST_WEIGHING)};
    for (uint32_t i = 0; i < nodes.count; i++)
        sample[i] = labelled->nodes.items[i * count / nodes.count];
    sources->noise = sources->tuning->least_noise;
    if (!kith_columns_rate(&sources->columns, labelled->known,
                           (kith_span){labelled->nodes.items, (uint32_t)count}) ||
        !make_sources(sources, task) ||
        !kith_weigh_sources(&sources->list, labelled->known, nodes,
                            weighing_steps(labelled->known, nodes, sources->tuning),
                            &sources->noise))
        return false;
    sources->weighed_for = hash;
    return true;
}

static size_t training_room(const kith_cover *known)
{
    const double per_node = (double)known->node_count * (TYPICAL_WIDTH + known->community_count);
    return (size_t)KITH_MAX(LEAST_TRAINING, KITH_MIN(MOST_WORK / per_node, MOST_TRAINING));
}

/* If there are too many, each community in turn gives one of its nodes. */
static bool choose_training(const kith_labelled *labelled, kith_u32s *training)
{
    const kith_cover *known = labelled->known;
    const size_t count = labelled->nodes.count;
    uint64_t *keys = kith_alloc_raw(count, sizeof *keys);
    uint32_t *turns = kith_alloc(known->community_count, sizeof *turns);
    const bool ok = keys && turns && kith_vec_reserve(training, MOST_TRAINING);
    if (ok) {
        for (size_t i = 0; i < count; i++)
            keys[i] = kith_mix(labelled->nodes.items[i]) << 32 | labelled->nodes.items[i];
        kith_sort_u64(keys, count);
        for (size_t i = 0; i < count; i++) {
            const kith_span own = kith_cover_of(known, (uint32_t)keys[i]);
            uint64_t turn = UINT32_MAX;
            for (uint32_t j = 0; j < own.count; j++) {
                const uint32_t taken = turns[own.items[j]]++;
                turn = KITH_MIN(turn, taken);
            }
            keys[i] = turn << 32 | (uint32_t)keys[i];
        }
        kith_sort_u64(keys, count);
        training->count = KITH_MIN(count, training_room(known));
        for (size_t i = 0; i < training->count; i++)
            training->items[i] = (uint32_t)keys[i];
    }
    free(keys);
    free(turns);
    return ok;
}

static bool regress(const kith_evidence *sources, kith_learnt *learnt, const kith_task *task)
{
    const kith_labelled *labelled = &learnt->labelled;
    const kith_tuning *tuning = sources->tuning;
    kith_process *process = &learnt->process;
    process->noise = sources->noise;
    return choose_training(labelled, &process->nodes) &&
           kith_process_fit(process, &sources->list, labelled->known, task) &&
           kith_process_add_centroids(process, &sources->list, labelled->known,
                                      tuning->centroid_gain, tuning->centroid_sharpness) &&
           !kith_task_cancelled(task) &&
           kith_process_measure_coverage(
               process, &sources->list, labelled->known,
               (kith_span){labelled->nodes.items, (uint32_t)labelled->nodes.count}) &&
           kith_calibrate(&learnt->calibration, labelled, process, sources->forecasts.blocks,
                          tuning);
}

bool kith_evidence_learn(kith_model *model, const kith_run *run)
{
    kith_evidence *sources = &model->sources;
    kith_learnt fresh = {0};
    bool ok = label(model, run->constraints, &fresh.labelled);
    /* With more communities than it can have examples of, the regression has nothing to add. */
    const kith_cover *known = fresh.labelled.known;
    if (ok && known && known->community_count <= training_room(known) * 3 / 4)
        fresh.hash = kith_labelled_hash(&fresh.labelled, fresh.labelled.nodes.count);
    const bool as_before = fresh.hash && fresh.hash == sources->learnt.hash;
    if (ok && known && fresh.hash && !as_before)
        ok = weigh(sources, &fresh.labelled, run->task) && regress(sources, &fresh, run->task);
    if (ok && !as_before) {
        const kith_learnt earlier = sources->learnt;
        kith_mixture_release(&sources->mixture);
        sources->learnt = fresh;
        fresh = earlier;
    }
    sources->must_learn &= !ok;
    release_learnt(&fresh);
    return ok;
}

/* Until it has made forecasts, the sampler is trusted as far as the labels follow the links. */
static float prior_share(const kith_evidence *sources)
{
    float links = 0;
    for (size_t i = 0; i < sources->list.count; i++)
        if (sources->list.items[i].origin < KITH_FROM_COLUMN)
            links += sources->list.items[i].weight;
    return sources->tuning->sampler_prior * links * links;
}

/* Questions go where the sampler is least sure, so its forecasts do it less than justice where its
 * blocks are the communities. And labels from pairs count only as far as the pairs placed nodes. */
static float least_share(const kith_evidence *sources)
{
    const float placed =
        (float)sources->forecasts.placed.count / (float)sources->learnt.labelled.nodes.count;
    /* On bare links, one or two examples a community tell less than the sampler knows already. */
    const float examples = (float)sources->learnt.labelled.nodes.count /
                           (float)sources->learnt.labelled.known->community_count;
    const bool bare =
        !has_columns(sources) && !sources->graph->weights && sources->graph->layers.count < 2;
    const float scarce = bare ? KITH_MIN(2 - examples / FEW_EXAMPLES, 1.F) : 0;
    return KITH_MAX(
        KITH_MAX(scarce, sources->tuning->block_trust * sources->learnt.calibration.block_match),
        sources->most_share * (1 - placed));
}

bool kith_evidence_mix(kith_model *model)
{
    kith_evidence *sources = &model->sources;
    kith_mixture_release(&sources->mixture);
    if (!sources->learnt.hash)
        return true;
    const kith_share_prior prior = {sources->forecasts.placed.count > 0 ? prior_share(sources) : 1,
                                    sources->tuning->sampler_prior_strength, least_share(sources),
                                    sources->most_share};
    return kith_mixture_make(&sources->mixture, &model->posterior, &sources->learnt.calibration,
                             &sources->forecasts, prior);
}
