/* Every tuned constant of `affiliation` and `guided`. scripts/fit-model.py rewrites the numbers.
 * Whoever includes this defines the three macros first. */

/* clang-format off */

/* The mean and the spread, over networks, of each weight. merge.c describes the features. */
MERGE_PRIOR(MERGE_BIAS, -2.8, 1.24)
MERGE_PRIOR(MERGE_OF_HALVES, 5.2, 1.5)
MERGE_PRIOR(MERGE_DISTANT, -1, 1.35)
MERGE_PRIOR(MERGE_VOLUME_SHARE, 1.4, 0.6)
MERGE_PRIOR(MERGE_OUTER_SHARE, 2, 1)
MERGE_PRIOR(MERGE_SMALLER_SIZE, 0, 0.5)
MERGE_PRIOR(MERGE_LARGER_SIZE, -0.45, 0.5)
MERGE_PRIOR(MERGE_LARGER_OUTER_SHARE, 2, 1)
MERGE_PRIOR(MERGE_FRAGMENT, 0.4, 0.6)
MERGE_PRIOR(MERGE_OPENNESS, 0.9, 1)
MERGE_PRIOR(MERGE_DENSITY, -0.35, 0.5)
MERGE_PRIOR(MERGE_LARGER_REACH, 0.5, 0.4)
MERGE_PRIOR(MERGE_COARSENESS, 0.35, 0.3)
MERGE_PRIOR(MERGE_CLOSENESS, 1.5, 0.8)
MERGE_PRIOR(MERGE_LIKENESS, 0.9, 0.7)
MERGE_PRIOR(MERGE_WEIGHTED, -1.7, 0)

/* The same for memberships. beliefs.c describes the features. */
MEMBER_PRIOR(MEMBER_BIAS, -0.1, 0.65)
MEMBER_PRIOR(MEMBER_SAMPLED, 0.75, 0.3)
MEMBER_PRIOR(MEMBER_FRINGE, -6, 2.5)
MEMBER_PRIOR(MEMBER_DENIED, -1.8, 1.3)
MEMBER_PRIOR(MEMBER_CONFIRMED, 1.1, 1.3)
MEMBER_PRIOR(MEMBER_LINK_SHARE, 0.0, 1.3)
MEMBER_PRIOR(MEMBER_SIZE, -0.05, 0.4)
MEMBER_PRIOR(MEMBER_AT_HOME, 0.0, 0.65)
MEMBER_PRIOR(MEMBER_DENSITY, 0.2, 1.3)
MEMBER_PRIOR(MEMBER_LINKS, 0.3, 0.5)
MEMBER_PRIOR(MEMBER_SECOND, -0.3, 1.8)
MEMBER_PRIOR(MEMBER_ALONE, 0.85, 1.3)
MEMBER_PRIOR(MEMBER_ALONE_PULL, 3.9, 1.3)
MEMBER_PRIOR(MEMBER_CLOSENESS, -0.15, 0.75)
MEMBER_PRIOR(MEMBER_DEGREE, 0.1, 0.25)
MEMBER_PRIOR(MEMBER_HOME_SIZE, 0.1, 0.4)

/* The sampler. */
TUNED(weight_power, 1.3)      /* the spread of the logarithm of edges' counts, if weights tell much */
TUNED(blocks_per_block, 0.15) /* the prior weight of a new block, for each that exists */
TUNED(trial_cut_chance, 0.97) /* in a cold start, halves that are less surely one are cut on trial */
TUNED(dense_half, 0.45)       /* halves with this share of their pairs linked are held apart */
TUNED(split_contrast, 20)     /* by lowering the odds of an edge inside one, at most to this */

/* Answers. */
TUNED(answer_gain, 1.4)       /* on an answer's log-odds in the sampler, which is too sure of edges */
TUNED(least_overlap, 0.03)    /* the chance that nodes of two communities share one all the same */
TUNED(independent_evidence, 3)/* answers on one border add up in full to these log-odds */
TUNED(denial_gain, 0.9)       /* on the log-odds of a "different" across a border */

/* Merges and the cover. */
TUNED(moderation, 0.1)        /* how far doubt about the weights draws log-odds towards 0 */
TUNED(caution, 0.25)          /* a merge or split must be likely by so many standard deviations */
TUNED(over_chance, 1.5)       /* and, until answers show a coarse grain, have more edges by this */
TUNED(surest_merge, 4.5)      /* log-odds from the edges alone, so that answers can outweigh them */
TUNED(rival_share, 0.8)         /* how far other hosts add to the chance that a community is a piece */
TUNED(likeliest_chance, 0.17) /* enough for a node's likeliest community */
TUNED(leftover_ratio, 23)     /* a community so many times under the typical size is left out, */
TUNED(leftover_power, 0.9)    /* or less, by this power of the blocks that the typical one has, */
TUNED(leftover_share, 0.12)   /* as long as those hold at most this share of the nodes */

/* A representative's merit is its share of samples at home, and these. */
TUNED(merit_elsewhere, 0.33)  /* off, for its samples in other blocks */
TUNED(merit_purity, 0.2)      /* for the share of its edges that stay at home */
TUNED(merit_links, 0.075)     /* for the logarithm of their number */
TUNED(merit_answer, 0.08)     /* for an answer that confirms it, and off for one that does not */
TUNED(merit_reuse, 0.01)      /* off, for each time that it was asked about */

/* What a bit of information is worth to `guided`, against one on a membership. */
TUNED(merge_stake, 4.7)
TUNED(recheck_stake, 1.6)
TUNED(leftover_stake, 0.17)
TUNED(merge_size_power, 0.14) /* a merge matters more between large communities, */
TUNED(member_size_power, 0.26)/* and a membership more in a small one */
TUNED(teaching_stake, 1.2)    /* extra for what an answer teaches about the rest of the network */
TUNED(overlap_doubt, 0.4)     /* bits, at least, in a second membership that no answer confirms */
TUNED(crowding, 0.76)         /* what a merge keeps of its worth for each better one beside it */

/* The sources of evidence. */
TUNED(neighbour_gain, 0.5)    /* links added between like nodes, for each link, if they are as good */
TUNED(blocks_prior, 0.33)     /* the first weight of the communities found with no answers */
TUNED(weighing_steps, 15)
TUNED(least_noise, 0.05)      /* the variance of a label that no source explains */
TUNED(centroid_gain, 0.5)     /* on a node's cosine with a community's centroid */
TUNED(centroid_sharpness, 20) /* bits for each unit of score, in sharing a node among centroids */
TUNED(score_bias, 0.5)        /* the prior means in the log-odds of a membership */
TUNED(score_weight, 3)
TUNED(margin_weight, 5)
TUNED(novelty_prior, 0.7)     /* the chance, before any label, that a block is a new community */
TUNED(novelty_weight, 5)      /* off its log-odds, for each unit of its best score */
TUNED(sampler_prior, 0.8)     /* the sampler's share before any forecast, if labels follow the links */
TUNED(sampler_prior_strength, 1)
TUNED(block_trust, 1.2)        /* its least share, if its blocks are the communities */
TUNED(few_communities, 12)    /* with no more, in the sampler's view, pairs start to place nodes */
TUNED(few_links, 2.5)         /* as they do with fewer links for each node */
TUNED(most_proven, 24)        /* and they stop at more proven ones, a lone node counting twice */

/* What a node is worth to `sort`. */
TUNED(doubt_power, 0.9)       /* of its own doubt, against the variance that it would settle */
TUNED(cost_power, 0.5)        /* of its memberships, each of which is an answer */
TUNED(curiosity, 0.02)        /* the least doubt in a community where nothing was placed */

/* What is reported, and decides nothing. */
TUNED(strength_bias, 0)       /* on the log-odds of a membership's strength */

/* clang-format on */
