#include <string.h>

#include "ask/strategy.h"
#include "describe.h"
#include "score/score.h"

static const char opening[] =
    ".TH KITH 1 \"\" \"kith " KITH_VERSION "\" \"User Commands\"\n"
    ".nh\n.ad l\n"
    ".SH NAME\n"
    "kith \\- find the communities of a network by answering questions about its nodes\n"
    ".SH SYNOPSIS\n"
    ".B kith\n.RI [ INPUT ]\n.br\n"
    ".B kith\n.I COMMAND\n.RI [ ARGUMENTS \"] [\" FLAGS ]\n"
    ".SH DESCRIPTION\n"
    "kith shows two nodes of a network, and asks whether they belong to a community together.\n"
    "Or it shows one node, and asks where it belongs.\n"
    "You can also place nodes, and name, merge, split, nest and lock communities.\n"
    "Each statement is saved in a session file at once, and the community detectors run again with "
    "it.\n"
    "Communities may overlap.\n"
    ".PP\n"
    "Start with \\fBkith demo\\fR; the key \\fB?\\fR shows the others.\n"
    "\\fIINPUT\\fR is a graph file or a session, and \\fB\\-\\fR is standard input.\n"
    "Flags may stand anywhere, and \\fB\\-\\-\\fR ends them.\n"
    "Every command takes \\fB\\-\\-help\\fR.\n";

static const char closing[] =
    ".SH EXIT STATUS\n"
    "0 done, 1 failed, 2 wrong usage.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B KITH_SESSIONS\nThe folder of sessions, instead of \\fIsessions\\fR in the working "
    "directory.\n"
    ".TP\n.B NO_COLOR\nIf set, the screen uses no colour.\n"
    ".SH EXAMPLES\n"
    ".nf\n"
    "kith edges.csv \\-\\-nodes nodes.csv\n"
    "kith export sessions/edges.kith communities \\-o communities.csv\n"
    "kith place sessions/edges.kith Peru Andes\n"
    "kith community sessions/edges.kith list\n"
    "kith share sessions/edges.kith \\-\\-among A,B,C \\-o team\n"
    "kith generate lfr \\-o lfr.txt \\-\\-truth truth.txt\n"
    "kith compare lfr.txt \\-\\-truth truth.txt\n"
    ".fi\n"
    ".SH SEE ALSO\n"
    "The full manual, in \\fIshare/doc/kith\\fR under the installation prefix.\n";

/* One line, as text whatever it holds. */
static void put_line(FILE *out, const char *text, size_t length)
{
    fputs("\\&", out);
    for (size_t i = 0; i < length; i++)
        if (text[i] == '-')
            fputs("\\-", out);
        else if (text[i] == '\\')
            fputs("\\e", out);
        else if (text[i] == '\'')
            fputs("\\(aq", out);
        else
            fputc(text[i], out);
    fputc('\n', out);
}

/* As in help, an indented line is kept as it is. */
static void put_text(FILE *out, const char *text)
{
    while (*text) {
        const size_t length = strcspn(text, "\n");
        fputs(*text == ' ' ? ".nf\n" : "", out);
        if (length)
            put_line(out, text, length);
        else
            fputs(".PP\n", out);
        fputs(*text == ' ' ? ".fi\n" : "", out);
        text += length + (text[length] == '\n');
    }
}

static void put_entry(FILE *out, const char *term, const char *text)
{
    fputs(".TP\n.B\n", out);
    put_text(out, term);
    put_text(out, text);
}

static void put_flags(FILE *out, const kith_flag_id *id, kith_flag_id until)
{
    for (; id && *id && *id != until; id++) {
        kith_text usage = {0}, help = {0};
        kith_flag_put_usage(kith_flag_at(*id), &usage);
        kith_flag_put_help(kith_flag_at(*id), &help);
        put_entry(out, kith_text_get(&usage), kith_text_get(&help));
        free(usage.chars);
        free(help.chars);
    }
    if (id && *id)
        fputs(".PP\nAlso the flags under INPUT FLAGS.\n", out);
}

static void put_command(FILE *out, const kith_command *command)
{
    fprintf(out, ".SS\nkith %s ", command->name);
    put_line(out, command->usage, strlen(command->usage));
    put_text(out, command->summary);
    if (command->details) {
        fputs(".PP\n", out);
        put_text(out, command->details);
    }
    put_flags(out, command->flags, KITH_FLAG_FORMAT);
}

void describe_for_man(FILE *out)
{
    fprintf(out, "%s.SH COMMANDS\n", opening);
    for (size_t i = 0; kith_command_at(i); i++)
        put_command(out, kith_command_at(i));
    fputs(".SH INPUT FLAGS\nThese overrule what kith guesses about a file.\n", out);
    put_flags(out, KITH_FLAGS(KITH_READ_FLAGS), KITH_FLAG_END);
    fputs(".SH STRATEGIES\n", out);
    for (size_t i = 0; i < kith_strategy_count(); i++)
        put_entry(out, kith_strategy_at(i)->name, kith_strategy_at(i)->summary);
    fputs(".SH DETECTORS\n", out);
    for (size_t i = 0; i < kith_detector_count(); i++)
        put_entry(out, kith_detector_at(i)->name, kith_detector_at(i)->summary);
    fputs(".SH SCORES\n", out);
    for (kith_score_id id = 0; id < KITH_SCORE_COUNT; id++)
        put_entry(out, kith_score_at(id)->key, kith_score_at(id)->help);
    fputs(closing, out);
}
