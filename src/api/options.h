#ifndef KITH_API_OPTIONS_H
#define KITH_API_OPTIONS_H

/* The "KEY=VALUE" lists that the installed functions take. */

#include "session/session.h"

typedef struct kith_api_options {
    kith_session_options session; /* with the reading flags */
    const char *nodes, *name, *guideline;
} kith_api_options;

/* `list` may be NULL. The options point into `copies`, which the caller releases. */
kith_status kith_api_options_parse(const char *const *list, kith_strings *copies,
                                   kith_api_options *options, kith_error *error);
/* Copies the key of "KEY=VALUE", and gives the value; "" without one. */
const char *kith_api_split_option(const char *option, char key[64]);

#endif
