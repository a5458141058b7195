/* Every tuned constant of `affiliation` and `guided`. scripts/fit-model.py rewrites the numbers.
 * Whoever includes this defines the three macros first. */

/* clang-format off */

/* The mean and the spread, over networks, of each weight. merge.c describes the features. */
MERGE_PRIOR(MERGE_BIAS, -2.68, 1.15)
MERGE_PRIOR(MERGE_OF_HALVES, 5.53, 1.36)
MERGE_PRIOR(MERGE_DISTANT, -0.94, 1.5)
MERGE_PRIOR(MERGE_VOLUME_SHARE, 1.5, 0.51)
MERGE_PRIOR(MERGE_OUTER_SHARE, 1.99, 1.43)
MERGE_PRIOR(MERGE_LIKENESS, 0.864, 0.675)
MERGE_PRIOR(MERGE_SMALLER_SIZE, 0.0575, 0.494)
MERGE_PRIOR(MERGE_LARGER_SIZE, -0.541, 0.371)
MERGE_PRIOR(MERGE_LARGER_OUTER_SHARE, 2.08, 0.919)
MERGE_PRIOR(MERGE_FRAGMENT, 0.473, 0.515)
MERGE_PRIOR(MERGE_OPENNESS, 1.09, 0.883)
MERGE_PRIOR(MERGE_DENSITY, -0.447, 0.57)
MERGE_PRIOR(MERGE_LARGER_REACH, 0.561, 0.441)
MERGE_PRIOR(MERGE_COARSENESS, 0.52, 0.302)
MERGE_PRIOR(MERGE_CLOSENESS, 1.34, 0.852)
MERGE_PRIOR(MERGE_WEIGHTED, -1.61, 0)

/* The same for memberships. beliefs.c describes the features. */
MEMBER_PRIOR(MEMBER_BIAS, 0.0108, 0.516)
MEMBER_PRIOR(MEMBER_SAMPLED, 0.926, 0.228)
MEMBER_PRIOR(MEMBER_FRINGE, -9.02, 2.5)
MEMBER_PRIOR(MEMBER_DENIED, -1.93, 1.55)
MEMBER_PRIOR(MEMBER_CONFIRMED, 0.924, 1.24)
MEMBER_PRIOR(MEMBER_LINK_SHARE, 0.835, 1.76)
MEMBER_PRIOR(MEMBER_SIZE, -0.0616, 0.417)
MEMBER_PRIOR(MEMBER_AT_HOME, 0.0305, 0.774)
MEMBER_PRIOR(MEMBER_DENSITY, -0.0308, 1.44)
MEMBER_PRIOR(MEMBER_LINKS, 0.224, 0.567)
MEMBER_PRIOR(MEMBER_SECOND, -0.568, 2.03)
MEMBER_PRIOR(MEMBER_ALONE, 0.968, 1.31)
MEMBER_PRIOR(MEMBER_ALONE_PULL, 3.94, 1.17)
MEMBER_PRIOR(MEMBER_CLOSENESS, -0.314, 0.925)
MEMBER_PRIOR(MEMBER_DEGREE, -0.089, 0.204)
MEMBER_PRIOR(MEMBER_HOME_SIZE, 0.0877, 0.398)

/* The sampler. */
TUNED(weight_power, 1.02)         /* the spread of the logarithm of edges' counts, if weights tell much */
TUNED(blocks_per_block, 0.138)    /* the prior weight of a new block, for each that exists */
TUNED(trial_cut_chance, 0.973)    /* in a cold start, halves that are less surely one are cut on trial */
TUNED(dense_half, 0.452)          /* halves with this share of their pairs linked are held apart */
TUNED(split_contrast, 22.3)       /* by lowering the odds of an edge inside one, at most to this */

/* Answers. */
TUNED(answer_gain, 1.44)          /* on an answer's log-odds in the sampler, which is too sure of edges */
TUNED(least_overlap, 0.0305)      /* the chance that nodes of two communities share one all the same */
TUNED(independent_evidence, 3.38) /* answers on one border add up in full to these log-odds */
TUNED(denial_gain, 1.06)          /* on the log-odds of a "different" across a border */
TUNED(parting_margin, 4.01)       /* standard deviations over chance, for corrections across a border */

/* Merges and the cover. */
TUNED(moderation, 0.107)          /* how far doubt about the weights draws log-odds towards 0 */
TUNED(caution, 0.222)             /* a merge or split must be likely by so many standard deviations */
TUNED(surest_merge, 4.98)         /* log-odds from the edges alone, so that answers can outweigh them */
TUNED(rival_share, 0.749)         /* how far other hosts add to the chance that a community is a piece */
TUNED(piece_ratio, 2.01)          /* a community so many times under the typical size may be a piece, */
TUNED(piece_gain, 1.99)           /* by this factor on a host's share of the nodes */
TUNED(member_chance, 0.528)       /* enough for a membership, */
TUNED(likeliest_chance, 0.169)    /* and for a node's likeliest community */
TUNED(leftover_ratio, 20.7)       /* a community so many times under the typical size is left out, */
TUNED(leftover_power, 0.888)      /* or less, by this power of the blocks that the typical one has, */
TUNED(leftover_share, 0.118)      /* as long as those hold at most this share of the nodes */

/* A representative's merit is its share of samples at home, and these. */
TUNED(merit_elsewhere, 0.333)     /* off, for its samples in other blocks */
TUNED(merit_purity, 0.218)        /* for the share of its edges that stay at home */
TUNED(merit_links, 0.0672)        /* for the logarithm of their number */
TUNED(merit_answer, 0.0883)       /* for an answer that confirms it, and off for one that does not */
TUNED(merit_reuse, 0.0102)        /* off, for each time that it was asked about */

/* What a bit of information is worth to `guided`, against one on a membership. */
TUNED(merge_stake, 4.79)
TUNED(recheck_stake, 1.63)
TUNED(leftover_stake, 0.18)
TUNED(merge_size_power, 0.141)    /* a merge matters more between large communities, */
TUNED(member_size_power, 0.228)   /* and a membership more in a small one */
TUNED(teaching_stake, 1.31)       /* extra for what an answer teaches about the rest of the network */
TUNED(overlap_doubt, 0.449)       /* bits, at least, in a second membership that no answer confirms */
TUNED(crowding, 0.801)            /* what a merge keeps of its worth for each better one beside it */

/* The sources of evidence. */
TUNED(neighbour_gain, 0.5)        /* links added between like nodes, for each link, if they are as good */
TUNED(blocks_prior, 0.301)        /* the first weight of the communities found with no answers */
TUNED(steps_per_label, 0.512)     /* in weighing the sources */
TUNED(most_weighing_steps, 12.1)
TUNED(least_noise, 0.0461)        /* the variance of a label that no source explains */
TUNED(centroid_gain, 0.499)       /* on a node's cosine with a community's centroid */
TUNED(centroid_sharpness, 21)     /* bits for each unit of score, in sharing a node among centroids */
TUNED(score_bias, 0.387)          /* the prior means in the log-odds of a membership */
TUNED(score_weight, 3.74)
TUNED(margin_weight, 4.21)
TUNED(novelty_prior, 0.638)       /* the chance, before any label, that a block is a new community */
TUNED(novelty_weight, 5.2)        /* off its log-odds, for each unit of its best score */
TUNED(sampler_prior, 0.808)       /* the sampler's share before any forecast, if labels follow the links */
TUNED(sampler_prior_strength, 0.991)
TUNED(block_trust, 1)             /* its least share, if its blocks are the communities */
TUNED(few_communities, 10.8)      /* with no more, in the sampler's view, pairs start to place nodes */
TUNED(few_links, 2.65)            /* as they do with fewer links for each node */
TUNED(most_proven, 24.6)          /* and they stop at more proven ones, a lone node counting twice */

/* What a node is worth to `sort`. */
TUNED(doubt_power, 0.613)         /* of its own doubt, against the variance that it would settle */
TUNED(cost_power, 0.488)          /* of its memberships, each of which is an answer */
TUNED(curiosity, 0.0192)          /* the least doubt in a community where nothing was placed */

/* What is reported, and decides nothing. */
TUNED(strength_bias, 0.242)       /* the log-odds of a membership's strength, from those of its chance */
TUNED(strength_slope, 0.579)
TUNED(member_errors, 1.58)        /* wrong memberships, for each that the chances expect, */
TUNED(merge_errors, 1.12)         /* and for each node on a side of a merge that is as likely as not */

/* clang-format on */
