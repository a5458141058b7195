#include <inttypes.h>

#include "cli/console.h"
#include "cli/session.h"

static kith_status parse_answer(const kith_call *call, kith_relation *relation, kith_error *error)
{
    const char *word = kith_call_operand(call, 3);
    if (kith_relation_parse(word, relation))
        return KITH_OK;
    return kith_fail(error, KITH_ERROR_USAGE, "an answer is same, different or skip; not '%s'",
                     word);
}

static kith_status record(const kith_call *call, kith_session *loop, kith_error *error)
{
    const kith_session_facts info = kith_session_info(loop);
    uint32_t a = 0, b = 0;
    kith_relation relation = KITH_NO_LINK;
    KITH_TRY(parse_answer(call, &relation, error));
    KITH_TRY(kith_graph_resolve(info.graph, kith_call_operand(call, 1), &a, error));
    KITH_TRY(kith_graph_resolve(info.graph, kith_call_operand(call, 2), &b, error));
    KITH_TRY(kith_session_answer(loop, a, b, relation, error));
    const uint32_t answers = kith_ledger_tally(info.ledger).answers;
    kith_note("Saved: %s and %s, %s. %" PRIu32 " answer%s in all.", kith_graph_name(info.graph, a),
              kith_graph_name(info.graph, b), kith_relation_word(relation), answers,
              kith_plural(answers));
    return KITH_OK;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    kith_relation relation = KITH_NO_LINK;
    KITH_TRY(parse_answer(call, &relation, error));
    return kith_with_session(call, false, record, error);
}

static const char *choice(size_t operand, size_t index)
{
    return operand == 3 && index < 3 ? kith_relation_word((kith_relation)(1 - (int)index)) : NULL;
}

const kith_command kith_cmd_answer = {
    .name = "answer",
    .usage = "SESSION A B same|different|skip",
    .summary = "Record one answer",
    .details = "A and B are ids, or names that one node has; they need not have been asked. "
               "'same' says that they share a community, 'different' that they share none. A new "
               "answer on a pair replaces the annotator's earlier one.",
    .least_operands = 4,
    .most_operands = 4,
    .flags = KITH_FLAGS(KITH_FLAG_ANNOTATOR, KITH_FLAG_THREADS),
    .choice = choice,
    .run = run,
};
