#include "session/time_limit.h"

#include <signal.h>
#include <time.h>

enum { POLL_NANOSECONDS = 5000000, NANOSECONDS = 1000000000 };

static double computed_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / NANOSECONDS;
}

static void *watch(void *context)
{
    kith_time_limit *limit = context;
    pthread_mutex_lock(&limit->lock);
    while (!limit->stopping && !limit->expired && !kith_task_cancelled(limit->outer)) {
        struct timespec until = {0};
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + POLL_NANOSECONDS) / NANOSECONDS;
        until.tv_nsec = (until.tv_nsec + POLL_NANOSECONDS) % NANOSECONDS;
        pthread_cond_timedwait(&limit->signal, &limit->lock, &until);
        limit->expired = computed_seconds() > limit->end;
    }
    pthread_mutex_unlock(&limit->lock);
    atomic_store(&limit->cancel, true);
    return NULL;
}

const kith_task *kith_time_limit_start(kith_time_limit *limit, double seconds,
                                       const kith_task *outer)
{
    *limit = (kith_time_limit){.task = outer ? *outer : (kith_task){0},
                               .outer = outer,
                               .end = computed_seconds() + seconds,
                               .lock = PTHREAD_MUTEX_INITIALIZER,
                               .signal = PTHREAD_COND_INITIALIZER};
    limit->task.cancel = &limit->cancel;
    limit->started = seconds > 0 && !kith_task_cancelled(outer) &&
                     kith_start_quiet_thread(&limit->thread, watch, limit);
    return limit->started ? &limit->task : outer;
}

bool kith_time_limit_stop(kith_time_limit *limit)
{
    if (!limit->started)
        return false;
    pthread_mutex_lock(&limit->lock);
    limit->stopping = true;
    pthread_cond_signal(&limit->signal);
    pthread_mutex_unlock(&limit->lock);
    pthread_join(limit->thread, NULL);
    pthread_cond_destroy(&limit->signal);
    pthread_mutex_destroy(&limit->lock);
    return limit->expired;
}

bool kith_start_quiet_thread(pthread_t *thread, void *(*work)(void *), void *context)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started = pthread_create(thread, NULL, work, context) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}
