#include "base/cell.h"

#include <stdio.h>

enum { LONGEST_NUMBER = 96 };

static bool is_among(const char *cell, const char *const *spellings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (*cell == *spellings[i] && strcmp(cell, spellings[i]) == 0)
            return true;
    return false;
}

bool kith_is_spreadsheet_error(const char *cell)
{
    static const char *const errors[] = {
        "#N/A",    "#DIV/0!",  "#REF!",   "#VALUE!",  "#NAME?",    "#NUM!",    "#NULL!",
        "#SPILL!", "#CALC!",   "#FIELD!", "#ERROR!",  "#BLOCKED!", "#BUSY!",   "#UNKNOWN!",
        "#NV",     "#BEZUG!",  "#WERT!",  "#ZAHL!",   "#VALEUR!",  "#NOM?",    "#NOMBRE!",
        "#N/D",    "#¡DIV/0!", "#¡REF!",  "#¡VALOR!", "#¿NOMBRE?", "#VALOR!",  "#NOME?",
        "#RIF!",   "#VALORE!", "#N/B",    "#DEEL/0!", "#VERW!",    "#WAARDE!", "#Н/Д",
        "#ДЕЛ/0!", "#ССЫЛКА!", "#ЗНАЧ!"};
    if (*cell == 'E') /* LibreOffice */
        return strncmp(cell, "Err:5", 5) == 0 && strlen(cell) == 7;
    return *cell == '#' && is_among(cell, errors, KITH_COUNT(errors));
}

bool kith_is_missing(const char *cell)
{
    static const char *const spellings[] = {"",     "NA",  "N/A", "n/a",  "<NA>",
                                            "NaN",  "nan", "NaT", "None", "null",
                                            "NULL", "-",   "\\N", "–",    "—"};
    enum { LONGEST = 4 };
    return kith_is_spreadsheet_error(cell) ||
           (!kith_is_digit(*cell) && strnlen(cell, LONGEST + 1) <= LONGEST &&
            is_among(cell, spellings, KITH_COUNT(spellings)));
}

bool kith_is_surely_missing(const char *cell)
{
    return !*cell || strcmp(cell, "<NA>") == 0 || strcmp(cell, "N/A") == 0 ||
           strcmp(cell, "n/a") == 0 || strcmp(cell, "\\N") == 0 || kith_is_spreadsheet_error(cell);
}

size_t kith_space_size(const char *at, size_t left)
{
    static const char *const wide[] = {"\xc2\xa0", "\xe2\x80\xaf", "\xe3\x80\x80", "\xef\xbb\xbf"};
    if ((unsigned char)*at < 0x80)
        return *at == ' ' || (*at >= '\t' && *at <= '\r');
    for (size_t i = 0; i < KITH_COUNT(wide); i++)
        if (strlen(wide[i]) <= left && memcmp(at, wide[i], strlen(wide[i])) == 0)
            return strlen(wide[i]);
    return 0;
}

bool kith_plain_number(const char *chars, size_t length, double *value)
{
    const bool negative = (length ? *chars : '\0') == '-';
    uint64_t digits = 0, scale = 0;
    size_t count = 0;
    for (size_t i = negative; i < length; i++) {
        if (chars[i] == '.' && !scale) {
            scale = 1;
            continue;
        }
        /* With up to 15 digits both sides of the division are exact. */
        if (!kith_is_digit(chars[i]) || ++count > 15)
            return false;
        digits = digits * 10 + (uint64_t)(chars[i] - '0');
        scale *= 10;
    }
    *value = (1 - 2 * negative) * (double)(int64_t)digits / (double)(int64_t)(scale ? scale : 1);
    return count > 0;
}

char kith_decimal_mark(const char *cell)
{
    const char *comma = strrchr(cell, ','), *point = strrchr(cell, '.');
    if (comma && point)
        return comma > point ? ',' : '.';
    const char *mark = comma ? comma : point;
    if (!mark)
        return 0;
    if (strchr(cell, *mark) != mark)
        return comma ? '.' : ',';
    cell += *cell == '-';
    const bool could_group = *cell != '0' && mark > cell && mark - cell <= 3 &&
                             kith_is_integer(mark + 1) && strlen(mark) == 4;
    return (char)(could_group ? '?' : *mark);
}

/* Rewrites the number for strtod. Group marks must stand before exactly three digits. */
static bool respell(const char *cell, char decimal, char *plain)
{
    if (kith_starts_with(cell, "\xe2\x88\x92")) /* the minus sign */
        *plain++ = '-', cell += 3;
    for (const char *at = cell; *at;) {
        const size_t group =
            *at != decimal && strchr(".,'", *at) ? 1 : kith_space_size(at, strlen(at));
        if (group &&
            (at == cell || !kith_is_digit(at[-1]) || strspn(at + group, "0123456789") != 3))
            return false;
        if (!group)
            *plain++ = (char)(*at == decimal ? '.' : *at);
        at += group ? group : 1;
    }
    *plain = '\0';
    return true;
}

bool kith_is_integer(const char *cell)
{
    return *cell && !cell[strspn(cell, "0123456789")];
}

/* Puts ASCII for its full-width forms, U+FF01 to U+FF5E. False if the cell is too long. */
static bool narrow(const char *cell, char narrowed[static LONGEST_NUMBER])
{
    const unsigned char *at = (const unsigned char *)cell;
    for (size_t length = 0; length < LONGEST_NUMBER; length++) {
        const bool wide = at[0] == 0xef && (at[1] == 0xbc || at[1] == 0xbd) && at[2] > 0x80;
        narrowed[length] = (char)(wide ? (at[2] & 0x3f) + (at[1] == 0xbc ? 0x20 : 0x60) : *at);
        if (!*at)
            return true;
        at += wide ? 3 : 1;
    }
    return false;
}

bool kith_cell_number(const char *cell, char decimal, double *value)
{
    if (decimal != ',' && kith_plain_number(cell, strlen(cell), value))
        return true;
    char narrowed[LONGEST_NUMBER], plain[LONGEST_NUMBER];
    if (!*cell || !narrow(cell, narrowed) || strpbrk(narrowed, "xX"))
        return false;
    const char proved = kith_decimal_mark(narrowed);
    if (!respell(narrowed, (char)(proved && proved != '?' ? proved : decimal), plain))
        return false;
    char *percent = strchr(plain, '%');
    if (!percent || percent[1])
        return kith_parse_double(plain, value);
    *percent = '\0';
    const bool parsed = kith_parse_double(plain, value);
    *value /= 100;
    return parsed;
}

bool kith_signed_number(const char *cell, char decimal, double *value)
{
    if (kith_cell_number(cell, decimal, value))
        return true;
    const size_t length = strlen(cell), bracket = *cell == '(';
    char plain[LONGEST_NUMBER];
    if (length < 2 || length >= sizeof plain || cell[length - 1] != (bracket ? ')' : '-'))
        return false;
    snprintf(plain, sizeof plain, "-%.*s", (int)(length - 1 - bracket), cell + bracket);
    return kith_is_digit(plain[1]) && kith_cell_number(plain, decimal, value);
}

bool kith_is_number(const char *cell)
{
    double value = 0;
    /* Nan and Inf are names as well, and no other number starts with a letter. */
    if (kith_lower(*cell) >= 'a' && kith_lower(*cell) <= 'z')
        return false;
    return (strpbrk(cell, "0123456789") || strstr(cell, "\xef\xbc")) &&
           kith_cell_number(cell, '.', &value);
}

void kith_spell_number(double value, char digits[static 32])
{
    snprintf(digits, 32, "%.15g", value);
    /* The locale's decimal mark may be any character. */
    char *mark = digits + strspn(digits, "-0123456789");
    if (mark == digits || !kith_is_digit(mark[-1]) || !*mark || *mark == 'e')
        return;
    const char *rest = mark + strcspn(mark, "0123456789");
    memmove(mark + 1, rest, strlen(rest) + 1);
    *mark = '.';
}
