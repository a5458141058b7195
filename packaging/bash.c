#include "describe.h"

/* Bash cuts --flag=value into three words. Where no word is offered, it completes file names. */
static const char script[] =
    "_kith() {\n"
    "    local cur=${COMP_WORDS[COMP_CWORD]} command='' flag='' operand=0 words='' word i\n"
    "    for ((i = 1; i < COMP_CWORD; i++)); do\n"
    "        word=${COMP_WORDS[i]}\n"
    "        if [[ $word == = ]]; then flag=${COMP_WORDS[i - 1]}\n"
    "        elif [[ $flag ]]; then flag=''\n"
    "        elif _kith_is_switch \"$command:$word\"; then continue\n"
    "        elif _kith_takes_value \"$word\"; then flag=$word\n"
    "        elif [[ $word == -?* ]]; then continue\n"
    "        elif [[ $command ]]; then operand=$((operand + 1))\n"
    "        else command=$word\n"
    "        fi\n"
    "    done\n"
    "    [[ $cur == = ]] && cur=''\n"
    "    if [[ $flag ]]; then _kith_values \"$flag\"\n"
    "    elif [[ $cur == -* ]]; then _kith_flags \"$command\"\n"
    "    else _kith_operands \"$command:$operand\"\n"
    "    fi\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$cur\")\n"
    "    if [[ ! $command$flag && $cur && $cur != -* ]]; then\n"
    "        compopt -o filenames 2>/dev/null\n"
    "        mapfile -t -O \"${#COMPREPLY[@]}\" COMPREPLY < <(compgen -f -- \"$cur\")\n"
    "    fi\n"
    "}\n\n"
    "complete -o default -F _kith kith\n";

static void open_case(FILE *out, const char *function)
{
    fprintf(out, "%s() {\n    case $1 in\n", function);
}

static void close_case(FILE *out)
{
    fputs("    esac\n}\n\n", out);
}

static void put_value_test(FILE *out)
{
    fputs("_kith_takes_value() {\n    [[ '", out);
    for (kith_flag_id id = KITH_FLAG_END + 1; id < KITH_FLAG_COUNT; id++) {
        const kith_flag *flag = kith_flag_at(id);
        if (flag->value)
            fprintf(out, " --%s", flag->name);
        if (flag->value && flag->alias)
            fprintf(out, " --%s", flag->alias);
        if (flag->value && flag->letter)
            fprintf(out, " -%c", flag->letter);
    }
    fputs(" ' == *\" $1 \"* ]]\n}\n\n", out);
}

/* A word may be a switch in one command, and take a value in another. */
static void put_switch_test(FILE *out)
{
    fputs("_kith_is_switch() {\n    [[ '", out);
    for (size_t i = 0; kith_command_at(i); i++)
        for (const kith_flag_id *id = kith_command_at(i)->flags; id && *id; id++)
            if (!kith_flag_at(*id)->value)
                fprintf(out, " %s:--%s", kith_command_at(i)->name, kith_flag_at(*id)->name);
    fputs(" ' == *\" $1 \"* ]]\n}\n\n", out);
}

static void put_values(FILE *out)
{
    open_case(out, "_kith_values");
    for (kith_flag_id id = KITH_FLAG_END + 1; id < KITH_FLAG_COUNT; id++)
        if (kith_flag_at(id)->choice) {
            fprintf(out, "    --%s) words='", kith_flag_at(id)->name);
            put_flag_choices(out, kith_flag_at(id));
            fputs("' ;;\n", out);
        }
    close_case(out);
}

static void put_flag_case(FILE *out, const char *pattern, const kith_command *command)
{
    fprintf(out, "    %s) words='--help --version", pattern);
    for (const kith_flag_id *id = command->flags; id && *id; id++)
        fprintf(out, " --%s", kith_flag_at(*id)->name);
    fputs("' ;;\n", out);
}

static void put_flags(FILE *out)
{
    open_case(out, "_kith_flags");
    for (size_t i = 1; kith_command_at(i); i++)
        put_flag_case(out, kith_command_at(i)->name, kith_command_at(i));
    put_flag_case(out, "*", kith_command_at(0));
    close_case(out);
}

static void put_operands(FILE *out)
{
    open_case(out, "_kith_operands");
    fputs("    :0) words='", out);
    for (size_t i = 0; kith_command_at(i); i++)
        fprintf(out, " %s", kith_command_at(i)->name);
    fputs("' ;;\n", out);
    for (size_t i = 0; kith_command_at(i); i++)
        for (size_t operand = 0; operand <= DESCRIBED_OPERANDS; operand++)
            if (operand_has_choices(kith_command_at(i), operand)) {
                fprintf(out, "    %s:%zu) words='", kith_command_at(i)->name, operand);
                put_operand_choices(out, kith_command_at(i), operand);
                fputs("' ;;\n", out);
            }
    close_case(out);
}

void describe_for_bash(FILE *out)
{
    fputs("# Bash completion for kith, made from its tables of commands and flags.\n\n", out);
    put_value_test(out);
    put_switch_test(out);
    put_values(out);
    put_flags(out);
    put_operands(out);
    fputs(script, out);
}
