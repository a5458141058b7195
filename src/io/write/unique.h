#ifndef KITH_IO_WRITE_UNIQUE_H
#define KITH_IO_WRITE_UNIQUE_H

#include "base/strings.h"

/* Fills the empty `unique` with the names, where each that is not the only one of its spelling has
 * its key after it in brackets. `*repeated` counts those. False when memory runs out. */
bool kith_make_unique(const kith_strings *names, const kith_strings *keys, kith_strings *unique,
                      uint32_t *repeated);

#endif
