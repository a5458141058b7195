#include "detect/affiliation/logistic.h"

#include <math.h>

#include "detect/affiliation/fast_math.h"

enum { MOST_STEPS = 25, GRADIENT = 2 * KITH_FEATURES };

/* Overstating the curvature where the fit is sure keeps a step from overshooting. */
static const double LEAST_CURVATURE = 0.03;
static const double LONGEST_STEP = 0.6;
static const double CLOSE_ENOUGH = 0.01;

/* Row i is the Hessian's, then the identity's, then the gradient. */
typedef double equations[KITH_FEATURES][GRADIENT + 1];

/* Fills the lower triangle of the Hessian. */
static void add_example(equations rows, const kith_features *weights, const kith_example *example)
{
    const float *x = example->features.values;
    const double predicted = kith_sigmoid(kith_dot(weights, &example->features));
    const double range = example->ceiling - example->floor;
    const double chance = example->floor + range * predicted;
    const double slope = range * predicted * (1 - predicted);
    const double gain = example->weight * slope / (chance * (1 - chance) + 1e-9);
    const double residual = gain * (example->outcome - chance);
    const double curvature = KITH_MAX(gain * slope, LEAST_CURVATURE * fabs(residual) * 4);
    for (int i = 0; i < KITH_FEATURES; i++) {
        const double scaled = curvature * x[i];
        for (int j = 0; j <= i; j++)
            rows[i][j] += scaled * x[j];
        rows[i][GRADIENT] += residual * x[i];
    }
}

/* The Hessian is positive definite, so elimination needs no pivoting. */
static void solve(equations rows)
{
    for (int i = 0; i < KITH_FEATURES; i++)
        for (int j = 0; j < i; j++)
            rows[j][i] = rows[i][j];
    for (int pivot = 0; pivot < KITH_FEATURES; pivot++)
        for (int i = 0; i < KITH_FEATURES; i++) {
            const double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
            for (int j = pivot; j <= GRADIENT; j++)
                rows[i][j] -= factor * rows[pivot][j];
        }
    for (int i = 0; i < KITH_FEATURES; i++)
        for (int j = KITH_FEATURES; j <= GRADIENT; j++)
            rows[i][j] /= rows[i][i];
}

void kith_regression_fit(kith_regression *fit, const kith_weight_prior *prior,
                         const kith_example *examples, size_t count)
{
    float *weights = fit->weights.values;
    for (int i = 0; i < KITH_FEATURES; i++)
        weights[i] = prior[i].mean;
    double largest = 1;
    for (int step = 0; step < MOST_STEPS && largest > CLOSE_ENOUGH; step++) {
        equations rows = {{0}};
        for (int i = 0; i < KITH_FEATURES; i++) {
            rows[i][i] = 1 / (1e-6 + prior[i].spread * prior[i].spread);
            rows[i][KITH_FEATURES + i] = 1;
            rows[i][GRADIENT] = rows[i][i] * (prior[i].mean - weights[i]);
        }
        for (size_t i = 0; i < count; i++)
            add_example(rows, &fit->weights, &examples[i]);
        solve(rows);
        largest = 0;
        for (int i = 0; i < KITH_FEATURES; i++)
            largest = KITH_MAX(largest, fabs(rows[i][GRADIENT]));
        const double scale = LONGEST_STEP / KITH_MAX(largest, LONGEST_STEP);
        for (int i = 0; i < KITH_FEATURES; i++) {
            weights[i] += (float)(scale * rows[i][GRADIENT]);
            for (int j = 0; j < KITH_FEATURES; j++)
                fit->covariance[i].values[j] = (float)rows[i][KITH_FEATURES + j];
        }
    }
}

float kith_regression_variance(const kith_regression *fit, const kith_features *features)
{
    kith_features product = {{0}};
    for (int i = 0; i < KITH_FEATURES; i++)
        for (int j = 0; j < KITH_FEATURES; j++)
            product.values[j] += features->values[i] * fit->covariance[i].values[j];
    return KITH_MAX(kith_dot(&product, features), 0);
}
