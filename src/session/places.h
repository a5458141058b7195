#ifndef KITH_SESSION_PLACES_H
#define KITH_SESSION_PLACES_H

/* Where sessions and the bundled networks live. */

#include <limits.h>

#include "session/session.h"

/* By content; only a file with none goes by its name. */
bool kith_is_session(const char *path);

typedef enum kith_plan_kind {
    KITH_PLAN_CREATE,  /* `path` does not exist yet */
    KITH_PLAN_RESUME,  /* `path` is the session */
    KITH_PLAN_CHANGED, /* `path` was made from the graph file as it was before; `fresh_path` is
                          free for a new session, into which its answers can be imported */
} kith_plan_kind;

typedef struct kith_plan {
    kith_plan_kind kind;
    char path[PATH_MAX], fresh_path[PATH_MAX];
} kith_plan;

/* Finds the session for `sources->graph`, which may be a session itself. `session` is the path
 * that the user asked for, or NULL for one under sessions/ or $KITH_SESSIONS. */
kith_status kith_plan_session(const kith_sources *sources, const char *session, kith_plan *plan,
                              kith_error *error);

typedef struct kith_saved {
    char path[PATH_MAX], name[128], strategy[32];
    uint64_t nodes, edges, answers;
    int64_t modified; /* Unix time */
    bool readable;
} kith_saved;

typedef KITH_VEC(kith_saved) kith_saved_list;

/* The sessions in the default folder, latest first. */
kith_status kith_list_sessions(kith_saved_list *list, kith_error *error);

/* A bundled network: data/NAME/ with edges.csv or items.csv, and perhaps nodes.csv, truth.txt,
 * guideline.txt and strategy.txt. `sources` points into the struct. */
typedef struct kith_demo {
    kith_sources sources;
    char name[64], graph[PATH_MAX], nodes[PATH_MAX], truth[PATH_MAX];
    char guideline[512];
    char strategy[32]; /* for a new session; "" leaves the default */
} kith_demo;

/* A NULL name is the default demo. The error lists the names. */
kith_status kith_find_demo(const char *name, kith_demo *demo, kith_error *error);
kith_status kith_list_demos(kith_strings *names, kith_error *error);

#endif
