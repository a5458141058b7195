#include "io/read/spellings.h"

#include <stdio.h>
#include <utf8proc.h>

#include "io/read/cells.h"

/* Spellings are compared in networks small enough to have been typed. */
enum { MOST_COMPARED = 20000, SHORTEST_COMPARED = 3, LONGEST_COMPARED = 200 };

static void warn_of_twins(kith_report *report, const char *first, const char *second,
                          const char *what)
{
    const bool unseen = !strstr(first, "\xc2\xa0") != !strstr(second, "\xc2\xa0");
    report->line = 0;
    kith_warn(report,
              "'%.60s' and '%.60s' are different %s, since %s; if they are one, write them alike",
              first, second, what, unseen ? "one has a no-break space" : "text is kept exactly");
}

/* Whether the id is another one, written as a float or in full-width characters. */
static bool respells_another(kith_report *report, const kith_graph *graph, const char *id)
{
    char digits[32], *narrow = NULL;
    if (!strpbrk(id, ".+\xef"))
        return false;
    const char *plain = kith_is_whole_float(id, digits) ? digits : NULL;
    if (strstr(id, "\xef\xbc") || strstr(id, "\xef\xbd"))
        plain = narrow = (char *)utf8proc_NFKC((const uint8_t *)id);
    const bool found =
        plain && strcmp(plain, id) != 0 && kith_graph_find(graph, plain) != KITH_NONE;
    if (found)
        warn_of_twins(report, plain, id, "nodes");
    free(narrow);
    return found;
}

/* Adds the id without its case, its width, its kind of space and a last full stop. */
static uint32_t add_folded(kith_interner *folded, const char *id)
{
    char *plain = (char *)utf8proc_NFKC_Casefold((const uint8_t *)id);
    if (!plain)
        return KITH_NONE;
    const size_t length = strlen(plain);
    const uint32_t place =
        kith_interner_add(folded, plain, length - (length && plain[length - 1] == '.'));
    free(plain);
    return place;
}

/* Counts the names that fold to an earlier one, and gives the first such pair. */
static uint32_t count_twins(kith_report *report, const kith_strings *names, size_t shortest,
                            kith_edge *example)
{
    kith_interner folded = {0};
    kith_u32s places = {0}; /* beside the folded names */
    uint32_t twins = 0;
    for (uint32_t i = 0; i < kith_strings_count(names) && kith_sound(report); i++) {
        const char *name = kith_strings_get(names, i);
        if (strlen(name) < shortest || strlen(name) > LONGEST_COMPARED)
            continue;
        const uint32_t place = add_folded(&folded, name);
        if (place >= places.count)
            kith_have(report, place != KITH_NONE && kith_vec_push(&places, i));
        else if (strcmp(name, kith_strings_get(names, places.items[place])) != 0 && !twins++)
            *example = (kith_edge){places.items[place], i};
    }
    kith_interner_release(&folded);
    free(places.items);
    return twins;
}

void kith_warn_of_names(kith_report *report, const kith_strings *names)
{
    kith_edge pair = {0};
    if (kith_strings_count(names) <= MOST_COMPARED && count_twins(report, names, 1, &pair))
        warn_of_twins(report, kith_strings_get(names, pair.a), kith_strings_get(names, pair.b),
                      "communities");
}

/* Whether the text has this shape, in which 9 stands for one or two digits and M for a month. */
static bool has_shape(const char *text, const char *shape)
{
    static const char months[] = "jan feb mar apr may jun jul aug sep oct nov dec mrz mai okt dez";
    for (; *shape; shape++) {
        size_t size = *shape == *text;
        if (*shape == '9') {
            size = KITH_MIN(strspn(text, "0123456789"), 2);
        } else if (*shape == 'M') {
            char month[4];
            snprintf(month, sizeof month, "%.3s", text);
            size = kith_name_in(month, months) && month[1] == kith_lower(month[1]) ? 3 : 0;
        }
        if (!size)
            return false;
        text += size;
    }
    return !*text;
}

/* As a spreadsheet shows the genes SEPT2 and MARCH1. */
static bool is_date(const char *id)
{
    static const char *const shapes[] = {"9-M",    "M-9",          "9-M-9", "9-M-99",
                                         "9. M",   "99-9-9",       "9/9/9", "9/9/99",
                                         "99/9/9", "99-9-9 9:9:9", "9.9.99"};
    enum { LONGEST_DATE = 19 };
    const size_t length = strlen(id), first = strcspn(id, "-/.");
    if (first > 4 || first == length || length > LONGEST_DATE || !strpbrk(id, "0123456789") ||
        (!kith_is_digit(*id) && first != 3))
        return false;
    for (size_t i = 0; i < KITH_COUNT(shapes); i++)
        if (has_shape(id, shapes[i]))
            return true;
    return false;
}

typedef struct tally {
    uint32_t count;
    const char *first;
} tally;

static void count_id(tally *ids, bool counts, const char *id)
{
    if (counts && !ids->count++)
        ids->first = id;
}

static void warn_of_spreadsheet(kith_report *report, const kith_graph *graph)
{
    enum { KEPT_DIGITS = 15 };
    tally dates = {0}, rounded = {0}, cut = {0}, long_numbers = {0};
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const char *id = kith_graph_id(graph, node);
        const size_t digits = strspn(id, "0123456789");
        const bool is_long = digits > KEPT_DIGITS + 1 && !id[digits];
        count_id(&dates, id[digits] && is_date(id), id);
        count_id(&rounded, digits == 1 && kith_is_rounded(id), id);
        count_id(&long_numbers, is_long, id);
        count_id(&cut, is_long && strspn(id + KEPT_DIGITS, "0") == digits - KEPT_DIGITS, id);
    }
    if (!rounded.count && cut.count > 1 && cut.count == long_numbers.count)
        rounded = cut;
    if (dates.count && dates.count < graph->node_count)
        kith_warn(
            report,
            "ids that are dates: %u, such as '%s'; a spreadsheet makes dates of names such as "
            "SEPT2, so check them against the original",
            dates.count, dates.first);
    if (rounded.count)
        kith_warn(report,
                  "ids that a spreadsheet has rounded: %u, such as '%.40s'; different nodes may "
                  "have merged, so export them again as text",
                  rounded.count, rounded.first);
}

void kith_warn_of_ids(kith_report *report, const kith_graph *graph)
{
    report->line = 0;
    warn_of_spreadsheet(report, graph);
    for (uint32_t node = 0; node < graph->node_count; node++)
        if (respells_another(report, graph, kith_graph_id(graph, node)))
            return;
    kith_edge pair = {0};
    const uint32_t twins = graph->node_count <= MOST_COMPARED
                               ? count_twins(report, &graph->ids, SHORTEST_COMPARED, &pair)
                               : 0;
    /* Where many ids differ only so, as the genes of two species do, it is meant. */
    if (twins && twins <= 2 + graph->node_count / 20)
        warn_of_twins(report, kith_graph_id(graph, pair.a), kith_graph_id(graph, pair.b), "nodes");
}
