#ifndef KITH_SESSION_SESSION_H
#define KITH_SESSION_SESSION_H

/* The annotation loop, which the screen, `simulate` and `next`/`answer` all drive. One thread
 * calls these functions. What they return stays valid until the next call that takes the loop
 * as non-const. A change is on disk when its function returns; if it fails, nothing has changed. */

#include "ask/strategy.h"
#include "io/read.h"
#include "score/score.h"
#include "session/communities.h"
#include "session/ledger.h"

typedef struct kith_session kith_session;

/* Zero and NULL keep what the session has, or the default. */
typedef struct kith_session_options {
    const char *strategy, *detector;
    const char *annotator; /* default: the login name */
    const char *budget;    /* a count, or a share of all pairs such as "1%" */
    const char *seed;
    const char *truth; /* for a session that exists; a new one takes it from its sources */
    /* How truths, covers and constraints files are read. Its strings must outlive the loop. */
    kith_read_options read;
    uint32_t threads;
    bool read_only; /* takes no lock and writes nothing */
} kith_session_options;

/* The files that a session starts from. Only `graph` is needed. */
typedef struct kith_sources {
    const char *graph, *nodes, *truth;
    const char *name; /* default: from the graph's path */
    kith_read_options read;
} kith_sources;

/* Makes a session at `path`, which must not exist; with a NULL path nothing is ever saved. */
kith_status kith_session_create(const char *path, const kith_sources *sources,
                                const kith_session_options *options, const kith_task *task,
                                kith_session **loop, kith_error *error);
kith_status kith_session_open(const char *path, const kith_session_options *options,
                              const kith_task *task, kith_session **loop, kith_error *error);
/* Stops the background work, saves the latest covers and models, and frees the loop. Answers are
 * safe whatever this returns. Accepts NULL. */
kith_status kith_session_close(kith_session *loop, kith_error *error);

/* ---- The session ---- */

typedef struct kith_session_facts {
    const char *name, *path; /* `path` is "" when nothing is saved */
    const char *source;      /* the graph file */
    const char *annotator, *guideline;
    const kith_graph *graph;
    const kith_cover *truth; /* for scores only; may be NULL */
    const kith_reading *reading;
    const kith_ledger *ledger;
    const kith_strategy *strategy;
    const kith_settings *strategy_settings;
    uint64_t seed;
    uint64_t budget; /* KITH_NO_BUDGET when there is none */
    bool blind, read_only;
} kith_session_facts;

#define KITH_NO_BUDGET UINT64_MAX

/* Reads a count, a share of all pairs such as "1%", or "none". */
kith_status kith_parse_budget(const char *text, uint32_t node_count, uint64_t *budget,
                              kith_error *error);

kith_session_facts kith_session_info(const kith_session *loop);
/* Whether the graph file is still there, and differs from what the session was made of. */
bool kith_session_source_changed(const kith_session *loop);

kith_status kith_session_set_strategy(kith_session *loop, const char *name, kith_error *error);
kith_status kith_session_set_lead(kith_session *loop, const char *row_name, kith_error *error);
/* "KEY=VALUE" for the detector or strategy called `owner`. */
kith_status kith_session_set(kith_session *loop, const char *owner, const char *assignment,
                             kith_error *error);
/* As in the options; "none" lifts it. */
kith_status kith_session_set_budget(kith_session *loop, const char *budget, kith_error *error);
kith_status kith_session_set_guideline(kith_session *loop, const char *text, kith_error *error);
kith_status kith_session_set_blind(kith_session *loop, bool blind, kith_error *error);
kith_status kith_session_set_annotator(kith_session *loop, const char *name, kith_error *error);
/* A cover file or a node attribute. `reading` takes any mismatches. */
kith_status kith_session_set_truth(kith_session *loop, const char *path, kith_reading *reading,
                                   kith_error *error);

/* ---- Questions and answers ---- */

typedef enum kith_asking {
    KITH_ASKING,        /* there is a question */
    KITH_CHOOSING,      /* the next ones are being chosen */
    KITH_OUT_OF_PAIRS,  /* the strategy has nothing left */
    KITH_ONE_COMMUNITY, /* the same, because it sees no boundary to ask about */
    KITH_OUT_OF_BUDGET,
} kith_asking;

typedef struct kith_prompt {
    kith_asking state;
    uint32_t a, b;
    const char *reason; /* for kith_reason_format */
    bool recheck;
    uint32_t round, place, round_size; /* place from 1; size 0 if the strategy has no rounds */
} kith_prompt;

kith_prompt kith_session_prompt(const kith_session *loop);

/* Answers any pair: the current question, or one of the user's choosing. KITH_NO_LINK skips. */
kith_status kith_session_answer(kith_session *loop, uint32_t a, uint32_t b, kith_relation relation,
                                kith_error *error);

/* Changes a standing answer, whoever gave it. `action` is ANSWER with `relation`, RETRACT,
 * REQUEUE, or NOTE with `note`. */
kith_status kith_session_amend(kith_session *loop, const kith_answer *answer, kith_action action,
                               kith_relation relation, const char *note, kith_error *error);
/* Has all of this annotator's skipped pairs asked again. */
kith_status kith_session_requeue_skipped(kith_session *loop, uint32_t *count, kith_error *error);

/* `*entry` is what was undone or redone. With nothing to do they fail, saying so. */
kith_status kith_session_undo(kith_session *loop, const kith_entry **entry, kith_error *error);
kith_status kith_session_redo(kith_session *loop, const kith_entry **entry, kith_error *error);

typedef struct kith_imported {
    uint32_t added, known; /* `known` were in the session already */
    uint32_t withdrawn;    /* taken back in the other session since it was last imported */
    kith_reading reading;  /* the caller releases it */
} kith_imported;

/* A constraints file or another session; all or nothing. `skip_unknown` passes over the answers
 * on nodes that this network lacks. */
kith_status kith_session_import(kith_session *loop, const char *path, bool skip_unknown,
                                kith_imported *imported, kith_error *error);

/* ---- Detectors and communities ---- */

typedef struct kith_point {
    uint32_t answers;
    uint32_t predicted, predictions;
    kith_scores scores;
} kith_point;

typedef enum kith_row_state {
    KITH_ROW_CURRENT,
    KITH_ROW_STALE,      /* waiting for its turn, or running */
    KITH_ROW_ON_REQUEST, /* too slow on this network to run unasked */
    KITH_ROW_FAILED,
} kith_row_state;

/* A detector, or a fixed cover from another tool. */
typedef struct kith_detector_row {
    const char *name;
    const kith_detector *detector; /* NULL for a fixed cover */
    kith_settings settings;
    kith_row_state state;
    const char *failure;
    const kith_cover *cover; /* NULL before its first run */
    kith_scores scores;
    double seconds;
    uint32_t predicted, predictions; /* answers that it foresaw, of those that it could have */
    KITH_VEC(kith_point) history;    /* by rising answers */
} kith_detector_row;

size_t kith_session_row_count(const kith_session *loop);
const kith_detector_row *kith_session_row(const kith_session *loop, size_t index);
size_t kith_session_lead(const kith_session *loop);
/* Has a row run that waits to be asked for. */
void kith_session_request(kith_session *loop, size_t index);
/* Adds a cover file as a fixed row; a NULL name is taken from the path. */
kith_status kith_session_add_cover(kith_session *loop, const char *name, const char *path,
                                   kith_reading *reading, kith_error *error);

/* The lead's communities: 0 steps back is now. NULL before the first run, or too far back. */
const kith_state *kith_session_state(const kith_session *loop, size_t steps_back);
size_t kith_session_state_count(const kith_session *loop);
/* Changes whenever the present state does. */
uint64_t kith_session_state_version(const kith_session *loop);
/* The user's name for a community, or NULL. */
const char *kith_session_given_name(const kith_session *loop, uint32_t number);
/* That, or else the name of its best-linked member. */
const char *kith_session_community_name(const kith_session *loop, const kith_state *state,
                                        uint32_t community);
/* "" removes the name. */
kith_status kith_session_name_community(kith_session *loop, uint32_t number, const char *name,
                                        kith_error *error);

typedef struct kith_progress {
    const kith_outlook *outlook; /* the affiliation model's; NULL before its first run */
    double moved;                /* share of memberships changed over the last `window` answers */
    uint32_t window;             /* 0 while there are too few to say */
    bool settled;                /* more answers have stopped helping */
} kith_progress;

kith_progress kith_session_progress(const kith_session *loop);

/* ---- Running the detectors ---- */

/* Starts the background thread. Whenever `*wake_fd` is readable, call kith_session_collect. */
kith_status kith_session_start(kith_session *loop, int *wake_fd, kith_error *error);
/* Takes in what the background thread has finished, and gives it more. Never blocks. */
kith_status kith_session_collect(kith_session *loop, kith_error *error);

typedef struct kith_activity {
    const char *name; /* the row that is running, or NULL when idle */
    double done;      /* 0 to 1, or negative if unknown */
} kith_activity;

kith_activity kith_session_activity(const kith_session *loop);

/* These work on the calling thread, and return when done. */

/* Brings one row up to date. */
kith_status kith_session_run_row(kith_session *loop, const char *name, const kith_task *task,
                                 kith_error *error);

/* Brings the lead up to date; with `every_row`, all that do not wait to be asked for. */
kith_status kith_session_refresh(kith_session *loop, bool every_row, const kith_task *task,
                                 kith_error *error);
/* Makes the next `count` questions ready, or as many as there are. `prompts`, which may be NULL,
 * has room for them, and `*ready` says how many there are. */
kith_status kith_session_prepare(kith_session *loop, uint32_t count, const kith_task *task,
                                 kith_prompt *prompts, uint32_t *ready, kith_error *error);

#endif
