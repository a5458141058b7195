#include "session/source.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/folder.h"

static bool is_among(const char *word, const char *const *words)
{
    while (*words && strcasecmp(*words, word) != 0)
        words++;
    return *words != NULL;
}

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

void kith_source_name(const kith_sources *sources, char name[128])
{
    static const char *const wrappers[] = {"gz", "bz2", "xz", "zip", "zst", NULL};
    static const char *const vague[] = {"edges", "edgelist", "links", "layers", NULL};
    const char *path = strcmp(sources->graph, "-") == 0 ? "stdin" : sources->graph;
    snprintf(name, 128, "%s", sources->name ? sources->name : last_part(path));
    if (sources->name)
        return;
    for (char *dot = strrchr(name, '.'); dot && dot != name; dot = strrchr(name, '.')) {
        *dot = '\0';
        if (!is_among(dot + 1, wrappers))
            break;
    }
    char folder[PATH_MAX];
    kith_folder_of(path, folder);
    const char *parent = last_part(folder);
    if (is_among(name, vague) && *parent && *parent != '.')
        snprintf(name, 128, "%.127s", parent);
}

/* 0 for anything but a regular file: reading a pipe would use it up. */
static uint64_t stamp_of(const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size == 0)
        return 0;
    const int64_t facts[] = {status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
    return kith_hash(facts, sizeof facts, status.st_ino) | 1;
}

static uint64_t hash_of_file(const char *path)
{
    FILE *stream = stamp_of(path) ? fopen(path, "rbe") : NULL;
    if (!stream)
        return 0;
    char block[1 << 16];
    uint64_t hash = 0;
    for (size_t size; (size = fread(block, 1, sizeof block, stream)) > 0;)
        hash = kith_hash(block, size, hash);
    fclose(stream);
    return hash | 1;
}

/* Every option is a string or NULL. Their places are left out, so that new ones change nothing. */
static uint64_t hash_of_flags(const kith_read_options *options)
{
    const char *values[sizeof *options / sizeof(char *)];
    memcpy(values, options, sizeof values);
    uint64_t hash = 0;
    for (size_t i = 0; i < KITH_COUNT(values); i++)
        hash += values[i] ? kith_hash(values[i], strlen(values[i]), 1) : 0;
    return hash;
}

void kith_source_describe(const kith_sources *sources, kith_source *source)
{
    *source = (kith_source){.stamp = stamp_of(sources->graph),
                            .nodes = sources->nodes ? hash_of_file(sources->nodes) : 0,
                            .flags = hash_of_flags(&sources->read)};
    if (!source->stamp || !realpath(sources->graph, source->path))
        snprintf(source->path, sizeof source->path, "%s", sources->graph);
}

void kith_source_read(kith_source *source)
{
    if (source->stamp && !source->graph)
        source->graph = hash_of_file(source->path);
}

bool kith_source_matches(const kith_source *saved, kith_source *now)
{
    if (!now->stamp || (now->nodes && now->nodes != saved->nodes) ||
        (now->flags && now->flags != saved->flags))
        return false;
    if (now->stamp == saved->stamp)
        return true;
    kith_source_read(now);
    return now->graph == saved->graph;
}

void kith_source_save(const kith_source *source, kith_store *store)
{
    kith_store_set(store, "source", "%s", source->path);
    kith_store_set(store, "source_hashes", "%" PRIx64 " %" PRIx64 " %" PRIx64 " %" PRIx64,
                   source->stamp, source->graph, source->nodes, source->flags);
}

void kith_source_load(kith_source *source, const kith_store *store)
{
    snprintf(source->path, sizeof source->path, "%s", kith_store_value(store, "source"));
    char *rest = NULL;
    source->stamp = strtoull(kith_store_value(store, "source_hashes"), &rest, 16);
    source->graph = strtoull(rest, &rest, 16);
    source->nodes = strtoull(rest, &rest, 16);
    source->flags = strtoull(rest, &rest, 16);
}
