//! Fibonacci heaps. A weight depends only on whether a node is a root or marked, so a key decrease has one state, and
//! a disassembly only counts children.

use crate::accountant::books::fibonacci::shape::FibonacciShape;
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::MATCH_CHANGE;
use crate::accountant::prices::Price;
use crate::accountant::shape::{Kind, Subtree};
use crate::check::forests::blueprint::{Blueprint, Flag};
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::{Id, NIL, Rank};
use crate::heap::event::OpKind;
use crate::heap::variants::Heap;
use crate::heap::variants::fibonacci::Fibonacci;
use crate::prove::certificate::{Neighbourhood, ProvedHeap};
use crate::prove::finding::Play;
use crate::prove::form::Form;
use crate::prove::form::Symbol::{self, Charge, PerRank, Slope, Weight};
use crate::prove::model::{Case, Charged, ProofModel, Repeating};
use crate::prove::walk::{State, Step, Walk, WalkMove};

const ROOT: Symbol = Weight(FibonacciShape::Root as u8);
const UNMARKED: Symbol = Weight(FibonacciShape::Unmarked as u8);
const MARKED: Symbol = Weight(FibonacciShape::Marked as u8);
/// The change in potential of a link.
const LINK: [(Symbol, i32); 3] = [(UNMARKED, 1), (ROOT, -1), (PerRank, 1)];
/// The price of a link in a delete-min, with that of its loser's tree.
const LINK_PRICE: [(Symbol, i32); 2] = [(Symbol::Price(Price::Match), 1), (Symbol::Price(Price::Tree), 1)];

/// A child becomes a root, and its parent's rank falls by 1.
fn release(is_marked: bool) -> Form {
    Form::from_iter([(ROOT, 1), (if is_marked { MARKED } else { UNMARKED }, -1), (PerRank, -1)])
}

fn marks(heap: Fibonacci) -> &'static [bool] {
    if heap == Fibonacci::Cascading { &[false, true] } else { &[false] }
}

/// Adds a node above its latest child and before its older siblings.
fn add(blueprint: &mut Blueprint, children: Id, older: Id, is_marked: bool) -> Id {
    let node = blueprint.node(children, older);
    blueprint.flags.extend(is_marked.then_some((node, Flag::Marked)));
    node
}

/// Adds the fewest descendants that a node of this rank can have. Returns its latest child.
fn fewest_below(heap: Fibonacci, blueprint: &mut Blueprint, rank: Rank) -> Id {
    (0..rank).fold(NIL, |older, place| {
        // Every child but the oldest has lost a child of its own, or without cascades all of them.
        let has_lost_one = heap == Fibonacci::Cascading && place > 0;
        let children = if has_lost_one { fewest_below(heap, blueprint, place - 1) } else { NIL };
        add(blueprint, children, older, has_lost_one)
    })
}

/// An operation on the thinnest trees of these ranks.
fn on_ranks(heap: Fibonacci, op: OpKind, ranks: impl IntoIterator<Item = Rank>) -> TestCase {
    let mut blueprint = Blueprint::default();
    for rank in ranks {
        let children = fewest_below(heap, &mut blueprint, rank);
        blueprint.root(children);
    }
    TestCase { blueprint: blueprint.with_keys(), action: Action::plain(op) }
}

impl ProofModel for Fibonacci {
    fn heap(&self) -> Heap {
        Heap::Fibonacci(*self)
    }

    fn subject(&self) -> ProvedHeap {
        if *self == Self::Cascading { ProvedHeap::Fibonacci } else { ProvedHeap::FibonacciNoCascade }
    }

    fn shapes(&self) -> Vec<(u8, Neighbourhood)> {
        vec![
            (FibonacciShape::Root as u8, Neighbourhood::AnyRoot),
            (FibonacciShape::Unmarked as u8, Neighbourhood::Unmarked),
            (FibonacciShape::Marked as u8, Neighbourhood::Marked),
        ]
    }

    fn material(&self, _top: Rank) -> Vec<Subtree> {
        Vec::new()
    }

    /// In a disassembly, the state's rank is that of the root's latest child so far.
    fn moves(&self, walk: Walk, from: Option<State>, _: &[Subtree]) -> Vec<WalkMove> {
        let at = |rank: Rank| Some(State::unchanged((rank, Kind::Other)));
        let cut = |is_marked: bool, is_first: bool| {
            let price = [(Symbol::Price(Price::Step), 1), (Symbol::Price(Price::Decrease), is_first.into())];
            WalkMove::new(Step::CutLoose { is_marked }, at(-1), release(is_marked).plus(price).0)
        };
        let is_whole = i32::from(walk == Walk::DeleteMin);
        match (walk, from) {
            (Walk::Decrease, None) => marks(*self).iter().map(|&is_marked| cut(is_marked, true)).collect(),
            (Walk::Decrease, Some(_)) if *self == Self::NoCascade => {
                vec![WalkMove::new(Step::Root, None, [])]
            }
            (Walk::Decrease, Some(_)) => vec![
                WalkMove::new(Step::Root, None, []),
                WalkMove::new(Step::Mark, None, [(MARKED, 1), (UNMARKED, -1)]),
                cut(true, false),
            ],
            (_, None) => vec![WalkMove::new(Step::Bottom, at(-1), [])],
            (_, Some(below)) => {
                let end =
                    WalkMove::new(Step::Root, None, [(ROOT, -1), (Symbol::Price(Price::Deletion), is_whole)]);
                let child = |&is_marked: &bool| {
                    let form = release(is_marked).plus([(Charge(0), is_whole), (Slope, -1)]);
                    WalkMove::new(Step::Child { is_marked }, at(below.rank + 1), form.0)
                };
                std::iter::once(end).chain(marks(*self).iter().map(child)).collect()
            }
        }
    }

    /// A deleted root's children have different ranks, so that none is linked.
    fn test_case(&self, steps: &[Step], limit: usize) -> Option<TestCase> {
        let mut blueprint = Blueprint::default();
        let mut action = Action::plain(OpKind::DeleteMin);
        let mut top = NIL;
        let mut rank = 0;
        for &step in steps {
            match step {
                Step::CutLoose { is_marked } => {
                    top = add(&mut blueprint, top, NIL, is_marked);
                    if action.node == NIL {
                        action = Action { op: OpKind::DecreaseKey, node: top };
                    }
                }
                Step::Mark => top = add(&mut blueprint, top, NIL, false),
                Step::Child { is_marked } => {
                    let children =
                        (blueprint.len() < limit).then(|| fewest_below(*self, &mut blueprint, rank))?;
                    top = add(&mut blueprint, children, top, is_marked);
                    rank += 1;
                }
                _ => {}
            }
        }
        blueprint.root(top);
        Some(TestCase { blueprint: blueprint.with_keys(), action })
    }

    fn describe(&self, steps: &[Step]) -> Vec<String> {
        let is_decrease = matches!(steps.first(), Some(Step::CutLoose { .. }));
        let node = |is_marked: bool| if is_marked { "a marked" } else { "an unmarked" };
        let describe = |&step: &Step| match step {
            Step::CutLoose { is_marked } => format!("{} node is cut and becomes a root", node(is_marked)),
            Step::Mark => "its parent is marked".to_owned(),
            Step::Child { is_marked } => format!("{} child becomes a root", node(is_marked)),
            Step::Root if is_decrease => "its parent is a root".to_owned(),
            Step::Root => "the root is deleted".to_owned(),
            _ => "start before the oldest child".to_owned(),
        };
        steps.iter().map(describe).collect()
    }

    fn joins(&self, op: OpKind) -> Vec<Case> {
        let form = match op {
            OpKind::Insert => Form::from_iter([(Symbol::Price(Price::Insert), 1), (ROOT, 1)]),
            _ => Form::from_iter([(Symbol::Price(Price::Meld), 1)]),
        };
        vec![Case { form, witness: Some(on_ranks(*self, op, [0])) }]
    }

    fn matches(&self, measure: Measure) -> Vec<Case> {
        let link = || Case {
            form: Form::from_iter(LINK),
            witness: Some(on_ranks(*self, OpKind::DeleteMin, [0; 3])),
        };
        Vec::from_iter((measure == MATCH_CHANGE).then(link))
    }

    fn repeating(&self) -> Vec<Repeating> {
        let heap = *self;
        let link = Form::from_iter(LINK).plus(LINK_PRICE);
        let leaf = (heap == Self::NoCascade).then(|| Repeating {
            form: link.plus(release(false).0),
            words: "one more leaf below the deleted root becomes a root, and loses a link".to_owned(),
            is_real: true,
            family: Box::new(move |leaves| on_ranks(heap, OpKind::DeleteMin, [leaves as Rank])),
        });
        let link = Repeating {
            form: link,
            words: "a root is linked below another".to_owned(),
            is_real: true,
            family: Box::new(move |links| on_ranks(heap, OpKind::DeleteMin, vec![0; links + 1])),
        };
        std::iter::once(link).chain(leaf).collect()
    }

    fn charged(&self) -> Vec<Charged> {
        let left_over = [(Symbol::Price(Price::Tree), 1)];
        let words = "at one rank of a delete-min, a root is left unlinked";
        vec![Charged::new(left_over, Charge(0), words), Charged::each_rank_in_use()]
    }

    /// One tree of each rank below k is a child of the deleted root, marked or not, or stands beside it.
    fn costly_deletions(&self, k: Rank, _: Play<'_>) -> Vec<TestCase> {
        let as_children =
            |&is_marked: &bool| self.test_case(&vec![Step::Child { is_marked }; k as usize], usize::MAX);
        let beside = on_ranks(*self, OpKind::DeleteMin, std::iter::once(0).chain(0..k));
        marks(*self).iter().filter_map(as_children).chain([beside]).collect()
    }

    fn thinnest(&self, rank: Rank) -> Option<TestCase> {
        (*self == Self::Cascading).then(|| on_ranks(*self, OpKind::DeleteMin, [rank]))
    }
}
