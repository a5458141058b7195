/* What people have stated: pairs, and the memberships of nodes. */
#include <math.h>

#include "export/writers.h"
#include "graph/implied.h"
#include "io/write/table.h"

/* They name no annotator, since several people's statements may lie behind one. */
static kith_status add_implied(const kith_session *session, kith_records *records,
                               kith_error *error)
{
    kith_constraints *constraints = NULL;
    KITH_TRY(kith_session_constraints(session, &constraints, error));
    kith_links links = {0};
    bool listed = kith_implied_links(constraints, &links);
    for (size_t i = 0; listed && i < links.count; i++)
        listed = kith_records_add(records, links.items[i].a, links.items[i].b,
                                  links.items[i].relation, "", "", "implied");
    free(links.items);
    kith_constraints_free(constraints);
    return listed ? KITH_OK : kith_fail_memory(error);
}

kith_status kith_export_constraints(const kith_export_job *job, kith_error *error)
{
    kith_records records = {0};
    kith_status status =
        kith_ledger_records(job->facts.ledger, false, &records) ? KITH_OK : kith_fail_memory(error);
    if (status == KITH_OK && job->options->implied)
        status = add_implied(job->session, &records, error);
    if (status == KITH_OK)
        status = kith_write_constraints(job->path, job->format, job->facts.graph, &records,
                                        job->warnings, error);
    kith_records_release(&records);
    return status;
}

/* As with constraints, a row is a word that holds: no skip, and none that is overruled or tied. An
 * `only` beside tied placements does not hold, and alone would say that the node is in none. */
static bool holds(const kith_session *session, const kith_stated *stated, const kith_answer *word)
{
    const kith_span only = {stated->only.items, (uint32_t)stated->only.count};
    const bool is_on_node = word->kind == KITH_STATEMENT_MEMBERSHIP ||
                            (word->kind == KITH_STATEMENT_ONLY && kith_span_has(only, word->a));
    return is_on_node && word->relation != KITH_NO_LINK && word->relation == word->verdict &&
           kith_session_overridden_by(session, word->place) == KITH_NONE;
}

static void write_membership(const kith_export_job *job, const kith_answer *word, kith_rows *rows)
{
    const uint32_t number =
        word->community ? kith_session_merged_number(job->session, word->community) : 0;
    const char *name = number ? kith_session_given_name(job->session, number) : NULL;
    kith_rows_text(rows, kith_graph_id(job->facts.graph, word->a));
    kith_rows_number(rows, number ? (double)number : NAN);
    kith_rows_text(rows, name ? name : "");
    kith_rows_text(rows, kith_statement_word(word->kind, word->relation));
    kith_rows_text(rows, word->annotator);
    kith_rows_text(rows, word->at);
    kith_rows_text(rows, word->note);
}

kith_status kith_export_memberships(const kith_export_job *job, kith_error *error)
{
    static const char *const columns[] = {"node",      "community",   "name", "relation",
                                          "annotator", "answered_at", "note"};
    kith_table_file table;
    KITH_TRY(kith_table_file_open(&table, job->path, job->format, "memberships", columns,
                                  KITH_COUNT(columns), error));
    kith_answers words = {0};
    kith_constraints *constraints = NULL;
    const bool listed = kith_ledger_statements(job->facts.ledger, &words) &&
                        kith_session_constraints(job->session, &constraints, NULL) == KITH_OK;
    for (size_t i = 0; listed && i < words.count; i++)
        if (holds(job->session, &constraints->stated, &words.items[i]))
            write_membership(job, &words.items[i], &table.rows);
    free(words.items);
    kith_constraints_free(constraints);
    return kith_table_file_close(&table, listed ? KITH_OK : kith_fail_memory(error), error);
}
