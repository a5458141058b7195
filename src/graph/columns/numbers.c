/* Numbers, dates and vectors in cells, as people and spreadsheets write them. */
#include <math.h>
#include <string.h>

#include "base/ascii.h"
#include "base/cell.h"
#include "graph/columns/cells.h"

static size_t currency_sign_at(const char *text)
{
    static const char *const signs[] = {"$", "\u20ac", "\u00a3", "\u00a5"};
    for (size_t i = 0; i < KITH_COUNT(signs); i++)
        if (kith_starts_with(text, signs[i]))
            return strlen(signs[i]);
    return 0;
}

bool kith_cell_amount(const char *cell, kith_cell_style style, double *value)
{
    const char decimal = style.decimal_comma ? ',' : '.';
    if (kith_cell_number(cell, decimal, value))
        return isfinite(*value);
    char bare[48];
    size_t length = 0;
    for (const char *at = cell; *at && !(style.unit && strcmp(at, style.unit) == 0);) {
        const size_t sign = currency_sign_at(at);
        if (length + 1 == sizeof bare)
            return false;
        if (!sign && (length || *at != ' '))
            bare[length++] = *at;
        at += sign ? sign : 1;
    }
    while (length && bare[length - 1] == ' ')
        length--;
    bare[length] = '\0';
    return kith_cell_number(bare, decimal, value) && isfinite(*value);
}

/* From 1, or 0 if the text does not start with an English month. */
static int month_named(const char *text)
{
    static const char names[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    if (!text[0] || !text[1] || !text[2])
        return 0;
    const char lower[3] = {(char)(text[0] | 0x20), (char)(text[1] | 0x20), (char)(text[2] | 0x20)};
    for (size_t month = 0; month < 12; month++)
        if (memcmp(lower, names + 3 * month, 3) == 0)
            return (int)month + 1;
    return 0;
}

/* Up to three numbers, or two and the name of a month. Returns how many numbers. */
static int date_parts(const char *at, int numbers[3], int widths[3], int *month)
{
    int count = 0;
    while (*at && count + (*month > 0) < 3) {
        if (kith_is_digit(*at)) {
            for (; kith_is_digit(*at) && widths[count] < 5; at++, widths[count]++)
                numbers[count] = numbers[count] * 10 + (*at - '0');
            count++;
        } else if (strchr("-/., ", *at) && (count || *month)) {
            at++;
        } else if (!*month && month_named(at)) {
            *month = month_named(at);
            while ((*at | 0x20) >= 'a' && (*at | 0x20) <= 'z')
                at++;
        } else {
            return 0;
        }
    }
    return !*at || ((*at == 'T' || *at == ' ') && strchr(at, ':')) ? count : 0;
}

bool kith_cell_date(const char *cell, kith_cell_style style, double *days)
{
    int numbers[3] = {0}, widths[3] = {0}, month = 0, year = 0, day = 1;
    const int count = date_parts(cell, numbers, widths, &month);
    if (count + (month > 0) < 2)
        return false;
    if (month && (widths[0] == 4 || widths[1] == 4)) {
        year = numbers[widths[0] != 4];
        day = count > 1 ? numbers[widths[0] == 4] : 1;
    } else if (!month && widths[0] == 4 && (count == 3 || cell[4] == '-')) {
        year = numbers[0], month = numbers[1], day = count == 3 ? numbers[2] : 1;
    } else if (!month && widths[2] == 4) {
        year = numbers[2], month = numbers[style.day_first], day = numbers[!style.day_first];
    }
    if (!year || month < 1 || month > 12 || day < 1 || day > 31)
        return false;
    /* Years that start in March have their leap day last. */
    const int years = year - (month <= 2), months = (month + 9) % 12;
    const int since_year_0 =
        365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 1;
    *days = since_year_0 - 719468;
    return true;
}

static bool read_cell(const char *cell, kith_column_type type, kith_cell_style style, double *value)
{
    return type == KITH_COLUMN_DATE ? kith_cell_date(cell, style, value)
                                    : kith_cell_amount(cell, style, value);
}

/* The word after the number, if all cells have the same. Metres beside feet are no numbers. */
static const char *shared_unit(const kith_strings *cells)
{
    const char *unit = NULL;
    for (uint32_t i = 0; i < kith_strings_count(cells); i += kith_sample_step(cells)) {
        const char *cell = kith_strings_get(cells, i), *word = strrchr(cell, ' ');
        if (kith_is_missing(cell))
            continue;
        if (!word || word == cell || !kith_is_digit(word[-1]) || kith_is_digit(word[1]) ||
            (unit && strcmp(unit, word) != 0))
            return NULL;
        unit = word;
    }
    return unit;
}

kith_cell_style kith_column_style(const kith_strings *cells, kith_column_type type)
{
    const kith_cell_style usual = {false, false, NULL}, other = {true, true, NULL};
    int lead = 0;
    bool dotted = false;
    for (uint32_t i = 0; i < kith_strings_count(cells); i += kith_sample_step(cells)) {
        const char *cell = kith_strings_get(cells, i);
        double days = 0;
        if (type == KITH_COLUMN_DATE) {
            lead += kith_cell_date(cell, other, &days) - kith_cell_date(cell, usual, &days);
            dotted = dotted || strchr(cell, '.');
        } else {
            lead += (kith_decimal_mark(cell) == ',') - (kith_decimal_mark(cell) == '.');
        }
    }
    kith_cell_style style = lead > 0 || (lead == 0 && dotted) ? other : usual;
    style.unit = type == KITH_COLUMN_DATE ? NULL : shared_unit(cells);
    return style;
}

void kith_column_numbers(const kith_graph *graph, uint32_t column, kith_column_type type,
                         double *values)
{
    const kith_strings *cells = &graph->attributes.items[column].values;
    const kith_cell_style style = kith_column_style(cells, type);
    for (uint32_t node = 0; node < graph->node_count; node++)
        if (!read_cell(kith_strings_get(cells, node), type, style, &values[node]))
            values[node] = NAN;
}

uint32_t kith_cell_vector(const char *cell, float *values, uint32_t most)
{
    static const char between[] = "[](){},;| \t\r\n";
    uint32_t count = 0;
    for (const char *at = cell + strspn(cell, between); *at; at += strspn(at, between), count++) {
        char number[48];
        const size_t length = strcspn(at, between);
        double value = 0;
        if (length >= sizeof number)
            return 0;
        memcpy(number, at, length);
        number[length] = '\0';
        if (!kith_cell_number(number, '.', &value) || !(fabs(value) < 1e15))
            return 0;
        if (values && count < most)
            values[count] = (float)value;
        at += length;
    }
    return count;
}
