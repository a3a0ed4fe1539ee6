//! The proof of a tournament's bounds. The potential counts the unfair matches; `invariants/tournament.toml`
//! puts the proof's numbers on these measures.

use super::{Bookkeeping, Operation, ProofSteps, Values};
use crate::accountant::claims::claim_checker::ClaimChecker;
use crate::accountant::claims::measure::{Measure, measures};
use crate::accountant::node_tags::Labels;
use crate::accountant::potential::Potential;
use crate::accountant::shape::Kind;
use crate::accountant::tag_store::Change;
use crate::heap::one_tree::UNFAIR_LOSER;
use crate::heap::variants::tournament::Tournament;

/// How its books are kept.
pub fn bookkeeping(heap: Tournament) -> Bookkeeping {
    Bookkeeping {
        ranking: heap.ranking(),
        proofs: &[&TournamentProof],
        measures: &[super::half_trees::MEASURES, MEASURES],
        labels: Labels::None,
    }
}

/// The steps of the proof.
pub struct TournamentProof;

impl ProofSteps for TournamentProof {
    fn measures(&self) -> &'static [Measure] {
        MEASURES
    }

    /// An unfair match adds 1 to the potential, and a fair one nothing.
    fn one_match(&self, winner: Change, loser: Change) -> Values {
        // The one-tree heap also plays unfair matches between equal ranks.
        let is_fair = winner.old.rank() == loser.old.rank() && loser.new.rank() != UNFAIR_LOSER;
        let case = if is_fair { FAIR_GAIN } else { UNFAIR_GAIN };
        vec![(case, winner.gain + loser.gain)]
    }

    /// A delete-min plays an unfair match only when all ranks differ, and so at most lg n of them.
    fn operation(&self, operation: &Operation<'_>, claim_checker: &mut ClaimChecker) {
        let Some(deletion) = &operation.deletion else { return };
        let mut trees = deletion.h;
        let mut odd_ranks = deletion.odd_ranks;
        let mut unfair = 0;
        for played in operation.matches {
            if played.winner.rank() != played.loser.rank() {
                unfair += 1;
                // All ranks differ exactly if as many ranks have an odd number of trees as there are trees.
                claim_checker.see(UNBALANCED, odd_ranks.count() != trees);
            }
            trees -= 1;
            for tag in [played.winner, played.loser, played.winner_after] {
                odd_ranks.toggle(tag.rank());
            }
        }
        claim_checker.see(UNFAIR, unfair);
    }

    /// Each match that the deleted winner had won was unfair, and so is paid for, or else raised its rank.
    fn disassembly(&self, path: &[Change], _: &Potential, claim_checker: &mut ClaimChecker) {
        // A node is a 1,1-node exactly if the match that it lost was fair.
        let fair_wins = path.iter().filter(|node| node.old.kind() == Kind::OneOne).count() as i64;
        claim_checker.see(FAIR_WINS, fair_wins);
        claim_checker.see(UNFAIR_SURPLUS, -fair_wins);
    }
}

measures! {
    UNFAIR_GAIN = "tournament.unfair-match", Potential in Match: "the change in potential of an unfair match";
    FAIR_GAIN = "tournament.fair-match", Potential in Match: "the change in potential of a fair match";
    UNFAIR = "tournament.unfair", Count in Deletion by Both: "the unfair matches of a delete-min";
    UNBALANCED = "tournament.balanced", Count in Deletion:
        "the number of unfair matches of a delete-min while a fair one was possible";
    FAIR_WINS = "tournament.fair-wins", Count in Deletion:
        "the matches that the deleted winner had won, less the unfair ones";
    UNFAIR_SURPLUS = "tournament.unfair-wins", Count in Deletion:
        "the unfair matches that it had won, less all that it had won";
    ONE_TREE = "tournament.one-tree", Count in Operation by Auditor:
        "the number of half trees beyond the first in a heap";
    ROUND_TRIP = "tournament.representations", Count in Operation by Auditor:
        "the number of half trees that some representation does not give back";
}
