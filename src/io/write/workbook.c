#include "io/write/workbook.h"

#include "base/library.h"

#ifdef KITH_XLSXWRITER

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <unistd.h>
#include <utf8proc.h>
#include <xlsxwriter.h>

#include "base/text.h"

#define FUNCTIONS(X)                                                                               \
    X(workbook_new_opt)                                                                            \
    X(workbook_add_worksheet)                                                                      \
    X(workbook_add_format)                                                                         \
    X(workbook_set_properties)                                                                     \
    X(workbook_close)                                                                              \
    X(format_set_bold)                                                                             \
    X(worksheet_write_string)                                                                      \
    X(worksheet_write_number)                                                                      \
    X(worksheet_write_boolean)                                                                     \
    X(worksheet_set_column)                                                                        \
    X(worksheet_freeze_panes)                                                                      \
    X(lxw_strerror)

static struct {
    FUNCTIONS(KITH_LIBRARY_POINTER)
} xlsx;
static const char *const names[] = {FUNCTIONS(KITH_LIBRARY_NAME)};
static kith_library library = {KITH_XLSXWRITER,  names, KITH_COUNT(names), &xlsx,
                               "libxlsxwriter4", false};

/* The first three are the format's limits; widths are in characters. */
enum { MOST_ROWS = 1048576, MOST_COLUMNS = 16384, LONGEST_CELL = 32767, WIDEST_COLUMN = 50 };

/* A fixed date, 1 January 2000, so that the same table gives the same bytes. */
static const time_t created = 946684800;

struct kith_workbook {
    lxw_workbook *book;
    lxw_worksheet *sheet;
    lxw_format *bold;
    char folder[PATH_MAX / 2], path[PATH_MAX]; /* the library writes only to a named file */
    size_t column_count;
    uint64_t cells;
    kith_text escaped;
    kith_status status;
    kith_error failure;
    uint8_t widths[MOST_COLUMNS];
};

static kith_status make_scratch_file(kith_workbook *workbook, kith_error *error)
{
    const char *folder = getenv("TMPDIR");
    snprintf(workbook->folder, sizeof workbook->folder, "%s", folder && *folder ? folder : "/tmp");
    snprintf(workbook->path, sizeof workbook->path, "%s/kith-XXXXXX", workbook->folder);
    const int descriptor = mkstemp(workbook->path);
    if (descriptor < 0)
        return kith_fail(error, KITH_ERROR_IO,
                         "cannot make a workbook in %s: %s; set TMPDIR to another folder",
                         workbook->folder, strerror(errno));
    close(descriptor);
    return KITH_OK;
}

kith_status kith_workbook_start(const char *title, size_t column_count, kith_workbook **workbook,
                                kith_error *error)
{
    KITH_TRY(kith_library_load(&library, "xlsx", error));
    if (column_count > MOST_COLUMNS)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "a workbook holds %d columns, and this table has %zu; write csv instead",
                         MOST_COLUMNS, column_count);
    kith_workbook *made = kith_alloc(1, sizeof *made);
    if (!made)
        return kith_fail_memory(error);
    const kith_status status = make_scratch_file(made, error);
    if (status != KITH_OK) {
        free(made);
        return status;
    }
    lxw_workbook_options options = {.constant_memory = 1, .tmpdir = made->folder};
    lxw_doc_properties properties = {.created = created};
    made->column_count = column_count;
    made->book = xlsx.workbook_new_opt(made->path, &options);
    made->sheet = made->book ? xlsx.workbook_add_worksheet(made->book, title) : NULL;
    made->bold = made->sheet ? xlsx.workbook_add_format(made->book) : NULL;
    if (!made->bold)
        return kith_workbook_finish(made, NULL, kith_fail_memory(error), error);
    xlsx.workbook_set_properties(made->book, &properties);
    xlsx.format_set_bold(made->bold);
    xlsx.worksheet_freeze_panes(made->sheet, 1, 0);
    *workbook = made;
    return KITH_OK;
}

static bool looks_escaped(const char *text)
{
    return strncmp(text, "_x", 2) == 0 && strspn(text + 2, "0123456789abcdefABCDEF") >= 4 &&
           text[6] == '_';
}

/* A workbook spells what XML cannot hold as _xHHHH_. The library does so for controls alone, and
 * leaves text that already looks like that. Returns the length in UTF-16, which the limit is on. */
static size_t escape(const char *text, kith_text *escaped)
{
    size_t length = 0;
    kith_text_clear(escaped);
    for (const char *end = text + strlen(text); text < end;) {
        int32_t code = 0;
        const utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)text, end - text, &code);
        if (size <= 0)
            kith_text_put(escaped, "\xef\xbf\xbd");
        else if (code == 0xfffe || code == 0xffff || looks_escaped(text))
            kith_text_printf(escaped, "_x%04X_", (unsigned)code);
        else
            kith_text_add(escaped, text, (size_t)size);
        text += size > 0 ? size : 1;
        length += code > 0xffff ? 2 : 1;
    }
    return length;
}

static kith_status put_cell(kith_workbook *workbook, kith_cell_value value, kith_error *error)
{
    const uint64_t place = workbook->cells++;
    if (place / workbook->column_count >= MOST_ROWS)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "a workbook holds %d rows, and this table has more; write csv instead",
                         MOST_ROWS);
    const lxw_row_t row = (lxw_row_t)(place / workbook->column_count);
    const lxw_col_t column = (lxw_col_t)(place % workbook->column_count);
    lxw_error result = LXW_NO_ERROR;
    size_t length = 8;
    if (value.kind == KITH_CELL_SWITCH) {
        result =
            xlsx.worksheet_write_boolean(workbook->sheet, row, column, value.number != 0, NULL);
    } else if (value.kind == KITH_CELL_NUMBER && isfinite(value.number)) {
        result = xlsx.worksheet_write_number(workbook->sheet, row, column, value.number, NULL);
    } else if (value.kind == KITH_CELL_TEXT && *value.text) {
        length = escape(value.text, &workbook->escaped);
        if (workbook->escaped.failed)
            return kith_fail_memory(error);
        result = length > LONGEST_CELL
                     ? LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED
                     : xlsx.worksheet_write_string(workbook->sheet, row, column,
                                                   kith_text_get(&workbook->escaped),
                                                   row == 0 ? workbook->bold : NULL);
    }
    if (length > workbook->widths[column])
        workbook->widths[column] = (uint8_t)(length < WIDEST_COLUMN ? length : WIDEST_COLUMN);
    if (result == LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "a workbook's cell holds %d characters, and row %u, column %u has more; "
                         "write csv instead",
                         LONGEST_CELL, row + 1, column + 1U);
    return result == LXW_NO_ERROR ? KITH_OK : kith_fail_memory(error);
}

void kith_workbook_put(kith_workbook *workbook, kith_cell_value value)
{
    if (workbook->status == KITH_OK)
        workbook->status = put_cell(workbook, value, &workbook->failure);
}

static bool copy_file(const char *path, FILE *stream)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    char block[1 << 14];
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;)
        fwrite(block, 1, size, stream);
    const bool whole = !ferror(file);
    fclose(file);
    return whole;
}

kith_status kith_workbook_finish(kith_workbook *workbook, FILE *stream, kith_status status,
                                 kith_error *error)
{
    if (status == KITH_OK && workbook->status != KITH_OK)
        status = kith_fail(error, workbook->status, "%s", workbook->failure.message);
    for (lxw_col_t i = 0; status == KITH_OK && i < workbook->column_count; i++)
        xlsx.worksheet_set_column(workbook->sheet, i, i, workbook->widths[i] + 2, NULL);
    /* The library does not check its writes of the rows, so a full disk shows only here. */
    FILE *rows = workbook->sheet ? workbook->sheet->optimize_tmpfile : NULL;
    const bool kept = !rows || (fflush(rows) == 0 && !ferror(rows));
    const lxw_error closed = workbook->book ? xlsx.workbook_close(workbook->book) : LXW_NO_ERROR;
    if (status == KITH_OK &&
        (!kept || closed != LXW_NO_ERROR || !copy_file(workbook->path, stream)))
        status = kith_fail(error, KITH_ERROR_IO,
                           "cannot make a workbook in %s: %s; free some space, or set TMPDIR",
                           workbook->folder, closed ? xlsx.lxw_strerror(closed) : strerror(errno));
    unlink(workbook->path);
    free(workbook->escaped.chars);
    free(workbook);
    return status;
}

#else

kith_status kith_workbook_start(const char *title, size_t column_count, kith_workbook **workbook,
                                kith_error *error)
{
    (void)title, (void)column_count, (void)workbook;
    return kith_library_absent("xlsx", "libxlsxwriter-dev", error);
}

void kith_workbook_put(kith_workbook *workbook, kith_cell_value value)
{
    (void)workbook, (void)value;
}

kith_status kith_workbook_finish(kith_workbook *workbook, FILE *stream, kith_status status,
                                 kith_error *error)
{
    (void)workbook, (void)stream, (void)error;
    return status;
}

#endif
