/* Indexes every column as terms. */
#include "graph/enrichment/index.h"

#include <math.h>

/* Very wide tables hold the parts of a vector, of which no single one describes anything. */
enum { MOST_NUMBER_COLUMNS = 200 };

typedef struct ranked_cell {
    double value;
    uint32_t node;
} ranked_cell;

static int compare_cells(const void *first, const void *second)
{
    const ranked_cell *a = first, *b = second;
    return a->value != b->value ? (a->value > b->value) - (a->value < b->value)
                                : (a->node > b->node) - (a->node < b->node);
}

/* The cells at the first and third quartile of a sample. False if the column is empty. */
static bool find_quartiles(const double *values, uint32_t count, ranked_cell quartiles[2])
{
    enum { SAMPLED = 1000 };
    ranked_cell sample[SAMPLED];
    size_t taken = 0;
    for (uint32_t node = 0; node < count; node += count / SAMPLED + 1)
        if (!isnan(values[node]))
            sample[taken++] = (ranked_cell){values[node], node};
    if (!taken)
        return false;
    qsort(sample, taken, sizeof *sample, compare_cells);
    size_t high = taken - 1 - taken / 4;
    while (high + 1 < taken && sample[high].value == sample[taken / 4].value)
        high++;
    quartiles[0] = sample[taken / 4], quartiles[1] = sample[high];
    return quartiles[0].value < quartiles[1].value;
}

/* Two terms: the lowest quarter and the highest. Their bounds are spelt as in the file. */
static bool index_numbers(const kith_graph *graph, kith_indexed_column *indexed)
{
    static const char *const endings[2][2] = {{" or less", " or more"},
                                              {" or earlier", " or later"}};
    const uint32_t count = graph->node_count;
    const kith_strings *cells = &graph->attributes.items[indexed->column].values;
    kith_terms *terms = kith_alloc(1, sizeof *terms);
    if (!terms)
        return false;
    indexed->terms = indexed->quarters = terms;
    double *values = kith_alloc_raw(count, sizeof *values);
    terms->offsets = kith_alloc((size_t)count + 1, sizeof *terms->offsets);
    indexed->is_filled = kith_alloc(count, sizeof(bool));
    bool ok = values && terms->offsets && indexed->is_filled;
    ranked_cell bounds[2];
    if (ok)
        kith_column_numbers(graph, indexed->column, indexed->type, values);
    if (ok && find_quartiles(values, count, bounds)) {
        bool passed[2] = {false, false};
        for (uint32_t node = 0; node < count; node++)
            passed[0] |= values[node]<bounds[0].value, passed[1] |= values[node]> bounds[1].value;
        for (size_t side = 0; side < 2; side++)
            ok = ok && kith_vec_push(&terms->holders, 0) &&
                 kith_strings_printf(
                     &terms->spellings, "%s%s", kith_strings_get(cells, bounds[side].node),
                     passed[side] ? endings[indexed->type == KITH_COLUMN_DATE][side] : "");
        for (uint32_t node = 0; ok && node < count; node++) {
            const bool high = values[node] >= bounds[1].value;
            indexed->is_filled[node] = !isnan(values[node]);
            indexed->filled += indexed->is_filled[node];
            if (high || values[node] <= bounds[0].value) {
                ok = kith_vec_push(&terms->terms, high);
                terms->holders.items[high]++;
            }
            terms->offsets[node + 1] = terms->terms.count;
        }
    }
    free(values);
    return ok;
}

static bool index_terms(const kith_graph *graph, kith_indexed_column *indexed)
{
    indexed->terms = kith_column_terms(graph, indexed->column, indexed->type);
    if (!indexed->terms)
        return false;
    for (uint32_t node = 0; node < graph->node_count; node++)
        indexed->filled += kith_terms_of(indexed->terms, node).count > 0;
    return true;
}

kith_status kith_enrichment_build(const kith_graph *graph, const kith_task *task,
                                  kith_enrichment **enrichment, kith_error *error)
{
    kith_enrichment *made = kith_alloc(1, sizeof *made);
    bool ok = made && kith_vec_reserve(&made->columns, graph->attributes.count);
    uint32_t number_columns = 0;
    for (uint32_t column = 0; ok && column < graph->attributes.count; column++) {
        const kith_column_type type = kith_column_type_of(graph, column);
        const bool numeric = type == KITH_COLUMN_NUMBER || type == KITH_COLUMN_DATE;
        if (graph->attributes.items[column].holds_truth || type == KITH_COLUMN_IDENTIFIER ||
            type == KITH_COLUMN_VECTOR || (numeric && number_columns++ >= MOST_NUMBER_COLUMNS))
            continue;
        kith_indexed_column *indexed = &made->columns.items[made->columns.count++];
        *indexed = (kith_indexed_column){.column = column, .type = type};
        ok = !kith_task_cancelled(task) &&
             (numeric ? index_numbers(graph, indexed) : index_terms(graph, indexed));
        for (size_t term = 0; ok && term < indexed->terms->holders.count; term++)
            made->tested += indexed->terms->holders.items[term] > 1;
    }
    *enrichment = ok ? made : NULL;
    if (ok) {
        made->graph = graph;
        return KITH_OK;
    }
    kith_enrichment_free(made);
    return kith_fail_stopped(task, error);
}

void kith_enrichment_free(kith_enrichment *enrichment)
{
    if (!enrichment)
        return;
    for (size_t i = 0; i < enrichment->columns.count; i++) {
        kith_terms_free(enrichment->columns.items[i].quarters);
        free(enrichment->columns.items[i].is_filled);
    }
    free(enrichment->columns.items);
    free(enrichment);
}
