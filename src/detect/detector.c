#include "detect/detector.h"

#include "base/ascii.h"
#include "detect/lend.h"
#include "graph/implied.h"
#include "graph/impose.h"

extern const kith_detector kith_pc_slpa, kith_affiliation, kith_slpa, kith_ssclpa, kith_sh_lpa,
    kith_msh_lpa, kith_ksim, kith_lmfls, kith_lpa, kith_leiden, kith_louvain, kith_infomap,
    kith_cnm;

static const kith_detector *const detectors[] = {
    &kith_pc_slpa, &kith_affiliation, &kith_slpa,    &kith_ssclpa, &kith_sh_lpa,
    &kith_msh_lpa, &kith_ksim,        &kith_lmfls,   &kith_lpa,
#ifdef KITH_HAVE_IGRAPH
    &kith_leiden,  &kith_louvain,     &kith_infomap, &kith_cnm,
#endif
};

size_t kith_detector_count(void)
{
    return KITH_COUNT(detectors);
}

const kith_detector *kith_detector_at(size_t index)
{
    return index < KITH_COUNT(detectors) ? detectors[index] : NULL;
}

kith_status kith_detector_find(const char *name, const kith_detector **detector, kith_error *error)
{
    for (size_t i = 0; i < kith_detector_count(); i++) {
        *detector = kith_detector_at(i);
        if (kith_same_word((*detector)->name, name))
            return KITH_OK;
    }
    *detector = NULL;
    kith_text names = {0};
    for (size_t i = 0; i < kith_detector_count(); i++)
        kith_text_printf(&names, "%s%s", i ? ", " : "", kith_detector_at(i)->name);
    kith_error_set(error, KITH_ERROR_USAGE, "there is no detector '%s'; the detectors are %s", name,
                   kith_text_get(&names));
    free(names.chars);
    return KITH_ERROR_USAGE;
}

kith_status kith_detect(const kith_detector *detector, const kith_run *run, kith_cover **cover,
                        kith_error *error)
{
    *cover = NULL;
    if (kith_task_cancelled(run->task))
        return kith_fail_cancelled(error);
    const kith_settings initial = kith_settings_initial(detector->settings);
    const bool listens = run->constraints && detector->answers != KITH_ANSWERS_IGNORED;
    const bool has_stated = listens && !kith_stated_is_empty(&run->constraints->stated);
    kith_constraints *own = NULL;
    void *passing_model = NULL;
    kith_run filled = *run;
    if (!listens)
        KITH_TRY(kith_constraints_build(run->graph->node_count, NULL, 0, &own, error));
    else if (has_stated && !detector->reads_stated)
        KITH_TRY(kith_constraints_with_implied(run->constraints, &own, error));
    filled.constraints = own ? own : run->constraints;
    filled.settings = run->settings ? run->settings : &initial;
    filled.model = run->model ? run->model : &passing_model;
    const bool lent =
        listens && detector->answers == KITH_ANSWERS_LENT && filled.constraints->count > 0;
    const kith_status status = lent ? kith_lend_answers(detector, &filled, cover, error)
                                    : detector->detect(&filled, cover, error);
    if (passing_model)
        detector->model->free(passing_model);
    kith_constraints_free(own);
    if (status != KITH_OK || !has_stated)
        return status;
    kith_cover *found = *cover;
    const kith_status imposed =
        kith_impose(run->graph, &run->constraints->stated, found, cover, error);
    kith_cover_free(found);
    return imposed;
}
