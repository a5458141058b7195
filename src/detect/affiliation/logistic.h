#ifndef KITH_DETECT_AFFILIATION_LOGISTIC_H
#define KITH_DETECT_AFFILIATION_LOGISTIC_H

/* Bayesian logistic regression with a Gaussian prior, in Laplace's approximation. */

#include "base/vec.h"

enum { KITH_FEATURES = 16 };

typedef struct kith_features {
    float values[KITH_FEATURES];
} kith_features;

/* A training example. The outcome is a noisy view of what the features predict: its chance runs
 * from `floor` to `ceiling` as the prediction runs from 0 to 1. */
typedef struct kith_example {
    kith_features features;
    float floor, ceiling;
    float outcome; /* 0 to 1 */
    float weight;
} kith_example;

typedef KITH_VEC(kith_example) kith_examples;

/* A spread of 0 holds the weight at its mean. */
typedef struct kith_weight_prior {
    float mean, spread;
} kith_weight_prior;

typedef struct kith_regression {
    kith_features weights; /* the most probable */
    kith_features covariance[KITH_FEATURES];
} kith_regression;

/* By Newton's method, in O(examples x features^2) a step. */
void kith_regression_fit(kith_regression *fit, const kith_weight_prior *prior,
                         const kith_example *examples, size_t count);

static inline float kith_dot(const kith_features *weights, const kith_features *features)
{
    float sum = 0;
    for (int i = 0; i < KITH_FEATURES; i++)
        sum += weights->values[i] * features->values[i];
    return sum;
}

/* Of the log-odds that the fit gives these features. */
float kith_regression_variance(const kith_regression *fit, const kith_features *features);

#endif
