#ifndef KITH_BASE_LIBRARY_H
#define KITH_BASE_LIBRARY_H

/* Shared libraries that are loaded on first use, so that commands which do not need them start as
 * fast as without them, and a copy of kith runs where they are not installed. */

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

/* These make a struct of function pointers, and the list of their names, from one list. */
#define KITH_LIBRARY_POINTER(name) __typeof__(name) *(name);
#define KITH_LIBRARY_NAME(name) #name,

typedef struct kith_library {
    const char *path; /* where the build found it; the system's copy of that name is tried first */
    const char *const *names;
    size_t count;
    void *functions; /* takes a pointer for each name */
    const char *package;
    bool loaded;
} kith_library;

/* Safe on any thread. The library stays loaded. The error says that `format` needs the package. */
kith_status kith_library_load(kith_library *library, const char *format, kith_error *error);

/* The error for a build that was made without a library. `package` has its headers. */
kith_status kith_library_absent(const char *format, const char *package, kith_error *error);

#endif
