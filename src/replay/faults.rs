//! The faults of real heaps, seeded through test-only policies. A named claim must catch each.

use super::foreign::Audit;
use super::{Auditing, Machine};
use crate::accountant::Accountant;
use crate::analysis::Analysis;
use crate::audit::{Node, rows::Row};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;
use crate::heap::variants::Variant;
use crate::workload::{Family, Request};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    None,
    RepairStartsAtCutNode,
    NewRootsKeepRank,
    CutNodeKeepsRank,
    RootKeepsRank,
    RankIsHeight,
    RisingCounter,
    DeleteRepairsNothing,
    MatchesOneRank,
    MatchesNeighbours,
    HeirKeepsParent,
    MeldScansRoots,
}

#[derive(Clone, Copy)]
pub struct Faulty(pub Variant, pub Fault);

impl Rules for Faulty {
    type Pending = ();

    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        if self.1 == Fault::RankIsHeight { ord.max(unord) + 1 } else { self.0.rank(ord, unord) }
    }

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        if !matches!(self.1, Fault::MatchesOneRank | Fault::MatchesNeighbours) {
            return self.0.play(pass);
        }
        while pass.has_waiting() {
            let root = pass.lists.waiting;
            let links = pass.forest.arena[root];
            if self.1 == Fault::MatchesOneRank && links.rank == 0 {
                pass.play_next().into_iter().for_each(|winner| pass.output(winner));
                continue;
            }
            pass.lists.waiting = links.unord;
            let mut winner = root;
            if self.1 == Fault::MatchesNeighbours && pass.has_waiting() {
                let mut loser = pass.lists.waiting;
                pass.lists.waiting = pass.forest.arena[loser].unord;
                if pass.forest.less(loser, winner) {
                    (winner, loser) = (loser, winner);
                }
                let rank = self.rank(pass.forest.arena[loser].rank - 1, pass.forest.arena[winner].rank - 1);
                pass.forest.link(winner, loser, rank);
                pass.forest.emit(Event::Matched { winner, loser });
            }
            pass.output(winner);
        }
    }

    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, first: Id, other: Id) -> Id {
        forest.splice(first, other);
        let mut root = other;
        while self.1 == Fault::MeldScansRoots && root != first {
            root = forest.visit(root).unord;
        }
        first
    }

    fn disassemble<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, root: Id, rest: Id) -> Id {
        let path = std::iter::successors(Some(forest.arena[root].ord), |&id| Some(forest.arena[id].unord));
        let old = Vec::from_iter(path.take_while(|&id| id != NIL).map(|id| (id, forest.arena[id].rank)));
        let waiting = forest.disassemble(root, rest);
        if self.1 == Fault::NewRootsKeepRank {
            old.into_iter().for_each(|(id, rank)| forest.arena[id].rank = rank);
        }
        waiting
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id, leaving: bool) {
        let old = forest.arena[node];
        let parent = forest.cut(node);
        match self.1 {
            Fault::CutNodeKeepsRank => forest.arena[node].rank = old.rank,
            Fault::HeirKeepsParent => forest.arena[old.unord].parent = node,
            _ => {}
        }
        forest.emit(Event::Cut { node, parent });
        let (mut next, mut counter) = (parent, forest.arena[old.unord].rank);
        match self.1 {
            Fault::RepairStartsAtCutNode => self.repair(forest, node),
            Fault::DeleteRepairsNothing if leaving => {}
            Fault::RootKeepsRank => {
                while next != NIL && forest.arena[next].parent != NIL {
                    next = forest.step(next, |ord, unord| self.rank(ord, unord));
                }
            }
            Fault::RisingCounter => {
                while next != NIL {
                    counter += 1;
                    forest.step(next, |_, _| counter);
                    next = forest.arena[next].parent;
                }
            }
            _ => self.repair(forest, parent),
        }
    }
}

/// Each fault, with the claim that catches it.
const CASES: [(Fault, &str); 11] = [
    (Fault::RepairStartsAtCutNode, "rank.rule"),
    (Fault::NewRootsKeepRank, "rank.rule"),
    (Fault::CutNodeKeepsRank, "rank.rule"),
    (Fault::RootKeepsRank, "rank.rule"),
    (Fault::RankIsHeight, "rank.rule"),
    (Fault::RisingCounter, "rank.rule"),
    (Fault::DeleteRepairsNothing, "rank.rule"),
    (Fault::MatchesOneRank, "matches.maximal"),
    (Fault::MatchesNeighbours, "matches.fair"),
    (Fault::HeirKeepsParent, "structure.links"),
    (Fault::MeldScansRoots, "work.simple"),
];

/// The claims that a random trace has broken when it first breaks `claim`, and whether every result
/// was still right by then.
fn caught(analysis: &Analysis, fault: Fault, claim: &str, auditing: Auditing) -> (Vec<String>, bool) {
    let mut machine =
        Machine::with(Faulty(analysis.0.heap, fault), Accountant::new(analysis.clone()), auditing);
    let request = Request::new(analysis.0.heap, 1500, 1);
    let mut claims = Vec::new();
    let _ = Family::named("random").unwrap().emit(&request, &mut |op| {
        machine.apply(&op, None).unwrap();
        claims = machine.accountant().violations().iter().map(|violation| violation.claim.clone()).collect();
        if claims.iter().any(|broken| broken == claim) { Err(crate::Error::stop()) } else { Ok(()) }
    });
    let in_order = !claims.iter().any(|claim| claim == "results.reference");
    (claims, in_order)
}

#[test]
fn the_accountant_alone_names_each_fault_while_the_results_are_still_right() {
    for name in crate::analysis::builtin::RP_HEAPS {
        let analysis = Analysis::builtin(name).unwrap();
        assert_eq!(caught(&analysis, Fault::None, "", Auditing::ALWAYS), (Vec::new(), true));
        for (fault, claim) in CASES {
            let (claims, in_order) = caught(&analysis, fault, claim, Auditing::SPARSE);
            assert!(claims.iter().any(|broken| broken == claim) && in_order, "{name}, {fault:?}: {claims:?}");
        }
    }
}

/// The claim that an audit of the faulty heap's snapshots points to. With `implicit`, roots show no rank.
fn audited(analysis: &Analysis, fault: Fault, implicit: bool) -> Option<String> {
    let mut machine =
        Machine::with(Faulty(analysis.0.heap, fault), Accountant::new(analysis.clone()), Auditing::NEVER);
    let mut audit = Audit::new(analysis).unwrap();
    let _ = Family::named("random").unwrap().emit(&Request::new(analysis.0.heap, 1200, 1), &mut |op| {
        let returned =
            machine.apply(&op, None)?.item.map(|slot| (machine.model.item(slot).name.clone(), None));
        let is_root = |id| machine.pool.engine.forest.arena[id].parent == NIL;
        let nodes = machine
            .snapshot()
            .map(|(id, node)| Node { rank: node.rank.filter(|_| !(implicit && is_root(id))), ..node });
        audit.take(Row { op, returned, nodes: nodes.collect() }, None).unwrap();
        if audit.broken.is_empty() { Ok(()) } else { Err(crate::Error::stop()) }
    });
    audit.broken.first().map(|(violation, _)| violation.claim.clone())
}

#[test]
fn snapshots_alone_show_the_first_eight_faults() {
    for name in crate::analysis::builtin::RP_HEAPS {
        let analysis = Analysis::builtin(name).unwrap();
        for implicit in [false, true] {
            assert_eq!(audited(&analysis, Fault::None, implicit), None);
            for (fault, claim) in &CASES[..9] {
                let found = audited(&analysis, *fault, implicit);
                // A root's out-of-date rank can show first in the match that it plays.
                let unfair = *fault == Fault::NewRootsKeepRank && found.as_deref() == Some("matches.fair");
                assert!(
                    found.is_some() && (implicit || unfair || found.as_deref() == Some(claim)),
                    "{name}, {fault:?}: {found:?}"
                );
            }
        }
    }
}

#[test]
fn the_wrong_order_of_matches_is_caught() {
    for (name, other) in
        [("type1-red-first", Variant::Type1Unrestricted), ("type1-fresh-first", Variant::Type1Unrestricted)]
    {
        let mut machine =
            Machine::with(other, Accountant::new(Analysis::builtin(name).unwrap()), Auditing::ALWAYS);
        let request = Request::new(other, 6000, 1);
        Family::named("forests")
            .unwrap()
            .emit(&request, &mut |op| machine.apply(&op, None).map(drop))
            .unwrap();
        assert!(
            machine.accountant().violations().iter().any(|violation| violation.claim == "matches.order"),
            "{name}"
        );
    }
}

/// Recording phases turns off the judge's gates and its counting of repeated cases, and the shortcut for matches.
#[test]
fn the_shortcuts_of_the_accountant_change_no_tally() {
    let stingy =
        "include = ['type1-fresh-first']\nclaim = [{ id = 'delete-min.amortized', at_most = { lg_n = 1 } }]";
    let stingy = Analysis::from_toml(stingy).unwrap();
    for (analysis, family) in
        crate::internal::analyses().iter().chain([&stingy]).flat_map(|a| [(a, "random"), (a, "forests")])
    {
        let Ok(ops) = Family::named(family).unwrap().collect(&Request::new(analysis.0.heap, 8000, 5)) else {
            continue;
        };
        let tallies = |accountant: Accountant| {
            let mut machine = Machine::with(analysis.0.heap, accountant, Auditing::NEVER);
            ops.iter().for_each(|op| _ = machine.apply(op, None).unwrap());
            Vec::from_iter((0..analysis.claims().len()).map(|claim| machine.accountant().judge.tally(claim)))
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
