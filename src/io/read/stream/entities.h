#ifndef KITH_IO_READ_ENTITIES_H
#define KITH_IO_READ_ENTITIES_H

#include "base/text.h"

/* Adds the text with &#233;, &#xe9;, &eacute; and the like decoded. Any other & stays. */
void kith_add_decoded(kith_text *decoded, const char *text);

#endif
