#ifndef KITH_CLI_INPUT_H
#define KITH_CLI_INPUT_H

/* The INPUT of the commands that only look: a graph, or a session, which is left as it is. */

#include "cli/load.h"

typedef struct kith_input {
    const kith_graph *graph;
    const kith_cover *truth;       /* --truth, else the session's, else NULL */
    kith_constraints *constraints; /* the session's answers and --constraints together */
    uint64_t seed;                 /* --seed, else the session's, else 1 */
    kith_session *session;         /* NULL for a graph */
    kith_graph *own_graph;
    kith_cover *own_truth;
} kith_input;

/* Opens the first operand. Close it whatever this returns. */
kith_status kith_input_open(const kith_call *call, kith_input *input, kith_error *error);
void kith_input_close(kith_input *input);

/* A detector with its settings, and after a run its result. Free `cover`. */
typedef struct kith_trial {
    const kith_detector *detector;
    kith_settings settings;
    kith_cover *cover;
    double seconds;
} kith_trial;

/* With the settings that the session has for the detector, else the initial ones. */
kith_trial kith_trial_of(const kith_input *input, const kith_detector *detector);
/* Runs it from cold, heeding --ignore-answers. */
kith_status kith_trial_run(const kith_call *call, const kith_input *input, kith_trial *trial,
                           kith_error *error);
/* Runs --detector, else the session's lead, else `otherwise`, with --set applied. */
kith_status kith_trial_run_chosen(const kith_call *call, const kith_input *input,
                                  const char *otherwise, kith_trial *trial, kith_error *error);
/* Refuses a wrong --detector or its wrong --set before a large file is read. */
kith_status kith_trial_check_flags(const kith_call *call, kith_error *error);
/* The "KEY=VALUE" of "OWNER.KEY=VALUE"; NULL if it names another owner, or none. */
const char *kith_setting_after_owner(const char *assignment, const char *owner);

#endif
