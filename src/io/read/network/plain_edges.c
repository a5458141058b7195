/* The quick way through a large edge list: lines of bare ASCII cells go from the input's window to
 * the builder with no copy. Any other line is left to the table reader. */
#include <string.h>

#include "io/read/network/readers.h"

enum { MOST_CELLS = 16, LONGEST_NUMBER = 9 };

typedef enum byte_kind { OTHER, ORDINARY, SEPARATOR, LINE_END } byte_kind;

typedef struct plain_cell {
    const char *chars;
    size_t length;
    uint32_t number; /* the cell as a handle of its own, or KITH_NONE */
} plain_cell;

static void classify_bytes(const kith_dialect *dialect, uint8_t kinds[static 256])
{
    for (int byte = 0; byte < 256; byte++)
        kinds[byte] = byte > ' ' && byte < 0x7f && !strchr("'{#", byte) &&
                              !strchr(dialect->comments, byte) && byte != dialect->quote
                          ? ORDINARY
                          : OTHER;
    kinds[(unsigned char)dialect->separator] = SEPARATOR;
    if (dialect->separator == ' ')
        kinds['\t'] = SEPARATOR;
    kinds['\n'] = LINE_END;
}

static inline const char *take_cell(const char *at, const uint8_t *kinds, plain_cell *cell)
{
    const char *start = at;
    uint32_t number = 0;
    for (uint32_t digit; (digit = (uint32_t)(unsigned char)*at - '0') < 10; at++)
        number = number * 10 + digit;
    const size_t digits = (size_t)(at - start);
    while (kinds[(unsigned char)*at] == ORDINARY)
        at++;
    const size_t length = (size_t)(at - start);
    const bool own = digits == length && digits <= LONGEST_NUMBER && (*start != '0' || digits == 1);
    *cell = (plain_cell){start, length, own ? number : KITH_NONE};
    return at;
}

/* Returns the start of the next line, or NULL if this one is not plain or not all there. */
static inline const char *cut_line(const char *at, const uint8_t *kinds, plain_cell *cells,
                                   uint32_t *count)
{
    for (*count = 0; *count < MOST_CELLS; at++) {
        at = take_cell(at, kinds, &cells[*count]);
        const uint8_t kind = kinds[(unsigned char)*at];
        if (!cells[*count].length)
            return kind == LINE_END ? at + 1 : NULL;
        ++*count;
        if (kind != SEPARATOR)
            return kind == LINE_END ? at + 1 : NULL;
    }
    return NULL;
}

static inline kith_handle handle_of(kith_builder *builder, const plain_cell *cell)
{
    return cell->number != KITH_NONE ? cell->number
                                     : kith_builder_handle(builder, cell->chars, cell->length);
}

/* The usual edge needs no rule about weights, and finds room in the builder's arrays. */
static inline bool append_in_place(kith_draft *draft, kith_edge edge, double weight)
{
    kith_builder *builder = &draft->builder;
    const size_t count = builder->edges.count;
    if (!(weight > 0 && weight >= draft->weighing.least) || draft->weighing.ignored ||
        edge.a == edge.b || count == builder->edges.capacity ||
        (builder->weights.count ? count == builder->weights.capacity : weight != 1))
        return false;
    if (builder->weights.count)
        builder->weights.items[builder->weights.count++] = weight;
    builder->edges.items[builder->edges.count++] = edge;
    return true;
}

static inline bool add_edge(kith_draft *draft, const kith_edge_columns *columns,
                            const plain_cell *cells, uint32_t count)
{
    double weight = 1;
    if (columns->source >= count || columns->target >= count || count > columns->most_cells ||
        (columns->weight < count &&
         !kith_plain_number(cells[columns->weight].chars, cells[columns->weight].length, &weight)))
        return false;
    kith_builder *builder = &draft->builder;
    const kith_handle a = handle_of(builder, &cells[columns->source]);
    const kith_edge edge = {a, handle_of(builder, &cells[columns->target])};
    if (!append_in_place(draft, edge, weight))
        kith_draft_edge(draft, edge.a, edge.b, weight, KITH_NONE);
    return true;
}

void kith_read_plain_edges(kith_draft *draft, kith_table *table, kith_edge_columns *columns)
{
    kith_feed *input = table->input;
    if (columns->layer != KITH_NONE || columns->traits != KITH_NONE || columns->in_one_cell ||
        table->indent || table->dialect.tuples ||
        (table->dialect.separator >= '0' && table->dialect.separator <= '9'))
        return;
    uint8_t *kinds = columns->byte_kinds;
    if (!kinds['\n'])
        classify_bytes(&table->dialect, kinds);
    const char *header = kith_column_name(table, 0), *at = kith_feed_text(input);
    const size_t header_length = strlen(header);
    plain_cell cells[MOST_CELLS];
    uint32_t count = 0;
    for (const char *next; (next = cut_line(at, kinds, cells, &count)); at = next, input->line++) {
        draft->report->line = input->line;
        if ((cells[0].length == header_length && memcmp(at, header, header_length) == 0) ||
            !add_edge(draft, columns, cells, count))
            break;
    }
    input->at = (size_t)(at - input->window.chars);
}
