//! The accountant, which observes a heap and holds each operation to its amortized bound.
//!
//! # The route of one key decrease
//!
//! The heap has no potential. It only reports its moves as events, and `listen.rs` hands each event on.
//!
//! 1. `Begin`: [`amortized`] notes the potential before the operation.
//! 2. `Cut`: the heap has cut the node x loose. The [`books`], in `books/half_trees/decrease.rs`, give x and its old
//!    parent new [`tags`]. Each new tag changes the [`potential`] by the difference between two weights and ranks.
//! 3. `Stepped`, once for each rank step: the books tag that ancestor again, and count the step.
//! 4. `Detached`: the books show the whole path to the proof's [`steps`], such as `steps/rank_pairing/type2.rs`. Those
//!    measure each quantity that the paper's argument bounds.
//! 5. `Decreased`: `end_decrease` in [`amortized`] prices the steps, and adds the change in potential. It hands the sum
//!    to the claim checker in [`claims`], as the measure `decrease-key.amortized`.
//! 6. The claim checker compares the sum with the bound that the [`analysis`] states, such as 6 in
//!    `invariants/type2.toml`. This comparison is the assertion.
//! 7. `End`: `report` in `listen.rs` turns each broken claim into a [`Violation`], and panics if that was asked for.

mod access;
pub mod account;
pub mod amortized;
pub mod analysis;
pub mod books;
pub mod claims;
mod listen;
pub mod log;
pub mod log_state;
mod mismatch;
pub mod node_tags;
pub mod phases;
pub mod potential;
pub mod prices;
mod replay;
pub mod shape;
pub mod steps;
mod summary;
pub mod tag_store;
pub mod tags;
pub mod totals;
pub mod vocabulary;

use account::Account;
use analysis::Analysis;
use books::AnyBooks;
use claims::claim_checker::ClaimChecker;
use claims::cost::Cost;
use claims::entry::Violation;
use log_state::Log;
use mismatch::Mismatch;
use phases::Phase;
use prices::Prices;
use totals::Totals;

/// Checks, after every operation of the heap that it observes, that the cost plus the change in
/// potential is within the analysis's bound, and each smaller step of the proof where it happens.
///
/// Its time follows the operation's own work, and it checks in release builds too. So it leaves out the
/// claims that need a look at keys or at whole trees; [`tallies`](Self::tallies) tells which those are.
/// If it is moved to a new heap, its potential starts again from 0 with that heap's first operation.
///
/// It logs through [`tracing`], under the target `rpcheck::accountant`: a span and an `operation` event
/// for each operation at level debug, each cut, step, new root and match at level trace, and each
/// violation at level error. `examples/logging.rs` installs a subscriber.
///
/// ```
/// use rpcheck::{Accountant, Analysis, RpHeap, Type2};
///
/// let mut heap = RpHeap::with_observer(Type2, Accountant::new(Analysis::builtin("type2")?));
/// heap.extend([(3, 'c'), (1, 'a'), (2, 'b')]);
/// heap.pop();
/// assert_eq!(heap.observer().potential(), 3.0);
/// assert_eq!(heap.observer().violations(), []);
/// # Ok::<(), rpcheck::Error>(())
/// ```
#[derive(Clone)]
pub struct Accountant {
    analysis: Analysis,
    prices: Prices,
    books: AnyBooks,
    account: Account,
    op: RunningOperation,
    /// The nodes whose key decrease is delayed.
    pending: i64,
    totals: Totals,
    violations: Vec<Violation>,
    /// How the heap differs from that of the analysis, if it does.
    mismatch: Option<Mismatch>,
    panics: bool,
    /// The phases of the last operation, if they are recorded.
    phases: Option<Vec<Phase>>,
    log: Log,
}

/// The operation under way, or else the last one. It has up to three kinds of *part*, each with a cost and
/// claims of its own: delayed cuts that it carries out, a key decrease, and a delete-min.
#[derive(Clone, Copy, Default)]
struct RunningOperation {
    /// The potential before it, in units.
    before: i64,
    /// The cost of its finished parts.
    cost: Cost,
    /// The share of that which its own key decrease had.
    decrease_cost: Cost,
    /// The amortized cost of the delayed cuts that it has carried out, in units.
    resumed: i64,
    /// The potential before its current part.
    part_before: i64,
    /// The visits to nodes and buckets in its current part.
    visits: i64,
    /// Whether its current part is a key decrease at a root.
    is_at_root: bool,
    /// Whether its current part is a delayed cut.
    is_resumed: bool,
    /// Whether it has taken an item out.
    has_deleted: bool,
}

impl Accountant {
    /// An accountant for a heap with the policy that `analysis` is about. Under another policy it
    /// reports the claims that this breaks, and says that the heap is not the analysis's. If it cannot follow that
    /// kind of heap at all, that is its one violation, and every claim is undecided.
    pub fn new(analysis: Analysis) -> Self {
        let function = analysis.potential().clone();
        let account = Account::new(ClaimChecker::new(analysis.shared_claims(), function.scale), function);
        Self {
            prices: analysis.prices().clone(),
            books: analysis.heap().open_books(&account),
            account,
            op: RunningOperation::default(),
            pending: 0,
            totals: Totals::new(&analysis),
            violations: Vec::new(),
            mismatch: Mismatch::of_own_heap(&analysis),
            panics: false,
            phases: None,
            log: Log::default(),
            analysis,
        }
    }

    /// Forgets every node. The tallies run on.
    #[cold]
    fn open_new_books(&mut self) {
        self.account.potential = 0;
        self.account.items = 0;
        self.account.any_cut = false;
        self.pending = 0;
        self.totals.restart();
    }
}
