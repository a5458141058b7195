#ifndef KITH_CLI_FIELDS_H
#define KITH_CLI_FIELDS_H

/* A row of results, built once and printed as JSON or for people. */

#include <jansson.h>

#include "score/score.h"

/* Keys keep their order. Zero is empty. Running out of memory shows when it is printed. */
typedef struct kith_cli_fields {
    json_t *object;
    bool failed;
} kith_cli_fields;

void kith_fields_text(kith_cli_fields *fields, const char *key, const char *value);
void kith_fields_count(kith_cli_fields *fields, const char *key, uint64_t value);
/* Left out unless finite. */
void kith_fields_real(kith_cli_fields *fields, const char *key, double value);
/* To four places, which is more than any is known to; null unless finite. */
void kith_fields_chance(kith_cli_fields *fields, const char *key, double value);
/* A community's number, where 0 stands for none. */
void kith_fields_number_or_null(kith_cli_fields *fields, const char *key, uint32_t number);
void kith_fields_switch(kith_cli_fields *fields, const char *key, bool value);
void kith_fields_strings(kith_cli_fields *fields, const char *key, const kith_strings *values);
/* Takes over `value`; NULL counts as out of memory. */
void kith_fields_json(kith_cli_fields *fields, const char *key, json_t *value);
/* These two take over `inner`: as the value of `key`, or as the next item of its array. */
void kith_fields_nest(kith_cli_fields *fields, const char *key, kith_cli_fields *inner);
void kith_fields_append(kith_cli_fields *fields, const char *key, kith_cli_fields *inner);
/* Those that apply, each under its key. */
void kith_fields_scores(kith_cli_fields *fields, const kith_scores *scores);

void kith_fields_discard(kith_cli_fields *fields);
/* Prints one JSON line, or else a line a key. Releases the fields. */
kith_status kith_fields_print(kith_cli_fields *fields, bool as_json, kith_error *error);

/* Many rows: JSON lines as they come, or else a table with aligned columns at the end. */
typedef struct kith_listing {
    bool as_json;
    json_t *rows;
} kith_listing;

/* Releases the fields. */
kith_status kith_listing_add(kith_listing *listing, kith_cli_fields *fields, kith_error *error);
/* Prints the rows that there are, releases the listing, and returns the final status. */
kith_status kith_listing_finish(kith_listing *listing, kith_status status, kith_error *error);

/* Adds a value as people see it, printable. */
void kith_field_put(const json_t *value, kith_text *text);

#endif
