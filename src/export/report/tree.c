/* The communities as a tree, with how much of each is confirmed. */

#include "export/report/page.h"

enum { DEEPEST_INDENT = 8 };

static void write_row(const kith_page *page, uint32_t community, uint32_t depth)
{
    const kith_described_cover *described = page->described;
    const uint32_t size = kith_cover_members(described->cover, community).count;
    const uint32_t largest = kith_cover_members(described->cover, page->listed.items[0]).count;
    const uint32_t confirmed = kith_described_confirmed_count(described, community);
    const uint32_t number = kith_described_number(described, community);
    fprintf(page->out,
            "<tr><td class=\"n muted\">%" PRIu32 "</td><td style=\"padding-left:%" PRIu32 "px\">%s"
            "<span class=\"dot\" style=\"color:#%06" PRIx32 "\"></span><a href=\"#c%" PRIu32
            "\"><bdi>",
            number, depth ? 22 * KITH_MIN(depth, DEEPEST_INDENT) - 10 : 8,
            depth ? "<span class=\"muted\">└ </span>" : "", page->colours[community], number);
    kith_page_text(page, kith_described_name(described, community));
    fprintf(page->out, "</bdi></a>%s</td>",
            page->state->identities[community].locked ? " <small>locked</small>" : "");
    kith_page_figure(page, size, 0);
    kith_page_figure(page, confirmed, 0);
    kith_page_figure(page, size - confirmed, 0);
    fprintf(page->out,
            "<td class=\"share\" style=\"color:#%06" PRIx32 "\"><b style=\"width:%.1f%%\"></b>"
            "<i style=\"width:%.1f%%\"></i></td></tr>\n",
            page->colours[community], 99.0 * confirmed / largest,
            99.0 * (size - confirmed) / largest);
}

/* A parent that is not listed leaves its child at the top. */
static uint32_t listed_parent(const kith_page *page, uint32_t community)
{
    const uint32_t parent = kith_described_parent(page->described, community);
    for (size_t i = 0; parent != KITH_NONE && i < page->listed.count; i++)
        if (page->listed.items[i] == parent)
            return parent;
    return KITH_NONE;
}

static void write_children(const kith_page *page, uint32_t parent, uint32_t depth)
{
    for (size_t i = 0; i < page->listed.count; i++)
        if (listed_parent(page, page->listed.items[i]) == parent) {
            write_row(page, page->listed.items[i], depth);
            write_children(page, page->listed.items[i], depth + 1);
        }
}

bool kith_page_tree(const kith_page *page)
{
    const uint32_t total = page->state->cover->community_count;
    fputs(
        "<p class=\"muted\">A community stands under the one that it is nested in. In a bar, the "
        "solid "
        "part is the members that a person confirmed, and the pale part those that kith inferred.",
        page->out);
    if (page->listed.count < total)
        fprintf(page->out,
                " These are %zu of %" PRIu32 ": those with confirmed members, then the largest. "
                "<code>kith export SESSION summary</code> writes them all.",
                page->listed.count, total);
    fputs("</p>\n<div class=\"card table\"><table>\n<tr><th class=\"n\">no.</th><th>community</th>"
          "<th class=\"n\">members</th><th class=\"n\">confirmed</th><th "
          "class=\"n\">inferred</th><th></th></tr>\n",
          page->out);
    write_children(page, KITH_NONE, 0);
    fputs("</table></div>\n", page->out);
    return true;
}
