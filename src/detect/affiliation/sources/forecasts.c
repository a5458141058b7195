#include "detect/affiliation/sources/forecasts.h"

enum {
    MOST_KEPT = 1024,
    /* More new nodes than these and half the old ones are an import. The sampler knew nothing of
     * its communities, so a forecast would be unfair to it. */
    MOST_AT_ONCE = 32,
    CHANCE_UNITS = 1024,
};

/* Rounded as it is saved, so that a model goes on alike whether or not it was. */
static float rounded(float chance)
{
    return (float)(uint32_t)(chance * CHANCE_UNITS + 0.5F) / CHANCE_UNITS;
}

static uint32_t likeliest(const kith_posterior *posterior, uint32_t node)
{
    const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, node);
    const kith_belief *best = NULL;
    for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++)
        if (kith_belief_is_listed(posterior, at) && (!best || at->chance > best->chance))
            best = at;
    return best ? best->community : KITH_NONE;
}

/* They are numbered without gaps, and so below the number of nodes. */
bool kith_forecasts_keep_blocks(kith_forecasts *forecasts, const kith_posterior *before)
{
    const uint32_t node_count = before->chain->graph->node_count;
    uint32_t *numbers = kith_alloc(before->part_count, sizeof *numbers), count = 0;
    forecasts->blocks = numbers ? kith_alloc_raw(node_count, sizeof *forecasts->blocks) : NULL;
    for (uint32_t node = 0; forecasts->blocks && node < node_count; node++) {
        const uint32_t community = likeliest(before, node);
        if (community != KITH_NONE && numbers[community] == 0)
            numbers[community] = ++count;
        forecasts->blocks[node] = community == KITH_NONE ? KITH_NONE : numbers[community] - 1;
    }
    free(numbers);
    return forecasts->blocks != NULL;
}

bool kith_list_placed(const kith_stated *stated, kith_u32s *placed)
{
    *placed = (kith_u32s){0};
    for (size_t place = 0; place < stated->communities.count; place++)
        if (!kith_append(placed, stated->communities.items[place].members))
            return false;
    kith_sort_unique(placed);
    return true;
}

static kith_node_forecast forecast_of(const kith_posterior *before, uint32_t node, uint32_t next_id)
{
    kith_node_forecast made = {.node = node, .next_id = next_id};
    const kith_beliefs beliefs = kith_posterior_beliefs_of(before, node);
    for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++) {
        const float chance = rounded(at->chance);
        if (!kith_belief_is_listed(before, at))
            continue;
        if (at->community >= before->stated_count) {
            made.untouched = KITH_MAX(made.untouched, chance);
            continue;
        }
        const uint32_t id = before->placements->communities.items[at->community].id;
        uint32_t place = made.count;
        if (place < KITH_FORECAST_ROOM)
            made.count++;
        else if (chance <= made.chances[--place])
            continue;
        for (; place > 0 && made.chances[place - 1] < chance; place--)
            made.chances[place] = made.chances[place - 1], made.ids[place] = made.ids[place - 1];
        made.chances[place] = chance, made.ids[place] = id;
    }
    return made;
}

bool kith_forecasts_update(kith_forecasts *forecasts, kith_u32s placed,
                           const kith_posterior *before)
{
    const kith_span old = {forecasts->placed.items, (uint32_t)forecasts->placed.count};
    const kith_span now = {placed.items, (uint32_t)placed.count};
    const uint32_t added = now.count - kith_span_common(old, now);
    const bool noted = added <= KITH_MIN(MOST_AT_ONCE + old.count / 2, MOST_KEPT);
    if (noted && !kith_vec_reserve(&forecasts->list, forecasts->list.count + added)) {
        free(placed.items);
        return false;
    }
    const size_t total = forecasts->list.count + (noted ? added : 0);
    size_t kept = 0;
    for (size_t i = total > MOST_KEPT ? total - MOST_KEPT : 0; i < forecasts->list.count; i++)
        if (kith_span_has(now, forecasts->list.items[i].node))
            forecasts->list.items[kept++] = forecasts->list.items[i];
    uint32_t next_id = 0;
    for (uint32_t community = 0; noted && community < before->stated_count; community++)
        next_id = KITH_MAX(next_id, before->placements->communities.items[community].id + 1);
    for (uint32_t i = 0; noted && i < now.count; i++)
        if (!kith_span_has(old, now.items[i]))
            forecasts->list.items[kept++] = forecast_of(before, now.items[i], next_id);
    forecasts->list.count = kept;
    free(forecasts->placed.items);
    forecasts->placed = placed;
    return true;
}

void kith_forecasts_release(kith_forecasts *forecasts)
{
    free(forecasts->blocks);
    free(forecasts->list.items);
    free(forecasts->placed.items);
    *forecasts = (kith_forecasts){0};
}

void kith_forecasts_save(const kith_forecasts *forecasts, uint32_t node_count, kith_text *bytes)
{
    kith_put_uint(bytes, forecasts->blocks != NULL);
    for (uint32_t node = 0; forecasts->blocks && node < node_count; node++)
        kith_put_uint(bytes, (uint32_t)(forecasts->blocks[node] + 1));
    kith_put_uint(bytes, forecasts->placed.count);
    for (size_t i = 0; i < forecasts->placed.count; i++)
        kith_put_uint(bytes, forecasts->placed.items[i]);
    kith_put_uint(bytes, forecasts->list.count);
    for (size_t i = 0; i < forecasts->list.count; i++) {
        const kith_node_forecast *forecast = &forecasts->list.items[i];
        kith_put_uint(bytes, forecast->node);
        kith_put_uint(bytes, forecast->next_id);
        kith_put_uint(bytes, (uint64_t)(forecast->untouched * CHANCE_UNITS));
        kith_put_uint(bytes, forecast->count);
        for (uint32_t j = 0; j < forecast->count; j++) {
            kith_put_uint(bytes, forecast->ids[j]);
            kith_put_uint(bytes, (uint64_t)(forecast->chances[j] * CHANCE_UNITS));
        }
    }
}

static float take_chance(kith_reader *bytes)
{
    return (float)kith_take_below(bytes, CHANCE_UNITS + 1) / CHANCE_UNITS;
}

static kith_node_forecast take_forecast(kith_reader *bytes, uint32_t node_count)
{
    kith_node_forecast forecast = {.node = kith_take_below(bytes, node_count)};
    forecast.next_id = kith_take_below(bytes, (uint64_t)UINT32_MAX + 1);
    forecast.untouched = take_chance(bytes);
    forecast.count = kith_take_below(bytes, KITH_FORECAST_ROOM + 1);
    for (uint32_t i = 0; i < forecast.count; i++) {
        forecast.ids[i] = kith_take_below(bytes, UINT32_MAX);
        forecast.chances[i] = take_chance(bytes);
    }
    return forecast;
}

void kith_forecasts_load(kith_forecasts *forecasts, uint32_t node_count, kith_reader *bytes)
{
    if (kith_take_below(bytes, 2))
        forecasts->blocks = kith_reader_alloc(bytes, node_count, sizeof *forecasts->blocks);
    for (uint32_t node = 0; forecasts->blocks && node < node_count; node++)
        forecasts->blocks[node] = kith_take_below(bytes, (uint64_t)node_count + 1) - 1;
    bool ok = true;
    uint32_t least = 0;
    for (size_t left = kith_take_count(bytes); ok && left > 0 && !bytes->failed; left--) {
        const uint32_t node = kith_take_below(bytes, node_count);
        bytes->failed |= node < least;
        least = node + 1;
        ok = kith_vec_push(&forecasts->placed, node);
    }
    for (size_t left = kith_take_count(bytes); ok && left > 0 && !bytes->failed; left--)
        ok = kith_vec_push(&forecasts->list, take_forecast(bytes, node_count));
    if (!ok)
        bytes->failed = bytes->out_of_memory = true;
}
