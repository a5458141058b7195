/* What a session has arrived at: communities, the network with them, and its figure. */

#include "draw/figure.h"
#include "export/writers.h"

kith_status kith_export_communities(const kith_export_job *job, kith_error *error)
{
    return kith_write_described_cover(job->path, job->format, job->facts.graph, job->described,
                                      error);
}

kith_status kith_export_graph(const kith_export_job *job, kith_error *error)
{
    const bool drawn = job->format_place == KITH_GRAPH_GEXF && kith_layout_fits(job->facts.graph);
    kith_position *positions = drawn ? kith_lay_out(job->facts.graph, NULL, job->task) : NULL;
    if (drawn && !positions)
        return kith_fail_memory(error);
    kith_described_cover described = *job->described;
    described.positions = positions;
    const kith_status status = kith_write_described_graph(job->path, job->format, job->facts.graph,
                                                          &described, job->task, error);
    free(positions);
    return status;
}

kith_status kith_export_figure(const kith_export_job *job, kith_error *error)
{
    kith_figure figure = {.graph = job->facts.graph,
                          .described = job->described,
                          .focus = KITH_NONE,
                          .options = job->options->figure,
                          .task = job->task,
                          .warnings = job->warnings};
    if (job->options->community) {
        uint32_t number = 0;
        KITH_TRY(
            kith_session_look_up_community(job->session, job->options->community, &number, error));
        figure.focus = kith_state_find(job->state, number);
        if (figure.focus == KITH_NONE)
            return kith_fail(error, KITH_ERROR_USAGE, "the community '%s' has no members to draw",
                             job->options->community);
    }
    return kith_figure_write(&figure, job->path, job->format, error);
}
