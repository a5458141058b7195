/* Finding a graph's session, and listing the saved ones. */
#include "session/places.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "session/salvage.h"
#include "session/source.h"

bool kith_is_session(const char *path)
{
    return kith_store_recognises(path);
}

static const char *sessions_folder(void)
{
    const char *folder = getenv("KITH_SESSIONS");
    return folder && *folder ? folder : "sessions";
}

/* STEM.kith, then STEM-2.kith and so on. */
static void numbered_path(const char *stem, uint32_t number, char path[PATH_MAX])
{
    if (number == 1)
        snprintf(path, PATH_MAX, "%.4000s.kith", stem);
    else
        snprintf(path, PATH_MAX, "%.4000s-%u.kith", stem, number);
}

static kith_status read_source(const char *path, kith_source *source, kith_error *error)
{
    kith_store *store = NULL;
    const kith_status status = kith_store_open(path, KITH_ACCESS_READ, &store, error);
    if (status == KITH_OK)
        kith_source_load(source, path, store);
    else if (status == KITH_ERROR_DAMAGED)
        kith_explain_damage(path, error);
    kith_store_close(store);
    return status;
}

static kith_status plan_named(kith_source *now, const char *session, kith_plan *plan,
                              kith_error *error)
{
    snprintf(plan->path, PATH_MAX, "%s", session);
    if (access(session, F_OK) != 0)
        return KITH_OK;
    kith_source saved;
    KITH_TRY(read_source(session, &saved, error));
    plan->kind = kith_source_matches(&saved, now) ? KITH_PLAN_RESUME : KITH_PLAN_CHANGED;
    char stem[PATH_MAX];
    snprintf(stem, sizeof stem, "%s", session);
    char *dot = strrchr(stem, '.');
    if (dot && strcmp(dot, ".kith") == 0)
        *dot = '\0';
    /* Once the answers have been carried over, the same command resumes where they went. */
    const bool changed = plan->kind == KITH_PLAN_CHANGED;
    for (uint32_t number = 2;; number++) {
        numbered_path(stem, number, plan->fresh_path);
        if (access(plan->fresh_path, F_OK) != 0)
            return KITH_OK;
        if (changed && read_source(plan->fresh_path, &saved, NULL) == KITH_OK &&
            kith_source_matches(&saved, now)) {
            plan->kind = KITH_PLAN_RESUME;
            memcpy(plan->path, plan->fresh_path, PATH_MAX);
        }
    }
}

/* The latest session of this content wins; failing that, the latest of this path. One that cannot
 * be read is an error, since starting afresh beside it would hide the answers in it. */
static kith_status plan_by_name(kith_source *now, const char *stem, kith_plan *plan,
                                kith_error *error)
{
    enum { LONGEST_GAP = 8 }; /* left by sessions that were deleted */
    kith_status unreadable = KITH_OK;
    for (uint32_t number = 1, gap = 0; gap < LONGEST_GAP; number++) {
        char path[PATH_MAX];
        numbered_path(stem, number, path);
        gap = access(path, F_OK) == 0 ? 0 : gap + 1;
        if (gap == 1)
            snprintf(plan->fresh_path, PATH_MAX, "%s", path);
        kith_source saved;
        const kith_status status = gap ? KITH_OK : read_source(path, &saved, error);
        unreadable = status == KITH_OK ? unreadable : status;
        if (gap || status != KITH_OK)
            continue;
        const bool matches = kith_source_matches(&saved, now);
        if (matches || (plan->kind != KITH_PLAN_RESUME && now->stamp &&
                        (saved.place == now->place || strcmp(saved.path, now->path) == 0))) {
            plan->kind = matches ? KITH_PLAN_RESUME : KITH_PLAN_CHANGED;
            snprintf(plan->path, PATH_MAX, "%s", path);
        }
    }
    if (plan->kind == KITH_PLAN_CREATE)
        memcpy(plan->path, plan->fresh_path, PATH_MAX);
    return plan->kind == KITH_PLAN_RESUME ? KITH_OK : unreadable;
}

kith_status kith_plan_session(const kith_sources *sources, const char *session, kith_plan *plan,
                              kith_error *error)
{
    *plan = (kith_plan){.kind = KITH_PLAN_CREATE};
    if (kith_is_session(sources->graph)) {
        plan->kind = KITH_PLAN_RESUME;
        snprintf(plan->path, PATH_MAX, "%s", sources->graph);
        return KITH_OK;
    }
    kith_source now;
    kith_source_describe(sources, &now);
    if (session)
        return plan_named(&now, session, plan, error);
    char name[128], stem[PATH_MAX];
    kith_source_name(sources, name);
    snprintf(stem, sizeof stem, "%s/%s", sessions_folder(), name);
    return plan_by_name(&now, stem, plan, error);
}

static void describe(kith_saved *saved)
{
    struct stat status;
    saved->modified = stat(saved->path, &status) == 0 ? status.st_mtime : 0;
    kith_store *store = NULL;
    kith_bare_log log = {0};
    saved->readable = kith_store_open(saved->path, KITH_ACCESS_READ, &store, NULL) == KITH_OK &&
                      kith_read_bare_log(saved->path, KITH_ACCESS_READ, &log, NULL) == KITH_OK;
    if (saved->readable) {
        snprintf(saved->strategy, sizeof saved->strategy, "%s",
                 kith_store_value(store, "strategy"));
        saved->nodes = strtoull(kith_store_value(store, "nodes"), NULL, 10);
        saved->edges = strtoull(kith_store_value(store, "edges"), NULL, 10);
        saved->answers = log.ledger.tally.answers;
    }
    kith_store_close(store);
    kith_bare_log_release(&log);
}

static int latest_first(const void *first, const void *second)
{
    const kith_saved *a = first, *b = second;
    if (a->modified != b->modified)
        return a->modified > b->modified ? -1 : 1;
    return kith_natural_compare(a->name, b->name);
}

kith_status kith_list_sessions(kith_saved_list *list, kith_error *error)
{
    DIR *folder = opendir(sessions_folder());
    bool ok = true;
    for (const struct dirent *file; ok && folder && (file = readdir(folder));) {
        const char *dot = strrchr(file->d_name, '.');
        if (!dot || strcmp(dot, ".kith") != 0)
            continue;
        kith_saved saved = {0};
        snprintf(saved.path, sizeof saved.path, "%s/%s", sessions_folder(), file->d_name);
        snprintf(saved.name, sizeof saved.name, "%.*s", (int)(dot - file->d_name), file->d_name);
        describe(&saved);
        ok = kith_vec_push(list, saved);
    }
    if (folder)
        closedir(folder);
    if (list->count)
        qsort(list->items, list->count, sizeof(kith_saved), latest_first);
    return ok ? KITH_OK : kith_fail_memory(error);
}
