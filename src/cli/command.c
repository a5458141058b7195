#include "cli/command.h"

#include <string.h>

extern const kith_command kith_cmd_annotate, kith_cmd_demo, kith_cmd_new, kith_cmd_next,
    kith_cmd_answer, kith_cmd_place, kith_cmd_community, kith_cmd_undo, kith_cmd_redo,
    kith_cmd_share, kith_cmd_import, kith_cmd_export, kith_cmd_info, kith_cmd_detect,
    kith_cmd_score, kith_cmd_compare, kith_cmd_simulate, kith_cmd_generate, kith_cmd_build,
    kith_cmd_suggest, kith_cmd_help;

static const kith_command *const commands[] = {
    &kith_cmd_annotate, &kith_cmd_demo,     &kith_cmd_new,       &kith_cmd_next,
    &kith_cmd_answer,   &kith_cmd_place,    &kith_cmd_community, &kith_cmd_undo,
    &kith_cmd_redo,     &kith_cmd_share,    &kith_cmd_import,    &kith_cmd_export,
    &kith_cmd_info,     &kith_cmd_detect,   &kith_cmd_score,     &kith_cmd_compare,
    &kith_cmd_simulate, &kith_cmd_generate, &kith_cmd_build,     &kith_cmd_suggest,
    &kith_cmd_help,
};

const kith_command *kith_command_at(size_t index)
{
    return index < KITH_COUNT(commands) ? commands[index] : NULL;
}

const kith_command *kith_command_named(const char *name)
{
    for (size_t i = 0; kith_command_at(i); i++)
        if (strcmp(kith_command_at(i)->name, name) == 0)
            return kith_command_at(i);
    return NULL;
}

bool kith_is_nearer(const char *typed, const char *name, size_t *distance)
{
    const size_t length = strlen(typed);
    const bool begins = length >= 3 && strncmp(typed, name, length) == 0;
    const size_t edits = begins ? 1 : kith_edit_distance(typed, name);
    if (edits > (length >= 4 ? 2U : 1U) || edits >= *distance)
        return false;
    *distance = edits;
    return true;
}

kith_status kith_command_find(const char *name, const kith_command **command, kith_error *error)
{
    if ((*command = kith_command_named(name)))
        return KITH_OK;
    const char *nearest = NULL;
    size_t distance = SIZE_MAX;
    for (size_t i = 0; kith_command_at(i); i++)
        if (kith_is_nearer(name, kith_command_at(i)->name, &distance))
            nearest = kith_command_at(i)->name;
    if (nearest)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no command '%s'; did you mean '%s'?",
                         name, nearest);
    return kith_fail(error, KITH_ERROR_USAGE, "there is no command or file '%s'", name);
}
