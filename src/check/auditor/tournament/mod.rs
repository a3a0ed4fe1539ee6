//! What the auditor holds a tournament to.

pub mod representations;

use super::common::roots_that_should_have_met;
use super::reading::Reading;
use super::snapshot::Snapshot;
use super::specification::{PlayedMatch, Specification, size_by_lemma};
use crate::accountant::steps::tournament::{ONE_TREE, ROUND_TRIP, UNFAIR};
use crate::heap::variants::rule::RankRule;
use crate::heap::variants::tournament::Tournament;
use representations::round_trips;

impl Specification for Tournament {
    /// `unord` is the winner's side of the match. A fair win adds 1; an unfair one may rise toward the loser.
    fn due_rank(&self, ord: i64, unord: i64) -> i64 {
        if ord == unord { unord + 1 } else { (unord + i64::from(self.rise)).min(ord.max(unord)) }
    }

    fn allows_differences(&self, ord_diff: i64, unord_diff: i64) -> bool {
        let loser_was_higher = ord_diff < unord_diff;
        if loser_was_higher {
            ord_diff <= 0 && (0..=self.rise.into()).contains(&unord_diff)
        } else {
            (ord_diff == 1 && unord_diff == 1) || (ord_diff > 0 && unord_diff == 0)
        }
    }

    fn least_size(&self, rank: i64) -> i64 {
        size_by_lemma(RankRule::TYPE1, rank)
    }

    fn own_structure(&self, snapshot: &Snapshot) -> Vec<Reading> {
        let lossy = snapshot.roots().filter(|&root| !round_trips(snapshot, root));
        vec![
            Reading::exceptions(ONE_TREE, roots_that_should_have_met(snapshot, |_| ())),
            Reading::exceptions(
                ROUND_TRIP,
                lossy.map(|root| format!("the tournament of {} changes", snapshot.name(root))),
            ),
        ]
    }

    fn own_deletion(&self, played: &[PlayedMatch]) -> Vec<Reading> {
        vec![Reading::of(UNFAIR, played.iter().filter(|one| one.is_unfair()).count() as i64)]
    }
}
