/* The model's results as covers: all its chances, and the memberships that follow from them. */

#include "detect/affiliation/decide.h"
#include "detect/affiliation/model.h"

/* Each community has its number in the model for an id. */
static kith_status build_numbered(const void *context, uint32_t node_count, kith_memberships *list,
                                  kith_cover **cover, kith_error *error)
{
    (void)context;
    return kith_cover_build_with_ids(node_count, list->items, list->count, NULL, SIZE_MAX, cover,
                                     error);
}

/* Replaces the model's numbers by the ids of the stated communities. */
static void give_stated_ids(const kith_placements *placements, kith_cover *cover)
{
    for (uint32_t c = 0; c < cover->community_count; c++)
        cover->ids[c] = cover->ids[c] < placements->communities.count
                            ? placements->communities.items[cover->ids[c]].id
                            : KITH_NONE;
    if (placements->communities.count == 0) {
        free(cover->ids);
        cover->ids = NULL;
    }
}

/* An untouched community with one member is none. `count` is above every label. */
static bool drop_lone_members(kith_memberships *list, uint32_t stated_count, uint32_t count)
{
    uint8_t *sizes = kith_alloc(count, sizeof *sizes);
    size_t kept = 0;
    for (size_t i = 0; sizes && i < list->count; i++)
        sizes[list->items[i].label] = sizes[list->items[i].label] ? 2 : 1;
    for (size_t i = 0; sizes && i < list->count; i++)
        if (list->items[i].label < stated_count || sizes[list->items[i].label] > 1)
            list->items[kept++] = list->items[i];
    const bool ok = sizes != NULL;
    list->count = kept;
    free(sizes);
    return ok;
}

/* The memberships of some nodes were decided afresh. */
typedef struct revision {
    const kith_cover *before;
    kith_span nodes;
    kith_memberships *list; /* theirs, by node */
    uint32_t *places;       /* by number in the model: 1 + its place in `before`, or 0 */
    bool *replaced;         /* by place in `before` */
} revision;

static void mark_replaced(const revision *work)
{
    const kith_membership *at = work->list->items, *end = at + work->list->count;
    for (uint32_t i = 0; i < work->nodes.count; i++) {
        const uint32_t node = work->nodes.items[i];
        const kith_membership *first = at;
        for (; at < end && at->node == node; at++) {
            const uint32_t place = work->places[at->label] - 1;
            if (place != KITH_NONE &&
                kith_cover_strength(work->before, place, node) != at->strength)
                work->replaced[place] = true;
        }
        const kith_span old = kith_cover_of(work->before, node);
        for (uint32_t j = 0; j < old.count; j++) {
            bool stays = false;
            for (const kith_membership *now = first; now < at; now++)
                stays |= now->label == work->before->ids[old.items[j]];
            work->replaced[old.items[j]] |= !stays;
        }
    }
}

/* Leaves in the list just the communities that change, with all their members. */
static bool list_replacements(const revision *work)
{
    const kith_cover *before = work->before;
    kith_memberships *list = work->list;
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        const uint32_t place = work->places[list->items[i].label] - 1;
        if (place == KITH_NONE || work->replaced[place])
            list->items[kept++] = list->items[i];
    }
    list->count = kept;
    for (uint32_t c = 0; c < before->community_count; c++)
        for (uint64_t at = before->member_offsets[c];
             work->replaced[c] && at < before->member_offsets[c + 1]; at++)
            if (!kith_span_has(work->nodes, before->members[at]) &&
                !kith_vec_push(list, (kith_membership){before->members[at], before->ids[c],
                                                       kith_cover_strength_at(before, at)}))
                return false;
    return true;
}

static kith_status patch_result(const kith_model *model, kith_span nodes, kith_memberships *list,
                                uint32_t count, kith_cover **cover, kith_error *error)
{
    const kith_cover *before = model->result;
    for (uint32_t c = 0; c < before->community_count; c++)
        count = KITH_MAX(count, before->ids[c] + 1);
    const revision work = {before, nodes, list, kith_alloc(count, sizeof(uint32_t)),
                           kith_alloc(before->community_count, sizeof(bool))};
    bool ok = work.places && work.replaced;
    for (uint32_t c = 0; ok && c < before->community_count; c++)
        work.places[before->ids[c]] = c + 1;
    if (ok)
        mark_replaced(&work);
    ok = ok && list_replacements(&work) &&
         drop_lone_members(list, model->posterior.stated_count, count);
    const kith_status status =
        ok ? kith_cover_patch(before, work.replaced, list, build_numbered, NULL, cover, error)
           : kith_fail_memory(error);
    free(work.places);
    free(work.replaced);
    return status;
}

/* An answer is honoured by moving one of its nodes, which may affect another answer. */
static bool add_answered(const kith_answers *answers, kith_u32s *nodes)
{
    bool ok = true;
    for (size_t i = 0; ok && i < answers->list.count; i++)
        ok = kith_vec_push(nodes, answers->list.items[i].a) &&
             kith_vec_push(nodes, answers->list.items[i].b);
    return ok;
}

static kith_status decide_again(kith_model *model, kith_u32s *changed, kith_cover **cover,
                                kith_error *error)
{
    if (changed ? !kith_model_update_chances(model, kith_sort_unique(changed)) ||
                      !add_answered(&model->answers, changed)
                : !kith_evidence_mix(model) || !kith_model_list_chances(model))
        return kith_fail_memory(error);
    const uint32_t node_count = model->chances.node_count;
    const kith_span nodes = changed ? kith_sort_unique(changed) : kith_subset_all(node_count);
    kith_memberships list = {0};
    uint32_t count = 0;
    const bool ok = kith_decide(&model->chances, &model->answers, &model->placements,
                                model->chain.tuning, nodes, &list, &count) &&
                    (changed || drop_lone_members(&list, model->posterior.stated_count, count));
    const kith_status status = !ok       ? kith_fail_memory(error)
                               : changed ? patch_result(model, nodes, &list, count, cover, error)
                                         : build_numbered(NULL, node_count, &list, cover, error);
    free(list.items);
    return status;
}

kith_status kith_model_cover(kith_model *model, kith_u32s *changed, kith_cover **cover,
                             kith_error *error)
{
    kith_cover *result = NULL;
    const kith_status status = decide_again(model, changed, &result, error);
    kith_cover_free(model->result);
    model->result = result;
    KITH_TRY(status);
    KITH_TRY(kith_cover_copy(result, cover, error));
    give_stated_ids(&model->placements, *cover);
    return KITH_OK;
}

kith_status kith_model_chances(const kith_model *model, kith_cover **soft, kith_error *error)
{
    const kith_chances *chances = &model->chances;
    kith_memberships list = {.items = kith_alloc_raw(chances->list.count, sizeof *list.items)};
    if (!list.items)
        return kith_fail_memory(error);
    for (uint32_t node = 0; node < chances->node_count; node++) {
        const kith_chance_row row = kith_chances_of(chances, node);
        for (const kith_chance *at = row.items; at < row.items + row.count; at++)
            list.items[list.count++] = (kith_membership){node, at->community, at->chance};
    }
    const kith_status status = build_numbered(NULL, chances->node_count, &list, soft, error);
    free(list.items);
    KITH_TRY(status);
    give_stated_ids(&model->placements, *soft);
    return KITH_OK;
}
