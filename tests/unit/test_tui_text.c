/* The parts of the screen that need no terminal. */
#include "support/support.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/random.h"
#include "tui/actions/table.h"
#include "tui/complete.h"
#include "tui/flow.h"
#include "tui/paste.h"
#include "tui/query.h"
#include "tui/words.h"

static void random_text(kith_random *random, const char *const *parts, uint32_t count,
                        kith_text *text)
{
    kith_text_clear(text);
    for (uint32_t left = kith_random_below(random, 9); left > 0; left--)
        kith_text_put(text, parts[kith_random_below(random, count)]);
}

static void any_two_words_come_back_from_a_line(void **state)
{
    (void)state;
    static const char *const parts[] = {" ", "\"", "\\", "'", "a", "東", "\x1b"};
    kith_random random = kith_random_stream(1, 0);
    kith_text words[2] = {0}, line = {0}, back = {0};
    for (int round = 0; round < 5000; round++) {
        kith_text_clear(&line);
        for (int i = 0; i < 2; i++) {
            random_text(&random, parts, KITH_COUNT(parts), &words[i]);
            kith_text_put(&line, " ");
            tui_word_put(&line, kith_text_get(&words[i]), i == 1);
        }
        const char *rest = kith_text_get(&line);
        for (int i = 0; i < 2; i++) {
            tui_word_take(&rest, i == 1, &back);
            assert_string_equal(kith_text_get(&back), kith_text_get(&words[i]));
        }
        assert_string_equal(rest, "");
    }
    free(words[0].chars), free(words[1].chars), free(line.chars), free(back.chars);
}

static void no_bytes_become_a_control(void **state)
{
    (void)state;
    kith_random random = kith_random_stream(2, 0);
    for (int round = 0; round < 20000; round++) {
        char bytes[6] = {0};
        for (size_t i = 0; i + 1 < sizeof bytes; i++)
            bytes[i] = (char)kith_random_below(&random, 256);
        for (const char *at = bytes; *at;) {
            const tui_glyph glyph = tui_glyph_next(&at);
            assert_int_equal(wcswidth(glyph.shown, KITH_COUNT(glyph.shown)), glyph.width);
            for (const wchar_t *shown = glyph.shown; *shown; shown++)
                require(*shown >= ' ' && (*shown < 0x7f || *shown >= 0xa0));
        }
    }
}

static void text_is_measured_and_wrapped_in_columns(void **state)
{
    (void)state;
    assert_int_equal(tui_width("東京"), 4);
    assert_int_equal(tui_width("e\xcc\x81"), 1);
    assert_int_equal(tui_width("a\x1b"), 5);
    assert_int_equal(tui_rows_of("", 7), 0);
    assert_int_equal(tui_rows_of("one two", 7), 1);
    assert_int_equal(tui_rows_of("one two three", 7), 2);
    assert_int_equal(tui_rows_of("東京東京東京東", 7), 3);
}

static void figures_read_as_people_write_them(void **state)
{
    (void)state;
    assert_string_equal(tui_count(1234567).text, "1,234,567");
    assert_string_equal(tui_counted(1, "community").text, "1 community");
    assert_string_equal(tui_counted(2, "community").text, "2 communities");
    assert_string_equal(tui_counted(2, "day").text, "2 days");
    assert_string_equal(tui_percent(0.001).text, "<1%");
    assert_string_equal(tui_percent(0.999).text, "99%");
    assert_string_equal(tui_percent(1).text, "100%");
    assert_string_equal(tui_decimal(-0.004, 2).text, "0.00");
    assert_string_equal(tui_decimal(-0.0, 0).text, "0");
    assert_string_equal(tui_decimal(-0.006, 2).text, "-0.01");
}

static void a_search_ignores_case_and_accents(void **state)
{
    (void)state;
    const tui_needle needle = tui_needle_of("COTE");
    assert_int_equal(tui_needle_match(&needle, "Côte"), TUI_WHOLE);
    assert_int_equal(tui_needle_match(&needle, "Côte d'Ivoire"), TUI_AT_START);
    assert_int_equal(tui_needle_match(&needle, "entrecôte"), TUI_WITHIN);
    assert_int_equal(tui_needle_match(&needle, "coat\xff"), TUI_NO_MATCH);
    assert_int_equal(tui_needle_match(&needle, "CoTe"), TUI_WHOLE);
    assert_int_equal(tui_needle_match(&needle, "cote\u0301"), TUI_WHOLE);
    assert_int_equal(tui_needle_match(&needle, "Cotes"), TUI_AT_START);
    assert_int_equal(tui_needle_match(&needle, "cocote"), TUI_WITHIN);
    assert_int_equal(tui_needle_match(&needle, "cot"), TUI_NO_MATCH);
}

static void a_paste_is_read_to_its_end_and_no_further(void **state)
{
    (void)state;
    static const char sent[] = "a\033[20b\xe6\033\xe6\x9d\xb1\033\033[201~y";
    static const uint32_t wanted[] = {'a', 033, '[', '2', '0', 'b', 033, 0x6771, 033};
    for (size_t piece = 1; piece < sizeof sent; piece++) {
        int ends[2];
        require(pipe(ends) == 0);
        tui_paste paste = {0};
        kith_u32s codes = {0};
        for (size_t at = 0; at < sizeof sent - 1; at += piece) {
            require(write(ends[1], sent + at, KITH_MIN(piece, sizeof sent - 1 - at)) > 0);
            for (bool more = true; more && !paste.ended;)
                more = tui_paste_read(&paste, ends[0], &codes);
        }
        close(ends[1]);
        char rest[8];
        assert_true(paste.ended && read(ends[0], rest, sizeof rest) == 1 && *rest == 'y');
        assert_int_equal(codes.count, KITH_COUNT(wanted));
        assert_memory_equal(codes.items, wanted, sizeof wanted);
        close(ends[0]);
        free(codes.items);
    }
}

static void a_match_is_found_anywhere_in_a_long_text(void **state)
{
    (void)state;
    const tui_needle needle = tui_needle_of("cote d'or");
    kith_text text = {0};
    for (int before = 0; before < 5000; before += 3) {
        kith_text_clear(&text);
        kith_text_printf(&text, "é%*sCôte d'Or ", before, "");
        assert_int_equal(tui_needle_match(&needle, text.chars), TUI_WITHIN);
        text.chars[text.length - 2] = 'x';
        assert_int_equal(tui_needle_match(&needle, text.chars), TUI_NO_MATCH);
    }
    free(text.chars);
}

static void a_search_covers_every_column(void **state)
{
    (void)state;
    static const tui_hint cases[] = {{"baltic", "ab"},
                                     {"coast:baltic", "a"},
                                     {"Coast:north sea", "ac"},
                                     {"coast:", "ac"},
                                     {"coast:north sea first seen:>=1990", "c"},
                                     {"first seen:<1990", "a"},
                                     {"amber coast:sea", "a"},
                                     {"*:12:30", "c"},
                                     {"12:30", "c"},
                                     {"shore:baltic", ""}};
    const char *nodes = test_file("nodes.csv", "id,coast,first seen,story\n"
                                               "a,Baltic; North Sea,1918,amber\n"
                                               "b,,unknown,far from the Baltic\n"
                                               "c,North Sea,1990,at 12:30\n");
    kith_graph *graph = NULL;
    assert_ok(kith_read_graph(test_file("edges.txt", "a b\nb c\n"), nodes, NULL, NULL, &graph, NULL,
                              &test_error));
    for (size_t i = 0; i < KITH_COUNT(cases); i++) {
        tui_query query;
        char found[4] = "";
        assert_ok(tui_query_parse(graph, cases[i].key, &query, &test_error));
        for (uint32_t node = 0; node < graph->node_count; node++)
            if (tui_query_matches(&query, graph, node))
                found[strlen(found)] = *kith_graph_id(graph, node);
        assert_string_equal(found, cases[i].label);
    }
    kith_graph_free(graph);
}

static void assert_completes(const char *line, const char *expected)
{
    tui_completion completion = {0};
    kith_text text = {0};
    tui_complete(&completion, NULL, line);
    require(kith_strings_count(&completion.candidates) > 0);
    tui_completion_text(&completion, KITH_NONE, &text);
    assert_string_equal(kith_text_get(&text), expected);
    tui_completion_release(&completion);
    free(text.chars);
}

static void completion_types_what_the_candidates_share(void **state)
{
    (void)state;
    assert_completes("exp", "export ");
    assert_completes("zo", "zoom-");
    assert_completes("export co", "");
    assert_completes("export graph g.xml ge", "gexf");
    assert_completes("set slpa it", "iterations=");
    assert_completes("filter no", "not honoured");
}

static void the_promised_keys_keep_their_actions(void **state)
{
    (void)state;
    static const tui_hint promised[] = {{"y", "same"},     {"n", "different"},   {"s", "skip"},
                                        {"u", "undo"},     {"r", "redo"},        {"q", "quit"},
                                        {"1", "question"}, {"2", "communities"}, {"3", "map"},
                                        {"4", "scores"},   {"5", "answers"},     {":", "command"}};
    for (size_t i = 0; i < KITH_COUNT(promised); i++)
        assert_ptr_equal(tui_action_of_key((tui_key)*promised[i].key, TUI_ASK),
                         tui_action_named(promised[i].label));
}

static void the_manual_lists_every_command(void **state)
{
    (void)state;
    static char manual[1 << 16];
    FILE *file = fopen(test_source("docs/screen.md"), "r");
    require(file);
    require(fread(manual, 1, sizeof manual - 1, file) > 0);
    fclose(file);
    for (size_t i = 0; i < tui_action_count(); i++) {
        const tui_action *action = tui_action_at(i);
        if (!*action->name)
            continue;
        char entry[96];
        snprintf(entry, sizeof entry, "`:%s%s", action->name, *action->usage ? " " : "`");
        assert_contains(manual, entry);
        assert_ptr_equal(tui_action_named(action->name), action);
    }
}

int main(void)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_two_words_come_back_from_a_line),
        cmocka_unit_test(no_bytes_become_a_control),
        cmocka_unit_test(text_is_measured_and_wrapped_in_columns),
        cmocka_unit_test(figures_read_as_people_write_them),
        cmocka_unit_test(a_search_ignores_case_and_accents),
        cmocka_unit_test(a_paste_is_read_to_its_end_and_no_further),
        cmocka_unit_test(a_match_is_found_anywhere_in_a_long_text),
        cmocka_unit_test(a_search_covers_every_column),
        cmocka_unit_test(completion_types_what_the_candidates_share),
        cmocka_unit_test(the_promised_keys_keep_their_actions),
        cmocka_unit_test(the_manual_lists_every_command),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
