#include "io/read/pair_cells.h"

#include <string.h>

#include "base/cell.h"
#include "graph/columns/cells.h"
#include "io/read/fingerprints.h"

bool kith_is_no_feature(const char *chars, size_t length)
{
    char cell[32] = "";
    if (length >= sizeof cell)
        return false;
    memcpy(cell, chars, length);
    return strcmp(cell, "NA") == 0 || strcmp(cell, "NaN") == 0 || strcmp(cell, "nan") == 0 ||
           kith_is_surely_missing(cell);
}

/* How the cells look when cut at one separator. */
typedef struct list_signs {
    bool several;  /* some cell has more than one part */
    bool uneven;   /* cells differ in their number of parts */
    bool shifting; /* some part stands at different places in two cells */
    bool spaced;   /* some part has a space in it */
} list_signs;

static bool find_list_signs(const kith_strings *cells, char separator, list_signs *signs)
{
    kith_interner parts = {0};
    kith_u32s places = {0};
    bool ok = true;
    for (uint32_t i = 0, first_count = 0; ok && i < kith_strings_count(cells); i++) {
        const char *rest = kith_strings_get(cells, i);
        uint32_t count = 0;
        for (kith_slice part; ok && kith_next_item(&rest, separator, &part); count++) {
            const uint32_t known = kith_interner_add(&parts, part.chars, part.length);
            ok = known != KITH_NONE && (known < places.count || kith_vec_push(&places, count));
            signs->shifting |= ok && places.items[known] != count;
            signs->spaced |= memchr(part.chars, ' ', part.length) != NULL;
        }
        first_count = i ? first_count : count;
        signs->several |= count > 1;
        signs->uneven |= count != first_count;
    }
    kith_interner_release(&parts);
    free(places.items);
    return ok;
}

static bool any_has(const kith_strings *cells, char mark)
{
    return kith_strings_count(cells) && memchr(cells->packed.chars, mark, cells->packed.length);
}

/* A bar also joins the fields of one id, as in sp|P00734|THRB_HUMAN, and a comma the words of one
 * name, as in "Anemia, Hemolytic". Gives 0 when the cells are no lists. */
static char guess_separator(const kith_pair_column *column, kith_report *report)
{
    const kith_strings *cells = &column->cells.strings;
    for (const char *separator = ";|,"; *separator; separator++) {
        list_signs signs = {0};
        if (!any_has(cells, *separator) ||
            !kith_have(report, find_list_signs(cells, *separator, &signs)))
            continue;
        if (*separator == ';' || (*separator == '|' && (signs.uneven || signs.shifting)) ||
            (signs.shifting && !signs.spaced))
            return *separator;
        if (signs.shifting || (signs.several && !signs.spaced))
            kith_warn(report,
                      "each cell of %s is read as one value; if '%c' separates several, give "
                      "--list-separator '%c', or --separator if it parts the columns",
                      column->name, *separator, *separator);
    }
    return 0;
}

static bool add_value(kith_pair_column *column, uint32_t place)
{
    return place != KITH_NONE && kith_vec_push(&column->values, place);
}

static bool split_bits(kith_pair_column *column, kith_interner *ids, kith_report *report)
{
    const kith_strings *cells = &column->cells.strings;
    const size_t length = strlen(kith_strings_get(cells, 0));
    kith_u32s bits = {0};
    for (uint32_t i = 0; kith_sound(report) && i < kith_strings_count(cells); i++) {
        const char *cell = kith_strings_get(cells, i);
        if (strlen(cell) != length)
            kith_refuse(report,
                        "%s has fingerprints of %zu and of %zu bits; a spreadsheet drops "
                        "leading zeros unless the column is text",
                        column->name, length, strlen(cell));
        for (size_t bit = 0; cell[bit]; bit++)
            kith_have(report,
                      cell[bit] == '0' || add_value(column, kith_bit_feature(ids, &bits, bit)));
        kith_have(report, kith_vec_push(&column->ends, column->values.count));
    }
    free(bits.items);
    return kith_sound(report);
}

bool kith_pair_column_split(kith_pair_column *column, const char *list_separator,
                            kith_interner *ids, kith_report *report)
{
    const kith_strings *cells = &column->cells.strings;
    if (kith_are_smiles(cells))
        return kith_refuse(report, "holds SMILES; %s", kith_fingerprint_advice);
    const bool whole = list_separator && strcmp(list_separator, "none") == 0;
    if (!whole && kith_are_bit_strings(cells))
        return split_bits(column, ids, report);
    char separator = 0;
    if (!list_separator)
        separator = guess_separator(column, report);
    else if (!whole && any_has(cells, *list_separator))
        separator = *list_separator;
    column->separator = separator;
    bool ok = true;
    for (uint32_t i = 0; ok && i < kith_strings_count(cells); i++) {
        const char *rest = kith_strings_get(cells, i);
        if (!separator)
            ok = add_value(column, kith_interner_add(ids, rest, strlen(rest)));
        for (kith_slice part; separator && ok && kith_next_item(&rest, separator, &part);)
            ok = kith_is_no_feature(part.chars, part.length) ||
                 add_value(column, kith_interner_add(ids, part.chars, part.length));
        ok = ok && kith_vec_push(&column->ends, column->values.count);
    }
    return kith_have(report, ok) && kith_sound(report);
}

void kith_pair_column_release(kith_pair_column *column)
{
    kith_interner_release(&column->cells);
    free(column->ends.items);
    free(column->values.items);
}
