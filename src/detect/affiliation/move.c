#include "detect/affiliation/move.h"

#include "detect/affiliation/fast_math.h"

enum { LEAST_SLOTS = 4096, COLLISION_STEP = 1237 };
enum { STEPS = 2 }; /* in a visit; they share its gathering */

static const double HUGE_PRODUCT = 1e200;
static const double IMPOSSIBLE = -1e30;
static const float PER_EDGE_UNIT = 1.F / KITH_EDGE_UNITS;
static const float PER_MASS_UNIT = 1.F / (KITH_EDGE_UNITS * KITH_MASS_UNITS);

/* A block that the node could be in, as it would be without the node. */
typedef struct option {
    uint32_t block;
    uint32_t slot;   /* in a place table */
    uint32_t leader; /* the first option with its label, which stands for all in the answers */
    uint32_t leader_slot;
    float bonus; /* a leader's, from the answers */
    float mass, edges, size;
    float pull;                   /* on each edge, if the node joins */
    float held_pull, shared_pull; /* if it is held: as the set stands, and with one block more */
    bool held;
    bool pinned;           /* the node was placed in the community that owns it */
    double product, score; /* its weight is product * 2^score */
} option;

/* A neighbour's or a partner's membership of an option. */
typedef struct contact {
    uint32_t source; /* the place of the edge or the answer among the node's */
    uint32_t option;
    float share;
} contact;

typedef struct edge_odds {
    float held, shared;
} edge_odds;

/* Places in `options`, hashed by a block or a label. It is empty between visits, and far smaller
 * than an array by block, which a large network would take long to clear and to read. */
typedef struct place_table {
    struct place_slot {
        uint32_t key, place; /* both KITH_NONE in a free slot */
    } * slots;
    uint32_t mask;
} place_table;

static const struct place_slot FREE_SLOT = {KITH_NONE, KITH_NONE};

static place_table take_table(kith_pool *pool, size_t most_keys)
{
    size_t count = LEAST_SLOTS;
    while (count < 2 * most_keys)
        count *= 2;
    const place_table table = {kith_pool_take(pool, count, sizeof *table.slots),
                               (uint32_t)(count - 1)};
    if (table.slots)
        memset(table.slots, 0xff, count * sizeof *table.slots);
    return table;
}

/* The key's slot, or a free one. Its one branch is on a collision, which is rare. */
static inline uint32_t find_slot(place_table table, uint32_t key)
{
    uint32_t at = key & table.mask;
    while (KITH_MIN(table.slots[at].key ^ key, ~table.slots[at].key) != 0)
        at = (at + COLLISION_STEP) & table.mask;
    return at;
}

struct kith_mover {
    place_table option_of; /* by block */
    place_table leader_of; /* by label, its first option */
    option *options;
    contact *contacts, *answered;
    edge_odds *odds;
    uint32_t option_count;
    size_t contact_count, answered_count;
    const kith_partner *partners; /* the node's */
    const uint8_t *counts;        /* of the node's edges, or NULL when all count as one */
    uint32_t degree;              /* their number */
    bool confined;                /* the node may start no block */
    uint32_t held[KITH_MOST_BLOCKS], held_count; /* options, or KITH_NONE for a block of its own */
    double other_memberships, novelty;
    double contrast, local_contrast; /* of the network, and of the node's edges */
    /* By the blocks held, the prior weight of adding one, against adding none. */
    double growth[KITH_MOST_BLOCKS];
};

kith_mover *kith_mover_new(kith_pool *pool, const kith_chain *chain, kith_said said)
{
    const size_t degree = chain->most_edges, answers = said.partners->rows.longest;
    kith_mover *mover = kith_pool_take(pool, 1, sizeof *mover);
    if (!mover)
        return NULL;
    const size_t room = chain->block_room;
    const size_t options = KITH_MIN(room, (degree + answers + 1) * KITH_MOST_BLOCKS) + 2;
    mover->option_of = take_table(pool, options);
    mover->leader_of = take_table(pool, options);
    mover->options = kith_pool_take(pool, options, sizeof *mover->options);
    mover->contacts = kith_pool_take(pool, degree * KITH_MOST_BLOCKS, sizeof *mover->contacts);
    mover->answered = kith_pool_take(pool, answers * KITH_MOST_BLOCKS, sizeof *mover->answered);
    mover->odds = kith_pool_take(pool, degree, sizeof *mover->odds);
    return pool->failed ? NULL : mover;
}

/* A step that holds k blocks can end with k or k + 1. Each is weighed by its prior, and by the
 * chance that a step from there would hold the same k: 1/(k + 1) and 1/(k + 2). */
void kith_mover_take_priors(kith_mover *mover, const kith_chain *chain)
{
    const double *sizes = chain->priors.set_sizes;
    for (uint32_t k = 0; k < KITH_MOST_BLOCKS; k++)
        mover->growth[k] = sizes[k + 1] / sizes[k] * (k + 1) * (k + 1) / (k + 2);
    mover->contrast = kith_chain_contrast(chain);
    mover->novelty = chain->priors.novelty;
}

void kith_mover_fetch(const kith_chain *chain, uint32_t node)
{
    const kith_span neighbours = kith_graph_neighbours(chain->graph, node);
    for (uint32_t i = 0; i < neighbours.count; i++) {
        const kith_block_set *set = &chain->sets[neighbours.items[i]];
        const uint32_t first = set->blocks[0], last = set->blocks[set->count - 1];
        __builtin_prefetch(&chain->blocks[first]);
        __builtin_prefetch(&chain->blocks[last]);
    }
}

/* Without a branch, as no predictor could guess whether the block is new. */
static inline uint32_t offer(kith_mover *mover, uint32_t block, uint32_t *count)
{
    const uint32_t slot = find_slot(mover->option_of, block);
    const uint32_t known = mover->option_of.slots[slot].place;
    const uint32_t place = KITH_MIN(known, *count);
    mover->options[*count].block = block;
    mover->options[*count].slot = slot;
    mover->option_of.slots[slot] = (struct place_slot){block, place};
    *count += known == KITH_NONE;
    return place;
}

static void gather_neighbours(kith_mover *mover, const kith_chain *chain, uint32_t node)
{
    static const float shares[] = {0, 1, 1.F / 2, 1.F / 3, 1.F / 4, 1.F / 5, 1.F / 6, 1.F / 7};
    const kith_span neighbours = kith_graph_neighbours(chain->graph, node);
    const kith_block_set *own = &chain->sets[node];
    uint32_t count = 0;
    for (uint32_t i = 0; i < own->count; i++)
        offer(mover, own->blocks[i], &count);
    contact *next = mover->contacts;
    for (uint32_t edge = 0; edge < neighbours.count; edge++) {
        const kith_block_set *set = &chain->sets[neighbours.items[edge]];
        const uint32_t size = set->count;
        for (uint32_t i = 0; i < size; i++)
            *next++ = (contact){edge, offer(mover, set->blocks[i], &count), shares[size]};
    }
    mover->degree = neighbours.count;
    mover->counts = chain->counts ? chain->counts + chain->graph->offsets[node] : NULL;
    mover->option_count = count;
    mover->contact_count = (size_t)(next - mover->contacts);
}

static void offer_partners(kith_mover *mover, const kith_chain *chain, uint32_t answer_count)
{
    uint32_t count = mover->option_count;
    for (uint32_t answer = 0; answer < answer_count; answer++) {
        const kith_block_set *set = &chain->sets[mover->partners[answer].node];
        for (uint32_t i = 0; mover->partners[answer].weight > 0 && i < set->count; i++)
            offer(mover, set->blocks[i], &count);
    }
    mover->option_count = count;
}

/* Lists the leaders of the options that would put the node in a group with this partner. */
static void list_answered(kith_mover *mover, const kith_chain *chain, uint32_t answer)
{
    const kith_block_set *set = &chain->sets[mover->partners[answer].node];
    const size_t first = mover->answered_count;
    for (uint32_t i = 0; i < set->count; i++) {
        const uint32_t slot = find_slot(mover->leader_of, chain->labels[set->blocks[i]]);
        const uint32_t leader = mover->leader_of.slots[slot].place;
        bool listed = leader == KITH_NONE;
        for (size_t at = first; at < mover->answered_count; at++)
            listed |= mover->answered[at].option == leader;
        if (!listed)
            mover->answered[mover->answered_count++] =
                (contact){answer, leader, mover->partners[answer].weight * (float)(1 / KITH_LN2)};
    }
}

static void gather_answers(kith_mover *mover, const kith_chain *chain, uint32_t answer_count)
{
    offer_partners(mover, chain, answer_count);
    option *options = mover->options;
    for (uint32_t place = 0; place < mover->option_count; place++) {
        const uint32_t label = chain->labels[options[place].block];
        const uint32_t slot = options[place].leader_slot = find_slot(mover->leader_of, label);
        options[place].leader = KITH_MIN(mover->leader_of.slots[slot].place, place);
        mover->leader_of.slots[slot] = (struct place_slot){label, options[place].leader};
        options[place].bonus = 0;
    }
    for (uint32_t answer = 0; answer < answer_count; answer++)
        list_answered(mover, chain, answer);
    for (uint32_t place = 0; place < mover->option_count; place++)
        mover->leader_of.slots[options[place].leader_slot] = FREE_SLOT;
}

static void describe_options(kith_mover *mover, const kith_chain *chain)
{
    for (size_t place = 0; place < mover->option_count; place++) {
        option *choice = &mover->options[place];
        const kith_block *block = &chain->blocks[choice->block];
        mover->option_of.slots[choice->slot] = FREE_SLOT;
        choice->mass = (float)block->mass * PER_MASS_UNIT;
        choice->edges = (float)block->edges * PER_EDGE_UNIT;
        choice->size = (float)block->size;
        choice->held_pull = choice->shared_pull = 0;
        choice->held = choice->pinned = false;
    }
}

/* Takes the node's own part out of its blocks, which are the first options. */
static void hold_own(kith_mover *mover, const kith_chain *chain, uint32_t node)
{
    const kith_block_set *own = &chain->sets[node];
    const uint64_t row = chain->graph->offsets[node];
    const int64_t mass = kith_chain_degree_units(chain, node) * (KITH_MASS_UNITS / own->count);
    for (uint32_t i = 0; i < own->count; i++) {
        const kith_block *block = &chain->blocks[own->blocks[i]];
        uint32_t edges = block->edges;
        for (uint64_t at = row; at < row + mover->degree; at++)
            edges -= (chain->causes[at] == own->blocks[i]) * kith_chain_edge_units(chain, at);
        option *choice = &mover->options[i];
        choice->held = block->size > 1;
        choice->mass = choice->held ? (float)(block->mass - mass) * PER_MASS_UNIT : 1;
        choice->edges = (float)edges * PER_EDGE_UNIT;
        choice->size = (float)(block->size - 1);
        mover->held[i] = choice->held ? i : KITH_NONE;
    }
    mover->held_count = own->count;
    mover->other_memberships = (double)(chain->memberships - own->count);
}

/* Closes the blocks that statements keep the node out of, and pins it to one block of each
 * community that it was placed in. */
static void obey_placements(kith_mover *mover, const kith_chain *chain,
                            const kith_placements *placements, uint32_t node)
{
    mover->confined = !kith_may_join(placements, node, KITH_NONE);
    for (uint32_t place = 0; place < mover->option_count; place++) {
        option *choice = &mover->options[place];
        const uint32_t owner = chain->owners[choice->block];
        if (owner == KITH_NONE ? mover->confined : !kith_may_join(placements, node, owner))
            choice->size = 0;
        if (owner == KITH_NONE || place >= mover->held_count)
            continue;
        choice->pinned = kith_placed_in(placements, node, owner) == KITH_PLACED_IN;
        for (uint32_t earlier = 0; earlier < place; earlier++)
            choice->pinned &= chain->owners[mover->options[earlier].block] != owner;
        choice->held |= choice->pinned;
        mover->held[place] = choice->held ? place : KITH_NONE;
    }
}

/* False if the block is pinned. */
static bool drop(kith_mover *mover, uint32_t place)
{
    if (mover->held[place] != KITH_NONE) {
        option *choice = &mover->options[mover->held[place]];
        if (choice->pinned)
            return false;
        choice->held = false;
        choice->held_pull = choice->shared_pull = 0;
    }
    mover->held[place] = mover->held[--mover->held_count];
    return true;
}

/* Sets the pulls of the held blocks. Returns what their other edges lose, in bits, because the
 * node weighs more in each when it adds no block. */
static double weigh_held(kith_mover *mover, float degree)
{
    const float count = (float)mover->held_count;
    double loss = 0;
    for (uint32_t i = 0; i < mover->held_count; i++) {
        if (mover->held[i] == KITH_NONE)
            continue;
        option *choice = &mover->options[mover->held[i]];
        const double mass = (double)choice->mass + degree / count;
        const double shared_mass = (double)choice->mass + degree / (count + 1);
        choice->held_pull = (float)(mover->local_contrast / (count * mass));
        choice->shared_pull = (float)(mover->local_contrast / ((count + 1) * shared_mass));
        loss += choice->edges * kith_log2(mass / shared_mass);
    }
    return loss;
}

/* Returns the bits by which the held blocks explain the node's edges better when it adds no block.
 * Leaves in `shared` the inverse of each edge's odds when it adds one. */
static double weigh_edges(kith_mover *mover)
{
    edge_odds *odds = mover->odds;
    for (uint32_t edge = 0; edge < mover->degree; edge++)
        odds[edge] = (edge_odds){1, 1};
    if (mover->held_count == 0)
        return 0;
    for (size_t i = 0; i < mover->contact_count; i++) {
        const contact link = mover->contacts[i];
        const option *choice = &mover->options[link.option];
        odds[link.source].held += link.share * choice->held_pull;
        odds[link.source].shared += link.share * choice->shared_pull;
    }
    double bits = 0;
    double product = 1;
    for (uint32_t edge = 0; edge < mover->degree; edge++) {
        odds[edge].shared = 1 / odds[edge].shared;
        if (mover->counts)
            bits += kith_log2(odds[edge].held * odds[edge].shared) * mover->counts[edge] *
                    PER_EDGE_UNIT;
        else
            product *= odds[edge].held * odds[edge].shared;
        if (product > HUGE_PRODUCT) {
            bits += kith_log2(product);
            product = 1;
        }
    }
    return bits + kith_log2(product);
}

/* Weighs each option by its size, the edges that it would explain, and the loss to its others. */
static void weigh_options(kith_mover *mover, float degree)
{
    const float count = (float)mover->held_count + 1;
    const float contrast = (float)mover->local_contrast / count;
    const float mass = degree / count;
    option *options = mover->options;
    for (size_t place = 0; place < mover->option_count; place++) {
        option *choice = &options[place];
        const bool open = !choice->held && choice->size > 0;
        choice->pull = contrast / (choice->mass + mass);
        choice->product = open ? choice->size : 1;
        choice->score =
            (open ? 0 : IMPOSSIBLE) - choice->edges * kith_log2(1 + (double)(mass / choice->mass));
    }
    for (size_t i = 0; mover->counts && i < mover->contact_count; i++) {
        const contact link = mover->contacts[i];
        option *choice = &options[link.option];
        const float odds = 1 + link.share * choice->pull * mover->odds[link.source].shared;
        choice->score += kith_log2(odds) * mover->counts[link.source] * PER_EDGE_UNIT;
    }
    for (size_t i = 0; !mover->counts && i < mover->contact_count; i++) {
        const contact link = mover->contacts[i];
        option *choice = &options[link.option];
        choice->product *= 1 + link.share * choice->pull * mover->odds[link.source].shared;
        if (choice->product > HUGE_PRODUCT) {
            choice->score += kith_log2(choice->product);
            choice->product = 1;
        }
    }
}

static bool holds_label(const kith_mover *mover, uint32_t leader)
{
    for (uint32_t i = 0; i < mover->held_count; i++)
        if (mover->held[i] != KITH_NONE && mover->options[mover->held[i]].leader == leader)
            return true;
    return false;
}

/* An answer that a held block meets already weighs the same on every option. */
static void weigh_answers(kith_mover *mover)
{
    const contact *answered = mover->answered;
    option *options = mover->options;
    for (size_t first = 0, end = 0; first < mover->answered_count; first = end) {
        bool met = false;
        for (; end < mover->answered_count && answered[end].source == answered[first].source; end++)
            met |= holds_label(mover, answered[end].option);
        for (size_t i = first; !met && i < end; i++)
            options[answered[i].option].bonus += answered[i].share;
    }
    /* Backwards, so that a leader's bonus is cleared after its last use. */
    for (size_t place = mover->option_count; place-- > 0;) {
        options[place].score += options[options[place].leader].bonus;
        options[place].bonus = 0;
    }
}

/* Draws one of `count` options by weight. */
static uint32_t pick(option *options, uint32_t count, kith_random *random)
{
    double best = IMPOSSIBLE;
    for (uint32_t place = 0; place < count; place++) {
        options[place].score += kith_log2(options[place].product);
        best = KITH_MAX(best, options[place].score);
    }
    double total = 0;
    for (uint32_t place = 0; place < count; place++)
        options[place].product = total += kith_exp2(options[place].score - best);
    const double target = total * (kith_random_unit(random) + 0x1p-54);
    uint32_t chosen = 0;
    for (uint32_t place = 0; place + 1 < count; place++)
        chosen += options[place].product < target;
    return chosen;
}

/* Drops one block or none, then adds one or none. */
static void step(kith_mover *mover, float degree, kith_random *random)
{
    const uint32_t dropped = kith_random_below(random, mover->held_count + 1);
    if (dropped < mover->held_count && !drop(mover, dropped))
        return;
    const uint32_t held = mover->held_count;
    if (held == KITH_MOST_BLOCKS)
        return;
    const double loss = weigh_held(mover, degree);
    const double gain = weigh_edges(mover);
    weigh_options(mover, degree);
    if (mover->answered_count > 0)
        weigh_answers(mover);

    option *options = mover->options;
    const uint32_t fresh = mover->option_count;
    options[fresh].product = mover->novelty;
    options[fresh].score = mover->confined && held > 0 ? IMPOSSIBLE : 0;
    options[fresh + 1].product =
        (mover->other_memberships + held + mover->novelty) / mover->growth[held];
    options[fresh + 1].score = gain - loss;
    const uint32_t chosen = pick(options, fresh + (held > 0 ? 2 : 1), random);
    if (chosen <= fresh)
        mover->held[mover->held_count++] = chosen < fresh ? chosen : KITH_NONE;
    if (chosen < fresh)
        options[chosen].held = true;
}

kith_block_set kith_mover_draw(kith_mover *mover, const kith_chain *chain, kith_said said,
                               uint32_t node, kith_random *random)
{
    const kith_partner_list partners = kith_partners_of(said.partners, node);
    mover->partners = partners.items;
    mover->local_contrast = mover->contrast * kith_chain_damping(chain, node);
    mover->answered_count = 0;
    gather_neighbours(mover, chain, node);
    if (partners.count > 0)
        gather_answers(mover, chain, partners.count);
    describe_options(mover, chain);
    hold_own(mover, chain, node);
    if (said.placements->keys.count)
        obey_placements(mover, chain, said.placements, node);
    for (uint32_t i = 0; i < STEPS; i++)
        step(mover, kith_chain_degree(chain, node), random);
    kith_block_set set = {.count = mover->held_count};
    for (uint32_t i = 0; i < set.count; i++)
        set.blocks[i] =
            mover->held[i] == KITH_NONE ? KITH_NONE : mover->options[mover->held[i]].block;
    return set;
}
