#ifndef KITH_IO_READ_ENTITIES_H
#define KITH_IO_READ_ENTITIES_H

#include "base/text.h"

/* The character for what stands between & and ;, or 0 if there is none. */
int32_t kith_entity_code(const char *name, size_t length);
/* Adds the text with &#233;, &#xe9;, &eacute; and the like decoded. Any other & stays. */
void kith_add_decoded(kith_text *decoded, const char *text);

#endif
