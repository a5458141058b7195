#include <string.h>
#include <utf8proc.h>

#include "cli/console.h"
#include "cli/fields.h"

typedef struct column {
    const char *key;
    size_t width;
    bool numeric;
} column;

typedef KITH_VEC(column) columns;

kith_status kith_listing_add(kith_listing *listing, kith_cli_fields *fields, kith_error *error)
{
    if (listing->as_json || fields->failed)
        return kith_fields_print(fields, true, error);
    if (!listing->rows)
        listing->rows = json_array();
    const bool added = json_array_append_new(listing->rows, fields->object) == 0;
    *fields = (kith_cli_fields){0};
    return added ? KITH_OK : kith_fail_memory(error);
}

static size_t width_of(const char *printable)
{
    const uint8_t *at = (const uint8_t *)printable;
    size_t width = 0;
    int32_t code = 0;
    for (ssize_t length; *at && (length = utf8proc_iterate(at, -1, &code)) > 0; at += length)
        width += (size_t)utf8proc_charwidth(code);
    return width;
}

/* A row may lack keys, so a new one goes after the key that it follows in its own row. */
static bool add_columns(columns *table, json_t *row, kith_text *cell)
{
    const char *key;
    json_t *value;
    size_t next = 0;
    json_object_foreach(row, key, value)
    {
        size_t at = 0;
        while (at < table->count && strcmp(table->items[at].key, key) != 0)
            at++;
        if (at == table->count) {
            const column fresh = {key, width_of(key), json_is_number(value)};
            if (!kith_vec_push(table, fresh))
                return false;
            for (; at > next; at--)
                table->items[at] = table->items[at - 1];
            table->items[at] = fresh;
        }
        kith_text_clear(cell);
        kith_field_put(value, cell);
        if (cell->failed)
            return false;
        table->items[at].width = KITH_MAX(table->items[at].width, width_of(kith_text_get(cell)));
        next = at + 1;
    }
    return true;
}

/* A NULL row is the heading. */
static bool print_row(const columns *table, const json_t *row, kith_text *cell)
{
    kith_text line = {0};
    for (size_t i = 0; i < table->count && !cell->failed; i++) {
        const column *it = &table->items[i];
        kith_text_clear(cell);
        if (row)
            kith_field_put(json_object_get(row, it->key), cell);
        else
            kith_text_put(cell, it->key);
        const int padding = (int)(it->width - width_of(kith_text_get(cell)));
        kith_text_printf(&line, "%s%*s%s%*s", i ? "  " : "", it->numeric ? padding : 0, "",
                         kith_text_get(cell), it->numeric || i + 1 == table->count ? 0 : padding,
                         "");
    }
    kith_say("%s", kith_text_get(&line));
    free(line.chars);
    return !line.failed && !cell->failed;
}

kith_status kith_listing_finish(kith_listing *listing, kith_status status, kith_error *error)
{
    const size_t count = json_array_size(listing->rows);
    columns table = {0};
    kith_text cell = {0};
    bool fine = true;
    for (size_t i = 0; fine && i < count; i++)
        fine = add_columns(&table, json_array_get(listing->rows, i), &cell);
    fine = fine && (count == 0 || print_row(&table, NULL, &cell));
    for (size_t i = 0; fine && i < count; i++)
        fine = print_row(&table, json_array_get(listing->rows, i), &cell);
    free(table.items);
    free(cell.chars);
    json_decref(listing->rows);
    listing->rows = NULL;
    return status == KITH_OK && !fine ? kith_fail_memory(error) : status;
}
