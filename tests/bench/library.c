/* The installed API, as a C program calls it. */
#include "kith/kith.h"
#include "probe.h"

void probe_library(const probe *asked)
{
    kith_network *network = NULL;
    kith_result *result = NULL;
    const double started = probe_start();
    probe_check(kith_network_read(asked->edges, &network, &probe_error));
    probe_check(kith_network_detect(network, asked->arguments[0], NULL, 1, &result, &probe_error));
    kith_result_free(result);
    kith_network_free(network);
    probe_stop(started);
}
