#ifndef KITH_TUI_VIEWS_CHART_H
#define KITH_TUI_VIEWS_CHART_H

#include "tui/views/measure.h"

typedef struct tui_series {
    const kith_detector_row *row;
    tui_style style;
    bool dotted;
} tui_series;

/* The measure against the number of answers, with axes. Later series lie over earlier ones. */
void tui_chart_draw(tui_box box, tui_measure measure, const tui_series *series, size_t count);

#endif
