#include "score/interval.h"
#include "support/support.h"

static void it_agrees_with_scipy(void **state)
{
    (void)state;
    /* From binomtest(successes, trials).proportion_ci(). */
    static const struct {
        uint32_t successes, trials;
        double low, high;
    } cases[] = {
        {43, 50, 0.732604, 0.9418083},
        {50, 50, 0.92887826, 1.0},
        {0, 10, 0.0, 0.30849711},
        {1, 1, 0.025, 1.0},
        {9000, 10000, 0.8939531, 0.90581279},
    };
    for (size_t i = 0; i < KITH_COUNT(cases); i++) {
        const kith_interval interval = kith_share_interval(cases[i].successes, cases[i].trials);
        assert_near(interval.low, cases[i].low, 1e-7);
        assert_near(interval.high, cases[i].high, 1e-7);
    }
    assert_true(kith_share_interval(0, 0).low == 0 && kith_share_interval(0, 0).high == 1);
}

static void fifty_trials_cover_any_share_95_times_in_100(void **state)
{
    (void)state;
    enum { TRIALS = 50 };
    kith_interval intervals[TRIALS + 1];
    for (uint32_t k = 0; k <= TRIALS; k++)
        intervals[k] = kith_share_interval(k, TRIALS);
    for (uint32_t thousandths = 1; thousandths < 1000; thousandths++) {
        const double share = thousandths / 1000.0;
        double chance = pow(1 - share, TRIALS), covered = 0;
        for (uint32_t k = 0; k <= TRIALS; k++) {
            covered += intervals[k].low <= share && share <= intervals[k].high ? chance : 0;
            chance *= share / (1 - share) * (TRIALS - k) / (k + 1);
        }
        assert_true(covered >= 0.95);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_agrees_with_scipy),
        cmocka_unit_test(fifty_trials_cover_any_share_95_times_in_100),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
