/* Memberships are seated in falling order of inner degree, each on a random free seat of the
 * communities that are large enough for it. So none fails to fit unless that is unavoidable. */

#include "graph/generate/seating.h"

#include <math.h>

#include "graph/generate/easing.h"
#include "graph/generate/power_law.h"

enum { FREE_SEAT_TRIES = 8, FITTING_SWAP_TRIES = 200, SWAP_TRIES = 100000 };

typedef struct hall {
    kith_random *random;
    kith_u32s sizes;
    kith_seats seats;
    uint64_t *order;      /* a need above a place in `seats`, ascending */
    uint32_t *free_seats; /* each names its community */
    uint32_t free_count;
    uint32_t unopened; /* the smallest so many communities have no seats in that list yet */
} hall;

/* Rounding errors are carried on, so that the total mixing is the one asked for. */
static void list_needs(hall *h, const kith_lfr *asked, const uint32_t *degrees,
                       uint32_t overlapping)
{
    double carried = 0;
    uint32_t at = 0;
    for (uint32_t node = 0; node < asked->nodes; node++) {
        const bool overlaps = kith_random_below(h->random, asked->nodes - node) < overlapping;
        overlapping -= overlaps;
        carried += (1 - asked->mixing) * degrees[node];
        uint32_t inner = (uint32_t)fmin(fmax(round(carried), 0), degrees[node]);
        carried -= inner;
        for (uint32_t left = overlaps ? asked->memberships : 1; left > 0; left--, at++) {
            h->seats.list[at] = (kith_membership){node, KITH_NONE, 1};
            inner -= h->seats.needs[at] = inner / left;
            h->order[at] = (uint64_t)h->seats.needs[at] << 32 | at;
        }
    }
    kith_sort_u64(h->order, h->seats.count);
}

static void open_seats(hall *h, uint32_t need)
{
    while (h->unopened > 0 && (h->free_count == 0 || h->sizes.items[h->unopened - 1] > need))
        for (uint32_t left = h->sizes.items[--h->unopened]; left > 0; left--)
            h->free_seats[h->free_count++] = h->unopened;
}

/* The free seat is in a community that the node has already: someone else moves there. */
static bool swap_in(hall *h, uint32_t at, uint32_t community)
{
    for (uint32_t tries = 0; tries < SWAP_TRIES; tries++) {
        const uint32_t other = kith_random_below(h->random, h->seats.count);
        const uint32_t theirs = h->seats.list[other].label;
        if (theirs == KITH_NONE || kith_is_seated_in(&h->seats, at, theirs) ||
            kith_is_seated_in(&h->seats, other, community))
            continue;
        if (tries >= FITTING_SWAP_TRIES || (h->sizes.items[theirs] > h->seats.needs[at] &&
                                            h->sizes.items[community] > h->seats.needs[other])) {
            h->seats.list[other].label = community;
            h->seats.list[at].label = theirs;
            return true;
        }
    }
    return false;
}

/* A place in `free_seats`; if it can, one in a community that is new to the node. */
static uint32_t pick_seat(hall *h, uint32_t at)
{
    uint32_t pick = kith_random_below(h->random, h->free_count);
    for (int tries = 0;
         tries < FREE_SEAT_TRIES && kith_is_seated_in(&h->seats, at, h->free_seats[pick]); tries++)
        pick = kith_random_below(h->random, h->free_count);
    return pick;
}

static bool seat(hall *h, uint32_t at)
{
    open_seats(h, h->seats.needs[at]);
    for (;;) {
        const uint32_t pick = pick_seat(h, at), community = h->free_seats[pick];
        const bool is_new = !kith_is_seated_in(&h->seats, at, community);
        if (is_new)
            h->seats.list[at].label = community;
        if (is_new || swap_in(h, at, community)) {
            h->free_seats[pick] = h->free_seats[--h->free_count];
            return true;
        }
        if (h->unopened == 0)
            return false;
        open_seats(h, h->sizes.items[h->unopened - 1] - 1);
    }
}

static kith_status seat_all(hall *h, kith_error *error)
{
    h->unopened = (uint32_t)h->sizes.count;
    for (uint32_t i = h->seats.count; i-- > 0;)
        if (!seat(h, (uint32_t)h->order[i]))
            return kith_fail(error, KITH_ERROR_USAGE,
                             "%zu communities are too few for so much overlap; ask for smaller "
                             "communities, more nodes or fewer memberships",
                             h->sizes.count);
    const kith_span sizes = {h->sizes.items, (uint32_t)h->sizes.count};
    return kith_ease_crowding(&h->seats, sizes, h->random) ? KITH_OK : kith_fail_memory(error);
}

kith_status kith_seat_nodes(const kith_lfr *asked, const uint32_t *degrees, kith_random *random,
                            kith_lfr_assignment *seating, kith_error *error)
{
    const uint32_t overlapping = (uint32_t)round(asked->overlap * asked->nodes);
    hall h = {.random = random,
              .seats.count = asked->nodes + overlapping * (asked->memberships - 1)};
    kith_pool pool = {0};
    h.seats.list = kith_pool_take(&pool, h.seats.count, sizeof *h.seats.list);
    h.order = kith_pool_take(&pool, h.seats.count, sizeof *h.order);
    h.free_seats = kith_pool_take(&pool, h.seats.count, sizeof *h.free_seats);
    /* A node's needs differ by one at most, so they may go with its communities in any order. */
    h.seats.needs = seating->inner_degrees = kith_alloc(h.seats.count, sizeof *h.seats.needs);
    kith_status status = pool.failed || !h.seats.needs
                             ? kith_fail_memory(error)
                             : kith_draw_sizes(asked, h.seats.count, random, &h.sizes, error);
    if (status == KITH_OK) {
        list_needs(&h, asked, degrees, overlapping);
        status = seat_all(&h, error);
    }
    if (status == KITH_OK)
        status = kith_cover_build(asked->nodes, h.seats.list, h.seats.count, NULL, &seating->truth,
                                  error);
    free(h.sizes.items);
    kith_pool_release(&pool);
    return status;
}
