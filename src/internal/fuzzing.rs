//! What the fuzz targets run. An error is the message with which a target panics.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use super::{analyses, chosen_analysis};
use crate::accountant::analysis::builtin;
use crate::audit::jury::{Candidates, Jury};
use crate::audit::stream::audit_file;
use crate::check::replay::evidence::{Evidence, first_violation};
use crate::check::replay::machine::{Auditing, Machine};
use crate::check::replay::test_bench::TestBench;
use crate::check::shell::check_command;
use crate::check::workloads::matches::with_chosen_matches;
use crate::check::workloads::moves::{Move, Player};
use crate::heap::policy::Rules;
use crate::trace::input::Input;
use crate::trace::model::Model;
use crate::trace::{Op, ReadOptions, text};
use crate::{Analysis, Error, Violation, trace};

/// Where a failure leaves its trace.
const OUT_FOLDER: &str = "rpcheck-out";
/// The most operations that are run from one file, and from one forest. Longer runs slow the search.
const FILE_OPERATIONS: usize = 300;
const FOREST_OPERATIONS: usize = 5_000;

/// The bit of the analysis's byte that adds `match` lines to a trace.
const CHOOSES_MATCHES: u8 = 64;

/// The analysis that `RPCHECK_ANALYSIS` names, or else the built-in one that a byte stands for.
/// Half of all bytes stand for the three main analyses, and the others for any.
fn analysis_for(byte: u8) -> &'static Analysis {
    let choices = if byte < 128 { builtin::RP_HEAPS.len() } else { analyses().len() };
    chosen_analysis().unwrap_or_else(|| &analyses()[usize::from(byte) % choices])
}

/// Plays moves, with every check on, under the analysis that the byte `analysis` stands for.
pub fn fuzz_operations(analysis: u8, moves: &[Move]) -> Result<(), String> {
    #[cfg(feature = "faults")]
    if let Some(fault) = *seeded::FAULT {
        return seeded::check(fault, analysis_for(analysis % 128), moves);
    }
    let chooses_matches = analysis & CHOOSES_MATCHES != 0;
    let seed = analysis.into();
    let analysis = analysis_for(analysis);
    let mut ops = trace_of(analysis, moves);
    if chooses_matches {
        ops = with_chosen_matches(analysis, ops, seed).map_err(|error| error.to_string())?;
    }
    check_trace(analysis, &ops, Auditing::USUAL)
}

fn trace_of(analysis: &Analysis, moves: &[Move]) -> Vec<Op> {
    let mut player = Player::default();
    moves.iter().map(|step| player.play(step.suited_to(analysis.heap()))).collect()
}

/// Runs one operation on one forest. The first byte stands for the analysis, and the rest for the case.
pub fn fuzz_forest(bytes: &[u8]) -> Result<(), String> {
    let Some((&first, rest)) = bytes.split_first() else { return Ok(()) };
    let analysis = analysis_for(first);
    let forests = analysis.heap().forests();
    let case = forests.test_case_from(rest);
    if !(analysis.heap().profile().is_all_in_snapshot() && forests.is_possible(&case.blueprint)) {
        // Its shape is not all of such a heap's state, so the forest is built by operations.
        let Some(ops) = case.trace(forests, FOREST_OPERATIONS) else { return Ok(()) };
        return check_trace(analysis, &ops, Auditing::SPARSE);
    }
    let mut bench = TestBench::new(analysis);
    bench.play(&case.blueprint, case.action);
    let Some(violation) = bench.accountant().violations().first() else { return Ok(()) };
    check_trace(analysis, &case.trace(forests, usize::MAX).unwrap_or_default(), Auditing::USUAL)?;
    Err(format!("only the planted forest fails, not its trace: {violation}\n{case:?}"))
}

/// [`check_bytes`], with a trace among the bytes run under the analysis that `RPCHECK_ANALYSIS` names.
pub fn fuzz_parsers(bytes: &[u8]) -> Result<(), String> {
    chosen_analysis().map_or_else(|| check_bytes(bytes), |analysis| read_as_every_file(bytes, analysis))
}

/// Reads bytes as each kind of file in turn. An error means that a reader or a check is at fault:
/// bad input is not one.
pub fn check_bytes(bytes: &[u8]) -> Result<(), String> {
    read_as_every_file(bytes, &analyses()[bytes.len() % builtin::RP_HEAPS.len()])
}

fn read_as_every_file(bytes: &[u8], analysis: &Analysis) -> Result<(), String> {
    let input = || Input::new("bytes", bytes);
    let ops = input().map(legal_start).unwrap_or_default();
    if text::parse(&text::print(&ops)).ok().as_ref() != Some(&ops) {
        return Err(format!("these operations do not read back as written: {ops:?}"));
    }
    let is_offered = |op: &&Op| {
        analysis.heap().profile().has_decrease_key
            || !matches!(op, Op::DecreaseKey { .. } | Op::Delete { .. })
    };
    let offered = ops.iter().take_while(is_offered).count();
    if offered > 0 {
        check_trace(analysis, &ops[..offered], Auditing::USUAL)?;
    }
    let numbered = Vec::from_iter((1..).zip(ops.iter().cloned()));
    for trace in [None, Some(&numbered[..])] {
        _ = input().and_then(|input| audit_file(input, trace, &mut Jury::new(&Candidates::only(analysis))?));
    }
    #[cfg(feature = "cli")]
    if let Ok(certificate) = input().and_then(crate::cli::report::read_json) {
        _ = crate::prove::verdicts::recheck(&certificate);
    }
    #[cfg(feature = "cli")]
    if let Ok(record) = input().and_then(crate::cli::report::read_json) {
        let merged = crate::cli::campaign::shards::merge(vec![(String::new(), record)]);
        _ = merged.and_then(|record| {
            let overview = crate::cli::report::overviews::of_bounds(&record.outcome);
            crate::cli::report::summary::write_short(&mut std::io::sink(), &record.outcome, &overview)?;
            crate::cli::report::summary::write_all(&mut std::io::sink(), &record.outcome)
        });
    }
    if let Ok(analysis) = input().and_then(Analysis::read) {
        // Its claims may well be false; running them must only be safe.
        let mut machine = Machine::new(&analysis, Auditing::USUAL);
        let trace = builtin::witness("two-red-roots.trace").and_then(|text| text::parse(text).ok());
        trace.iter().flatten().for_each(|op| _ = machine.apply(op, None));
    }
    Ok(())
}

/// The operations of a trace in any format, up to its first error.
fn legal_start(input: Input<'_>) -> Vec<Op> {
    let mut ops = Vec::new();
    let mut model = Model::default();
    _ = trace::read(input, ReadOptions::default(), &mut |_, op| {
        model.apply(&op)?;
        ops.push(op);
        if ops.len() < FILE_OPERATIONS { Ok(()) } else { Err(Error::stop()) }
    });
    ops
}

/// Runs a legal trace, and returns its first violation of a claim that is expected to hold.
fn violation_in<P: Rules>(mut machine: Machine<P>, ops: &[Op]) -> Result<Option<Violation>, String> {
    for op in ops {
        machine.apply(op, None).map_err(|error| format!("`{op}` is illegal: {error}"))?;
        if !machine.accountant().violations().is_empty() {
            break;
        }
    }
    machine.finish();
    Ok(machine.accountant().violations().first().cloned())
}

/// Runs a legal trace. If it breaks a claim, shrinks it, saves it and says how to replay it.
fn check_trace(analysis: &Analysis, ops: &[Op], auditing: Auditing) -> Result<(), String> {
    let Some(violation) = violation_in(Machine::new(analysis, auditing), ops)? else { return Ok(()) };
    let ops = trace::up_to_operation(ops, violation.entry.operation);
    let shrunk = analysis.claim(&violation.claim).and_then(|(claim, _)| {
        let short = Evidence::of(ops.to_vec()).shrink(analysis, claim)?;
        // The message must give the figures of the trace that is saved.
        let (violation, _) = first_violation(analysis, claim, &short)?;
        Some((violation, short))
    });
    let (violation, ops) = shrunk.unwrap_or_else(|| (violation, ops.to_vec()));
    let headline = format!("{}: {violation}", analysis.name());
    let trace = format!("# {headline}\n{}", text::print(&ops));
    Err(match save(&trace) {
        Ok(path) => {
            let source = if analysis.source().is_empty() { analysis.name() } else { analysis.source() };
            format!("{headline}\nreplay: {}", check_command(&path, source))
        }
        Err(error) => format!("{headline}\nthe trace could not be saved in {OUT_FOLDER}: {error}\n{trace}"),
    })
}

/// Saves a trace under a name made from its text, so that it replaces no other failure's.
fn save(trace: &str) -> std::io::Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    trace.hash(&mut hasher);
    let path = Path::new(OUT_FOLDER).join(format!("fuzz-{:016x}.trace", hasher.finish()));
    std::fs::create_dir_all(OUT_FOLDER)?;
    std::fs::write(&path, trace)?;
    Ok(path)
}

/// Heaps with a seeded fault, on which the fuzzer shows what it can find.
#[cfg(feature = "faults")]
mod seeded {
    use std::sync::LazyLock;

    use super::{trace_of, violation_in};
    use crate::check::replay::machine::{Auditing, Machine};
    use crate::check::workloads::moves::Move;
    use crate::heap::variants::Heap;
    use crate::heap::variants::faults::{fibonacci, rank_pairing};
    use crate::trace::{text, up_to_operation};
    use crate::{Accountant, Analysis};

    /// A fault of either kind of heap that has some.
    #[derive(Clone, Copy, Debug)]
    pub enum Fault {
        RankPairing(rank_pairing::Fault),
        Fibonacci(fibonacci::Fault),
    }

    fn named() -> impl Iterator<Item = (&'static str, Fault)> {
        let of_rank_pairing =
            rank_pairing::Fault::NAMED.map(|(name, fault)| (name, Fault::RankPairing(fault)));
        of_rank_pairing
            .into_iter()
            .chain(fibonacci::Fault::NAMED.map(|(name, fault)| (name, Fault::Fibonacci(fault))))
    }

    /// The fault that `RPCHECK_FAULT` names, if it is set.
    pub static FAULT: LazyLock<Option<Fault>> = LazyLock::new(|| {
        let name = std::env::var_os("RPCHECK_FAULT").filter(|name| !name.is_empty())?;
        let Some((_, fault)) = named().find(|(known, _)| name == *known) else {
            panic!("RPCHECK_FAULT is none of: {}", Vec::from_iter(named().map(|(known, _)| known)).join(" "));
        };
        Some(fault)
    });

    /// Plays moves on a faulty heap. No trace is saved: `rpcheck check` would run it on a sound one.
    pub fn check(fault: Fault, analysis: &Analysis, moves: &[Move]) -> Result<(), String> {
        let accountant = Accountant::new(analysis.clone());
        let ops = trace_of(analysis, moves);
        let violation = match (fault, *analysis.heap()) {
            (Fault::RankPairing(fault), Heap::RankPairing(heap)) if !heap.is_delayed => violation_in(
                Machine::with(rank_pairing::Faulty::new(heap, fault), accountant, Auditing::USUAL),
                &ops,
            )?,
            (Fault::Fibonacci(fault), Heap::Fibonacci(_)) => {
                violation_in(Machine::with(fault, accountant, Auditing::USUAL), &ops)?
            }
            _ => {
                return Err(format!(
                    "{} is not about a heap that can have the fault {fault:?}; set RPCHECK_ANALYSIS",
                    analysis.name()
                ));
            }
        };
        let Some(violation) = violation else { return Ok(()) };
        let trace = text::print(up_to_operation(&ops, violation.entry.operation));
        Err(format!("{} with the fault {fault:?}: {violation}\n{trace}", analysis.name()))
    }
}
