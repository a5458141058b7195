#ifndef KITH_IO_WRITE_PALETTE_H
#define KITH_IO_WRITE_PALETTE_H

#include <stdint.h>

enum { KITH_PALETTE_SIZE = 9, KITH_PALETTE_GREY = 0xb4b8be };

/* Paul Tol's "muted" scheme, which readers with any common colour blindness can tell apart, as
 * 0xRRGGBB. Dark and light take turns, so that neighbours in it differ in grey too. */
static inline uint32_t kith_palette_rgb(uint32_t index)
{
    static const uint32_t colours[KITH_PALETTE_SIZE] = {
        0xcc6677, 0x332288, 0xddcc77, 0x117733, 0x88ccee, 0x882255, 0x44aa99, 0xaa4499, 0x999933};
    return colours[index % KITH_PALETTE_SIZE];
}

/* A community's colour by its number. 0, for no community, is grey. */
static inline uint32_t kith_community_rgb(uint32_t number)
{
    return number ? kith_palette_rgb(number - 1) : KITH_PALETTE_GREY;
}

#endif
