/* Puts a community's marks into words: a name for it, and why a node belongs there. */
#include <string.h>

#include "graph/enrichment/index.h"
#include "graph/fetch.h"

/* A person may be waiting, and a large community is described as well by some of its members. */
enum { MOST_MEMBERS = 400, MOST_MARKS = 8, MOST_WORDS = 3, MOST_CANDIDATES = 64 };

static kith_span sample_members(kith_span members, uint32_t room[MOST_MEMBERS])
{
    if (members.count <= MOST_MEMBERS)
        return members;
    for (uint32_t i = 0; i < MOST_MEMBERS; i++)
        room[i] = members.items[(uint64_t)i * members.count / MOST_MEMBERS];
    return (kith_span){room, MOST_MEMBERS};
}

uint32_t kith_best_known_member(const kith_graph *graph, kith_span members)
{
    /* In a large community only those with the most links can win, so find that many first. */
    uint32_t least_degree = 0, degrees[MOST_CANDIDATES] = {0};
    for (uint32_t i = 0; members.count > MOST_MEMBERS && i < members.count; i++) {
        const uint32_t degree = kith_graph_degree(graph, members.items[i]);
        size_t place = 0;
        if (degree <= degrees[0])
            continue;
        for (; place + 1 < MOST_CANDIDATES && degrees[place + 1] < degree; place++)
            degrees[place] = degrees[place + 1];
        degrees[place] = degree;
        least_degree = degrees[0];
    }
    uint32_t best = KITH_NONE;
    double best_score = -1;
    kith_fetch_at(members, graph->offsets, sizeof *graph->offsets);
    for (uint32_t i = 0; i < members.count; i++) {
        const uint32_t node = members.items[i];
        if (kith_graph_degree(graph, node) < least_degree)
            continue;
        double inside = 0, all = 0;
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            all += kith_graph_weight_at(graph, at);
        /* It would lose even with every link inside. */
        if (2 * all <= best_score)
            continue;
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            inside +=
                kith_span_has(members, graph->neighbours[at]) ? kith_graph_weight_at(graph, at) : 0;
        const double score = all > 0 ? inside * (1 + inside / all) : 0;
        if (score > best_score)
            best = node, best_score = score;
    }
    return best;
}

/* A bare "yes", "F" or "12" says nothing without its column. */
static bool needs_column(const kith_mark *mark)
{
    static const char *const bare[] = {"true", "false", "high", "medium", "other", "none"};
    for (size_t i = 0; i < KITH_COUNT(bare); i++)
        if (kith_edit_distance(mark->value, bare[i]) == 0)
            return true;
    return mark->type == KITH_COLUMN_NUMBER || mark->type == KITH_COLUMN_DATE ||
           strlen(mark->value) <= 3 || (mark->value[0] >= '0' && mark->value[0] <= '9');
}

/* Adds the first words among the marks, and says how many. */
static size_t put_words(const kith_mark *marks, size_t count, kith_text *text)
{
    size_t words = 0;
    for (size_t i = 0; i < count && words < MOST_WORDS; i++)
        if (marks[i].type == KITH_COLUMN_TEXT)
            kith_text_printf(text, "%s%s", words++ ? ", " : "", marks[i].value);
    return words;
}

void kith_suggest_name(const kith_enrichment *enrichment, kith_span members, kith_text *name)
{
    const kith_graph *graph = enrichment->graph;
    uint32_t room[MOST_MEMBERS];
    const kith_mark_query query = {sample_members(members, room), KITH_NONE, true,
                                   (double)enrichment->tested};
    kith_mark marks[MOST_MARKS];
    const size_t count = kith_find_marks(enrichment, &query, marks, MOST_MARKS);
    const kith_mark *value = NULL;
    for (size_t i = 0; i < count && !value; i++) {
        if (marks[i].type == KITH_COLUMN_TEXT && put_words(marks, count, name))
            return;
        value = 2 * marks[i].inside > query.members.count ? &marks[i] : NULL;
    }
    if (value && needs_column(value))
        kith_text_printf(name, "%s ", graph->attributes.items[value->column].name);
    if (value)
        kith_text_put(name, value->value);
    /* A value that many of its holders have elsewhere could name another community too. */
    const bool enough =
        value && 1.6 * value->inside * members.count > (double)value->overall * query.members.count;
    if (members.count && !enough)
        kith_text_printf(name, value ? " (%s)" : "%s",
                         kith_graph_name(graph, kith_best_known_member(graph, members)));
}

void kith_explain_membership(const kith_enrichment *enrichment, kith_span members, uint32_t node,
                             kith_text *why)
{
    const kith_graph *graph = enrichment->graph;
    const uint32_t degree = kith_graph_degree(graph, node);
    const uint32_t inside = kith_span_common(kith_graph_neighbours(graph, node), members);
    if (inside && graph->links_from_columns)
        kith_text_printf(why, "%u of the %u most like it %s there", inside, degree,
                         inside == 1 ? "is" : "are");
    else if (inside && degree == 1)
        kith_text_put(why, "its one link leads there");
    else if (inside)
        kith_text_printf(why, "%u of its %u links lead%s there", inside, degree,
                         inside == 1 ? "s" : "");

    uint32_t room[MOST_MEMBERS];
    const kith_mark_query query = {sample_members(members, room), node, true, 10};
    kith_mark marks[MOST_MARKS];
    const size_t count = kith_find_marks(enrichment, &query, marks, MOST_MARKS);
    const char *before = inside ? "; it shares " : "it shares ";
    bool worded = false;
    for (size_t i = 0, shown = 0; i < count && shown < 2; i++) {
        const bool is_word = marks[i].type == KITH_COLUMN_TEXT;
        if (is_word && worded)
            continue;
        kith_text_printf(why, "%s%s: ", shown++ ? " and " : before,
                         graph->attributes.items[marks[i].column].name);
        if (is_word)
            put_words(marks, count, why);
        else
            kith_text_put(why, marks[i].value);
        worded = worded || is_word;
    }
}
