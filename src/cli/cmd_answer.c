#include "cli/session.h"
#include "cli/statement.h"

static kith_status parse_answer(const kith_call *call, kith_relation *relation, kith_error *error)
{
    const char *word = kith_call_operand(call, 3);
    if (kith_relation_parse(word, relation))
        return KITH_OK;
    return kith_fail(error, KITH_ERROR_USAGE, "an answer is same, different or skip; not '%s'",
                     word);
}

static kith_status record(const kith_call *call, kith_session *session, kith_error *error)
{
    uint32_t a = 0, b = 0;
    kith_relation relation = KITH_NO_LINK;
    KITH_TRY(parse_answer(call, &relation, error));
    KITH_TRY(kith_session_find_node(session, kith_call_operand(call, 1), &a, error));
    KITH_TRY(kith_session_find_node(session, kith_call_operand(call, 2), &b, error));
    kith_session_note_next(session, kith_call_text(call, KITH_FLAG_NOTE));
    KITH_TRY(kith_session_answer(session, a, b, relation, error));
    kith_cli_fields fields = {0};
    kith_fields_text(&fields, "a", kith_session_node_id(session, a));
    kith_fields_text(&fields, "b", kith_session_node_id(session, b));
    kith_fields_text(&fields, "answer", kith_relation_word(relation));
    return kith_report_step(call, session, "Saved", &fields, error);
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
    .summary = "Say whether two nodes belong together",
    .details = "A and B are ids, or names that one node has; they need not have been asked. "
               "'same' says that they share a community, 'different' that they share none. A new "
               "answer on a pair replaces the annotator's earlier one.",
    .least_operands = 4,
    .most_operands = 4,
    .flags = KITH_FLAGS(KITH_FLAG_NOTE, KITH_STATEMENT_FLAGS),
    .choice = choice,
    .run = run,
};
