#ifndef KITH_SESSION_H
#define KITH_SESSION_H

/* Sessions: ask a person about a network, keep what they state, and give the communities that
 * follow. The kith program calls these same functions.
 *
 * One thread at a time uses a session. A statement is on disk when its function returns, and one
 * that fails has changed nothing. A pointer that a function returns belongs to the session, and is
 * valid until the next call that takes the session as non-const. Later releases may add members at
 * the end of the structs, so never allocate one or index an array of them.
 *
 * Nodes are numbered from 0, in natural order of their ids. A community has a lasting number from
 * 1, and 0 stands for none. */

#include "kith/kith.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct kith_session kith_session;

/* ---- Making, opening and closing ----
 *
 * `options` is NULL, or "KEY=VALUE" strings followed by NULL. The keys are the program's flags
 * without their dashes, such as "strategy=guided" or "nodes=people.csv"; docs/library.md lists
 * them. `progress` may be NULL, and serves the session until it is closed. */

/* `path` must not exist. With a NULL path nothing is saved. */
kith_status kith_session_create(const char *path, const char *graph_path,
                                const char *const *options, kith_progress_callback *progress,
                                void *context, kith_session **session, kith_error *error);
/* The same from a copy of a network, with its node table but without its constraints. */
kith_status kith_session_create_from_network(const char *path, const kith_network *network,
                                             const char *const *options,
                                             kith_progress_callback *progress, void *context,
                                             kith_session **session, kith_error *error);
kith_status kith_session_open(const char *path, const char *const *options,
                              kith_progress_callback *progress, void *context,
                              kith_session **session, kith_error *error);
/* Writes the whole session to a new file, and goes on in that one. */
kith_status kith_session_save_as(kith_session *session, const char *path, kith_error *error);
/* Saves the latest communities and frees the session. The statements are safe whatever this
 * returns. Accepts NULL. */
kith_status kith_session_close(kith_session *session, kith_error *error);

/* Makes the call that is running fail with KITH_ERROR_CANCELLED. Any thread or signal handler may
 * call this. */
void kith_session_cancel(kith_session *session);

/* ---- Settings ---- */

kith_status kith_session_set_strategy(kith_session *session, const char *name, kith_error *error);
/* Chooses the detector whose communities are shown and exported. */
kith_status kith_session_set_lead(kith_session *session, const char *name, kith_error *error);
/* "KEY=VALUE" for the detector or strategy called `owner`. */
kith_status kith_session_set(kith_session *session, const char *owner, const char *assignment,
                             kith_error *error);
/* A count of answers, a share of all pairs such as "1%", or "none". */
kith_status kith_session_set_budget(kith_session *session, const char *budget, kith_error *error);
kith_status kith_session_set_guideline(kith_session *session, const char *text, kith_error *error);
kith_status kith_session_set_annotator(kith_session *session, const char *name, kith_error *error);

/* ---- Nodes ---- */

/* NULL past the last node. */
const char *kith_session_node_id(const kith_session *session, size_t node);
/* By id, or by a label that just one node has. The error suggests a near match. */
kith_status kith_session_find_node(const kith_session *session, const char *text, uint32_t *node,
                                   kith_error *error);

/* ---- Questions ---- */

typedef struct kith_session_question {
    bool about_node; /* "where does `a` belong?"; else "do `a` and `b` share a community?" */
    bool recheck;    /* it was answered before, and is put again on purpose */
    uint32_t a, b;
    const char *why;
    double chance; /* that a pair shares a community; NaN for a node */
} kith_session_question;

/* A community that a node may belong in. */
typedef struct kith_session_suggestion {
    uint32_t community;
    const char *name, *why;
    double chance; /* NaN if there is no estimate */
} kith_session_suggestion;

/* Chooses up to `count` questions. `*ready` is smaller when the budget or the questions run out. */
kith_status kith_session_next(kith_session *session, size_t count, size_t *ready,
                              kith_error *error);
/* One of the questions that kith_session_next chose; NULL past the last. */
const kith_session_question *kith_session_question_at(const kith_session *session, size_t index);
/* For a question about a node, likeliest first; NULL past the last. */
const kith_session_suggestion *kith_session_suggestion_at(const kith_session *session,
                                                          size_t question, size_t index);
/* Asks about one community alone, until the session is closed; 0 lifts that. */
kith_status kith_session_focus(kith_session *session, uint32_t community, kith_error *error);

/* ---- Statements. Each call is one step of undo. ---- */

/* The two nodes share a community (`relation` 1) or share none (-1); 0 skips the pair. */
kith_status kith_session_answer(kith_session *session, uint32_t a, uint32_t b, int relation,
                                kith_error *error);

typedef enum kith_placement {
    KITH_PLACE_IN = 0,     /* the nodes are in these communities, and may be in others too */
    KITH_PLACE_ONLY = 1,   /* they are in these and no others; with no communities, in none */
    KITH_PLACE_NOT_IN = 2, /* they are in none of these; a question about them stays open */
    KITH_PLACE_SKIP = 3,   /* the person cannot say; takes no communities */
} kith_placement;

kith_status kith_session_place(kith_session *session, const uint32_t *nodes, size_t node_count,
                               const uint32_t *communities, size_t community_count,
                               kith_placement placement, kith_error *error);
/* The nodes are not in `from`, and are in `to`. */
kith_status kith_session_move(kith_session *session, const uint32_t *nodes, size_t node_count,
                              uint32_t from, uint32_t to, kith_error *error);
/* Gives a number to a new community, which exists once a node is placed in it. `name` may be "". */
kith_status kith_session_new_community(kith_session *session, const char *name, uint32_t *community,
                                       kith_error *error);

/* "" removes the name. */
kith_status kith_session_name_community(kith_session *session, uint32_t community, const char *name,
                                        kith_error *error);
/* `other` becomes part of `community`, which keeps its number. */
kith_status kith_session_merge(kith_session *session, uint32_t community, uint32_t other,
                               kith_error *error);
/* Moves `nodes` to a new community; with none, those that kith proposes. `*created`, unless NULL,
 * gets its number. */
kith_status kith_session_split(kith_session *session, uint32_t community, const uint32_t *nodes,
                               size_t node_count, uint32_t *created, kith_error *error);
/* Every member of `child` is in `parent` too. A `parent` of 0 takes that back. */
kith_status kith_session_nest(kith_session *session, uint32_t child, uint32_t parent,
                              kith_error *error);
/* Locking confirms the present members, and says that there are no others. */
kith_status kith_session_lock(kith_session *session, uint32_t community, bool locked,
                              kith_error *error);
kith_status kith_session_dissolve(kith_session *session, uint32_t community, kith_error *error);

/* They go over this annotator's own steps. With nothing to do they fail, saying so. */
kith_status kith_session_undo(kith_session *session, kith_error *error);
kith_status kith_session_redo(kith_session *session, kith_error *error);

/* What a person should be told of the last statement, import or export, such as an earlier
 * statement that it overrode. Before any, what was doubtful in the files. NULL past the last. */
const char *kith_session_warning(const kith_session *session, size_t index);

/* ---- Communities ---- */

typedef struct kith_session_community {
    uint32_t number;
    uint32_t parent; /* the community that it is nested in, or 0 */
    const char *name;
    bool named; /* by a person; otherwise `name` is a suggestion */
    bool locked;
    const uint32_t *members; /* ascending */
    size_t size;
    size_t confirmed; /* how many of the members a person confirmed */
} kith_session_community;

/* Brings the communities up to date, and says how many there are. */
kith_status kith_session_communities(kith_session *session, size_t *count, kith_error *error);
/* One of those that kith_session_communities counted, by rising number; NULL past the last. */
const kith_session_community *kith_session_community_at(const kith_session *session, size_t index);
/* Whether a person put the node in this community, or in one nested in it. */
bool kith_session_is_confirmed(const kith_session *session, uint32_t community, uint32_t node);
/* By number, or by name in any case. Fails with KITH_ERROR_USAGE if there is none, and names the
 * near matches. */
kith_status kith_session_find_community(kith_session *session, const char *text,
                                        uint32_t *community, kith_error *error);

/* ---- Files ---- */

enum {
    KITH_IMPORT_SKIP_UNKNOWN = 1, /* passes over the nodes that this network lacks */
    KITH_IMPORT_COMMUNITIES = 2,  /* `path` is a cover file, or the name of a node column */
    KITH_IMPORT_LOCK = 4,         /* also locks those communities */
};

/* A constraints file, a memberships file or another session; all or nothing. `*added`, unless
 * NULL, counts the statements that were new. */
kith_status kith_session_import(kith_session *session, const char *path, unsigned flags,
                                size_t *added, kith_error *error);
/* `kind` is one of `kith export`, and `options` are its flags, such as "format=json". */
kith_status kith_session_export(kith_session *session, const char *kind, const char *path,
                                const char *const *options, kith_error *error);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
