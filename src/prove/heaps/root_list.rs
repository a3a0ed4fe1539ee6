//! What rank-pairing heaps and binomial queues share: the disassembly, and the matches of a delete-min, one rank at a time.
//!
//! Each half tree has a price. A pair that can occur any number of times must pay for its two trees.
//! What is left at a rank is at most one other pair and one tree that plays no match. The most that this
//! remainder can cost is the rank's *bucket*, a charge that the slope of the bound pays for.
//!
//! In a multipass heap a winner plays again, so a match need pay only for its loser, and what is left at
//! a rank is one tree.

use super::half_trees::{MISSING, node, on_roots, stale_root, weight};
use crate::accountant::prices::Price;
use crate::accountant::shape::{Kind, Shape, Subtree};
use crate::accountant::tags::Color;
use crate::check::forests::blueprint::Blueprint;
use crate::check::forests::half_trees::thinnest::smallest;
use crate::check::forests::test_case::{Action, TestCase};
use crate::heap::arena::NIL;
use crate::heap::event::OpKind;
use crate::heap::variants::rank_pairing::MatchOrder;
use crate::heap::variants::rule::{RankRule, Ranking};
use crate::prove::form::Symbol::{Charge, PerRank, Slope};
use crate::prove::form::{Form, Symbol};
use crate::prove::model::{Case, Charged, Repeating};
use crate::prove::walk::{Side, State, Step, Walk, WalkMove};
use crate::prove::words;

/// The bucket of a rank, given the child of the last fresh root there if that is known.
fn bucket(last: Option<Kind>) -> Symbol {
    Charge(last.unwrap_or(Kind::Missing) as usize)
}

/// How a heap with a list of roots matches them.
#[derive(Clone, Copy)]
pub struct Matching {
    /// Its rank rule.
    pub rule: RankRule,
    /// Its order of matches.
    pub order: MatchOrder,
    /// The children that a root of positive rank can have.
    pub children: &'static [Kind],
    /// Whether no two trees of a heap have one rank, so that a delete-min plays at most one match at each.
    pub has_one_tree_per_rank: bool,
}

/// A match between two roots of one rank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// The winner's shape before the match.
    pub winner: Shape,
    /// The loser's shape before the match.
    pub loser: Shape,
}

impl Pair {
    /// The change in potential.
    pub fn change(self) -> Form {
        // The two children have one rank, so the loser becomes a 1,1-node and the winner's rank rises by 1.
        let loser = Shape::child(1, (0, self.loser.ord_kind()), (0, self.winner.ord_kind()));
        let after = [(stale_root(Kind::OneOne), 1), (weight(loser), 1), (PerRank, 1)];
        after.into_iter().chain([(weight(self.winner), -1), (weight(self.loser), -1)]).collect()
    }
}

/// What can be left at one positive rank once the pairs that repeat are set aside.
#[derive(Clone, Copy, Debug)]
struct Remainder {
    /// The one match that cannot repeat, if it is played.
    pair: Option<Pair>,
    /// The root that plays no match.
    idle: Shape,
}

impl Remainder {
    /// The children of its fresh roots.
    fn fresh(self) -> Vec<Kind> {
        let roots = self.pair.into_iter().flat_map(|pair| [pair.winner, pair.loser]).chain([self.idle]);
        roots.filter(|root| root.is_fresh()).map(|root| root.ord_kind()).collect()
    }

    /// The charges that must cover it.
    fn covered_by(self) -> Vec<Symbol> {
        let fresh = self.fresh();
        let fits = |last: &Option<Kind>| last.is_none_or(|last| fresh.iter().all(|&child| child == last));
        let buckets = [None, Some(Kind::OneOne), Some(Kind::Other)].into_iter().filter(fits).map(bucket);
        // Above the deleted root's rank all roots are stale, and there the slope pays instead of a bucket.
        buckets.chain(fresh.is_empty().then_some(Slope)).collect()
    }
}

impl Matching {
    /// The shapes of roots of positive rank.
    fn roots(self) -> impl Iterator<Item = Shape> + Clone {
        let children = self.children.iter().copied();
        children.clone().map(Shape::stale_root).chain(children.map(Shape::fresh_root))
    }

    /// Every match.
    pub fn pairs(self) -> impl Iterator<Item = Pair> + Clone {
        // Roots of rank 0 are all alike: they have no child, and none counts as fresh.
        let single = Shape::stale_root(Kind::Missing);
        let positive =
            self.roots().flat_map(move |winner| self.roots().map(move |loser| Pair { winner, loser }));
        std::iter::once(Pair { winner: single, loser: single }).chain(positive)
    }

    /// Whether the heap matches roots of this shape with each other before it matches any others.
    fn goes_first(self, root: Shape) -> bool {
        match self.order {
            MatchOrder::FreshFirst | MatchOrder::FreshAnyOrder => root.is_fresh(),
            MatchOrder::RedFirst => root.color() == Color::Red,
            // The proof draws nothing from these orders.
            MatchOrder::Any | MatchOrder::OldFirst | MatchOrder::Multipass => false,
        }
    }

    /// Whether one delete-min can have any number of these at one rank.
    fn repeats(self, pair: Pair) -> bool {
        // Roots that go first meet each other until one is left, so a rank has at most one mixed match.
        !self.has_one_tree_per_rank && self.goes_first(pair.winner) == self.goes_first(pair.loser)
    }

    /// The change in potential of a match, with its price and that of the trees that leave the pass by it.
    fn amortized_cost(self, pair: Pair) -> Form {
        // A multipass winner stays in the pass.
        let trees_leaving = if self.order == MatchOrder::Multipass { 1 } else { 2 };
        pair.change().plus([(Symbol::Price(Price::Match), 1), (Symbol::Price(Price::Tree), trees_leaving)])
    }

    fn describe_root(self, root: Shape) -> String {
        // Only the type-1 heaps of Section 3 have colours, and every other root goes by its child.
        words::root(if self.children.len() > 1 { self.rule } else { RankRule::TYPE2 }, root)
    }

    fn describe(self, pair: Pair) -> String {
        let loser =
            if pair.loser == pair.winner { "another".to_owned() } else { self.describe_root(pair.loser) };
        format!("{} beats {loser}", self.describe_root(pair.winner))
    }

    /// A delete-min whose pass holds so many of this pair, as far as the heap's own order allows.
    pub fn with_pairs(self, pair: Pair, count: usize) -> TestCase {
        let mut blueprint = Blueprint::default();
        let lowest_rank_of_both_kinds = self.rule.lowest_uneven_rank();
        let child_rank =
            |root: Shape| if root.ord_kind() == Kind::Missing { -1 } else { lowest_rank_of_both_kinds };
        let roots = [pair.loser, pair.winner].repeat(count);
        // Fresh roots must come from the disassembly, so they hang on the path of the deleted root.
        let mut path = NIL;
        for &root in roots.iter().filter(|root| root.is_fresh()) {
            let child = smallest(&mut blueprint, self.rule, child_rank(root), root.ord_kind());
            path = blueprint.node(child, path);
        }
        blueprint.root(path);
        for &root in roots.iter().filter(|root| !root.is_fresh()) {
            let child = smallest(&mut blueprint, self.rule, child_rank(root), root.ord_kind());
            blueprint.root(child);
        }
        TestCase { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) }
    }

    /// The matches that can repeat.
    pub fn repeating(self) -> Vec<Repeating> {
        let mut all = Vec::new();
        for pair in self.pairs().filter(|&pair| self.repeats(pair)) {
            let family = || Box::new(move |turns| self.with_pairs(pair, turns));
            let form = self.amortized_cost(pair);
            let words = self.describe(pair);
            // A fresh root's weight lasts only inside an operation, so a match with one is a step of a proof.
            let is_stale = !pair.winner.is_fresh() && !pair.loser.is_fresh();
            // In a multipass heap each winner plays on. Only a pair with such a winner in it can repeat by itself.
            let winner = Shape::stale_root(Kind::OneOne);
            let repeats_alone =
                self.order != MatchOrder::Multipass || pair.winner == winner || pair.loser == winner;
            let with_next = (is_stale && !repeats_alone).then(|| Repeating {
                form: form.plus(self.amortized_cost(Pair { winner, loser: winner }).0),
                words: format!("{words}, and then loses to another winner"),
                is_real: true,
                family: family(),
            });
            all.push(Repeating { form, words, is_real: is_stale && repeats_alone, family: family() });
            all.extend(with_next);
        }
        all
    }

    /// Every remainder. Those with no idle tree cost less than with a stale one, and are left out.
    fn remainders(self) -> Vec<Remainder> {
        let mut all = Vec::from_iter(self.roots().map(|idle| Remainder { pair: None, idle }));
        for pair in self.pairs().filter(|&pair| !self.repeats(pair)) {
            // That pair used up the last root of the sort that goes first.
            let goes_later = |idle: &Shape| !self.goes_first(*idle);
            all.extend(self.roots().filter(goes_later).map(|idle| Remainder { pair: Some(pair), idle }));
        }
        all
    }

    /// What the buckets and the slope must cover.
    pub fn charged(self) -> Vec<Charged> {
        let long_climb = [(bucket(None), 1), (PerRank, -1)];
        let mut all = vec![Charged::new(long_climb, Slope, "a disassembly whose path skips many ranks")];
        for remainder in self.remainders() {
            // The idle tree has its price, and its root is stale once the delete-min ends.
            let idle = remainder.idle;
            let left_over =
                [(Symbol::Price(Price::Tree), 1), (stale_root(idle.ord_kind()), 1), (weight(idle), -1)];
            let form =
                remainder.pair.map(|pair| self.amortized_cost(pair)).unwrap_or_default().plus(left_over);
            let played = remainder.pair.map(|pair| self.describe(pair) + ", and ").unwrap_or_default();
            let words =
                format!("at one rank of a delete-min, {played}{} plays no match", self.describe_root(idle));
            all.extend(
                remainder.covered_by().into_iter().map(|charge| Charged::new(form.0.clone(), charge, &words)),
            );
        }
        all
    }

    /// An insert or a meld that only joins root lists.
    pub fn joining(self, op: OpKind) -> Case {
        let form = match op {
            OpKind::Insert => {
                Form::from_iter([(Symbol::Price(Price::Insert), 1), (stale_root(Kind::Missing), 1)])
            }
            _ => Form::from_iter([(Symbol::Price(Price::Meld), 1)]),
        };
        let roots = (!self.has_one_tree_per_rank).then_some(MISSING);
        Case { form, witness: Some(on_roots(op, self.rule, roots)) }
    }

    /// The last move of a disassembly. The deleted root frees its weight here; the climbs have already freed its rank.
    pub fn delete_root(self, walk: Walk, below: State) -> WalkMove {
        let price = (Symbol::Price(Price::Deletion), i32::from(walk == Walk::DeleteMin));
        WalkMove::new(Step::Root, None, [(stale_root(below.kind), -1), price])
    }

    /// The next node up the path becomes a root.
    pub fn come_off(self, walk: Walk, below: State, ord: Subtree) -> WalkMove {
        let (rank, shape) = node(Ranking::ByRule(self.rule), ord, (below.rank, below.kind));
        let climb = rank - below.rank;
        // The deleted root's rank is the sum of the climbs, so its potential is released along the way.
        let mut terms = vec![
            (weight(Shape::fresh_root(ord.1)), 1),
            (weight(shape), -1),
            (PerRank, ord.0 + 1 - rank - climb),
            (Slope, -climb),
        ];
        let mut state = State::unchanged((rank, shape.kind()));
        if walk == Walk::DeleteMin {
            // The matches at each rank climbed are charged in full, unless more is learnt of them below.
            terms.push((bucket(None), climb));
        }
        if walk == Walk::DeleteMin && self.order == MatchOrder::FreshFirst {
            // The two flags are about the walk's own rank and the next, so a climb shifts them.
            state.passed = match climb {
                0 => below.passed,
                1 => [below.passed[1], false],
                _ => [false; 2],
            };
            // Going up, the first tree met of a rank is the last to come off.
            let lands = usize::try_from(ord.0 + 1 - rank).ok().filter(|_| ord.0 >= 0);
            if lands.is_some_and(|lands| !std::mem::replace(&mut state.passed[lands], true)) {
                terms.extend([(bucket(Some(ord.1)), 1), (bucket(None), -1)]);
            }
        }
        WalkMove::new(Step::Parent { sibling: ord, through: Side::Unordered }, Some(state), terms)
    }
}
