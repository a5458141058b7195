#include "tui/terminal.h"

#include <curses.h>
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "base/system.h"

static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGWINCH, SIGTSTP, SIGXFSZ};

/* A handler can reach only statics. It passes each signal down a pipe, to be met in the loop. */
static int signal_pipe[2] = {-1, -1};
static struct sigaction earlier[KITH_COUNT(caught)];

static void pass_signal_on(int number)
{
    const int saved = errno;
    const char byte = (char)number;
    (void)!write(signal_pipe[1], &byte, 1);
    errno = saved;
}

static bool catch_signals(void)
{
    if (!kith_make_pipe(signal_pipe))
        return false;
    const struct sigaction action = {.sa_handler = pass_signal_on, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < KITH_COUNT(caught); i++)
        sigaction(caught[i], &action, &earlier[i]);
    return true;
}

static void release_signals(void)
{
    if (signal_pipe[0] < 0)
        return;
    for (size_t i = 0; i < KITH_COUNT(caught); i++)
        sigaction(caught[i], &earlier[i], NULL);
    close(signal_pipe[0]);
    close(signal_pipe[1]);
    signal_pipe[0] = signal_pipe[1] = -1;
}

/* Has the terminal mark pasted text, so that it is never taken for keys, and report the mouse's
 * buttons and drags, in decimal where it can. */
static void ask_for_reports(const tui_terminal *terminal, bool on)
{
    fputs(on ? "\033[?2004h" : "\033[?2004l", stdout);
    if (terminal->mouse)
        fputs(on ? "\033[?1000h\033[?1002h\033[?1006h" : "\033[?1006l\033[?1002l\033[?1000l",
              stdout);
    fflush(stdout);
}

bool tui_terminal_use_mouse(tui_terminal *terminal, bool wanted)
{
    ask_for_reports(terminal, false);
    terminal->mouse = wanted && tigetstr("kmous");
    ask_for_reports(terminal, true);
    return terminal->mouse == wanted;
}

static void follow_size(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0)
        resize_term(size.ws_row, size.ws_col);
    tui_terminal_repaint();
}

/* People press Ctrl-S to save. It would freeze the picture while keys went on answering. */
static void ignore_flow_control(int descriptor)
{
    struct termios modes;
    if (tcgetattr(descriptor, &modes) != 0)
        return;
    modes.c_iflag &= ~(tcflag_t)IXON;
    tcsetattr(descriptor, TCSANOW, &modes);
}

/* Until it has been suspended once, ncurses flushes at every cursor move, and a picture reaches the
 * terminal in dozens of pieces: it flickers, and shows the new count beside the old pair. */
static void send_pictures_whole(void)
{
    endwin();
    refresh();
}

static kith_status start_curses(tui_terminal *terminal, kith_error *error)
{
    setlocale(LC_CTYPE, "");
    /* Before curses starts, or it would install handlers of its own. */
    if (!catch_signals())
        return kith_fail(error, KITH_ERROR_IO, "cannot start the screen: too many open files");
    terminal->screen = newterm(NULL, stdout, terminal->input);
    if (!terminal->screen || !tigetstr("cup")) {
        const char *name = getenv("TERM");
        return kith_fail(error, KITH_ERROR_IO,
                         "cannot draw on a terminal of type '%s'; try TERM=xterm-256color, or use "
                         "'kith next' and 'kith answer'",
                         name ? name : "");
    }
    cbreak();
    noecho();
    nonl();
    typeahead(-1);
    ignore_flow_control(fileno(terminal->input));
    def_prog_mode();
    send_pictures_whole();
    tui_style_start();
    tui_keys_start();
    follow_size();
    const char *mouse = getenv("KITH_MOUSE");
    tui_terminal_use_mouse(terminal, !mouse || strcmp(mouse, "off") != 0);
    return KITH_OK;
}

kith_status tui_terminal_open(tui_terminal *terminal, bool piped, kith_error *error)
{
    *terminal = (tui_terminal){.input = piped ? fopen("/dev/tty", "re") : stdin};
    const kith_status status =
        terminal->input && isatty(fileno(terminal->input)) && isatty(STDOUT_FILENO)
            ? start_curses(terminal, error)
            : kith_fail(error, KITH_ERROR_IO,
                        "the screen needs a terminal; in a script, use 'kith new', 'kith next' "
                        "and 'kith answer'");
    if (status != KITH_OK)
        tui_terminal_close(terminal);
    return status;
}

void tui_terminal_close(tui_terminal *terminal)
{
    if (terminal->screen) {
        ask_for_reports(terminal, false);
        endwin();
        delscreen(terminal->screen);
    }
    release_signals();
    if (terminal->input && terminal->input != stdin)
        fclose(terminal->input);
    free(terminal->keys.queue.items);
    *terminal = (tui_terminal){0};
}

static void suspend(const tui_terminal *terminal)
{
    const struct sigaction stop = {.sa_handler = SIG_DFL};
    struct sigaction ours;
    ask_for_reports(terminal, false);
    endwin();
    sigaction(SIGTSTP, &stop, &ours);
    raise(SIGTSTP);
    sigaction(SIGTSTP, &ours, NULL);
    refresh();
    follow_size();
    ask_for_reports(terminal, true);
}

/* SIGXFSZ needs nothing: the write that raised it fails, and says so. */
static void meet_signals(tui_terminal *terminal)
{
    for (char number; read(signal_pipe[0], &number, 1) == 1;) {
        if (number == SIGWINCH)
            follow_size();
        else if (number == SIGTSTP)
            suspend(terminal);
        else if (number == SIGINT)
            terminal->interrupted = true;
        else if (number != SIGXFSZ)
            terminal->closing = true;
    }
}

bool tui_terminal_wait(tui_terminal *terminal, int wake_fd, int milliseconds)
{
    struct pollfd sources[] = {{.fd = fileno(terminal->input), .events = POLLIN},
                               {.fd = signal_pipe[0], .events = POLLIN},
                               {.fd = wake_fd, .events = POLLIN}};
    poll(sources, KITH_COUNT(sources), milliseconds);
    meet_signals(terminal);
    if (sources[0].revents & (POLLHUP | POLLERR | POLLNVAL))
        terminal->closing = true;
    else if (sources[0].revents & POLLIN)
        tui_keys_read(&terminal->keys, sources[0].fd);
    return sources[2].revents & POLLIN;
}

tui_box tui_terminal_box(void)
{
    return (tui_box){0, 0, COLS, LINES};
}

void tui_terminal_erase(void)
{
    erase();
    tui_buttons_clear();
}

void tui_terminal_show(const tui_pen *cursor)
{
    /* A hidden cursor rests in the corner: a program that reads the screen can tell by it that the
     * whole picture has arrived. */
    move(cursor ? cursor->y : 0, cursor ? cursor->x : 0);
    curs_set(cursor != NULL);
    refresh();
}

void tui_terminal_repaint(void)
{
    clearok(curscr, TRUE);
}

void tui_terminal_reclaim(void)
{
    reset_prog_mode();
}
