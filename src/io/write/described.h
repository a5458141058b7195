#ifndef KITH_IO_WRITE_DESCRIBED_H
#define KITH_IO_WRITE_DESCRIBED_H

#include <math.h>

#include "io/write.h"

static inline uint32_t kith_described_number(const kith_described_cover *described,
                                             uint32_t community)
{
    return described->numbers ? described->numbers[community] : community + 1;
}

/* "" when it has none. */
static inline const char *kith_described_name(const kith_described_cover *described,
                                              uint32_t community)
{
    const kith_strings *names = described->names ? described->names : &described->cover->names;
    return community < kith_strings_count(names) ? kith_strings_get(names, community) : "";
}

/* To four places, which is what a session keeps. */
static inline double kith_described_strength(const kith_described_cover *described,
                                             uint32_t community, uint32_t node)
{
    return round(kith_cover_strength(described->cover, community, node) * 1e4) / 1e4;
}

static inline bool kith_described_confirmed(const kith_described_cover *described,
                                            uint32_t community, uint32_t node)
{
    const kith_cover *cover = described->cover;
    const uint32_t place = kith_span_find(kith_cover_members(cover, community), node);
    return described->confirmed && place != KITH_NONE &&
           described->confirmed[cover->member_offsets[community] + place];
}

static inline uint32_t kith_described_confirmed_count(const kith_described_cover *described,
                                                      uint32_t community)
{
    const uint64_t *offsets = described->cover->member_offsets + community;
    uint32_t count = 0;
    for (uint64_t place = offsets[0]; described->confirmed && place < offsets[1]; place++)
        count += described->confirmed[place];
    return count;
}

static inline uint32_t kith_described_parent(const kith_described_cover *described,
                                             uint32_t community)
{
    return described->parents ? described->parents[community] : KITH_NONE;
}

#endif
