//! Amortized costs as sums in which the weights are still unknowns.

use num_traits::Zero;

use crate::accountant::analysis::Analysis;
use crate::accountant::claims::bound::Ratio;
use crate::accountant::prices::{Price, PriceList};

/// What a [`Form`] adds up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// The weight of a shape's class.
    Weight(u8),
    /// The multiple of the rank, or in the one-tree heap of the slack.
    PerRank,
    /// A price of the cost model.
    Price(Price),
    /// The slope of the bound being proved.
    Slope,
    /// One of three numbers that stand for the most that some part of a delete-min can cost. The heap's model says
    /// which. Number 0 is charged once for each rank.
    Charge(usize),
}

/// A sum of whole multiples of symbols, sorted, with none twice and none 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form(pub Vec<(Symbol, i32)>);

impl FromIterator<(Symbol, i32)> for Form {
    fn from_iter<I: IntoIterator<Item = (Symbol, i32)>>(terms: I) -> Self {
        let mut terms = Vec::from_iter(terms);
        terms.sort_unstable();
        // Sorting has put equal symbols side by side; each run is added into its first term.
        terms.dedup_by(|(symbol, more), (kept, sum)| (symbol == kept).then(|| *sum += *more).is_some());
        terms.retain(|&(_, multiple)| multiple != 0);
        Self(terms)
    }
}

impl<'a> std::iter::Sum<&'a Form> for Form {
    fn sum<I: Iterator<Item = &'a Form>>(forms: I) -> Self {
        forms.flat_map(|form| form.0.iter().copied()).collect()
    }
}

impl Form {
    /// The multiple of one symbol.
    pub fn of(&self, symbol: Symbol) -> i32 {
        self.0.iter().find(|(known, _)| *known == symbol).map_or(0, |&(_, multiple)| multiple)
    }

    /// The sum with further terms.
    #[must_use]
    pub fn plus(&self, terms: impl IntoIterator<Item = (Symbol, i32)>) -> Self {
        self.0.iter().copied().chain(terms).collect()
    }

    /// The change in potential alone.
    #[must_use]
    pub fn without_prices(&self) -> Self {
        self.0.iter().copied().filter(|(symbol, _)| !matches!(symbol, Symbol::Price(_))).collect()
    }
}

/// A value for every symbol.
#[derive(Clone, Debug)]
pub struct SymbolValues {
    /// By shape, its weight.
    pub weights: Vec<Ratio>,
    /// The multiple of the rank.
    pub per_rank: Ratio,
    /// The slope.
    pub slope: Ratio,
    /// The charges.
    pub charges: [Ratio; 3],
    /// The prices.
    pub prices: PriceList,
}

impl SymbolValues {
    /// An analysis's weights and prices, with 0 for the rest.
    pub fn of(analysis: &Analysis) -> Self {
        let potential = analysis.potential();
        Self {
            weights: potential.weight_units.iter().map(|&units| potential.exact(units)).collect(),
            // No heap has both.
            per_rank: potential.per_rank + potential.per_slack,
            slope: Ratio::zero(),
            charges: [Ratio::zero(); 3],
            prices: analysis.prices().list(),
        }
    }

    /// The value of one symbol.
    pub fn get(&self, symbol: Symbol) -> Ratio {
        match symbol {
            Symbol::Weight(shape) => self.weights[usize::from(shape)],
            Symbol::PerRank => self.per_rank,
            Symbol::Price(price) => self.prices[price as usize],
            Symbol::Slope => self.slope,
            Symbol::Charge(number) => self.charges[number],
        }
    }

    /// The value of a sum.
    pub fn sum(&self, form: &Form) -> Ratio {
        form.0.iter().map(|&(symbol, multiple)| self.get(symbol) * i128::from(multiple)).sum()
    }

    /// A denominator that all values share.
    pub fn denominator(&self) -> i128 {
        let all =
            self.weights.iter().chain(&self.charges).chain(&self.prices).chain([&self.per_rank, &self.slope]);
        all.fold(1, |common, value| num_integer::lcm(common, *value.denom()))
    }
}
