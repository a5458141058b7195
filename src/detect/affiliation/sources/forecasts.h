#ifndef KITH_DETECT_AFFILIATION_SOURCES_FORECASTS_H
#define KITH_DETECT_AFFILIATION_SOURCES_FORECASTS_H

/* What the sampler believed before it was told. Once it has heard a placement it agrees with it,
 * so only these can show how far to trust it. This is all that the sources save. */

#include "base/bytes.h"
#include "detect/affiliation/posterior.h"

enum { KITH_FORECAST_ROOM = 4 };

/* The sampler's chances for a node, just before it was placed. */
typedef struct kith_node_forecast {
    uint32_t node;
    uint32_t next_id; /* no stated community had this id yet, or a higher one */
    float untouched;  /* of its likeliest community that nobody had touched */
    uint32_t count;
    uint32_t ids[KITH_FORECAST_ROOM];
    float chances[KITH_FORECAST_ROOM];
} kith_node_forecast;

/* Zero is empty. */
typedef struct kith_forecasts {
    uint32_t *blocks; /* by node: its likeliest community before the first answer, or KITH_NONE */
    KITH_VEC(kith_node_forecast) list; /* oldest first */
    kith_u32s placed;                  /* ascending: all nodes with a confirmed community */
} kith_forecasts;

/* These are false when memory runs out. */
bool kith_forecasts_keep_blocks(kith_forecasts *forecasts, const kith_posterior *before);
/* Lists the nodes with a confirmed community, ascending. */
bool kith_list_placed(const kith_stated *stated, kith_u32s *placed);
/* Notes what `before` says of the newly placed nodes, and forgets nodes that no longer are. It
 * takes over `placed`. */
bool kith_forecasts_update(kith_forecasts *forecasts, kith_u32s placed,
                           const kith_posterior *before);

void kith_forecasts_release(kith_forecasts *forecasts);
void kith_forecasts_save(const kith_forecasts *forecasts, uint32_t node_count, kith_text *bytes);
/* Faults show in the reader. */
void kith_forecasts_load(kith_forecasts *forecasts, uint32_t node_count, kith_reader *bytes);

#endif
