/* What becomes of the weights of edges. */
#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "io/read/network/draft.h"

bool kith_weighing_start(kith_draft *draft)
{
    const kith_read_options *options = &draft->input->options;
    kith_weighing *weighing = &draft->weighing;
    const char *least = options->min_weight, *negative = options->negative_weights;
    const int rule = negative ? kith_name_rank(negative, "drop absolute keep") : KITH_NEGATIVE_DROP;
    *weighing = (kith_weighing){
        .least = -INFINITY,
        .ignored = options->weight && kith_same_word(options->weight, "none"),
        .sums_repeats = options->repeats && kith_same_word(options->repeats, "sum")};
    if (least && !(kith_parse_double(least, &weighing->least) && isfinite(weighing->least)))
        return kith_refuse_as(draft->report, KITH_ERROR_USAGE,
                              "--min-weight takes a number, not '%s'", least);
    if (rule == KITH_UNRANKED)
        return kith_refuse_as(draft->report, KITH_ERROR_USAGE,
                              "--negative-weights takes drop, absolute or keep, not '%s'",
                              negative);
    weighing->negative = (kith_negative_rule)rule;
    return !options->repeats || kith_name_in(options->repeats, "largest sum") ||
           kith_refuse_as(draft->report, KITH_ERROR_USAGE,
                          "--repeats takes largest or sum, not '%s'", options->repeats);
}

/* Gephi writes a weight that changes in time as <[start, end, value]; [start, end, value]>. */
static bool largest_in_time(const char *cell, double *weight)
{
    bool any = false;
    for (const char *end = cell; (end = strpbrk(end + 1, "])"));) {
        const char *start = end;
        while (start > cell && start[-1] != ',' && start[-1] != ' ')
            start--;
        char digits[40];
        double value = 0;
        snprintf(digits, sizeof digits, "%.*s", (int)(end - start), start);
        if (!kith_parse_double(digits, &value))
            return false;
        *weight = any ? fmax(*weight, value) : value;
        any = true;
    }
    return any;
}

bool kith_weight_number(kith_draft *draft, const char *cell, char decimal, double *weight)
{
    if (kith_signed_number(cell, decimal, weight) ||
        (*cell == '<' && largest_in_time(cell, weight)))
        return true;
    const bool is_bound =
        kith_after_bound(cell) != cell && kith_cell_number(kith_after_bound(cell), decimal, weight);
    if (is_bound)
        kith_cases_add(&draft->weighing.bounds, draft->report);
    return is_bound;
}

bool kith_cell_weight(kith_draft *draft, const char *cell, char decimal, double *weight)
{
    if (*cell && kith_weight_number(draft, cell, decimal, weight))
        return true;
    *weight = *cell ? NAN : 1;
    return kith_is_missing(cell) ||
           kith_refuse(draft->report,
                       "the weight '%.60s' is not a number; mend it (a name with a "
                       "separator in it needs quotes), or give --weight COLUMN or "
                       "--weight none",
                       cell);
}

bool kith_draft_drops(kith_draft *draft, double weight)
{
    kith_weighing *weighing = &draft->weighing;
    if (weighing->negative == KITH_NEGATIVE_ABSOLUTE)
        weight = fabs(weight);
    if (weighing->least > -INFINITY && !(weight >= weighing->least)) {
        weighing->light_edges++;
        return true;
    }
    const bool no_link =
        weight <= 0 && weighing->negative != KITH_NEGATIVE_KEEP && !weighing->ignored;
    if (no_link)
        kith_cases_add(&weighing->no_links, draft->report);
    return no_link;
}

static void warn_of_weights(kith_draft *draft, double least)
{
    const kith_weighing *weighing = &draft->weighing;
    const bool absolute = weighing->negative == KITH_NEGATIVE_ABSOLUTE;
    char mend[160], digits[32];
    kith_spell_number(least, digits);
    snprintf(mend, sizeof mend,
             "these edges stay, at the smallest positive weight (%s); --min-weight drops them",
             digits);
    kith_warn_cases(draft->report, weighing->unknown,
                    weighing->negative == KITH_NEGATIVE_KEEP
                        ? "weights that are zero, negative or not finite"
                        : "weights that are missing, not a number or not finite",
                    mend);
    kith_warn_cases(draft->report, weighing->no_links,
                    absolute ? "weights that are zero" : "weights that are zero or negative",
                    absolute ? "they make no link, and their nodes stay"
                             : "they make no link, and their nodes stay; --negative-weights "
                               "absolute or keep makes links of them");
    kith_warn_cases(draft->report, weighing->bounds, "weights that are a bound, such as <0.01",
                    "each was read as its number");
    if (draft->input->options.min_weight)
        kith_explain(draft->report, "dropped by --min-weight: %" PRIu64, weighing->light_edges);
    if (absolute)
        kith_explain(draft->report, "weights: absolute values");
}

void kith_settle_weights(kith_draft *draft)
{
    double *weights = draft->builder.weights.items, least = INFINITY, most = 0;
    const size_t count = draft->builder.weights.count;
    for (size_t i = 0; i < count; i++)
        if (draft->builder.edges.items[i].a != draft->builder.edges.items[i].b &&
            !isnan(weights[i]))
            least = KITH_MIN(least, weights[i]), most = KITH_MAX(most, weights[i]);
    if (most == 0)
        least = most = 1;
    for (size_t i = 0; draft->weighing.unknown.count && i < count; i++)
        weights[i] = isnan(weights[i]) ? least : weights[i];
    if (least == 1 && most == 1)
        draft->builder.weights.count = 0;
    /* An attribute that is never a number was no weight at all. */
    if (draft->has_traits && !draft->weight_trait.ever_found) {
        draft->weighing.unknown = (kith_cases){0};
        if (*draft->unused_numbers && !draft->input->options.weight)
            kith_explain(draft->report, "weights: none; --weight takes '%s'",
                         draft->unused_numbers);
    }
    warn_of_weights(draft, least);
}

typedef struct weighed_pair {
    uint64_t pair;
    double weight;
    size_t place;
} weighed_pair;

static int compare_pairs(const void *first, const void *second)
{
    const weighed_pair *a = first, *b = second;
    if (a->pair != b->pair)
        return a->pair < b->pair ? -1 : 1;
    return (a->weight > b->weight) - (a->weight < b->weight);
}

/* Gives each repeat the sum, which the builder then keeps as the largest. Adding from the lightest
 * up makes the sum the same in any order of the rows. */
void kith_sum_repeats(kith_draft *draft)
{
    kith_builder *builder = &draft->builder;
    const size_t count = builder->edges.count;
    if (!draft->weighing.sums_repeats || !count)
        return;
    weighed_pair *pairs = kith_alloc_raw(count, sizeof *pairs);
    if (!kith_have(draft->report, pairs && kith_vec_reserve(&builder->weights, count))) {
        free(pairs);
        return;
    }
    for (size_t i = 0; i < count; i++)
        pairs[i] =
            (weighed_pair){kith_pair_key(builder->edges.items[i].a, builder->edges.items[i].b),
                           builder->weights.count ? builder->weights.items[i] : 1, i};
    qsort(pairs, count, sizeof *pairs, compare_pairs);
    bool weighted = false;
    for (size_t first = 0, end = 0; first < count; first = end) {
        double sum = 0;
        for (; end < count && pairs[end].pair == pairs[first].pair; end++)
            sum = fmin(sum + pairs[end].weight, DBL_MAX);
        for (size_t i = first; i < end; i++)
            builder->weights.items[pairs[i].place] = sum;
        weighted |= sum != 1 && pairs[first].pair >> 32 != (uint32_t)pairs[first].pair;
    }
    builder->weights.count = weighted ? count : 0;
    free(pairs);
    kith_explain(draft->report, "repeated edges: their weights are summed");
}
