#include "detect/slpa/order.h"

#include "detect/locality.h"

kith_status kith_slpa_order_make(kith_slpa_order *order, const kith_graph *graph,
                                 const kith_constraints *constraints, const kith_task *task,
                                 kith_error *error)
{
    kith_locality locality;
    *order = (kith_slpa_order){0};
    KITH_TRY(kith_locality_of(graph, task, &locality, error));
    *order = (kith_slpa_order){.node_at = locality.node_at, .position_of = locality.position_of};
    kith_link *links = kith_copy(constraints->links, constraints->count, sizeof *links);
    if (!links)
        return kith_fail_memory(error);
    for (uint32_t i = 0; i < constraints->count; i++) {
        links[i].a = order->position_of[links[i].a];
        links[i].b = order->position_of[links[i].b];
    }
    const kith_status status = kith_constraints_build(
        constraints->node_count, links, constraints->count, &order->constraints, error);
    free(links);
    return status;
}

void kith_slpa_order_release(kith_slpa_order *order)
{
    kith_constraints_free(order->constraints);
}
