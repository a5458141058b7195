#ifndef KITH_TUI_PATHS_H
#define KITH_TUI_PATHS_H

/* Paths as people type them. */

#include <limits.h>

#include "base/strings.h"

typedef struct tui_path {
    char text[PATH_MAX];
} tui_path;

/* A leading ~/ becomes the home folder. */
tui_path tui_path_of(const char *typed);
/* A name for a copy of a session, such as s-2.kith for s.kith, that no file has. */
tui_path tui_path_beside(const char *session);
/* Adds the paths that begin with `typed`, in order; folders end in a slash. */
void tui_paths_beginning(const char *typed, size_t most, kith_strings *paths);

#endif
