//! What the books of every operation share.

use crate::accountant::account::Account;
use crate::accountant::steps::ProofSteps;
use crate::accountant::tag_store::TagStore;
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::variants::rule::Ranking;

/// The tags of all nodes, with the rule that their ranks obey and the proofs that speak of them.
#[derive(Clone)]
pub struct TaggedNodes {
    /// Every node's tag.
    pub tags: TagStore,
    /// What their ranks must obey.
    pub ranking: Ranking,
    /// The heap's proofs that some claim is about.
    pub proofs: Vec<&'static dyn ProofSteps>,
}

impl TaggedNodes {
    /// Notes whether a node that has just been tagged obeys the rank rule.
    #[inline(always)]
    pub fn check_rank<K, V>(&self, arena: &Arena<K, V>, node: Id, account: &mut Account) {
        let links = arena[node];
        let ord = self.tags.get(links.ord).rank();
        let obeys = if links.parent == NIL {
            links.rank == ord + 1
        } else {
            self.ranking.allows(links.rank, ord, self.tags.get(links.unord).rank())
        };
        account.misranked += i64::from(!obeys);
    }
}
