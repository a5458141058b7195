#include "base/settings.h"

#include <math.h>
#include <string.h>

#include "base/ascii.h"

size_t kith_settings_count(const kith_setting *list)
{
    size_t count = 0;
    while (list && count < KITH_MOST_SETTINGS && list[count].key)
        count++;
    return count;
}

kith_settings kith_settings_initial(const kith_setting *list)
{
    kith_settings settings = {0};
    for (size_t i = 0; i < kith_settings_count(list); i++)
        settings.values[i] = list[i].initial;
    return settings;
}

static bool parse_value(const kith_setting *setting, const char *string, double *value)
{
    static const char *const switches[] = {"off", "on", "false", "true", "no",
                                           "yes", "0",  "1",     NULL};
    const bool is_switch = setting->kind == KITH_SETTING_SWITCH;
    if (is_switch || setting->kind == KITH_SETTING_CHOICE) {
        const char *const *words = is_switch ? switches : setting->choices;
        size_t at = 0;
        while (words[at] && !kith_same_word(words[at], string))
            at++;
        *value = (double)(is_switch ? at % 2 : at);
        return words[at] != NULL;
    }
    return kith_parse_double(string, value) && *value >= setting->least &&
           *value <= setting->most &&
           (setting->kind == KITH_SETTING_REAL || *value == floor(*value));
}

static void describe_values(const kith_setting *setting, kith_text *text)
{
    if (setting->kind == KITH_SETTING_SWITCH)
        kith_text_put(text, "on or off");
    else if (setting->kind == KITH_SETTING_CHOICE)
        for (size_t i = 0; setting->choices[i]; i++)
            kith_text_printf(text, "%s%s", i ? ", " : "one of ", setting->choices[i]);
    else
        kith_text_printf(text, "a %snumber from %.15g to %.15g",
                         setting->kind == KITH_SETTING_INTEGER ? "whole " : "", setting->least,
                         setting->most);
}

static kith_status assign_one(const kith_setting *setting, const char *string, double *value,
                              kith_error *error)
{
    double parsed = 0;
    if (parse_value(setting, string, &parsed)) {
        *value = parsed;
        return KITH_OK;
    }
    kith_text valid = {0};
    describe_values(setting, &valid);
    kith_error_set(error, KITH_ERROR_USAGE, "%s takes %s, not '%s'", setting->key,
                   kith_text_get(&valid), string);
    free(valid.chars);
    return KITH_ERROR_USAGE;
}

kith_status kith_settings_assign(kith_settings *settings, const kith_setting *list,
                                 const char *owner, const char *assignment, kith_error *error)
{
    const size_t count = kith_settings_count(list), length = strcspn(assignment, "=");
    const char *value = assignment + length + (assignment[length] == '=');
    for (size_t i = 0; i < count; i++)
        if (strlen(list[i].key) == length && kith_same_start(list[i].key, assignment, length))
            return assign_one(&list[i], value, &settings->values[i], error);
    kith_text keys = {0};
    for (size_t i = 0; i < count; i++)
        kith_text_printf(&keys, "%s%s", i ? ", " : "", list[i].key);
    kith_error_set(error, KITH_ERROR_USAGE, "%s has no setting '%.*s'; it has %s", owner,
                   (int)length, assignment, count ? kith_text_get(&keys) : "none");
    free(keys.chars);
    return KITH_ERROR_USAGE;
}

void kith_setting_format(const kith_setting *setting, double value, kith_text *text)
{
    if (setting->kind == KITH_SETTING_SWITCH)
        kith_text_put(text, value != 0 ? "on" : "off");
    else if (setting->kind == KITH_SETTING_CHOICE)
        kith_text_put(text, setting->choices[(size_t)value]);
    else
        kith_text_printf(text, "%.15g", value);
}
