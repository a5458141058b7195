#include "detect/slpa/speakers.h"

enum { PIECE = 1024 };

/* Returns the row's length, and fills it in unless it is NULL. */
static uint32_t list_row(const kith_graph *graph, const kith_slpa_order *seating, uint32_t node,
                         uint32_t *row)
{
    const kith_span neighbours = kith_graph_neighbours(graph, node);
    const kith_span must = kith_constraints_must(seating->constraints, seating->seat_of[node]);
    const kith_span cannot = kith_constraints_cannot(seating->constraints, seating->seat_of[node]);
    if (!row && !must.count && !cannot.count)
        return neighbours.count;
    uint32_t count = 0;
    for (uint32_t i = 0; i < neighbours.count; i++) {
        const uint32_t seat = seating->seat_of[neighbours.items[i]];
        if (cannot.count && kith_span_has(cannot, seat))
            continue;
        if (row)
            row[count] = seat;
        count++;
    }
    for (uint32_t i = 0; i < must.count; i++) {
        if (kith_span_has(neighbours, seating->node_at[must.items[i]]))
            continue;
        if (row)
            row[count] = must.items[i];
        count++;
    }
    return count;
}

typedef struct listing {
    const kith_graph *graph;
    const kith_slpa_order *seating;
    kith_speakers *speakers;
} listing;

static void measure_rows(const void *context, uint32_t first, uint32_t end)
{
    const listing *work = context;
    for (uint32_t seat = first; seat < end; seat++)
        work->speakers->offsets[seat + 1] =
            list_row(work->graph, work->seating, work->seating->node_at[seat], NULL);
}

static void fill_rows(const void *context, uint32_t first, uint32_t end)
{
    const listing *work = context;
    const kith_speakers *speakers = work->speakers;
    for (uint32_t node = first; node < end; node++)
        list_row(work->graph, work->seating, node,
                 speakers->seats + speakers->offsets[work->seating->seat_of[node]]);
}

bool kith_speakers_list(kith_speakers *speakers, const kith_graph *graph,
                        const kith_slpa_order *seating, const kith_crew *crew)
{
    const uint32_t count = graph->node_count;
    uint64_t *offsets = kith_alloc((size_t)count + 1, sizeof *offsets);
    *speakers = (kith_speakers){.count = count, .offsets = offsets};
    if (!offsets)
        return false;
    const listing work = {graph, seating, speakers};
    kith_parallel(crew->threads, count, PIECE, measure_rows, &work);
    for (uint32_t seat = 0; seat < count; seat++)
        offsets[seat + 1] += offsets[seat];
    speakers->seats = kith_alloc(offsets[count] + KITH_BATCH_STRIDE, sizeof *speakers->seats);
    if (!speakers->seats)
        return false;
    kith_parallel(crew->threads, count, PIECE, fill_rows, &work);
    return true;
}

void kith_speakers_release(kith_speakers *speakers)
{
    free(speakers->offsets);
    free(speakers->seats);
}
