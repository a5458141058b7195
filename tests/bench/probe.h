#ifndef KITH_BENCH_PROBE_H
#define KITH_BENCH_PROBE_H

/* A probe takes one measurement in a process of its own, and prints a "KEY VALUE" line for each
 * figure. Any failure ends the process. */

#include "detect/detector.h"

typedef struct probe {
    const char *edges;
    const char *truth;      /* or NULL */
    char *const *arguments; /* the probe's own */
    kith_task task;
} probe;

extern kith_error probe_error;
/* Pass &probe_error to the call. */
void probe_check(kith_status status);
double probe_number(const char *text);
void probe_report(const char *key, double value);

kith_graph *probe_graph(const probe *asked);
kith_cover *probe_truth(const probe *asked, const kith_graph *graph); /* or NULL */
/* The truth's answer; without one, whether the two have a neighbour in common. */
kith_relation probe_answer(const kith_graph *graph, const kith_cover *truth, uint32_t a,
                           uint32_t b);

/* Forgets the peak memory so far, and returns the time. */
double probe_start(void);
/* Reports the "seconds" and the peak "bytes" since probe_start. */
void probe_stop(double started);

void probe_generate(const probe *asked);
void probe_load(const probe *asked);
void probe_detect(const probe *asked);
void probe_select(const probe *asked);
void probe_score(const probe *asked);
void probe_session(const probe *asked);
void probe_resume(const probe *asked);
void probe_library(const probe *asked);
void probe_nearest(const probe *asked);
void probe_igraph_load(const probe *asked);
void probe_igraph_lpa(const probe *asked);
void probe_igraph_leiden(const probe *asked);

#endif
