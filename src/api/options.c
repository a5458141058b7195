#include "api/options.h"

#include <stdio.h>
#include <string.h>

#define SESSION(member) offsetof(kith_api_options, session.member)

static const struct {
    const char *key;
    size_t offset;
} texts[] = {
    {"strategy", SESSION(strategy)},
    {"detector", SESSION(detector)},
    {"annotator", SESSION(annotator)},
    {"budget", SESSION(budget)},
    {"seed", SESSION(seed)},
    {"truth", SESSION(truth)},
    {"use", SESSION(use)},
    {"ignore", SESSION(ignore)},
    {"column-type", SESSION(column_types)},
    {"nodes", offsetof(kith_api_options, nodes)},
    {"name", offsetof(kith_api_options, name)},
    {"guideline", offsetof(kith_api_options, guideline)},
    {"input-format", SESSION(read.format)},
    {"encoding", SESSION(read.encoding)},
    {"separator", SESSION(read.separator)},
    {"header", SESSION(read.header)},
    {"source", SESSION(read.source)},
    {"target", SESSION(read.target)},
    {"weight", SESSION(read.weight)},
    {"layer", SESSION(read.layer)},
    {"sheet", SESSION(read.sheet)},
    {"nodes-sheet", SESSION(read.nodes_sheet)},
    {"id-column", SESSION(read.id_column)},
    {"label-column", SESSION(read.label_column)},
    {"comment", SESSION(read.comment)},
    {"quote", SESSION(read.quote)},
    {"decimal", SESSION(read.decimal)},
    {"skip", SESSION(read.skip)},
    {"min-weight", SESSION(read.min_weight)},
    {"negative-weights", SESSION(read.negative_weights)},
    {"repeats", SESSION(read.repeats)},
    {"missing", SESSION(read.missing)},
    {"cover-format", SESSION(read.cover_format)},
};

const char *kith_api_split_option(const char *option, char key[64])
{
    const size_t length = strcspn(option, "=");
    snprintf(key, 64, "%.*s", (int)KITH_MIN(length, 63), option);
    return option + length + (option[length] == '=');
}

static kith_status take(const char *option, kith_api_options *options, kith_error *error)
{
    enum { MOST_THREADS = 4096 };
    char key[64];
    const char *value = kith_api_split_option(option, key);
    for (size_t i = 0; i < KITH_COUNT(texts); i++)
        if (strcmp(texts[i].key, key) == 0) {
            memcpy((char *)options + texts[i].offset, &value, sizeof value);
            return KITH_OK;
        }
    if (strcmp(key, "threads") == 0) {
        uint64_t threads = 0;
        if (!kith_parse_u64(value, &threads) || threads > MOST_THREADS)
            return kith_fail(error, KITH_ERROR_USAGE, "threads takes a count, not '%s'", value);
        options->session.threads = (uint32_t)threads;
        return KITH_OK;
    }
    if (strcmp(key, "read-only") == 0) {
        options->session.read_only = strcmp(value, "no") != 0 && strcmp(value, "off") != 0;
        return !*value || !options->session.read_only || strcmp(value, "yes") == 0 ||
                       strcmp(value, "on") == 0
                   ? KITH_OK
                   : kith_fail(error, KITH_ERROR_USAGE, "read-only takes yes or no, not '%s'",
                               value);
    }
    kith_text keys = {0};
    for (size_t i = 0; i < KITH_COUNT(texts); i++)
        kith_text_printf(&keys, "%s, ", texts[i].key);
    kith_error_set(error, KITH_ERROR_USAGE,
                   "there is no option '%s'; the options are %sthreads and read-only", key,
                   kith_text_get(&keys));
    free(keys.chars);
    return KITH_ERROR_USAGE;
}

kith_status kith_api_options_parse(const char *const *list, kith_strings *copies,
                                   kith_api_options *options, kith_error *error)
{
    *options = (kith_api_options){0};
    for (; list && *list; list++)
        if (!kith_strings_put(copies, *list))
            return kith_fail_memory(error);
    for (uint32_t i = 0; i < kith_strings_count(copies); i++)
        KITH_TRY(take(kith_strings_get(copies, i), options, error));
    return KITH_OK;
}
