//! Verdicts for all n. A claim is proved only if it follows from a bound that the checker hands back,
//! and refuted only by a heap, or by a family of heaps that outgrows the stated bound.

use std::cell::{OnceCell, RefCell};

use foldhash::HashMap;

use super::bounds::Bounds;
use super::certificate::Certificate;
use super::checker::{self, Proved};
use super::comparison::{falls_behind, follows};
use super::finding::{Climb, Finding, Nearness, Played};
use super::findings::Prover;
use super::heaps::model_of;
use super::repetition::Leak;
use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::{Bound, LOG_PHI_2, Quantities, Term, approximate};
use crate::accountant::claims::measure::Measure;
use crate::accountant::claims::shared::DECREASE_KEY_AMORTIZED;
use crate::accountant::claims::statement::{Claim, Expected, Relation, Verdict};
use crate::check::forests::test_case::TestCase;
use crate::check::replay::evidence::measure;
use crate::check::replay::run::{replay_witness, short_trace_of};
use crate::check::replay::test_bench::TestBench;
use crate::check::verdict::outcome::Outcome;
use crate::check::verdict::result::{ClaimResult, Origin, Proof, Tightness};
use crate::error::{Error, Result};
use crate::trace::Op;

/// A family of heaps that breaks a claim, though only at a size for which no trace was built.
struct Counterexample {
    /// When it breaks the claim, in words.
    when: String,
    /// What each of its turns adds.
    turn: Vec<String>,
}

/// One claim against what the proof found for its measure.
struct Trial<'a> {
    analysis: &'a Analysis,
    /// All that the checker has proved.
    proved: &'a Proved,
    /// The checker's bound on the claim's measure, if it has one.
    tight: Option<&'a Bound>,
    /// The claim's index in its analysis.
    index: usize,
    stated: &'a Bound,
    finding: &'a Finding<'a>,
    /// The repetitions of the finding that the real heap does not pay for either.
    leaks: Vec<Leak<'a>>,
}

impl<'a> Trial<'a> {
    /// The trial of the claim at `index`, unless it has no bound.
    fn new(
        analysis: &'a Analysis,
        index: usize,
        proved: &'a Proved,
        finding: &'a Finding<'a>,
    ) -> Option<Self> {
        let claim = &analysis.claims()[index];
        let leak = |repetition| Leak::measure(analysis, index, repetition);
        Some(Self {
            analysis,
            proved,
            tight: proved.of(claim.measure).map(|proved| &proved.bound),
            index,
            stated: claim.bound()?,
            finding,
            leaks: finding.repetitions.iter().filter_map(leak).collect(),
        })
    }

    /// What to report of the proof.
    fn proof(&self) -> Proof {
        self.tight.map_or_else(|| self.without_bound(), |tight| self.with_bound(tight))
    }

    /// A test case that breaks the claim on the real heap.
    fn breaking_case(&self) -> Option<TestCase> {
        let breaks = |case: &TestCase| measure(self.analysis, self.index, case).violation.is_some();
        let nearest = self.finding.nearest.as_ref().map(|(case, _)| case.clone());
        nearest
            .filter(breaks)
            .or_else(|| self.finding.search.as_ref()?(&breaks))
            .or_else(|| self.leaks.iter().flat_map(|leak| leak.cases_beyond(self.stated)).find(breaks))
    }

    /// The claim's left side on the real heap.
    fn value_on(&self, case: &TestCase) -> Option<f64> {
        measure(self.analysis, self.index, case).worst.map(|mark| mark.value)
    }

    /// The finding's climb. If it is to show that there is no bound, the real heap must confirm its gain.
    fn climb(&self) -> Option<&Climb> {
        let climb = self.finding.climb.as_ref()?;
        let gained = self.value_on(&climb.next)? - self.value_on(&climb.start)?;
        // Two gains that differ do so by a unit of potential at least, which is far more than rounding.
        let is_confirmed = (gained - approximate(climb.gain)).abs() < 1e-7;
        (is_confirmed || self.tight.is_some()).then_some(climb)
    }

    /// About how many further turns a climb needs to catch up with the stated bound.
    fn turns_to_catch_up(&self, climb: &Climb) -> Option<f64> {
        let slack = measure(self.analysis, self.index, &climb.start).tightest?.slack();
        let bits_per_rank = 1.0 / self.analysis.heap().size_lemma().unwrap_or_default().ranks_per_doubling();
        let multiple = |term| approximate(self.stated.of(term));
        let stated_gain = multiple(Term::K)
            + multiple(Term::MaxRank)
            + bits_per_rank * (multiple(Term::LgN) + LOG_PHI_2 * multiple(Term::LogPhiN));
        Some((slack / (approximate(climb.gain) - stated_gain)).floor().max(0.0) + 1.0)
    }

    /// A family that outgrows the stated bound.
    fn counterexample(&self) -> Option<Counterexample> {
        let by_leak = self.leaks.iter().find_map(|leak| {
            let overflow = leak.overflow(self.stated)?;
            let when =
                format!("{} turns, on {} items, break the stated bound", overflow.turns, overflow.items);
            Some(Counterexample { when, turn: leak.turn() })
        });
        by_leak.or_else(|| {
            let climb = self.climb().filter(|_| falls_behind(self.stated, self.tight, self.proved))?;
            let steps = if self.tight.is_some() { "ranks" } else { "turns" };
            let when = format!(
                "a family of heaps outgrows the stated bound about {} {steps} beyond its member of {} items",
                self.turns_to_catch_up(climb)?,
                climb.start.blueprint.len()
            );
            Some(Counterexample { when, turn: climb.turn.clone() })
        })
    }

    /// What to report when the proof has no bound. Only a heap that gains without end makes it "unbounded".
    fn without_bound(&self) -> Proof {
        let by_leak = self.leaks.first().map(|leak| (leak.gain(), leak.turn()));
        let by_climb = || self.climb().map(|climb| (climb.gain, climb.turn.clone()));
        if let Some((gain, turn)) = by_leak.or_else(by_climb) {
            return Proof::new(
                None,
                format!("a heap can repeat this cycle, and gains {gain} with each turn"),
                turn,
            );
        }
        let obstacle = self.finding.repetitions.first().map(|repetition| {
            format!(
                ". The proof cannot pay for this step, but the rest of the operation may: {}",
                repetition.turn.join("; ")
            )
        });
        let how =
            format!("no heap was found that shows that no bound exists{}", obstacle.unwrap_or_default());
        Proof { tight_text: "no bound found".to_owned(), ..Proof::new(None, how, Vec::new()) }
    }

    /// What to report when the proof has a bound.
    fn with_bound(&self, tight: &Bound) -> Proof {
        let value = Some(tight.estimate(&Quantities::default()).0);
        let nearness = self.finding.nearest.as_ref().map(|&(ref case, nearness)| {
            // The report may say that a witness reaches the bound only if the real heap agrees.
            if nearness == Nearness::AtBound && self.value_on(case) != value {
                Nearness::Short
            } else {
                nearness
            }
        });
        let how = nearness.map_or("an upper bound", Nearness::in_words);
        let tightness = Some(nearness.map_or(Tightness::UpperBound, Nearness::tightness));
        Proof { tightness, ..Proof::new(Some(tight), how.to_owned(), Vec::new()) }
    }
}

/// What all claims on one measure share, so that a file may make thousands of them.
struct OfMeasure<'a> {
    finding: Finding<'a>,
    /// The trace of the case that comes nearest to the bound, once a claim that it does not break has needed it.
    nearest_trace: OnceCell<Option<Vec<Op>>>,
}

/// The verdict on one claim, or `None` if the proof does not cover it.
fn judge(
    analysis: &Analysis,
    prover: &Prover<'_>,
    OfMeasure { finding, nearest_trace }: &OfMeasure<'_>,
    index: usize,
    origin: &Origin,
) -> Option<ClaimResult> {
    let claim = &analysis.claims()[index];
    let stated = claim.bound()?;
    if claim.undecidable.is_some() {
        return Some(ClaimResult::unexercised(analysis, claim));
    }
    let (analysis, index) = analysis.narrowed_to(index);
    let analysis = &analysis;
    let trial = Trial::new(analysis, index, &prover.proved, finding)?;
    let is_proved = prover.proved.of(claim.measure).is_some_and(|proved| match claim.relation {
        // An upper bound proves an equation only if the measure never varies.
        Relation::Exactly(_) => proved.is_exact && *stated == proved.bound,
        _ => follows(stated, &proved.bound, &prover.proved),
    });

    let breaking = if is_proved { None } else { trial.breaking_case() };
    let broken_on = breaking.as_ref().map(|case| case.blueprint.len());
    // The witness is a counterexample if there is one, and otherwise the case nearest to the bound.
    let nearest = || short_trace_of(analysis, index, &finding.nearest.as_ref()?.0);
    let trace = match &breaking {
        Some(case) => short_trace_of(analysis, index, case),
        None => nearest_trace.get_or_init(nearest).clone(),
    };
    let replayed = trace.and_then(|trace| replay_witness(analysis, index, trace, origin));
    let mut result = replayed.unwrap_or_else(|| ClaimResult::unexercised(analysis, claim));
    let mut proof = trial.proof();
    // A violation on the real heap is looked at first, so that it overrules even a proof.
    result.verdict = if result.violation.is_some() {
        Verdict::Refuted
    } else if is_proved {
        Verdict::Proved
    } else if let Some(Counterexample { when, turn }) = trial.counterexample() {
        proof.how += &format!("; {when}, which is too large for a trace");
        proof.cycle = turn;
        Verdict::Refuted
    } else if let Some(items) = broken_on {
        proof.how +=
            &format!("; a forest of {items} items breaks the stated bound, but its trace is too long");
        Verdict::Refuted
    } else {
        // The proof does not give the stated bound, but no heap is known to break it.
        Verdict::Undecided
    };
    // An expected refutation is no bug to track down, so no shrinking is offered.
    if let Some(failure) = result.violation.as_mut().filter(|_| claim.expected == Expected::Refuted) {
        failure.shrink = None;
    }
    result.checked = finding.cases;
    result.proof = Some(Proof { proof_verdict: Some(result.verdict), ..proof });
    Some(result)
}

/// Whether `prove` takes an analysis.
pub fn can_prove(analysis: &Analysis) -> bool {
    model_of(analysis).is_ok()
}

/// The least bounds that the prover finds for an analysis's potential. They are not yet checked.
pub fn bounds_of(analysis: &Analysis) -> Result<Bounds> {
    Ok(Bounds::of(model_of(analysis)?, analysis))
}

/// Checks a certificate, and that it is about the built-in analysis whose name it bears, if it bears one.
pub fn recheck(certificate: &Certificate) -> Result<Proved, String> {
    let proved = checker::check(certificate)?;
    // A sound certificate for another heap or potential must not pass under a built-in name.
    let Ok(analysis) = Analysis::builtin(certificate.analysis.trim()) else { return Ok(proved) };
    let misfit = match bounds_of(&analysis) {
        Ok(bounds) => certificate.misfit(&bounds.certificate(&analysis)),
        Err(_) => Some("a heap that no certificate covers"),
    };
    misfit.map_or(Ok(proved), |what| {
        Err(format!("it is named {}, but that analysis has {what}", analysis.name()))
    })
}

/// Finds an analysis's bounds and has them checked. Returns what `work` makes of them, and their certificate.
pub fn with_prover<T>(analysis: &Analysis, work: impl FnOnce(&Prover<'_>) -> T) -> Result<(T, Certificate)> {
    let bounds = bounds_of(analysis)?;
    let certificate = bounds.certificate(analysis);
    let proved = checker::check(&certificate)
        .map_err(|why| Error::new(format!("a bug in rpcheck: its own proof does not check: {why}")))?;

    let bench = RefCell::new(TestBench::new(analysis));
    let play = |case: &TestCase| {
        let mut bench = bench.borrow_mut();
        bench.play(&case.blueprint, case.action);
        let deletion = bench.accountant().last_deletion();
        Played {
            amortized: analysis.potential().exact(bench.accountant().amortized_units()),
            disassembly: analysis.potential().exact(deletion.disassembly),
            k: deletion.k,
        }
    };
    Ok((work(&Prover { play: &play, bounds, proved }), certificate))
}

/// The verdicts on the claims of an analysis that the proof covers.
pub fn judge_claims(analysis: &Analysis, prover: &Prover<'_>, origin: &Origin) -> Outcome {
    let mut by_measure = HashMap::default();
    let claims = analysis.claims().iter().enumerate().filter_map(|(index, claim)| {
        let find = || {
            prover.find(claim.measure).map(|finding| OfMeasure { finding, nearest_trace: OnceCell::new() })
        };
        judge(
            analysis,
            prover,
            by_measure.entry(claim.measure.name).or_insert_with(find).as_ref()?,
            index,
            origin,
        )
    });
    Outcome { claims: claims.collect(), ..Outcome::default() }
}

/// The claims of an analysis that the proof covers, and the certificate for its bounds.
pub fn prove(analysis: &Analysis, origin: &Origin) -> Result<(Outcome, Certificate)> {
    with_prover(analysis, |prover| judge_claims(analysis, prover, origin))
}

/// What the proof gives for a measure, whether or not a claim is about it. `None` if it does not cover the measure.
pub fn proof_of(analysis: &Analysis, prover: &Prover<'_>, measure: Measure) -> Option<Proof> {
    // The real heap measures only what a claim is about.
    let watching = analysis.clone().with_claim(Claim::at_most(measure, Bound::default()));
    let (watching, index) = watching.narrowed_to(analysis.claims().len());
    let finding = prover.find(measure)?;
    Trial::new(&watching, index, &prover.proved, &finding).map(|trial| trial.proof())
}

/// A trace whose last key decrease reaches the proved bound on the real heap, if a short one is known.
pub fn costliest_decrease(analysis: &Analysis, prover: &Prover<'_>) -> Option<Vec<Op>> {
    const MOST_OPERATIONS: usize = 1000;
    let bound = prover.proved.of(DECREASE_KEY_AMORTIZED)?.bound.of(Term::Constant);
    let (case, _) = prover.find(DECREASE_KEY_AMORTIZED)?.nearest?;
    case.trace(analysis.heap().forests(), MOST_OPERATIONS).filter(|_| (prover.play)(&case).amortized == bound)
}
