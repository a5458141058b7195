/* Cuts cells into terms: a category is one, a list has items, and a text has words. */
#include <stdatomic.h>
#include <string.h>
#include <utf8proc.h>

#include "base/ascii.h"
#include "base/cell.h"
#include "graph/columns/cells.h"

char kith_column_separator(const kith_strings *cells)
{
    /* Items may hold commas, so a rarer separator wins wherever it is used at all. */
    uint32_t semicolons = 0, bars = 0, commas = 0;
    for (uint32_t i = 0; i < kith_strings_count(cells); i += kith_sample_step(cells)) {
        const char *cell = kith_strings_get(cells, i);
        semicolons += strchr(cell, ';') != NULL;
        bars += strchr(cell, '|') != NULL;
        commas += strchr(cell, ',') != NULL;
    }
    if (10 * KITH_MAX(semicolons, bars) < commas)
        return ',';
    return bars > semicolons ? '|' : ';';
}

bool kith_next_item(const char **at, char separator, kith_slice *item)
{
    static const char wrapping[] = " \t\r\n'\"[]{}";
    while (**at) {
        const char *start = *at, *end = strchr(start, separator);
        end = end ? end : start + strlen(start);
        *at = end + (*end != '\0');
        while (start < end && strchr(wrapping, *start))
            start++;
        while (start < end && strchr(wrapping, end[-1]))
            end--;
        *item = (kith_slice){start, (size_t)(end - start)};
        if (item->length)
            return true;
    }
    return false;
}

static int32_t wide_word_character(const char *at, size_t *size)
{
    int32_t code = 0;
    const utf8proc_ssize_t taken =
        utf8proc_iterate((const uint8_t *)at, (utf8proc_ssize_t)strnlen(at, 4), &code);
    *size = taken > 0 ? (size_t)taken : 1;
    if (taken <= 0)
        return 0;
    const utf8proc_category_t category = utf8proc_category(code);
    const bool in_word = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
    return in_word ? utf8proc_tolower(code) : 0;
}

/* The character at `at` in lower case if it can be part of a word, and else 0. */
static inline int32_t word_character(const char *at, size_t *size)
{
    if ((uint8_t)*at >= 0x80)
        return wide_word_character(at, size);
    const char lower = kith_lower(*at);
    *size = 1;
    return (lower >= 'a' && lower <= 'z') || kith_is_digit(lower) ? lower : 0;
}

/* Thai, Lao, Burmese, Khmer, kana and Han. */
static inline bool is_unspaced(int32_t code)
{
    return code >= 0xe00 &&
           (code < 0xf00 || (code >= 0x1000 && code < 0x10a0) ||
            (code >= 0x1780 && code < 0x1800) || (code >= 0x3040 && code < 0x3100) ||
            (code >= 0x3400 && code < 0xa000) || (code >= 0xf900 && code < 0xfb00) ||
            (code >= 0x20000 && code < 0x32400));
}

static inline void append(char word[KITH_WORD_SIZE], size_t *length, int32_t code)
{
    if (*length + 4 > KITH_WORD_SIZE)
        return;
    if (code < 0x80)
        word[(*length)++] = (char)code;
    else
        *length += (size_t)utf8proc_encode_char(code, (uint8_t *)word + *length);
}

bool kith_next_word(const char **text, char word[KITH_WORD_SIZE], size_t *length)
{
    const char *at = *text;
    size_t size = 0, filled = 0;
    int32_t code = 0;
    memset(word, 0, KITH_WORD_SIZE);
    while (*at && !(code = word_character(at, &size)))
        at += size;
    if (is_unspaced(code)) {
        append(word, &filled, code);
        at += size;
        code = word_character(at, &size);
        if (is_unspaced(code)) {
            append(word, &filled, code);
            size_t next_size = 0;
            at += is_unspaced(word_character(at + size, &next_size)) ? 0 : size;
        }
    } else {
        for (; code && !is_unspaced(code); code = word_character(at, &size)) {
            append(word, &filled, code);
            at += size;
        }
    }
    *text = at;
    *length = filled;
    return filled > 0;
}

typedef struct term_reader {
    kith_terms *terms;
    kith_interner known;  /* the terms with their ASCII letters in lower case */
    kith_map short_words; /* those of up to eight bytes again, which are their own keys */
    kith_text folded;
    kith_u32s found; /* in the present cell */
} term_reader;

static bool add_term(term_reader *reader, kith_slice key, kith_slice spelling)
{
    const uint32_t term = kith_interner_add(&reader->known, key.chars, key.length);
    if (term == KITH_NONE || !kith_vec_push(&reader->found, term))
        return false;
    return term < reader->terms->holders.count ||
           (kith_strings_add(&reader->terms->spellings, spelling.chars, spelling.length) &&
            kith_vec_push(&reader->terms->holders, 0));
}

/* `word` has zeros after it. */
static bool add_word(term_reader *reader, kith_slice word)
{
    uint64_t key = 0;
    if (word.length > sizeof key)
        return add_term(reader, word, word);
    memcpy(&key, word.chars, sizeof key);
    const uint32_t term = kith_map_get(&reader->short_words, key);
    if (term != KITH_NONE)
        return kith_vec_push(&reader->found, term);
    return add_term(reader, word, word) &&
           kith_map_put(&reader->short_words, key, reader->found.items[reader->found.count - 1]);
}

static bool add_item(term_reader *reader, kith_slice item)
{
    kith_text_clear(&reader->folded);
    kith_text_add(&reader->folded, item.chars, item.length);
    if (reader->folded.failed)
        return false;
    for (char *c = reader->folded.chars; *c; c++)
        *c = kith_lower(*c);
    return add_term(reader, (kith_slice){reader->folded.chars, item.length}, item);
}

static bool read_cell(term_reader *reader, const char *cell, kith_column_type type, char separator)
{
    bool ok = true;
    char word[KITH_WORD_SIZE];
    kith_slice item = {word, 0};
    if (type == KITH_COLUMN_TEXT)
        while (ok && kith_next_word(&cell, word, &item.length))
            ok = add_word(reader, item);
    else
        while (ok && kith_next_item(&cell, separator, &item))
            ok = add_item(reader, item);
    return ok;
}

/* Moves the cell's terms to the list, each once with its count. */
static bool keep_found(term_reader *reader)
{
    kith_terms *terms = reader->terms;
    const size_t count = reader->found.count, first = terms->terms.count;
    if (!kith_vec_reserve(&terms->terms, first + count) ||
        !kith_vec_reserve(&terms->repeats, first + count))
        return false;
    if (count)
        kith_sort_u32(reader->found.items, count);
    for (size_t i = 0; i < count; i++) {
        const uint32_t term = reader->found.items[i];
        if (i && term == reader->found.items[i - 1]) {
            uint16_t *repeats = &terms->repeats.items[terms->repeats.count - 1];
            *repeats = (uint16_t)KITH_MIN(*repeats + 1, UINT16_MAX);
            continue;
        }
        terms->terms.items[terms->terms.count++] = term;
        terms->repeats.items[terms->repeats.count++] = 1;
        terms->holders.items[term]++;
    }
    reader->found.count = 0;
    return true;
}

static bool read_column(const kith_strings *cells, kith_column_type type, kith_terms *terms)
{
    const uint32_t node_count = kith_strings_count(cells);
    const char separator = (char)(type == KITH_COLUMN_LIST ? kith_column_separator(cells) : '\0');
    terms->offsets = kith_alloc((size_t)node_count + 1, sizeof *terms->offsets);
    term_reader reader = {.terms = terms};
    bool ok = terms->offsets != NULL;
    for (uint32_t node = 0; ok && node < node_count; node++) {
        const char *cell = kith_strings_get(cells, node);
        ok = kith_is_missing(cell) ||
             (read_cell(&reader, cell, type, separator) && keep_found(&reader));
        terms->offsets[node + 1] = terms->terms.count;
    }
    kith_interner_release(&reader.known);
    kith_map_release(&reader.short_words);
    free(reader.folded.chars);
    free(reader.found.items);
    return ok;
}

const kith_terms *kith_column_terms(const kith_graph *graph, uint32_t column, kith_column_type type)
{
    kith_attribute *attribute = &graph->attributes.items[column];
    kith_terms *kept = atomic_load(&attribute->terms[type]);
    if (kept)
        return kept;
    kith_terms *made = kith_alloc(1, sizeof *made);
    /* Of two threads that made them at once, the first keeps its own. They are equal. */
    if (made && read_column(&attribute->values, type, made) &&
        atomic_compare_exchange_strong(&attribute->terms[type], &kept, made))
        return made;
    kith_terms_free(made);
    return kept;
}

void kith_terms_free(kith_terms *terms)
{
    if (!terms)
        return;
    kith_strings_release(&terms->spellings);
    free(terms->holders.items);
    free(terms->offsets);
    free(terms->terms.items);
    free(terms->repeats.items);
    free(terms);
}
