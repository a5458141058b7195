#include "io/read/pairs.h"

#include <string.h>

#include "io/guard.h"
#include "io/read/sniff/edge_columns.h"

static const char kinds_of_thing[] =
    "drug drugid drugname compound target targetid gene geneid protein pathway disease item "
    "feature id name source author paper topic keyword tag user product species site member group";

typedef struct pair_table {
    kith_table table;
    uint32_t first, second;
    bool header_in_doubt;
} pair_table;

static bool is_asked(const char *name, const char *asked)
{
    return asked && !kith_is_integer(asked) && kith_same_word(name, asked);
}

static kith_likeness names_kinds(const kith_table *table, size_t row, const kith_strings *names)
{
    const kith_read_options *options = &table->input->options;
    for (uint32_t i = 0; i < kith_strings_count(names); i++)
        if (is_asked(kith_strings_get(names, i), options->source) ||
            is_asked(kith_strings_get(names, i), options->target))
            return KITH_SURELY;
    const bool first_row = row == kith_row_from(table, table->next);
    for (uint32_t i = 0; first_row && kith_strings_count(names) >= 2 && i < 2; i++)
        if (kith_name_in(kith_strings_get(names, i), kinds_of_thing) &&
            !kith_cell_recurs(table, row, 0) && !kith_cell_recurs(table, row, 1))
            return KITH_LIKE;
    return KITH_UNLIKE;
}

static bool choose_columns(pair_table *p)
{
    kith_table *table = &p->table;
    const kith_read_options *options = &table->input->options;
    if (options->header || !kith_find_header(table, names_kinds))
        kith_find_edge_header(table, &p->header_in_doubt);
    const uint32_t row_names =
        kith_strings_count(&table->names) > 2 && kith_is_index_name(kith_column_name(table, 0));
    p->first = p->second = KITH_NONE;
    if (!kith_sound(table->report) ||
        !kith_asked_column(table, options->source, "--source", &p->first) ||
        !kith_asked_column(table, options->target, "--target", &p->second))
        return false;
    if (p->first == KITH_NONE)
        p->first = row_names + (p->second == row_names);
    if (p->second == KITH_NONE)
        p->second = row_names + (p->first == row_names);
    if (p->first == p->second)
        return kith_refuse_as(table->report, KITH_ERROR_USAGE,
                              "--source and --target name the same column");
    if (!options->source && !options->target && kith_usual_count(table) > row_names + 2)
        kith_warn(table->report, "has more than two columns, and only the first two are read; "
                                 "--source and --target choose others");
    return true;
}

static uint32_t place_of(kith_interner *ids, const char *cell)
{
    cell = kith_unguard(cell);
    return kith_interner_add(ids, cell, strlen(cell));
}

static void read_rows(pair_table *p, kith_interner *ids, kith_u64s *pairs)
{
    kith_report *report = p->table.report;
    kith_cases incomplete = {0}, commented = {0};
    for (const kith_table_row *row; (row = kith_table_next(&p->table));) {
        const char *first = kith_cell(row, p->first), *second = kith_cell(row, p->second);
        if (row->marked && *second && kith_row_could_be_data(row))
            kith_cases_add(&commented, report);
        if (row->marked || kith_repeats_header(&p->table, row))
            continue;
        /* R's NA, read as a feature, would link all the items that have none. */
        if (!*first || !*second || strcmp(second, "NA") == 0) {
            kith_cases_add(&incomplete, report);
            continue;
        }
        const uint64_t a = place_of(ids, first), b = place_of(ids, second);
        kith_have(report, a != KITH_NONE && b != KITH_NONE && kith_vec_push(pairs, a << 32 | b));
    }
    kith_warn_cases(report, incomplete, "rows with an empty or NA cell", "they are left out");
    kith_warn_cases(report, commented, "comments that look like rows",
                    "to read them, give --comment none");
}

kith_status kith_read_pairs(const char *path, const kith_read_options *options,
                            const kith_task *task, kith_interner *ids, kith_u64s *pairs,
                            kith_reading *reading, kith_error *error)
{
    kith_feed input = {.report = {.path = path, .reading = reading, .error = error},
                       .options = *options,
                       .task = task,
                       .choice = {options->sheet, "--sheet", ""}};
    pair_table p = {0};
    const size_t before = pairs->count;
    if (kith_feed_open(&input) && kith_table_open(&p.table, &input)) {
        kith_table_outdent(&p.table);
        if (choose_columns(&p))
            read_rows(&p, ids, pairs);
    }
    if (kith_sound(&input.report) && pairs->count == before)
        kith_refuse(&input.report, "has no row with two cells; check --separator and --header");
    if (kith_sound(&input.report) && p.header_in_doubt)
        kith_warn(&input.report,
                  "took '%.40s' and '%.40s' for a header; --header yes or no settles it",
                  kith_column_name(&p.table, p.first), kith_column_name(&p.table, p.second));
    kith_table_release(&p.table);
    return kith_feed_close(&input);
}
