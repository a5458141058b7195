#ifndef KITH_CLI_COMMAND_H
#define KITH_CLI_COMMAND_H

#include "base/task.h"
#include "base/vec.h"
#include "cli/flags.h"

typedef struct kith_command kith_command;

typedef struct kith_given {
    kith_flag_id flag;
    const char *value; /* "" for a switch */
} kith_given;

/* A parsed command line. Its numbers and its count of operands have been checked. */
typedef struct kith_call {
    const kith_command *command; /* NULL for a bare --help or --version */
    KITH_VEC(const char *) operands;
    KITH_VEC(kith_given) given;          /* in order */
    kith_text use, ignore, column_types; /* all values of those flags, with commas between */
    kith_task task;                      /* has --threads, and draws a bar on a terminal */
} kith_call;

struct kith_command {
    const char *name;
    const char *usage;   /* what follows the name: "GRAPH COVER [--truth FILE]" */
    const char *summary; /* one short line, with no full stop */
    const char *details; /* lines for its help, or NULL; they are wrapped unless indented */
    size_t least_operands, most_operands;
    const kith_flag_id *flags;    /* KITH_FLAGS(...), or NULL; --help and --version are implied */
    const kith_flag_id *required; /* those of them that must be given, or NULL */
    /* What completion offers for an operand, until NULL. With none it offers files. Optional. */
    const char *(*choice)(size_t operand, size_t index);
    /* The caller prints the error. KITH_ERROR_USAGE exits with 2, any other with 1. */
    kith_status (*run)(const kith_call *call, kith_error *error);
};

#define KITH_FLAGS(...) ((const kith_flag_id[]){__VA_ARGS__, KITH_FLAG_END})

/* NULL past the last. The first is the one that runs when none is named. */
const kith_command *kith_command_at(size_t index);
/* NULL if there is none. */
const kith_command *kith_command_named(const char *name);
/* The error suggests one. */
kith_status kith_command_find(const char *name, const kith_command **command, kith_error *error);

/* Release the call whatever this returns. It points into `argv`. */
kith_status kith_call_parse(int argc, char *const *argv, kith_call *call, kith_error *error);
void kith_call_release(kith_call *call);

/* NULL past the last. */
const char *kith_call_operand(const kith_call *call, size_t index);
/* The last value given, or NULL. */
const char *kith_call_text(const kith_call *call, kith_flag_id flag);
/* Each value of a repeated flag in turn, then NULL. */
const char *kith_call_nth(const kith_call *call, kith_flag_id flag, size_t index);
bool kith_call_has(const kith_call *call, kith_flag_id flag);
uint64_t kith_call_whole(const kith_call *call, kith_flag_id flag, uint64_t otherwise);
double kith_call_real(const kith_call *call, kith_flag_id flag, double otherwise);

/* Whether `name` is near enough to `typed` to suggest, and nearer than `*distance`, which starts
 * at SIZE_MAX and is then lowered. */
bool kith_is_nearer(const char *typed, const char *name, size_t *distance);

#endif
