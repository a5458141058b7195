#include "detect/outlook.h"
#include "support/support.h"

static void expect(const kith_outlook *outlook, bool has_answers, const char *sentence)
{
    kith_text text = {0};
    kith_outlook_put_sources(outlook, has_answers, &text);
    assert_string_equal(kith_text_get(&text), sentence);
    free(text.chars);
}

static void sources_are_ranked_in_a_sentence(void **state)
{
    (void)state;
    kith_outlook outlook = {
        .sources = {{"abstract", true, 0.7F}, {"links", false, 0.29F}, {"year", true, 0.01F}},
        .source_count = 3};
    expect(&outlook, true,
           "Your answers follow `abstract` most, then the links; `year` tells nothing.");
    outlook.source_count = 0;
    expect(&outlook, true, "");
    outlook = (kith_outlook){.sources = {{"links", false, 1}}, .source_count = 1};
    expect(&outlook, false, "The communities follow the links.");
    outlook = (kith_outlook){
        .sources = {{"links", true, 0.5F}, {"lunch", false, 0.49F}, {"weights", false, 0.01F}},
        .source_count = 3};
    expect(&outlook, true,
           "Your answers follow `links` and the layer `lunch` about equally; the weights tell "
           "nothing.");
}

static void a_long_list_is_cut(void **state)
{
    (void)state;
    const kith_outlook outlook = {.sources = {{"links", false, 1},
                                              {"a", true, 0},
                                              {"b", true, 0},
                                              {"c", true, 0},
                                              {"d", true, 0},
                                              {"e", true, 0}},
                                  .source_count = 6};
    expect(&outlook, true, "Your answers follow the links; `a`, `b`, `c` and 2 more tell nothing.");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sources_are_ranked_in_a_sentence),
        cmocka_unit_test(a_long_list_is_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
