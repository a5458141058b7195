#include "session/oracle.h"

#include <math.h>

#include "base/random.h"

/* As many as the screen has keys for. */
enum { MOST_SUGGESTIONS = 9 };

static kith_status start(kith_oracle *oracle, kith_error *error)
{
    const kith_cover *truth = kith_session_info(oracle->session).truth;
    if (!truth)
        return kith_fail(error, KITH_ERROR_USAGE, "a simulation needs a truth");
    if (!oracle->numbers)
        oracle->numbers = kith_alloc(truth->community_count, sizeof *oracle->numbers);
    if (!oracle->counts)
        oracle->counts = kith_alloc(truth->community_count, sizeof *oracle->counts);
    return oracle->numbers && oracle->counts ? KITH_OK : kith_fail_memory(error);
}

void kith_oracle_release(kith_oracle *oracle)
{
    free(oracle->numbers);
    free(oracle->counts);
    free(oracle->places.items);
}

/* The seed is inverted so that the slips share no stream with a detector. */
static kith_random slip_stream(const kith_session_facts *info)
{
    return kith_random_stream(~info->seed, kith_ledger_length(info->ledger));
}

/* The bar shows the answers, not each rerun. */
static kith_task without_progress(const kith_task *task)
{
    return (kith_task){task ? task->cancel : NULL, NULL, NULL, task ? task->threads : 0};
}

static kith_status answer_pair(const kith_oracle *oracle, uint32_t a, uint32_t b, kith_error *error)
{
    const kith_session_facts info = kith_session_info(oracle->session);
    kith_relation relation = KITH_NO_LINK;
    if (kith_cover_of(info.truth, a).count && kith_cover_of(info.truth, b).count) {
        kith_random random = slip_stream(&info);
        const bool slips = kith_random_unit(&random) < oracle->noise;
        relation =
            kith_cover_together(info.truth, a, b) != slips ? KITH_MUST_LINK : KITH_CANNOT_LINK;
    }
    return kith_session_answer(oracle->session, a, b, relation, error);
}

/* ---- Placing nodes ---- */

/* Counts the members in each true community, and lists in `met` those that have any. */
static bool count_members(kith_oracle *oracle, const kith_cover *truth, kith_span members,
                          kith_u32s *met)
{
    for (size_t i = 0; i < met->count; i++)
        oracle->counts[met->items[i]] = 0;
    met->count = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        const kith_span own = kith_cover_of(truth, members.items[i]);
        for (uint32_t j = 0; j < own.count; j++) {
            if (!oracle->counts[own.items[j]] && !kith_vec_push(met, own.items[j]))
                return false;
            oracle->counts[own.items[j]]++;
        }
    }
    return true;
}

static void forget_counts(kith_oracle *oracle, kith_u32s *met)
{
    count_members(oracle, NULL, (kith_span){0}, met);
    free(met->items);
}

static float jaccard(uint32_t common, uint32_t size, uint32_t other_size)
{
    return (float)common / (float)((uint64_t)size + other_size - common);
}

/* The true community that a suggestion stands for, or KITH_NONE: the one with its number, or else
 * the likest of those that hold most of its members. The session is never told of this. */
static bool recognise(kith_oracle *oracle, const kith_suggestion *suggestion, uint32_t *found)
{
    const kith_cover *truth = kith_session_info(oracle->session).truth;
    for (*found = 0; *found < truth->community_count; ++*found)
        if (oracle->numbers[*found] == suggestion->number)
            return true;
    *found = KITH_NONE;
    const kith_span members =
        kith_cover_members(kith_session_state(oracle->session, 0)->cover, suggestion->community);
    uint32_t named = 0;
    for (uint32_t i = 0; i < members.count; i++)
        named += kith_cover_of(truth, members.items[i]).count > 0;
    kith_u32s met = {0};
    const bool counted = count_members(oracle, truth, members, &met);
    float best = 0;
    for (size_t i = 0; i < met.count; i++) {
        const uint32_t common = oracle->counts[met.items[i]];
        const float likeness =
            jaccard(common, named, kith_cover_members(truth, met.items[i]).count);
        if (common > named / 2 && likeness > best)
            best = likeness, *found = met.items[i];
    }
    forget_counts(oracle, &met);
    return counted;
}

static bool has(const uint32_t *items, size_t count, uint32_t item)
{
    for (size_t i = 0; i < count; i++)
        if (items[i] == item)
            return true;
    return false;
}

/* Decides where the node goes, and notes how good the suggestions were. */
static bool choose_places(kith_oracle *oracle, uint32_t node)
{
    const kith_session_facts info = kith_session_info(oracle->session);
    const kith_span own = kith_cover_of(info.truth, node);
    kith_suggestion suggestions[MOST_SUGGESTIONS];
    const size_t count =
        kith_session_suggestions(oracle->session, node, suggestions, MOST_SUGGESTIONS);
    uint32_t wrong[MOST_SUGGESTIONS], wrong_count = 0;
    size_t first_right = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        uint32_t meant = KITH_NONE;
        if (!recognise(oracle, &suggestions[i], &meant))
            return false;
        /* Once a community has a number, a person would pass over any other part of it. */
        if (kith_span_has(own, meant) &&
            (!oracle->numbers[meant] || oracle->numbers[meant] == suggestions[i].number))
            first_right = KITH_MIN(first_right, i);
        if (meant != KITH_NONE && !kith_span_has(own, meant) && !has(wrong, wrong_count, meant))
            wrong[wrong_count++] = meant;
    }
    oracle->placed++;
    oracle->first_right += first_right == 0;
    oracle->top3_right += first_right < 3;

    oracle->node = node;
    oracle->stated = 0;
    oracle->places.count = 0;
    kith_random random = slip_stream(&info);
    kith_random_shuffle(&random, wrong, wrong_count);
    for (uint32_t i = 0; i < own.count; i++) {
        uint32_t place = own.items[i];
        if (kith_random_unit(&random) < oracle->noise) {
            /* With no wrong suggestion left it strays at random, so that the share stays. */
            const uint32_t stray = wrong_count
                                       ? wrong[--wrong_count]
                                       : kith_random_below(&random, info.truth->community_count);
            if (!kith_span_has(own, stray) && !has(oracle->places.items, i, stray))
                place = stray;
        }
        if (!kith_vec_push(&oracle->places, place))
            return false;
    }
    return true;
}

/* A true community gets a new number with its first node. To take an untouched suggestion for it
 * would tell the session about that suggestion's other members. */
static kith_status place_in(kith_oracle *oracle, uint32_t node, kith_span places,
                            kith_placement placement, kith_error *error)
{
    uint32_t *numbers = kith_alloc(places.count, sizeof *numbers);
    kith_status status = numbers ? KITH_OK : kith_fail_memory(error);
    for (uint32_t i = 0; status == KITH_OK && i < places.count; i++) {
        uint32_t *number = &oracle->numbers[places.items[i]];
        if (!*number)
            status = kith_session_new_community(oracle->session, "", number, error);
        numbers[i] = *number;
    }
    if (status == KITH_OK)
        status =
            kith_session_place(oracle->session, &node, 1, numbers, places.count, placement, error);
    free(numbers);
    return status;
}

/* Each membership costs an answer, so a budget may end within a node. The rest of it waits for a
 * larger budget, and only then is the node said to be in no others. */
static kith_status state_places(kith_oracle *oracle, uint64_t affordable, kith_error *error)
{
    oracle->stated += (uint32_t)KITH_MIN(oracle->places.count - oracle->stated, affordable);
    return place_in(oracle, oracle->node, (kith_span){oracle->places.items, oracle->stated},
                    oracle->stated == oracle->places.count ? KITH_PLACE_ONLY : KITH_PLACE_IN,
                    error);
}

uint32_t kith_oracle_spent(const kith_oracle *oracle)
{
    return kith_ledger_tally(kith_session_info(oracle->session).ledger).answers - oracle->unknown;
}

kith_status kith_oracle_answer(kith_oracle *oracle, uint64_t answers, const kith_task *task,
                               kith_error *error)
{
    KITH_TRY(start(oracle, error));
    const kith_session_facts info = kith_session_info(oracle->session);
    const kith_task quiet = without_progress(task);
    for (uint32_t given; (given = kith_oracle_spent(oracle)) < answers;) {
        if (!kith_task_step(task, "answering", (double)given / (double)answers))
            return kith_fail_cancelled(error);
        if (oracle->stated < oracle->places.count) {
            KITH_TRY(state_places(oracle, answers - given, error));
            continue;
        }
        kith_prompt prompt;
        uint32_t ready = 0;
        KITH_TRY(kith_session_prepare(oracle->session, 1, &quiet, &prompt, &ready, error));
        if (!ready)
            break;
        if (prompt.b != KITH_NONE) {
            KITH_TRY(answer_pair(oracle, prompt.a, prompt.b, error));
        } else if (!kith_cover_of(info.truth, prompt.a).count) {
            KITH_TRY(place_in(oracle, prompt.a, (kith_span){0}, KITH_PLACE_SKIP, error));
            oracle->unknown += kith_oracle_spent(oracle) - given;
        } else if (!choose_places(oracle, prompt.a)) {
            return kith_fail_memory(error);
        }
    }
    return KITH_OK;
}

/* ---- Auditing ---- */

typedef struct overlap {
    float likeness;
    uint32_t community, true_community;
} overlap;

static int compare_overlaps(const void *left, const void *right)
{
    const overlap *a = left, *b = right;
    if (a->likeness != b->likeness)
        return a->likeness > b->likeness ? -1 : 1;
    if (a->community != b->community)
        return a->community < b->community ? -1 : 1;
    return (a->true_community > b->true_community) - (a->true_community < b->true_community);
}

/* Gives the true communities that have no number that of one of the session's, one to one and the
 * likest first. `meant` gets the true community of each of the session's, or KITH_NONE. */
static bool match_communities(kith_oracle *oracle, const kith_state *state, uint32_t *meant)
{
    const kith_cover *truth = kith_session_info(oracle->session).truth;
    KITH_VEC(overlap) overlaps = {0};
    kith_u32s met = {0};
    bool ok = true;
    for (uint32_t c = 0; ok && c < state->cover->community_count; c++) {
        meant[c] = KITH_NONE;
        const kith_span members = kith_cover_members(state->cover, c);
        ok = count_members(oracle, truth, members, &met);
        for (size_t i = 0; ok && i < met.count; i++) {
            const uint32_t t = met.items[i];
            const float likeness =
                jaccard(oracle->counts[t], members.count, kith_cover_members(truth, t).count);
            ok = kith_vec_push(&overlaps, (overlap){likeness, c, t});
        }
    }
    forget_counts(oracle, &met);
    for (uint32_t t = 0; ok && t < truth->community_count; t++) {
        const uint32_t c = kith_state_find(state, oracle->numbers[t]);
        if (c != KITH_NONE)
            meant[c] = t;
    }
    if (ok && overlaps.count)
        qsort(overlaps.items, overlaps.count, sizeof *overlaps.items, compare_overlaps);
    for (size_t i = 0; ok && i < overlaps.count; i++) {
        const overlap it = overlaps.items[i];
        if (meant[it.community] == KITH_NONE && !oracle->numbers[it.true_community]) {
            meant[it.community] = it.true_community;
            oracle->numbers[it.true_community] = state->identities[it.community].number;
        }
    }
    free(overlaps.items);
    return ok;
}

static double share_right(const kith_session *session, const kith_cover *cover,
                          const uint32_t *meant)
{
    const kith_cover *truth = kith_session_info(session).truth;
    uint32_t judged = 0, right = 0;
    for (uint32_t node = 0; node < cover->node_count; node++) {
        const kith_span own = kith_cover_of(truth, node), found = kith_cover_of(cover, node);
        if (!own.count || kith_session_node_is_confirmed(session, node))
            continue;
        bool is_right = found.count == own.count;
        for (uint32_t i = 0; is_right && i < found.count; i++)
            is_right = kith_span_has(own, meant[found.items[i]]);
        judged++;
        right += is_right;
    }
    return judged ? (double)right / judged : NAN;
}

kith_status kith_oracle_audit(kith_oracle *oracle, uint32_t count, const kith_task *task,
                              double *true_right, kith_error *error)
{
    kith_session *session = oracle->session;
    const kith_task quiet = without_progress(task);
    KITH_TRY(start(oracle, error));
    KITH_TRY(kith_session_refresh(session, false, task, error));
    KITH_TRY(kith_session_set_strategy(session, "audit", error));
    const kith_state *state = kith_session_state(session, 0);
    uint32_t *meant = kith_alloc_raw(state->cover->community_count, sizeof *meant);
    const bool matched = meant && match_communities(oracle, state, meant);
    if (matched)
        *true_right = share_right(session, state->cover, meant);
    free(meant);
    if (!matched)
        return kith_fail_memory(error);
    for (uint32_t given = 0; given < count;) {
        if (!kith_task_step(task, "auditing", (double)given / count))
            return kith_fail_cancelled(error);
        kith_prompt prompt;
        uint32_t ready = 0;
        KITH_TRY(kith_session_prepare(session, 1, &quiet, &prompt, &ready, error));
        if (!ready)
            break;
        const kith_span own = kith_cover_of(kith_session_info(session).truth, prompt.a);
        KITH_TRY(
            place_in(oracle, prompt.a, own, own.count ? KITH_PLACE_ONLY : KITH_PLACE_SKIP, error));
        given += own.count > 0;
    }
    return KITH_OK;
}
