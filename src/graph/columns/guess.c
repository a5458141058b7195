/* Guesses a column's type from a sample of its cells, trying the most particular kinds first. */
#include <math.h>
#include <string.h>

#include "base/bytes.h"
#include "base/cell.h"
#include "graph/columns/cells.h"

/* No more of a cell is looked at than this many words or items. */
enum { MOST_PIECES = 32 };

typedef struct cell_sample {
    const char *cells[KITH_SAMPLED_CELLS]; /* none is missing */
    uint32_t count, distinct;
} cell_sample;

static uint32_t count_distinct(uint64_t *hashes, size_t count)
{
    kith_sort_u64(hashes, count);
    return (uint32_t)kith_unique_u64(hashes, count);
}

static void take_sample(const kith_strings *cells, cell_sample *sample)
{
    uint64_t hashes[KITH_SAMPLED_CELLS];
    sample->count = 0;
    for (uint32_t i = 0; i < kith_strings_count(cells); i += kith_sample_step(cells)) {
        const char *cell = kith_strings_get(cells, i);
        if (kith_is_missing(cell))
            continue;
        hashes[sample->count] = kith_hash(cell, strnlen(cell, 256), 0);
        sample->cells[sample->count++] = cell;
    }
    sample->distinct = count_distinct(hashes, sample->count);
}

/* A few stray cells, such as "unknown" among numbers, do not change a column's type. */
static bool nearly_all(uint32_t count, const cell_sample *sample)
{
    return 10 * count >= 9 * sample->count;
}

static bool all_differ(const cell_sample *sample)
{
    return 20 * sample->distinct > 19 * sample->count;
}

/* Such as "id", "user_id", "geneID" or "zip code". */
static bool names_a_code(const char *name)
{
    static const char *const codes[] = {"id", "code", "zip", "index", "key"};
    char word[KITH_WORD_SIZE];
    size_t length = 0;
    bool code = false;
    for (const char *at = name; kith_next_word(&at, word, &length);) {
        code = false;
        for (size_t i = 0; i < KITH_COUNT(codes); i++)
            code = code || (length == strlen(codes[i]) && memcmp(word, codes[i], length) == 0);
    }
    const size_t size = strlen(name);
    return code || (size > 2 && name[size - 2] == 'I' && (name[size - 1] | 0x20) == 'd' &&
                    name[size - 3] >= 'a');
}

static kith_column_type guess_number(const kith_attribute *column, const cell_sample *sample)
{
    const kith_cell_style style = kith_column_style(&column->values, KITH_COLUMN_NUMBER);
    uint32_t numbers = 0;
    bool whole = true, padded = false;
    double least = INFINITY, most = -INFINITY;
    for (uint32_t i = 0; i < sample->count; i++) {
        const char *cell = sample->cells[i];
        double value = 0;
        if (!kith_cell_amount(cell, style, &value))
            continue;
        numbers++;
        whole = whole && value == floor(value);
        padded = padded || (cell[0] == '0' && cell[1] >= '0' && cell[1] <= '9');
        least = fmin(least, value), most = fmax(most, value);
    }
    if (!nearly_all(numbers, sample))
        return KITH_COLUMN_GUESS;
    const bool code = whole && (padded || names_a_code(column->name));
    const bool serial = whole && most - least < 1.5 * kith_strings_count(&column->values);
    if ((code && all_differ(sample)) || (serial && sample->distinct == sample->count))
        return KITH_COLUMN_IDENTIFIER;
    return code ? KITH_COLUMN_CATEGORY : KITH_COLUMN_NUMBER;
}

static bool holds_dates(const kith_attribute *column, const cell_sample *sample)
{
    const kith_cell_style style = kith_column_style(&column->values, KITH_COLUMN_DATE);
    uint32_t dates = 0;
    double days = 0;
    for (uint32_t i = 0; i < sample->count; i++)
        dates += kith_cell_date(sample->cells[i], style, &days);
    return nearly_all(dates, sample);
}

/* Lists of numbers that are all equally long. Short ones of whole numbers are likelier codes. */
static bool holds_vectors(const cell_sample *sample)
{
    const char *typical = sample->cells[sample->count / 2];
    const uint32_t width = kith_cell_vector(typical, NULL, 0),
                   looked = KITH_MIN(sample->count, 100);
    if (width < 2 || (width < 4 && !strchr(typical, '.')))
        return false;
    uint32_t alike = 0;
    for (uint32_t i = 0; i < looked; i++)
        alike += kith_cell_vector(sample->cells[i], NULL, 0) == width;
    return 10 * alike >= 9 * looked;
}

static uint32_t count_words(const char *cell)
{
    char word[KITH_WORD_SIZE];
    size_t length = 0;
    uint32_t count = 0;
    while (count < MOST_PIECES && kith_next_word(&cell, word, &length))
        count++;
    return count;
}

/* Several short items a cell, which come again in other cells. */
static bool holds_lists(const kith_attribute *column, const cell_sample *sample)
{
    const char separator = kith_column_separator(&column->values);
    uint64_t hashes[KITH_SAMPLED_CELLS];
    size_t items = 0, spaces = 0, cells = 0, several = 0;
    for (; cells < sample->count && items + MOST_PIECES <= KITH_COUNT(hashes); cells++) {
        const char *at = sample->cells[cells];
        kith_slice item;
        for (int i = 0; i < MOST_PIECES && kith_next_item(&at, separator, &item); i++) {
            several += i == 1;
            hashes[items++] = kith_hash(item.chars, item.length, 0);
            for (size_t c = 0; c < item.length; c++)
                spaces += item.chars[c] == ' ';
        }
    }
    return 50 * several > cells && spaces < 2 * items &&
           10 * (size_t)count_distinct(hashes, items) < 9 * items;
}

kith_column_type kith_column_type_of(const kith_graph *graph, uint32_t column)
{
    const kith_attribute *attribute = &graph->attributes.items[column];
    if (attribute->type != KITH_COLUMN_GUESS)
        return attribute->type;
    cell_sample sample;
    take_sample(&attribute->values, &sample);
    if (!sample.count)
        return KITH_COLUMN_CATEGORY;
    const bool is_label = column == graph->label_attribute;
    const kith_column_type numeric = guess_number(attribute, &sample);
    if (numeric != KITH_COLUMN_GUESS)
        return is_label ? KITH_COLUMN_IDENTIFIER : numeric;
    if (holds_dates(attribute, &sample))
        return KITH_COLUMN_DATE;
    if (holds_vectors(&sample))
        return KITH_COLUMN_VECTOR;
    if (!is_label && holds_lists(attribute, &sample))
        return KITH_COLUMN_LIST;
    uint32_t words = 0, spaced = 0;
    for (uint32_t i = 0; i < sample.count; i++) {
        const char *cell = sample.cells[i];
        words += count_words(cell);
        spaced += strchr(cell, ' ') || (uint8_t)*cell >= 0x80;
    }
    /* Addresses and serial codes have many words too, but no spaces. */
    const bool wordy = words > 3 * sample.count && 2 * spaced > sample.count;
    if (wordy && 2 * sample.distinct > sample.count)
        return KITH_COLUMN_TEXT;
    return is_label || all_differ(&sample) ? KITH_COLUMN_IDENTIFIER : KITH_COLUMN_CATEGORY;
}
