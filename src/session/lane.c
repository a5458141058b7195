#include "session/lane.h"

#include <unistd.h>

#include "base/system.h"
#include "session/time_limit.h"

static void note_progress(void *context, const char *stage, double done)
{
    (void)stage;
    kith_lane *lane = context;
    atomic_store_explicit(&lane->permille, (int32_t)(done * 1000), memory_order_relaxed);
}

static void *work(void *context)
{
    kith_lane *lane = context;
    kith_lower_thread_priority(lane->niceness);
    pthread_mutex_lock(&lane->lock);
    while (!lane->quitting) {
        if (!lane->running) {
            pthread_cond_wait(&lane->signal, &lane->lock);
            continue;
        }
        pthread_mutex_unlock(&lane->lock);
        kith_job_run(&lane->job, &(kith_task){&lane->cancel, note_progress, lane, lane->threads});
        pthread_mutex_lock(&lane->lock);
        lane->running = false;
        pthread_cond_broadcast(&lane->signal);
        /* A pipe too full to take the byte will wake its reader anyway. */
        const ssize_t written = write(lane->wake_fd, "", 1);
        (void)written;
    }
    pthread_mutex_unlock(&lane->lock);
    return NULL;
}

bool kith_lane_start(kith_lane *lane, int wake_fd, int niceness)
{
    lane->wake_fd = wake_fd;
    lane->niceness = niceness;
    pthread_mutex_init(&lane->lock, NULL);
    pthread_cond_init(&lane->signal, NULL);
    lane->started = kith_start_quiet_thread(&lane->thread, work, lane);
    return lane->started;
}

static void raise_flag(kith_lane *lane, bool *flag)
{
    pthread_mutex_lock(&lane->lock);
    *flag = true;
    pthread_cond_broadcast(&lane->signal);
    pthread_mutex_unlock(&lane->lock);
}

void kith_lane_stop(kith_lane *lane)
{
    if (!lane->started)
        return;
    raise_flag(lane, &lane->quitting);
    pthread_join(lane->thread, NULL);
    pthread_cond_destroy(&lane->signal);
    pthread_mutex_destroy(&lane->lock);
}

void kith_lane_run(kith_lane *lane, bool is_urgent, uint32_t threads)
{
    lane->occupied = true;
    lane->is_urgent = is_urgent;
    lane->threads = threads;
    atomic_store(&lane->cancel, false);
    atomic_store(&lane->permille, -1);
    raise_flag(lane, &lane->running);
}

bool kith_lane_finished(kith_lane *lane, bool wait)
{
    if (!lane->occupied)
        return false;
    pthread_mutex_lock(&lane->lock);
    while (wait && lane->running)
        pthread_cond_wait(&lane->signal, &lane->lock);
    const bool finished = !lane->running;
    pthread_mutex_unlock(&lane->lock);
    return finished;
}
