#ifndef KITH_SESSION_LANE_H
#define KITH_SESSION_LANE_H

/* A thread that runs one job at a time. Only the session's thread calls these. */

#include <pthread.h>

#include "session/job.h"

typedef struct kith_lane {
    kith_job job;
    bool occupied;  /* from the start of a job until it is taken in */
    bool is_urgent; /* someone waits for the job, so a new answer does not cancel it */

    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t signal;
    bool running, quitting; /* under the lock */
    atomic_bool cancel;
    _Atomic int32_t permille; /* of the job; negative if unknown */
    uint32_t threads;
    int wake_fd, niceness;
    bool started;
} kith_lane;

/* A byte is written to `wake_fd` whenever a job ends. */
bool kith_lane_start(kith_lane *lane, int wake_fd, int niceness);
void kith_lane_stop(kith_lane *lane);

/* Runs `lane->job`, which the caller has planned. */
void kith_lane_run(kith_lane *lane, bool is_urgent, uint32_t threads);
/* Whether there is a job to take in; with `wait`, once the one that runs has ended. */
bool kith_lane_finished(kith_lane *lane, bool wait);

#endif
