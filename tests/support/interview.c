#include "support/interview.h"

#include <stdio.h>
#include <string.h>

#include "score/families.h"

static kith_error failure;

static void insist(bool ok)
{
    if (!ok) {
        fprintf(stderr, "the interview failed: %s\n", failure.message);
        abort();
    }
}

kith_cover *interview_runs(uint32_t node_count, uint32_t size)
{
    uint32_t *labels = kith_alloc(node_count, sizeof *labels);
    insist(labels);
    for (uint32_t node = 0; node < node_count; node++)
        labels[node] = node / size;
    kith_cover *truth = NULL;
    insist(kith_cover_from_labels(node_count, labels, &truth, &failure) == KITH_OK);
    free(labels);
    return truth;
}

interview interview_begin(kith_graph *graph, kith_cover *truth, uint64_t seed,
                          const kith_tuning *tuning)
{
    interview talk = {graph, truth, seed, .random = kith_random_stream(~seed, 0)};
    talk.strategy = &kith_guided;
    talk.model = kith_model_start(graph, tuning, &(kith_task){.threads = 1});
    insist(talk.model);
    interview_rerun(&talk);
    return talk;
}

void interview_end(interview *talk)
{
    kith_model_free(talk->model);
    kith_cover_free(talk->cover);
    kith_constraints_free(talk->constraints);
    kith_map_release(&talk->asked);
    kith_map_release(&talk->place_of);
    free(talk->links.items);
    free(talk->stated.items);
    free(talk->placements.items);
    free(talk->only.items);
    kith_cover_free(talk->truth);
    kith_graph_free(talk->graph);
}

void interview_rerun(interview *talk)
{
    kith_constraints_free(talk->constraints);
    kith_cover_free(talk->cover);
    insist(kith_constraints_build(talk->graph->node_count, talk->links.items, talk->links.count,
                                  &talk->constraints, &failure) == KITH_OK);
    kith_stated *stated = &talk->constraints->stated;
    for (size_t i = 0; i < talk->stated.count; i++)
        insist(kith_vec_push(&stated->communities, talk->stated.items[i]));
    for (size_t i = 0; i < talk->placements.count; i++)
        insist(kith_vec_push(&stated->placements, talk->placements.items[i]));
    for (size_t i = 0; i < talk->only.count; i++)
        insist(kith_vec_push(&stated->only, talk->only.items[i]));
    const kith_task task = {.threads = 1};
    const kith_run run = {.graph = talk->graph,
                          .constraints = talk->constraints,
                          .seed = talk->seed,
                          .effort = talk->effort,
                          .task = &task,
                          .model = &talk->model};
    insist(kith_affiliation.detect(&run, &talk->cover, &failure) == KITH_OK);
}

kith_questions interview_choose(interview *talk, kith_span focus)
{
    const kith_selection selection = {.graph = talk->graph,
                                      .constraints = talk->constraints,
                                      .asked = &talk->asked,
                                      .cover = talk->cover,
                                      .model = talk->model,
                                      .seed = talk->seed,
                                      .round = ++talk->round,
                                      .wanted = 1,
                                      .focus = focus};
    kith_questions questions = {0};
    insist(talk->strategy->select(&selection, &questions, &failure) == KITH_OK);
    return questions;
}

uint32_t interview_count_asking(interview *talk, uint64_t key)
{
    const uint32_t times = kith_map_has(&talk->asked, key) ? kith_map_get(&talk->asked, key) : 0;
    insist(kith_map_put(&talk->asked, key, times + 1));
    return times;
}

void interview_record(interview *talk, uint32_t a, uint32_t b, bool same)
{
    const kith_relation relation = same ? KITH_MUST_LINK : KITH_CANNOT_LINK;
    const uint32_t place = kith_map_get(&talk->place_of, kith_pair_key(a, b));
    interview_count_asking(talk, kith_pair_key(a, b));
    if (place == KITH_NONE) {
        insist(kith_map_put(&talk->place_of, kith_pair_key(a, b), (uint32_t)talk->links.count) &&
               kith_vec_push(&talk->links, (kith_link){a, b, relation, 1, 0, talk->chooser}));
        return;
    }
    kith_link *link = &talk->links.items[place];
    if (link->relation != relation)
        *link =
            (kith_link){link->a, link->b, relation, link->opposing, link->agreeing, link->chooser};
    link->agreeing++;
}

/* A question on a node that the truth leaves out is skipped, and costs nothing. */
static void answer(interview *talk, const kith_question *question, const char *reason)
{
    const uint32_t a = question->a, b = question->b;
    insist(question->recheck == kith_map_has(&talk->asked, kith_pair_key(a, b)) &&
           strstr(reason, "{a}") && strstr(reason, "{b}"));
    if (!kith_cover_of(talk->truth, a).count || !kith_cover_of(talk->truth, b).count) {
        interview_count_asking(talk, kith_pair_key(a, b));
        return;
    }
    const bool together = kith_cover_together(talk->truth, a, b);
    if (talk->watch)
        talk->watch(question, together);
    const kith_chooser otherwise = talk->chooser;
    talk->chooser = KITH_CHOSEN_BY_STRATEGY;
    interview_record(talk, a, b, together != (kith_random_unit(&talk->random) < talk->noise));
    talk->chooser = otherwise;
    talk->answers++;
    talk->rechecks += question->recheck;
    talk->spot_checks += strstr(reason, "spot check") != NULL;
}

void interview_ask(interview *talk, uint32_t budget)
{
    for (uint32_t count = 1; count > 0 && talk->answers < budget; interview_rerun(talk)) {
        kith_questions questions = interview_choose(talk, (kith_span){0});
        count =
            KITH_MIN(kith_guided.batch(talk->graph, talk->answers), (uint32_t)questions.list.count);
        for (uint32_t i = 0; i < count && talk->answers < budget; i++)
            answer(talk, &questions.list.items[i],
                   kith_strings_get(&questions.reasons.strings, questions.list.items[i].reason));
        kith_questions_release(&questions);
    }
}

void interview_volunteer(interview *talk, uint32_t same, uint32_t different)
{
    kith_random *random = &talk->random;
    const kith_cover *truth = talk->truth;
    while (same + different > 0) {
        const bool inside = kith_random_below(random, same + different) < same;
        const kith_span from =
            inside ? kith_cover_members(truth, kith_random_below(random, truth->community_count))
                   : (kith_span){truth->members, (uint32_t)kith_cover_size(truth)};
        const uint32_t a = from.items[kith_random_below(random, from.count)];
        const uint32_t b = from.items[kith_random_below(random, from.count)];
        if (a == b || kith_cover_together(truth, a, b) != inside)
            continue;
        if (!kith_map_has(&talk->place_of, kith_pair_key(a, b)))
            interview_record(talk, a, b, inside);
        --*(inside ? &same : &different);
    }
    interview_rerun(talk);
}

void interview_correct(interview *talk, uint32_t count)
{
    enum { TRIES = 200 };
    for (uint32_t left = count * TRIES; left > 0 && count > 0; left--) {
        const kith_cover *cover = left % 2 ? talk->truth : talk->cover;
        const kith_span from =
            kith_cover_members(cover, kith_random_below(&talk->random, cover->community_count));
        const uint32_t a = from.items[kith_random_below(&talk->random, from.count)];
        const uint32_t b = from.items[kith_random_below(&talk->random, from.count)];
        const bool same = kith_cover_together(talk->truth, a, b);
        if (a == b || same == kith_cover_together(talk->cover, a, b) ||
            !kith_cover_of(talk->truth, a).count || !kith_cover_of(talk->truth, b).count ||
            kith_map_has(&talk->place_of, kith_pair_key(a, b)))
            continue;
        interview_record(talk, a, b, same);
        count--;
    }
}

void interview_state(interview *talk, uint32_t community, bool locked)
{
    insist(kith_vec_push(&talk->stated, (kith_stated_community){
                                            .id = community,
                                            .parent = KITH_NONE,
                                            .members = kith_cover_members(talk->truth, community),
                                            .locked = locked}));
}

double interview_score(const interview *talk)
{
    kith_scores scores = {{0}};
    insist(kith_score_agreement(talk->cover, talk->truth, &scores));
    return scores.values[KITH_SCORE_ONMI_LFK];
}

double interview_f1(const interview *talk, uint32_t community)
{
    const kith_span members = kith_cover_members(talk->truth, community);
    double best = 0;
    for (uint32_t found = 0; found < talk->cover->community_count; found++) {
        const kith_span others = kith_cover_members(talk->cover, found);
        const uint32_t common = kith_span_common(members, others);
        uint32_t named = 0;
        for (uint32_t i = 0; common > 0 && i < others.count; i++)
            named += kith_cover_of(talk->truth, others.items[i]).count > 0;
        best = KITH_MAX(best, 2. * common / (members.count + named));
    }
    return best;
}
