//! Runs the cases of a suite against the claims on its topic.

use std::cell::{Cell, RefCell};

use proptest::test_runner::{Config, FileFailurePersistence, TestCaseError, TestError, TestRunner};
use rpcheck::internal::chosen_analysis;
use rpcheck::internal::trials::{Sighting, SuiteClaim, SuiteSubject};

use super::{RP_HEAPS, failure, subjects};
use crate::strategies::{Source, Trial};

/// Where proptest keeps the seeds of failed cases, which it tries first on every later run.
pub const REGRESSIONS: &str = "proptest-regressions";
/// The built-in variants get this fraction of the cases of the three rp-heap analyses.
const VARIANT_SHARE: u32 = 10;
/// Traces of `rpcheck generate`, with their sizes, for claims whose case the random trials have missed.
const FIXED_TRACES: [(&str, usize); 6] = [
    ("thinnest-trees", 100),
    ("long-cascade", 1200),
    ("tight-delete-min", 100),
    ("random", 2000),
    ("forests", 10_000),
    ("churn", 5000),
];

/// What a claim is about. Each topic has one suite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Topic {
    Bounds,
    Counterexamples,
    Ranks,
    Results,
    Tags,
}

impl Topic {
    /// The topic of a claim. Whatever no other takes is a step towards the bounds, so no claim is left out.
    pub fn of(claim: SuiteClaim<'_>) -> Self {
        let group = claim.measure.split('.').next().unwrap_or_default();
        match (group, claim.measure) {
            _ if !claim.should_hold => Self::Counterexamples,
            ("construction", _) => Self::Counterexamples,
            ("tags", _) | (_, "structure.follows") => Self::Tags,
            ("results" | "structure", _) => Self::Results,
            ("rank" | "size" | "trees", _) | (_, "matches.fair" | "tournament.balanced") => Self::Ranks,
            _ => Self::Bounds,
        }
    }

    /// The subject's claims on this topic.
    pub fn claims(self, subject: SuiteSubject<'_>) -> Vec<SuiteClaim<'_>> {
        subject.claims().into_iter().filter(|&claim| Self::of(claim) == self).collect()
    }
}

/// A topic with the cases that test it.
pub struct Suite {
    /// The name of its module.
    pub name: &'static str,
    pub topic: Topic,
    /// The kinds of case, each with the number that an analysis gets.
    pub sources: &'static [(Source, u32)],
    /// The nodes that the auditor may look at in one trace.
    pub audited_nodes: usize,
}

/// Adds what one trial has seen to the totals.
fn add(totals: &mut [Sighting], seen: &[Sighting]) {
    for (total, seen) in totals.iter_mut().zip(seen) {
        total.checked += seen.checked;
        total.broken_at = total.broken_at.or(seen.broken_at);
        if seen.worst > total.worst {
            total.worst = seen.worst;
        }
    }
}

impl Suite {
    /// Checks the chosen analysis, or else every built-in one.
    ///
    /// # Panics
    /// If a claim is broken, or was never checked.
    pub fn check(&self) {
        for subject in subjects() {
            let is_main = chosen_analysis().is_some() || RP_HEAPS.contains(&subject.source());
            if let Err(why) = self.check_one(subject, if is_main { 1 } else { VARIANT_SHARE }) {
                panic!("{why}");
            }
        }
    }

    fn check_one(&self, subject: SuiteSubject<'_>, share: u32) -> Result<(), String> {
        let name = subject.source();
        let claims = self.topic.claims(subject);
        if claims.is_empty() {
            return Err(format!(
                "{name} makes no claim for the suite `{0}`, which so checked nothing. \
                 Include a built-in analysis in it, or end the command with `-- --skip {0}::`.",
                self.name
            ));
        }

        let mut totals = vec![Sighting::default(); subject.claims().len()];
        for &(source, cases) in self.sources {
            let mut config = saving_failures(crate::config(cases), self.name, source);
            config.cases = config.cases.div_ceil(share);
            add(&mut totals, &search(subject, name, &claims, source, config, self.audited_nodes)?);
        }
        if claims.iter().all(|claim| totals[claim.index].checked == 0) {
            return Err(format!("{name}: the suite `{}` checked nothing", self.name));
        }

        let unchecked = |totals: &[Sighting]| {
            Vec::from_iter(
                claims.iter().filter(|claim| totals[claim.index].checked == 0).map(|claim| claim.id),
            )
        };
        for (family, size) in FIXED_TRACES {
            if unchecked(&totals).is_empty() {
                break;
            }
            // Most families need key decreases, which some heaps have not.
            let Ok(trace) = subject.generate(family, size, 1) else { continue };
            let trial = Trial::Trace(trace);
            let seen = trial.run(subject, 100_000);
            if let Some(&claim) = claims.iter().find(|claim| seen[claim.index].broken_at.is_some()) {
                return Err(failure::report(subject, name, claim, &trial, seen[claim.index]));
            }
            add(&mut totals, &seen);
        }
        match unchecked(&totals)[..] {
            [] => Ok(()),
            ref ids => Err(format!("{name}: the case of these claims never arose: {}", ids.join(", "))),
        }
    }

    /// Runs the cases that [`check`](Self::check) gives to a chosen analysis, through any failures, until
    /// `is_enough` says so of the totals.
    pub fn survey(
        &self,
        subject: SuiteSubject<'_>,
        is_enough: impl Fn(&[Sighting]) -> bool,
    ) -> Vec<Sighting> {
        let totals = RefCell::new(vec![Sighting::default(); subject.claims().len()]);
        for &(source, cases) in self.sources {
            let Some(strategy) = source.cases(subject) else { continue };
            let config = Config { failure_persistence: None, max_shrink_iters: 0, ..crate::config(cases) };
            // To fail is the one way to end a proptest run early.
            let ended = TestRunner::new(config).run(&strategy, |case| {
                let seen = case.build(subject).run(subject, self.audited_nodes);
                add(&mut totals.borrow_mut(), &seen);
                if is_enough(&totals.borrow()) { Err(TestCaseError::fail("enough")) } else { Ok(()) }
            });
            if let Err(error) = ended {
                assert!(is_enough(&totals.borrow()), "{error}");
                break;
            }
        }
        totals.into_inner()
    }
}

/// The configuration, with a file for the seeds of failures. A seed means something only to the strategy
/// that drew from it, so each kind of case has its own file.
fn saving_failures(config: Config, suite: &str, source: Source) -> Config {
    let path = format!("{REGRESSIONS}/{suite}-{source:?}.txt").to_lowercase();
    Config { failure_persistence: Some(Box::new(FileFailurePersistence::Direct(path.leak()))), ..config }
}

/// Looks for a case that breaks one of the claims. Gives what was seen if there is none, and else the report
/// on the simplest one found. `name` is what `--analysis` takes to load the subject.
pub fn search(
    subject: SuiteSubject<'_>,
    name: &str,
    claims: &[SuiteClaim<'_>],
    source: Source,
    config: Config,
    audited_nodes: usize,
) -> Result<Vec<Sighting>, String> {
    let totals = RefCell::new(vec![Sighting::default(); subject.claims().len()]);
    let Some(strategy) = source.cases(subject) else { return Ok(totals.into_inner()) };
    // Shrinking keeps to the first claim that broke.
    let culprit = Cell::new(None);
    let outcome = TestRunner::new(Config { max_shrink_iters: 500, ..config }).run(&strategy, |case| {
        let seen = case.build(subject).run(subject, audited_nodes);
        add(&mut totals.borrow_mut(), &seen);
        let is_broken = |claim: &SuiteClaim<'_>| seen[claim.index].broken_at.is_some();
        culprit.set(culprit.get().or_else(|| claims.iter().copied().find(is_broken)));
        match culprit.get().filter(is_broken) {
            Some(claim) => Err(TestCaseError::fail(claim.id.to_owned())),
            None => Ok(()),
        }
    });
    match (outcome, culprit.get()) {
        (Ok(()), _) => Ok(totals.into_inner()),
        (Err(TestError::Fail(_, case)), Some(claim)) => {
            let trial = case.build(subject);
            let seen = trial.run(subject, audited_nodes);
            Err(failure::report(subject, name, claim, &trial, seen[claim.index]))
        }
        // The heap or a check panicked.
        (Err(error), _) => Err(format!("{name}: {error}")),
    }
}
