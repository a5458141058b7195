/* Reading a session whose first page, with the header and the schema, is lost. The log starts on
 * the second page of every session, so the first page of a database that has only that table is put
 * in its place, on a copy in memory. Rows of format 1 read as rows that end early. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "store/connection.h"

enum { PAGE_SIZE_AT = 16, PAGE_COUNT_AT = 28 };

/* The file, padded to whole pages, in SQLite's memory. */
static uint8_t *read_pages(const char *path, size_t page_size, size_t *size)
{
    struct stat status;
    FILE *stream = stat(path, &status) == 0 ? fopen(path, "rbe") : NULL;
    if (!stream)
        return NULL;
    *size = ((size_t)status.st_size / page_size + 1) * page_size;
    uint8_t *pages = sqlite3_malloc64(*size);
    if (pages) {
        const size_t filled = fread(pages, 1, *size, stream);
        memset(pages + filled, 0, *size - filled);
    }
    fclose(stream);
    return pages;
}

int kith_store_graft(sqlite3 *db, const char *path)
{
    const int code = kith_store_create_log(db);
    uint8_t *empty = code == SQLITE_OK ? sqlite3_serialize(db, "main", NULL, 0) : NULL;
    if (!empty)
        return code == SQLITE_OK ? SQLITE_NOMEM : code;
    const size_t page_size = (size_t)empty[PAGE_SIZE_AT] << 8;
    size_t size = 0;
    uint8_t *pages = read_pages(path, page_size, &size);
    if (pages) {
        memcpy(pages, empty, page_size);
        memset(pages + PAGE_COUNT_AT, 0, 4); /* then it follows from the size */
    }
    sqlite3_free(empty);
    if (!pages)
        return SQLITE_CANTOPEN;
    return sqlite3_deserialize(db, "main", pages, (sqlite3_int64)size, (sqlite3_int64)size,
                               SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_READONLY);
}
