#ifndef KITH_EXPORT_REPORT_PAGE_H
#define KITH_EXPORT_REPORT_PAGE_H

/* What the sections of the report share. Each shows a bounded part of what there is, and says
 * what it leaves out. */

#include <inttypes.h>
#include <math.h>

#include "export/writers.h"

typedef struct kith_page {
    FILE *out;
    const kith_session *loop;
    const kith_session_facts *session;
    const kith_graph *graph;
    const kith_state *state;
    const kith_detector_row *lead;
    const kith_task *task;
} kith_page;

/* A name or value of the user's, escaped, and cut short if it is very long. */
void kith_page_text(const kith_page *page, const char *text);
/* The same, in at most this many characters. */
void kith_page_clipped(const kith_page *page, const char *text, size_t most);
void kith_page_node(const kith_page *page, uint32_t node);
/* Never "-0.00". */
void kith_page_decimal(const kith_page *page, double value, int decimals);
/* A table cell; a dash for NAN. */
void kith_page_figure(const kith_page *page, double value, int decimals);
/* A community's colour, by its place; KITH_NONE is grey. */
uint32_t kith_page_rgb(const kith_page *page, uint32_t community);

void kith_page_style(const kith_page *page);

/* The sections. False when memory runs out. */
bool kith_page_drawing(const kith_page *page);
bool kith_page_curves(const kith_page *page);
bool kith_page_detectors(const kith_page *page);
bool kith_page_communities(const kith_page *page);
bool kith_page_agreement(const kith_page *page);
bool kith_page_settings(const kith_page *page);

#endif
