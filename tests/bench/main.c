#include <stdio.h>
#include <string.h>

#include "probe.h"

enum { NAME = 1, EDGES, TRUTH, THREADS, OWN };

static const struct {
    const char *name, *usage;
    int argument_count;
    void (*run)(const probe *asked);
} probes[] = {
    {"generate", "NODES DEGREE MIXING", 3, probe_generate},
    {"load", "", 0, probe_load},
    {"detect", "DETECTOR ANSWERS", 2, probe_detect},
    {"select", "STRATEGY", 1, probe_select},
    {"score", "", 0, probe_score},
    {"session", "STRATEGY SESSION", 2, probe_session},
    {"resume", "SESSION", 1, probe_resume},
    {"library", "DETECTOR", 1, probe_library},
    {"nearest", "ROWS WIDTH NEIGHBOURS OUTPUT", 4, probe_nearest},
#ifdef KITH_HAVE_IGRAPH
    {"igraph-load", "", 0, probe_igraph_load},
    {"igraph-lpa", "", 0, probe_igraph_lpa},
    {"igraph-leiden", "", 0, probe_igraph_leiden},
#endif
};

/* What this build can measure, for the driver. */
static void list(void)
{
    for (size_t i = 0; i < KITH_COUNT(probes); i++)
        printf("probe %s\n", probes[i].name);
    for (size_t i = 0; i < kith_detector_count(); i++) {
        const kith_detector *detector = kith_detector_at(i);
        if (!detector->needs_layers)
            printf("%s %s\n", detector->slow ? "slow" : "detector", detector->name);
    }
}

int main(int count, char **arguments)
{
    if (count == 2 && strcmp(arguments[NAME], "list") == 0) {
        list();
        return 0;
    }
    for (size_t i = 0; i < KITH_COUNT(probes); i++) {
        if (count != OWN + probes[i].argument_count || strcmp(arguments[NAME], probes[i].name) != 0)
            continue;
        setvbuf(stdout, NULL, _IOLBF, 0);
        probes[i].run(&(probe){
            .edges = arguments[EDGES],
            .truth = strcmp(arguments[TRUTH], "-") == 0 ? NULL : arguments[TRUTH],
            .arguments = arguments + OWN,
            .task.threads = (uint32_t)probe_number(arguments[THREADS]),
        });
        return 0;
    }
    fputs("usage: kith_probe list\n", stderr);
    for (size_t i = 0; i < KITH_COUNT(probes); i++)
        fprintf(stderr, "       kith_probe %s EDGES TRUTH|- THREADS %s\n", probes[i].name,
                probes[i].usage);
    return 2;
}
