#include "tui/paths.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char *home_for(const char *typed)
{
    return strncmp(typed, "~/", 2) == 0 ? getenv("HOME") : NULL;
}

tui_path tui_path_of(const char *typed)
{
    const char *home = home_for(typed);
    tui_path path;
    snprintf(path.text, sizeof path.text, "%s%s", home ? home : "", typed + (home != NULL));
    return path;
}

tui_path tui_path_beside(const char *session)
{
    const char *dot = strrchr(session, '.');
    const int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - session) : strlen(session));
    tui_path path;
    for (int copy = 2; snprintf(path.text, sizeof path.text, "%.*s-%d.kith", stem, session, copy) <
                           (int)sizeof path.text &&
                       access(path.text, F_OK) == 0;)
        copy++;
    return path;
}

void tui_paths_beginning(const char *typed, size_t most, kith_strings *paths)
{
    const tui_path path = tui_path_of(typed);
    kith_text pattern = {0};
    for (const char *at = path.text; *at; at++)
        kith_text_printf(&pattern, "%s%c", strchr("*?[\\", *at) ? "\\" : "", *at);
    kith_text_put(&pattern, "*");
    glob_t found = {0};
    if (!pattern.failed && glob(pattern.chars, GLOB_MARK, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc && i < most; i++)
            if (strncmp(found.gl_pathv[i], path.text, strlen(path.text)) == 0)
                kith_strings_printf(paths, "%s%s", typed, found.gl_pathv[i] + strlen(path.text));
    globfree(&found);
    free(pattern.chars);
}
