/* The state that is shown is saved as its difference from an earlier one. */
#include "base/random.h"
#include "session/internal.h"
#include "support/sessions.h"

enum { CLIQUES = 60, CLIQUE_SIZE = 5 };

static const char *cliques_file(void)
{
    kith_text text = {0};
    for (uint32_t a = 0; a < CLIQUES * CLIQUE_SIZE; a++)
        for (uint32_t b = a - a % CLIQUE_SIZE; b < a; b++)
            kith_text_printf(&text, "%u %u\n", a, b);
    const char *path = test_file("cliques.txt", kith_text_get(&text));
    free(text.chars);
    return path;
}

static size_t blob_size(const kith_session *session, const char *name)
{
    kith_text bytes = {0};
    assert_ok(kith_store_blob(session->store, name, &bytes, &test_error));
    free(bytes.chars);
    return bytes.length;
}

static void assert_file_has_the_present_state(const kith_session *session)
{
    kith_session *reader = NULL;
    assert_ok(kith_session_open_with(session->path, &(kith_session_options){.read_only = true},
                                     NULL, &reader, &test_error));
    const kith_state *shown = kith_session_state(session, 0), *read = kith_session_state(reader, 0);
    require(read && kith_cover_equal(shown->cover, read->cover));
    assert_true(read->stamp == shown->stamp && read->next_number == shown->next_number);
    for (uint32_t c = 0; c < shown->cover->community_count; c++) {
        const uint32_t first = kith_cover_members(shown->cover, c).items[0];
        assert_int_equal(read->identities[c].number, shown->identities[c].number);
        assert_int_equal(kith_cover_id(read->cover, c), kith_cover_id(shown->cover, c));
        assert_near(kith_cover_strength(read->cover, c, first),
                    kith_cover_strength(shown->cover, c, first), 1e-4);
    }
    test_close_session(reader);
}

static void the_file_follows_every_statement(void **state)
{
    (void)state;
    kith_session *session = NULL;
    assert_ok(
        kith_session_create_with(test_path("s.kith"), &(kith_sources){.graph = cliques_file()},
                                 &(kith_session_options){.detector = "lmfls", .annotator = "p"},
                                 NULL, &session, &test_error));
    kith_random random = kith_random_stream(1, 0);
    uint32_t as_changes = 0, whole = 0;
    for (int step = 0; step < 40; step++) {
        size_t count = 0;
        assert_ok(kith_session_communities(session, &count, &test_error));
        const uint32_t node = kith_random_below(&random, CLIQUES * CLIQUE_SIZE);
        const uint32_t number =
            kith_session_community_at(session, kith_random_below(&random, (uint32_t)count))->number;
        if (step % 7 == 6)
            assert_ok(kith_session_undo(session, &test_error));
        else if (step % 9 == 8)
            assert_ok(kith_session_dissolve(session, number, &test_error));
        else
            assert_ok(
                kith_session_place(session, &node, 1, &number, 1, KITH_PLACE_IN, &test_error));
        if (step == 15)
            assert_ok(kith_session_checkpoint(session, true, &test_error));
        if (step == 25)
            assert_ok(kith_session_save_as(session, test_path("moved.kith"), &test_error));
        kith_session_save_present(session);
        assert_file_has_the_present_state(session);
        assert_true(blob_size(session, "shown changes") < blob_size(session, "shown"));
        *(blob_size(session, "shown changes") ? &as_changes : &whole) += 1;
    }
    assert_true(as_changes > 20 && whole > 3);
    test_close_session(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_file_follows_every_statement)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
