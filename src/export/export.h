#ifndef KITH_EXPORT_EXPORT_H
#define KITH_EXPORT_EXPORT_H

#include "draw/options.h"
#include "session/session.h"

/* One of the things that a session can be exported as. */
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

/* Zero is the default of each. The strings must outlive the options. */
typedef struct kith_export_options {
    const char *path;      /* NULL is standard output */
    const char *format;    /* NULL goes by the path */
    bool by_label;         /* nodes are written by their labels in place of their ids */
    bool implied;          /* constraints include the pairs that other statements imply */
    const char *community; /* a number or a name: the figure shows this one alone */
    kith_figure_options figure;
    const char *figure_key; /* the last option that was set and is for figures alone */
} kith_export_options;

/* Sets the option whose flag is called `key`, such as "size". A switch takes "", "yes" or "no". */
kith_status kith_export_option(kith_export_options *options, const char *key, const char *value,
                               kith_error *error);
/* Refuses options and formats that `kind` lacks. Call it before long work. */
kith_status kith_export_check(const kith_export_kind *kind, const kith_export_options *options,
                              kith_error *error);

/* `warnings` may be NULL. */
kith_status kith_export(const kith_session *session, const kith_export_kind *kind,
                        const kith_export_options *options, const kith_task *task,
                        kith_strings *warnings, kith_error *error);

#endif
