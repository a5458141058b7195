/* Whatever kith writes, it reads back the same. */

#include "support/support.h"

#include <string.h>

#include "base/random.h"
#include "graph/builder.h"
#include "io/guard.h"
#include "io/read.h"
#include "io/write.h"

enum { SEEDS = 60 };

/* Names are strung together from these. XML cannot hold the last. */
static const char *const pieces[] = {"a",        "B",    "7",       "007",
                                     "-1",       "1.5",  "x y",     "=1+1",
                                     "+",        "-",    "@",       "'",
                                     "\"",       ",",    ";",       "|",
                                     "#",        "%",    "{",       "[",
                                     "&",        "\\",   "p\tq",    "p\nq",
                                     "_x0041_",  "é",    "東京",    "<script>x</script>",
                                     "&amp;",    "]]>",  "*",       "NA",
                                     "source",   "node", "a,\"b\"", "'; drop table x; --",
                                     "e\x1b[31m"};

static const char *random_name(kith_random *random, bool for_xml)
{
    static char name[128];
    size_t length = 0;
    for (uint32_t left = 1 + kith_random_below(random, 3); left > 0; left--)
        length += (size_t)snprintf(
            name + length, sizeof name - length, "%s",
            pieces[kith_random_below(random, (uint32_t)KITH_COUNT(pieces) - for_xml)]);
    return name;
}

static kith_graph *random_graph(kith_random *random, bool for_xml, bool layered)
{
    kith_builder builder = {0};
    kith_handle nodes[14];
    const uint32_t count = 4 + kith_random_below(random, KITH_COUNT(nodes) - 4);
    for (uint32_t i = 0; i < count; i++) {
        const char *name = i == 0 ? "first" : i == 1 ? "second" : random_name(random, for_xml);
        nodes[i] = kith_builder_handle(&builder, name, strlen(name));
        kith_builder_declare(&builder, nodes[i]);
        if (for_xml)
            kith_builder_attribute(&builder, nodes[i], "a <\"trait\">", random_name(random, true));
    }
    const bool weighted = kith_random_below(random, 2);
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t j = 0; j < i; j++)
            if (i == 1 || kith_random_below(random, 4) == 0)
                kith_builder_edge(&builder, nodes[i], nodes[j],
                                  weighted ? exp(20 * kith_random_unit(random) - 10) : 1,
                                  layered ? kith_builder_layer(&builder, j % 2 ? "=work" : "a, b")
                                          : KITH_NONE);
    kith_graph *graph = NULL;
    assert_ok(kith_builder_finish(&builder, &graph, NULL, &test_error));
    return graph;
}

static void assert_same_strings(const kith_strings *a, const kith_strings *b)
{
    for (uint32_t i = 0; i < KITH_MIN(kith_strings_count(a), kith_strings_count(b)); i++)
        assert_string_equal(kith_strings_get(a, i), kith_strings_get(b, i));
    assert_int_equal(kith_strings_count(a), kith_strings_count(b));
}

static void assert_same_graph(const kith_graph *a, const kith_graph *b)
{
    assert_same_strings(&a->ids, &b->ids);
    assert_memory_equal(a->offsets, b->offsets, (a->node_count + 1) * sizeof *a->offsets);
    for (uint64_t place = 0; place < 2 * a->edge_count; place++) {
        assert_int_equal(a->neighbours[place], b->neighbours[place]);
        require(kith_graph_weight_at(a, place) == kith_graph_weight_at(b, place));
    }
    for (size_t i = 0; i < a->attributes.count; i++) {
        uint32_t column = 0;
        assert_ok(kith_graph_find_attribute(b, a->attributes.items[i].name, &column, &test_error));
        assert_same_strings(&a->attributes.items[i].values, &b->attributes.items[column].values);
    }
    assert_int_equal(a->layers.count, b->layers.count);
    for (size_t i = 0; i < a->layers.count; i++) {
        assert_string_equal(a->layers.items[i].name, b->layers.items[i].name);
        assert_int_equal(a->layers.items[i].edges.count, b->layers.items[i].edges.count);
    }
}

static void graphs_come_back(void **state)
{
    const char *path = test_path(*state);
    const bool xml = strstr(*state, ".g"), bare = strstr(*state, ".txt");
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        kith_random random = kith_random_stream(seed, 0);
        kith_graph *graph = random_graph(&random, xml, !xml && !bare && seed % 3 == 0);
        kith_graph *again = NULL;
        /* With no header, a first row of odd names may look like one. */
        const kith_read_options options = {.header = bare ? "no" : NULL};
        assert_ok(kith_write_graph(path, NULL, graph, NULL, &test_error));
        assert_ok(kith_read_graph(path, NULL, &options, NULL, &again, NULL, &test_error));
        assert_same_graph(graph, again);
        kith_graph_free(graph);
        kith_graph_free(again);
    }
}

static void an_edge_list_is_never_taken_for_another_format(void **state)
{
    (void)state;
    static const char *const starts[] = {"[\"a\"",    "[1]", "{}", "<graphml>",
                                         "*Vertices", "#a",  "%a"};
    for (size_t i = 0; i < KITH_COUNT(starts); i++) {
        kith_builder builder = {0};
        const kith_handle first = kith_builder_handle(&builder, starts[i], strlen(starts[i]));
        kith_builder_edge(&builder, first, kith_builder_handle(&builder, "é", strlen("é")), 1,
                          KITH_NONE);
        kith_graph *graph = NULL, *again = NULL;
        const char *path = test_path("start.txt");
        assert_ok(kith_builder_finish(&builder, &graph, NULL, &test_error));
        assert_ok(kith_write_graph(path, NULL, graph, NULL, &test_error));
        assert_ok(kith_read_graph(path, NULL, NULL, NULL, &again, NULL, &test_error));
        assert_same_graph(graph, again);
        kith_graph_free(graph);
        kith_graph_free(again);
    }
}

static kith_cover *random_cover(kith_random *random, uint32_t node_count)
{
    kith_membership memberships[20];
    const uint32_t count = 1 + kith_random_below(random, KITH_COUNT(memberships));
    for (uint32_t i = 0; i < count; i++) {
        memberships[i].node = kith_random_below(random, node_count);
        memberships[i].label = kith_random_below(random, 4);
        memberships[i].strength = (float)(1 + kith_random_below(random, 8)) / 8;
    }
    kith_strings names = {0};
    for (uint32_t label = 0; label < 4; label++)
        require(kith_strings_put(&names, random_name(random, false)));
    kith_cover *cover = NULL;
    assert_ok(kith_cover_build(node_count, memberships, count, &names, &cover, &test_error));
    kith_strings_release(&names);
    return cover;
}

static void covers_come_back(void **state)
{
    const char *path = test_path(*state);
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        kith_random random = kith_random_stream(seed, 1);
        kith_graph *graph = random_graph(&random, false, false);
        kith_cover *cover = random_cover(&random, graph->node_count), *again = NULL;
        assert_ok(kith_write_cover(path, NULL, graph, cover, "by \"hand\"", &test_error));
        assert_ok(kith_read_cover(path, graph, &again, NULL, &test_error));
        require(kith_cover_equal(cover, again));
        if (strstr(*state, ".csv")) {
            assert_same_strings(&cover->names, &again->names);
            for (uint32_t node = 0; node < graph->node_count; node++)
                require(kith_cover_strength(cover, 0, node) == kith_cover_strength(again, 0, node));
        }
        kith_cover_free(cover);
        kith_cover_free(again);
        kith_graph_free(graph);
    }
}

static void add_random_records(kith_random *random, uint32_t node_count, kith_records *records)
{
    for (uint32_t a = 1; a < node_count; a++) {
        char annotator[128];
        snprintf(annotator, sizeof annotator, "%s", random_name(random, false));
        const uint32_t b = kith_random_below(random, a);
        const bool same = kith_random_below(random, 2);
        require(kith_records_add(records, a, b, same ? KITH_MUST_LINK : KITH_CANNOT_LINK, annotator,
                                 "2025-01-31T12:00:00Z", a % 2 ? "" : random_name(random, false)));
    }
}

static void assert_same_record(const kith_record *a, const kith_record *b, bool with_words)
{
    assert_int_equal(a->a, b->a);
    assert_int_equal(a->b, b->b);
    assert_int_equal(a->relation, b->relation);
    if (with_words) {
        assert_string_equal(a->annotator, b->annotator);
        assert_string_equal(a->answered_at, b->answered_at);
        assert_string_equal(a->note, b->note);
    }
}

static void constraints_come_back(void **state)
{
    const char *path = test_path(*state);
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        kith_random random = kith_random_stream(seed, 2);
        kith_graph *graph = random_graph(&random, false, false);
        kith_records records = {0}, again = {0};
        add_random_records(&random, graph->node_count, &records);
        assert_ok(kith_write_constraints(path, NULL, graph, &records, NULL, &test_error));
        assert_ok(kith_read_constraints(path, graph, false, &again, NULL, &test_error));
        require(records.count == again.count);
        for (size_t i = 0; i < records.count; i++)
            assert_same_record(&records.items[i], &again.items[i], !strstr(*state, "kmeans"));
        kith_records_release(&records);
        kith_records_release(&again);
        kith_graph_free(graph);
    }
}

static void an_id_with_a_carriage_return_comes_back(void **state)
{
    (void)state;
    static const char *const files[] = {"return.csv", "return.tsv", "return.jsonl", "return.json"};
    kith_builder builder = {0};
    const kith_handle first = kith_builder_handle(&builder, "a\rb", 3);
    kith_builder_edge(&builder, first, kith_builder_handle(&builder, "c\r\nd", 4), 1, KITH_NONE);
    kith_graph *graph = NULL;
    assert_ok(kith_builder_finish(&builder, &graph, NULL, &test_error));
    kith_records records = {0};
    require(kith_records_add(&records, 0, 1, KITH_MUST_LINK, NULL, NULL, NULL));
    for (size_t i = 0; i < KITH_COUNT(files); i++) {
        kith_records again = {0};
        const char *path = test_path(files[i]);
        assert_ok(kith_write_constraints(path, NULL, graph, &records, NULL, &test_error));
        assert_ok(kith_read_constraints(path, graph, false, &again, NULL, &test_error));
        require(again.count == 1);
        assert_same_record(records.items, again.items, false);
        kith_records_release(&again);
    }
    kith_records_release(&records);
    kith_graph_free(graph);
}

static void formulas_are_guarded_and_numbers_are_not(void **state)
{
    (void)state;
    static const char *const guarded[] = {"=1+1", "+a", "-1+2", "@a", "\ta", "\ra", "'=1", "-"};
    static const char *const plain[] = {"", "a=1", "-1", "+2.5", "'", "'a", "'-1", "007"};
    for (size_t i = 0; i < KITH_COUNT(guarded); i++) {
        require(kith_needs_guard(guarded[i]));
        require(!kith_needs_guard(plain[i]));
        assert_string_equal(kith_unguard(plain[i]), plain[i]);
    }
    assert_string_equal(kith_unguard("'=1+1"), "=1+1");
    assert_string_equal(kith_unguard("''=1+1"), "'=1+1");
}

static void cop_kmeans_is_warned_of_overlap(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(4, "0-1 1-2 2-3");
    kith_records records = {0};
    kith_strings warnings = {0};
    require(kith_records_add(&records, 0, 1, KITH_MUST_LINK, NULL, NULL, NULL));
    require(kith_records_add(&records, 0, 2, KITH_CANNOT_LINK, NULL, NULL, NULL));
    const char *path = test_path("pairs");
    assert_ok(kith_write_constraints(path, "cop-kmeans", graph, &records, &warnings, &test_error));
    assert_int_equal(kith_strings_count(&warnings), 0);
    require(kith_records_add(&records, 1, 2, KITH_MUST_LINK, NULL, NULL, NULL));
    assert_ok(kith_write_constraints(path, "cop-kmeans", graph, &records, &warnings, &test_error));
    require(kith_strings_count(&warnings) == 1);
    assert_contains(kith_strings_get(&warnings, 0), "1 cannot-link pair, such as 1 and 3");
    kith_strings_release(&warnings);
    kith_records_release(&records);
    kith_graph_free(graph);
}

#define AS_FILE(test, name)                                                                        \
    {                                                                                              \
        name, test, NULL, NULL, name                                                               \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        AS_FILE(graphs_come_back, "network.graphml"),
        AS_FILE(graphs_come_back, "network.gexf"),
        AS_FILE(graphs_come_back, "network.csv"),
        AS_FILE(graphs_come_back, "network.tsv"),
        AS_FILE(graphs_come_back, "network.txt"),
        AS_FILE(covers_come_back, "cover.txt"),
        AS_FILE(covers_come_back, "cover.csv"),
        AS_FILE(covers_come_back, "cover.json"),
        AS_FILE(constraints_come_back, "constraints.csv"),
        AS_FILE(constraints_come_back, "constraints.tsv"),
        AS_FILE(constraints_come_back, "constraints.jsonl"),
        AS_FILE(constraints_come_back, "constraints.json"),
        AS_FILE(constraints_come_back, "constraints.cop-kmeans"),
        cmocka_unit_test(an_edge_list_is_never_taken_for_another_format),
        cmocka_unit_test(an_id_with_a_carriage_return_comes_back),
        cmocka_unit_test(formulas_are_guarded_and_numbers_are_not),
        cmocka_unit_test(cop_kmeans_is_warned_of_overlap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
