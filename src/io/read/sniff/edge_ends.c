/* Finds the ends of the edges where no name gives them away. The two ends draw on the same ids,
 * which a layer, a relation or a row number does not. */
#include <string.h>

#include "io/read/sniff/edge_columns.h"

enum { STUDIED = 4, LARGEST_USUAL_WEIGHT = 20 };

typedef struct profile {
    double rows, distinct[STUDIED], shared[STUDIED][STUDIED], equal[STUDIED][STUDIED];
    bool numeric[STUDIED], fractional[STUDIED];
    uint64_t lowest[STUDIED], highest[STUDIED];
    bool falls;          /* somewhere the first column is less than in the row above */
    bool counts_rows;    /* the first column is 0, 1, 2... or 1, 2, 3... */
    bool first_named_id; /* in the header */
    bool known_relation; /* the second column starts with one of SIF's */
} profile;

bool kith_column_holds_times(const kith_table *table, uint32_t column)
{
    double value = 0;
    for (size_t i = table->next; i < table->rows.count; i++)
        if (!table->rows.items[i].marked &&
            kith_cell_number(kith_cell(&table->rows.items[i], column), '.', &value) &&
            value < 1.9e7)
            return false;
    return value > 0;
}

static void study_row(const kith_table_row *row, const uint32_t *open, uint32_t count,
                      profile *found)
{
    found->rows++;
    for (uint32_t i = 0; i < count; i++) {
        const char *cell = kith_cell(row, open[i]);
        uint64_t number = 0;
        char plain[32];
        if (kith_parse_u64(cell, &number)) {
            found->falls |= i == 0 && number < found->highest[0];
            found->lowest[i] = found->rows > 1 ? KITH_MIN(found->lowest[i], number) : number;
            found->highest[i] = KITH_MAX(found->highest[i], number);
        } else {
            /* 12.0 is an id where pandas met a gap, but in the third column more likely a weight.
             */
            found->fractional[i] |= found->numeric[i] && !kith_is_missing(cell) &&
                                    (i > 1 || !kith_is_whole_float(cell, plain));
        }
        for (uint32_t j = 0; j < i; j++)
            found->equal[j][i] += strcmp(cell, kith_cell(row, open[j])) == 0;
    }
}

static void study(const kith_table *table, const uint32_t *open, uint32_t count, profile *found)
{
    kith_interner values = {0};
    const size_t rows = KITH_MIN(table->rows.count, 1U << 16);
    uint8_t *seen_in = kith_alloc(rows, STUDIED); /* for each value, a bit for each column */
    bool sound = kith_have(table->report, seen_in != NULL);
    for (uint32_t i = 0; i < count; i++)
        found->numeric[i] = kith_column_is_numeric(table, table->next, open[i]);
    found->counts_rows = kith_column_counts_rows(table, table->next, open[0]);
    found->first_named_id = kith_name_in(kith_column_name(table, open[0]), "id x");
    for (size_t at = table->next; sound && at < rows; at++) {
        const kith_table_row *row = &table->rows.items[at];
        if (row->marked || row->count < 2)
            continue;
        if (found->rows == 0)
            found->known_relation = kith_name_in(kith_cell(row, open[1]), "pp pd interactswith");
        study_row(row, open, count, found);
        for (uint32_t i = 0; sound && i < count; i++) {
            const char *cell = kith_cell(row, open[i]);
            const uint32_t value = kith_interner_add(&values, cell, strlen(cell));
            sound = kith_have(table->report, value != KITH_NONE);
            if (sound && *cell)
                seen_in[value] |= (uint8_t)(1U << i);
        }
    }
    for (uint32_t value = 0; sound && value < kith_strings_count(&values.strings); value++)
        for (uint32_t i = 0; i < count; i++) {
            found->distinct[i] += seen_in[value] >> i & 1;
            for (uint32_t j = i + 1; j < count; j++)
                found->shared[i][j] += seen_in[value] >> i & seen_in[value] >> j & 1;
        }
    kith_interner_release(&values);
    free(seen_in);
}

/* Jaccard's index of the two columns' values. */
static double overlap(const profile *found, int i, int j)
{
    const double shared = found->shared[i][j];
    return shared > 0 ? shared / (found->distinct[i] + found->distinct[j] - shared) : 0;
}

static bool counts_up(const profile *found, int i)
{
    return found->numeric[i] && !found->fractional[i] &&
           (double)found->highest[i] <= found->distinct[i];
}

/* muxViz's "node layer node layer weight". */
static bool pairs_nodes_with_layers(const profile *found)
{
    return overlap(found, 1, 3) >= 0.5 && overlap(found, 0, 2) > overlap(found, 0, 1) &&
           found->equal[1][3] * 2 > found->rows && found->distinct[1] * 2 <= found->distinct[0] &&
           found->distinct[3] * 2 <= found->distinct[2];
}

/* A path or a tree counts its first ends up too, but it has no self-loop and few edges. */
static bool first_numbers_rows(const profile *found)
{
    const double nodes = found->distinct[1] + found->distinct[2] - found->shared[1][2];
    if (!found->counts_rows || found->equal[1][2] * 50 > found->rows || found->distinct[2] < 2)
        return false;
    return found->equal[0][1] > 0 ||
           (found->shared[1][2] > 0 &&
            (found->first_named_id || (found->shared[0][1] == 0 && found->rows > 3) ||
             (overlap(found, 1, 2) >= 0.5 && found->rows >= 1.5 * nodes)));
}

/* With numbers alone the evidence is weaker, since small weights look like ids. */
static bool first_is_no_end(const profile *found, uint32_t count, bool whole)
{
    const double first = overlap(found, 0, 1), second = overlap(found, 1, 2);
    if (!found->numeric[1] || !found->numeric[2])
        return second > 2 * first ||
               (found->numeric[0] && !found->numeric[1] && !found->numeric[2]);
    if (found->fractional[1] || found->fractional[2])
        return false;
    if (!found->numeric[0])
        return second > 0 && (count > 3 || second >= 0.3);
    /* Such as a year or a time before the nodes. */
    if (first < 0.02 && found->highest[0] > found->highest[1] &&
        second >= (found->equal[1][2] > 0 ? 0.5 : 0.2))
        return true;
    if (first_numbers_rows(found))
        return true;
    if (!counts_up(found, 0) || found->equal[1][2] > found->equal[0][1] + found->rows / 50)
        return false;
    if (found->distinct[0] == found->rows) /* row numbers */
        return second > first && second >= 0.3 &&
               found->rows > found->distinct[1] + found->distinct[2];
    const double fewest = KITH_MIN(found->distinct[1], found->distinct[2]);
    /* Read in order, such a file would link nodes to themselves. */
    const bool loops = !found->falls && found->equal[0][1] * 5 > found->rows &&
                       found->equal[1][2] == 0 && second > 0 && found->distinct[2] > 1;
    if (count == 3)
        return whole && found->distinct[0] > 1 &&
               (loops || (second >= 0.5 && found->distinct[0] * 3 <= fewest));
    return found->distinct[0] <= fewest &&
           (second > first || found->equal[0][1] > found->equal[1][2]);
}

static bool second_is_no_end(const profile *found)
{
    const double around = overlap(found, 0, 2);
    if (found->numeric[1] && found->numeric[2])
        return false;
    if (overlap(found, 0, 1) > 0 || overlap(found, 1, 2) > 0)
        return false;
    if (found->known_relation || !found->numeric[2])
        return found->known_relation || around > 0;
    /* Small weights are among the ids by chance; numbers such as 101 and 102 are not. */
    const bool large = KITH_MIN(found->lowest[0], found->lowest[2]) > LARGEST_USUAL_WEIGHT &&
                       found->numeric[0] && !found->fractional[2];
    const bool alike =
        found->highest[2] <= 2 * found->highest[0] && found->highest[0] <= 2 * found->highest[2];
    return around >= 0.5 || (around >= 0.2 && found->distinct[1] < found->distinct[2]) ||
           (large && (around > 0 || alike));
}

static bool could_be_layers(const profile *found, int i)
{
    enum { FEW = 32 };
    return !found->numeric[i] || (!found->fractional[i] && found->distinct[i] < found->rows &&
                                  (counts_up(found, i) || found->distinct[i] <= FEW));
}

bool kith_first_column_is_an_end(const kith_table *table)
{
    static const uint32_t first_three[] = {0, 1, 2};
    profile found = {0};
    study(table, first_three, KITH_COUNT(first_three), &found);
    const bool numbers_rows = found.counts_rows && found.equal[1][2] == 0 && found.shared[1][2] > 0;
    return found.numeric[2] && (!found.numeric[1] || found.fractional[2] > found.fractional[1] ||
                                (!numbers_rows && overlap(&found, 0, 1) >= 0.5 &&
                                 overlap(&found, 0, 1) > 2 * overlap(&found, 1, 2)));
}

/* Whether the whole numbers in the second and third columns could be the ends just as well. */
static bool could_follow_first(const profile *found)
{
    const double nodes = found->distinct[1] + found->distinct[2] - found->shared[1][2];
    if (!found->numeric[1] || !found->numeric[2] || found->fractional[2] || found->equal[1][2] > 0)
        return false;
    /* Row numbers, before a star or a tree. */
    if (found->counts_rows)
        return nodes <= found->rows + 1 && found->rows > 2;
    /* A few layers, one after the other. */
    return counts_up(found, 0) && !found->falls && found->distinct[0] > 1 &&
           found->distinct[0] <= nodes && found->distinct[2] > 1 && found->shared[1][2] > 0;
}

/* Whether the first two of the open columns are the ends beyond fair doubt. */
static bool is_plainly_in_order(const profile *found, uint32_t count, bool bare, bool timed)
{
    const double first = overlap(found, 0, 1), second = overlap(found, 1, 2);
    const double loops_in_order = found->equal[0][1], loops_otherwise = found->equal[1][2];
    const bool third_could_be_end = !found->fractional[2] && found->distinct[2] > 1 &&
                                    loops_otherwise <= loops_in_order + found->rows / 50;
    const bool third_like_nodes =
        third_could_be_end && second >= 0.3 &&
        (second > first || !found->numeric[2] || loops_in_order > loops_otherwise ||
         (found->counts_rows && found->rows >= 6));
    const bool first_like_layers = counts_up(found, 0) && third_could_be_end && found->numeric[2] &&
                                   found->distinct[0] * 3 <= found->distinct[2] && second > 0;
    const bool second_like_relations = !found->numeric[1] && !found->numeric[2] && first == 0 &&
                                       found->distinct[1] * 2 <= found->distinct[2];
    if (third_like_nodes || second_like_relations ||
        (found->first_named_id && found->counts_rows && third_could_be_end) ||
        found->fractional[0] || found->fractional[1])
        return false;
    if (bare)
        return timed || (count == 3 && !first_like_layers && !could_follow_first(found) &&
                         (found->numeric[1] || overlap(found, 0, 2) == 0));
    return first > 0 ||
           (count == 3 && found->numeric[2] && (!found->numeric[1] || found->fractional[2]));
}

static void warn_of_guess(kith_table *table, const kith_edge_columns *columns, bool layered)
{
    const uint32_t shift = table->indent + 1;
    if (layered)
        kith_warn(table->report,
                  "guessed that columns %u and %u are the nodes and column %u the "
                  "layer; --source, --target and --layer settle it",
                  columns->source + shift, columns->target + shift, columns->layer + shift);
    else
        kith_warn(table->report,
                  "guessed that columns %u and %u are the nodes; --source and "
                  "--target settle it, and %s",
                  columns->source + shift, columns->target + shift,
                  kith_has_header(table) ? "--input-format table reads a row as an item"
                                         : "--layer 1 reads 'layer node node weight'");
}

void kith_guess_ends(kith_table *table, const uint32_t *open, uint32_t count,
                     kith_edge_columns *columns)
{
    profile found = {0};
    study(table, open, KITH_MIN(count, STUDIED), &found);
    const bool timed = count > 3 && kith_column_holds_times(table, open[3]);
    uint32_t source = 0, target = 1, other = KITH_NONE;
    if (count > 3 && pairs_nodes_with_layers(&found))
        target = 2, other = 1, columns->ignored = open[3];
    else if (!(timed && found.numeric[2]) && first_is_no_end(&found, count, table->whole))
        source = 1, target = 2, other = 0;
    else if (second_is_no_end(&found))
        target = 2, other = 1;
    columns->source = open[source];
    columns->target = open[target];
    const bool layered = other != KITH_NONE && columns->layer == KITH_NONE &&
                         !table->input->options.layer && could_be_layers(&found, (int)other);
    if (layered)
        columns->layer = open[other];
    else if (other == 0)
        columns->ignored = open[0];
    const bool third_is_time =
        kith_column_holds_times(table, open[2]) && !kith_column_holds_times(table, open[1]);
    if (other != KITH_NONE ||
        !is_plainly_in_order(&found, count, !kith_has_header(table), timed || third_is_time))
        warn_of_guess(table, columns, layered);
}
