/* Draws a line around each region that holds its members and nothing else. The area is the
 * morphological closing of the members with a margin, less some room around each stranger. It is
 * computed on a grid, and its edge is found by marching squares. */

#include "draw/diagram.h"

enum { MOST_CELLS_A_SIDE = 700 };

/* Bays that are narrower than about twice `closing_radius` are filled. */
static const float finest_cell = 0.15F, closing_radius = 4, point_spacing = 0.45F;

typedef struct circle {
    kith_position at;
    float radius;
    /* An island is a member that lies far from the others, and has an outline of its own. */
    enum { STRANGER, MEMBER, ISLAND } role;
} circle;

/* Positive inside the region, and near its edge the distance from it. */
typedef struct field {
    kith_position origin;
    float cell;
    int32_t columns, rows;
    float *values, *scratch;
    uint32_t *next; /* for each side of a cell that the outline crosses, the one after it, plus 1 */
} field;

/* Lowers each value to the distance from the circle's edge, where that is under `range`. */
static void lower_near(const field *grid, float *values, const circle *item, float range)
{
    const float x = (item->at.x - grid->origin.x) / grid->cell,
                y = (item->at.y - grid->origin.y) / grid->cell;
    const float cells = (item->radius + range) / grid->cell + 1;
    for (int32_t row = (int32_t)fmaxf(y - cells, 0); row < grid->rows && (float)row <= y + cells;
         row++)
        for (int32_t column = (int32_t)fmaxf(x - cells, 0);
             column < grid->columns && (float)column <= x + cells; column++) {
            const float dx = (float)column - x, dy = (float)row - y;
            const float distance = sqrtf(dx * dx + dy * dy) * grid->cell - item->radius;
            float *value = &values[row * grid->columns + column];
            *value = KITH_MIN(*value, distance);
        }
}

/* Takes distances from the members, which are `radius` at most, and leaves how deep each cell lies
 * among those that are nearer than that. */
static void measure_depth(const field *grid, float radius)
{
    const int32_t columns = grid->columns, size = columns * grid->rows;
    float *down = grid->scratch;
    for (int32_t i = 0; i < size; i++)
        down[i] = i < columns || grid->values[i] >= radius ? 0 : down[i - columns] + 1;
    for (int32_t i = size - columns - 1; i >= 0; i--)
        down[i] = KITH_MIN(down[i], down[i + columns] + 1);
    /* The cells at the grid's edge have depth 0, so the search stays within a row. */
    for (int32_t i = 0; i < size; i++) {
        float best = down[i] * down[i];
        for (int32_t step = 1; (float)(step * step) < best; step++) {
            const float nearer = KITH_MIN(down[i - step], down[i + step]);
            best = KITH_MIN(best, nearer * nearer + (float)(step * step));
        }
        grid->values[i] = sqrtf(best) * grid->cell;
    }
}

static void blur(const field *grid)
{
    const int32_t columns = grid->columns, size = columns * grid->rows;
    float *values = grid->values, *scratch = grid->scratch;
    for (int32_t i = 1; i < size - 1; i++)
        scratch[i] = (values[i - 1] + values[i] + values[i + 1]) / 3;
    for (int32_t i = columns + 1; i < size - columns - 1; i++)
        values[i] = (scratch[i - columns] + scratch[i] + scratch[i + columns]) / 3;
}

static void fill_field(const field *grid, const circle *items, uint32_t count, float margin,
                       float clearance)
{
    const int32_t size = grid->columns * grid->rows;
    const float radius = margin + closing_radius;
    for (int32_t i = 0; i < size; i++)
        grid->values[i] = radius;
    for (const circle *item = items; item < items + count; item++)
        if (item->role == MEMBER)
            lower_near(grid, grid->values, item, radius);
    measure_depth(grid, radius);
    /* From here on, distances from the members again, now with their bays filled. */
    for (int32_t i = 0; i < size; i++)
        grid->values[i] = radius - grid->values[i];
    for (const circle *item = items; item < items + count; item++)
        if (item->role == ISLAND)
            lower_near(grid, grid->values, item, radius);
    for (int32_t i = 0; i < size; i++)
        grid->values[i] = margin + clearance - grid->values[i];
    for (const circle *item = items; item < items + count; item++)
        if (item->role == STRANGER)
            lower_near(grid, grid->values, item, clearance + 1);
    for (int32_t i = 0; i < size; i++)
        grid->values[i] -= clearance;
    blur(grid);
    blur(grid);
}

/* A side of a cell is twice its first corner, plus 1 if it runs down from there. */
static void join_sides(const field *grid, int32_t cell)
{
    const int32_t corners[] = {cell, cell + 1, cell + 1 + grid->columns, cell + grid->columns};
    const int32_t sides[] = {2 * cell, 2 * corners[1] + 1, 2 * corners[3], 2 * cell + 1};
    bool inside[4];
    for (int i = 0; i < 4; i++)
        inside[i] = grid->values[corners[i]] > 0;
    for (int leaving = 0; leaving < 4; leaving++) {
        if (!inside[leaving] || inside[(leaving + 1) % 4])
            continue;
        int entering = (leaving + 1) % 4;
        while (!inside[(entering + 1) % 4])
            entering = (entering + 1) % 4;
        grid->next[sides[leaving]] = (uint32_t)sides[entering] + 1;
    }
}

static kith_position crossing(const field *grid, uint32_t side)
{
    const int32_t corner = (int32_t)(side / 2), row = corner / grid->columns,
                  column = corner % grid->columns;
    const float from = grid->values[corner],
                to = grid->values[corner + (side % 2 ? grid->columns : 1)];
    const float share = from / (from - to);
    return (kith_position){grid->origin.x + ((float)column + (side % 2 ? 0 : share)) * grid->cell,
                           grid->origin.y + ((float)row + (side % 2 ? share : 0)) * grid->cell};
}

/* Follows one loop and erases it, with evenly spaced points. One around nothing is dropped. */
static bool trace_loop(kith_diagram *diagram, const field *grid, uint32_t start,
                       const circle *items, uint32_t count)
{
    float length = 0;
    uint32_t side = start;
    do {
        length += kith_distance(crossing(grid, side), crossing(grid, grid->next[side] - 1));
        side = grid->next[side] - 1;
    } while (side != start);
    const kith_outline_loop loop = {diagram->points.count,
                                    (size_t)fmaxf(length / point_spacing, 8)};
    if (!kith_vec_reserve(&diagram->points, loop.first + loop.count))
        return false;
    kith_position *points = diagram->points.items + loop.first;
    size_t made = 0;
    for (float walked = 0; grid->next[side];) {
        const uint32_t next = grid->next[side] - 1;
        const kith_position from = crossing(grid, side), to = crossing(grid, next);
        const float step = kith_distance(from, to);
        for (; made < loop.count && length * (float)made / (float)loop.count <= walked + step;
             made++)
            points[made] =
                kith_towards(from, to, length * (float)made / (float)loop.count - walked);
        walked += step;
        grid->next[side] = 0;
        side = next;
    }
    bool holds = false;
    for (uint32_t i = 0; made == loop.count && i < count && !holds; i++)
        holds = kith_polygon_holds(points, loop.count, items[i].at);
    diagram->points.count += holds ? loop.count : 0;
    return !holds || kith_vec_push(&diagram->loops, loop);
}

static bool outline_members(kith_diagram *diagram, const circle *items, uint32_t count,
                            float margin)
{
    kith_bounds box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (const circle *item = items; item < items + count; item++)
        if (item->role != STRANGER)
            box = kith_boxes_joined(box, kith_box_around(item->at, item->radius, item->radius));
    field grid = {.cell =
                      fmaxf(fmaxf(box.right - box.left, box.bottom - box.top) / MOST_CELLS_A_SIDE,
                            finest_cell)};
    const float border = margin + closing_radius + 2 * grid.cell;
    grid.origin = (kith_position){box.left - border, box.top - border};
    grid.columns = (int32_t)((box.right - box.left + 2 * border) / grid.cell) + 2;
    grid.rows = (int32_t)((box.bottom - box.top + 2 * border) / grid.cell) + 2;
    const int32_t size = grid.columns * grid.rows;
    kith_pool pool = {0};
    grid.values = kith_pool_take(&pool, (size_t)size, sizeof *grid.values);
    grid.scratch = kith_pool_take(&pool, (size_t)size, sizeof *grid.scratch);
    grid.next = kith_pool_take(&pool, 2 * (size_t)size, sizeof *grid.next);
    bool traced = !pool.failed;
    if (traced)
        fill_field(&grid, items, count, margin, diagram->draws_nodes ? 0.55F : 0.15F);
    for (int32_t cell = 0; traced && cell < size - grid.columns - 1; cell++)
        join_sides(&grid, cell);
    for (uint32_t side = 0; traced && side < 2 * (uint32_t)size; side++)
        traced = !grid.next[side] || trace_loop(diagram, &grid, side, items, count);
    kith_pool_release(&pool);
    return traced;
}

static bool outline_disc(kith_diagram *diagram, const kith_disc *disc)
{
    enum { POINTS = 24 };
    bool added = kith_vec_push(&diagram->loops, (kith_outline_loop){diagram->points.count, POINTS});
    for (int i = 0; added && i < POINTS; i++)
        added = kith_vec_push(&diagram->points, kith_on_circle(disc->at, disc->radius,
                                                               2 * KITH_PI * (float)i / POINTS));
    return added;
}

static bool is_near_discs(const kith_diagram *diagram, uint32_t region, kith_position at)
{
    for (const kith_disc *disc = diagram->discs.items;
         disc < diagram->discs.items + diagram->discs.count; disc++)
        if (kith_diagram_within(diagram, disc->region, region) &&
            kith_distance(at, disc->at) < disc->radius + 1.5F)
            return true;
    return false;
}

/* The nodes, or in a figure without them the discs. One that shares nodes with the region is
 * neither a member nor a stranger. */
static uint32_t list_items(const kith_diagram *diagram, uint32_t region, circle *items)
{
    const kith_span members =
        kith_cover_members(diagram->described->cover, diagram->regions.items[region].community);
    const kith_disc *discs = diagram->discs.items;
    uint32_t count = 0;
    for (; count < diagram->excerpt.items.count; count++) {
        items[count] = (circle){diagram->positions[count], 0, STRANGER};
        if (kith_span_has(members, diagram->excerpt.items.items[count]))
            items[count].role = is_near_discs(diagram, region, items[count].at) ? MEMBER : ISLAND;
    }
    for (uint32_t a = 0; !diagram->draws_nodes && a < diagram->discs.count; a++) {
        const bool member = kith_diagram_within(diagram, discs[a].region, region);
        bool shares = false;
        for (uint32_t b = 0; !member && !shares && b < diagram->discs.count; b++)
            shares = kith_diagram_shared(diagram, a, b) &&
                     kith_diagram_within(diagram, discs[b].region, region);
        if (!shares)
            items[count++] = (circle){discs[a].at, discs[a].radius, member ? MEMBER : STRANGER};
    }
    return count;
}

bool kith_diagram_outline(kith_diagram *diagram)
{
    circle *items = kith_pool_take(&diagram->pool, KITH_LAYOUT_MOST_NODES, sizeof *items);
    bool drawn = items;
    for (uint32_t i = 0; drawn && i < diagram->regions.count; i++) {
        kith_region *region = &diagram->regions.items[i];
        region->first_loop = diagram->loops.count;
        drawn = diagram->draws_nodes || region->height > 0
                    ? outline_members(diagram, items, list_items(diagram, i, items),
                                      kith_diagram_margin(diagram, i))
                    : outline_disc(diagram, &diagram->discs.items[region->disc]);
        region->loop_count = diagram->loops.count - region->first_loop;
    }
    return drawn;
}
