#include "io/read/stream/json.h"

#include <string.h>

#include "io/read/cells.h"
#include "io/read/limits.h"

/* Blanks, and the comment lines and code fences that people leave around a value. */
static size_t padding_size(const char *text)
{
    const char *at = text + strspn(text, " \t\n");
    while ((kith_starts_with(at, "//") || kith_starts_with(at, "```")) && strchr(at, '\n')) {
        at = strchr(at, '\n');
        at += strspn(at, " \t\n");
    }
    return (size_t)(at - text);
}

bool kith_looks_like_json(const char *text)
{
    text += padding_size(text);
    if (*text != '{' && *text != '[')
        return false;
    const char next = text[1 + strspn(text + 1, " \t\n")];
    return next && strchr(*text == '{' ? "\"}{" : "\"[]{-0123456789", next);
}

/* Gathers one value, so that limits are checked before Jansson builds anything. */
typedef struct gatherer {
    kith_feed *input;
    kith_text value;
    int depth;
    bool in_string, escaped, complete;
} gatherer;

static size_t python_constant_size(const char *text)
{
    static const char *const constants[] = {"NaN", "Infinity", "-Infinity"};
    for (size_t i = 0; i < KITH_COUNT(constants); i++)
        if (*text == *constants[i] && strncmp(text, constants[i], strlen(constants[i])) == 0)
            return strlen(constants[i]);
    return 0;
}

static void follow(gatherer *state, char c)
{
    if (state->in_string) {
        state->in_string = state->escaped || c != '"';
        state->escaped = !state->escaped && c == '\\';
        return;
    }
    state->in_string = c == '"';
    state->depth += (c == '{' || c == '[') - (c == '}' || c == ']');
    state->complete = state->depth <= 0;
}

static bool gather_window(gatherer *state)
{
    enum { LONGEST_CONSTANT = 9 };
    kith_feed *input = state->input;
    const char *text = kith_feed_text(input);
    const size_t held_back = input->ended ? 0 : LONGEST_CONSTANT;
    size_t at = 0, constant = 0;
    while (at + held_back < kith_feed_size(input) && !state->complete &&
           state->depth <= KITH_DEEPEST_NESTING &&
           (state->in_string || !(constant = python_constant_size(text + at))))
        follow(state, text[at++]);
    kith_text_add(&state->value, text, at);
    kith_text_put(&state->value, constant ? "null" : "");
    kith_feed_take(input, at + constant);
    if (state->depth > KITH_DEEPEST_NESTING)
        return kith_refuse(&input->report, "brackets are nested over %d deep, which is the limit",
                           KITH_DEEPEST_NESTING);
    if (state->value.length > KITH_LARGEST_JSON)
        return kith_refuse(&input->report,
                           "the JSON is over %d MB long, which is the limit; save "
                           "it as a table",
                           KITH_LARGEST_JSON / KITH_MEGABYTE);
    return kith_have(&input->report, !state->value.failed) && !state->complete &&
           (constant || kith_feed_more(input));
}

/* The code of the escape \uXXXX that starts here, or -1. */
static long escaped_code(const char *at)
{
    char digits[5] = "";
    if (at[0] != '\\' || at[1] != 'u' || strspn(at + 2, "0123456789abcdefABCDEF") < 4)
        return -1;
    return strtol(memcpy(digits, at + 2, 4), NULL, 16);
}

/* Adds the escape that starts here, and returns its size. */
static size_t mend_escape(const char *at, kith_text *mended)
{
    enum { SIZE = 6, HIGH = 0xd800, LOW = 0xdc00, AFTER_LOW = 0xe000 };
    const long code = escaped_code(at), next = code < 0 ? -1 : escaped_code(at + SIZE);
    const bool paired = code >= HIGH && code < LOW && next >= LOW && next < AFTER_LOW;
    const size_t size = paired ? 2 * SIZE : code >= 0 ? SIZE : at[1] ? 2 : 1;
    if (!paired && (code == 0 || (code >= HIGH && code < AFTER_LOW)))
        kith_text_put(mended, "\\ufffd");
    else
        kith_text_add(mended, at, size);
    return size;
}

/* Adds the number that starts here, as a string if it is too large, and returns its size. */
static size_t mend_number(const char *at, kith_text *mended)
{
    enum { LONGEST_SAFE = 18 };
    const size_t size = strspn(at, "-+.eE0123456789"), digits = strspn(at, "-0123456789");
    const char *exponent = at + strspn(at, "-.0123456789");
    const bool too_large =
        digits > LONGEST_SAFE || (exponent < at + size && strtol(exponent + 1, NULL, 10) > 290);
    kith_text_put(mended, too_large ? "\"" : "");
    kith_text_add(mended, at, size);
    kith_text_put(mended, too_large ? "\"" : "");
    return size;
}

/* Jansson refuses some valid JSON: numbers past 64 bits, which become strings so that ids stay
 * exact; and \u0000 and half a surrogate pair, which become the replacement character. */
static void mend(const char *at, kith_text *mended)
{
    for (bool in_string = false; *at;) {
        const size_t plain = strcspn(at, in_string ? "\"\\" : "\"-0123456789");
        kith_text_add(mended, at, plain);
        at += plain;
        if (*at == '"') {
            in_string = !in_string;
            kith_text_add(mended, at++, 1);
        } else if (*at) {
            at += in_string ? mend_escape(at, mended) : mend_number(at, mended);
        }
    }
}

static json_t *parse(kith_report *report, const kith_text *text)
{
    json_error_t fault;
    json_t *value = json_loadb(kith_text_get(text), text->length, 0, &fault);
    if (!value && *fault.text && json_error_code(&fault) != json_error_out_of_memory) {
        kith_text mended = {0};
        mend(kith_text_get(text), &mended);
        if (kith_have(report, !mended.failed))
            value = json_loadb(kith_text_get(&mended), mended.length, 0, &fault);
        free(mended.chars);
    }
    if (value)
        return value;
    report->line += (uint64_t)KITH_MAX(fault.line - 1, 0);
    if (!*fault.text || json_error_code(&fault) == json_error_out_of_memory)
        kith_refuse_memory(report);
    else
        kith_refuse(report, "broken JSON (%s); mend it, or export it again", fault.text);
    return NULL;
}

json_t *kith_json_next(kith_feed *input)
{
    do
        kith_feed_take(input, padding_size(kith_feed_text(input)));
    while (!kith_feed_size(input) && kith_feed_more(input));
    input->report.line = kith_feed_size(input) ? input->line : 0;
    if (!kith_feed_size(input) || !kith_sound(&input->report))
        return NULL;
    gatherer state = {.input = input};
    while (gather_window(&state))
        continue;
    json_t *value = kith_sound(&input->report) ? parse(&input->report, &state.value) : NULL;
    free(state.value.chars);
    return value;
}

json_t *kith_json_whole(kith_feed *input)
{
    json_t *values = json_array(), *whole = NULL;
    for (json_t *value; values && (value = kith_json_next(input));)
        kith_have(&input->report, json_array_append_new(values, value) == 0);
    if (kith_have(&input->report, values != NULL) && kith_sound(&input->report))
        whole = json_incref(json_array_size(values) == 1 ? json_array_get(values, 0) : values);
    json_decref(values);
    return whole;
}

json_t *kith_json_member(const json_t *object, const char *keys)
{
    while (*keys) {
        const size_t size = strcspn(keys, " ");
        char key[KITH_KEY_SIZE] = "";
        memcpy(key, keys, KITH_MIN(size, sizeof key - 1));
        json_t *member = json_object_get(object, key);
        if (member)
            return member;
        keys += size + (keys[size] == ' ');
    }
    return NULL;
}

static void put_value(kith_text *text, const json_t *value)
{
    char digits[32];
    if (json_is_string(value)) {
        kith_text_put(text, json_string_value(value));
    } else if (json_is_integer(value)) {
        kith_text_printf(text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    } else if (json_is_real(value)) {
        kith_spell_number(json_real_value(value), digits);
        kith_text_put(text, digits);
    } else if (json_is_boolean(value)) {
        kith_text_put(text, json_is_true(value) ? "true" : "false");
    } else if (json_is_object(value)) {
        char *dumped = json_dumps(value, JSON_SORT_KEYS);
        kith_text_put(text, dumped ? dumped : "");
        text->failed |= !dumped;
        free(dumped);
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        kith_text_put(text, i ? "; " : "");
        put_value(text, json_array_get(value, i));
    }
}

bool kith_json_add_text(kith_strings *strings, const json_t *value)
{
    kith_text text = {0};
    put_value(&text, value);
    const bool added = !text.failed && kith_add_clean(strings, kith_text_get(&text), text.length);
    free(text.chars);
    return added;
}
