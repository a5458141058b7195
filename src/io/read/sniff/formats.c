#include "io/read/sniff/formats.h"

#include <string.h>

static const kith_format *const formats[] = {
    &kith_graphml_format, &kith_gexf_format, &kith_xgmml_format, &kith_node_link_format,
    &kith_mtx_format,     &kith_gml_format,  &kith_pajek_format, &kith_mpx_format};

/* The name that kith_read_tabular takes, then its synonyms. */
static const struct {
    const char *name, *synonyms;
} tabular_formats[] = {{"edges", "edges edgelist csv tsv txt xlsx ncol"},
                       {"multiplex", "multiplex"},
                       {"matrix", "matrix adjacencymatrix"},
                       {"adjlist", "adjlist adjacencylist"},
                       {"sif", "sif"}};

const char *kith_next_line(const char *text)
{
    text = strchr(text, '\n');
    return text && text[1] ? text + 1 : NULL;
}

static bool check_trait(kith_draft *draft, const kith_trait *trait, const char *asked,
                        const char *flag)
{
    return !asked || kith_name_in(asked, "none") || trait->ever_found ||
           kith_refuse_as(draft->report, KITH_ERROR_USAGE,
                          "no edge has the attribute '%s' that %s names", asked, flag);
}

static bool read_as(kith_draft *draft, const kith_format *format)
{
    const kith_read_options *options = &draft->input->options;
    kith_explain(draft->report, "format: %s", format->title);
    if (!format->read(draft))
        return false;
    draft->report->line = 0;
    return !format->has_traits ||
           (check_trait(draft, &draft->weight_trait, options->weight, "--weight") &&
            check_trait(draft, &draft->layer_trait, options->layer, "--layer"));
}

static bool read_asked(kith_draft *draft, const char *asked)
{
    for (size_t i = 0; i < KITH_COUNT(tabular_formats); i++)
        if (kith_name_in(asked, tabular_formats[i].synonyms))
            return kith_read_tabular(draft, tabular_formats[i].name);
    for (size_t i = 0; i < KITH_COUNT(formats); i++)
        if (kith_name_in(asked, formats[i]->names) && !draft->input->source.is_workbook)
            return read_as(draft, formats[i]);
    return kith_refuse_as(
        draft->report, KITH_ERROR_USAGE,
        "cannot be read as '%s'; --input-format takes edges, multiplex, matrix, "
        "adjlist or sif, and for text also gml, graphml, gexf, xgmml, pajek, mtx, "
        "json or mpx",
        asked);
}

bool kith_read_network(kith_draft *draft)
{
    const kith_feed *input = draft->input;
    if (input->options.format)
        return read_asked(draft, input->options.format);
    const char *text = kith_feed_text(input);
    for (size_t i = 0; *text && i < KITH_COUNT(formats); i++)
        if (formats[i]->recognises(text, input->source.name))
            return read_as(draft, formats[i]);
    const char *foreign = kith_foreign_kind(text, input->source.name);
    if (foreign)
        return kith_refuse(draft->report,
                           "is %s, which kith does not read; give it the network as GraphML or CSV "
                           "(or, if this is an edge list, --input-format edges)",
                           foreign);
    return kith_read_tabular(draft, NULL);
}
