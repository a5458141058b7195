/* One simulated session of `guided` or `sort`, for scripts/fit-model.py:
 *
 *     kith_trial EDGES TRUTH BUDGET,... [NAME=VALUE]...
 *
 * A NAME is a constant of tuning_table.h, or one of `options`. At each budget it prints its scores,
 * how often memberships and questions of each chance were right. With `retries=N` it reads N lines
 * of such settings, and also scores what each makes of the same samples and answers.
 */

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "io/read.h"
#include "support/sorting.h"

enum { BINS = 10 }; /* of chances; one more holds what is certain */

static kith_tuning tuning;
static struct {
    float seed, noise;
    float same, different; /* answers that are volunteered at the start */
    float known, locked;   /* one in so many true communities is stated at the start */
    float corrections;     /* answers that are volunteered on pairs that the cover has wrong */
    float typed;           /* 1 if what is volunteered is typed in, and not imported */
    float complexes;       /* 1 scores by F1, in which nodes outside the truth count as wrong */
    float retries;
    float sort; /* 1 places nodes as `sort` asks, and 2 at random */
} options = {.seed = 1};

typedef struct bin {
    double count, chances, right;
} bin;

static bin question_bins[BINS + 1];

static bool set(const char *argument)
{
#define MERGE_PRIOR(feature, ...)                                                                  \
    {#feature, &tuning.merge_prior[KITH_##feature].mean},                                          \
        {#feature ".spread", &tuning.merge_prior[KITH_##feature].spread},
#define MEMBER_PRIOR(feature, ...)                                                                 \
    {#feature, &tuning.member_prior[KITH_##feature].mean},                                         \
        {#feature ".spread", &tuning.member_prior[KITH_##feature].spread},
#define TUNED(name, value) {#name, &tuning.name},
    static const struct {
        const char *name;
        float *value;
    } names[] = {
        {"seed", &options.seed},
        {"noise", &options.noise},
        {"same", &options.same},
        {"different", &options.different},
        {"known", &options.known},
        {"locked", &options.locked},
        {"sort", &options.sort},
        {"typed", &options.typed},
        {"complexes", &options.complexes},
        {"retries", &options.retries},
        {"corrections", &options.corrections},
#include "detect/affiliation/tuning_table.h"
    };
    const size_t length = strcspn(argument, "=");
    for (size_t i = 0; argument[length] && i < KITH_COUNT(names); i++)
        if (strlen(names[i].name) == length && strncmp(names[i].name, argument, length) == 0) {
            *names[i].value = strtof(argument + length + 1, NULL);
            return true;
        }
    fprintf(stderr, "kith_trial: cannot set '%s'\n", argument);
    return false;
}

static void count_in(bin *bins, double chance, bool right)
{
    bin *into = &bins[KITH_MIN((int)(chance * BINS), BINS)];
    *into = (bin){into->count + 1, into->chances + chance, into->right + right};
}

static void watch(const kith_question *question, bool together)
{
    if (!question->recheck)
        count_in(question_bins, question->chance, together);
}

static void print_bins(const char *name, bin *bins)
{
    for (int i = 0; i <= BINS; i++) {
        printf("%s %d %g %g %g\n", name, i, bins[i].count, bins[i].chances, bins[i].right);
        bins[i] = (bin){0};
    }
}

static bool is_named(const interview *talk, uint32_t node)
{
    return kith_cover_of(talk->truth, node).count > 0;
}

/* Each found community is taken for the true one that it has the best F1 with. Returns how many of
 * its memberships are wrong, and how many of that one's are in no community taken for it. */
static double judge_memberships(const interview *talk, bin *bins)
{
    const kith_cover *cover = talk->cover, *truth = talk->truth;
    bool *found = kith_alloc(kith_cover_size(truth), sizeof *found);
    double wrong = (double)kith_cover_size(truth);
    for (uint32_t community = 0; found && community < cover->community_count; community++) {
        const kith_span members = kith_cover_members(cover, community);
        uint32_t match = 0;
        double best = 0;
        for (uint32_t other = 0; other < truth->community_count; other++) {
            const kith_span others = kith_cover_members(truth, other);
            const double f1 =
                (double)kith_span_common(members, others) / (members.count + others.count);
            match = f1 > best ? other : match;
            best = KITH_MAX(best, f1);
        }
        for (uint32_t i = 0; i < members.count; i++) {
            if (!is_named(talk, members.items[i]))
                continue;
            const uint32_t at = kith_span_find(kith_cover_members(truth, match), members.items[i]);
            count_in(bins, kith_cover_strength(cover, community, members.items[i]),
                     at != KITH_NONE);
            if (at == KITH_NONE)
                wrong++;
            else if (!found[truth->member_offsets[match] + at])
                wrong--, found[truth->member_offsets[match] + at] = true;
        }
    }
    free(found);
    return wrong;
}

static bool is_known(uint32_t community)
{
    return options.known > 0 &&
           (community + (uint32_t)options.seed) % (uint32_t)KITH_MAX(options.known, 1) == 0;
}

static kith_outlook outlook_of(const interview *talk)
{
    kith_outlook outlook = {0};
    if (kith_model_outlook(talk->model, talk->constraints, &outlook, NULL) == KITH_OK)
        free(outlook.doubtful.items);
    return outlook;
}

/* The wrong memberships, and the terms of their estimate with each of its constants at 1. */
static void print_doubts(const interview *talk, double wrong)
{
    const kith_tuning kept = tuning;
    double named = 0;
    for (uint32_t node = 0; node < talk->graph->node_count; node++)
        named += is_named(talk, node);
    printf("doubts %.1f", wrong * talk->graph->node_count / named);
    for (int merges = 0; merges < 2; merges++) {
        tuning.member_errors = (float)!merges;
        tuning.merge_errors = (float)merges;
        printf(" %.2f", outlook_of(talk).wrong_memberships);
    }
    printf("\n");
    tuning = kept;
}

static double score(const interview *talk)
{
    const kith_cover *cover = talk->cover, *truth = talk->truth;
    if (options.complexes == 0)
        return interview_score(talk);
    double sum = 0;
    for (uint32_t community = 0; community < truth->community_count; community++) {
        const kith_span members = kith_cover_members(truth, community);
        double best = 0;
        for (uint32_t found = 0; found < cover->community_count; found++) {
            const kith_span own = kith_cover_members(cover, found);
            best =
                KITH_MAX(best, 2. * kith_span_common(members, own) / (members.count + own.count));
        }
        sum += best;
    }
    return sum / truth->community_count;
}

static KITH_VEC(kith_tuning) others;

static bool read_others(void)
{
    const kith_tuning kept = tuning;
    char *line = NULL, *rest = NULL;
    size_t room = 0;
    bool ok = true;
    while (ok && (float)others.count < options.retries && getline(&line, &room, stdin) > 0) {
        for (char *word = strtok_r(line, " \n", &rest); ok && word;
             word = strtok_r(NULL, " \n", &rest))
            ok = set(word);
        ok = ok && kith_vec_push(&others, tuning);
        tuning = kept;
    }
    free(line);
    return ok;
}

/* The last turn is the session's own, so that it goes on as if nothing had happened. */
static void retry(interview *talk)
{
    const kith_tuning kept = tuning;
    printf("retries");
    for (size_t i = 0; i <= others.count; i++) {
        tuning = i < others.count ? others.items[i] : kept;
        kith_cover_free(talk->cover);
        if (!kith_model_infer(talk->model, &(kith_task){.threads = 1}) ||
            kith_model_cover(talk->model, NULL, &talk->cover, NULL) != KITH_OK)
            abort();
        printf(" %.5f", score(talk));
    }
    printf("\n");
}

static void report(interview *talk, uint32_t budget)
{
    double f1 = 0;
    double counted = 0;
    for (uint32_t community = 0; community < talk->truth->community_count; community++) {
        f1 += is_known(community) ? 0 : interview_f1(talk, community);
        counted += !is_known(community);
    }
    bin bins[BINS + 1] = {{0}};
    const double wrong = judge_memberships(talk, bins);
    const kith_outlook outlook = outlook_of(talk);
    printf("score %u %.4f %.4f %u %.1f %.0f %.3f\n", budget, score(talk), f1 / counted,
           talk->cover->community_count, outlook.wrong_memberships, wrong, outlook.error_rate);
    print_doubts(talk, wrong);
    print_bins("strength", bins);
    print_bins("question", question_bins);
}

static void run(kith_graph *graph, kith_cover *truth, char *budgets)
{
    interview talk = interview_begin(graph, truth, (uint64_t)options.seed, &tuning);
    talk.noise = options.noise;
    talk.watch = watch;
    talk.chooser = options.typed > 0 ? KITH_CHOSEN_BY_ANNOTATOR : KITH_CHOSEN_ELSEWHERE;
    sorting sorted = {.talk = &talk};
    if (options.known > 0 || options.same + options.different + options.corrections > 0) {
        report(&talk, 0);
        for (uint32_t community = 0; community < truth->community_count; community++)
            if (is_known(community))
                interview_state(&talk, community, options.locked > 0);
        interview_correct(&talk, (uint32_t)options.corrections);
        interview_volunteer(&talk, (uint32_t)options.same, (uint32_t)options.different);
    }
    for (char *next = budgets; *next; next += *next != '\0') {
        const uint32_t budget = (uint32_t)strtoul(next, &next, 10);
        if (options.sort > 1)
            sorting_volunteer(&sorted, budget);
        else if (options.sort > 0)
            sorting_ask(&sorted, budget);
        else
            interview_ask(&talk, budget);
        report(&talk, budget);
        if (others.count > 0)
            retry(&talk);
        if (options.sort > 0)
            printf("sorted %u %.4f %.3f %.3f\n", budget, sorting_accuracy(&sorted),
                   sorted.first_right / (sorted.suggested + 1e-9),
                   sorted.top3_right / (sorted.suggested + 1e-9));
    }
    sorting_end(&sorted);
    interview_end(&talk);
}

/* A file nodes.tsv beside the edges gives the columns. In their place it is a table of items. */
static kith_status read_network(const char *path, kith_graph **graph, kith_error *error)
{
    const char *slash = strrchr(path, '/');
    char nodes[PATH_MAX];
    snprintf(nodes, sizeof nodes, "%.*snodes.tsv", slash ? (int)(slash + 1 - path) : 0, path);
    const bool is_table = strcmp(path, nodes) == 0;
    const kith_read_options how = {.format = is_table ? "table" : NULL};
    const kith_task task = {.threads = 1};
    kith_reading reading = {0};
    kith_status status = kith_read_graph(path, is_table || access(nodes, R_OK) ? NULL : nodes, &how,
                                         &task, graph, &reading, error);
    if (status == KITH_OK)
        status = kith_link_items(*graph, &reading, &task, error);
    kith_reading_release(&reading);
    return status;
}

int main(int count, char **arguments)
{
    if (count < 4) {
        fprintf(stderr, "usage: kith_trial EDGES TRUTH BUDGET,... [NAME=VALUE]...\n");
        return 2;
    }
    tuning = kith_fitted_tuning;
    for (int i = 4; i < count; i++)
        if (!set(arguments[i]))
            return 2;
    if (!read_others())
        return 2;
    kith_graph *graph = NULL;
    kith_cover *truth = NULL;
    kith_error error;
    if (read_network(arguments[1], &graph, &error) != KITH_OK ||
        kith_read_cover(arguments[2], graph, &truth, NULL, &error) != KITH_OK) {
        fprintf(stderr, "kith_trial: %s\n", error.message);
        kith_graph_free(graph);
        return 1;
    }
    run(graph, truth, arguments[3]);
    return 0;
}
