/* Tables of items: a row a node, and no links. */
#include "support/reading.h"

#include "graph/columns.h"

static const test_case asked_cases[] = {
    {"id,k\nb,x\na,y\n", .expected = "a b | k: a=y b=x", .options = {.format = "table"}},
    {"k,name,ID\nx,Bo,2\ny,Ann,1\n", .expected = "1 2 | k: 1=y 2=x | name*: 1=Ann 2=Bo",
     .options = {.format = "table"}},
    {"height,kind\n1.5,x\n1.5,y\n", .expected = "1 2 | height: 1=1.5 2=1.5 | kind: 1=x 2=y",
     .options = {.format = "table"}},
    {"a,b\nx,p\ny,q\n", .expected = "p q | a: p=x q=y",
     .options = {.format = "table", .id_column = "b"}},
    {"id,k\nb,x\na,y\n", .expected = "1 2 | id: 1=b 2=a | k: 1=x 2=y",
     .options = {.format = "table", .id_column = "none"}},
    {"\"\",\"mpg\"\n\"Fiat\",32.4\n\"Volvo\",21.4\n",
     .expected = "Fiat Volvo | mpg: Fiat=32.4 Volvo=21.4", .options = {.format = "table"}},
    {",name,n\n0,b,1\n1,a,1\n", .expected = "a b | n: a=1 b=1", .options = {.format = "table"}},
    {"id,k\na,x\nb,y\nc,y\na,z\n,w\n", .expected = "a b c | k: a=x; z b=y c=y",
     .warning = "further rows", .options = {.format = "table"}},
    {"name,n\n,kg\na,1\nb,2\nTotal,3\n", .expected = "a b | n: a=1 b=2", .warning = "holds units",
     .options = {.format = "table"}},
    {"#gene\tn\na\t1\nb\t2\n", .expected = "a b | n: a=1 b=2", .options = {.format = "table"}},
    {"id\nb\na\n", .expected = "a b", .options = {.format = "table"}},
    {"{\"name\": [\"b\", \"a\"], \"n\": [1, 2]}", .expected = "a b | n: a=2 b=1",
     .options = {.format = "table"}},
    {"id,k\n", .expected = "!has a header but no items", .options = {.format = "table"}},
    {"id,k\na,Lee, A\nb,c\n", .expected = "!line 2: has 3 cells", .options = {.format = "table"}},
};

static void asked(void **state)
{
    (void)state;
    test_run_cases(asked_cases, KITH_COUNT(asked_cases), test_read_network);
    test_starve_cases(asked_cases, KITH_COUNT(asked_cases), test_read_network);
}

static const test_case recognised_cases[] = {
    {"id,age,town\na,31,x\nb,45,y\n", .expected = "a b | age: a=31 b=45 | town: a=x b=y"},
    {"id,text\n1,one two three four five\n2,six seven eight nine ten\n",
     .expected = "1 2 | text: 1=one two three four five 2=six seven eight nine ten"},
    {"1.5,2.5,x\n1.25,3.5,x\n4.5,0.5,y\n5.5,0.25,y\n",
     .expected = "1 2 3 4 | column1: 1=1.5 2=1.25 3=4.5 4=5.5 | column2: 1=2.5 2=3.5 3=0.5 4=0.25 "
                 "| column3: 1=x 2=x 3=y 4=y"},
    {"id,x,y\n1,3,4\n2,4,9\n3,7,7\n4,8,8\n",
     .expected = "1 2 3 4 | x: 1=3 2=4 3=7 4=8 | y: 1=4 2=9 3=7 4=8"},
    {"who,q1,q2,q3\na,yes,yes,no\nb,no,no,no\nc,no,no,yes\nd,yes,no,no\n",
     .expected = "a b c d | q1: a=yes b=no c=no d=yes | q2: a=yes b=no c=no d=no | q3: a=no b=no "
                 "c=yes d=no",
     .warning = "--input-format table or edges"},
    {"[{\"id\": \"a\", \"n\": 1.5}, {\"id\": \"b\", \"n\": 2.5}]",
     .expected = "a b | n: a=1.5 b=2.5"},
    {"name,club\na,x\nb,x\nc,y\nd,y\n", .expected = "a b c d | club: a=x b=x c=y d=y",
     .warning = "--input-format table or edges"},
    /* Edge lists, though a column never repeats */
    {"person,group\na,x\nb,x\nc,y\nd,y\n", .expected = "a-x b-x c-y d-y",
     .warning = "--input-format edges or table"},
    {"name,manager\nb,a\nc,a\nd,b\ne,b\n", .expected = "a-b a-c b-d b-e"},
    {"id,parent\n2,1\n3,1\n4,2\n5,2\n", .expected = "1-2 1-3 2-4 2-5"},
    {"id,from,to\n1,a,x\n2,b,y\n3,c,y\n4,d,z\n", .expected = "a-x b-y c-y d-z"},
    {"bee,plant,visits\na,x,1\na,y,2\nb,x,3\nb,z,4\n", .expected = "a-x a-y:2 b-x:3 b-z:4"},
};

static void recognised(void **state)
{
    (void)state;
    test_run_cases(recognised_cases, KITH_COUNT(recognised_cases), test_read_network);
    test_starve_cases(recognised_cases, KITH_COUNT(recognised_cases), test_read_network);
}

/* Items in two groups by size. Their colour cuts across the groups, and only it says so. */
static const char *write_items(bool with_colour)
{
    kith_text text = {0};
    kith_text_put(&text, with_colour ? "id,size,colour\n" : "id,size\n");
    for (int i = 0; i < 60; i++)
        kith_text_printf(&text, "%d,%d.%02d%s\n", i, i < 30 ? 1 : 50, i * 7 % 60,
                         !with_colour ? ""
                         : i % 2      ? ",red"
                                      : ",blue");
    const char *path = test_file("items", kith_text_get(&text));
    free(text.chars);
    return path;
}

static void describe_links(bool with_colour, bool as_truth, kith_text *text)
{
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    kith_reading reading = {0};
    assert_ok(
        kith_read_graph(write_items(with_colour), NULL, NULL, NULL, &graph, &reading, &test_error));
    require(reading.is_item_table && graph->edge_count == 0);
    if (as_truth)
        assert_ok(kith_read_truth("colour", NULL, graph, &truth, NULL, &test_error));
    else if (with_colour)
        assert_ok(
            kith_columns_choose(graph, &(kith_column_choices){.ignore = "colour"}, &test_error));
    assert_ok(kith_link_items(graph, &reading, NULL, &test_error));
    require(graph->edge_count > 0 && reading.isolated_nodes == 0);
    for (uint64_t i = 0; i < 2 * graph->edge_count; i++)
        kith_text_printf(text, "%u ", graph->neighbours[i]);
    kith_cover_free(truth);
    kith_graph_free(graph);
    kith_reading_release(&reading);
}

/* Countries and their capitals are names of one length, but no edges. */
static void two_columns_of_names_may_be_items(void **state)
{
    (void)state;
    kith_text text = {0};
    kith_text_put(&text, "id,capital,continent,coast\n");
    for (int i = 0; i < 60; i++)
        kith_text_printf(&text, "Land%d,Town%d,Part%d,Sea%d\n", i, i, i % 5, i % 7);
    kith_graph *graph = NULL;
    kith_reading reading = {0};
    assert_ok(kith_read_graph(test_file("lands", kith_text_get(&text)), NULL, NULL, NULL, &graph,
                              &reading, &test_error));
    require(reading.is_item_table && graph->node_count == 60 &&
            !kith_strings_count(&reading.warnings));
    kith_graph_free(graph);
    kith_reading_release(&reading);
    free(text.chars);
}

static void the_truth_and_ignored_columns_shape_no_link(void **state)
{
    (void)state;
    kith_text texts[3] = {{0}};
    for (int i = 0; i < 3; i++)
        describe_links(i > 0, i > 1, &texts[i]);
    assert_string_equal(kith_text_get(&texts[1]), kith_text_get(&texts[0]));
    assert_string_equal(kith_text_get(&texts[2]), kith_text_get(&texts[0]));
    for (int i = 0; i < 3; i++)
        free(texts[i].chars);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(asked),
        cmocka_unit_test(recognised),
        cmocka_unit_test(two_columns_of_names_may_be_items),
        cmocka_unit_test(the_truth_and_ignored_columns_shape_no_link),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
