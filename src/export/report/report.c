/* The report: one page with no script, which needs no other file. */

#include "draw/figure.h"
#include "export/report/page.h"

enum { MOST_LISTED = 200 };

static const struct {
    const char *id, *title;
    bool (*write)(const kith_page *page);
} sections[] = {
    {"drawing", "Figure", kith_page_drawing},
    {"tree", "Communities", kith_page_tree},
    {"audit", "How right it is", kith_page_audit},
    {"evidence", "Evidence", kith_page_evidence},
    {"methods", "Methods", kith_page_methods},
    {"communities", "Members", kith_page_communities},
    {"curves", "Curves", kith_page_curves},
    {"detectors", "Detectors", kith_page_detectors},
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
    kith_page_text(page, page->facts->name);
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
    const kith_ledger_counts tally = kith_ledger_tally(page->facts->ledger);
    fputs("<header>\n<h1>", page->out);
    kith_page_text(page, page->facts->name);
    fputs("</h1>\n<p class=\"muted\">Communities by ", page->out);
    kith_page_text(page, page->lead->name);
    fprintf(page->out, ", after %" PRIu32 " answer%s.</p>\n<div class=\"grid tiles\">",
            page->state->answers, page->state->answers == 1 ? "" : "s");
    write_tile(page, page->graph->node_count, "node", "nodes");
    write_tile(page, page->graph->edge_count, "link", "links");
    write_tile(page, page->state->cover->community_count, "community", "communities");
    write_tile(page, page->overlapping, "node in several", "nodes in several");
    write_tile(page, page->confirmed, "confirmed", "confirmed");
    write_tile(page, tally.must_links, "must-link", "must-links");
    write_tile(page, tally.cannot_links, "cannot-link", "cannot-links");
    fputs("</div>\n<nav>", page->out);
    for (size_t i = 0; i < KITH_COUNT(sections); i++)
        fprintf(page->out, "<a href=\"#%s\">%s</a> ", sections[i].id, sections[i].title);
    fputs("</nav>\n</header>\n", page->out);
}

/* Where there are too many, those with confirmed members are kept, and then the largest. */
static bool choose_listed(kith_page *page)
{
    const kith_cover *cover = page->state->cover;
    uint64_t *keys = kith_alloc_raw(cover->community_count, sizeof *keys);
    if (!keys)
        return false;
    const uint64_t unconfirmed = 1ULL << 63;
    for (uint32_t i = 0; i < cover->community_count; i++) {
        const uint32_t confirmed = kith_described_confirmed_count(page->described, i);
        keys[i] = (confirmed ? 0 : unconfirmed) |
                  (uint64_t)(INT32_MAX & ~kith_cover_members(cover, i).count) << 32 | i;
        page->confirmed += confirmed;
    }
    kith_sort_u64(keys, cover->community_count);
    const size_t count = KITH_MIN(cover->community_count, MOST_LISTED);
    for (size_t i = 0; i < count; i++)
        keys[i] &= ~unconfirmed;
    kith_sort_u64(keys, count);
    bool listed = true;
    for (size_t i = 0; listed && i < count; i++)
        listed = kith_vec_push(&page->listed, (uint32_t)keys[i]);
    free(keys);
    return listed;
}

static bool write_page(const kith_page *page)
{
    write_head(page);
    write_summary(page);
    bool whole = true;
    for (size_t i = 0; whole && i < KITH_COUNT(sections); i++) {
        fprintf(page->out, "<section id=\"%s\">\n<h2>%s</h2>\n", sections[i].id, sections[i].title);
        whole = sections[i].write(page);
        fputs("</section>\n", page->out);
    }
    fputs("<footer>Written by kith " KITH_VERSION ".</footer>\n</body>\n</html>\n", page->out);
    return whole;
}

kith_status kith_export_report(const kith_export_job *job, kith_error *error)
{
    kith_output output;
    KITH_TRY(kith_output_open(&output, job->path, error));
    kith_scene scene = {0};
    kith_page page = {.out = output.stream,
                      .session = job->session,
                      .facts = &job->facts,
                      .graph = job->facts.graph,
                      .state = job->state,
                      .lead = kith_session_row(job->session, kith_session_lead(job->session)),
                      .task = job->task,
                      .described = job->described,
                      .scene = &scene};
    for (uint32_t node = 0; node < page.graph->node_count; node++)
        page.overlapping += kith_page_is_shared(&page, node);
    page.colours = kith_alloc(job->state->cover->community_count, sizeof *page.colours);
    /* A screen is wider than a journal's page, so the figure has room for more names. */
    const kith_figure figure = {page.graph,     page.described, KITH_NONE,
                                {.width = 640}, job->task,      NULL};
    kith_status status = page.colours && choose_listed(&page)
                             ? kith_figure_compose(&figure, &scene, page.colours, error)
                             : kith_fail_memory(error);
    if (status == KITH_OK && !write_page(&page))
        status = kith_fail_memory(error);
    kith_scene_release(&scene);
    free(page.colours);
    free(page.listed.items);
    return kith_output_close(&output, status, error);
}
