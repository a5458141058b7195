#include "ask/strategy.h"

#include "base/ascii.h"

extern const kith_strategy kith_ac_slpa, kith_guided, kith_sort, kith_random_pairs,
    kith_audit_strategy;

static const kith_strategy *const strategies[] = {&kith_ac_slpa, &kith_guided, &kith_sort,
                                                  &kith_random_pairs, &kith_audit_strategy};

size_t kith_strategy_count(void)
{
    return KITH_COUNT(strategies);
}

const kith_strategy *kith_strategy_at(size_t index)
{
    return index < KITH_COUNT(strategies) ? strategies[index] : NULL;
}

kith_status kith_strategy_find(const char *name, const kith_strategy **strategy, kith_error *error)
{
    for (size_t i = 0; i < kith_strategy_count(); i++) {
        *strategy = kith_strategy_at(i);
        if (kith_same_word((*strategy)->name, name))
            return KITH_OK;
    }
    *strategy = NULL;
    kith_text names = {0};
    for (size_t i = 0; i < kith_strategy_count(); i++)
        kith_text_printf(&names, "%s%s", i ? ", " : "", kith_strategy_at(i)->name);
    kith_error_set(error, KITH_ERROR_USAGE, "there is no strategy '%s'; the strategies are %s",
                   name, kith_text_get(&names));
    free(names.chars);
    return KITH_ERROR_USAGE;
}
