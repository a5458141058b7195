#include "io/read/table/xlsx_dates.h"

#include <math.h>
#include <time.h>

#include "base/ascii.h"

enum { MOST_FORMATS = 4096, LAST_DAY = 2958465, DAY = 86400 };
enum { EPOCH_FROM_1900 = 25569, EPOCH_FROM_1904 = 24107, MISSING_LEAP_DAY = 60 };

/* Whether a code such as d-mmm shows a day, a month's name or a year. A bare time may be a
 * duration, so it stays a number. */
static bool shows_date(const char *code)
{
    for (; *code; code++) {
        if (*code == '"' || *code == '[')
            code = strchr(code + 1, *code == '[' ? ']' : '"');
        else if (strchr("\\_*", *code))
            code = code[1] ? code + 1 : NULL;
        else if (kith_starts_with(code, "standard")) /* General, as some programs write it */
            return false;
        else if (strchr("dDyY", *code) || kith_starts_with(code, "mmm"))
            return true;
        if (!code)
            break;
    }
    return false;
}

/* The formats below 164 are built in: ECMA-376, part 1, 18.8.30. */
static bool is_date_format(const kith_date_styles *styles, uint64_t format)
{
    for (size_t i = 0; i < styles->date_formats.count; i++)
        if (styles->date_formats.items[i] == format)
            return true;
    return (format >= 14 && format <= 17) || format == 22 || (format >= 27 && format <= 31) ||
           format == 36 || (format >= 50 && format <= 58);
}

static void on_start(void *context, const char *name, const char **attributes, const char *text)
{
    (void)text;
    kith_date_styles *styles = context;
    uint64_t format = 0;
    kith_parse_u64(kith_xml_value(attributes, "numFmtId"), &format);
    if (strcmp(name, "cellXfs") == 0)
        styles->in_cell_styles = true;
    else if (strcmp(name, "xf") == 0 && styles->in_cell_styles)
        kith_have(styles->report, kith_vec_push(&styles->is_date, is_date_format(styles, format)));
    else if (strcmp(name, "numFmt") == 0 && styles->date_formats.count < MOST_FORMATS &&
             shows_date(kith_xml_value(attributes, "formatCode")))
        kith_have(styles->report, kith_vec_push(&styles->date_formats, (uint32_t)format));
}

static void on_end(void *context, const char *name, const char *text)
{
    (void)text;
    kith_date_styles *styles = context;
    styles->in_cell_styles &= strcmp(name, "cellXfs") != 0;
}

bool kith_read_date_styles(kith_feed *input, kith_date_styles *styles)
{
    styles->report = &input->report;
    return kith_xml_parse(input, (kith_xml_handlers){on_start, on_end}, styles);
}

enum { FIRST_DAY = -328716 }; /* the year 1000, the first with four digits */

bool kith_spell_date(const kith_date_styles *styles, uint64_t style, double days,
                     char text[static 32])
{
    if (style >= styles->is_date.count || !styles->is_date.items[style] ||
        !(fabs(days) >= 1 && days >= FIRST_DAY && days <= LAST_DAY))
        return false;
    /* Excel counts a 29 February 1900, which never was. It has no earlier dates; the programs
     * that write them as negative numbers do not count that day. */
    days -= styles->from_1904 ? EPOCH_FROM_1904
                              : EPOCH_FROM_1900 - (days > 0 && days < MISSING_LEAP_DAY);
    const time_t seconds = (time_t)llround(days * DAY);
    struct tm parts;
    return gmtime_r(&seconds, &parts) &&
           strftime(text, 32, seconds % DAY ? "%Y-%m-%d %H:%M:%S" : "%Y-%m-%d", &parts);
}

void kith_date_styles_release(kith_date_styles *styles)
{
    free(styles->date_formats.items);
    free(styles->is_date.items);
    *styles = (kith_date_styles){0};
}
