#include "tui/map/map.h"

#include "tui/app.h"

/* A name has half of the room, and whatever the other leaves of its own half. */
static int share_of(int room, const char *other)
{
    const int left = room - tui_width(other);
    return left > room / 2 ? left : room / 2;
}

static void put_answer_keys(tui_pen *pen)
{
    static const tui_hint hints[] = {{"y", "same"}, {"n", "different"}, {"s", "skip"}, {0}};
    if (tui_hints_fit(pen, hints))
        tui_put_hints(pen, hints);
    else
        tui_put(pen, TUI_ACCENT | TUI_BOLD, "y/n/s");
}

/* The question stays in sight, because it can be answered from here too. */
static void put_question(const tui_scene *scene, tui_pen pen)
{
    const char *recheck = scene->prompt.recheck ? " re-check" : "";
    const int for_names =
        tui_room(&pen) - tui_width("Do  and  belong together?  y/n/s") - tui_width(recheck);
    const char *a = kith_graph_name(scene->graph, scene->prompt.a);
    const char *b = kith_graph_name(scene->graph, scene->prompt.b);
    tui_put(&pen, TUI_PLAIN, "Do ");
    tui_put_within(&pen, share_of(for_names, b), TUI_ACCENT | TUI_BOLD, a);
    tui_put(&pen, TUI_PLAIN, " and ");
    tui_put_within(&pen, share_of(for_names, a), TUI_ACCENT | TUI_BOLD, b);
    tui_put(&pen, TUI_PLAIN, " belong together?");
    tui_put(&pen, TUI_WARN | TUI_BOLD, recheck);
    tui_take(&pen, 2);
    put_answer_keys(&pen);
}

/* Its choices have no room here. */
static void put_node_question(const tui_scene *scene, tui_pen pen)
{
    tui_put(&pen, TUI_PLAIN, "Where does ");
    tui_put_within(&pen, tui_room(&pen) - 30, TUI_ACCENT | TUI_BOLD,
                   kith_graph_name(scene->graph, scene->prompt.a));
    tui_put(&pen, TUI_PLAIN, " belong?  ");
    tui_put_hint(&pen, (tui_hint){"1", "answer"});
}

static void draw(tui_app *app, tui_box box)
{
    tui_put_steps_back(app, &box);
    const tui_pen question = tui_line(tui_cut_bottom(&box, 1), 0);
    if (app->scene.prompt.state == KITH_ASKING)
        (tui_asks_node(&app->scene) ? put_node_question : put_question)(&app->scene, question);
    tui_map_draw(app->map, &app->scene, box);
}

static void move(tui_app *app, tui_motion motion)
{
    tui_map_move(app->map, &app->scene, motion);
}

static const tui_offer *offers(const tui_app *app)
{
    static const tui_offer all[] = {{"left", "pan"},
                                    {"zoom-in", "zoom"},
                                    {"fit", "all"},
                                    {"to-pair", "pair"},
                                    {"next", "select"},
                                    {"open", "go in"},
                                    {"back", "back"},
                                    {"find", "find"},
                                    {"labels", "labels"},
                                    {"earlier", "earlier"},
                                    {0}};
    (void)app;
    return all;
}

const tui_view tui_map_view = {"Map", "See the network, coloured by community.", draw, move, offers,
                               1};
