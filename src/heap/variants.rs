//! A policy chosen at run time, for the verifier.

use super::arena::Rank;
use super::event::Listen;
use super::pass::Pass;
use super::policy::{Rules, Type1FreshFirst, Type1RedFirst, Type2};

/// Every heap that the verifier can run. The library's own policies are called, not copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// [`Type2`].
    Type2,
    /// [`Type1RedFirst`].
    Type1RedFirst,
    /// [`Type1FreshFirst`].
    Type1FreshFirst,
}

impl Variant {
    /// Each variant under the name that an analysis file gives it.
    pub const NAMED: [(&str, Self); 3] = [
        ("type2", Self::Type2),
        ("type1-red-first", Self::Type1RedFirst),
        ("type1-fresh-first", Self::Type1FreshFirst),
    ];

    /// Whether ranks follow the type-2 rule.
    pub fn is_type2(self) -> bool {
        matches!(self, Self::Type2)
    }
}

impl Rules for Variant {
    type Pending = ();

    #[inline(always)]
    fn rank(&self, ord: Rank, unord: Rank) -> Rank {
        if self.is_type2() { Type2.rank(ord, unord) } else { Type1FreshFirst.rank(ord, unord) }
    }

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        match self {
            Self::Type2 => Type2.play(pass),
            Self::Type1RedFirst => Type1RedFirst.play(pass),
            Self::Type1FreshFirst => Type1FreshFirst.play(pass),
        }
    }
}
