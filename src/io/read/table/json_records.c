/* A table in JSON: an object for each row, in a list or in JSON Lines; or any of the ways in which
 * pandas and R write a data frame. */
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

static bool add_records(kith_table *table, json_t *rows, kith_strings *scratch)
{
    json_t *columns = json_object();
    bool added = kith_have(table->report, columns != NULL) &&
                 gather_columns(table->report, rows, columns) &&
                 add_row(table, columns, NULL, scratch);
    for (size_t i = 0; added && i < json_array_size(rows); i++)
        added = add_row(table, columns, json_array_get(rows, i), scratch);
    json_decref(columns);
    return added;
}

/* The row with this key, which is added if it is new. Its key stands in a column without a name. */
static json_t *row_for(json_t *rows, json_t *by_key, const char *key)
{
    json_t *row = json_object_get(by_key, key);
    if (row)
        return row;
    row = json_pack("{ss}", "", key);
    return json_array_append_new(rows, row) == 0 && json_object_set(by_key, key, row) == 0 ? row
                                                                                           : NULL;
}

static json_t *row_at(json_t *rows, size_t place)
{
    if (place == json_array_size(rows))
        json_array_append_new(rows, json_object());
    return json_array_get(rows, place);
}

/* Of an object of objects: whether the outer keys are the rows, as under pandas' orient="index". */
static bool is_keyed_by_row(const kith_table *table, json_t *frame)
{
    size_t known = 0, inner_known = 0, numbers = 0, longest = 0;
    const char *key = NULL, *inner = NULL;
    json_t *value = NULL, *cell = NULL;
    json_object_foreach(frame, key, value)
    {
        if (!json_is_object(value))
            return !json_is_array(value);
        if (kith_name_in(key, kith_id_names))
            return false;
        size_t found = 0;
        json_object_foreach(value, inner, cell)
        {
            found += kith_is_known_id(table, inner);
        }
        known += kith_is_known_id(table, key), numbers += kith_is_integer(key);
        inner_known = KITH_MAX(inner_known, found);
        longest = KITH_MAX(longest, json_object_size(value));
    }
    if (known != inner_known)
        return known > inner_known;
    return numbers == json_object_size(frame) || json_object_size(frame) > longest;
}

static bool list_rows_of_frame(const kith_table *table, json_t *frame, json_t *rows)
{
    const bool by_row = is_keyed_by_row(table, frame);
    json_t *by_key = json_object(), *value = NULL, *cell = NULL;
    const char *key = NULL, *inner = NULL;
    int failures = !by_key;
    json_object_foreach(frame, key, value)
    {
        if (by_row && !json_is_object(value))
            failures |= json_object_set(row_for(rows, by_key, key), "value", value);
        for (size_t i = 0; !by_row && i < json_array_size(value); i++)
            failures |= json_object_set(row_at(rows, i), key, json_array_get(value, i));
        json_object_foreach(value, inner, cell)
        {
            failures |= json_object_set(row_for(rows, by_key, by_row ? key : inner),
                                        by_row ? inner : key, cell);
        }
    }
    json_decref(by_key);
    return !failures;
}

/* pandas' orient="split". */
static bool list_split_rows(const json_t *frame, json_t *rows, kith_strings *scratch)
{
    const json_t *names = json_object_get(frame, "columns"), *data = json_object_get(frame, "data");
    int failures = 0;
    kith_strings_clear(scratch);
    for (size_t j = 0; j < json_array_size(names); j++)
        failures |= !kith_json_add_text(scratch, json_array_get(names, j));
    for (size_t i = 0; !failures && i < json_array_size(data); i++) {
        const json_t *cells = json_array_get(data, i);
        json_t *index = json_array_get(json_object_get(frame, "index"), i);
        failures |= !row_at(rows, i) || (index && json_object_set(row_at(rows, i), "", index));
        for (size_t j = 0; j < KITH_MIN(json_array_size(names), json_array_size(cells)); j++)
            failures |= json_object_set(row_at(rows, i), kith_strings_get(scratch, (uint32_t)j),
                                        json_array_get(cells, j));
    }
    return !failures;
}

static bool is_split(const json_t *root)
{
    return json_is_array(json_object_get(root, "columns")) &&
           json_is_array(json_object_get(root, "data"));
}

/* The list of rows that an object wraps, as under pandas' orient="table"; or NULL. */
static json_t *wrapped_rows(const json_t *root)
{
    json_t *rows = kith_json_member(root, "data nodes rows records items");
    return json_is_object(json_array_get(rows, 0)) ? rows : NULL;
}

bool kith_is_data_frame(json_t *root)
{
    size_t objects = 0, lists = 0, length = 0;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(root, key, value)
    {
        length = objects + lists ? length : json_array_size(value);
        objects += json_is_object(value);
        lists += length && json_array_size(value) == length;
    }
    return is_split(root) || (json_object_get(root, "schema") && wrapped_rows(root)) ||
           (json_object_size(root) && KITH_MAX(objects, lists) == json_object_size(root));
}

static bool add_rows(kith_table *table, json_t *root)
{
    kith_strings scratch = {0};
    json_t *listed = json_is_array(root) ? root : wrapped_rows(root);
    json_t *rows = listed ? json_incref(listed) : json_array();
    bool made = rows != NULL;
    if (made && !listed && is_split(root))
        made = list_split_rows(root, rows, &scratch);
    else if (made && !listed && !kith_is_data_frame(root) &&
             kith_json_member(root, "id Id ID node"))
        made = json_array_append(rows, root) == 0; /* JSON Lines with one line */
    else if (made && !listed)
        made = list_rows_of_frame(table, root, rows);
    const bool added = kith_have(table->report, made) && add_records(table, rows, &scratch);
    json_decref(rows);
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
