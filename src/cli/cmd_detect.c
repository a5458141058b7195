#include <stdio.h>
#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/help.h"
#include "cli/input.h"
#include "cli/output.h"

enum { SUMMARY_INDENT = 15, SETTING_INDENT = 30 };

static const char *answer_use(const kith_detector *detector)
{
    if (detector->answers == KITH_ANSWERS_IGNORED)
        return "ignored";
    return detector->answers == KITH_ANSWERS_NATIVE ? "native" : "lent";
}

static json_t *setting_as_json(const kith_setting *setting)
{
    if (setting->kind == KITH_SETTING_SWITCH)
        return json_pack("{ss sb ss}", "key", setting->key, "default", setting->initial != 0,
                         "help", setting->help);
    if (setting->kind != KITH_SETTING_CHOICE)
        return json_pack("{ss sf sf sf ss}", "key", setting->key, "default", setting->initial,
                         "least", setting->least, "most", setting->most, "help", setting->help);
    json_t *choices = json_array();
    for (size_t i = 0; setting->choices[i]; i++)
        json_array_append_new(choices, json_string(setting->choices[i]));
    return json_pack("{ss ss so ss}", "key", setting->key, "default",
                     setting->choices[(size_t)setting->initial], "choices", choices, "help",
                     setting->help);
}

static kith_status list_as_json(const kith_detector *detector, kith_error *error)
{
    kith_cli_fields fields = {0};
    kith_fields_text(&fields, "detector", detector->name);
    kith_fields_text(&fields, "summary", detector->summary);
    kith_fields_text(&fields, "answers", answer_use(detector));
    json_t *settings = json_array();
    for (size_t i = 0; i < kith_settings_count(detector->settings); i++)
        fields.failed |= json_array_append_new(settings, setting_as_json(&detector->settings[i]));
    kith_fields_json(&fields, "settings", settings);
    return kith_fields_print(&fields, true, error);
}

static kith_status list_setting(const kith_setting *setting, kith_error *error)
{
    kith_text term = {0}, help = {0};
    kith_text_printf(&term, "  %s=", setting->key);
    kith_setting_format(setting, setting->initial, &term);
    kith_text_put(&help, setting->help);
    for (size_t i = 0; setting->kind == KITH_SETTING_CHOICE && setting->choices[i]; i++)
        kith_text_printf(&help, "%s%s", i ? ", " : ": ", setting->choices[i]);
    kith_print_entry(kith_text_get(&term), SETTING_INDENT, kith_text_get(&help));
    free(term.chars);
    free(help.chars);
    return term.failed || help.failed ? kith_fail_memory(error) : KITH_OK;
}

static kith_status list_detectors(bool as_json, kith_error *error)
{
    for (size_t i = 0; i < kith_detector_count(); i++) {
        const kith_detector *detector = kith_detector_at(i);
        if (as_json) {
            KITH_TRY(list_as_json(detector, error));
            continue;
        }
        kith_print_entry(detector->name, SUMMARY_INDENT, detector->summary);
        for (size_t at = 0; at < kith_settings_count(detector->settings); at++)
            KITH_TRY(list_setting(&detector->settings[at], error));
    }
    return KITH_OK;
}

static kith_status write_result(const kith_call *call, const char *format, const kith_input *input,
                                const kith_trial *trial, kith_error *error)
{
    const kith_graph *graph = input->graph;
    const kith_described_cover described = {.cover = trial->cover,
                                            .algorithm = trial->detector->name,
                                            .setting_list = trial->detector->settings,
                                            .settings = &trial->settings,
                                            .seed = &input->seed};
    KITH_TRY(kith_write_output_cover(call, format, graph, &described, error));
    enum { MOST_NAMED = 5 };
    char names[MOST_NAMED * 64] = "";
    uint32_t unassigned = 0;
    for (uint32_t node = 0; node < graph->node_count; node++)
        if (!kith_cover_of(trial->cover, node).count && unassigned++ < MOST_NAMED)
            snprintf(names + strlen(names), sizeof names - strlen(names), "%s'%.50s'",
                     unassigned > 1 ? "; " : "", kith_graph_name(graph, node));
    if (unassigned)
        kith_note("kith: warning: %s left %u of the %u nodes in no community (%s%s)",
                  trial->detector->name, unassigned, graph->node_count, names,
                  unassigned > MOST_NAMED ? "; ..." : "");
    return KITH_OK;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    const bool as_json = kith_call_has(call, KITH_FLAG_JSON);
    if (kith_call_has(call, KITH_FLAG_LIST))
        return list_detectors(as_json, error);
    if (!kith_call_operand(call, 0))
        return kith_fail(error, KITH_ERROR_USAGE, "detect needs a graph or a session, or --list");
    const char *path = kith_call_text(call, KITH_FLAG_OUTPUT);
    const char *format = as_json ? "json" : kith_call_text(call, KITH_FLAG_EXPORT_FORMAT);
    KITH_TRY(kith_choose_format(KITH_COVER_FORMATS, format, path, NULL, error));
    KITH_TRY(kith_trial_check_flags(call, error));
    kith_input input;
    kith_trial trial = {0};
    kith_status status = kith_input_open(call, &input, error);
    if (status == KITH_OK)
        status = kith_trial_run_chosen(call, &input, "pc-slpa", &trial, error);
    if (status == KITH_OK)
        status = write_result(call, format, &input, &trial, error);
    kith_cover_free(trial.cover);
    kith_input_close(&input);
    return status;
}

const kith_command kith_cmd_detect = {
    .name = "detect",
    .usage = "INPUT [--detector NAME] [--set KEY=VALUE] [-o FILE]",
    .summary = "Run one detector, and write its communities",
    .details = "INPUT is a graph, or a session, whose answers, settings and seed are used. The "
               "default detector is the session's lead, or pc-slpa. --list shows every detector "
               "with its settings.\n\nThe formats are " KITH_COVER_FORMATS ". The first has one "
               "community a line, with tabs between its nodes.",
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_DETECTOR, KITH_FLAG_SET, KITH_FLAG_LIST, KITH_FLAG_CONSTRAINTS,
                        KITH_FLAG_SKIP_UNKNOWN, KITH_FLAG_IGNORE_ANSWERS, KITH_FLAG_OUTPUT,
                        KITH_FLAG_EXPORT_FORMAT, KITH_FLAG_BY_LABEL, KITH_FLAG_JSON, KITH_FLAG_SEED,
                        KITH_FLAG_THREADS, KITH_GRAPH_FLAGS),
    .run = run,
};
