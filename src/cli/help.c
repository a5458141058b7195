#include "cli/help.h"

#include <stdio.h>
#include <string.h>

#include "base/system.h"
#include "cli/console.h"

enum { LINE_COLUMNS = 80, COMMAND_INDENT = 13, FLAG_INDENT = 26 };

/* How much of `text` goes on a line with `room` columns. */
static size_t line_length(const char *text, size_t room)
{
    const size_t whole = strcspn(text, "\n");
    if (whole <= room || *text == ' ')
        return whole;
    const char *space = kith_find_last_byte(text, room + 1, ' ');
    return space ? (size_t)(space - text) : strcspn(text, " \n");
}

void kith_print_entry(const char *term, int indent, const char *text)
{
    if (*term && (int)strlen(term) + 4 > indent) {
        kith_say("  %s", term);
        term = "";
    }
    const int margin = KITH_MIN(indent, 2);
    do {
        const size_t length = line_length(text, (size_t)(LINE_COLUMNS - indent));
        kith_say("%*s%-*s%.*s", margin, "", indent - margin, term, (int)length, text);
        text += length + (text[length] != '\0');
        term = "";
    } while (*text);
}

static void print_paragraph(const char *text)
{
    putchar('\n');
    kith_print_entry("", 0, text);
}

static void print_overview(void)
{
    kith_say("kith finds the communities of a network by asking you about its nodes.");
    print_paragraph("Usage:\n"
                    "  kith demo             try it on the world's countries\n"
                    "  kith FILE             answer questions about a graph, or resume a session\n"
                    "  kith                  list saved sessions\n"
                    "  kith COMMAND [ARGUMENTS] [FLAGS]");
    print_paragraph("Commands:");
    for (size_t i = 0; kith_command_at(i); i++)
        kith_print_entry(kith_command_at(i)->name, COMMAND_INDENT, kith_command_at(i)->summary);
    print_paragraph("'kith COMMAND --help' explains one. 'kith --version' shows the version.");
}

static void print_usage(const kith_command *command)
{
    const int indent = (int)(strlen("Usage: kith ") + strlen(command->name) + 1);
    const char *usage = command->usage;
    size_t length = strlen(usage);
    /* Breaks before a bracket, so that a flag stays with its value. */
    for (size_t at = (size_t)(LINE_COLUMNS - indent);
         length + (size_t)indent > LINE_COLUMNS && at > 0; at--)
        if (strncmp(usage + at, " [", 2) == 0)
            length = at;
    kith_say("Usage: kith %s %.*s", command->name, (int)length, usage);
    if (usage[length])
        kith_print_entry("", indent, usage + length + 1);
}

static bool print_flags(const kith_flag_id *list)
{
    kith_text usage = {0}, help = {0};
    for (const kith_flag_id *id = list; id && *id && !usage.failed && !help.failed; id++) {
        if (*id == KITH_FLAG_FORMAT)
            print_paragraph("To overrule what kith guesses about the input:");
        else if (id == list)
            print_paragraph("Flags:");
        kith_text_clear(&usage);
        kith_text_clear(&help);
        kith_flag_put_usage(kith_flag_at(*id), &usage);
        kith_flag_put_help(kith_flag_at(*id), &help);
        kith_print_entry(kith_text_get(&usage), FLAG_INDENT, kith_text_get(&help));
    }
    free(usage.chars);
    free(help.chars);
    return !usage.failed && !help.failed;
}

kith_status kith_print_help(const kith_command *command, kith_error *error)
{
    if (!command) {
        print_overview();
        return KITH_OK;
    }
    print_usage(command);
    putchar('\n');
    kith_say("%s.", command->summary);
    if (command->details)
        print_paragraph(command->details);
    return print_flags(command->flags) ? KITH_OK : kith_fail_memory(error);
}
