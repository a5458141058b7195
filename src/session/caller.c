#include "session/caller.h"

/* A callback may be slow, as one that takes an interpreter's lock is. */
static const double seconds_between_calls = 0.05;

static void report(void *context, const char *stage, double done)
{
    kith_caller *caller = context;
    const double now = kith_seconds();
    if (now - caller->called_at < seconds_between_calls)
        return;
    caller->called_at = now;
    if (!caller->progress(caller->context, stage, done))
        atomic_store(&caller->cancel, true);
}

kith_task kith_caller_task(kith_caller *caller, uint32_t threads)
{
    atomic_store(&caller->cancel, false);
    caller->called_at = -seconds_between_calls;
    return (kith_task){&caller->cancel, caller->progress ? report : NULL, caller, threads};
}

void kith_caller_free(kith_caller *caller)
{
    if (caller)
        kith_strings_release(&caller->options);
    free(caller);
}
