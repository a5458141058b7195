#ifndef KITH_SESSION_INTERNAL_H
#define KITH_SESSION_INTERNAL_H

/* The inside of a session: its parts, and what their files offer each other. Only a job ever leaves
 * the calling thread. */

#include "ask/share.h"
#include "graph/enrichment.h"
#include "session/saved_states.h"
#include "session/session.h"
#include "session/settled.h"
#include "session/source.h"
#include "store/store.h"

/* ---- What the session was made from (open.c) ---- */

typedef struct kith_dataset {
    char *name;
    kith_source source;
    kith_reading reading;
    kith_read_options read;
    kith_cover *truth;
    uint64_t truth_hash;
} kith_dataset;

/* Fails, saying so, in a session that was opened only to read. */
kith_status kith_session_check_writable(const kith_session *session, kith_error *error);

/* ---- The user's choices (configure.c) ---- */

typedef struct kith_choices {
    char *annotator, *guideline;
    char *use, *ignore, *column_types; /* NULL for none */
    uint64_t columns_hash;
    uint64_t seed, budget;
    const kith_strategy *strategy;
    kith_settings *strategy_settings; /* beside the table of strategies */
    bool strategy_chosen;             /* and not just the default */
    bool blind;
} kith_choices;

void kith_choices_release(kith_choices *choices);
kith_settings *kith_session_strategy_settings(const kith_session *session,
                                              const kith_strategy *strategy);
kith_status kith_session_apply_options(kith_session *session, const kith_session_options *options,
                                       kith_error *error);
/* Takes over `truth`, also on failure. */
kith_status kith_session_keep_truth(kith_session *session, kith_cover *truth, kith_error *error);
/* `nodes` gives each node of `old` its number here, or KITH_NONE. */
void kith_session_carry_over(kith_session *session, const kith_session *old, const uint32_t *nodes,
                             kith_strings *warnings);
/* Writes them all into the transaction that is open. */
void kith_session_put_choices(const kith_session *session, kith_store *store);
kith_status kith_session_load_choices(kith_session *session, const kith_store *store,
                                      kith_error *error);

/* ---- The detectors' rows (rows.c, track_record.c) ---- */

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
    bool lacks_model; /* its cover is a rough one, from before its detector made one */
    void *model;
    kith_text packed_model; /* as it was saved, until a job needs it */
    kith_outlook outlook;
    bool has_outlook;
    kith_snapshot *snapshot; /* behind the cover, while questions are chosen from it */
    uint64_t cover_stamp, score_stamp, failed_stamp;
    kith_depth depth;
    uint32_t log_length; /* when the cover was begun */
    uint64_t turn;       /* when it last ran, so that the rows take turns */
    kith_map guesses;    /* by kith_guess_key: whether the cover said yes before the answer came */
    uint16_t unscored;   /* covers in a row that got no scores */
    bool busy, requested;
    bool too_slow; /* it ran out of time, so it waits to be asked for */
    bool result_unsaved, record_unsaved;
} kith_runner;

typedef struct kith_runners {
    KITH_VEC(kith_runner *) runners;
    kith_runner *picked_lead; /* NULL follows the strategy */
    kith_snapshot *snapshot;  /* the latest */
    uint64_t turns;
    double seconds_unasked; /* for tests; 0 leaves the time limits as they are */
} kith_runners;

void kith_runners_release(kith_runners *rows);
kith_status kith_session_add_detectors(kith_session *session, kith_error *error);
kith_runner *kith_session_add_runner(kith_session *session, const char *name,
                                     const kith_detector *detector);
/* Takes over `cover`, also on failure. */
kith_status kith_session_keep_cover(kith_session *session, const char *name, kith_cover *cover,
                                    kith_error *error);
kith_runner *kith_session_runner_named(const kith_session *session, const char *name);
/* Also adds the row of a detector that was left out. The error lists the names. */
kith_status kith_session_find_runner(kith_session *session, const char *name, kith_runner **runner,
                                     kith_error *error);
kith_runner *kith_session_lead_runner(const kith_session *session);
/* NULL if the strategy needs none. */
kith_runner *kith_session_basis_runner(const kith_session *session);

uint64_t kith_session_cover_stamp(const kith_session *session, const kith_runner *runner);
uint64_t kith_session_score_stamp(const kith_session *session);
bool kith_session_cover_is_stale(const kith_session *session, const kith_runner *runner);
/* How long the row may compute before it is stopped; 0 is no limit. */
double kith_session_seconds_allowed(const kith_session *session, const kith_runner *runner);
/* Sets each row's `state` from its stamps. */
void kith_session_review_rows(kith_session *session);

/* The constraints in force, with one more user. */
kith_status kith_session_snapshot(kith_session *session, kith_snapshot **snapshot,
                                  kith_error *error);
void kith_snapshot_drop(kith_snapshot *snapshot);

/* Adds a saved entry to the ledger. If it answers a pair or a placement for the first time, notes
 * what each row had said of that. */
void kith_session_add_entry(kith_session *session, const kith_entry *entry);
uint64_t kith_guess_key(const kith_topic *topic);
/* Counts a row's guess against the answer; a sign of -1 takes it out again. */
void kith_runner_count_guess(kith_runner *runner, const kith_topic *topic, int32_t sign);
void kith_runner_add_point(kith_runner *runner, uint32_t answers);

/* ---- The questions (queue.c, selection.c) ---- */

/* A list of questions. One is closed once the log has any entry on it from `chosen_at` on. */
typedef struct kith_queue {
    kith_questions questions;
    uint32_t round;
    uint32_t chosen_at;  /* the length of the log */
    uint32_t fresh_from; /* the same, when a rolling strategy's batch began */
    uint32_t cursor;     /* all before it are closed */
    kith_asking ending;  /* what an empty list means; KITH_CHOOSING if none was chosen */
    bool focused;        /* it was chosen under a focus, and is of no use without one */
} kith_queue;

typedef struct kith_agenda {
    kith_queue queue;
    kith_queue reserve;      /* chosen in the background, to follow the queue */
    kith_questions answered; /* the latest about nodes, so that an undo finds their suggestions */
    uint32_t focus_community, focus_node;
    bool unsaved;
} kith_agenda;

void kith_agenda_release(kith_agenda *agenda);
/* Lists up to `most` coming questions into `prompts`, which may be NULL, and says how many. */
uint32_t kith_session_coming(const kith_session *session, kith_prompt *prompts, uint32_t most);
/* Whether the pair or node is waiting to be asked, and how. */
bool kith_session_pending(const kith_session *session, uint32_t a, uint32_t b, kith_prompt *prompt);
/* How many undone or requeued questions are to be put again. */
uint32_t kith_session_returning(const kith_session *session);
bool kith_queue_is_open(const kith_queue *queue, const kith_ledger *ledger, size_t place);
/* Counts the open questions from the cursor on, up to `most`. */
uint32_t kith_queue_open_count(const kith_queue *queue, const kith_ledger *ledger, uint32_t most);
void kith_queue_advance(kith_queue *queue, const kith_ledger *ledger);
void kith_queue_clear(kith_queue *queue);
/* Makes `next` the queue, and leaves it empty. */
void kith_session_adopt(kith_session *session, kith_queue *next);
/* Drops the waiting questions that the focus, a lock or a placement has made needless. */
kith_status kith_session_prune_questions(kith_session *session, kith_error *error);

/* ---- The communities over time (states.c, names.c) ---- */

/* A new community that has no statement yet, or one that was just found by its suggested name. It
 * gets the name once a node is placed in it. */
typedef struct kith_promised {
    uint32_t number;
    char *name;
    bool suggested;
} kith_promised;

typedef struct kith_history {
    KITH_VEC(kith_state *) states; /* oldest first */
    KITH_VEC(kith_promised) promised;
    kith_enrichment **enrichment; /* built when a name is first needed, also through const */
    kith_map held_back;           /* a node, to how many results in a row have wanted to move it */
    uint64_t version;
    uint32_t quiet_until;   /* the lines before it have had their effect */
    uint32_t result_moment; /* the length of the log behind the latest result */
    uint32_t opened_at;     /* the length of the log when the session was opened */
    uint32_t next_number;   /* at least */
    bool kept;              /* the present state is from an earlier run, and stays while it holds */
    bool listed;            /* the caller has been given the present numbers */
    bool unsaved, present_unsaved;
    kith_saved_state saved;
} kith_history;

void kith_history_release(kith_history *history);
/* Of all that the present state should follow from. */
uint64_t kith_session_state_stamp(const kith_session *session);
/* Makes the lead's cover, with all that is stated, the present state. `moment` is the length of
 * the log when that cover was begun. */
kith_status kith_session_follow_lead(kith_session *session, uint32_t moment, kith_error *error);
/* Makes the present state agree with the statements, without waiting for a detector. */
kith_status kith_session_show_statements(kith_session *session, kith_error *error);
/* Fills in what people stated of each of the present state's communities. */
void kith_session_mark_stated(const kith_session *session, kith_state *state);
/* Sets `caused` in each of the state's communities. `before` may be NULL. */
void kith_session_mark_caused(const kith_session *session, const kith_state *before,
                              kith_state *state);
/* On screen, replaces a new state with one that differs from the present one only near the latest
 * statements. On failure it frees the state. */
kith_status kith_session_keep_still(kith_session *session, uint32_t moment, kith_state **state,
                                    kith_error *error);
/* Brings the communities up to date before a statement about one, unless the user is looking at
 * them as they are. */
kith_status kith_session_catch_up(kith_session *session, kith_error *error);
/* The lowest number that no community has had. */
uint32_t kith_session_next_number(const kith_session *session);
/* The members of a community in the latest state that has it; none if no state has. */
kith_span kith_session_members(const kith_session *session, uint32_t number);
const kith_promised *kith_session_promised(const kith_session *session, uint32_t number);
bool kith_session_promise(kith_session *session, uint32_t number, const char *name, bool suggested);
/* Forgets the suggested names that were promised. */
void kith_session_drop_promises(kith_session *session);
/* Gives the number that the community has now. Fails for one that is unknown or dissolved. */
kith_status kith_session_check_community(const kith_session *session, uint32_t *number,
                                         kith_error *error);
/* A copy without the spaces around it; NULL when memory runs out. */
char *kith_trimmed_name(const char *name);
/* For messages: the given name, or "community 3". It is cut to fit. */
typedef struct kith_label {
    char text[160];
} kith_label;

kith_label kith_session_label(const kith_session *session, uint32_t number);
void kith_session_forget_suggested_names(kith_session *session);

/* ---- The audit (audit.c) ---- */

typedef struct kith_audit_record {
    uint32_t from;                       /* the length of the log when the latest one began */
    uint32_t answers, right, population; /* of the latest that ended with any answer */
    uint32_t running_population;
    const kith_strategy *interrupted; /* whose lead stays during an audit; NULL for the default */
} kith_audit_record;

/* The record as it will be once `strategy` is chosen, which may begin or end an audit. */
kith_audit_record kith_session_audit_under(const kith_session *session,
                                           const kith_strategy *strategy);
void kith_put_audit(kith_store *store, const kith_audit_record *audit);
void kith_session_load_audit(kith_session *session, const kith_store *store);
/* The detector that leads until the user picks one. */
const char *kith_session_default_lead(const kith_session *session);
/* How many more answers the budget allows. It does not limit an audit, which often follows it. */
uint64_t kith_session_answers_left(const kith_session *session);

/* ---- Adding to the log (log.c, feedback.c) ---- */

typedef KITH_VEC(kith_entry) kith_entries;

/* Entries that are saved together. Zero is empty, once `session` is set. */
typedef struct kith_batch {
    kith_session *session;
    kith_entries entries;
    KITH_VEC(void *) owned; /* what they point to */
    kith_map anchored;      /* the communities that have an anchor among them */
    char at[32];
    bool failed; /* memory ran out, which the commit reports */
} kith_batch;

/* A statement by this annotator, made now, in one step with those before it. Its nodes are
 * KITH_NONE. */
kith_entry kith_batch_entry(kith_batch *batch, kith_statement_kind kind, kith_relation relation);
void kith_batch_push(kith_batch *batch, kith_entry entry);
/* The same, but as a ruling if the annotator has ruled on the topic, since that would hold. */
void kith_batch_state(kith_batch *batch, kith_entry entry);
/* Checks nodes that a caller gave, and keeps them in order, each once. */
kith_status kith_batch_nodes(kith_batch *batch, const uint32_t *nodes, size_t count,
                             kith_span *sorted, kith_error *error);
/* A copy that lasts as long as the batch; NULL if memory runs out. */
void *kith_batch_keep(kith_batch *batch, const void *items, size_t count, size_t size);
/* An anchor entry for these members, with the community's key or a new one. */
kith_entry kith_batch_anchor(kith_batch *batch, uint32_t number, kith_span members);
/* Records which community is meant, unless people have spoken of it already; with `renew`, also
 * then. A new community gets its promised name. */
void kith_batch_touch(kith_batch *batch, uint32_t number, bool renew);
/* The same before a placement in it, which also makes a promised suggestion its name. */
void kith_batch_touch_to_join(kith_batch *batch, uint32_t number);
/* Saves the entries, and with them whatever the caller has written since kith_store_begin. Then it
 * updates all that follows from them. */
kith_status kith_batch_commit(kith_batch *batch, kith_error *error);
/* Begins, commits and releases. With a `status` other than KITH_OK it only releases. */
kith_status kith_batch_finish(kith_batch *batch, kith_status status, kith_error *error);
void kith_batch_release(kith_batch *batch);
/* Before a statement: fails if the session is read-only, or if memory ran out after the last. */
kith_status kith_session_begin_statement(kith_session *session, kith_error *error);

/* These fail if a lock keeps one of the nodes out of the community, or in it. */
kith_status kith_session_check_joining(const kith_session *session, kith_span nodes,
                                       uint32_t number, kith_error *error);
kith_status kith_session_check_leaving(const kith_session *session, kith_span nodes,
                                       uint32_t number, kith_error *error);

typedef struct kith_feedback {
    kith_strings warnings;
    const char *next_note;          /* the caller's */
    uint32_t step_line, step_count; /* as in kith_step; a count of 0 is no step */
} kith_feedback;

/* Notes the step of the lines from `first` on, and what they overrode or disputed. `overridden` and
 * `disputed` are as they were before those lines. */
void kith_session_report(kith_session *session, uint32_t first, const kith_map *overridden,
                         uint32_t disputed);

/* ---- What the installed functions hand out, and how their caller steers them (results.c) ---- */

typedef struct kith_results kith_results;

void kith_results_free(kith_results *results);
/* The task for a call that is about to begin. An earlier cancellation no longer counts. */
const kith_task *kith_session_task(kith_session *session);

/* ---- Saving and loading (save.c, load.c, migrate.c) ---- */

/* These write into the transaction that is open in `store`. */
void kith_put_truth(kith_store *store, const kith_session *session, const kith_cover *truth);
void kith_put_queue(kith_store *store, const kith_queue *queue);
void kith_put_share(kith_store *store, const kith_share *share);
void kith_put_result(kith_store *store, const kith_runner *runner);
/* How the files were read, and where the graph file is, as seen from a session at `path`. */
void kith_put_source(kith_store *store, const kith_session *session, const char *path);

/* Saves what is cheap to save; with `everything`, the covers and models too. */
kith_status kith_session_checkpoint(kith_session *session, bool everything, kith_error *error);
/* Saves the present state, if that takes no waiting. */
void kith_session_save_present(kith_session *session);
kith_status kith_session_save_queue(kith_session *session, kith_error *error);
kith_status kith_session_load(kith_session *session, const kith_task *task, kith_error *error);
/* Turns what format 1 kept in `meta` into what format 2 has in its place. */
kith_status kith_session_migrate(kith_session *session, const kith_store *store, kith_error *error);

/* ---- The background threads (background.c) ---- */

typedef struct kith_background kith_background;

/* Reviews the rows, and sets the background threads, if any, to what is now most urgent. */
void kith_session_changed(kith_session *session);
/* Cancels the background jobs and waits for them, so that what they read may change. */
void kith_session_pause(kith_session *session);
void kith_session_stop(kith_session *session);

/* ---- The whole ---- */

struct kith_session {
    kith_store *store; /* NULL when nothing is saved */
    char *path;
    bool read_only;
    kith_graph *graph;
    kith_dataset data;
    kith_choices choices;

    kith_ledger ledger;
    kith_settled settled;
    kith_map imports; /* hashes of the files that were imported */
    kith_feedback feedback;

    kith_share share;
    kith_audit_record audit;
    kith_agenda agenda;
    kith_runners rows;
    kith_history history;

    kith_task task;
    kith_background *background;
    kith_results *results;
    struct kith_caller *caller; /* NULL unless the installed functions made it */
};

#endif
