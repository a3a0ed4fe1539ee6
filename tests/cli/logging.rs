//! Spans and events, from the command and from a library heap.

use std::sync::{Arc, Mutex};

use rpcheck::{Accountant, Analysis, RpHeap, Type2};

use crate::*;

const ONE_CUT: &str = "insert a 1\ninsert b 2\ninsert c 3\ndelete-min\ndecrease-key c 0\n";

fn events(log: &str) -> Vec<Value> {
    log.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn messages(log: &str) -> Vec<String> {
    events(log).iter().map(|event| event["fields"]["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_log_has_each_ledger_row_and_its_events_add_up_to_it() {
    for analysis in ["type2", "type1-fresh-first", "type1-red-first-delayed", "local-ranks", "tournament"] {
        let trace = run(&format!("generate random --size 400 --analysis {analysis}")).out;
        let args = format!("ledger - --analysis {analysis} --json --log-format json");
        let ran = Folder::new().pipe_logging("trace", &args, &trace).exits(0);
        assert_eq!(ran.out, pipe(&args, &trace).out, "logging changes the ledger");

        let events = events(&ran.err);
        let operations =
            Vec::from_iter(events.split_inclusive(|event| event["fields"]["message"] == "operation"));
        assert_eq!(operations.len(), 400);
        for (row, events) in ran.rows().iter().zip(operations) {
            let (closing, steps) = events.split_last().unwrap();
            assert_eq!(closing["level"], "DEBUG");
            for (field, value) in row.as_object().unwrap() {
                assert_eq!(&closing["fields"][field], value, "{field} of {row}");
            }
            assert!(steps.iter().all(|step| step["level"] == "TRACE" && step["span"] == closing["span"]));
            let change: f64 = steps.iter().map(|step| step["fields"]["change"].as_f64().unwrap()).sum();
            assert_eq!(row["cost"].as_f64().unwrap() + change, row["amortized"], "{analysis}: {row}");
            if let Some(matches) = row["matches"].as_u64() {
                assert_eq!(
                    steps.iter().filter(|step| step["fields"]["message"] == "match").count() as u64,
                    matches
                );
            }
        }
    }
}

#[test]
fn a_violation_is_one_error_and_shrinking_it_logs_nothing() {
    let folder = Folder::new();
    folder.write("low.toml", edited("type2", "at_most = 6", "at_most = 1"));
    let ran = folder.pipe("check - --analysis low.toml -vvv --log-format json", ONE_CUT).exits(1);
    let last_two = ["remove-root", "match", "operation", "cut", "step", "violation", "operation"];
    assert_eq!(messages(&ran.err), [&["new-root", "operation"].repeat(3)[..], &last_two].concat());
    let events = events(&ran.err);
    let cut = &events[9]["fields"];
    assert_eq!([&cut["item"], &cut["other"], &cut["color"], &cut["status"]], ["c", "b", "yellow", "good"]);
    assert_eq!([&events[11]["level"], &events[11]["fields"]["claim"]], ["ERROR", "decrease-key.amortized"]);
    assert_eq!(folder.pipe("check - --analysis low.toml", ONE_CUT).exits(1).err, "");
}

#[test]
fn flags_and_filters_choose_what_is_logged() {
    let logged = |filter: &str, flag: &str| {
        let args = format!("check - --analysis type2 --log-format json{flag}");
        messages(&Folder::new().pipe_logging(filter, &args, ONE_CUT).exits(0).err)
    };
    assert_eq!(logged("", " -v"), [""; 0]);
    assert_eq!(logged("", " -vv"), ["operation"; 5]);
    assert_eq!(logged("rpcheck=debug", ""), ["operation"; 5]);
    assert_eq!(logged("warn", " -vvv"), logged("trace", ""));
    assert_eq!(logged("[operation{number=5}]=trace", ""), ["cut", "step", "operation"]);
    assert!(run("explore --analysis type2 --max-items 1 -v").exits(0).err.contains("forests of 1 items"));
    assert!(
        messages(&run("check missing.trace --log-format json").exits(2).err)[0].contains("missing.trace")
    );
}

#[test]
fn a_flag_never_takes_from_what_the_filter_logs() {
    let logged = |filter: &str, flag: &str| {
        let args = format!("check - --analysis type2 --log-format json {flag}");
        messages(&Folder::new().pipe_logging(filter, &args, ONE_CUT).exits(0).err)
    };
    let everything = logged("", "-vvv");
    assert!(everything.contains(&"cut".to_owned()));
    assert_eq!(logged("trace", "-v"), everything);
    assert_eq!(logged("other=off,TRACE", "-vv"), everything);
    assert_eq!(logged("debug", "-v"), ["operation"; 5]);
}

#[test]
fn a_bad_filter_is_a_warning_in_the_format_of_the_log() {
    let ran = Folder::new().pipe_logging("rpcheck=loud,debug", "check - -a type2 --log-format json", ONE_CUT);
    let log = ran.exits(0).err;
    assert_eq!(events(&log)[0]["level"], "WARN");
    assert!(messages(&log)[0].starts_with("`rpcheck=loud` in RUST_LOG is ignored"));
    assert_eq!(messages(&log)[1..], ["operation"; 5]);
}

#[derive(Clone, Default)]
struct SharedBuffer(Arc<Mutex<Vec<u8>>>);

impl std::io::Write for SharedBuffer {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_library_heap_tells_its_users_subscriber_the_same() {
    fn keeps_its_auto_traits<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(_: &T) {}

    let buffer = SharedBuffer::default();
    let writer = buffer.clone();
    let subscriber =
        tracing_subscriber::fmt().json().with_env_filter("trace").with_writer(move || writer.clone());
    tracing::subscriber::with_default(subscriber.finish(), || {
        let mut heap = RpHeap::with_observer(Type2, Accountant::new(Analysis::builtin("type2").unwrap()));
        let handles = [1, 2, 3].map(|key| heap.push(key, ()));
        heap.pop();
        heap.decrease_key(handles[2], 9).unwrap_err();
        heap.decrease_key(handles[2], 0).unwrap();
        keeps_its_auto_traits(heap.observer());
    });
    let figures = |log: &str| {
        let of = |event: Value| {
            ["message", "change", "color", "amortized"].map(|name| event["fields"][name].clone())
        };
        Vec::from_iter(events(log).into_iter().map(of))
    };
    let own = String::from_utf8(buffer.0.lock().unwrap().clone()).unwrap();
    assert_eq!(figures(&own).len(), 12);
    assert_eq!(figures(&own), figures(&pipe("check - --analysis type2 -vvv --log-format json", ONE_CUT).err));
}
