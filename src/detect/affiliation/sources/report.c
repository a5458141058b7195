/* What the sources tell strategies and people. */
#include <stdio.h>
#include <string.h>

#include "detect/affiliation/model.h"

/* Places among the shares. The layers follow, and then the columns. */
enum { LINKS, WEIGHTS, FIRST_LAYER };
enum { MOST_COMPARED = 32 };

/* A column that counts for less, or whose correlation is lower, is no reason. */
static const float LEAST_SHARE = 0.03F, LEAST_CORRELATION = 0.05F;

static size_t first_column(const kith_evidence *sources)
{
    return FIRST_LAYER + sources->graph->layers.count;
}

static void credit(const kith_evidence *sources, const kith_evidence_source *source, float weight,
                   float *shares)
{
    float *columns = shares + first_column(sources);
    if (source->origin == KITH_FROM_FIELDS)
        for (uint32_t entry = 0; entry < sources->columns.features.count; entry++)
            columns[entry] += weight * kith_field_share(&sources->columns, entry);
    else if (source->origin == KITH_FROM_COLUMN)
        columns[source->index] += weight;
    else if (source->origin == KITH_FROM_LAYER)
        shares[FIRST_LAYER + source->index] += weight;
    else
        shares[source->origin == KITH_FROM_WEIGHTS ? WEIGHTS : LINKS] += weight;
}

/* With no labels: the links, and each column by its part in the links that were added. */
static void credit_unanswered(const kith_evidence *sources, float *shares)
{
    const kith_columns *columns = &sources->columns;
    const double all = (double)kith_evidence_graph(sources)->edge_count;
    const float added = sources->graph->links_from_columns || all == 0
                            ? 1
                            : (float)(1 - (double)sources->graph->edge_count / all);
    float total = 0;
    for (size_t entry = 0; entry < columns->features.count; entry++)
        total += columns->ratings[entry].relevance;
    for (size_t entry = 0; total > 0 && entry < columns->features.count; entry++)
        shares[first_column(sources) + entry] = added * columns->ratings[entry].relevance / total;
    shares[LINKS] = 1 - added;
}

/* The sampler's share is divided as the regression divides its own. It counts by half, or a sampler
 * that foresees every answer would hide a column that does so too. A smoothed column is half column
 * and half links, as even noise would then stand in for the links. */
static void credit_fitted(const kith_evidence *sources, float *shares)
{
    float links = 0;
    for (size_t i = 0; i < sources->list.count; i++) {
        const kith_evidence_source *source = &sources->list.items[i];
        const float weight = source->smoothed ? source->weight / 2 : source->weight;
        credit(sources, source, weight, shares);
        shares[LINKS] += source->weight - weight;
    }
    for (size_t i = 0; i < first_column(sources); i++)
        links += shares[i];
    /* The links of a table only repeat its columns. */
    const float wanted = sources->graph->links_from_columns
                             ? 0
                             : links + kith_evidence_sampler_share(sources) / 2 * (1 - links);
    for (size_t i = 0; i < first_column(sources) + sources->columns.features.count; i++)
        if (i < first_column(sources))
            shares[i] = links > 0 ? shares[i] * wanted / links : (i == LINKS ? wanted : 0);
        else if (links < 1)
            shares[i] *= (1 - wanted) / (1 - links);
}

/* NULL when memory runs out. */
static float *list_shares(const kith_evidence *sources)
{
    float *shares =
        kith_alloc(first_column(sources) + sources->columns.features.count, sizeof *shares);
    if (shares && kith_evidence_revises(sources))
        credit_fitted(sources, shares);
    else if (shares)
        credit_unanswered(sources, shares);
    return shares;
}

/* NULL for what has no share of its own, as the weights before any label. */
static const char *name_of(const kith_evidence *sources, size_t place)
{
    const kith_graph *graph = sources->graph;
    if (place >= first_column(sources))
        return sources->columns.features.items[place - first_column(sources)].name;
    if (place == LINKS)
        return graph->links_from_columns ? NULL : "links";
    for (size_t i = 0; kith_evidence_revises(sources) && i < sources->list.count; i++) {
        const kith_evidence_source *source = &sources->list.items[i];
        if (source->origin == KITH_FROM_WEIGHTS && place == WEIGHTS)
            return "weights";
        if (source->origin == KITH_FROM_LAYER && place == FIRST_LAYER + source->index)
            return graph->layers.items[source->index].name;
    }
    return NULL;
}

/* A long name is cut between two characters. */
static void copy_name(const char *name, kith_source_weight *to)
{
    size_t length = KITH_MIN(strlen(name), sizeof to->name - 1);
    while (length > 0 && ((unsigned char)name[length] & 0xc0) == 0x80)
        length--;
    snprintf(to->name, sizeof to->name, "%.*s", (int)length, name);
}

bool kith_evidence_report(const kith_evidence *sources, kith_outlook *outlook)
{
    float *shares = list_shares(sources);
    if (!shares)
        return false;
    const size_t count = first_column(sources) + sources->columns.features.count;
    for (outlook->source_count = 0; outlook->source_count < KITH_MOST_SOURCES;) {
        size_t best = SIZE_MAX;
        for (size_t i = 0; i < count; i++)
            if (shares[i] >= 0 && (best == SIZE_MAX || shares[i] > shares[best]) &&
                name_of(sources, i))
                best = i;
        if (best == SIZE_MAX)
            break;
        kith_source_weight *weight = &outlook->sources[outlook->source_count++];
        *weight =
            (kith_source_weight){.is_column = best >= first_column(sources), .share = shares[best]};
        copy_name(name_of(sources, best), weight);
        shares[best] = -1;
    }
    /* One source has nothing to be weighed against. */
    if (outlook->source_count == 1 && !outlook->sources[0].is_column)
        outlook->source_count = 0;
    free(shares);
    return true;
}

bool kith_model_regresses(const kith_model *model)
{
    return kith_evidence_revises(&model->sources);
}

const kith_cover *kith_model_labels(const kith_model *model)
{
    return model->sources.learnt.labelled.known;
}

bool kith_model_places_by_pairs(const kith_model *model)
{
    return model->sources.by_pairs;
}

bool kith_model_covariance(const kith_model *model, kith_span nodes, kith_vectors *covariance)
{
    const kith_evidence *sources = &model->sources;
    if (!kith_process_covariance(&sources->learnt.process, &sources->list, nodes, covariance))
        return false;
    for (uint32_t i = 0; i < nodes.count; i++)
        kith_vectors_row(covariance, i)[i] += sources->learnt.process.noise;
    return true;
}

float kith_model_support(const kith_model *model, uint32_t node, uint32_t community)
{
    const kith_evidence *sources = &model->sources;
    if (!kith_evidence_revises(sources))
        return 1;
    const kith_score_row *row = &sources->learnt.process.rows[node];
    float chances[KITH_SCORED];
    kith_calibrated_chances(&sources->learnt.calibration, node, 0, chances);
    for (uint32_t i = 0; i < row->count; i++)
        if (row->communities[i] == community)
            return chances[i];
    return 0;
}

/* With the mean of a few members. */
static float correlation(const kith_vectors *vectors, uint32_t node, kith_span members)
{
    float products[MOST_COMPARED], sum = 0;
    kith_dot_products(vectors, members.items, members.count, kith_vectors_row(vectors, node),
                      products);
    for (uint32_t i = 0; i < members.count; i++)
        sum += KITH_MIN(products[i], 1.F);
    return sum / (float)members.count;
}

bool kith_model_likest_columns(const kith_model *model, uint32_t node, kith_span members,
                               const char *names[2])
{
    const kith_evidence *sources = &model->sources;
    const kith_feature_list *features = &sources->columns.features;
    members.count = KITH_MIN(members.count, MOST_COMPARED);
    names[0] = names[1] = NULL;
    float *shares = list_shares(sources), best[2] = {0};
    for (size_t entry = 0; shares && members.count > 0 && entry < features->count; entry++) {
        const float share = shares[first_column(sources) + entry];
        const float likeness =
            share < LEAST_SHARE ? 0 : correlation(&features->items[entry].vectors, node, members);
        if (likeness < LEAST_CORRELATION || share * likeness <= best[1])
            continue;
        const int place = share * likeness <= best[0];
        best[1] = best[0], names[1] = names[0];
        best[place] = share * likeness, names[place] = features->items[entry].name;
    }
    const bool ok = shares != NULL;
    free(shares);
    return ok;
}
