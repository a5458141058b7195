#ifndef KITH_BASE_SHARED_H
#define KITH_BASE_SHARED_H

/* Arrays with several owners, on any threads. Nobody writes to one once it has a second. */

#include "base/memory.h"

/* As kith_alloc and kith_alloc_raw. */
void *kith_shared_alloc(size_t count, size_t size);
void *kith_shared_alloc_raw(size_t count, size_t size);
/* The same array, for one more owner to free. Both take NULL. */
void *kith_share(void *array);
void kith_shared_free(void *array);

#endif
