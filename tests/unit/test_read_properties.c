/* Seeded random networks, large enough to pass the rows that guesses rest on, and several blocks of
 * input. However they are spelt and ordered, they must come out as a plain count says. */
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "support/reading.h"

enum { NODES = 300, EDGES = 20000 };

typedef struct spelling {
    const char *header, *id, *gap, *line_end;
    uint32_t spread; /* between ids */
    bool weighted;
} spelling;

static const spelling spellings[] = {
    {"", "%u", " ", "\n", 1, false},
    {"# note\n", "%u", "\t", "\r\n", 7000000, true},
    {"", "%u", " ", " \n", 14000000, true}, /* ids on both sides of 2^31 */
    {"source,target,weight\n", "n%u", ",", "\r", 1, true},
    {"From;To\n", "\"caf\xc3\xa9 %u\"", " ; ", "\n\n", 1, false},
    {"gorilla|groomed\n", "%05u", "|", "\n", 3, false},
};

static void add_id(kith_text *text, const spelling *style, uint32_t node, bool quoted)
{
    const size_t digits = strcspn(style->id, "%"), quote = !quoted && *style->id == '"';
    kith_text_add(text, style->id + quote, digits - quote);
    kith_text_printf(text, "%0*u", style->id[digits + 1] == '0' ? 5 : 1, node * style->spread);
    kith_text_put(text, quoted && *style->id == '"' ? "\"" : "");
}

static const char *write_network(const spelling *style, uint64_t seed, double weights[NODES][NODES],
                                 kith_reading *expected)
{
    kith_random random = kith_random_stream(seed, 0);
    kith_text text = {0};
    kith_text_put(&text, style->header);
    for (int i = 0; i < EDGES; i++) {
        /* Squared, so that rows of neighbours come both short and long. */
        const double unit = kith_random_unit(&random);
        const uint32_t a = (uint32_t)(unit * unit * NODES),
                       b = kith_random_below(&random, a + 1 < NODES / 2 ? NODES / 2 : a + 1);
        const double weight = style->weighted ? (1 + kith_random_below(&random, 99)) / 8.0 : 1;
        add_id(&text, style, a, true);
        kith_text_put(&text, style->gap);
        add_id(&text, style, b, true);
        if (style->weighted)
            kith_text_printf(&text, i % 50 ? "%s%g" : "%s%e", style->gap, weight);
        kith_text_put(&text, style->line_end);
        expected->self_loops_dropped += a == b;
        expected->repeats_merged += a != b && weights[a][b] > 0;
        if (a != b)
            weights[a][b] = weights[b][a] = KITH_MAX(weights[a][b], weight);
    }
    const char *path = test_file("network", text.chars);
    free(text.chars);
    return path;
}

static void check_node(const kith_graph *graph, const spelling *style, uint32_t node,
                       const double *row)
{
    kith_text id = {0};
    add_id(&id, style, node, false);
    assert_string_equal(kith_graph_id(graph, node), id.chars);
    free(id.chars);
    uint64_t place = graph->offsets[node];
    for (uint32_t other = 0; other < NODES; other++) {
        if (row[other] == 0)
            continue;
        require(place < graph->offsets[node + 1] && graph->neighbours[place] == other);
        require(kith_graph_weight_at(graph, place++) == row[other]);
    }
    require(place == graph->offsets[node + 1]);
}

static void every_spelling_gives_the_network(void **state)
{
    (void)state;
    static double weights[NODES][NODES];
    for (size_t i = 0; i < KITH_COUNT(spellings); i++) {
        kith_reading expected = {0}, reading = {0};
        kith_graph *graph = NULL;
        memset(weights, 0, sizeof weights);
        const char *path = write_network(&spellings[i], i, weights, &expected);
        assert_ok(kith_read_graph(path, NULL, NULL, NULL, &graph, &reading, &test_error));
        assert_int_equal(graph->node_count, NODES);
        for (uint32_t node = 0; node < NODES; node++)
            check_node(graph, &spellings[i], node, weights[node]);
        assert_int_equal(reading.repeats_merged, expected.repeats_merged);
        assert_int_equal(reading.self_loops_dropped, expected.self_loops_dropped);
        assert_int_equal(kith_strings_count(&reading.warnings), 0);
        kith_reading_release(&reading);
        kith_graph_free(graph);
    }
}

/* The edges of a ring, between a first line and a last. */
static kith_status read_ring(const char *first, const char *last, kith_graph **graph,
                             kith_reading *reading)
{
    kith_text text = {0};
    kith_text_put(&text, first);
    for (int i = 0; i < EDGES; i++)
        kith_text_printf(&text, "v%d,v%d\n", i, (i + 1) % EDGES);
    kith_text_put(&text, last);
    const char *path = test_file("ring", text.chars);
    free(text.chars);
    return kith_read_graph(path, NULL, NULL, NULL, graph, reading, &test_error);
}

static void late_lines_count_as_much_as_early_ones(void **state)
{
    (void)state;
    static const struct {
        const char *first, *last;
        uint32_t extra_edges, warnings;
    } cases[] = {{"Heron,Egret\n", "", 0, 1},
                 {"Heron,Egret\n", "Egret,v1\n", 2, 0},
                 {"source,target\n", "source,target\nv1,v5", 1, 0},
                 {"", "v1,v5,3\n\"v2\",v\xe9\n", 2, 1}};
    for (size_t i = 0; i < KITH_COUNT(cases); i++) {
        kith_graph *graph = NULL;
        kith_reading reading = {0};
        assert_ok(read_ring(cases[i].first, cases[i].last, &graph, &reading));
        assert_int_equal(graph->edge_count, EDGES + cases[i].extra_edges);
        assert_int_equal(kith_strings_count(&reading.warnings), cases[i].warnings);
        kith_reading_release(&reading);
        kith_graph_free(graph);
    }
    kith_graph *graph = NULL;
    assert_int_equal(read_ring("", "v1,Lee, A\n", &graph, NULL), KITH_ERROR_INPUT);
    assert_contains(test_error.message, "ring, line 20001: the weight 'A'");
}

enum { LARGEST_MATRIX = 12 };

/* What stands before a column's or a row's number in its name; NULL for no names. */
typedef struct matrix_style {
    const char *corner, *column, *row;
} matrix_style;

static const char *write_matrix(const matrix_style *style, uint32_t size,
                                double weights[][LARGEST_MATRIX])
{
    kith_text text = {0};
    kith_text_put(&text, style->corner);
    for (uint32_t j = 0; style->column && j < size; j++)
        kith_text_printf(&text, "%s%u%s", style->column, j + 1, j + 1 < size ? "," : "\n");
    for (uint32_t i = 0; i < size; i++) {
        if (style->row)
            kith_text_printf(&text, "%s%u,", style->row, i + 1);
        for (uint32_t j = 0; j < size; j++)
            kith_text_printf(&text, "%g%s", weights[i][j], j + 1 < size ? "," : "\n");
    }
    const char *path = test_file("matrix", text.chars);
    free(text.chars);
    return path;
}

static void assert_matrix_is_read(const char *path, uint32_t size, double weights[][LARGEST_MATRIX])
{
    kith_graph *graph = NULL;
    assert_ok(kith_read_graph(path, NULL, NULL, NULL, &graph, NULL, &test_error));
    assert_int_equal(graph->node_count, size);
    for (uint32_t node = 0; node < size; node++) {
        double row[LARGEST_MATRIX] = {0};
        for (uint64_t place = graph->offsets[node]; place < graph->offsets[node + 1]; place++)
            row[graph->neighbours[place]] = kith_graph_weight_at(graph, place);
        assert_memory_equal(row, weights[node], sizeof row);
    }
    kith_graph_free(graph);
}

static void every_naming_gives_the_matrix(void **state)
{
    (void)state;
    static const matrix_style styles[] = {{"", NULL, NULL}, {",", "p", "p"}, {"", "p", "p"},
                                          {"id,", "", ""},  {",", "V", ""},  {",", "p", ""},
                                          {"", "p", NULL},  {"", NULL, "p"}};
    for (uint64_t seed = 0; seed < 40; seed++) {
        kith_random random = kith_random_stream(seed, 0);
        const uint32_t size = 4 + kith_random_below(&random, LARGEST_MATRIX - 3);
        double weights[LARGEST_MATRIX][LARGEST_MATRIX] = {{0}};
        for (uint32_t i = 0; i < size; i++)
            for (uint32_t j = 0; j < i; j++)
                if (seed % 2 || kith_random_below(&random, 2))
                    weights[i][j] = weights[j][i] = (1 + kith_random_below(&random, 999)) / 8.0;
        for (size_t i = 0; i < KITH_COUNT(styles); i++)
            assert_matrix_is_read(write_matrix(&styles[i], size, weights), size, weights);
    }
}

static void reading_can_be_cancelled(void **state)
{
    (void)state;
    const atomic_bool cancel = true;
    const kith_task task = {.cancel = &cancel};
    kith_graph *graph = NULL;
    assert_int_equal(
        kith_read_graph(test_file("pair", "a b\n"), NULL, NULL, &task, &graph, NULL, NULL),
        KITH_ERROR_CANCELLED);
    assert_null(graph);
}

/* Writes each edge as R and pandas would after a join that left gaps, among rows that are no link.
 */
static void write_spoilt(kith_random *random, kith_text *clean, kith_text *as_r,
                         kith_text *as_pandas)
{
    kith_text_put(clean, "from,to,weight\n");
    kith_text_put(as_r, "\"from\",\"to\",\"weight\"\n");
    kith_text_put(as_pandas, "from,to,weight\n");
    for (uint32_t i = 0; i < EDGES; i++) {
        const uint32_t a = i % NODES * 1000,
                       b = (a / 1000 + 1 + kith_random_below(random, 9)) % NODES * 1000;
        const uint32_t weight = 1 + kith_random_below(random, 9);
        kith_text_printf(clean, "%u,%u,%u\n", a, b, weight);
        kith_text_printf(as_r, b % 100000 || !b ? "%u,%.0f,%u\n" : "%u,%.0e,%u\n", a, (double)b,
                         weight);
        kith_text_printf(as_pandas, "%u,%u.0,%u\n", a, b, weight);
        if (kith_random_below(random, 50) == 0) {
            kith_text_printf(as_r, "%u,NA,NA\n%u,%u,-%u\n", a, a, (b + 50000) % (NODES * 1000),
                             weight);
            kith_text_printf(as_pandas, "%u,,\n%u,#N/A,1\n%u,%u.0,0\n", a, a, b, a);
        }
    }
}

static void gaps_and_floats_change_no_link(void **state)
{
    (void)state;
    kith_random random = kith_random_stream(5, 0);
    kith_text files[3] = {{0}}, found[3] = {{0}};
    write_spoilt(&random, &files[0], &files[1], &files[2]);
    for (int i = 0; i < 3; i++) {
        assert_ok(test_read_network(test_file("spoilt", kith_text_get(&files[i])), NULL, NULL,
                                    &found[i]));
        require(strcmp(kith_text_get(&found[i]), kith_text_get(&found[0])) == 0);
    }
    for (int i = 0; i < 3; i++)
        free(files[i].chars), free(found[i].chars);
}

/* With numbers for ids, marks on one scale and the ends of edges look most alike. */
static void items_are_told_from_edges(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 40; seed++) {
        kith_random random = kith_random_stream(seed, 1);
        const bool items = seed % 2;
        const uint32_t rows = 100 + kith_random_below(&random, 400),
                       scale = 20 + kith_random_below(&random, 30);
        kith_text text = {0};
        kith_text_put(&text, "id,red,green,blue\n");
        for (uint32_t row = 0; row < rows; row++) {
            const uint32_t a = kith_random_below(&random, scale);
            const uint32_t b = items ? kith_random_below(&random, scale)
                                     : (a + 1 + kith_random_below(&random, scale - 1)) % scale;
            kith_text_printf(&text, "%u,%u,%u,%u\n", row, a, b,
                             1 + kith_random_below(&random, scale));
        }
        kith_graph *graph = NULL;
        kith_reading reading = {0};
        assert_ok(kith_read_graph(test_file("table", kith_text_get(&text)), NULL, NULL, NULL,
                                  &graph, &reading, &test_error));
        /* By chance no two marks may agree; then a warning must name the flag. */
        require(reading.is_item_table == items ||
                (items && strstr(kith_text_get(&reading.warnings.packed), "--input-format")));
        kith_graph_free(graph);
        kith_reading_release(&reading);
        free(text.chars);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_spelling_gives_the_network),
                                       cmocka_unit_test(late_lines_count_as_much_as_early_ones),
                                       cmocka_unit_test(every_naming_gives_the_matrix),
                                       cmocka_unit_test(gaps_and_floats_change_no_link),
                                       cmocka_unit_test(items_are_told_from_edges),
                                       cmocka_unit_test(reading_can_be_cancelled)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
