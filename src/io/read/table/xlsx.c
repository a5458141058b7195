/* A sheet of an Office Open XML workbook (ECMA-376), as a table. */
#include <string.h>
#include <utf8proc.h>

#include "io/read/table/table.h"
#include "io/read/table/xlsx_dates.h"

enum { MOST_COLUMNS = 16384 };

typedef struct workbook {
    kith_table *table;
    kith_strings sheet_names, sheet_links, shared;
    const char *link; /* of the chosen sheet */
    char sheet_path[256], strings_path[256], styles_path[256];
    kith_date_styles dates;
    kith_text value; /* of the string or cell at hand */
    bool in_phonetics;
    char type[16];
    uint64_t style;
    bool has_formula, has_value; /* the cell at hand */
    bool recalculates; /* the workbook asks for it, since its writer saved 0 for each formula */
    kith_cases unsaved, zeros;
    uint64_t formulas;
    uint64_t row;
    uint32_t row_first, column;
} workbook;

static bool is(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

static void list_sheet(void *context, const char *name, const char **attributes, const char *text)
{
    (void)text;
    workbook *book = context;
    const char *title = kith_xml_value(attributes, "name");
    if (is(name, "sheet") && !kith_name_mentions(kith_xml_value(attributes, "state"), "hidden"))
        kith_have(book->table->report,
                  kith_add_clean(&book->sheet_names, title, strlen(title)) &&
                      kith_strings_put(&book->sheet_links, kith_xml_value(attributes, "id")));
    book->dates.from_1904 |= kith_name_in(kith_xml_value(attributes, "date1904"), "1 true");
    book->recalculates |= kith_name_in(kith_xml_value(attributes, "fullCalcOnLoad"), "1 true");
}

static void follow_link(void *context, const char *name, const char **attributes, const char *text)
{
    (void)text;
    workbook *book = context;
    const char *target = kith_xml_value(attributes, "Target");
    char *path = NULL;
    if (is(name, "Relationship") && is(kith_xml_value(attributes, "Id"), book->link))
        path = book->sheet_path;
    else if (strstr(kith_xml_value(attributes, "Type"), "/sharedStrings"))
        path = book->strings_path;
    else if (strstr(kith_xml_value(attributes, "Type"), "relationships/styles"))
        path = book->styles_path;
    if (path)
        snprintf(path, sizeof book->sheet_path, "%s%s", *target == '/' ? "" : "xl/",
                 target + (*target == '/'));
}

/* Characters that XML cannot hold are written as _x000D_. */
static void add_unescaped(kith_text *value, const char *text)
{
    for (const char *escape; (escape = strstr(text, "_x"));) {
        const bool whole = strspn(escape + 2, "0123456789abcdefABCDEF") == 4 && escape[6] == '_';
        const int32_t code = whole ? (int32_t)strtol(escape + 2, NULL, 16) : 0;
        const bool decoded = code && utf8proc_codepoint_valid(code);
        uint8_t bytes[4];
        kith_text_add(value, text, (size_t)(escape - text) + (decoded ? 0 : 2));
        if (code == '\r')
            kith_text_put(value, escape[7] == '\n' ? "" : "\n");
        else if (decoded)
            kith_text_add(value, (char *)bytes, (size_t)utf8proc_encode_char(code, bytes));
        text = escape + (decoded ? 7 : 2);
    }
    kith_text_put(value, text);
}

/* A string is made of runs, and may carry a guide to its pronunciation. */
static void end_string_part(workbook *book, const char *name, const char *text)
{
    if (is(name, "rPh"))
        book->in_phonetics = false;
    else if ((is(name, "t") || is(name, "v")) && !book->in_phonetics)
        add_unescaped(&book->value, text);
    kith_have(book->table->report, !book->value.failed);
}

static void start_shared(void *context, const char *name, const char **attributes, const char *text)
{
    (void)text;
    (void)attributes;
    workbook *book = context;
    book->in_phonetics |= is(name, "rPh");
    if (is(name, "si"))
        kith_text_clear(&book->value);
}

static void end_shared(void *context, const char *name, const char *text)
{
    workbook *book = context;
    end_string_part(book, name, text);
    if (is(name, "si"))
        kith_have(book->table->report,
                  kith_strings_put(&book->shared, kith_text_get(&book->value)));
}

/* From a reference such as AB12; 0 when there is none. */
static uint32_t column_number(const char *reference)
{
    uint32_t number = 0;
    for (; *reference >= 'A' && *reference <= 'Z' && number <= MOST_COLUMNS; reference++)
        number = number * 26 + (uint32_t)(*reference - 'A' + 1);
    return number;
}

static void start_in_sheet(void *context, const char *name, const char **attributes,
                           const char *text)
{
    (void)text;
    workbook *book = context;
    book->in_phonetics |= is(name, "rPh");
    if (is(name, "row")) {
        uint64_t number = 0;
        book->row =
            kith_parse_u64(kith_xml_value(attributes, "r"), &number) ? number : book->row + 1;
        book->table->report->line = book->row;
        book->column = 0;
    } else if (is(name, "c")) {
        const uint32_t number = column_number(kith_xml_value(attributes, "r"));
        book->column = KITH_MAX(number, book->column + 1);
        snprintf(book->type, sizeof book->type, "%s", kith_xml_value(attributes, "t"));
        kith_parse_u64(kith_xml_value(attributes, "s"), &book->style);
        kith_text_clear(&book->value);
        book->has_formula = book->has_value = false;
    }
    book->has_formula |= is(name, "f");
    book->has_value |= is(name, "v") || is(name, "is");
}

/* Some programs store the id 7 as 7.0 or 7.0E0; it shows as 7. */
static const char *shown_value(workbook *book, char digits[static 32])
{
    const char *stored = kith_text_get(&book->value);
    uint64_t index = 0;
    double number = 0;
    if (is(book->type, "s") && *stored) {
        if (kith_parse_u64(stored, &index) && index < kith_strings_count(&book->shared))
            return kith_strings_get(&book->shared, (uint32_t)index);
        kith_refuse(book->table->report, "a cell's text is missing; save the workbook again");
    } else if (is(book->type, "b")) {
        return is(stored, "0") ? "FALSE" : "TRUE";
    } else if (is(book->type, "e")) {
        return kith_is_spreadsheet_error(stored) ? stored : "#N/A";
    } else if ((!*book->type || is(book->type, "n")) &&
               (kith_plain_number(stored, book->value.length, &number) ||
                kith_parse_double(stored, &number))) {
        if (kith_spell_date(&book->dates, book->style, number, digits))
            return digits;
        if (kith_is_integer(stored))
            return stored;
        kith_spell_number(number, digits);
        return digits;
    }
    return stored;
}

/* A formula whose result is the empty text has a value all the same. */
static void count_formula(workbook *book)
{
    book->formulas++;
    if (!book->value.length && !(book->has_value && is(book->type, "str")))
        kith_cases_add(&book->unsaved, book->table->report);
    else if (is(kith_text_get(&book->value), "0"))
        kith_cases_add(&book->zeros, book->table->report);
}

static void warn_of_formulas(workbook *book)
{
    static const char mend[] = "open the workbook in a spreadsheet program and save it";
    kith_report *report = book->table->report;
    kith_warn_cases(report, book->unsaved, "formulas with no saved value, which were read as empty",
                    mend);
    if (book->recalculates && book->zeros.count == book->formulas)
        kith_warn_cases(report, book->zeros, "formulas that were saved as 0 and never computed",
                        mend);
}

static void end_cell(workbook *book)
{
    kith_table *table = book->table;
    char digits[32];
    const char *value = shown_value(book, digits);
    if (book->has_formula)
        count_formula(book);
    if (book->column > MOST_COLUMNS)
        kith_refuse(table->report, "a cell lies beyond Excel's last column");
    if (!*value || !kith_sound(table->report))
        return;
    while (kith_strings_count(&table->cells) - book->row_first + 1 < book->column)
        if (!kith_table_add_cell(table, "", 0))
            return;
    kith_table_add_cell(table, value, strlen(value));
}

static void end_in_sheet(void *context, const char *name, const char *text)
{
    workbook *book = context;
    kith_table *table = book->table;
    end_string_part(book, name, text);
    if (is(name, "c")) {
        end_cell(book);
    } else if (is(name, "row")) {
        const bool marked = kith_strings_count(&table->cells) > book->row_first &&
                            *kith_strings_get(&table->cells, book->row_first) == '#';
        kith_table_end_row(table, book->row_first, book->row, marked);
        book->row_first = kith_strings_count(&table->cells);
    }
}

static bool parse_part(workbook *book, const char *path, kith_xml_handlers handlers)
{
    if (!kith_feed_enter(book->table->input, path))
        return kith_refuse(book->table->report, "the workbook lacks its part '%s'; save it again",
                           path);
    return kith_xml_parse(book->table->input, handlers, book);
}

/* A workbook may lack them. */
static bool load_styles(workbook *book)
{
    kith_feed *input = book->table->input;
    if (*book->styles_path && !book->dates.report && kith_feed_enter(input, book->styles_path))
        kith_read_date_styles(input, &book->dates);
    return kith_sound(&input->report);
}

static bool load_sheet(workbook *book, uint32_t sheet)
{
    kith_table *table = book->table;
    kith_strings_clear(&table->cells);
    table->rows.count = book->row = book->row_first = 0;
    book->link = kith_strings_get(&book->sheet_links, sheet);
    *book->sheet_path = '\0';
    book->unsaved = book->zeros = (kith_cases){0};
    book->formulas = 0;
    return parse_part(book, "xl/_rels/workbook.xml.rels", (kith_xml_handlers){follow_link, NULL}) &&
           (!*book->strings_path || kith_strings_count(&book->shared) ||
            parse_part(book, book->strings_path, (kith_xml_handlers){start_shared, end_shared})) &&
           load_styles(book) &&
           parse_part(book, book->sheet_path, (kith_xml_handlers){start_in_sheet, end_in_sheet});
}

/* A network needs two columns. The other files may have one, so there the sheet's name decides. */
static bool is_cover_page(const kith_table *table, const char *name)
{
    for (size_t i = 0; i < table->rows.count; i++)
        for (uint32_t column = 0; column + 1 < table->rows.items[i].count; column++)
            if (*kith_cell(&table->rows.items[i], column))
                return false;
    return table->report->is_network || !table->rows.count ||
           kith_name_in(name, "readme about info information notes description contents title");
}

static void warn_of_other_sheets(workbook *book, uint32_t chosen)
{
    kith_report *report = book->table->report;
    const char *flag = book->table->input->choice.flag;
    char list[400];
    kith_list_names(&book->sheet_names, list, sizeof list);
    report->hint = "only one of its sheets was read";
    kith_warn(report, "read '%.60s' of its sheets (%s); for another, %s%s",
              kith_strings_get(&book->sheet_names, chosen), list, flag ? "give " : "save it as CSV",
              flag ? flag : "");
}

static bool load_chosen_sheet(workbook *book)
{
    enum { MOST_COVER_PAGES = 3 };
    kith_report *report = book->table->report;
    const uint32_t count = kith_strings_count(&book->sheet_names);
    if (!count)
        return kith_refuse(report, "the workbook has no visible sheet");
    const uint32_t named =
        kith_choose_part(report, &book->sheet_names, &book->table->input->choice);
    uint32_t chosen = named == KITH_NONE ? 0 : named;
    while (kith_sound(report) && load_sheet(book, chosen) && named == KITH_NONE &&
           chosen + 1 < count && chosen < MOST_COVER_PAGES &&
           (is_cover_page(book->table, kith_strings_get(&book->sheet_names, chosen)) ||
            (report->is_network && kith_name_in(kith_strings_get(&book->sheet_names, chosen),
                                                "nodes nodelist vertices"))))
        chosen++;
    if (named == KITH_NONE && count > 1 && kith_sound(report))
        warn_of_other_sheets(book, chosen);
    warn_of_formulas(book);
    kith_explain(report, "sheet: %s", kith_strings_get(&book->sheet_names, chosen));
    return kith_sound(report);
}

bool kith_table_load_sheet(kith_table *table)
{
    workbook book = {.table = table};
    table->whole = parse_part(&book, "xl/workbook.xml", (kith_xml_handlers){list_sheet, NULL}) &&
                   load_chosen_sheet(&book);
    /* A sheet stores no empty cells, but its rows are all as wide. */
    for (size_t i = 0; i < table->rows.count; i++)
        table->rows.items[i].width = UINT32_MAX;
    kith_strings_release(&book.sheet_names);
    kith_strings_release(&book.sheet_links);
    kith_strings_release(&book.shared);
    kith_date_styles_release(&book.dates);
    free(book.value.chars);
    return table->whole;
}
