#include "detect/nearby.h"

#include "detect/nearby/area.h"

static kith_status detect_in_area(const kith_detector *detector, const kith_run *run,
                                  const kith_area *area, kith_cover **found, kith_error *error)
{
    kith_graph *graph = NULL;
    kith_constraints *constraints = NULL;
    kith_status status = kith_area_graph(area, run->graph, &graph, error);
    if (status == KITH_OK)
        status = kith_area_constraints(area, run->constraints, &constraints, error);
    if (status == KITH_OK) {
        kith_run local = *run;
        local.graph = graph;
        local.constraints = constraints;
        local.model = NULL;
        local.effort = KITH_EFFORT_FULL;
        status = kith_detect(detector, &local, found, error);
    }
    kith_graph_free(graph);
    kith_constraints_free(constraints);
    return status;
}

kith_status kith_detect_nearby(const kith_detector *detector, const kith_run *run,
                               const kith_cover *before, kith_span changed, kith_cover **cover,
                               kith_error *error)
{
    *cover = NULL;
    if (!changed.count || detector->answers == KITH_ANSWERS_IGNORED)
        return kith_cover_copy(before, cover, error);
    kith_area area;
    kith_cover *found = NULL;
    kith_status status = kith_area_choose(&area, run, before, changed)
                             ? detect_in_area(detector, run, &area, &found, error)
                             : kith_fail_memory(error);
    if (status == KITH_OK)
        status = kith_area_splice(&area, found, run->constraints, cover, error);
    kith_cover_free(found);
    kith_area_release(&area);
    return status;
}
