#include "tui/complete.h"

#include <string.h>

#include "export/export.h"
#include "tui/actions/handlers.h"
#include "tui/chooser.h"
#include "tui/paths.h"
#include "tui/phrases.h"
#include "tui/search.h"
#include "tui/views/history.h"
#include "tui/words.h"

enum { MOST_CANDIDATES = 100 };

static void offer(tui_completion *completion, const char *candidate)
{
    if (*candidate &&
        strncmp(candidate, kith_text_get(&completion->word), completion->word.length) == 0)
        kith_strings_put(&completion->candidates, candidate);
}

/* By name; by id where the name would stand for several. */
static void offer_nodes(tui_completion *completion, const tui_scene *scene)
{
    const kith_graph *graph = scene->graph;
    kith_u32s found = {0};
    if (completion->word.length > 0)
        tui_search_nodes(graph, completion->word.chars, TUI_WITHIN, MOST_CANDIDATES, &found);
    else if (scene->prompt.state == KITH_ASKING && kith_vec_push(&found, scene->prompt.a) &&
             !tui_asks_node(scene))
        (void)kith_vec_push(&found, scene->prompt.b);
    for (size_t i = 0; i < found.count; i++) {
        const char *name = kith_graph_name(graph, found.items[i]);
        const uint32_t by_id = kith_graph_find(graph, name);
        bool shared = by_id != KITH_NONE && by_id != found.items[i];
        for (size_t j = 0; j < found.count; j++)
            shared =
                shared || (j != i && strcmp(kith_graph_name(graph, found.items[j]), name) == 0);
        kith_strings_put(&completion->candidates,
                         shared ? kith_graph_id(graph, found.items[i]) : name);
    }
    free(found.items);
}

static void offer_communities(tui_completion *completion, const tui_scene *any)
{
    const tui_scene scene = tui_present_scene(any);
    const tui_needle needle = tui_needle_of(kith_text_get(&completion->word));
    for (uint32_t c = 0; scene.state && c < scene.state->cover->community_count &&
                         kith_strings_count(&completion->candidates) < MOST_CANDIDATES;
         c++) {
        const char *given = kith_session_given_name(scene.loop, scene.state->identities[c].number);
        const tui_short name = tui_community_name(&scene, c);
        if ((given || !scene.blind) && tui_needle_match(&needle, name.text) >= TUI_AT_START)
            kith_strings_put(&completion->candidates, given ? given : name.text);
    }
}

/* Each with `ending`, for the part of the word after its last comma. */
static void offer_columns(tui_completion *completion, const kith_graph *graph, const char *ending)
{
    const char *word = kith_text_get(&completion->word), *comma = strrchr(word, ',');
    const int before = comma ? (int)(comma + 1 - word) : 0;
    const tui_needle needle = tui_needle_of(word + before);
    for (size_t i = 0; i < graph->attributes.count &&
                       kith_strings_count(&completion->candidates) < MOST_CANDIDATES;
         i++)
        if (tui_needle_match(&needle, graph->attributes.items[i].name) >= TUI_AT_START)
            kith_strings_printf(&completion->candidates, "%.*s%s%s", before, word,
                                graph->attributes.items[i].name, ending);
}

static void offer_settings(tui_completion *completion, const char *owner)
{
    const kith_detector *detector = NULL;
    const kith_strategy *strategy = NULL;
    const kith_setting *list = NULL;
    if (kith_detector_find(owner, &detector, NULL) == KITH_OK)
        list = detector->settings;
    else if (kith_strategy_find(owner, &strategy, NULL) == KITH_OK)
        list = strategy->settings;
    kith_text key = {0};
    for (; list && list->key; list++) {
        kith_text_clear(&key);
        kith_text_printf(&key, "%s=", list->key);
        offer(completion, kith_text_get(&key));
    }
    free(key.chars);
}

static void offer_formats(tui_completion *completion, const char *what)
{
    const kith_export_kind *kind = NULL;
    char *formats =
        kith_export_find(what, &kind, NULL) == KITH_OK ? kith_string_copy(kind->formats) : NULL;
    char *rest = formats;
    for (const char *format; rest && (format = strtok_r(rest, ", ", &rest));)
        offer(completion, format);
    free(formats);
}

/* `first` is the command's first argument, on which the later ones may depend. */
static void offer_argument(tui_completion *completion, const tui_scene *scene, tui_argument kind,
                           const char *first)
{
    const char *word = kith_text_get(&completion->word);
    if ((kind == TUI_ARG_NODE || (kind == TUI_ARG_SEARCH && *word && !strchr(word, ':'))) && scene)
        offer_nodes(completion, scene);
    if ((kind == TUI_ARG_SEARCH || kind == TUI_ARG_COLUMNS) && scene)
        offer_columns(completion, scene->graph, kind == TUI_ARG_SEARCH ? ":" : "");
    if (kind == TUI_ARG_COMMUNITY && scene)
        offer_communities(completion, scene);
    for (const char *const *verb = tui_community_verbs; kind == TUI_ARG_VERB && *verb; verb++)
        offer(completion, *verb);
    if (kind == TUI_ARG_PATH)
        tui_paths_beginning(kith_text_get(&completion->word), MOST_CANDIDATES,
                            &completion->candidates);
    if (kind == TUI_ARG_SETTING)
        offer_settings(completion, first);
    if (kind == TUI_ARG_FORMAT)
        offer_formats(completion, first);
    if (kind == TUI_ARG_DETECTOR || kind == TUI_ARG_OWNER)
        for (size_t i = 0; scene && i < kith_session_row_count(scene->loop); i++)
            offer(completion, kith_session_row(scene->loop, i)->name);
    if (kind == TUI_ARG_STRATEGY || kind == TUI_ARG_OWNER)
        for (size_t i = 0; i < kith_strategy_count(); i++)
            offer(completion, kith_strategy_at(i)->name);
    for (size_t i = 0; kind == TUI_ARG_EXPORT && i < kith_export_count(); i++)
        offer(completion, kith_export_at(i)->name);
    for (tui_filter filter = 0; kind == TUI_ARG_FILTER && filter < TUI_FILTER_COUNT; filter++)
        offer(completion, tui_filter_name(filter));
}

static void complete_argument(tui_completion *completion, const tui_scene *scene, const char *line,
                              const char *rest)
{
    const size_t most = tui_action_most_arguments(completion->action);
    kith_text first = {0};
    for (size_t i = 0; i < most; i++) {
        completion->last = i + 1 == most;
        completion->start =
            (size_t)(tui_word_take(&rest, completion->last, &completion->word) - line);
        if (i == 0)
            kith_text_put(&first, kith_text_get(&completion->word));
        if (*rest == '\0') {
            offer_argument(completion, scene, completion->action->arguments[i],
                           kith_text_get(&first));
            break;
        }
    }
    free(first.chars);
}

void tui_complete(tui_completion *completion, const tui_scene *scene, const char *line)
{
    tui_completion_release(completion);
    const char *rest = line;
    completion->start = (size_t)(tui_word_take(&rest, false, &completion->word) - line);
    if (*rest == '\0') {
        for (size_t i = 0; i < tui_action_count(); i++)
            offer(completion, tui_action_at(i)->name);
        return;
    }
    completion->action = tui_action_named(kith_text_get(&completion->word));
    if (completion->action)
        complete_argument(completion, scene, line, rest);
}

/* In bytes, and never within a character. */
static size_t shared_length(const kith_strings *candidates)
{
    const char *first = kith_strings_get(candidates, 0);
    size_t length = strlen(first);
    for (uint32_t i = 1; i < kith_strings_count(candidates); i++)
        while (strncmp(first, kith_strings_get(candidates, i), length) != 0)
            length--;
    while (length > 0 && ((uint8_t)first[length] & 0xc0) == 0x80)
        length--;
    return length;
}

bool tui_completion_text(const tui_completion *completion, uint32_t candidate, kith_text *text)
{
    const kith_strings *candidates = &completion->candidates;
    const bool only = kith_strings_count(candidates) == 1,
               partial = candidate == KITH_NONE && !only;
    const char *whole = kith_strings_get(candidates, candidate == KITH_NONE ? 0 : candidate);
    const size_t length = partial ? shared_length(candidates) : strlen(whole);
    if (length == 0 || (partial && length <= completion->word.length))
        return false;
    char *word = kith_string_format("%.*s", (int)length, whole);
    tui_word_put(text, word ? word : "", completion->last);
    const bool unfinished = partial || strchr("/=", whole[length - 1]);
    if (unfinished && !text->failed && text->chars[0] == '"')
        text->chars[--text->length] = '\0';
    if (only && !unfinished && !completion->last)
        kith_text_put(text, " ");
    free(word);
    return true;
}

void tui_completion_release(tui_completion *completion)
{
    free(completion->word.chars);
    kith_strings_release(&completion->candidates);
    *completion = (tui_completion){0};
}
