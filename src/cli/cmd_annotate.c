/* The two commands that open the screen. */
#include <stdio.h>

#include "cli/load.h"
#include "session/places.h"
#include "tui/tui.h"

#define SCREEN_FLAGS                                                                               \
    KITH_FLAG_SESSION, KITH_FLAG_STRATEGY, KITH_FLAG_DETECTOR, KITH_FLAG_ANNOTATOR,                \
        KITH_FLAG_BUDGET, KITH_FLAG_SEED, KITH_FLAG_GUIDELINE, KITH_FLAG_BLIND, KITH_FLAG_THREADS

static kith_status open_screen(const kith_call *call, const kith_sources *sources,
                               const kith_demo *demo, kith_error *error)
{
    const char *guideline = demo && *demo->guideline ? demo->guideline : NULL;
    const char *given = kith_call_text(call, KITH_FLAG_GUIDELINE);
    const kith_tui_request request = {
        .sources = *sources,
        .session = kith_call_text(call, KITH_FLAG_SESSION),
        .guideline = given ? given : guideline,
        .options = kith_call_session_options(call),
        .blind = kith_call_has(call, KITH_FLAG_BLIND),
        .demo = demo != NULL,
    };
    kith_text farewell = {0};
    const kith_status status = kith_tui_run(&request, &farewell, error);
    fputs(kith_text_get(&farewell), stderr);
    free(farewell.chars);
    return status;
}

static kith_status annotate(const kith_call *call, kith_error *error)
{
    const char *input = kith_call_operand(call, 0);
    const kith_sources sources =
        kith_call_sources(call, input ? input : kith_call_text(call, KITH_FLAG_SESSION));
    if (sources.graph && kith_is_session(sources.graph))
        KITH_TRY(kith_check_flags_for_session(call, sources.graph, error));
    return open_screen(call, &sources, NULL, error);
}

static kith_status open_demo(const kith_call *call, kith_error *error)
{
    kith_demo demo;
    KITH_TRY(kith_find_demo(kith_call_operand(call, 0), &demo, error));
    return open_screen(call, &demo.sources, &demo, error);
}

static const char *demo_name(size_t operand, size_t index)
{
    static kith_strings names;
    if (!kith_strings_count(&names))
        kith_list_demos(&names, NULL);
    return operand == 0 && index < kith_strings_count(&names)
               ? kith_strings_get(&names, (uint32_t)index)
               : NULL;
}

const kith_command kith_cmd_annotate = {
    .name = "annotate",
    .usage = "[INPUT]",
    .summary = "Answer questions on screen",
    .details = "INPUT is a graph file, which starts a session or resumes the one it has; or a "
               "session. Without it, kith lists the saved sessions and the demos. The word "
               "'annotate' may be left out. Sessions go under sessions/, or $KITH_SESSIONS.",
    .most_operands = 1,
    .flags = KITH_FLAGS(SCREEN_FLAGS, KITH_FLAG_TRUTH, KITH_GRAPH_FLAGS),
    .run = annotate,
};

const kith_command kith_cmd_demo = {
    .name = "demo",
    .usage = "[NAME]",
    .summary = "Try kith on a bundled network",
    .details = "NAME is countries (the default, which needs no expertise), karate or lesmis.",
    .most_operands = 1,
    .flags = KITH_FLAGS(SCREEN_FLAGS, KITH_COLUMN_FLAGS),
    .choice = demo_name,
    .run = open_demo,
};
