#include "io/write.h"

#include "io/write/cop_kmeans.h"
#include "io/write/table.h"

static kith_status write_table(const char *path, const char *format, const kith_graph *graph,
                               const kith_records *records, kith_error *error)
{
    static const char *const columns[] = {"node_a",    "node_b",      "constraint",
                                          "annotator", "answered_at", "note"};
    kith_table_file table;
    KITH_TRY(kith_table_file_open(&table, path, format, "constraints", columns, KITH_COUNT(columns),
                                  error));
    for (size_t i = 0; i < records->count; i++) {
        const kith_record *record = &records->items[i];
        kith_rows_text(&table.rows, kith_graph_id(graph, record->a));
        kith_rows_text(&table.rows, kith_graph_id(graph, record->b));
        kith_rows_text(&table.rows, kith_relation_name(record->relation));
        kith_rows_text(&table.rows, record->annotator);
        kith_rows_text(&table.rows, record->answered_at);
        kith_rows_text(&table.rows, record->note);
    }
    return kith_table_file_close(&table, KITH_OK, error);
}

kith_status kith_write_constraints(const char *path, const char *format, const kith_graph *graph,
                                   const kith_records *records, kith_strings *warnings,
                                   kith_error *error)
{
    size_t place = 0;
    KITH_TRY(kith_choose_format(KITH_CONSTRAINT_FORMATS, format, path, &place, error));
    if (place <= KITH_ROWS_XLSX)
        return write_table(path, format, graph, records, error);
    kith_output output;
    KITH_TRY(kith_output_open(&output, path, error));
    return kith_output_close(
        &output, kith_write_cop_kmeans(&output, graph, records, warnings, error), error);
}
