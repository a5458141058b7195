#ifndef KITH_TUI_VIEWS_HISTORY_H
#define KITH_TUI_VIEWS_HISTORY_H

/* The standing statements, flagged, filtered and searched. */

#include "tui/scene.h"

typedef enum tui_filter {
    TUI_ALL,
    TUI_SKIPPED,
    TUI_NOT_HONOURED,
    TUI_DOUBTFUL,
    TUI_DISPUTED,
    TUI_FILTER_COUNT,
} tui_filter;

/* Words that follow each other in `all` and are listed as one: those that one action made, or in
 * the filter of disputes, all the words on one topic. */
typedef struct tui_history_row {
    uint32_t first, count;
    uint32_t head; /* the one that stands for them */
    uint8_t flags; /* a bit for each filter that takes the row */
} tui_history_row;

typedef KITH_VEC(tui_history_row) tui_history_rows;

/* Zero is empty. */
typedef struct tui_history {
    tui_filter filter;
    kith_text search;
    uint32_t opened; /* one more than the step whose words have a row each, or 0 */

    kith_answers all;
    kith_u32s steps;        /* by place in the log: where its step begins */
    kith_u32s numbers;      /* beside `all`, from 1: the words of one action share theirs */
    tui_history_rows found; /* that the search takes, the latest first */
    tui_history_rows shown; /* those of them that the filter takes */
    uint32_t counts[TUI_FILTER_COUNT];
    kith_text agreement; /* empty with one annotator */

    bool loaded;
    uint32_t ledger_length;
    uint64_t sifted_for; /* a hash of all else that `shown` follows from */
} tui_history;

const char *tui_filter_name(tui_filter filter);

void tui_history_refresh(tui_history *history, const tui_scene *scene);
void tui_history_search(tui_history *history, const char *text);
/* Gives each word of this row a row of its own; NULL closes them up again. */
void tui_history_open(tui_history *history, const tui_history_row *row);
/* The words on the topic of the one at `place` in `all`. */
tui_history_row tui_history_topic(const tui_history *history, uint32_t place);
void tui_history_release(tui_history *history);

static inline bool tui_history_flagged(const tui_history_row *row, tui_filter filter)
{
    return row->flags >> filter & 1;
}

/* Whether annotators can only say yes or no to it, and not give a name or a parent of their own. */
static inline bool tui_is_yes_or_no(const kith_answer *word)
{
    return word->kind != KITH_STATEMENT_NAME && word->kind != KITH_STATEMENT_NEST &&
           word->kind != KITH_STATEMENT_MERGE;
}

/* Such as "same", "not in" or "skipped". */
const char *tui_statement_word(const kith_answer *word);

#endif
