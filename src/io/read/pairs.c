#include "io/read/pairs.h"

#include <string.h>

#include "io/guard.h"
#include "io/read/fingerprints.h"
#include "io/read/pair_cells.h"
#include "io/read/sniff/edge_columns.h"

static const char kinds_of_thing[] =
    "drug drugid drugname compound target targetid gene geneid protein pathway disease item "
    "drugbankid genesymbol diseaseid smiles fingerprint targets "
    "feature id name source author paper topic keyword tag user product species site member group";

typedef struct pair_table {
    kith_pair_file *file;
    kith_table table;
    uint32_t first, second;
    bool header_in_doubt;
    kith_pair_column columns[2];
    kith_u64s rows; /* a cell of the first above one of the second */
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
        !kith_asked_column(table, options->source, "the item's column", &p->first) ||
        !kith_asked_column(table, options->target, "the feature's column", &p->second))
        return false;
    if (p->first == KITH_NONE)
        p->first = row_names + (p->second == row_names);
    if (p->second == KITH_NONE)
        p->second = row_names + (p->first == row_names);
    if (p->first == p->second)
        return kith_refuse_as(table->report, KITH_ERROR_USAGE,
                              "the item and the feature are in the same column");
    p->file->columns_guessed =
        !options->source && !options->target && kith_usual_count(table) > row_names + 2;
    kith_list_names(&table->names, p->file->columns, sizeof p->file->columns);
    for (uint32_t i = 0; i < kith_strings_count(&table->names); i++)
        p->file->has_smiles |= kith_name_mentions(kith_column_name(table, i), "smiles");
    return true;
}

static uint32_t place_of(kith_interner *ids, const char *cell)
{
    cell = kith_unguard(cell);
    return kith_interner_add(ids, cell, strlen(cell));
}

static void read_rows(pair_table *p)
{
    kith_report *report = p->table.report;
    kith_cases incomplete = {0}, commented = {0};
    for (const kith_table_row *row; (row = kith_table_next(&p->table));) {
        const char *first = kith_cell(row, p->first), *second = kith_cell(row, p->second);
        if (row->marked && *second && kith_row_could_be_data(row))
            kith_cases_add(&commented, report);
        if (row->marked || kith_repeats_header(&p->table, row))
            continue;
        if (!*first || kith_is_no_feature(second, strlen(second))) {
            kith_cases_add(&incomplete, report);
            continue;
        }
        const uint64_t a = place_of(&p->columns[0].cells, first),
                       b = place_of(&p->columns[1].cells, second);
        kith_have(report, a != KITH_NONE && b != KITH_NONE && kith_vec_push(&p->rows, a << 32 | b));
    }
    kith_warn_cases(report, incomplete, "rows with an empty or NA cell", "they are left out");
    kith_warn_cases(report, commented, "comments that look like rows",
                    "to read them, give --comment none");
}

/* Pairs each value of a row's first cell with each of its second. */
static void list_pairs(pair_table *p, kith_interner *ids, kith_u64s *pairs)
{
    kith_report *report = p->table.report;
    const uint32_t places[] = {p->first, p->second};
    report->line = 0;
    for (size_t side = 0; side < 2; side++) {
        const char *name = kith_column_name(&p->table, places[side]);
        p->columns[side].name = *name ? name : side ? "the features" : "the items";
        if (side == 0 && !p->file->list_separator &&
            kith_are_bit_strings(&p->columns[0].cells.strings)) {
            kith_refuse(
                report,
                "has fingerprints where the items should be; to swap its columns, write %s:%u:%u",
                p->file->path, p->second + 1, p->first + 1);
            return;
        }
        if (!kith_pair_column_split(&p->columns[side], p->file->list_separator, ids, report))
            return;
        if (p->columns[side].separator)
            p->file->found_separator = p->columns[side].separator;
    }
    for (size_t row = 0; row < p->rows.count && kith_sound(report); row++) {
        const kith_span first =
            kith_pair_column_values(&p->columns[0], (uint32_t)(p->rows.items[row] >> 32));
        const kith_span second =
            kith_pair_column_values(&p->columns[1], (uint32_t)p->rows.items[row]);
        for (uint32_t i = 0; i < first.count; i++)
            for (uint32_t j = 0; j < second.count; j++)
                kith_have(report,
                          kith_vec_push(pairs, (uint64_t)first.items[i] << 32 | second.items[j]));
    }
}

static void read_table(pair_table *p, kith_feed *input, kith_interner *ids, kith_u64s *pairs)
{
    if (!kith_table_open(&p->table, input))
        return;
    kith_table_outdent(&p->table);
    if (choose_columns(p))
        read_rows(p);
    if (kith_sound(&input->report))
        list_pairs(p, ids, pairs);
    if (kith_sound(&input->report) && p->header_in_doubt)
        kith_warn(&input->report,
                  "took '%.40s' and '%.40s' for a header; --header yes or no settles it",
                  kith_column_name(&p->table, p->first), kith_column_name(&p->table, p->second));
}

kith_status kith_read_pairs(kith_pair_file *file, const kith_task *task, kith_interner *ids,
                            kith_u64s *pairs, kith_reading *reading, kith_error *error)
{
    kith_feed input = {.report = {.path = file->path, .reading = reading, .error = error},
                       .options = file->options,
                       .task = task,
                       .choice = {file->options.sheet, "--sheet", ""}};
    pair_table p = {.file = file};
    const size_t before = pairs->count;
    if (kith_feed_open(&input)) {
        if (kith_has_extension(file->path, "smi smiles sdf mol"))
            kith_refuse(&input.report, "holds chemical structures; %s", kith_fingerprint_advice);
        else if (kith_looks_like_fps(&input))
            kith_read_fps(&input, ids, pairs);
        else
            read_table(&p, &input, ids, pairs);
    }
    if (kith_sound(&input.report) && pairs->count == before)
        kith_refuse(&input.report, "has no row with two cells; check --separator and --header");
    kith_pair_column_release(&p.columns[0]);
    kith_pair_column_release(&p.columns[1]);
    free(p.rows.items);
    kith_table_release(&p.table);
    return kith_feed_close(&input);
}
