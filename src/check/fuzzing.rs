//! What the fuzz targets that play heaps run. An error is the message with which a target panics.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::replay::evidence::{Evidence, first_violation};
use super::replay::machine::{Auditing, Machine};
use super::replay::test_bench::TestBench;
use super::shell::check_command;
use super::workloads::matches::with_chosen_matches;
use super::workloads::moves::{Move, Player};
use crate::accountant::analysis::builtin;
use crate::heap::policy::Rules;
use crate::trace::Op;
use crate::trace::formats::text;
use crate::{Analysis, Violation, trace};

/// Where a failure leaves its trace.
const OUT_FOLDER: &str = "rpcheck-out";
/// The most operations that are run from one forest. Longer runs slow the search.
const FOREST_OPERATIONS: usize = 5_000;

/// The bit of the analysis's byte that adds `match` lines to a trace.
const CHOOSES_MATCHES: u8 = 64;

/// Every built-in analysis, loaded once.
pub fn analyses() -> &'static [Analysis] {
    static ALL: OnceLock<Vec<Analysis>> = OnceLock::new();
    ALL.get_or_init(|| builtin::names().map(|name| Analysis::builtin(name).expect("it is tested")).collect())
}

/// The analysis that `RPCHECK_ANALYSIS` names, by a built-in name or the path of a file, if it is set.
///
/// # Panics
/// If it cannot be loaded. Falling back on the built-in analyses would pass with the user's unchecked.
pub fn chosen_analysis() -> Option<&'static Analysis> {
    static CHOSEN: OnceLock<Option<Analysis>> = OnceLock::new();
    let load = || {
        let name = std::env::var_os("RPCHECK_ANALYSIS").filter(|name| !name.is_empty())?;
        match Analysis::load(&name.to_string_lossy()) {
            Ok(analysis) => Some(analysis),
            Err(error) => panic!("RPCHECK_ANALYSIS: {error}"),
        }
    };
    CHOSEN.get_or_init(load).as_ref()
}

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
pub fn check_trace(analysis: &Analysis, ops: &[Op], auditing: Auditing) -> Result<(), String> {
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
    use crate::heap::variants::faults::{fibonacci, one_tree, rank_pairing};
    use crate::trace::formats::text;
    use crate::trace::up_to_operation;
    use crate::{Accountant, Analysis};

    /// A fault of any kind of heap that has some.
    #[derive(Clone, Copy, Debug)]
    pub enum SeededFault {
        RankPairing(rank_pairing::RankPairingFault),
        OneTree(one_tree::OneTreeFault),
        Fibonacci(fibonacci::FibonacciFault),
    }

    fn named() -> impl Iterator<Item = (&'static str, SeededFault)> {
        let of_rank_pairing = rank_pairing::RankPairingFault::NAMED
            .map(|(name, fault)| (name, SeededFault::RankPairing(fault)));
        of_rank_pairing
            .into_iter()
            .chain(one_tree::OneTreeFault::NAMED.map(|(name, fault)| (name, SeededFault::OneTree(fault))))
            .chain(
                fibonacci::FibonacciFault::NAMED.map(|(name, fault)| (name, SeededFault::Fibonacci(fault))),
            )
    }

    /// The fault that `RPCHECK_FAULT` names, if it is set.
    pub static FAULT: LazyLock<Option<SeededFault>> = LazyLock::new(|| {
        let name = std::env::var_os("RPCHECK_FAULT").filter(|name| !name.is_empty())?;
        let Some((_, fault)) = named().find(|(known, _)| name == *known) else {
            panic!("RPCHECK_FAULT is none of: {}", Vec::from_iter(named().map(|(known, _)| known)).join(" "));
        };
        Some(fault)
    });

    /// Plays moves on a faulty heap. No trace is saved: `rpcheck check` would run it on a sound one.
    pub fn check(fault: SeededFault, analysis: &Analysis, moves: &[Move]) -> Result<(), String> {
        let accountant = Accountant::new(analysis.clone());
        let ops = trace_of(analysis, moves);
        let violation = match (fault, *analysis.heap()) {
            (SeededFault::RankPairing(fault), Heap::RankPairing(heap)) if !heap.is_delayed => violation_in(
                Machine::with(rank_pairing::Faulty::new(heap, fault), accountant, Auditing::USUAL),
                &ops,
            )?,
            (SeededFault::OneTree(fault), Heap::OneTree) => {
                violation_in(Machine::with(fault, accountant, Auditing::USUAL), &ops)?
            }
            (SeededFault::Fibonacci(fault), Heap::Fibonacci(_)) => {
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
