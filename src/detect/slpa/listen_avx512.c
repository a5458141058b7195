/* The inner loops, 16 draws at a time. Only the functions here are compiled for AVX-512, and they
 * run only where the processor has it. */
#include "detect/slpa/listen.h"

#ifdef __x86_64__

#include <immintrin.h>

#define AVX512 __attribute__((target("avx512f,avx512cd,avx512vpopcntdq,bmi2,popcnt")))

enum { LANES = 16 };

AVX512 static inline __m512i all(uint32_t value)
{
    return _mm512_set1_epi32((int)value);
}

AVX512 static inline __m512i counting_from(uint32_t first)
{
    return _mm512_add_epi32(
        all(first), _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
}

AVX512 static inline __mmask16 first_lanes(uint32_t count)
{
    return (__mmask16)_bzhi_u32(UINT32_MAX, KITH_MIN(count, LANES));
}

AVX512 static inline uint32_t lanes_in(uint32_t mask)
{
    return (uint32_t)_mm_popcnt_u32(mask);
}

AVX512 static inline __m512i scramble(__m512i values)
{
    values = _mm512_mullo_epi32(values, all(KITH_SCRAMBLE_FIRST));
    values = _mm512_xor_si512(values, _mm512_srli_epi32(values, 15));
    return _mm512_mullo_epi32(values, all(KITH_SCRAMBLE_SECOND));
}

AVX512 static inline void store_only(uint32_t *to, __mmask16 kept, __m512i values)
{
    _mm512_storeu_si512(to, _mm512_maskz_compress_epi32(kept, values));
}

AVX512 static void add(kith_slpa_batch *batch, kith_span speakers, uint32_t salt)
{
    uint32_t *copy = batch->speakers + batch->draw_count, *keys = batch->keys + batch->draw_count;
    for (uint32_t at = 0; at < speakers.count; at += 2 * LANES) {
        _mm512_storeu_si512(copy + at, _mm512_loadu_si512(speakers.items + at));
        _mm512_storeu_si512(copy + at + LANES, _mm512_loadu_si512(speakers.items + at + LANES));
        _mm512_storeu_si512(keys + at, counting_from(salt + at));
        _mm512_storeu_si512(keys + at + LANES, counting_from(salt + at + LANES));
    }
}

/* Hears every speaker's favourite. The draws that missed it move to the front of `speakers` and
 * `keys`, with their places in `spare`; returns how many they are. */
AVX512 static uint32_t draw_favourites(kith_slpa_batch *batch, const kith_memory_head *heads)
{
    const __m512i evens = _mm512_slli_epi32(counting_from(0), 1);
    const __m512i odds = _mm512_add_epi32(evens, all(1));
    const uint32_t count = batch->draw_count;
    uint32_t *speakers = batch->speakers, *keys = batch->keys, *places = batch->spare;
    uint32_t *heard = batch->heard, missed = 0;
    kith_memory_head *fetched = batch->fetched;
#pragma GCC unroll 8
    for (uint32_t at = 0; at < count; at++)
        fetched[at] = heads[speakers[at]];
    for (uint32_t at = 0; at < count; at += LANES) {
        const __m512i low = _mm512_loadu_si512(fetched + at);
        const __m512i high = _mm512_loadu_si512(fetched + at + LANES / 2);
        const __m512i sizes = _mm512_permutex2var_epi32(low, odds, high);
        const __m512i counts = _mm512_and_si512(sizes, all(UINT16_MAX));
        const __m512i chance = _mm512_srli_epi32(scramble(_mm512_loadu_si512(keys + at)), 16);
        const __m512i picks =
            _mm512_srli_epi32(_mm512_mullo_epi32(chance, _mm512_srli_epi32(sizes, 16)), 16);
        const __mmask16 miss = _mm512_mask_cmpge_epu32_mask(first_lanes(count - at), picks, counts);
        _mm512_storeu_si512(heard + at, _mm512_permutex2var_epi32(low, evens, high));
        store_only(speakers + missed, miss, _mm512_loadu_si512(speakers + at));
        store_only(keys + missed, miss, _mm512_sub_epi32(picks, counts));
        store_only(places + missed, miss, counting_from(at));
        missed += lanes_in(miss);
    }
    return missed;
}

AVX512 static void draw(kith_slpa_batch *batch, const kith_memories *memories)
{
    const uint32_t missed = draw_favourites(batch, memories->heads);
    const uint32_t *speakers = batch->speakers, *picks = batch->keys, *places = batch->spare;
    uint32_t *heard = batch->heard;
#pragma GCC unroll 4
    for (uint32_t i = 0; i < missed; i++)
        heard[places[i]] = kith_memories_others(memories, speakers[i])[picks[i]];
}

AVX512 static inline uint32_t votes_for_guess(const uint32_t *heard, const kith_listener *listener)
{
    const __m512i guess = all(listener->label);
    uint32_t votes = 0;
    for (uint32_t at = 0; at < listener->count; at += 2 * LANES) {
        const uint32_t low = _mm512_cmpeq_epi32_mask(_mm512_loadu_si512(heard + at), guess);
        const uint32_t high =
            _mm512_cmpeq_epi32_mask(_mm512_loadu_si512(heard + at + LANES), guess);
        votes += lanes_in(_bzhi_u32(high << LANES | low, KITH_MIN(listener->count - at, 32)));
    }
    return votes;
}

/* Packs the labels other than the guess into `others`. */
AVX512 static inline void list_others(const uint32_t *heard, const kith_listener *listener,
                                      uint32_t *others)
{
    for (uint32_t at = 0; at < listener->count; at += LANES) {
        const __m512i labels = _mm512_loadu_si512(heard + at);
        const __mmask16 other = _mm512_mask_cmpneq_epi32_mask(first_lanes(listener->count - at),
                                                              labels, all(listener->label));
        store_only(others, other, labels);
        others += lanes_in(other);
    }
}

/* For each of the first `count` lanes, how many up to it hold the same label; 0 in the rest. */
AVX512 static inline __m512i running_votes(__m512i labels, uint32_t count)
{
    return _mm512_maskz_add_epi32(first_lanes(count),
                                  _mm512_popcnt_epi32(_mm512_conflict_epi32(labels)), all(1));
}

/* The winner among the guess and fewer than 16 other labels. */
AVX512 static inline uint32_t choose_among_few(const uint32_t *others, uint32_t other_count,
                                               uint32_t for_guess, const kith_listener *listener)
{
    const __mmask16 last = 1U << (LANES - 1);
    const __m512i labels = _mm512_mask_loadu_epi32(all(listener->label), (__mmask16)~last, others);
    const __m512i votes =
        _mm512_mask_mov_epi32(running_votes(labels, other_count), last, all(for_guess));
    const __mmask16 tied = _mm512_cmpeq_epi32_mask(votes, all(_mm512_reduce_max_epu32(votes)));
    const __m512i priority = scramble(_mm512_xor_si512(labels, all(listener->salt)));
    const __mmask16 won = _mm512_mask_cmpeq_epi32_mask(
        tied, priority, all(_mm512_mask_reduce_max_epu32(tied, priority)));
    return (uint32_t)_mm512_cvtsi512_si32(_mm512_maskz_compress_epi32(won, labels));
}

/* No label can have more votes than this. */
AVX512 static inline uint32_t most_votes_possible(const uint32_t *labels, uint32_t count)
{
    uint32_t most = 0;
    for (uint32_t at = 0; at < count; at += LANES)
        most += _mm512_reduce_max_epu32(running_votes(_mm512_loadu_si512(labels + at), count - at));
    return most;
}

AVX512 static inline uint32_t choose_without_majority(const kith_slpa_batch *batch,
                                                      const kith_listener *listener,
                                                      uint32_t for_guess)
{
    const uint32_t other_count = listener->count - for_guess;
    list_others(batch->heard + listener->start, listener, batch->spare);
    if (other_count < LANES)
        return choose_among_few(batch->spare, other_count, for_guess, listener);
    if (most_votes_possible(batch->spare, other_count) < for_guess)
        return listener->label;
    return kith_batch_count_votes(batch, listener);
}

AVX512 static void choose(kith_slpa_batch *batch)
{
    struct {
        uint32_t place, for_guess;
    } undecided[KITH_BATCH_LISTENERS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < batch->listener_count; i++) {
        const kith_listener *listener = &batch->listeners[i];
        const uint32_t for_guess = votes_for_guess(batch->heard + listener->start, listener);
        undecided[count].place = i;
        undecided[count].for_guess = for_guess;
        count += for_guess <= listener->count / 2;
    }
    for (uint32_t i = 0; i < count; i++) {
        kith_listener *listener = &batch->listeners[undecided[i].place];
        listener->label = choose_without_majority(batch, listener, undecided[i].for_guess);
    }
}

const kith_listening *kith_avx512_listening(void)
{
    static const kith_listening listening = {add, draw, choose};
    const bool supported =
        __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
        __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("bmi2");
    return supported ? &listening : NULL;
}

#else

const kith_listening *kith_avx512_listening(void)
{
    return NULL;
}

#endif
