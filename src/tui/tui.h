#ifndef KITH_TUI_TUI_H
#define KITH_TUI_TUI_H

#include "session/session.h"

typedef struct kith_tui_request {
    kith_sources sources;  /* `graph` is a graph or a session; NULL opens the picker */
    const char *session;   /* --session, or NULL */
    const char *guideline; /* NULL keeps the session's, and so does a demo */
    kith_session_options options;
    bool blind;
    bool demo; /* a bundled network, which goes straight to its first question */
} kith_tui_request;

/* Runs the terminal UI until the user leaves. The terminal is restored before it returns;
 * `farewell` takes a few lines to print then. */
kith_status kith_tui_run(const kith_tui_request *request, kith_text *farewell, kith_error *error);

#endif
