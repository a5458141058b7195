#include "detect/outlook.h"

#include <string.h>

/* A longer list is no longer read as a sentence. */
enum { MOST_NAMED = 3 };

static const float least_telling_share = 0.03F;
static const float nearly_equal_ratio = 0.8F;

static bool is_plural(const kith_source_weight *source)
{
    return !source->is_column &&
           (strcmp(source->name, "links") == 0 || strcmp(source->name, "weights") == 0);
}

/* "`a`, the links and 2 more" */
static void put_names(const kith_source_weight *sources, uint32_t count, kith_text *text)
{
    const uint32_t named = count > MOST_NAMED + 1 ? MOST_NAMED : count;
    for (uint32_t i = 0; i < named; i++) {
        if (i > 0)
            kith_text_put(text, i + 1 == count ? " and " : ", ");
        if (is_plural(&sources[i]))
            kith_text_printf(text, "the %s", sources[i].name);
        else
            kith_text_printf(text, "%s`%s`", sources[i].is_column ? "" : "the layer ",
                             sources[i].name);
    }
    if (named < count)
        kith_text_printf(text, " and %u more", count - named);
}

void kith_outlook_put_sources(const kith_outlook *outlook, bool has_answers, kith_text *text)
{
    const kith_source_weight *sources = outlook->sources;
    const uint32_t count = outlook->source_count;
    if (!count)
        return;
    uint32_t leading = 1;
    while (leading < count && sources[leading].share >= nearly_equal_ratio * sources[0].share)
        leading++;
    uint32_t telling = leading;
    while (telling < count && sources[telling].share >= least_telling_share)
        telling++;

    kith_text_put(text, has_answers ? "Your answers follow " : "The communities follow ");
    put_names(sources, leading, text);
    if (leading < telling) {
        kith_text_put(text, " most, then ");
        put_names(sources + leading, telling - leading, text);
    } else if (leading > 1) {
        kith_text_put(text, " about equally");
    }
    if (telling < count) {
        kith_text_put(text, "; ");
        put_names(sources + telling, count - telling, text);
        const bool plural = count - telling > 1 || is_plural(&sources[telling]);
        kith_text_put(text, plural ? " tell nothing" : " tells nothing");
    }
    kith_text_put(text, ".");
}
