/* Random statements, undos, imports and reopenings, against a model that only remembers facts: a
 * statement adds its fact, and drops the earlier ones that it could contradict. Every fact that is
 * left must hold in the communities, at once and after any detector has run. */
#include <stdio.h>
#include <string.h>

#include "base/random.h"
#include "session/internal.h"
#include "support/sessions.h"

enum { NODES = 48, NUMBERS = 1024, STEPS = 70, SEEDS = 14 };

/* A set of nodes is a mask. */
typedef struct facts {
    uint64_t in, out;
    uint64_t ever_in, ever_out; /* also by statements that may have been overridden */
    uint64_t lock;              /* 0 if it is not locked */
    uint32_t parent;
    bool gone;
    char name[12];
} facts;

typedef struct model {
    facts of[NUMBERS];
    uint64_t only;
    uint64_t stated_hash; /* the session's, which an undo must bring back */
} model;

typedef struct game {
    kith_session *session;
    const char *path;
    kith_random random;
    model *steps; /* after each step that can be undone or redone */
    uint32_t at, end, serial;
    model next;
} game;

static uint32_t draw(game *g, uint32_t bound)
{
    return kith_random_below(&g->random, bound);
}

static uint64_t bit(uint32_t node)
{
    return (uint64_t)1 << node;
}

static uint64_t members_of(const game *g, uint32_t number)
{
    const kith_state *state = kith_session_state(g->session, 0);
    const uint32_t place = kith_state_find(state, number);
    const kith_span members =
        place == KITH_NONE ? (kith_span){0} : kith_cover_members(state->cover, place);
    uint64_t mask = 0;
    for (uint32_t i = 0; i < members.count; i++)
        mask |= bit(members.items[i]);
    return mask;
}

static uint32_t list_nodes(uint64_t mask, uint32_t nodes[NODES])
{
    uint32_t count = 0;
    for (uint32_t node = 0; node < NODES; node++)
        if (mask & bit(node))
            nodes[count++] = node;
    return count;
}

static uint32_t any_community(game *g)
{
    const kith_state *state = kith_session_state(g->session, 0);
    require(state->cover->community_count && state->next_number < NUMBERS - 2);
    return state->identities[draw(g, state->cover->community_count)].number;
}

static bool lies_in(const model *m, uint32_t inner, uint32_t outer)
{
    while (inner && inner != outer)
        inner = m->of[inner].parent;
    return inner != 0;
}

static uint64_t ever_inside(const model *m, uint32_t outer)
{
    uint64_t nodes = 0;
    for (uint32_t c = 1; c < NUMBERS; c++)
        nodes |= lies_in(m, c, outer) ? m->of[c].ever_in : 0;
    return nodes;
}

static void join(model *m, uint64_t nodes, uint32_t c)
{
    m->of[c].in |= nodes;
    m->of[c].ever_in |= nodes;
    for (; c; c = m->of[c].parent)
        m->of[c].out &= ~nodes;
}

static void leave(model *m, uint64_t nodes, uint32_t c)
{
    m->of[c].out |= nodes;
    m->of[c].ever_out |= nodes;
    for (uint32_t inner = 1; inner < NUMBERS; inner++)
        m->of[inner].in &= lies_in(m, inner, c) ? ~nodes : ~(uint64_t)0;
}

static bool lock_keeps_out(const model *m, uint64_t nodes, uint32_t c)
{
    for (; c; c = m->of[c].parent)
        if (m->of[c].lock && (nodes & ~m->of[c].lock))
            return true;
    return false;
}

static bool lock_keeps_in(const model *m, uint64_t nodes, uint32_t c)
{
    for (uint32_t inner = 1; inner < NUMBERS; inner++)
        if ((m->of[inner].lock & nodes) && lies_in(m, inner, c))
            return true;
    return false;
}

/* ---- The moves. Each changes `next` as if it succeeds, and returns how it went. ---- */

static kith_status expect(kith_status status, bool refused)
{
    assert_int_equal(status, refused ? KITH_ERROR_USAGE : KITH_OK);
    return status;
}

static kith_status place_some(game *g)
{
    uint32_t nodes[NODES], c = any_community(g);
    uint64_t mask = bit(draw(g, NODES));
    mask |= bit(draw(g, NODES));
    const bool leaves = draw(g, 3) == 0;
    if (!leaves && draw(g, 4) == 0)
        assert_ok(kith_session_new_community(g->session, "", &c, &test_error));
    const bool refused = (leaves ? lock_keeps_in : lock_keeps_out)(&g->next, mask, c);
    (leaves ? leave : join)(&g->next, mask, c);
    return expect(kith_session_place(g->session, nodes, list_nodes(mask, nodes), &c, 1,
                                     leaves ? KITH_PLACE_NOT_IN : KITH_PLACE_IN, NULL),
                  refused);
}

static kith_status place_only(game *g)
{
    const uint32_t node = draw(g, NODES), c = draw(g, 5) ? any_community(g) : 0;
    for (uint32_t other = 1; other < NUMBERS; other++)
        g->next.of[other].in &= lies_in(&g->next, c, other) ? ~(uint64_t)0 : ~bit(node);
    if (c)
        join(&g->next, bit(node), c);
    g->next.only |= bit(node);
    KITH_TRY(kith_session_place(g->session, &node, 1, &c, c > 0, KITH_PLACE_ONLY, NULL));
    const kith_state *state = kith_session_state(g->session, 0);
    const kith_span homes = kith_cover_of(state->cover, node);
    for (uint32_t i = 0; i < homes.count; i++)
        assert_true(lies_in(&g->next, c, state->identities[homes.items[i]].number));
    return KITH_OK;
}

static kith_status answer_pair(game *g)
{
    const uint32_t a = draw(g, NODES), b = (a + 1 + draw(g, NODES - 1)) % NODES;
    const bool same = draw(g, 2);
    g->next.only &= same ? ~(bit(a) | bit(b)) : ~(uint64_t)0;
    for (uint32_t c = 1; !same && c < NUMBERS; c++)
        g->next.of[c].in &= ~(bit(a) | bit(b));
    return kith_session_answer(g->session, a, b, same ? 1 : -1, NULL);
}

static kith_status name_one(game *g)
{
    const uint32_t c = any_community(g);
    snprintf(g->next.of[c].name, sizeof g->next.of[c].name, "n%u", g->serial++ % 100000);
    return expect(kith_session_name_community(g->session, c, g->next.of[c].name, NULL), false);
}

static kith_status nest_one(game *g)
{
    model *m = &g->next;
    const uint32_t child = any_community(g), parent = draw(g, 4) ? any_community(g) : 0;
    if (lies_in(m, parent, child) || (!parent && !m->of[child].parent))
        return expect(kith_session_nest(g->session, child, parent, NULL), true);
    m->of[child].parent = parent;
    for (uint32_t up = parent; up; up = m->of[up].parent)
        m->of[up].out &= ~ever_inside(m, child);
    return kith_session_nest(g->session, child, parent, NULL);
}

static kith_status merge_two(game *g)
{
    model *m = &g->next;
    const uint32_t kept = any_community(g), gone = any_community(g);
    facts *whole = &m->of[kept], *part = &m->of[gone];
    if (kept == gone || whole->lock || part->lock)
        return expect(kith_session_merge(g->session, kept, gone, NULL), true);
    const uint64_t ever_out = whole->ever_out | part->ever_out, direct = whole->in | part->in;
    for (uint32_t c = 1; c < NUMBERS; c++)
        if (lies_in(m, c, kept) || lies_in(m, c, gone))
            m->of[c].in &= ~ever_out;
    const uint64_t both = members_of(g, kept) | members_of(g, gone);
    KITH_TRY(kith_session_merge(g->session, kept, gone, NULL));
    whole->ever_in |= part->ever_in | (both & ever_out);
    whole->ever_out = ever_out;
    whole->out |= part->out;
    if (!*whole->name)
        memcpy(whole->name, part->name, sizeof whole->name);
    *part = (facts){.gone = true};
    for (uint32_t c = 1; c < NUMBERS; c++)
        m->of[c].parent = m->of[c].parent == gone ? kept : m->of[c].parent;
    /* Of two parents the later holds, and the model keeps no times. */
    const kith_stated *stated = &g->session->settled.stated;
    const uint32_t parent = kith_settled_community(&g->session->settled, kept)->parent;
    whole->parent = parent == KITH_NONE ? 0 : stated->communities.items[parent].id;
    whole->in = direct;
    for (uint32_t up = kept; up; up = m->of[up].parent) {
        m->of[up].out &= ~ever_inside(m, kept);
        for (uint32_t c = 1; up != kept && c < NUMBERS; c++)
            m->of[c].in &= lies_in(m, c, kept) ? ~m->of[up].ever_out : ~(uint64_t)0;
    }
    return KITH_OK;
}

static kith_status split_one(game *g)
{
    model *m = &g->next;
    uint32_t nodes[NODES], created = 0;
    const uint32_t c = any_community(g);
    const uint64_t chosen = members_of(g, c) & kith_random_next(&g->random) & -(uint64_t)draw(g, 2);
    KITH_TRY(kith_session_split(g->session, c, nodes, list_nodes(chosen, nodes), &created, NULL));
    const uint64_t moved = members_of(g, created);
    assert_true(moved && !(chosen & ~moved));
    m->of[created].parent = m->of[c].parent;
    m->of[created].ever_in = moved;
    const uint64_t out = m->of[c].out;
    leave(m, moved, c);
    m->of[c].out = out | chosen;
    join(m, chosen, created);
    return KITH_OK;
}

static kith_status lock_one(game *g)
{
    const uint32_t c = any_community(g);
    facts *community = &g->next.of[c];
    community->lock = community->lock ? 0 : members_of(g, c);
    join(&g->next, community->lock, c);
    return expect(kith_session_lock(g->session, c, community->lock != 0, NULL), false);
}

static kith_status dissolve_one(game *g)
{
    model *m = &g->next;
    const uint32_t c = any_community(g);
    const bool refused = m->of[c].lock;
    if (kith_session_state(g->session, 0)->cover->community_count < 4)
        return KITH_ERROR_USAGE;
    m->only &= ~m->of[c].ever_in;
    m->of[c] = (facts){.gone = true};
    for (uint32_t other = 1; other < NUMBERS; other++)
        m->of[other].parent = m->of[other].parent == c ? 0 : m->of[other].parent;
    return expect(kith_session_dissolve(g->session, c, NULL), refused);
}

static kith_status import_one(game *g)
{
    uint32_t nodes[NODES];
    uint64_t mask = 0;
    for (int i = 0; i < 3; i++)
        mask |= bit(draw(g, NODES));
    char name[12];
    snprintf(name, sizeof name, "i%u", g->serial++ % 100000);
    kith_text rows = {0};
    kith_text_put(&rows, "node,community,name,relation\n");
    for (uint32_t i = list_nodes(mask, nodes); i-- > 0;)
        kith_text_printf(&rows, "%u,,%s,in\n", nodes[i] + 1, name);
    const kith_status status =
        kith_session_import(g->session, test_file("rows.csv", rows.chars), 0, NULL, NULL);
    free(rows.chars);
    KITH_TRY(status);
    const uint32_t c = kith_settled_named(&g->session->settled, name);
    require(c);
    memcpy(g->next.of[c].name, name, sizeof name);
    join(&g->next, mask, c);
    return KITH_OK;
}

/* ---- Checking ---- */

static void assert_facts_hold(const game *g)
{
    const model *m = &g->steps[g->at];
    const kith_state *state = kith_session_state(g->session, 0);
    for (uint32_t c = 1; c < state->next_number; c++) {
        const facts *of = &m->of[c];
        const uint64_t members = members_of(g, c);
        const char *name = kith_session_given_name(g->session, c);
        assert_int_equal(of->in & ~members, 0);
        assert_int_equal(of->gone ? members : 0, 0);
        assert_int_equal(of->out & members, 0);
        assert_int_equal(members, of->lock ? of->lock : members);
        assert_int_equal(of->parent ? members & ~members_of(g, of->parent) : 0, 0);
        assert_int_equal(members & m->only ? members & m->only & ~ever_inside(m, c) : 0, 0);
        assert_string_equal(name && !of->gone ? name : "", of->name);
        if (!members)
            continue;
        const kith_identity *identity = &state->identities[kith_state_find(state, c)];
        assert_int_equal(identity->parent, of->parent);
        assert_int_equal(identity->locked, of->lock != 0);
        assert_in_range(identity->confirmed, __builtin_popcountll(of->in),
                        __builtin_popcountll(members));
    }
    assert_int_equal(g->session->settled.stated_hash, m->stated_hash);
}

static void make_a_statement(game *g)
{
    static kith_status (*const moves[])(game *) = {
        place_some, place_some, place_some, place_only, place_only, answer_pair,  name_one,
        nest_one,   nest_one,   merge_two,  split_one,  lock_one,   dissolve_one, import_one};
    const uint32_t length = kith_ledger_length(&g->session->ledger);
    g->next = g->steps[g->at];
    if (moves[draw(g, KITH_COUNT(moves))](g) != KITH_OK) {
        assert_int_equal(kith_ledger_length(&g->session->ledger), length);
        return;
    }
    g->next.stated_hash = g->session->settled.stated_hash;
    g->steps[g->end = ++g->at] = g->next;
}

/* Closing and opening changes nothing, and an empty session that imports it states the same. */
static void reopen(game *g)
{
    const uint64_t shown = kith_cover_hash(kith_session_state(g->session, 0)->cover);
    test_close_session(g->session);
    g->session = test_open_session(g->path, "p");
    g->session->history.listed = true; /* so that no statement runs the detector first */
    assert_int_equal(kith_cover_hash(kith_session_state(g->session, 0)->cover), shown);
    kith_session *copy = test_new_session(NULL, NULL, "q");
    size_t added = 0;
    assert_ok(kith_session_import(copy, g->path, 0, NULL, &test_error));
    assert_int_equal(copy->settled.stated_hash, g->session->settled.stated_hash);
    assert_ok(kith_session_import(copy, g->path, 0, &added, &test_error));
    assert_int_equal(added, 0);
    test_close_session(copy);
}

static void take_a_turn(game *g)
{
    static const char *const leads[] = {"pc-slpa", "affiliation", "lmfls", "slpa", "ksim"};
    const uint32_t choice = draw(g, 20);
    if (choice < 13) {
        make_a_statement(g);
    } else if (choice < 15) {
        g->at -= expect(kith_session_undo(g->session, NULL), g->at == 0) == KITH_OK;
    } else if (choice < 16) {
        g->at += expect(kith_session_redo(g->session, NULL), g->at == g->end) == KITH_OK;
    } else if (choice < 17) {
        reopen(g);
    } else {
        assert_ok(
            kith_session_set_lead(g->session, leads[draw(g, KITH_COUNT(leads))], &test_error));
        assert_facts_hold(g);
        assert_ok(kith_session_refresh(g->session, false, NULL, &test_error));
    }
    assert_facts_hold(g);
}

static game g;

/* A game that is still open has failed. */
static int print_failed_game(void **state)
{
    (void)state;
    for (uint32_t place = 0; g.session && place < kith_ledger_length(&g.session->ledger); place++) {
        const kith_entry *entry = kith_ledger_entry(&g.session->ledger, place);
        print_message("%s%s %s: nodes %d %d, communities %u %u, %u listed\n",
                      entry->continues ? "  " : "", kith_action_name(entry->action),
                      kith_statement_word(entry->kind, entry->relation), (int)entry->a,
                      (int)entry->b, entry->community, entry->other, entry->nodes.count);
    }
    return 0;
}

static void all_that_was_stated_holds(void **state)
{
    (void)state;
    const char *more = getenv("KITH_MODEL_SEEDS");
    for (uint64_t seed = 1; seed <= (more ? strtoull(more, NULL, 10) : SEEDS); seed++) {
        g = (game){.path = test_path("model.kith"),
                   .random = kith_random_stream(seed, 0),
                   .steps = kith_alloc(STEPS + 1, sizeof(model))};
        require(g.steps);
        remove(g.path);
        g.session = test_new_session(g.path, NULL, "p");
        size_t count = 0;
        assert_ok(kith_session_communities(g.session, &count, &test_error));
        for (int step = 0; step < STEPS; step++)
            take_a_turn(&g);
        test_close_session(g.session);
        g.session = NULL;
        free(g.steps);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(all_that_was_stated_holds, print_failed_game)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
