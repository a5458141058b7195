#ifndef KITH_SESSION_TIME_LIMIT_H
#define KITH_SESSION_TIME_LIMIT_H

/* Cancels work that runs too long. It counts the time that the process computes, so that neither a
 * busy machine nor a suspended program makes a quick detector look slow. */

#include <pthread.h>

#include "base/task.h"

typedef struct kith_time_limit {
    kith_task task;         /* for the work; cancelled when the outer one is, or time is up */
    const kith_task *outer; /* may be NULL */
    double end;
    atomic_bool cancel;
    bool expired, stopping, started;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t signal;
} kith_time_limit;

/* Gives the task to work under. That is `outer` itself with 0 seconds, or if no thread can be had.
 * The limit must not move until it is stopped. */
const kith_task *kith_time_limit_start(kith_time_limit *limit, double seconds,
                                       const kith_task *outer);
/* Says whether time ran out. */
bool kith_time_limit_stop(kith_time_limit *limit);

/* Starts a thread that takes no signals: those belong to the thread that has the terminal. */
bool kith_start_quiet_thread(pthread_t *thread, void *(*work)(void *), void *context);

#endif
