#ifndef KITH_SESSION_SOURCE_H
#define KITH_SESSION_SOURCE_H

/* What a session remembers of the files that it was made from, to tell when they have changed. */

#include <limits.h>

#include "session/session.h"
#include "store/store.h"

typedef struct kith_source {
    char path[PATH_MAX];
    uint64_t place;               /* a hash of the absolute path */
    uint64_t stamp;               /* of the graph file's size and time: spares reading it */
    uint64_t graph, nodes, flags; /* hashes of the content; 0 for none, or for a pipe */
} kith_source;

/* "dolphins" for dolphins.csv.gz, and for dolphins/edges.txt. */
void kith_source_name(const kith_sources *sources, char name[128]);

/* Describes the files without reading the graph's; `graph` stays 0 until kith_source_read. */
void kith_source_describe(const kith_sources *sources, kith_source *source);
void kith_source_read(kith_source *source);
/* Whether a session made from `saved` is the one for `now`. A node table or flags that are not
 * given again do not count as a change. */
bool kith_source_matches(const kith_source *saved, kith_source *now);

/* Whether two sessions are known to be of the same files, read in the same way. */
bool kith_source_same(const kith_source *a, const kith_source *b);

/* A session gets mailed, so it holds no absolute path: only the way from the session at `path` to
 * the graph file if the two lie close together, and otherwise the file's name. */
void kith_source_save(const kith_source *source, const char *path, kith_store *store);
void kith_source_load(kith_source *source, const char *path, const kith_store *store);
/* False for a session of format 1, which holds the absolute path. */
bool kith_source_is_private(const kith_store *store);
/* Adds a line about the files, with every absolute path cut to its last part. */
void kith_put_without_folders(kith_text *text, const char *line);

#endif
