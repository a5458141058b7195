#include "io/read/stream/unpacker.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "io/read/cells.h"
#include "io/read/limits.h"

enum { BLOCK = 1 << 16, MOST_MEMBERS = 100000, TAR_MAGIC_AT = 257 };

static bool refuse_damaged(kith_unpacker *source)
{
    const char *cause = archive_error_string(source->archive);
    return kith_refuse(source->report, "cannot be unpacked (%s); fetch or compress it again",
                       cause ? cause : "it is damaged or cut short");
}

/* `packed` bytes gave `expanded`. Within another archive, they stand for fewer of the file's own.
 */
static bool within_allowance(kith_unpacker *source, uint64_t packed, uint64_t expanded)
{
    const double own = (double)packed * (double)source->taken / (double)source->packed.length;
    return expanded <= KITH_FREE_EXPANSION ||
           (double)expanded <= own * KITH_LARGEST_EXPANSION_RATIO ||
           kith_refuse(source->report,
                       "expands to over %d MB and %d times its size, as a compression bomb does; "
                       "if you trust it, unpack it first",
                       KITH_FREE_EXPANSION / KITH_MEGABYTE, KITH_LARGEST_EXPANSION_RATIO);
}

static size_t read_some(kith_unpacker *source, char *buffer, size_t size)
{
    if (!source->archive) {
        const size_t count = fread(buffer, 1, size, source->file);
        source->taken += count;
        if (ferror(source->file))
            kith_refuse_as(source->report, KITH_ERROR_IO, "cannot be read: %s", strerror(errno));
        return count;
    }
    const la_ssize_t count = archive_read_data(source->archive, buffer, size);
    if (count < 0)
        return refuse_damaged(source);
    source->expanded += (uint64_t)count;
    const uint64_t packed = (uint64_t)archive_filter_bytes(source->archive, -1);
    return within_allowance(source, packed, source->expanded) ? (size_t)count : 0;
}

size_t kith_unpacker_read(kith_unpacker *source, char *buffer, size_t size)
{
    size_t filled = KITH_MIN(size, source->first_count - source->first_taken);
    memmove(buffer, source->first + source->first_taken, filled);
    source->first_taken += filled;
    for (size_t count = 1; count && filled < size && kith_sound(source->report); filled += count)
        count = read_some(source, buffer + filled, size - filled);
    return filled;
}

/* Reads the first bytes, and says whether they are those of a compressed file or an archive. */
static bool peek_is_packed(kith_unpacker *source)
{
    static const char *const magics[] = {"\x1f\x8b\x08", "PK\x03\x04", "\3757zXZ",
                                         "\x28\xb5\x2f\xfd"};
    char *first = memset(source->first, 0, sizeof source->first);
    source->first_count = source->first_taken = 0;
    source->first_count = kith_unpacker_read(source, first, sizeof source->first);
    for (size_t i = 0; i < KITH_COUNT(magics); i++)
        if (memcmp(first, magics[i], strlen(magics[i])) == 0)
            return true;
    return (memcmp(first, "BZh", 3) == 0 && memcmp(first + 4, "1AY&SY", 6) == 0) ||
           (memcmp(first + TAR_MAGIC_AT, "ustar", 5) == 0 && memchr(first, 0, TAR_MAGIC_AT));
}

static bool hold_packed(kith_unpacker *source)
{
    kith_text held = {0};
    char block[BLOCK];
    for (size_t count; !held.failed && (count = kith_unpacker_read(source, block, sizeof block));)
        kith_text_add(&held, block, count);
    archive_read_free(source->archive);
    source->archive = NULL;
    free(source->packed.chars);
    source->packed = held;

    return kith_have(source->report, !held.failed) && kith_sound(source->report);
}

static bool rewind_archive(kith_unpacker *source)
{
    archive_read_free(source->archive);
    struct archive *archive = source->archive = archive_read_new();
    source->first_count = source->first_taken = 0;
    source->expanded = 0;
    if (!kith_have(source->report, archive != NULL))
        return false;
    archive_read_support_filter_gzip(archive);
    archive_read_support_filter_bzip2(archive);
    archive_read_support_filter_xz(archive);
    archive_read_support_filter_zstd(archive);
    archive_read_support_format_zip(archive);
    archive_read_support_format_tar(archive);
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);
    return archive_read_open_memory(archive, source->packed.chars, source->packed.length) ==
               ARCHIVE_OK ||
           refuse_damaged(source);
}

/* The next file's name, or NULL. `passed` adds up their sizes, since skipping one unpacks it. */
static const char *next_member(kith_unpacker *source, uint64_t *passed)
{
    struct archive_entry *entry = NULL;
    while (within_allowance(source, source->packed.length, *passed)) {
        const int result = archive_read_next_header(source->archive, &entry);
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) {
            if (result != ARCHIVE_EOF)
                refuse_damaged(source);
            break;
        }
        *passed += TAR_MAGIC_AT + (uint64_t)KITH_MAX(archive_entry_size(entry), 0);
        const char *name = archive_entry_pathname(entry);
        if (archive_entry_filetype(entry) == AE_IFREG)
            return name ? name : "(unnamed)";
    }
    return NULL;
}

bool kith_unpacker_enter(kith_unpacker *source, const char *member)
{
    uint64_t passed = 0;
    if (!rewind_archive(source))
        return false;
    for (const char *name; (name = next_member(source, &passed));)
        if (kith_same_word(name, member))
            return true;
    return false;
}

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool is_clutter(const char *member)
{
    const char *name = base_name(member);
    return kith_starts_with(name, "._") || strcmp(name, ".DS_Store") == 0 ||
           kith_starts_with(name, "readme") || kith_starts_with(name, "license") ||
           kith_starts_with(name, "meta.") || kith_has_extension(name, "html pdf md png bib");
}

/* Stops at the first member of a bare compressed stream, and leaves `names` empty. */
static bool list_members(kith_unpacker *source, kith_strings *names)
{
    uint64_t passed = 0;
    for (const char *name; (name = next_member(source, &passed));) {
        if (archive_format(source->archive) == ARCHIVE_FORMAT_RAW)
            return true;
        source->is_workbook |= kith_same_word(name, "xl/workbook.xml");
        if (strcmp(name, "META-INF/manifest.xml") == 0 || strcmp(name, "xl/workbook.bin") == 0)
            return kith_refuse(source->report, "kith cannot read this kind of spreadsheet; save "
                                               "it as .xlsx or CSV");
        if (kith_strings_count(names) == MOST_MEMBERS)
            return kith_refuse(source->report, "holds too many files; unpack the one you want");
        if (!is_clutter(name) && !kith_have(source->report, kith_strings_put(names, name)))
            return false;
    }
    return kith_strings_count(names)
               ? kith_sound(source->report)
               : kith_refuse(source->report, "unpacks to no data, or only to NUL bytes as a "
                                             "compression bomb does; is this the right file?");
}

static bool enter_chosen(kith_unpacker *source, const kith_strings *names,
                         const kith_part_choice *choice)
{
    const uint32_t count = kith_strings_count(names);
    const uint32_t chosen = count == 1 ? 0 : kith_choose_part(source->report, names, choice);
    if (chosen == KITH_NONE) {
        char list[400];
        kith_list_names(names, list, sizeof list);
        return kith_refuse(source->report, "holds several files (%s); unpack one%s%s", list,
                           choice->flag ? ", or name it with " : "",
                           choice->flag ? choice->flag : "");
    }
    const char *member = kith_strings_get(names, chosen);
    snprintf(source->name, sizeof source->name, "%s", base_name(member));
    kith_explain(source->report, "archive member: %s", member);
    return kith_unpacker_enter(source, member) || refuse_damaged(source);
}

static bool unpack(kith_unpacker *source, const kith_part_choice *choice)
{
    kith_strings names = {0};
    bool entered = hold_packed(source) && rewind_archive(source) && list_members(source, &names);
    if (entered && archive_filter_count(source->archive) > 1)
        kith_explain(source->report, "compression: %s", archive_filter_name(source->archive, 0));
    if (entered && kith_strings_count(&names) && !source->is_workbook)
        entered = enter_chosen(source, &names, choice);
    if (kith_has_extension(source->name, "gz bz2 xz zst"))
        *strrchr(source->name, '.') = '\0';
    kith_strings_release(&names);
    return entered;
}

bool kith_unpacker_open(kith_unpacker *source, kith_report *report, const kith_part_choice *choice)
{
    *source = (kith_unpacker){.report = report};
    source->file = strcmp(report->path, "-") == 0 ? stdin : fopen(report->path, "rbe");
    struct stat facts;
    if (!source->file || fstat(fileno(source->file), &facts) != 0)
        return kith_refuse_as(report, KITH_ERROR_IO, "cannot be opened: %s", strerror(errno));
    if (S_ISDIR(facts.st_mode))
        return kith_refuse_as(report, KITH_ERROR_IO, "is a folder; name a file in it");
    source->size = S_ISREG(facts.st_mode) ? (uint64_t)facts.st_size : 0;
    snprintf(source->name, sizeof source->name, "%s", base_name(report->path));
    for (int depth = 0; !source->is_workbook && peek_is_packed(source); depth++) {
        if (depth == KITH_DEEPEST_PACKING)
            return kith_refuse(report, "has archives nested over %d deep; unpack it first", depth);
        if (!unpack(source, choice))
            return false;
    }
    return kith_sound(report);
}

double kith_unpacker_progress(const kith_unpacker *source)
{
    if (source->archive)
        return (double)archive_filter_bytes(source->archive, -1) / (double)source->packed.length;
    return source->size ? (double)source->taken / (double)source->size : -1;
}

void kith_unpacker_close(kith_unpacker *source)
{
    if (source->file && source->file != stdin)
        fclose(source->file);
    archive_read_free(source->archive);
    free(source->packed.chars);
    *source = (kith_unpacker){0};
}

void kith_list_names(const kith_strings *names, char *list, size_t size)
{
    *list = '\0';
    for (uint32_t i = 0; i < kith_strings_count(names); i++) {
        const size_t used = strlen(list);
        const bool fits = used + 70 < size;
        snprintf(list + used, size - used, "%s%.60s", i ? ", " : "",
                 fits ? kith_strings_get(names, i) : "...");
        if (!fits)
            return;
    }
}

static uint32_t find_asked(kith_report *report, const kith_strings *names, const char *asked)
{
    for (uint32_t i = 0; i < kith_strings_count(names); i++) {
        const char *name = kith_strings_get(names, i);
        if (kith_same_word(name, asked) || kith_same_word(base_name(name), asked))
            return i;
    }
    uint64_t number = 0;
    if (kith_parse_u64(asked, &number) && number >= 1 && number <= kith_strings_count(names))
        return (uint32_t)number - 1;
    char list[400];
    kith_list_names(names, list, sizeof list);
    kith_refuse_as(report, KITH_ERROR_USAGE, "holds no '%s'; it has %s", asked, list);
    return KITH_NONE;
}

uint32_t kith_choose_part(kith_report *report, const kith_strings *names,
                          const kith_part_choice *choice)
{
    if (choice->asked)
        return find_asked(report, names, choice->asked);
    uint32_t chosen = KITH_NONE;
    int best = KITH_UNRANKED;
    for (uint32_t i = 0; i < kith_strings_count(names); i++) {
        const char *name = base_name(kith_strings_get(names, i));
        /* KONECT names the network in its archives out.NAME. */
        const bool is_network =
            kith_starts_with(name, "out.") ||
            kith_has_extension(name, "gml graphml gexf xgmml net paj mtx sif mpx edges");
        const int rank =
            report->is_network && is_network ? -1 : kith_mention_rank(name, choice->words);
        if (rank <= best)
            chosen = rank < best ? i : KITH_NONE, best = rank;
    }
    return chosen;
}
