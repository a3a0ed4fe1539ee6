//! How a stated bound stands to a proved one, for all n at once.

use std::cmp::Ordering;

use num_traits::{Signed, Zero};

use super::checker::Proved;
use crate::accountant::claims::bound::{Bound, Quantities, Ratio, Term};

/// With a 3 in the rule, the least sizes are at least the powers of the real root of x^3 = x^2 + 1, and grow as they
/// do. A doubling of the items then allows 1.81336... ranks, which lies between these two numbers.
const RANKS_PER_DOUBLING: [Ratio; 2] = [Ratio::new_raw(18133, 10000), Ratio::new_raw(3627, 2000)];

/// Compares the logarithmic terms of `a`, plus `constants`, with those of `b` at n = 2, where lg n is 1.
fn compare_logs(a: &Bound, b: &Bound, constants: Ratio) -> Ordering {
    let golden = Bound::from_iter([(Term::LogPhiN, b.of(Term::LogPhiN) - a.of(Term::LogPhiN))]);
    golden.compare(a.of(Term::LgN) - b.of(Term::LgN) + constants, &Quantities::default())
}

/// So many times `max_rank` as a multiple of a logarithm. Where that has no name, `per_doubling` stands for it.
fn as_logarithm(proved: &Proved, multiple: Ratio, per_doubling: Ratio) -> Option<Bound> {
    let term = match proved.logarithm? {
        Term::MaxRank => (Term::LgN, multiple * per_doubling),
        logarithm => (logarithm, multiple),
    };
    Some(Bound::from_iter([term]))
}

/// Whether `stated` is at least `tight`, which has no logarithm, whatever the quantities.
fn covers(stated: &Bound, tight: &Bound, proved: &Proved) -> bool {
    let mut constants = stated.of(Term::Constant) - tight.of(Term::Constant);
    let missing_ranks = tight.of(Term::MaxRank) - stated.of(Term::MaxRank);
    // The stated logarithm must make up for a missing multiple of `max_rank`. A spare one is worth at least 1.
    let logarithm = if missing_ranks.is_positive() {
        let [_, at_most] = RANKS_PER_DOUBLING;
        let Some(logarithm) = as_logarithm(proved, missing_ranks, at_most) else { return false };
        logarithm
    } else {
        constants -= missing_ranks;
        Bound::default()
    };
    // Both logarithms are multiples of lg n, which is at least 1. So the stated bound is enough if it grows
    // at least as fast in lg n and is no lower at n = 2.
    [Term::N, Term::K, Term::H, Term::Cost, Term::Ranks].iter().all(|&term| stated.of(term) >= tight.of(term))
        && compare_logs(stated, &logarithm, Ratio::zero()).is_ge()
        && compare_logs(stated, &logarithm, constants).is_ge()
}

/// Whether `stated` follows from `tight`, which is one of the proved bounds.
pub fn follows(stated: &Bound, tight: &Bound, proved: &Proved) -> bool {
    [false, true].into_iter().any(|for_k_too| covers(stated, &proved.in_max_rank(tight, for_k_too), proved))
}

/// Whether `stated` falls ever further behind `tight` on heaps whose size is a constant times the least for their rank.
pub fn falls_behind(stated: &Bound, tight: Option<&Bound>, proved: &Proved) -> bool {
    match tight {
        // An excess that grows with each turn of a cycle beats any constant.
        None => stated.is_in(&[]),
        Some(tight) if tight.is_in(&[Term::K]) => {
            stated.is_in(&[Term::K]) && stated.of(Term::K) < tight.of(Term::K)
        }
        Some(tight) => {
            let missing_ranks = proved.in_max_rank(tight, false).of(Term::MaxRank) - stated.of(Term::MaxRank);
            let [at_least, _] = RANKS_PER_DOUBLING;
            stated.is_in(&[Term::LgN, Term::LogPhiN, Term::MaxRank])
                && missing_ranks.is_positive()
                && as_logarithm(proved, missing_ranks, at_least)
                    .is_some_and(|logarithm| compare_logs(stated, &logarithm, Ratio::zero()).is_lt())
        }
    }
}
