#ifndef KITH_TUI_VIEWS_TREE_H
#define KITH_TUI_VIEWS_TREE_H

/* The communities in the order of their list: each under the one that it is nested in, and the
 * largest first. A rerun does not reorder them, so that the eye finds each where it was. */

#include "tui/scene.h"

typedef struct tui_tree_row {
    uint32_t community; /* a place in the scene's state */
    uint32_t depth;
} tui_tree_row;

/* Zero is empty. */
typedef struct tui_tree {
    uint64_t version; /* of the scene that `rows` are for */
    KITH_VEC(tui_tree_row) rows;
    kith_map ranks;   /* by number, also of communities that have gone and may come back */
    uint32_t largest; /* a size */
    bool any_confirmed;
} tui_tree;

void tui_tree_refresh(tui_tree *tree, const tui_scene *scene);
/* The next refresh sorts by size again. */
void tui_tree_release(tui_tree *tree);

/* The name, the size, how much is confirmed, and what the latest answer changed. */
void tui_put_tree_row(tui_pen pen, const tui_tree *tree, const tui_scene *scene, tui_tree_row row);
/* A row for nodes that are no community, with its count under the sizes. */
void tui_put_tree_extra(tui_pen pen, const tui_tree *tree, const tui_scene *scene,
                        const char *label, size_t count);

#endif
