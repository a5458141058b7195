#ifndef KITH_SESSION_JOB_H
#define KITH_SESSION_JOB_H

/* One piece of long work. The session's thread plans it and takes it in; any thread may run it. */

#include "session/selection.h"

typedef enum kith_job_kind {
    KITH_JOB_SCORE, /* the row's cover stands */
    KITH_JOB_DETECT,
    KITH_JOB_DETECT_NEARBY,
    KITH_JOB_SELECT,
} kith_job_kind;

typedef struct kith_job {
    /* Marked busy, so that its cover and model are the job's. NULL when a selection needs none. */
    kith_runner *runner;
    const kith_graph *graph;
    const kith_cover *truth; /* for the scores alone */
    kith_snapshot *snapshot;
    kith_settings settings;
    uint64_t seed;
    uint32_t log_length, answers;
    kith_job_kind kind;

    kith_depth depth;
    kith_u32s changed;                 /* the nodes to detect nearby */
    uint64_t cover_stamp, score_stamp; /* no scores are wanted if the second is 0 */
    kith_cover *cover;
    kith_scores scores;
    kith_outlook outlook;
    double seconds, seconds_allowed; /* the second is 0 for no limit */
    bool cold_start;                 /* a quick run goes first, as it does on screen */
    bool is_shown;                   /* if it is the lead's, it makes a state */
    bool has_outlook, ran_out_of_time;
    bool abandoned; /* its row is no longer its own, and its results will be dropped */

    const kith_strategy *strategy;
    const kith_cover *fixed; /* the communities shown, for a strategy that fixes them */
    kith_question_filter filter;
    kith_map asked;
    kith_queue queue;
    uint32_t wanted;
    bool from_current; /* the basis had seen every answer */

    kith_error result;
} kith_job;

/* Plans what brings the row to `depth`. With QUICK on a large network that may be little. */
kith_status kith_job_plan_row(kith_session *session, kith_runner *runner, kith_depth depth,
                              bool scored, kith_job *job, kith_error *error);
/* Where scores take long, leaves them to the row's next job, so that its communities show first. */
void kith_job_postpone_scores(kith_job *job);
/* There, saving the communities shown waits for their scores too. The statements never wait. */
bool kith_saving_can_wait(const kith_session *session);
/* Plans choosing questions from the basis as it is. The first `kept` open questions of the queue
 * count as asked. */
kith_status kith_job_plan_selection(kith_session *session, uint32_t kept, uint32_t wanted,
                                    kith_job *job, kith_error *error);

void kith_job_run(kith_job *job, const kith_task *task);
/* Frees the row of a running job for another. False if the job works on the row's cover or model.
 */
bool kith_job_abandon(kith_job *job);

/* Hands a finished job's results to its row, or a selection's to `chosen`, and releases the job.
 * Returns how the job went. */
kith_status kith_job_take_in(kith_session *session, kith_job *job, kith_queue *chosen,
                             kith_error *error);

#endif
