#include "tui/phrases.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "session/audit.h"
#include "tui/steps.h"
#include "tui/widgets.h"

static tui_short shortened(const char *name, int columns, const char *ending)
{
    enum { MOST_BYTES = 256 };
    const char *end = name;
    for (int width = 0; *end && width < columns && end - name < MOST_BYTES;)
        width += tui_glyph_next(&end).width;
    tui_short brief;
    snprintf(brief.text, sizeof brief.text, "%.*s%s%s", (int)(end - name), name, *end ? "…" : "",
             ending);
    return brief;
}

tui_short tui_brief(const char *name)
{
    return shortened(name, 32, "");
}

tui_short tui_community_name(const tui_scene *scene, uint32_t community)
{
    const char *name = kith_session_community_name(scene->loop, scene->state, community);
    const bool given =
        kith_session_given_name(scene->loop, scene->state->identities[community].number);
    const kith_span members = kith_cover_members(scene->state->cover, community);
    for (uint32_t i = 0; !given && i < members.count; i++)
        if (strcmp(name, kith_graph_name(scene->graph, members.items[i])) == 0)
            return shortened(name, 24, " & co.");
    return shortened(name, 80, "");
}

/* One that has been merged away or dissolved keeps the name that it last had. */
tui_short tui_name_by_number(const tui_scene *scene, uint32_t number)
{
    enum { MOST_STATES_SEARCHED = 20 };
    tui_scene then = *scene;
    uint32_t community = scene->state ? kith_state_find(scene->state, number) : KITH_NONE;
    const char *given = community == KITH_NONE ? kith_session_last_name(scene->loop, number) : NULL;
    if (given)
        return shortened(given, 80, "");
    for (size_t back = 0; community == KITH_NONE && !scene->blind && back < MOST_STATES_SEARCHED &&
                          (then.state = kith_session_state(scene->loop, back));
         back++)
        community = kith_state_find(then.state, number);
    if (community != KITH_NONE)
        return tui_community_name(&then, community);
    tui_short name;
    snprintf(name.text, sizeof name.text, "community %u", number);
    return name;
}

void tui_put_typical(tui_pen *pen, const tui_scene *scene, uint32_t community, uint32_t except)
{
    enum { MOST_WEIGHED = 500 };
    const kith_cover *cover = scene->state->cover;
    const kith_span members = kith_cover_members(cover, community);
    const uint32_t weighed = KITH_MIN(members.count, MOST_WEIGHED);
    uint64_t keys[MOST_WEIGHED];
    uint32_t count = 0;
    for (uint64_t i = 0; i < weighed; i++) {
        const uint64_t place = i * members.count / weighed;
        const uint32_t node = members.items[place], degree = kith_graph_degree(scene->graph, node);
        const bool sure = (!cover->strengths ||
                           cover->strengths[cover->member_offsets[community] + place] > 0.8F) &&
                          kith_cover_of(cover, node).count == 1;
        const bool confirmed = scene->state->identities[community].confirmed &&
                               kith_session_is_confirmed(
                                   scene->loop, scene->state->identities[community].number, node);
        if (node != except)
            keys[count++] =
                (uint64_t) ~((uint32_t)(2 * confirmed + sure) << 24 | KITH_MIN(degree, 0xffffff))
                    << 32 |
                node;
    }
    kith_sort_u64(keys, count);
    uint32_t left = members.count - kith_span_has(members, except);
    for (uint32_t i = 0; i < count; i++, left--) {
        const char *name = kith_graph_name(scene->graph, (uint32_t)keys[i]);
        const int room = tui_room(pen) - (left > 1 ? 2 + tui_width(tui_count(left - 1).text) : 0);
        if (i > 0 && tui_width_up_to(name, room) + 2 > room)
            break;
        tui_put(pen, TUI_PLAIN, i > 0 ? ", " : "");
        tui_put_within(pen, room, TUI_PLAIN, name);
    }
    if (left > 0)
        tui_printf(pen, TUI_MUTED, " +%s", tui_count(left).text);
}

const char *tui_relation_word(kith_relation relation)
{
    return relation == KITH_NO_LINK ? "skipped" : kith_relation_word(relation);
}

tui_style tui_relation_style(kith_relation relation)
{
    return relation == KITH_NO_LINK ? TUI_MUTED : relation == KITH_MUST_LINK ? TUI_GOOD : TUI_WARN;
}

/* Whole items only: "Andes +2  Brazil & co. −1". */
static void put_news(tui_pen *pen, const tui_scene *scene)
{
    enum { LONGEST_NAME = 22, LONGEST_CHANGE = 8 };
    for (uint32_t c = 0; scene->state && c < scene->state->cover->community_count; c++) {
        if (!tui_is_news(scene, c))
            continue;
        const int name = 2 + tui_width(tui_community_name(scene, c).text);
        if (2 + KITH_MIN(name, LONGEST_NAME) + 1 + LONGEST_CHANGE > tui_room(pen))
            return;
        tui_take(pen, 2);
        tui_put_community(pen, scene, c, LONGEST_NAME);
        tui_take(pen, 1);
        tui_pen change = {pen->x, pen->y, pen->x + LONGEST_CHANGE};
        tui_put_change(&change, scene, c, true);
        pen->x = change.x;
    }
}

void tui_put_last_answer(tui_pen *pen, const tui_scene *scene)
{
    if (scene->last_statement.place == KITH_NONE)
        return;
    const kith_ledger *ledger = kith_session_info(scene->loop).ledger;
    const kith_entry *last = kith_ledger_entry(ledger, scene->last_statement.place);
    const int most = (tui_room(pen) - 24) / 2;
    tui_put(pen, TUI_MUTED, "Last: ");
    if (last->kind == KITH_STATEMENT_PAIR) {
        tui_put_within(pen, most, TUI_PLAIN, kith_graph_name(scene->graph, last->a));
        tui_put(pen, TUI_MUTED, " and ");
        tui_put_within(pen, most, TUI_PLAIN, kith_graph_name(scene->graph, last->b));
        tui_put(pen, TUI_MUTED, ", ");
        tui_printf(pen, tui_relation_style(last->relation) | TUI_BOLD, "%s.",
                   tui_relation_word(last->relation));
    } else {
        kith_text text = {0};
        tui_describe_step(scene, scene->last_statement, &text);
        tui_end_sentence(&text);
        tui_put(pen, TUI_PLAIN, kith_text_get(&text));
        free(text.chars);
    }
    const kith_outlook *outlook = scene->blind ? NULL : scene->progress.outlook;
    put_news(pen, scene);
    if (outlook && outlook->doubtful.count > 0 && tui_room(pen) >= 24)
        tui_printf_right(pen, TUI_MUTED, "%s doubtful: view 5",
                         tui_count(outlook->doubtful.count).text);
}

void tui_put_community(tui_pen *pen, const tui_scene *scene, uint32_t community, int most)
{
    const tui_look look = tui_look_of(scene, community);
    tui_printf(pen, look.style, "%s ", look.mark);
    const bool named =
        kith_session_given_name(scene->loop, scene->state->identities[community].number);
    tui_put_within(pen, most - 2, look.style | (named ? TUI_BOLD : 0),
                   tui_community_name(scene, community).text);
}

void tui_put_communities_of(tui_pen *pen, const tui_scene *scene, uint32_t node, uint32_t except)
{
    enum { ROOM_FOR_A_NAME = 8, ROOM_FOR_A_COUNT = 4 };
    const kith_span all = kith_cover_of(scene->state->cover, node);
    uint32_t left = all.count - kith_span_has(all, except);
    for (uint32_t i = 0; i < all.count; i++) {
        if (all.items[i] == except)
            continue;
        const tui_look look = tui_look_of(scene, all.items[i]);
        const int share = tui_room(pen) / (int)KITH_MAX(left, 1);
        if (left > 1 && tui_room(pen) < 2 + ROOM_FOR_A_COUNT) {
            tui_printf(pen, TUI_MUTED, "+%u", left);
            return;
        }
        if (share >= ROOM_FOR_A_NAME)
            tui_put_community(pen, scene, all.items[i], share);
        else
            tui_put(pen, look.style, look.mark);
        tui_take(pen, 1);
        left--;
    }
}

bool tui_is_news(const tui_scene *scene, uint32_t community)
{
    const kith_identity *identity = &scene->state->identities[community];
    const bool changed =
        identity->gained || identity->lost || identity->is_new || identity->merged_with;
    if (!changed || !identity->caused)
        return false;
    /* A statement that changed nothing leaves the state of the one before it on show. */
    return scene->state != kith_session_state(scene->loop, 0) ||
           scene->state->moment >= scene->ledger_length;
}

/* A count that is cut short would read as another. */
static bool counts_fit(const tui_pen *pen, const kith_identity *identity)
{
    const int gained = identity->gained ? 2 + tui_width(tui_count(identity->gained).text) : 0;
    const int lost = identity->lost ? 2 + tui_width(tui_count(identity->lost).text) : 0;
    return gained + lost - 1 <= tui_room(pen);
}

static void put_net_change(tui_pen *pen, const kith_identity *identity)
{
    if (identity->gained == identity->lost)
        tui_put(pen, TUI_ACCENT, "moved");
    else if (identity->gained > identity->lost)
        tui_put(pen, TUI_GOOD, "grew");
    else
        tui_put(pen, TUI_BAD, "shrank");
}

static void put_moved(tui_pen *pen, const tui_scene *scene, bool gained, uint32_t count,
                      uint32_t named)
{
    const tui_style style = gained ? TUI_GOOD : TUI_BAD;
    if (count == 0)
        return;
    const char *name =
        named == KITH_NONE || count > 1 ? NULL : kith_graph_name(scene->graph, named);
    if (!name)
        tui_printf(pen, style, "%s%s", gained ? "+" : "−", tui_count(count).text);
    else /* "lost 1235" would read as a count. */
        tui_printf(pen, style, "%s %s%s", gained ? "gained" : "lost",
                   *name >= '0' && *name <= '9' ? "node " : "", name);
    tui_take(pen, 1);
}

void tui_put_change(tui_pen *pen, const tui_scene *scene, uint32_t community, bool brief)
{
    const kith_identity *identity = &scene->state->identities[community];
    const uint32_t relative = identity->split_from ? identity->split_from : identity->merged_with;
    if (relative && brief) {
        tui_put(pen, TUI_ACCENT, identity->split_from ? "split" : "merged");
    } else if (relative) {
        tui_printf(pen, TUI_ACCENT, "%s %s", identity->split_from ? "split from" : "merged with",
                   tui_name_by_number(scene, relative).text);
    } else if (identity->is_new) {
        tui_put(pen, TUI_ACCENT, kith_session_state_count(scene->loop) > 1 ? "new" : "");
    } else if (!counts_fit(pen, identity)) {
        put_net_change(pen, identity);
    } else {
        /* The first name must not push what follows it out of sight. */
        const bool counts = brief || (identity->gained && identity->lost && tui_room(pen) < 40);
        put_moved(pen, scene, true, identity->gained, counts ? KITH_NONE : identity->gained_node);
        put_moved(pen, scene, false, identity->lost, counts ? KITH_NONE : identity->lost_node);
    }
}

static void flow_outlook(tui_flow *flow, const kith_outlook *outlook)
{
    tui_flow_printf(
        flow, TUI_MUTED,
        " The affiliation detector expects %s to be wrong, and 50 more answers to move %s.",
        tui_count((uint64_t)llround(outlook->wrong_memberships)).text,
        tui_count((uint64_t)llround(outlook->next_changes)).text);
}

static void flow_stop_hint(tui_flow *flow, const tui_scene *scene, bool full)
{
    const kith_progress progress = scene->progress;
    if (progress.window == 0) {
        tui_flow_put(flow, TUI_MUTED, "Too early to say when you can stop.");
    } else {
        tui_flow_put(flow, progress.settled ? TUI_GOOD | TUI_BOLD : TUI_BOLD,
                     progress.settled ? "You could stop here: " : "Keep going: ");
        tui_flow_printf(flow, TUI_PLAIN, "the last %s moved %s of memberships.",
                        tui_counted(progress.window, "answer").text,
                        tui_percent(progress.moved).text);
    }
    if (full && progress.outlook && progress.window > 0)
        flow_outlook(flow, progress.outlook);
}

void tui_cut_stop_hint(tui_box *box, const tui_scene *scene, bool full, int least_rows)
{
    tui_flow flow = tui_flow_measuring(box->width);
    flow_stop_hint(&flow, scene, full);
    const int rows = tui_flow_break(&flow);
    flow = tui_flow_in(tui_cut_bottom(box, KITH_MAX(rows, least_rows)), 0);
    flow_stop_hint(&flow, scene, full);
    tui_flow_finish(&flow);
}

void tui_describe_tally(kith_ledger_counts tally, kith_text *text)
{
    if (tally.placements > 0)
        kith_text_printf(text, "%s, ", tui_counted(tally.placements, "placement").text);
    if (tally.placements == 0 || tally.must_links + tally.cannot_links > 0)
        kith_text_printf(text, "%s same, %s different, ", tui_count(tally.must_links).text,
                         tui_count(tally.cannot_links).text);
    kith_text_printf(text, "%s skipped.", tui_count(tally.skipped).text);
}

void tui_describe_audit(const kith_session *loop, kith_text *text)
{
    const kith_audit audit = kith_session_audit(loop);
    kith_audit_put(&audit, text);
}

void tui_describe_agreement(const kith_ledger *ledger, kith_text *text)
{
    kith_agreement agreement = {0};
    if (kith_ledger_agreement(ledger, &agreement, NULL) != KITH_OK || agreement.annotators < 2)
        return;
    if (agreement.shared_pairs == 0) {
        kith_text_printf(text, "%u annotators, with no question in common.", agreement.annotators);
        return;
    }
    kith_text_printf(text, "%u annotators agree %s of the time on %s", agreement.annotators,
                     tui_percent(agreement.observed).text,
                     tui_counted(agreement.shared_pairs, "question").text);
    if (!isnan(agreement.kappa))
        kith_text_printf(text, " (%s kappa %s)", agreement.method,
                         tui_decimal(agreement.kappa, 2).text);
    kith_text_put(text, ".");
}
