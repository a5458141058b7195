#include "detect/slpa/far_draws.h"

#include <string.h>

enum {
    NEAR = 2048, /* positions */
    BLOCKS = 32, /* of speakers; listeners read that many runs of draws side by side */
    SLICES = 16, /* of listeners, for the threads that install them */
};

typedef struct plan {
    kith_speakers *speakers;
    const kith_far_draws *far;
    unsigned block_bits;
    /* By slice of listeners and block of speakers: a count of draws, then the next one's place. */
    uint64_t (*next)[BLOCKS];
} plan;

static bool is_far(uint32_t position, uint32_t speaker)
{
    return position - speaker + NEAR > 2 * NEAR;
}

static uint32_t slice_start(const plan *work, uint32_t slice)
{
    return (uint32_t)((uint64_t)work->speakers->count * slice / SLICES);
}

static void count_slice(const void *context, uint32_t slice, uint32_t end)
{
    const plan *work = context;
    for (uint32_t position = slice_start(work, slice); position < slice_start(work, end);
         position++) {
        const kith_span row = kith_speakers_of(work->speakers, position);
        for (uint32_t i = 0; i < row.count; i++)
            work->next[slice][row.items[i] >> work->block_bits] += is_far(position, row.items[i]);
    }
}

static uint64_t place_runs(const plan *work)
{
    uint64_t total = 0;
    for (uint32_t block = 0; block < BLOCKS; block++)
        for (uint32_t slice = 0; slice < SLICES; slice++) {
            const uint64_t count = work->next[slice][block];
            work->next[slice][block] = total;
            total += count;
        }
    return total;
}

static void install_slice(const void *context, uint32_t slice, uint32_t end)
{
    const plan *work = context;
    const kith_far_draws *far = work->far;
    for (uint32_t position = slice_start(work, slice); position < slice_start(work, end);
         position++) {
        uint32_t *row = work->speakers->positions + work->speakers->offsets[position];
        for (uint32_t i = 0, count = kith_speakers_of(work->speakers, position).count; i < count;
             i++) {
            if (!is_far(position, row[i]))
                continue;
            const uint32_t draw = (uint32_t)work->next[slice][row[i] >> work->block_bits]++;
            far->speakers[draw] = row[i];
            far->keys[draw] = kith_first_key(position) + i;
            row[i] = work->speakers->count + draw;
        }
    }
}

static bool reserve(kith_far_draws *far, uint32_t positions, kith_memories *memories)
{
    kith_memory_head *heads =
        kith_resize(memories->heads, (size_t)positions + far->count, sizeof *heads);
    if (!heads)
        return false;
    memories->heads = heads;
    far->heads = heads + positions;
    far->speakers = kith_alloc_raw(far->count, sizeof *far->speakers);
    far->keys = kith_alloc_raw(far->count, sizeof *far->keys);
    return far->speakers && far->keys;
}

bool kith_far_draws_install(kith_far_draws *far, kith_speakers *speakers, kith_memories *memories,
                            const kith_slpa_workers *workers)
{
    *far = (kith_far_draws){0};
    uint64_t next[SLICES][BLOCKS] = {{0}};
    plan work = {speakers, far, 0, next};
    while (speakers->count >> work.block_bits >= BLOCKS)
        work.block_bits++;
    kith_parallel(workers->threads, SLICES, 1, count_slice, &work);
    const uint64_t total = place_runs(&work);
    if (speakers->count + total > INT32_MAX)
        return true; /* too many to number; the run is only slower */
    far->count = (uint32_t)total;
    if (!reserve(far, speakers->count, memories))
        return false;
    kith_parallel(workers->threads, SLICES, 1, install_slice, &work);
    return true;
}

typedef struct drawing {
    const kith_far_draws *far;
    const kith_memories *memories;
    const kith_slpa_workers *workers;
    uint32_t sweep_key;
} drawing;

static void draw_batch(const void *context, uint32_t first, uint32_t end)
{
    const drawing *work = context;
    kith_slpa_batch *batch = kith_slpa_workers_batch(work->workers);
    const uint32_t count = batch->draw_count = end - first, sweep_key = work->sweep_key;
    uint32_t *keys = batch->keys;
    const uint32_t *own = work->far->keys + first, *heard = batch->heard;
    kith_memory_head *heads = work->far->heads + first;
    memcpy(batch->speakers, work->far->speakers + first, count * sizeof *batch->speakers);
#pragma omp simd
    for (uint32_t i = 0; i < count; i++)
        keys[i] = own[i] + sweep_key;
    work->workers->listening->draw(batch, work->memories);
    for (uint32_t i = 0; i < count; i++)
        heads[i] = (kith_memory_head){heard[i], 1, 1};
}

void kith_far_draws_make(const kith_far_draws *far, const kith_memories *memories,
                         const kith_slpa_workers *workers, uint32_t sweep_key)
{
    kith_parallel(workers->threads, far->count, KITH_BATCH_DRAWS, draw_batch,
                  &(drawing){far, memories, workers, sweep_key});
}

void kith_far_draws_release(kith_far_draws *far)
{
    free(far->speakers);
    free(far->keys);
}
