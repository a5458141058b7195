#ifndef KITH_IO_READ_FINGERPRINTS_H
#define KITH_IO_READ_FINGERPRINTS_H

/* Chemical fingerprints, as the features of molecules: each bit that is set is one. */

#include "io/read/stream/feed.h"

/* The place in `ids` of the feature for this bit; KITH_NONE when memory runs out. `known` spares
 * the look-up next time; it starts empty, and the caller frees it. */
uint32_t kith_bit_feature(kith_interner *ids, kith_u32s *known, size_t bit);

/* Whether the cells are all strings of 0 and 1 too long to be ids. */
bool kith_are_bit_strings(const kith_strings *cells);
/* Whether nearly all are molecules written as SMILES. */
bool kith_are_smiles(const kith_strings *cells);
/* Sentences with the command that turns structures into fingerprints. */
extern const char kith_fingerprint_advice[];

/* The FPS format of chemfp, which Open Babel writes too: a fingerprint in hexadecimal, a tab and an
 * id on each line, below a header of lines that start with #. */
bool kith_looks_like_fps(const kith_feed *input);
void kith_read_fps(kith_feed *input, kith_interner *ids, kith_u64s *pairs);

#endif
