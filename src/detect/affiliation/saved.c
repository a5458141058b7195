/* The model as bytes. A release that changes the layout raises VERSION, and should go on reading
 * the earlier ones: a session can make a model afresh from its statements, but the answers then
 * lose their forecasts, and with those much of what they taught. */

#include "detect/affiliation/model.h"

enum {
    VERSION = 3,
    WITHOUT_LESSONS = 2, /* and with another merge feature in the place of the likeness */
    REAL_UNITS = 4096,   /* features and chances are kept in fixed point */
    REAL_LIMIT = 64,
};

static uint32_t to_units(float value)
{
    const double clamped = KITH_MAX(-REAL_LIMIT, KITH_MIN(REAL_LIMIT, (double)value));
    return (uint32_t)((clamped + REAL_LIMIT) * REAL_UNITS + 0.5);
}

static float from_units(uint32_t units)
{
    return (float)units / REAL_UNITS - REAL_LIMIT;
}

static float take_real(kith_reader *bytes)
{
    return from_units(kith_take_below(bytes, 2 * REAL_LIMIT * REAL_UNITS + 1));
}

static float take_chance(kith_reader *bytes)
{
    const float chance = take_real(bytes);
    bytes->failed |= chance < 0 || chance > 1;
    return chance;
}

static void put_node(kith_text *bytes, const kith_block_set *set, const kith_tally_row *tally)
{
    kith_put_uint(bytes, set->count);
    for (uint32_t i = 0; i < set->count; i++)
        kith_put_uint(bytes, set->blocks[i]);
    kith_put_uint(bytes, tally->count);
    for (uint32_t i = 0; i < tally->count; i++) {
        kith_put_uint(bytes, tally->blocks[i]);
        kith_put_uint(bytes, tally->shares[i]);
    }
    kith_put_uint(bytes, tally->visits);
    kith_put_uint(bytes, tally->calm);
}

static void take_node(kith_reader *bytes, kith_chain *chain, uint32_t node)
{
    kith_block_set *set = &chain->sets[node];
    const uint32_t count = kith_take_below(bytes, KITH_MOST_BLOCKS + 1);
    for (; set->count < count; set->count++) {
        const uint32_t block = kith_take_below(bytes, chain->block_room);
        bytes->failed |= kith_block_set_has(set, block);
        set->blocks[set->count] = block;
    }
    kith_tally_row *tally = &chain->tallies[node];
    tally->count = (uint8_t)kith_take_below(bytes, KITH_TALLY_ROOM + 1);
    for (uint32_t i = 0; i < tally->count; i++) {
        tally->blocks[i] = kith_take_below(bytes, chain->block_room);
        tally->shares[i] = (uint16_t)kith_take_below(bytes, KITH_TALLY_WHOLE + 1);
    }
    tally->visits = (uint8_t)kith_take_below(bytes, KITH_TALLY_MEMORY + 1);
    tally->calm = (uint8_t)kith_take_below(bytes, UINT8_MAX + 1);
    bytes->failed |= set->count == 0 || tally->count == 0;
}

static void put_chain(kith_text *bytes, const kith_chain *chain)
{
    kith_put_uint(bytes, chain->graph->node_count);
    kith_put_uint(bytes, chain->sweeps);
    kith_put_uint(bytes, chain->next_block);
    kith_put_double(bytes, chain->priors.mixing);
    kith_put_double(bytes, chain->priors.novelty);
    for (uint32_t size = 0; size <= KITH_MOST_BLOCKS; size++)
        kith_put_double(bytes, chain->priors.set_sizes[size]);
    for (uint32_t node = 0; node < chain->graph->node_count; node++)
        put_node(bytes, &chain->sets[node], &chain->tallies[node]);
    for (uint32_t node = 0; node < chain->graph->node_count; node++)
        kith_put_uint(bytes, chain->damping[node]);
    for (uint32_t block = 0; block < chain->block_room; block++)
        kith_put_uint(bytes, chain->families[block]);
}

static double take_between(kith_reader *bytes, double least, double most)
{
    const double value = kith_take_double(bytes);
    bytes->failed |= !(value >= least && value <= most);
    return value;
}

static void take_chain(kith_reader *bytes, kith_chain *chain)
{
    bytes->failed |= kith_take_uint(bytes) != chain->graph->node_count;
    chain->sweeps = kith_take_uint(bytes);
    chain->next_block = kith_take_below(bytes, chain->block_room);
    chain->priors.mixing = take_between(bytes, 1e-3, 1 - 1e-3);
    chain->priors.novelty = take_between(bytes, 1e-12, 1e12);
    for (uint32_t size = 0; size <= KITH_MOST_BLOCKS; size++)
        chain->priors.set_sizes[size] = take_between(bytes, 1e-12, 1e12);
    for (uint32_t node = 0; node < chain->graph->node_count && !bytes->failed; node++)
        take_node(bytes, chain, node);
    for (uint32_t node = 0; node < chain->graph->node_count; node++)
        chain->damping[node] = (uint8_t)kith_take_below(bytes, KITH_MOST_DAMPING + 1);
    for (uint32_t block = 0; block < chain->block_room; block++)
        chain->families[block] = kith_take_below(bytes, UINT32_MAX);
}

enum { FORECAST_CHANCES = 8, FORECAST_REALS = FORECAST_CHANCES + 2 * KITH_FEATURES };

/* The chances come first. */
static void list_reals(kith_forecast *forecast, float *reals[FORECAST_REALS])
{
    float *const chances[FORECAST_CHANCES] = {&forecast->same,           &forecast->if_merged,
                                              &forecast->if_apart,       &forecast->merge.floor,
                                              &forecast->merge.ceiling,  &forecast->member.floor,
                                              &forecast->member.ceiling, &forecast->worth_asking};
    for (int i = 0; i < FORECAST_CHANCES; i++)
        reals[i] = chances[i];
    for (int i = 0; i < KITH_FEATURES; i++) {
        reals[FORECAST_CHANCES + i] = &forecast->merge.features.values[i];
        reals[FORECAST_CHANCES + KITH_FEATURES + i] = &forecast->member.features.values[i];
    }
}

void kith_forecast_round(kith_forecast *forecast)
{
    float *reals[FORECAST_REALS];
    list_reals(forecast, reals);
    for (int i = 0; i < FORECAST_REALS; i++)
        *reals[i] = from_units(to_units(*reals[i]));
}

enum { EXAMPLE_CHANCES = 4, EXAMPLE_REALS = EXAMPLE_CHANCES + KITH_FEATURES };

/* The chances come first. */
static float *real_of(kith_example *example, int place)
{
    float *const chances[EXAMPLE_CHANCES] = {&example->floor, &example->ceiling, &example->outcome,
                                             &example->weight};
    return place < EXAMPLE_CHANCES ? chances[place]
                                   : &example->features.values[place - EXAMPLE_CHANCES];
}

void kith_example_round(kith_example *example)
{
    for (int i = 0; i < EXAMPLE_REALS; i++)
        *real_of(example, i) = from_units(to_units(*real_of(example, i)));
}

static void put_answer(kith_text *bytes, kith_pair_answer answer)
{
    const uint32_t flags = answer.same + 2U * answer.corrects + 4U * answer.chooser;
    const uint32_t fields[] = {answer.a,        answer.b,          flags,           answer.agreeing,
                               answer.opposing, answer.supporters, answer.opponents};
    for (size_t i = 0; i < KITH_COUNT(fields); i++)
        kith_put_uint(bytes, fields[i]);
    float *reals[FORECAST_REALS];
    list_reals(&answer.forecast, reals);
    for (int i = 0; i < FORECAST_REALS; i++)
        kith_put_uint(bytes, to_units(*reals[i]));
}

static kith_pair_answer take_answer(kith_reader *bytes, uint64_t node_count)
{
    kith_pair_answer answer = {0};
    answer.a = kith_take_below(bytes, node_count);
    answer.b = kith_take_below(bytes, node_count);
    const uint32_t flags = kith_take_below(bytes, 4ULL * (KITH_CHOSEN_BY_ANNOTATOR + 1));
    answer.same = flags & 1;
    answer.corrects = flags & 2;
    answer.chooser = (kith_chooser)(flags / 4);
    answer.agreeing = (uint16_t)kith_take_below(bytes, UINT16_MAX + 1);
    answer.opposing = (uint16_t)kith_take_below(bytes, UINT16_MAX + 1);
    answer.supporters = kith_take_below(bytes, UINT32_MAX + 1ULL);
    answer.opponents = kith_take_below(bytes, UINT32_MAX + 1ULL);
    float *reals[FORECAST_REALS];
    list_reals(&answer.forecast, reals);
    for (int i = 0; i < FORECAST_REALS; i++)
        *reals[i] = i < FORECAST_CHANCES ? take_chance(bytes) : take_real(bytes);
    bytes->failed |= answer.a == answer.b || answer.agreeing == 0 || answer.supporters == 0;
    return answer;
}

/* KITH_NONE is saved as 0, and any other number as one more. */
static void put_statements(kith_text *bytes, const kith_model *model)
{
    const kith_placements *placements = &model->placements;
    kith_put_uint(bytes, placements->communities.count);
    for (size_t i = 0; i < placements->communities.count; i++) {
        const kith_placed_community *stated = &placements->communities.items[i];
        const uint32_t fields[] = {stated->id,     stated->parent + 1, stated->confirmed,
                                   stated->locked, stated->dissolved,  stated->parent_stated};
        for (size_t j = 0; j < KITH_COUNT(fields); j++)
            kith_put_uint(bytes, fields[j]);
    }
    kith_put_uint(bytes, placements->keys.count);
    for (size_t i = 0; i < placements->keys.count; i++)
        kith_put_uint(bytes, placements->keys.items[i]);
    for (uint32_t block = 0; placements->communities.count && block < model->chain.block_room;
         block++)
        kith_put_uint(bytes, (uint32_t)(model->chain.owners[block] + 1));
}

/* Follows parents at two speeds, which meet only in a cycle. */
static bool has_cycle(const kith_placements *placements)
{
    const kith_placed_community *all = placements->communities.items;
    for (uint32_t start = 0; start < placements->communities.count; start++)
        for (uint32_t slow = start, fast = all[start].parent;
             fast != KITH_NONE && all[fast].parent != KITH_NONE;
             slow = all[slow].parent, fast = all[all[fast].parent].parent)
            if (slow == fast)
                return true;
    return false;
}

/* False when memory runs out. */
static bool take_statements(kith_reader *bytes, kith_model *model)
{
    kith_placements *placements = &model->placements;
    const size_t count = kith_take_count(bytes);
    for (size_t i = 0; i < count && !bytes->failed; i++) {
        kith_placed_community stated = {0};
        stated.id = kith_take_below(bytes, UINT32_MAX);
        stated.parent = kith_take_below(bytes, count + 1) - 1;
        stated.confirmed = kith_take_below(bytes, UINT32_MAX);
        stated.locked = kith_take_below(bytes, 2);
        stated.dissolved = kith_take_below(bytes, 2);
        stated.parent_stated = kith_take_below(bytes, 2);
        bytes->failed |= !stated.parent_stated && stated.confirmed == 0;
        if (!kith_vec_push(&placements->communities, stated))
            return false;
    }
    for (size_t left = kith_take_count(bytes); left > 0 && !bytes->failed; left--) {
        const uint64_t key = kith_take_uint(bytes);
        const kith_placed kind = kith_placement_kind(key);
        bytes->failed |= kith_placement_node(key) >= model->chain.graph->node_count ||
                         kind >= KITH_PLACED_NOT ||
                         (kind != KITH_PLACED_ONLY && kith_placement_community(key) >= count);
        if (!kith_vec_push(&placements->keys, key))
            return false;
    }
    for (uint32_t block = 0; count > 0 && block < model->chain.block_room; block++)
        model->chain.owners[block] = kith_take_below(bytes, count + 1) - 1;
    bytes->failed = bytes->failed || has_cycle(placements);
    return true;
}

static void put_lessons(kith_text *bytes, const kith_model *model)
{
    kith_put_uint(bytes, model->taught);
    for (size_t i = 0; i < model->placements.communities.count; i++) {
        kith_put_uint(bytes, model->placements.communities.items[i].whole);
        kith_put_uint(bytes, model->placements.communities.items[i].exclusive);
    }
    kith_put_uint(bytes, model->answers.lessons.count);
    for (size_t i = 0; i < model->answers.lessons.count; i++) {
        kith_lesson lesson = model->answers.lessons.items[i];
        kith_put_uint(bytes, lesson.community);
        kith_put_uint(bytes, lesson.of_merge);
        for (int j = 0; j < EXAMPLE_REALS; j++)
            kith_put_uint(bytes, to_units(*real_of(&lesson.example, j)));
    }
}

/* False when memory runs out. */
static bool take_lessons(kith_reader *bytes, kith_model *model)
{
    model->taught = kith_take_below(bytes, 2);
    for (size_t i = 0; i < model->placements.communities.count; i++) {
        model->placements.communities.items[i].whole = kith_take_below(bytes, 2);
        model->placements.communities.items[i].exclusive = kith_take_below(bytes, 2);
    }
    for (size_t left = kith_take_count(bytes); left > 0 && !bytes->failed; left--) {
        kith_lesson lesson = {.community = kith_take_below(bytes, UINT32_MAX)};
        lesson.of_merge = kith_take_below(bytes, 2);
        for (int i = 0; i < EXAMPLE_REALS; i++)
            *real_of(&lesson.example, i) =
                i < EXAMPLE_CHANCES ? take_chance(bytes) : take_real(bytes);
        if (!kith_vec_push(&model->answers.lessons, lesson))
            return false;
    }
    return true;
}

void kith_model_save(const void *model, kith_text *bytes)
{
    const kith_model *self = model;
    kith_put_uint(bytes, VERSION);
    put_chain(bytes, &self->chain);
    kith_put_uint(bytes, self->burnt);
    kith_put_uint(bytes, self->owed);
    kith_put_uint(bytes, self->restated);
    kith_put_uint(bytes, self->disturbed.count);
    for (size_t i = 0; i < self->disturbed.count; i++)
        kith_put_uint(bytes, self->disturbed.items[i]);
    kith_put_uint(bytes, self->answers.list.count);
    for (size_t i = 0; i < self->answers.list.count; i++)
        put_answer(bytes, self->answers.list.items[i]);
    kith_put_uint(bytes, self->answers.memberships.count);
    for (size_t i = 0; i < self->answers.memberships.count; i++)
        put_answer(bytes, self->answers.memberships.items[i]);
    put_statements(bytes, self);
    kith_forecasts_save(&self->sources.forecasts, self->chain.graph->node_count, bytes);
    put_lessons(bytes, self);
}

/* False when memory runs out. */
static bool take_model(kith_reader *bytes, uint64_t version, kith_model *model)
{
    const uint32_t node_count = model->chain.graph->node_count;
    take_chain(bytes, &model->chain);
    model->burnt = kith_take_below(bytes, UINT32_MAX);
    model->owed = kith_take_below(bytes, UINT32_MAX);
    model->restated = kith_take_below(bytes, 2);
    for (size_t left = kith_take_count(bytes); left > 0 && !bytes->failed; left--)
        if (!kith_vec_push(&model->disturbed, kith_take_below(bytes, node_count)))
            return false;
    for (size_t left = kith_take_count(bytes); left > 0 && !bytes->failed; left--)
        if (!kith_vec_push(&model->answers.list, take_answer(bytes, node_count)))
            return false;
    for (size_t left = kith_take_count(bytes); left > 0 && !bytes->failed; left--)
        if (!kith_vec_push(&model->answers.memberships, take_answer(bytes, UINT32_MAX + 1ULL)))
            return false;
    if (!take_statements(bytes, model))
        return false;
    kith_forecasts_load(&model->sources.forecasts, node_count, bytes);
    for (size_t i = 0; version == WITHOUT_LESSONS && i < model->answers.list.count; i++)
        model->answers.list.items[i].forecast.merge.features.values[KITH_MERGE_LIKENESS] = 0;
    if (version != WITHOUT_LESSONS && !take_lessons(bytes, model))
        return false;
    if (bytes->failed)
        return true;
    kith_chain_recount(&model->chain);
    return kith_placements_index(&model->placements, node_count) &&
           kith_answers_weigh(&model->answers, node_count, model->chain.tuning) &&
           kith_model_infer(model, &(kith_task){.threads = 1}) && kith_model_list_chances(model);
}

kith_status kith_model_load(const kith_graph *graph, kith_reader *bytes, void **model,
                            kith_error *error)
{
    *model = NULL;
    const uint64_t version = kith_take_uint(bytes);
    bytes->failed |= version != VERSION && version != WITHOUT_LESSONS;
    kith_model *loaded = bytes->failed ? NULL : kith_model_new(graph, &kith_fitted_tuning, NULL);
    if (!bytes->failed && (!loaded || !take_model(bytes, version, loaded)))
        bytes->failed = bytes->out_of_memory = true;
    if (bytes->failed)
        kith_model_free(loaded);
    else
        *model = loaded;
    return kith_reader_status(bytes, "affiliation model", error);
}
