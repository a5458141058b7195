/* Agreement between annotators, over the pairs that two or more of them have answered: Cohen's
 * kappa for two, and for more Fleiss', in the form that lets the number of raters vary. */
#include <math.h>

#include "session/ledger_edit.h"

typedef struct ballots {
    kith_map voters;   /* the address of an annotator's name, to a number from 0 */
    double agreement;  /* summed over the shared pairs */
    double same_share; /* the same */
    double same_by[2]; /* must-links on shared pairs, of the first two voters */
    uint32_t shared;
} ballots;

static bool is_vote(const kith_word *word)
{
    return word->entry && word->entry->relation != KITH_NO_LINK;
}

static void count_pair_votes(ballots *tally, const kith_word *words, size_t count)
{
    double votes = 0, same = 0, same_by[2] = {0};
    for (const kith_word *word = words; word < words + count; word++) {
        if (!is_vote(word))
            continue;
        if (!kith_map_has(&tally->voters, (uintptr_t)word->annotator))
            kith_map_put(&tally->voters, (uintptr_t)word->annotator, (uint32_t)tally->voters.count);
        const bool says_same = word->entry->relation == KITH_MUST_LINK;
        same_by[kith_map_get(&tally->voters, (uintptr_t)word->annotator) % 2] += says_same;
        same += says_same;
        votes++;
    }
    if (votes < 2)
        return;
    const double different = votes - same;
    tally->agreement += (same * (same - 1) + different * (different - 1)) / (votes * (votes - 1));
    tally->same_share += same / votes;
    tally->same_by[0] += same_by[0];
    tally->same_by[1] += same_by[1];
    tally->shared++;
}

kith_status kith_ledger_agreement(const kith_ledger *ledger, kith_agreement *agreement,
                                  kith_error *error)
{
    ballots tally = {0};
    if (!kith_map_reserve(&tally.voters, ledger->annotators.count))
        return kith_fail_memory(error);
    for (size_t p = 0; p < ledger->pairs.count; p++)
        count_pair_votes(&tally, ledger->words.items,
                         kith_ledger_words(ledger, &ledger->pairs.items[p]));
    const bool two = tally.voters.count <= 2;
    *agreement = (kith_agreement){(uint32_t)tally.voters.count, tally.shared, NAN, NAN,
                                  two ? "Cohen" : "Fleiss"};
    kith_map_release(&tally.voters);
    if (!tally.shared)
        return KITH_OK;
    const double p = (two ? tally.same_by[0] : tally.same_share) / tally.shared;
    const double q = (two ? tally.same_by[1] : tally.same_share) / tally.shared;
    const double by_chance = p * q + (1 - p) * (1 - q);
    agreement->observed = tally.agreement / tally.shared;
    if (by_chance < 1)
        agreement->kappa = (agreement->observed - by_chance) / (1 - by_chance);
    return KITH_OK;
}
