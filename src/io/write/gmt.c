#include "io/write/gmt.h"

#include <inttypes.h>
#include <string.h>

#include "io/write/described.h"
#include "io/write/unique.h"

/* The format has no quoting. */
static const char separators[] = "\t\r\n";

/* Tools that read the format refuse two sets of one name. */
static bool name_sets(const kith_described_cover *described, kith_strings *unique)
{
    kith_strings names = {0}, numbers = {0};
    bool named = true;
    for (uint32_t i = 0; named && i < described->cover->community_count; i++) {
        const char *name = kith_described_name(described, i);
        const uint32_t number = kith_described_number(described, i);
        named = kith_strings_printf(&numbers, "%" PRIu32, number) &&
                (*name ? kith_strings_put(&names, name)
                       : kith_strings_printf(&names, "community %" PRIu32, number));
    }
    for (size_t i = 0; named && i < names.packed.length; i++)
        if (names.packed.chars[i] && strchr(separators, names.packed.chars[i]))
            names.packed.chars[i] = ' ';
    uint32_t repeated = 0;
    named = named && kith_make_unique(&names, &numbers, unique, &repeated);
    kith_strings_release(&names);
    kith_strings_release(&numbers);
    return named;
}

static kith_status write_members(FILE *stream, const kith_graph *graph, kith_span members,
                                 kith_error *error)
{
    for (uint32_t i = 0; i < members.count; i++) {
        const char *id = kith_graph_id(graph, members.items[i]);
        if (strpbrk(id, separators))
            return kith_fail(error, KITH_ERROR_INPUT,
                             "gmt cannot hold the node '%s', which has a tab or a line break; "
                             "write csv or json instead",
                             id);
        fprintf(stream, "\t%s", id);
    }
    putc('\n', stream);
    return KITH_OK;
}

kith_status kith_write_gmt(FILE *stream, const kith_graph *graph,
                           const kith_described_cover *described, kith_error *error)
{
    kith_strings names = {0};
    kith_status status = name_sets(described, &names) ? KITH_OK : kith_fail_memory(error);
    for (uint32_t i = 0; status == KITH_OK && i < described->cover->community_count; i++) {
        const kith_span members = kith_cover_members(described->cover, i);
        fprintf(stream, "%s\tcommunity %" PRIu32, kith_strings_get(&names, i),
                kith_described_number(described, i));
        if (described->confirmed)
            fprintf(stream, ", %" PRIu32 " of %" PRIu32 " confirmed",
                    kith_described_confirmed_count(described, i), members.count);
        status = write_members(stream, graph, members, error);
    }
    kith_strings_release(&names);
    return status;
}
