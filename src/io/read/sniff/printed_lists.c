/* Covers that a script printed: {1, 2, 3}, ['a', 'b'] or "Community 1: a, b" on each line. */
#include <string.h>

#include "io/read/sniff/cover_layout.h"

enum { LONGEST_CAPTION = 3, LONGEST_PEELED = 256 };

static bool is_node(const kith_roster *roster, const char *name)
{
    return kith_roster_find(roster, name) != KITH_NONE;
}

/* Where a cell that is no node holds one, gives its start and its length. */
static bool find_core(const kith_roster *roster, const char *cell, size_t *start, size_t *length)
{
    const char *caption = strstr(cell, ": "), *core = caption ? caption + 2 : cell;
    core += kith_starts_with(core, "frozenset(") ? strlen("frozenset(") : 0;
    core += strspn(core, " [{('\"");
    *start = (size_t)(core - cell);
    *length = strlen(core);
    while (*length && strchr("]})'\",", core[*length - 1]))
        --*length;
    char name[LONGEST_PEELED];
    snprintf(name, sizeof name, "%.*s", (int)KITH_MIN(*length, sizeof name), core);
    return *length < sizeof name && !is_node(roster, cell) && is_node(roster, name);
}

/* How many cells a caption such as "Community 1:" takes, where spaces have cut it up. */
static uint32_t caption_cells(const kith_roster *roster, const kith_table_row *row)
{
    for (uint32_t column = 1; column < LONGEST_CAPTION && column + 1 < row->count; column++) {
        const char *cell = kith_cell(row, column);
        if (*cell && strchr(cell, '\0')[-1] == ':' && !is_node(roster, cell))
            return column + 1;
    }
    return 0;
}

static bool is_printed(const kith_roster *roster, const kith_table_row *row)
{
    size_t start = 0, length = 0;
    const char *first = kith_cell(row, 0);
    const char *second = kith_cell(row, 1);
    return caption_cells(roster, row) ||
           (strpbrk(first, "[{(:") && find_core(roster, first, &start, &length)) ||
           (!is_node(roster, first) && strchr(first, ':') &&
            find_core(roster, second, &start, &length));
}

static void peel_row(const kith_roster *roster, kith_strings *cells, kith_table_row *row)
{
    const char *first = kith_cell(row, 0);
    uint32_t caption = caption_cells(roster, row);
    if (!caption && row->count > 1 && *first && strchr(first, '\0')[-1] == ':' &&
        !is_node(roster, first))
        caption = 1;
    row->first += caption, row->count -= caption;
    for (uint32_t column = 0; column < row->count; column++) {
        size_t start = 0, length = 0;
        if (!find_core(roster, kith_cell(row, column), &start, &length))
            continue;
        cells->starts.items[row->first + column] += start;
        cells->packed.chars[cells->starts.items[row->first + column] + length] = '\0';
    }
}

bool kith_peel_printed_lists(const kith_roster *roster, kith_table *table)
{
    size_t printed = 0;
    for (size_t i = 0; i < table->rows.count; i++)
        printed += !table->rows.items[i].marked && is_printed(roster, &table->rows.items[i]);
    if (printed * 2 <= kith_rows_from(table, 0))
        return false;
    for (size_t i = 0; i < table->rows.count; i++)
        peel_row(roster, &table->cells, &table->rows.items[i]);
    return true;
}
