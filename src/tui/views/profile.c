#include "tui/views/profile.h"

#include <string.h>

#include "tui/phrases.h"
#include "tui/widgets.h"

/* The marks of a huge community come from an even sample of it, to keep a key instant. */
enum { MOST_SAMPLED = 2000 };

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

/* A change far from the latest answer is the detector's own wavering, and is told as that. */
static void draw_changes(const tui_scene *scene, uint32_t community, tui_box *box)
{
    const kith_identity *identity = &scene->state->identities[community];
    const bool is_new = identity->is_new && kith_session_state_count(scene->loop) > 1;
    const bool told = is_new || identity->split_from || identity->merged_with;
    if (!told && !identity->gained && !identity->lost)
        return;
    tui_pen pen = tui_line(tui_cut_top(box, 1), 0);
    const bool caused = identity->caused;
    if (told) {
        tui_put(&pen, TUI_MUTED, caused ? "Lately: " : "In the last run: ");
        tui_put_change(&pen, scene, community, false);
        return;
    }
    const kith_span now = kith_cover_members(scene->state->cover, community);
    const kith_span before = members_before(scene, identity);
    if (identity->gained) {
        tui_printf(&pen, caused ? TUI_GOOD : TUI_MUTED, "%s %s",
                   caused ? "gained" : "the last run added", tui_count(identity->gained).text);
        put_difference(&pen, scene->graph, now, before);
    }
    if (identity->gained && identity->lost)
        pen = tui_line(tui_cut_top(box, 1), 0);
    if (identity->lost) {
        tui_printf(&pen, caused ? TUI_BAD : TUI_MUTED, "%s %s",
                   caused ? "lost" : "the last run dropped", tui_count(identity->lost).text);
        put_difference(&pen, scene->graph, before, now);
    }
}

static void find_marks(tui_profile *profile, const tui_scene *scene, uint32_t community)
{
    const kith_enrichment *enrichment = scene->enrichment;
    const uint32_t number = scene->state->identities[community].number;
    if (!enrichment || (profile->version == scene->version && profile->number == number))
        return;
    tui_profile_release(profile);
    *profile = (tui_profile){.version = scene->version, .number = number};
    const kith_span all = kith_cover_members(scene->state->cover, community);
    uint32_t sample[MOST_SAMPLED];
    const uint32_t sampled = KITH_MIN(all.count, MOST_SAMPLED);
    for (uint64_t i = 0; i < sampled; i++)
        sample[i] = all.items[i * all.count / sampled];
    kith_mark marks[TUI_MOST_MARKS];
    const size_t count =
        kith_enrichment_marks(enrichment, (kith_span){sample, sampled},
                              scene->state->cover->community_count, marks, KITH_COUNT(marks));
    for (const kith_mark *mark = marks; mark < marks + count; mark++)
        if (!kith_strings_put(&profile->marks, scene->graph->attributes.items[mark->column].name) ||
            !kith_strings_printf(&profile->marks, "%s %s", tui_brief(mark->value).text,
                                 tui_percent((double)mark->inside / mark->size).text))
            return;
}

/* A row for each column. A value shows whole or not at all: a share cut short reads as another. */
static void draw_marks(const kith_strings *marks, tui_box box)
{
    const uint32_t count = kith_strings_count(marks) / 2;
    bool shown[TUI_MOST_MARKS] = {0};
    for (uint32_t first = 0; first < count && box.height > 0; first++) {
        if (shown[first])
            continue;
        const char *column = kith_strings_get(marks, 2 * first), *joint = ": ";
        const int width = tui_width(kith_strings_get(marks, 2 * first + 1)) + 2;
        if (width + 4 > box.width)
            continue;
        tui_pen pen = tui_line(tui_cut_top(&box, 1), 0);
        tui_put_within(&pen, box.width - width, TUI_MUTED, column);
        for (uint32_t i = first; i < count; i++) {
            const char *value = kith_strings_get(marks, 2 * i + 1);
            if (strcmp(kith_strings_get(marks, 2 * i), column) != 0)
                continue;
            shown[i] = true;
            if (tui_width(value) + 2 > tui_room(&pen))
                continue;
            tui_put(&pen, TUI_MUTED, joint);
            tui_put(&pen, TUI_PLAIN, value);
            joint = ", ";
        }
    }
}

void tui_profile_draw(tui_profile *profile, const tui_members *members, const tui_scene *scene,
                      tui_box *box)
{
    const uint32_t community = members->community;
    const kith_identity *identity = &scene->state->identities[community];
    tui_box rows = tui_cut_top(box, box->height >= 28 ? 7 : box->height >= 16 ? 5 : 3);
    tui_pen pen = tui_line(tui_cut_top(&rows, 1), 0);
    tui_printf_right(&pen, TUI_MUTED, " no. %u", members->number);
    tui_put_community(&pen, scene, community, tui_room(&pen));
    if (!kith_session_given_name(scene->loop, members->number) && tui_room(&pen) >= 10)
        tui_put(&pen, TUI_MUTED, tui_room(&pen) >= 16 ? " (not named yet)" : " (unnamed)");
    pen = tui_line(tui_cut_top(&rows, 1), 0);
    tui_put(&pen, TUI_PLAIN, tui_counted(members->order.count, "member").text);
    if (identity->locked)
        tui_put(&pen, TUI_GOOD, ", locked");
    else if (identity->confirmed > 0)
        tui_printf(&pen, TUI_GOOD, ", %s confirmed", tui_count(identity->confirmed).text);
    const tui_figure elsewhere = tui_count(members->overlapping);
    if (members->overlapping > 0 && tui_room(&pen) >= tui_width(elsewhere.text) + 17)
        tui_printf(&pen, TUI_PLAIN, ", %s also elsewhere", elsewhere.text);
    draw_changes(scene, community, &rows);
    find_marks(profile, scene, community);
    if (profile->number == members->number)
        draw_marks(&profile->marks, rows);
}

void tui_profile_release(tui_profile *profile)
{
    kith_strings_release(&profile->marks);
}
