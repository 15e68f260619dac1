#!/bin/bash
# dwr-study run --slurm against real daemons. ci/slurm-test starts them and runs this.
# shellcheck source=tests/e2e/mock.sh
source "$(dirname "$0")/../e2e/mock.sh"

if [[ ${SLURM_CONF:-} != /tmp/dwr-slurm.* ]]; then
    echo "these tests take a node down, so they run only through ci/slurm-test" >&2
    exit 2
fi

queue() { squeue --all --array --noheader "$@"; }
queue_is_empty() { [ -z "$(queue)" ]; }
job_of() { jq -r .slurm_job "reports/s/cases/n-$1/provenance.json"; }

# The controller forgets a job some minutes after its end. This squeue has forgotten them all.
forget_jobs() { ln -s /bin/true mock/bin/squeue; }

test_a_study_runs_in_arrays_within_the_clusters_limit() {
    mock_study 6 'slurm: {partition: hidden, account: physics, time: 10, memory: 1G}'
    local out="my études (1) 5%a 'x'"
    SQUEUE_PARTITION=main SBATCH_EXPORT=NONE expect_status 0 dwr-study run s.yaml --slurm \
        --memory 200M --threads 2 --sbatch=--comment=mine --sbatch=--export=MOCK --out "$out"
    expect_text 'submitted 4 cases'
    expect_text 'submitted 2 cases'
    expect_text '6 solved'
    expect_equal "$(cut -d' ' -f2 mock/started | sort -u)" 2
    expect_started 1 2 3 4 5 6
    expect_equal "$(queue --states=all --format='%P %a %l %m %C %k' \
        --job="$(jq -r '.cases[0].provenance.slurm_job' "$out/summary.json")")" \
        'hidden physics 10:00 200M 2 mine'
    expect_equal "$(find "$out/slurm" -name '*.out' | wc -l)" 6
    expect_status 0 dwr-study run s.yaml --slurm --out "$out"
    expect_no_text submitted
}

test_the_real_solver_gives_the_same_bytes_as_locally() {
    expect_status 0 dwr-study init
    local study=(study.yaml --profile ci --only epsilon=1e-2 --set reference=ref)
    expect_status 1 dwr-study run "${study[@]}"
    expect_status 0 dwr-study accept "${study[@]}"
    expect_status 0 dwr-study run "${study[@]}" --slurm --out cluster --set tolerance=0
    expect_text '2 passed'
}

test_a_missed_tolerance_keeps_its_results_and_resumes() {
    expect_status 0 dwr-study init
    local study=(study.yaml --profile ci --only epsilon=1e-2 --only width=0.15 --slurm)
    expect_status 1 dwr-study run "${study[@]}" --set stop_dofs=10
    expect_text 'FAILED: 1 not reached'
    expect_status 0 dwr-study run "${study[@]}"
    expect_text 'Resuming after loop 1' reports/study-ci/cases/*/solver.log
}

test_a_solver_of_the_users_own_runs_as_it_does_locally() {
    expect_status 0 dwr-study init own-solver
    expect_status 0 dwr-study run own-solver.yaml --profile ci --only scheme=euler --slurm
    expect_text 'submitted 3 cases'
    expect_text '3 passed'
}

test_a_bundle_with_data_reruns_on_the_cluster() {
    printf 't,rain\n0,0\n1,1\n' >rain.csv
    printf '%s\n' 'domain: {box: [[0], [1]]}' 'end_time: 1' 'slabs: 2' 'epsilon: 1' 'source: rain' \
        "data: {rain: $PWD/rain.csv}" 'goal: {final: u}' 'stop_loops: 2' 'report: {figures: []}' >s.yaml
    expect_status 0 dwr-study run s.yaml
    expect_status 0 dwr-study bundle s.yaml
    rm rain.csv
    tar -xf s.tar.gz
    cd s
    expect_status 0 dwr-study run s.yaml --set reference=bundled-results --out rerun --slurm
    expect_text 'submitted 1 case'
    expect_text '1 passed'
}

test_ctrl_c_cancels_running_and_waiting_jobs() {
    mock_study 6
    behave hang 2 3 4 5 6
    start_run --slurm -j 2
    wait_for_hang 2 3
    kill -INT "$runner"
    expect_end 130
    queue_is_empty || fail "jobs are left: $(queue)"
    is_gone "$(solver_of 2)" "$(solver_of 3)" || fail "a solver is left"
    expect_started 1 2 3
    behave solve 2 3 4 5 6
    expect_status 0 dwr-study run s.yaml
    expect_started 2 3 4 5 6
}

test_later_runs_pick_jobs_up_after_detach_a_hangup_or_a_kill() {
    mock_study 2
    behave hang 1 2
    expect_status 0 dwr-study run s.yaml --slurm --detach
    expect_text '2 cases left with Slurm'
    wait_for_hang 1 2
    expect_status 0 dwr-study run s.yaml --slurm --detach
    expect_no_text submitted
    expect_status 1 dwr-study check s.yaml
    expect_states pending,pending
    for signal in HUP KILL; do
        rm -f log
        env --default-signal=HUP dwr-study run s.yaml --slurm >log &
        wait_until grep -qs 'started *n-2' log
        kill -$signal $!
        wait $! || true
        expect_equal "$(queue --format=%T | xargs)" 'RUNNING RUNNING'
    done
    start_run
    wait_until grep -q 'picking up 2 Slurm jobs' log
    behave solve 1 2
    expect_end 0
    expect_started 1 2
}

test_a_changed_case_replaces_its_job() {
    mock_study 2
    behave hang 1 2
    expect_status 0 dwr-study run s.yaml --slurm --detach
    wait_for_hang 1 2
    local kept old
    kept=$(solver_of 1) old=$(solver_of 2)
    echo 'adjust: [{when: {n: 2}, set: {slabs: 3}}]' >>s.yaml
    rm mock/2.pid
    start_run --slurm
    wait_for_hang 2
    is_gone "$old" || fail "the old solver is left"
    if is_gone "$kept"; then fail "the other case was stopped"; fi
    kill -TERM "$runner"
    expect_end 143
    queue_is_empty || fail "jobs are left: $(queue)"
    expect_started 1 2 2
}

# Slurm looks for jobs past their limit every 30 s, which makes this the slow test.
test_failure_time_out_and_cancellation_are_told_apart() {
    mock_study 5 'adjust: [{when: {n: 4}, set: {timeout: 0.5}}]'
    behave refuse 1
    behave hang 2 3 4
    expect_status 0 dwr-study run s.yaml --slurm --detach
    wait_for_hang 2 3
    scontrol update JobId="$(job_of 2)" TimeLimit=1
    scontrol update JobId="$(job_of 2)" EndTime=now+2
    scancel "$(job_of 3)"
    wait_until queue_is_empty
    cp -r reports unseen
    local states='failed,timed out,cancelled,timed out,solved'
    expect_status 3 dwr-study run s.yaml --slurm
    expect_states "$states"
    expect_text 'solve <diverged>'
    expect_text 'reached its time limit'
    expect_text 'passed its timeout'
    rm -r reports
    mv unseen reports
    forget_jobs
    expect_status 3 dwr-study check s.yaml
    expect_states "$states"
    expect_started 1 2 3 4 5
}

test_a_lost_node_is_told_apart_and_the_next_run_tries_again() {
    mock_study 1
    behave hang 1
    start_run --slurm
    wait_for_hang 1
    local solver
    solver=$(solver_of 1)
    cp -r reports silent # as a node that loses its power leaves it
    scontrol update NodeName=node State=DOWN Reason=test
    expect_end 3
    behave solve 1
    scontrol update NodeName=node State=RESUME
    expect_states 'node lost'
    wait_until is_gone "$solver"
    expect_status 0 dwr-study run s.yaml --slurm
    rm -r reports
    mv silent reports
    forget_jobs
    expect_status 3 dwr-study run s.yaml --slurm
    expect_states 'node lost'
}

test_ctrl_c_during_submission_leaves_no_job() {
    mock_study 5
    behave hang 1 2 3 4 5
    # The second array is accepted, but sbatch never says so.
    printf '%s\n' '#!/bin/sh' "$(command -v sbatch) \"\$@\"" \
        "mkdir '$MOCK/first' || { touch '$MOCK/second'; exec sleep 100; }" >mock/bin/sbatch
    chmod +x mock/bin/sbatch
    start_run --slurm
    wait_until test -e mock/second
    kill -INT "$runner"
    expect_end 130
    expect_equal "$(queue --states=pending,running)" ''
    wait_until queue_is_empty
}

test_a_cluster_without_arrays_gets_single_jobs() {
    mock_study 3
    behave hang 2 3
    printf '%s\n' '#!/bin/sh' "printf '\\nMaxArraySize = 0\\n'" >mock/bin/scontrol
    chmod +x mock/bin/scontrol
    start_run --slurm
    wait_for_hang 2 3
    expect_equal "$(queue --format=%K | sort -u)" N/A
    wait_until grep -q 'solved *n-1' log
    kill -INT "$runner"
    expect_end 130
    queue_is_empty || fail "jobs are left: $(queue)"
}

test_a_job_that_cannot_start_says_why() {
    mock_study 1
    expect_status 3 dwr-study run s.yaml --slurm --partition none
    expect_text 'nvalid partition'
    start_run --slurm --partition hidden --time 2h
    wait_until grep -q PartitionTimeLimit log
    scancel --me
    expect_end 3
    expect_states cancelled
    expect_started
}

test_a_silent_controller_loses_no_job() {
    mock_study 1
    behave hang 1
    printf '%s\n' '#!/bin/sh' "[ ! -e '$MOCK/down' ] || { echo 'no controller' >&2; exit 1; }" \
        "exec $(command -v squeue) \"\$@\"" >mock/bin/squeue
    chmod +x mock/bin/squeue
    start_run --slurm
    wait_until grep -q 'started *n-1' log
    touch mock/down
    wait_until grep -q 'no controller; trying again' log
    kill -KILL "$runner"
    expect_end 137
    expect_status 3 dwr-study run s.yaml --slurm
    rm mock/down
    behave solve 1
    expect_status 0 dwr-study run s.yaml --slurm
    expect_started 1
}

test_both_commands_run_inside_a_job_step() {
    small_case s.yaml
    expect_status 0 dwr-solve s.yaml --out alone
    local mpi
    for mpi in none pmi2 $(srun --mpi=list 2>&1 | grep -om1 'pmix_v[0-9]*' | head -n 1); do
        expect_status 0 srun --mpi="$mpi" dwr-solve s.yaml --out "$mpi"
        cmp alone/loops.csv "$mpi/loops.csv"
    done
    small_case s.yaml 'matrix: {cells: [1, 2]}' 'report: {figures: []}'
    expect_status 0 srun --mpi="$mpi" -c 2 dwr-study run s.yaml -j 2
    cmp alone/loops.csv reports/s/cases/cells-1/loops.csv
    expect_status 0 srun --mpi="$mpi" dwr-study run s.yaml --slurm --force
    expect_text '2 solved'
}

# The ranks talk through TCP, as on separate machines. Each node keeps PMIx's files to itself.
test_one_case_runs_on_two_nodes() {
    small_case s.yaml 'report: {figures: []}'
    allow_mpiexec
    export OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo PMIX_MCA_gds=hash DWR_NODES_PER_RANK=1
    expect_status 0 dwr-study run s.yaml --out alone
    local expected=(alone/cases/*/loops.csv) study=(s.yaml --slurm --partition pair --sbatch=--nodes=2)
    expect_status 0 srun -p pair -N 2 -n 3 --mpi=pmix dwr-solve alone/cases/*/case.yaml --out direct
    dwr-study compare "${expected[0]}" direct/loops.csv
    DWR_MPIEXEC='srun --mpi=pmix' expect_status 0 dwr-study run "${study[@]}" --ranks 2 --out srun
    dwr-study compare "${expected[0]}" srun/cases/*/loops.csv
    expect_equal "$(queue --states=all --format='%D %C' \
        --job="$(jq -r '.cases[0].provenance.slurm_job' srun/summary.json)")" '2 2'
    expect_status 0 dwr-study run s.yaml --slurm --ranks 2 --out mpiexec
    dwr-study compare "${expected[0]}" mpiexec/cases/*/loops.csv
}

test_the_manuals_commands_run() {
    small_case case.yaml
    small_case study.yaml 'profiles: {paper: {cells: 2}}' 'report: {figures: []}'
    allow_mpiexec
    commands_of docs/clusters.md | sed 's/^dwr-study run .* --\(ranks 4\|detach\)/& --force/' >commands
    expect_status 0 bash -e commands </dev/null
    expect_text '4 ranks of 1 thread'
}

test_several_tasks_are_refused_but_their_interactive_shell_is_not() {
    small_case s.yaml
    expect_status 2 srun -n 2 dwr-solve s.yaml --out direct
    expect_text 'MPI does not connect them'
    expect_status 2 srun -n 2 timeout 60 dwr-solve s.yaml --out wrapped
    if [ -e direct ] || [ -e wrapped ]; then fail 'a task wrote something'; fi
    # script gives srun the terminal that --pty needs. Only the first task has it.
    expect_status 0 script -qec \
        "srun -n 2 --pty sh -c '[ ! -t 0 ] || dwr-solve s.yaml --out typed; true'" /dev/null \
        < <(sleep 20 2>&-)
    [ -s typed/loops.csv ] || fail "no result: $(cat output)"
}

test_the_users_options_for_sbatch_go_with_ours() {
    mock_study 1 'memory: 100M'
    expect_status 0 dwr-study run s.yaml --slurm --sbatch=--mem-per-cpu=300M --sbatch=-Jmine
    expect_text 'warning: --sbatch=--job-name has no effect'
    expect_equal "$(queue --states=all --format=%m --job="$(job_of 1)")" 300M
    expect_status 2 dwr-study run s.yaml --slurm --force --sbatch=--test-only
}

# A second cluster needs an accounting database. These commands make ours the cluster b, and show
# an empty queue to whoever does not ask for it.
move_to_cluster_b() {
    local command
    for command in sbatch squeue scancel scontrol; do
        cat >"mock/bin/$command" <<END
#!/bin/bash
words=() named=
for word; do
    case \$word in
    --clusters=b | --clusters=a,b) named=1 ;;
    *) words+=("\$word") ;;
    esac
done
[ "\$named" ] || exit 0
[ $command != squeue ] || echo 'CLUSTER: b'
[ $command = sbatch ] || exec $(command -v $command) "\${words[@]}"
echo "\$($(command -v $command) "\${words[@]}");b"
END
        chmod +x "mock/bin/$command"
    done
    hash -r
}

test_jobs_on_another_cluster_are_followed_and_cancelled_there() {
    mock_study 2
    behave hang 1 2
    move_to_cluster_b
    expect_status 0 dwr-study run s.yaml --slurm --detach --sbatch=--clusters=a,b
    expect_text '2 cases left with Slurm'
    expect_equal "$(jq -r .cluster reports/s/cases/n-1/slurm.json)" b
    wait_for_hang 1 2
    start_run
    behave solve 1
    wait_until grep -q 'solved *n-1' log
    kill -INT "$runner"
    expect_end 130
    is_gone "$(solver_of 2)" || fail "a solver is left"
}

# The submitting machine sees the old record for some polls after the job has failed, as over NFS.
test_a_failed_jobs_late_record_still_gives_the_reason() {
    mock_study 1
    local record=reports/s/cases/n-1/provenance.json
    behave refuse 1
    expect_status 0 dwr-study run s.yaml --slurm --detach --sbatch=--hold
    cp $record early.json
    scontrol release "$(queue --format=%F)"
    wait_until queue_is_empty
    mv $record late.json
    mv early.json $record
    printf '%s\n' '#!/bin/sh' "echo >>'$MOCK/polls'" "exec $(command -v squeue) \"\$@\"" >mock/bin/squeue
    chmod +x mock/bin/squeue
    start_run
    wait_until awk 'END { exit NR < 2 }' mock/polls
    mv late.json $record
    expect_end 3
    expect_text 'solve <diverged>' log
}

run_tests "$@"
