#!/bin/bash
# dwr-solve at the command line: its files, its options, its failures and resuming.
# shellcheck source=tests/e2e/lib.sh
source "$(dirname "$0")/lib.sh"
export OMP_NUM_THREADS=1

write_case() {
    cat >case.yaml <<'END'
domain: {box: [[0, 0], [1, 1]]}
cells: 4
end_time: 1
slabs: 5
epsilon: 0.1
convection: [1, 0.5]
exact: sin(3*t) / (1 + 30*((x - t)^2 + (y - 0.5)^2))
goal: l2l2-error
delta0: 0.05
stop_loops: 4
END
}

test_the_table_has_the_promised_form() {
    write_case
    expect_status 0 dwr-solve case.yaml --out 'my études (1)/a'
    expect_text 'stop_loops is reached'
    tail -n 1 output | grep -q '^J = .*, estimated error ' || fail 'the last line does not give J'
    cd 'my études (1)/a'
    [ "$(head -n 1 loops.csv)" = loop,slabs,cells_max,dofs,goal,error,eta_h,eta_tau,i_eff,refined ]
    grep -qE '^1,5,16,125(,-?[0-9]\.[0-9]{12}e[-+][0-9]+){5},(space|time|both)$' loops.csv
    grep -qE '^4,.*,none$' loops.csv
    [ ! -e progress.csv ]
    [ "$(wc -l <costs.csv)" = 5 ]
    awk -F, 'FILENAME == "loops.csv" { dofs = $4; eta = $7 }
             FILENAME == "slabs.csv" { dofs -= $5; sum += $6 }
             END { exit dofs != 0 || (sum / eta - 1)^2 > 1e-20 }' loops.csv slabs.csv
}

test_what_is_unknown_is_empty_and_the_estimate_can_stop_the_run() {
    write_case
    expect_status 0 dwr-solve case.yaml --set exact=null --set source=1 --set 'goal={integral: u}' \
        --set stop_loops=30 --set stop_estimate=2e-3
    expect_text 'stop_estimate is reached'
    awk -F, 'NR > 1 { bad += $6 != "" || $9 != ""; met += ($7 + $8)^2 <= 4e-6 }
             END { exit bad || met != 1 || NR < 4 }' loops.csv
}

test_an_exact_solution_ends_the_run_and_says_why() {
    write_case
    expect_status 0 dwr-solve case.yaml --set 'exact=1 + x + 2*y + t' --set 'pair=cG(1)-dG(1)/cG(2)-dG(2)'
    expect_text 'the error is at round-off'
    grep -qE '^1,.*,0\.0+e\+00,0\.0+e\+00,,none$' loops.csv
}

test_the_flux_of_a_solution_that_has_become_constant_is_not_rough() {
    cat >case.yaml <<'END'
domain: {box: [[0, 0], [1, 2]]}
cells: 8
end_time: 60
slabs: 20
epsilon: 1
stop_loops: 1
boundary: {xmin: {dirichlet: 3}, xmax: {dirichlet: 3}, default: {neumann: 0}}
goal: {flux: xmin}
END
    expect_status 0 dwr-solve case.yaml
    expect_no_text warning
    expect_text 'J = -3,'
}

test_doubtful_settings_are_warned_of() {
    write_case
    expect_status 0 dwr-solve case.yaml
    expect_no_text warning
    expect_status 0 dwr-solve case.yaml --set slabs=1 --set 'pair=cG(1)-dG(0)/cG(2)-dG(0)'
    expect_text 'warning: with a single slab'
    expect_status 0 dwr-solve case.yaml --set delta0=1 --set epsilon=1
    expect_text 'warning: SUPG may be unstable'
    expect_status 0 dwr-solve case.yaml --set 'reaction=1000*(abs(t - 0.33) < 0.002)' --set stop_loops=1
    expect_text 'warning: reaction jumps or is not resolved inside cells or steps'
    expect_status 0 dwr-solve case.yaml --set 'reaction=10*(t > 0.4) + sin(x)'
    expect_no_text warning
    expect_status 2 dwr-solve case.yaml --set 'goal={integral: u > 0.1}'
    expect_text 'its derivative in u is zero'
    expect_status 0 dwr-solve case.yaml --set 'goal={flux: xmax}' --set epsilon=1e-4
    expect_no_text 'whose layer is not resolved'
    expect_status 0 dwr-solve case.yaml --set 'goal={boundary: {xmax: du_dn}}' --set epsilon=1e-4
    expect_text 'whose layer is not resolved'
    expect_status 0 dwr-solve case.yaml --set 'goal={flux: xmin}' --set epsilon=1e-4
    expect_no_text warning
    expect_status 0 dwr-solve case.yaml -ksp_typo cg
    expect_text 'warning: PETSc did not use the option -ksp_typo'
}

test_bad_usage_is_refused() {
    write_case
    expect_status 2 dwr-solve
    expect_status 2 dwr-solve missing.yaml
    expect_text missing.yaml
    expect_status 2 dwr-solve case.yaml --sett cells=2
    expect_text 'unknown option --sett'
    expect_status 2 dwr-solve case.yaml cells=2
    expect_text 'is --set missing?'
    expect_status 2 dwr-solve case.yaml --out
    expect_status 2 dwr-solve case.yaml --set nonlinear_reaction=u^3 -pc_type nonsense
    expect_status 2 dwr-solve case.yaml --set nonlinear_reaction=u^3 -dual_ksp_type nonsense
    expect_status 2 dwr-solve case.yaml -pc_type nonsense
    expect_text nonsense
    expect_no_text 'PETSC ERROR'
}

test_petsc_options_reach_each_solver_and_move_nothing() {
    write_case
    expect_status 0 dwr-solve case.yaml --out plain
    expect_status 0 dwr-solve case.yaml --out lu -ksp_type preonly -pc_type lu -log_view
    expect_text MatLUFactorNum
    expect_no_text warning
    expect_status 0 dwr-study compare lu/loops.csv plain/loops.csv --relative 1e-9
    expect_status 0 dwr-solve case.yaml --out mixed -ksp_type bcgs -dual_ksp_type gmres \
        -primal_pc_type jacobi -ksp_view
    grep -A 1 'KSP Object: (primal_)' output | grep 'type: bcgs' >/dev/null
    grep -A 1 'PC Object: (primal_)' output | grep 'type: jacobi' >/dev/null
    grep -A 1 'KSP Object: (dual_)' output | grep 'type: gmres' >/dev/null
    expect_status 0 dwr-study compare mixed/loops.csv plain/loops.csv --relative 1e-8
    expect_status 0 dwr-solve case.yaml --out loose -pc_type ilu -ksp_rtol 1e-2
    expect_status 0 dwr-study compare loose/loops.csv plain/loops.csv --relative 1e-8
}

test_a_failed_solve_is_never_a_row() {
    write_case
    expect_status 0 dwr-solve case.yaml
    expect_status 3 dwr-solve case.yaml -pc_type none -dual_ksp_max_it 2
    expect_text 'the dual system could not be solved: PETSc: DIVERGED_ITS'
    [ ! -e loops.csv ]
    expect_status 3 dwr-solve case.yaml -ksp_type preonly -pc_type jacobi
    expect_text 'the residual stays at'
    expect_text "the solver that PETSc's options choose"
    [ ! -e loops.csv ]
}

test_a_matrix_type_without_preallocation() {
    write_case
    expect_status 0 dwr-solve case.yaml --out plain --set stop_loops=1
    expect_status 0 dwr-solve case.yaml --out dense --set stop_loops=1 -mat_type dense -pc_type lu
    expect_status 0 dwr-study compare dense/loops.csv plain/loops.csv --relative 1e-8
}

# Whether a limit is enough depends on the libraries. It must never make the run wait.
test_a_limit_on_the_address_space_ends_the_run() {
    local megabytes status
    write_case
    for megabytes in 350 450 550 650; do
        status=0
        (ulimit -v $((megabytes * 1024)) && OMP_NUM_THREADS=1 exec timeout 60 dwr-solve case.yaml --fresh \
            --set linear_solver=umfpack --set cells=24 --set stop_loops=1) >output 2>&1 || status=$?
        [ "$status" -ne 124 ]
    done
}

test_round_off_is_named_or_ends_the_run() {
    printf '%s\n' 'domain: {box: [[0], [1]]}' 'cells: 8' 'steady: true' 'define: {K: 1}' \
        'epsilon: if(0.25 < x < 0.75, 1.3, K)' 'boundary: {xmin: {dirichlet: 1}, xmax: {dirichlet: 0}}' \
        'goal: {integral: u}' 'stop_loops: 2' >case.yaml
    expect_status 0 dwr-solve case.yaml --set K=1e-4
    expect_no_text warning
    expect_status 0 dwr-solve case.yaml --set 'boundary.xmax={dirichlet: -1}' --set 'goal={point: [0.5]}'
    expect_no_text ill-conditioned
    expect_status 0 dwr-solve case.yaml --set K=1e-10
    expect_text 'round-off may change J by'
    expect_status 1 dwr-solve case.yaml --set K=1e-10 --set stop_error=1e-7
    expect_status 3 dwr-solve case.yaml --set K=1e-14
    expect_text 'round-off leaves no digit of the goal'
}

test_raised_limits_go_on_and_give_the_same_bytes() {
    write_case
    expect_status 0 dwr-solve case.yaml --out whole --set stop_loops=6 --set output=0.5
    expect_status 0 dwr-solve case.yaml --out parts
    expect_status 0 dwr-solve case.yaml --out parts --set stop_loops=6 --set output=0.5
    expect_text 'Resuming after loop 4'
    diff -r -x costs.csv -x state.bin whole parts
    expect_status 0 dwr-solve case.yaml --out parts --set stop_loops=7 --fresh
    expect_no_text Resuming
    [ ! -e parts/fields/solution-0.vtu ]
}

test_a_killed_run_goes_on_and_gives_the_same_bytes() {
    write_case
    dwr-solve case.yaml --out killed --set stop_loops=100 >first &
    local solver=$!
    wait_until grep -qs '^3,' killed/progress.csv
    kill -STOP "$solver"
    expect_status 2 dwr-solve case.yaml --out killed
    expect_text 'another run is writing'
    kill -KILL "$solver"
    wait "$solver" || true
    [ ! -e killed/loops.csv ]
    local loops=$(($(wc -l <killed/progress.csv) + 1))
    expect_status 0 dwr-solve case.yaml --out killed --set stop_loops="$loops"
    expect_text 'Resuming after loop'
    OMP_NUM_THREADS=2 expect_status 0 dwr-solve case.yaml --out whole --set stop_loops="$loops"
    cmp killed/loops.csv whole/loops.csv
}

test_a_damaged_or_outdated_state_starts_over() {
    write_case
    expect_status 0 dwr-solve case.yaml --out whole
    expect_status 0 dwr-solve case.yaml --set stop_loops=2
    printf XY | dd of=state.bin bs=1 seek=200 conv=notrunc status=none
    expect_status 0 dwr-solve case.yaml
    expect_text 'it is damaged'
    cmp loops.csv whole/loops.csv
    expect_status 0 dwr-solve case.yaml --set stop_loops=5 --set epsilon=0.2
    expect_text 'from another case'
    cat "$BUILD/dwr-solve" case.yaml >newer
    chmod +x newer
    expect_status 0 ./newer case.yaml --set stop_loops=6 --set epsilon=0.2
    expect_text 'from another build'
}

test_snapshots_are_read_by_meshio() {
    write_case
    local common=(--set stop_loops=1 --set 'output=[0, 0.5, 1]' --set 'refine_where=x + y < 0.6'
        --set 'pair=cG(2)-dG(1)/cG(3)-dG(2)' --set 'goal={final: u}')
    expect_status 0 dwr-solve case.yaml --out 1 "${common[@]}" --set 'exact=x^2 + t' \
        --set 'domain={box: [[0], [1]]}' --set 'convection=[1]' --set 'refine_where=x < 0.6'
    expect_status 0 dwr-solve case.yaml --out 2 "${common[@]}" --set 'exact=x^2 + x*y + t'
    expect_status 0 dwr-solve case.yaml --out 3 "${common[@]}" --set 'exact=x^2 + x*y + z^2 + t' \
        --set 'domain={box: [[0, 0, 0], [1, 1, 1]]}' --set cells=2 --set 'convection=[1, 0, 1]'
    expect_status 0 dwr-solve case.yaml --out estimated --set output=0.9
    /usr/bin/python3 "$ROOT/tests/e2e/read_snapshots.py"
}

test_a_hand_over_from_the_chosen_linear_solver_is_reported() {
    write_case
    local indefinite=(--set reaction=-600 --set convection=0 --set cells=12 --set slabs=1
        --set stop_loops=1)
    expect_status 0 dwr-solve case.yaml --out a "${indefinite[@]}" --set linear_solver=iterative
    expect_text 'warning: linear_solver: in loop 1, iterative failed on a'
    expect_text 'and frontal took over'
    expect_status 0 dwr-solve case.yaml --out b "${indefinite[@]}" --set linear_solver=frontal
    expect_no_text 'took over'
}

test_a_condition_that_refines_nothing_is_named() {
    printf '%s\n' 'domain: {box: [[0, 0], [1, 1]]}' 'cells: 2' 'end_time: 1' 'slabs: 2' 'epsilon: 1' \
        'source: 1' 'goal: {integral: u}' 'stop_loops: 1' 'refine_where: [t < 0.5, x < 0.01]' >thin.yaml
    expect_status 0 dwr-solve thin.yaml
    expect_text 'refine_where: condition 2 holds at no cell'
    expect_no_text 'condition 1'
}

run_tests "$@"
