#ifndef KITH_DRAW_CAIRO_H
#define KITH_DRAW_CAIRO_H

/* All that Cairo and Pango do: they measure text, and write a scene as PDF or PNG. */

#include "draw/scene.h"

typedef struct kith_fonts kith_fonts;

/* `family` may be NULL. Without the libraries, the error says that `format` needs their package. */
kith_status kith_fonts_open(const char *family, const char *format, kith_fonts **fonts,
                            kith_error *error);
void kith_fonts_close(kith_fonts *fonts); /* accepts NULL */
/* The width of a line of UTF-8. Sets `*lacks_glyphs` if no installed font has one of its letters.
 */
float kith_fonts_measure(kith_fonts *fonts, const char *text, float size, bool bold,
                         bool *lacks_glyphs);

/* A `dpi` of 0 writes PDF, and any other PNG. */
kith_status kith_scene_render(const kith_scene *scene, kith_fonts *fonts, float dpi, FILE *stream,
                              kith_error *error);

#endif
