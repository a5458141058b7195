#include "tui/editor.h"

#include <histedit.h>
#include <string.h>
#include <unistd.h>
#include <utf8proc.h>

#include "tui/app.h"
#include "tui/prompt.h"

enum { HISTORY_SIZE = 500, LONGEST_LINE = 1 << 20 };

struct tui_editor {
    tui_app *app;
    EditLine *line;
    HistoryW *history;
    FILE *sink;          /* libedit's own drawing goes nowhere */
    const char *initial; /* until it has been typed in */
    tui_prompt prompt;
};

static void put_wide(kith_text *text, const wchar_t *from, const wchar_t *to)
{
    for (; from < to; from++) {
        uint8_t bytes[4];
        const utf8proc_ssize_t size = utf8proc_encode_char(*from, bytes);
        kith_text_add(text, (const char *)bytes, (size_t)size);
    }
}

static void insert(tui_editor *editor, const char *text)
{
    while (*text) {
        utf8proc_int32_t code = 0;
        const utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)text, -1, &code);
        if (size > 0)
            el_winsertstr(editor->line, (const wchar_t[]){(wchar_t)code, 0});
        text += size > 0 ? size : 1;
    }
}

static void copy_line(tui_editor *editor)
{
    const LineInfoW *line = el_wline(editor->line);
    tui_prompt *prompt = &editor->prompt;
    kith_text_clear(&prompt->before);
    kith_text_clear(&prompt->after);
    put_wide(&prompt->before, line->buffer, line->cursor);
    put_wide(&prompt->after, line->cursor, line->lastchar);
}

/* The first Tab types what all candidates share; further ones go through them. */
static void complete(tui_editor *editor, bool backwards)
{
    tui_prompt *prompt = &editor->prompt;
    const uint32_t count = kith_strings_count(&prompt->completion.candidates);
    if (count == 0)
        return;
    kith_text text = {0};
    if (prompt->chosen != KITH_NONE ||
        !tui_completion_text(&prompt->completion, KITH_NONE, &text)) {
        const uint32_t from = prompt->chosen != KITH_NONE ? prompt->chosen
                              : backwards                 ? 0
                                                          : count - 1;
        prompt->chosen = (from + (backwards ? count - 1 : 1)) % count;
        tui_completion_text(&prompt->completion, prompt->chosen, &text);
    }
    int characters = 0;
    for (size_t i = prompt->completion.start; i < prompt->before.length; i++)
        characters += ((uint8_t)prompt->before.chars[i] & 0xc0) != 0x80;
    el_wdeletestr(editor->line, characters);
    insert(editor, kith_text_get(&text));
    free(text.chars);
}

/* The key as libedit's emacs bindings know it, or 0. Only keys that edit are let through. */
static wchar_t editing_key(tui_key key)
{
    static const struct {
        tui_key key;
        char letter;
    } controls[] = {{TUI_KEY_UP, 'P'},     {TUI_KEY_DOWN, 'N'},     {TUI_KEY_LEFT, 'B'},
                    {TUI_KEY_RIGHT, 'F'},  {TUI_KEY_HOME, 'A'},     {TUI_KEY_END, 'E'},
                    {TUI_KEY_DELETE, 'D'}, {TUI_KEY_BACKSPACE, 'H'}};
    for (size_t i = 0; i < KITH_COUNT(controls); i++)
        if (controls[i].key == key)
            return (wchar_t)TUI_CONTROL(controls[i].letter);
    return key < ' ' && strchr("ABDEFJKNPTUWY", (int)key + '@') ? (wchar_t)key : 0;
}

/* The character that a key types, or 0. */
static wchar_t typed_by(tui_key key)
{
    const tui_key code = key & ~(tui_key)TUI_KEY_PASTED;
    if (key != code && (code == TUI_KEY_ENTER || code == TUI_KEY_TAB))
        return L' ';
    return code >= ' ' && code != TUI_KEY_BACKSPACE && code < TUI_KEY_UP ? (wchar_t)code : 0;
}

/* Text goes in directly, so that nothing pasted or foreign to the locale acts as a command. All
 * that is waiting goes in with `key`, or a long paste would copy the line once a character. */
static void type_in(tui_editor *editor, tui_key key)
{
    tui_keys *keys = &editor->app->terminal.keys;
    for (;; key = tui_keys_take(keys)) {
        const LineInfoW *line = el_wline(editor->line);
        editor->prompt.full = line->lastchar - line->buffer >= LONGEST_LINE;
        if (typed_by(key) && !editor->prompt.full)
            el_winsertstr(editor->line, (const wchar_t[]){typed_by(key), 0});
        const tui_key next = tui_keys_peek(keys, 0);
        if (!typed_by(next) && !(next & TUI_KEY_PASTED))
            return;
    }
}

static tui_key next_key(tui_editor *editor)
{
    tui_prompt *prompt = &editor->prompt;
    copy_line(editor);
    if (prompt->chosen == KITH_NONE)
        tui_complete(&prompt->completion, &editor->app->scene, kith_text_get(&prompt->before));
    const tui_key key = tui_next_key(editor->app, &(tui_overlay){tui_prompt_draw, prompt, false});
    const bool empty = prompt->before.length + prompt->after.length == 0;
    return key == TUI_KEY_ESCAPE || (key == TUI_KEY_BACKSPACE && empty) ? TUI_KEY_NONE : key;
}

/* libedit calls this for each key; 0 ends its input. */
static int read_character(EditLine *line, wchar_t *character)
{
    tui_editor *editor = NULL;
    el_wget(line, EL_CLIENTDATA, &editor);
    insert(editor, editor->initial);
    editor->initial = "";
    for (tui_key key; (key = next_key(editor));) {
        if (key == TUI_KEY_TAB || key == TUI_KEY_BACK_TAB) {
            complete(editor, key == TUI_KEY_BACK_TAB);
            continue;
        }
        editor->prompt.chosen = KITH_NONE;
        if ((*character = editing_key(key)))
            return 1;
        type_in(editor, key);
    }
    editor->initial = NULL;
    return 0;
}

/* libedit insists on a real terminal, whose modes it changes: they are taken back each time. */
static bool start(tui_editor *editor)
{
    FILE *input = editor->app->terminal.input;
    editor->sink = fopen("/dev/null", "we");
    editor->history = history_winit();
    if (editor->sink && editor->history)
        editor->line = el_init_fd("kith", input, editor->sink, editor->sink, fileno(input),
                                  STDOUT_FILENO, fileno(editor->sink));
    if (!editor->line)
        return false;
    HistEventW event;
    history_w(editor->history, &event, H_SETSIZE, HISTORY_SIZE);
    history_w(editor->history, &event, H_SETUNIQUE, 1);
    el_wset(editor->line, EL_CLIENTDATA, editor);
    el_wset(editor->line, EL_EDITOR, L"emacs");
    el_wset(editor->line, EL_SIGNAL, 0);
    el_wset(editor->line, EL_HIST, history_w, editor->history);
    el_wset(editor->line, EL_GETCFN, read_character);
    el_wset(editor->line, EL_BIND, L"^W", L"ed-delete-prev-word", NULL);
    el_wset(editor->line, EL_SETTY, L"-x", L"-icanon", L"-echo", NULL);
    tui_terminal_reclaim();
    return true;
}

static void remember(tui_editor *editor, const wchar_t *typed, size_t length)
{
    wchar_t *entry = kith_alloc(length + 1, sizeof *entry);
    HistEventW event;
    if (entry && length > 0)
        history_w(editor->history, &event, H_ENTER, wmemcpy(entry, typed, length));
    free(entry);
}

kith_status tui_editor_read(tui_app *app, const char *initial, kith_text *line, kith_error *error)
{
    if (!app->editor && !(app->editor = kith_alloc(1, sizeof *app->editor)))
        return kith_fail_memory(error);
    tui_editor *editor = app->editor;
    editor->app = app;
    if (!editor->line && !start(editor)) {
        tui_editor_free(editor);
        app->editor = NULL;
        return kith_fail(error, KITH_ERROR_IO, "the line editor cannot start");
    }
    editor->initial = initial;
    editor->prompt.chosen = KITH_NONE;
    editor->prompt.full = false;
    app->typing = true;
    int count = 0;
    const wchar_t *typed = el_wgets(editor->line, &count);
    app->typing = false;
    tui_terminal_reclaim();
    if (typed && editor->initial && count > 0) {
        const size_t length = (size_t)count - (typed[count - 1] == L'\n');
        remember(editor, typed, length);
        put_wide(line, typed, typed + length);
    }
    return line->failed ? kith_fail_memory(error) : KITH_OK;
}

void tui_editor_free(tui_editor *editor)
{
    if (!editor)
        return;
    if (editor->line)
        el_end(editor->line);
    if (editor->history)
        history_wend(editor->history);
    if (editor->sink)
        fclose(editor->sink);
    tui_prompt_release(&editor->prompt);
    free(editor);
}
