#include "io/read/network/draft.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "io/read/cells.h"
#include "io/read/limits.h"

bool kith_draft_start(kith_draft *draft, kith_feed *input)
{
    const kith_read_options *options = &input->options;
    *draft = (kith_draft){.input = input,
                          .report = &input->report,
                          .id_attribute =
                              options->id_column ? options->id_column : options->label_column,
                          .layers_are_sure = options->layer != NULL,
                          .weight_trait.rank = KITH_UNRANKED,
                          .layer_trait.rank = KITH_UNRANKED,
                          .weight = 1};
    return kith_weighing_start(draft);
}

bool kith_draft_sound(kith_draft *draft)
{
    return kith_have(draft->report, !draft->builder.failed) && kith_sound(draft->report);
}

/* Both last until the next call. */
static bool clean_pair(kith_draft *draft, const char **first, const char **second)
{
    kith_strings_clear(&draft->scratch);
    if (!kith_have(draft->report, kith_add_clean(&draft->scratch, *first, strlen(*first)) &&
                                      kith_add_clean(&draft->scratch, *second, strlen(*second))))
        return false;
    *first = kith_strings_get(&draft->scratch, 0);
    *second = kith_strings_get(&draft->scratch, 1);
    return true;
}

static const char *clean(kith_draft *draft, const char *text)
{
    const char *nothing = "";
    return clean_pair(draft, &text, &nothing) ? text : "";
}

kith_handle kith_draft_node(kith_draft *draft, const char *id)
{
    id = clean(draft, id);
    if (!*id)
        kith_refuse(draft->report, "a node, or an end of an edge, has no id; give it one");
    return kith_builder_handle(&draft->builder, id, strlen(id));
}

kith_handle kith_draft_gap(kith_draft *draft)
{
    return kith_builder_handle(&draft->builder, "", 0);
}

kith_handle kith_draft_numbered(kith_draft *draft, const char *side, uint64_t number)
{
    if (!*side && number < KITH_FIRST_NAMED)
        return (kith_handle)number;
    char id[32];
    snprintf(id, sizeof id, "%s%" PRIu64, side, number);
    return kith_draft_node(draft, id);
}

void kith_draft_declare(kith_draft *draft, kith_handle node)
{
    if (kith_map_has(&draft->declared, node)) {
        kith_cases_add(&draft->redeclared, draft->report);
        return;
    }
    kith_have(draft->report, kith_map_put(&draft->declared, node, 0));
    kith_builder_declare(&draft->builder, node);
}

bool kith_draft_admit_count(kith_draft *draft, uint64_t nodes, uint64_t edges)
{
    if (nodes > KITH_MOST_DECLARED_NODES)
        return kith_refuse(draft->report,
                           "declares %" PRIu64 " nodes, and the limit is %d; check the header",
                           nodes, KITH_MOST_DECLARED_NODES);
    if (nodes <= KITH_FREE_DECLARED_NODES ||
        (nodes - KITH_FREE_DECLARED_NODES) / KITH_DECLARED_NODES_PER_EDGE < edges)
        return true;
    return kith_refuse(draft->report,
                       "declares %" PRIu64 " nodes but has only %" PRIu64 " edges; the limit is %d "
                       "nodes and %d for each edge, so check the header",
                       nodes, edges, KITH_FREE_DECLARED_NODES, KITH_DECLARED_NODES_PER_EDGE);
}

static void keep_label(kith_draft *draft, kith_handle node, const char *label)
{
    if (*label && kith_map_has(&draft->declared, node))
        kith_have(draft->report,
                  kith_strings_put(&draft->labels, label) &&
                      kith_map_put(&draft->declared, node, kith_strings_count(&draft->labels)));
}

void kith_draft_label(kith_draft *draft, kith_handle node, const char *label)
{
    keep_label(draft, node, clean(draft, label));
}

void kith_draft_attribute(kith_draft *draft, kith_handle node, const char *name, const char *value)
{
    if (!clean_pair(draft, &name, &value) || !*name || !*value)
        return;
    kith_builder_attribute(&draft->builder, node, name, value);
    if (draft->id_attribute && !draft->labels_are_ids && kith_same_word(name, draft->id_attribute))
        keep_label(draft, node, value);
    if (kith_strings_count(&draft->builder.columns.strings) > KITH_MOST_ATTRIBUTES)
        kith_refuse(draft->report, "the nodes have over %d attributes, which is the limit",
                    KITH_MOST_ATTRIBUTES);
}

static bool asked_none(const char *asked)
{
    return asked && kith_same_word(asked, "none");
}

uint32_t kith_draft_layer(kith_draft *draft, const char *name)
{
    name = clean(draft, name);
    if (kith_is_surely_missing(name) || asked_none(draft->input->options.layer))
        return KITH_NONE;
    return kith_builder_layer(&draft->builder, name);
}

void kith_draft_edge(kith_draft *draft, kith_handle a, kith_handle b, double weight, uint32_t layer)
{
    kith_weighing *weighing = &draft->weighing;
    if (!(weight > 0 && weight >= weighing->least) && kith_draft_drops(draft, weight)) {
        kith_builder_declare(&draft->builder, a);
        kith_builder_declare(&draft->builder, b);
        return;
    }
    if (weighing->negative == KITH_NEGATIVE_ABSOLUTE)
        weight = fabs(weight);
    if (a == b || weighing->ignored) {
        weight = 1;
    } else if (!(weight > 0 && weight < INFINITY)) {
        kith_cases_add(&weighing->unknown, draft->report);
        weight = NAN;
    }
    kith_builder_edge(&draft->builder, a, b, weight, layer);
}

static bool outranks(kith_trait *trait, const char *name, const char *asked, const char *usual)
{
    const int asked_rank = asked && kith_same_word(name, asked) ? 0 : KITH_UNRANKED;
    const int rank = asked ? asked_rank : kith_name_rank(name, usual);
    if (rank == KITH_UNRANKED || rank > trait->rank)
        return false;
    *trait = (kith_trait){rank, true};
    return true;
}

static void offer_weight(kith_draft *draft, const char *name, const char *value)
{
    const char *asked = draft->input->options.weight;
    double number = NAN;
    if (asked ? !kith_same_word(name, asked) : !kith_name_in(name, kith_weight_names)) {
        if (!*draft->unused_numbers && kith_plain_number(value, strlen(value), &number) &&
            !kith_name_in(name, "id key suid edgeid source target from to src dst index label name "
                                "node1 node2 nodea nodeb") &&
            !kith_name_in(name, kith_layer_names))
            snprintf(draft->unused_numbers, sizeof draft->unused_numbers, "%s", name);
        return;
    }
    /* graph-tool writes its weights in hexadecimal, as 0x1.8p+1. */
    const bool numeric =
        kith_weight_number(draft, value, '.', &number) ||
        (strstr(value, "0x") && strchr(value, 'p') && kith_parse_double(value, &number));
    if (!numeric && !asked && !kith_name_in(name, "weight"))
        draft->has_text_weight = true;
    else if (outranks(&draft->weight_trait, name, asked, kith_weight_names))
        draft->weight = numeric ? number : NAN;
}

void kith_draft_trait(kith_draft *draft, const char *name, const char *value)
{
    const kith_read_options *options = &draft->input->options;
    value = clean(draft, value);
    if (!*value)
        return;
    offer_weight(draft, name, value);
    if (!kith_is_direction(value) &&
        outranks(&draft->layer_trait, name, options->layer, kith_layer_names)) {
        kith_text_clear(&draft->layer);
        kith_text_put(&draft->layer, value);
        kith_have(draft->report, !draft->layer.failed);
        draft->layers_are_sure |= kith_name_mentions(name, "layer");
    }
}

void kith_draft_close_edge(kith_draft *draft, kith_handle a, kith_handle b)
{
    const bool unknown = draft->has_text_weight && draft->weight_trait.rank == KITH_UNRANKED;
    draft->has_text_weight = false;
    draft->has_traits = true;
    kith_draft_edge(draft, a, b, unknown ? NAN : draft->weight,
                    kith_draft_layer(draft, kith_text_get(&draft->layer)));
    draft->weight_trait.rank = draft->layer_trait.rank = KITH_UNRANKED;
    draft->weight = 1;
    kith_text_clear(&draft->layer);
    kith_draft_sound(draft);
}
