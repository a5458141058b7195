#include "tui/views/changes.h"

#include "tui/phrases.h"
#include "tui/widgets.h"

/* The members in the state before the one on show; none if that is no longer kept. */
static kith_span members_before(const tui_scene *scene, const kith_identity *identity)
{
    const size_t count = kith_session_state_count(scene->loop);
    for (size_t back = 0; back + 1 < count; back++) {
        const kith_cover *before = kith_session_state(scene->loop, back + 1)->cover;
        if (kith_session_state(scene->loop, back) == scene->state &&
            identity->before < before->community_count)
            return kith_cover_members(before, identity->before);
    }
    return (kith_span){0};
}

/* Names the nodes of `these` that `those` lacks, as far as the row goes. */
static void put_difference(tui_pen *pen, const kith_graph *graph, kith_span these, kith_span those)
{
    const char *joint = ": ";
    for (uint32_t i = 0; those.count > 0 && i < these.count && tui_room(pen) > 0; i++) {
        if (kith_span_has(those, these.items[i]))
            continue;
        tui_printf(pen, TUI_PLAIN, "%s%s", joint,
                   tui_brief(kith_graph_name(graph, these.items[i])).text);
        joint = ", ";
    }
}

void tui_changes_draw(const tui_scene *scene, uint32_t community, tui_box *box)
{
    const kith_identity *identity = &scene->state->identities[community];
    const bool is_new = identity->is_new && kith_session_state_count(scene->loop) > 1;
    const bool told = is_new || identity->split_from || identity->merged_with;
    const bool moved = !identity->is_new && (identity->gained || identity->lost);
    if (told || !moved) {
        tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
        tui_put(&pen, TUI_MUTED, told ? "Lately: " : "No change lately.");
        if (told)
            tui_put_change(&pen, scene, community, false);
    }
    const kith_span now = kith_cover_members(scene->state->cover, community);
    const kith_span before = members_before(scene, identity);
    if (moved && identity->gained) {
        tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
        tui_printf(&pen, TUI_GOOD, "gained %s", tui_count(identity->gained).text);
        put_difference(&pen, scene->graph, now, before);
    }
    if (moved && identity->lost) {
        tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
        tui_printf(&pen, TUI_BAD, "lost %s", tui_count(identity->lost).text);
        put_difference(&pen, scene->graph, before, now);
    }
}
