//! All that these tests use of the crate's private parts.

mod script;

pub use script::run_script;

use super::notation;
pub use rpcheck::internal::accountant::claims::bound::{Bound, Quantities, Ratio, Term};
pub use rpcheck::internal::accountant::claims::claim_checker::{Check, ClaimChecker, Costs};
pub use rpcheck::internal::accountant::claims::cost::Cost;
use rpcheck::internal::accountant::claims::measure::Measure;
pub use rpcheck::internal::accountant::claims::seen::{Mark, Seen};
pub use rpcheck::internal::accountant::claims::statement::Verdict;
use rpcheck::internal::accountant::claims::statement::{Claim, Expected, Relation};
pub use rpcheck::internal::accountant::shape::{Kind, Shape, subtrees};
pub use rpcheck::internal::audit::rows::parse as parse_row;
use rpcheck::internal::check::auditor::common::{AuditedStep, Transition};
pub use rpcheck::internal::check::auditor::reading::Reading;
pub use rpcheck::internal::check::auditor::snapshot::{Snapshot, SnapshotNode};
use rpcheck::internal::check::auditor::specification::Specification;
use rpcheck::internal::check::replay::machine::{Auditing, Machine};
use rpcheck::internal::check::replay::run::Run;
pub use rpcheck::internal::check::verdict::result::{Breach, ClaimResult, Origin, Place, Proof};
use rpcheck::internal::check::workloads::generator::Request;
use rpcheck::internal::experiments::generator;
use rpcheck::internal::experiments::simpler::constructions::Construction;
use rpcheck::internal::heap::policy::Rules;
use rpcheck::internal::heap::variants::Heap;
pub use rpcheck::internal::heap::variants::faults::fibonacci::FibonacciFault;
use rpcheck::internal::trace::Op;
use rpcheck::internal::trace::formats::text;
use rpcheck::internal::{AccountantParts, AnalysisParts, checks_in, engine_of};
use rpcheck::{Accountant, Analysis};

/// A built-in analysis. Each is read once, as reading one takes longer than most tests.
pub fn builtin(name: &str) -> Analysis {
    read_once(rpcheck::internal::accountant::analysis::builtin::text(name).unwrap())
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

/// The rules that the auditor holds an analysis's heap to.
pub fn audit_rules(analysis: &Analysis) -> &dyn Specification {
    analysis.heap().auditor().specification().expect("the heap has half trees")
}

/// The rank of a non-root whose children have these ranks.
pub fn rank_under(analysis: &Analysis, ord: i32, unord: i32) -> i32 {
    audit_rules(analysis).due_rank(ord.into(), unord.into()) as i32
}

/// The name of every measure.
pub fn measure_names() -> impl Iterator<Item = &'static str> {
    rpcheck::internal::accountant::analysis::builtin::measures().into_iter().map(|(name, _)| name)
}

/// The measure with this name.
pub fn measure(name: &str) -> Measure {
    let found = rpcheck::internal::accountant::analysis::builtin::measures()
        .into_iter()
        .find(|(known, _)| *known == name);
    found.unwrap_or_else(|| panic!("no measure {name}")).1
}

/// The claims of an analysis that are about a measure, each as its index and whether it has a bound.
pub fn claims_about(analysis: &Analysis, name: &str) -> Vec<(usize, bool)> {
    let about = analysis.claims().iter().enumerate().filter(|(_, claim)| claim.measure.name == name);
    about.map(|(index, claim)| (index, claim.bound().is_some())).collect()
}

/// The analysis with one more claim, which makes it follow a measure; and that claim's index.
pub fn with_probe(analysis: &Analysis, name: &str) -> (Analysis, usize) {
    let probed = analysis.clone().with_claim(Claim {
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
        is_users: false,
    });
    (probed, analysis.claims().len())
}

/// What an accountant has seen of a claim.
pub fn tally(accountant: &Accountant, claim: usize) -> Seen {
    accountant.claim_checker().tally(claim)
}

/// A claim checker that takes its shortcuts.
pub fn claim_checker(analysis: &Analysis) -> ClaimChecker {
    ClaimChecker::new(analysis.claims().into(), analysis.potential().scale)
}

/// Tells a claim checker all about its operation, of which every part has the same cost.
pub fn set_quantities(claim_checker: &mut ClaimChecker, quantities: Quantities) {
    let cost = Some(quantities.cost);
    claim_checker.quantities = quantities;
    claim_checker.update_costs(|costs| *costs = Costs { decrease: cost, deletion: cost, whole: cost });
}

/// The checks that an analysis makes of the auditor's readings.
pub fn checks_of(analysis: &Analysis, readings: Vec<Reading>) -> Vec<Check> {
    let mut claim_checker =
        ClaimChecker::keeping_checks(analysis.claims().into(), analysis.potential().scale);
    claim_checker.update_costs(|costs| *costs = Transition::default().costs());
    for reading in readings {
        claim_checker.see(reading.measure, reading.value);
    }
    claim_checker.take_checks()
}

/// The checks of the last operation, if the accountant records phases.
pub fn checks_in_phases(accountant: &Accountant) -> Vec<Check> {
    accountant.phases().iter().flat_map(|phase| checks_in(phase).to_vec()).collect()
}

/// The one operation in a line of a trace.
pub fn op(line: &str) -> Op {
    text::parse_line(line).unwrap().unwrap()
}

/// A forest as a snapshot's nodes. One that has no key of its own keeps the key that it has in `earlier`.
pub fn nodes(analysis: &Analysis, forest: &str, earlier: &[SnapshotNode]) -> Vec<SnapshotNode> {
    let written = notation::parse(forest, |ord, unord| rank_under(analysis, ord, unord));
    let name = |child: Option<usize>| child.map(|index| written[index].name.as_str().into());
    let node = |node: &notation::Written| {
        let old = earlier.iter().find(|old| old.item == node.name && !node.has_own_key);
        SnapshotNode {
            item: node.name.as_str().into(),
            heap: "main".into(),
            key: old.map_or((node.key as i32).into(), |old| old.key),
            rank: Some(node.rank),
            ord: name(node.ord),
            unord: name(node.unord),
            marked: None,
        }
    };
    written.iter().map(node).collect()
}

/// A forest as the auditor sees it.
pub fn snapshot(analysis: &Analysis, forest: &str) -> Snapshot {
    Snapshot::new(nodes(analysis, forest, &[])).unwrap()
}

/// What the auditor reads from one snapshot, which the operation in the line `last` left.
pub fn audit_snapshot(analysis: &Analysis, forest: &str, last: &str) -> Vec<Reading> {
    analysis.heap().auditor().structure(&snapshot(analysis, forest), op(last).kind().unwrap())
}

/// What the auditor makes of an operation between two snapshots. A delete-min returns the item `r`.
pub fn audit_step(analysis: &Analysis, before: &str, line: &str, after: &str) -> Transition {
    let before = snapshot(analysis, before);
    let after = Snapshot::new(nodes(analysis, after, &before.nodes)).unwrap();
    let item = line.split(' ').nth(1).unwrap_or("r").into();
    let auditor = analysis.heap().auditor();
    auditor.follow(
        before,
        &AuditedStep {
            op: &op(line),
            item: Some(&item),
            after: &after,
            function: analysis.potential(),
            prices: analysis.prices(),
            order: auditor.specification(),
            allows_variants: false,
        },
    )
}

/// The checks of the last operation of a trace, with the auditor and the reference queue running.
///
/// Operations are parted by `;`. `corrupt-key ITEM` and `corrupt-rank ITEM` set an item's key to the least
/// there is, or its rank to 3, and tell nobody.
pub fn run_trace(analysis: &Analysis, trace: &str) -> Vec<Check> {
    run_trace_on(*analysis.heap(), analysis, trace)
}

/// Runs a trace on any heap, and returns the checks that were made.
pub fn run_trace_on(heap: impl Rules, analysis: &Analysis, trace: &str) -> Vec<Check> {
    let accountant = Accountant::new(analysis.clone()).recording_phases();
    let mut machine = Machine::with(heap, accountant, Auditing::ALWAYS);
    let mut checks = Vec::new();
    for line in trace.split(';').map(str::trim) {
        if let Some((field, item)) = line.strip_prefix("corrupt-").and_then(|rest| rest.split_once(' ')) {
            let (id, _) = machine.snapshot().find(|(_, node)| node.item == item).unwrap();
            let arena = &mut engine_of(&mut machine.pool).forest.arena;
            match field {
                "key" => *arena.entry_mut(id).0 = 0,
                _ => arena[id].rank = 3,
            }
            continue;
        }
        machine.apply(&op(line), None).unwrap();
        checks = checks_in_phases(machine.accountant());
        checks.extend(engine_of(&mut machine.pool).forest.observer.take_checks());
    }
    checks
}

/// Runs a seeded workload with every operation audited, and returns the accountant.
pub fn run_workload(accountant: Accountant, family: &str, size: usize) -> Accountant {
    let heap = *accountant.analysis().heap();
    let mut machine = Machine::with(heap, accountant, Auditing::ALWAYS);
    for op in generator(family, &heap).unwrap().collect(&Request::new(heap, size, 1)).unwrap() {
        machine.apply(&op, None).unwrap();
    }
    machine.accountant().clone()
}

/// The readings of the Section 4 construction for an analysis's heap, the least first.
pub fn run_construction(analysis: &Analysis, k: i32) -> Vec<Reading> {
    let Heap::Simpler(heap) = *analysis.heap() else { panic!("{} has no construction", analysis.name()) };
    let construction = Construction { heap, k };
    let mut run = Run::new(analysis, Auditing::NEVER);
    let mut readings =
        rpcheck::internal::experiments::simpler::measure(&construction, &mut run).unwrap().0.readings;
    readings.sort_by_key(|reading| reading.value);
    readings
}

/// What `verify` measures of the last construction that it aims at an analysis, when that runs on the heap of `victim`.
pub fn run_aimed(analysis: &Analysis, victim: &str) -> Vec<Reading> {
    let aimed = analysis.heap().aimed_runs().pop().unwrap();
    let mut run = Run::new(&builtin(victim), Auditing::NEVER);
    aimed.check_stages.unwrap()(&Request::new(*analysis.heap(), aimed.size, 1), &mut run).unwrap();
    run.recorded
}

/// The checker's answer on a certificate.
pub fn check_certificate(certificate: &serde_json::Value) -> Result<(), String> {
    rpcheck::internal::prove::checker::check(&serde_json::from_str(&certificate.to_string()).unwrap())
        .map(drop)
}

/// The potential that the auditor gives a node.
pub fn potential_of(analysis: &Analysis, forest: &Snapshot, node: usize) -> f64 {
    analysis.potential().rough(forest.potentials(analysis.potential())[node])
}
