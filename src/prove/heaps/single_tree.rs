//! What tournaments and the one-tree heap share: a delete-min that matches until one tree is left.
//!
//! Every node of the path but one ends as the loser of a match, so what it weighed in between does not matter. Each
//! is charged a match and the weight of a fair loser. An unfair loser may weigh more, but there are fewer of those
//! than ranks in use.

use crate::accountant::prices::Price;
use crate::accountant::shape::Kind;
use crate::heap::arena::Rank;
use crate::prove::form::Symbol::{self, Charge, Slope};
use crate::prove::model::Charged;
use crate::prove::walk::{State, Step, Walk, WalkMove};

/// What an unfair loser can weigh beyond a fair one.
const UNFAIR_EXTRA: Symbol = Charge(0);
/// What a fair loser can weigh.
const FAIR_LOSER: Symbol = Charge(1);
/// What the root that is left can weigh.
const LAST_ROOT: Symbol = Charge(2);

/// The names of the charges.
pub const CHARGE_NAMES: [&str; 3] =
    ["what an unfair loser weighs more", "the weight of a fair loser", "the weight of the last root"];

/// What the charges must cover, given the weights that each sort of node can have.
pub fn charged(fair_losers: &[Symbol], unfair_losers: &[Symbol], roots: &[Symbol]) -> Vec<Charged> {
    let fair =
        fair_losers.iter().map(|&node| Charged::new([(node, 1)], FAIR_LOSER, "a fair match in a delete-min"));
    let unfair = unfair_losers.iter().map(|&node| {
        Charged::new([(node, 1), (FAIR_LOSER, -1)], UNFAIR_EXTRA, "an unfair match in a delete-min")
    });
    let last =
        roots.iter().map(|&root| Charged::new([(root, 1)], LAST_ROOT, "the root that a delete-min leaves"));
    let none_unfair = Charged::new([], UNFAIR_EXTRA, "a delete-min with no unfair match");
    fair.chain(unfair).chain(last).chain([none_unfair, Charged::each_rank_in_use()]).collect()
}

/// What is added as a node comes off the path, apart from the potential that it had. `root` is its weight as a new
/// root, and the path climbs so many ranks to reach it.
pub fn come_off(walk: Walk, root: Symbol, climb: Rank) -> Vec<(Symbol, i32)> {
    if walk == Walk::Disassembly {
        return vec![(root, 1), (Slope, -climb)];
    }
    let prices = [(Symbol::Price(Price::Tree), 1), (Symbol::Price(Price::Match), 1)];
    prices.into_iter().chain([(FAIR_LOSER, 1), (UNFAIR_EXTRA, climb), (Slope, -climb)]).collect()
}

/// The last move, at which the deleted root frees its weight. A delete-min that leaves no tree is bounded apart.
pub fn delete_root(walk: Walk, below: State, root: Symbol) -> Option<WalkMove> {
    if walk == Walk::Disassembly {
        return Some(WalkMove::new(Step::Root, None, [(root, -1)]));
    }
    // The last winner loses no match, fair or unfair.
    let refund = [(Symbol::Price(Price::Match), -1), (FAIR_LOSER, -1), (UNFAIR_EXTRA, -1)];
    let terms = refund.into_iter().chain([(LAST_ROOT, 1), (root, -1), (Symbol::Price(Price::Deletion), 1)]);
    (below.kind != Kind::Missing).then(|| WalkMove::new(Step::Root, None, terms))
}

/// The price of an insert or a meld that plays so many matches.
pub fn join_price(is_insert: bool, matches: i32) -> [(Symbol, i32); 2] {
    let [constant, each] =
        if is_insert { [Price::Insert, Price::InsertMatch] } else { [Price::Meld, Price::MeldMatch] };
    [(Symbol::Price(constant), 1), (Symbol::Price(each), matches)]
}
