#include "export/report/page.h"

#include <string.h>

#include "io/write/escape.h"

enum { LONGEST_TEXT = 120, MOST_BYTES = 4 * 600 };

void kith_page_clipped(const kith_page *page, const char *text, size_t most)
{
    char kept[MOST_BYTES + 1];
    size_t length = 0;
    for (size_t characters = 0; text[length] && length < MOST_BYTES; length++) {
        characters += (text[length] & 0xc0) != 0x80;
        if (characters > most)
            break;
    }
    memcpy(kept, text, length);
    kept[length] = '\0';
    kith_write_markup(page->out, kept);
    fputs(text[length] ? "…" : "", page->out);
}

void kith_page_text(const kith_page *page, const char *text)
{
    kith_page_clipped(page, text, LONGEST_TEXT);
}

void kith_page_node(const kith_page *page, uint32_t node)
{
    /* A right-to-left name must not reorder its neighbours. */
    fputs("<bdi>", page->out);
    kith_page_text(page, kith_graph_name(page->graph, node));
    fputs("</bdi>", page->out);
}

void kith_page_decimal(const kith_page *page, double value, int decimals)
{
    const bool vanishes = fabs(value) <= 0.5 * pow(10, -decimals);
    fprintf(page->out, "%.*f", decimals, vanishes ? 0 : value);
}

void kith_page_figure(const kith_page *page, double value, int decimals)
{
    if (!isfinite(value)) {
        fputs("<td class=\"n muted\">–</td>", page->out);
        return;
    }
    fputs("<td class=\"n\">", page->out);
    kith_page_decimal(page, value, decimals);
    fputs("</td>", page->out);
}

bool kith_page_is_shared(const kith_page *page, uint32_t node)
{
    const kith_span own = kith_cover_of(page->state->cover, node);
    /* Those that it is in form a tree. It is one chain if it has one top and no two share a parent.
     */
    for (uint32_t i = 1; i < own.count; i++)
        for (uint32_t j = 0; j < i; j++)
            if (kith_described_parent(page->described, own.items[i]) ==
                kith_described_parent(page->described, own.items[j]))
                return true;
    return false;
}

bool kith_page_lead_has_model(const kith_page *page)
{
    const kith_detector *lead = page->lead->detector;
    return lead && lead->model && lead->model->outlook;
}

void kith_put_settings(const kith_setting *list, const kith_settings *settings, kith_text *text)
{
    for (size_t i = 0; i < kith_settings_count(list); i++) {
        kith_text_printf(text, "%s%s=", i ? ", " : "", list[i].key);
        kith_setting_format(&list[i], settings->values[i], text);
    }
}
