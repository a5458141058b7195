#ifndef KITH_IO_READ_FEED_H
#define KITH_IO_READ_FEED_H

#include "io/read/stream/decode.h"
#include "io/read/stream/unpacker.h"

/* A file as decoded text, seen through a moving window. Every reader starts from one. The text is
 * valid UTF-8 with no NUL, and each line, the last too, ends in LF. Do not move it once open. */
typedef struct kith_feed {
    kith_report report;
    kith_read_options options;
    const kith_task *task;
    kith_part_choice choice;
    const kith_interner *known_ids; /* of the network that the file goes with; may be NULL */
    kith_unpacker source;
    kith_decoder decoder;
    char *raw;
    size_t raw_count; /* bytes held over from the last block */
    kith_text window;
    size_t at;           /* the first byte of the window that no reader has taken */
    uint64_t line;       /* the line of that byte, from 1 */
    size_t line_length;  /* so far, of the line at the window's end */
    bool has_node_table; /* the user gave one, and so takes this file for links */
    bool ended;
    bool keeps_all; /* taken text stays in the window, for a reader that goes back */
} kith_feed;

/* Set `report`, `options`, `task` and `choice` first. Then the window holds the start of the text,
 * or nothing for a workbook. Close it even after a failure. */
bool kith_feed_open(kith_feed *input);
/* For a file that goes with a network: of `options`, which may be NULL, the guesses about the
 * network's table do not apply. Set `choice` and open it next. */
kith_feed kith_feed_beside(const char *path, const kith_read_options *options,
                           kith_reading *reading, kith_error *error);
/* Starts again on a part of the workbook. Its absence is no failure. */
bool kith_feed_enter(kith_feed *input, const char *member);
/* Adds text to the window, which may move it. False at the end, and after a failure. */
bool kith_feed_more(kith_feed *input);
/* Takes `size` bytes, and counts their lines. */
void kith_feed_take(kith_feed *input, size_t size);
/* Returns the status of the whole reading. */
kith_status kith_feed_close(kith_feed *input);

/* What has not been taken; a NUL follows it. */
static inline const char *kith_feed_text(const kith_feed *input)
{
    return kith_text_get(&input->window) + input->at;
}

static inline size_t kith_feed_size(const kith_feed *input)
{
    return input->window.length - input->at;
}

#endif
