#include "ask/question.h"

#include <math.h>
#include <string.h>

bool kith_questions_add(kith_questions *questions, uint32_t a, uint32_t b, const char *reason,
                        bool recheck)
{
    const uint64_t key = kith_pair_key(a, b);
    if (a == b || kith_map_has(&questions->by_pair, key))
        return true;
    const uint32_t index = kith_interner_add(&questions->reasons, reason, strlen(reason));
    const uint32_t place = (uint32_t)questions->list.count;
    return index != KITH_NONE && kith_map_reserve(&questions->by_pair, (size_t)place + 1) &&
           kith_vec_push(
               &questions->list,
               (kith_question){.a = a,
                               .b = b,
                               .reason = index,
                               .recheck = recheck,
                               .chance = NAN,
                               .first_suggestion = (uint32_t)questions->suggestions.count}) &&
           kith_map_put(&questions->by_pair, key, place);
}

bool kith_questions_suggest(kith_questions *questions, uint32_t id, uint32_t representative,
                            float chance, const char *reason)
{
    const uint32_t index = kith_interner_add(&questions->reasons, reason, strlen(reason));
    if (index == KITH_NONE ||
        !kith_vec_push(&questions->suggestions,
                       (kith_suggested_community){id, representative, chance, index}))
        return false;
    questions->list.items[questions->list.count - 1].suggestion_count++;
    return true;
}

bool kith_questions_copy(kith_questions *questions, const kith_questions *from, size_t place)
{
    const kith_question *question = &from->list.items[place];
    const kith_strings *reasons = &from->reasons.strings;
    const size_t end = questions->list.count;
    if (!kith_questions_add(questions, question->a, question->b,
                            kith_strings_get(reasons, question->reason), question->recheck))
        return false;
    if (questions->list.count == end)
        return true;
    questions->list.items[end].chance = question->chance;
    for (uint32_t i = 0; i < question->suggestion_count; i++) {
        const kith_suggested_community *it =
            &from->suggestions.items[question->first_suggestion + i];
        if (!kith_questions_suggest(questions, it->id, it->representative, it->chance,
                                    kith_strings_get(reasons, it->reason)))
            return false;
    }
    return true;
}

void kith_questions_release(kith_questions *questions)
{
    free(questions->suggestions.items);
    free(questions->list.items);
    kith_interner_release(&questions->reasons);
    kith_map_release(&questions->by_pair);
    *questions = (kith_questions){0};
}

void kith_reason_format(const char *reason, const kith_graph *graph, uint32_t a, uint32_t b,
                        kith_text *text)
{
    while (*reason) {
        const bool is_a = strncmp(reason, "{a}", 3) == 0;
        if (is_a || strncmp(reason, "{b}", 3) == 0) {
            kith_text_put(text, kith_graph_name(graph, is_a ? a : b));
            reason += 3;
        } else {
            kith_text_add(text, reason++, 1);
        }
    }
}
