/* Why to trust the result: what people confirmed, what an audit found, and what the evidence was.
 */

#include "export/report/page.h"
#include "session/audit.h"

static void write_audit(const kith_page *page, const kith_audit *audit)
{
    if (audit->answers == 0) {
        fputs("<p class=\"muted\">There has been no audit, so it is not known how many of the "
              "inferred "
              "memberships are right. <code>--strategy audit</code> measures that.</p>\n",
              page->out);
        return;
    }
    fprintf(
        page->out,
        "<p>The audit%s drew nodes at random from the %" PRIu32
        " that were unconfirmed when it began. "
        "kith had <b>%" PRIu32 " of %" PRIu32 "</b> right.</p>\n"
        "<div class=\"card table\"><table>\n<tr><th class=\"n\">nodes judged (audit_answers)</th>"
        "<th class=\"n\">share right (audit_right)</th><th class=\"n\">95%% interval, from "
        "(audit_low)</th>"
        "<th class=\"n\">to (audit_high)</th></tr>\n<tr>",
        audit->running ? ", which is still going on," : "", audit->population, audit->right_count,
        audit->answers);
    kith_page_figure(page, audit->answers, 0);
    kith_page_figure(page, audit->right, 3);
    kith_page_figure(page, audit->low, 3);
    kith_page_figure(page, audit->high, 3);
    fputs("</tr>\n</table></div>\n", page->out);
}

bool kith_page_audit(const kith_page *page)
{
    const uint64_t all = kith_cover_size(page->state->cover), confirmed = page->confirmed;
    fprintf(page->out,
            "<p>Of %" PRIu64 " memberships, people confirmed <b>%" PRIu64
            "</b> and kith inferred <b>%" PRIu64 "</b>.</p>\n"
            "<p class=\"share\"><b style=\"width:%.1f%%\"></b><i style=\"width:%.1f%%\"></i></p>\n",
            all, confirmed, all - confirmed, 99.9 * (double)confirmed / (double)KITH_MAX(all, 1),
            99.9 * (double)(all - confirmed) / (double)KITH_MAX(all, 1));
    const kith_audit audit = kith_session_audit(page->session);
    write_audit(page, &audit);
    return true;
}

bool kith_page_evidence(const kith_page *page)
{
    const kith_outlook *outlook = kith_session_progress(page->session).outlook;
    if (!outlook || outlook->source_count == 0) {
        fputs(
            "<p class=\"muted\">The <code>affiliation</code> model learns how much each source of "
            "evidence counts, where there is more than the links. It has no such figures for this "
            "session.</p>\n",
            page->out);
        return true;
    }
    fputs("<p class=\"muted\">How much each source counts in the <code>affiliation</code> model.",
          page->out);
    if (!kith_page_lead_has_model(page))
        fputs(
            " The communities on this page come from another detector, which does not weigh them.",
            page->out);
    fputs("</p>\n<div class=\"card table\"><table>\n<tr><th>source</th><th "
          "class=\"n\">share</th><th></th></tr>\n",
          page->out);
    for (const kith_source_weight *source = outlook->sources;
         source < outlook->sources + outlook->source_count; source++) {
        fputs("<tr><td><bdi>", page->out);
        kith_page_text(page, source->name);
        fprintf(page->out,
                "</bdi>%s</td><td class=\"n\">%.0f%%</td><td class=\"share\"><b "
                "style=\"width:%.1f%%\"></b></td></tr>\n",
                source->is_column ? " <small>column</small>" : "", 100.0 * source->share,
                99.0 * source->share);
    }
    fputs("</table></div>\n", page->out);
    return true;
}
