#ifndef KITH_ASK_INFORMATIVE_H
#define KITH_ASK_INFORMATIVE_H

/* Which nodes it would teach the model most to place. */

#include "ask/strategy.h"

/* Where the model has a node. */
typedef struct kith_option {
    uint32_t community; /* of the chances */
    float chance;
} kith_option;

enum { KITH_MOST_OPTIONS = 9 };

/* `chances` are those of kith_model_chances. Fills in the node's likeliest communities, best first,
 * and says how many. */
uint32_t kith_options_of(const kith_cover *chances, uint32_t node,
                         kith_option options[KITH_MOST_OPTIONS]);

/* Appends up to `wanted` of the nodes that are `open`, best first, and closes them. Each is chosen
 * as if the earlier ones in `nodes` had been answered. False when memory runs out. */
bool kith_informative_nodes(const kith_selection *selection, const kith_cover *chances, bool *open,
                            uint32_t wanted, kith_u32s *nodes);

#endif
