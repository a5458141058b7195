#include "tui/views/history.h"

#include <string.h>

#include "tui/phrases.h"
#include "tui/search.h"
#include "tui/steps.h"

const char *tui_filter_name(tui_filter filter)
{
    static const char *const names[] = {"all", "skipped", "not honoured", "doubtful", "disputed"};
    return names[filter];
}

const char *tui_statement_word(const kith_answer *word)
{
    return word->relation == KITH_NO_LINK ? "skipped"
                                          : kith_statement_word(word->kind, word->relation);
}

static bool mentions(const kith_answer *word, const tui_scene *scene, const tui_needle *needle)
{
    const char *const fields[] = {
        word->a == KITH_NONE ? NULL : kith_graph_name(scene->graph, word->a),
        word->b == KITH_NONE ? NULL : kith_graph_name(scene->graph, word->b),
        word->community ? kith_session_given_name(scene->loop, word->community) : NULL,
        word->other ? kith_session_given_name(scene->loop, word->other) : NULL,
        word->text,
        word->note,
        word->annotator,
        tui_statement_word(word)};
    for (size_t i = 0; i < KITH_COUNT(fields); i++)
        if (fields[i] && tui_needle_match(needle, fields[i]))
            return true;
    return false;
}

/* The log only grows, so what is known of it stands. */
static bool find_steps(tui_history *history, const kith_ledger *ledger)
{
    kith_u32s *steps = &history->steps;
    for (uint32_t place = (uint32_t)steps->count; place < history->ledger_length; place++) {
        const bool continues = place > 0 && kith_ledger_entry(ledger, place)->continues;
        const uint32_t step = continues ? steps->items[place - 1] : place;
        if (!kith_vec_push(steps, step))
            return false;
    }
    return true;
}

/* What one action said of communities is one row. An import has a row for each community. */
static bool joins(const tui_history *history, const kith_ledger *ledger, const kith_answer *last,
                  const kith_answer *word)
{
    const uint32_t step = history->steps.items[word->place];
    if (word->kind == KITH_STATEMENT_PAIR || last->kind == KITH_STATEMENT_PAIR || word->disputed ||
        last->disputed || step != history->steps.items[last->place])
        return false;
    return kith_ledger_entry(ledger, word->place)->origin != KITH_ORIGIN_IMPORTED ||
           (word->community == last->community && strcmp(word->annotator, last->annotator) == 0);
}

static void group(tui_history *history, const tui_scene *scene, const kith_ledger *ledger)
{
    const tui_needle needle = tui_needle_of(kith_text_get(&history->search));
    const kith_answer *all = history->all.items;
    uint32_t *numbers = history->numbers.items;
    for (size_t i = 0; i < history->all.count; i++)
        numbers[i] = i == 0 ? 1 : numbers[i - 1] + !joins(history, ledger, &all[i], &all[i - 1]);
    history->numbers.count = history->all.count;
    tui_history_row *row = NULL;
    for (uint32_t i = (uint32_t)history->all.count; i-- > 0;) {
        if (*needle.folded && !mentions(&all[i], scene, &needle))
            continue;
        if (!row || row->first != i + 1 || numbers[i] != numbers[i + 1] ||
            history->steps.items[all[i].place] + 1 == history->opened) {
            row = &history->found.items[history->found.count++];
            *row = (tui_history_row){.head = i};
        } else if (tui_prominence(kith_ledger_entry(ledger, all[i].place)) >=
                   tui_prominence(kith_ledger_entry(ledger, all[row->head].place))) {
            row->head = i;
        }
        row->first = i;
        row->count++;
    }
}

/* A pair stays where it was first put, so that it keeps its number when it is changed. Any other
 * topic goes to its latest word, beside the rest of what that action stated. */
static bool put_in_order(kith_answers *all)
{
    uint64_t *keys = kith_alloc_raw(all->count + 1, sizeof *keys);
    bool ordered = true;
    uint32_t earliest = KITH_NONE; /* of the words from here on */
    for (size_t end = all->count, first = end; keys && end > 0; end = first) {
        uint32_t latest = 0;
        for (; first > 0 && all->items[first - 1].topic == all->items[end - 1].topic; first--) {
            earliest = KITH_MIN(earliest, all->items[first - 1].place);
            latest = KITH_MAX(latest, all->items[first - 1].place);
        }
        for (size_t i = first; i < end; i++)
            keys[i] =
                (uint64_t)(all->items[i].kind == KITH_STATEMENT_PAIR ? earliest : latest) << 32 | i;
        ordered = ordered && (end == all->count || keys[end - 1] < keys[end]);
    }
    kith_answer *copy = keys && !ordered ? kith_copy(all->items, all->count, sizeof *copy) : NULL;
    if (copy) {
        kith_sort_u64(keys, all->count);
        for (size_t i = 0; i < all->count; i++)
            all->items[i] = copy[(uint32_t)keys[i]];
    }
    const bool done = keys && (ordered || copy);
    free(copy);
    free(keys);
    return done;
}

static void load(tui_history *history, const tui_scene *scene)
{
    const kith_ledger *ledger = kith_session_info(scene->loop).ledger;
    history->found.count = history->numbers.count = history->sifted_for = 0;
    history->ledger_length = kith_ledger_length(ledger);
    history->loaded = kith_ledger_statements(ledger, &history->all) &&
                      put_in_order(&history->all) && find_steps(history, ledger) &&
                      kith_vec_reserve(&history->numbers, history->all.count) &&
                      kith_vec_reserve(&history->found, history->all.count) &&
                      kith_vec_reserve(&history->shown, history->all.count);
    if (history->loaded)
        group(history, scene, ledger);
    kith_text_clear(&history->agreement);
    tui_describe_agreement(ledger, &history->agreement);
}

static uint8_t flags_of(const kith_answer *word, const tui_scene *scene, const kith_map *doubtful)
{
    const bool holds = word->relation != KITH_NO_LINK && word->relation == word->verdict;
    const bool pair = word->kind == KITH_STATEMENT_PAIR;
    const bool broken = holds && scene->state &&
                        (pair ? kith_cover_together(scene->state->cover, word->a, word->b) !=
                                    (word->relation == KITH_MUST_LINK)
                              : kith_session_overridden_by(scene->loop, word->place) != KITH_NONE);
    const bool doubted =
        holds && word->a != KITH_NONE && kith_map_has(doubtful, kith_pair_key(word->a, word->b));
    return (uint8_t)(1 << TUI_ALL | (word->relation == KITH_NO_LINK) << TUI_SKIPPED |
                     broken << TUI_NOT_HONOURED | doubted << TUI_DOUBTFUL |
                     word->disputed << TUI_DISPUTED);
}

tui_history_row tui_history_topic(const tui_history *history, uint32_t place)
{
    const kith_answer *all = history->all.items;
    uint32_t first = place, end = place + 1;
    while (first > 0 && all[first - 1].topic == all[place].topic)
        first--;
    while (end < history->all.count && all[end].topic == all[place].topic)
        end++;
    return (tui_history_row){first, end - first, first, 1 << TUI_ALL | 1 << TUI_DISPUTED};
}

/* A dispute counts once, however many words it has. */
static void sift(tui_history *history, const tui_scene *scene, const kith_map *doubtful)
{
    history->shown.count = 0;
    memset(history->counts, 0, sizeof history->counts);
    uint32_t last_dispute = KITH_NONE;
    for (size_t i = 0; i < history->found.count; i++) {
        tui_history_row row = history->found.items[i];
        for (uint32_t place = row.first; place < row.first + row.count; place++)
            row.flags |= flags_of(&history->all.items[place], scene, doubtful);
        const kith_answer *head = &history->all.items[row.head];
        const bool repeated = head->disputed && head->topic == last_dispute;
        last_dispute = head->disputed ? head->topic : last_dispute;
        for (tui_filter filter = 0; filter < TUI_FILTER_COUNT; filter++)
            history->counts[filter] +=
                tui_history_flagged(&row, filter) && !(repeated && filter == TUI_DISPUTED);
        const bool whole_topic = history->filter == TUI_DISPUTED && tui_is_yes_or_no(head);
        if (tui_history_flagged(&row, history->filter) && !(whole_topic && repeated))
            history->shown.items[history->shown.count++] =
                whole_topic ? tui_history_topic(history, row.head) : row;
    }
}

void tui_history_refresh(tui_history *history, const tui_scene *scene)
{
    static const uint64_t prime = 0x100000001b3;
    if (!history->loaded ||
        history->ledger_length != kith_ledger_length(kith_session_info(scene->loop).ledger))
        load(history, scene);
    const kith_outlook *outlook = scene->blind ? NULL : scene->progress.outlook;
    const kith_u64s keys = outlook ? outlook->doubtful : (kith_u64s){0};
    uint64_t hash = scene->version * TUI_FILTER_COUNT + history->filter + 1;
    for (size_t i = 0; i < keys.count; i++)
        hash = hash * prime ^ keys.items[i];
    if (history->sifted_for == hash)
        return;
    history->sifted_for = hash;
    kith_map doubtful = {0};
    for (size_t i = 0; i < keys.count; i++)
        kith_map_put(&doubtful, keys.items[i], 0);
    sift(history, scene, &doubtful);
    kith_map_release(&doubtful);
}

void tui_history_search(tui_history *history, const char *text)
{
    history->loaded = history->loaded && strcmp(kith_text_get(&history->search), text) == 0;
    kith_text_clear(&history->search);
    kith_text_put(&history->search, text);
}

void tui_history_open(tui_history *history, const tui_history_row *row)
{
    const uint32_t opened = row ? history->steps.items[history->all.items[row->head].place] + 1 : 0;
    history->loaded = history->loaded && history->opened == opened;
    history->opened = opened;
}

void tui_history_release(tui_history *history)
{
    free(history->search.chars);
    free(history->all.items);
    free(history->steps.items);
    free(history->numbers.items);
    free(history->found.items);
    free(history->shown.items);
    free(history->agreement.chars);
}
