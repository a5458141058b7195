/* Networks in JSON that are one object: a data frame's columns, or each node's neighbours. */
#include "io/read/network/node_link.h"

/* A row of a data frame's columns, which are lists, or objects by row as pandas writes them. */
static json_t *cell_of(const json_t *column, const char *key, size_t place)
{
    return key ? json_object_get(column, key) : json_array_get(column, place);
}

static void add_row(kith_node_link *state, json_t *frame, const char *key, size_t place)
{
    const json_t *source = cell_of(kith_json_member(frame, KITH_SOURCE_KEYS), key, place);
    const json_t *target = cell_of(kith_json_member(frame, KITH_TARGET_KEYS), key, place);
    if (!source || !target) {
        kith_refuse(state->draft->report,
                    "the \"source\" and \"target\" columns have different rows");
        return;
    }
    const char *name = NULL;
    json_t *column = NULL;
    json_object_foreach(frame, name, column)
    {
        kith_json_offer(state, name, cell_of(column, key, place));
    }
    const kith_handle a = kith_json_end(state, source);
    kith_draft_close_edge(state->draft, a, kith_json_end(state, target));
}

static size_t item_count(const json_t *items)
{
    return json_array_size(items) + json_object_size(items);
}

static bool is_frame(const json_t *root)
{
    const size_t rows = item_count(kith_json_member(root, KITH_SOURCE_KEYS));
    return rows > 0 && rows == item_count(kith_json_member(root, KITH_TARGET_KEYS));
}

static void add_frame(kith_node_link *state, json_t *frame)
{
    json_t *sources = kith_json_member(frame, KITH_SOURCE_KEYS), *source = NULL;
    const char *key = NULL;
    json_object_foreach(sources, key, source)
    {
        add_row(state, frame, key, 0);
    }
    for (size_t i = 0; i < json_array_size(sources); i++)
        add_row(state, frame, NULL, i);
}

/* networkx's to_dict_of_lists and to_dict_of_dicts. Most neighbours must have entries of their
 * own, or any object would pass for a network. */
static bool lists_neighbours(kith_node_link *state, json_t *root)
{
    size_t count = 0, known = 0;
    const char *id = NULL, *other = NULL;
    json_t *list = NULL, *value = NULL;
    json_object_foreach(root, id, list)
    {
        if (!json_is_array(list) && !json_is_object(list))
            return false;
        count += item_count(list);
        json_object_foreach(list, other, value)
        {
            known += json_object_get(root, other) != NULL;
        }
        for (size_t i = 0; i < json_array_size(list); i++)
            known += json_object_get(root, kith_json_text(state, json_array_get(list, i))) != NULL;
    }
    return 2 * known > count;
}

static void add_neighbours(kith_node_link *state, const char *id, json_t *list)
{
    kith_draft *draft = state->draft;
    const kith_handle node = kith_draft_node(draft, id);
    kith_draft_declare(draft, node);
    const char *other = NULL;
    json_t *value = NULL;
    json_object_foreach(list, other, value)
    {
        if (json_is_number(value) && json_number_value(value) == 0) /* a matrix */
            continue;
        kith_json_offer_data(state, value);
        kith_draft_close_edge(draft, node, kith_draft_node(draft, other));
    }
    for (size_t i = 0; i < json_array_size(list); i++)
        kith_draft_close_edge(draft, node, kith_json_end(state, json_array_get(list, i)));
}

bool kith_json_read_keyed(kith_node_link *state, json_t *root)
{
    if (is_frame(root)) {
        add_frame(state, root);
        return true;
    }
    if (!lists_neighbours(state, root))
        return false;
    const char *id = NULL;
    json_t *list = NULL;
    json_object_foreach(root, id, list)
    {
        add_neighbours(state, id, list);
    }
    return true;
}
