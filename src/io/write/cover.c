#include <inttypes.h>
#include <string.h>

#include "io/write/described.h"
#include "io/write/escape.h"
#include "io/write/gmt.h"
#include "io/write/table.h"

/* In the order of KITH_COVER_FORMATS. */
enum { LINES, CSV, JSON, GMT, XLSX };

/* Programs split these lines at tabs, so an id is quoted only where that would misread it, or where
 * a line with no tab gives no sign of its separator. */
static void write_member(FILE *stream, const char *id, bool alone)
{
    if (strpbrk(id, alone ? "\t\r\n ,;|" : "\t\r\n") || strchr("\"#%{[", *id))
        kith_write_quoted(stream, "", id);
    else
        fputs(id, stream);
}

static void write_lines(FILE *stream, const kith_graph *graph,
                        const kith_described_cover *described)
{
    for (uint32_t community = 0; community < described->cover->community_count; community++) {
        const kith_span members = kith_cover_members(described->cover, community);
        for (uint32_t i = 0; i < members.count; i++) {
            write_member(stream, kith_graph_id(graph, members.items[i]), members.count == 1);
            putc(i + 1 < members.count ? '\t' : '\n', stream);
        }
    }
}

static kith_status write_table(const char *path, const char *format, const kith_graph *graph,
                               const kith_described_cover *described, kith_error *error)
{
    static const char *const columns[] = {"node", "community", "name", "strength", "confirmed"};
    kith_table_file table;
    KITH_TRY(kith_table_file_open(&table, path, format, "communities", columns,
                                  KITH_COUNT(columns) - !described->confirmed, error));
    for (uint32_t community = 0; community < described->cover->community_count; community++) {
        const kith_span members = kith_cover_members(described->cover, community);
        for (uint32_t i = 0; i < members.count; i++) {
            const uint32_t node = members.items[i];
            kith_rows_text(&table.rows, kith_graph_id(graph, node));
            kith_rows_number(&table.rows, kith_described_number(described, community));
            kith_rows_text(&table.rows, kith_described_name(described, community));
            kith_rows_number(&table.rows, kith_described_strength(described, community, node));
            if (described->confirmed)
                kith_rows_switch(&table.rows, kith_described_confirmed(described, community, node));
        }
    }
    return kith_table_file_close(&table, KITH_OK, error);
}

static void write_params(FILE *stream, const kith_described_cover *described)
{
    const size_t count = described->settings ? kith_settings_count(described->setting_list) : 0;
    for (size_t i = 0; i < count; i++) {
        const kith_setting *setting = &described->setting_list[i];
        const double value = described->settings->values[i];
        fputs(i ? ", " : "", stream);
        kith_write_json_string(stream, setting->key);
        fputs(": ", stream);
        if (setting->kind == KITH_SETTING_CHOICE)
            kith_write_json_string(stream, setting->choices[(size_t)value]);
        else if (setting->kind == KITH_SETTING_SWITCH)
            fputs(value != 0 ? "true" : "false", stream);
        else if (isfinite(value))
            kith_write_number(stream, value);
        else
            fputs("null", stream);
    }
    if (described->seed)
        fprintf(stream, "%s\"seed\": %" PRIu64, count ? ", " : "", *described->seed);
}

static double covered_share(const kith_cover *cover)
{
    uint32_t covered = 0;
    for (uint32_t node = 0; node < cover->node_count; node++)
        covered += kith_cover_of(cover, node).count > 0;
    return (double)covered / KITH_MAX(cover->node_count, 1);
}

/* As cdlib's write_community_json does. Ids stay strings, so that 007 is not 7. */
static void write_json(FILE *stream, const kith_graph *graph, const kith_described_cover *described)
{
    const kith_cover *cover = described->cover;
    fputs("{\"communities\": [", stream);
    for (uint32_t community = 0; community < cover->community_count; community++) {
        const kith_span members = kith_cover_members(cover, community);
        fputs(community ? ", [" : "[", stream);
        for (uint32_t i = 0; i < members.count; i++) {
            fputs(i ? ", " : "", stream);
            kith_write_json_string(stream, kith_graph_id(graph, members.items[i]));
        }
        putc(']', stream);
    }
    fputs("], \"algorithm\": ", stream);
    kith_write_json_string(stream, described->algorithm ? described->algorithm : "");
    fputs(", \"params\": {", stream);
    write_params(stream, described);
    fprintf(stream,
            "}, \"overlap\": %s, \"coverage\": ", kith_cover_overlaps(cover) ? "true" : "false");
    kith_write_number(stream, covered_share(cover));
    fputs("}\n", stream);
}

kith_status kith_write_described_cover(const char *path, const char *format,
                                       const kith_graph *graph, const kith_described_cover *cover,
                                       kith_error *error)
{
    size_t place = 0;
    kith_output output;
    KITH_TRY(kith_choose_format(KITH_COVER_FORMATS, format, path, &place, error));
    if (place == CSV || place == XLSX)
        return write_table(path, place == CSV ? "csv" : "xlsx", graph, cover, error);
    KITH_TRY(kith_output_open(&output, path, error));
    kith_status status = KITH_OK;
    if (place == GMT)
        status = kith_write_gmt(output.stream, graph, cover, error);
    else
        (place == JSON ? write_json : write_lines)(output.stream, graph, cover);
    return kith_output_close(&output, status, error);
}

kith_status kith_write_cover(const char *path, const char *format, const kith_graph *graph,
                             const kith_cover *cover, const char *algorithm, kith_error *error)
{
    const kith_described_cover described = {.cover = cover, .algorithm = algorithm};
    return kith_write_described_cover(path, format, graph, &described, error);
}
