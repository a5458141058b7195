/* The sources' weights, by the marginal likelihood of the labels. Its gradient for a source with
 * kernel S is a'Sa - tr(S/K), where K is the whole kernel and a solves K a = labels. Each step
 * multiplies the weight by the ratio of those two terms (MacKay's update), which keeps it positive.
 * Stopping after a few steps keeps the weights near their priors while the labels are few. A step
 * costs O(m^3 + m^2 (sources + communities)) for m nodes. */
#include <string.h>

#include "detect/affiliation/sources/process.h"

enum { LEAST_NODES = 5 };

static const float LEAST_WEIGHT = 1e-3F;       /* between steps, so that a source can come back */
static const float NEGLIGIBLE_WEIGHT = 0.015F; /* not worth computing for every node */
static const float MOST_NOISE = 1;

typedef struct fitting {
    kith_source_list *sources;
    kith_vectors *kernels; /* by source */
    kith_vectors labels;   /* by node and community, less each community's mean */
    kith_vectors inverse, solved, products;
    float noise, least_noise;
} fitting;

static double inner_product(const kith_vectors *a, const kith_vectors *b)
{
    double sum = 0;
    for (uint32_t row = 0; row < a->count; row++) {
        float product = 0;
        kith_dot_products(a, &row, 1, kith_vectors_row(b, row), &product);
        sum += product;
    }
    return sum;
}

static void normalise(kith_source_list *sources, float added)
{
    float sum = 0;
    for (size_t i = 0; i < sources->count; i++)
        sum += sources->items[i].weight;
    for (size_t i = 0; i < sources->count; i++)
        sources->items[i].weight =
            (sources->items[i].weight / sum + added) / (1 + added * (float)sources->count);
}

static void invert_kernel(fitting *fit)
{
    for (uint32_t row = 0; row < fit->inverse.count; row++) {
        /* The constant stands for each community's mean, which no source should get credit for. */
        float *sum = kith_vectors_row(&fit->inverse, row);
        for (uint32_t i = 0; i < fit->inverse.width; i++)
            sum[i] = 1;
        sum[row] += fit->noise;
        for (size_t i = 0; i < fit->sources->count; i++)
            kith_add_rows(&fit->kernels[i], &row, 1, &fit->sources->items[i].weight, sum);
    }
    kith_invert(&fit->inverse);
}

static void take_step(fitting *fit)
{
    const uint32_t count = fit->labels.count;
    invert_kernel(fit);
    memset(fit->solved.values, 0, (size_t)count * fit->solved.stride * sizeof(float));
    for (uint32_t row = 0; row < count; row++)
        kith_add_rows(&fit->labels, NULL, count, kith_vectors_row(&fit->inverse, row),
                      kith_vectors_row(&fit->solved, row));
    double noise_fit = 0, noise_cost = 0;
    for (uint32_t row = 0; row < count; row++) {
        kith_dot_products(&fit->solved, NULL, count, kith_vectors_row(&fit->solved, row),
                          kith_vectors_row(&fit->products, row));
        noise_fit += kith_vectors_row(&fit->products, row)[row];
        noise_cost += kith_vectors_row(&fit->inverse, row)[row];
    }
    /* The kernel's overall scale has a closed form. */
    const double scale = inner_product(&fit->solved, &fit->labels) / count;
    if (!(scale > 1e-9))
        return;
    for (size_t i = 0; i < fit->sources->count; i++) {
        const double gain = inner_product(&fit->kernels[i], &fit->products) / scale;
        const double cost = inner_product(&fit->kernels[i], &fit->inverse);
        fit->sources->items[i].weight *= (float)(KITH_MAX(gain, 1e-3) / KITH_MAX(cost, 1e-3));
    }
    normalise(fit->sources, LEAST_WEIGHT);
    const float noise = fit->noise * (float)(noise_fit / scale / noise_cost);
    fit->noise = KITH_MAX(fit->least_noise, KITH_MIN(noise, MOST_NOISE));
}

static bool prepare(fitting *fit, const kith_cover *known, kith_span nodes)
{
    fit->kernels = kith_alloc(fit->sources->count, sizeof *fit->kernels);
    bool ok = fit->kernels &&
              kith_vectors_make(&fit->labels, nodes.count, known->community_count) &&
              kith_vectors_make(&fit->solved, nodes.count, known->community_count) &&
              kith_vectors_make(&fit->inverse, nodes.count, nodes.count) &&
              kith_vectors_make(&fit->products, nodes.count, nodes.count);
    for (size_t i = 0; ok && i < fit->sources->count; i++) {
        kith_evidence_source alone = fit->sources->items[i];
        alone.weight = 1;
        kith_kernel kernel = {0};
        ok = kith_kernel_make(&kernel, &alone, 1, nodes) &&
             kith_kernel_matrix(&kernel, nodes, &fit->kernels[i]);
        kith_kernel_release(&kernel);
    }
    for (uint32_t row = 0; ok && row < nodes.count; row++) {
        const kith_span own = kith_cover_of(known, nodes.items[row]);
        for (uint32_t i = 0; i < own.count; i++)
            kith_vectors_row(&fit->labels, row)[own.items[i]] = 1;
    }
    if (ok)
        kith_vectors_centre(&fit->labels);
    return ok;
}

bool kith_weigh_sources(kith_source_list *sources, const kith_cover *known, kith_span nodes,
                        uint32_t steps, float *noise)
{
    for (size_t i = 0; i < sources->count; i++)
        sources->items[i].weight = sources->items[i].prior;
    normalise(sources, 0);
    if (nodes.count < LEAST_NODES)
        return true;
    fitting fit = {.sources = sources, .noise = *noise, .least_noise = *noise};
    const bool ok = prepare(&fit, known, nodes);
    for (uint32_t step = 0; ok && step < steps; step++)
        take_step(&fit);
    *noise = fit.noise;
    for (size_t i = 0; i < sources->count; i++) {
        if (sources->items[i].weight < NEGLIGIBLE_WEIGHT)
            sources->items[i].weight = 0;
        if (fit.kernels)
            kith_vectors_release(&fit.kernels[i]);
    }
    normalise(sources, 0);
    free(fit.kernels);
    kith_vectors_release(&fit.labels);
    kith_vectors_release(&fit.solved);
    kith_vectors_release(&fit.inverse);
    kith_vectors_release(&fit.products);
    return ok;
}
