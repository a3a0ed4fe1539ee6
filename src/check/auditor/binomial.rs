//! What the auditor holds a binomial queue to.

use super::common::roots_that_should_have_met;
use super::reading::Reading;
use super::snapshot::Snapshot;
use super::specification::{Specification, obeys_rule, size_by_lemma, step_rank};
use crate::accountant::claims::shared::RANKS_REPEATED;
use crate::accountant::steps::binomial::IMPERFECT;
use crate::heap::variants::binomial::Binomial;
use crate::heap::variants::rule::RankRule;

impl Specification for Binomial {
    fn due_rank(&self, ord: i64, unord: i64) -> i64 {
        step_rank(RankRule::TYPE1, ord, unord)
    }

    fn allows_differences(&self, ord_diff: i64, unord_diff: i64) -> bool {
        obeys_rule(RankRule::TYPE1, ord_diff, unord_diff)
    }

    fn least_size(&self, rank: i64) -> i64 {
        size_by_lemma(RankRule::TYPE1, rank)
    }

    fn own_structure(&self, snapshot: &Snapshot) -> Vec<Reading> {
        let uneven = snapshot
            .top_down()
            .into_iter()
            .filter(|&x| snapshot.parent[x].is_some() && !snapshot.is_one_one(Some(x)));
        let mut readings = vec![Reading::exceptions(
            IMPERFECT,
            uneven.map(|x| format!("{} is no 1,1-node", snapshot.name(x))),
        )];
        if *self == Self::Eager {
            let repeated = roots_that_should_have_met(snapshot, |root| snapshot.rank(Some(root)));
            readings.push(Reading::exceptions(RANKS_REPEATED, repeated));
        }
        readings
    }
}
