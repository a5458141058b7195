/* Sparse matrices, and diffusion over the links. */
#include "graph/features/sparse.h"

#include <math.h>
#include <string.h>

bool kith_sparse_make(kith_sparse *matrix, uint32_t row_count, uint32_t column_count,
                      uint64_t entry_count)
{
    *matrix = (kith_sparse){
        row_count, column_count, kith_alloc((size_t)row_count + 1, sizeof(uint64_t)),
        kith_alloc_raw(entry_count, sizeof(uint32_t)), kith_alloc_raw(entry_count, sizeof(float))};
    return matrix->offsets && matrix->columns && matrix->values;
}

void kith_sparse_release(kith_sparse *matrix)
{
    free(matrix->offsets);
    free(matrix->columns);
    free(matrix->values);
    *matrix = (kith_sparse){0};
}

typedef struct multiplication {
    const kith_sparse *matrix;
    const kith_vectors *vectors, *product;
} multiplication;

static void multiply_rows(const void *context, uint32_t first, uint32_t end)
{
    const multiplication *job = context;
    const kith_sparse *matrix = job->matrix;
    for (uint32_t row = first; row < end; row++) {
        const uint64_t at = matrix->offsets[row];
        float *sum = kith_vectors_row(job->product, row);
        memset(sum, 0, job->product->stride * sizeof *sum);
        kith_add_rows(job->vectors, matrix->columns + at, matrix->offsets[row + 1] - at,
                      matrix->values + at, sum);
    }
}

void kith_sparse_times(const kith_sparse *matrix, const kith_vectors *vectors,
                       kith_vectors *product, const kith_task *task)
{
    const multiplication job = {matrix, vectors, product};
    kith_parallel(kith_task_threads(task), matrix->row_count, 512, multiply_rows, &job);
}

bool kith_diffusion_step(const kith_graph *graph, bool weighted, kith_sparse *step)
{
    const uint32_t count = graph->node_count;
    const uint64_t ends = 2 * graph->edge_count;
    const bool made = kith_sparse_make(step, count, count, ends + count);
    double *scales = made ? kith_alloc(count, sizeof *scales) : NULL;
    if (!scales)
        return false;
    const double *weights = weighted ? graph->weights : NULL;
    double total = 0;
    for (uint32_t node = 0; node < count; node++) {
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            scales[node] += weights ? sqrt(weights[at]) : 1;
        total += scales[node];
    }
    const double loop = ends ? total / (double)ends : 1;
    for (uint32_t node = 0; node < count; node++)
        scales[node] = 1 / sqrt(scales[node] + loop + 0.2 * (total / count + loop));
    uint64_t filled = 0;
    for (uint32_t node = 0; node < count; node++) {
        step->columns[filled] = node;
        step->values[filled++] = (float)(loop * scales[node] * scales[node]);
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
            const uint32_t other = graph->neighbours[at];
            step->columns[filled] = other;
            step->values[filled++] =
                (float)((weights ? sqrt(weights[at]) : 1) * scales[node] * scales[other]);
        }
        step->offsets[node + 1] = filled;
    }
    free(scales);
    return true;
}

bool kith_diffuse(const kith_sparse *step, const kith_vectors *vectors, uint32_t steps,
                  const kith_task *task, kith_vectors *smoothed)
{
    kith_vectors before = {0};
    bool ok = kith_vectors_make(smoothed, vectors->count, vectors->width) &&
              (steps < 2 || kith_vectors_make(&before, vectors->count, vectors->width));
    for (uint32_t taken = 0; ok && taken < steps; taken++) {
        if (taken) {
            const kith_vectors last = *smoothed;
            *smoothed = before;
            before = last;
        }
        kith_sparse_times(step, taken ? &before : vectors, smoothed, task);
        ok = !kith_task_cancelled(task);
    }
    kith_vectors_release(&before);
    return ok;
}
