#include "support/sessions.h"

#include "io/write.h"

enum { GROUPS = 4, GROUP_SIZE = 12 };

const char *test_network_file(void)
{
    static const char *path;
    if (!path) {
        path = test_path("planted.csv");
        kith_graph *graph = test_planted(GROUPS, GROUP_SIZE, 0.7, 0.04, 3);
        assert_ok(kith_write_graph(path, NULL, graph, NULL, &test_error));
        kith_graph_free(graph);
    }
    return path;
}

kith_session *test_new_session(const char *path, const char *strategy, const char *annotator)
{
    const kith_sources sources = {.graph = test_network_file()};
    const kith_session_options options = {
        .strategy = strategy, .annotator = annotator, .threads = 1};
    kith_session *loop = NULL;
    assert_ok(kith_session_create_with(path, &sources, &options, NULL, &loop, &test_error));
    return loop;
}

kith_session *test_open_session(const char *path, const char *annotator)
{
    const kith_session_options options = {.annotator = annotator, .threads = 1};
    kith_session *loop = NULL;
    assert_ok(kith_session_open_with(path, &options, NULL, &loop, &test_error));
    return loop;
}

void test_close_session(kith_session *loop)
{
    assert_ok(kith_session_close(loop, &test_error));
}

void test_copy_file(const char *from, const char *to)
{
    static char bytes[1 << 20];
    FILE *in = fopen(from, "rb"), *out = fopen(to, "wb");
    require(in && out);
    const size_t size = fread(bytes, 1, sizeof bytes, in);
    require(size < sizeof bytes && fwrite(bytes, 1, size, out) == size);
    require(fclose(in) == 0 && fclose(out) == 0);
}

kith_prompt test_next_question(kith_session *loop)
{
    kith_prompt prompt;
    uint32_t ready = 0;
    assert_ok(kith_session_prepare(loop, 1, NULL, &prompt, &ready, &test_error));
    require(ready == 1);
    return prompt;
}

kith_relation test_true_answer(uint32_t a, uint32_t b)
{
    return a / GROUP_SIZE == b / GROUP_SIZE ? KITH_MUST_LINK : KITH_CANNOT_LINK;
}

void test_answer(kith_session *loop, kith_prompt prompt, kith_relation relation)
{
    if (prompt.b != KITH_NONE) {
        assert_ok(kith_session_answer(loop, prompt.a, prompt.b, relation, &test_error));
        return;
    }
    const kith_state *now = kith_session_state(loop, 0);
    const kith_span homes = kith_cover_of(now->cover, prompt.a ^ 1);
    const uint32_t number = homes.count && relation ? now->identities[homes.items[0]].number : 0;
    assert_ok(kith_session_place(loop, &prompt.a, 1, &number, number > 0,
                                 number ? KITH_PLACE_ONLY : KITH_PLACE_SKIP, &test_error));
}

void test_answer_truthfully(kith_session *loop, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const kith_prompt asked = test_next_question(loop);
        test_answer(loop, asked, test_true_answer(asked.a, asked.b));
    }
}
