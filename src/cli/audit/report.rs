//! What an audit prints, as JSON and in words.

use std::collections::BTreeMap;

use serde::Serialize;

use super::own_bounds;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::conclusion::Conclusion;
use crate::accountant::claims::coverage::Coverage;
use crate::accountant::claims::shared::{MATCHES_ORDER, amortized_measure};
use crate::accountant::log::log_violation;
use crate::audit::goals;
use crate::audit::grade::{FinalGrade, Grade};
use crate::audit::growth::CostAtSize;
use crate::audit::other_rules;
use crate::audit::own::CostUnit;
use crate::audit::requirements::ANY_HEAP;
use crate::audit::search::RowTotals;
use crate::audit::trace_audit::TraceAudit;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{Breach, ClaimResult};
use crate::cli::report::overviews;
use crate::cli::report::table::{Table, bold};
use crate::cli::report::trouble::write_evidence;
use crate::cli::verdicts::TextReport;
use crate::cli::view::board::Board;
use crate::cli::view::render::{before_and_after, forest_alone};
use crate::error::{Result, printable};
use crate::heap::event::OpKind;
use crate::heap::variants::rule::RankRule;
use crate::prove::main_bounds::OPERATIONS;
use crate::words::{count, counted, paragraph};

/// Why a heap is graded `wrong` or `costly`.
#[derive(Serialize)]
pub struct Harm {
    /// The id of the claim whose `violation` has the trace.
    pub claim: String,
    /// The operation whose cost grows, for `costly`, if one is to blame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operation: Option<&'static str>,
    /// The cost against n, for `costly`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub table: Vec<CostAtSize>,
}

impl Harm {
    /// A harm that one trace shows.
    pub fn of_claim(claim: String) -> Self {
        Self { claim, operation: None, table: Vec::new() }
    }
}

/// What an audit prints.
#[derive(Serialize)]
pub struct Report {
    /// How much is amiss.
    grade: FinalGrade,
    /// The most items that one heap held.
    largest_heap: u64,
    /// The analysis that the claims are of.
    analysis: String,
    /// The analyses that were tried and under which nothing failed, the most demanding first.
    pub fits: Vec<String>,
    /// The rank rules that the heap follows, if it breaks that of the analysis.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    other_rules: Vec<RankRule>,
    /// Each goal that the audit did not meet, and then what was ruled out from the start.
    not_checked: Vec<String>,
    /// By operation, the most comparisons that the rows report for one whose cost was worked out too.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    most_comparisons: BTreeMap<&'static str, u64>,
    /// The violation of the claim `first_broken`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub violation: Option<Breach>,
    /// The worst that came of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub harm: Option<Harm>,
    /// The end of what the program wrote to its standard error on the failing trace.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub stderr: String,
    /// The verdicts.
    #[serde(flatten)]
    pub outcome: Outcome,
    /// What was audited, in words.
    #[serde(skip)]
    pub scope: String,
    #[serde(skip)]
    coverage: Coverage,
    /// Where the costs come from, under an analysis of the user's own heap.
    #[serde(skip)]
    cost_unit: Option<CostUnit>,
    /// The rank rule of the analysis, if that only describes a heap and has no potential.
    #[serde(skip)]
    lacks_bounds: Option<RankRule>,
}

impl Report {
    /// The report on a heap in which nothing worse than `worst` was found. Its grade, its `complete`, its list of
    /// what was not checked and its last line all follow from `coverage`, here and in [`Self::telling`].
    pub fn new(
        worst: Grade,
        coverage: Coverage,
        analysis: Option<&Analysis>,
        mut outcome: Outcome,
        rows: RowTotals,
    ) -> Self {
        let gaps = coverage.gaps();
        let is_bare = |analysis: &&Analysis| {
            analysis.lacks_classes()
                && OPERATIONS.iter().all(|&op| analysis.bound_of(amortized_measure(op)).is_none())
        };
        outcome.complete &= gaps.is_empty();
        outcome.note_costs(analysis);
        let tried = OpKind::ALL.into_iter().filter(|&kind| rows.tried[kind as usize] > 0);
        let most_comparisons =
            tried.filter_map(|kind| Some((kind.name(), rows.most_comparisons?[kind as usize])));
        Self {
            grade: FinalGrade::of(worst, &coverage),
            largest_heap: rows.largest_heap,
            analysis: analysis.map_or(ANY_HEAP, Analysis::name).to_owned(),
            fits: Vec::new(),
            other_rules: Vec::new(),
            lacks_bounds: analysis.filter(is_bare).and_then(other_rules::rule_of),
            not_checked: [&gaps[..], coverage.ruled_out()].concat(),
            most_comparisons: most_comparisons.collect(),
            violation: None,
            harm: None,
            stderr: String::new(),
            outcome,
            scope: String::new(),
            coverage,
            cost_unit: rows.cost_unit,
        }
    }

    fn claim(&self, id: &str) -> Option<&ClaimResult> {
        self.outcome.claims.iter().find(|claim| claim.id == id)
    }

    /// The violation of a claim.
    pub fn breach_of(&mut self, id: &str) -> Option<&mut Breach> {
        self.outcome.claims.iter_mut().find(|claim| claim.id == id)?.violation.as_mut()
    }

    /// Logs what a trace audit has found broken, and draws the operation that did it. Later failures tend to follow from
    /// the first, so only that one gets a picture.
    pub fn show(&mut self, trace_audit: &TraceAudit) {
        let (Some(audit), Some(cause)) = (trace_audit.leader(), trace_audit.cause()) else { return };
        for broken in audit.faults.iter().chain(&audit.outside_order) {
            log_violation(&self.analysis, &broken.violation, broken.line);
        }
        if audit.first_failure().is_none_or(|broken| broken.violation.claim != cause.claim) {
            return;
        }
        let board = |forest| Board::of_forest(forest, audit.analysis());
        let drawing = match audit.failing_step() {
            [Some(before), Some(after)] if before.nodes == after.nodes => {
                forest_alone("before and after", &board(after))
            }
            [Some(before), Some(after)] => before_and_after(&board(before), &board(after)),
            [Some(before), None] => forest_alone("before (the nodes after it form no trees)", &board(before)),
            [None, Some(after)] => forest_alone("after", &board(after)),
            [None, None] => return,
        };
        self.breach_of(&cause.claim).into_iter().for_each(|breach| breach.drawing = Some(drawing.clone()));
    }

    /// Says which other rank rules the heap follows, in the words on the first failure.
    pub fn name_other_rules(&mut self, rules: Vec<RankRule>, analysis: Option<&Analysis>) {
        let first = self.outcome.first_broken.clone().unwrap_or_default();
        if let Some(analysis) = analysis.filter(|_| !rules.is_empty())
            && let Some(detail) = self.breach_of(&first).and_then(|breach| breach.detail.as_mut())
        {
            *detail = other_rules::in_words(&rules, analysis, detail);
        }
        self.other_rules = rules;
    }

    /// Adds a remark to the words on the first failure.
    pub fn remark(&mut self, remark: &str) {
        let first = self.outcome.first_broken.clone().unwrap_or_default();
        if let Some(detail) = self.breach_of(&first).and_then(|breach| breach.detail.as_mut()) {
            detail.extend([". ", remark]);
        }
    }

    /// What happened to one claim, with the plainest fact first.
    fn account_of(&self, heading: &str, id: &str) -> Result<String> {
        let Some((claim, breach)) = self.claim(id).and_then(|claim| Some((claim, claim.violation.as_ref()?)))
        else {
            return Ok(String::new());
        };
        let fact = printable(breach.detail.as_deref().unwrap_or_default());
        let mut text = paragraph(&format!("{heading} {fact}."), 0).into_bytes();
        write_evidence(&mut text, breach)?;
        let says = printable(&format!("That breaks {id} of {}: {}", self.analysis, claim.says));
        Ok(String::from_utf8_lossy(&text).into_owned()
            + &paragraph(says.trim_end_matches([':', ' ']), 2)
            + "\n")
    }

    /// The grade, its cause and the harm that came of it.
    fn overview(&self) -> Result<String> {
        let meaning = match self.grade {
            FinalGrade::Incomplete => "no fault was found, but not all was checked",
            FinalGrade::Earned(Grade::Passed) => "nothing was found",
            FinalGrade::Earned(Grade::Differs) => "it breaks a claim of its analysis, and no harm was found",
            FinalGrade::Earned(Grade::Costly) => "its results are right, but a cost grows like a power of n",
            FinalGrade::Earned(Grade::Wrong) => "it gives a wrong result, crashes or hangs",
        };
        let mut text = format!("{}: {meaning}.\n\n", bold(&format!("Your heap is graded {}", self.grade)));
        let first = self.outcome.first_broken.as_deref();
        text += &self.account_of("What happened:", first.unwrap_or_default())?;
        if let Some(harm) = self.harm.as_ref().filter(|harm| Some(harm.claim.as_str()) != first) {
            text += &self.account_of("The harm:", &harm.claim)?;
        }
        // The audit of costs stops at a broken rule, so those before it say little.
        let has_kept_rules = first.is_none_or(|claim| claim == MATCHES_ORDER.name);
        if has_kept_rules {
            text += &self.checks_made();
        }
        match self.cost_unit {
            Some(unit) => text += &own_bounds::table(&self.outcome, unit),
            None if has_kept_rules => text += &self.bounds(),
            None => {}
        }
        Ok(text)
    }

    /// Each side of the heap that was checked, with the size up to which it was.
    fn checks_made(&self) -> String {
        let mut table = Table::new(["checked", "items, up to"]);
        let mut is_empty = true;
        for (aspect, items) in self.coverage.aspects_reached() {
            table.row([aspect.to_owned(), count(items)]);
            is_empty = false;
        }
        if is_empty { String::new() } else { format!("{table}\n") }
    }

    /// The main bounds, and beside them the heap's own counts, which are another thing.
    fn bounds(&self) -> String {
        let Some(mut table) = overviews::table_of_bounds(&[&self.outcome.claims]) else {
            return String::new();
        };
        let mut remark = format!(
            "These costs follow from the rules of {} and the snapshots. They are not the program's own.",
            self.analysis
        );
        if !self.most_comparisons.is_empty() {
            let most = |label| self.most_comparisons.get(label).map_or("-".to_owned(), |&most| count(most));
            let labels = overviews::headlines_in(&self.outcome.claims).map(|(label, _)| label);
            table.column("most comparisons", labels.map(most));
            remark += " The last column has the most that its rows report for one such operation, which no bound here is about.";
        }
        format!("{table}{}\n", paragraph(&remark, 0))
    }

    /// What the audit has shown of the heap, beyond its last line.
    fn notes(&self, is_chosen: bool) -> Vec<String> {
        let Self { analysis, fits, outcome, .. } = self;
        let mut notes = match (outcome.first_broken.as_deref(), fits.split_first()) {
            (Some(claim), _) if claim == MATCHES_ORDER.name => vec![
                format!(
                    "The heap is valid, but it pairs its trees outside the order that the proof of {analysis} needs."
                ),
                match fits.is_empty() {
                    true => "No built-in analysis fits it.".to_owned(),
                    false => format!("It fits {}.", fits.join(", ")),
                },
            ],
            (Some(_), Some((fit, _))) => vec![format!("It breaks no rule of {fit}.")],
            _ if is_chosen || analysis == ANY_HEAP || self.grade == FinalGrade::Incomplete => Vec::new(),
            (None, Some((_, others))) if !others.is_empty() => {
                vec![format!("It also breaks no claim of {}.", others.join(", "))]
            }
            (None, _) => Vec::new(),
            (Some(_), None) => vec![format!(
                "No analysis fits the heap. It lasted longest under {analysis}; choose another with -a, or show no \
                 nodes to have only results and costs audited."
            )],
        };
        if let Some(rule) = self.lacks_bounds.filter(|_| outcome.first_broken.is_none()) {
            notes.push(format!(
                "Its ranks follow the rule {rule}. {analysis} states no potential, so the heap was held to no amortized bound; \
                 `rpcheck synthesize` looks for one."
            ));
        }
        // The last line tells the gaps of an audit that has found no fault.
        let has_failed = outcome.first_broken.is_some();
        let not_checked = if has_failed { &self.not_checked } else { self.coverage.ruled_out() };
        if !not_checked.is_empty() {
            notes.push(format!("Not checked: {}.", not_checked.join("; ")));
        }
        notes
    }

    /// The audit in words.
    pub fn telling(&self, is_chosen: bool) -> Result<TextReport> {
        let Self { analysis, outcome, grade, .. } = self;
        let failure = outcome
            .first_broken
            .as_ref()
            .map(|claim| format!("your heap is graded {grade}, and breaks {claim} of {analysis}"));
        let success = match analysis == ANY_HEAP {
            true => "your heap gives right results".to_owned(),
            false if self.cost_unit.is_none() => format!("your heap fits {analysis}"),
            false if self.coverage.reached(&goals::STEPS).is_some() => {
                format!("the bounds of {analysis} held")
            }
            false => format!("the bounds of {analysis} held in total"),
        };
        // A size is quoted only if every side of the heap that was looked at was checked at that size.
        let sizes =
            [goals::RESULTS, goals::STRUCTURE, goals::TOTALS].map(|topic| self.coverage.reached(&topic));
        let size =
            if failure.is_some() { Some(self.largest_heap) } else { sizes.into_iter().flatten().min() };
        let size = size.map(|items| format!(", with heaps of up to {}", counted(items, "item")));
        Ok(TextReport {
            overview: self.overview()?,
            notes: self.notes(is_chosen),
            conclusion: Conclusion {
                failures: Vec::from_iter(failure),
                gaps: self.coverage.gaps(),
                success,
                scope: self.scope.clone() + &size.unwrap_or_default(),
            },
        })
    }
}
