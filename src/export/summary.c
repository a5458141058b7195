/* The table with a row a community: what it is, what marks it out, and who stands for it. */

#include "export/description.h"
#include "graph/enrichment.h"
#include "io/write/described.h"
#include "io/write/table.h"

enum { MOST_MARKS = 5, MOST_TYPICAL = 5 };

static const char *const columns[] = {"community",
                                      "name",
                                      "size",
                                      "confirmed",
                                      "locked",
                                      "parent",
                                      "enriched",
                                      "enriched_members",
                                      "enriched_nodes",
                                      "enriched_p",
                                      "enriched_is_evidence",
                                      "typical",
                                      "note"};

/* In the order of those columns. */
enum { VALUES, MEMBERS, NODES, P_VALUES, IS_EVIDENCE, LIST_COUNT };

/* Three digits. Under the range of a double it stops at a bound, since a p-value is never 0. */
static double rounded_p(const kith_mark *mark)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.2e", fmax(mark->p, KITH_LEAST_P));
    double p = mark->p;
    return kith_parse_double(digits, &p) ? p : mark->p;
}

static bool write_marks(kith_rows *rows, const kith_graph *graph, const kith_mark *marks,
                        size_t count)
{
    kith_cell_value lists[LIST_COUNT][MOST_MARKS];
    kith_strings values = {0};
    bool written = true;
    for (size_t i = 0; written && i < count; i++)
        written = kith_strings_printf(
            &values, "%s: %s", graph->attributes.items[marks[i].column].name, marks[i].value);
    for (uint32_t i = 0; written && i < count; i++) {
        lists[VALUES][i] = (kith_cell_value){KITH_CELL_TEXT, kith_strings_get(&values, i), 0};
        lists[MEMBERS][i] = (kith_cell_value){KITH_CELL_NUMBER, NULL, marks[i].inside};
        lists[NODES][i] = (kith_cell_value){KITH_CELL_NUMBER, NULL, marks[i].overall};
        lists[P_VALUES][i] = (kith_cell_value){KITH_CELL_NUMBER, NULL, rounded_p(&marks[i])};
        lists[IS_EVIDENCE][i] = (kith_cell_value){KITH_CELL_SWITCH, NULL, marks[i].is_evidence};
    }
    for (int list = 0; written && list < LIST_COUNT; list++)
        written = kith_rows_list(rows, lists[list], count);
    kith_strings_release(&values);
    return written;
}

static bool write_typical(kith_rows *rows, const kith_export_job *job, uint32_t community)
{
    kith_cell_value names[MOST_TYPICAL];
    kith_u32s typical = {0};
    bool written = kith_typical_members(job->facts.graph, job->state->cover, community,
                                        MOST_TYPICAL, &typical);
    for (size_t i = 0; i < typical.count; i++)
        names[i] = (kith_cell_value){KITH_CELL_TEXT,
                                     kith_graph_name(job->facts.graph, typical.items[i]), 0};
    written = written && kith_rows_list(rows, names, typical.count);
    free(typical.items);
    return written;
}

static bool write_community(kith_rows *rows, const kith_export_job *job,
                            const kith_enrichment *enrichment, uint32_t community)
{
    const kith_described_cover *described = job->described;
    const kith_span members = kith_cover_members(described->cover, community);
    const uint32_t parent = kith_described_parent(described, community);
    kith_rows_number(rows, kith_described_number(described, community));
    kith_rows_text(rows, kith_described_name(described, community));
    kith_rows_number(rows, members.count);
    kith_rows_number(rows, kith_described_confirmed_count(described, community));
    kith_rows_switch(rows, job->state->identities[community].locked);
    kith_rows_number(rows,
                     parent == KITH_NONE ? NAN : (double)kith_described_number(described, parent));
    kith_mark marks[MOST_MARKS];
    size_t count = 0;
    if (!kith_enrichment_list_marks(enrichment, members, described->cover->community_count, marks,
                                    MOST_MARKS, &count))
        return false;
    bool dependent = false;
    for (size_t i = 0; i < count; i++)
        dependent |= marks[i].is_evidence;
    if (!write_marks(rows, job->facts.graph, marks, count) || !write_typical(rows, job, community))
        return false;
    kith_rows_text(rows, dependent ? KITH_DEPENDENCE_NOTE : "");
    return true;
}

static kith_status write_rows(kith_rows *rows, const kith_export_job *job,
                              const kith_enrichment *enrichment, kith_error *error)
{
    const uint32_t count = job->state->cover->community_count;
    uint64_t *order = kith_alloc_raw(count, sizeof *order);
    if (!order)
        return kith_fail_memory(error);
    for (uint32_t i = 0; i < count; i++)
        order[i] = (uint64_t)kith_described_number(job->described, i) << 32 | i;
    kith_sort_u64(order, count);
    kith_status status = KITH_OK;
    for (uint32_t i = 0; status == KITH_OK && i < count; i++)
        if (!kith_task_step(job->task, "describing the communities", (double)i / count))
            status = kith_fail_cancelled(error);
        else if (!write_community(rows, job, enrichment, (uint32_t)order[i]))
            status = kith_fail_memory(error);
    free(order);
    return status;
}

kith_status kith_export_summary(const kith_export_job *job, kith_error *error)
{
    const kith_enrichment *enrichment = kith_session_enrichment(job->session);
    if (!enrichment)
        return kith_fail_memory(error);
    kith_table_file file;
    KITH_TRY(kith_table_file_open(&file, job->path, job->format, "summary", columns,
                                  KITH_COUNT(columns), error));
    return kith_table_file_close(&file, write_rows(&file.rows, job, enrichment, error), error);
}
