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
    return measure == TUI_PREDICTED ? "how often it had the answer right before you gave it"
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

tui_trend_scale tui_trend_scale_of(const kith_session *loop, tui_measure measure)
{
    tui_trend_scale scale = {measure, INFINITY, -INFINITY, 0};
    for (size_t index = 0; index < kith_session_row_count(loop); index++) {
        const kith_detector_row *row = kith_session_row(loop, index);
        for (size_t i = 0; i < row->history.count; i++) {
            const double value = tui_measure_at(&row->history.items[i], measure);
            scale.low = fmin(scale.low, value);
            scale.high = fmax(scale.high, value);
            scale.most_answers = KITH_MAX(scale.most_answers, row->history.items[i].answers);
        }
    }
    /* A least range keeps noise from looking like a trend. */
    const double margin = fmax(0.1 - (scale.high - scale.low), 0) / 2;
    scale.low -= margin;
    scale.high += margin;
    return scale;
}

void tui_put_trend(tui_pen *pen, tui_style style, const kith_detector_row *row,
                   const tui_trend_scale *scale)
{
    const uint64_t room = (uint64_t)KITH_MAX(tui_room(pen) - 1, 0);
    const uint64_t cells = KITH_MIN(KITH_MIN(room, LONGEST_TREND), scale->most_answers);
    for (uint64_t cell = 1, passed = 0; cell <= cells; cell++) {
        while (passed < row->history.count &&
               row->history.items[passed].answers <= cell * scale->most_answers / cells)
            passed++;
        const double value =
            passed ? tui_measure_at(&row->history.items[passed - 1], scale->measure) : NAN;
        const double level = (value - scale->low) / (scale->high - scale->low);
        const tui_glyph glyph =
            tui_glyph_of(isfinite(level) ? L'▁' + (uint32_t)(level * 6.4) : ' ');
        tui_put_glyph(pen, style, &glyph);
    }
}
