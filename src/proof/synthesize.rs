//! The search for better potentials.
//!
//! Every inequality of a proof is linear in the weights. An LP finds the best weights for the
//! inequalities known so far, the proof's graphs find a walk that those weights fail on, and that
//! walk becomes one more inequality. So the result holds for all n, not for a sample of trees.

use super::explore::explore;
use super::prove::{bounds_of, prove};
use crate::analysis::Analysis;
use crate::claim::bound::{Ratio, approximate};
use crate::claim::statement::Verdict;
use crate::error::{Result, bail};
use crate::family::rank_pairing::synthesis::classes::{Classes, as_analysis_file};
use crate::family::rank_pairing::synthesis::program::{Program, Solution};
use crate::family::rank_pairing::synthesis::rows::{Basis, Blocker, Quantity, Row};
use crate::progress::Progress;
use crate::verdict::outcome::Outcome;
use crate::verdict::result::{ClaimResult, Origin};
use rayon::prelude::*;
use serde::Serialize;

/// The forests on which a result is also tried.
pub const EXPLORED_ITEMS: usize = 10;

/// What to search for.
pub struct Goal {
    /// The bound to lower.
    pub minimize: Quantity,
    /// The bounds that may get worse than those proved for the starting analysis.
    pub may_worsen: Vec<Quantity>,
    /// The families of potentials, coarsest first.
    pub families: Vec<Classes>,
}

/// The best result within one family of potentials.
#[derive(Serialize)]
pub struct Answer {
    /// The family.
    pub family: Classes,
    /// Its number of node classes.
    pub classes: usize,
    /// The least value of the bound; `None` if no potential of the family has all the bounds.
    pub least: Option<f64>,
    /// That value as an exact fraction.
    pub least_text: String,
    /// Whether the certificate has only key decreases, inserts and matches. Otherwise it rests on the
    /// way that `prove` bounds a delete-min, rank by rank.
    pub unconditional: bool,
    /// The inequalities whose sum shows that nothing is better. That sum was checked exactly.
    pub blocked_by: Vec<Blocker>,
}

/// What a search found.
#[derive(Serialize)]
pub struct Synthesis {
    /// The bound that was lowered.
    pub minimized: Quantity,
    /// Its proved value under the starting analysis, if it has one.
    pub start: Option<String>,
    /// Whether the result is better in that bound.
    pub improved: bool,
    /// Each family's best.
    pub families: Vec<Answer>,
    /// The best potential, from the coarsest family that has it, as an analysis file.
    pub analysis_file: Option<String>,
    /// What `prove` makes of that file or, if there is none, of the starting analysis.
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// Accepts an analysis only if `prove` proves its bounds and `explore` finds nothing against it.
fn accept(text: &str) -> Result<Outcome> {
    let analysis = Analysis::from_toml(text)?;
    let (proved, _) = prove(&analysis, &Origin::named("the proof's witness"))?;
    // `explore` runs the real heap and uses nothing of the proof, so it is a second opinion.
    let explored = explore(&analysis, EXPLORED_ITEMS, &Progress::hidden())?;
    let unproved = proved.claims.iter().find(|claim| claim.verdict != Verdict::Proved);
    match unproved.or(explored.claims.iter().find(|claim| ClaimResult::is_surprise(claim))) {
        Some(claim) => bail!("a bug in rpcheck: the potential that it found fails {}", claim.id),
        None => Ok(proved),
    }
}

/// Searches each family, and checks the best potential.
pub fn synthesize(start: &Analysis, goal: &Goal) -> Result<Synthesis> {
    let bounds = bounds_of(start)?;
    let heap = bounds.heap;
    let (slope, constant) = bounds.delete_min_line().unzip();
    let proved = [Some(bounds.insert), bounds.decrease_constant(), slope, constant];
    let is_limited = |quantity: &Quantity| {
        // A delete-min's constant goes with its slope.
        let whole = if *quantity == Quantity::DeleteMinConstant { Quantity::DeleteMin } else { *quantity };
        whole != goal.minimize && !goal.may_worsen.contains(&whole)
    };
    let limit = |quantity: Quantity| match quantity {
        Quantity::DeleteMinConstant => Some(Row::delete_min_limit(slope?, constant?)),
        _ => Some(Row::limit(quantity, proved[quantity as usize]?)),
    };
    // Lowering one bound must not raise the others above what the starting analysis proves, unless the user
    // allows it.
    let limits = Vec::from_iter(Quantity::ALL.into_iter().filter(is_limited).filter_map(limit));
    let solve = |&family: &Classes| {
        let program = Program::new(heap, family.partition(heap, start.potential()), limits.clone());
        let classes = program.classes();
        let (solution, blockers) = program.solve(goal.minimize)?;
        let least = solution.as_ref().map(|solution| solution.bound(goal.minimize));
        let answer = Answer {
            family,
            classes,
            least: least.map(approximate),
            least_text: least.map_or("none".to_owned(), |least| least.to_string()),
            unconditional: blockers.iter().all(|(_, row)| row.basis == Basis::Operation),
            blocked_by: blockers.iter().map(|(times, row)| row.as_blocker(*times, heap)).collect(),
        };
        Ok((answer, solution))
    };
    let (families, solutions): (_, Vec<Option<Solution>>) =
        goal.families.par_iter().map(solve).collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let merit = |solution: &Solution| {
        Vec::from_iter(Quantity::order(goal.minimize).map(|quantity| solution.bound(quantity)))
    };
    // Of equal solutions the first wins, and the families are listed coarsest first.
    let best = solutions.into_iter().flatten().min_by_key(merit);
    let before: Option<Ratio> = proved[goal.minimize as usize];
    let analysis_file = best.as_ref().map(|best| as_analysis_file(heap, best, goal.minimize));
    Ok(Synthesis {
        minimized: goal.minimize,
        start: before.map(|before| before.to_string()),
        improved: best.is_some_and(|best| before.is_none_or(|before| best.bound(goal.minimize) < before)),
        families,
        outcome: analysis_file
            .as_deref()
            .map_or_else(|| Ok(prove(start, &Origin::named("the proof's witness"))?.0), accept)?,
        analysis_file,
    })
}
