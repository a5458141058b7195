#include "io/read/stream/unpacker.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "io/read/cells.h"
#include "io/read/limits.h"
#include "io/read/stream/decode.h"

enum { BLOCK = 1 << 16, MOST_MEMBERS = 100000, TAR_MAGIC_AT = 257 };

static bool refuse_damaged(kith_unpacker *source)
{
    const char *cause = source->gzip ? kith_gzip_fault(source->gzip) : NULL;
    if (!cause)
        cause = archive_error_string(source->archive);
    source->is_damaged = true;
    return kith_refuse(source->report, "cannot be unpacked (%.*s); fetch or compress it again",
                       cause ? (int)strcspn(cause, "\n") : INT_MAX,
                       cause ? cause : "it is damaged or cut short");
}

static uint64_t packed_bytes_used(const kith_unpacker *source)
{
    return source->gzip ? kith_gzip_used(source->gzip)
                        : (uint64_t)archive_filter_bytes(source->archive, -1);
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
    return within_allowance(source, packed_bytes_used(source), source->expanded) ? (size_t)count
                                                                                 : 0;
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
    /* zstd may start with a frame to skip, as pzstd writes. */
    return ((*first & 0xf0) == 0x50 && memcmp(first + 1, "\x2a\x4d\x18", 3) == 0) ||
           (memcmp(first, "BZh", 3) == 0 && memcmp(first + 4, "1AY&SY", 6) == 0) ||
           (memcmp(first + TAR_MAGIC_AT, "ustar", 5) == 0 && memchr(first, 0, TAR_MAGIC_AT));
}

static void close_archive(kith_unpacker *source)
{
    archive_read_free(source->archive);
    kith_gzip_free(source->gzip);
    source->archive = NULL;
    source->gzip = NULL;
}

static bool hold_packed(kith_unpacker *source)
{
    kith_text held = {0};
    char block[BLOCK];
    for (size_t count; !held.failed && (count = kith_unpacker_read(source, block, sizeof block));)
        kith_text_add(&held, block, count);
    close_archive(source);
    free(source->packed.chars);
    source->packed = held;

    return kith_have(source->report, !held.failed) && kith_sound(source->report);
}

static la_ssize_t read_gzip(struct archive *archive, void *gzip, const void **block)
{
    (void)archive;
    const ptrdiff_t count = kith_gzip_next(gzip, block);
    return count < 0 ? ARCHIVE_FATAL : count;
}

/* Unless `as_members`, an archive is read as one stream of bytes. */
static bool rewind_archive(kith_unpacker *source, bool as_members)
{
    close_archive(source);
    const kith_text *packed = &source->packed;
    const bool is_gzip = kith_is_gzip(packed->chars, packed->length);
    struct archive *archive = source->archive = archive_read_new();
    source->gzip = is_gzip ? kith_gzip_open(packed->chars, packed->length) : NULL;
    source->first_count = source->first_taken = 0;
    source->expanded = 0;
    if (!kith_have(source->report, archive && (source->gzip || !is_gzip)))
        return false;
    archive_read_support_filter_bzip2(archive);
    archive_read_support_filter_xz(archive);
    archive_read_support_filter_zstd(archive);
    if (as_members) {
        archive_read_support_format_zip(archive);
        archive_read_support_format_tar(archive);
    }
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);
    const int result = is_gzip ? archive_read_open(archive, source->gzip, NULL, read_gzip, NULL)
                               : archive_read_open_memory(archive, packed->chars, packed->length);
    return result == ARCHIVE_OK || refuse_damaged(source);
}

/* Names are UTF-8, or in old zip files the code page of MS-DOS. */
static const char *keep_name(kith_unpacker *source, const char *name)
{
    kith_decoder decoder;
    kith_text text = {0};
    if (kith_decoder_open(&decoder, kith_is_utf8(name, strlen(name), true) ? "UTF-8" : "CP437",
                          false))
        kith_decode(&decoder, name, strlen(name), true, &text);
    kith_decoder_close(&decoder);
    kith_strings_clear(&source->member);
    const bool kept =
        !text.failed && kith_add_clean(&source->member, kith_text_get(&text), text.length);
    free(text.chars);
    return kith_have(source->report, kept) ? kith_strings_get(&source->member, 0) : NULL;
}

/* libarchive converts names to the locale's encoding, and loses those that it cannot. */
static int next_header(kith_unpacker *source, struct archive_entry **entry, const char **name)
{
    static const char *const locales[] = {"C.UTF-8", "en_US.UTF-8", "UTF-8"};
    for (size_t i = 0; !source->utf8 && i < KITH_COUNT(locales); i++)
        source->utf8 = newlocale(LC_CTYPE_MASK, locales[i], (locale_t)0);
    locale_t outer = uselocale(source->utf8);
    const int result = archive_read_next_header(source->archive, entry);
    *name = result == ARCHIVE_OK || result == ARCHIVE_WARN ? archive_entry_pathname(*entry) : NULL;
    uselocale(outer);
    return result;
}

/* The next file's name, or NULL. `passed` adds up their sizes, since skipping one unpacks it. */
static const char *next_member(kith_unpacker *source, uint64_t *passed)
{
    struct archive_entry *entry = NULL;
    while (within_allowance(source, source->packed.length, *passed)) {
        const char *name = NULL;
        const int result = next_header(source, &entry, &name);
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) {
            if (result != ARCHIVE_EOF)
                refuse_damaged(source);
            break;
        }
        *passed += TAR_MAGIC_AT + (uint64_t)KITH_MAX(archive_entry_size(entry), 0);
        if (archive_entry_filetype(entry) == AE_IFREG)
            return keep_name(source, name ? name : "(unnamed)");
    }
    return NULL;
}

bool kith_unpacker_enter(kith_unpacker *source, const char *member)
{
    uint64_t passed = 0;
    if (!rewind_archive(source, true))
        return false;
    for (const char *name; (name = next_member(source, &passed));)
        if (kith_same_word(name, member))
            return true;
    return false;
}

static bool is_clutter(const char *member)
{
    const char *name = kith_base_name(member);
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
    snprintf(source->name, sizeof source->name, "%s", kith_base_name(member));
    kith_explain(source->report, "archive member: %s", member);
    return kith_unpacker_enter(source, member) || refuse_damaged(source);
}

static void read_to_end(kith_unpacker *source)
{
    char block[BLOCK];
    while (kith_unpacker_read(source, block, sizeof block))
        continue;
}

/* The checksum of a compressed tar file stands after its last member, where no reader gets. */
static bool verify_stream(kith_unpacker *source)
{
    uint64_t passed = 0;
    if (rewind_archive(source, false) && next_member(source, &passed))
        read_to_end(source);
    return kith_sound(source->report);
}

/* Adds to `depth` the packings that it takes off; a compressed tar file counts as one. */
static bool unpack(kith_unpacker *source, const kith_part_choice *choice, int *depth)
{
    kith_strings names = {0};
    bool entered =
        hold_packed(source) && rewind_archive(source, true) && list_members(source, &names);
    const int compressions =
        entered ? archive_filter_count(source->archive) - 1 + (source->gzip != NULL) : 0;
    *depth += KITH_MAX(compressions, 1);
    if (compressions)
        kith_explain(source->report, "compression: %s",
                     source->gzip ? "gzip" : archive_filter_name(source->archive, 0));
    if (compressions && kith_strings_count(&names))
        entered = verify_stream(source);
    if (entered && kith_strings_count(&names) && !source->is_workbook)
        entered = enter_chosen(source, &names, choice);
    if (kith_has_extension(source->name, "gz bz2 xz zst"))
        *strrchr(source->name, '.') = '\0';
    kith_strings_release(&names);
    return entered;
}

void kith_unpacker_blame_damage(kith_unpacker *source)
{
    kith_report *report = source->report;
    if (!source->archive || source->is_damaged || report->status != KITH_ERROR_INPUT)
        return;
    kith_report silent = {.path = report->path};
    source->report = &silent;
    read_to_end(source);
    source->report = report;
    if (source->is_damaged) {
        *report = (kith_report){.path = report->path, .error = report->error};
        refuse_damaged(source);
    }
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
    snprintf(source->name, sizeof source->name, "%s", kith_base_name(report->path));
    for (int depth = 0; !source->is_workbook && peek_is_packed(source);) {
        if (!unpack(source, choice, &depth))
            return false;
        if (depth > KITH_DEEPEST_PACKING)
            return kith_refuse(report, "has archives nested over %d deep; unpack it first",
                               KITH_DEEPEST_PACKING);
    }
    return kith_sound(report);
}

double kith_unpacker_progress(const kith_unpacker *source)
{
    if (source->archive)
        return (double)packed_bytes_used(source) / (double)source->packed.length;
    return source->size ? (double)source->taken / (double)source->size : -1;
}

void kith_unpacker_close(kith_unpacker *source)
{
    if (source->file && source->file != stdin)
        fclose(source->file);
    close_archive(source);
    if (source->utf8)
        freelocale(source->utf8);
    kith_strings_release(&source->member);
    free(source->packed.chars);
    *source = (kith_unpacker){0};
}
