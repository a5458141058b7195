/* Near neighbours without comparing all pairs. Random projection trees put close rows in the same
 * small leaves, where all pairs are compared. Neighbour descent then has each row try its
 * neighbours' neighbours until few lists change. The cost is O(n log n) distances.
 *
 * A row only ever writes its own list, and reads others' as they were before the round, so the
 * result is the same at any thread count. */
#include <math.h>
#include <string.h>

#include "base/random.h"
#include "graph/features/features.h"

enum {
    EXACT_ROWS = 1024,
    LEAF_ROWS = 160,
    TREES = 4,
    LEAST_KEPT = 18, /* descent needs this many neighbours, even if fewer are wanted */
    MOST_KEPT = 32,
    MOST_ROUNDS = 8,
};

/* A neighbour is its distance's bits, above its row, above a bit that says it is new. */
static const uint64_t NOBODY = UINT64_MAX - 1;

typedef struct search {
    kith_vectors points; /* the rows that are not zero, in the order of the first tree */
    uint32_t *nodes;     /* by point */
    uint32_t kept;
    uint64_t *lists; /* `kept` a point, ascending */
    /* The tree in hand. */
    uint32_t *order;
    float *sides;
    kith_u32s leaf_ends;
    /* The round in hand: each point's neighbours and some whose neighbour it is, the new first. */
    uint32_t *around;
    uint8_t *around_counts, *new_counts;
    float *furthest; /* by point: the distance of its last neighbour */
    uint32_t *marks; /* by thread and point: the last point that tried it, plus 1 */
} search;

static uint32_t point_of(uint64_t neighbour)
{
    return (uint32_t)neighbour >> 1;
}

static float distance_of(uint64_t neighbour)
{
    const uint32_t bits = (uint32_t)(neighbour >> 32);
    float distance = 0;
    memcpy(&distance, &bits, sizeof distance);
    return neighbour == NOBODY ? INFINITY : distance;
}

/* Puts a neighbour in its place, unless it is there already or further than all. */
static void insert(uint64_t *list, uint32_t count, uint64_t neighbour)
{
    /* A binary search without branches, which could not be guessed. */
    uint32_t place = 0;
    for (uint32_t left = count; left > 1; left -= left / 2)
        place += (list[place + left / 2 - 1] | 1) < neighbour ? left / 2 : 0;
    if ((list[place] | 1) <= neighbour)
        return;
    memmove(list + place + 1, list + place, (count - 1 - place) * sizeof *list);
    list[place] = neighbour;
}

/* Compares a point with some others, and keeps any that are nearer than its furthest. */
static void try_points(const search *s, uint32_t point, const uint32_t *others, size_t count)
{
    float distances[EXACT_ROWS];
    uint64_t *list = s->lists + (size_t)point * s->kept;
    float furthest = distance_of(list[s->kept - 1]);
    kith_squared_distances(&s->points, others, count, kith_vectors_row(&s->points, point),
                           distances);
    for (size_t i = 0; i < count; i++) {
        if (!(distances[i] < furthest) || others[i] == point)
            continue;
        /* Equal rows would otherwise all choose the same few, by the order of their ids. */
        const float distance =
            distances[i] + 0x1p-40F * (float)(kith_mix(kith_pair_key(point, others[i])) >> 40);
        uint32_t bits = 0;
        memcpy(&bits, &distance, sizeof bits);
        insert(list, s->kept, (uint64_t)bits << 32 | others[i] << 1 | 1);
        furthest = distance_of(list[s->kept - 1]);
    }
}

/* Sets the sides of a plane that lies between two clumps of the points, as found by two rounds of
 * 2-means on a few of them. It cuts fewer neighbours apart than a random plane does. */
static void choose_sides(search *s, uint32_t first, uint32_t count, kith_random *random,
                         kith_vectors *centres)
{
    enum { DRAWN = 32 };
    uint32_t drawn[DRAWN];
    float gaps[2][DRAWN], shares[2][DRAWN];
    for (size_t i = 0; i < DRAWN; i++)
        drawn[i] = s->order[first + kith_random_below(random, count)];
    float *ends[2] = {kith_vectors_row(centres, 0), kith_vectors_row(centres, 1)};
    for (size_t side = 0; side < 2; side++)
        memcpy(ends[side], kith_vectors_row(&s->points, drawn[side]),
               centres->stride * sizeof(float));
    for (int round = 0; round < 2; round++) {
        float sizes[2] = {0};
        for (size_t side = 0; side < 2; side++)
            kith_squared_distances(&s->points, drawn, DRAWN, ends[side], gaps[side]);
        for (size_t i = 0; i < DRAWN; i++)
            sizes[gaps[1][i] < gaps[0][i]]++;
        for (size_t side = 0; side < 2 && sizes[0] > 0 && sizes[1] > 0; side++) {
            for (size_t i = 0; i < DRAWN; i++)
                shares[side][i] = (gaps[1][i] < gaps[0][i]) == side ? 1 / sizes[side] : 0;
            memset(ends[side], 0, centres->stride * sizeof(float));
            kith_add_rows(&s->points, drawn, DRAWN, shares[side], ends[side]);
        }
    }
    float middle = 0;
    for (uint32_t i = 0; i < centres->width; i++) {
        middle += (ends[0][i] * ends[0][i] - ends[1][i] * ends[1][i]) / 2;
        ends[0][i] -= ends[1][i];
    }
    kith_dot_products(&s->points, s->order + first, count, ends[0], s->sides + first);
    for (uint32_t i = first; i < first + count; i++)
        s->sides[i] -= middle;
}

static bool grow_tree(search *s, uint32_t first, uint32_t end, kith_random *random,
                      kith_vectors *centres)
{
    const uint32_t count = end - first;
    if (count <= LEAF_ROWS || s->points.count <= EXACT_ROWS)
        return kith_vec_push(&s->leaf_ends, end);
    uint32_t middle = first;
    for (int attempt = 0; attempt < 3; attempt++) {
        choose_sides(s, first, count, random, centres);
        middle = first;
        for (uint32_t i = first; i < end; i++) {
            const uint32_t point = s->order[i];
            s->order[i] = s->order[middle];
            s->order[middle] = point;
            middle += s->sides[i] < 0;
        }
        if (KITH_MIN(middle - first, end - middle) > count / 16)
            break;
        middle = first + count / 2; /* holds if no plane parts them, as when all are equal */
    }
    return grow_tree(s, first, middle, random, centres) &&
           grow_tree(s, middle, end, random, centres);
}

static void search_leaves(const void *context, uint32_t first, uint32_t end)
{
    const search *s = context;
    for (uint32_t leaf = first; leaf < end; leaf++) {
        const uint32_t start = leaf ? s->leaf_ends.items[leaf - 1] : 0,
                       stop = s->leaf_ends.items[leaf];
        for (uint32_t i = start; i < stop; i++)
            try_points(s, s->order[i], s->order + start, stop - start);
    }
}

/* Copies the points in the order of the tree, so that neighbours share the cache. */
static void follow_tree(search *s, const kith_vectors *vectors)
{
    for (uint32_t i = 0; i < s->points.count; i++)
        s->order[i] = s->nodes[s->order[i]];
    for (uint32_t i = 0; i < s->points.count; i++) {
        s->nodes[i] = s->order[i];
        s->order[i] = i;
        memcpy(kith_vectors_row(&s->points, i), kith_vectors_row(vectors, s->nodes[i]),
               vectors->stride * sizeof(float));
    }
}

static bool search_trees(search *s, const kith_vectors *vectors, const kith_task *task)
{
    kith_vectors centres = {0};
    bool ok = kith_vectors_make(&centres, 2, vectors->width);
    follow_tree(s, vectors);
    for (uint32_t tree = 0; ok && tree < (s->points.count > EXACT_ROWS ? TREES : 1); tree++) {
        kith_random random = kith_random_stream(0, tree);
        s->leaf_ends.count = 0;
        ok = kith_task_step(task, "Finding near neighbours", 0.5 * tree / TREES) &&
             grow_tree(s, 0, s->points.count, &random, &centres);
        if (ok && tree == 0)
            follow_tree(s, vectors);
        if (ok)
            kith_parallel(kith_task_threads(task), (uint32_t)s->leaf_ends.count, 8, search_leaves,
                          s);
    }
    kith_vectors_release(&centres);
    return ok;
}

static void add_around(search *s, uint32_t point, uint32_t other, bool is_new)
{
    uint32_t *around = s->around + (size_t)point * 2 * s->kept;
    const uint8_t place = s->around_counts[point]++;
    around[place] = other;
    if (is_new) {
        around[place] = around[s->new_counts[point]];
        around[s->new_counts[point]++] = other;
    }
}

/* Lists who is around each point, and marks all as old. Returns how many were new. */
static size_t begin_round(search *s)
{
    const uint32_t count = s->points.count;
    size_t new_count = 0;
    memset(s->around_counts, 0, count);
    memset(s->new_counts, 0, count);
    for (uint32_t point = 0; point < count; point++)
        s->furthest[point] = distance_of(s->lists[((size_t)point + 1) * s->kept - 1]);
    for (int reverse = 0; reverse < 2; reverse++)
        for (uint32_t point = 0; point < count; point++) {
            uint64_t *list = s->lists + (size_t)point * s->kept;
            for (uint32_t rank = 0; rank < s->kept && list[rank] != NOBODY; rank++) {
                const uint32_t other = point_of(list[rank]);
                const bool is_new = list[rank] & 1;
                if (!reverse) {
                    add_around(s, point, other, is_new);
                    continue;
                }
                const bool mutual = distance_of(list[rank]) <= s->furthest[other];
                if (!mutual && s->around_counts[other] < 2 * s->kept)
                    add_around(s, other, point, is_new);
                new_count += is_new;
                list[rank] &= ~(uint64_t)1;
            }
        }
    return new_count;
}

/* Lists the points that do not have the mark yet, and marks them. Reading a batch before writing
 * any of it keeps each read from waiting for the place of the write before it. */
static inline size_t add_unmarked(const uint32_t *points, uint32_t point_count, uint32_t *marks,
                                  uint32_t mark, uint32_t *candidates, size_t count)
{
    enum { BATCH = 6 };
    uint32_t first = 0;
    for (; first + BATCH <= point_count; first += BATCH) {
        uint32_t batch[BATCH], had[BATCH];
#pragma GCC unroll 6
        for (uint32_t i = 0; i < BATCH; i++)
            batch[i] = points[first + i], had[i] = marks[batch[i]];
#pragma GCC unroll 6
        for (uint32_t i = 0; i < BATCH; i++) {
            candidates[count] = batch[i];
            count += had[i] != mark;
            marks[batch[i]] = mark;
        }
    }
    for (; first < point_count; first++) {
        const uint32_t point = points[first], had = marks[point];
        candidates[count] = point;
        count += had != mark;
        marks[point] = mark;
    }
    return count;
}

/* Two steps away, by at least one new step: the others have been tried before. */
static void descend(const void *context, uint32_t first, uint32_t end)
{
    const search *s = context;
    uint32_t *marks = s->marks + (size_t)kith_thread_index() * s->points.count;
    uint32_t candidates[EXACT_ROWS + 2 * MOST_KEPT] = {0};
    for (uint32_t point = first; point < end; point++) {
        const uint32_t *around = s->around + (size_t)point * 2 * s->kept;
        size_t count = 0;
        for (uint32_t rank = 0; rank < s->kept; rank++) {
            const uint64_t neighbour = s->lists[(size_t)point * s->kept + rank];
            marks[neighbour == NOBODY ? point : point_of(neighbour)] = point + 1;
        }
        for (uint32_t i = 0; i < s->around_counts[point]; i++)
            __builtin_prefetch(s->around + (size_t)around[i] * 2 * s->kept);
        for (uint32_t i = 0; i < s->around_counts[point] && count < EXACT_ROWS; i++) {
            const uint32_t via = around[i], *beyond = s->around + (size_t)via * 2 * s->kept;
            const uint32_t reach =
                i < s->new_counts[point] ? s->around_counts[via] : s->new_counts[via];
            count = add_unmarked(beyond, reach, marks, point + 1, candidates, count);
            count = add_unmarked(&via, 1, marks, point + 1, candidates, count);
        }
        try_points(s, point, candidates, KITH_MIN(count, EXACT_ROWS));
    }
}

static bool search_neighbours(search *s, kith_pool *pool, const kith_task *task)
{
    const size_t count = s->points.count, threads = (size_t)kith_task_threads(task);
    s->around = kith_pool_take(pool, count, sizeof(uint32_t) * 2 * s->kept);
    s->around_counts = kith_pool_take(pool, count, 1);
    s->new_counts = kith_pool_take(pool, count, 1);
    s->furthest = kith_pool_take(pool, count, sizeof(float));
    s->marks = kith_pool_take(pool, count * threads, sizeof(uint32_t));
    if (pool->failed)
        return false;
    for (int round = 0; round < MOST_ROUNDS && begin_round(s) > count * s->kept / 20; round++) {
        if (!kith_task_step(task, "Finding near neighbours", 0.5 + 0.5 * round / MOST_ROUNDS))
            return false;
        memset(s->marks, 0, count * threads * sizeof *s->marks);
        kith_parallel((int)threads, (uint32_t)count, 256, descend, s);
    }
    return true;
}

static void report(const search *s, uint32_t node_count, kith_nearest *nearest)
{
    memset(nearest->nodes, 0xff, (size_t)node_count * nearest->count * sizeof *nearest->nodes);
    for (uint32_t point = 0; point < s->points.count; point++) {
        const uint64_t *list = s->lists + (size_t)point * s->kept;
        const size_t first = (size_t)s->nodes[point] * nearest->count;
        for (uint32_t rank = 0; rank < nearest->count && list[rank] != NOBODY; rank++) {
            nearest->nodes[first + rank] = s->nodes[point_of(list[rank])];
            nearest->distances[first + rank] = distance_of(list[rank]);
        }
    }
}

bool kith_find_nearest(const kith_vectors *vectors, uint32_t count, const kith_task *task,
                       kith_nearest *nearest)
{
    const size_t rows = vectors->count;
    count = KITH_MIN(count, MOST_KEPT);
    *nearest = (kith_nearest){count, kith_alloc(rows * count, sizeof(uint32_t)),
                              kith_alloc(rows * count, sizeof(float))};
    kith_pool pool = {0};
    search s = {.kept = KITH_MAX(count, LEAST_KEPT)};
    s.nodes = kith_pool_take(&pool, rows, sizeof *s.nodes);
    s.order = kith_pool_take(&pool, rows, sizeof *s.order);
    s.sides = kith_pool_take(&pool, rows, sizeof *s.sides);
    s.lists = kith_pool_take(&pool, rows * s.kept, sizeof *s.lists);
    s.points = (kith_vectors){0, vectors->width, vectors->stride,
                              kith_pool_take(&pool, rows * vectors->stride, sizeof(float))};
    bool ok = !pool.failed && nearest->nodes && nearest->distances;
    for (uint32_t node = 0; ok && node < rows; node++) {
        s.order[node] = node;
        s.nodes[s.points.count] = node;
        s.points.count += kith_vectors_has(vectors, node);
    }
    for (size_t i = 0; ok && i < rows * s.kept; i++)
        s.lists[i] = NOBODY;
    ok = ok && search_trees(&s, vectors, task) &&
         (s.points.count <= EXACT_ROWS || search_neighbours(&s, &pool, task));
    if (ok)
        report(&s, vectors->count, nearest);
    free(s.leaf_ends.items);
    kith_pool_release(&pool);
    return ok;
}

void kith_nearest_release(kith_nearest *nearest)
{
    free(nearest->nodes);
    free(nearest->distances);
    *nearest = (kith_nearest){0};
}
