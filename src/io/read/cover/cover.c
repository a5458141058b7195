#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "io/read/cover/cover_draft.h"
#include "io/read/stream/json.h"

uint32_t kith_cover_draft_label(kith_cover_draft *draft, const char *key, const char *name)
{
    const uint32_t label = kith_interner_add(&draft->keys, key, strlen(key));
    if (!name)
        name = kith_is_integer(key) ? "" : key;
    const bool added = label != KITH_NONE && (label < kith_strings_count(&draft->names) ||
                                              kith_strings_put(&draft->names, name));
    return kith_have(draft->report, added) ? label : KITH_NONE;
}

void kith_cover_draft_add(kith_cover_draft *draft, uint32_t node, uint32_t label, float strength)
{
    if (node != KITH_NONE && label != KITH_NONE)
        kith_have(draft->report,
                  kith_vec_push(&draft->list, (kith_membership){node, label, strength}));
}

static bool report_mismatches(kith_cover_draft *draft, bool is_empty)
{
    const kith_graph *graph = draft->roster.graph;
    const bool any_strangers = kith_strings_count(&draft->roster.strangers.strings);
    char strangers[600];
    kith_roster_describe_strangers(&draft->roster, strangers, sizeof strangers);
    draft->report->line = 0;
    if (is_empty && any_strangers)
        return kith_refuse(draft->report,
                           "names no node of the network, whose ids are like '%.50s'; "
                           "it has %s; check the file, or give --cover-format",
                           graph->node_count ? kith_graph_id(graph, 0) : "", strangers);
    if (is_empty)
        return kith_refuse(draft->report, "holds no communities");
    if (any_strangers)
        kith_warn(draft->report, "nodes that the network lacks, which were left out: %s",
                  strangers);
    if (draft->is_partial)
        return kith_sound(draft->report);
    bool *present = kith_alloc(graph->node_count, sizeof *present);
    if (!kith_have(draft->report, present != NULL))
        return false;
    for (size_t i = 0; i < draft->list.count; i++)
        present[draft->list.items[i].node] = true;
    kith_warn_of_absent(draft->report, graph, present,
                        "nodes of the network that are in no community");
    free(present);
    return kith_sound(draft->report);
}

static void build(kith_cover_draft *draft, kith_cover **cover)
{
    /* Each name takes a terminator; any more bytes mean that one is not empty. */
    const bool named = draft->names.packed.length > kith_strings_count(&draft->names);
    if (report_mismatches(draft, draft->list.count == 0))
        kith_have(draft->report,
                  kith_cover_build(draft->roster.graph->node_count, draft->list.items,
                                   draft->list.count, named ? &draft->names : NULL, cover,
                                   NULL) == KITH_OK);
}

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
    if (asked && !kith_name_in(asked, "lines named memberships labels json"))
        return kith_refuse_as(draft->report, KITH_ERROR_USAGE,
                              "--cover-format takes lines, named, "
                              "memberships, labels or json, not '%s'",
                              asked);
    if (!kith_feed_open(input))
        return false;
    const char *text = kith_feed_text(input);
    if (!(asked ? kith_name_in(asked, "json") : kith_looks_like_json(text)))
        return kith_read_cover_table(draft, input, asked);
    const bool lists_rows = text[strspn(text, " \t\n")] == '[' && kith_looks_like_records(text);
    return lists_rows ? kith_read_cover_table(draft, input, NULL)
                      : kith_read_cover_json(draft, input);
}

static kith_status read_cover(kith_feed input, const kith_graph *graph, bool is_partial,
                              kith_cover **cover, uint32_t *attribute)
{
    const char *path = input.report.path;
    input.choice.words = "communit cluster truth cover";
    kith_cover_draft draft = {
        .report = &input.report, .attribute = KITH_NONE, .is_partial = is_partial};
    struct stat facts;
    const bool is_file = strcmp(path, "-") == 0 ||
                         (stat(path, &facts) == 0 ? !S_ISDIR(facts.st_mode) : errno != ENOENT);
    *cover = NULL;
    if (kith_roster_open(&draft.roster, graph, draft.report) &&
        (is_file ? read_file(&draft, &input) : read_attribute(&draft, path)))
        build(&draft, cover);
    kith_roster_release(&draft.roster);
    kith_interner_release(&draft.keys);
    kith_strings_release(&draft.names);
    free(draft.list.items);
    *attribute = draft.attribute;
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
