#include "tui/app.h"

#include "tui/frame.h"
#include "tui/map/map.h"
#include "tui/steps.h"

enum { PROGRESS_TICK_MS = 125 };

static int name_width(const kith_graph *graph)
{
    enum { NARROWEST = 10, WIDEST = 40 };
    int widest = NARROWEST;
    for (uint32_t node = 0; node < graph->node_count && widest < WIDEST; node++) {
        const int width = tui_width(kith_graph_name(graph, node));
        widest = KITH_MAX(widest, width);
    }
    return KITH_MIN(widest, WIDEST);
}

kith_status tui_app_start(tui_app *app, kith_error *error)
{
    app->map = tui_map_create(kith_session_info(app->loop).graph);
    if (!app->map)
        return kith_fail_memory(error);
    KITH_TRY(kith_session_start(app->loop, &app->wake_fd, error));
    app->scene.name_width = name_width(kith_session_info(app->loop).graph);
    app->scene.label_width = tui_card_label_width(kith_session_info(app->loop).graph);
    app->scene.pointer = &app->terminal.keys.pointer;
    app->scores.list.cursor = kith_session_lead(app->loop);
    tui_app_show_state(app, 0);
    return KITH_OK;
}

void tui_app_release(tui_app *app)
{
    if (app->map)
        tui_map_free(app->map);
    tui_communities_release(&app->communities);
    tui_answers_release(&app->answers);
    tui_ask_release(&app->ask);
    tui_palette_release(&app->scene.palette);
    free(app->message.chars);
}

static void set_palette(tui_app *app)
{
    tui_scene *scene = &app->scene;
    if (!scene->state)
        return;
    tui_palette_follow(&scene->palette, scene->state, scene->version);
    if (tui_asks_node(scene)) {
        const tui_placing *placing = &app->ask.placing;
        uint32_t places[TUI_MOST_OPTIONS], count = 0;
        for (size_t i = 0; i < placing->count; i++)
            if ((places[count] = kith_state_find(scene->state, placing->options[i].number)) !=
                KITH_NONE)
                count++;
        tui_palette_tell_apart(&scene->palette, scene->state, &(kith_span){places, count}, 1);
    } else if (scene->prompt.state == KITH_ASKING) {
        const kith_span homes[] = {kith_cover_of(scene->state->cover, scene->prompt.a),
                                   kith_cover_of(scene->state->cover, scene->prompt.b)};
        tui_palette_tell_apart(&scene->palette, scene->state, homes, KITH_COUNT(homes));
    }
}

void tui_app_sync(tui_app *app)
{
    const kith_session_facts info = kith_session_info(app->loop);
    const uint64_t version = kith_session_state_version(app->loop);
    const kith_enrichment *enrichment = kith_session_enrichment(app->loop);
    tui_scene *scene = &app->scene;
    if (version != app->loop_version || info.blind != scene->blind ||
        enrichment != scene->enrichment)
        scene->version++;
    if (app->steps_back >= kith_session_state_count(app->loop))
        app->steps_back = 0;
    app->loop_version = version;
    scene->loop = app->loop;
    scene->graph = info.graph;
    scene->enrichment = enrichment;
    scene->blind = info.blind;
    scene->auditing = info.strategy->fixes_communities;
    if (scene->ledger_length != kith_ledger_length(info.ledger) || scene->ledger_length == 0)
        scene->last_statement = tui_last_statement(info.ledger);
    scene->ledger_length = kith_ledger_length(info.ledger);
    const bool was_settled = scene->progress.settled;
    scene->progress = kith_session_progress(app->loop);
    /* The stop hint holds while the lead reruns, or it would blink with every answer. */
    if (kith_session_row(app->loop, kith_session_lead(app->loop))->state == KITH_ROW_STALE)
        scene->progress.settled = was_settled;
    scene->state = info.blind ? NULL : kith_session_state(app->loop, app->steps_back);
    scene->prompt = app->ask.own ? app->ask.own_prompt : kith_session_prompt(app->loop);
    if (tui_asks_node(scene))
        tui_placing_refresh(&app->ask.placing, scene, scene->auditing && !app->ask.own);
    set_palette(app);
}

void tui_app_show_state(tui_app *app, size_t steps_back)
{
    app->steps_back = steps_back;
    app->scene.version++;
    tui_app_sync(app);
}

void tui_app_show_view(tui_app *app, tui_view_id view)
{
    if (view == TUI_COMMUNITIES && app->view != view && !app->ask.own)
        tui_tree_release(&app->communities.tree);
    app->view = view;
    if (view != TUI_ASK && view != TUI_MAP)
        app->ask.own = false;
    if (app->steps_back > 0 && view != TUI_COMMUNITIES && view != TUI_MAP)
        tui_app_show_state(app, 0);
    tui_app_sync(app);
}

void tui_say(tui_app *app, tui_tone tone, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    kith_text_clear(&app->message);
    kith_text_vprintf(&app->message, format, arguments);
    va_end(arguments);
    app->tone = tone;
}

void tui_app_draw(tui_app *app, const tui_overlay *overlay)
{
    const tui_box screen = tui_terminal_box();
    tui_terminal_erase();
    if (!tui_frame_fits(screen)) {
        tui_notice(screen, "This window is too small for kith. Enlarge it, or press q to quit.");
        tui_terminal_show(NULL);
        return;
    }
    if (!overlay || !overlay->covers)
        tui_frame_draw(app, screen);
    if (overlay) {
        tui_buttons_clear();
        overlay->draw(app, overlay->context, screen);
    }
    tui_terminal_show(app->typing ? &app->cursor : NULL);
}

/* Sleeps for good unless there is layout to do or a progress bar to move. */
static int patience(tui_app *app, const tui_overlay *overlay)
{
    if (tui_keys_peek(&app->terminal.keys, 0))
        return 0;
    if (!app->map || (overlay && overlay->covers))
        return -1;
    if ((app->view == TUI_ASK || app->view == TUI_MAP) && tui_map_work(app->map, &app->scene))
        return 0;
    return kith_session_activity(app->loop).name ? PROGRESS_TICK_MS : -1;
}

static void collect(tui_app *app)
{
    kith_error error = {0};
    if (kith_session_collect(app->loop, &error) != KITH_OK && !app->unsaved)
        tui_say(app, TUI_FAILED, "%s", error.message);
    tui_app_sync(app);
}

/* Ctrl-C closes the command line if that is open, and else the program. */
static tui_key take_key(tui_app *app)
{
    tui_terminal *terminal = &app->terminal;
    const bool interrupted = terminal->interrupted;
    terminal->interrupted = false;
    if (terminal->closing || (interrupted && !app->typing))
        app->leaving = true;
    if (interrupted)
        return TUI_KEY_ESCAPE;
    const tui_key key = tui_keys_take(&terminal->keys);
    const tui_key button = key == TUI_KEY_CLICK ? tui_button_at(&terminal->keys.pointer) : 0;
    if (tui_frame_fits(tui_terminal_box()))
        return button ? button : key;
    /* Nobody should answer a question that they cannot see. */
    app->leaving = app->leaving || key == 'q';
    return TUI_KEY_NONE;
}

tui_key tui_next_key(tui_app *app, const tui_overlay *overlay)
{
    while (!app->leaving) {
        /* Only ever before drawing, so that a key acts on what its user saw. */
        if (app->woken)
            collect(app);
        const tui_key waiting = tui_keys_peek(&app->terminal.keys, 0);
        if (!(waiting & TUI_KEY_PASTED) && !(waiting && app->typing))
            tui_app_draw(app, overlay);
        app->woken =
            tui_terminal_wait(&app->terminal, app->map ? app->wake_fd : -1, patience(app, overlay));
        const tui_key key = take_key(app);
        if (overlay && key == TUI_CONTROL('L'))
            tui_terminal_repaint();
        else if (key && !app->leaving)
            return key;
    }
    return TUI_KEY_NONE;
}
