#ifndef KITH_EXPORT_EXPORT_H
#define KITH_EXPORT_EXPORT_H

#include "session/session.h"

/* What a session can be exported as: constraints, communities, graph, history, report. */
typedef struct kith_export_kind {
    const char *name, *summary;
    const char *formats;   /* for help: separated by ", ", the default first */
    const char *extension; /* of the default format */
    bool needs_lead;       /* the caller brings the lead up to date first */
    bool needs_every_row;
} kith_export_kind;

size_t kith_export_count(void);
const kith_export_kind *kith_export_at(size_t index);
/* The error lists the valid names. */
kith_status kith_export_find(const char *name, const kith_export_kind **kind, kith_error *error);

/* A NULL `path` is standard output; a NULL `format` goes by the path. `warnings` may be NULL. */
kith_status kith_export(const kith_session *loop, const kith_export_kind *kind, const char *format,
                        const char *path, const kith_task *task, kith_strings *warnings,
                        kith_error *error);

#endif
