#include "cli/clashes.h"

#include <string.h>
#include <sys/stat.h>

static bool is_output(kith_flag_id flag)
{
    return flag == KITH_FLAG_OUTPUT || flag == KITH_FLAG_TRUTH_OUTPUT;
}

static bool same_file(const char *a, const char *b)
{
    struct stat x, y;
    return stat(a, &x) == 0 && stat(b, &y) == 0 && S_ISREG(x.st_mode) && x.st_dev == y.st_dev &&
           x.st_ino == y.st_ino;
}

kith_status kith_check_not_written(const kith_call *call, const char *input, kith_error *error)
{
    for (size_t i = 0; i < call->given.count; i++)
        if (is_output(call->given.items[i].flag) && same_file(input, call->given.items[i].value))
            return kith_fail(error, KITH_ERROR_USAGE,
                             "%s is an input, and would be lost; write to another file", input);
    return KITH_OK;
}

kith_status kith_check_json_is_alone(const kith_call *call, kith_error *error)
{
    bool is_shared = !kith_call_has(call, KITH_FLAG_OUTPUT);
    for (size_t i = 0; i < call->given.count; i++)
        is_shared |=
            is_output(call->given.items[i].flag) && strcmp(call->given.items[i].value, "-") == 0;
    if (is_shared && kith_call_has(call, KITH_FLAG_JSON))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "--json describes what was written, so write that to a file with -o");
    return KITH_OK;
}

static kith_status check_input(const kith_call *call, const char *path, bool *piped,
                               kith_error *error)
{
    if (strcmp(path, "-") != 0)
        return kith_check_not_written(call, path, error);
    if (*piped)
        return kith_fail(error, KITH_ERROR_USAGE, "only one input can be '-', standard input");
    *piped = true;
    return KITH_OK;
}

kith_status kith_check_clashes(const kith_call *call, kith_error *error)
{
    bool piped = false;
    for (size_t i = 0; i < call->operands.count; i++)
        if (!call->command->choice || !call->command->choice(i, 0))
            KITH_TRY(check_input(call, call->operands.items[i], &piped, error));
    for (size_t i = 0; i < call->given.count; i++) {
        const kith_given given = call->given.items[i];
        if (kith_flag_at(given.flag)->kind == KITH_TAKES_FILE && !is_output(given.flag))
            KITH_TRY(check_input(call, given.value, &piped, error));
    }
    return KITH_OK;
}
