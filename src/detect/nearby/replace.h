#ifndef KITH_DETECT_NEARBY_REPLACE_H
#define KITH_DETECT_NEARBY_REPLACE_H

#include "graph/cover.h"

/* `before` without the communities marked in `replaced`, and with those of `list`, less any of the
 * latter that lie inside another of them. It changes `list`. Only the communities concerned are
 * sorted; the rest of the cover is copied in order. The result has no names and no ids. */
kith_status kith_cover_replace(const kith_cover *before, const bool *replaced,
                               kith_memberships *list, kith_cover **cover, kith_error *error);

#endif
