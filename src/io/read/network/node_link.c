/* Networks in JSON: the node-link form of networkx and D3, and its relatives in Cytoscape.js,
 * vis.js, graphology and the JSON Graph Format. */
#include "io/read/network/node_link.h"

#include <string.h>

#include "io/read/network/readers.h"

static const char id_keys[] = "id key Id ID";

const char *kith_json_text(kith_node_link *state, const json_t *value)
{
    kith_strings_clear(&state->scratch);
    return kith_have(state->draft->report, kith_json_add_text(&state->scratch, value))
               ? kith_strings_get(&state->scratch, 0)
               : "";
}

kith_handle kith_json_end(kith_node_link *state, const json_t *id)
{
    return json_is_null(id) ? kith_draft_gap(state->draft)
                            : kith_draft_node(state->draft, kith_json_text(state, id));
}

/* Cytoscape.js wraps everything in "data". */
static json_t *unwrapped(json_t *item)
{
    json_t *data = json_object_get(item, "data");
    return json_is_object(data) && !kith_json_member(item, id_keys) &&
                   !kith_json_member(item, KITH_SOURCE_KEYS)
               ? data
               : item;
}

void kith_json_offer(kith_node_link *state, const char *key, const json_t *value)
{
    const bool missing = json_is_null(value) && kith_name_in(key, "weight");
    kith_draft_trait(state->draft, key, missing ? "nan" : kith_json_text(state, value));
}

/* To the node if there is one, else to the edge at hand. */
static void offer_members(kith_node_link *state, json_t *item, const kith_handle *node,
                          const json_t *id)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(item, key, value)
    {
        if (json_is_object(value) && kith_name_in(key, "attributes metadata properties data"))
            offer_members(state, value, node, NULL);
        else if (node && value != id)
            kith_draft_attribute(state->draft, *node, key, kith_json_text(state, value));
        else if (!node)
            kith_json_offer(state, key, value);
    }
}

static void add_node(kith_node_link *state, json_t *item, const char *key)
{
    kith_draft *draft = state->draft;
    const json_t *id = json_is_object(item) ? kith_json_member(item, id_keys) : item;
    const kith_handle node = key  ? kith_draft_node(draft, key)
                             : id ? kith_draft_node(draft, kith_json_text(state, id))
                                  : kith_draft_numbered(draft, "", state->nodes.count);
    const json_t *name = id || key ? NULL : kith_json_member(item, "name label");
    kith_draft_declare(draft, node);
    kith_have(draft->report, kith_vec_push(&state->nodes, node));
    if (name) {
        kith_draft_label(draft, node, kith_json_text(state, name));
        draft->labels_are_ids = true;
    }
    offer_members(state, item, &node, name ? name : id);
}

/* D3 puts the node itself in place of its id. */
static const json_t *end_of(json_t *edge, bool second)
{
    const json_t *end = json_is_array(edge)
                            ? json_array_get(edge, second)
                            : kith_json_member(edge, second ? KITH_TARGET_KEYS : KITH_SOURCE_KEYS);
    return json_is_object(end) ? kith_json_member(end, "id key index name") : end;
}

static bool is_place(const kith_node_link *state, const json_t *end)
{
    return json_is_integer(end) && json_integer_value(end) >= 0 &&
           (uint64_t)json_integer_value(end) < state->nodes.count;
}

/* Older networkx and D3 give places. They are taken as such only if they fail as ids. */
static bool edges_give_places(kith_node_link *state, json_t *edges)
{
    bool any_stranger = false;
    for (size_t i = 0; i < 2 * json_array_size(edges); i++) {
        const json_t *end = end_of(unwrapped(json_array_get(edges, i / 2)), i % 2);
        if (!is_place(state, end))
            return false;
        any_stranger |= !kith_map_has(&state->draft->declared,
                                      kith_draft_node(state->draft, kith_json_text(state, end)));
    }
    return any_stranger;
}

static kith_handle end_node(kith_node_link *state, const json_t *end)
{
    return state->by_place ? state->nodes.items[json_integer_value(end)]
                           : kith_json_end(state, end);
}

void kith_json_offer_data(kith_node_link *state, json_t *data)
{
    if (json_is_number(data))
        kith_json_offer(state, "weight", data);
    offer_members(state, data, NULL, NULL);
}

static void add_edge(kith_node_link *state, json_t *edge, size_t place)
{
    const json_t *source = end_of(edge, false), *target = end_of(edge, true);
    if (!source || !target) {
        kith_refuse(state->draft->report, "edge %zu has no \"source\" or no \"target\"", place + 1);
        return;
    }
    json_t *third = json_array_get(edge, 2);
    kith_json_offer_data(state, third ? third : edge);
    const kith_handle a = end_node(state, source);
    kith_draft_close_edge(state->draft, a, end_node(state, target));
}

/* Nodes without ids are numbered, unless the edges call them by name. */
static bool edges_give_names(json_t *edges)
{
    return json_is_string(end_of(unwrapped(json_array_get(edges, 0)), false));
}

static void add_nodes(kith_node_link *state, json_t *nodes, bool by_name)
{
    const char *key = NULL;
    json_t *item = NULL;
    json_object_foreach(nodes, key, item)
    {
        add_node(state, json_is_object(item) ? item : NULL, key);
    }
    for (size_t i = 0; i < json_array_size(nodes) && kith_draft_sound(state->draft); i++) {
        item = unwrapped(json_array_get(nodes, i));
        const json_t *name = by_name && !kith_json_member(item, id_keys)
                                 ? kith_json_member(item, "name label")
                                 : NULL;
        add_node(state, item, json_string_value(name));
    }
}

/* networkx's adjacency_data: for each node, a list of its neighbours. */
static void add_adjacency(kith_node_link *state, json_t *lists)
{
    for (size_t i = 0; i < json_array_size(lists) && i < state->nodes.count; i++) {
        json_t *list = json_array_get(lists, i);
        for (size_t j = 0; j < json_array_size(list) && kith_draft_sound(state->draft); j++) {
            json_t *neighbour = json_array_get(list, j);
            offer_members(state, neighbour, NULL, NULL);
            kith_draft_close_edge(state->draft, state->nodes.items[i],
                                  end_node(state, kith_json_member(neighbour, id_keys)));
        }
    }
}

/* A bare list of edges, or Cytoscape.js's list of both kinds. */
static void add_elements(kith_node_link *state, json_t *elements)
{
    for (size_t i = 0; i < json_array_size(elements) && kith_draft_sound(state->draft); i++) {
        json_t *item = unwrapped(json_array_get(elements, i));
        if (json_array_size(item) > 3)
            kith_refuse(state->draft->report, "item %zu is too long a list to be an edge", i + 1);
        else if (kith_json_member(item, id_keys) && !kith_json_member(item, KITH_SOURCE_KEYS))
            add_node(state, item, NULL);
        else
            add_edge(state, item, i);
    }
}

static json_t *find_network(json_t *root)
{
    while (json_is_object(root) && !kith_json_member(root, "nodes links edges")) {
        json_t *inner = kith_json_member(root, "elements graph network data");
        root = inner ? inner : json_array_get(json_object_get(root, "graphs"), 0);
    }
    return root;
}

static void add_network(kith_node_link *state, json_t *network)
{
    json_t *edges = kith_json_member(network, "links edges");
    json_t *adjacency = json_object_get(network, "adjacency");
    if (json_is_array(network)) {
        add_elements(state, network);
        return;
    }
    if (!json_is_array(edges) && !adjacency) {
        kith_refuse(state->draft->report, "has no list of \"links\" or \"edges\"; write it with "
                                          "networkx's node_link_data, or as GraphML");
        return;
    }
    add_nodes(state, kith_json_member(network, "nodes vertices"), edges_give_names(edges));
    add_adjacency(state, adjacency);
    state->by_place = edges_give_places(state, edges);
    if (state->by_place)
        kith_explain(state->draft->report, "the edges give places in the list of nodes, not ids");
    for (size_t i = 0; i < json_array_size(edges) && kith_draft_sound(state->draft); i++)
        add_edge(state, unwrapped(json_array_get(edges, i)), i);
}

bool kith_read_node_link(kith_draft *draft, json_t *root)
{
    kith_node_link state = {.draft = draft};
    json_t *network = find_network(root);
    if (network || !kith_json_read_keyed(&state, root))
        add_network(&state, network);
    kith_strings_release(&state.scratch);
    free(state.nodes.items);
    return kith_draft_sound(draft);
}
