#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "io/read/cover/cover_draft.h"
#include "io/read/stream/json.h"

static bool read_attribute(kith_cover_draft *draft, const char *name)
{
    const kith_graph *graph = draft->roster.graph;
    kith_error why;
    uint32_t column = 0;
    if (kith_graph_find_attribute(graph, name, &column, &why) != KITH_OK)
        return kith_refuse_as(draft->report, KITH_ERROR_IO, "there is no such file, and %s",
                              why.message);
    draft->attribute = column;
    kith_explain(draft->report, "communities from this node attribute");
    return kith_read_cover_attribute(draft, &graph->attributes.items[column].values);
}

static bool read_file(kith_cover_draft *draft, kith_feed *input)
{
    const char *asked = input->options.cover_format;
    if (asked && !kith_name_in(asked, KITH_LAYOUT_NAMES))
        return kith_refuse_as(draft->report, KITH_ERROR_USAGE,
                              "--cover-format takes lines, named, memberships, labels, gmt, gmx, "
                              "columns, tree or json, not '%s'",
                              asked);
    if (!kith_feed_open(input))
        return false;
    const kith_cover_layout layout = kith_recognise_cover(input);
    if (layout == KITH_LAYOUT_JSON)
        return kith_read_cover_json(draft, input);
    kith_table table = {0};
    draft->roster.reads_lists = true;
    if (kith_roster_open_table(&draft->roster, &table, input))
        kith_read_cover_table(draft, &table, layout);
    kith_table_release(&table);
    return kith_sound(draft->report);
}

static kith_status read_cover(kith_feed input, const kith_graph *graph, bool is_partial,
                              kith_cover **cover, uint32_t *attribute)
{
    const char *path = input.report.path;
    input.choice.words = "communit cluster truth cover groupvertices";
    kith_cover_draft draft = {
        .report = &input.report, .attribute = KITH_NONE, .is_partial = is_partial};
    struct stat facts;
    const bool is_file = strcmp(path, "-") == 0 ||
                         (stat(path, &facts) == 0 ? !S_ISDIR(facts.st_mode) : errno != ENOENT);
    *cover = NULL;
    if (kith_roster_open(&draft.roster, graph, draft.report) &&
        (is_file ? read_file(&draft, &input) : read_attribute(&draft, path)))
        kith_cover_draft_finish(&draft, input.options.cover_format != NULL, cover);
    kith_roster_release(&draft.roster);
    kith_interner_release(&draft.keys);
    kith_strings_release(&draft.names);
    free(draft.list.items);
    *attribute = draft.attribute;
    if (!kith_sound(draft.report)) {
        kith_cover_free(*cover);
        *cover = NULL;
    }
    return kith_feed_close(&input);
}

kith_status kith_read_cover(const char *path, const kith_graph *graph, kith_cover **cover,
                            kith_reading *reading, kith_error *error)
{
    return kith_read_cover_as(path, NULL, graph, cover, reading, error);
}

kith_status kith_read_cover_as(const char *path, const kith_read_options *options,
                               const kith_graph *graph, kith_cover **cover, kith_reading *reading,
                               kith_error *error)
{
    uint32_t attribute = KITH_NONE;
    return read_cover(kith_feed_beside(path, options, reading, error), graph, false, cover,
                      &attribute);
}

kith_status kith_read_truth(const char *path, const kith_read_options *options, kith_graph *graph,
                            kith_cover **cover, kith_reading *reading, kith_error *error)
{
    uint32_t attribute = KITH_NONE;
    KITH_TRY(read_cover(kith_feed_beside(path, options, reading, error), graph, false, cover,
                        &attribute));
    if (attribute != KITH_NONE)
        graph->attributes.items[attribute].holds_truth = true;
    return KITH_OK;
}

kith_status kith_read_communities(const char *path, const kith_read_options *options,
                                  const kith_graph *graph, kith_cover **cover,
                                  kith_reading *reading, kith_error *error)
{
    uint32_t attribute = KITH_NONE;
    return read_cover(kith_feed_beside(path, options, reading, error), graph, true, cover,
                      &attribute);
}
