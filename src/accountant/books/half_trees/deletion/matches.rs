//! The second half of a delete-min: the matches. Each changes the tags of its winner and its loser.

use super::RunningDeletion;
use crate::accountant::account::Account;
use crate::accountant::books::half_trees::nodes::TaggedNodes;
use crate::accountant::books::half_trees::tables::{changes_in_match, fair_winner, match_number};
use crate::accountant::claims::shared::{MATCH_CHANGE, MATCHES_FAIR};
use crate::accountant::shape::Shape;
use crate::accountant::steps::{Match, ProofSteps, Values};
use crate::accountant::tag_store::{Change, Tag};
use crate::accountant::tags::Freshness;
use crate::heap::arena::{Arena, Id, NIL};
use crate::heap::one_tree::UNFAIR_LOSER;

/// The claim checker numbers its recurring cases. The 256 shapes of a new root come first, and then the matches.
const FIRST_MATCH_CASE: usize = 256;

/// What is measured of one match.
#[cold]
fn values_of_match(proofs: &[&dyn ProofSteps], [winner, loser]: [Change; 2]) -> Values {
    let is_unfair = winner.old.rank() != loser.old.rank();
    let mut values = vec![(MATCHES_FAIR, is_unfair.into()), (MATCH_CHANGE, winner.gain + loser.gain)];
    values.extend(proofs.iter().flat_map(|proof| proof.one_match(winner, loser)));
    values
}

/// Checks the claims about the first fair match of roots with these shapes. Later ones are only counted.
#[cold]
fn judge_first_of_its_shapes(nodes: &TaggedNodes, winner: Shape, loser: Shape, account: &mut Account) {
    let values = values_of_match(&nodes.proofs, changes_in_match(&account.function, winner, loser));
    account.claim_checker.judge_case(FIRST_MATCH_CASE + match_number(winner, loser), &values);
}

impl RunningDeletion {
    /// Follows one match, fair or not.
    #[inline(always)]
    pub fn matched<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        winner: Id,
        loser: Id,
        account: &mut Account,
    ) {
        account.deletion.matches += 1;
        self.played += 1;
        if !self.tag_match_by_table(nodes, arena, winner, loser, account) {
            self.tag_match(nodes, arena, winner, loser, account);
        }
    }

    /// The plain path: tags the two roots of a match again, and checks their links, their ranks and the claims.
    #[inline(never)]
    fn tag_match<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        winner: Id,
        loser: Id,
        account: &mut Account,
    ) {
        let lost = nodes.tags.retag(arena, loser, Freshness::Stale, account);
        let won = nodes.tags.retag(arena, winner, Freshness::Stale, account);
        nodes.check_rank(arena, loser, account);
        nodes.check_rank(arena, winner, account);

        let above = arena[loser].parent;
        let hangs_from_above = if above == winner {
            arena[winner].ord == loser
        } else if lost.new.rank() == UNFAIR_LOSER && above != NIL {
            // An unfair loser has joined the bottom of the path, so the node above it has a new child too.
            nodes.tags.retag(arena, above, Freshness::Stale, account);
            arena[above].unord == loser
        } else {
            false
        };
        let below = arena[loser].unord;
        let holds_child = below == NIL || arena[below].parent == loser;
        account.mislinked += i64::from(!(hangs_from_above && holds_child));

        account.claim_checker.see_all(&values_of_match(&nodes.proofs, [won, lost]));
        self.matches.push(Match {
            winner: won.old,
            loser: lost.old,
            winner_after: won.new,
            loser_after: lost.new,
        });
    }

    /// The fast path of `tag_match`: looks up both new tags by the roots' old shapes. Returns false, having done
    /// nothing, if the match is unfair or is not as the rules would leave it.
    #[inline(always)]
    fn tag_match_by_table<K, V>(
        &mut self,
        nodes: &mut TaggedNodes,
        arena: &Arena<K, V>,
        winner: Id,
        loser: Id,
        account: &mut Account,
    ) -> bool {
        let (winner_links, loser_links) = (arena[winner], arena[loser]);
        let (winner_before, loser_before) = (nodes.tags.get(winner), nodes.tags.get(loser));
        let rank = winner_before.rank();
        let were_roots = winner_before.shape.is_root() && loser_before.shape.is_root();
        let is_linked = winner_links.parent == NIL
            && winner_links.ord == loser
            && loser_links.parent == winner
            && arena[loser_links.unord].parent == loser;
        let is_fair =
            loser_before.rank() == rank && loser_links.rank == rank && winner_links.rank == rank + 1;
        // The tables do not list the nodes that a phase has touched.
        if !(were_roots && is_linked && is_fair) || account.touched.is_some() {
            return false;
        }

        let winner_after = fair_winner(rank);
        let loser_after = Tag::new(rank, Shape::fair_loser(loser_before.shape, winner_before.shape));
        nodes.tags.set(winner, winner_after);
        nodes.tags.set(loser, loser_after);
        let number = match_number(winner_before.shape, loser_before.shape);
        account.potential += i64::from(self.tables.match_gain[number]);

        if !account.claim_checker.repeat_case(FIRST_MATCH_CASE + number) {
            judge_first_of_its_shapes(nodes, winner_before.shape, loser_before.shape, account);
        }
        let is_heeded = |root: Tag| self.tables.is_heeded[root.shape.root_number()];
        if is_heeded(winner_before) | is_heeded(loser_before) {
            self.matches.push(Match {
                winner: winner_before,
                loser: loser_before,
                winner_after,
                loser_after,
            });
        }
        true
    }
}
