/* How a session got here: the log of answers, and the scores along the way. */

#include <math.h>

#include "export/writers.h"
#include "io/write/table.h"

static const char *id_of(const kith_graph *graph, uint32_t node)
{
    return node == KITH_NONE ? "" : kith_graph_id(graph, node);
}

static void write_entry(kith_rows *rows, const kith_session_facts *session, uint32_t place,
                        kith_text *why)
{
    const kith_entry *entry = kith_ledger_entry(session->ledger, place);
    const bool has_target = entry->target != KITH_NONE;
    const kith_entry *about =
        has_target ? kith_ledger_entry(session->ledger, entry->target) : entry;
    /* Anchors are kith's own records, and a name from format 1 has no place in time. */
    if (about->kind == KITH_STATEMENT_ANCHOR ||
        (about->kind == KITH_STATEMENT_NAME && !*about->annotator))
        return;
    kith_rows_number(rows, place + 1.0);
    kith_rows_text(rows, kith_entry_action_name(entry));
    kith_rows_text(rows, id_of(session->graph, about->a));
    kith_rows_text(rows, id_of(session->graph, about->b));
    kith_rows_text(rows, entry->action == KITH_ACTION_ANSWER
                             ? kith_statement_word(entry->kind, entry->relation)
                             : "");
    kith_rows_text(rows, entry->annotator);
    kith_rows_text(rows, entry->at);
    kith_rows_text(rows, entry->note);
    kith_rows_text(rows, has_target ? "" : kith_origin_name(entry->origin));
    kith_rows_switch(rows, kith_ledger_undone(session->ledger, place));
    kith_rows_number(rows, has_target ? entry->target + 1.0 : NAN);
    kith_text_clear(why);
    kith_reason_format(entry->reason, session->graph, about->a,
                       about->b == KITH_NONE ? about->a : about->b, why);
    kith_rows_text(rows, kith_text_get(why));
    kith_rows_text(rows, kith_statement_form_of(entry->kind)->name);
    kith_rows_number(rows, about->community ? about->community : (double)NAN);
    kith_rows_number(rows, about->other ? about->other : (double)NAN);
    kith_rows_text(rows, about->kind == KITH_STATEMENT_NAME ? about->text : "");
}

kith_status kith_export_history(const kith_export_job *job, kith_error *error)
{
    static const char *const columns[] = {
        "entry",  "action", "node_a",   "node_b", "answer", "annotator", "answered_at",     "note",
        "origin", "undone", "of_entry", "why",    "kind",   "community", "other_community", "name"};
    kith_table_file table;
    KITH_TRY(kith_table_file_open(&table, job->path, job->format, "history", columns,
                                  KITH_COUNT(columns), error));
    kith_text why = {0};
    for (uint32_t place = 0; place < kith_ledger_length(job->facts.ledger) && !why.failed; place++)
        write_entry(&table.rows, &job->facts, place, &why);
    free(why.chars);
    return kith_table_file_close(&table, why.failed ? kith_fail_memory(error) : KITH_OK, error);
}

static void write_point(kith_rows *rows, const char *detector, const kith_point *point)
{
    kith_rows_text(rows, detector);
    kith_rows_number(rows, point->answers);
    kith_rows_number(rows, point->predicted);
    kith_rows_number(rows, point->predictions);
    for (size_t id = 0; id < KITH_SCORE_COUNT; id++)
        kith_rows_number(rows, point->scores.values[id]);
}

kith_status kith_export_scores(const kith_export_job *job, kith_error *error)
{
    enum { LEADING = 4 };
    const char *columns[LEADING + KITH_SCORE_COUNT] = {"detector", "answers", "predicted",
                                                       "predictions"};
    for (size_t id = 0; id < KITH_SCORE_COUNT; id++)
        columns[LEADING + id] = kith_score_at((kith_score_id)id)->key;
    kith_table_file table;
    KITH_TRY(kith_table_file_open(&table, job->path, job->format, "scores", columns,
                                  KITH_COUNT(columns), error));
    for (size_t i = 0; i < kith_session_row_count(job->session); i++) {
        const kith_detector_row *row = kith_session_row(job->session, i);
        for (size_t j = 0; j < row->history.count; j++)
            write_point(&table.rows, row->name, &row->history.items[j]);
    }
    return kith_table_file_close(&table, KITH_OK, error);
}
