#include "cli/mistyped.h"
#include "support/support.h"

static void a_slip_within_a_long_word_is_caught(void **state)
{
    (void)state;
    static const char *const slips[][2] = {
        {"Lanisters", "Lannisters"},      {"Lannistres", "Lannisters"},
        {"lannister", "Lannisters"},      {"Lannisterss", "Lannisters"},
        {"Confarence 1", "Conference 1"}, {"Big Twleve", "Big Twelve"},
        {"Café socity", "Café society"},
    };
    for (size_t i = 0; i < KITH_COUNT(slips); i++)
        assert_true(kith_is_mistyped(slips[i][0], slips[i][1]));
}

static void names_in_a_series_are_no_slips(void **state)
{
    (void)state;
    static const char *const names[][2] = {
        {"Conference 1", "Conference 2"},
        {"Conference 1", "Conference 11"},
        {"Conference12", "Conference21"},
        {"Conference", "Conference2"},
        {"Type I", "Type II"},
        {"Team A", "Team B"},
        {"ClassA", "ClassB"},
        {"Class", "ClassB"},
        {"classa", "classb"},
        {"North", "South"},
        {"Iran", "Iraq"},
        {"Gambia", "Zambia"},
        {"Austria", "Australia"},
        {"東京大学", "東北大学"},
        {"Lannisters", "Lannisters"},
        {"", "a"},
    };
    for (size_t i = 0; i < KITH_COUNT(names); i++)
        assert_false(kith_is_mistyped(names[i][0], names[i][1]) ||
                     kith_is_mistyped(names[i][1], names[i][0]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slip_within_a_long_word_is_caught),
        cmocka_unit_test(names_in_a_series_are_no_slips),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
