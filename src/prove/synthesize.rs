//! The search for better potentials.
//!
//! Every inequality of a proof is linear in the weights. An LP finds the best weights for the
//! inequalities known so far, the proof's graphs find a walk that those weights fail on, and that
//! walk becomes one more inequality. So the result holds for all n, not for a sample of trees.

use super::bounds::Bounds;
use super::explore::explore;
use super::synthesis::rows::Quantity;
pub use super::synthesis::search::{BestInClassSet, Objective};
use super::synthesis::search::{Searched, search};
use super::verdicts::{bounds_of, prove};
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::statement::{Claim, Expected, Verdict};
use crate::check::forests::Forests;
use crate::check::progress::Progress;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Origin};
use crate::error::{Result, bail};
use serde::Serialize;

const NOT_PROVED: &str = "the proof does not give it for the starting potential; `rpcheck verify` tests it";

/// What a search found.
#[derive(Serialize)]
pub struct Synthesis {
    /// The bound that was lowered.
    pub minimized: Quantity,
    /// Its proved value under the starting analysis, if it has one.
    pub start: Option<String>,
    /// Whether the result is better in that bound.
    pub improved: bool,
    /// Each class set's best.
    #[serde(rename = "families")]
    pub class_sets: Vec<BestInClassSet>,
    /// The best potential, from the coarsest class set that has it, as an analysis file.
    pub analysis_file: Option<String>,
    /// The size of the forests on which the result was also tried.
    #[serde(skip)]
    pub explored_items: usize,
    /// What `prove` makes of that file or, if there is none, of the starting analysis.
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// The size of the forests on which a result is also tried. It is less where each shape has many states.
fn explored_items(analysis: &Analysis) -> usize {
    if matches!(analysis.heap().forests(), Forests::HalfTrees(_)) { 10 } else { 6 }
}

/// Accepts an analysis only if `prove` proves its bounds and `explore` finds nothing against it.
fn accept(text: &str) -> Result<Outcome> {
    let analysis = Analysis::from_toml(text)?;
    let (proved, _) = prove(&analysis, &Origin::named("the proof's witness"))?;
    // `explore` runs the real heap and uses nothing of the proof, so it is a second opinion.
    let explored = explore(&analysis, explored_items(&analysis), &Progress::hidden())?;
    let unproved = proved.claims.iter().find(|claim| claim.verdict != Verdict::Proved);
    match unproved.or(explored.claims.iter().find(|claim| ClaimResult::is_surprise(claim))) {
        Some(claim) => bail!("a bug in rpcheck: the potential that it found fails {}", claim.id),
        None => Ok(proved),
    }
}

/// The user's own claims about the starting potential that its proof does not settle as they expect. The
/// potential that was found says nothing of those.
fn left_open(start: &Analysis, proved: &Outcome) -> Vec<ClaimResult> {
    let is_settled = |claim: &Claim| {
        let due = if claim.expected == Expected::Holds { Verdict::Proved } else { Verdict::Refuted };
        proved.claims.iter().any(|result| result.id == claim.id && result.verdict == due)
    };
    let open = start.claims().iter().filter(|claim| claim.is_users && !is_settled(claim));
    open.map(|claim| ClaimResult::undecided(start, claim, NOT_PROVED)).collect()
}

/// Refuses a search that would have nothing to find.
fn require_searchable(start: &Analysis, bounds: &Bounds, goal: &Objective) -> Result<()> {
    let profile = start.heap().profile();
    if profile.delays_cuts {
        bail!(
            "search under the heap that cuts at once, and then set `per_pending` to the bound of its key decrease"
        );
    }
    if bounds.model.thinnest(0).is_none() {
        bail!("the heap of {} has no size lemma, so no potential bounds its delete-min", start.name());
    }
    if goal.minimize == Quantity::DecreaseKey && !profile.has_decrease_key {
        bail!(
            "the heap of {} has no key decrease; choose `--minimize insert` or `--minimize delete-min`",
            start.name()
        );
    }
    Ok(())
}

/// Searches each class set, and checks the best potential.
pub fn synthesize(start: &Analysis, goal: &Objective) -> Result<Synthesis> {
    let bounds = bounds_of(start)?;
    require_searchable(start, &bounds, goal)?;
    // A file that only describes a heap has no bounds of its own that a potential would have to keep.
    let unlimited = Objective { may_worsen: Quantity::ALL.to_vec(), ..goal.clone() };
    let goal = if start.lacks_classes() { &unlimited } else { goal };
    let Searched { class_sets, before, improved, analysis_file } = search(&bounds, start.potential(), goal)?;
    let before = before.filter(|_| !start.lacks_classes());
    let improved = improved || (before.is_none() && analysis_file.is_some());
    let (of_start, _) = prove(start, &Origin::named("the proof's witness"))?;
    let outcome = match &analysis_file {
        Some(text) => {
            let mut outcome = accept(text)?;
            outcome.claims.extend(left_open(start, &of_start));
            outcome
        }
        None => {
            let mut outcome = of_start;
            outcome.name_claims_left_out(start, NOT_PROVED);
            outcome
        }
    };
    Ok(Synthesis {
        minimized: goal.minimize,
        start: before.map(|before| before.to_string()),
        improved,
        class_sets,
        analysis_file,
        explored_items: explored_items(start),
        outcome,
    })
}
