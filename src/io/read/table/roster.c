#include "io/read/table/roster.h"

#include <string.h>

#include "io/guard.h"

enum { EXAMPLES = 3, TRIAL_ROWS = 2048, MOST_TITLES = 24, MOST_SEARCHED = 32 };

/* Tables are read with every line end made a line feed, so a name that holds a carriage return is
 * also known by that spelling, unless another node has it. */
static bool add_respellings(kith_directory *directory, const kith_strings *names)
{
    kith_text plain = {0};
    bool added = true;
    for (uint32_t node = 0; added && node < kith_strings_count(names); node++) {
        if (!strchr(kith_strings_get(names, node), '\r'))
            continue;
        kith_text_clear(&plain);
        for (const char *at = kith_strings_get(names, node); *at; at++)
            if (at[0] != '\r' || at[1] != '\n')
                kith_text_add(&plain, *at == '\r' ? "\n" : at, 1);
        added = !plain.failed;
        if (!added || !strchr(kith_text_get(&plain), '\n'))
            continue;
        const uint32_t index = kith_interner_add(&directory->names, plain.chars, plain.length);
        added = index < directory->nodes.count ||
                (index != KITH_NONE && kith_vec_push(&directory->nodes, node));
    }
    free(plain.chars);
    return added;
}

static bool enter(kith_directory *directory, const char *name, uint32_t node)
{
    const uint32_t index = kith_interner_add(&directory->names, name, strlen(name));
    if (index >= directory->nodes.count)
        return index != KITH_NONE && kith_vec_push(&directory->nodes, node);
    directory->nodes.items[index] = KITH_NONE;
    return true;
}

static bool fill_directory(kith_directory *directory, const kith_strings *names)
{
    for (uint32_t node = 0; node < kith_strings_count(names); node++)
        if (*kith_strings_get(names, node) &&
            !enter(directory, kith_strings_get(names, node), node))
            return false;
    return add_respellings(directory, names);
}

static void release_directory(kith_directory *directory)
{
    kith_interner_release(&directory->names);
    free(directory->nodes.items);
}

bool kith_roster_open(kith_roster *roster, const kith_graph *graph, kith_report *report)
{
    *roster = (kith_roster){.graph = graph, .report = report};
    bool filled = fill_directory(&roster->directories[KITH_BY_ID], &graph->ids);
    for (uint32_t i = 0; filled && i < graph->attributes.count; i++) {
        const kith_attribute *attribute = &graph->attributes.items[i];
        if (i == graph->label_attribute)
            filled = fill_directory(&roster->directories[KITH_BY_LABEL], &attribute->values);
        else if (strcmp(attribute->name, KITH_FILE_ID) == 0)
            filled = fill_directory(&roster->directories[KITH_BY_FILE_ID], &attribute->values);
    }
    for (uint32_t node = 0; filled && node < graph->node_count; node++) {
        char plain[32];
        if (kith_is_whole_float(kith_graph_id(graph, node), plain))
            filled = enter(&roster->floats, plain, node);
    }
    return kith_have(report, filled);
}

void kith_roster_release(kith_roster *roster)
{
    if (roster->joined.count && kith_sound(roster->report))
        kith_warn_cases(roster->report, roster->joined,
                        "ids that match as numbers only, as 12.0 does 12",
                        "each was taken for that node");
    for (int i = 0; i < KITH_DIRECTORY_COUNT; i++)
        release_directory(&roster->directories[i]);
    release_directory(&roster->floats);
    kith_interner_release(&roster->strangers);
    *roster = (kith_roster){0};
}

static uint32_t look_up(const kith_directory *directory, const char *name)
{
    const uint32_t index = kith_interner_find(&directory->names, name, strlen(name));
    return index == KITH_NONE ? KITH_NONE : directory->nodes.items[index];
}

uint32_t kith_roster_find_id(const kith_roster *roster, const char *id)
{
    return look_up(&roster->directories[KITH_BY_ID], id);
}

/* People mix ids and labels, but a number is taken only in the way that the whole file uses. */
static uint32_t find_text(const kith_roster *roster, const char *name)
{
    uint32_t node = look_up(&roster->directories[roster->chosen], name);
    for (int i = KITH_BY_ID; node == KITH_NONE && i <= KITH_BY_LABEL && !kith_is_integer(name); i++)
        node = i == roster->chosen ? KITH_NONE : look_up(&roster->directories[i], name);
    return node;
}

/* pandas writes 12 as 12.0 in one file and not in the next. */
static uint32_t find_exact(const kith_roster *roster, const char *name)
{
    char plain[32];
    const uint32_t node = find_text(roster, name);
    if (node != KITH_NONE)
        return node;
    return kith_is_whole_float(name, plain) ? look_up(&roster->directories[roster->chosen], plain)
                                            : look_up(&roster->floats, name);
}

uint32_t kith_roster_find(const kith_roster *roster, const char *name)
{
    const uint32_t node = find_exact(roster, kith_unguard(name));
    return node == KITH_NONE && kith_unguard(name) != name ? find_exact(roster, name) : node;
}

static uint32_t remember(kith_roster *roster, uint32_t node, const char *name)
{
    char plain[32];
    const bool is_float = kith_is_whole_float(name, plain);
    if (node != KITH_NONE) {
        if ((is_float || roster->floats.nodes.count) && find_text(roster, name) == KITH_NONE)
            kith_cases_add(&roster->joined, roster->report);
        return node;
    }
    if (is_float && !roster->floats.nodes.count)
        name = plain;
    if (!kith_strings_count(&roster->strangers.strings))
        roster->first_stranger_line = roster->report->line;
    kith_have(roster->report,
              kith_interner_add(&roster->strangers, name, strlen(name)) != KITH_NONE);
    return KITH_NONE;
}

uint32_t kith_roster_take_exact(kith_roster *roster, const char *name)
{
    return remember(roster, find_exact(roster, name), name);
}

uint32_t kith_roster_take(kith_roster *roster, const char *name)
{
    return remember(roster, kith_roster_find(roster, name), kith_unguard(name));
}

/* Says whether the node is new to the set. */
static bool add_node(const kith_roster *roster, kith_map *set, uint32_t node)
{
    return node != KITH_NONE && !kith_map_has(set, node) &&
           kith_have(roster->report, kith_map_put(set, node, 0));
}

uint32_t kith_roster_fit(kith_roster *roster, const kith_strings *names)
{
    uint32_t most = 0;
    roster->chosen = KITH_BY_ID;
    for (int way = 0; way < KITH_DIRECTORY_COUNT; way++) {
        const kith_directory *directory = &roster->directories[way];
        kith_map found = {0};
        for (uint32_t i = 0; directory->nodes.count && i < kith_strings_count(names); i++)
            add_node(roster, &found, look_up(directory, kith_strings_get(names, i)));
        /* Community numbers and the like pass for a file's own node numbers, so those must win
         * well. */
        if (found.count > (way == KITH_BY_FILE_ID ? 2 * (size_t)most : most))
            most = (uint32_t)found.count, roster->chosen = way;
        kith_map_release(&found);
    }
    return most;
}

uint32_t kith_roster_count_in(const kith_roster *roster, const kith_table *table, uint32_t column)
{
    kith_map found = {0};
    uint32_t count = 0;
    for (size_t i = table->next; i < table->rows.count; i++)
        if (!table->rows.items[i].marked)
            count += add_node(roster, &found,
                              kith_roster_find(roster, kith_cell(&table->rows.items[i], column)));
    kith_map_release(&found);
    return count;
}

/* Adds the nodes in the cell, which is one or a list of which most are. Says whether it was a list.
 */
static bool add_listed(const kith_roster *roster, const char *cell, const char *separators,
                       kith_strings *parts, kith_map *found)
{
    const uint32_t whole = kith_roster_find(roster, cell);
    uint32_t known = 0;
    kith_strings_clear(parts);
    if (whole != KITH_NONE || !(strpbrk(cell, separators) || *cell == '[')) {
        add_node(roster, found, whole);
        return false;
    }
    kith_have(roster->report, kith_split_list(cell, separators, parts));
    for (uint32_t i = 0; i < kith_strings_count(parts); i++)
        known += kith_roster_find(roster, kith_strings_get(parts, i)) != KITH_NONE;
    if (known * 2 < kith_strings_count(parts))
        return false;
    for (uint32_t i = 0; i < kith_strings_count(parts); i++)
        add_node(roster, found, kith_roster_find(roster, kith_strings_get(parts, i)));
    return known > 0;
}

uint32_t kith_roster_count_listed(const kith_roster *roster, const kith_table *table,
                                  uint32_t column, const char **separators)
{
    static const char *const choices[] = {",;|\n", " \t\n", "/"};
    const uint32_t alone = kith_roster_count_in(roster, table, column);
    const size_t rows = kith_rows_from(table, table->next);
    kith_strings parts = {0};
    uint32_t most = alone;
    *separators = "";
    for (size_t choice = 0; choice < KITH_COUNT(choices) && alone < rows; choice++) {
        kith_map found = {0};
        bool any_list = false;
        for (size_t i = table->next; i < table->rows.count; i++)
            if (!table->rows.items[i].marked)
                any_list |= add_listed(roster, kith_cell(&table->rows.items[i], column),
                                       choices[choice], &parts, &found);
        if (any_list && found.count > most + most / 8)
            most = (uint32_t)found.count, *separators = choices[choice];
        kith_map_release(&found);
    }
    kith_strings_release(&parts);
    return most;
}

bool kith_roster_finds_any(const kith_roster *roster, const kith_table_row *row)
{
    for (uint32_t column = 0; column < row->count; column++)
        if (kith_roster_find(roster, kith_cell(row, column)) != KITH_NONE)
            return true;
    return false;
}

static bool heads_rows(const kith_roster *roster, const kith_table *table, size_t at)
{
    const kith_table_row *row = &table->rows.items[at];
    size_t rows = 0, alike = 0;
    if (row->count < 2 || kith_roster_finds_any(roster, row) ||
        (row->marked && table->dialect.separator == ' ' && kith_row_is_prose(row)))
        return false;
    for (uint32_t column = 0; column < row->count; column++)
        if (kith_is_number(kith_cell(row, column)))
            return false;
    for (size_t i = at + 1; i < table->rows.count; i++) {
        const kith_table_row *below = &table->rows.items[i];
        rows += !below->marked;
        alike +=
            !below->marked && below->count <= row->count &&
            (below->width == row->width || (table->dialect.separator == '\t' && below->width > 1));
    }
    return rows && alike * 10 >= rows * 9;
}

size_t kith_roster_find_header(const kith_roster *roster, const kith_table *table)
{
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < KITH_MIN(table->rows.count, MOST_TITLES); i++) {
        const kith_table_row *row = &table->rows.items[i];
        /* Of comments, the last one counts. */
        if (heads_rows(roster, table, i))
            found = i;
        if (!row->marked &&
            (found != SIZE_MAX || (row->count > 1 && kith_roster_finds_any(roster, row))))
            break;
    }
    return found;
}

/* A header shows the separator, though another finds more nodes by cutting up lists of members. */
static uint32_t count_with_lists(const kith_roster *roster, kith_table *table, uint32_t in_cells)
{
    const size_t header = kith_roster_find_header(roster, table);
    if (header == SIZE_MAX && table->dialect.separator != '\t')
        return in_cells;
    const char *separators = "";
    uint32_t most = in_cells;
    const uint32_t usual = kith_usual_count(table);
    for (uint32_t column = 0; column < KITH_MIN(usual, MOST_SEARCHED); column++) {
        const uint32_t count = kith_roster_count_listed(roster, table, column, &separators);
        if (header != SIZE_MAX || !kith_is_digit(*kith_first_value(table, column)))
            most = KITH_MAX(most, count);
    }
    return header == SIZE_MAX ? most : 2 * most;
}

/* Reads the first rows again with another separator, and returns how many nodes they name. */
static uint32_t try_separator(kith_roster *roster, kith_table *table, char separator)
{
    kith_feed *input = table->input;
    input->at = table->start;
    input->line = table->start_line;
    kith_strings_clear(&table->cells);
    table->rows.count = 0;
    table->whole = false;
    table->stray_quotes = (kith_cases){0};
    table->dialect.separator = separator;
    kith_table_hold(table, TRIAL_ROWS);
    const uint32_t found = kith_roster_fit(roster, &table->cells);
    return roster->reads_lists ? count_with_lists(roster, table, found) : found;
}

static bool holds_only_ids(const kith_roster *roster, const kith_table *table)
{
    for (uint32_t i = 0; i < kith_strings_count(&table->cells); i++)
        if (kith_roster_find_id(roster, kith_strings_get(&table->cells, i)) == KITH_NONE)
            return false;
    return true;
}

static void choose_separator(kith_roster *roster, kith_table *table)
{
    char best = table->dialect.separator;
    /* So kith writes a cover, and its ids may hold any other separator. */
    const char quote = table->dialect.quote;
    table->dialect.quote = '"';
    if (try_separator(roster, table, '\t') && holds_only_ids(roster, table))
        return;
    table->dialect.quote = quote;
    uint32_t most = try_separator(roster, table, best);
    for (const char *other = "\t,;| "; *other && kith_sound(table->report); other++) {
        const uint32_t found =
            *other != best && strchr(kith_text_get(&table->input->window), *other)
                ? try_separator(roster, table, *other)
                : 0;
        /* A wrong separator finds a few nodes by chance, in a note or a label. */
        if (found > most + most / 8)
            most = found, best = *other;
    }
    if (table->dialect.separator != best)
        try_separator(roster, table, best);
}

static bool fit_table(kith_roster *roster, kith_table *table)
{
    if (roster->graph->attributes.count)
        kith_roster_fit(roster, &table->cells);
    for (size_t i = 0; i < table->rows.count; i++) {
        kith_table_row *row = &table->rows.items[i];
        if (row->marked && kith_roster_find(roster, kith_cell(row, 0)) != KITH_NONE)
            kith_row_unmark(row);
    }
    kith_table_outdent(table);
    if (roster->chosen != KITH_BY_ID)
        kith_explain(table->report, "nodes are given by their %s",
                     roster->chosen == KITH_BY_LABEL ? "labels" : "numbers in the network's file");
    return kith_sound(table->report);
}

static bool has_tuple_ids(const kith_graph *graph)
{
    for (uint32_t node = 0; node < graph->node_count; node++)
        if (*kith_graph_id(graph, node) == '(')
            return true;
    return false;
}

bool kith_roster_open_table(kith_roster *roster, kith_table *table, kith_feed *input)
{
    input->keeps_all = true;
    input->known_ids = &roster->directories[KITH_BY_ID].names;
    if (!kith_table_open(table, input))
        return false;
    table->dialect.tuples = has_tuple_ids(roster->graph);
    if (table->dialect.separator && !input->options.separator)
        choose_separator(roster, table);
    input->keeps_all = false;
    return kith_table_hold(table, SIZE_MAX) && fit_table(roster, table);
}

bool kith_roster_open_json(kith_roster *roster, kith_table *table, kith_feed *input, json_t *root)
{
    input->known_ids = &roster->directories[KITH_BY_ID].names;
    kith_table_start(table, input, (kith_dialect){.comments = ""});
    return kith_table_from_json(table, root) && fit_table(roster, table);
}

void kith_roster_describe_strangers(const kith_roster *roster, char *text, size_t size)
{
    const uint32_t count = kith_strings_count(&roster->strangers.strings);
    size_t used = (size_t)snprintf(text, size, "%u (", count);
    for (uint32_t i = 0; i < KITH_MIN(count, EXAMPLES) && used < size; i++) {
        const char *name = kith_strings_get(&roster->strangers.strings, i);
        const uint32_t near = kith_graph_nearest(roster->graph, name);
        used += (size_t)snprintf(text + used, size - used, "%s'%.50s'", i ? "; " : "", name);
        if (near == KITH_NONE || used >= size)
            continue;
        const char *id = kith_graph_id(roster->graph, near),
                   *label = kith_graph_name(roster->graph, near);
        const bool by_id = kith_edit_distance(name, id) <= kith_edit_distance(name, label);
        used += (size_t)(strcmp(label, name) == 0
                             ? snprintf(text + used, size - used, ", the label of '%.50s'", id)
                             : snprintf(text + used, size - used, ", close to '%.50s'",
                                        by_id ? id : label));
    }
    if (used < size)
        snprintf(text + used, size - used, "%s)", count > EXAMPLES ? "; ..." : "");
}

void kith_warn_of_absent(kith_report *report, const kith_graph *graph, const bool *present,
                         const char *what)
{
    char examples[EXAMPLES * 64] = "";
    uint32_t count = 0;
    for (uint32_t node = 0; node < graph->node_count; node++)
        if (!present[node] && count++ < EXAMPLES)
            snprintf(examples + strlen(examples), sizeof examples - strlen(examples), "%s'%.50s'",
                     count > 1 ? "; " : "", kith_graph_id(graph, node));
    report->line = 0;
    if (count)
        kith_warn(report, "%s: %u (%s%s)", what, count, examples, count > EXAMPLES ? "; ..." : "");
}
