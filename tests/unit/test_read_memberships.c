/* The table of memberships that `kith export SESSION memberships` writes, and people edit. */
#include "support/reading.h"

static kith_status read_statements(const char *path, const kith_read_options *options,
                                   kith_reading *reading, kith_text *text)
{
    static kith_graph *graph;
    if (!graph)
        graph = test_graph(3, "0-1");
    kith_records records = {0};
    const kith_status status =
        kith_read_statements(path, options, graph, false, &records, reading, &test_error);
    for (size_t i = 0; i < records.count; i++) {
        const kith_record *it = &records.items[i];
        require(it->b == KITH_NONE);
        kith_text_printf(text, "%s%s%c%u%s%s%s", i ? " " : "", kith_graph_id(graph, it->a),
                         it->relation == KITH_MUST_LINK ? '+' : '-', it->community,
                         it->name ? it->name : "", it->annotator, it->note);
    }
    kith_records_release(&records);
    return status;
}

#define HEADER "node,community,name,relation,annotator,answered_at,note\n"

static const test_case cases[] = {
    {.content = HEADER "1,4,Left,in,@x,,!\n1,,,only,,,\n2,5,,not in,,,\n",
     .expected = "1+4Left@x! 1+0 2-5"},
    {.content = HEADER "1,4,'=Left,in,,,\n", .expected = "1+4=Left"},
    {.content = HEADER "1,4.0,NA,in,,,\n1,NA,NA,only,,,\n", .expected = "1+4 1+0"},
    {.content = "Relation;Community;Node\nIn;Left;1\nNot-in;Left;2\nonly;Right;3\nnone;;2\n",
     .expected = "1+0Left 2-0Left 3+0Right 3+0 2+0"},
    {.content = "node,community,relation\n1,0,yes\n2,0,no\n", .expected = "1+00 2-00"},
    {.content = "{\"node\":\"1\",\"community\":4,\"name\":\"Left\",\"relation\":\"in\"}\n"
                "{\"node\":\"1\",\"community\":null,\"name\":\"\",\"relation\":\"only\"}\n",
     .expected = "1+4Left 1+0"},
    {.content = HEADER "1,4,,,,,\n2,4,,in,,,\n", .expected = "2+4", .warning = "no answer"},
    {.content = HEADER "1,4,,perhaps,,,\n", .expected = "!'perhaps' is no relation"},
    {.content = HEADER "1,,,in,,,\n", .expected = "!needs a node, and a community"},
    {.content = HEADER "1,4,,none,,,\n", .expected = "!'none' takes no community"},
    {.content = HEADER "1,4,,in,,,\n9,4,,in,,,\n", .expected = "!nodes that the network lacks"},
    {.content = "node,community,name,strength\n1,4,Left,0.5\n", .expected = "!--communities"},
};

static void memberships_are_read_as_written_or_edited(void **state)
{
    (void)state;
    test_run_cases(cases, KITH_COUNT(cases), read_statements);
}

static void they_are_no_constraints(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(3, "0-1");
    kith_records records = {0};
    assert_int_equal(kith_read_constraints(test_file("stated.csv", cases[0].content), graph, false,
                                           &records, NULL, &test_error),
                     KITH_ERROR_INPUT);
    assert_contains(test_error.message, "lists memberships");
    kith_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(memberships_are_read_as_written_or_edited),
        cmocka_unit_test(they_are_no_constraints),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
