/* What becomes of the weights of edges. */
#include <math.h>

#include "io/read/network/draft.h"

/* Gephi writes a weight that changes in time as <[start, end, value]; [start, end, value]>. */
static bool largest_in_time(const char *cell, double *weight)
{
    bool any = false;
    for (const char *end = cell; (end = strpbrk(end + 1, "])"));) {
        const char *start = end;
        while (start > cell && start[-1] != ',' && start[-1] != ' ')
            start--;
        char digits[40];
        double value = 0;
        snprintf(digits, sizeof digits, "%.*s", (int)(end - start), start);
        if (!kith_parse_double(digits, &value))
            return false;
        *weight = any ? fmax(*weight, value) : value;
        any = true;
    }
    return any;
}

bool kith_cell_weight(kith_report *report, const char *cell, char decimal, double *weight)
{
    if (*cell == '<' ? largest_in_time(cell, weight)
                     : *cell && kith_cell_number(cell, decimal, weight))
        return true;
    *weight = *cell ? NAN : 1;
    return kith_is_missing(cell) ||
           kith_refuse(report,
                       "the weight '%.60s' is not a number; mend it (a name with a "
                       "separator in it needs quotes), or give --weight COLUMN or "
                       "--weight none",
                       cell);
}
