/* cop-kmeans writes "i j 1", with indices that a file beside it turns into ids. */
#include <string.h>
#include <unistd.h>

#include "io/read/cover/statements.h"

static void read_index_rows(kith_statement_reader *state, kith_table *table)
{
    for (const kith_table_row *row; (row = kith_table_next(table));) {
        const char *index = kith_cell(row, 0);
        if (!kith_is_integer(index))
            continue;
        const uint32_t place = kith_interner_add(&state->indices, index, strlen(index));
        if (kith_have(table->report, place != KITH_NONE) &&
            place < kith_strings_count(&state->indexed_ids))
            kith_refuse(table->report, "the index %s comes twice", index);
        kith_have(table->report, kith_strings_put(&state->indexed_ids, kith_cell(row, 1)));
    }
}

static void read_index(kith_statement_reader *state, const char *path, const kith_feed *beside)
{
    kith_feed input =
        kith_feed_beside(path, &beside->options, state->report->reading, state->report->error);
    input.choice.words = "";
    kith_table table;
    kith_table_start(&table, &input, (kith_dialect){'\t', '"', "", false, false});
    if (kith_feed_open(&input))
        read_index_rows(state, &table);
    kith_table_release(&table);
    state->report->status = kith_feed_close(&input);
    state->roster.chosen = KITH_BY_ID;
    kith_explain(state->report, "cop-kmeans, with the nodes of %s", path);
}

static bool is_cop_kmeans(const kith_table *table)
{
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        const char *sign = kith_cell(row, 2);
        if (!row->marked &&
            (row->count != 3 || !kith_is_integer(kith_cell(row, 0)) ||
             !kith_is_integer(kith_cell(row, 1)) || strcmp(sign + (*sign == '-'), "1") != 0))
            return false;
    }
    return !kith_has_header(table) && table->rows.count;
}

void kith_find_cop_kmeans_index(kith_statement_reader *state, const kith_table *table)
{
    if (!is_cop_kmeans(table))
        return;
    const kith_graph *graph = state->roster.graph;
    char *path = kith_string_format("%s.index", state->report->path), last[16];
    snprintf(last, sizeof last, "%u", graph->node_count - 1);
    /* Where the ids are 0, 1, 2... the two readings agree. */
    const bool ids_are_places =
        kith_graph_find(graph, "0") == 0 && kith_graph_find(graph, last) == graph->node_count - 1;
    if (kith_have(state->report, path != NULL) && access(path, F_OK) == 0)
        read_index(state, path, table->input);
    else if (path && !ids_are_places &&
             (table->dialect.separator == ' ' || table->dialect.separator == '\t'))
        kith_warn(state->report,
                  "took the numbers for node ids; if they are cop-kmeans's indices, "
                  "put their index file at %s",
                  path);
    free(path);
}
