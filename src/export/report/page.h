#ifndef KITH_EXPORT_REPORT_PAGE_H
#define KITH_EXPORT_REPORT_PAGE_H

/* What the sections of the report share. Each shows a bounded part of what there is, and says
 * what it leaves out. */

#include <inttypes.h>
#include <math.h>

#include "draw/scene.h"
#include "export/writers.h"
#include "io/write/described.h"

typedef struct kith_page {
    FILE *out;
    const kith_session *session;
    const kith_session_facts *facts;
    const kith_graph *graph;
    const kith_state *state;
    const kith_detector_row *lead;
    const kith_task *task;
    const kith_described_cover *described;
    const kith_scene *scene;
    uint32_t *colours;    /* of each community in the scene */
    kith_u32s listed;     /* the communities that get a row and a card, largest first */
    uint64_t confirmed;   /* memberships */
    uint32_t overlapping; /* nodes */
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
/* Whether the node is in several communities, other than by one lying in another. */
bool kith_page_is_shared(const kith_page *page, uint32_t node);
/* Only such a detector reads the node columns. */
bool kith_page_lead_has_model(const kith_page *page);
/* Adds "iterations=100, threshold=0.1". */
void kith_put_settings(const kith_setting *list, const kith_settings *settings, kith_text *text);

void kith_page_style(const kith_page *page);

/* The sections. False when memory runs out. */
bool kith_page_drawing(const kith_page *page);
bool kith_page_tree(const kith_page *page);
bool kith_page_audit(const kith_page *page);
bool kith_page_evidence(const kith_page *page);
bool kith_page_methods(const kith_page *page);
bool kith_page_curves(const kith_page *page);
bool kith_page_detectors(const kith_page *page);
bool kith_page_communities(const kith_page *page);
bool kith_page_agreement(const kith_page *page);
bool kith_page_settings(const kith_page *page);

#endif
