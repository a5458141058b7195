#include "cli/flags.h"

#include "ask/strategy.h"
#include "io/read.h"

static const char *detector_name(size_t index)
{
    return index < kith_detector_count() ? kith_detector_at(index)->name : NULL;
}

static const char *strategy_name(size_t index)
{
    return index < kith_strategy_count() ? kith_strategy_at(index)->name : NULL;
}

static const char *yes_or_no(size_t index)
{
    return (const char *const[]){"yes", "no", NULL}[index];
}

static const char *cover_format(size_t index)
{
    return (const char *const[]){"lines", "named",   "memberships", "labels", "gmt",
                                 "gmx",   "columns", "tree",        "json",   NULL}[index];
}

static const char *negative_rule(size_t index)
{
    return (const char *const[]){"drop", "absolute", "keep", NULL}[index];
}

static const char *repeat_rule(size_t index)
{
    return (const char *const[]){"largest", "sum", NULL}[index];
}

static const char *measure_name(size_t index)
{
    return (const char *const[]){"jaccard", "tanimoto", "salton", "cosine", NULL}[index];
}

#define SWITCH(flag) .name = (flag), .kind = KITH_TAKES_NOTHING
#define TEXT(flag, word) .name = (flag), .value = (word), .kind = KITH_TAKES_TEXT
#define PATH(flag) .name = (flag), .value = "FILE", .kind = KITH_TAKES_FILE
#define WHOLE(flag, from, to)                                                                      \
    .name = (flag), .value = "N", .kind = KITH_TAKES_WHOLE, .least = (from), .most = (to)
#define REAL(flag, word, from, to)                                                                 \
    .name = (flag), .value = (word), .kind = KITH_TAKES_REAL, .least = (from), .most = (to)
#define SETS(member) .is_read_option = true, .offset = offsetof(kith_read_options, member)

static const kith_flag flags[KITH_FLAG_COUNT] = {
#define FLAG(id, ...) [KITH_FLAG_##id] = {__VA_ARGS__},
#include "cli/flag_table.h"
#undef FLAG
};

const kith_flag *kith_flag_at(kith_flag_id id)
{
    return &flags[id];
}

static bool is_in_range(const kith_flag *flag, const char *value)
{
    uint64_t whole = 0;
    double real = 0;
    if (flag->kind == KITH_TAKES_WHOLE && !kith_parse_u64(value, &whole))
        return false;
    return flag->most == 0 ||
           (kith_parse_double(value, &real) && real >= flag->least && real <= flag->most);
}

kith_status kith_flag_check(const kith_flag *flag, const char *value, kith_error *error)
{
    if (flag->kind == KITH_TAKES_FILE && !*value)
        return kith_fail(error, KITH_ERROR_USAGE, "--%s was given an empty file name", flag->name);
    if ((flag->kind != KITH_TAKES_WHOLE && flag->kind != KITH_TAKES_REAL) ||
        is_in_range(flag, value))
        return KITH_OK;
    if (flag->most == 0)
        return kith_fail(error, KITH_ERROR_USAGE, "--%s takes a whole number from 0 up, not '%s'",
                         flag->name, value);
    return kith_fail(error, KITH_ERROR_USAGE, "--%s takes a %snumber from %.15g to %.15g, not '%s'",
                     flag->name, flag->kind == KITH_TAKES_WHOLE ? "whole " : "", flag->least,
                     flag->most, value);
}

void kith_flag_put_usage(const kith_flag *flag, kith_text *text)
{
    if (flag->letter)
        kith_text_printf(text, "-%c, ", flag->letter);
    kith_text_printf(text, "--%s", flag->name);
    if (flag->value)
        kith_text_printf(text, " %s", flag->value);
}

void kith_flag_put_help(const kith_flag *flag, kith_text *text)
{
    kith_text_put(text, flag->help);
    for (size_t i = 0; flag->choice && flag->choice(i); i++)
        kith_text_printf(text, "%s%s", i ? ", " : ": ", flag->choice(i));
}
