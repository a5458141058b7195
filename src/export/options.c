/* The options of an export, by the names that they have as flags. */

#include <string.h>

#include "export/export.h"

static const struct {
    const char *key;
    kith_status (*set)(kith_figure_options *options, const char *text, kith_error *error);
} figure_options[] = {
    {"size", kith_figure_set_size},           {"labels", kith_figure_set_labels},
    {"view", kith_figure_set_view},           {"font", kith_figure_set_font},
    {"font-size", kith_figure_set_font_size}, {"dpi", kith_figure_set_dpi},
};

static kith_status set_switch(bool *on, const char *key, const char *value, kith_error *error)
{
    *on = !*value || strcmp(value, "yes") == 0 || strcmp(value, "true") == 0;
    if (*on || strcmp(value, "no") == 0 || strcmp(value, "false") == 0)
        return KITH_OK;
    return kith_fail(error, KITH_ERROR_USAGE, "%s is yes or no, not '%s'", key, value);
}

kith_status kith_export_option(kith_export_options *options, const char *key, const char *value,
                               kith_error *error)
{
    for (size_t i = 0; i < KITH_COUNT(figure_options); i++)
        if (strcmp(key, figure_options[i].key) == 0) {
            options->figure_key = figure_options[i].key;
            return figure_options[i].set(&options->figure, value, error);
        }
    if (strcmp(key, "by-label") == 0)
        return set_switch(&options->by_label, key, value, error);
    if (strcmp(key, "implied") == 0)
        return set_switch(&options->implied, key, value, error);
    if (strcmp(key, "format") == 0) {
        options->format = value;
    } else if (strcmp(key, "community") == 0) {
        options->figure_key = "community";
        options->community = value;
    } else {
        return kith_fail(error, KITH_ERROR_USAGE,
                         "an export has no option '%s'; there are: format, by-label, implied, "
                         "community, size, labels, view, font, font-size, dpi",
                         key);
    }
    return KITH_OK;
}
