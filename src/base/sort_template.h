/* An in-place radix sort, most significant byte first. sort.c includes this once for each width. */

static void SORT_NAME(insertion_sort)(SORT_ITEM *items, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const SORT_ITEM item = items[i];
        size_t at = i;
        for (; at > 0 && items[at - 1] > item; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

/* Groups the items by the byte at `shift`; `ends` gets where each group stops. */
static void SORT_NAME(distribute)(SORT_ITEM *items, size_t count, unsigned shift, size_t ends[256])
{
    size_t next[256];
    memset(ends, 0, sizeof next);
    for (size_t i = 0; i < count; i++)
        ends[(items[i] >> shift) & 255]++;
    for (size_t digit = 0, total = 0; digit < 256; digit++) {
        next[digit] = total;
        ends[digit] = total += ends[digit];
    }
    for (size_t digit = 0; digit < 256; digit++)
        while (next[digit] < ends[digit]) {
            SORT_ITEM item = items[next[digit]];
            for (size_t home; (home = (item >> shift) & 255) != digit;) {
                const SORT_ITEM displaced = items[next[home]];
                items[next[home]++] = item;
                item = displaced;
            }
            items[next[digit]++] = item;
        }
}

/* Least significant byte first, through a copy. For a few small numbers this is several times
 * faster, since it has no branch that depends on them. */
static void SORT_NAME(sort_few)(SORT_ITEM *items, size_t count, unsigned width)
{
    SORT_ITEM copy[FEW_ITEMS];
    for (unsigned shift = 0; shift < width; shift += 8) {
        uint32_t next[256] = {0};
        memcpy(copy, items, count * sizeof *items);
        for (size_t i = 0; i < count; i++)
            next[(copy[i] >> shift) & 255]++;
        for (uint32_t digit = 0, total = 0; digit < 256; digit++) {
            const uint32_t size = next[digit];
            next[digit] = total;
            total += size;
        }
        for (size_t i = 0; i < count; i++)
            items[next[(copy[i] >> shift) & 255]++] = copy[i];
    }
}

void SORT_NAME(kith_sort)(SORT_ITEM *items, size_t count)
{
    if (count < 64) {
        SORT_NAME(insertion_sort)(items, count);
        return;
    }
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= items[i] ^ items[0];
    if (!differing)
        return;
    const unsigned width = 64 - (unsigned)__builtin_clzll(differing);
    if (count <= FEW_ITEMS && width <= 24) {
        SORT_NAME(sort_few)(items, count, width);
        return;
    }
    size_t ends[256];
    SORT_NAME(distribute)(items, count, width > 8 ? width - 8 : 0, ends);
    for (size_t digit = 0, start = 0; width > 8 && digit < 256; start = ends[digit++])
        if (ends[digit] - start > 1)
            SORT_NAME(kith_sort)(items + start, ends[digit] - start);
}

size_t SORT_NAME(kith_unique)(SORT_ITEM *items, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || items[i] != items[kept - 1])
            items[kept++] = items[i];
    return kept;
}

#undef SORT_ITEM
#undef SORT_NAME
