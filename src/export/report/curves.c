/* The detectors: charts of their scores against the answers, and a table of where they stand. */

#include "export/report/page.h"
#include "io/write/palette.h"

enum { MOST_POINTS = 120, PREDICTED = KITH_SCORE_COUNT };

static const kith_bounds plot = {44, 10, 508, 196};

static const struct {
    int measure;
    const char *title;
} charts[] = {
    {KITH_SCORE_ONMI_LFK, "Agreement with the truth (onmi_lfk)"},
    {KITH_SCORE_F1, "Match with the truth (f1)"},
    {PREDICTED, "Answers predicted before they were given"},
    {KITH_SCORE_HONOURED, "Constraints honoured"},
    {KITH_SCORE_MODULARITY, "Modularity"},
    {KITH_SCORE_COMMUNITIES, "Number of communities"},
};

/* Round values, `step` apart, that span the data. */
typedef struct axis {
    double least, most, step;
} axis;

static double measure_of(const kith_point *point, int measure)
{
    if (measure != PREDICTED)
        return point->scores.values[measure];
    return point->predictions ? (double)point->predicted / point->predictions : NAN;
}

static axis axis_over(double least, double most, double finest)
{
    const double rough = fmax((most - least) / 5, finest);
    const double unit = pow(10, floor(log10(rough))), ratio = rough / unit;
    const double step = unit * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    const axis made = {step * floor(least / step + 1e-9), step * ceil(most / step - 1e-9), step};
    return made.most > made.least ? made : (axis){made.most - step, made.most, step};
}

/* False when there is nothing to draw. */
static bool find_axes(const kith_page *page, int measure, axis *across, axis *up)
{
    double least = INFINITY, most = -INFINITY, answers = 0;
    for (size_t i = 0; i < kith_session_row_count(page->session); i++) {
        const kith_detector_row *row = kith_session_row(page->session, i);
        for (size_t j = 0; j < row->history.count; j++) {
            const double value = measure_of(&row->history.items[j], measure);
            if (!isfinite(value))
                continue;
            least = fmin(least, value), most = fmax(most, value);
            answers = fmax(answers, row->history.items[j].answers);
        }
    }
    if (answers == 0 || !isfinite(most - least))
        return false;
    *across = axis_over(0, answers, 1);
    *up = axis_over(least, most, measure == KITH_SCORE_COMMUNITIES ? 1 : 0.05);
    return true;
}

static double place_on(axis along, double value, double start, double end)
{
    return start + (value - along.least) / (along.most - along.least) * (end - start);
}

static int count_ticks(axis along)
{
    return (int)fmin(fmax(round((along.most - along.least) / along.step), 0), 10) + 1;
}

static void write_axes(FILE *out, axis across, axis up)
{
    for (int tick = 0; tick < count_ticks(up); tick++) {
        const double value = up.least + tick * up.step;
        const double y = place_on(up, value, plot.bottom, plot.top);
        fprintf(out,
                "<path class=\"axis\" d=\"M%.0f %.1fH%.0f\"/>"
                "<text x=\"%.0f\" y=\"%.1f\" text-anchor=\"end\">%.*f</text>\n",
                plot.left, y, plot.right, plot.left - 6, y + 4, up.step < 1 ? 2 : 0, value + 1e-9);
    }
    for (int tick = 0; tick < count_ticks(across); tick++)
        fprintf(out, "<text x=\"%.1f\" y=\"%.0f\" text-anchor=\"middle\">%.0f</text>\n",
                place_on(across, tick * across.step, plot.left, plot.right), plot.bottom + 17,
                tick * across.step);
    fprintf(out, "<text x=\"%.0f\" y=\"%.0f\" text-anchor=\"middle\">answers</text>\n",
            (plot.left + plot.right) / 2, plot.bottom + 32);
}

static uint32_t row_rgb(size_t index)
{
    return kith_community_rgb((uint32_t)index + 1);
}

/* It ends in a dot, which is all that shows of a detector that ran once. */
static void write_curve(const kith_page *page, size_t index, int measure, axis across, axis up)
{
    const kith_detector_row *row = kith_session_row(page->session, index);
    const size_t count = row->history.count, kept = KITH_MIN(count, MOST_POINTS);
    const bool lead = row == page->lead;
    fprintf(page->out, "<g class=\"curve%s\" style=\"color:#%06" PRIx32 "\"><title>",
            lead ? " lead" : "", row_rgb(index));
    kith_page_text(page, row->name);
    fputs("</title><path d=\"", page->out);
    double x = NAN, y = NAN;
    for (size_t i = 0; i < kept; i++) {
        const kith_point *point = &row->history.items[i * (count - 1) / KITH_MAX(kept - 1, 1)];
        if (!isfinite(measure_of(point, measure)))
            continue;
        const char command = isnan(x) ? 'M' : 'L';
        x = place_on(across, point->answers, plot.left, plot.right);
        y = place_on(up, measure_of(point, measure), plot.bottom, plot.top);
        fprintf(page->out, "%c%.1f %.1f", command, x, y);
    }
    fputs("\"/>", page->out);
    if (!isnan(x))
        fprintf(page->out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"/>", x, y, lead ? 4 : 3);
    fputs("</g>\n", page->out);
}

static bool write_chart(const kith_page *page, size_t chart)
{
    axis across, up;
    if (!find_axes(page, charts[chart].measure, &across, &up))
        return false;
    fprintf(page->out,
            "<div class=\"card\"><h3>%s</h3>"
            "<svg viewBox=\"0 0 530 232\" role=\"img\" aria-label=\"%s\">\n",
            charts[chart].title, charts[chart].title);
    write_axes(page->out, across, up);
    const size_t lead = kith_session_lead(page->session);
    for (size_t i = 0; i < kith_session_row_count(page->session); i++)
        if (i != lead)
            write_curve(page, i, charts[chart].measure, across, up);
    write_curve(page, lead, charts[chart].measure, across, up);
    fputs("</svg></div>\n", page->out);
    return true;
}

static void write_key(const kith_page *page, size_t index)
{
    const kith_detector_row *row = kith_session_row(page->session, index);
    fprintf(page->out,
            "<span class=\"key%s\"><span class=\"dot\" style=\"color:#%06" PRIx32 "\"></span>",
            row == page->lead ? " lead" : "", row_rgb(index));
    kith_page_text(page, row->name);
    fputs(row == page->lead ? " (lead)</span> " : "</span> ", page->out);
}

bool kith_page_curves(const kith_page *page)
{
    fputs("<div class=\"grid pairs\">\n", page->out);
    size_t drawn = 0;
    for (size_t chart = 0; chart < KITH_COUNT(charts); chart++)
        drawn += write_chart(page, chart);
    fputs(drawn ? "</div>\n<p>" : "</div>\n<p class=\"muted\">Curves begin with the first answer.",
          page->out);
    for (size_t i = 0; drawn && i < kith_session_row_count(page->session); i++)
        if (kith_session_row(page->session, i)->history.count > 0)
            write_key(page, i);
    fputs("</p>\n", page->out);
    return true;
}

static bool applies(const kith_page *page, size_t score)
{
    for (size_t i = 0; i < kith_session_row_count(page->session); i++) {
        const kith_detector_row *row = kith_session_row(page->session, i);
        if (row->cover && isfinite(row->scores.values[score]))
            return true;
    }
    return false;
}

static void write_row(const kith_page *page, size_t index)
{
    const kith_detector_row *row = kith_session_row(page->session, index);
    fprintf(page->out, "<tr%s><td>", row == page->lead ? " class=\"lead\"" : "");
    write_key(page, index);
    fputs(row->state == KITH_ROW_CURRENT ? "</td>" : "<small>behind</small></td>", page->out);
    if (row->predictions)
        fprintf(page->out, "<td class=\"n\">%" PRIu32 " of %" PRIu32 "</td>", row->predicted,
                row->predictions);
    else
        kith_page_figure(page, NAN, 0);
    for (size_t score = 0; score < KITH_SCORE_COUNT; score++)
        if (applies(page, score))
            kith_page_figure(page, row->scores.values[score],
                             score == KITH_SCORE_COMMUNITIES ? 0 : 3);
    fputs("</tr>\n", page->out);
}

static void write_breakable(FILE *out, const char *key)
{
    for (; *key; key++)
        fprintf(out, *key == '_' ? "%c<wbr>" : "%c", *key);
}

bool kith_page_detectors(const kith_page *page)
{
    fputs("<p class=\"muted\">Each that has run. Point at a heading for what it means.</p>\n"
          "<div class=\"card table\"><table>\n<tr><th>detector</th><th class=\"n\" title=\"answers "
          "that its communities foresaw\">predicted</th>",
          page->out);
    for (size_t score = 0; score < KITH_SCORE_COUNT; score++)
        if (applies(page, score)) {
            fputs("<th class=\"n\" title=\"", page->out);
            kith_page_text(page, kith_score_at((kith_score_id)score)->help);
            fputs("\">", page->out);
            write_breakable(page->out, kith_score_at((kith_score_id)score)->key);
            fputs("</th>", page->out);
        }
    fputs("</tr>\n", page->out);
    for (size_t i = 0; i < kith_session_row_count(page->session); i++)
        if (kith_session_row(page->session, i)->cover)
            write_row(page, i);
    fputs("</table></div>\n", page->out);
    return true;
}
