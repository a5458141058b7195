/* Runs a whole session: asks about pairs on the terminal, takes any nodes that you already know
 * the place of, and exports the communities.
 *
 *     cc session.c $(pkg-config --cflags --libs kith) -o session
 *     ./session edges.csv new.kith communities.csv [NODE NAME]...
 */

#include <kith/session.h>
#include <stdio.h>

/* A name that no community has yet makes one. */
static kith_status place(kith_session *session, const char *node_text, const char *name,
                         kith_error *error)
{
    uint32_t node = 0, community = 0;
    kith_status status = kith_session_find_node(session, node_text, &node, error);
    if (status != KITH_OK)
        return status;
    status = kith_session_find_community(session, name, &community, error);
    if (status == KITH_ERROR_USAGE)
        status = kith_session_new_community(session, name, &community, error);
    if (status != KITH_OK)
        return status;
    return kith_session_place(session, &node, 1, &community, 1, KITH_PLACE_IN, error);
}

static kith_status ask(kith_session *session, kith_error *error)
{
    size_t ready = 0;
    kith_status status = KITH_OK;
    while (status == KITH_OK &&
           (status = kith_session_next(session, 1, &ready, error)) == KITH_OK && ready) {
        const kith_session_question *question = kith_session_question_at(session, 0);
        printf("Do %s and %s belong together? (y)es, (n)o, (s)kip, (u)ndo, (q)uit\n",
               kith_session_node_id(session, question->a),
               kith_session_node_id(session, question->b));
        fflush(stdout);
        char reply[64];
        if (!fgets(reply, sizeof reply, stdin) || reply[0] == 'q')
            break;
        if (reply[0] == 'u' && kith_session_undo(session, error) != KITH_OK)
            puts(error->message);
        if (reply[0] == 'y' || reply[0] == 'n' || reply[0] == 's')
            status = kith_session_answer(session, question->a, question->b,
                                         (reply[0] == 'y') - (reply[0] == 'n'), error);
    }
    return status;
}

static kith_status list_communities(kith_session *session, kith_error *error)
{
    size_t count = 0;
    const kith_status status = kith_session_communities(session, &count, error);
    for (size_t i = 0; i < count; i++) {
        const kith_session_community *community = kith_session_community_at(session, i);
        printf("%s: %zu members, %zu confirmed\n", community->name, community->size,
               community->confirmed);
    }
    return status;
}

int main(int argc, char **argv)
{
    if (argc < 4 || argc % 2) {
        fputs("usage: session GRAPH SESSION EXPORT [NODE NAME]...\n", stderr);
        return 2;
    }
    const char *const options[] = {"strategy=guided", "budget=20", NULL};
    kith_error error;
    kith_session *session = NULL;
    kith_status status =
        kith_session_create(argv[2], argv[1], options, NULL, NULL, &session, &error);
    for (int i = 4; status == KITH_OK && i < argc; i += 2)
        status = place(session, argv[i], argv[i + 1], &error);
    if (status == KITH_OK)
        status = ask(session, &error);
    if (status == KITH_OK)
        status = list_communities(session, &error);
    if (status == KITH_OK)
        status = kith_session_export(session, "communities", argv[3], NULL, &error);
    if (status != KITH_OK)
        fprintf(stderr, "%s\n", error.message);
    kith_session_close(session, NULL);
    return status != KITH_OK;
}
