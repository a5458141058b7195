#include "ask/sort/reasons.h"

#include "detect/affiliation/query.h"

enum { TYPICAL = 16, MOST_SCANNED = 256 };

static const float LIKELY = 0.5F, POSSIBLE = 0.2F;

const char *kith_reason_to_ask(const kith_cover *chances, const kith_option *options,
                               uint32_t count, bool recheck)
{
    if (recheck)
        return "The other evidence speaks against where {a} was placed, which may have been a "
               "slip.";
    if (count == 0 || options[0].chance < POSSIBLE)
        return "{a} fits no community well, and may start a new one.";
    if (count > 1 && options[1].chance > LIKELY)
        return "{a} seems to be in more than one community.";
    if (kith_cover_id(chances, options[0].community) == KITH_NONE)
        return "{a} stands for a part of the network in which nothing has been placed yet.";
    if (count > 1 && options[1].chance > POSSIBLE)
        return "{a} lies between two communities, and its place would settle others like it.";
    return "The place of {a} is not certain, and would settle others like it.";
}

/* By how much the community leads the member's others. The session finds an untouched community
 * by its first typical member, so that one must not be likelier elsewhere. */
static float lead_of(const kith_cover *chances, uint32_t community, uint32_t member)
{
    const kith_span own = kith_cover_of(chances, member);
    float lead = 0, rival = 0;
    for (uint32_t i = 0; i < own.count; i++) {
        const float chance = kith_cover_strength(chances, own.items[i], member);
        if (own.items[i] == community)
            lead = chance;
        else
            rival = KITH_MAX(rival, chance);
    }
    return lead * (1 - rival / 2) * (lead > rival ? 1 : 0.75F);
}

/* The surest members but the node, and of those the best linked. Says how many. */
static uint32_t list_typical(const kith_graph *graph, const kith_cover *chances, uint32_t community,
                             uint32_t node, uint32_t typical[TYPICAL])
{
    const kith_span members = kith_cover_members(chances, community);
    float merits[TYPICAL];
    uint32_t count = 0;
    for (uint32_t i = 0; i < members.count; i += members.count / MOST_SCANNED + 1) {
        const uint32_t member = members.items[i];
        const float degree = (float)kith_graph_degree(graph, member);
        const float merit = lead_of(chances, community, member) * (degree + 4) / (degree + 5);
        if (member == node || (count == TYPICAL && merit <= merits[count - 1]))
            continue;
        count += count < TYPICAL;
        uint32_t place = count - 1;
        for (; place > 0 && merits[place - 1] < merit; place--)
            merits[place] = merits[place - 1], typical[place] = typical[place - 1];
        merits[place] = merit, typical[place] = member;
    }
    while (count > 1 && merits[count - 1] < merits[0] / 2)
        count--;
    return count;
}

static uint32_t links_into(const kith_graph *graph, const kith_cover *chances, uint32_t community,
                           uint32_t node)
{
    const kith_span neighbours = kith_graph_neighbours(graph, node);
    uint32_t count = 0;
    for (uint32_t i = 0; i < neighbours.count; i++)
        count += kith_cover_strength(chances, community, neighbours.items[i]) > LIKELY;
    return count;
}

static void put_evidence(const kith_graph *graph, uint32_t node, uint32_t links,
                         const char *const columns[2], kith_text *text)
{
    const uint32_t degree = kith_graph_degree(graph, node);
    if (links > 0 && graph->links_from_columns)
        kith_text_printf(text, "%u of the %u items most like it %s there. ", links, degree,
                         links == 1 ? "is" : "are");
    else if (links > 0 && degree == 1)
        kith_text_put(text, "Its only link leads there. ");
    else if (links > 0)
        kith_text_printf(text, "%u of its %u links lead%s there. ", links, degree,
                         links == 1 ? "s" : "");
    if (columns[1])
        kith_text_printf(text, "It is like the members in `%s` and `%s`. ", columns[0], columns[1]);
    else if (columns[0])
        kith_text_printf(text, "It is like the members in `%s`. ", columns[0]);
    if (text->length == 0)
        kith_text_put(text, "Members such as {b} are a few links away. ");
    if (!text->failed)
        text->chars[--text->length] = '\0';
}

bool kith_suggest_community(const kith_selection *selection, const kith_cover *chances,
                            uint32_t node, kith_option option, kith_questions *questions)
{
    const kith_graph *graph = selection->graph;
    uint32_t typical[TYPICAL];
    const kith_span members = {typical,
                               list_typical(graph, chances, option.community, node, typical)};
    if (members.count == 0)
        return true;
    const char *columns[2];
    if (!kith_model_likest_columns(selection->model, node, members, columns))
        return false;
    kith_text text = {0};
    put_evidence(graph, node, links_into(graph, chances, option.community, node), columns, &text);
    const bool ok =
        !text.failed && kith_questions_suggest(questions, kith_cover_id(chances, option.community),
                                               typical[0], option.chance, kith_text_get(&text));
    free(text.chars);
    return ok;
}
