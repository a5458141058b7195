#include "io/read/stream/entities.h"

#include <string.h>
#include <utf8proc.h>

enum { LONGEST_ENTITY = 12, FIRST_LATIN1 = 0xa0, FIRST_GREEK = 0x391, GREEK_CASE_STEP = 0x20 };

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

/* In the order of their codes too, from U+0391 and U+03B1. */
static const char *const greek_names[] = {"Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota "
                                          "Kappa Lambda Mu Nu Xi Omicron Pi Rho - Sigma "
                                          "Tau Upsilon Phi Chi Psi Omega ",
                                          "alpha beta gamma delta epsilon zeta eta theta iota "
                                          "kappa lambda mu nu xi omicron pi rho sigmaf "
                                          "sigma tau upsilon phi chi psi omega "};

static const char other_names[] =
    "amp quot lt gt apos NewLine Tab OElig oelig Scaron scaron Yuml ndash mdash lsquo rsquo sbquo "
    "ldquo rdquo bdquo bull hellip prime euro trade larr rarr minus le ge ";
static const int32_t other_codes[] = {
    '&',    '"',    '<',    '>',    '\'',   '\n',   '\t',   0x152,  0x153,  0x160,
    0x161,  0x178,  0x2013, 0x2014, 0x2018, 0x2019, 0x201a, 0x201c, 0x201d, 0x201e,
    0x2022, 0x2026, 0x2032, 0x20ac, 0x2122, 0x2190, 0x2192, 0x2212, 0x2264, 0x2265};

/* -1 when it is not among them. */
static int32_t place_among(const char *names, const char *name, size_t length)
{
    for (int32_t place = 0; *names; place++, names = strchr(names, ' ') + 1)
        if (strncmp(names, name, length) == 0 && names[length] == ' ')
            return place;
    return -1;
}

int32_t kith_entity_code(const char *name, size_t length)
{
    if (*name == '#') {
        const bool hex = name[1] == 'x' || name[1] == 'X';
        char *end = NULL;
        const long code = strtol(name + 1 + hex, &end, hex ? 16 : 10);
        const bool valid = end == name + length && code > 0 && code <= 0x10ffff &&
                           utf8proc_codepoint_valid((int32_t)code);
        return valid ? (int32_t)code : 0;
    }
    int32_t place = place_among(other_names, name, length);
    if (place >= 0)
        return other_codes[place];
    for (int32_t small = 0; small < 2; small++)
        if (length > 1 && (place = place_among(greek_names[small], name, length)) >= 0)
            return FIRST_GREEK + small * GREEK_CASE_STEP + place;
    place = place_among(latin1_names, name, length);
    return place >= 0 ? FIRST_LATIN1 + place : 0;
}

void kith_add_decoded(kith_text *decoded, const char *text)
{
    for (const char *mark; (mark = strchr(text, '&'));) {
        size_t length = 0;
        while (length < LONGEST_ENTITY && !strchr("; ", mark[1 + length]))
            length++;
        const int32_t code =
            length && mark[1 + length] == ';' ? kith_entity_code(mark + 1, length) : 0;
        uint8_t bytes[4];
        kith_text_add(decoded, text, (size_t)(mark - text) + !code);
        if (code)
            kith_text_add(decoded, (char *)bytes, (size_t)utf8proc_encode_char(code, bytes));
        text = mark + (code ? length + 2 : 1);
    }
    kith_text_put(decoded, text);
}
