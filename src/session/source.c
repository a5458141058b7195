#include "session/source.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/ascii.h"
#include "base/folder.h"
#include "base/system.h"

static bool is_among(const char *word, const char *const *words)
{
    while (*words && !kith_same_word(*words, word))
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
    source->place = kith_hash(source->path, strlen(source->path), 0);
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

bool kith_source_same(const kith_source *a, const kith_source *b)
{
    return a->graph && a->graph == b->graph && a->nodes == b->nodes && a->flags == b->flags;
}

/* The session's folder as an absolute path that ends in a slash; "" if it cannot be found. */
static void real_folder(const char *path, char real[PATH_MAX + 1])
{
    char folder[PATH_MAX];
    kith_folder_of(path, folder);
    if (!realpath(folder, real))
        *real = '\0';
    const size_t length = strlen(real);
    if (length > 1)
        memcpy(real + length, "/", 2);
}

void kith_source_save(const kith_source *source, const char *path, kith_store *store)
{
    /* A way that leads through the root, or through the folder of the home folders, says too much.
     */
    enum { LEAST_SHARED_SLASHES = 3 };
    char folder[PATH_MAX + 1];
    real_folder(path, folder);
    size_t shared = 0, slashes = 0;
    for (size_t i = 0; folder[i] && folder[i] == source->path[i]; i++)
        if (folder[i] == '/') {
            shared = i + 1;
            slashes++;
        }
    kith_text way = {0};
    const bool is_close = slashes >= LEAST_SHARED_SLASHES || (slashes > 1 && !folder[shared]);
    for (const char *at = folder + shared; is_close && *at; at++)
        kith_text_put(&way, *at == '/' ? "../" : "");
    kith_text_put(&way, is_close ? source->path + shared : last_part(source->path));
    if (way.failed)
        kith_store_fail_memory(store);
    kith_store_set(store, "source", "%s", kith_text_get(&way));
    kith_store_set(store, "source_hashes",
                   "%" PRIx64 " %" PRIx64 " %" PRIx64 " %" PRIx64 " %" PRIx64, source->stamp,
                   source->graph, source->nodes, source->flags, source->place);
    free(way.chars);
}

void kith_source_load(kith_source *source, const char *path, const kith_store *store)
{
    const char *saved = kith_store_value(store, "source");
    char *rest = NULL;
    source->stamp = strtoull(kith_store_value(store, "source_hashes"), &rest, 16);
    source->graph = strtoull(rest, &rest, 16);
    source->nodes = strtoull(rest, &rest, 16);
    source->flags = strtoull(rest, &rest, 16);
    source->place = *rest ? strtoull(rest, &rest, 16) : kith_hash(saved, strlen(saved), 0);
    char folder[PATH_MAX + 1], joined[2 * PATH_MAX + 2];
    real_folder(path, folder);
    snprintf(joined, sizeof joined, "%s%.*s", folder, PATH_MAX, saved);
    if (*saved == '/' || !source->stamp || !realpath(joined, source->path))
        snprintf(source->path, sizeof source->path, "%s", saved);
}

bool kith_source_is_private(const kith_store *store)
{
    return *kith_store_value(store, "source") != '/';
}

void kith_put_without_folders(kith_text *text, const char *line)
{
    for (const char *at = line; *at;) {
        if (*at == '/' && (at == line || strchr(" '\"(", at[-1]))) {
            /* A folder's name may have spaces, so the path ends at a colon, a comma or a quote. */
            const char *last = kith_find_last_byte(at, strcspn(at, ":,;'\""), '/');
            at = last > at ? last + 1 : at;
        }
        if (*at)
            kith_text_add(text, at++, 1);
    }
}
