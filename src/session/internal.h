#ifndef KITH_SESSION_INTERNAL_H
#define KITH_SESSION_INTERNAL_H

/* The inside of the loop, shared by its files. Only a job ever leaves the calling thread. */

#include "session/ledger_edit.h"
#include "session/session.h"
#include "session/source.h"
#include "store/store.h"

/* The constraints at one moment, shared by the jobs and rows that use them. */
typedef struct kith_snapshot {
    kith_constraints *constraints;
    uint64_t fingerprint;
    uint32_t users;
} kith_snapshot;

/* How far a row's cover has been worked out. */
typedef enum kith_depth { KITH_DEPTH_QUICK, KITH_DEPTH_FULL, KITH_DEPTH_REFINED } kith_depth;

/* A row, with what keeps it up to date. A stamp is a hash of all that a result depends on, so
 * that a skip, or an answer with its undo, leaves the result current. */
typedef struct kith_runner {
    kith_detector_row row;
    char *name, *failure;
    kith_cover *cover;
    void *model;
    kith_text packed_model; /* as it was saved, until a job needs it */
    kith_outlook outlook;
    bool has_outlook;
    kith_snapshot *snapshot; /* behind the cover, while questions are chosen from it */
    uint64_t cover_stamp, score_stamp, failed_stamp;
    kith_depth depth;
    uint32_t log_length; /* when the cover was begun */
    uint64_t turn;       /* when it last ran, so that the rows take turns */
    kith_map guesses;    /* pair key to whether the cover had them together before the answer */
    bool busy, requested;
    bool result_unsaved, record_unsaved;
} kith_runner;

/* A list of questions. One is closed once the log has any entry on it from `chosen_at` on. */
typedef struct kith_queue {
    kith_questions questions;
    uint32_t round;
    uint32_t chosen_at;  /* the length of the log */
    uint32_t fresh_from; /* the same, when a rolling strategy's batch began */
    uint32_t cursor;     /* all before it are closed */
    kith_asking ending;  /* what an empty list means; KITH_CHOOSING if none was chosen */
} kith_queue;

typedef struct kith_given_name {
    uint32_t number;
    char *name;
} kith_given_name;

typedef struct kith_background kith_background;

struct kith_session {
    kith_store *store; /* NULL when nothing is saved */
    char *path, *name, *annotator, *guideline;
    kith_source source;
    kith_graph *graph;
    kith_cover *truth;
    uint64_t truth_hash;
    kith_reading reading;
    kith_read_options read;
    uint64_t seed, budget;
    uint32_t threads;
    bool blind, read_only;

    kith_ledger ledger;
    kith_map imports; /* hashes of the files that were imported */
    kith_snapshot *snapshot;

    const kith_strategy *strategy;
    kith_settings *strategy_settings; /* beside the table of strategies */
    kith_queue queue;
    kith_queue reserve; /* chosen in the background, to follow the queue */
    bool queue_unsaved;

    KITH_VEC(kith_runner *) runners;
    kith_runner *picked_lead; /* NULL follows the strategy */
    uint64_t turns;

    KITH_VEC(kith_state *) states; /* oldest first */
    KITH_VEC(kith_given_name) names;
    uint64_t state_version;
    bool states_unsaved;

    kith_background *background;
};

/* ---- session.c ---- */

/* Fails, saying so, in a session that was opened only to read. */
kith_status kith_session_check_writable(const kith_session *loop, kith_error *error);

/* ---- configure.c ---- */

kith_settings *kith_session_strategy_settings(const kith_session *loop,
                                              const kith_strategy *strategy);
kith_status kith_session_apply_options(kith_session *loop, const kith_session_options *options,
                                       kith_error *error);
kith_status kith_session_load_choices(kith_session *loop, const kith_store *store,
                                      kith_error *error);

/* ---- rows.c ---- */

kith_status kith_session_add_detectors(kith_session *loop, kith_error *error);
kith_runner *kith_session_add_runner(kith_session *loop, const char *name,
                                     const kith_detector *detector);
kith_runner *kith_session_runner_named(const kith_session *loop, const char *name);
/* Also adds the row of a detector that was left out. The error lists the names. */
kith_status kith_session_find_runner(kith_session *loop, const char *name, kith_runner **runner,
                                     kith_error *error);
void kith_runner_free(kith_runner *runner);
kith_runner *kith_session_lead_runner(const kith_session *loop);
kith_runner *
kith_session_basis_runner(const kith_session *loop); /* NULL if the strategy needs none */

uint64_t kith_session_cover_stamp(const kith_session *loop, const kith_runner *runner);
uint64_t kith_session_score_stamp(const kith_session *loop);
bool kith_session_cover_is_stale(const kith_session *loop, const kith_runner *runner);
/* Sets each row's `state` from its stamps. */
void kith_session_review_rows(kith_session *loop);

/* The constraints in force, with one more user. */
kith_status kith_session_snapshot(kith_session *loop, kith_snapshot **snapshot, kith_error *error);
void kith_snapshot_drop(kith_snapshot *snapshot);

/* ---- track_record.c ---- */

/* Notes what each row says of a pair that the user has not seen before. */
void kith_session_note_guesses(kith_session *loop, uint32_t a, uint32_t b);
/* Counts a row's guess on the pair against its verdict; a sign of -1 takes it out again. */
void kith_runner_count_guess(kith_runner *runner, uint64_t key, kith_relation verdict,
                             int32_t sign);
void kith_runner_add_point(kith_runner *runner, uint32_t answers);

/* ---- answers.c ---- */

typedef KITH_VEC(kith_entry) kith_entries;

/* An entry by this annotator, made now. `at` holds its time. */
kith_entry kith_session_entry(const kith_session *loop, kith_action action, uint32_t a, uint32_t b,
                              char at[32]);
/* Saves the entries, and with them whatever the caller has written since kith_store_begin. */
kith_status kith_session_commit(kith_session *loop, kith_entry *entries, size_t count,
                                kith_error *error);

/* ---- queue.c ---- */

/* Lists up to `most` coming questions into `prompts`, which may be NULL, and says how many. */
uint32_t kith_session_coming(const kith_session *loop, kith_prompt *prompts, uint32_t most);
/* Whether the pair is waiting to be asked, and how. */
bool kith_session_pending(const kith_session *loop, uint32_t a, uint32_t b, kith_prompt *prompt);
bool kith_queue_is_open(const kith_queue *queue, const kith_ledger *ledger, size_t place);
/* Counts the open questions from the cursor on, up to `most`. */
uint32_t kith_queue_open_count(const kith_queue *queue, const kith_ledger *ledger, uint32_t most);
void kith_queue_advance(kith_queue *queue, const kith_ledger *ledger);
void kith_queue_clear(kith_queue *queue);
/* Makes `next` the queue, and leaves it empty. */
void kith_session_adopt(kith_session *loop, kith_queue *next);

/* ---- states.c ---- */

/* Makes the lead's cover the present state. */
kith_status kith_session_follow_lead(kith_session *loop, uint32_t answers, kith_error *error);
bool kith_session_keep_name(kith_session *loop, uint32_t number, const char *name);

/* ---- save.c and load.c ---- */

/* These write into the transaction that is open. */
void kith_session_put_network(kith_session *loop);
void kith_session_put_truth(kith_session *loop, const kith_cover *truth);
void kith_session_put_queue(kith_session *loop, const kith_queue *queue);
void kith_session_put_states(kith_session *loop, size_t most);
void kith_session_put_result(kith_session *loop, const kith_runner *runner);

/* Saves what is cheap to save; with `everything`, the covers and models too. */
kith_status kith_session_checkpoint(kith_session *loop, bool everything, kith_error *error);
kith_status kith_session_save_queue(kith_session *loop, kith_error *error);
kith_status kith_session_load(kith_session *loop, const kith_task *task, kith_error *error);

/* ---- background.c ---- */

/* Reviews the rows, and sets the background threads, if any, to what is now most urgent. */
void kith_session_changed(kith_session *loop);
/* Cancels the background jobs and waits for them, so that what they read may change. */
void kith_session_pause(kith_session *loop);
void kith_session_stop(kith_session *loop);

#endif
