//! Solves the linear program of each class set, and picks the best solution.

use rayon::prelude::*;
use serde::Serialize;

use super::classes::{Classes, as_analysis_file};
use super::program::{LinearProgram, Solution};
use super::rows::{Blocker, Inequality, Quantity, Reason};
use crate::accountant::claims::bound::{Ratio, approximate};
use crate::accountant::potential::Potential;
use crate::error::Result;
use crate::prove::bounds::Bounds;

/// What to search for.
#[derive(Clone)]
pub struct Objective {
    /// The bound to lower.
    pub minimize: Quantity,
    /// The bounds that may get worse than those proved for the starting analysis.
    pub may_worsen: Vec<Quantity>,
    /// The class sets, coarsest first.
    pub class_sets: Vec<Classes>,
}

/// The best result within one class set.
#[derive(Serialize)]
pub struct BestInClassSet {
    /// The class set.
    #[serde(rename = "family")]
    pub class_set: Classes,
    /// Its number of node classes.
    pub classes: usize,
    /// The least value of the bound; `None` if no potential of the class set has all the bounds.
    pub least: Option<f64>,
    /// The least value, as an exact fraction.
    pub least_text: String,
    /// Whether the certificate has only key decreases, inserts and matches. Otherwise it rests on the
    /// way that `prove` bounds a delete-min, rank by rank.
    pub unconditional: bool,
    /// The inequalities whose sum shows that nothing is better. That sum was checked exactly.
    pub blocked_by: Vec<Blocker>,
}

/// The result of a search, before `prove` and `explore` have confirmed it.
pub struct Searched {
    /// The best result within each class set.
    pub class_sets: Vec<BestInClassSet>,
    /// The value that the starting potential gives to the bound being lowered, if it gives one.
    pub before: Option<Ratio>,
    /// Whether the best potential lowers that bound.
    pub improved: bool,
    /// The best potential, as an analysis file.
    pub analysis_file: Option<String>,
}

/// Searches for a better potential than `start`, whose proved bounds are `bounds`.
pub fn search(bounds: &Bounds, start: &Potential, goal: &Objective) -> Result<Searched> {
    let model = &*bounds.model;
    let (slope, constant) = bounds.delete_min_line().unzip();
    let proved = [Some(bounds.insert), bounds.decrease_constant(), slope, constant];
    let is_limited = |quantity: &Quantity| {
        // A delete-min's constant goes with its slope.
        let whole = if *quantity == Quantity::DeleteMinConstant { Quantity::DeleteMin } else { *quantity };
        whole != goal.minimize && !goal.may_worsen.contains(&whole)
    };
    let limit = |quantity: Quantity| match quantity {
        Quantity::DeleteMinConstant => Some(Inequality::delete_min_limit(slope?, constant?)),
        _ => Some(Inequality::limit(quantity, proved[quantity as usize]?)),
    };
    // Lowering one bound must not raise the others above what the starting analysis proves, unless the user
    // allows it.
    let limits = Vec::from_iter(Quantity::ALL.into_iter().filter(is_limited).filter_map(limit));
    let solve = |&class_set: &Classes| {
        let program = LinearProgram::new(bounds, class_set.partition(model, start), limits.clone());
        let classes = program.classes();
        let (solution, blockers) = program.solve(goal.minimize)?;
        let least = solution.as_ref().map(|solution| solution.bound(goal.minimize));
        let answer = BestInClassSet {
            class_set,
            classes,
            least: least.map(approximate),
            least_text: least.map_or("none".to_owned(), |least| least.to_string()),
            unconditional: blockers.iter().all(|(_, row)| row.basis == Reason::Operation),
            blocked_by: blockers
                .iter()
                .map(|(times, row)| row.as_blocker(times, model, &bounds.values.prices))
                .collect(),
        };
        Ok((answer, solution))
    };
    let (class_sets, solutions): (_, Vec<Option<Solution>>) =
        goal.class_sets.par_iter().map(solve).collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let merit = |solution: &Solution| {
        Vec::from_iter(Quantity::order(goal.minimize).map(|quantity| solution.bound(quantity)))
    };
    // Of equal solutions the first wins, and the class sets are listed coarsest first.
    let best = solutions.into_iter().flatten().min_by_key(merit);
    let before = proved[goal.minimize as usize];
    let analysis_file = best.as_ref().map(|best| as_analysis_file(model, best, goal.minimize));
    let improved = best.is_some_and(|best| before.is_none_or(|before| best.bound(goal.minimize) < before));
    Ok(Searched { class_sets, before, improved, analysis_file })
}
