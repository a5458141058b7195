#include "io/read/stream/xml.h"

#include <expat.h>
#include <string.h>

#include "base/ascii.h"
#include "io/read/limits.h"
#include "io/read/stream/entities.h"

enum { LONGEST_ENTITY = 32 };

typedef struct parse {
    XML_Parser parser;
    kith_report *report;
    kith_xml_handlers handlers;
    void *context;
    kith_text text;
    uint64_t first_line; /* 0 in a workbook, whose lines mean nothing to its user */
    size_t since_tag;    /* bytes given to expat since it last finished one */
    int depth;
    kith_text mended;        /* the text at hand, with its entities spelt out */
    const char *literal_end; /* what ends the CDATA section or comment at hand, or NULL */
    kith_cases unknown_entities;
} parse;

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *kith_xml_attribute(const char **attributes, const char *name)
{
    const char *prefixed = NULL;
    for (; *attributes; attributes += 2)
        if (strcmp(*attributes, name) == 0)
            return attributes[1];
        else if (strcmp(local_name(*attributes), name) == 0)
            prefixed = attributes[1];
    return prefixed;
}

const char *kith_xml_value(const char **attributes, const char *name)
{
    const char *value = kith_xml_attribute(attributes, name);
    return value ? value : "";
}

/* Says whether to go on. */
static bool reach_tag(parse *state)
{
    state->since_tag = 0;
    if (state->first_line)
        state->report->line = state->first_line - 1 + XML_GetCurrentLineNumber(state->parser);
    if (kith_sound(state->report))
        return true;
    XML_StopParser(state->parser, XML_FALSE);
    return false;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    parse *state = context;
    if (!reach_tag(state))
        return;
    if (++state->depth > KITH_DEEPEST_NESTING)
        kith_refuse(state->report, "elements are nested over %d deep, which is the limit",
                    KITH_DEEPEST_NESTING);
    else
        state->handlers.start(state->context, local_name(name), attributes,
                              kith_text_get(&state->text));
    kith_text_clear(&state->text);
}

static void on_end(void *context, const char *name)
{
    parse *state = context;
    state->depth--;
    if (reach_tag(state) && state->handlers.end)
        state->handlers.end(state->context, local_name(name), kith_text_get(&state->text));
    kith_text_clear(&state->text);
}

static void on_text(void *context, const char *chars, int length)
{
    parse *state = context;
    kith_text_add(&state->text, chars, (size_t)length);
    kith_have(state->report, !state->text.failed);
}

static void on_entity(void *context, const char *name, int is_parameter, const char *value,
                      int length, const char *base, const char *system_id, const char *public_id,
                      const char *notation)
{
    (void)is_parameter, (void)value, (void)length, (void)base, (void)system_id, (void)public_id;
    (void)notation;
    parse *state = context;
    if (reach_tag(state))
        kith_refuse(state->report,
                    "declares the entity '%.40s'; entities can expand without "
                    "bound, so write them out (xmllint --noent --dropdtd)",
                    name);
    reach_tag(state);
}

/* Adds the reference that starts here, and returns its size. One that is unknown stays as text. */
static size_t mend_entity(parse *state, const char *at)
{
    size_t length = 0;
    while (length < LONGEST_ENTITY &&
           (kith_is_digit(at[1 + length]) ||
            (kith_lower(at[1 + length]) >= 'a' && kith_lower(at[1 + length]) <= 'z')))
        length++;
    const bool is_named = length && at[1 + length] == ';';
    const int32_t code = is_named ? kith_entity_code(at + 1, length) : 0;
    if (code) {
        kith_text_printf(&state->mended, "&#%d;", (int)code);
        return length + 2;
    }
    state->unknown_entities.count += is_named;
    kith_text_put(&state->mended, is_named ? "&amp;" : "&");
    return 1;
}

/* Files use HTML's entities without declaring them, and expat drops those in silence if there is a
 * DOCTYPE. Copies at least `size` bytes with such entities spelt out, and returns how many. */
static size_t mend_entities(parse *state, const char *text, size_t size)
{
    size_t at = 0, copied = 0;
    kith_text_clear(&state->mended);
    while (at < size) {
        const char *end = state->literal_end;
        const char marks[] = {(char)(end ? *end : '&'), (char)(end ? 0 : '<'), 0};
        at = KITH_MIN(at + strcspn(text + at, marks), size);
        if (at == size)
            break;
        if (text[at] == '&') {
            kith_text_add(&state->mended, text + copied, at - copied);
            copied = at += mend_entity(state, text + at);
            continue;
        }
        if (end && kith_starts_with(text + at, end))
            state->literal_end = NULL;
        else if (!end && text[at + 1] == '!' && (text[at + 2] == '[' || text[at + 2] == '-'))
            state->literal_end = text[at + 2] == '[' ? "]]>" : "-->";
        at++;
    }
    kith_text_add(&state->mended, text + copied, at - copied);
    return at;
}

static bool feed(parse *state, kith_feed *input, bool last)
{
    const char *text = kith_feed_text(input);
    size_t size = kith_feed_size(input), length = size;
    if (!input->source.is_workbook) {
        /* An entity may be cut at the window's end. */
        size = mend_entities(
            state, text, input->ended ? size : size - KITH_MIN(size, 2 * (size_t)LONGEST_ENTITY));
        text = kith_text_get(&state->mended), length = state->mended.length;
    }
    if (!kith_have(state->report, !state->mended.failed))
        return false;
    state->since_tag += size;
    const bool parsed = XML_Parse(state->parser, text, (int)length, last) == XML_STATUS_OK;
    kith_feed_take(input, size);
    const enum XML_Error cause = XML_GetErrorCode(state->parser);
    if (cause == XML_ERROR_NO_MEMORY)
        return kith_refuse_memory(state->report);
    if (!parsed && reach_tag(state))
        return kith_refuse(state->report, "broken XML (%s); %s", XML_ErrorString(cause),
                           last ? "the file seems cut short" : "mend it, or export it again");
    if (state->since_tag > KITH_LONGEST_VALUE)
        return kith_refuse(state->report,
                           "a tag or its text is over %d MB long, which is the limit",
                           KITH_LONGEST_VALUE / KITH_MEGABYTE);
    return kith_sound(state->report);
}

bool kith_xml_parse(kith_feed *input, kith_xml_handlers handlers, void *context)
{
    kith_feed_take(input, strspn(kith_feed_text(input), " \t\n"));
    /* The input is decoded already, whatever the declaration says. */
    parse state = {.parser = XML_ParserCreate("UTF-8"),
                   .report = &input->report,
                   .handlers = handlers,
                   .context = context,
                   .first_line = input->source.is_workbook ? 0 : input->line};
    if (!kith_have(state.report, state.parser != NULL))
        return false;
    XML_SetUserData(state.parser, &state);
    XML_SetElementHandler(state.parser, on_start, on_end);
    XML_SetCharacterDataHandler(state.parser, on_text);
    XML_SetEntityDeclHandler(state.parser, on_entity);
    while (feed(&state, input, false) && kith_feed_more(input))
        continue;
    if (kith_sound(state.report))
        feed(&state, input, true);
    XML_ParserFree(state.parser);
    free(state.text.chars);
    free(state.mended.chars);
    kith_warn_cases(state.report, state.unknown_entities, "entities that are not declared",
                    "each stays as it is written, such as &name;");
    return kith_sound(state.report);
}

bool kith_xml_has_root(const char *text, const char *name)
{
    text += strspn(text, " \t\n");
    while (text && *text == '<' && (text[1] == '?' || text[1] == '!')) {
        const char *end = strncmp(text, "<!--", 4) == 0 ? strstr(text, "-->") : text + 1;
        text = end ? strchr(end, '<') : NULL;
    }
    if (!text || *text++ != '<')
        return false;
    const char *end = text + strcspn(text, " \t\n/>");
    const char *colon = memchr(text, ':', (size_t)(end - text));
    if (colon)
        text = colon + 1;
    return (size_t)(end - text) == strlen(name) && kith_same_start(text, name, strlen(name));
}
