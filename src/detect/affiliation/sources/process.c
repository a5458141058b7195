/* Exact Gaussian-process regression (Rasmussen and Williams 2006, chapters 2 and 5). With m
 * training nodes, c communities and sources of width d in all, it costs O(m^3 + n m (c + d)).
 * Nothing of n x m or n x c is kept: each node keeps its few best scores. */
#include "detect/affiliation/sources/process.h"

#include <string.h>

enum { NODES_PER_STEP = 8192, NODES_PER_PIECE = 128 };

static const float LEAST_SCORE = 0.02F;

void kith_invert(kith_vectors *matrix)
{
    /* Gauss-Jordan elimination, which needs no pivoting here. */
    for (uint32_t pivot = 0; pivot < matrix->count; pivot++) {
        float *leading = kith_vectors_row(matrix, pivot);
        const float inverse = 1 / KITH_MAX(leading[pivot], 1e-4F);
        leading[pivot] = 1;
        for (uint32_t i = 0; i < matrix->width; i++)
            leading[i] *= inverse;
        for (uint32_t other = 0; other < matrix->count; other++) {
            if (other == pivot)
                continue;
            float *row = kith_vectors_row(matrix, other);
            const float factor = -row[pivot];
            row[pivot] = 0;
            kith_add_rows(matrix, &pivot, 1, &factor, row);
        }
    }
}

static void keep_best(const float *scores, uint32_t count, kith_score_row *row)
{
    row->count = 0;
    for (uint32_t community = 0; community < count; community++) {
        const float score = scores[community];
        if (score <= (row->count < KITH_SCORED ? LEAST_SCORE : row->scores[KITH_SCORED - 1]))
            continue;
        row->count += row->count < KITH_SCORED;
        uint32_t place = row->count - 1;
        for (; place > 0 && row->scores[place - 1] < score; place--) {
            row->scores[place] = row->scores[place - 1];
            row->communities[place] = row->communities[place - 1];
        }
        row->scores[place] = score;
        row->communities[place] = community;
    }
}

typedef struct prediction {
    kith_kernel kernel;
    kith_vectors coefficients; /* by training node and community */
    kith_vectors scratch;      /* three rows a thread */
    kith_score_row *rows;
    uint32_t first;
} prediction;

static void predict_nodes(const void *context, uint32_t first, uint32_t end)
{
    const prediction *job = context;
    const uint32_t thread = (uint32_t)kith_thread_index();
    float *likeness = kith_vectors_row(&job->scratch, 3 * thread);
    float *scores = kith_vectors_row(&job->scratch, 3 * thread + 1);
    for (uint32_t node = job->first + first; node < job->first + end; node++) {
        kith_kernel_row(&job->kernel, node, likeness,
                        kith_vectors_row(&job->scratch, 3 * thread + 2));
        memset(scores, 0, job->coefficients.stride * sizeof *scores);
        kith_add_rows(&job->coefficients, NULL, job->coefficients.count, likeness, scores);
        keep_best(scores, job->coefficients.width, &job->rows[node]);
    }
}

static void solve(const kith_process *process, const kith_cover *known,
                  const kith_vectors *coefficients)
{
    for (uint32_t j = 0; j < process->nodes.count; j++) {
        const kith_span own = kith_cover_of(known, process->nodes.items[j]);
        const float *column = kith_vectors_row(&process->inverse, j);
        for (uint32_t k = 0; k < own.count; k++)
            for (uint32_t i = 0; i < process->nodes.count; i++)
                kith_vectors_row(coefficients, i)[own.items[k]] += column[i];
    }
}

/* What each training node would score without its own label follows from the inverse. */
static void leave_each_out(const kith_process *process, const kith_cover *known,
                           const kith_vectors *coefficients, float *scores)
{
    for (uint32_t i = 0; i < process->nodes.count; i++) {
        const uint32_t node = process->nodes.items[i];
        const float precision = kith_vectors_row(&process->inverse, i)[i];
        for (uint32_t community = 0; community < known->community_count; community++)
            scores[community] = -kith_vectors_row(coefficients, i)[community] / precision;
        const kith_span own = kith_cover_of(known, node);
        for (uint32_t k = 0; k < own.count; k++)
            scores[own.items[k]] += 1;
        keep_best(scores, known->community_count, &process->rows[node]);
    }
}

bool kith_process_fit(kith_process *process, const kith_source_list *sources,
                      const kith_cover *known, const kith_task *task)
{
    const kith_span nodes = {process->nodes.items, (uint32_t)process->nodes.count};
    const int threads = kith_task_threads(task);
    if (!process->rows)
        process->rows = kith_alloc(known->node_count, sizeof *process->rows);
    kith_vectors_release(&process->inverse);
    prediction job = {.rows = process->rows};
    bool ok = job.rows && kith_kernel_make(&job.kernel, sources->items, sources->count, nodes) &&
              kith_kernel_matrix(&job.kernel, nodes, &process->inverse) &&
              kith_vectors_make(&job.coefficients, nodes.count, known->community_count) &&
              kith_vectors_make(&job.scratch, 3 * (uint32_t)threads,
                                KITH_MAX(nodes.count, known->community_count));
    if (ok) {
        for (uint32_t i = 0; i < nodes.count; i++)
            kith_vectors_row(&process->inverse, i)[i] += process->noise;
        kith_invert(&process->inverse);
        solve(process, known, &job.coefficients);
    }
    for (; ok && job.first < known->node_count; job.first += NODES_PER_STEP) {
        kith_parallel(threads, KITH_MIN(known->node_count - job.first, NODES_PER_STEP),
                      NODES_PER_PIECE, predict_nodes, &job);
        ok = kith_task_step(task, "weighing the evidence", (double)job.first / known->node_count);
    }
    if (ok)
        leave_each_out(process, known, &job.coefficients, job.scratch.values);
    kith_kernel_release(&job.kernel);
    kith_vectors_release(&job.coefficients);
    kith_vectors_release(&job.scratch);
    return ok;
}

bool kith_process_covariance(const kith_process *process, const kith_source_list *sources,
                             kith_span nodes, kith_vectors *covariance)
{
    const kith_span training = {process->nodes.items, (uint32_t)process->nodes.count};
    kith_kernel kernel = {0};
    kith_vectors cross = {0}, scratch = {0};
    const bool ok = kith_kernel_make(&kernel, sources->items, sources->count, nodes) &&
                    kith_kernel_matrix(&kernel, nodes, covariance) &&
                    kith_kernel_matrix(&kernel, training, &cross) &&
                    kith_vectors_make(&scratch, 2, training.count);
    for (uint32_t i = 0; ok && i < nodes.count; i++) {
        float *column = kith_vectors_row(&scratch, 0), *solved = kith_vectors_row(&scratch, 1);
        for (uint32_t j = 0; j < training.count; j++)
            column[j] = -kith_vectors_row(&cross, j)[i];
        kith_dot_products(&process->inverse, NULL, training.count, column, solved);
        kith_add_rows(&cross, NULL, training.count, solved, kith_vectors_row(covariance, i));
    }
    kith_kernel_release(&kernel);
    kith_vectors_release(&cross);
    kith_vectors_release(&scratch);
    return ok;
}

void kith_process_release(kith_process *process)
{
    free(process->nodes.items);
    kith_vectors_release(&process->inverse);
    free(process->rows);
    *process = (kith_process){0};
}
