//! The heap, the auditor and the generators each have the rank rules and their size lemmas, and must agree.

use rpcheck::internal::accountant::shape::Kind;
use rpcheck::internal::check::auditor::specification::{obeys_rule, size_by_lemma, step_rank};
use rpcheck::internal::check::forests::blueprint::Blueprint;
use rpcheck::internal::check::forests::half_trees::thinnest::smallest;
use rpcheck::internal::heap::policy::{type1_rank, type2_rank};
use rpcheck::internal::heap::variants::rule::RankRule;

#[test]
fn a_rule_allows_just_the_rank_that_it_gives() {
    for (ord, unord) in (-1..7).flat_map(|ord| (-1..7).map(move |unord| (ord, unord))) {
        assert_eq!(RankRule::TYPE1.rank(ord, unord), type1_rank(ord, unord));
        assert_eq!(RankRule::TYPE2.rank(ord, unord), type2_rank(ord, unord));
        for rule in RankRule::all() {
            let (due, ord, unord) = (i64::from(rule.rank(ord, unord)), i64::from(ord), i64::from(unord));
            assert_eq!(step_rank(rule, ord, unord), due);
            let allowed = Vec::from_iter((-1..12).filter(|rank| obeys_rule(rule, rank - ord, rank - unord)));
            assert_eq!(allowed, [due], "{rule}: {ord}, {unord}");
        }
    }
}

#[test]
fn the_thinnest_trees_have_the_sizes_of_the_lemma() {
    assert_eq!(Vec::from_iter((0..6).map(|rank| size_by_lemma(RankRule::TYPE3, rank))), [1, 2, 3, 4, 6, 9]);
    for rule in RankRule::all() {
        for rank in 1..60 {
            let least = size_by_lemma(rule, rank) as u64;
            assert_eq!(
                [least - 1, least].map(|items| rule.size_lemma().highest_rank(items)),
                [rank - 1, rank]
            );
        }
        for rank in 0..9 {
            let size = |kind| {
                let mut blueprint = Blueprint::default();
                let child = smallest(&mut blueprint, rule, rank, kind);
                blueprint.root(child);
                blueprint.len() as i64
            };
            assert_eq!(
                size(Kind::OneOne).min(size(Kind::Other)),
                size_by_lemma(rule, i64::from(rank) + 1),
                "{rule}"
            );
        }
    }
}

/// `prove` and the SMT script take 1.8133 and 1.8135 for the two sides of this number.
#[test]
fn a_rule_with_a_3_allows_1_8134_ranks_for_each_doubling() {
    let lemma = RankRule::TYPE3.size_lemma();
    assert!((1.8133..1.8135).contains(&lemma.ranks_per_doubling()));
    assert!((1..60).all(|rank| rank as f64 <= 1.8135 * (size_by_lemma(RankRule::TYPE3, rank) as f64).log2()));
    assert!(lemma.highest_rank(u64::MAX) < 119, "the table of sizes is too short");
}
