//! Verdicts for all n. A claim is proved only once the separate checker accepts the certificate,
//! and refuted only by a heap, or by a family of heaps that outgrows the stated bound.

use std::cmp::Ordering;

use num_traits::{One, Signed, Zero};

use super::bounds::{Bounds, Solved, rank_logarithm};
use super::buckets::Pair;
use super::certificate::Certificate;
use super::checker;
use super::walk::Walk;
use super::witnesses::{self, Pump};
use crate::analysis::bound::{Bound, Quantities, Ratio, Term};
use crate::analysis::shape::{Color, Kind};
use crate::analysis::{Analysis, Claim, Expected, Measure as M, Relation};
use crate::error::{Error, Result};
use crate::heap::event::OpKind;
use crate::replay::blueprint::Blueprint;
use crate::replay::outcome::{ClaimResult, Origin, Outcome, Proof, Verdict};
use crate::replay::run::{measure, replay_scene};
use crate::replay::scene::{Action, Scene, Stage};
use crate::workload::adversaries::costly_delete_min;
use crate::workload::shapes::smallest;

/// The ranks up to which delete-mins are built and run.
const HIGHEST_WITNESS: i32 = 12;

/// Looks for a scene that the given test says breaks a claim.
type Attacks<'a> = Box<dyn Fn(&dyn Fn(&Scene) -> bool) -> Option<Scene> + 'a>;

/// What the proof finds for one measure.
#[derive(Default)]
struct Finding<'a> {
    /// The least bound, or `None` if none was found.
    tight: Option<Bound>,
    /// Whether the measure always equals it.
    constant: bool,
    /// The cases of the proof.
    cases: u64,
    /// A scene that comes as near to it as any known, and in what sense that makes it the least.
    nearest: Option<(Scene, &'static str)>,
    /// Whether heaps are known that gain the whole slope per rank, or grow without bound.
    slope_is_real: bool,
    /// One turn of what makes it unbounded.
    cycle: Vec<String>,
    /// Further scenes to try on a bound that the proof does not give.
    attacks: Option<Attacks<'a>>,
}

/// How `a` grows compared with `b`, in their logarithms alone. At n = 2, lg n is 1.
fn compare_logs(a: &Bound, b: &Bound, constants: Ratio) -> Ordering {
    let golden = Bound::from_iter([(Term::LogPhiN, b.of(Term::LogPhiN) - a.of(Term::LogPhiN))]);
    golden.compare(a.of(Term::LgN) - b.of(Term::LgN) + constants, &Quantities::default())
}

/// Whether `stated` is at least `tight` whatever the quantities.
fn covers(stated: &Bound, tight: &Bound) -> bool {
    let constants = stated.of(Term::Constant) - tight.of(Term::Constant);
    [Term::N, Term::K, Term::H, Term::Cost, Term::Ranks].iter().all(|&term| stated.of(term) >= tight.of(term))
        && compare_logs(stated, tight, Ratio::zero()).is_ge()
        && compare_logs(stated, tight, constants).is_ge()
}

/// Whether `stated` falls ever further behind `tight` on heaps whose size is a constant times the
/// least for their rank.
fn falls_behind(stated: &Bound, tight: Option<&Bound>) -> bool {
    match tight {
        // An excess that grows with each turn of a cycle beats any constant.
        None => stated.is_in(&[]),
        Some(tight) if tight.is_in(&[Term::K]) => {
            stated.is_in(&[Term::K]) && stated.of(Term::K) < tight.of(Term::K)
        }
        Some(tight) => {
            stated.is_in(&[Term::LgN, Term::LogPhiN]) && compare_logs(stated, tight, Ratio::zero()).is_lt()
        }
    }
}

struct Prover<'a> {
    analysis: &'a Analysis,
    bounds: Bounds,
    logarithm: Term,
}

const REACHED: &str = "least: the witness reaches it";

impl Prover<'_> {
    fn constant(&self, value: Ratio, op: OpKind) -> Finding<'_> {
        let mut blueprint = Blueprint::default();
        let root = blueprint.root(0);
        let action = if op == OpKind::DecreaseKey { Action { op, node: root } } else { Action::plain(op) };
        let nearest = Some((Scene { blueprint: blueprint.with_keys(), action }, REACHED));
        Finding { tight: Some(value.into()), constant: true, cases: 1, nearest, ..Finding::default() }
    }

    fn matches(&self, keep: impl Fn(Pair) -> bool) -> Finding<'_> {
        let changes = Vec::from_iter(
            Pair::all().filter(|&pair| keep(pair)).map(|pair| (self.bounds.values.sum(&pair.form(0)), pair)),
        );
        let most = changes.iter().map(|&(change, _)| change).max();
        let scene = |pair| witnesses::pairs(self.bounds.heap, pair, 1);
        Finding {
            tight: most.map(Bound::from),
            constant: changes.iter().all(|&(change, _)| Some(change) == most),
            cases: changes.len() as u64,
            nearest: changes
                .iter()
                .find(|&&(change, _)| Some(change) == most)
                .map(|&(_, pair)| (scene(pair), REACHED)),
            attacks: Some(Box::new(move |breaks| {
                changes.iter().map(|&(_, pair)| scene(pair)).find(|scene| breaks(scene))
            })),
            ..Finding::default()
        }
    }

    /// Adds what a cycle shows, and the attacks along a walk.
    fn pumped<'a>(&'a self, walk: Walk, pump: Option<Pump>, mut finding: Finding<'a>) -> Finding<'a> {
        finding.slope_is_real = pump.is_some();
        finding.cycle =
            pump.iter().filter(|_| finding.tight.is_none()).flat_map(|pump| pump.steps.clone()).collect();
        finding.attacks = Some(Box::new(move |breaks| {
            let climbs = witnesses::by_rank(walk, self.bounds.heap, &self.bounds.values);
            climbs.chain(pump.iter().flat_map(Pump::scenes)).find(|scene| breaks(scene))
        }));
        finding
    }

    /// The accountant after a scene.
    fn played(&self, scene: &Scene) -> Stage {
        let mut stage = Stage::new(self.analysis);
        stage.play(&scene.blueprint, scene.action);
        stage
    }

    fn decrease(&self) -> Finding<'_> {
        let (bounds, cases) = (&self.bounds, self.bounds.cases[0]);
        let Some(solved) = &bounds.decrease else {
            return self.pumped(
                Walk::Decrease,
                Pump::unbounded(Walk::Decrease, bounds),
                Finding { cases, ..Finding::default() },
            );
        };
        let below_root = (solved.longest.length > Ratio::one())
            .then(|| witnesses::reaching(Walk::Decrease, bounds.heap, solved));
        let nearest = below_root.map_or(self.constant(Ratio::one(), OpKind::DecreaseKey).nearest, |scene| {
            scene.map(|s| (s, REACHED))
        });
        Finding { tight: bounds.decrease_constant().map(Bound::from), cases, nearest, ..Finding::default() }
    }

    fn disassembly(&self) -> Finding<'_> {
        let (bounds, cases) = (&self.bounds, self.bounds.cases[1]);
        let Some(solved) = &bounds.disassembly else {
            return self.pumped(
                Walk::Disassembly,
                Pump::unbounded(Walk::Disassembly, bounds),
                Finding { cases, ..Finding::default() },
            );
        };
        let tight =
            Some(Bound::from_iter([(Term::K, solved.values.slope), (Term::Constant, solved.longest.length)]));
        let pump = Pump::steepest(Walk::Disassembly, bounds.heap, solved);
        let how = if pump.is_some() {
            "least: a cycle needs the slope, the witness the constant"
        } else {
            "the witness reaches the line"
        };
        let on_line = |scene: &Scene| {
            let counts = self.played(scene).accountant().deletion.counts;
            self.analysis.0.potential.exact(counts.net)
                == solved.values.slope * i128::from(counts.k) + solved.longest.length
        };
        let tall =
            witnesses::by_rank(Walk::Disassembly, bounds.heap, &bounds.values).take(4).filter(on_line).last();
        let nearest = tall
            .or_else(|| witnesses::reaching(Walk::Disassembly, bounds.heap, solved))
            .map(|scene| (scene, how));
        self.pumped(Walk::Disassembly, pump, Finding { tight, cases, nearest, ..Finding::default() })
    }

    fn delete_min(&self) -> Finding<'_> {
        let (bounds, heap, cases) = (&self.bounds, self.bounds.heap, self.bounds.cases[2]);
        let (Some(solved), Some((slope, constant))) = (&bounds.delete_min, bounds.delete_min_line()) else {
            return self.unbounded_delete_min();
        };
        let dearest =
            move |k: i32| witnesses::with_costly_leftovers(self.analysis, costly_delete_min(heap, k), k - 1);
        let cost =
            |k: i32| self.analysis.0.potential.exact(self.played(&dearest(k)).accountant().amortized_units());
        // That family repeats one pattern per rank, and its size is a constant times the least for its rank.
        let slope_is_real = cost(7) - cost(6) == slope && cost(8) - cost(7) == slope;
        let how = if slope_is_real {
            "least in its slope: a family gains that per rank"
        } else {
            "the least that the proof gives; no heap is known to need it"
        };
        Finding {
            tight: Some(Bound::from_iter([(self.logarithm, slope), (Term::Constant, constant)])),
            cases,
            nearest: Some((dearest(5), how)),
            slope_is_real,
            attacks: Some(Box::new(move |breaks| {
                let empty =
                    Scene { blueprint: Blueprint::default(), action: Action::plain(OpKind::DeleteMin) };
                let mut built = std::iter::once(empty).chain((0..=HIGHEST_WITNESS).map(dearest));
                built.find(|scene| breaks(scene)).or_else(|| self.along_dearest_paths(solved, breaks))
            })),
            ..Finding::default()
        }
    }

    fn along_dearest_paths(&self, solved: &Solved, breaks: &dyn Fn(&Scene) -> bool) -> Option<Scene> {
        let with_leftovers = |scene: Scene| {
            let ranks = self.played(&scene).accountant().deletion.counts.k as i32;
            witnesses::with_costly_leftovers(self.analysis, scene, ranks)
        };
        witnesses::by_rank(Walk::DeleteMin, self.bounds.heap, &solved.values)
            .map(with_leftovers)
            .find(|scene| breaks(scene))
    }

    fn unbounded_delete_min(&self) -> Finding<'_> {
        let (bounds, heap) = (&self.bounds, self.bounds.heap);
        let finding = Finding { cases: bounds.cases[2], ..Finding::default() };
        if let Some(pump) = Pump::unbounded(Walk::DeleteMin, bounds).filter(|_| bounds.disassembly.is_none())
        {
            // Matches may pay for what the disassembly adds, so only a heap can settle it.
            return Finding { slope_is_real: false, ..self.pumped(Walk::DeleteMin, Some(pump), finding) };
        }
        let unpaid = |pair: &Pair| pair.repeats(heap) && bounds.values.sum(&pair.form(2)).is_positive();
        let unpaid = Vec::from_iter(Pair::all().filter(unpaid));
        Finding {
            cycle: unpaid.first().map(ToString::to_string).into_iter().collect(),
            attacks: Some(Box::new(move |breaks| {
                let sizes = (0..14).flat_map(|power| unpaid.iter().map(move |&pair| (pair, 1 << power)));
                sizes.map(|(pair, count)| witnesses::pairs(heap, pair, count)).find(|scene| breaks(scene))
            })),
            ..finding
        }
    }

    /// The sum of its two parts. Their witnesses, with a delete as the operation, are its attacks.
    fn delete(&self) -> Option<Finding<'_>> {
        let ((slope, constant), decrease) =
            (self.bounds.delete_min_line()?, self.bounds.decrease_constant()?);
        let as_delete = |(scene, _): (Scene, _)| {
            let node = if scene.action.node == 0 { scene.blueprint.roots[0] } else { scene.action.node };
            Scene { action: Action { op: OpKind::Delete, node }, ..scene }
        };
        Some(Finding {
            tight: Some(Bound::from_iter([(self.logarithm, slope), (Term::Constant, constant + decrease)])),
            cases: 1,
            attacks: Some(Box::new(move |breaks| {
                [self.decrease().nearest, self.delete_min().nearest]
                    .into_iter()
                    .flatten()
                    .map(as_delete)
                    .find(|scene| breaks(scene))
            })),
            ..Finding::default()
        })
    }

    /// What follows from the size lemma, with the thinnest half tree of rank `k` as its witness.
    fn by_size_lemma(&self, tight: Bound, k: i32, how: &'static str) -> Finding<'_> {
        let mut blueprint = Blueprint::default();
        let kind = if self.bounds.heap.is_type2() { Kind::Other } else { Kind::OneOne };
        let child = smallest(&mut blueprint, self.bounds.heap, k - 1, kind);
        blueprint.root(child);
        let scene = Scene { blueprint: blueprint.with_keys(), action: Action::plain(OpKind::DeleteMin) };
        Finding { tight: Some(tight), cases: 1, nearest: Some((scene, how)), ..Finding::default() }
    }

    /// `None` for a measure that the proof does not cover.
    fn find(&self, measure: M) -> Option<Finding<'_>> {
        let (zero, one) = (Ratio::zero(), Ratio::one());
        let fresh_red_stale_yellow = |pair: Pair| {
            pair.reds() == 1
                && [pair.winner, pair.loser]
                    .iter()
                    .all(|root| root.is_fresh() == (root.color() == Color::Red))
        };
        let log_plus =
            |constant: i128| Bound::from_iter([(self.logarithm, one), (Term::Constant, constant.into())]);
        Some(match measure {
            M::MakeHeapAmortized => self.constant(one, OpKind::MakeHeap),
            M::FindMinAmortized => self.constant(one, OpKind::FindMin),
            M::MeldAmortized => self.constant(one, OpKind::Meld),
            M::InsertAmortized => self.constant(self.bounds.insert, OpKind::Insert),
            M::MakeHeapPotential => self.constant(zero, OpKind::MakeHeap),
            M::FindMinPotential => self.constant(zero, OpKind::FindMin),
            M::MeldPotential => self.constant(zero, OpKind::Meld),
            M::InsertPotential => self.constant(self.bounds.insert - one, OpKind::Insert),
            M::AtRoot => self.constant(zero, OpKind::DecreaseKey),
            M::DecreaseKeyAmortized => self.decrease(),
            M::Disassembly => self.disassembly(),
            M::DeleteMinAmortized => self.delete_min(),
            M::DeleteAmortized => self.delete()?,
            M::MatchChange => self.matches(|_| true),
            M::MatchYellowYellow | M::MatchRedYellow | M::MatchRedRed if !self.bounds.heap.is_type2() => {
                let reds = [M::MatchYellowYellow, M::MatchRedYellow, M::MatchRedRed]
                    .iter()
                    .position(|&m| m == measure);
                self.matches(|pair| Some(pair.reds()) == reds)
            }
            M::MatchOrdinary if !self.bounds.heap.is_type2() => {
                self.matches(|pair| !fresh_red_stale_yellow(pair))
            }
            M::MatchFreshRedStaleYellow if !self.bounds.heap.is_type2() => {
                self.matches(fresh_red_stale_yellow)
            }
            M::SizeLemma => self.by_size_lemma(zero.into(), 4, REACHED),
            M::RankHighest => {
                self.by_size_lemma(log_plus(0), 4, "least in its slope: the thinnest trees need it")
            }
            M::MatchesUnmatched => Finding { tight: Some(log_plus(1)), cases: 1, ..Finding::default() },
            M::PotentialNegated => Finding { tight: Some(zero.into()), cases: 1, ..Finding::default() },
            _ => return None,
        })
    }

    fn judge(&self, index: usize, claim: &Claim, origin: &Origin) -> Option<ClaimResult> {
        let (finding, stated) = (self.find(claim.measure)?, claim.bound()?);
        let proved = finding.tight.as_ref().is_some_and(|tight| match claim.relation {
            Relation::Exactly(_) => finding.constant && stated == tight,
            _ => covers(stated, tight),
        });
        let breaks = |scene: &Scene| measure(self.analysis, index, scene).violation.is_some();
        let (nearest, how) = finding.nearest.unzip();
        let attack = || nearest.clone().filter(breaks).or_else(|| finding.attacks.as_ref()?(&breaks));
        let scene = (!proved).then(attack).flatten().or(nearest);
        let replayed = scene.and_then(|scene| replay_scene(self.analysis, index, &scene, origin));
        let mut result = replayed.unwrap_or_else(|| ClaimResult::unexercised(self.analysis, claim));
        let endless = finding.slope_is_real && falls_behind(stated, finding.tight.as_ref());
        let mut how = how.unwrap_or("an upper bound").to_owned();
        if finding.tight.is_none() {
            how = if finding.cycle.is_empty() {
                "the proof finds no bound"
            } else {
                "no bound: the cycle gains on every turn"
            }
            .into();
        } else if how == REACHED
            && result.violation.is_none()
            && result.worst != finding.tight.as_ref().map(|t| t.estimate(&Quantities::default()).0)
        {
            how = "an upper bound: no witness was found that reaches it".to_owned();
        }
        result.verdict = match (result.violation.is_some(), proved) {
            (true, _) => Verdict::Refuted,
            (false, true) => Verdict::Proved,
            (false, false) if endless => {
                how += "; the stated bound fails only on heaps too large to build";
                Verdict::Refuted
            }
            (false, false) => Verdict::Undecided,
        };
        if let Some(failure) = result.violation.as_mut().filter(|_| claim.expected == Expected::Refuted) {
            failure.evidence = None;
        }
        result.checked = finding.cases;
        result.proof = Some(Proof::new(finding.tight.as_ref(), how, finding.cycle));
        Some(result)
    }
}

/// The claims of an analysis that the proof covers, and the certificate for its bounds.
pub fn prove(analysis: &Analysis, origin: &Origin) -> Result<(Outcome, Certificate)> {
    let prover =
        Prover { analysis, bounds: Bounds::of(&analysis.0)?, logarithm: rank_logarithm(analysis.0.heap)? };
    let certificate = Certificate::new(&analysis.0, &prover.bounds);
    checker::check(&certificate)
        .map_err(|why| Error::new(format!("a bug in rpcheck: its own proof does not check: {why}")))?;
    let claims =
        analysis.claims().iter().enumerate().filter_map(|(index, claim)| prover.judge(index, claim, origin));
    Ok((Outcome { claims: claims.collect(), ..Outcome::default() }, certificate))
}
