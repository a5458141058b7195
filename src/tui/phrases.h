#ifndef KITH_TUI_PHRASES_H
#define KITH_TUI_PHRASES_H

/* The wording that several views share. */

#include "tui/flow.h"
#include "tui/scene.h"

typedef struct tui_short {
    char text[288];
} tui_short;

/* A name cut to the length that a message has room for. */
tui_short tui_brief(const char *name);

/* "same", "different" or "skipped", and its colour. */
const char *tui_relation_word(kith_relation relation);
tui_style tui_relation_style(kith_relation relation);

/* The user's latest statement, and what it changed. */
void tui_put_last_answer(tui_pen *pen, const tui_scene *scene);

/* The user's name for a community, or else what marks it out, or else "Germany & co.", which no one
 * will take for the node that it is called after. `community` is a place in the scene's state. */
tui_short tui_community_name(const tui_scene *scene, uint32_t community);
/* The same by its number, also when it is not on show. */
tui_short tui_name_by_number(const tui_scene *scene, uint32_t number);
/* Its surest and best-linked members but `except`, and how many more it has. */
void tui_put_typical(tui_pen *pen, const tui_scene *scene, uint32_t community, uint32_t except);
/* A community's mark and name, in its colour and at most `most` columns. */
void tui_put_community(tui_pen *pen, const tui_scene *scene, uint32_t community, int most);
/* A node's communities but `except`: by name where there is room, else by mark. */
void tui_put_communities_of(tui_pen *pen, const tui_scene *scene, uint32_t node, uint32_t except);
/* Whether the community has just changed because of what the user said. */
bool tui_is_news(const tui_scene *scene, uint32_t community);
/* What the community last gained, lost, split from or merged with; `brief` gives only counts. */
void tui_put_change(tui_pen *pen, const tui_scene *scene, uint32_t community, bool brief);

/* Says whether answers still help, in `least_rows` or more cut off the bottom of `box`. `full` adds
 * the model's estimates. */
void tui_cut_stop_hint(tui_box *box, const tui_scene *scene, bool full, int least_rows);
/* "3 same, 2 different, 1 skipped." */
void tui_describe_tally(kith_ledger_counts tally, kith_text *text);
/* What the audit has found so far, with its interval; nothing before its first answer. */
void tui_describe_audit(const kith_session *loop, kith_text *text);
/* How far the annotators agree; nothing when there is only one. */
void tui_describe_agreement(const kith_ledger *ledger, kith_text *text);

#endif
