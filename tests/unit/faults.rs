//! A named claim must catch each seeded fault.

use rpcheck::Accountant;
use rpcheck::internal::accountant::analysis::Analysis;
use rpcheck::internal::accountant::analysis::builtin::RP_HEAPS;
use rpcheck::internal::audit::rows::Row;
use rpcheck::internal::audit::trace_audit::{CandidateAnalyses, TraceAudit};
use rpcheck::internal::check::auditor::snapshot::SnapshotNode;
use rpcheck::internal::check::replay::machine::{Auditing, Machine};
use rpcheck::internal::check::workloads::generator::Request;
use rpcheck::internal::experiments::generator;
use rpcheck::internal::heap::arena::NIL;
use rpcheck::internal::heap::policy::Rules;
use rpcheck::internal::heap::variants::Heap;
use rpcheck::internal::heap::variants::faults::fibonacci::FibonacciFault;
use rpcheck::internal::heap::variants::faults::one_tree::OneTreeFault;
use rpcheck::internal::heap::variants::faults::rank_pairing::{Faulty, RankPairingFault};
use rpcheck::internal::{AccountantParts, AnalysisParts, engine_of, stop, unless_stop};

/// Each fault, with the claim that catches it.
const CASES: [(RankPairingFault, &str); 11] = [
    (RankPairingFault::RepairStartsAtCutNode, "rank.rule"),
    (RankPairingFault::NewRootsKeepRank, "rank.rule"),
    (RankPairingFault::CutNodeKeepsRank, "rank.rule"),
    (RankPairingFault::RootKeepsRank, "rank.rule"),
    (RankPairingFault::RankIsHeight, "rank.rule"),
    (RankPairingFault::RisingCounter, "rank.rule"),
    (RankPairingFault::DeleteRepairsNothing, "rank.rule"),
    (RankPairingFault::MatchesOneRank, "matches.maximal"),
    (RankPairingFault::MatchesNeighbours, "matches.fair"),
    (RankPairingFault::HeirKeepsParent, "structure.links"),
    (RankPairingFault::MeldScansRoots, "work.simple"),
];

fn faulty(analysis: &Analysis, fault: RankPairingFault) -> Faulty {
    let Heap::RankPairing(heap) = *analysis.heap() else { panic!("{} is of another heap", analysis.name()) };
    Faulty::new(heap, fault)
}

/// The claims that a random trace has broken when it first breaks `claim`, and whether every result
/// was still right by then.
fn caught(analysis: &Analysis, heap: impl Rules, claim: &str, auditing: Auditing) -> (Vec<String>, bool) {
    let mut machine = Machine::with(heap, Accountant::new(analysis.clone()), auditing);
    let request = Request::new(*analysis.heap(), 1500, 1);
    let mut claims = Vec::new();
    let emitted = generator("random", analysis.heap()).unwrap().emit(&request, &mut |op| {
        machine.apply(&op, None).unwrap();
        claims = machine.accountant().violations().iter().map(|violation| violation.claim.clone()).collect();
        if claims.iter().any(|broken| broken == claim) { Err(stop()) } else { Ok(()) }
    });
    unless_stop(emitted).unwrap();
    let in_order = !claims.iter().any(|claim| claim == "results.reference");
    (claims, in_order)
}

#[test]
fn the_accountant_alone_names_each_fault_while_the_results_are_still_right() {
    for name in RP_HEAPS {
        let analysis = Analysis::builtin(name).unwrap();
        assert_eq!(
            caught(&analysis, faulty(&analysis, RankPairingFault::None), "", Auditing::ALWAYS),
            (Vec::new(), true)
        );
        for (fault, claim) in CASES {
            let (claims, in_order) = caught(&analysis, faulty(&analysis, fault), claim, Auditing::SPARSE);
            assert!(claims.iter().any(|broken| broken == claim) && in_order, "{name}, {fault:?}: {claims:?}");
        }
    }
}

/// The claim that an audit of the faulty heap's snapshots points to. With `implicit`, roots show no rank.
fn audited(analysis: &Analysis, heap: impl Rules, implicit: bool) -> Option<String> {
    let mut machine = Machine::with(heap, Accountant::new(analysis.clone()), Auditing::NEVER);
    let mut trace_audit = TraceAudit::new(&CandidateAnalyses::only(analysis)).unwrap();
    let emitted = generator("random", analysis.heap()).unwrap().emit(
        &Request::new(*analysis.heap(), 1200, 1),
        &mut |op| {
            let returned =
                machine.apply(&op, None)?.item.map(|slot| (machine.model.item(slot).name.clone(), None));
            let arena = engine_of(&mut machine.pool).forest.arena.clone();
            let is_root = |id| arena[id].parent == NIL;
            let nodes = machine.snapshot().map(|(id, node)| SnapshotNode {
                rank: node.rank.filter(|_| !(implicit && is_root(id))),
                ..node
            });
            let nodes = Some(Vec::from_iter(nodes).into());
            trace_audit.take(Row { nodes, ..Row::plain(op, returned) }, Default::default()).unwrap();
            if trace_audit.has_found_fault() { Err(stop()) } else { Ok(()) }
        },
    );
    unless_stop(emitted).unwrap();
    trace_audit.cause().map(|cause| cause.claim)
}

#[test]
fn snapshots_alone_show_the_first_nine_faults() {
    for name in RP_HEAPS {
        let analysis = Analysis::builtin(name).unwrap();
        for implicit in [false, true] {
            assert_eq!(audited(&analysis, faulty(&analysis, RankPairingFault::None), implicit), None);
            for (fault, claim) in &CASES[..9] {
                let found = audited(&analysis, faulty(&analysis, *fault), implicit);
                // A root's out-of-date rank can show first in the match that it plays.
                let unfair =
                    *fault == RankPairingFault::NewRootsKeepRank && found.as_deref() == Some("matches.fair");
                assert!(
                    found.is_some() && (implicit || unfair || found.as_deref() == Some(claim)),
                    "{name}, {fault:?}: {found:?}"
                );
            }
        }
    }
}

#[test]
fn the_accountant_and_the_snapshots_each_show_every_fault_of_a_fibonacci_heap() {
    let analysis = Analysis::builtin("fibonacci").unwrap();
    assert_eq!(caught(&analysis, FibonacciFault::None, "", Auditing::ALWAYS), (Vec::new(), true));
    assert_eq!(audited(&analysis, FibonacciFault::None, false), None);
    let cases = [
        (FibonacciFault::NoCascade, "marks.rule", "rank.of-child"),
        (FibonacciFault::MarksNeverSet, "marks.rule", "marks.rule"),
        (FibonacciFault::MarksNeverCleared, "marks.rule", "marks.rule"),
        (FibonacciFault::RankNotLowered, "rank.rule", "rank.rule"),
        (FibonacciFault::LinksStopEarly, "trees.left-to-link", "trees.left-to-link"),
    ];
    for (fault, by_accountant, by_snapshots) in cases {
        let (claims, in_order) = caught(&analysis, fault, by_accountant, Auditing::NEVER);
        assert!(claims.iter().any(|broken| broken == by_accountant) && in_order, "{fault:?}: {claims:?}");
        assert_eq!(audited(&analysis, fault, false).as_deref(), Some(by_snapshots), "{fault:?}");
    }
}

#[test]
fn the_accountant_and_the_snapshots_each_show_both_faults_of_the_one_tree_heap() {
    let analysis = Analysis::builtin("type2-one-tree").unwrap();
    assert_eq!(caught(&analysis, OneTreeFault::None, "", Auditing::ALWAYS), (Vec::new(), true));
    assert_eq!(audited(&analysis, OneTreeFault::None, false), None);
    let cases = [
        (OneTreeFault::UnfairLoserOnTop, "rank.rule", "rank.rule"),
        (OneTreeFault::StepRanksUnfairLoser, "decrease-key.shrinking", "decrease-key.one-cut"),
    ];
    for (fault, by_accountant, by_snapshots) in cases {
        let (claims, in_order) = caught(&analysis, fault, by_accountant, Auditing::NEVER);
        assert!(claims.iter().any(|broken| broken == by_accountant) && in_order, "{fault:?}: {claims:?}");
        assert_eq!(audited(&analysis, fault, false).as_deref(), Some(by_snapshots), "{fault:?}");
    }
}

#[test]
fn the_wrong_order_of_matches_is_caught() {
    for name in ["type1-red-first", "type1-fresh-first"] {
        let analysis = Analysis::builtin(name).unwrap();
        let faulty = faulty(&analysis, RankPairingFault::MatchesInAnyOrder);
        let mut machine = Machine::with(faulty, Accountant::new(analysis.clone()), Auditing::ALWAYS);
        let request = Request::new(*analysis.heap(), 6000, 1);
        generator("forests", analysis.heap())
            .unwrap()
            .emit(&request, &mut |op| machine.apply(&op, None).map(drop))
            .unwrap();
        assert!(
            machine.accountant().violations().iter().any(|violation| violation.claim == "matches.order"),
            "{name}"
        );
    }
}

/// Recording phases turns off the claim checker's gates and its counting of repeated cases, and the shortcut for matches.
#[test]
fn the_shortcuts_of_the_accountant_change_no_tally() {
    let stingy =
        "include = ['type1-fresh-first']\nclaim = [{ id = 'delete-min.amortized', at_most = { lg_n = 1 } }]";
    let stingy = Analysis::from_toml(stingy).unwrap();
    for (analysis, family) in rpcheck::internal::check::fuzzing::analyses()
        .iter()
        .chain([&stingy])
        .flat_map(|a| [(a, "random"), (a, "forests")])
    {
        let family = generator(family, analysis.heap()).unwrap();
        // The heaps of Section 2 have no key decrease, which `forests` needs.
        if !family.suits(analysis.heap()) {
            assert_eq!((family.name, analysis.heap().profile().has_decrease_key), ("forests", false));
            continue;
        }
        let ops = family.collect(&Request::new(*analysis.heap(), 8000, 5)).unwrap();
        let tallies = |accountant: Accountant| {
            let mut machine = Machine::with(*analysis.heap(), accountant, Auditing::NEVER);
            ops.iter().for_each(|op| _ = machine.apply(op, None).unwrap());
            Vec::from_iter(
                (0..analysis.claims().len()).map(|claim| machine.accountant().claim_checker().tally(claim)),
            )
        };
        let accountant = Accountant::new(analysis.clone());
        assert_eq!(
            tallies(accountant.clone()),
            tallies(accountant.recording_phases()),
            "{}",
            analysis.name()
        );
    }
}

#[test]
fn a_last_audit_in_shares_sees_every_node_and_a_fault_in_any_heap() {
    const HEAPS: u32 = 3;
    const ITEMS: u32 = 30_000;
    let mut machine = Machine::new(&Analysis::builtin("type2").unwrap(), Auditing::NEVER);
    let made = (1..HEAPS).map(|heap| format!("make-heap h{heap}"));
    let name =
        |item: u32| if item.is_multiple_of(HEAPS) { "main".to_owned() } else { format!("h{}", item % HEAPS) };
    for line in made.chain((0..ITEMS).map(|item| format!("insert {item} {item} {}", name(item)))) {
        machine.apply(&super::support::op(&line), None).unwrap();
    }
    let broken_claims = |mut machine: Machine| {
        machine.finish();
        assert_eq!(machine.census.nodes, u64::from(ITEMS));
        Vec::from_iter(machine.accountant().violations().iter().map(|violation| violation.claim.clone()))
    };
    assert!(broken_claims(machine.clone()).is_empty());
    for item in 0..HEAPS {
        let mut damaged = machine.clone();
        let node = damaged.node_at(item);
        engine_of(&mut damaged.pool).forest.arena[node].rank = 1;
        assert!(broken_claims(damaged).contains(&"rank.rule".to_owned()), "{}", name(item));
    }
    // A link from one share into another, and a root that its list leaves out.
    let [first, last] = [3, ITEMS - 3].map(|item| machine.node_at(item));
    for (node, ord, unord) in [(first, last, None), (last, NIL, Some(last))] {
        let mut damaged = machine.clone();
        let links = &mut engine_of(&mut damaged.pool).forest.arena[node];
        (links.ord, links.unord) = (ord, unord.unwrap_or(links.unord));
        damaged.finish();
        assert_eq!(damaged.accountant().violations()[0].claim, "structure.links");
    }
}
