#ifndef KITH_ASK_AUDIT_H
#define KITH_ASK_AUDIT_H

/* The reason of every question of an audit. The log keeps it, and so tells the nodes that were
 * drawn from those that a person chose. */
extern const char kith_audit_reason[];

#endif
