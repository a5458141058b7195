#include "io/read/stream/entities.h"

#include <string.h>
#include <utf8proc.h>

enum { LONGEST_ENTITY = 12, FIRST_LATIN1 = 0xa0 };

/* The names of ISO 8859-1, which GML prescribes, in the order of their codes. */
static const char latin1_names[] =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
    "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
    "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
    "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN "
    "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave "
    "iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute "
    "ucirc "
    "uuml yacute thorn yuml ";

/* -1 when it is not among them. */
static int32_t place_among(const char *names, const char *name, size_t length)
{
    for (int32_t place = 0; *names; place++, names = strchr(names, ' ') + 1)
        if (strncmp(names, name, length) == 0 && names[length] == ' ')
            return place;
    return -1;
}

/* 0 when there is no such character. */
static int32_t entity_code(const char *name, size_t length)
{
    if (*name == '#') {
        const bool hex = name[1] == 'x' || name[1] == 'X';
        char *end = NULL;
        const long code = strtol(name + 1 + hex, &end, hex ? 16 : 10);
        const bool valid = end == name + length && code > 0 && code <= 0x10ffff &&
                           utf8proc_codepoint_valid((int32_t)code);
        return valid ? (int32_t)code : 0;
    }
    int32_t place = place_among("amp quot lt gt apos NewLine Tab ", name, length);
    if (place >= 0)
        return "&\"<>'\n\t"[place];
    place = place_among(latin1_names, name, length);
    return place >= 0 ? FIRST_LATIN1 + place : 0;
}

void kith_add_decoded(kith_text *decoded, const char *text)
{
    for (const char *mark; (mark = strchr(text, '&'));) {
        size_t length = 0;
        while (length < LONGEST_ENTITY && !strchr("; ", mark[1 + length]))
            length++;
        const int32_t code = length && mark[1 + length] == ';' ? entity_code(mark + 1, length) : 0;
        uint8_t bytes[4];
        kith_text_add(decoded, text, (size_t)(mark - text) + !code);
        if (code)
            kith_text_add(decoded, (char *)bytes, (size_t)utf8proc_encode_char(code, bytes));
        text = mark + (code ? length + 2 : 1);
    }
    kith_text_put(decoded, text);
}
