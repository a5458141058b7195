#include "base/library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;

static bool find_functions(const kith_library *library)
{
    const char *slash = strrchr(library->path, '/');
    void *handle = dlopen(slash ? slash + 1 : library->path, RTLD_LAZY | RTLD_LOCAL);
    if (!handle)
        handle = dlopen(library->path, RTLD_LAZY | RTLD_LOCAL);
    for (size_t i = 0; handle && i < library->count; i++) {
        /* This also searches the libraries that it depends on. */
        void *function = dlsym(handle, library->names[i]);
        if (!function)
            return false;
        memcpy((char *)library->functions + i * sizeof function, &function, sizeof function);
    }
    return handle;
}

kith_status kith_library_load(kith_library *library, const char *format, kith_error *error)
{
    pthread_mutex_lock(&loading);
    const bool loaded = library->loaded || find_functions(library);
    library->loaded = loaded;
    pthread_mutex_unlock(&loading);
    if (loaded)
        return KITH_OK;
    const char *cause = dlerror();
    return kith_fail(error, KITH_ERROR_IO, "to write %s, install the package %s (%s)", format,
                     library->package, cause ? cause : "it could not be loaded");
}

kith_status kith_library_absent(const char *format, const char *package, kith_error *error)
{
    return kith_fail(
        error, KITH_ERROR_IO,
        "this build of kith cannot write %s; install the package %s and build it again", format,
        package);
}
