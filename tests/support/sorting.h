#ifndef KITH_TESTS_SORTING_H
#define KITH_TESTS_SORTING_H

/* An interview in which the oracle places nodes. Each membership costs one answer. */

#include "support/interview.h"

/* Give it the interview, and zeros for the rest. */
typedef struct sorting {
    interview *talk;
    kith_u32s met;    /* the true communities, in the order of their ids */
    kith_u64s placed; /* each an id above a node */
    kith_u32s members;
    uint32_t suggested, first_right, top3_right; /* nodes; only stated communities count as right */
} sorting;

void sorting_end(sorting *sorted);
/* Asks and reruns as `simulate` does, until the budget or the questions run out. */
void sorting_ask(sorting *sorted, uint32_t budget);
/* Places nodes that nobody asked for, drawn at random, and then reruns. */
void sorting_volunteer(sorting *sorted, uint32_t budget);
/* Of the nodes not placed: the share whose strongest community is a true one of theirs. */
double sorting_accuracy(const sorting *sorted);

#endif
