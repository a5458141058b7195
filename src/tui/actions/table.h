#ifndef KITH_TUI_ACTIONS_TABLE_H
#define KITH_TUI_ACTIONS_TABLE_H

/* Everything that a user can do. Keys, commands, completion, hints and help all read this table. */

#include "tui/keys.h"
#include "tui/view.h"

enum { TUI_MOST_ARGUMENTS = 3 };

/* What an argument is, and so what completes it. */
typedef enum tui_argument {
    TUI_ARG_NONE,
    TUI_ARG_TEXT,
    TUI_ARG_NODE,
    TUI_ARG_SEARCH, /* a node, or COLUMN:VALUE */
    TUI_ARG_COMMUNITY,
    TUI_ARG_VERB, /* what :community can do */
    TUI_ARG_COLUMNS,
    TUI_ARG_PATH,
    TUI_ARG_DETECTOR,
    TUI_ARG_STRATEGY,
    TUI_ARG_OWNER, /* a detector or a strategy */
    TUI_ARG_SETTING,
    TUI_ARG_EXPORT,
    TUI_ARG_FORMAT,
    TUI_ARG_FILTER,
} tui_argument;

typedef struct tui_call {
    int value;      /* the action's */
    tui_key by_key; /* TUI_KEY_NONE for a command */
    size_t count;
    const char *arguments[TUI_MOST_ARGUMENTS]; /* NULL past `count` */
    const char *rest;                          /* all of them as they were typed; NULL for a key */
} tui_call;

typedef kith_status tui_handler(tui_app *app, const tui_call *call, kith_error *error);

typedef struct tui_action {
    const char *name; /* as a command; "" for what only the mouse can do */
    const char *keys; /* such as "k Up"; "" for none */
    uint32_t views;   /* a bit for each view in which the keys work */
    int value;
    tui_handler *run;
    const char *help;
    const char *usage; /* of the arguments; optional ones in brackets */
    tui_argument arguments[TUI_MOST_ARGUMENTS];
} tui_action;

#define TUI_IN(view) (1U << (view))
#define TUI_EVERYWHERE (TUI_IN(TUI_VIEW_COUNT) - 1)

size_t tui_action_count(void);
const tui_action *tui_action_at(size_t index);
/* NULL when there is none. */
const tui_action *tui_action_named(const char *name);
const tui_action *tui_action_of_key(tui_key key, tui_view_id view);

/* Whether its value is a tui_motion for the view. */
bool tui_action_moves(const tui_action *action);
size_t tui_action_most_arguments(const tui_action *action);
size_t tui_action_least_arguments(const tui_action *action);
/* The key to show for the action with this name. */
tui_figure tui_action_key(const char *name);
/* Those of its keys that no earlier action has in this view. */
tui_figure tui_action_keys_in(const tui_action *action, tui_view_id view);

#endif
