#include "cli/fields.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "cli/console.h"

void kith_fields_json(kith_cli_fields *fields, const char *key, json_t *value)
{
    if (!fields->object)
        fields->object = json_object();
    fields->failed |= json_object_set_new(fields->object, key, value) != 0;
}

/* JSON holds only UTF-8, which a path need not be. */
static json_t *string_of(const char *value)
{
    json_t *string = json_string(value);
    if (string)
        return string;
    kith_text safe = {0};
    kith_text_put_printable(&safe, value);
    string = safe.failed ? NULL : json_string(kith_text_get(&safe));
    free(safe.chars);
    return string;
}

void kith_fields_text(kith_cli_fields *fields, const char *key, const char *value)
{
    kith_fields_json(fields, key, string_of(value));
}

void kith_fields_count(kith_cli_fields *fields, const char *key, uint64_t value)
{
    kith_fields_json(fields, key,
                     value <= INT64_MAX ? json_integer((json_int_t)value)
                                        : json_real((double)value));
}

void kith_fields_real(kith_cli_fields *fields, const char *key, double value)
{
    if (isfinite(value))
        kith_fields_json(fields, key, json_real(value));
}

void kith_fields_chance(kith_cli_fields *fields, const char *key, double value)
{
    kith_fields_json(fields, key,
                     isfinite(value) ? json_real(round(value * 1e4) / 1e4) : json_null());
}

void kith_fields_number_or_null(kith_cli_fields *fields, const char *key, uint32_t number)
{
    kith_fields_json(fields, key, number ? json_integer(number) : json_null());
}

void kith_fields_switch(kith_cli_fields *fields, const char *key, bool value)
{
    kith_fields_json(fields, key, json_boolean(value));
}

void kith_fields_strings(kith_cli_fields *fields, const char *key, const kith_strings *values)
{
    json_t *array = json_array();
    for (uint32_t i = 0; i < kith_strings_count(values); i++)
        fields->failed |= json_array_append_new(array, string_of(kith_strings_get(values, i))) != 0;
    kith_fields_json(fields, key, array);
}

void kith_fields_nest(kith_cli_fields *fields, const char *key, kith_cli_fields *inner)
{
    kith_fields_json(fields, key, inner->object ? inner->object : json_object());
    fields->failed |= inner->failed;
    *inner = (kith_cli_fields){0};
}

void kith_fields_append(kith_cli_fields *fields, const char *key, kith_cli_fields *inner)
{
    json_t *array = json_object_get(fields->object, key);
    fields->failed |= json_array_append_new(array, inner->object) != 0 || inner->failed;
    *inner = (kith_cli_fields){0};
}

void kith_fields_discard(kith_cli_fields *fields)
{
    json_decref(fields->object);
    *fields = (kith_cli_fields){0};
}

void kith_fields_scores(kith_cli_fields *fields, const kith_scores *scores)
{
    for (kith_score_id id = 0; id < KITH_SCORE_COUNT; id++)
        if (id == KITH_SCORE_COMMUNITIES && isfinite(scores->values[id]))
            kith_fields_count(fields, kith_score_at(id)->key, (uint64_t)scores->values[id]);
        else
            kith_fields_real(fields, kith_score_at(id)->key, scores->values[id]);
}

void kith_field_put(const json_t *value, kith_text *text)
{
    if (json_is_string(value))
        kith_text_put_printable(text, json_string_value(value));
    else if (json_is_integer(value))
        kith_text_printf(text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        kith_text_printf(text, "%.4f", json_real_value(value));
    else if (json_is_boolean(value))
        kith_text_put(text, json_is_true(value) ? "yes" : "no");
    else if (json_array_size(value) == 0)
        kith_text_put(text, "-");
    for (size_t i = 0; i < json_array_size(value); i++) {
        kith_text_put(text, i ? ", " : "");
        kith_field_put(json_array_get(value, i), text);
    }
}

/* Jansson escapes only ASCII controls, and a terminal obeys others too. */
static void put_json_line(const char *json)
{
    const uint8_t *at = (const uint8_t *)json;
    int32_t code = 0;
    for (ssize_t length; *at && (length = utf8proc_iterate(at, -1, &code)) > 0; at += length) {
        const utf8proc_category_t kind = utf8proc_category(code);
        if (code <= 0xffff && (kind == UTF8PROC_CATEGORY_CC || kind == UTF8PROC_CATEGORY_CF ||
                               kind == UTF8PROC_CATEGORY_ZL || kind == UTF8PROC_CATEGORY_ZP))
            printf("\\u%04x", (unsigned)code);
        else
            fwrite(at, 1, (size_t)length, stdout);
    }
    putchar('\n');
}

static bool print_json(const json_t *object)
{
    char *json = json_dumps(object, JSON_REAL_PRECISION(15));
    if (!json)
        return false;
    kith_progress_clear();
    put_json_line(json);
    free(json);
    return true;
}

/* A line for each item of an array or member of an object, and else one. */
static void print_value(const char *key, json_t *value, int width, kith_text *text)
{
    void *member = json_object_iter(value);
    const size_t items = json_array_size(value);
    for (size_t i = 0; i < KITH_MAX(items + json_object_size(value), 1) && !text->failed; i++) {
        kith_text_clear(text);
        if (member) {
            kith_text_printf(text, "%s: ", json_object_iter_key(member));
            kith_field_put(json_object_iter_value(member), text);
            member = json_object_iter_next(value, member);
        } else {
            kith_field_put(items ? json_array_get(value, i) : value, text);
        }
        kith_say("%-*s  %s", width, i ? "" : key, kith_text_get(text));
    }
}

static bool print_lines(json_t *object)
{
    int width = 0;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        width = KITH_MAX(width, (int)strlen(json_object_iter_key(at)));
    kith_text text = {0};
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        print_value(json_object_iter_key(at), json_object_iter_value(at), width, &text);
    free(text.chars);
    return !text.failed;
}

kith_status kith_fields_print(kith_cli_fields *fields, bool as_json, kith_error *error)
{
    const bool printed =
        !fields->failed && (as_json ? print_json(fields->object) : print_lines(fields->object));
    kith_fields_discard(fields);
    return printed ? kith_flush_results(error) : kith_fail_memory(error);
}
