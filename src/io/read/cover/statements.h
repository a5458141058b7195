#ifndef KITH_IO_READ_STATEMENTS_H
#define KITH_IO_READ_STATEMENTS_H

/* What the readers of a file of statements share. */

#include "io/read/stream/json.h"
#include "io/read/table/roster.h"

enum {
    FIELD_NODE_A,
    FIELD_NODE_B,
    FIELD_RELATION,
    FIELD_ANNOTATOR,
    FIELD_ANSWERED_AT,
    FIELD_NOTE,
    FIELD_COMMUNITY,
    FIELD_NAME,
    FIELD_COUNT
};
typedef enum kith_subject { ON_NOTHING_KNOWN, ON_PAIRS, ON_MEMBERSHIPS } kith_subject;

typedef struct kith_statement_reader {
    kith_report *report;
    kith_roster roster;
    kith_records *records;
    bool takes_memberships;
    kith_interner indices;    /* of cop-kmeans's index file */
    kith_strings indexed_ids; /* beside them */
    kith_u64s zeros;          /* the records that were written as 0 */
    bool has_minus_one;
    kith_cases unanswered, same_node, with_strangers;
} kith_statement_reader;

/* statements.c */
extern const char *const kith_statement_field_names[FIELD_COUNT];
kith_subject kith_find_statement_fields(const kith_strings *names, uint32_t columns[FIELD_COUNT]);

/* constraints.c. `guarded` says that the nodes may have a spreadsheet's guard before them. */
bool kith_is_pair_answer(const char *cell);
void kith_add_pair_answer(kith_statement_reader *state, const char *const fields[FIELD_COUNT],
                          bool guarded);
bool kith_read_lists_by_answer(kith_statement_reader *state, json_t *object);
void kith_guess_pair_columns(kith_statement_reader *state, kith_table *table,
                             uint32_t columns[FIELD_COUNT]);
void kith_settle_zeros(kith_statement_reader *state);

/* placements.c */
void kith_add_placement(kith_statement_reader *state, const char *const fields[FIELD_COUNT],
                        bool guarded);

/* cop_kmeans.c. Does nothing for a table of another kind. */
void kith_find_cop_kmeans_index(kith_statement_reader *state, const kith_table *table);

#endif
