/* A card for each community. */

#include "export/report/page.h"
#include "graph/excerpt.h"

enum { MOST_CARDS = 200, MOST_MEMBERS = 40 };

static void write_member(const kith_page *page, uint32_t community, uint32_t node)
{
    const kith_cover *cover = page->state->cover;
    if (kith_cover_of(cover, node).count == 1) {
        kith_page_node(page, node);
        return;
    }
    fputs("<i>", page->out);
    kith_page_node(page, node);
    fputs("</i>", page->out);
    if (cover->strengths)
        fprintf(page->out, "&nbsp;<small>%.0f%%</small>",
                100.0 * kith_cover_strength(cover, community, node));
}

static void write_heading(const kith_page *page, uint32_t community, uint32_t largest)
{
    const uint32_t size = kith_cover_members(page->state->cover, community).count;
    const uint32_t number = page->state->identities[community].number;
    fprintf(page->out,
            "<div class=\"card community\" id=\"c%" PRIu32 "\"><h3><small>no. %" PRIu32
            " · %" PRIu32 " member%s</small>",
            number, number, size, size == 1 ? "" : "s");
    kith_page_text(page, kith_session_community_name(page->loop, page->state, community));
    fprintf(page->out, "</h3><div class=\"bar\" style=\"color:#%06" PRIx32 ";width:%.0f%%\"></div>",
            kith_page_rgb(page, community), fmax(100.0 * size / largest, 2));
}

static bool write_card(const kith_page *page, uint32_t community, uint32_t largest)
{
    const kith_span members = kith_cover_members(page->state->cover, community);
    kith_u32s best = {0};
    const bool listed = kith_best_linked(page->graph, &members, MOST_MEMBERS, &best);
    write_heading(page, community, largest);
    fputs("<p>", page->out);
    for (size_t i = 0; i < best.count; i++) {
        fputs(i ? "&nbsp;· " : "", page->out);
        write_member(page, community, best.items[i]);
    }
    if (members.count > best.count)
        fprintf(page->out, " <span class=\"muted\">and %zu more</span>",
                members.count - best.count);
    fputs("</p></div>\n", page->out);
    free(best.items);
    return listed;
}

bool kith_page_communities(const kith_page *page)
{
    const kith_cover *cover = page->state->cover;
    kith_u32s largest = {0};
    bool whole = kith_largest_communities(cover, MOST_CARDS, &largest);
    fputs("<p class=\"muted\">Members stand best-linked first. One in <i>italics</i> is in several "
          "communities, with its strength here. A community that was given no name goes by its "
          "best-linked member.",
          page->out);
    if (largest.count < cover->community_count)
        fprintf(page->out,
                " These are the %zu largest of %" PRIu32
                "; <code>kith export SESSION communities</code> writes them all.",
                largest.count, cover->community_count);
    fputs("</p>\n<div class=\"grid\">\n", page->out);
    for (size_t i = 0; whole && i < largest.count; i++)
        whole =
            write_card(page, largest.items[i], kith_cover_members(cover, largest.items[0]).count);
    fputs("</div>\n", page->out);
    free(largest.items);
    return whole;
}
