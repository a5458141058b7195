/* The exact binomial interval of Clopper and Pearson (1934), by bisection; time O(trials). It holds
 * the true share at least 95% of the time. Wilson's narrower one does not when nearly every trial
 * succeeds, which is the usual outcome of an audit. */
#include "score/interval.h"

#include <math.h>

enum { BISECTIONS = 40 };

static const double tail = 0.025;

/* The chance of at most `successes`, for a share strictly between 0 and 1. The terms are kept as
 * logarithms, since the first ones underflow. */
static double binomial_cdf(uint32_t successes, uint32_t trials, double share)
{
    const double log_odds = log(share) - log1p(-share);
    double log_term = trials * log1p(-share), sum = 0;
    for (uint32_t k = 0; k <= successes; k++) {
        sum += exp(log_term);
        log_term += log_odds + log((double)(trials - k) / (k + 1.0));
    }
    return sum;
}

static double upper_limit(uint32_t successes, uint32_t trials)
{
    if (successes == trials)
        return 1;
    double low = 0, high = 1;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (low + high) / 2;
        if (binomial_cdf(successes, trials, middle) > tail)
            low = middle;
        else
            high = middle;
    }
    return high;
}

kith_interval kith_share_interval(uint32_t successes, uint32_t trials)
{
    return (kith_interval){1 - upper_limit(trials - successes, trials),
                           upper_limit(successes, trials)};
}
