#include "tui/palette.h"

static const char *const marks[] = {"●", "■", "▲", "◆", "▼", "✚", "►", "✦", "◄", "□", "△", "◇"};

enum { MARKS = KITH_COUNT(marks) };

/* How many communities have each colour, each mark, and both. */
typedef struct usage {
    uint32_t colours[TUI_MOST_COMMUNITY_COLOURS], marks[MARKS];
    uint32_t both[TUI_MOST_COMMUNITY_COLOURS][MARKS];
} usage;

/* A look is stored as its colour times MARKS, plus its mark. */
static uint32_t look_of(const tui_palette *palette, uint32_t number)
{
    const uint32_t stored = kith_map_get(&palette->looks, number);
    const uint32_t colours = tui_community_colours(), turn = (number - 1) / MARKS;
    return stored != KITH_NONE ? stored
                               : (number - 1) % colours * MARKS + (number - 1 + turn) % MARKS;
}

static void count_in(usage *used, uint32_t look)
{
    used->colours[look / MARKS]++;
    used->marks[look % MARKS]++;
    used->both[look / MARKS][look % MARKS]++;
}

/* Gives the community the rarest colour and mark; of equals, those that it has. */
static void take_rarest(tui_palette *palette, usage *used, uint32_t number)
{
    const uint32_t own = look_of(palette, number);
    uint32_t colour = own / MARKS, mark = own % MARKS;
    for (uint32_t other = 0; other < tui_community_colours(); other++)
        if (used->colours[other] < used->colours[colour])
            colour = other;
    const uint32_t *with_colour = used->both[colour];
    for (uint32_t other = 0; other < MARKS; other++)
        if (with_colour[other] < with_colour[mark] ||
            (with_colour[other] == with_colour[mark] && used->marks[other] < used->marks[mark]))
            mark = other;
    kith_map_put(&palette->looks, number, colour * MARKS + mark);
    count_in(used, look_of(palette, number));
}

void tui_palette_follow(tui_palette *palette, const kith_state *state, uint64_t version)
{
    if (palette->version == version)
        return;
    palette->version = version;
    const uint32_t count = state->cover->community_count;
    usage used = {0};
    kith_u32s lacking = {0};
    for (uint32_t c = 0; c < count; c++) {
        const uint32_t number = state->identities[c].number, look = look_of(palette, number);
        const bool taken = (count <= tui_community_colours() && used.colours[look / MARKS]) ||
                           (count <= MARKS && used.marks[look % MARKS]);
        if (kith_map_has(&palette->looks, number) && !taken)
            count_in(&used, look);
        else if (!kith_vec_push(&lacking, number))
            break;
    }
    kith_sort_u32(lacking.items, lacking.count);
    for (size_t i = 0; i < lacking.count; i++)
        take_rarest(palette, &used, lacking.items[i]);
    free(lacking.items);
}

void tui_palette_tell_apart(tui_palette *palette, const kith_state *state, const kith_span *lists,
                            size_t count)
{
    /* The oldest first, so that it is the newer of two that changes. */
    uint32_t numbers[MARKS];
    size_t listed = 0;
    for (size_t list = 0; list < count; list++)
        for (uint32_t i = 0; i < lists[list].count && i < MARKS / count; i++)
            numbers[listed++] = state->identities[lists[list].items[i]].number;
    kith_sort_u32(numbers, listed);
    listed = kith_unique_u32(numbers, listed);
    usage used = {0};
    size_t clashing = 0;
    for (size_t i = 0; i < listed; i++) {
        const uint32_t look = look_of(palette, numbers[i]);
        if (used.marks[look % MARKS] ||
            (listed <= tui_community_colours() && used.colours[look / MARKS]))
            numbers[clashing++] = numbers[i];
        else
            count_in(&used, look);
    }
    for (size_t i = 0; i < clashing; i++)
        take_rarest(palette, &used, numbers[i]);
}

tui_look tui_palette_look(const tui_palette *palette, uint32_t number)
{
    const uint32_t look = look_of(palette, number);
    return (tui_look){TUI_FIRST_COMMUNITY + look / MARKS, marks[look % MARKS]};
}

void tui_palette_release(tui_palette *palette)
{
    kith_map_release(&palette->looks);
}
