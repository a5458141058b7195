#ifndef KITH_SESSION_CALLER_H
#define KITH_SESSION_CALLER_H

/* How a caller of the installed functions steers long work: a task made of their callback. */

#include "base/strings.h"
#include "base/task.h"
#include "kith/kith.h"

typedef struct kith_caller {
    kith_progress_callback *progress; /* may be NULL */
    void *context;
    atomic_bool cancel;
    double called_at;
    kith_strings options; /* copies, since a session points into them */
} kith_caller;

/* The caller must not move while the task is in use. */
kith_task kith_caller_task(kith_caller *caller, uint32_t threads);
/* Accepts NULL. */
void kith_caller_free(kith_caller *caller);

#endif
