//! Bounds that are linear in a few quantities, and exact comparison with them.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::cost::Cost;
use crate::heap::variants::rule::SizeLemma;

/// An exact number.
pub type Ratio = num_rational::Ratio<i128>;

/// The nearest double, for display and for filters; never for a verdict.
pub fn approximate(ratio: Ratio) -> f64 {
    *ratio.numer() as f64 / *ratio.denom() as f64
}

/// Something that a bound can have a multiple of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// The base-2 logarithm of n, with n at least 2.
    LgN,
    /// The logarithm of n to the golden ratio, with n at least 2.
    LogPhiN,
    /// The highest rank that n items allow, with n at least 2.
    MaxRank,
    /// Items before the operation.
    N,
    /// The rank of the deleted root.
    K,
    /// Half trees after the disassembly.
    H,
    /// The cost of the operation.
    Cost,
    /// The highest rank after a delete-min, plus one.
    Ranks,
    /// One.
    Constant,
}

impl Term {
    /// Every term, with its name in files and JSON.
    pub const NAMED: [(&str, Self); 9] = [
        ("lg_n", Self::LgN),
        ("log_phi_n", Self::LogPhiN),
        ("max_rank", Self::MaxRank),
        ("n", Self::N),
        ("k", Self::K),
        ("h", Self::H),
        ("cost", Self::Cost),
        ("ranks", Self::Ranks),
        ("constant", Self::Constant),
    ];
}

/// The quantities of one operation. Those that it does not have are 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Quantities {
    /// Items before it.
    pub n: u64,
    /// The rank of the deleted root.
    pub k: i64,
    /// Half trees after the disassembly.
    pub h: i64,
    /// Its cost.
    pub cost: Cost,
    /// The highest rank after a delete-min, plus one.
    pub ranks: i64,
}

/// log_phi 2.
pub const LOG_PHI_2: f64 = 1.440_420_090_412_556_4;

/// A sum of multiples of [`Term`]s, with at most one of the two logarithms.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bound {
    exact: [Ratio; Term::NAMED.len()],
    rough: [f64; Term::NAMED.len()],
    /// What gives [`Term::MaxRank`] its value. An analysis sets it for each of its claims.
    size_lemma: SizeLemma,
}

impl FromIterator<(Term, Ratio)> for Bound {
    fn from_iter<I: IntoIterator<Item = (Term, Ratio)>>(terms: I) -> Self {
        let mut exact = [Ratio::zero(); Term::NAMED.len()];
        for (term, multiple) in terms {
            exact[term as usize] += multiple;
        }
        Self { exact, rough: exact.map(approximate), size_lemma: SizeLemma::default() }
    }
}

impl From<Ratio> for Bound {
    fn from(constant: Ratio) -> Self {
        Self::from_iter([(Term::Constant, constant)])
    }
}

impl Bound {
    /// The multiple of one term.
    pub fn of(&self, term: Term) -> Ratio {
        self.exact[term as usize]
    }

    /// The terms whose multiple is not 0.
    pub fn terms(&self) -> impl Iterator<Item = (Term, Ratio)> + '_ {
        Term::NAMED
            .into_iter()
            .map(|(_, term)| (term, self.of(term)))
            .filter(|(_, multiple)| !multiple.is_zero())
    }

    /// Whether it has no terms but these and a constant.
    pub fn is_in(&self, allowed: &[Term]) -> bool {
        self.terms().all(|(term, _)| term == Term::Constant || allowed.contains(&term))
    }

    /// Says which heap's highest rank it speaks of. Two bounds without that term stay equal whatever their heaps.
    pub fn set_size_lemma(&mut self, size_lemma: SizeLemma) {
        if !self.of(Term::MaxRank).is_zero() {
            self.size_lemma = size_lemma;
        }
    }

    fn max_rank(&self, q: &Quantities) -> i64 {
        self.size_lemma.highest_rank(q.n.max(2))
    }

    /// Its value as a double, and a limit on the error of that.
    #[inline]
    pub fn estimate(&self, q: &Quantities) -> (f64, f64) {
        let [lg, log_phi, per_rank, rough @ ..] = self.rough;
        let per_bit = lg + log_phi * LOG_PHI_2;
        let log = if per_bit == 0.0 { 0.0 } else { per_bit * (q.n.max(2) as f64).log2() };
        let of_rank = if per_rank == 0.0 { 0.0 } else { per_rank * self.max_rank(q) as f64 };
        let values = [q.n as f64, q.k as f64, q.h as f64, q.cost.to_f64(), q.ranks as f64, 1.0];
        let terms = rough.iter().zip(values).map(|(multiple, value)| multiple * value);
        let (sum, size) = terms.fold((log + of_rank, log.abs() + of_rank.abs()), |(sum, size), term| {
            (sum + term, size + term.abs())
        });
        // Rounding loses about 1e-16 of each term; the margin is a million times that.
        (sum, (size + 1.0) * 1e-10)
    }

    /// How `units / scale` compares with the bound, and the bound as a double. Doubles decide only
    /// when the two are far apart.
    #[inline]
    pub fn judge(&self, units: i64, scale: i64, q: &Quantities) -> (Ordering, f64) {
        let ((bound, error), rough) = (self.estimate(q), units as f64 / scale as f64);
        if (rough - bound).abs() > error + rough.abs() * 1e-10 {
            return (rough.total_cmp(&bound), bound);
        }
        (self.compare(Ratio::new(units.into(), scale.into()), q), bound)
    }

    /// How `value` compares with the bound, exactly.
    #[inline(never)]
    pub fn compare(&self, value: Ratio, q: &Quantities) -> Ordering {
        let whole = [
            (Term::MaxRank, self.max_rank(q)),
            (Term::N, q.n as i64),
            (Term::K, q.k),
            (Term::H, q.h),
            (Term::Ranks, q.ranks),
            (Term::Constant, 1),
        ];
        let rest: Ratio = whole.into_iter().map(|(term, value)| self.of(term) * i128::from(value)).sum();
        let value = value - rest - self.of(Term::Cost) * q.cost.exact();
        let golden = !self.of(Term::LogPhiN).is_zero();
        let multiple = self.of(if golden { Term::LogPhiN } else { Term::LgN });
        if multiple.is_zero() {
            return value.cmp(&Ratio::zero());
        }
        let order = compare_with_log(value / multiple, q.n.max(2), golden);
        if multiple.is_negative() { order.reverse() } else { order }
    }
}

/// lg x times 2^bits, within 2. `x` is at least 1, and is given times 2^(bits + 8).
fn fixed_lg(x: BigInt, bits: u64) -> BigInt {
    let point = bits + 8;
    let whole = x.bits() - 1 - point;
    // Squaring doubles the logarithm, which brings its next bit before the point.
    let next = |(lg, x): (BigInt, BigInt), _| {
        let square = (&x * &x) >> point;
        let bit = square.bits() - 1 - point;
        (lg * 2 + bit, square >> bit)
    };
    (0..bits).fold((whole.into(), x >> whole), next).0
}

/// How p/q compares with the logarithm of `n`, to base phi if `golden` and else 2.
///
/// That logarithm is irrational unless it is lg of a power of 2, so enough bits of it always decide.
pub fn compare_with_log(ratio: Ratio, n: u64, golden: bool) -> Ordering {
    if !golden && n.is_power_of_two() {
        return ratio.cmp(&i128::from(n.ilog2()).into());
    }
    let (p, q, mut bits) = (BigInt::from(*ratio.numer()), BigInt::from(*ratio.denom()), 64u64);
    loop {
        let one: BigInt = BigInt::one() << (bits + 8);
        let root_five: BigInt = (BigInt::from(5) << (2 * (bits + 8))).sqrt();
        let base = if golden { (root_five + &one) / 2 } else { &one * 2 };
        let gap = &p * fixed_lg(base, bits) - &q * fixed_lg(one * n, bits);
        if gap.abs() > (p.abs() + &q) * 4 {
            return gap.cmp(&BigInt::zero());
        }
        bits *= 2;
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.terms().next().is_none() {
            return f.write_str("0");
        }
        for (index, (term, multiple)) in self.terms().enumerate() {
            f.write_str(match (index, multiple.is_negative()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            let name = Term::NAMED[term as usize].0.replace("_n", " n");
            match multiple.abs() {
                size if term == Term::Constant => write!(f, "{size}")?,
                size if size.is_one() => f.write_str(&name)?,
                size => write!(f, "{size} {name}")?,
            }
        }
        Ok(())
    }
}
