/* The report: one page with no script, which needs no other file. */

#include "export/report/page.h"

static const struct {
    const char *id, *title;
    bool (*write)(const kith_page *page);
} sections[] = {
    {"drawing", "Drawing", kith_page_drawing},
    {"curves", "Curves", kith_page_curves},
    {"detectors", "Detectors", kith_page_detectors},
    {"communities", "Communities", kith_page_communities},
    {"agreement", "Answers and agreement", kith_page_agreement},
    {"settings", "Settings", kith_page_settings},
};

static void write_head(const kith_page *page)
{
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" "
          "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>",
          page->out);
    kith_page_text(page, page->session->name);
    fputs(" · kith report</title>\n", page->out);
    kith_page_style(page);
    fputs("</head>\n<body>\n", page->out);
}

static void write_tile(const kith_page *page, uint64_t count, const char *one, const char *many)
{
    fprintf(page->out,
            "<div class=\"card\"><b>%" PRIu64 "</b><span class=\"muted\">%s</span></div>", count,
            count == 1 ? one : many);
}

static void write_summary(const kith_page *page)
{
    const kith_ledger_counts tally = kith_ledger_tally(page->session->ledger);
    uint64_t overlapping = 0;
    for (uint32_t node = 0; node < page->graph->node_count; node++)
        overlapping += kith_cover_of(page->state->cover, node).count > 1;
    fputs("<header>\n<h1>", page->out);
    kith_page_text(page, page->session->name);
    fputs("</h1>\n<p class=\"muted\">Communities by ", page->out);
    kith_page_text(page, page->lead->name);
    fprintf(page->out, ", after %" PRIu32 " answer%s.</p>\n<div class=\"grid tiles\">",
            page->state->answers, page->state->answers == 1 ? "" : "s");
    write_tile(page, page->graph->node_count, "node", "nodes");
    write_tile(page, page->graph->edge_count, "link", "links");
    write_tile(page, page->state->cover->community_count, "community", "communities");
    write_tile(page, overlapping, "node in several", "nodes in several");
    write_tile(page, tally.must_links, "must-link", "must-links");
    write_tile(page, tally.cannot_links, "cannot-link", "cannot-links");
    fputs("</div>\n<nav>", page->out);
    for (size_t i = 0; i < KITH_COUNT(sections); i++)
        fprintf(page->out, "<a href=\"#%s\">%s</a> ", sections[i].id, sections[i].title);
    fputs("</nav>\n</header>\n", page->out);
}

kith_status kith_export_report(const kith_export_job *job, kith_error *error)
{
    kith_output output;
    KITH_TRY(kith_output_open(&output, job->path, error));
    const kith_page page = {.out = output.stream,
                            .loop = job->loop,
                            .session = &job->session,
                            .graph = job->session.graph,
                            .state = job->state,
                            .lead = kith_session_row(job->loop, kith_session_lead(job->loop)),
                            .task = job->task};
    write_head(&page);
    write_summary(&page);
    bool whole = true;
    for (size_t i = 0; whole && i < KITH_COUNT(sections); i++) {
        fprintf(page.out, "<section id=\"%s\">\n<h2>%s</h2>\n", sections[i].id, sections[i].title);
        whole = sections[i].write(&page);
        fputs("</section>\n", page.out);
    }
    fputs("<footer>Written by kith " KITH_VERSION ".</footer>\n</body>\n</html>\n", page.out);
    return kith_output_close(&output, whole ? KITH_OK : kith_fail_memory(error), error);
}
