/* NDEx's CX and CX2: a list of objects, each with a part of one aspect, such as "nodes". */
#include "io/read/network/node_link.h"
#include "io/read/network/readers.h"

typedef struct cx {
    kith_node_link json;
    json_t *root;
    json_t *declared;    /* CX2: the attributes of nodes and of edges, with aliases and defaults */
    json_t *edge_values; /* CX: by an edge's id, the list of its attributes */
} cx;

typedef void element_reader(cx *state, json_t *element);

static void read_aspect(cx *state, const char *name, element_reader *read)
{
    for (size_t i = 0; i < json_array_size(state->root); i++) {
        json_t *elements = json_object_get(json_array_get(state->root, i), name);
        for (size_t j = 0; j < json_array_size(elements) && kith_draft_sound(state->json.draft);
             j++)
            read(state, json_array_get(elements, j));
    }
}

static void take_declarations(cx *state, json_t *element)
{
    if (!state->declared)
        state->declared = element;
}

/* To the node if there is one, else to the edge at hand. */
static void set_value(cx *state, const kith_handle *node, const char *name, const json_t *value)
{
    kith_draft *draft = state->json.draft;
    if (!name || !value)
        return;
    if (!node)
        kith_json_offer(&state->json, name, value);
    else if (strcmp(name, "name") != 0)
        kith_draft_attribute(draft, *node, name, kith_json_text(&state->json, value));
    else
        kith_draft_label(draft, *node, kith_json_text(&state->json, value));
}

/* CX2 keeps an element's attributes under "v", by their aliases, and leaves out the defaults. */
static void set_declared_values(cx *state, const kith_handle *node, json_t *element)
{
    json_t *declared = json_object_get(state->declared, node ? "nodes" : "edges");
    json_t *values = json_object_get(element, "v"), *item = NULL;
    const char *name = NULL;
    json_object_foreach(declared, name, item)
    {
        const char *alias = json_string_value(json_object_get(item, "a"));
        const char *key = alias && json_object_get(values, alias) ? alias : name;
        const json_t *value = json_object_get(values, key);
        set_value(state, node, name,
                  value && !json_is_null(value) ? value : json_object_get(item, "v"));
        json_object_del(values, key);
    }
    json_object_foreach(values, name, item)
    {
        set_value(state, node, name, item);
    }
}

static kith_handle node_of(cx *state, const json_t *id)
{
    return kith_draft_node(state->json.draft, kith_json_text(&state->json, id));
}

static void read_node(cx *state, json_t *element)
{
    const kith_handle node = node_of(state, kith_json_member(element, "@id id"));
    kith_draft_declare(state->json.draft, node);
    set_value(state, &node, "name", json_object_get(element, "n"));
    set_value(state, &node, "represents", json_object_get(element, "r"));
    set_declared_values(state, &node, element);
}

/* In the first CX, one value could belong to a list of elements. */
static const json_t *owner_at(const json_t *attribute, size_t place)
{
    const json_t *owners = json_object_get(attribute, "po");
    return json_is_array(owners) ? json_array_get(owners, place) : place ? NULL : owners;
}

static void read_node_attribute(cx *state, json_t *element)
{
    const json_t *owner = NULL;
    for (size_t i = 0; (owner = owner_at(element, i)); i++) {
        const kith_handle node = node_of(state, owner);
        if (kith_map_has(&state->json.draft->declared, node))
            set_value(state, &node, json_string_value(json_object_get(element, "n")),
                      json_object_get(element, "v"));
    }
}

static void keep_edge_attribute(cx *state, json_t *element)
{
    const json_t *owner = NULL;
    for (size_t i = 0; (owner = owner_at(element, i)); i++) {
        const char *id = kith_json_text(&state->json, owner);
        if (!json_object_get(state->edge_values, id))
            json_object_set_new(state->edge_values, id, json_array());
        kith_have(state->json.draft->report,
                  json_array_append(json_object_get(state->edge_values, id), element) == 0);
    }
}

static void read_edge(cx *state, json_t *element)
{
    const json_t *values = json_object_get(
        state->edge_values, kith_json_text(&state->json, kith_json_member(element, "@id id")));
    set_value(state, NULL, "interaction", json_object_get(element, "i"));
    for (size_t i = 0; i < json_array_size(values); i++)
        set_value(state, NULL, json_string_value(json_object_get(json_array_get(values, i), "n")),
                  json_object_get(json_array_get(values, i), "v"));
    set_declared_values(state, NULL, element);
    const kith_handle a = node_of(state, json_object_get(element, "s"));
    kith_draft_close_edge(state->json.draft, a, node_of(state, json_object_get(element, "t")));
}

/* A server that fails half way still ends the file, and says so there. */
static void check_status(cx *state, json_t *element)
{
    if (json_is_false(json_object_get(element, "success")))
        kith_refuse(state->json.draft->report,
                    "says that its export failed (%.100s); download it again",
                    kith_json_text(&state->json, json_object_get(element, "error")));
}

bool kith_read_cx(kith_draft *draft, json_t *root)
{
    cx state = {.json.draft = draft, .root = root, .edge_values = json_object()};
    draft->labels_are_ids = true;
    draft->report->line = 0;
    kith_have(draft->report, state.edge_values != NULL);
    read_aspect(&state, "status", check_status);
    read_aspect(&state, "attributeDeclarations", take_declarations);
    read_aspect(&state, "nodes", read_node);
    read_aspect(&state, "nodeAttributes", read_node_attribute);
    read_aspect(&state, "edgeAttributes", keep_edge_attribute);
    read_aspect(&state, "edges", read_edge);
    json_decref(state.edge_values);
    kith_strings_release(&state.json.scratch);
    return kith_draft_sound(draft);
}
