#ifndef KITH_SESSION_SESSION_H
#define KITH_SESSION_SESSION_H

/* What the commands and the screen need of a session beyond the installed kith/session.h, whose
 * rules hold here too. */

#include "ask/share.h"
#include "graph/enrichment.h"
#include "io/read.h"
#include "kith/session.h"
#include "score/score.h"
#include "session/communities.h"
#include "session/ledger.h"

/* Zero and NULL keep what the session has, or the default. */
typedef struct kith_session_options {
    const char *strategy, *detector;
    const char *annotator; /* default: the login name */
    const char *budget;    /* a count, or a share of all pairs such as "1%" */
    const char *seed;
    const char *truth; /* for a session that exists; a new one takes it from its sources */
    const char *use, *ignore, *column_types; /* as kith_session_set_columns takes them */
    /* How truths, covers and constraints files are read. Its strings must outlive the session. */
    kith_read_options read;
    uint32_t threads;
    bool read_only; /* takes no lock and writes nothing */
} kith_session_options;

/* The files that a session starts from. Only `graph` is needed. */
typedef struct kith_sources {
    const char *graph, *nodes, *truth;
    const char *name;          /* default: from the graph's path */
    const kith_graph *network; /* copied, in place of the file `graph` */
    const char *strategy;      /* for a new session whose options name none; may be NULL */
    bool is_item_table;        /* its links are to be made afresh from its columns */
    kith_read_options read;
} kith_sources;

/* Makes a session at `path`, which must not exist; with a NULL path nothing is ever saved. */
kith_status kith_session_create_with(const char *path, const kith_sources *sources,
                                     const kith_session_options *options, const kith_task *task,
                                     kith_session **session, kith_error *error);
kith_status kith_session_open_with(const char *path, const kith_session_options *options,
                                   const kith_task *task, kith_session **session,
                                   kith_error *error);
/* Writes the whole session to a new file, and goes on in this one. */
kith_status kith_session_save_copy(kith_session *session, const char *path, kith_error *error);
/* The task for the work that installed functions do, such as a run before a community is looked
 * up. It is copied. Making or opening a session sets it. */
void kith_session_set_task(kith_session *session, const kith_task *task);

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
    bool replaced; /* another file has taken its place, so only kith_session_save_as can save */
    uint32_t focus_community, focus_node; /* 0 and KITH_NONE without a focus */
} kith_session_facts;

#define KITH_NO_BUDGET UINT64_MAX

/* Reads a count, a share of all pairs such as "1%", or "none". */
kith_status kith_parse_budget(const char *text, uint32_t node_count, uint64_t *budget,
                              kith_error *error);

kith_session_facts kith_session_info(const kith_session *session);
/* Whether the graph file is still there, and differs from what the session was made of. */
bool kith_session_source_changed(const kith_session *session);

/* The flags --use, --ignore and --column-type, each a list with commas. NULL keeps a choice. */
kith_status kith_session_set_columns(kith_session *session, const char *use, const char *ignore,
                                     const char *types, kith_error *error);
/* Has this copy of a session ask one annotator's share of the questions. The share is copied. */
kith_status kith_session_set_share(kith_session *session, const kith_share *share,
                                   kith_error *error);
kith_status kith_session_set_blind(kith_session *session, bool blind, kith_error *error);
/* A cover file or a node attribute. `reading` takes any mismatches. */
kith_status kith_session_set_truth(kith_session *session, const char *path, kith_reading *reading,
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
    uint32_t a, b;      /* `b` is KITH_NONE when it asks where node `a` belongs */
    float chance;       /* of "same", on a pair; NAN when the strategy has no estimate */
    const char *reason; /* for kith_reason_format */
    bool recheck;
    uint32_t round, place, round_size; /* place from 1; size 0 if the strategy has no rounds */
} kith_prompt;

kith_prompt kith_session_prompt(const kith_session *session);

/* A community that a node may belong in, as the present state has it. */
typedef struct kith_suggestion {
    uint32_t number;         /* for kith_session_place */
    uint32_t community;      /* its place in the present state */
    uint32_t representative; /* {b} in the reason */
    float chance;            /* NAN when there is no estimate */
    const char *reason;      /* for kith_reason_format */
} kith_suggestion;

/* Lists up to `most` for any node, likeliest first, and says how many. They are the strategy's if
 * it asks about the node, and otherwise the communities of the node and its neighbours. Those that
 * a statement rules out are left out. */
size_t kith_session_suggestions(const kith_session *session, uint32_t node,
                                kith_suggestion *suggestions, size_t most);

/* Asks about a node and its neighbours alone. kith_session_focus with 0 lifts it. */
kith_status kith_session_focus_node(kith_session *session, uint32_t node, kith_error *error);

/* Has the next statement keep this note, which must last until then. */
void kith_session_note_next(kith_session *session, const char *note);

/* Changes a standing word of any kind, whoever gave it. `action` is ANSWER with `relation`,
 * RETRACT, REQUEUE, or NOTE with `note`. An ANSWER on a colleague's word is a ruling. */
kith_status kith_session_amend(kith_session *session, const kith_answer *answer, kith_action action,
                               kith_relation relation, const char *note, kith_error *error);
/* The same for several, as one step. `action` is not ANSWER. */
kith_status kith_session_amend_all(kith_session *session, const kith_answer *answers, size_t count,
                                   kith_action action, const char *note, kith_error *error);
/* Settles the topic of `answer`, whatever the votes. On a name or a nesting, KITH_MUST_LINK rules
 * for this answer's. */
kith_status kith_session_rule(kith_session *session, const kith_answer *answer,
                              kith_relation relation, kith_error *error);
/* Has all of this annotator's skipped pairs and nodes asked again. */
kith_status kith_session_requeue_skipped(kith_session *session, uint32_t *count, kith_error *error);

/* The step that was last made, undone or redone since the session was opened. */
typedef struct kith_step {
    const kith_entry *entry; /* the one that best stands for it; NULL if there is no step yet */
    uint32_t count;          /* of its entries of that kind and relation */
} kith_step;

kith_step kith_session_last_step(const kith_session *session);
/* Add a statement in words, such as "Peru in Andes" or "Peru and Chile, same". */
void kith_session_describe_entry(const kith_session *session, const kith_entry *entry,
                                 kith_text *text);
void kith_session_describe_step(const kith_session *session, kith_step step, kith_text *text);
/* The log's place of the statement that keeps the one at `place` from holding, or KITH_NONE. */
uint32_t kith_session_overridden_by(const kith_session *session, uint32_t place);

typedef struct kith_imported {
    uint32_t added, known; /* `known` were in the session already */
    uint32_t withdrawn;    /* taken back in the other session since it was last imported */
    uint32_t communities;  /* that the file speaks of */
    kith_reading reading;  /* the caller releases it */
} kith_imported;

/* As kith_session_import, with all the counts. A session with an empty log also takes the settings
 * of a session on another version of the network, but for those that were chosen here. */
kith_status kith_session_import_file(kith_session *session, const char *path, unsigned flags,
                                     kith_imported *imported, kith_error *error);

/* The pairs and statements in force, as detectors get them. The caller frees them. */
kith_status kith_session_constraints(const kith_session *session, kith_constraints **constraints,
                                     kith_error *error);

/* ---- Detectors and communities ---- */

typedef struct kith_point {
    uint32_t answers;
    uint32_t predicted, predictions;
    kith_scores scores;
} kith_point;

typedef enum kith_row_state {
    KITH_ROW_CURRENT,
    KITH_ROW_STALE,      /* waiting for its turn, or running */
    KITH_ROW_ON_REQUEST, /* it took too long to run unasked */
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

size_t kith_session_row_count(const kith_session *session);
const kith_detector_row *kith_session_row(const kith_session *session, size_t index);
size_t kith_session_lead(const kith_session *session);
/* Has a row run that waits to be asked for. */
void kith_session_request(kith_session *session, size_t index);
/* Adds a cover file as a fixed row; a NULL name is taken from the path. */
kith_status kith_session_add_cover(kith_session *session, const char *name, const char *path,
                                   kith_reading *reading, kith_error *error);

/* The lead's communities, with all that people stated: 0 steps back is now. A statement about a
 * community shows in them as soon as its function returns. NULL before the first run, or too far
 * back. */
const kith_state *kith_session_state(const kith_session *session, size_t steps_back);
size_t kith_session_state_count(const kith_session *session);
/* Whether the present state follows from all that is stated and chosen. */
bool kith_session_state_is_current(const kith_session *session);
/* Changes whenever the present state does. */
uint64_t kith_session_state_version(const kith_session *session);
/* The user's name for a community, or NULL. */
const char *kith_session_given_name(const kith_session *session, uint32_t number);
/* The same, or the one that it had before it was merged away or is to have once it has a member. */
const char *kith_session_last_name(const kith_session *session, uint32_t number);
/* The user's name, or else a suggested name. `community` is a place in the state. */
const char *kith_session_community_name(const kith_session *session, const kith_state *state,
                                        uint32_t community);
/* The index of the node columns, for graph/enrichment.h. It is built when first needed; NULL if
 * memory runs out. */
const kith_enrichment *kith_session_enrichment(const kith_session *session);
/* As kith_session_find_community, among the communities as they stand. */
kith_status kith_session_look_up_community(const kith_session *session, const char *text,
                                           uint32_t *community, kith_error *error);
/* The number that a community has now, after any merges. */
uint32_t kith_session_merged_number(const kith_session *session, uint32_t number);
/* Lists up to `most` numbers of communities whose names hold `text` or are spelt nearly like it,
 * best first, and says how many. */
size_t kith_session_near_communities(const kith_session *session, const char *text,
                                     uint32_t *numbers, size_t most);
/* Replaces `nodes` with the members that kith_session_split would move, ascending. */
kith_status kith_session_propose_split(kith_session *session, uint32_t number, kith_u32s *nodes,
                                       kith_error *error);

/* Whether a person has put the node in a community, or said that it is in none. */
bool kith_session_node_is_confirmed(const kith_session *session, uint32_t node);
/* How many such nodes there are. */
uint32_t kith_session_confirmed_nodes(const kith_session *session);

typedef struct kith_progress {
    const kith_outlook *outlook; /* the affiliation model's; NULL before its first run */
    double moved;                /* share of memberships changed over the last `window` answers */
    uint32_t window;             /* 0 while there are too few to say */
    bool settled;                /* more answers have stopped helping */
} kith_progress;

kith_progress kith_session_progress(const kith_session *session);

/* ---- Running the detectors ---- */

/* Starts the background thread. Whenever `*wake_fd` is readable, call kith_session_collect. */
kith_status kith_session_start(kith_session *session, int *wake_fd, kith_error *error);
/* Takes in what the background thread has finished, and gives it more. Never blocks. */
kith_status kith_session_collect(kith_session *session, kith_error *error);

typedef struct kith_activity {
    const char *name; /* the row that is running, or NULL when idle */
    double done;      /* 0 to 1, or negative if unknown */
} kith_activity;

kith_activity kith_session_activity(const kith_session *session);

/* These work on the calling thread, and return when done. */

/* Brings one row up to date. */
kith_status kith_session_run_row(kith_session *session, const char *name, const kith_task *task,
                                 kith_error *error);

/* Brings the lead up to date; with `every_row`, all that do not wait to be asked for. */
kith_status kith_session_refresh(kith_session *session, bool every_row, const kith_task *task,
                                 kith_error *error);
/* Makes the next `count` questions ready, or as many as there are. `prompts`, which may be NULL,
 * has room for them, and `*ready` says how many there are. */
kith_status kith_session_prepare(kith_session *session, uint32_t count, const kith_task *task,
                                 kith_prompt *prompts, uint32_t *ready, kith_error *error);

#endif
