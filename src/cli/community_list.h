#ifndef KITH_CLI_COMMUNITY_LIST_H
#define KITH_CLI_COMMUNITY_LIST_H

/* `kith community SESSION list` and `show`. */

#include "cli/session.h"

kith_status kith_list_communities(const kith_call *call, kith_session *session, kith_error *error);
/* Of the community that the third operand names. */
kith_status kith_list_members(const kith_call *call, kith_session *session, kith_error *error);

#endif
