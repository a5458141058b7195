/* Covers in tables with a community in each line or column, or a label in each line. */
#include "io/guard.h"
#include "io/read/cover/cover_draft.h"

static void read_lines(kith_cover_draft *draft, kith_table *table, bool named)
{
    const char *separators = "";
    uint32_t label = 0;
    if (named && kith_usual_count(table) == 2)
        kith_roster_count_listed(&draft->roster, table, 1, &separators);
    for (const kith_table_row *row; (row = kith_table_next(table)); label++) {
        if (named && !row->marked)
            label = kith_cover_draft_label(draft, kith_cell(row, 0), NULL);
        for (uint32_t column = named; !row->marked && column < row->count; column++)
            kith_cover_draft_add_members(draft, kith_cell(row, column), separators, label);
    }
}

/* Pajek's .clu and R's membership(): line i is about the i-th node. */
static void read_labels(kith_cover_draft *draft, kith_table *table)
{
    const kith_graph *graph = draft->roster.graph;
    if (kith_rows_from(table, table->next) != graph->node_count) {
        kith_refuse(draft->report, "has %zu labels for %u nodes; write node,community instead",
                    kith_rows_from(table, table->next), graph->node_count);
        return;
    }
    const kith_directory *numbers = &draft->roster.directories[KITH_BY_FILE_ID];
    const uint32_t first_number = kith_interner_find(&numbers->names, "0", 1) == KITH_NONE;
    draft->roster.chosen = KITH_BY_FILE_ID;
    kith_warn(draft->report,
              "names no nodes, so its labels were given to the nodes in the order of "
              "their %s",
              numbers->nodes.count ? "numbers in the network's file" : "ids");
    uint32_t place = 0;
    for (const kith_table_row *row; (row = kith_table_next(table)); place += !row->marked) {
        char number[16];
        snprintf(number, sizeof number, "%u", place + first_number);
        if (!row->marked)
            kith_cover_draft_add_listed(
                draft, numbers->nodes.count ? kith_roster_take(&draft->roster, number) : place,
                kith_cell(row, 0), "");
    }
}

/* A name, a description and the members. Sets of one name stay apart. */
static void read_gmt(kith_cover_draft *draft, kith_table *table)
{
    for (const kith_table_row *row; (row = kith_table_next(table));) {
        if (row->marked || row->count < 3)
            continue;
        const uint32_t label = kith_cover_draft_start(draft, kith_unguard(kith_cell(row, 0)));
        for (uint32_t column = 2; column < row->count; column++)
            kith_cover_draft_add_members(draft, kith_cell(row, column), "", label);
    }
}

static void read_columns(kith_cover_draft *draft, kith_table *table, bool described)
{
    if (table->next >= table->rows.count)
        return;
    const kith_table_row *names = &table->rows.items[table->next];
    const size_t body = table->next + 1 + described;
    /* pandas and R put the rows' numbers first. */
    const uint32_t first = !*kith_cell(names, 0);
    for (uint32_t column = first; column < names->count && kith_sound(draft->report); column++) {
        const uint32_t label =
            kith_cover_draft_start(draft, kith_unguard(kith_cell(names, column)));
        for (size_t i = body; i < table->rows.count; i++)
            if (!table->rows.items[i].marked)
                kith_cover_draft_add_members(draft, kith_cell(&table->rows.items[i], column), "",
                                             label);
    }
    for (size_t i = body; i < table->rows.count; i++)
        if (!table->rows.items[i].marked && table->rows.items[i].count > names->count) {
            draft->report->line = table->rows.items[i].line;
            kith_refuse(draft->report, "has a member in a column without a name; name the column");
        }
}

/* Infomap's "path flow name node_id", perhaps with a state_id between. A path is the modules that
 * hold the node, from the top. In .ftree files the links follow. */
static void read_tree(kith_cover_draft *draft, kith_table *table)
{
    enum { NAME = 2 };
    uint32_t node = NAME + 1;
    bool is_deep = false;
    for (size_t i = 0; i < table->rows.count; i++) {
        const kith_table_row *row = &table->rows.items[i];
        if (*kith_cell(row, 0) == '*')
            table->rows.count = i;
        node +=
            row->marked && node == NAME + 1 && kith_name_in(kith_cell(row, NAME + 2), "stateid");
    }
    if (kith_roster_count_in(&draft->roster, table, NAME) >=
        kith_roster_count_in(&draft->roster, table, node))
        node = NAME;
    for (const kith_table_row *row; (row = kith_table_next(table));) {
        const char *path = kith_cell(row, 0);
        char module[24];
        if (row->marked)
            continue;
        snprintf(module, sizeof module, "%.*s", (int)KITH_MIN(strcspn(path, ":"), sizeof module),
                 path);
        if (!kith_is_integer(module)) {
            kith_refuse(draft->report, "'%.40s' is no path of modules, such as 1:2", path);
            return;
        }
        is_deep |= strchr(path, ':') != strrchr(path, ':');
        kith_cover_draft_add_members(draft, kith_cell(row, node), "",
                                     kith_cover_draft_label(draft, module, NULL));
    }
    if (is_deep)
        kith_explain(draft->report, "the tree has further levels, which were left out");
}

bool kith_read_cover_table(kith_cover_draft *draft, kith_table *table, kith_cover_layout layout)
{
    static const char *const descriptions[] = {
        [KITH_LAYOUT_LINES] = "a community a line",
        [KITH_LAYOUT_NAMED] = "a named community a line",
        [KITH_LAYOUT_MEMBERSHIPS] = "a node and its communities a line",
        [KITH_LAYOUT_LABELS] = "a label a line",
        [KITH_LAYOUT_GMT] = "GMT: a name, a description and the members a line",
        [KITH_LAYOUT_GMX] = "GMX: a name, a description and the members a column",
        [KITH_LAYOUT_COLUMNS] = "a named community a column",
        [KITH_LAYOUT_TREE] = "Infomap's tree, by its top modules"};
    if (!table->rows.count)
        return true;
    layout = kith_find_cover_layout(&draft->roster, table, layout);
    kith_explain(draft->report, "%s", descriptions[layout]);
    draft->is_library = layout == KITH_LAYOUT_GMT || layout == KITH_LAYOUT_GMX;
    if (layout == KITH_LAYOUT_MEMBERSHIPS)
        kith_read_memberships(draft, table);
    else if (layout == KITH_LAYOUT_LABELS)
        read_labels(draft, table);
    else if (layout == KITH_LAYOUT_GMT)
        read_gmt(draft, table);
    else if (layout == KITH_LAYOUT_GMX || layout == KITH_LAYOUT_COLUMNS)
        read_columns(draft, table, layout == KITH_LAYOUT_GMX);
    else if (layout == KITH_LAYOUT_TREE)
        read_tree(draft, table);
    else
        read_lines(draft, table, layout == KITH_LAYOUT_NAMED);
    return kith_sound(draft->report);
}
