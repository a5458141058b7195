#include <inttypes.h>
#include <string.h>
#include <utf8proc.h>

#include "draw/page.h"

/* No line of a figure has room for more. */
enum { MOST_GRAPHEMES = 200 };

/* Without Pango: a little wider than Arial. */
static float estimate_width(const char *text, float size, bool bold)
{
    const uint8_t *at = (const uint8_t *)text, *end = at + strlen(text);
    float ems = 0;
    int32_t code = 0;
    for (utf8proc_ssize_t bytes; (bytes = utf8proc_iterate(at, end - at, &code)) > 0; at += bytes) {
        const bool ascii = code < 0x80;
        if (utf8proc_charwidth(code) != 1)
            ems += 0.52F * (float)utf8proc_charwidth(code);
        else if (code == 0x2026 || (ascii && strchr("MWmw@%", code)))
            ems += 1;
        else if (ascii && strchr(" !'(),./:;I[]fijlrt|-", code))
            ems += 0.34F;
        else
            ems += utf8proc_category(code) == UTF8PROC_CATEGORY_LU ? 0.76F : ascii ? 0.58F : 0.66F;
    }
    return ems * size * (bold ? 1.08F : 1);
}

/* Lists where each of the first graphemes ends, so that no letter is cut from its accents. */
static size_t find_breaks(const char *text, size_t ends[MOST_GRAPHEMES])
{
    const uint8_t *start = (const uint8_t *)text, *at = start, *end = at + strlen(text);
    size_t count = 0;
    int32_t code = 0, before = 0, state = 0;
    for (utf8proc_ssize_t bytes; (bytes = utf8proc_iterate(at, end - at, &code)) > 0; at += bytes) {
        if (at == start || utf8proc_grapheme_break_stateful(before, code, &state)) {
            if (count == MOST_GRAPHEMES)
                break;
            count++;
        }
        ends[count - 1] = (size_t)(at - start + bytes);
        before = code;
    }
    return count;
}

kith_lettering kith_page_letter(kith_figure_page *page, const char *text, float size, bool bold,
                                float most_width)
{
    kith_scene *scene = page->scene;
    kith_lettering lettering = {kith_strings_count(&scene->strings), size, 0, bold};
    kith_text whole = {0}, line = {0};
    /* A name is set on one line. */
    kith_text_put(&line, text);
    for (size_t i = 0; i < line.length; i++)
        if (strchr("\t\r\n", line.chars[i]))
            line.chars[i] = ' ';
    kith_text_put_printable(&whole, kith_text_get(&line));
    scene->failed |= line.failed;
    size_t ends[MOST_GRAPHEMES];
    bool lacks_glyphs = false;
    for (size_t kept = find_breaks(kith_text_get(&whole), ends); kept > 0;) {
        kith_text_clear(&line);
        kith_text_add(&line, whole.chars, ends[kept - 1]);
        kith_text_put(&line, ends[kept - 1] < whole.length ? "…" : "");
        lettering.width = page->fonts ? kith_fonts_measure(page->fonts, kith_text_get(&line), size,
                                                           bold, &lacks_glyphs)
                                      : estimate_width(kith_text_get(&line), size, bold);
        if (lettering.width <= most_width || kept == 1)
            break;
        const size_t fitting = (size_t)fmaxf((float)kept * most_width / lettering.width, 1);
        kept = KITH_MIN(fitting, kept - 1);
    }
    if (lacks_glyphs && page->unreadable == KITH_NONE)
        page->unreadable = lettering.text;
    scene->failed |=
        whole.failed || line.failed || !kith_strings_put(&scene->strings, kith_text_get(&line));
    free(whole.chars);
    free(line.chars);
    return lettering;
}

const char *kith_region_name(const kith_diagram *diagram, const kith_region *region, char spare[16])
{
    const char *name = kith_described_name(diagram->described, region->community);
    snprintf(spare, 16, "#%" PRIu32, kith_described_number(diagram->described, region->community));
    return *name ? name : spare;
}
