/* A card for each community. */

#include "export/description.h"
#include "export/report/page.h"
#include "graph/enrichment.h"

enum { MOST_MEMBERS = 40, MOST_MARKS = 3 };

static void write_member(const kith_page *page, uint32_t community, uint32_t node)
{
    const kith_cover *cover = page->state->cover;
    const bool confirmed = kith_described_confirmed(page->described, community, node);
    const bool shared = kith_page_is_shared(page, node);
    fprintf(page->out, "%s%s", confirmed ? "<b>" : "", shared ? "<i>" : "");
    kith_page_node(page, node);
    fprintf(page->out, "%s%s", shared ? "</i>" : "", confirmed ? "</b>" : "");
    if (shared && !confirmed && cover->strengths)
        fprintf(page->out, "&nbsp;<small>%.0f%%</small>",
                100.0 * kith_cover_strength(cover, community, node));
}

static void write_heading(const kith_page *page, uint32_t community)
{
    const uint32_t size = kith_cover_members(page->state->cover, community).count;
    const uint32_t largest = kith_cover_members(page->state->cover, page->listed.items[0]).count;
    const uint32_t number = kith_described_number(page->described, community);
    fprintf(page->out,
            "<div class=\"card community\" id=\"c%" PRIu32 "\"><h3><small>no. %" PRIu32
            " · %" PRIu32 " member%s</small>",
            number, number, size, size == 1 ? "" : "s");
    kith_page_text(page, kith_described_name(page->described, community));
    fprintf(page->out, "</h3><div class=\"bar\" style=\"color:#%06" PRIx32 ";width:%.0f%%\"></div>",
            page->colours[community], fmax(100.0 * size / largest, 2));
}

static void write_mark(const kith_page *page, const kith_mark *mark)
{
    fputs("<p class=\"mark\"><bdi>", page->out);
    kith_page_text(page, page->graph->attributes.items[mark->column].name);
    fputs("</bdi>: <bdi>", page->out);
    kith_page_text(page, mark->value);
    fprintf(page->out,
            "</bdi> <small>%" PRIu32 " of %" PRIu32 " here, %" PRIu32 " of %" PRIu32
            " in all; p&nbsp;%s&nbsp;%.2g%s</small></p>",
            mark->inside, mark->size, mark->overall, mark->total,
            mark->p < KITH_LEAST_P ? "&lt;" : "=", fmax(mark->p, KITH_LEAST_P),
            mark->is_evidence ? "†" : "");
}

static bool write_card(const kith_page *page, const kith_enrichment *enrichment, uint32_t community,
                       bool *dependent)
{
    const kith_cover *cover = page->state->cover;
    const kith_span members = kith_cover_members(cover, community);
    kith_mark marks[MOST_MARKS];
    size_t mark_count = 0;
    kith_u32s typical = {0};
    const bool listed = kith_enrichment_list_marks(enrichment, members, cover->community_count,
                                                   marks, MOST_MARKS, &mark_count) &&
                        kith_typical_members(page->graph, cover, community, MOST_MEMBERS, &typical);
    write_heading(page, community);
    for (size_t i = 0; i < mark_count; i++) {
        write_mark(page, &marks[i]);
        *dependent |= marks[i].is_evidence;
    }
    fputs("<p>", page->out);
    for (size_t i = 0; i < typical.count; i++) {
        fputs(i ? "&nbsp;· " : "", page->out);
        write_member(page, community, typical.items[i]);
    }
    if (members.count > typical.count)
        fprintf(page->out, " <span class=\"muted\">and %zu more</span>",
                members.count - typical.count);
    fputs("</p></div>\n", page->out);
    free(typical.items);
    return listed;
}

bool kith_page_communities(const kith_page *page)
{
    const kith_enrichment *enrichment = kith_session_enrichment(page->session);
    if (!enrichment)
        return false;
    fputs(
        "<p class=\"muted\">Each has the values that mark it out, with corrected p-values, and "
        "then its "
        "members, most typical first. One in <b>bold</b> is confirmed. One in <i>italics</i> is in "
        "several communities, with its strength here. A community that was given no name has one "
        "that "
        "kith suggests.</p>\n<div class=\"grid\">\n",
        page->out);
    bool whole = true, dependent = false;
    for (size_t i = 0; whole && i < page->listed.count; i++)
        whole = write_card(page, enrichment, page->listed.items[i], &dependent);
    fputs(dependent ? "</div>\n<p class=\"muted note\">† " KITH_DEPENDENCE_NOTE "</p>\n"
                    : "</div>\n",
          page->out);
    return whole;
}
