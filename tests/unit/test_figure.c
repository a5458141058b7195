#include "support/support.h"

#include "base/library.h"
#include "base/random.h"
#include "draw/figure.h"
#include "draw/page.h"
#include "io/write/palette.h"

enum { SEEDS = 60, MOST_GROUPS = 8 };

typedef struct example {
    kith_graph *graph;
    kith_cover *cover;
    kith_strings names;
    kith_described_cover described;
} example;

/* Planted communities where some nodes are in two or in none, and some pairs lie in a larger one.
 */
static void make_example(example *made, uint64_t seed)
{
    static const char *const names[] = {"A", "North Atlantic and Baltic", "東京の会社",
                                        "مجموعة (1)", "<b>=x"};
    kith_random random = kith_random_stream(seed, 0);
    const uint32_t groups = 1 + kith_random_below(&random, MOST_GROUPS),
                   size = 1 + kith_random_below(&random, 12);
    const uint32_t parents = kith_random_below(&random, groups / 2 + 1);
    *made = (example){.graph = test_planted(groups, size, 0.6, 0.03, seed)};
    kith_memberships list = {0};
    for (uint32_t node = 0; node < groups * size; node++) {
        const uint32_t count =
            node > 0 && kith_random_below(&random, 15) == 0 ? 2 * kith_random_below(&random, 2) : 1;
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t group = i ? kith_random_below(&random, groups) : node / size;
            require(kith_vec_push(&list, (kith_membership){node, group, 1}));
            if (group / 2 < parents)
                require(kith_vec_push(&list, (kith_membership){node, groups + group / 2, 1}));
        }
    }
    assert_ok(
        kith_cover_build(groups * size, list.items, list.count, NULL, &made->cover, &test_error));
    free(list.items);
    for (uint32_t i = 0; i < made->cover->community_count; i++)
        require(kith_strings_put(&made->names, names[i % KITH_COUNT(names)]));
    made->described = (kith_described_cover){.cover = made->cover, .names = &made->names};
}

static void free_example(example *made)
{
    kith_graph_free(made->graph);
    kith_cover_free(made->cover);
    kith_strings_release(&made->names);
}

static void lay_out(kith_diagram *diagram, const example *made, kith_figure_view view)
{
    *diagram =
        (kith_diagram){.graph = made->graph, .described = &made->described, .focus = KITH_NONE};
    require(kith_diagram_choose(diagram, view, 80) && kith_diagram_find_ties(diagram) &&
            kith_diagram_place_discs(diagram, 1.5F, NULL) &&
            kith_diagram_place_nodes(diagram, NULL) && kith_diagram_outline(diagram));
}

static bool holds(const kith_diagram *diagram, const kith_region *region, kith_position at)
{
    bool inside = false;
    for (size_t i = 0; i < region->loop_count; i++) {
        const kith_outline_loop *loop = &diagram->loops.items[region->first_loop + i];
        inside ^= kith_polygon_holds(diagram->points.items + loop->first, loop->count, at);
    }
    return inside;
}

static void an_outline_holds_the_members_and_no_other_node(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        example made;
        kith_diagram diagram;
        make_example(&made, seed);
        lay_out(&diagram, &made, KITH_VIEW_NODES);
        assert_int_equal(diagram.regions.count, made.cover->community_count);
        assert_int_equal(diagram.excerpt.items.count, made.graph->node_count);
        for (size_t item = 0; item < diagram.excerpt.items.count; item++) {
            const kith_span own = kith_cover_of(made.cover, diagram.excerpt.items.items[item]);
            for (size_t i = 0; i < diagram.regions.count; i++)
                assert_int_equal(
                    holds(&diagram, &diagram.regions.items[i], diagram.positions[item]),
                    kith_span_has(own, diagram.regions.items[i].community));
            for (size_t other = 0; other < item; other++)
                require(kith_distance(diagram.positions[item], diagram.positions[other]) > 0.8F);
        }
        kith_diagram_release(&diagram);
        free_example(&made);
    }
}

static void a_region_with_others_inside_is_in_one_piece(void **state)
{
    (void)state;
    enum { SIZE = 8, MOST_CHILDREN = 12 };
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        const uint32_t children = 2 + seed % 3, groups = MOST_CHILDREN / children * children;
        kith_membership list[2 * SIZE * MOST_CHILDREN];
        for (uint32_t node = 0; node < groups * SIZE; node++) {
            list[2 * node] = (kith_membership){node, node / SIZE, 1};
            list[2 * node + 1] = (kith_membership){node, groups + node / SIZE / children, 1};
        }
        example made = {.graph = test_planted(groups, SIZE, 0.6, 0.03, seed)};
        assert_ok(kith_cover_build(groups * SIZE, list, 2 * groups * SIZE, NULL, &made.cover,
                                   &test_error));
        made.described.cover = made.cover;
        kith_diagram diagram;
        lay_out(&diagram, &made, KITH_VIEW_NODES);
        assert_int_equal(diagram.regions.items[0].height, 1);
        assert_int_equal(diagram.loops.count, diagram.regions.count);
        kith_diagram_release(&diagram);
        free_example(&made);
    }
}

static void discs_have_the_area_of_their_members_and_overlap_only_to_share_them(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        example made;
        kith_diagram diagram;
        make_example(&made, seed);
        lay_out(&diagram, &made, KITH_VIEW_COMMUNITIES);
        const kith_disc *discs = diagram.discs.items;
        for (uint32_t a = 0; a < diagram.discs.count; a++)
            for (uint32_t b = 0; b < a; b++) {
                const kith_span first = kith_cover_members(
                    made.cover, diagram.regions.items[discs[a].region].community);
                const kith_span second = kith_cover_members(
                    made.cover, diagram.regions.items[discs[b].region].community);
                assert_near(discs[a].radius / discs[b].radius,
                            sqrt((double)first.count / second.count), 1e-3);
                if (kith_span_common(first, second) == 0)
                    require(kith_distance(discs[a].at, discs[b].at) >
                            discs[a].radius + discs[b].radius);
            }
        kith_diagram_release(&diagram);
        free_example(&made);
    }
}

static kith_bounds box_of(const kith_shape *text)
{
    return kith_box_around(text->at, text->lettering.width / 2, text->lettering.size / 2);
}

static void check_texts(const kith_scene *scene)
{
    const kith_shape *shapes = scene->shapes.items;
    size_t texts = 0;
    for (const kith_shape *a = shapes; a < shapes + scene->shapes.count; a++) {
        if (a->kind != KITH_SHAPE_TEXT)
            continue;
        const kith_bounds box = box_of(a);
        require(box.left >= 0 && box.top >= 0 && box.right <= scene->width &&
                box.bottom <= scene->height);
        for (const kith_shape *b = shapes; b < a; b++)
            require(b->kind != KITH_SHAPE_TEXT || !kith_boxes_meet(box, box_of(b)));
        texts++;
    }
    require(texts >= 4);
}

static void texts_stay_on_the_page_and_never_collide(void **state)
{
    (void)state;
    static const char *const sizes[] = {"180mm", "88mm", "60x90mm", "300x80mm"};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        example made;
        make_example(&made, seed);
        kith_figure figure = {
            made.graph, &made.described, seed % 5 ? KITH_NONE : 0,
            .options = {.labels = KITH_LABELS_ALL,
                        .view = seed % 3 ? KITH_VIEW_NODES : KITH_VIEW_COMMUNITIES}};
        kith_scene scene = {0};
        assert_ok(
            kith_figure_set_size(&figure.options, sizes[seed % KITH_COUNT(sizes)], &test_error));
        assert_ok(kith_figure_compose(&figure, &scene, NULL, &test_error));
        assert_near(scene.width, figure.options.width, 0.01);
        if (figure.options.height > 0)
            assert_near(scene.height, figure.options.height, 0.01);
        check_texts(&scene);
        kith_scene_release(&scene);
        free_example(&made);
    }
}

static void a_network_without_communities_is_drawn(void **state)
{
    (void)state;
    kith_graph *graph = test_graph(3, "0-1");
    kith_cover *cover = NULL;
    assert_ok(kith_cover_build(3, NULL, 0, NULL, &cover, &test_error));
    const kith_described_cover described = {.cover = cover};
    for (kith_figure_view view = KITH_VIEW_NODES; view <= KITH_VIEW_COMMUNITIES; view++) {
        const kith_figure figure = {graph, &described, KITH_NONE, .options = {.view = view}};
        kith_scene scene = {0};
        assert_ok(kith_figure_compose(&figure, &scene, NULL, &test_error));
        size_t nodes = 0;
        for (size_t i = 0; i < scene.shapes.count; i++)
            nodes += scene.shapes.items[i].title != KITH_NONE;
        assert_int_equal(nodes, view == KITH_VIEW_NODES ? 3 : 0);
        require(isfinite(scene.height) && scene.height > 0);
        kith_scene_release(&scene);
    }
    kith_cover_free(cover);
    kith_graph_free(graph);
}

static void communities_differ_in_grey_by_marker_or_by_lightness(void **state)
{
    (void)state;
    uint32_t labels[KITH_PALETTE_SIZE * 4];
    for (uint32_t node = 0; node < KITH_COUNT(labels); node++)
        labels[node] = node / 4;
    example made = {.graph = test_planted(KITH_PALETTE_SIZE, 4, 1, 0.05, 1)};
    assert_ok(kith_cover_from_labels(KITH_COUNT(labels), labels, &made.cover, &test_error));
    made.described.cover = made.cover;
    kith_diagram diagram;
    lay_out(&diagram, &made, KITH_VIEW_NODES);
    kith_diagram_colour(&diagram, KITH_PALETTE_SIZE);
    const kith_region *regions = diagram.regions.items;
    for (size_t a = 0; a < KITH_PALETTE_SIZE; a++)
        for (size_t b = 0; b < a; b++) {
            require(regions[a].rgb != regions[b].rgb);
            require(regions[a].marker != regions[b].marker ||
                    fabsf(kith_lightness(regions[a].rgb) - kith_lightness(regions[b].rgb)) > 0.25F);
        }
    kith_diagram_release(&diagram);
    free_example(&made);
}

static void sizes_are_read_in_any_unit(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double width, height;
    } sizes[] = {{"7x5in", 504, 360},
                 {"254mm", 720, 0},
                 {"12.7cmX300pt", 360, 300},
                 {"800x600", 600, 450},
                 {"800pxx600px", 600, 450}};
    static const char *const wrong[] = {"",      "x",     "90",      "big",   "90mmx",
                                        "-90mm", "nanmm", "9x9x9in", "900in", "7ft"};
    kith_figure_options options = {0};
    for (size_t i = 0; i < KITH_COUNT(sizes); i++) {
        assert_ok(kith_figure_set_size(&options, sizes[i].text, &test_error));
        assert_near(options.width, sizes[i].width, 0.01);
        assert_near(options.height, sizes[i].height, 0.01);
    }
    for (size_t i = 0; i < KITH_COUNT(wrong); i++)
        assert_int_equal(kith_figure_set_size(&options, wrong[i], &test_error), KITH_ERROR_USAGE);
}

static void a_missing_library_names_its_package(void **state)
{
    (void)state;
    static const char *const names[] = {"draw"};
    void *function = NULL;
    kith_library library = {test_path("libabsent.so.1"), names,        1,
                            (void *)&function,           "libabsent1", false};
    assert_int_equal(kith_library_load(&library, "pdf", &test_error), KITH_ERROR_IO);
    assert_contains(test_error.message, "to write pdf, install the package libabsent1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_outline_holds_the_members_and_no_other_node),
        cmocka_unit_test(a_region_with_others_inside_is_in_one_piece),
        cmocka_unit_test(discs_have_the_area_of_their_members_and_overlap_only_to_share_them),
        cmocka_unit_test(texts_stay_on_the_page_and_never_collide),
        cmocka_unit_test(a_network_without_communities_is_drawn),
        cmocka_unit_test(communities_differ_in_grey_by_marker_or_by_lightness),
        cmocka_unit_test(sizes_are_read_in_any_unit),
        cmocka_unit_test(a_missing_library_names_its_package),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
