#include "tui/views/history.h"

#include "tui/phrases.h"
#include "tui/search.h"

const char *tui_filter_name(tui_filter filter)
{
    static const char *const names[] = {"all", "skipped", "not honoured", "doubtful", "disputed"};
    return names[filter];
}

static bool mentions(const kith_answer *answer, const kith_graph *graph, const tui_needle *needle)
{
    const char *const fields[] = {kith_graph_name(graph, answer->a),
                                  kith_graph_name(graph, answer->b), answer->note,
                                  answer->annotator, tui_relation_word(answer->relation)};
    for (size_t i = 0; i < KITH_COUNT(fields); i++)
        if (tui_needle_match(needle, fields[i]))
            return true;
    return false;
}

static void load(tui_history *history, const tui_scene *scene, const kith_ledger *ledger)
{
    const tui_needle needle = tui_needle_of(kith_text_get(&history->search));
    history->found.count = 0;
    history->ledger_length = kith_ledger_length(ledger);
    history->loaded = kith_ledger_answers(ledger, &history->all) &&
                      kith_vec_reserve(&history->flags, history->all.count) &&
                      kith_vec_reserve(&history->found, history->all.count) &&
                      kith_vec_reserve(&history->shown, history->all.count);
    for (size_t i = history->loaded ? history->all.count : 0; i-- > 0;)
        if (!*needle.folded || mentions(&history->all.items[i], scene->graph, &needle))
            history->found.items[history->found.count++] = (uint32_t)i;
    kith_text_clear(&history->agreement);
    tui_describe_agreement(ledger, &history->agreement);
}

static uint8_t flags_of(const kith_answer *answer, const tui_scene *scene, const kith_map *doubtful)
{
    const bool holds = answer->relation != KITH_NO_LINK && answer->relation == answer->verdict;
    const bool broken = holds && scene->state &&
                        kith_cover_together(scene->state->cover, answer->a, answer->b) !=
                            (answer->relation == KITH_MUST_LINK);
    const bool doubted = holds && kith_map_has(doubtful, kith_pair_key(answer->a, answer->b));
    return (uint8_t)(1 << TUI_ALL | (answer->relation == KITH_NO_LINK) << TUI_SKIPPED |
                     broken << TUI_NOT_HONOURED | doubted << TUI_DOUBTFUL |
                     answer->disputed << TUI_DISPUTED);
}

/* The flags follow the detectors, and cost little enough to set at each drawing. */
static void sift(tui_history *history, const tui_scene *scene)
{
    const kith_outlook *outlook = scene->blind ? NULL : scene->progress.outlook;
    kith_map doubtful = {0};
    for (size_t i = 0; outlook && i < outlook->doubtful.count; i++)
        kith_map_put(&doubtful, outlook->doubtful.items[i], 0);
    history->shown.count = 0;
    for (tui_filter filter = 0; filter < TUI_FILTER_COUNT; filter++)
        history->counts[filter] = 0;
    for (size_t i = 0; i < history->found.count; i++) {
        const uint32_t place = history->found.items[i];
        history->flags.items[place] = flags_of(&history->all.items[place], scene, &doubtful);
        for (tui_filter filter = 0; filter < TUI_FILTER_COUNT; filter++)
            history->counts[filter] += tui_history_flagged(history, place, filter);
        if (tui_history_flagged(history, place, history->filter))
            history->shown.items[history->shown.count++] = place;
    }
    kith_map_release(&doubtful);
}

void tui_history_refresh(tui_history *history, const tui_scene *scene)
{
    const kith_ledger *ledger = kith_session_info(scene->loop).ledger;
    if (!history->loaded || history->ledger_length != kith_ledger_length(ledger))
        load(history, scene, ledger);
    sift(history, scene);
}

void tui_history_search(tui_history *history, const char *text)
{
    kith_text_clear(&history->search);
    kith_text_put(&history->search, text);
    history->loaded = false;
}

bool tui_history_flagged(const tui_history *history, uint32_t place, tui_filter filter)
{
    return history->flags.items[place] >> filter & 1;
}

void tui_history_release(tui_history *history)
{
    free(history->search.chars);
    free(history->all.items);
    free(history->flags.items);
    free(history->found.items);
    free(history->shown.items);
    free(history->agreement.chars);
}
