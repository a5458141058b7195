#ifndef KITH_IO_READ_XML_H
#define KITH_IO_READ_XML_H

#include "io/read/stream/feed.h"

/* Element names come without their namespace prefix, and `text` is what stood since the last tag. A
 * failure in the report stops the parse. */
typedef struct kith_xml_handlers {
    void (*start)(void *context, const char *name, const char **attributes, const char *text);
    void (*end)(void *context, const char *name, const char *text); /* may be NULL */
} kith_xml_handlers;

bool kith_xml_parse(kith_feed *input, kith_xml_handlers handlers, void *context);

/* The value, or NULL. A name without a prefix is preferred to one with any. */
const char *kith_xml_attribute(const char **attributes, const char *name);
/* The value, or "". */
const char *kith_xml_value(const char **attributes, const char *name);

/* Whether the text starts an XML document whose root has this name. */
bool kith_xml_has_root(const char *text, const char *name);

#endif
