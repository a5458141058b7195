/* Finds columns by their names. */
#include <string.h>

#include "io/read/table/header.h"

enum { MOST_PAIRED = 48 };

typedef char name_key[KITH_KEY_SIZE];

uint32_t kith_find_name(const kith_strings *names, const char *words)
{
    uint32_t found = KITH_NONE;
    int best = KITH_UNRANKED;
    for (uint32_t i = 0; i < kith_strings_count(names); i++) {
        const int rank = kith_name_rank(kith_strings_get(names, i), words);
        if (rank < best)
            best = rank, found = i;
    }
    return found;
}

bool kith_is_index_name(const char *name)
{
    return !*name || strcmp(name, "#") == 0 || strcmp(name, "...1") == 0 ||
           kith_name_in(name, "unnamed0 index idx row rowid rowname rownames no nr edge edgeid");
}

/* Whether putting `other` for one `word` in the first key gives the second. */
static bool differ_by(const char *first, const char *second, const char *word, const char *other)
{
    for (const char *at = first; (at = strstr(at, word)); at++) {
        const size_t before = (size_t)(at - first);
        if (strncmp(first, second, before) == 0 && kith_starts_with(second + before, other) &&
            strcmp(at + strlen(word), second + before + strlen(other)) == 0)
            return true;
    }
    return false;
}

static bool are_counterparts(const char *first, const char *second)
{
    static const char *const words[][2] = {
        {"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "tgt"},
        {"start", "end"},     {"1", "2"},     {"a", "b"},     {"i", "j"},
        {"u", "v"},           {"x", "y"},     {"one", "two"}, {"first", "second"},
        {"left", "right"}};
    for (size_t i = 0; !kith_is_integer(first) && i < KITH_COUNT(words); i++)
        if (differ_by(first, second, words[i][0], words[i][1]))
            return true;
    return false;
}

/* Counterparts further right, such as year1 and year2, are the ends only if they speak of nodes. */
static bool find_counterparts(const kith_strings *names, uint32_t *first, uint32_t *second)
{
    const uint32_t count = KITH_MIN(kith_strings_count(names), MOST_PAIRED);
    name_key keys[MOST_PAIRED];
    for (uint32_t i = 0; i < count; i++)
        kith_name_key(kith_strings_get(names, i), keys[i]);
    for (uint32_t i = 0; i < count; i++) {
        const bool likely =
            i < 2 || kith_name_mentions(
                         keys[i], "node vertex source interactor protein gene actor name index");
        for (uint32_t j = 0; likely && j < count; j++)
            if (are_counterparts(keys[i], keys[j]) &&
                !kith_name_mentions(keys[i], "date time year layer type kind category organism")) {
                *first = i, *second = j;
                return true;
            }
    }
    return false;
}

kith_likeness kith_find_name_pair(const kith_strings *names, uint32_t *first, uint32_t *second)
{
    static const char *const sure[][2] = {
        {"source", "target"},
        {"nodea", "nodeb"},
        {"level0", "level1"}, /* pandas */
        /* BioGRID, whose first pair of ids has gaps. */
        {"officialsymbolinteractora officialsymbola", "officialsymbolinteractorb officialsymbolb"}};
    static const char *const likely[] = {
        "source from src sender origin ego subject regulator tf bait citing parent head",
        "target to dst dest destination tgt receiver recipient alter object targetgene prey cited "
        "child tail"};
    for (size_t i = 0; i < KITH_COUNT(sure); i++) {
        *first = kith_find_name(names, sure[i][0]);
        *second = kith_find_name(names, sure[i][1]);
        if (*first != KITH_NONE && *second != KITH_NONE)
            return KITH_SURELY;
    }
    const uint32_t from = kith_find_name(names, likely[0]), to = kith_find_name(names, likely[1]);
    const bool counterparts = find_counterparts(names, first, second);
    /* In "person1,person2,from,to" the last two are dates. */
    if (from != KITH_NONE && to != KITH_NONE && (!counterparts || from < *first))
        *first = from, *second = to;
    else if (!counterparts)
        *first = *second = KITH_NONE;
    return *first == KITH_NONE ? KITH_UNLIKE : KITH_LIKE;
}

bool kith_asked_column(kith_table *table, const char *asked, const char *flag, uint32_t *column)
{
    if (!asked)
        return true;
    const uint32_t named = kith_strings_count(&table->names);
    for (*column = 0; *column < named; ++*column)
        if (kith_same_word(kith_column_name(table, *column), asked))
            return true;
    *column = KITH_NONE;
    uint32_t count = named;
    for (size_t i = table->next; i < table->rows.count; i++)
        count = KITH_MAX(count, table->rows.items[i].marked ? 0 : table->rows.items[i].count);
    uint64_t number = 0;
    if (kith_parse_u64(asked, &number) && number > table->indent && number - table->indent <= count)
        *column = (uint32_t)(number - table->indent - 1);
    if (*column != KITH_NONE || kith_same_word(asked, "none"))
        return true;
    char list[600];
    kith_list_names(&table->names, list, sizeof list);
    return kith_refuse_as(table->report, KITH_ERROR_USAGE,
                          "has no column '%s'; %s takes a number up to %u%s%s", asked, flag,
                          count + table->indent, named ? ", or one of " : "", list);
}
