/* The user's say on which columns count as evidence, and as what. */
#include <string.h>

#include "base/bytes.h"
#include "graph/columns.h"

static const char *const type_names[] = {"guess", "category", "list",   "number",
                                         "date",  "text",     "vector", "identifier"};

const char *kith_column_type_name(kith_column_type type)
{
    return type_names[type];
}

bool kith_column_is_evidence(const kith_graph *graph, uint32_t column)
{
    const kith_attribute *attribute = &graph->attributes.items[column];
    return !attribute->ignored && !attribute->holds_truth &&
           kith_column_type_of(graph, column) != KITH_COLUMN_IDENTIFIER;
}

typedef struct column_choice {
    kith_column_type type;
    bool used, ignored;
} column_choice;

typedef enum choice_kind { USE, IGNORE, TYPE } choice_kind;

static kith_status apply_type(const kith_graph *graph, char *entry, column_choice *chosen,
                              kith_error *error)
{
    char *equals = strrchr(entry, '=');
    size_t type = 0;
    while (equals && type < KITH_COUNT(type_names) &&
           kith_edit_distance(equals + 1, type_names[type]))
        type++;
    if (!equals || type == KITH_COUNT(type_names))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "'%s' is not COLUMN=TYPE, where TYPE is category, list, number, date, "
                         "text, vector or identifier",
                         entry);
    uint32_t column = 0;
    *equals = '\0';
    const kith_status status = kith_graph_find_attribute(graph, entry, &column, error);
    *equals = '=';
    if (status == KITH_OK)
        chosen[column].type = (kith_column_type)type;
    return status;
}

static kith_status apply_entry(const kith_graph *graph, choice_kind kind, char *entry,
                               column_choice *chosen, kith_error *error)
{
    if (kind == TYPE)
        return apply_type(graph, entry, chosen, error);
    uint32_t column = 0;
    const kith_status status = kith_graph_find_attribute(graph, entry, &column, error);
    if (status != KITH_OK)
        return kind == USE && strcmp(entry, "none") == 0 ? KITH_OK : status;
    *(kind == USE ? &chosen[column].used : &chosen[column].ignored) = true;
    return KITH_OK;
}

/* A column's name may hold commas, so an entry that fails is tried again up to the next one. */
static kith_status apply_list(const kith_graph *graph, choice_kind kind, const char *list,
                              column_choice *chosen, kith_error *error)
{
    char *copy = kith_string_copy(list ? list : "");
    if (!copy)
        return kith_fail_memory(error);
    kith_status status = KITH_OK;
    for (char *entry = copy, *end = copy; *end;) {
        end += strcspn(end, ",");
        const char held = *end;
        *end = '\0';
        status = apply_entry(graph, kind, entry + strspn(entry, " "), chosen,
                             status == KITH_OK ? error : NULL);
        *end = held;
        end += held != '\0';
        if (status == KITH_OK)
            entry = end;
    }
    free(copy);
    return status;
}

kith_status kith_columns_choose(kith_graph *graph, const kith_column_choices *choices,
                                kith_error *error)
{
    column_choice *chosen = kith_alloc(graph->attributes.count, sizeof *chosen);
    if (!chosen)
        return kith_fail_memory(error);
    kith_status status = apply_list(graph, USE, choices->use, chosen, error);
    if (status == KITH_OK)
        status = apply_list(graph, IGNORE, choices->ignore, chosen, error);
    if (status == KITH_OK)
        status = apply_list(graph, TYPE, choices->types, chosen, error);
    const bool only_used = choices->use && *choices->use;
    for (uint32_t column = 0; status == KITH_OK && column < graph->attributes.count; column++) {
        kith_attribute *attribute = &graph->attributes.items[column];
        attribute->ignored = chosen[column].ignored || (only_used && !chosen[column].used);
        attribute->type = chosen[column].type;
        /* A column of names that the user asks for can only speak through its words. */
        if (chosen[column].used && attribute->type == KITH_COLUMN_GUESS &&
            kith_column_type_of(graph, column) == KITH_COLUMN_IDENTIFIER)
            attribute->type = KITH_COLUMN_TEXT;
    }
    free(chosen);
    return status;
}

uint64_t kith_columns_hash(const kith_graph *graph)
{
    uint64_t hash = 0;
    for (size_t column = 0; column < graph->attributes.count; column++) {
        const kith_attribute *attribute = &graph->attributes.items[column];
        const uint8_t choice[] = {(uint8_t)attribute->type, attribute->ignored,
                                  attribute->holds_truth};
        if (choice[0] || choice[1] || choice[2])
            hash = kith_hash(choice, sizeof choice, hash + column + 1);
    }
    return hash;
}
