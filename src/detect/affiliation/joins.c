/* Joins the blocks that the chain's own distribution would rather have as one. Single moves get
 * there too, but only after more sweeps than a large network can be given. */

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/posterior.h"

/* Of the edges between two parts; nodes that are in both blocks explain the others already. */
static const double UNEXPLAINED_SHARE = 0.4;
/* Of the smaller part's outer edges, so many must lead to the other. */
static const double LEAST_OUTER_SHARE = 0.25;

/* The log-likelihood of a set's inner edges, were it a block by itself, against the background. */
static double fit(const kith_chain *chain, double inner_edges, double volume)
{
    return inner_edges * kith_log(1 + kith_chain_contrast(chain) / volume);
}

/* Stirling's form. */
static double log_gamma(double x)
{
    return (x - 0.5) * kith_log(x) - x + 0.919;
}

double kith_gain_from_joining(const kith_chain *chain, kith_extent a, kith_extent b, double edges)
{
    const double inner_a = (a.volume - a.outer) / 2, inner_b = (b.volume - b.outer) / 2;
    const double prior = log_gamma(a.size + b.size) - log_gamma(a.size) - log_gamma(b.size) -
                         kith_log(chain->priors.novelty);
    return prior + fit(chain, inner_a + inner_b + edges, a.volume + b.volume) -
           fit(chain, inner_a, a.volume) - fit(chain, inner_b, b.volume);
}

/* The larger part that this one gains most by joining, or KITH_NONE. */
static uint32_t best_host(const kith_posterior *posterior, const kith_part *part)
{
    uint32_t host = KITH_NONE;
    double best = 0;
    for (uint32_t i = 0; i < part->crossing_count; i++) {
        const kith_crossing *over = &posterior->crossings.items[part->first_crossing + i];
        const kith_part *other = &posterior->parts[over->part];
        const double gain = kith_gain_from_joining(posterior->chain, part->extent, other->extent,
                                                   UNEXPLAINED_SHARE * over->border.edges);
        if (other->size >= part->size && gain > best &&
            over->border.edges >= LEAST_OUTER_SHARE * part->extent.outer)
            best = gain, host = over->part;
    }
    return host;
}

/* Gives each block that is to join another 1 + that one's number. A part joins or hosts just once.
 */
static void pair_up(const kith_posterior *posterior, uint32_t *hosts, bool *taken)
{
    for (uint32_t index = 0; index < posterior->part_count; index++) {
        const kith_part *part = &posterior->parts[index];
        const uint32_t host =
            taken[index] || part->size < 2 ? KITH_NONE : best_host(posterior, part);
        if (host == KITH_NONE || taken[host])
            continue;
        taken[index] = taken[host] = true;
        hosts[part->block] = posterior->parts[host].block + 1;
    }
}

static void move_to_hosts(kith_chain *chain, uint32_t node, const uint32_t *hosts)
{
    const kith_block_set *old = &chain->sets[node];
    kith_block_set set = {0};
    bool moved = false;
    for (uint32_t i = 0; i < old->count; i++) {
        const uint32_t host = hosts[old->blocks[i]], block = host ? host - 1 : old->blocks[i];
        moved |= host > 0;
        if (!kith_block_set_has(&set, block))
            set.blocks[set.count++] = block;
    }
    if (!moved)
        return;
    chain->sets[node] = set;
    chain->tallies[node] = (kith_tally_row){0};
    kith_tally_add(&chain->tallies[node], set.blocks, set.count);
}

bool kith_posterior_join(const kith_posterior *posterior, kith_chain *chain)
{
    uint32_t *hosts = kith_alloc(chain->block_room, sizeof *hosts);
    bool *taken = kith_alloc(posterior->part_count, sizeof *taken);
    const bool ok = hosts && taken;
    if (ok) {
        pair_up(posterior, hosts, taken);
        for (uint32_t node = 0; node < chain->graph->node_count; node++)
            move_to_hosts(chain, node, hosts);
        kith_chain_recount(chain);
    }
    free(hosts);
    free(taken);
    return ok;
}
