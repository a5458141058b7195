/* Ids are text and kept exactly, so one node that is spelt in two ways becomes two. */
#include <string.h>
#include <utf8proc.h>

#include "io/read/cells.h"
#include "io/read/network/draft.h"

/* Spellings are compared in networks small enough to have been typed. */
enum { MOST_COMPARED = 20000, SHORTEST_COMPARED = 3, LONGEST_COMPARED = 200 };

static void warn(kith_report *report, const char *first, const char *second)
{
    const bool unseen = !strstr(first, "\xc2\xa0") != !strstr(second, "\xc2\xa0");
    kith_warn(
        report,
        "'%.60s' and '%.60s' are different nodes, since %s; if they are one, write them alike",
        first, second, unseen ? "one has a no-break space" : "ids are kept exactly");
}

/* pandas writes 7.0 in a column that has a gap, and R writes 100000 as 1e+05. */
static bool warn_of_numbers(kith_report *report, const kith_graph *graph)
{
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const char *id = kith_graph_id(graph, node), *rest = id + strspn(id, "0123456789");
        char plain[32];
        double value = 0;
        if (rest == id || (strcmp(rest, ".0") != 0 && !kith_starts_with(rest, "e+")) ||
            !kith_parse_double(id, &value))
            continue;
        kith_spell_number(value, plain);
        if (strcmp(plain, id) != 0 && kith_graph_find(graph, plain) != KITH_NONE) {
            warn(report, plain, id);
            return true;
        }
    }
    return false;
}

/* Adds the id without its case, its width, its kind of space and a last full stop. */
static uint32_t add_folded(kith_interner *folded, const char *id)
{
    char *plain = (char *)utf8proc_NFKC_Casefold((const uint8_t *)id);
    if (!plain)
        return KITH_NONE;
    const size_t length = strlen(plain);
    const uint32_t place =
        kith_interner_add(folded, plain, length - (length && plain[length - 1] == '.'));
    free(plain);
    return place;
}

/* Where many ids differ only so, as the genes of two species do, it is meant. */
static void warn_of_spellings(kith_report *report, const kith_graph *graph)
{
    kith_interner folded = {0};
    kith_u32s nodes = {0}; /* beside the folded ids */
    kith_edge example = {0};
    uint32_t twins = 0;
    for (uint32_t node = 0; node < graph->node_count && kith_sound(report); node++) {
        const char *id = kith_graph_id(graph, node);
        if (strlen(id) < SHORTEST_COMPARED || strlen(id) > LONGEST_COMPARED)
            continue;
        const uint32_t place = add_folded(&folded, id);
        if (place >= nodes.count)
            kith_have(report, place != KITH_NONE && kith_vec_push(&nodes, node));
        else if (!twins++)
            example = (kith_edge){nodes.items[place], node};
    }
    if (twins && twins <= 2 + graph->node_count / 20)
        warn(report, kith_graph_id(graph, example.a), kith_graph_id(graph, example.b));
    kith_interner_release(&folded);
    free(nodes.items);
}

void kith_warn_of_twins(kith_report *report, const kith_graph *graph)
{
    if (!warn_of_numbers(report, graph) && graph->node_count <= MOST_COMPARED)
        warn_of_spellings(report, graph);
}
