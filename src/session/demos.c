/* The bundled networks. They are found from the program's own place, so an installation can move.
 */
#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/folder.h"
#include "base/system.h"
#include "session/places.h"

static const char default_demo[] = "countries";

static bool demo_file(const char *data, const char *name, const char *file, char path[PATH_MAX])
{
    return snprintf(path, PATH_MAX, "%s/%s/%s", data, name, file) < PATH_MAX &&
           access(path, R_OK) == 0;
}

/* A network's edges, or a table of items. */
static bool main_file(const char *data, const char *name, char path[PATH_MAX])
{
    return demo_file(data, name, "edges.csv", path) || demo_file(data, name, "items.csv", path);
}

static kith_status find_data(char data[PATH_MAX], kith_error *error)
{
    /* Installed; built in the checkout; a test of that build. */
    static const char *const places[] = {"../share/kith/data", "../data", "../../data"};
    char program[PATH_MAX] = "", folder[PATH_MAX], path[PATH_MAX];
    kith_program_path(program);
    kith_folder_of(program, folder);
    for (size_t i = 0; i < KITH_COUNT(places); i++)
        if (snprintf(data, PATH_MAX, "%s/%s", folder, places[i]) < PATH_MAX &&
            demo_file(data, default_demo, "edges.csv", path))
            return KITH_OK;
    /* Built outside the checkout, and not installed. */
    snprintf(data, PATH_MAX, "%s", KITH_SOURCE_DATA);
    if (demo_file(data, default_demo, "edges.csv", path))
        return KITH_OK;
    return kith_fail(error, KITH_ERROR_IO, "the demos are missing from %s/%s; install kith again",
                     folder, places[0]);
}

kith_status kith_list_demos(kith_strings *names, kith_error *error)
{
    char data[PATH_MAX], path[PATH_MAX];
    KITH_TRY(find_data(data, error));
    struct dirent **files = NULL;
    const int count = scandir(data, &files, NULL, alphasort);
    bool ok = kith_strings_put(names, default_demo);
    for (int i = 0; i < count; i++) {
        const char *name = files[i]->d_name;
        if (ok && strcmp(name, default_demo) != 0 && main_file(data, name, path))
            ok = kith_strings_put(names, name);
        free(files[i]);
    }
    free(files);
    return ok ? KITH_OK : kith_fail_memory(error);
}

static kith_status no_such_demo(const char *name, kith_error *error)
{
    kith_strings names = {0};
    kith_text listed = {0};
    kith_list_demos(&names, NULL);
    for (uint32_t i = 0; i < kith_strings_count(&names); i++)
        kith_text_printf(&listed, "%s%s", i ? ", " : "", kith_strings_get(&names, i));
    kith_error_set(error, KITH_ERROR_USAGE, "there is no demo '%s'; the demos are %s", name,
                   kith_text_get(&listed));
    kith_strings_release(&names);
    free(listed.chars);
    return KITH_ERROR_USAGE;
}

static void read_text(const char *data, const char *name, const char *file, char *text, size_t size)
{
    char path[PATH_MAX];
    FILE *stream = demo_file(data, name, file, path) ? fopen(path, "re") : NULL;
    if (!stream)
        return;
    size_t length = fread(text, 1, size - 1, stream);
    while (length && text[length - 1] == '\n')
        length--;
    text[length] = '\0';
    fclose(stream);
}

kith_status kith_find_demo(const char *name, kith_demo *demo, kith_error *error)
{
    char data[PATH_MAX];
    *demo = (kith_demo){0};
    KITH_TRY(find_data(data, error));
    name = name ? name : default_demo;
    if (strchr(name, '/') || !main_file(data, name, demo->graph))
        return no_such_demo(name, error);
    snprintf(demo->name, sizeof demo->name, "%s", name);
    demo->sources = (kith_sources){
        .graph = demo->graph,
        .nodes = demo_file(data, name, "nodes.csv", demo->nodes) ? demo->nodes : NULL,
        .truth = demo_file(data, name, "truth.txt", demo->truth) ? demo->truth : NULL,
        .name = demo->name,
    };
    read_text(data, name, "guideline.txt", demo->guideline, sizeof demo->guideline);
    read_text(data, name, "strategy.txt", demo->strategy, sizeof demo->strategy);
    demo->sources.strategy = *demo->strategy ? demo->strategy : NULL;
    return KITH_OK;
}
