/* Communities come and go, and those on show still look different. */
#include "support/support.h"

#include "base/random.h"
#include "tui/palette.h"

enum { MOST = 40 };

typedef struct fixture {
    kith_cover cover;
    kith_identity identities[MOST];
    kith_state state;
    tui_palette palette;
    uint32_t last_number;
} fixture;

static tui_look look_at(const fixture *f, uint32_t place)
{
    return tui_palette_look(&f->palette, f->identities[place].number);
}

static void start(fixture *f, uint32_t count)
{
    *f = (fixture){.cover.community_count = count};
    f->state = (kith_state){.cover = &f->cover, .identities = f->identities};
    for (uint32_t place = 0; place < count; place++)
        f->identities[place].number = ++f->last_number;
    tui_palette_follow(&f->palette, &f->state, 1);
}

static void twelve_communities_share_nothing_and_keep_their_looks(void **state)
{
    (void)state;
    kith_random random = kith_random_stream(1, 0);
    fixture f;
    start(&f, 12);
    const tui_look first = look_at(&f, 0);
    for (uint64_t version = 2; version < 300; version++) {
        f.identities[1 + kith_random_below(&random, 11)].number = ++f.last_number;
        tui_palette_follow(&f.palette, &f.state, version);
        for (uint32_t a = 0; a < 12; a++)
            for (uint32_t b = 0; b < a; b++)
                require(look_at(&f, a).style != look_at(&f, b).style &&
                        look_at(&f, a).mark != look_at(&f, b).mark);
        require(look_at(&f, 0).style == first.style && look_at(&f, 0).mark == first.mark);
    }
    tui_palette_release(&f.palette);
}

static void the_communities_of_one_question_never_look_alike(void **state)
{
    (void)state;
    kith_random random = kith_random_stream(2, 0);
    fixture f;
    start(&f, MOST);
    for (int round = 0; round < 1000; round++) {
        const uint32_t a = kith_random_below(&random, MOST);
        const uint32_t b = (a + 1 + kith_random_below(&random, MOST - 1)) % MOST;
        tui_palette_tell_apart(&f.palette, &f.state, (const kith_span[]){{&a, 1}, {&b, 1}}, 2);
        require(look_at(&f, a).style != look_at(&f, b).style &&
                look_at(&f, a).mark != look_at(&f, b).mark);
    }
    tui_palette_release(&f.palette);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(twelve_communities_share_nothing_and_keep_their_looks),
        cmocka_unit_test(the_communities_of_one_question_never_look_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
