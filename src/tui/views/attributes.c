#include "tui/views/attributes.h"

void tui_attributes_set(tui_attributes *attributes, uint32_t node, int width, int labels)
{
    if (attributes->node == node && attributes->width == width && attributes->labels == labels)
        return;
    tui_attributes_release(attributes);
    *attributes = (tui_attributes){.node = node, .width = width, .labels = labels};
}

/* A card's title has one row, and an answer may hang on the rest of a long name. */
static const char *text_of(const tui_attributes *attributes, const kith_graph *graph,
                           uint32_t field)
{
    const char *name = kith_graph_name(graph, attributes->node);
    if (field == 0)
        return tui_width_up_to(name, attributes->width) > attributes->width ? name : "";
    return field - 1 == graph->label_attribute
               ? ""
               : kith_strings_get(&graph->attributes.items[field - 1].values, attributes->node);
}

/* The bytes of `text` that go on a row: whole words where it can be, and at least one character. */
static size_t row_length(const char *text, int room)
{
    const char *at = text, *last_space = NULL;
    for (int width = 0; *at && *at != '\n';) {
        const char *start = at;
        last_space = *at == ' ' ? at : last_space;
        width += tui_glyph_next(&at).width;
        if (width > room && start > text)
            return (size_t)((last_space ? last_space : start) - text);
    }
    return (size_t)(at - text);
}

int tui_attributes_wrap(tui_attributes *attributes, const kith_graph *graph, int wanted)
{
    tui_attribute_row *next = &attributes->next;
    while ((int)attributes->rows.count < wanted && next->field <= graph->attributes.count) {
        const char *text = text_of(attributes, graph, next->field);
        while (text[next->start] == ' ')
            next->start++;
        if (!text[next->start]) {
            *next = (tui_attribute_row){.field = next->field + 1};
            continue;
        }
        next->end =
            next->start + row_length(text + next->start, attributes->width - attributes->labels);
        if (!kith_vec_push(&attributes->rows, *next))
            break;
        next->start = next->end + (text[next->end] == '\n');
    }
    return (int)attributes->rows.count;
}

void tui_attributes_draw(const tui_attributes *attributes, const kith_graph *graph, tui_box box,
                         int scroll)
{
    for (int line = 0; line < box.height && scroll + line < (int)attributes->rows.count; line++) {
        const tui_attribute_row *row = &attributes->rows.items[scroll + line];
        tui_pen pen = tui_line(box, line), label = tui_take(&pen, attributes->labels);
        tui_take_right(&label, 1);
        if (line == 0 || row[-1].field != row->field)
            tui_put(&label, TUI_MUTED,
                    row->field ? graph->attributes.items[row->field - 1].name : "in full");
        const char *text = text_of(attributes, graph, row->field);
        const int start = pen.x;
        for (const char *at = text + row->start; at < text + row->end;) {
            const tui_glyph glyph = tui_glyph_next(&at);
            if (glyph.width > 0 || pen.x > start)
                tui_put_glyph(&pen, TUI_PLAIN, &glyph);
        }
    }
}

void tui_attributes_release(tui_attributes *attributes)
{
    free(attributes->rows.items);
    *attributes = (tui_attributes){0};
}
