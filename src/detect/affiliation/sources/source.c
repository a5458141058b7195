/* The list of sources, and the kernel that they add up to. */
#include "detect/affiliation/sources/source.h"

#include <string.h>

enum { SMOOTHING_STEPS = 2 };

static void release_source(kith_evidence_source *source)
{
    kith_vectors_release(&source->vectors);
    free(source->lengths);
}

bool kith_source_add(kith_source_list *list, kith_evidence_source source)
{
    const kith_vectors *vectors = &source.vectors;
    if (!source.lengths) {
        source.lengths = kith_alloc_raw(vectors->count, sizeof *source.lengths);
        for (uint32_t node = 0; source.lengths && node < vectors->count; node++) {
            const float length = kith_squared_length(vectors, node);
            source.lengths[node] = length > 0 ? length : 1;
        }
    }
    if (source.lengths && kith_vec_push(list, source))
        return true;
    release_source(&source);
    return false;
}

bool kith_source_add_smoothed(const kith_source_input *input, kith_source_list *list)
{
    const kith_evidence_source *own = &list->items[list->count - 1];
    kith_evidence_source source = {.origin = own->origin,
                                   .index = own->index,
                                   .smoothed = true,
                                   .sharpness = 1,
                                   .prior = own->prior};
    if (!kith_diffuse(input->step, &own->vectors, SMOOTHING_STEPS, input->task, &source.vectors)) {
        release_source(&source);
        return false;
    }
    kith_vectors_centre(&source.vectors);
    kith_vectors_normalise(&source.vectors);
    return kith_source_add(list, source);
}

void kith_source_list_cut(kith_source_list *list, size_t count)
{
    while (list->count > count)
        release_source(&list->items[--list->count]);
}

bool kith_kernel_make(kith_kernel *kernel, const kith_evidence_source *sources, size_t source_count,
                      kith_span nodes)
{
    *kernel =
        (kith_kernel){sources, source_count, nodes, kith_alloc(source_count, sizeof(kith_vectors))};
    for (size_t i = 0; kernel->turned && i < source_count; i++) {
        const kith_evidence_source *source = &sources[i];
        const uint32_t width = source->vectors.width;
        if (source->labels || source->weight <= 0)
            continue;
        if (!kith_vectors_make(&kernel->turned[i], width + 1, nodes.count))
            return false;
        for (uint32_t place = 0; place < nodes.count; place++) {
            const float *row = kith_vectors_row(&source->vectors, nodes.items[place]);
            for (uint32_t j = 0; j < width; j++)
                kith_vectors_row(&kernel->turned[i], j)[place] = -2 * row[j];
            kith_vectors_row(&kernel->turned[i], width)[place] =
                source->lengths[nodes.items[place]];
        }
    }
    return kernel->turned != NULL;
}

void kith_kernel_release(kith_kernel *kernel)
{
    for (size_t i = 0; kernel->turned && i < kernel->source_count; i++)
        kith_vectors_release(&kernel->turned[i]);
    free(kernel->turned);
    *kernel = (kith_kernel){0};
}

/* The rational quadratic kernel (1 + s d^2 / 16)^-8, which is close to the Gaussian exp(-s d^2 / 2)
 * and needs no call to the C library. */
static void add_likeness(const kith_evidence_source *source, const kith_vectors *turned,
                         uint32_t node, float *restrict likeness, float *restrict distances)
{
    const uint32_t width = source->vectors.width;
    const float length = source->lengths[node], weight = source->weight;
    const float scale = source->sharpness / 16;
    memcpy(distances, kith_vectors_row(turned, width), turned->stride * sizeof *distances);
    kith_add_rows(turned, NULL, width, kith_vectors_row(&source->vectors, node), distances);
#pragma omp simd
    for (uint32_t i = 0; i < turned->width; i++) {
        const float root = 1 / (1 + scale * (distances[i] + length));
        const float fourth = (root * root) * (root * root);
        likeness[i] += weight * fourth * fourth;
    }
}

void kith_kernel_row(const kith_kernel *kernel, uint32_t node, float *likeness, float *scratch)
{
    const kith_span nodes = kernel->nodes;
    float whole = 0;
    memset(likeness, 0, nodes.count * sizeof *likeness);
    for (size_t i = 0; i < kernel->source_count; i++) {
        const kith_evidence_source *source = &kernel->sources[i];
        whole += source->weight;
        if (source->weight > 0 && !source->labels)
            add_likeness(source, &kernel->turned[i], node, likeness, scratch);
        else if (source->weight > 0 && source->labels[node] != KITH_NONE)
            for (uint32_t place = 0; place < nodes.count; place++)
                if (source->labels[nodes.items[place]] == source->labels[node])
                    likeness[place] += source->weight;
    }
    /* Even with empty cells, a node is wholly like itself. */
    for (uint32_t place = 0; place < nodes.count; place++)
        if (nodes.items[place] == node)
            likeness[place] = whole;
}

bool kith_kernel_matrix(const kith_kernel *kernel, kith_span rows, kith_vectors *matrix)
{
    kith_vectors scratch = {0};
    const bool ok = kith_vectors_make(matrix, rows.count, kernel->nodes.count) &&
                    kith_vectors_make(&scratch, 1, kernel->nodes.count);
    for (uint32_t row = 0; ok && row < rows.count; row++)
        kith_kernel_row(kernel, rows.items[row], kith_vectors_row(matrix, row), scratch.values);
    kith_vectors_release(&scratch);
    return ok;
}
