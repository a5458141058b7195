#include "tui/paste.h"

#include <poll.h>
#include <unistd.h>

static const char closing[] = "\033[201~";
enum { CLOSING_LENGTH = sizeof closing - 1 };

/* Bytes that are no character in the locale are dropped, as is what finds no memory. */
static void decode(tui_paste *paste, char byte, kith_u32s *codes)
{
    wchar_t code = 0;
    size_t size = mbrtowc(&code, &byte, 1, &paste->shift);
    if (size == (size_t)-1) {
        /* It broke a character off, and may begin the next. */
        paste->shift = (mbstate_t){0};
        size = mbrtowc(&code, &byte, 1, &paste->shift);
    }
    if (size == (size_t)-1)
        paste->shift = (mbstate_t){0};
    else if (size == 1)
        (void)kith_vec_push(codes, (uint32_t)code);
}

bool tui_paste_read(tui_paste *paste, int fd, kith_u32s *codes)
{
    /* What follows the paste is for curses, so no more is taken than could complete its end. */
    char bytes[CLOSING_LENGTH];
    struct pollfd source = {.fd = fd, .events = POLLIN};
    const ssize_t size = poll(&source, 1, 0) > 0 && (source.revents & POLLIN)
                             ? read(fd, bytes, CLOSING_LENGTH - paste->ending)
                             : 0;
    for (ssize_t i = 0; i < size; i++) {
        if (bytes[i] != closing[paste->ending]) {
            for (size_t held = 0; held < paste->ending; held++)
                decode(paste, closing[held], codes);
            paste->ending = 0;
        }
        if (bytes[i] == closing[paste->ending])
            paste->ending++;
        else
            decode(paste, bytes[i], codes);
    }
    paste->ended = paste->ending == CLOSING_LENGTH;
    return size > 0;
}
