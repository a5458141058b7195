#include "io/read/cells.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

const char kith_weight_names[] =
    "weight weights edgeweight combinedscore score value strength count counts frequency freq "
    "similarity confidence correlation w wt n gewicht poids peso";
const char kith_layer_names[] =
    "layer layers layerid layername relation relationship relationtype relationshiptype "
    "interaction interactiontype edgetype linktype tietype kind type predicate";
const char kith_label_names[] = "label name nodelabel nodename displayname preferredname "
                                "sharedname fullname title symbol";
const char kith_header_words[] =
    "node nodes vertex id name user userid person people actor member student friend friends "
    "follower followee following author coauthor character gene protein item product employee "
    "manager mentor mentee who whom partner neighbor neighbour source target from to sender "
    "receiver origin destination word country city species predator prey consumer resource group "
    "weight label date time timestamp year von nach quelle ziel origen destino origine cible de "
    "para "
    "起点 终点 源 目标";
const char kith_id_names[] = "id nodeid node nodes vertex vertexid identifier key actor";

static size_t trailing_space_size(const char *chars, size_t length)
{
    for (size_t size = 1; size <= 3 && size <= length; size++)
        if (kith_space_size(chars + length - size, size) == size)
            return size;
    return 0;
}

/* Nothing under U+0300, whose first byte is 0xcc, is changed by NFC. */
static bool may_compose(const char *chars, size_t length)
{
    size_t i = 0;
    for (uint64_t eight; i + sizeof eight <= length; i += sizeof eight) {
        memcpy(&eight, chars + i, sizeof eight);
        if (eight & 0x8080808080808080U)
            break;
    }
    for (; i < length; i++)
        if ((unsigned char)chars[i] >= 0xcc)
            return true;
    return false;
}

bool kith_add_clean(kith_strings *strings, const char *chars, size_t length)
{
    for (size_t size; length && (size = kith_space_size(chars, length)); length -= size)
        chars += size;
    for (size_t size; (size = trailing_space_size(chars, length));)
        length -= size;
    if (!may_compose(chars, length))
        return kith_strings_add(strings, chars, length);
    uint8_t *composed = NULL;
    const utf8proc_ssize_t size = utf8proc_map((const uint8_t *)chars, (utf8proc_ssize_t)length,
                                               &composed, UTF8PROC_STABLE | UTF8PROC_COMPOSE);
    const bool added = size >= 0 && kith_strings_add(strings, (char *)composed, (size_t)size);
    free(composed);
    return added;
}

void kith_strings_clear(kith_strings *strings)
{
    strings->packed.length = 0;
    strings->starts.count = 0;
}

static bool is_bracketed(const char *list)
{
    return *list && strchr("[{", *list) && strchr("]}", strchr(list, '\0')[-1]);
}

bool kith_split_list(const char *list, const char *separators, kith_strings *parts)
{
    const bool bracketed = is_bracketed(list);
    const char *end = list + strlen(list) - bracketed;
    for (const char *at = list + bracketed; at < end; at++) {
        at += strspn(at, " ");
        const size_t length =
            KITH_MIN(strcspn(at, bracketed ? ",;" : separators), (size_t)(end - at));
        const bool quoted = bracketed && length >= 2 && strchr("'\"", *at) && at[length - 1] == *at;
        if (!kith_add_clean(parts, at + quoted, length - (quoted ? 2 : 0)))
            return false;
        at += length;
    }
    return true;
}

const char *kith_after_bound(const char *cell)
{
    size_t size = *cell == '<' || *cell == '>' ? 1U + (cell[1] == '=') : 0;
    if (strncmp(cell, "≤", 3) == 0 || strncmp(cell, "≥", 3) == 0)
        size = 3;
    return cell + size + (size && cell[size] == ' ');
}

/* Of d.ddde+XX, the exponent, and how many digits follow the point. -1 for any other text. */
static int exponent_of(const char *id, size_t *decimals)
{
    id += *id == '-';
    *decimals = kith_is_digit(*id) && id[1] == '.' ? strspn(id + 2, "0123456789") : 0;
    const char *mark = id + (*decimals ? 2 + *decimals : 1);
    if (!kith_is_digit(*id) || kith_lower(*mark) != 'e' || mark[1] != '+' ||
        !kith_is_integer(mark + 2) || strlen(mark + 2) != 2)
        return -1;
    return (mark[2] - '0') * 10 + mark[3] - '0';
}

bool kith_is_whole_float(const char *id, char plain[static 32])
{
    enum { MOST_EXACT_DIGITS = 15 };
    const char *digits = id + (*id == '-');
    const size_t count = strspn(digits, "0123456789");
    if (!count || !digits[count])
        return false;
    if (strcmp(digits + count, ".0") == 0 && (*digits != '0' || count == 1) &&
        count <= MOST_EXACT_DIGITS + 1) {
        snprintf(plain, 32, "%.*s", (int)(digits + count - id), id);
        return true;
    }
    size_t decimals = 0;
    const int exponent = exponent_of(id, &decimals);
    double value = 0;
    if (exponent < 0 || exponent >= MOST_EXACT_DIGITS || strchr(id, 'E') ||
        !kith_parse_double(id, &value))
        return false;
    kith_spell_number(value, plain);
    /* R takes this form only where it is shorter, so it has lost nothing. */
    return kith_is_integer(plain + (*plain == '-')) &&
           (decimals >= (size_t)exponent || strlen(id) < strlen(plain));
}

bool kith_is_rounded(const char *id)
{
    char plain[32];
    size_t decimals = 0;
    const int exponent = exponent_of(id, &decimals);
    return exponent > 0 && decimals < (size_t)exponent && !kith_is_whole_float(id, plain);
}

bool kith_is_total(const char *name)
{
    return kith_name_in(name, "total totals grandtotal sum") || strcmp(name, "All") == 0;
}

void kith_name_key(const char *name, char key[static KITH_KEY_SIZE])
{
    size_t length = 0;
    for (; *name && length < KITH_KEY_SIZE - 1; name++)
        if (*name >= 'A' && *name <= 'Z')
            key[length++] = (char)(*name - 'A' + 'a');
        else if (kith_is_digit(*name) || (*name >= 'a' && *name <= 'z') || (*name & 0x80))
            key[length++] = *name;
    key[length] = '\0';
}

static bool holds(const char *key, const char *word, size_t size)
{
    for (; (key = strchr(key, *word)); key++)
        if (strncmp(key, word, size) == 0)
            return true;
    return false;
}

static int rank_among(const char *key, const char *words, bool whole)
{
    const size_t length = strlen(key);
    for (int rank = 0; *words; rank++) {
        const size_t size = strcspn(words, " ");
        if (whole ? size == length && kith_same_start(key, words, size) : holds(key, words, size))
            return rank;
        words += size + (words[size] == ' ');
    }
    return KITH_UNRANKED;
}

int kith_name_rank(const char *name, const char *words)
{
    char key[KITH_KEY_SIZE];
    kith_name_key(name, key);
    return rank_among(key, words, true);
}

int kith_mention_rank(const char *name, const char *words)
{
    char key[KITH_KEY_SIZE];
    kith_name_key(name, key);
    return rank_among(key, words, false);
}

bool kith_has_extension(const char *name, const char *extensions)
{
    const char *dot = strrchr(name, '.');
    return dot && rank_among(dot + 1, extensions, true) != KITH_UNRANKED;
}

bool kith_is_direction(const char *value)
{
    return kith_name_in(value, "directed undirected mixed mutual");
}

const char *kith_next_line(const char *text)
{
    text = strchr(text, '\n');
    return text && text[1] ? text + 1 : NULL;
}
