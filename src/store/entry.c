#include "store/entry.h"

const kith_statement_form *kith_statement_form_of(kith_statement_kind kind)
{
    static const kith_statement_form forms[KITH_STATEMENT_KIND_COUNT] = {
        [KITH_STATEMENT_PAIR] = {"pair", 2, false, false, {"different", "skip", "same"}},
        [KITH_STATEMENT_MEMBERSHIP] = {"membership", 1, true, false, {"not in", "skip", "in"}},
        [KITH_STATEMENT_ONLY] = {"only", 1, false, false, {"not only", "skip", "only"}},
        [KITH_STATEMENT_NAME] = {"name", 0, true, false, {"no name", "skip", "name"}},
        [KITH_STATEMENT_LOCK] = {"lock", 0, true, false, {"unlock", "skip", "lock"}},
        [KITH_STATEMENT_DISSOLVE] = {"dissolve", 0, true, false, {"keep", "skip", "dissolve"}},
        [KITH_STATEMENT_MERGE] = {"merge", 0, true, true, {"no merge", "skip", "merge"}},
        [KITH_STATEMENT_SPLIT] = {"split", 0, true, true, {"no split", "skip", "split"}},
        [KITH_STATEMENT_NEST] = {"nest", 0, true, false, {"unnest", "skip", "nest"}},
        [KITH_STATEMENT_ANCHOR] = {"anchor", 0, true, false, {"no anchor", "skip", "anchor"}},
    };
    return &forms[kind];
}

const char *kith_statement_word(kith_statement_kind kind, kith_relation relation)
{
    return kith_statement_form_of(kind)->words[relation + 1];
}

const char *kith_action_name(kith_action action)
{
    static const char *const names[] = {"answer", "retract", "requeue", "note", "undo", "redo"};
    return names[action];
}

const char *kith_entry_action_name(const kith_entry *entry)
{
    const bool states = entry->action == KITH_ACTION_ANSWER && entry->kind != KITH_STATEMENT_PAIR;
    return states ? "state" : kith_action_name(entry->action);
}

const char *kith_origin_name(kith_origin origin)
{
    static const char *const names[] = {"asked", "recheck", "own", "imported", "implied", "ruling"};
    return names[origin];
}
