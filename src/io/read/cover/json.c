/* cdlib's {"communities": [[...], ...]}, a bare list of lists, and objects that map a node to its
 * communities or a community to its nodes. Records and data frames are read as tables. */
#include "io/read/stream/json.h"
#include "io/read/cover/cover_draft.h"

/* The cover as pairs of strings: a key or a place in the list, then one of its values. */
typedef struct pairs {
    kith_strings keys, values;
} pairs;

static bool add_pairs(pairs *found, json_t *key, json_t *values)
{
    const size_t count = json_is_array(values) ? json_array_size(values) : 1;
    bool added = key != NULL;
    for (size_t i = 0; added && i < count; i++)
        added = kith_json_add_text(&found->keys, key) &&
                kith_json_add_text(&found->values,
                                   json_is_array(values) ? json_array_get(values, i) : values);
    json_decref(key);
    return added;
}

static bool list_pairs(kith_report *report, json_t *cover, pairs *found)
{
    const char *key = NULL;
    json_t *values = NULL;
    json_object_foreach(cover, key, values)
    {
        if (!kith_have(report, add_pairs(found, json_string(key), values)))
            return false;
    }
    for (size_t i = 0; i < json_array_size(cover); i++) {
        values = json_array_get(cover, i);
        if (!json_is_array(values))
            return kith_refuse(report, "community %zu is not a list of nodes", i + 1);
        if (!kith_have(report, add_pairs(found, json_integer((json_int_t)i), values)))
            return false;
    }
    return true;
}

static size_t count_nodes(kith_cover_draft *draft, const json_t *list)
{
    kith_strings names = {0};
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(list); i++)
        if (kith_have(draft->report, kith_json_add_text(&names, json_array_get(list, i))))
            count += kith_roster_find(&draft->roster,
                                      kith_strings_get(&names, kith_strings_count(&names) - 1)) !=
                     KITH_NONE;
    kith_strings_release(&names);
    return count;
}

/* Lists of one length may be communities too, but then each has nodes and none is named for them.
 */
static bool is_table(kith_cover_draft *draft, json_t *root)
{
    if (json_is_array(root))
        return json_is_object(json_array_get(root, 0));
    if (!kith_is_data_frame(root) ||
        (json_object_size(root) == 1 && json_object_get(root, "communities")))
        return false;
    size_t with_nodes = 0, without = 0;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(root, key, value)
    {
        if (!json_is_array(value) || kith_name_in(key, "columns community cluster") ||
            kith_name_in(key, kith_id_names))
            return json_object_size(root) > 1 || !json_is_array(value);
        if (kith_is_integer(key) || kith_roster_find(&draft->roster, key) != KITH_NONE ||
            strcmp(key, "communities") == 0)
            return false;
        ++*(count_nodes(draft, value) ? &with_nodes : &without);
    }
    return with_nodes == 1 && without == 1;
}

static void read_as_table(kith_cover_draft *draft, kith_feed *input, json_t *root)
{
    kith_table table = {0};
    if (kith_roster_open_json(&draft->roster, &table, input, root)) {
        kith_take_header(&table, 0);
        kith_read_memberships(draft, &table);
    }
    kith_table_release(&table);
}

static void read_lists(kith_cover_draft *draft, json_t *root)
{
    json_t *listed = json_object_get(root, "communities");
    json_t *cover = listed ? listed : root;
    pairs found = {0};
    if (list_pairs(draft->report, cover, &found)) {
        const uint32_t in_keys =
            json_is_object(cover) ? kith_roster_fit(&draft->roster, &found.keys) : 0;
        const bool by_node = in_keys > kith_roster_fit(&draft->roster, &found.values);
        const kith_strings *nodes = by_node ? &found.keys : &found.values;
        const kith_strings *communities = by_node ? &found.values : &found.keys;
        kith_roster_fit(&draft->roster, nodes);
        kith_explain(draft->report, "JSON, listed by %s", by_node ? "node" : "community");
        for (uint32_t i = 0; i < kith_strings_count(nodes) && kith_sound(draft->report); i++)
            if (by_node ? !kith_is_missing(kith_strings_get(communities, i))
                        : *kith_strings_get(communities, i))
                kith_cover_draft_add(
                    draft, kith_roster_take_exact(&draft->roster, kith_strings_get(nodes, i)),
                    kith_cover_draft_label(draft, kith_strings_get(communities, i), NULL), 1);
    }
    kith_strings_release(&found.keys);
    kith_strings_release(&found.values);
}

bool kith_read_cover_json(kith_cover_draft *draft, kith_feed *input)
{
    json_t *root = kith_json_whole(input);
    if (root && is_table(draft, root))
        read_as_table(draft, input, root);
    else if (root)
        read_lists(draft, root);
    json_decref(root);
    return kith_sound(draft->report);
}
