/* What it takes to get the same result again. */

#include <string.h>

#include "export/report/page.h"

enum { LONGEST_VALUE = 600 };

static void write_setting(const kith_page *page, const char *name, const char *value)
{
    if (!*value)
        return;
    fputs("<tr><th>", page->out);
    kith_page_text(page, name);
    fputs("</th><td>", page->out);
    kith_page_clipped(page, value, LONGEST_VALUE);
    fputs("</td></tr>\n", page->out);
}

static void write_count(const kith_page *page, const char *name, uint64_t count)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, count);
    write_setting(page, name, digits);
}

static bool write_values(const kith_page *page, const char *owner, const kith_setting *list,
                         const kith_settings *settings)
{
    kith_text text = {0};
    kith_put_settings(list, settings, &text);
    write_setting(page, owner, kith_text_get(&text));
    free(text.chars);
    return !text.failed;
}

static void write_input(const kith_page *page)
{
    const kith_session_facts *session = page->facts;
    /* The report is for others, who need not learn the author's folders. */
    const char *slash = strrchr(session->source, '/');
    write_setting(page, "network", slash ? slash + 1 : session->source);
    write_setting(page, "guideline", session->guideline);
    write_count(page, "seed", session->seed);
    if (session->budget != KITH_NO_BUDGET)
        write_count(page, "budget", session->budget);
    write_setting(page, "blind mode", session->blind ? "on" : "off");
}

bool kith_page_settings(const kith_page *page)
{
    const kith_strategy *strategy = page->facts->strategy;
    fputs("<div class=\"card table\"><table>\n", page->out);
    write_input(page);
    write_setting(page, "strategy", strategy->name);
    write_setting(page, "lead detector", page->lead->name);
    bool whole =
        write_values(page, strategy->name, strategy->settings, page->facts->strategy_settings);
    for (size_t i = 0; whole && i < kith_session_row_count(page->session); i++) {
        const kith_detector_row *row = kith_session_row(page->session, i);
        if (row->detector && row->cover)
            whole = write_values(page, row->name, row->detector->settings, &row->settings);
    }
    fputs("</table></div>\n", page->out);
    return whole;
}
