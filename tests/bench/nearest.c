/* Near neighbours among rows of raw floats, which stand in the place of the network. */
#include <stdio.h>

#include "graph/features/features.h"
#include "probe.h"

static void check_io(bool ok, const char *path)
{
    if (!ok)
        probe_check(kith_fail(&probe_error, KITH_ERROR_IO, "cannot use %s", path));
}

void probe_nearest(const probe *asked)
{
    const uint32_t rows = (uint32_t)probe_number(asked->arguments[0]);
    const uint32_t width = (uint32_t)probe_number(asked->arguments[1]);
    const uint32_t count = (uint32_t)probe_number(asked->arguments[2]);
    kith_vectors vectors;
    FILE *file = fopen(asked->edges, "rb");
    check_io(kith_vectors_make(&vectors, rows, width) && file, asked->edges);
    for (uint32_t row = 0; row < rows; row++)
        check_io(fread(kith_vectors_row(&vectors, row), sizeof(float), width, file) == width,
                 asked->edges);
    fclose(file);

    kith_nearest nearest;
    const double started = probe_start();
    if (!kith_find_nearest(&vectors, count, &asked->task, &nearest))
        probe_check(kith_fail_memory(&probe_error));
    probe_stop(started);

    file = fopen(asked->arguments[3], "wb");
    check_io(file && fwrite(nearest.nodes, sizeof(uint32_t) * nearest.count, rows, file) == rows &&
                 fclose(file) == 0,
             asked->arguments[3]);
    kith_nearest_release(&nearest);
    kith_vectors_release(&vectors);
}
