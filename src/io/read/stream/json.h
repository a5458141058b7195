#ifndef KITH_IO_READ_JSON_H
#define KITH_IO_READ_JSON_H

#include <jansson.h>

#include "io/read/stream/feed.h"

/* What the ends of an edge are called. */
#define KITH_SOURCE_KEYS "source from src Source From node1 node_a"
#define KITH_TARGET_KEYS "target to dst Target To node2 node_b"

/* Whether the text starts as a JSON object or array does. */
bool kith_looks_like_json(const char *text);

/* The next value of the input, or NULL at its end or after a failure. The report's line is where
 * the value starts. Python's NaN and Infinity become null. Release with json_decref. */
json_t *kith_json_next(kith_feed *input);
/* The one value that the input holds; JSON Lines become an array. */
json_t *kith_json_whole(kith_feed *input);

/* The member with the first of the space-separated keys that the object has, or NULL. */
json_t *kith_json_member(const json_t *object, const char *keys);
/* Adds a value as clean text: null as "", and an array's items joined by "; ". */
bool kith_json_add_text(kith_strings *strings, const json_t *value);

#endif
