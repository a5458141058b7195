/* Making a copy of a session for each annotator of a team. ask/share.c chooses their questions. */
#include "session/share.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "ask/share.h"
#include "base/ascii.h"
#include "base/folder.h"
#include "store/store.h"

/* The common questions last for this many answers of each annotator. */
enum { ANSWERS_FORESEEN = 2000 };

static kith_status check_names(const kith_strings *annotators, kith_error *error)
{
    if (kith_strings_count(annotators) < 2)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "a session is shared among two or more annotators, as in --among A,B");
    for (uint32_t i = 0; i < kith_strings_count(annotators); i++) {
        const char *name = kith_strings_get(annotators, i);
        if (!*name || *name == '.' || strchr(name, '/') || strlen(name) >= KITH_SHARE_NAME_SIZE)
            return kith_fail(error, KITH_ERROR_USAGE,
                             "'%s' cannot name an annotator's file; give a name of under %d bytes, "
                             "with no '/' and no '.' in front",
                             name, KITH_SHARE_NAME_SIZE);
        /* Some file systems ignore case. */
        for (uint32_t j = 0; j < i; j++)
            if (kith_same_word(name, kith_strings_get(annotators, j)))
                return kith_fail(error, KITH_ERROR_USAGE, "the annotator '%s' is named twice",
                                 name);
    }
    return KITH_OK;
}

static kith_status list_paths(const kith_strings *annotators, const char *folder,
                              kith_strings *paths, kith_error *error)
{
    const char *slash = *folder && folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (uint32_t i = 0; i < kith_strings_count(annotators); i++) {
        if (!kith_strings_printf(paths, "%s%s%s.kith", folder, slash,
                                 kith_strings_get(annotators, i)))
            return kith_fail_memory(error);
        if (kith_store_check_free(kith_strings_get(paths, i), NULL) != KITH_OK)
            return kith_fail(error, KITH_ERROR_IO,
                             "%s exists already, and may hold answers; give another folder",
                             kith_strings_get(paths, i));
    }
    if (!kith_make_folders(kith_strings_get(paths, 0)))
        return kith_fail(error, KITH_ERROR_IO, "cannot make the folder %s: %s", folder,
                         strerror(errno));
    return KITH_OK;
}

/* They are the questions that one annotator would get next, so none is spent on agreement alone. */
static kith_status list_common(kith_session *session, const kith_task *task, kith_share *share,
                               kith_error *error)
{
    const uint32_t wanted = (uint32_t)ceil(share->overlap * ANSWERS_FORESEEN);
    kith_prompt *prompts = kith_alloc(wanted, sizeof *prompts);
    uint32_t ready = 0;
    kith_status status = prompts
                             ? kith_session_prepare(session, wanted, task, prompts, &ready, error)
                             : kith_fail_memory(error);
    for (uint32_t i = 0; status == KITH_OK && i < ready; i++)
        if (!prompts[i].recheck &&
            !kith_vec_push(&share->common, (kith_edge){prompts[i].a, prompts[i].b}))
            status = kith_fail_memory(error);
    free(prompts);
    return status;
}

static kith_status assign(const char *path, const kith_share *share, const kith_task *task,
                          kith_error *error)
{
    kith_session *copy = NULL;
    KITH_TRY(kith_session_open_with(path, NULL, task, &copy, error));
    const kith_status status = kith_session_set_share(copy, share, error);
    const kith_status closed = kith_session_close(copy, status == KITH_OK ? error : NULL);
    return status == KITH_OK ? closed : status;
}

kith_status kith_session_share(kith_session *session, const kith_strings *annotators,
                               double overlap, const char *folder, const kith_task *task,
                               kith_strings *paths, kith_error *error)
{
    if (kith_session_info(session).strategy->fixes_communities)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "an audit cannot be shared; end it first by choosing another strategy");
    KITH_TRY(check_names(annotators, error));
    KITH_TRY(list_paths(annotators, folder, paths, error));
    /* The copies start from the same communities, so that a number means the same in each. */
    KITH_TRY(kith_session_refresh(session, false, task, error));
    kith_share share = {.count = kith_strings_count(annotators), .overlap = overlap};
    kith_status status = list_common(session, task, &share, error);
    uint32_t made = 0;
    for (; status == KITH_OK && share.index < share.count; share.index++) {
        const char *path = kith_strings_get(paths, share.index);
        snprintf(share.annotator, sizeof share.annotator, "%s",
                 kith_strings_get(annotators, share.index));
        status = kith_session_save_copy(session, path, error);
        made += status == KITH_OK;
        if (status == KITH_OK)
            status = assign(path, &share, task, error);
    }
    for (uint32_t i = 0; status != KITH_OK && i < made; i++)
        remove(kith_strings_get(paths, i));
    free(share.common.items);
    return status;
}
