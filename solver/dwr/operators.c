#include "solver/dwr/operators.h"

#include "lib/base/memory.h"
#include "solver/dwr/timing.h"

#include <assert.h>

typedef struct {
    Operators operators;
    const Slab *slab;      /* the one that the sweep reaches first */
    Index users, unsolved; /* of its slabs */
    pthread_mutex_t lock;
} SharedOperators;

struct OperatorPool {
    const Slabs *slabs;
    SweepKind kind;
    Index count;
    SharedOperators *groups;
    Index *group_of; /* [slab] */
};

OperatorPool *operators_create(const Slabs *slabs, SweepKind kind)
{
    OperatorPool *pool = NEW(OperatorPool, 1);
    *pool = (OperatorPool){slabs, kind, 0, NEW(SharedOperators, slabs->count),
                           NEW(Index, slabs->count)};
    for (Index n = 0; n < slabs->count; n++) {
        const Slab *slab = &slabs->slab[n];
        if (!slabs_repeat(slabs, n))
            pthread_mutex_init(&pool->groups[pool->count++].lock, NULL);
        pool->group_of[n] = pool->count - 1;
        SharedOperators *group = &pool->groups[pool->count - 1];
        group->unsolved = ++group->users;
        if (!group->slab || kind == SWEEP_DUAL)
            group->slab = slab;
    }
    return pool;
}

static void free_factors(Operators *operators)
{
    system_destroy(&operators->system);
    if (operators->factors)
        factors_free(operators->factors);
}

static void operators_free(Operators *operators)
{
    free_factors(operators);
    cuts_free(&operators->cuts);
    free(operators->factors);
    operators->factors = NULL;
    for (int kind = 0; kind < FORM_KINDS; kind++)
        reaction_term_destroy(&operators->terms[kind]);
    form_destroy(&operators->stabilised);
    form_destroy(&operators->galerkin);
    form_destroy(&operators->backward);
}

void operators_destroy(OperatorPool **pool)
{
    if (!*pool)
        return;
    for (SharedOperators *group = (*pool)->groups; group < (*pool)->groups + (*pool)->count;
         group++) {
        operators_free(&group->operators);
        pthread_mutex_destroy(&group->lock);
    }
    free((*pool)->groups);
    free((*pool)->group_of);
    free(*pool);
    *pool = NULL;
}

Newton operators_newton(const Operators *operators, const Slabs *slabs, const Slab *slab,
                        SweepKind kind)
{
    const Scheme *scheme = slabs->scheme;
    const bool dual = kind == SWEEP_DUAL, backward = dual && scheme->backward_dual;
    const ReactionTerm *term = operators->terms[backward ? FORM_BACKWARD : FORM_STABILISED];
    return (Newton){term->form,
                    term,
                    slab->interval,
                    dual ? scheme->dual_modes : scheme->primal_modes,
                    operators->factors,
                    .transposed = dual && !backward,
                    .linear_solver = slabs->linear_solver};
}

static bool build_terms(const Scheme *scheme, const Slab *slab, Operators *operators, Error *error)
{
    const Form *forms[FORM_KINDS] = {[FORM_STABILISED] = operators->stabilised,
                                     [FORM_GALERKIN] = operators->galerkin,
                                     [FORM_BACKWARD] = operators->backward};
    timing_enter(PHASE_ASSEMBLY);
    for (int kind = 0; kind < FORM_KINDS; kind++)
        if (forms[kind] && !(operators->terms[kind] = reaction_term_create(
                                 scheme->reaction, forms[kind], &slab->interval, error)))
            return false;
    operators->factors = NEW(Factors, 1);
    return true;
}

static bool build_primal(const Slabs *slabs, const Slab *slab, Operators *operators, Error *error)
{
    const Scheme *scheme = slabs->scheme;
    operators->stabilised = form_create(scheme->primal_tables, slab->grid->primal, &slab->interval,
                                        FORM_STABILISED, error);
    if (operators->stabilised && scheme->reaction)
        return build_terms(scheme, slab, operators, error);
    if (!operators->stabilised)
        return false;
    timing_enter(PHASE_PRIMAL);
    operators->system = system_create(operators->stabilised, false, scheme->primal_modes,
                                      slabs->linear_solver, "primal");
    return true;
}

static bool build_dual(const Slabs *slabs, const Slab *slab, Operators *operators, Error *error)
{
    const Scheme *scheme = slabs->scheme;
    Form **const forms[] = {[FORM_STABILISED] = &operators->stabilised,
                            [FORM_GALERKIN] = scheme->split_residual ? &operators->galerkin : NULL,
                            [FORM_BACKWARD] = scheme->backward_dual ? &operators->backward : NULL};
    for (size_t kind = 0; kind < COUNT_OF(forms); kind++)
        if (forms[kind] && !(*forms[kind] = form_create(scheme->dual_tables, slab->grid->dual,
                                                        &slab->interval, (FormKind)kind, error)))
            return false;
    if (scheme->reaction)
        return build_terms(scheme, slab, operators, error);
    timing_enter(PHASE_DUAL);
    operators->system =
        system_create(scheme->backward_dual ? operators->backward : operators->stabilised,
                      !scheme->backward_dual, scheme->dual_modes, slabs->linear_solver, "dual");
    return true;
}

/* The caller holds the group's lock. On another rank another thread may build the group, so nothing
 * here is called together. */
static bool build(const OperatorPool *pool, SharedOperators *group, Error *error)
{
    const Scheme *scheme = pool->slabs->scheme;
    if (group->operators.stabilised)
        return true;
    timing_enter(PHASE_MESH);
    grid_build_spaces(group->slab->grid, scheme);
    timing_enter(PHASE_DATA);
    if (pool->kind == SWEEP_DUAL)
        group->operators.cuts = cuts_find(&scheme->suspects, group->slab->grid->dual,
                                          &group->slab->interval, pool->slabs->cut_tolerance);
    timing_enter(PHASE_ASSEMBLY);
    if ((pool->kind == SWEEP_PRIMAL ? build_primal : build_dual)(pool->slabs, group->slab,
                                                                 &group->operators, error))
        return true;
    operators_free(&group->operators);
    return false;
}

/* Builds the next group that no other thread is building. A failure shows again in its own turn. */
static void build_ahead(const OperatorPool *pool, Index from)
{
    const Index step = pool->kind == SWEEP_PRIMAL ? 1 : -1;
    Error ignored;
    for (Index next = from + step; next >= 0 && next < pool->count; next += step) {
        SharedOperators *group = &pool->groups[next];
        if (pthread_mutex_trylock(&group->lock) == 0) {
            const bool wanted = group->users > 0;
            if (wanted)
                build(pool, group, &ignored);
            pthread_mutex_unlock(&group->lock);
            if (wanted)
                return;
        }
    }
}

const Operators *operators_acquire(OperatorPool *pool, Index slab, Error *error)
{
    SharedOperators *group = &pool->groups[pool->group_of[slab]];
    if (pthread_mutex_trylock(&group->lock) != 0) {
        build_ahead(pool, pool->group_of[slab]);
        timing_enter(PHASE_NONE);
        pthread_mutex_lock(&group->lock);
    }
    const bool ok = build(pool, group, error);
    pthread_mutex_unlock(&group->lock);
    return ranks_all_ok(ok, error) ? &group->operators : NULL;
}

void operators_solved(OperatorPool *pool, Index slab)
{
    SharedOperators *group = &pool->groups[pool->group_of[slab]];
    pthread_mutex_lock(&group->lock);
    if (--group->unsolved == 0)
        free_factors(&group->operators);
    pthread_mutex_unlock(&group->lock);
}

/* After a failure, the factors wait for the pool's end: PETSc's parts go on all ranks at once. */
void operators_release(OperatorPool *pool, Index slab)
{
    SharedOperators *group = &pool->groups[pool->group_of[slab]];
    timing_enter(pool->kind == SWEEP_PRIMAL ? PHASE_PRIMAL : PHASE_DUAL);
    pthread_mutex_lock(&group->lock);
    assert(group->users > 0);
    if (--group->users == 0 && group->unsolved == 0)
        operators_free(&group->operators);
    pthread_mutex_unlock(&group->lock);
}
