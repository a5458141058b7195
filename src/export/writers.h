#ifndef KITH_EXPORT_WRITERS_H
#define KITH_EXPORT_WRITERS_H

#include "export/export.h"
#include "io/write.h"

typedef struct kith_export_job {
    const kith_session *session;
    kith_session_facts facts;
    const kith_state *state;               /* never NULL for a kind that needs the lead */
    const kith_described_cover *described; /* of the state, for such a kind */
    const kith_export_options *options;
    const char *path, *format;
    size_t format_place; /* in the kind's formats */
    const kith_task *task;
    kith_strings *warnings;
} kith_export_job;

kith_status kith_export_constraints(const kith_export_job *job, kith_error *error);
kith_status kith_export_memberships(const kith_export_job *job, kith_error *error);
kith_status kith_export_communities(const kith_export_job *job, kith_error *error);
kith_status kith_export_graph(const kith_export_job *job, kith_error *error);
kith_status kith_export_nodes(const kith_export_job *job, kith_error *error);
kith_status kith_export_summary(const kith_export_job *job, kith_error *error);
kith_status kith_export_figure(const kith_export_job *job, kith_error *error);
kith_status kith_export_history(const kith_export_job *job, kith_error *error);
kith_status kith_export_scores(const kith_export_job *job, kith_error *error);
kith_status kith_export_report(const kith_export_job *job, kith_error *error);

#endif
