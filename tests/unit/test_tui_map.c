/* The map on a curses screen that goes nowhere, with communities that the test chooses. */

#include "support/support.h"

#include <curses.h>
#include <locale.h>
#include <wchar.h>

#include "base/random.h"
#include "tui/map/map.h"

enum { COLUMNS = 150, ROWS = 45, GROUP = 10, SMALL = 120, LARGE = 700 };

typedef struct fixture {
    kith_session *loop;
    kith_state *state;
    tui_map *map;
    tui_scene scene;
    tui_box box;
    wchar_t rows[ROWS][COLUMNS + 1];
} fixture;

/* Groups of ten, called n0000 and on, in a ring. */
static const char *write_network(uint32_t node_count)
{
    kith_text text = {0};
    for (uint32_t node = 0; node < node_count; node++) {
        const uint32_t first = node - node % GROUP;
        kith_text_printf(&text, "n%04u n%04u\n", node, (node + 1) % node_count);
        kith_text_printf(&text, "n%04u n%04u\n", node, first + (node + 3) % GROUP);
    }
    const char *path = test_file("network.txt", kith_text_get(&text));
    free(text.chars);
    return path;
}

/* The groups, except that the node `moved` joins the next one. */
static void set_communities(fixture *f, uint32_t moved)
{
    const uint32_t count = f->scene.graph->node_count;
    uint32_t labels[LARGE];
    for (uint32_t node = 0; node < count; node++)
        labels[node] = node / GROUP + (node == moved);
    kith_cover *cover = NULL;
    kith_state *next = NULL;
    assert_ok(kith_cover_from_labels(count, labels, &cover, &test_error));
    assert_ok(kith_state_follow(f->state, cover, 0, &next, &test_error));
    kith_state_free(f->state);
    f->scene.state = f->state = next;
    f->scene.version++;
}

static fixture *open_fixture(uint32_t node_count)
{
    fixture *f = kith_alloc(1, sizeof *f);
    require(f);
    const kith_sources sources = {.graph = write_network(node_count)};
    assert_ok(kith_session_create_with(NULL, &sources, &(kith_session_options){0}, NULL, &f->loop,
                                       &test_error));
    f->scene = (tui_scene){.loop = f->loop,
                           .graph = kith_session_info(f->loop).graph,
                           .prompt = {.state = KITH_ASKING, .a = 2, .b = 25}};
    f->box = (tui_box){2, 2, 138, 36};
    f->map = tui_map_create(f->scene.graph);
    require(f->map);
    set_communities(f, KITH_NONE);
    return f;
}

static void close_fixture(fixture *f)
{
    tui_map_free(f->map);
    kith_state_free(f->state);
    assert_ok(kith_session_close(f->loop, &test_error));
    free(f);
}

static void read_screen(fixture *f)
{
    for (int row = 0; row < ROWS; row++)
        mvinnwstr(row, 0, f->rows[row], COLUMNS);
}

static void draw(fixture *f)
{
    do {
        erase();
        tui_map_draw(f->map, &f->scene, f->box);
    } while (tui_map_work(f->map, &f->scene));
    read_screen(f);
}

static void press(fixture *f, tui_motion motion)
{
    tui_map_move(f->map, &f->scene, motion);
    draw(f);
}

/* As row * COLUMNS + column of its first appearance, or -1. */
static int place_of(const fixture *f, const wchar_t *text)
{
    for (int row = 0; row < ROWS; row++) {
        const wchar_t *found = wcsstr(f->rows[row], text);
        if (found)
            return row * COLUMNS + (int)(found - f->rows[row]);
    }
    return -1;
}

static bool shows(const fixture *f, const wchar_t *text)
{
    return place_of(f, text) >= 0;
}

static void assert_inside_the_box(const fixture *f)
{
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++)
            require(f->rows[row][column] == L' ' ||
                    (row >= f->box.y && row < f->box.y + f->box.height && column >= f->box.x &&
                     column < f->box.x + f->box.width));
}

/* A label that another had covered would leave a number of other than four digits after an n. */
static int count_whole_labels(const fixture *f)
{
    enum { PICTURE_WIDTH = 110 };
    int count = 0;
    for (int row = f->box.y + 1; row < f->box.y + f->box.height - 1; row++)
        for (const wchar_t *at = f->rows[row]; at < f->rows[row] + PICTURE_WIDTH; at++)
            if (wcschr(L"n0123456789", *at)) {
                require(*at == L'n' && wcsspn(at + 1, L"0123456789") == 4 && at[5] != L'n');
                at += 4;
                count++;
            }
    return count;
}

static void labels_never_collide(void **state)
{
    (void)state;
    fixture *f = open_fixture(SMALL);
    kith_random random = kith_random_stream(1, 0);
    draw(f);
    assert_in_range(count_whole_labels(f), 40, SMALL);
    static const tui_motion motions[] = {TUI_LEFT,    TUI_RIGHT,    TUI_UP,  TUI_DOWN,
                                         TUI_ZOOM_IN, TUI_ZOOM_OUT, TUI_NEXT};
    for (int step = 0; step < 100; step++) {
        press(f, motions[kith_random_below(&random, KITH_COUNT(motions))]);
        count_whole_labels(f);
    }
    press(f, TUI_FIT);
    press(f, TUI_LABELS);
    assert_int_equal(count_whole_labels(f), 2);
    close_fixture(f);
}

static void places_stay_when_communities_change(void **state)
{
    (void)state;
    fixture *f = open_fixture(LARGE);
    draw(f);
    const int disc = place_of(f, L"[n00");
    set_communities(f, 109);
    draw(f);
    require(disc >= 0 && place_of(f, L"[n00") == disc);
    tui_map_show_community(f->map, &f->scene, 2);
    draw(f);
    const int node = place_of(f, L"[n0025]");
    set_communities(f, 29);
    draw(f);
    require(shows(f, L"9 members") && node >= 0 && place_of(f, L"[n0025]") == node);
    close_fixture(f);
}

static void every_community_can_be_reached(void **state)
{
    (void)state;
    fixture *f = open_fixture(LARGE);
    f->box = (tui_box){0, 0, 78, 18};
    draw(f);
    require(shows(f, L"communities 1 to 30 of 70"));
    for (int page = 0; page < 3; page++)
        press(f, TUI_PAGE_DOWN);
    require(shows(f, L"communities 61 to 70 of 70"));
    press(f, TUI_OPEN);
    require(shows(f, L"Inside") && shows(f, L"n0609"));
    press(f, TUI_BACK);
    require(shows(f, L"communities 61 to 70 of 70"));
    close_fixture(f);
}

static void without_communities_no_opinion_shows(void **state)
{
    (void)state;
    fixture *f = open_fixture(LARGE);
    tui_map_show_community(f->map, &f->scene, 0);
    f->scene.state = NULL;
    draw(f);
    require(shows(f, L"Around n0002 and n0025") && !shows(f, L"& co.") && !shows(f, L"●"));
    f->scene.prompt.state = KITH_OUT_OF_PAIRS;
    draw(f);
    require(shows(f, L"the 600 best-linked of 700 nodes"));
    close_fixture(f);
}

static void the_small_drawing_has_the_pair_from_left_to_right(void **state)
{
    (void)state;
    fixture *f = open_fixture(LARGE);
    f->box = (tui_box){5, 5, 60, 14};
    for (uint32_t b = 3; b < LARGE; b += 87) {
        wchar_t label[16];
        swprintf(label, KITH_COUNT(label), L"[n%04u]", b);
        f->scene.prompt.b = b;
        erase();
        tui_map_draw_pair(f->map, &f->scene, f->box);
        read_screen(f);
        assert_inside_the_box(f);
        require(shows(f, L"[n0002]") && shows(f, label));
        require(place_of(f, L"[n0002]") % COLUMNS < place_of(f, label) % COLUMNS);
    }
    close_fixture(f);
}

static void do_anything(fixture *f, kith_random *random)
{
    const uint32_t node = kith_random_below(random, f->scene.graph->node_count);
    switch (kith_random_below(random, 16)) {
    case 0:
        f->box = (tui_box){2, 2, (int)kith_random_below(random, COLUMNS - 4),
                           (int)kith_random_below(random, ROWS - 4)};
        break;
    case 1:
        set_communities(f, node);
        break;
    case 2:
        f->scene.state = NULL;
        break;
    case 3:
        tui_map_show_node(f->map, &f->scene, node);
        break;
    default:
        tui_map_move(f->map, &f->scene, (tui_motion)kith_random_below(random, TUI_LABELS + 1));
    }
}

/* Every third step also has an allocation fail. */
static void anything_stays_inside_any_box(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 2; seed++) {
        fixture *f = open_fixture(seed ? LARGE : SMALL);
        kith_random random = kith_random_stream(seed, 1);
        for (int step = 0; step < 400; step++) {
            do_anything(f, &random);
            kith_memory_fail_after(step % 3 ? -1 : (int64_t)kith_random_below(&random, 40));
            draw(f);
            kith_memory_fail_after(-1);
            assert_inside_the_box(f);
        }
        close_fixture(f);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_never_collide),
        cmocka_unit_test(places_stay_when_communities_change),
        cmocka_unit_test(every_community_can_be_reached),
        cmocka_unit_test(without_communities_no_opinion_shows),
        cmocka_unit_test(the_small_drawing_has_the_pair_from_left_to_right),
        cmocka_unit_test(anything_stays_inside_any_box),
    };
    FILE *nowhere = fopen("/dev/null", "r+");
    SCREEN *screen =
        nowhere && setlocale(LC_ALL, "C.UTF-8") ? newterm("xterm", nowhere, nowhere) : NULL;
    if (!screen) {
        fputs("the map's tests need the C.UTF-8 locale and xterm's terminfo\n", stderr);
        if (nowhere)
            fclose(nowhere);
        return 1;
    }
    resize_term(ROWS, COLUMNS);
    tui_style_start();
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    endwin();
    delscreen(screen);
    fclose(nowhere);
    return failures;
}
