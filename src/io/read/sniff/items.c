/* Tells a table of items, a row a node, from an edge list. An edge list has two columns that draw
 * on the same ids. A table of items has none, and usually a key: a column that never repeats. */
#include <math.h>

#include "io/read/sniff/plan.h"

enum {
    MOST_STUDIED = 8, /* columns, from the left */
    FEWEST_ROWS = 4,  /* fewer show nothing */
    PROSE_WORDS = 5,  /* on average, in a column of sentences */
    FEW_VALUES = 12,  /* a category rather than ids */
    WIDE = 5,         /* columns, which few edge lists without familiar names have */
};

static const char key_names[] =
    "item items itemid sample sampleid record case subject document doc";

typedef struct column_facts {
    size_t filled, numbers, fractions, words;
    double least, most;
    kith_interner values;
} column_facts;

typedef struct study {
    const kith_table *table;
    size_t rows;
    uint32_t width, studied;
    uint32_t first; /* 1 after a column of row numbers */
    column_facts columns[MOST_STUDIED];
} study;

static void add_value(kith_report *report, column_facts *facts, const char *cell)
{
    double value = 0;
    if (kith_is_missing(cell))
        return;
    facts->filled++;
    if (kith_is_number(cell) && kith_cell_number(cell, '.', &value)) {
        facts->least = facts->numbers ? fmin(facts->least, value) : value;
        facts->most = facts->numbers++ ? fmax(facts->most, value) : value;
        facts->fractions += value != floor(value);
    }
    facts->words++;
    for (const char *at = cell; *at; at++)
        facts->words += *at == ' ';
    kith_have(report, kith_interner_add(&facts->values, cell, strlen(cell)) != KITH_NONE);
}

static uint32_t table_width(const kith_table *table)
{
    return kith_has_header(table) ? kith_strings_count(&table->names) : kith_usual_count(table);
}

static void study_table(const kith_table *table, study *found)
{
    *found = (study){.table = table, .width = table_width(table)};
    found->studied = KITH_MIN(found->width, MOST_STUDIED);
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        if (row->marked || kith_repeats_header(table, row))
            continue;
        found->rows++;
        for (uint32_t column = 0; column < found->studied; column++)
            add_value(table->report, &found->columns[column], kith_cell(row, column));
    }
    found->first = kith_has_header(table) && found->width > 1 &&
                   kith_is_index_name(kith_column_name(table, 0)) &&
                   found->columns[0].numbers == found->rows;
}

static void release_study(study *found)
{
    for (uint32_t column = 0; column < MOST_STUDIED; column++)
        kith_interner_release(&found->columns[column].values);
}

static size_t variety(const study *found, uint32_t column)
{
    return kith_strings_count(&found->columns[column].values.strings);
}

static bool is_numeric(const study *found, uint32_t column)
{
    return found->columns[column].numbers * 10 > found->columns[column].filled * 9;
}

/* Fractions and sentences are not ids. */
static bool could_hold_ids(const study *found, uint32_t column)
{
    const column_facts *facts = &found->columns[KITH_MIN(column, MOST_STUDIED - 1)];
    return column < found->studied && facts->filled &&
           !(is_numeric(found, column) && facts->fractions * 10 > facts->numbers) &&
           facts->words < PROSE_WORDS * facts->filled;
}

/* Nearly, since real tables have a repeated row or an empty id now and then. */
static bool never_repeats(const study *found, uint32_t column)
{
    return variety(found, column) * 20 >= found->rows * 19;
}

static bool has_key_name(const study *found, uint32_t column)
{
    const char *name = kith_column_name(found->table, column);
    return kith_name_in(name, kith_id_names) || kith_name_in(name, key_names) ||
           kith_name_in(name, kith_label_names);
}

/* A measurement such as an income may never repeat either, but it leaves gaps. */
static bool is_key(const study *found, uint32_t column)
{
    const column_facts *facts = &found->columns[column];
    const char *name = kith_column_name(found->table, column);
    if (!never_repeats(found, column))
        return false;
    if (!is_numeric(found, column))
        return could_hold_ids(found, column) || has_key_name(found, column);
    return !facts->fractions &&
           (facts->most - facts->least < 2 * (double)found->rows || has_key_name(found, column) ||
            kith_name_mentions(name, "id code key") || (!*name && kith_has_header(found->table)));
}

/* The column of ids: one that is named so, else the first, else one of names. */
static uint32_t find_key(const study *found)
{
    const kith_strings *names = &found->table->names;
    const uint32_t named = kith_find_name(names, kith_id_names);
    const uint32_t label = kith_find_name(names, kith_label_names);
    if (named != KITH_NONE &&
        (named < found->studied ? variety(found, named) * 2 > found->rows
                                : kith_column_is_distinct(found->table, found->table->next, named)))
        return named;
    if (is_key(found, found->first))
        return found->first;
    if (label < found->studied && is_key(found, label))
        return label;
    return found->first && is_key(found, 0) ? 0 : KITH_NONE;
}

/* Answers on one scale share their values too, but they often agree within a row, and an edge
 * seldom joins a node to itself. */
static bool share_ids(const study *found, uint32_t a, uint32_t b)
{
    const kith_table *table = found->table;
    if (KITH_MAX(a, b) >= found->studied)
        return false;
    size_t shared = 0, loops = 0;
    for (uint32_t i = 0; i < variety(found, a); i++) {
        const char *value = kith_strings_get(&found->columns[a].values.strings, i);
        shared += kith_interner_find(&found->columns[b].values, value, strlen(value)) != KITH_NONE;
    }
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        loops += !row->marked && !kith_is_missing(kith_cell(row, a)) &&
                 strcmp(kith_cell(row, a), kith_cell(row, b)) == 0;
    }
    const size_t fewest = KITH_MIN(variety(found, a), variety(found, b));
    const size_t most = KITH_MAX(variety(found, a), variety(found, b));
    const bool measures = is_numeric(found, a) && !could_hold_ids(found, a);
    if ((measures ? shared * 2 < most : !shared || shared * 5 < fewest) ||
        (most <= 2 && found->rows >= FEWEST_ROWS))
        return false;
    return loops * (measures ? 1000 : 10) <= found->rows + (measures ? 0 : 10);
}

/* x1 and x2 are no pair where x3 follows, and x and y are more often a place. */
static bool names_ends(const study *found, uint32_t key)
{
    const kith_strings *names = &found->table->names;
    uint32_t a = 0, b = 0;
    const kith_likeness likeness = kith_find_name_pair(names, &a, &b);
    if (likeness != KITH_LIKE)
        return likeness == KITH_SURELY || kith_find_name(names, "sharedinteraction") != KITH_NONE ||
               (kith_find_name(names, "interaction") != KITH_NONE &&
                kith_find_name(names, "sharedname name") != KITH_NONE);
    char third[KITH_KEY_SIZE], second[KITH_KEY_SIZE];
    kith_name_key(kith_strings_get(names, a), third);
    kith_name_key(kith_strings_get(names, b), second);
    size_t at = 0;
    while (third[at] && third[at] == second[at])
        at++;
    if (third[at] && second[at] == third[at] + 1)
        third[at] = (char)(third[at] + 2);
    else
        *third = '\0';
    if (*third && kith_find_name(names, third) != KITH_NONE)
        return false;
    if (key < a && kith_name_in(kith_strings_get(names, a), "x start left"))
        return false;
    return KITH_MAX(a, b) >= found->studied || share_ids(found, a, b) ||
           (could_hold_ids(found, a) && could_hold_ids(found, b) &&
            (key >= a || KITH_MAX(variety(found, a), variety(found, b)) > FEW_VALUES ||
             found->width < WIDE));
}

/* Whole numbers overlap by chance, as ages do with ids, so their names and places must fit too. */
static bool could_be_ends(const study *found, uint32_t key, uint32_t a, uint32_t b)
{
    if (!share_ids(found, a, b))
        return false;
    if (!is_numeric(found, a) || !is_numeric(found, b))
        return true;
    if (has_key_name(found, a) && never_repeats(found, a))
        return kith_name_mentions(kith_column_name(found->table, b),
                                  "id parent manager boss supervis friend partner mentor next");
    return a <= (key == found->first ? key + 1 : found->first) &&
           (b == a + 1 || (b == a + 2 && !is_numeric(found, a + 1)));
}

static kith_item_verdict judge_with_ends(const study *found, uint32_t key, uint32_t a, uint32_t b)
{
    const bool numbers = is_numeric(found, a);
    /* A third and a fourth column on the same scale are measurements. */
    if (numbers && found->width >= WIDE && kith_has_header(found->table) &&
        (!could_hold_ids(found, a) || (share_ids(found, b, b + 1) && share_ids(found, b, b + 2))))
        return KITH_LIKELY_ITEMS;
    const bool keyed = key != KITH_NONE && key >= found->first;
    if (keyed && kith_has_header(found->table) && found->width >= WIDE)
        return numbers && a != key && found->width > MOST_STUDIED ? KITH_LIKELY_ITEMS
                                                                  : KITH_PERHAPS_ITEMS;
    return KITH_NOT_ITEMS;
}

/* No two columns share ids, but the edges may join two kinds of node, such as bees and plants. */
static kith_item_verdict judge_without_ends(const study *found, uint32_t key)
{
    const uint32_t first = found->first, width = found->width - first;
    const bool keyed = key != KITH_NONE && key >= first;
    const bool leading = could_hold_ids(found, first) && could_hold_ids(found, first + 1);
    const bool following = could_hold_ids(found, first + 1) && could_hold_ids(found, first + 2);
    if (!kith_has_header(found->table))
        return leading || following ? KITH_NOT_ITEMS : KITH_SURELY_ITEMS;
    /* As in "id, user, film, rating". */
    if (key == first && following && width <= WIDE && is_numeric(found, first) &&
        !never_repeats(found, first + 1) && !never_repeats(found, first + 2) &&
        KITH_MIN(variety(found, first + 1), variety(found, first + 2)) > FEW_VALUES)
        return is_numeric(found, first + 1) ? KITH_LIKELY_ITEMS : KITH_PERHAPS_ITEMS;
    if (!leading)
        return keyed || width > 2 ? KITH_SURELY_ITEMS : KITH_LIKELY_ITEMS;
    if (keyed && has_key_name(found, key))
        return width > 2 ? KITH_SURELY_ITEMS : KITH_LIKELY_ITEMS;
    if (keyed)
        return width > 3 ? KITH_LIKELY_ITEMS : KITH_PERHAPS_ITEMS;
    if (width < WIDE)
        return KITH_NOT_ITEMS;
    const bool few = KITH_MIN(variety(found, first), variety(found, first + 1)) <= FEW_VALUES &&
                     variety(found, first) * variety(found, first + 1) < found->rows;
    const bool numbers = is_numeric(found, first) && is_numeric(found, first + 1) &&
                         !kith_name_mentions(kith_column_name(found->table, first), "id");
    return few || numbers ? KITH_LIKELY_ITEMS : KITH_PERHAPS_ITEMS;
}

static kith_item_verdict judge(const study *found)
{
    const uint32_t key = find_key(found);
    if (found->width < 2 || found->rows < 2 || names_ends(found, key))
        return KITH_NOT_ITEMS;
    for (uint32_t b = found->first + 1; b < found->studied; b++)
        for (uint32_t a = found->first; a < b; a++)
            if (could_be_ends(found, key, a, b))
                return judge_with_ends(found, key, a, b);
    const kith_item_verdict verdict = judge_without_ends(found, key);
    const bool named = key != KITH_NONE && has_key_name(found, key);
    return found->rows >= FEWEST_ROWS || (named && verdict == KITH_SURELY_ITEMS) ? verdict
                                                                                 : KITH_NOT_ITEMS;
}

/* A header names each column once, with words that are not among its values. */
static kith_likeness names_columns(const kith_table *table, size_t at, const kith_strings *names)
{
    const uint32_t count = kith_strings_count(names), usual = kith_usual_count(table);
    uint32_t named = 0, numbers = 0;
    for (uint32_t column = 0; column < count; column++) {
        named += *kith_strings_get(names, column) || !column;
        numbers += kith_is_number(kith_strings_get(names, column));
    }
    if (named * 2 < count || named * 2 <= usual)
        return KITH_UNLIKE;
    if (kith_name_in(kith_strings_get(names, 0), kith_id_names) ||
        (!numbers && kith_find_name(names, kith_id_names) != KITH_NONE))
        return KITH_SURELY;
    const kith_table_row *row = &table->rows.items[at];
    if (kith_is_numbered_header(row) || (count > 3 && kith_row_counts_columns(row, 0)))
        return KITH_LIKE;
    /* Years may head columns, beside a name that is unlike the ids. */
    if (numbers)
        return numbers < count && kith_name_in(kith_strings_get(names, 0), kith_header_words)
                   ? KITH_LIKE
                   : KITH_UNLIKE;
    for (uint32_t column = 0; column < KITH_MIN(count, MOST_STUDIED); column++)
        if (kith_cell_recurs(table, at, column))
            return KITH_UNLIKE;
    return row->marked || at == kith_row_from(table, table->next) ||
                   table->rows.items[at - 1].count < count || !*kith_cell(row - 1, 0)
               ? KITH_LIKE
               : KITH_UNLIKE;
}

static void find_header(kith_table *table)
{
    const char *asked = table->input->options.header;
    if (asked && *asked == 'n')
        return;
    if (kith_find_header(table, names_columns))
        return;
    kith_pass_titles(table);
    if (asked)
        kith_take_header(table, kith_row_from(table, table->next));
}

/* Without a header, lines of many lengths are lists of neighbours or words. */
static bool is_ragged(const kith_table *table)
{
    size_t unlike = 0;
    for (size_t i = table->next + 1; i < table->rows.count; i++)
        unlike += !table->rows.items[i].marked &&
                  (table->dialect.separator == ' ' || !kith_has_header(table)
                       ? table->rows.items[i].count != table_width(table)
                       : table->rows.items[i].count > table_width(table));
    return unlike * 10 > table->rows.count;
}

kith_item_verdict kith_judge_items(const kith_table *table)
{
    kith_report silent = *table->report;
    kith_table trial = *table;
    silent.reading = NULL;
    trial.report = &silent;
    trial.names = (kith_strings){0};
    find_header(&trial);
    study found;
    study_table(&trial, &found);
    const kith_item_verdict verdict =
        kith_sound(&silent) && !is_ragged(&trial) ? judge(&found) : KITH_NOT_ITEMS;
    release_study(&found);
    kith_strings_release(&trial.names);
    table->report->status = silent.status;
    return verdict;
}

bool kith_plan_items(kith_plan *plan)
{
    kith_table *table = &plan->table;
    find_header(table);
    if (!kith_rows_from(table, table->next))
        return kith_refuse(table->report, "has a header but no items");
    study found;
    study_table(table, &found);
    plan->id_column = find_key(&found);
    release_study(&found);
    return kith_asked_column(table, table->input->options.id_column, "--id-column",
                             &plan->id_column) &&
           kith_sound(table->report);
}
