#ifndef KITH_TUI_VIEWS_DISPUTE_H
#define KITH_TUI_VIEWS_DISPUTE_H

#include "tui/views/card.h"
#include "tui/views/history.h"

/* What a reviewer needs to rule on the topic of the word at `place` in the history: the question,
 * each annotator's word and error rate side by side, and the cards of the nodes. */
void tui_dispute_draw(const tui_history *history, uint32_t place, tui_card_pane cards[2],
                      const tui_scene *scene, tui_box box);

#endif
