/* Which format a file gets, from --format and from the ending of its name. */

#include "io/write.h"

#include <string.h>

#include "base/ascii.h"

/* Other names for a format, after --format or as an ending. A list that has the name itself wins.
 */
static const struct {
    const char *alias, *format;
} aliases[] = {
    {"txt", "lines"},      {"tsv", "lines"},   {"cdlib", "json"}, {"json", "jsonl"},
    {"ndjson", "jsonl"},   {"tab", "tsv"},     {"txt", "edges"},  {"dat", "edges"},
    {"edgelist", "edges"}, {"xml", "graphml"}, {"htm", "html"},   {"copkmeans", "cop-kmeans"},
};

/* The endings that name a format. A file gets the first of `formats` that the command has.
 * `when_asked` are close kin that --format may put there. */
typedef struct known_ending {
    const char *endings, *formats, *when_asked;
} known_ending;

static const known_ending known_endings[] = {
    {"csv", "csv", "tsv"},
    {"tsv, tab", "tsv, lines", "csv, edges, gmt"},
    {"json", "json, json-array", "jsonl"},
    {"jsonl, ndjson", "jsonl", "json"},
    {"xlsx", "xlsx", ""},
    {"gmt", "gmt", ""},
    {"edges, edgelist", "edges", "csv, tsv"},
    {"graphml", "graphml", ""},
    {"gexf", "gexf", ""},
    {"xml", "graphml", "gexf, svg"},
    {"html, htm", "html", ""},
    {"svg", "svg", ""},
    {"pdf", "pdf", ""},
    {"png", "png", ""},
    /* Formats that kith does not write. */
    {"gml, net, paj, clu, dot, gv, sif, cyjs, cx, cx2, cys, xgmml, gephi, gdf, dl, mtx, mpx, ncol, "
     "lgl, gmx, xls, xlsm, xlsb, ods, parquet, feather, arrow, h5, hdf5, npy, npz, mat, pkl, "
     "pickle, "
     "rds, rdata, sav, dta, yaml, yml, toml, sql, db, sqlite, kith, jpg, jpeg, gif, tif, tiff, "
     "bmp, "
     "webp, eps, ps, emf, svgz, doc, docx, odt, rtf, pptx, md, tex, gz, bz2, xz, zst, zip, tar, "
     "tgz, "
     "7z",
     "", ""},
};

/* The lists are names separated by ", ". */
static const char *next_name(const char *list)
{
    list += strcspn(list, ",");
    return list + strspn(list, ", ");
}

/* `name` may be a place in another list. */
static bool find_exact(const char *list, const char *name, size_t *place)
{
    const size_t length = strcspn(name, ",");
    for (size_t at = 0; *list; at++, list = next_name(list))
        if (length == strcspn(list, ",") && kith_same_start(list, name, length)) {
            *place = at;
            return true;
        }
    return false;
}

static bool find_format(const char *formats, const char *name, size_t *place)
{
    if (!strchr(name, ',') && find_exact(formats, name, place))
        return true;
    for (size_t i = 0; i < KITH_COUNT(aliases); i++)
        if (kith_same_word(aliases[i].alias, name) && find_exact(formats, aliases[i].format, place))
            return true;
    return false;
}

static const known_ending *find_ending(const char *ending)
{
    size_t place = 0;
    for (size_t i = 0; i < KITH_COUNT(known_endings); i++)
        if (!strchr(ending, ',') && find_exact(known_endings[i].endings, ending, &place))
            return &known_endings[i];
    return NULL;
}

static bool suits(const known_ending *known, const char *formats, size_t place)
{
    while (place-- > 0)
        formats = next_name(formats);
    return find_exact(known->formats, formats, &place) ||
           find_exact(known->when_asked, formats, &place);
}

static bool find_by_ending(const known_ending *known, const char *formats, size_t *place)
{
    for (const char *name = known->formats; *name; name = next_name(name))
        if (find_exact(formats, name, place))
            return true;
    return false;
}

kith_status kith_choose_format(const char *formats, const char *format, const char *path,
                               size_t *place, kith_error *error)
{
    const char *dot = path ? strrchr(path, '.') : NULL, *ending = dot ? dot + 1 : "";
    const known_ending *known = find_ending(ending);
    size_t found = 0;
    if (format && !find_format(formats, format, &found))
        return kith_fail(error, KITH_ERROR_USAGE, "no format '%s' here; there are: %s", format,
                         formats);
    if (known && (!format || kith_same_word(format, ending))) {
        if (!find_by_ending(known, formats, &found))
            return kith_fail(error, KITH_ERROR_USAGE,
                             "this cannot be written as .%s; the formats here are: %s", ending,
                             formats);
    } else if (known && !suits(known, formats, found)) {
        return kith_fail(error, KITH_ERROR_USAGE,
                         "a file that ends in .%s is not written as %s; change the ending or the "
                         "format, which is one of: %s",
                         ending, format, formats);
    } else if (!format) {
        find_format(formats, ending, &found);
    }
    if (place)
        *place = found;
    return KITH_OK;
}
