#include "tui/summary.h"

#include <string.h>

#include "tui/phrases.h"

void tui_list_warnings(tui_menu *menu, const kith_strings *warnings)
{
    for (uint32_t i = 0; i < kith_strings_count(warnings); i++)
        tui_menu_add(menu, TUI_ITEM_WARNING, NULL, "%s", kith_strings_get(warnings, i));
}

static void add_guesses(tui_menu *menu, const kith_strings *understood)
{
    kith_text text = {0};
    for (uint32_t i = 0; i < kith_strings_count(understood); i++)
        kith_text_printf(&text, "%s%s", i ? " · " : "", kith_strings_get(understood, i));
    if (text.length > 0)
        tui_menu_add(menu, TUI_ITEM_ENTRY, "read as", "%s", text.chars);
    free(text.chars);
}

static void add_cleaning(tui_menu *menu, const kith_reading *reading)
{
    if (reading->repeats_merged || reading->self_loops_dropped || reading->isolated_nodes)
        tui_menu_add(menu, TUI_ITEM_ENTRY, "tidied", "%s merged, %s dropped, %s kept",
                     tui_counted(reading->repeats_merged, "repeated link").text,
                     tui_counted(reading->self_loops_dropped, "self-link").text,
                     tui_counted(reading->isolated_nodes, "unlinked node").text);
}

/* One link by its names shows at a glance whether the right columns were read. */
static void add_example(tui_menu *menu, const kith_graph *graph)
{
    for (uint32_t node = 0; node < graph->node_count; node++)
        if (kith_graph_degree(graph, node) > 0) {
            const uint32_t other = kith_graph_neighbours(graph, node).items[0];
            tui_menu_add(menu, TUI_ITEM_ENTRY, "example", "“%s” links to “%s”",
                         tui_brief(kith_graph_name(graph, node)).text,
                         tui_brief(kith_graph_name(graph, other)).text);
            return;
        }
}

static void add_attributes(tui_menu *menu, const kith_graph *graph)
{
    kith_text names = {0};
    for (size_t i = 0; i < graph->attributes.count && i < 12; i++)
        kith_text_printf(&names, "%s%s", i ? ", " : "",
                         tui_brief(graph->attributes.items[i].name).text);
    if (graph->attributes.count > 12)
        kith_text_printf(&names, " and %zu more", graph->attributes.count - 12);
    tui_menu_add(menu, TUI_ITEM_ENTRY, "attributes", "%s",
                 names.length ? names.chars : "none; --nodes FILE adds a table of them");
    free(names.chars);
}

void tui_summarise_network(tui_menu *menu, const kith_session *loop)
{
    const kith_session_facts info = kith_session_info(loop);
    const kith_graph *graph = info.graph;
    if (info.reading->is_item_table)
        tui_menu_add(
            menu, TUI_ITEM_ENTRY, "table",
            "%s, a row each. The file has no links, so kith links each item to those most like it.",
            tui_counted(graph->node_count, "item").text);
    else
        tui_menu_add(menu, TUI_ITEM_ENTRY, "network", "%s, %s%s%s%s",
                     tui_counted(graph->node_count, "node").text,
                     tui_counted(graph->edge_count, "link").text,
                     graph->weights ? " with weights" : "", graph->layers.count ? ", in " : "",
                     graph->layers.count ? tui_counted(graph->layers.count, "layer").text : "");
    add_example(menu, graph);
    add_attributes(menu, graph);
    add_guesses(menu, &info.reading->understood);
    add_cleaning(menu, info.reading);
    tui_list_warnings(menu, &info.reading->warnings);
}

void tui_summarise_session(tui_menu *menu, const kith_session *loop)
{
    const kith_session_facts info = kith_session_info(loop);
    kith_text text = {0};
    tui_describe_tally(kith_ledger_tally(info.ledger), &text);
    kith_text_put(&text, " ");
    tui_describe_agreement(info.ledger, &text);
    tui_menu_add(menu, TUI_ITEM_ENTRY, "saved in", "%s", info.path);
    tui_menu_add(menu, TUI_ITEM_ENTRY, "made from", "%s", info.source);
    tui_menu_add(menu, TUI_ITEM_ENTRY, "annotator", "%s", info.annotator);
    tui_menu_add(menu, TUI_ITEM_ENTRY, "answers", "%s", kith_text_get(&text));
    kith_text_clear(&text);
    tui_describe_audit(loop, &text);
    if (text.length > 0)
        tui_menu_add(menu, TUI_ITEM_ENTRY, "audit", "%s", text.chars);
    if (*info.guideline)
        tui_menu_add(menu, TUI_ITEM_ENTRY, "guideline", "%s", info.guideline);
    free(text.chars);
}

/* For someone who has not read the papers. */
static const char *plain_words_for(const kith_strategy *strategy)
{
    static const struct {
        const char *name, *words;
    } known[] = {
        {"ac-slpa", "Pairs, after a published method. Good for thousands of answers."},
        {"guided", "Pairs that would settle most. Good when you have few to give."},
        {"random", "Pairs at random. Good as a baseline for the others."},
        {"sort", "Where does this one belong? Quickest if you know the nodes."},
        {"audit", "Spot checks at the end. Good for showing how right the result is."},
    };
    for (size_t i = 0; i < KITH_COUNT(known); i++)
        if (strcmp(known[i].name, strategy->name) == 0)
            return known[i].words;
    return strategy->summary;
}

void tui_list_strategies(tui_menu *menu, tui_item_kind kind)
{
    for (size_t i = 0; i < kith_strategy_count(); i++)
        tui_menu_add(menu, kind, kith_strategy_at(i)->name, "%s",
                     plain_words_for(kith_strategy_at(i)));
}

void tui_offer_strategies(tui_menu *menu, const kith_session *loop)
{
    tui_list_strategies(menu, TUI_ITEM_CHOICE);
    for (size_t i = 0; i < kith_strategy_count(); i++)
        if (kith_strategy_at(i) == kith_session_info(loop).strategy)
            menu->cursor = i;
}
