/* What a session has arrived at: constraints, communities, and the network with them. */

#include "export/writers.h"

kith_status kith_export_constraints(const kith_export_job *job, kith_error *error)
{
    kith_records records = {0};
    const kith_status status =
        kith_ledger_records(job->session.ledger, false, &records)
            ? kith_write_constraints(job->path, job->format, job->session.graph, &records,
                                     job->warnings, error)
            : kith_fail_memory(error);
    kith_records_release(&records);
    return status;
}

typedef kith_status cover_writer(const kith_export_job *job, const kith_described_cover *cover,
                                 kith_error *error);

static kith_status write_cover(const kith_export_job *job, const kith_described_cover *cover,
                               kith_error *error)
{
    return kith_write_described_cover(job->path, job->format, job->session.graph, cover, error);
}

static kith_status write_graph(const kith_export_job *job, const kith_described_cover *cover,
                               kith_error *error)
{
    return kith_write_described_graph(job->path, job->format, job->session.graph, cover, job->task,
                                      error);
}

/* The communities go out under the numbers and names that they have on screen. */
static kith_status write_named(const kith_export_job *job, cover_writer *write,
                               const kith_position *positions, kith_error *error)
{
    const kith_cover *cover = job->state->cover;
    const kith_detector_row *lead = kith_session_row(job->loop, kith_session_lead(job->loop));
    kith_strings names = {0};
    uint32_t *numbers = kith_alloc_raw(cover->community_count, sizeof *numbers);
    bool named = numbers;
    for (uint32_t i = 0; named && i < cover->community_count; i++) {
        numbers[i] = job->state->identities[i].number;
        named = kith_strings_put(&names, kith_session_community_name(job->loop, job->state, i));
    }
    const kith_described_cover described = {
        .cover = cover,
        .algorithm = lead->name,
        .setting_list = lead->detector ? lead->detector->settings : NULL,
        .settings = &lead->settings,
        .seed = &job->session.seed,
        .numbers = numbers,
        .names = &names,
        .positions = positions,
    };
    const kith_status status = named ? write(job, &described, error) : kith_fail_memory(error);
    kith_strings_release(&names);
    free(numbers);
    return status;
}

kith_status kith_export_communities(const kith_export_job *job, kith_error *error)
{
    return write_named(job, write_cover, NULL, error);
}

kith_status kith_export_graph(const kith_export_job *job, kith_error *error)
{
    const bool drawn = job->format_place == KITH_GRAPH_GEXF && kith_layout_fits(job->session.graph);
    kith_position *positions = drawn ? kith_lay_out(job->session.graph, NULL, job->task) : NULL;
    if (drawn && !positions)
        return kith_fail_memory(error);
    const kith_status status = write_named(job, write_graph, positions, error);
    free(positions);
    return status;
}
