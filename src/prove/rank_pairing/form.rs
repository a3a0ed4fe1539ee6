//! Amortized costs as sums in which the weights are still unknowns.

use num_traits::Zero;

use crate::accountant::claims::bound::Ratio;
use crate::accountant::potential::Potential;
use crate::accountant::shape::{Kind, Shape};

/// What a [`Form`] adds up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// The weight of a shape's class.
    Weight(Shape),
    /// The multiple of the rank.
    PerRank,
    /// One half.
    Half,
    /// The slope of the bound being proved.
    Slope,
    /// The most that the matches and the leftover at one rank can cost, given the child of the last
    /// fresh root there if that is known.
    Bucket(Option<Kind>),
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
    /// The buckets, by the kind of the last fresh root's child. `Missing` stands for a child that is not known.
    pub buckets: [Ratio; 3],
}

impl SymbolValues {
    /// A potential's weights, with 0 for the rest.
    pub fn of(potential: &Potential) -> Self {
        let weights = potential.weight_units.iter().map(|&units| potential.exact(units)).collect();
        Self { weights, per_rank: potential.per_rank, slope: Ratio::zero(), buckets: [Ratio::zero(); 3] }
    }

    /// The value of one symbol.
    pub fn get(&self, symbol: Symbol) -> Ratio {
        match symbol {
            Symbol::Weight(shape) => self.weights[usize::from(shape.0)],
            Symbol::PerRank => self.per_rank,
            Symbol::Half => Ratio::new(1, 2),
            Symbol::Slope => self.slope,
            Symbol::Bucket(kind) => self.buckets[kind.unwrap_or(Kind::Missing) as usize],
        }
    }

    /// The value of a sum.
    pub fn sum(&self, form: &Form) -> Ratio {
        form.0.iter().map(|&(symbol, multiple)| self.get(symbol) * i128::from(multiple)).sum()
    }

    /// A denominator that all values share.
    pub fn denominator(&self) -> i128 {
        let all = self.weights.iter().chain(&self.buckets).chain([&self.per_rank, &self.slope]);
        // The 2 is the denominator of `Symbol::Half`.
        all.fold(2, |common, value| num_integer::lcm(common, *value.denom()))
    }
}
