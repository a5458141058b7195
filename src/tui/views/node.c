#include "tui/views/node.h"

#include "tui/phrases.h"
#include "tui/widgets.h"

enum { MOST_EXPLAINED = 6, MOST_SUGGESTED = 3 };

static void explain(tui_node_pane *pane, const tui_scene *scene, uint32_t community)
{
    const kith_enrichment *enrichment = scene->enrichment;
    kith_text why = {0};
    if (enrichment)
        kith_explain_membership(enrichment, kith_cover_members(scene->state->cover, community),
                                pane->node, &why);
    if (kith_vec_reserve(&pane->communities, pane->communities.count + 1) &&
        kith_strings_put(&pane->reasons, kith_text_get(&why)))
        pane->communities.items[pane->communities.count++] = community;
    free(why.chars);
}

static void load(tui_node_pane *pane, const tui_scene *scene, uint32_t node, uint32_t first)
{
    if (pane->version == scene->version && pane->node == node && pane->first == first)
        return;
    pane->version = scene->version;
    pane->node = node;
    pane->first = first;
    pane->communities.count = 0;
    kith_strings_release(&pane->reasons);
    const kith_span own = kith_cover_of(scene->state->cover, node);
    if (first != KITH_NONE)
        explain(pane, scene, first);
    for (uint32_t i = 0; i < own.count && pane->communities.count < MOST_EXPLAINED; i++)
        if (own.items[i] != first)
            explain(pane, scene, own.items[i]);
    if (own.count > 0 || scene->state != kith_session_state(scene->loop, 0))
        return;
    kith_suggestion likeliest[MOST_SUGGESTED];
    const size_t count = kith_session_suggestions(scene->loop, node, likeliest, MOST_SUGGESTED);
    for (size_t i = 0; i < count; i++)
        explain(pane, scene, likeliest[i].community);
}

static void flow_reasons(tui_flow *flow, const tui_node_pane *pane, const tui_scene *scene)
{
    const kith_cover *cover = scene->state->cover;
    const uint32_t own = kith_cover_of(cover, pane->node).count;
    if (own == 0) {
        tui_flow_put(flow, TUI_PLAIN,
                     kith_session_node_is_confirmed(scene->loop, pane->node)
                         ? "Confirmed to be in no community."
                         : "In no community.");
        tui_flow_put(flow, TUI_MUTED, pane->communities.count ? " The nearest:" : "");
        tui_flow_break(flow);
    }
    for (uint32_t i = 0; i < pane->communities.count; i++) {
        const uint32_t community = pane->communities.items[i];
        const tui_look look = tui_look_of(scene, community);
        const char *why = kith_strings_get(&pane->reasons, i);
        tui_flow_label(flow, look.style, look.mark, 2);
        tui_flow_put(flow, look.style | TUI_BOLD, tui_community_name(scene, community).text);
        if (kith_session_is_confirmed(scene->loop, scene->state->identities[community].number,
                                      pane->node))
            tui_flow_put(flow, TUI_GOOD, "  confirmed");
        else if (own > 0)
            tui_flow_printf(flow, TUI_PLAIN, "  inferred, strength %s",
                            tui_percent(kith_cover_strength(cover, community, pane->node)).text);
        if (*why)
            tui_flow_printf(flow, TUI_MUTED, "\n%s", why);
        tui_flow_break(flow);
    }
    if (own > pane->communities.count)
        tui_flow_printf(flow, TUI_MUTED, "and %s more",
                        tui_count(own - pane->communities.count).text);
}

void tui_node_pane_draw(tui_node_pane *pane, const tui_scene *scene, uint32_t node, uint32_t first,
                        tui_box box)
{
    load(pane, scene, node, first);
    tui_flow flow = tui_flow_measuring(box.width);
    flow_reasons(&flow, pane, scene);
    const int for_reasons = tui_flow_break(&flow) + 1;
    tui_card_pane_draw(&pane->card, scene, node, &box, 0,
                       box.height - KITH_MIN(for_reasons, box.height / 2));
    tui_cut_top(&box, box.height > for_reasons);
    tui_cut_heading(&box, "Where it is, and why");
    flow = tui_flow_in(box, 0);
    flow_reasons(&flow, pane, scene);
    tui_flow_finish(&flow);
}

void tui_node_pane_release(tui_node_pane *pane)
{
    tui_attributes_release(&pane->card.attributes);
    free(pane->communities.items);
    kith_strings_release(&pane->reasons);
}
