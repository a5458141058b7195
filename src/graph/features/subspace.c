/* Leading eigenvectors and singular vectors by randomised subspace iteration: multiply a few
 * random vectors by the matrix, make them orthonormal again, and repeat. For n rows, e entries and
 * k directions a round costs O(e k + n k^2). */
#include <math.h>
#include <string.h>

#include "base/random.h"
#include "graph/features/sparse.h"

enum { MOST = KITH_MOST_DIRECTIONS };
/* Singular vectors are fitted on no more rows than this, and then applied to all. */
enum { MOST_FITTED_ROWS = 16384 };

/* The small dense problem of one round. */
typedef struct projection {
    uint32_t width;
    double matrix[MOST][MOST];
    double axes[MOST][MOST]; /* its eigenvectors, one a row */
    uint32_t order[MOST];    /* by falling eigenvalue */
} projection;

static double eigenvalue(const projection *small, uint32_t rank)
{
    return small->matrix[small->order[rank]][small->order[rank]];
}

/* Sets the matrix to A'B, which must be symmetric. */
static void project(const kith_vectors *a, const kith_vectors *b, projection *small)
{
    enum { BLOCK = 64 }; /* rows summed in single precision */
    memset(small->matrix, 0, sizeof small->matrix);
    small->width = a->width;
    for (uint32_t first = 0; first < a->count; first += BLOCK) {
        const uint32_t count = KITH_MIN(BLOCK, a->count - first);
        const kith_vectors block = {count, b->width, b->stride, kith_vectors_row(b, first)};
        for (uint32_t i = 0; i < a->width; i++) {
            float column[BLOCK], sums[MOST] = {0};
            for (uint32_t row = 0; row < count; row++)
                column[row] = kith_vectors_row(a, first + row)[i];
            kith_add_rows(&block, NULL, count, column, sums);
#pragma omp simd
            for (uint32_t j = 0; j <= i; j++)
                small->matrix[i][j] += sums[j];
        }
    }
    for (uint32_t i = 0; i < a->width; i++)
        for (uint32_t j = 0; j < i; j++)
            small->matrix[j][i] = small->matrix[i][j];
}

static void rotate_pair(double *a, double *b, uint32_t count, double cosine, double sine)
{
#pragma omp simd
    for (uint32_t i = 0; i < count; i++) {
        const double first = a[i], second = b[i];
        a[i] = cosine * first - sine * second;
        b[i] = sine * first + cosine * second;
    }
}

/* Jacobi's method: rotations that each clear one entry leave the eigenvalues on the diagonal. */
static void diagonalise(projection *small)
{
    const uint32_t width = small->width;
    double(*m)[MOST] = small->matrix, largest = 0;
    memset(small->axes, 0, sizeof small->axes);
    for (uint32_t i = 0; i < width; i++)
        small->axes[i][i] = 1, largest = fmax(largest, fabs(m[i][i]));
    bool rotated = true;
    for (int sweep = 0; rotated && sweep < 30; sweep++) {
        rotated = false;
        for (uint32_t p = 0; p < width; p++)
            for (uint32_t q = p + 1; q < width; q++) {
                if (fabs(m[p][q]) <= 1e-7 * largest)
                    continue;
                const double ratio = (m[q][q] - m[p][p]) / (2 * m[p][q]);
                const double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(ratio * ratio + 1));
                const double cosine = 1 / sqrt(tangent * tangent + 1);
                const double at_p = m[p][p] - tangent * m[p][q], at_q = m[q][q] + tangent * m[p][q];
                rotate_pair(m[p], m[q], width, cosine, tangent * cosine);
                rotate_pair(small->axes[p], small->axes[q], width, cosine, tangent * cosine);
                m[p][p] = at_p, m[q][q] = at_q, m[p][q] = m[q][p] = 0;
                for (uint32_t i = 0; i < width; i++)
                    m[i][p] = m[p][i], m[i][q] = m[q][i];
                rotated = true;
            }
    }
    for (uint32_t i = 0; i < width; i++) {
        uint32_t rank = i;
        for (; rank > 0 && eigenvalue(small, rank - 1) < m[i][i]; rank--)
            small->order[rank] = small->order[rank - 1];
        small->order[rank] = i;
    }
}

typedef struct transformation {
    const kith_vectors *vectors, *by;
} transformation;

static void transform_rows(const void *context, uint32_t first, uint32_t end)
{
    const transformation *job = context;
    for (uint32_t row = first; row < end; row++) {
        float *values = kith_vectors_row(job->vectors, row), sums[MOST] = {0};
        kith_add_rows(job->by, NULL, job->by->count, values, sums);
        memcpy(values, sums, job->vectors->stride * sizeof *values);
    }
}

/* Multiplies the rows by the matrix whose column j is axis `order[j]`. */
static void transform(kith_vectors *vectors, const projection *small, const kith_task *task)
{
    float entries[MOST * MOST] = {0};
    const kith_vectors by = {vectors->width, vectors->width, vectors->stride, entries};
    for (uint32_t i = 0; i < by.width; i++)
        for (uint32_t j = 0; j < by.width; j++)
            kith_vectors_row(&by, i)[j] = (float)small->axes[small->order[j]][i];
    const transformation job = {vectors, &by};
    kith_parallel(kith_task_threads(task), vectors->count, 512, transform_rows, &job);
}

/* Gram-Schmidt, worked on the columns' inner products. A column that the earlier ones already
 * span becomes zero. */
static void orthonormalise(kith_vectors *vectors, projection *small, const kith_task *task)
{
    project(vectors, vectors, small);
    memset(small->axes, 0, sizeof small->axes);
    for (uint32_t j = 0; j < small->width; j++) {
        double *axis = small->axes[j], left = small->matrix[j][j];
        for (uint32_t earlier = 0; earlier < j; earlier++) {
            double along = 0;
            for (uint32_t i = 0; i <= earlier; i++)
                along += small->axes[earlier][i] * small->matrix[j][i];
            for (uint32_t i = 0; i <= earlier; i++)
                axis[i] -= along * small->axes[earlier][i];
            left -= along * along;
        }
        axis[j] = 1;
        const double scale = left > 1e-5 * small->matrix[j][j] && left > 1e-20 ? 1 / sqrt(left) : 0;
        for (uint32_t i = 0; i <= j; i++)
            axis[i] *= scale;
        small->order[j] = j;
    }
    transform(vectors, small, task);
}

static bool make_random(kith_vectors *vectors, uint32_t count, uint32_t width)
{
    if (!kith_vectors_make(vectors, count, width))
        return false;
    kith_random random = kith_random_stream(0, 0);
    for (uint32_t row = 0; row < count; row++)
        for (uint32_t i = 0; i < width; i++)
            kith_vectors_row(vectors, row)[i] = (float)(kith_random_unit(&random) - 0.5);
    return true;
}

bool kith_sparse_spectrum(const kith_sparse *step, uint32_t width, uint32_t rounds,
                          const kith_task *task, kith_vectors *eigenvectors, float *eigenvalues)
{
    kith_vectors moved = {0};
    projection *small = kith_alloc_raw(1, sizeof *small);
    bool ok = make_random(eigenvectors, step->row_count, width) && small &&
              kith_vectors_make(&moved, step->row_count, width);
    const size_t size = (size_t)moved.count * moved.stride;
    for (uint32_t round = 0; ok && round < rounds; round++) {
        /* Adding some of the vectors back keeps negative eigenvalues from leading. */
        for (int taken = 0; taken < 4; taken++) {
            kith_sparse_times(step, eigenvectors, &moved, task);
#pragma omp simd
            for (size_t i = 0; i < size; i++)
                eigenvectors->values[i] = moved.values[i] + 0.25F * eigenvectors->values[i];
        }
        orthonormalise(eigenvectors, small, task);
        ok = !kith_task_cancelled(task);
    }
    if (ok) {
        kith_sparse_times(step, eigenvectors, &moved, task);
        project(eigenvectors, &moved, small);
        diagonalise(small);
        transform(eigenvectors, small, task);
        for (uint32_t rank = 0; rank < width; rank++)
            eigenvalues[rank] = (float)eigenvalue(small, rank);
    }
    kith_vectors_release(&moved);
    free(small);
    return ok;
}

/* Every so many rows of the matrix, and the same turned on its side. */
static bool sample_rows(const kith_sparse *matrix, kith_sparse *sample, kith_sparse *turned)
{
    const uint32_t step = matrix->row_count / MOST_FITTED_ROWS + 1;
    const uint32_t count = (matrix->row_count + step - 1) / step;
    uint64_t entries = 0;
    for (uint32_t row = 0; row < matrix->row_count; row += step)
        entries += matrix->offsets[row + 1] - matrix->offsets[row];
    if (!kith_sparse_make(sample, count, matrix->column_count, entries) ||
        !kith_sparse_make(turned, matrix->column_count, count, entries))
        return false;
    for (uint32_t row = 0; row < count; row++) {
        const uint64_t *from = matrix->offsets + (size_t)row * step, at = sample->offsets[row];
        memcpy(sample->columns + at, matrix->columns + from[0],
               (from[1] - from[0]) * sizeof(uint32_t));
        memcpy(sample->values + at, matrix->values + from[0], (from[1] - from[0]) * sizeof(float));
        sample->offsets[row + 1] = at + from[1] - from[0];
        for (uint64_t i = from[0]; i < from[1]; i++)
            turned->offsets[matrix->columns[i]]++;
    }
    for (uint32_t column = 0; column < matrix->column_count; column++)
        turned->offsets[column + 1] += turned->offsets[column];
    for (uint32_t row = count; row-- > 0;)
        for (uint64_t i = sample->offsets[row]; i < sample->offsets[row + 1]; i++) {
            const uint64_t at = --turned->offsets[sample->columns[i]];
            turned->columns[at] = row;
            turned->values[at] = sample->values[i];
        }
    return true;
}

static bool copy_dense(const kith_sparse *matrix, kith_vectors *dense)
{
    if (!kith_vectors_make(dense, matrix->row_count, matrix->column_count))
        return false;
    for (uint32_t row = 0; row < matrix->row_count; row++)
        for (uint64_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++)
            kith_vectors_row(dense, row)[matrix->columns[at]] = matrix->values[at];
    return true;
}

bool kith_sparse_reduce(const kith_sparse *matrix, uint32_t width, const kith_task *task,
                        kith_vectors *reduced)
{
    enum { ROUNDS = 4 };
    if (matrix->column_count <= width)
        return copy_dense(matrix, reduced);
    kith_sparse sample = {0}, turned = {0};
    kith_vectors rows = {0}, basis = {0};
    projection *small = kith_alloc_raw(1, sizeof *small);
    bool ok = kith_vectors_make(reduced, matrix->row_count, width) && small &&
              sample_rows(matrix, &sample, &turned) &&
              make_random(&rows, sample.row_count, width) &&
              kith_vectors_make(&basis, matrix->column_count, width);
    for (int round = 0; ok && round < ROUNDS; round++) {
        kith_sparse_times(&turned, &rows, &basis, task);
        kith_sparse_times(&sample, &basis, &rows, task);
        orthonormalise(&rows, small, task);
        ok = !kith_task_cancelled(task);
    }
    if (ok) {
        kith_sparse_times(&turned, &rows, &basis, task);
        orthonormalise(&basis, small, task);
        kith_sparse_times(&sample, &basis, &rows, task);
        project(&rows, &rows, small);
        diagonalise(small);
        transform(&basis, small, task);
        kith_sparse_times(matrix, &basis, reduced, task);
    }
    kith_sparse_release(&sample);
    kith_sparse_release(&turned);
    kith_vectors_release(&rows);
    kith_vectors_release(&basis);
    free(small);
    return ok;
}
