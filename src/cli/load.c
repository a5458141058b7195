#include "cli/load.h"

#include <string.h>

#include "cli/console.h"

kith_read_options kith_call_read_options(const kith_call *call)
{
    kith_read_options options = {0};
    for (size_t i = 0; i < call->given.count; i++) {
        const kith_flag *flag = kith_flag_at(call->given.items[i].flag);
        if (flag->is_read_option)
            memcpy((char *)&options + flag->offset, &call->given.items[i].value,
                   sizeof(const char *));
    }
    return options;
}

kith_sources kith_call_sources(const kith_call *call, const char *graph)
{
    return (kith_sources){
        .graph = graph,
        .nodes = kith_call_text(call, KITH_FLAG_NODES),
        .truth = kith_call_text(call, KITH_FLAG_TRUTH),
        .read = kith_call_read_options(call),
    };
}

kith_column_choices kith_call_columns(const kith_call *call)
{
    const char *use =
        strcmp(kith_text_get(&call->use), "all") == 0 ? "" : kith_text_get(&call->use);
    return (kith_column_choices){
        .use = kith_call_has(call, KITH_FLAG_USE) ? use : NULL,
        .ignore = kith_call_has(call, KITH_FLAG_IGNORE) ? kith_text_get(&call->ignore) : NULL,
        .types =
            kith_call_has(call, KITH_FLAG_COLUMN_TYPE) ? kith_text_get(&call->column_types) : NULL,
    };
}

kith_session_options kith_call_session_options(const kith_call *call)
{
    const kith_column_choices columns = kith_call_columns(call);
    return (kith_session_options){
        .strategy = kith_call_text(call, KITH_FLAG_STRATEGY),
        .detector = kith_call_text(call, KITH_FLAG_DETECTOR),
        .annotator = kith_call_text(call, KITH_FLAG_ANNOTATOR),
        .budget = kith_call_text(call, KITH_FLAG_BUDGET),
        .seed = kith_call_text(call, KITH_FLAG_SEED),
        .truth = kith_call_text(call, KITH_FLAG_TRUTH),
        .use = columns.use,
        .ignore = columns.ignore,
        .column_types = columns.types,
        .read = {.encoding = kith_call_text(call, KITH_FLAG_ENCODING),
                 .cover_format = kith_call_text(call, KITH_FLAG_COVER_FORMAT)},
        .threads = call->task.threads,
    };
}

kith_status kith_check_flags_for_session(const kith_call *call, const char *path, kith_error *error)
{
    for (const kith_flag_id *flag = KITH_FLAGS(KITH_FLAG_NODES, KITH_READ_FLAGS); *flag; flag++)
        if (*flag != KITH_FLAG_ENCODING && *flag != KITH_FLAG_COVER_FORMAT &&
            kith_call_has(call, *flag))
            return kith_fail(error, KITH_ERROR_USAGE,
                             "%s is a session, which holds its network as it was read; leave out "
                             "--%s, or give the graph file",
                             path, kith_flag_at(*flag)->name);
    return KITH_OK;
}

/* The classes that `suggest` checks would otherwise vouch for themselves. */
static kith_status choose_columns(const kith_call *call, kith_graph *graph, kith_error *error)
{
    const kith_column_choices choices = kith_call_columns(call);
    KITH_TRY(kith_columns_choose(graph, &choices, error));
    const char *classes = kith_call_text(call, KITH_FLAG_CLASS);
    uint32_t column = 0;
    if (classes && kith_graph_find_attribute(graph, classes, &column, NULL) == KITH_OK)
        graph->attributes.items[column].holds_truth = true;
    return KITH_OK;
}

kith_status kith_load_graph(const kith_call *call, const char *path, kith_graph **graph,
                            kith_cover **truth, kith_error *error)
{
    const kith_read_options options = kith_call_read_options(call);
    const char *truth_path = kith_call_text(call, KITH_FLAG_TRUTH);
    kith_reading reading = {0};
    kith_status status = kith_read_graph(path, kith_call_text(call, KITH_FLAG_NODES), &options,
                                         &call->task, graph, &reading, error);
    if (status == KITH_OK)
        status = choose_columns(call, *graph, error);
    if (status == KITH_OK && truth_path)
        status = kith_read_truth(truth_path, &options, *graph, truth, &reading, error);
    if (status == KITH_OK)
        status = kith_link_items(*graph, &reading, &call->task, error);
    kith_warn_all(&reading.warnings);
    kith_reading_release(&reading);
    return status;
}

kith_status kith_load_cover(const kith_call *call, const char *path, const kith_graph *graph,
                            kith_cover **cover, kith_error *error)
{
    const kith_read_options options = kith_call_read_options(call);
    kith_reading reading = {0};
    const kith_status status = kith_read_cover_as(path, &options, graph, cover, &reading, error);
    kith_warn_all(&reading.warnings);
    kith_reading_release(&reading);
    return status;
}
