#ifndef KITH_DRAW_GEOMETRY_H
#define KITH_DRAW_GEOMETRY_H

#include <math.h>

#include "graph/layout.h"

#define KITH_PI 3.14159265F

static inline float kith_distance(kith_position a, kith_position b)
{
    return sqrtf((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* The point that lies `share` of the way from `a` to `b`. */
static inline kith_position kith_between(kith_position a, kith_position b, float share)
{
    return (kith_position){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
}

/* The point `length` from `a` in the direction of `b`; to the right if they coincide. */
static inline kith_position kith_towards(kith_position a, kith_position b, float length)
{
    const float apart = kith_distance(a, b);
    return apart > 1e-6F ? kith_between(a, b, length / apart) : (kith_position){a.x + length, a.y};
}

static inline kith_position kith_scaled(kith_position at, float scale, kith_position shift)
{
    return (kith_position){at.x * scale + shift.x, at.y * scale + shift.y};
}

static inline kith_position kith_on_circle(kith_position centre, float radius, float angle)
{
    return (kith_position){centre.x + radius * cosf(angle), centre.y + radius * sinf(angle)};
}

static inline kith_bounds kith_box_around(kith_position centre, float half_width, float half_height)
{
    return (kith_bounds){centre.x - half_width, centre.y - half_height, centre.x + half_width,
                         centre.y + half_height};
}

static inline kith_bounds kith_boxes_joined(kith_bounds a, kith_bounds b)
{
    return (kith_bounds){fminf(a.left, b.left), fminf(a.top, b.top), fmaxf(a.right, b.right),
                         fmaxf(a.bottom, b.bottom)};
}

static inline bool kith_boxes_meet(kith_bounds a, kith_bounds b)
{
    return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/* 0 inside the box. */
static inline float kith_box_distance(kith_bounds box, kith_position at)
{
    const float x = KITH_MAX(KITH_MAX(box.left - at.x, at.x - box.right), 0);
    const float y = KITH_MAX(KITH_MAX(box.top - at.y, at.y - box.bottom), 0);
    return sqrtf(x * x + y * y);
}

static inline bool kith_box_meets_circle(kith_bounds box, kith_position centre, float radius)
{
    return kith_box_distance(box, centre) < radius;
}

/* By the even-odd rule. */
static inline bool kith_polygon_holds(const kith_position *points, size_t count, kith_position at)
{
    bool inside = false;
    for (size_t i = 0, j = count - 1; i < count; j = i++) {
        const kith_position a = points[i], b = points[j];
        if ((a.y > at.y) != (b.y > at.y) && at.x < a.x + (at.y - a.y) / (b.y - a.y) * (b.x - a.x))
            inside = !inside;
    }
    return inside;
}

#endif
