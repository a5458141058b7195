#include "cli/output.h"

#include "cli/console.h"
#include "io/write/labels.h"

kith_status kith_write_output_cover(const kith_call *call, const char *format,
                                    const kith_graph *graph, const kith_described_cover *cover,
                                    kith_error *error)
{
    const char *path = kith_call_text(call, KITH_FLAG_OUTPUT);
    if (!kith_call_has(call, KITH_FLAG_BY_LABEL))
        return kith_write_described_cover(path, format, graph, cover, error);
    kith_graph labelled;
    kith_strings warnings = {0};
    kith_status status = kith_graph_by_label(graph, &labelled, &warnings, error);
    if (status == KITH_OK)
        status = kith_write_described_cover(path, format, &labelled, cover, error);
    kith_warn_all(&warnings);
    kith_strings_release(&warnings);
    kith_strings_release(&labelled.ids);
    return status;
}
