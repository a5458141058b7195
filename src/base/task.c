#include "base/task.h"

#include <time.h>

#include "base/system.h"

bool kith_task_step(const kith_task *task, const char *stage, double done)
{
    if (task && task->progress)
        task->progress(task->context, stage, done);
    return !kith_task_cancelled(task);
}

int kith_task_threads(const kith_task *task)
{
    const uint32_t threads = task && task->threads ? task->threads : kith_core_count();
    return threads < KITH_MOST_THREADS ? (int)threads : KITH_MOST_THREADS;
}

double kith_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
