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

static const char partner_names[] =
    "id parent manager boss supervis friend partner mentor next neighbo";

typedef struct column_facts {
    size_t filled, numbers, fractions, words, bytes;
    double least, most;
    kith_interner values;
    kith_u32s uses; /* beside the values */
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
    if (kith_plain_number(cell, strlen(cell), &value) ||
        (kith_is_number(cell) && kith_cell_number(cell, '.', &value))) {
        facts->least = facts->numbers ? fmin(facts->least, value) : value;
        facts->most = facts->numbers++ ? fmax(facts->most, value) : value;
        facts->fractions += value != floor(value);
    }
    facts->words++;
    for (const char *at = cell; *at; at++)
        facts->words += *at == ' ';
    facts->bytes += strlen(cell);
    const uint32_t place = kith_interner_add(&facts->values, cell, strlen(cell));
    if (kith_have(report, place < facts->uses.count ||
                              (place != KITH_NONE && kith_vec_push(&facts->uses, 0))))
        facts->uses.items[place]++;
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
    for (uint32_t column = 0; column < MOST_STUDIED; column++) {
        kith_interner_release(&found->columns[column].values);
        free(found->columns[column].uses.items);
    }
}

static size_t variety(const study *found, uint32_t column)
{
    return kith_strings_count(&found->columns[column].values.strings);
}

static bool is_numeric(const study *found, uint32_t column)
{
    return found->columns[column].numbers * 10 > found->columns[column].filled * 9;
}

static bool has_fractions(const study *found, uint32_t column)
{
    return is_numeric(found, column) &&
           found->columns[column].fractions * 10 > found->columns[column].numbers;
}

/* Sentences that come again and again are titles, which may well be ids. */
static bool is_prose(const study *found, uint32_t column)
{
    const column_facts *facts = &found->columns[column];
    return facts->words >= PROSE_WORDS * facts->filled &&
           variety(found, column) * 4 > facts->filled * 3;
}

static bool could_hold_ids(const study *found, uint32_t column)
{
    return column < found->studied && found->columns[column].filled &&
           !has_fractions(found, column) && !is_prose(found, column);
}

/* Nearly, since real tables have a repeated row or an empty id now and then. */
static bool never_repeats(const study *found, uint32_t column)
{
    return variety(found, column) * 20 >= found->rows * 19;
}

static bool has_key_name(const study *found, uint32_t column)
{
    const char *name = kith_column_name(found->table, column);
    const char *end = strchr(name, '\0');
    const bool ends_in_id = end - name > 2 && kith_same_word(end - 2, "id") &&
                            (end[-2] == 'I' || strchr("_ .", end[-3]));
    return ends_in_id || kith_name_in(name, kith_id_names) || kith_name_in(name, key_names) ||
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

/* How two columns' values meet. */
typedef struct overlap {
    size_t shared, fewest, most; /* different values: in both, and in each */
    size_t loops;                /* rows in which the two agree */
    double chance_loops;         /* how many would, if the columns were independent */
} overlap;

static overlap compare_columns(const study *found, uint32_t a, uint32_t b)
{
    const kith_table *table = found->table;
    overlap both = {.fewest = KITH_MIN(variety(found, a), variety(found, b)),
                    .most = KITH_MAX(variety(found, a), variety(found, b))};
    for (uint32_t i = 0; i < variety(found, a); i++) {
        const char *value = kith_strings_get(&found->columns[a].values.strings, i);
        const uint32_t j = kith_interner_find(&found->columns[b].values, value, strlen(value));
        if (j == KITH_NONE)
            continue;
        both.shared++;
        both.chance_loops += (double)found->columns[a].uses.items[i] *
                             found->columns[b].uses.items[j] / (double)found->rows;
    }
    for (size_t i = table->next; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        both.loops += !row->marked && !kith_is_missing(kith_cell(row, a)) &&
                      strcmp(kith_cell(row, a), kith_cell(row, b)) == 0;
    }
    return both;
}

/* Marks or answers on one scale share their values too. But they agree within a row as often as
 * chance has it, and an edge seldom joins a node to itself. Whole numbers also overlap by chance,
 * as ages do with ids, so more is asked of them. */
static bool share_ids(const study *found, uint32_t key, uint32_t a, uint32_t b)
{
    if (KITH_MAX(a, b) >= found->studied)
        return false;
    const overlap both = compare_columns(found, a, b);
    if (!both.shared || both.shared * 5 < both.fewest || both.loops * 10 > found->rows + 10 ||
        (both.most <= 2 && found->rows >= FEWEST_ROWS))
        return false;
    if (!is_numeric(found, a) || !is_numeric(found, b))
        return true;
    if (has_fractions(found, a) || has_fractions(found, b))
        return found->width <= 3 && both.shared * 2 >= both.most && both.most > FEW_VALUES;
    if (key == KITH_NONE || key < found->first)
        return found->width < WIDE || (both.shared * 2 >= both.most && both.most > FEW_VALUES);
    if (a == key && has_key_name(found, a))
        return kith_name_mentions(kith_column_name(found->table, b), partner_names);
    if (a == key)
        return both.shared * 5 >= both.most;
    return both.shared * 2 >= both.most && !has_key_name(found, a) == !has_key_name(found, b) &&
           (double)both.loops * 3 <= both.chance_loops;
}

/* The start of a large network may show no shared id, but both columns have ids of one kind. */
static bool look_alike(const study *found, uint32_t a, uint32_t b)
{
    if (!could_hold_ids(found, a) || !could_hold_ids(found, b) ||
        is_numeric(found, a) != is_numeric(found, b) ||
        KITH_MIN(variety(found, a), variety(found, b)) < KITH_MAX(found->rows / 4, FEW_VALUES))
        return false;
    if (kith_name_in(kith_column_name(found->table, b), kith_label_names))
        return false;
    const column_facts *x = &found->columns[a], *y = &found->columns[b];
    if (is_numeric(found, a))
        return fabs(x->most - y->most) + fabs(x->least - y->least) <= (x->most - x->least) / 10;
    const double ratio =
        (double)x->bytes * (double)y->filled / ((double)y->bytes * (double)x->filled);
    return ratio > 0.9 && ratio < 1.1 && (!found->table->whole || found->width <= 3);
}

/* Whether x3 follows x1 and x2, or c follows a and b. */
static bool starts_series(const kith_strings *names, uint32_t a, uint32_t b)
{
    char third[KITH_KEY_SIZE], second[KITH_KEY_SIZE];
    kith_name_key(kith_strings_get(names, a), third);
    kith_name_key(kith_strings_get(names, b), second);
    size_t at = 0;
    while (third[at] && third[at] == second[at])
        at++;
    if (!third[at] || second[at] != third[at] + 1)
        return false;
    third[at] = (char)(third[at] + 2);
    return kith_find_name(names, third) != KITH_NONE;
}

/* Names such as source and target settle it, unless the values speak against them. */
static bool names_ends(const study *found, uint32_t key)
{
    const kith_strings *names = &found->table->names;
    uint32_t a = 0, b = 0;
    const kith_likeness likeness = kith_find_name_pair(names, &a, &b);
    if (likeness == KITH_UNLIKE) /* Cytoscape has both ends in one cell */
        return kith_find_name(names, "interaction sharedinteraction") != KITH_NONE &&
               kith_find_name(names, "sharedname name") != KITH_NONE;
    if (likeness == KITH_LIKE && starts_series(names, a, b))
        return false;
    if (KITH_MAX(a, b) >= found->studied)
        return likeness == KITH_SURELY || found->width < WIDE * 4;
    const overlap both = compare_columns(found, a, b);
    const bool keyed = key < KITH_MIN(a, b);
    /* A news item has a source, and a data set for learning a target. */
    if (keyed && both.most <= FEW_VALUES && !both.shared &&
        found->rows > 4 * both.most * both.fewest)
        return false;
    if (likeness == KITH_SURELY || (!is_numeric(found, a) && both.shared) ||
        share_ids(found, key, a, b))
        return true;
    return could_hold_ids(found, a) && could_hold_ids(found, b) &&
           (!keyed || key < found->first || !is_numeric(found, a) || has_key_name(found, a) ||
            kith_name_mentions(kith_column_name(found->table, a),
                               "node vertex source from src user person") ||
            kith_name_in(kith_column_name(found->table, a), "u i"));
}

/* The first two columns that share ids; numbers must stand near the start. */
static bool find_ends(const study *found, uint32_t key, uint32_t *a, uint32_t *b)
{
    for (*b = found->first + 1; *b < found->studied; ++*b)
        for (*a = found->first; *a < *b; ++*a) {
            const bool near_start =
                *a <= found->first + (key == found->first || found->width < WIDE) &&
                (*b == *a + 1 || (*b == *a + 2 && !is_numeric(found, *a + 1)));
            if ((near_start || !is_numeric(found, *a)) && share_ids(found, key, *a, *b))
                return true;
        }
    return false;
}

static kith_item_verdict judge_with_ends(const study *found, uint32_t key, uint32_t a, uint32_t b)
{
    if (found->width < WIDE || !kith_has_header(found->table))
        return KITH_NOT_ITEMS;
    /* A third and a fourth column on the same scale are measurements. */
    if (is_numeric(found, a) && share_ids(found, key, b, b + 1) && share_ids(found, key, b, b + 2))
        return KITH_LIKELY_ITEMS;
    const overlap both = compare_columns(found, a, b);
    return (key != KITH_NONE && key >= found->first) || both.shared * 2 < both.fewest
               ? KITH_PERHAPS_ITEMS
               : KITH_NOT_ITEMS;
}

static bool names_things(const study *found, uint32_t column)
{
    const char *name = kith_column_name(found->table, column);
    return kith_name_in(name, kith_header_words) ||
           (has_key_name(found, column) && !kith_name_in(name, kith_label_names));
}

/* No two columns share ids, but the edges may join two kinds of node, such as bees and plants. */
static kith_item_verdict judge_keyed(const study *found, uint32_t key)
{
    const uint32_t width = found->width - found->first;
    if (width <= WIDE && look_alike(found, key, key + 1))
        return KITH_PERHAPS_ITEMS;
    /* As in "id, user, product, rating". */
    if (width <= WIDE && is_numeric(found, key) && could_hold_ids(found, key + 1) &&
        could_hold_ids(found, key + 2)) {
        const bool repeat = !never_repeats(found, key + 1) && !never_repeats(found, key + 2) &&
                            KITH_MIN(variety(found, key + 1), variety(found, key + 2)) > FEW_VALUES;
        const bool named = names_things(found, key + 1) && names_things(found, key + 2);
        if (look_alike(found, key + 1, key + 2) && !found->table->whole)
            return KITH_PERHAPS_ITEMS;
        if (repeat)
            return named ? KITH_PERHAPS_ITEMS : KITH_LIKELY_ITEMS;
    }
    if (!could_hold_ids(found, key) || !could_hold_ids(found, key + 1))
        return KITH_SURELY_ITEMS;
    if (width == 3 && !is_numeric(found, key + 1) &&
        kith_name_in(kith_column_name(found->table, key + 2), "weight"))
        return KITH_PERHAPS_ITEMS;
    /* A second column of names would tell nothing about the items. */
    if (width == 2 && !is_numeric(found, key + 1) && never_repeats(found, key + 1))
        return KITH_PERHAPS_ITEMS;
    if (has_key_name(found, key))
        return width > 2 ? KITH_SURELY_ITEMS : KITH_LIKELY_ITEMS;
    return width > 3 ? KITH_LIKELY_ITEMS : KITH_PERHAPS_ITEMS;
}

static kith_item_verdict judge_without_key(const study *found)
{
    const uint32_t first = found->first, width = found->width - first;
    if (!could_hold_ids(found, first) || !could_hold_ids(found, first + 1))
        return width > 2 ? KITH_SURELY_ITEMS : KITH_LIKELY_ITEMS;
    if (width < WIDE)
        return KITH_NOT_ITEMS;
    const bool few = KITH_MIN(variety(found, first), variety(found, first + 1)) <= FEW_VALUES &&
                     variety(found, first) * variety(found, first + 1) < found->rows;
    const bool numbers = is_numeric(found, first) && is_numeric(found, first + 1) &&
                         !has_key_name(found, first) && !look_alike(found, first, first + 1);
    return few || numbers ? KITH_LIKELY_ITEMS : KITH_PERHAPS_ITEMS;
}

/* Without names to go by, only a table in which no edge could stand. */
static kith_item_verdict judge_without_header(const study *found)
{
    if (could_hold_ids(found, 1) && (could_hold_ids(found, 0) || could_hold_ids(found, 2)))
        return found->width > MOST_STUDIED && is_numeric(found, 1) ? KITH_LIKELY_ITEMS
                                                                   : KITH_NOT_ITEMS;
    return found->width > 2 ? KITH_SURELY_ITEMS : KITH_LIKELY_ITEMS;
}

static kith_item_verdict judge(const study *found)
{
    if (found->width == 1)
        return kith_has_header(found->table) && is_prose(found, 0) ? KITH_SURELY_ITEMS
                                                                   : KITH_NOT_ITEMS;
    uint32_t key = find_key(found), a = 0, b = 0;
    if (key < found->studied && !never_repeats(found, key))
        key = KITH_NONE;
    if (!found->width || found->rows < 2 || names_ends(found, key))
        return KITH_NOT_ITEMS;
    if (find_ends(found, key, &a, &b))
        return judge_with_ends(found, key, a, b);
    kith_item_verdict verdict = KITH_NOT_ITEMS;
    if (!kith_has_header(found->table))
        verdict = judge_without_header(found);
    else if (key == KITH_NONE || key < found->first)
        verdict = judge_without_key(found);
    else if (key == found->first)
        verdict = judge_keyed(found, key);
    else
        verdict = KITH_MAX(judge_without_key(found),
                           found->width > 3 ? KITH_LIKELY_ITEMS : KITH_PERHAPS_ITEMS);
    const bool named = key != KITH_NONE && has_key_name(found, key);
    return found->rows >= FEWEST_ROWS || (named && verdict == KITH_SURELY_ITEMS) ? verdict
                                                                                 : KITH_NOT_ITEMS;
}

/* Years head the columns of many tables. */
static bool counts_up(const kith_table_row *row)
{
    uint64_t last = 0, number = 0;
    for (uint32_t column = 1; column < row->count; column++, last = number)
        if (!kith_parse_u64(kith_cell(row, column), &number) || number <= last)
            return false;
    return row->count > 3;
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
    if (numbers)
        return numbers < count &&
                       (kith_name_in(kith_strings_get(names, 0), kith_header_words) ||
                        (counts_up(row) && at + 1 < table->rows.count && !counts_up(row + 1)))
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
    const uint32_t width = table_width(table);
    const bool may_be_short = table->dialect.separator != ' ' && kith_has_header(table);
    size_t unlike = 0;
    for (size_t i = table->next + 1; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        unlike += !row->marked && (row->count > width || (row->count < width && !may_be_short));
    }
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

bool kith_plan_items(kith_read_plan *plan)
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
