/* Parses the command line. getopt_long would take any prefix of a flag, which a later flag could
 * then break, and it cannot tell a flag's meaning by a command that comes after it. */

#include <string.h>
#include <unistd.h>

#include "base/ascii.h"
#include "cli/command.h"

static bool is_flag(const char *word)
{
    /* "-" is standard input, and "-1" a node or an answer. */
    return word[0] == '-' && word[1] && !kith_is_digit(word[1]);
}

static bool has_name(const char *word, const char *name)
{
    const size_t length = strcspn(word + 2, "=");
    return name && strlen(name) == length && strncmp(name, word + 2, length) == 0;
}

static bool spells(const char *word, const kith_flag *flag)
{
    if (word[1] != '-')
        return flag->letter == word[1] && (flag->value || !word[2]);
    return has_name(word, flag->name) || has_name(word, flag->alias);
}

/* What follows "--flag=" or "-f" in the same word, or NULL. */
static const char *attached_value(const char *word)
{
    if (word[1] != '-')
        return word[2] ? word + 2 + (word[2] == '=') : NULL;
    const char *equals = strchr(word, '=');
    return equals ? equals + 1 : NULL;
}

static kith_flag_id find_among(const kith_flag_id *list, const char *word)
{
    for (; list && *list; list++)
        if (spells(word, kith_flag_at(*list)))
            return *list;
    return KITH_FLAG_END;
}

static kith_flag_id find_anywhere(const char *word)
{
    for (kith_flag_id id = KITH_FLAG_END + 1; id < KITH_FLAG_COUNT; id++)
        if (spells(word, kith_flag_at(id)))
            return id;
    return KITH_FLAG_END;
}

/* Whether `next` names a command for which `word` is a switch. Another command may give the same
 * word a value: --skip and --communities are both. */
static bool is_switch_of(const char *word, const char *next)
{
    const kith_command *command = next ? kith_command_named(next) : NULL;
    const kith_flag_id id = command ? find_among(command->flags, word) : KITH_FLAG_END;
    return id && !kith_flag_at(id)->value;
}

static bool may_take_value(const char *word)
{
    for (kith_flag_id id = KITH_FLAG_END + 1; id < KITH_FLAG_COUNT; id++)
        if (kith_flag_at(id)->value && spells(word, kith_flag_at(id)))
            return !attached_value(word);
    return false;
}

/* The place of the first operand before any "--", or 0. */
static int find_first_operand(int argc, char *const *argv)
{
    for (int at = 1; at < argc && strcmp(argv[at], "--") != 0; at++) {
        if (!is_flag(argv[at]))
            return at;
        at += may_take_value(argv[at]) &&
              !is_switch_of(argv[at], at + 1 < argc ? argv[at + 1] : NULL);
    }
    return 0;
}

static bool looks_like_input(const char *word)
{
    return strpbrk(word, "./") || strcmp(word, "-") == 0 || access(word, F_OK) == 0;
}

static kith_status refuse_flag(const kith_command *command, const char *word, kith_error *error)
{
    char typed[128] = "";
    strncat(typed, word, KITH_MIN(strcspn(word, "="), sizeof typed - 1));
    const char *nearest = NULL;
    size_t distance = SIZE_MAX;
    for (const kith_flag_id *id = command->flags; id && *id; id++)
        if (kith_is_nearer(typed + strspn(typed, "-"), kith_flag_at(*id)->name, &distance))
            nearest = kith_flag_at(*id)->name;
    if (nearest)
        return kith_fail(error, KITH_ERROR_USAGE, "%s has no flag '%s'; did you mean --%s?",
                         command->name, typed, nearest);
    return kith_fail(error, KITH_ERROR_USAGE, "%s has no flag '%s'%s", command->name, typed,
                     word[1] == '-' ? "" : "; if that is a name, put -- before it");
}

/* Takes the flag at `*at`, and moves on to its value if that is the next word. */
static kith_status take_flag(int argc, char *const *argv, int *at, kith_call *call,
                             kith_error *error)
{
    const char *word = argv[*at], *value = attached_value(word);
    kith_flag_id id = find_among(call->command->flags, word);
    if (!id && !(id = find_among(KITH_FLAGS(KITH_FLAG_HELP, KITH_FLAG_VERSION), word)))
        return refuse_flag(call->command, word, error);
    const kith_flag *flag = kith_flag_at(id);
    if (word[1] != '-' && strcmp(word + 1, flag->name) == 0)
        return refuse_flag(call->command, word, error); /* -output is not "-o utput" */
    if (!flag->value && value)
        return kith_fail(error, KITH_ERROR_USAGE, "--%s takes no value", flag->name);
    if (flag->value && !value) {
        const char *next = *at + 1 < argc ? argv[++*at] : NULL;
        if (!next || (strncmp(next, "--", 2) == 0 && find_anywhere(next)))
            return kith_fail(error, KITH_ERROR_USAGE, "--%s needs a value: --%s %s", flag->name,
                             flag->name, flag->value);
        value = next;
    }
    if (value)
        KITH_TRY(kith_flag_check(flag, value, error));
    const kith_given given = {id, value ? value : ""};
    kith_text *list = id == KITH_FLAG_USE           ? &call->use
                      : id == KITH_FLAG_IGNORE      ? &call->ignore
                      : id == KITH_FLAG_COLUMN_TYPE ? &call->column_types
                                                    : NULL;
    if (list)
        kith_text_printf(list, "%s%s", list->length ? "," : "", given.value);
    if (list && list->failed)
        return kith_fail_memory(error);
    return kith_vec_push(&call->given, given) ? KITH_OK : kith_fail_memory(error);
}

static kith_status check_complete(const kith_call *call, kith_error *error)
{
    const kith_command *command = call->command;
    if (call->operands.count < command->least_operands)
        return kith_fail(error, KITH_ERROR_USAGE, "too few arguments; the usage is: kith %s %s",
                         command->name, command->usage);
    if (call->operands.count > command->most_operands)
        return kith_fail(error, KITH_ERROR_USAGE, "'%s' is one too many; the usage is: kith %s %s",
                         kith_call_operand(call, command->most_operands), command->name,
                         command->usage);
    for (const kith_flag_id *id = command->required; id && *id; id++)
        if (!kith_call_has(call, *id))
            return kith_fail(error, KITH_ERROR_USAGE, "%s needs --%s %s", command->name,
                             kith_flag_at(*id)->name, kith_flag_at(*id)->value);
    return KITH_OK;
}

kith_status kith_call_parse(int argc, char *const *argv, kith_call *call, kith_error *error)
{
    *call = (kith_call){.command = kith_command_at(0)};
    int command_at = find_first_operand(argc, argv);
    if (command_at && !kith_command_named(argv[command_at]) && looks_like_input(argv[command_at]))
        command_at = 0;
    if (command_at)
        KITH_TRY(kith_command_find(argv[command_at], &call->command, error));
    bool flags_ended = false;
    for (int at = 1; at < argc; at++)
        if (!flags_ended && strcmp(argv[at], "--") == 0)
            flags_ended = true;
        else if (!flags_ended && is_flag(argv[at]))
            KITH_TRY(take_flag(argc, argv, &at, call, error));
        else if (at != command_at && !kith_vec_push(&call->operands, argv[at]))
            return kith_fail_memory(error);
    if (!kith_call_has(call, KITH_FLAG_HELP) && !kith_call_has(call, KITH_FLAG_VERSION))
        return check_complete(call, error);
    if (!command_at)
        call->command = NULL;
    return KITH_OK;
}

void kith_call_release(kith_call *call)
{
    free(call->operands.items);
    free(call->given.items);
    free(call->use.chars);
    free(call->ignore.chars);
    free(call->column_types.chars);
    *call = (kith_call){0};
}

const char *kith_call_operand(const kith_call *call, size_t index)
{
    return index < call->operands.count ? call->operands.items[index] : NULL;
}

const char *kith_call_text(const kith_call *call, kith_flag_id flag)
{
    for (size_t i = call->given.count; i-- > 0;)
        if (call->given.items[i].flag == flag)
            return call->given.items[i].value;
    return NULL;
}

const char *kith_call_nth(const kith_call *call, kith_flag_id flag, size_t index)
{
    for (size_t i = 0; i < call->given.count; i++)
        if (call->given.items[i].flag == flag && index-- == 0)
            return call->given.items[i].value;
    return NULL;
}

bool kith_call_has(const kith_call *call, kith_flag_id flag)
{
    return kith_call_text(call, flag) != NULL;
}

uint64_t kith_call_whole(const kith_call *call, kith_flag_id flag, uint64_t otherwise)
{
    const char *text = kith_call_text(call, flag);
    uint64_t value = 0;
    return text && kith_parse_u64(text, &value) ? value : otherwise;
}

double kith_call_real(const kith_call *call, kith_flag_id flag, double otherwise)
{
    const char *text = kith_call_text(call, flag);
    double value = 0;
    return text && kith_parse_double(text, &value) ? value : otherwise;
}
