#include "tui/views/measure.h"

#include <math.h>
#include <stdio.h>

enum { COMMUNITIES = KITH_SCORE_COMMUNITIES + 1, LONGEST_TREND = 24, LEAST_PREDICTIONS = 5 };

const char *tui_measure_name(tui_measure measure)
{
    return measure == TUI_PREDICTED ? "predicted you" : kith_score_at(measure - 1)->key;
}

const char *tui_measure_help(tui_measure measure)
{
    return measure == TUI_PREDICTED ? "how often it had a pair right before you answered"
                                    : kith_score_at(measure - 1)->help;
}

tui_measure tui_main_measure(const kith_session *loop)
{
    return kith_session_info(loop).truth ? KITH_SCORE_ONMI_LFK + 1 : TUI_PREDICTED;
}

static double value_of(const kith_point *point, tui_measure measure)
{
    if (measure != TUI_PREDICTED)
        return point->scores.values[measure - 1];
    return point->predictions ? (double)point->predicted / point->predictions : NAN;
}

double tui_measure_at(const kith_point *point, tui_measure measure)
{
    /* A share of the first few swings between all and none, and would set the scale. */
    const bool too_few = measure == TUI_PREDICTED && point->predictions < LEAST_PREDICTIONS;
    return too_few ? NAN : value_of(point, measure);
}

double tui_measure_now(const kith_detector_row *row, tui_measure measure)
{
    const kith_point now = {0, row->predicted, row->predictions, row->scores};
    return row->cover ? value_of(&now, measure) : NAN;
}

tui_figure tui_measure_format(tui_measure measure, double value)
{
    tui_figure figure = {"–"};
    if (!isfinite(value))
        return figure;
    if (measure == TUI_PREDICTED)
        return tui_percent(value);
    if (measure == COMMUNITIES && value >= 0 && value <= UINT32_MAX)
        return tui_count((uint64_t)llround(value));
    return tui_decimal(value, fabs(value) >= 100 ? 0 : 2);
}

tui_figure tui_measure_text(const kith_detector_row *row, tui_measure measure)
{
    tui_figure figure = tui_measure_format(measure, tui_measure_now(row, measure));
    if (measure == TUI_PREDICTED && row->predictions > 0)
        snprintf(figure.text, sizeof figure.text, "%u of %u", row->predicted, row->predictions);
    return figure;
}

void tui_put_trend(tui_pen *pen, tui_style style, const kith_detector_row *row, tui_measure measure)
{
    const size_t room = (size_t)KITH_MAX(tui_room(pen) - 1, 0), points = row->history.count;
    const size_t count = KITH_MIN(KITH_MIN(room, LONGEST_TREND), points);
    double values[LONGEST_TREND], low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        values[i] = tui_measure_at(&row->history.items[(i + 1) * points / count - 1], measure);
        low = fmin(low, values[i]);
        high = fmax(high, values[i]);
    }
    /* A least range keeps noise from looking like a trend. */
    const double range = fmax(high - low, 0.1), base = (low + high - range) / 2;
    for (size_t i = 0; count > 1 && i < count; i++) {
        const double level = (values[i] - base) / range;
        const tui_glyph glyph =
            tui_glyph_of(L'▁' + (isfinite(level) ? (uint32_t)(level * 5.4) : 0));
        if (isfinite(level))
            tui_put_glyph(pen, style, &glyph);
    }
}
