/* The portable inner loops. They seldom branch on what they read, and their loops of fixed length
 * become whatever vector code the build's processor has. */
#include "detect/slpa/listen.h"

#include <string.h>

static void add(kith_slpa_batch *batch, kith_span speakers, uint32_t salt)
{
    uint32_t *copy = batch->speakers + batch->draw_count, *keys = batch->keys + batch->draw_count;
    for (uint32_t done = 0; done < speakers.count; done += KITH_BATCH_STRIDE) {
        memcpy(copy + done, speakers.items + done, KITH_BATCH_STRIDE * sizeof *copy);
        uint32_t *next = keys + done;
        for (uint32_t i = 0; i < KITH_BATCH_STRIDE; i++)
            next[i] = salt + done + i;
    }
}

static void draw(kith_slpa_batch *batch, const kith_memories *memories)
{
    const kith_memory_head *heads = memories->heads;
    const uint32_t count = batch->draw_count, *speakers = batch->speakers;
    uint32_t *heard = batch->heard, *keys = batch->keys, *places = batch->spare;
    uint32_t missed = 0;
    for (uint32_t i = 0; i < count; i++) {
        const kith_memory_head head = heads[speakers[i]];
        const uint32_t pick = (kith_scramble(keys[i]) >> 16) * head.length >> 16;
        heard[i] = head.label;
        keys[i] = pick - head.count;
        places[missed] = i;
        missed += pick >= head.count;
    }
    for (uint32_t i = 0; i < missed; i++)
        heard[places[i]] = kith_memories_others(memories, speakers[places[i]])[keys[places[i]]];
}

/* Inlined, so that counting pays nothing for the weights. */
__attribute__((always_inline)) static inline uint32_t
sum_votes(const kith_slpa_batch *batch, const kith_listener *listener, const uint16_t *weights)
{
    const uint32_t *heard = batch->heard + listener->start;
    const uint32_t count = listener->count, salt = listener->salt;
    const size_t mask = kith_vote_table_size(count) - 1;
    kith_vote_count *table = batch->vote_table;
    uint32_t *slots = batch->spare, winner = 0;
    uint64_t best = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t label = heard[i], priority = kith_scramble(label ^ salt);
        size_t slot = (uint64_t)priority * (mask + 1) >> 32;
        while ((table[slot].count != 0) & (table[slot].label != label))
            slot = (slot + 1) & mask;
        table[slot].label = label;
        slots[i] = (uint32_t)slot;
        table[slot].count += weights ? weights[i] : 1;
        const uint64_t rank = (uint64_t)table[slot].count << 32 | priority;
        winner = rank > best ? label : winner;
        best = KITH_MAX(best, rank);
    }
    for (uint32_t i = 0; i < count; i++)
        table[slots[i]].count = 0;
    return winner;
}

uint32_t kith_batch_count_votes(const kith_slpa_batch *batch, const kith_listener *listener)
{
    return sum_votes(batch, listener, NULL);
}

uint32_t kith_batch_weigh_votes(const kith_slpa_batch *batch, const kith_listener *listener,
                                const uint16_t *weights)
{
    const uint32_t *heard = batch->heard + listener->start;
    int32_t lead = 0; /* of the guess over all others together */
    for (int64_t done = 0; done < listener->count; done += KITH_BATCH_STRIDE) {
        const int32_t valid = (int32_t)KITH_MIN(listener->count - done, KITH_BATCH_STRIDE);
        for (int32_t i = 0; i < KITH_BATCH_STRIDE; i++) {
            const int32_t weight = weights[done + i] & -(i < valid);
            lead += heard[done + i] == listener->label ? weight : -weight;
        }
    }
    return lead > 0 ? listener->label : sum_votes(batch, listener, weights);
}

static bool guess_has_majority(const kith_slpa_batch *batch, const kith_listener *listener)
{
    const uint32_t *heard = batch->heard + listener->start;
    int32_t votes = 0;
    for (int64_t left = listener->count; left > 0; left -= KITH_BATCH_STRIDE) {
        const int32_t valid = (int32_t)KITH_MIN(left, KITH_BATCH_STRIDE);
        for (int32_t i = 0; i < KITH_BATCH_STRIDE; i++)
            votes += (i < valid) & (heard[i] == listener->label);
        heard += KITH_BATCH_STRIDE;
    }
    return (uint32_t)votes > listener->count / 2;
}

static void choose(kith_slpa_batch *batch)
{
    kith_listener *undecided[KITH_BATCH_LISTENERS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < batch->listener_count; i++) {
        undecided[count] = &batch->listeners[i];
        count += !guess_has_majority(batch, &batch->listeners[i]);
    }
    for (uint32_t i = 0; i < count; i++)
        undecided[i]->label = kith_batch_count_votes(batch, undecided[i]);
}

const kith_listening kith_portable_listening = {add, draw, choose};
