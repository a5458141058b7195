#include "export/export.h"

#include <string.h>

#include "draw/figure.h"
#include "export/description.h"
#include "io/write/labels.h"

static const struct {
    kith_export_kind kind;
    kith_status (*write)(const kith_export_job *job, kith_error *error);
} exports[] = {
    {{"constraints", "the must-links and cannot-links in force", KITH_CONSTRAINT_FORMATS, "csv",
      false, false},
     kith_export_constraints},
    {{"memberships", "what people stated of nodes and communities", KITH_TABLE_FORMATS, "csv",
      false, false},
     kith_export_memberships},
    {{"communities", "the lead detector's communities", KITH_COVER_FORMATS, "txt", true, false},
     kith_export_communities},
    {{"graph", "the network with its communities, for Gephi, Cytoscape or igraph",
      KITH_GRAPH_FORMATS, "graphml", true, false},
     kith_export_graph},
    {{"history", "the log of every answer, change and undo", KITH_TABLE_FORMATS, "csv", false,
      false},
     kith_export_history},
    {{"scores", "each detector's scores as the answers came in", KITH_TABLE_FORMATS, "csv", true,
      true},
     kith_export_scores},
    {{"report", "one web page: figure, communities, audit, evidence, methods", "html", "html", true,
      true},
     kith_export_report},
    {{"nodes", "a row a node, with its columns and its communities", KITH_TABLE_FORMATS, "csv",
      true, false},
     kith_export_nodes},
    {{"summary", "a row a community, with what marks it out", KITH_TABLE_FORMATS, "csv", true,
      false},
     kith_export_summary},
    {{"figure", "a picture of the communities, for a paper", KITH_FIGURE_FORMATS, "svg", true,
      false},
     kith_export_figure},
};

size_t kith_export_count(void)
{
    return KITH_COUNT(exports);
}

const kith_export_kind *kith_export_at(size_t index)
{
    return &exports[index].kind;
}

static kith_status find_place(const char *name, size_t *place, kith_error *error)
{
    for (*place = 0; *place < KITH_COUNT(exports); ++*place)
        if (strcmp(exports[*place].kind.name, name) == 0)
            return KITH_OK;
    kith_text names = {0};
    for (size_t i = 0; i < KITH_COUNT(exports); i++)
        kith_text_printf(&names, "%s%s", i ? ", " : "", exports[i].kind.name);
    kith_error_set(error, KITH_ERROR_USAGE, "nothing to export is called '%s'; there are: %s", name,
                   kith_text_get(&names));
    free(names.chars);
    return KITH_ERROR_USAGE;
}

kith_status kith_export_find(const char *name, const kith_export_kind **kind, kith_error *error)
{
    size_t place = 0;
    KITH_TRY(find_place(name, &place, error));
    *kind = &exports[place].kind;
    return KITH_OK;
}

kith_status kith_export_check(const kith_export_kind *kind, const kith_export_options *options,
                              kith_error *error)
{
    if (options->figure_key && strcmp(kind->name, "figure") != 0)
        return kith_fail(error, KITH_ERROR_USAGE, "'%s' is an option of figure, and not of %s",
                         options->figure_key, kind->name);
    if (options->implied && strcmp(kind->name, "constraints") != 0)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "'implied' is an option of constraints, and not of %s", kind->name);
    return kith_choose_format(kind->formats, options->format, options->path, NULL, error);
}

kith_status kith_export(const kith_session *session, const kith_export_kind *kind,
                        const kith_export_options *options, const kith_task *task,
                        kith_strings *warnings, kith_error *error)
{
    size_t place = 0;
    kith_export_job job = {.session = session,
                           .facts = kith_session_info(session),
                           .state = kith_session_state(session, 0),
                           .options = options,
                           .path = options->path,
                           .format = options->format,
                           .task = task,
                           .warnings = warnings};
    KITH_TRY(find_place(kind->name, &place, error));
    KITH_TRY(kith_export_check(kind, options, error));
    KITH_TRY(kith_choose_format(kind->formats, job.format, job.path, &job.format_place, error));
    if (kind->needs_lead && !job.state)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "there are no communities yet; let the lead detector finish first");
    kith_graph labelled = {0};
    kith_description description = {0};
    job.described = &description.cover;
    kith_status status = !kind->needs_lead || kith_describe_communities(&job, &description)
                             ? KITH_OK
                             : kith_fail_memory(error);
    if (status == KITH_OK && options->by_label) {
        status = kith_graph_by_label(job.facts.graph, &labelled, warnings, error);
        job.facts.graph = &labelled;
    }
    if (status == KITH_OK)
        status = exports[place].write(&job, error);
    kith_description_release(&description);
    kith_strings_release(&labelled.ids);
    /* A drawing that was cancelled fails as one without memory does. */
    return status != KITH_OK && kith_task_cancelled(task) ? kith_fail_cancelled(error) : status;
}
