#include <string.h>

#include "graph/enrichment.h"
#include "support/columns.h"

static void types_are_guessed(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"role", "student / teacher / NA / Head of the School Board", "category"},
        {"coast", "Baltic, North Sea / Baltic /  / Black Sea, Aegean", "list"},
        {"tags", "['a', 'b'] / ['b'] / []", "list"},
        {"targets", "1;5;9 / 5 / 1;9", "list"},
        {"age", "31 / 47 / NA / 19", "number"},
        {"price", "$1,200.50 / $3 / 17 €", "number"},
        {"length", "151.5 cm / 12.25 cm / NA / 180 cm", "number"},
        {"height", "1,82 / 1,7 / #N/A", "number"},
        {"born", "1999-03-04 / 2001-12-31T10:00:00 / 5 Jan 2020", "date"},
        {"embedding", "[0.1, -2e-3, 4] / [1, 2.5, 3]", "vector"},
        {"abstract", "on the theory of graphs, part %u / we study a hard case %u, and more",
         "text"},
        {"摘要", "社区发现的新方法%u / 网络中的重叠社区%u", "text"},
        {"row", "%u", "identifier"},
        {"mail", "person.number.%u@example.org", "identifier"},
        {"title", "Item %u", "identifier"},
        {"zip", "01234 / 90210", "category"},
        {"dept_id", "3 / 17 / 4", "category"},
    };
    kith_graph *graph = test_graph(60, "");
    for (size_t i = 0; i < KITH_COUNT(cases); i++) {
        const uint32_t column = test_add_column(graph, cases[i][0], cases[i][1]);
        const char *type = kith_column_type_name(kith_column_type_of(graph, column));
        if (strcmp(type, cases[i][2]) != 0)
            test_fail(__FILE__, __LINE__, "%s is %s, not %s", cases[i][0], type, cases[i][2]);
    }
    kith_graph_free(graph);
}

static void the_column_settles_what_a_cell_leaves_open(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(3, "");
    double values[3];
    kith_column_numbers(graph, test_add_column(graph, "a", "1,234 / 0,5 / "), KITH_COLUMN_NUMBER,
                        values);
    assert_near(values[0], 1.234, 1e-12);
    assert_true(isnan(values[2]));
    kith_column_numbers(graph, test_add_column(graph, "b", "1,234 / 0.5"), KITH_COLUMN_NUMBER,
                        values);
    assert_near(values[0], 1234, 0);
    kith_column_numbers(graph, test_add_column(graph, "c", "01/02/1970 / 31/01/1970 / 2000-03-01"),
                        KITH_COLUMN_DATE, values);
    assert_near(values[0], 31, 0);
    assert_near(values[2], 11017, 0);
    kith_column_numbers(graph, test_add_column(graph, "d", "01/02/1970 / 01/31/1970 / Feb 2, 1970"),
                        KITH_COLUMN_DATE, values);
    assert_near(values[0], 1, 0);
    assert_near(values[2], 32, 0);
    kith_graph_free(graph);
}

static void words_are_found_in_any_script(void **state)
{
    (void)state;
    static const char *const words[] = {"élan", "vital", "мир", "社区", "区发", "发现", "x"};
    kith_graph *graph = test_graph(2, "");
    const uint32_t column = test_add_column(graph, "t", "Élan vital: МИР, élan! 社区发现x / NA");
    const kith_terms *terms = kith_column_terms(graph, column, KITH_COLUMN_TEXT);
    require(terms);
    assert_int_equal(kith_strings_count(&terms->spellings), KITH_COUNT(words));
    for (uint32_t i = 0; i < KITH_COUNT(words); i++)
        assert_string_equal(kith_strings_get(&terms->spellings, i), words[i]);
    assert_int_equal(terms->repeats.items[0], 2);
    assert_int_equal(kith_terms_of(terms, 1).count, 0);
    kith_graph_free(graph);
}

static void a_column_is_cut_into_terms_once_for_each_type(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(2, "");
    const uint32_t column =
        test_add_column(graph, "t", "absolute Absolutely absolut / ABSOLUTE absolutes");
    const kith_terms *words = kith_column_terms(graph, column, KITH_COLUMN_TEXT);
    const kith_terms *categories = kith_column_terms(graph, column, KITH_COLUMN_CATEGORY);
    require(words && categories);
    assert_ptr_equal(kith_column_terms(graph, column, KITH_COLUMN_TEXT), words);
    assert_int_equal(categories->holders.count, 2);
    /* Words of up to eight bytes are looked up in another way than longer ones. */
    assert_int_equal(words->holders.count, 4);
    assert_memory_equal(words->holders.items, ((uint32_t[]){2, 1, 1, 1}), 4 * sizeof(uint32_t));
    kith_graph_free(graph);
}

static void choices_apply_whole_or_not_at_all(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(20, "");
    test_add_column(graph, "age, years", "31 / 47");
    test_add_column(graph, "role", "a / b");
    test_add_column(graph, "class", "x / y");
    assert_int_equal(kith_columns_hash(graph), 0);
    graph->attributes.items[2].holds_truth = true;
    assert_ok(kith_columns_choose(
        graph, &(kith_column_choices){"class, age, years", NULL, "age, years=category"},
        &test_error));
    assert_true(kith_column_is_evidence(graph, 0));
    assert_false(kith_column_is_evidence(graph, 1));
    assert_false(kith_column_is_evidence(graph, 2));
    assert_int_equal(kith_column_type_of(graph, 0), KITH_COLUMN_CATEGORY);

    const uint64_t before = kith_columns_hash(graph);
    assert_int_equal(
        kith_columns_choose(graph, &(kith_column_choices){"role", "rank,class", NULL}, &test_error),
        KITH_ERROR_USAGE);
    assert_contains(test_error.message, "no column 'rank'");
    assert_int_equal(
        kith_columns_choose(graph, &(kith_column_choices){.types = "role=colour"}, &test_error),
        KITH_ERROR_USAGE);
    assert_int_equal(kith_columns_hash(graph), before);

    assert_ok(kith_columns_choose(graph, &(kith_column_choices){.use = "none"}, &test_error));
    assert_false(kith_column_is_evidence(graph, 0));
    kith_graph_free(graph);
}

static void marks_have_fishers_p_and_give_names(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(40, "0-4 4-8 4-12 4-1");
    test_add_column(graph, "coast", "Baltic / Aegean / Aegean, Ionian / Ionian");
    test_add_column(graph, "secret", "w / x / y / z");
    graph->attributes.items[1].holds_truth = true;
    kith_enrichment *enrichment = NULL;
    assert_ok(kith_enrichment_build(graph, NULL, &enrichment, &test_error));
    const kith_span members = {(const uint32_t[]){0, 1, 4, 8, 12, 16, 20, 24}, 8};
    kith_mark marks[4];
    assert_int_equal(kith_enrichment_marks(enrichment, members, 2, marks, 4), 1);
    assert_string_equal(marks[0].value, "Baltic");
    assert_true(marks[0].inside == 7 && marks[0].size == 8 && marks[0].overall == 10 &&
                marks[0].total == 40);
    /* (C(10,7) C(30,1) + C(10,8)) / C(40,8), for three values and two communities. */
    assert_near(marks[0].p, 6 * (120.0 * 30 + 45) / 76904685, 1e-9);

    kith_text text = {0};
    kith_suggest_name(enrichment, members, &text);
    assert_string_equal(text.chars, "Baltic");
    kith_text_clear(&text);
    kith_suggest_name(enrichment, (kith_span){members.items, 3}, &text);
    assert_string_equal(text.chars, "5");
    kith_text_clear(&text);
    kith_explain_membership(enrichment, members, 4, &text);
    assert_string_equal(text.chars, "4 of its 4 links lead there; it shares coast: Baltic");
    free(text.chars);
    kith_enrichment_free(enrichment);
    kith_graph_free(graph);
}

static void numbers_mark_by_their_outer_quarters(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(80, "");
    test_add_column(graph, "legs", "0 / 0 / 0 / 2 / 4 / 4 / 6 / 8");
    kith_enrichment *enrichment = NULL;
    assert_ok(kith_enrichment_build(graph, NULL, &enrichment, &test_error));
    kith_mark mark;
    const kith_span legless = {(const uint32_t[]){0, 1, 2, 8, 9, 10, 16, 17}, 8};
    assert_int_equal(kith_enrichment_marks(enrichment, legless, 1, &mark, 1), 1);
    assert_string_equal(mark.value, "0");
    const kith_span many = {(const uint32_t[]){6, 7, 14, 15, 22, 23, 30, 31}, 8};
    assert_int_equal(kith_enrichment_marks(enrichment, many, 1, &mark, 1), 1);
    assert_string_equal(mark.value, "4 or more");
    kith_enrichment_free(enrichment);
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(types_are_guessed),
        cmocka_unit_test(the_column_settles_what_a_cell_leaves_open),
        cmocka_unit_test(words_are_found_in_any_script),
        cmocka_unit_test(a_column_is_cut_into_terms_once_for_each_type),
        cmocka_unit_test(choices_apply_whole_or_not_at_all),
        cmocka_unit_test(marks_have_fishers_p_and_give_names),
        cmocka_unit_test(numbers_mark_by_their_outer_quarters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
