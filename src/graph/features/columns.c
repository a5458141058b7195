/* Turns each column that is evidence into vectors. */
#include <math.h>
#include <string.h>

#include "base/bytes.h"
#include "graph/features/features.h"

enum {
    REDUCED_WIDTH = 96,
    MOST_TERMS = 1 << 16, /* the rarest beyond these say little, and cost the most */
    LEAST_FAMILY = 4,     /* numbered columns of one stem that are taken for a vector */
};
/* In standard deviations: further outliers would decide every distance that they are part of. */
static const double FURTHEST = 4;

bool kith_terms_matrix(const kith_terms *terms, uint32_t node_count, kith_sparse *matrix)
{
    const size_t term_count = terms->holders.count;
    const uint32_t *holders = terms->holders.items;
    uint32_t least = 1, kept = UINT32_MAX;
    while (kept > MOST_TERMS) {
        least += least / 4 + 1, kept = 0;
        for (size_t term = 0; term < term_count; term++)
            kept += holders[term] >= least && holders[term] < node_count;
    }
    uint32_t *places = kith_alloc_raw(term_count, sizeof *places);
    float *rarities = kith_alloc_raw(term_count, sizeof *rarities);
    const bool ok =
        kith_sparse_make(matrix, node_count, kept, terms->terms.count) && places && rarities;
    for (uint32_t term = 0, next = 0; ok && term < term_count; term++) {
        places[term] = holders[term] >= least && holders[term] < node_count ? next++ : KITH_NONE;
        rarities[term] = (float)(1 + log((1.0 + node_count) / (1.0 + holders[term])));
    }
    float damped[32] = {0}; /* by the number of repeats, to spare most logarithms */
    for (uint32_t repeats = 1; repeats < KITH_COUNT(damped); repeats++)
        damped[repeats] = 1 + (float)log(repeats);
    uint64_t filled = 0;
    for (uint32_t node = 0; ok && node < node_count; node++) {
        float squared = 0;
        for (uint64_t at = terms->offsets[node]; at < terms->offsets[node + 1]; at++) {
            const uint32_t term = terms->terms.items[at], repeats = terms->repeats.items[at];
            if (places[term] == KITH_NONE)
                continue;
            const float value =
                rarities[term] *
                (repeats < KITH_COUNT(damped) ? damped[repeats] : 1 + (float)log(repeats));
            matrix->columns[filled] = places[term];
            matrix->values[filled++] = value;
            squared += value * value;
        }
        for (uint64_t at = matrix->offsets[node]; at < filled; at++)
            matrix->values[at] /= sqrtf(squared);
        matrix->offsets[node + 1] = filled;
    }
    free(places);
    free(rarities);
    return ok;
}

static bool from_terms(const kith_graph *graph, const kith_task *task, kith_column_features *made)
{
    const kith_terms *terms = kith_column_terms(graph, made->columns.items[0], made->type);
    kith_sparse matrix = {0};
    const bool ok = terms && kith_terms_matrix(terms, graph->node_count, &matrix) &&
                    kith_sparse_reduce(&matrix, REDUCED_WIDTH, task, &made->vectors);
    kith_sparse_release(&matrix);
    if (!ok)
        return false;
    kith_vectors_normalise(&made->vectors);
    if (made->vectors.width > 1)
        kith_vectors_centre(&made->vectors);
    if (made->type == KITH_COLUMN_TEXT)
        kith_vectors_normalise(&made->vectors);
    return true;
}

typedef struct moments {
    double mean, deviation, skew, least;
} moments;

static moments measure(const double *values, uint32_t count)
{
    double sum = 0, squares = 0, cubes = 0, present = 0, least = INFINITY;
    for (uint32_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            sum += values[i], present++, least = KITH_MIN(least, values[i]);
    const double mean = present > 0 ? sum / present : 0;
    for (uint32_t i = 0; i < count; i++) {
        const double gap = isnan(values[i]) ? 0 : values[i] - mean;
        squares += gap * gap, cubes += gap * gap * gap;
    }
    const double deviation = present > 0 ? sqrt(squares / present) : 0;
    if (!isfinite(cubes) || deviation <= 1e-12 * fabs(mean))
        return (moments){.mean = mean};
    return (moments){mean, deviation, cubes / present / (deviation * deviation * deviation), least};
}

/* The columns of a family share a unit, so they keep their sizes relative to one another. */
static bool from_numbers(const kith_graph *graph, kith_column_features *made)
{
    const uint32_t count = graph->node_count, width = (uint32_t)made->columns.count;
    double *values = kith_alloc_raw(count, sizeof *values), unit = 0;
    if (!values || !kith_vectors_make(&made->vectors, count, width)) {
        free(values);
        return false;
    }
    for (uint32_t i = 0; i < width; i++) {
        kith_column_numbers(graph, made->columns.items[i], made->type, values);
        moments found = measure(values, count);
        /* Sizes and counts with a long tail differ by their ratios. */
        if (width == 1 && found.skew > 2 && found.least >= 0) {
            const double shift = found.least > 0 ? 0 : found.mean / 10;
            for (uint32_t node = 0; node < count; node++)
                values[node] = log(values[node] + shift);
            found = measure(values, count);
        }
        unit = unit > 0 ? unit : found.deviation;
        const double reach = FURTHEST * found.deviation;
        for (uint32_t node = 0; reach > 0 && node < count; node++) {
            const double gap = KITH_MAX(-reach, KITH_MIN(values[node] - found.mean, reach));
            /* A value at the very mean must not pass for an empty cell. */
            if (!isnan(values[node]))
                kith_vectors_row(&made->vectors, node)[i] =
                    gap != 0 ? (float)KITH_MAX(-1e12, KITH_MIN(gap / unit, 1e12)) : 1e-6F;
        }
    }
    free(values);
    return true;
}

static bool from_cell_vectors(const kith_graph *graph, kith_column_features *made)
{
    const kith_strings *cells = &graph->attributes.items[made->columns.items[0]].values;
    /* The commonest length, by a majority vote that needs no table. */
    uint32_t width = 0, lead = 0;
    for (uint32_t node = 0; node < graph->node_count && lead < 100; node++) {
        const uint32_t length = kith_cell_vector(kith_strings_get(cells, node), NULL, 0);
        width = lead || !length ? width : length;
        if (length)
            lead = length == width ? lead + 1 : lead - 1;
    }
    if (!kith_vectors_make(&made->vectors, graph->node_count, width))
        return false;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        float *row = kith_vectors_row(&made->vectors, node);
        if (kith_cell_vector(kith_strings_get(cells, node), row, width) != width)
            memset(row, 0, width * sizeof *row);
    }
    kith_vectors_centre(&made->vectors);
    return true;
}

/* The length of a name without the numbers at its end: 5 for "pixel_3_4". */
static size_t stem_length(const char *name)
{
    size_t length = strlen(name);
    if (!length || name[length - 1] < '0' || name[length - 1] > '9')
        return SIZE_MAX;
    while (length && strchr("0123456789_.- ", name[length - 1]))
        length--;
    return length;
}

/* Lists the column, or its whole family, and strikes them from `types`. */
static bool gather_columns(const kith_graph *graph, uint32_t column, kith_column_type *types,
                           kith_column_features *made)
{
    const char *name = graph->attributes.items[column].name;
    const size_t stem = made->type == KITH_COLUMN_NUMBER ? stem_length(name) : SIZE_MAX;
    bool ok = kith_vec_push(&made->columns, column);
    for (uint32_t other = column + 1; ok && stem != SIZE_MAX && other < graph->attributes.count;
         other++) {
        const char *other_name = graph->attributes.items[other].name;
        if (types[other] == KITH_COLUMN_NUMBER && stem_length(other_name) == stem &&
            strncmp(name, other_name, stem) == 0)
            ok = kith_vec_push(&made->columns, other);
    }
    if (!ok)
        return false;
    if (made->columns.count < LEAST_FAMILY)
        made->columns.count = 1;
    for (size_t i = 0; i < made->columns.count; i++)
        types[made->columns.items[i]] = KITH_COLUMN_IDENTIFIER;
    made->name = made->columns.count > 1 ? kith_string_format("%.*s*", (int)stem, name)
                                         : kith_string_copy(name);
    return made->name != NULL;
}

static void release_features(kith_column_features *features)
{
    free(features->name);
    free(features->columns.items);
    kith_vectors_release(&features->vectors);
}

/* Each column's type, with IDENTIFIER for all that are not to be used: copies are no new evidence.
 */
static kith_column_type *usable_types(const kith_graph *graph)
{
    kith_column_type *types = kith_alloc(graph->attributes.count, sizeof *types);
    kith_map seen = {0};
    if (!types || !kith_map_reserve(&seen, graph->attributes.count)) {
        free(types);
        return NULL;
    }
    for (uint32_t column = 0; column < graph->attributes.count; column++) {
        const kith_attribute *attribute = &graph->attributes.items[column];
        types[column] = KITH_COLUMN_IDENTIFIER;
        if (attribute->ignored || attribute->holds_truth)
            continue;
        const kith_text *cells = &attribute->values.packed;
        const uint64_t hash = kith_hash(kith_text_get(cells), cells->length, 0);
        if (!kith_map_has(&seen, hash))
            types[column] = kith_column_type_of(graph, column);
        kith_map_put(&seen, hash, column);
    }
    kith_map_release(&seen);
    return types;
}

static bool says_anything(const kith_vectors *vectors)
{
    for (uint32_t row = 0; row < vectors->count; row++)
        if (kith_vectors_has(vectors, row))
            return true;
    return false;
}

bool kith_features_of_columns(const kith_graph *graph, const kith_task *task,
                              kith_feature_list *list)
{
    *list = (kith_feature_list){0};
    kith_column_type *types = usable_types(graph);
    bool ok = types != NULL;
    for (uint32_t column = 0; ok && column < graph->attributes.count; column++) {
        if (types[column] == KITH_COLUMN_IDENTIFIER)
            continue;
        kith_column_features made = {.type = types[column]};
        ok = kith_task_step(task, "Reading the columns",
                            (double)column / (double)graph->attributes.count) &&
             gather_columns(graph, column, types, &made);
        if (made.type == KITH_COLUMN_NUMBER || made.type == KITH_COLUMN_DATE)
            ok = ok && from_numbers(graph, &made);
        else if (made.type == KITH_COLUMN_VECTOR)
            ok = ok && from_cell_vectors(graph, &made);
        else
            ok = ok && from_terms(graph, task, &made);
        made.type = made.columns.count > 1 ? KITH_COLUMN_VECTOR : made.type;
        kith_vectors_rescale(&made.vectors);
        const bool useful = ok && says_anything(&made.vectors);
        ok = ok && (!useful || kith_vec_push(list, made));
        if (!ok || !useful)
            release_features(&made);
    }
    free(types);
    return ok;
}

void kith_feature_list_release(kith_feature_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        release_features(&list->items[i]);
    free(list->items);
    *list = (kith_feature_list){0};
}
