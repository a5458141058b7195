#include "support/columns.h"

#include <string.h>

uint32_t test_add_column(kith_graph *graph, const char *name, const char *cells)
{
    kith_attribute column = {.name = kith_string_copy(name)};
    const char *at = cells;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const char *end = strstr(at, " / "), *number = strstr(at, "%u");
        const int length = (int)(end ? (size_t)(end - at) : strlen(at));
        if (number && number < at + length)
            require(kith_strings_printf(&column.values, "%.*s%u%.*s", (int)(number - at), at, node,
                                        length - (int)(number - at) - 2, number + 2));
        else
            require(kith_strings_add(&column.values, at, (size_t)length));
        at = end ? end + 3 : cells;
    }
    require(kith_vec_push(&graph->attributes, column));
    return (uint32_t)graph->attributes.count - 1;
}
