#include "tui/glyph.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "base/error.h"
#include "tui/style.h"

enum { BRAILLE_FIRST = 0x2800, BRAILLE_LAST = 0x28ff, WIDEST = 4096 };

static tui_glyph single(uint32_t code, int width)
{
    return (tui_glyph){{(wchar_t)code}, width};
}

static tui_glyph escape(uint32_t code)
{
    tui_glyph glyph = {0};
    glyph.width = swprintf(glyph.shown, KITH_COUNT(glyph.shown),
                           code < 0x100 ? L"\\x%02x" : L"\\u%04x", (unsigned)code);
    return glyph;
}

static uint32_t braille_stand_in(uint32_t dots)
{
    const bool upper = dots & 0x1b, lower = dots & 0xe4;
    return upper && lower ? ':' : upper ? '\'' : lower ? '.' : ' ';
}

/* One ASCII character for what kith draws with, or for an accented letter; else 0. */
static uint32_t stand_in(uint32_t code)
{
    static const wchar_t drawn[] =
        L"╸─━│┃┬┴┼┤├└┘┌┐╭╮╰╯●■▲◆▼○•·…█░▁▂▃▄▅▆▇▏▎▍▌▋▊▉←→↑↓▸✓✗≠−–’“”×★✚►✦◄□△◇";
    static const char plain[] =
        "--=|#+++++++++++++*#^%vo?-~#._.,-=+*|||####<>^v>+x/--'\"\"x*+>$<=&@";
    _Static_assert(KITH_COUNT(drawn) == KITH_COUNT(plain), "a stand-in for each");
    if (code >= BRAILLE_FIRST && code <= BRAILLE_LAST)
        return braille_stand_in(code - BRAILLE_FIRST);
    const wchar_t *found = wcschr(drawn, (wchar_t)code);
    if (found)
        return (uint32_t)plain[found - drawn];
    utf8proc_int32_t parts[4] = {0};
    const utf8proc_ssize_t count =
        utf8proc_decompose_char((utf8proc_int32_t)code, parts, 4, UTF8PROC_DECOMPOSE, NULL);
    return count > 1 && count <= 4 && parts[0] > ' ' && parts[0] < 0x7f ? (uint32_t)parts[0] : 0;
}

static bool steers_terminal(uint32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

tui_glyph tui_glyph_of(uint32_t code)
{
    if (steers_terminal(code))
        return escape(code);
    if (code < 0x7f)
        return single(code, 1);
    const int width = wcwidth((wchar_t)code);
    if (width >= 0)
        return single(code, width);
    const uint32_t plain = tui_has_unicode() ? 0 : stand_in(code);
    return plain ? single(plain, 1) : escape(code);
}

tui_glyph tui_glyph_next(const char **text)
{
    const uint8_t *bytes = (const uint8_t *)*text;
    if (bytes[0] >= ' ' && bytes[0] < 0x7f) {
        ++*text;
        return single(bytes[0], 1);
    }
    utf8proc_int32_t code = 0;
    const utf8proc_ssize_t size =
        utf8proc_iterate(bytes, (utf8proc_ssize_t)strnlen(*text, 4), &code);
    *text += size > 0 ? size : 1;
    return size > 0 ? tui_glyph_of((uint32_t)code) : escape(bytes[0]);
}

int tui_width_up_to(const char *text, int most)
{
    int width = 0;
    while (*text && width <= most)
        width += tui_glyph_next(&text).width;
    return width;
}

int tui_width(const char *text)
{
    return tui_width_up_to(text, WIDEST);
}
