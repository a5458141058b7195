/* NIST's Matrix Market exchange format, coordinate and array. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "io/read/network/readers.h"

typedef struct mtx {
    kith_draft *draft;
    bool dense, symmetric, skew, complex;
    bool sized, size_is_missing;
    uint64_t rows, columns, declared, entries, size_line;
    uint64_t row, column; /* of the next entry of an array, from 0 */
} mtx;

static void read_banner(mtx *state, const kith_table_row *row)
{
    for (uint32_t i = 0; i < row->count; i++) {
        const char *word = kith_cell(row, i);
        state->dense |= kith_name_mentions(word, "array");
        state->symmetric |= kith_name_mentions(word, "symmetric hermitian");
        state->skew |= kith_name_mentions(word, "skewsymmetric");
        state->complex |= kith_name_mentions(word, "complex");
    }
    state->row = state->skew;
}

/* In a matrix that is not square, row 3 and column 3 are different nodes. */
static kith_handle node_at(const mtx *state, const char *side, uint64_t number)
{
    return kith_draft_numbered(state->draft, state->rows == state->columns ? "" : side, number);
}

static uint64_t node_count(const mtx *state)
{
    if (state->rows == state->columns || state->rows > UINT32_MAX || state->columns > UINT32_MAX)
        return KITH_MAX(state->rows, state->columns);
    return state->rows + state->columns;
}

static void add_entry(mtx *state, const kith_table_row *row, uint32_t first, uint64_t i, uint64_t j)
{
    double value = 1, imaginary = 0;
    if (!kith_cell_weight(state->draft, kith_cell(row, first), '.', &value) ||
        (state->complex &&
         !kith_cell_weight(state->draft, kith_cell(row, first + 1), '.', &imaginary)))
        return;
    value = state->complex ? hypot(value, imaginary) : value;
    state->entries++;
    if (value != 0 || !state->dense) {
        const kith_handle a = node_at(state, "r", i);
        kith_draft_edge(state->draft, a, node_at(state, "c", j), value, KITH_NONE);
    }
}

static void read_coordinates(mtx *state, const kith_table_row *row)
{
    uint64_t i = 0, j = 0;
    if (!kith_parse_u64(kith_cell(row, 0), &i) || !kith_parse_u64(kith_cell(row, 1), &j))
        kith_refuse(state->draft->report,
                    "an entry starts with its row and column numbers, not "
                    "'%.40s %.40s'",
                    kith_cell(row, 0), kith_cell(row, 1));
    else if (!state->size_is_missing && (!i || !j || i > state->rows || j > state->columns))
        kith_refuse(state->draft->report,
                    "the entry lies outside the %" PRIu64 " by %" PRIu64 " matrix of line %" PRIu64
                    ", which counts from 1; mend that line, or give --input-format edges",
                    state->rows, state->columns, state->size_line);
    else
        add_entry(state, row, 2, i, j);
}

/* Column after column; of a symmetric matrix, only the lower triangle. */
static void read_array_entry(mtx *state, const kith_table_row *row)
{
    if (state->entries == state->declared || row->count > 1U + state->complex) {
        kith_refuse(state->draft->report, "an array has one entry a line, %" PRIu64 " in all",
                    state->declared);
        return;
    }
    add_entry(state, row, 0, state->row + 1, state->column + 1);
    if (++state->row == state->rows) {
        state->column++;
        state->row = state->symmetric ? state->column + state->skew : 0;
    }
}

static void read_size(mtx *state, const kith_table_row *row)
{
    state->sized = true;
    state->size_line = row->line;
    if (row->count == 2 && !state->dense) {
        kith_warn(state->draft->report, "the line with the matrix's size is missing, so every line "
                                        "was read as an edge");
        state->size_is_missing = true;
        read_coordinates(state, row);
    } else if (!kith_parse_u64(kith_cell(row, 0), &state->rows) ||
               !kith_parse_u64(kith_cell(row, 1), &state->columns) ||
               !(state->dense || kith_parse_u64(kith_cell(row, 2), &state->declared))) {
        kith_refuse(state->draft->report, "the numbers of rows, columns and entries should stand "
                                          "here; add them, or give --input-format edges");
    } else if (kith_draft_admit_count(state->draft, node_count(state), UINT64_MAX) &&
               state->dense) {
        state->symmetric &= state->rows == state->columns;
        const uint64_t below = state->rows * (state->rows - 1) / 2;
        state->declared = !state->symmetric ? state->rows * state->columns
                                            : below + (state->skew ? 0 : state->rows);
    }
}

static void declare_nodes(mtx *state)
{
    kith_draft *draft = state->draft;
    draft->report->line = state->size_line;
    if (!kith_draft_admit_count(draft, node_count(state), state->entries))
        return;
    if (state->entries != state->declared)
        kith_warn(draft->report, "declares %" PRIu64 " entries but has %" PRIu64 "; %s",
                  state->declared, state->entries,
                  state->entries < state->declared ? "is it cut short?" : "all were read");
    for (uint64_t i = 1; i <= state->rows; i++)
        kith_builder_declare(&draft->builder, node_at(state, "r", i));
    if (state->rows == state->columns)
        return;
    for (uint64_t j = 1; j <= state->columns; j++)
        kith_builder_declare(&draft->builder, node_at(state, "c", j));
    kith_explain(draft->report, "two-mode: the ids of rows start with r, those of columns with c");
}

bool kith_read_mtx(kith_draft *draft)
{
    mtx state = {.draft = draft};
    kith_table table;
    kith_table_start(&table, draft->input, (kith_dialect){' ', 0, "%#", true, false});
    for (const kith_table_row *row; kith_draft_sound(draft) && (row = kith_table_next(&table));) {
        if (!state.sized && kith_name_mentions(kith_cell(row, 0), "matrixmarket"))
            read_banner(&state, row);
        else if (row->marked)
            continue;
        else if (!state.sized)
            read_size(&state, row);
        else if (state.dense)
            read_array_entry(&state, row);
        else
            read_coordinates(&state, row);
    }
    if (kith_draft_sound(draft) && !state.size_is_missing)
        declare_nodes(&state);
    kith_table_release(&table);
    return kith_draft_sound(draft);
}
