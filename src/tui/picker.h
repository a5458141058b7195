#ifndef KITH_TUI_PICKER_H
#define KITH_TUI_PICKER_H

#include "session/places.h"
#include "tui/tui.h"
#include "tui/view.h"

/* What the picked request points into. */
typedef struct tui_pick {
    kith_saved saved;
    kith_demo demo;
} tui_pick;

/* Lets the user pick a saved session or a demo, and points `request` at it. `trouble` is why the
 * last pick did not open, or "". If they quit, its graph stays NULL. */
kith_status tui_picker_run(tui_app *app, const char *trouble, tui_pick *pick,
                           kith_tui_request *request, kith_error *error);

#endif
