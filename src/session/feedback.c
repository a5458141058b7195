/* Tells a person what a step did: which statement it was, and which others it went against. A
 * message that memory does not suffice for is left out. */
#include "session/internal.h"

enum { MOST_LISTED = 3 };

void kith_session_describe_entry(const kith_session *session, const kith_entry *entry,
                                 kith_text *text)
{
    /* For the kinds that speak of no node, by no and yes. */
    static const char *const phrases[KITH_STATEMENT_KIND_COUNT][2] = {
        [KITH_STATEMENT_NAME] = {"without a name", "named"},
        [KITH_STATEMENT_LOCK] = {"unlocked", "locked"},
        [KITH_STATEMENT_DISSOLVE] = {"not dissolved", "dissolved"},
        [KITH_STATEMENT_MERGE] = {"not merged into", "merged into"},
        [KITH_STATEMENT_SPLIT] = {"not split off", "split off"},
        [KITH_STATEMENT_NEST] = {"not nested", "nested in"},
        [KITH_STATEMENT_ANCHOR] = {"not anchored", "anchored"},
    };
    static const char *const on_node[] = {"perhaps in more communities", "skipped",
                                          "in no further community"};
    const bool states = entry->action == KITH_ACTION_ANSWER;
    const kith_relation relation = states ? entry->relation : KITH_MUST_LINK;
    const char *a = entry->a == KITH_NONE ? "" : kith_graph_name(session->graph, entry->a);
    if (entry->kind == KITH_STATEMENT_PAIR)
        kith_text_printf(text, "%s and %s%s%s", a, kith_graph_name(session->graph, entry->b),
                         states ? ", " : "", states ? kith_relation_word(relation) : "");
    else if (entry->kind == KITH_STATEMENT_MEMBERSHIP)
        kith_text_printf(text, "%s %s %s", a,
                         states ? kith_statement_word(entry->kind, relation) : "and",
                         kith_session_label(session, entry->community).text);
    else if (entry->kind == KITH_STATEMENT_ONLY)
        kith_text_printf(text, "%s%s%s", a, states ? " " : "", states ? on_node[relation + 1] : "");
    else if (entry->kind == KITH_STATEMENT_NAME)
        kith_text_printf(text, "community %u %s%s%s", entry->community,
                         phrases[entry->kind][relation > 0], *entry->text ? " " : "", entry->text);
    else
        kith_text_printf(text, "%s %s%s%s", kith_session_label(session, entry->community).text,
                         phrases[entry->kind][relation > 0], entry->other ? " " : "",
                         entry->other ? kith_session_label(session, entry->other).text : "");
}

/* Words the last step in full if it placed one node, such as "Peru in Andes and Amazon only". */
static bool describe_placement(const kith_session *session, kith_step step, kith_text *text)
{
    const kith_ledger *ledger = &session->ledger;
    const kith_entry *chief = step.entry;
    if (chief != kith_session_last_step(session).entry || chief->action != KITH_ACTION_ANSWER ||
        chief->kind == KITH_STATEMENT_PAIR || chief->a == KITH_NONE ||
        chief->relation == KITH_NO_LINK)
        return false;
    const kith_line *lines = ledger->lines.items, *last = lines + ledger->lines.count;
    const uint32_t first = lines[session->feedback.step_line].step;
    const kith_line *end = lines + first;
    for (; end < last && end->step == first; end++)
        if (end->entry.a != KITH_NONE && end->entry.a != chief->a)
            return false;
    kith_text_put(text, kith_graph_name(session->graph, chief->a));
    uint32_t listed = 0;
    bool only = false;
    for (const kith_line *line = lines + first; line < end; line++) {
        const kith_entry *entry = &line->entry;
        only |= entry->kind == KITH_STATEMENT_ONLY && entry->relation == KITH_MUST_LINK;
        if (entry->kind == KITH_STATEMENT_MEMBERSHIP && entry->relation == chief->relation)
            kith_text_printf(text, " %s %s",
                             listed++ ? "and" : kith_statement_word(entry->kind, entry->relation),
                             kith_session_label(session, entry->community).text);
    }
    kith_text_put(text, !listed ? " in no community" : only ? " only" : "");
    return true;
}

void kith_session_describe_step(const kith_session *session, kith_step step, kith_text *text)
{
    static const char *const changes[KITH_ACTION_COUNT] = {[KITH_ACTION_RETRACT] = "retracting ",
                                                           [KITH_ACTION_REQUEUE] =
                                                               "asking again about ",
                                                           [KITH_ACTION_NOTE] = "the note on "};
    if (!step.entry)
        return;
    if (changes[step.entry->action])
        kith_text_put(text, changes[step.entry->action]);
    if (describe_placement(session, step, text))
        return;
    kith_session_describe_entry(session, step.entry, text);
    if (step.count > 1)
        kith_text_printf(text, ", and %u more", step.count - 1);
}

kith_step kith_session_last_step(const kith_session *session)
{
    const kith_feedback *feedback = &session->feedback;
    return (kith_step){
        feedback->step_count ? kith_ledger_entry(&session->ledger, feedback->step_line) : NULL,
        feedback->step_count};
}

/* The line that an undo or redo switches, or else the line itself. */
static uint32_t subject_of(const kith_ledger *ledger, uint32_t place)
{
    const uint32_t target = kith_ledger_entry(ledger, place)->target;
    return target == KITH_NONE ? place : target;
}

/* What a person chose stands for a step better than what it implied, and a placement better than
 * the names and anchors that an import brings with it. */
static int prominence(const kith_entry *entry)
{
    if (entry->kind == KITH_STATEMENT_ANCHOR)
        return 0;
    return entry->origin == KITH_ORIGIN_IMPLIED ? 1 : 2 + (entry->a != KITH_NONE);
}

static void note_step(kith_session *session, uint32_t first)
{
    const kith_ledger *ledger = &session->ledger;
    kith_feedback *feedback = &session->feedback;
    const kith_entry *best = NULL;
    feedback->step_count = 0;
    for (uint32_t place = first; place < kith_ledger_length(ledger); place++) {
        const kith_entry *entry = kith_ledger_entry(ledger, subject_of(ledger, place));
        if (!best || prominence(entry) > prominence(best)) {
            best = entry;
            feedback->step_line = subject_of(ledger, place);
            feedback->step_count = 0;
        }
        feedback->step_count += entry->kind == best->kind && entry->relation == best->relation;
    }
}

typedef struct listing {
    kith_session *session;
    kith_text text;
    uint32_t count;
} listing;

static void quote(listing *list, const char *before, uint32_t line)
{
    kith_text_printf(&list->text, "%s\"", before);
    kith_session_describe_entry(list->session, kith_ledger_entry(&list->session->ledger, line),
                                &list->text);
    kith_text_put(&list->text, "\"");
}

static void end_warning(listing *list, const char *after)
{
    kith_text_put(&list->text, after);
    if (!list->text.failed)
        kith_strings_put(&list->session->feedback.warnings, list->text.chars);
    kith_text_clear(&list->text);
}

static void end_listing(listing *list, const char *what)
{
    if (list->count > MOST_LISTED)
        kith_strings_printf(&list->session->feedback.warnings, "%u more %s",
                            list->count - MOST_LISTED, what);
    list->count = 0;
}

static void list_overridden(listing *list, const kith_map *before)
{
    const kith_ledger *ledger = &list->session->ledger;
    const kith_map *now = &list->session->settled.overridden;
    for (uint32_t t = 0; now->count && t < ledger->topics.count; t++) {
        const uint32_t winner = kith_map_get(now, t);
        if (winner == KITH_NONE || kith_map_has(before, t) || ++list->count > MOST_LISTED)
            continue;
        quote(list, "", kith_ledger_holder(ledger, &ledger->topics.items[t]));
        quote(list, " gives way to ", winner);
        end_warning(list, ", since both cannot hold");
    }
    end_listing(list, "statements give way");
}

/* The annotator's word that stood before the line. */
static uint32_t replaced_by(const kith_ledger *ledger, uint32_t place)
{
    uint32_t standing = KITH_NONE;
    for (uint32_t at = ledger->words.items[ledger->lines.items[place].word].first; at != place;
         at = ledger->lines.items[at].next) {
        const kith_line *line = &ledger->lines.items[at];
        if (!line->undone && line->entry.action != KITH_ACTION_NOTE)
            standing = line->entry.action == KITH_ACTION_ANSWER ? at : KITH_NONE;
    }
    return standing;
}

static void list_own_changes(listing *list, uint32_t first)
{
    const kith_ledger *ledger = &list->session->ledger;
    for (uint32_t place = first; place < kith_ledger_length(ledger); place++) {
        const kith_entry *entry = kith_ledger_entry(ledger, place);
        if (entry->kind != KITH_STATEMENT_MEMBERSHIP || entry->action != KITH_ACTION_ANSWER ||
            entry->origin == KITH_ORIGIN_IMPORTED)
            continue;
        const uint32_t earlier = replaced_by(ledger, place);
        if (earlier == KITH_NONE ||
            kith_ledger_entry(ledger, earlier)->relation == entry->relation ||
            ++list->count > MOST_LISTED)
            continue;
        quote(list, "this replaces the earlier ", earlier);
        end_warning(list, "");
    }
    end_listing(list, "earlier statements are replaced");
}

/* An import counts its disputes itself. */
static void list_disputes(listing *list, uint32_t first, uint32_t disputed)
{
    const kith_ledger *ledger = &list->session->ledger;
    bool is_import = false;
    for (uint32_t place = first; place < kith_ledger_length(ledger); place++) {
        const kith_line *line = &ledger->lines.items[place];
        const kith_topic *topic = &ledger->topics.items[ledger->words.items[line->word].topic];
        is_import |= line->entry.origin == KITH_ORIGIN_IMPORTED;
        if (is_import || line->entry.action != KITH_ACTION_ANSWER ||
            line->entry.relation == KITH_NO_LINK)
            continue;
        const bool holds = topic->verdict == line->entry.relation;
        if ((holds && !topic->disputed) || ++list->count > MOST_LISTED)
            continue;
        quote(list, "annotators differ on ", place);
        end_warning(list, holds            ? ""
                          : topic->rulings ? ", and a ruling holds"
                          : topic->verdict
                              ? ", and the majority holds"
                              : "; they are tied, so neither holds until someone rules");
    }
    if (!is_import && !list->count && ledger->tally.disputed > disputed)
        end_warning(list, "this disputes what another annotator has said");
    end_listing(list, "statements are disputed");
}

void kith_session_report(kith_session *session, uint32_t first, const kith_map *overridden,
                         uint32_t disputed)
{
    listing list = {.session = session};
    note_step(session, first);
    list_overridden(&list, overridden);
    list_own_changes(&list, first);
    list_disputes(&list, first, disputed);
    free(list.text.chars);
}

const char *kith_session_warning(const kith_session *session, size_t index)
{
    const kith_strings *warnings = &session->feedback.warnings;
    return index < kith_strings_count(warnings) ? kith_strings_get(warnings, (uint32_t)index)
                                                : NULL;
}

uint32_t kith_session_overridden_by(const kith_session *session, uint32_t place)
{
    const kith_ledger *ledger = &session->ledger;
    return kith_map_get(&session->settled.overridden,
                        ledger->words.items[ledger->lines.items[place].word].topic);
}
