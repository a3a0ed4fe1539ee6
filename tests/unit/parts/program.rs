//! The limits that an audited program runs under.

use std::time::{Duration, Instant};

use rpcheck::internal::audit::heap_under_test::*;
use rpcheck::internal::audit::program::*;
use rpcheck::internal::check::progress::Progress;
use rpcheck::internal::trace::formats::text;

#[test]
fn the_limit_on_output_grows_with_the_rows_and_their_nodes() {
    let ops = text::parse("insert a 1\ninsert b 2\ndelete-min").unwrap();
    // Three rows, of one, two and one nodes.
    assert_eq!(output_limit(&ops, |_| true), 4 * 1024 * 1024 + 1000 * (3 + 4));
    assert_eq!(output_limit(&ops, |line| line == 2), 4 * 1024 * 1024 + 1000 * (3 + 2));
}

#[test]
fn only_shrinking_is_impatient_and_only_it_runs_out_of_time() {
    let progress = Progress::hidden();
    let mut program = Program::new(&[], Duration::from_secs(8), &progress);
    let purposes = [Purpose::Testing, Purpose::Shrinking];
    let millis =
        |program: &Program<'_>| purposes.map(|purpose| program.patience(purpose, Duration::ZERO).as_millis());
    assert_eq!(millis(&program), [8000, 2000]);
    program.usual_time = Some(Duration::from_millis(100));
    assert_eq!(millis(&program), [8000, 450]);
    let on_large_trace =
        purposes.map(|purpose| program.patience(purpose, Duration::from_secs(1)).as_millis());
    assert_eq!(on_large_trace, [18_000, 3450]);
    program.usual_time = Some(Duration::from_secs(5));
    assert_eq!(millis(&program), [8000, 8000]);

    assert_eq!(purposes.map(|purpose| program.should_stop(purpose)), [false, false]);
    // On a machine that has only just started, there is no such instant.
    program.shrinking_since = Instant::now().checked_sub(SHRINKING_TIME + Duration::from_secs(1));
    let has_run_out = program.shrinking_since.is_some();
    assert_eq!(purposes.map(|purpose| program.should_stop(purpose)), [false, has_run_out]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_time_of_a_heap_that_its_wrapper_does_not_wait_for_is_counted() {
    use rpcheck::internal::audit::trace_audit::{CandidateAnalyses, TraceAudit};

    // The orphan works until it has used a second of processor time, however long that takes on the clock.
    let command = ["sh", "-c", "( (ulimit -t 1; while :; do :; done) & ) | cat"].map(Into::into);
    let progress = Progress::hidden();
    let mut program = Program::new(&command, Duration::from_secs(600), &progress);
    let mut trace_audit = TraceAudit::new(&CandidateAnalyses::default()).unwrap();
    let usage = program
        .run(Script::small(&[], &SnapshotRequests::Never), &mut trace_audit, Purpose::Testing)
        .unwrap();
    assert!(usage.cpu_time >= Some(Duration::from_millis(500)), "{:?}", usage.cpu_time);
}
