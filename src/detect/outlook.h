#ifndef KITH_DETECT_OUTLOOK_H
#define KITH_DETECT_OUTLOOK_H

/* A model's outlook in plain words, for the commands, the screen and the report alike. */

#include "detect/detector.h"

/* Adds a sentence such as "Your answers follow `abstract` most, then the links; `year` tells
 * nothing." Without answers it speaks of the communities instead. It adds nothing when the model
 * lists no source. Column names are added as they are, so escape the result. */
void kith_outlook_put_sources(const kith_outlook *outlook, bool has_answers, kith_text *text);

#endif
