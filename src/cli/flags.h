#ifndef KITH_CLI_FLAGS_H
#define KITH_CLI_FLAGS_H

#include "base/text.h"

typedef enum kith_flag_id {
    KITH_FLAG_END, /* ends a list */
#define FLAG(id, ...) KITH_FLAG_##id,
#include "cli/flag_table.h"
#undef FLAG
    KITH_FLAG_COUNT,
} kith_flag_id;

/* All of kith_read_options. They come last in a command's list. */
#define KITH_READ_FLAGS                                                                            \
    KITH_FLAG_FORMAT, KITH_FLAG_ENCODING, KITH_FLAG_SEPARATOR, KITH_FLAG_HEADER, KITH_FLAG_SOURCE, \
        KITH_FLAG_TARGET, KITH_FLAG_WEIGHT, KITH_FLAG_LAYER, KITH_FLAG_SHEET, KITH_FLAG_COMMENT,   \
        KITH_FLAG_QUOTE, KITH_FLAG_DECIMAL, KITH_FLAG_SKIP, KITH_FLAG_MIN_WEIGHT,                  \
        KITH_FLAG_NEGATIVE_WEIGHTS, KITH_FLAG_REPEATS, KITH_FLAG_MISSING, KITH_FLAG_NODES_SHEET,   \
        KITH_FLAG_ID_COLUMN, KITH_FLAG_LABEL_COLUMN, KITH_FLAG_COVER_FORMAT
#define KITH_COLUMN_FLAGS KITH_FLAG_USE, KITH_FLAG_IGNORE, KITH_FLAG_COLUMN_TYPE
#define KITH_GRAPH_FLAGS KITH_FLAG_NODES, KITH_COLUMN_FLAGS, KITH_READ_FLAGS

typedef enum kith_flag_kind {
    KITH_TAKES_NOTHING,
    KITH_TAKES_TEXT,
    KITH_TAKES_FILE,
    KITH_TAKES_WHOLE, /* from `least` to `most`; any 64-bit number if `most` is 0 */
    KITH_TAKES_REAL,  /* from `least` to `most` */
} kith_flag_kind;

typedef struct kith_flag {
    const char *name;  /* without the dashes */
    const char *value; /* what help calls the value */
    const char *help;
    const char *alias; /* another name, where no earlier flag of the command has it */
    kith_flag_kind kind;
    char letter;
    bool is_read_option;
    size_t offset; /* of its member in kith_read_options */
    double least, most;
    const char *(*choice)(size_t index); /* values to offer in help and completion, until NULL */
} kith_flag;

const kith_flag *kith_flag_at(kith_flag_id id);
/* Checks that a number is one, and in range. */
kith_status kith_flag_check(const kith_flag *flag, const char *value, kith_error *error);
/* Adds "-o, --output FILE". */
void kith_flag_put_usage(const kith_flag *flag, kith_text *text);
/* Adds the help, followed by any choices. */
void kith_flag_put_help(const kith_flag *flag, kith_text *text);

#endif
