//! The list of families. A new kind of heap is added here, in the call of `register!`.
//!
//! The heap's moves and the books are generic over the keys and lie on the hot path, so they are reached
//! through enums. All else goes through [`Heap::family`].

use super::catalog::{Catalog, Files};
#[cfg(feature = "cli")]
use super::experiment::{AimedRun, Experiment};
use super::interface::{Family, Profile};
use crate::accountant::account::{Account, Books};
use crate::accountant::books::fibonacci::FibonacciBooks;
use crate::accountant::books::half_trees::HalfTreeBooks;
use crate::accountant::potential::Potential;
use crate::accountant::tags::NodeTags;
#[cfg(feature = "harness")]
use crate::check::workloads::generator::Generator;
use crate::heap::arena::{Arena, Id};
use crate::heap::delayed::Pending;
use crate::heap::event::{Event, Listen};
use crate::heap::forest::Forest;
use crate::heap::pass::Pass;
use crate::heap::policy::Rules;

/// One family's catalog, with its type forgotten.
pub struct Listing {
    /// See [`Catalog::HEAPS`].
    pub heaps: Vec<(&'static str, Heap)>,
    /// See [`Catalog::ANALYSES`].
    pub analyses: Files,
    /// See [`Catalog::OPEN_QUESTIONS`].
    pub open_questions: Files,
    /// See [`Catalog::MAIN_ANALYSES`].
    #[cfg(feature = "harness")]
    pub main_analyses: &'static [&'static str],
    /// See [`Catalog::AUDITED`].
    #[cfg(feature = "harness")]
    pub audited: &'static [&'static str],
    /// See [`Catalog::GROUPS`].
    pub groups: Files,
    /// See [`Catalog::WITNESSES`].
    #[cfg(feature = "harness")]
    pub witnesses: Files,
    /// See [`Catalog::GENERATORS`].
    #[cfg(feature = "harness")]
    pub generators: &'static [Generator],
    /// See [`Catalog::EXPERIMENTS`].
    #[cfg(feature = "cli")]
    pub experiments: &'static [Experiment],
}

impl Listing {
    fn of<F: Catalog + Into<Heap>>() -> Self {
        Self {
            heaps: F::HEAPS.iter().map(|&(name, heap)| (name, heap.into())).collect(),
            analyses: F::ANALYSES,
            open_questions: F::OPEN_QUESTIONS,
            #[cfg(feature = "harness")]
            main_analyses: F::MAIN_ANALYSES,
            #[cfg(feature = "harness")]
            audited: F::AUDITED,
            groups: F::GROUPS,
            #[cfg(feature = "harness")]
            witnesses: F::WITNESSES,
            #[cfg(feature = "harness")]
            generators: F::GENERATORS,
            #[cfg(feature = "cli")]
            experiments: F::EXPERIMENTS,
        }
    }
}

/// Takes each kind of books, with the families that keep such books.
macro_rules! register {
    ($($books:ident { $($folder:ident::$family:ident),* $(,)? })*) => {
        /// A heap of any family, as a policy that is chosen at run time.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Heap {
            $($(#[doc = concat!("A heap of `", stringify!($folder), "`.")] $family(super::$folder::$family),)*)*
        }

        /// The books of any family.
        #[derive(Clone)]
        #[allow(clippy::large_enum_variant, reason = "an accountant has only one, and reads it at every event")]
        pub enum AnyBooks {
            $(#[doc = concat!("See [`", stringify!($books), "`].")] $books($books),)*
        }

        $($(impl From<super::$folder::$family> for Heap {
            fn from(heap: super::$folder::$family) -> Self {
                Self::$family(heap)
            }
        })*)*

        /// Every family's catalog.
        pub fn families() -> Vec<Listing> {
            vec![$($(Listing::of::<super::$folder::$family>(),)*)*]
        }

        /// Evaluates `$body` with `$inner` bound to what a [`Heap`] holds.
        macro_rules! with_heap {
            ($value:expr, $inner:ident => $body:expr) => {
                match $value { $($(Heap::$family($inner) => $body,)*)* }
            };
        }

        /// The same for an [`AnyBooks`].
        macro_rules! with_books {
            ($value:expr, $inner:ident => $body:expr) => {
                match $value { $(AnyBooks::$books($inner) => $body,)* }
            };
        }

        impl Heap {
            /// Empty books for this heap.
            pub fn open_books(&self, account: &Account) -> AnyBooks {
                match self { $($(Self::$family(heap) => AnyBooks::$books(heap.open_books(account)),)*)* }
            }

            /// The heap that a [`Family`] stands for.
            #[cfg(feature = "harness")]
            pub fn of(family: &dyn Family) -> Option<Self> {
                None$($(.or(family.downcast().map(Self::$family)))*)*
            }

            /// The catalog of its family.
            #[cfg(feature = "harness")]
            pub fn catalog(&self) -> Listing {
                match self { $($(Self::$family(_) => Listing::of::<super::$folder::$family>(),)*)* }
            }
        }
    };
}

register! {
    HalfTreeBooks { rank_pairing::RankPairing, tournament::Tournament, binomial::Binomial, simpler::Simpler }
    FibonacciBooks { fibonacci::Fibonacci }
}

impl Heap {
    /// All that its family can tell of it.
    pub fn family(&self) -> &dyn Family {
        with_heap!(self, heap => heap)
    }

    /// What it does and does not do.
    #[inline]
    pub fn profile(&self) -> Profile {
        with_heap!(self, heap => heap.profile())
    }

    /// See [`Family::with_parameter`].
    pub fn with_parameter(&self, value: i32) -> Option<Self> {
        with_heap!(self, heap => heap.with_parameter(value).map(Self::from))
    }

    /// See [`Catalog::aimed_runs`].
    #[cfg(feature = "cli")]
    pub fn aimed_runs(&self) -> Vec<AimedRun> {
        with_heap!(self, heap => heap.aimed_runs())
    }
}

impl Rules for Heap {
    type Pending = Pending;

    fn play<K: Ord, V, O: Listen<K>>(&self, pass: &mut Pass<'_, K, V, O>) {
        with_heap!(self, heap => heap.play(pass));
    }

    fn unite<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, first: Id, other: Id) -> Id {
        with_heap!(self, heap => heap.unite(forest, first, other))
    }

    fn disassemble<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, root: Id, rest: Id) -> Id {
        with_heap!(self, heap => heap.disassemble(forest, root, rest))
    }

    fn needs_cut<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) -> bool {
        with_heap!(self, heap => heap.needs_cut(forest, node))
    }

    fn detach<K: Ord, V, O: Listen<K>>(&self, forest: &mut Forest<K, V, O>, node: Id) {
        with_heap!(self, heap => heap.detach(forest, node));
    }

    fn delays_cuts(&self) -> bool {
        self.profile().delays_cuts
    }
}

impl Books for AnyBooks {
    // Inlined where the event is known, this leaves one call to the code for that event.
    #[inline(always)]
    fn listen<K, V>(&mut self, event: Event, arena: &Arena<K, V>, account: &mut Account) {
        with_books!(self, books => books.listen(event, arena, account));
    }

    #[cfg(feature = "harness")]
    fn adopt<K, V>(&mut self, node: Id, arena: &Arena<K, V>, account: &mut Account) {
        with_books!(self, books => books.adopt(node, arena, account));
    }

    fn tags(&self, node: Id, function: &Potential) -> NodeTags {
        with_books!(self, books => books.tags(node, function))
    }
}
