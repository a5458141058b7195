/* A table in JSON, with an object for each row: a list of them, or JSON Lines. */
#include <string.h>

#include "io/read/limits.h"
#include "io/read/stream/json.h"
#include "io/read/table/table.h"

bool kith_looks_like_records(const char *text)
{
    text += strspn(text, " \t\n");
    if (*text == '[')
        text += 1 + strspn(text + 1, " \t\n");
    return *text == '{' && text[1 + strspn(text + 1, " \t\n")] == '"';
}

/* Gives `columns` every key that any row has, in the order in which they appear. */
static bool gather_columns(kith_report *report, json_t *rows, json_t *columns)
{
    for (size_t i = 0; i < json_array_size(rows); i++) {
        if (!json_is_object(json_array_get(rows, i)))
            return kith_refuse(report, "item %zu is not an object, as a row must be", i + 1);
        if (!kith_have(report, json_object_update(columns, json_array_get(rows, i)) == 0))
            return false;
    }
    if (json_object_size(columns) > KITH_MOST_ATTRIBUTES)
        return kith_refuse(report, "has over %d columns, which is the limit", KITH_MOST_ATTRIBUTES);
    return true;
}

/* Without a `row`, the header. */
static bool add_row(kith_table *table, json_t *columns, const json_t *row, kith_strings *scratch)
{
    const uint32_t first = kith_strings_count(&table->cells);
    const char *key = NULL;
    json_t *unused = NULL;
    json_object_foreach(columns, key, unused)
    {
        kith_strings_clear(scratch);
        if (row &&
            !kith_have(table->report, kith_json_add_text(scratch, json_object_get(row, key))))
            return false;
        const char *cell = row ? kith_strings_get(scratch, 0) : key;
        if (!kith_table_add_cell(table, cell, strlen(cell)))
            return false;
    }
    return kith_table_end_row(table, first, 0, false);
}

static bool add_rows(kith_table *table, json_t *rows)
{
    if (!json_is_array(rows))
        return kith_refuse(table->report,
                           "is one JSON object, and a table needs one for each row; write it with "
                           "orient=\"records\", or as CSV");
    json_t *columns = json_object();
    kith_strings scratch = {0};
    bool added = kith_have(table->report, columns != NULL) &&
                 gather_columns(table->report, rows, columns) &&
                 add_row(table, columns, NULL, &scratch);
    for (size_t i = 0; added && i < json_array_size(rows); i++)
        added = add_row(table, columns, json_array_get(rows, i), &scratch);
    json_decref(columns);
    kith_strings_release(&scratch);
    return added;
}

bool kith_table_from_json(kith_table *table, json_t *root)
{
    table->whole = add_rows(table, root);
    return table->whole;
}

bool kith_table_load_records(kith_table *table)
{
    json_t *root = kith_json_whole(table->input);
    const bool loaded = root && kith_table_from_json(table, root);
    json_decref(root);
    return loaded;
}
