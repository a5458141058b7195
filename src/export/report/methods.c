/* A paragraph for the methods section of a paper, and what it cites. */

#include <string.h>

#include "export/report/page.h"
#include "graph/columns.h"
#include "session/audit.h"

static const struct {
    const char *methods; /* the detectors and strategies that it describes, each between spaces */
    const char *short_form, *reference;
} papers[] = {
    {" slpa pc-slpa ", "Xie et al., 2011",
     "Xie, J., Szymanski, B. K. and Liu, X. (2011). SLPA: uncovering overlapping communities in "
     "social networks via a speaker-listener interaction dynamic process. <i>IEEE 11th "
     "International Conference on Data Mining Workshops</i>, 344–349."},
    {" pc-slpa ac-slpa random ", "Alghamdi and Greene, 2019",
     "Alghamdi, E. and Greene, D. (2019). Active semi-supervised overlapping community finding "
     "with pairwise constraints. <i>Applied Network Science</i> 4, 63."},
    {" ssclpa ", "Chin and Ratnavelu, 2017",
     "Chin, J. H. and Ratnavelu, K. (2017). A semi-synchronous label propagation algorithm with "
     "constraints for community detection in complex networks. <i>Scientific Reports</i> 7, "
     "45836."},
    {" sh-lpa msh-lpa ", "Chen et al., 2020",
     "Chen, D., Du, P., Jiang, Q., Huang, X. and Wang, D. (2020). A feasible community detection "
     "algorithm for multilayer networks. <i>Symmetry</i> 12, 223."},
    {" ksim ", "Žalik, 2015",
     "Žalik, K. R. (2015). Maximal neighbor similarity reveals real communities in networks. "
     "<i>Scientific Reports</i> 5, 18374."},
    {" lmfls ", "Li et al., 2024",
     "Li, H. et al. (2024). LMFLS: a new fast local multi-factor node scoring and label "
     "selection-based algorithm for community detection. doi:10.1016/j.chaos.2024.115126."},
    {" lpa ", "Raghavan et al., 2007",
     "Raghavan, U. N., Albert, R. and Kumara, S. (2007). Near linear time algorithm to detect "
     "community structures in large-scale networks. <i>Physical Review E</i> 76, 036106."},
    {" leiden ", "Traag et al., 2019",
     "Traag, V. A., Waltman, L. and van Eck, N. J. (2019). From Louvain to Leiden: guaranteeing "
     "well-connected communities. <i>Scientific Reports</i> 9, 5233."},
    {" louvain ", "Blondel et al., 2008",
     "Blondel, V. D., Guillaume, J.-L., Lambiotte, R. and Lefebvre, E. (2008). Fast unfolding of "
     "communities in large networks. <i>Journal of Statistical Mechanics</i> 2008, P10008."},
    {" infomap ", "Rosvall and Bergstrom, 2008",
     "Rosvall, M. and Bergstrom, C. T. (2008). Maps of random walks on complex networks reveal "
     "community structure. <i>Proceedings of the National Academy of Sciences</i> 105, 1118–1123."},
    {" cnm ", "Clauset et al., 2004",
     "Clauset, A., Newman, M. E. J. and Moore, C. (2004). Finding community structure in very "
     "large networks. <i>Physical Review E</i> 70, 066111."},
};

typedef struct paragraph {
    const kith_page *page;
    bool cited[KITH_COUNT(papers)];
    bool failed;
} paragraph;

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

/* "pc-slpa (Xie et al., 2011; iterations=100)" */
static void write_method(paragraph *text, const char *name, const kith_setting *list,
                         const kith_settings *settings)
{
    FILE *out = text->page->out;
    char key[64];
    snprintf(key, sizeof key, " %s ", name);
    fprintf(out, "<code>%s</code>", name);
    size_t written = 0;
    for (size_t i = 0; i < KITH_COUNT(papers); i++)
        if (strstr(papers[i].methods, key)) {
            fprintf(out, "%s%s", written++ ? "; " : " (", papers[i].short_form);
            text->cited[i] = true;
        }
    kith_text values = {0};
    kith_put_settings(list, settings, &values);
    if (values.length > 0)
        fprintf(out, "%s%s", written++ ? "; " : " (", values.chars);
    fputs(written ? ")" : "", out);
    text->failed |= values.failed;
    free(values.chars);
}

static void write_columns(const kith_page *page)
{
    enum { MOST_NAMED = 12 };
    uint32_t count = 0;
    for (uint32_t column = 0; column < page->graph->attributes.count; column++)
        if (kith_column_is_evidence(page->graph, column) && count++ < MOST_NAMED) {
            fputs(count == 1 ? " These node columns served as evidence: <bdi>" : ", <bdi>",
                  page->out);
            kith_page_text(page, page->graph->attributes.items[column].name);
            fputs("</bdi>", page->out);
        }
    if (count > MOST_NAMED)
        fprintf(page->out, " and %" PRIu32 " more", count - MOST_NAMED);
    fputs(count ? "." : "", page->out);
}

static void write_detection(paragraph *text)
{
    const kith_page *page = text->page;
    const kith_graph *graph = page->graph;
    const bool items = page->facts->reading->is_item_table;
    fprintf(page->out,
            items ? "A table of %" PRIu32 " item%s, joined to their nearest neighbours by %" PRIu64
                    " %slink%s"
                  : "A network of %" PRIu32 " node%s and %" PRIu64 " %slink%s",
            graph->node_count, plural(graph->node_count), graph->edge_count,
            graph->weights ? "weighted " : "", plural(graph->edge_count));
    if (graph->layers.count > 1)
        fprintf(page->out, " in %zu layers", graph->layers.count);
    fprintf(page->out,
            "%s was analysed with kith " KITH_VERSION ", with the random seed %" PRIu64 ". ",
            items ? "," : "", page->facts->seed);
    if (page->lead->detector) {
        fputs("Communities were found by its detector ", page->out);
        write_method(text, page->lead->detector->name, page->lead->detector->settings,
                     &page->lead->settings);
    } else {
        fputs("Communities were taken from another program's result, <bdi>", page->out);
        kith_page_text(page, page->lead->name);
        fputs("</bdi>", page->out);
    }
    putc('.', page->out);
    if (items || kith_page_lead_has_model(page))
        write_columns(page);
}

static void write_answers(paragraph *text)
{
    const kith_page *page = text->page;
    const kith_ledger_counts tally = kith_ledger_tally(page->facts->ledger);
    kith_agreement agreement;
    if (kith_ledger_agreement(page->facts->ledger, &agreement, NULL) != KITH_OK) {
        text->failed = true;
        return;
    }
    if (tally.must_links + tally.cannot_links + tally.placements == 0)
        return;
    fprintf(page->out,
            " Answers from %" PRIu32 " annotator%s gave %" PRIu32 " must-link%s, %" PRIu32
            " cannot-link%s and %" PRIu32 " placement%s of a node in or outside a community.",
            agreement.annotators, plural(agreement.annotators), tally.must_links,
            plural(tally.must_links), tally.cannot_links, plural(tally.cannot_links),
            tally.placements, plural(tally.placements));
    /* Answers may all have been imported or volunteered, and then no strategy had a part. */
    bool asked = false;
    for (uint32_t i = 0; !asked && i < kith_ledger_length(page->facts->ledger); i++)
        asked = kith_ledger_entry(page->facts->ledger, i)->origin == KITH_ORIGIN_ASKED;
    const kith_strategy *strategy = page->facts->strategy;
    if (asked && !strategy->fixes_communities) {
        fputs(" Questions were last chosen by the strategy ", page->out);
        write_method(text, strategy->name, strategy->settings, page->facts->strategy_settings);
        putc('.', page->out);
    }
    if (agreement.shared_pairs > 0 && isfinite(agreement.kappa)) {
        fprintf(page->out, " On the %" PRIu32 " question%s that several answered, %s kappa was ",
                agreement.shared_pairs, plural(agreement.shared_pairs),
                strcmp(agreement.method, "Cohen") == 0 ? "Cohen’s" : "Fleiss’");
        kith_page_decimal(page, agreement.kappa, 2);
        putc('.', page->out);
    }
}

static void write_result(paragraph *text)
{
    const kith_page *page = text->page;
    const kith_cover *cover = page->state->cover;
    fprintf(page->out,
            " The result has %" PRIu32 " communit%s, with %" PRIu32
            " node%s in several and %" PRIu32 " in none. "
            "Of its %" PRIu64 " membership%s, %" PRIu64 " %s confirmed by a person.",
            cover->community_count, cover->community_count == 1 ? "y" : "ies", page->overlapping,
            plural(page->overlapping), page->state->unassigned, kith_cover_size(cover),
            plural(kith_cover_size(cover)), page->confirmed, page->confirmed == 1 ? "was" : "were");
    const kith_audit audit = kith_session_audit(page->session);
    kith_text found = {0};
    kith_audit_put(&audit, &found);
    if (found.length > 0)
        fprintf(page->out, " Unconfirmed nodes were drawn uniformly at random for an audit, and %s",
                found.chars);
    text->failed |= found.failed;
    free(found.chars);
    if (page->graph->attributes.count > (page->graph->label_attribute != KITH_NONE))
        fputs(" Enriched values were tested by Fisher’s exact test, one-sided, with Bonferroni’s "
              "correction "
              "for the number of values and communities.",
              page->out);
}

bool kith_page_methods(const kith_page *page)
{
    paragraph text = {.page = page};
    fputs("<div class=\"card methods\"><p>", page->out);
    write_detection(&text);
    write_answers(&text);
    write_result(&text);
    fputs("</p>\n<ul>\n", page->out);
    for (size_t i = 0; i < KITH_COUNT(papers); i++)
        if (text.cited[i])
            fprintf(page->out, "<li>%s</li>\n", papers[i].reference);
    fputs("<li>kith " KITH_VERSION
          " (software). Its manual describes its own methods, and where it departs "
          "from a paper.</li>\n</ul></div>\n",
          page->out);
    return !text.failed;
}
