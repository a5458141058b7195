#ifndef KITH_IO_WRITE_H
#define KITH_IO_WRITE_H

#include <locale.h>
#include <stdio.h>

#include "base/settings.h"
#include "base/task.h"
#include "graph/cover.h"
#include "graph/layout.h"
#include "graph/records.h"

/* A file that is written whole or not at all. Pipes and devices are written in place, and a
 * terminal gets controls as visible escapes. While one is open its thread prints numbers in the C
 * locale, so close them in the reverse order of opening. It must not move while it is open. */
typedef struct kith_output {
    FILE *stream;
    const char *name;       /* for messages */
    char *path, *temporary; /* NULL when it is written in place */
    bool unnamed;           /* nothing is at `temporary` yet */
    FILE *terminal;         /* if set, `stream` collects `held` for it */
    char *held;
    size_t held_size;
    locale_t plain, outer;
} kith_output;

/* A path of NULL or "-" is standard output. A session is never replaced. */
kith_status kith_output_open(kith_output *output, const char *path, kith_error *error);
/* The same, but refuses a terminal. */
kith_status kith_output_open_binary(kith_output *output, const char *path, kith_error *error);
/* Puts the file in place if `status` is KITH_OK and every write worked; else leaves no trace.
 * Returns the final status. Accepts an output that failed to open. */
kith_status kith_output_close(kith_output *output, kith_status status, kith_error *error);

/* For help: separated by ", ", the default first. */
#define KITH_COVER_FORMATS "lines, csv, json, gmt, xlsx"
#define KITH_TABLE_FORMATS "csv, tsv, jsonl, json-array, xlsx"
#define KITH_CONSTRAINT_FORMATS KITH_TABLE_FORMATS ", cop-kmeans"
#define KITH_GRAPH_FORMATS "graphml, gexf, csv, tsv, edges"

enum { KITH_GRAPH_GRAPHML, KITH_GRAPH_GEXF, KITH_GRAPH_CSV, KITH_GRAPH_TSV, KITH_GRAPH_EDGES };

/* Finds the place in `formats`, a list like those, of `format`; when that is NULL, of the path's
 * ending, else 0. An ending that names another format is an error. Call it before long work, to
 * refuse a wrong name early. `place` may be NULL. */
kith_status kith_choose_format(const char *formats, const char *format, const char *path,
                               size_t *place, kith_error *error);

/* In all of these a `format` of NULL is chosen by the path's extension, else the default. */

/* A cover with what is known about it. Any member may be NULL. */
typedef struct kith_described_cover {
    const kith_cover *cover;
    const char *algorithm;
    const kith_setting *setting_list;
    const kith_settings *settings;
    const uint64_t *seed;
    const bool *confirmed;          /* beside the cover's `members`: a person said so */
    const uint32_t *parents;        /* one a community: the place of its parent, or KITH_NONE */
    const uint32_t *numbers;        /* one a community; by default 1, 2, 3... */
    const kith_strings *names;      /* one a community; by default the cover's */
    const kith_position *positions; /* one a node, for the formats that hold a drawing */
} kith_described_cover;

kith_status kith_write_described_cover(const char *path, const char *format,
                                       const kith_graph *graph, const kith_described_cover *cover,
                                       kith_error *error);
/* `algorithm` goes into the formats that name one. */
kith_status kith_write_cover(const char *path, const char *format, const kith_graph *graph,
                             const kith_cover *cover, const char *algorithm, kith_error *error);
/* `warnings` may be NULL. */
kith_status kith_write_constraints(const char *path, const char *format, const kith_graph *graph,
                                   const kith_records *records, kith_strings *warnings,
                                   kith_error *error);
/* GraphML, GEXF or an edge list; "edges" is one with tabs and no header. `cover` may be NULL. */
kith_status kith_write_graph(const char *path, const char *format, const kith_graph *graph,
                             const kith_cover *cover, kith_error *error);
kith_status kith_write_described_graph(const char *path, const char *format,
                                       const kith_graph *graph, const kith_described_cover *cover,
                                       const kith_task *task, kith_error *error);

#endif
