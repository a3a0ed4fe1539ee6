//! The linear program of one class set. The solver's doubles are hints: whatever is returned has been
//! turned into fractions and checked exactly.

use good_lp::{Expression, ProblemVariables, ResolutionError, Solution as _, SolverModel, microlp, variable};
use num_traits::{Signed, Zero};

use super::rows::{Inequality, Quantity, Reason, WalkPart};
use super::vertex::{BigRatio, exact_vertex, value_at};
use crate::accountant::claims::bound::{Ratio, approximate};
use crate::accountant::prices::PriceList;
use crate::error::{Error, Result, bail};
use crate::prove::bounds::Bounds;
use crate::prove::form::{Symbol, SymbolValues};
use crate::prove::graph::{GraphScope, WalkGraph};
use crate::prove::walk::Walk;

/// The unknowns are the four bounds, the three charges, the multiple of the rank, and the
/// classes' weights. Only the delete-min's constant can be negative.
const FREE: usize = Quantity::DeleteMinConstant as usize;
const CHARGES: usize = 4;
const PER_RANK: usize = 7;
const WEIGHTS: usize = 8;

/// The search gives up at this many inequalities.
const MAX_ROWS: usize = 5000;

/// A value for each unknown.
pub struct Solution {
    unknowns: Vec<Ratio>,
    /// The values of the unknowns, in the form that the proof's graphs take.
    pub values: SymbolValues,
}

impl Solution {
    /// One of its bounds.
    pub fn bound(&self, quantity: Quantity) -> Ratio {
        self.unknowns[quantity as usize]
    }
}

/// `multiples . unknowns + constant`.
#[derive(Clone, PartialEq)]
pub struct Linear {
    /// By unknown, its coefficient.
    pub multiples: Vec<Ratio>,
    /// The term with no unknown.
    pub constant: Ratio,
}

impl Linear {
    fn at(&self, unknowns: &[Ratio]) -> Ratio {
        self.multiples.iter().zip(unknowns).map(|(multiple, value)| multiple * value).sum::<Ratio>()
            + self.constant
    }
}

/// The simplest fraction that a double could stand for, by continued fractions.
fn fraction(value: f64) -> Ratio {
    let mut rest = value;
    // The last two convergents, each as its numerator and denominator.
    let mut earlier = (0, 1);
    let mut last = (1, 0);
    loop {
        let whole = rest.floor() as i128;
        let next = (whole * last.0 + earlier.0, whole * last.1 + earlier.1);
        earlier = last;
        last = next;
        if (value - last.0 as f64 / last.1 as f64).abs() < 1e-7 {
            return Ratio::new(last.0, last.1);
        }
        rest = 1.0 / (rest - rest.floor());
    }
}

fn fractions(values: &[f64]) -> Vec<Ratio> {
    values.iter().copied().map(fraction).collect()
}

/// Doubles as multiples of 2^-30, so that the graphs can take any point that the solver passes through.
fn on_grid(values: &[f64]) -> Vec<Ratio> {
    values.iter().map(|value| Ratio::new((value * f64::from(1 << 30)).round() as i128, 1 << 30)).collect()
}

/// Minimises `objective` where every inequality is at most 0 and every equation is 0. Only the unknown
/// `free` may be negative. `None` if there is no such point.
fn minimize(
    objective: &[Ratio],
    free: Option<usize>,
    inequalities: &[Linear],
    equations: &[Linear],
) -> Result<Option<Vec<f64>>> {
    let mut problem = ProblemVariables::new();
    let unknowns = Vec::from_iter(
        (0..objective.len())
            .map(|index| problem.add(if Some(index) == free { variable() } else { variable().min(0) })),
    );
    let sum = |multiples: &[Ratio]| -> Expression {
        multiples
            .iter()
            .zip(&unknowns)
            .filter(|(multiple, _)| !multiple.is_zero())
            .map(|(&multiple, &x)| approximate(multiple) * x)
            .sum()
    };
    let at_most = inequalities.iter().map(|row| sum(&row.multiples).leq(-approximate(row.constant)));
    let exactly = equations.iter().map(|row| sum(&row.multiples).eq(-approximate(row.constant)));
    match problem.minimise(sum(objective)).using(microlp).with_all(at_most.chain(exactly)).solve() {
        Ok(solution) => Ok(Some(unknowns.iter().map(|&x| solution.value(x)).collect())),
        Err(ResolutionError::Infeasible) => Ok(None),
        Err(error) => bail!("the LP solver failed: {error}"),
    }
}

/// Rows with their multipliers. Their sum shows that no potential does better.
pub type DualCertificate = Vec<(BigRatio, Inequality)>;

/// The inequalities found so far for one class set.
pub struct LinearProgram {
    prices: PriceList,
    /// The shapes of each class.
    partition: Vec<Vec<u8>>,
    limits: Vec<Inequality>,
    rows: Vec<Inequality>,
    /// The real walks first, so that a certificate needs no others if that can be.
    graphs: Vec<(Walk, WalkGraph)>,
}

impl LinearProgram {
    /// The program in which each class has one weight, and the bounds have these limits.
    pub fn new(start: &Bounds, partition: Vec<Vec<u8>>, limits: Vec<Inequality>) -> Self {
        let model = &start.model;
        let prices = start.values.prices;
        let walks = [Walk::Decrease, Walk::DeleteMin];
        let walks = walks
            .into_iter()
            .filter(|&walk| walk != Walk::Decrease || model.heap().profile().has_decrease_key);
        let graphs = [GraphScope::UpTo(2), GraphScope::Real, GraphScope::All].into_iter();
        let graphs = graphs
            .flat_map(|scope| walks.clone().map(move |walk| (walk, WalkGraph::new(walk, model, scope))));
        Self {
            prices,
            partition,
            limits,
            rows: Inequality::fixed(&**model, &prices),
            graphs: graphs.collect(),
        }
    }

    /// The number of classes.
    pub fn classes(&self) -> usize {
        self.partition.len()
    }

    /// The vector with 1 for each unknown that `index` selects, and 0 for the others.
    pub fn indicator(&self, index: impl Fn(usize) -> bool) -> Vec<Ratio> {
        (0..WEIGHTS + self.classes()).map(|other| i128::from(index(other)).into()).collect()
    }

    fn linear(&self, row: &Inequality) -> Linear {
        let price = |&(symbol, multiple): &(Symbol, i32)| match symbol {
            Symbol::Price(price) => self.prices[price as usize] * i128::from(multiple),
            _ => Ratio::zero(),
        };
        let mut linear = Linear {
            multiples: self.indicator(|_| false),
            constant: row.constant + row.form.0.iter().map(price).sum::<Ratio>(),
        };
        let index = |symbol| match symbol {
            Symbol::Weight(shape) => {
                self.partition.iter().position(|class| class.contains(&shape)).map(|class| WEIGHTS + class)
            }
            Symbol::PerRank => Some(PER_RANK),
            Symbol::Slope => Some(Quantity::DeleteMin as usize),
            Symbol::Charge(number) => Some(CHARGES + number),
            Symbol::Price(_) => None,
        };
        let terms = row.form.0.iter().filter_map(|&(symbol, multiple)| Some((index(symbol)?, multiple)));
        for (index, multiple) in
            terms.chain(row.quantity.map(|(quantity, multiple)| (quantity as usize, multiple)))
        {
            linear.multiples[index] += i128::from(multiple);
        }
        linear
    }

    fn solution(&self, unknowns: Vec<Ratio>) -> Solution {
        let mut weights = vec![Ratio::zero(); 256];
        for (class, &weight) in self.partition.iter().zip(&unknowns[WEIGHTS..]) {
            class.iter().for_each(|&shape| weights[usize::from(shape)] = weight);
        }
        let slope = unknowns[Quantity::DeleteMin as usize];
        let charges = [0, 1, 2].map(|number| unknowns[CHARGES + number]);
        Solution {
            values: SymbolValues {
                weights,
                per_rank: unknowns[PER_RANK],
                slope,
                charges,
                prices: self.prices,
            },
            unknowns,
        }
    }

    /// For each kind of walk, a walk or a cycle that breaks the solution's bounds by more than `leeway` a step.
    fn counterexamples(&self, solution: &Solution, leeway: Ratio) -> Vec<Inequality> {
        let find = |(walk, bound): (Walk, Quantity)| {
            let mut graphs = self.graphs.iter().filter(|(own, _)| *own == walk);
            graphs.find_map(|(_, graph)| match graph.longest_within(&solution.values, leeway) {
                Ok(longest) => (longest.length > solution.bound(bound))
                    .then(|| Inequality::of_walk(walk, graph, &longest.path, WalkPart::WholeWalk)),
                Err(cycle) => Some(Inequality::of_walk(walk, graph, &cycle, WalkPart::Cycle)),
            })
        };
        [(Walk::Decrease, Quantity::DecreaseKey), (Walk::DeleteMin, Quantity::DeleteMinConstant)]
            .into_iter()
            .filter_map(find)
            .collect()
    }

    /// Adds inequalities until the LP's best point holds for all n, or `enough` accepts it as it is.
    fn add_rows_until_sound(
        &mut self,
        objective: &[Ratio],
        limits: &[Inequality],
        enough: impl Fn(&[f64]) -> bool,
    ) -> Result<Option<Vec<f64>>> {
        let mut known = Vec::from_iter(self.rows.iter().chain(limits).map(|row| self.linear(row)));
        while known.len() < MAX_ROWS {
            let Some(point) = minimize(objective, Some(FREE), &known, &[])? else { return Ok(None) };
            let rows = if enough(&point) {
                Vec::new()
            } else {
                self.counterexamples(&self.solution(on_grid(&point)), Ratio::new(1, 1 << 20))
            };
            if rows.is_empty() {
                return Ok(Some(point));
            }
            known.extend(rows.iter().map(|row| self.linear(row)));
            self.rows.extend(rows);
        }
        bail!("the search did not settle within {MAX_ROWS} inequalities")
    }

    /// The solution with the least of a bound that holds for all n within these limits, if there is one.
    fn optimize(&mut self, quantity: Quantity, limits: &[Inequality]) -> Result<Option<Solution>> {
        // A slight pull toward small weights keeps the solver from wandering among equally good points.
        let pull = self.indicator(|index| index != FREE);
        let index = quantity as usize;
        let objective = self.indicator(|other| other == index);
        let pulled = Vec::from_iter(objective.iter().zip(pull).map(|(own, pull)| own + pull / 10_000));
        let Some(near) = self.add_rows_until_sound(&pulled, limits, |_| false)? else { return Ok(None) };
        // The pull may have cost something in the bound itself, so the search is repeated without it.
        let is_as_good = |point: &[f64]| point[index] > near[index] - 1e-7;
        let better =
            self.add_rows_until_sound(&objective, limits, is_as_good)?.filter(|point| !is_as_good(point));
        let unknowns = fractions(&better.unwrap_or(near));
        // A huge common denominator would overflow the exact search of the graphs.
        let common = unknowns
            .iter()
            .try_fold(1, |common, x| Some(num_integer::lcm(common, *x.denom())).filter(|&c| c < 1 << 40));
        // The fractions are only guessed from doubles, so every row and every walk is checked exactly.
        let solution = common.map(|_| self.solution(unknowns)).filter(|solution| {
            !self.rows.iter().chain(limits).any(|row| self.linear(row).at(&solution.unknowns).is_positive())
                && !solution.unknowns[PER_RANK..].iter().any(Ratio::is_negative)
                && self.counterexamples(solution, Ratio::zero()).is_empty()
        });
        solution.map(Some).ok_or_else(|| {
            Error::new("the LP solver's answer is not near enough to fractions that hold exactly")
        })
    }

    /// Multipliers that add the rows up to `goal`, or to something stronger as weights are not negative.
    pub fn derive(&self, goal: &Linear, limits: &[Inequality]) -> Result<DualCertificate> {
        let rows = Vec::from_iter(self.rows.iter().chain(limits));
        let linear = Vec::from_iter(rows.iter().map(|row| self.linear(row)));
        // For each unknown, and then the constant: the goal's part less the sum's. None may be positive.
        let shortfall = |part: &dyn Fn(&Linear) -> Ratio| Linear {
            multiples: linear.iter().map(|row| -part(row)).collect(),
            constant: part(goal),
        };
        let mut shortfalls =
            Vec::from_iter((0..goal.multiples.len()).map(|index| shortfall(&|row| row.multiples[index])));
        shortfalls.push(shortfall(&|row| row.constant));
        // The free unknown can have either sign, so its multiples must cancel exactly.
        let equations = [shortfalls.remove(FREE)];
        let inequalities = shortfalls;
        // Proof steps get a high price, so that the certificate rests on real operations alone if it can.
        let prices = Vec::from_iter(
            rows.iter().map(|row| Ratio::from(if row.basis == Reason::Operation { 1 } else { 1000 })),
        );
        let times = minimize(&prices, None, &inequalities, &equations)?
            .map(|times| exact_vertex(&times, equations.iter().chain(&inequalities)))
            .filter(|times| {
                !times.iter().any(BigRatio::is_negative)
                    && equations.iter().all(|shortfall| value_at(shortfall, times).is_zero())
                    && !inequalities.iter().any(|shortfall| value_at(shortfall, times).is_positive())
            });
        let times = times.ok_or_else(|| Error::new("the LP solver's dual does not check exactly"))?;
        Ok(times
            .into_iter()
            .zip(rows)
            .filter(|(times, _)| !times.is_zero())
            .map(|(times, row)| (times, row.clone()))
            .collect())
    }

    /// The best potential, with the proof that none has a lower `first`; or the proof that there is none.
    /// Among equals it lowers the other bounds in turn, and then the weights.
    pub fn solve(mut self, first: Quantity) -> Result<(Option<Solution>, DualCertificate)> {
        let mut limits = self.limits.clone();
        let Some(mut best) = self.optimize(first, &limits)? else {
            // If there is no potential even without the limits, that is the stronger thing to show.
            if self.optimize(first, &[])?.is_none() {
                limits.clear();
            }
            // Rows that add up to 1 <= 0 have no solution (Farkas's lemma).
            let absurd = Linear { multiples: self.indicator(|_| false), constant: 1.into() };
            return Ok((None, self.derive(&absurd, &limits)?));
        };
        let multiples =
            self.indicator(|index| index == first as usize).iter().map(|multiple| -multiple).collect();
        let certificate = self.derive(&Linear { multiples, constant: best.bound(first) }, &limits)?;
        for (settled, next) in Quantity::order(first).zip(Quantity::order(first).skip(1)) {
            // Each bound is fixed at its best value before the next one is lowered.
            limits.push(Inequality::limit(settled, best.bound(settled)));
            best = self.optimize(next, &limits)?.unwrap_or(best);
        }
        Ok((Some(best), certificate))
    }
}
