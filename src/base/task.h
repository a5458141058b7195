#ifndef KITH_BASE_TASK_H
#define KITH_BASE_TASK_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "base/parallel.h"

/* How long work is steered. Any member may be zero, and a function that takes one accepts NULL. */
typedef struct kith_task {
    const atomic_bool *cancel;
    /* Called on the thread that was given the task. `done` is 0 to 1, or negative if unknown. */
    void (*progress)(void *context, const char *stage, double done);
    void *context;
    uint32_t threads; /* 0 means every core */
} kith_task;

static inline bool kith_task_cancelled(const kith_task *task)
{
    return task && task->cancel && atomic_load_explicit(task->cancel, memory_order_relaxed);
}

/* Reports progress, and says whether to go on. Call it every few milliseconds of work. */
bool kith_task_step(const kith_task *task, const char *stage, double done);

/* For kith_parallel: at least 1. */
int kith_task_threads(const kith_task *task);

/* For work that ends early only when it is cancelled or memory runs out. */
static inline kith_status kith_fail_stopped(const kith_task *task, kith_error *error)
{
    return kith_task_cancelled(task) ? kith_fail_cancelled(error) : kith_fail_memory(error);
}

/* Seconds on a clock that never steps back. */
double kith_seconds(void);

#endif
