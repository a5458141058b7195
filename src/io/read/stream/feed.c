#include "io/read/stream/feed.h"

#include <string.h>

#include "base/system.h"
#include "io/read/cells.h"
#include "io/read/limits.h"

enum { BLOCK = 1 << 17 };

static uint64_t count_lines(const char *text, size_t size)
{
    uint64_t count = 0;
#pragma omp simd reduction(+ : count)
    for (size_t i = 0; i < size; i++)
        count += text[i] == '\n';
    return count;
}

void kith_feed_take(kith_feed *input, size_t size)
{
    input->line += count_lines(kith_feed_text(input), size);
    input->at += size;
}

static kith_report *report_at(kith_feed *input, size_t place)
{
    input->report.line = input->line + count_lines(kith_feed_text(input), place - input->at);
    return &input->report;
}

static void warn_of_stray(kith_feed *input)
{
    const char *text = input->window.chars;
    const uint64_t line = input->report.line;
    size_t start = input->decoder.first_stray_at;
    while (start > input->at && input->decoder.first_stray_at - start < 20 &&
           !strchr(" \t\n,;\"<>", text[start - 1]))
        start--;
    const int length = (int)KITH_MIN(strcspn(text + start, " \t\n,;\"<>"), 40);
    kith_warn(report_at(input, start),
              "not UTF-8, so read as Windows-1252; if '%.*s' is misspelt, give --encoding", length,
              text + start);
    kith_explain(&input->report, "encoding: Windows-1252 where not UTF-8");
    input->report.line = line;
}

static bool refuse_bytes(kith_feed *input)
{
    const kith_decoder *decoder = &input->decoder;
    kith_report *report = report_at(input, input->window.length);
    if (decoder->is_utf8 && !decoder->is_strict)
        return kith_refuse(report, "holds a NUL byte, so it is damaged or not text; export it "
                                   "again as CSV, or give --encoding");
    return kith_refuse(report, "is not text in %s; give the right --encoding", decoder->encoding);
}

static bool check_line_length(kith_feed *input, size_t from)
{
    const char *fresh = kith_text_get(&input->window) + from;
    const size_t size = input->window.length - from;
    const char *line_end = kith_find_last_byte(fresh, size, '\n');
    input->line_length =
        line_end ? (size_t)(fresh + size - line_end - 1) : input->line_length + size;
    /* A sheet is one line of XML, and the limit on expansion bounds it. */
    return input->line_length <= KITH_LONGEST_LINE || input->source.is_workbook ||
           kith_refuse(report_at(input, input->window.length),
                       "the line is over %d MB long, which is the limit; is this the right file?",
                       KITH_LONGEST_LINE / KITH_MEGABYTE);
}

static void read_block(kith_feed *input)
{
    const size_t room = BLOCK - input->raw_count;
    const size_t count = kith_unpacker_read(&input->source, input->raw + input->raw_count, room);
    input->raw_count += count;
    input->ended = count < room;
}

static bool decode_block(kith_feed *input)
{
    const size_t from = input->window.length;
    const bool had_strays = input->decoder.stray_count;
    const size_t used =
        kith_decode(&input->decoder, input->raw, input->raw_count, input->ended, &input->window);
    input->raw_count -= used;
    memmove(input->raw, input->raw + used, input->raw_count);
    if (!kith_have(&input->report, !input->window.failed))
        return false;
    if (input->decoder.faulted)
        return refuse_bytes(input);
    if (input->decoder.stray_count && !had_strays)
        warn_of_stray(input);
    if (check_line_length(input, from) && input->ended && input->line_length)
        kith_text_add(&input->window, "\n", 1);
    return kith_have(&input->report, !input->window.failed) && kith_sound(&input->report);
}

bool kith_feed_more(kith_feed *input)
{
    if (input->ended || !kith_sound(&input->report))
        return false;
    if (!kith_task_step(input->task, "reading", kith_unpacker_progress(&input->source)))
        return kith_refuse_as(&input->report, KITH_ERROR_CANCELLED, "cancelled");
    if (input->at && !input->keeps_all) {
        memmove(input->window.chars, kith_feed_text(input), kith_feed_size(input) + 1);
        input->window.length -= input->at;
        input->at = 0;
    }
    read_block(input);
    return kith_sound(&input->report) && decode_block(input);
}

/* One --encoding serves all the files of a command, and those that kith wrote are UTF-8. So beside
 * a network it holds only for a file that does not show its own. */
static bool open_decoder(kith_feed *input)
{
    char sniffed[40];
    kith_sniff_encoding(input->raw, input->raw_count, sniffed);
    const char *asked = input->source.is_workbook ? NULL : input->options.encoding;
    if (asked && !input->report.is_network &&
        (strcmp(sniffed, "UTF-8") != 0 || kith_is_utf8(input->raw, input->raw_count, input->ended)))
        asked = NULL;
    if (asked && kith_name_in(asked, "utf16") && kith_starts_with(sniffed, "UTF-16"))
        asked = NULL;
    if (kith_decoder_open(&input->decoder, asked ? asked : sniffed, asked != NULL))
        return true;
    return kith_refuse_as(&input->report, asked ? KITH_ERROR_USAGE : KITH_ERROR_INPUT,
                          "the encoding '%s' is unknown; --encoding takes those of `iconv -l`",
                          asked ? asked : sniffed);
}

static bool start(kith_feed *input)
{
    kith_decoder_close(&input->decoder);
    kith_text_clear(&input->window);
    input->raw_count = input->at = input->line_length = 0;
    input->line = 1;
    read_block(input);
    if (input->raw_count >= 4 && memcmp(input->raw, "\xd0\xcf\x11\xe0", 4) == 0)
        return kith_refuse(&input->report, "is an old or password-protected Excel workbook; save "
                                           "it as .xlsx or CSV");
    return kith_sound(&input->report) && open_decoder(input) && decode_block(input);
}

bool kith_feed_open(kith_feed *input)
{
    input->raw = kith_alloc_raw(BLOCK, 1);
    if (!kith_have(&input->report, input->raw != NULL) ||
        !kith_unpacker_open(&input->source, &input->report, &input->choice))
        return false;
    if (input->source.is_workbook)
        return true;
    if (!start(input))
        return false;
    if (!input->decoder.stray_count && (input->report.is_network || !input->decoder.is_utf8))
        kith_explain(&input->report, "encoding: %s", input->decoder.encoding);
    return kith_sound(&input->report);
}

kith_feed kith_feed_beside(const char *path, const kith_read_options *options,
                           kith_reading *reading, kith_error *error)
{
    kith_feed input = {.report = {.path = path, .reading = reading, .error = error}};
    if (options)
        input.options = (kith_read_options){.encoding = options->encoding,
                                            .id_column = options->id_column,
                                            .label_column = options->label_column,
                                            .cover_format = options->cover_format};
    return input;
}

bool kith_feed_enter(kith_feed *input, const char *member)
{
    return kith_unpacker_enter(&input->source, member) && start(input);
}

kith_status kith_feed_close(kith_feed *input)
{
    if (input->line)
        kith_unpacker_blame_damage(&input->source);
    kith_unpacker_close(&input->source);
    kith_decoder_close(&input->decoder);
    free(input->raw);
    free(input->window.chars);
    input->raw = NULL;
    input->window = (kith_text){0};
    input->at = 0;
    input->report.line = 0;
    return input->report.status;
}
