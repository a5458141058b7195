#include "cli/build_layer.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/clashes.h"
#include "cli/console.h"
#include "cli/load.h"
#include "io/read/fingerprints.h"
#include "io/read/pairs.h"

static const double default_threshold = 0.8, default_predict_threshold = 0.7;

static char *stem_of(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    return kith_string_format("%.*s", *name ? 1 + (int)strcspn(name + 1, ".") : 0, name);
}

/* Reads "FILE" or "FILE:COLUMN:COLUMN". */
static kith_status add_table(kith_build_layer *layer, char *text, kith_error *error)
{
    const char *first = "", *second = "";
    char *colon = access(text, F_OK) == 0 ? NULL : strrchr(text, ':');
    if (colon) {
        *colon = '\0';
        second = colon + 1;
        colon = access(text, F_OK) == 0 ? NULL : strrchr(text, ':');
        if (!colon)
            return kith_fail(error, KITH_ERROR_USAGE,
                             "'%s:%s' is no file; to choose its columns name both, as in "
                             "FILE:ITEM:FEATURE",
                             text, second);
        *colon = '\0';
        first = colon + 1;
    }
    const bool added = kith_strings_put(&layer->paths, text) &&
                       kith_strings_put(&layer->columns, first) &&
                       kith_strings_put(&layer->columns, second);
    return added ? KITH_OK : kith_fail_memory(error);
}

/* A file that exists is taken whole, whatever its name holds. */
static kith_status add_tables(kith_build_layer *layer, const char *text, kith_error *error)
{
    for (;;) {
        const bool whole = layer->ready || access(text, F_OK) == 0;
        const size_t length = whole ? strlen(text) : strcspn(text, ",");
        char *table = kith_string_format("%.*s", (int)length, text);
        const kith_status status = table ? add_table(layer, table, error) : kith_fail_memory(error);
        free(table);
        if (status != KITH_OK || !text[length])
            return status;
        text += length + 1;
    }
}

kith_status kith_build_layer_parse(const char *text, bool ready, kith_build_layer *layer,
                                   kith_error *error)
{
    *layer = (kith_build_layer){.ready = ready, .threshold = default_threshold};
    const size_t length = strcspn(text, "=/,:");
    const bool named = length > 0 && text[length] == '=' && access(text, F_OK) != 0;
    const char *paths = named ? text + length + 1 : text;
    KITH_TRY(add_tables(layer, paths, error));
    const uint32_t count = kith_strings_count(&layer->paths);
    for (uint32_t i = 0; i < count; i++)
        if (!*kith_strings_get(&layer->paths, i))
            return kith_fail(error, KITH_ERROR_USAGE, "a file name is missing in '%s'", text);
    layer->name = named ? kith_string_format("%.*s", (int)length, text)
                        : stem_of(kith_strings_get(&layer->paths, count - 1));
    return layer->name ? KITH_OK : kith_fail_memory(error);
}

void kith_build_layer_release(kith_build_layer *layer)
{
    free(layer->name);
    kith_strings_release(&layer->paths);
    kith_strings_release(&layer->columns);
    kith_graph_free(layer->graph);
}

typedef struct chain {
    const kith_call *call;
    kith_interner ids;
    kith_incidence table; /* from the first table's items to the features reached so far */
    kith_incidence next;
    kith_pair_file file; /* the one read last */
    bool repeats;        /* whether it has some pair twice */
} chain;

static uint32_t id_count(const chain *c)
{
    return kith_strings_count(&c->ids.strings);
}

static kith_status predict(chain *c, kith_incidence *table, const char *what, kith_error *error)
{
    if (!kith_call_has(c->call, KITH_FLAG_PREDICT) &&
        !kith_call_has(c->call, KITH_FLAG_PREDICT_THRESHOLD))
        return KITH_OK;
    const size_t before = table->pairs.count;
    const double threshold =
        kith_call_real(c->call, KITH_FLAG_PREDICT_THRESHOLD, default_predict_threshold);
    KITH_TRY(kith_incidence_predict(table, id_count(c), threshold, &c->call->task, error));
    kith_note("%s: %zu pairs, and %zu predicted", what, before, table->pairs.count - before);
    return KITH_OK;
}

/* --source and --target name columns of a chain's first table, unless it names its own. */
static kith_read_options options_for(const kith_call *call, const kith_build_layer *layer,
                                     uint32_t place, bool takes_flags)
{
    kith_read_options options = kith_call_read_options(call);
    const char *first = kith_strings_get(&layer->columns, 2 * place);
    const char *second = kith_strings_get(&layer->columns, 2 * place + 1);
    if (*first || *second || !takes_flags) {
        options.source = *first ? first : NULL;
        options.target = *second ? second : NULL;
    }
    return options;
}

static kith_status read_table(chain *c, const kith_build_layer *layer, uint32_t place,
                              kith_incidence *table, kith_error *error)
{
    c->file = (kith_pair_file){.path = kith_strings_get(&layer->paths, place),
                               .options = options_for(c->call, layer, place, place == 0),
                               .list_separator = kith_call_text(c->call, KITH_FLAG_LIST_SEPARATOR)};
    kith_reading reading = {0};
    table->pairs.count = 0;
    const kith_status status =
        kith_read_pairs(&c->file, &c->call->task, &c->ids, &table->pairs, &reading, error);
    kith_warn_all(&reading.warnings);
    kith_reading_release(&reading);
    KITH_TRY(status);
    if (c->file.found_separator && !c->file.list_separator)
        kith_note("%s: cells list several values, with '%c' between", c->file.path,
                  c->file.found_separator);
    const size_t rows = table->pairs.count;
    kith_incidence_tidy(table);
    c->repeats = table->pairs.count < rows;
    return KITH_OK;
}

static kith_status ask_for_columns(const chain *c, const char *trouble, kith_error *error)
{
    const kith_pair_file *file = &c->file;
    return kith_fail(error, KITH_ERROR_INPUT, "%s: %s. Name its columns, as in %s:%s%s%s%s%s",
                     file->path, trouble, file->path,
                     c->next.pairs.count ? "JOIN:FEATURE" : "ITEM:FEATURE",
                     *file->columns ? "; they are " : "", file->columns,
                     file->has_smiles ? ". As for its SMILES, " : "",
                     file->has_smiles ? kith_fingerprint_advice : "");
}

/* The first two of many columns are often an id and a name for the same thing. A later table that
 * only translates ids is alike, so that is refused just if it is `suspect`. */
static kith_status check_guessed_columns(chain *c, const kith_incidence *table, bool suspect,
                                         kith_error *error)
{
    if (!c->file.columns_guessed)
        return KITH_OK;
    bool shared = false;
    KITH_TRY(kith_incidence_shares(table, id_count(c), &shared, error));
    if (!shared && suspect)
        return ask_for_columns(c, "its first two columns seem to name the same things", error);
    kith_note("kith: warning: %s: has more than two columns, and only the first two are read; "
              "FILE:COLUMN:COLUMN chooses others",
              c->file.path);
    return KITH_OK;
}

/* Puts first the column that the table is joined on: the second, as in disease-gene, if it clearly
 * fits better and the user has not named the first. */
static kith_status orient(chain *c, kith_error *error)
{
    uint32_t by_first = 0, by_second = 0;
    KITH_TRY(kith_incidence_meeting(&c->table, &c->next, id_count(c), &by_first, error));
    kith_incidence_flip(&c->next);
    KITH_TRY(kith_incidence_meeting(&c->table, &c->next, id_count(c), &by_second, error));
    if (by_first == 0 && by_second == 0)
        return ask_for_columns(c,
                               "neither column that was read holds an id that the table before "
                               "it leads to; check that both spell their ids alike",
                               error);
    const bool flipped =
        by_second > 2 * (uint64_t)by_first && !(c->file.options.source && by_first);
    if (!flipped)
        kith_incidence_flip(&c->next);
    KITH_TRY(check_guessed_columns(c, &c->next, flipped || c->repeats, error));
    if (flipped)
        kith_note("%s: joined on its second column", c->file.path);
    else if (by_second > by_first && !c->file.options.source)
        kith_note("kith: warning: %s: joined on its first column, where %u ids match, though %u "
                  "match in the second; to join on that, write %s:2:1",
                  c->file.path, by_first, by_second, c->file.path);
    return KITH_OK;
}

static kith_status project(chain *c, kith_build_layer *layer, kith_error *error)
{
    KITH_TRY(read_table(c, layer, 0, &c->table, error));
    const uint32_t count = kith_strings_count(&layer->paths);
    KITH_TRY(check_guessed_columns(c, &c->table, count == 1, error));
    KITH_TRY(predict(c, &c->table, c->file.path, error));
    for (uint32_t i = 1; i < count; i++) {
        KITH_TRY(read_table(c, layer, i, &c->next, error));
        KITH_TRY(orient(c, error));
        KITH_TRY(predict(c, &c->next, c->file.path, error));
        KITH_TRY(kith_incidence_chain(&c->table, &c->next, id_count(c), error));
        KITH_TRY(predict(c, &c->table, "joined", error));
    }
    return kith_incidence_project(&c->table, &c->ids.strings, layer->measure, layer->threshold,
                                  &c->call->task, &layer->graph, error);
}

static kith_status read_ready(const kith_call *call, kith_build_layer *layer, kith_error *error)
{
    char least[32];
    snprintf(least, sizeof least, "%.15g", KITH_MAX(layer->threshold, 1e-300));
    kith_read_options options = options_for(call, layer, 0, call->operands.count == 0);
    options.min_weight = least;
    kith_reading reading = {0};
    const kith_status status = kith_read_graph(kith_strings_get(&layer->paths, 0), NULL, &options,
                                               &call->task, &layer->graph, &reading, error);
    kith_warn_all(&reading.warnings);
    kith_reading_release(&reading);
    return status;
}

kith_status kith_build_layer_make(const kith_call *call, kith_build_layer *layer, kith_error *error)
{
    for (uint32_t i = 0; i < kith_strings_count(&layer->paths); i++)
        KITH_TRY(kith_check_not_written(call, kith_strings_get(&layer->paths, i), error));
    chain c = {.call = call};
    const kith_status status =
        layer->ready ? read_ready(call, layer, error) : project(&c, layer, error);
    kith_interner_release(&c.ids);
    free(c.table.pairs.items);
    free(c.next.pairs.items);
    if (status == KITH_OK)
        kith_note("layer %s: %u items, %.0f links", layer->name, layer->graph->node_count,
                  (double)layer->graph->edge_count);
    return status;
}
