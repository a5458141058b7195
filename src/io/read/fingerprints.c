#include "io/read/fingerprints.h"

#include <stdio.h>
#include <string.h>

#include "io/read/cells.h"

enum { FEWEST_BITS = 8 };

static const char hex_digits[] = "0123456789abcdefABCDEF";

uint32_t kith_bit_feature(kith_interner *ids, kith_u32s *known, size_t bit)
{
    while (known->count <= bit) {
        char name[32];
        const int length = snprintf(name, sizeof name, "bit %zu", known->count);
        const uint32_t place = kith_interner_add(ids, name, (size_t)length);
        if (place == KITH_NONE || !kith_vec_push(known, place))
            return KITH_NONE;
    }
    return known->items[bit];
}

bool kith_are_bit_strings(const kith_strings *cells)
{
    size_t longest = 0;
    for (uint32_t i = 0; i < kith_strings_count(cells); i++) {
        const char *cell = kith_strings_get(cells, i);
        if (cell[strspn(cell, "01")])
            return false;
        longest = KITH_MAX(longest, strlen(cell));
    }
    return longest >= FEWEST_BITS;
}

/* Outside brackets, SMILES has only the organic elements, bonds, branches and ring numbers. */
static bool could_be_smiles(const char *cell)
{
    if (!strchr("BCNOPSFIbcnops[*", *cell))
        return false;
    while (*(cell += strspn(cell, "BCNOPSFIlrbcnops0123456789()=#$:/\\.%*-")) == '[') {
        cell += strcspn(cell, "] ");
        if (*cell++ != ']')
            return false;
    }
    return !*cell;
}

bool kith_are_smiles(const kith_strings *cells)
{
    const uint64_t count = kith_strings_count(cells);
    uint64_t valid = 0, typical = 0;
    for (uint32_t i = 0; i < count; i++) {
        const char *cell = kith_strings_get(cells, i);
        valid += could_be_smiles(cell);
        typical += strpbrk(cell, "=(") || strstr(cell, "cc");
    }
    return count > 0 && 10 * valid >= 9 * count && 2 * typical >= count;
}

const char kith_fingerprint_advice[] =
    "kith compares molecules by their fingerprints. Make those with Open Babel, as in `obabel "
    "drugs.smi -ofps -O drugs.fps`, and give drugs.fps instead. Each line of drugs.smi is a "
    "SMILES, "
    "a tab and an id";

bool kith_looks_like_fps(const kith_feed *input)
{
    const char *text = kith_feed_text(input);
    return strncmp(text, "#FPS1", 5) == 0 || strncmp(text, "#num_bits=", 10) == 0 ||
           (!input->source.is_workbook && kith_has_extension(input->report.path, "fps"));
}

typedef struct fps_reader {
    kith_report *report;
    kith_interner *ids;
    kith_u64s *pairs;
    kith_u32s bits;
    kith_strings cleaned;
    size_t digits; /* of the first fingerprint */
    kith_cases empty;
} fps_reader;

/* Bytes stand in order, and the first bit of each is its lowest. */
static void read_record(fps_reader *reader, const char *line)
{
    kith_report *report = reader->report;
    const size_t digits = strspn(line, hex_digits);
    const char *id = line + digits + strspn(line + digits, "\t ");
    if (digits == 0 || digits % 2 || id == line + digits || *id == '\n') {
        kith_refuse(report, "an FPS line needs a fingerprint of whole bytes in hexadecimal, a tab "
                            "and an id");
        return;
    }
    if (reader->digits && digits != reader->digits) {
        kith_refuse(report, "this fingerprint has %zu bits, and those before it %zu", 4 * digits,
                    4 * reader->digits);
        return;
    }
    reader->digits = digits;
    kith_strings_clear(&reader->cleaned);
    if (!kith_have(report, kith_add_clean(&reader->cleaned, id, strcspn(id, "\t\n"))))
        return;
    id = kith_strings_get(&reader->cleaned, 0);
    const uint64_t item = kith_interner_add(reader->ids, id, strlen(id));
    const size_t before = reader->pairs->count;
    for (size_t i = 0; i < digits; i++) {
        const int value = line[i] <= '9' ? line[i] - '0' : (line[i] | 0x20) - 'a' + 10;
        for (size_t bit = 0; value >> bit; bit++) {
            if (!(value >> bit & 1))
                continue;
            const uint32_t feature =
                kith_bit_feature(reader->ids, &reader->bits, 4 * (i ^ 1) + bit);
            kith_have(report, item != KITH_NONE && feature != KITH_NONE &&
                                  kith_vec_push(reader->pairs, item << 32 | feature));
        }
    }
    if (reader->pairs->count == before)
        kith_cases_add(&reader->empty, report);
}

void kith_read_fps(kith_feed *input, kith_interner *ids, kith_u64s *pairs)
{
    fps_reader reader = {.report = &input->report, .ids = ids, .pairs = pairs};
    do {
        for (const char *end;
             kith_sound(reader.report) && (end = strchr(kith_feed_text(input), '\n'));) {
            const char *line = kith_feed_text(input) + strspn(kith_feed_text(input), " \t");
            reader.report->line = input->line;
            if (*line != '#' && line != end)
                read_record(&reader, line);
            kith_feed_take(input, (size_t)(end + 1 - kith_feed_text(input)));
        }
    } while (kith_sound(reader.report) && kith_feed_more(input));
    kith_warn_cases(reader.report, reader.empty, "fingerprints with no bit set",
                    "they are left out");
    free(reader.bits.items);
    kith_strings_release(&reader.cleaned);
}
