#include "draw/options.h"

#include <string.h>

#include "base/ascii.h"
#include "base/text.h"

/* In points: 50 mm and 5 m. The longest is also about what a PDF page can be. */
static const float shortest_side = 141.7F, longest_side = 14174;

static const struct {
    const char *name;
    float points;
} units[] = {{"mm", 72 / 25.4F}, {"cm", 72 / 2.54F}, {"in", 72}, {"pt", 1}, {"px", 0.75F}};

enum { PIXELS = KITH_COUNT(units) - 1 };

/* Reads a number and any unit from the `length` characters. Without one, `*unit` stays. */
static bool parse_length(const char *text, size_t length, size_t *unit, float *points)
{
    char digits[32];
    for (size_t i = 0; length > 2 && i < KITH_COUNT(units); i++)
        if (kith_same_start(text + length - 2, units[i].name, 2)) {
            *unit = i;
            length -= 2;
            break;
        }
    if (length >= sizeof digits)
        return false;
    memcpy(digits, text, length);
    digits[length] = '\0';
    double value = 0;
    if (!kith_parse_double(digits, &value) || !(value > 0 && value < 1e6))
        return false;
    *points = (float)value * units[*unit].points;
    return true;
}

/* The "x" between the sides, and not that of "px". */
static const char *find_times(const char *text)
{
    for (const char *at = text; *at; at++)
        if ((*at == 'x' || *at == 'X') && at > text && at[-1] != 'p' && at[-1] != 'P')
            return at;
    return NULL;
}

kith_status kith_figure_set_size(kith_figure_options *options, const char *text, kith_error *error)
{
    const char *times = find_times(text);
    size_t unit = PIXELS;
    float width = 0, height = 0;
    if ((times && !parse_length(times + 1, strlen(times + 1), &unit, &height)) ||
        !parse_length(text, times ? (size_t)(times - text) : strlen(text), &unit, &width))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "'%s' is no size; give a width or WIDTHxHEIGHT in mm, cm, in, pt or px, "
                         "such as 90mm, 7x5in or 1600x1200",
                         text);
    if (width < shortest_side || width > longest_side ||
        (times && (height < shortest_side || height > longest_side)))
        return kith_fail(
            error, KITH_ERROR_USAGE,
            "the size '%s' is out of range: a side is from 50mm to 500cm, and a number "
            "with no unit is in pixels, 96 to the inch",
            text);
    options->width = width;
    options->height = height;
    options->sized_in_pixels = unit == PIXELS;
    return KITH_OK;
}

kith_status kith_figure_set_labels(kith_figure_options *options, const char *text,
                                   kith_error *error)
{
    static const char *const names[] = {"auto", "none", "communities", "all"};
    for (size_t i = 0; i < KITH_COUNT(names); i++)
        if (strcmp(text, names[i]) == 0) {
            options->labels = (kith_figure_labels)i;
            return KITH_OK;
        }
    uint64_t count = 0;
    if (!kith_parse_u64(text, &count))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "labels are auto, none, communities, all or a number of nodes, not '%s'",
                         text);
    options->labels = KITH_LABELS_COUNT;
    options->label_count = count < UINT32_MAX ? (uint32_t)count : UINT32_MAX;
    return KITH_OK;
}

kith_status kith_figure_set_view(kith_figure_options *options, const char *text, kith_error *error)
{
    static const char *const names[] = {"auto", "nodes", "communities"};
    for (size_t i = 0; i < KITH_COUNT(names); i++)
        if (strcmp(text, names[i]) == 0) {
            options->view = (kith_figure_view)i;
            return KITH_OK;
        }
    return kith_fail(error, KITH_ERROR_USAGE, "the view is auto, nodes or communities, not '%s'",
                     text);
}

kith_status kith_figure_set_font(kith_figure_options *options, const char *text, kith_error *error)
{
    /* The name goes into a list of families, between quotes. */
    if (!*text || strlen(text) > 100 || strpbrk(text, ",;'\"\\"))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "'%s' is no name of one font family, such as Times New Roman", text);
    options->font = text;
    return KITH_OK;
}

static kith_status set_number(float *number, const char *what, double least, double most,
                              const char *text, kith_error *error)
{
    double value = 0;
    if (!kith_parse_double(text, &value) || !(value >= least && value <= most))
        return kith_fail(error, KITH_ERROR_USAGE, "%s is a number from %g to %g, not '%s'", what,
                         least, most, text);
    *number = (float)value;
    return KITH_OK;
}

kith_status kith_figure_set_font_size(kith_figure_options *options, const char *text,
                                      kith_error *error)
{
    return set_number(&options->font_size, "the font size in points", 3, 72, text, error);
}

kith_status kith_figure_set_dpi(kith_figure_options *options, const char *text, kith_error *error)
{
    return set_number(&options->dpi, "dpi", 30, 2400, text, error);
}
