#!/bin/bash
# One case on several MPI ranks. tests/slurm has the same under a real srun, on two nodes.
# shellcheck source=tests/e2e/mock.sh
source "$(dirname "$0")/mock.sh"
allow_mpiexec
export OMP_NUM_THREADS=1 DWR_NODES_PER_RANK=1 # so that even these meshes are divided

# write_case [LINE]...: a hill that crosses the square, so that the slabs get different meshes.
write_case() {
    printf '%s\n' 'domain: {box: [[0, 0], [1, 1]]}' 'cells: 4' 'end_time: 1' 'slabs: 5' \
        'epsilon: 1e-3' 'convection: [0.5, 0.25]' 'stop_loops: 3' 'quadrature_tolerance: 1e-3' \
        'initial: exp(-30*((x - 0.3)^2 + (y - 0.3)^2))' 'goal: {integral: u*x}' "$@" >case.yaml
}

write_well_mixed() {
    printf '%s\n' 'domain: {box: [[0], [1]]}' 'cells: 2' 'end_time: 1' 'slabs: 4' 'epsilon: 1' \
        'boundary: {default: {neumann: 0}}' 'initial: 1' 'goal: {final: u}' 'stop_loops: 3' "$@" >case.yaml
}

on_ranks() { timeout 100 mpiexec --quiet -n "$1" dwr-solve case.yaml "${@:2}"; }

# expect_same_tables FOLDER FOLDER: the same counts and words, and reals that differ by round-off.
expect_same_tables() {
    local table
    diff <(cd "$1" && find . | sort) <(cd "$2" && find . | sort)
    for table in "$1"/*.csv; do
        [[ $table == */costs.csv ]] || [ ! -e "$table" ] ||
            dwr-study compare "$2/${table##*/}" "$table" --relative 1e-8 --absolute 1e-12
    done
}

# expect_same STATUS COUNTS [OPTION]...: the tables, and what is printed but for its numbers.
expect_same() {
    local count numbers='s/ *-\?[0-9][-+.0-9e]*/#/g'
    rm -rf one ranks-*
    expect_status "$1" dwr-solve case.yaml --out one "${@:3}"
    sed "$numbers" output | sort >alone # mpiexec forwards the two streams in any order
    for count in $2; do
        expect_status "$1" on_ranks "$count" --out "ranks-$count" "${@:3}"
        sed "$numbers" output | sort | diff alone -
        expect_same_tables one "ranks-$count"
    done
}

test_two_three_and_four_ranks_give_the_same_results() {
    write_case 'delta0: 0.5' 'output: [0, 0.3, 0.35, 0.7, 1]' 'probes: {a: [0.4, 0.4], b: [0.7, 0.5]}' \
        'pair: cG(1)-dG(1)/cG(2)-dG(1)' 'weights: hoRe'
    expect_same 0 '2 3 4'
    [ -s ranks-4/probes.csv ]
    /usr/bin/python3 "$ROOT/tests/e2e/same_fields.py" {one,ranks-4}/fields/solution-2.vtu
}

test_small_slabs_stay_on_one_rank() {
    write_case 'delta0: 0.5' 'dual: supg' 'estimator: printed' 'quadrature: fixed'
    DWR_NODES_PER_RANK=100 expect_same 0 3
    DWR_NODES_PER_RANK=many expect_status 2 on_ranks 2
    expect_text "DWR_NODES_PER_RANK must be a whole number above 0, but is 'many'"
}

test_every_linear_solver_is_divided() {
    write_case 'delta0: 0.5' 'pair: cG(1)-dG(1)/cG(2)-dG(2)' 'periodic: [x]' 'reaction: 1 + x*t'
    local solver
    for solver in frontal iterative umfpack; do
        expect_same 0 3 --set linear_solver=$solver --set stop_loops=2
        expect_no_text 'took over'
    done
    expect_same 0 2 --set stop_loops=2 -pc_type bjacobi
}

test_options_for_the_interfaces_are_never_replaced() {
    write_case
    expect_status 2 on_ranks 2 -interface_pc_type bogus
    expect_text 'bogus'
}

test_petsc_sees_one_distributed_matrix() {
    write_case 'pair: cG(1)-dG(0)/cG(2)-dG(0)'
    expect_status 0 on_ranks 2 --set stop_loops=1 -dual_pc_type bjacobi -dual_ksp_view -interface_ksp_view
    expect_text 'rows=81, cols=81' # the dual's nodes
    expect_text 'rows=3, cols=3'   # the primal's free ones on the line between the two halves
    expect_text 'type: mpiaij'
}

test_three_dimensions_with_data_on_the_boundary() {
    printf '%s\n' 'domain: {box: [[0, 0, 0], [1, 1, 1]]}' 'cells: 2' 'steady: true' 'delta0: 0.3' \
        'epsilon: 0.01*(1 + x)' 'convection: [1, z, -y]' 'linear_solver: iterative' 'stop_loops: 3' \
        'boundary: {default: {neumann: 0.01*y}, xmin: {dirichlet: abs(y - 0.3)*z}}' \
        'goal: {integral: u*x}' >case.yaml
    expect_same 0 '2 3'
}

test_a_reaction_on_one_rank_fixes_the_level_for_all() {
    write_well_mixed
    local steady=(--set steady=true --set end_time=null --set slabs=null --set initial=null
        --set 'goal={integral: u}' --set source=1 --set cells=4)
    expect_same 2 2 "${steady[@]}"
    expect_text 'the steady problem is singular'
    expect_same 0 2 "${steady[@]}" --set 'reaction=x > 0.75'
}

test_ranks_with_threads_do_so_too_and_warn_once() {
    write_case 'refine_where: x > 2'
    OMP_NUM_THREADS=2 expect_same 0 2 --set epsilon=1e-6 --set 'initial=x < 0.4'
    expect_text 'the solution oscillates'
    expect_text 'refines nothing'
}

test_stretched_cells_and_a_missed_tolerance() {
    write_case 'refinement: anisotropic' 'stop_error: 1e-9' 'reaction: x > 0.4'
    expect_same 1 3 --set stop_loops=2
    expect_text 'stop_error is not reached'
}

test_a_check_and_the_remainder_of_a_nonlinear_goal() {
    write_well_mixed 'stop_error: 1%'
    expect_same 0 2 --set stop_loops=30 --set 'goal={final: u^2}' --set epsilon=1e-4 \
        --set 'initial=1 + cos(16*pi*x)'
    expect_text 'check on halved meshes'
}

test_steps_that_are_halved_for_a_nonlinear_reaction() {
    write_well_mixed 'nonlinear_reaction: -u^2'
    expect_same 0 2 --set end_time=0.8 --set stop_loops=2
    expect_text 'were halved where needed'
    expect_same 3 2 --set nonlinear_reaction=-u^3 --set 'pair=cG(1)-dG(1)'
    expect_text 'blows up near t = 0.5'
}

test_a_steady_nonlinear_case_resumes_from_its_solution() {
    printf '%s\n' 'domain: {box: [[0, 0], [1, 1]]}' 'cells: 4' 'steady: true' 'epsilon: 1' 'source: 9' \
        'nonlinear_reaction: u^3' 'goal: {integral: u}' 'stop_loops: 3' >case.yaml
    expect_status 0 dwr-solve case.yaml --out one
    expect_status 0 dwr-solve case.yaml --out two --set stop_loops=1
    expect_status 0 on_ranks 2 --out two
    expect_text 'Resuming after loop 1'
    expect_same_tables one two
}

test_a_run_resumes_on_another_number_of_ranks() {
    write_case 'delta0: 0.5'
    expect_status 0 dwr-solve case.yaml --out one
    expect_status 0 on_ranks 3 --out some --set stop_loops=1
    expect_status 0 on_ranks 2 --out some --set stop_loops=2
    expect_text 'Resuming after loop 1'
    expect_status 0 dwr-solve case.yaml --out some
    expect_text 'Resuming after loop 2'
    expect_same_tables one some
}

test_a_fault_on_any_slab_ends_all_ranks_with_one_message() {
    write_case 'source: sqrt(0.3 - t)'
    expect_same 3 3
    expect_equal "$(grep -c '^error: ' output)" 1
}

test_so_does_a_fault_in_the_cells_of_one_rank() {
    write_case
    local key
    for key in source reaction nonlinear_reaction; do
        OMP_NUM_THREADS=2 expect_same 3 2 --set "$key=sqrt(1.7 - y - 2*max(t - 0.2, 0)) + 0*x"
        expect_equal "$(grep -c '^error: ' output)" 1
    done
}

test_bad_input_is_reported_once() {
    write_case 'epsilom: 1'
    expect_status 2 on_ranks 2
    expect_equal "$(grep -c '^error: ' output)" 1
    write_case
    expect_status 2 on_ranks 2 --out case.yaml/results
    expect_equal "$(grep -c '^error: ' output)" 1
}

test_ranks_that_read_different_cases_do_not_start() {
    write_case
    local first=(timeout 100 mpiexec --quiet -n 1 dwr-solve case.yaml --out out)
    expect_status 2 "${first[@]}" : -n 1 dwr-solve case.yaml --out out --set epsilon=2
    expect_text 'error: rank 1: its case'
    expect_status 2 "${first[@]}" : -n 1 dwr-solve missing.yaml
    expect_text 'error: rank 1: missing.yaml'
    [ ! -e out ]
}

test_a_study_starts_its_cases_on_ranks() {
    write_case 'matrix: {delta0: [0, 0.5]}' 'report: {figures: []}'
    expect_status 0 dwr-study run case.yaml --out one
    expect_status 0 dwr-study run case.yaml --out one --ranks 2
    expect_text '0 to solve'
    expect_status 0 dwr-study run case.yaml --out two --ranks 2
    expect_equal "$(jq -c '[.cases[].provenance.ranks]' two/summary.json)" '[2,2]'
    dwr-study compare {one,two}/cases/delta0-0/loops.csv
    expect_status 3 dwr-study run case.yaml --out two --ranks 2 --only delta0=0 --set 'source=sqrt(0.3 - t)'
    expect_text 'source'
    expect_no_text 'last words'
    expect_text 'mpiexec -n 2 '
}

test_a_launcher_is_chosen_or_missed() {
    write_case 'report: {figures: []}'
    DWR_MPIEXEC='no-such-mpiexec -x' expect_status 2 dwr-study run case.yaml --ranks 2
    expect_text 'needs no-such-mpiexec'
    DWR_MPIEXEC=' echo  started' expect_status 3 dwr-study run case.yaml --ranks 3
    expect_text 'started -n 3 /' reports/case/cases/*/solver.log
    expect_status 0 dwr-study init own-solver
    expect_status 2 dwr-study run own-solver.yaml --ranks 2
    expect_text 'put mpiexec into its command'
}

run_tests "$@"
