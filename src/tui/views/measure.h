#ifndef KITH_TUI_VIEWS_MEASURE_H
#define KITH_TUI_VIEWS_MEASURE_H

/* What detectors are compared by: the scores, and how often they predicted the user. */

#include "tui/view.h"

/* TUI_PREDICTED, or a kith_score_id plus one. */
typedef uint32_t tui_measure;

enum { TUI_PREDICTED = 0, TUI_MEASURE_COUNT = KITH_SCORE_COUNT + 1 };

const char *tui_measure_name(tui_measure measure);
const char *tui_measure_help(tui_measure measure);
/* Against the truth when there is one; otherwise "predicted you". */
tui_measure tui_main_measure(const kith_session *loop);

/* NAN where it does not apply. */
double tui_measure_now(const kith_detector_row *row, tui_measure measure);
double tui_measure_at(const kith_point *point, tui_measure measure);
tui_figure tui_measure_format(tui_measure measure, double value);
/* The row's present value; "31 of 40" for predictions. */
tui_figure tui_measure_text(const kith_detector_row *row, tui_measure measure);

/* The axes that all the sparklines of a column share, so that they can be compared. */
typedef struct tui_trend_scale {
    tui_measure measure;
    double low, high;
    uint32_t most_answers;
} tui_trend_scale;

tui_trend_scale tui_trend_scale_of(const kith_session *loop, tui_measure measure);
/* A sparkline of the row's history, in the pen's room. */
void tui_put_trend(tui_pen *pen, tui_style style, const kith_detector_row *row,
                   const tui_trend_scale *scale);

#endif
