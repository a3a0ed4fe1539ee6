//! All that these tests use of the crate's private parts.

mod script;

pub use script::run_script;

use super::notation;
pub use crate::accountant::judge::{Check, Judge, Mark, Tally};
pub use crate::analysis::bound::{Bound, Quantities, Ratio, Term};
use crate::analysis::{Claim, Expected, Measure, Relation};
pub use crate::audit::definitions::{least_size, obeys_rule, step_rank};
pub use crate::audit::rows::parse as parse_row;
pub use crate::audit::{Forest, Node, Reading};
use crate::audit::{structure, transition};
use crate::heap::policy::Rules;
pub use crate::heap::variants::Variant;
pub use crate::replay::outcome::{ClaimResult, Failure, Origin, Place, Proof, Verdict};
use crate::replay::{Auditing, Machine};
use crate::trace::{Op, text};
use crate::workload::constructions::Construction;
use crate::workload::{Family, Request};
use crate::{Accountant, Analysis};

/// A built-in analysis. Each is read once, as reading one takes longer than most tests.
pub fn builtin(name: &str) -> Analysis {
    read_once(crate::analysis::builtin::text(name).unwrap())
}

/// The analysis in a text.
pub fn read_once(text: &str) -> Analysis {
    static READ: std::sync::Mutex<Vec<(String, Analysis)>> = std::sync::Mutex::new(Vec::new());
    let mut read = READ.lock().unwrap();
    if let Some((_, analysis)) = read.iter().find(|(known, _)| known == text) {
        return analysis.clone();
    }
    let analysis = Analysis::from_toml(text).unwrap();
    read.push((text.to_owned(), analysis.clone()));
    analysis
}

/// The heap that an analysis is about.
pub fn heap_of(analysis: &Analysis) -> Variant {
    analysis.0.heap
}

/// The name of every measure.
pub fn measure_names() -> impl Iterator<Item = &'static str> {
    Measure::NAMED.iter().map(|&(name, _)| name)
}

/// The measure with this name.
pub fn measure(name: &str) -> Measure {
    Measure::NAMED.iter().find(|(known, _)| *known == name).unwrap_or_else(|| panic!("no measure {name}")).1
}

/// The claims of an analysis that are about a measure, each as its index and whether it has a bound.
pub fn claims_about(analysis: &Analysis, name: &str) -> Vec<(usize, bool)> {
    let about = analysis.claims().iter().enumerate().filter(|(_, claim)| claim.measure.name() == name);
    about.map(|(index, claim)| (index, claim.bound().is_some())).collect()
}

/// The analysis with one more claim, which makes it follow a measure; and that claim's index.
pub fn with_probe(analysis: &Analysis, name: &str) -> (Analysis, usize) {
    let mut definition = (*analysis.0).clone();
    definition.claims.push(Claim {
        id: "probe".to_owned(),
        measure: measure(name),
        relation: Relation::Arises,
        says: String::new(),
        paper: String::new(),
        expected: Expected::Holds,
        witness: None,
        kind: Default::default(),
        by_construction: false,
        undecidable: None,
    });
    (Analysis(definition.into()), analysis.claims().len())
}

/// What an accountant has seen of a claim.
pub fn tally(accountant: &Accountant, claim: usize) -> Tally {
    accountant.judge.tally(claim)
}

/// A judge that takes its shortcuts.
pub fn judge(analysis: &Analysis) -> Judge {
    Judge::new(analysis.clone(), false)
}

/// The checks that an analysis makes of the auditor's readings.
pub fn checks_of(analysis: &Analysis, readings: Vec<Reading>) -> Vec<Check> {
    let mut judge = Judge::new(analysis.clone(), true);
    for reading in readings {
        judge.see(reading.measure, reading.value);
    }
    judge.take_log()
}

/// The checks of the last operation, if the accountant records phases.
pub fn checks_in_phases(accountant: &Accountant) -> Vec<Check> {
    accountant.phases().iter().flat_map(|phase| phase.checks.clone()).collect()
}

/// The one operation in a line of a trace.
pub fn op(line: &str) -> Op {
    text::parse_line(line).unwrap().unwrap()
}

/// A forest as a snapshot's nodes. One that has no key of its own keeps the key that it has in `earlier`.
pub fn nodes(analysis: &Analysis, forest: &str, earlier: &[Node]) -> Vec<Node> {
    let written = notation::parse(forest, |ord, unord| analysis.0.heap.rank(ord, unord));
    let name = |child: Option<usize>| child.map(|index| written[index].name.as_str().into());
    let node = |node: &notation::Written| {
        let old = earlier.iter().find(|old| old.item == node.name && !node.has_own_key);
        Node {
            item: node.name.as_str().into(),
            heap: "main".into(),
            key: old.map_or((node.key as i32).into(), |old| old.key),
            rank: Some(node.rank),
            ord: name(node.ord),
            unord: name(node.unord),
        }
    };
    written.iter().map(node).collect()
}

/// A forest as the auditor sees it.
pub fn snapshot(analysis: &Analysis, forest: &str) -> Forest {
    Forest::new(nodes(analysis, forest, &[])).unwrap()
}

/// What the auditor reads from one snapshot, which the operation in the line `last` left.
pub fn audit_snapshot(analysis: &Analysis, forest: &str, last: &str) -> Vec<Reading> {
    structure::read(&snapshot(analysis, forest), analysis.0.heap, Some(op(last).kind()))
}

/// What the auditor makes of an operation between two snapshots. A delete-min returns the item `r`.
pub fn audit_step(analysis: &Analysis, before: &str, line: &str, after: &str) -> transition::Transition {
    let before = snapshot(analysis, before);
    let after = Forest::new(nodes(analysis, after, &before.nodes)).unwrap();
    let item = line.split(' ').nth(1).unwrap_or("r").into();
    transition::follow(before, &op(line), Some(&item), &after, &analysis.0)
}

/// The checks of the last operation of a trace, with the auditor and the reference queue running.
///
/// Operations are parted by `;`. `corrupt-key ITEM` and `corrupt-rank ITEM` set an item's key to the least
/// there is, or its rank to 3, and tell nobody.
pub fn run_trace(analysis: &Analysis, trace: &str) -> Vec<Check> {
    let accountant = Accountant::new(analysis.clone()).recording_phases();
    let mut machine = Machine::with(analysis.0.heap, accountant, Auditing::ALWAYS);
    let mut checks = Vec::new();
    for line in trace.split(';').map(str::trim) {
        if let Some((field, item)) = line.strip_prefix("corrupt-").and_then(|rest| rest.split_once(' ')) {
            let (id, _) = machine.snapshot().find(|(_, node)| node.item == item).unwrap();
            let arena = &mut machine.pool.engine.forest.arena;
            match field {
                "key" => *arena.entry_mut(id).0 = 0,
                _ => arena[id].rank = 3,
            }
            continue;
        }
        machine.apply(&op(line), None).unwrap();
        checks = checks_in_phases(machine.accountant());
        checks.extend(machine.pool.engine.forest.observer.judge.take_log());
    }
    checks
}

/// Runs a seeded workload with every operation audited, and returns the accountant.
pub fn run_workload(accountant: Accountant, family: &str, size: usize) -> Accountant {
    let heap = accountant.analysis().0.heap;
    let mut machine = Machine::with(heap, accountant, Auditing::ALWAYS);
    for op in Family::named(family).unwrap().collect(&Request::new(heap, size, 1)).unwrap() {
        machine.apply(&op, None).unwrap();
    }
    machine.accountant().clone()
}

/// The readings of the Section 4 construction for an analysis's heap, the least first.
pub fn run_construction(analysis: &Analysis, k: i32) -> Vec<Reading> {
    let mut machine = Machine::new(analysis, Auditing::NEVER);
    let apply = |op| machine.apply(&op, None).map(|_| machine.accountant().last());
    let construction = Construction { heap: analysis.0.heap, k };
    let mut readings = crate::experiment::simpler::measure(&construction, apply).unwrap().0.readings;
    readings.sort_by_key(|reading| reading.value);
    readings
}

/// The checker's answer on a certificate.
pub fn check_certificate(certificate: &serde_json::Value) -> Result<(), String> {
    crate::proof::checker::check(&serde_json::from_str(&certificate.to_string()).unwrap())
}

/// The potential that the auditor gives a node.
pub fn potential_of(analysis: &Analysis, forest: &Forest, node: usize) -> f64 {
    analysis.0.potential.rough(forest.potentials(&analysis.0.potential)[node])
}
