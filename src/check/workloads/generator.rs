//! Sources of traces, which `generate` calls families of traces.

use rand::SeedableRng;

use crate::check::forests::test_case::Random;
use crate::error::{Result, bail};
use crate::heap::variants::Heap;
use crate::trace::{Op, Sink};

/// The largest size of any trace.
const MAX_SIZE: usize = 100_000_000;

/// How often a construction that drives ranks up ends by inserting an item and deleting it, to show what that costs.
pub const LATER_DELETIONS: i32 = 3;

/// What a trace is generated from.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    /// The heap that it is meant for.
    pub heap: Heap,
    /// Its size; each generator says of what.
    pub size: usize,
    /// The seed.
    pub seed: u64,
    /// What a construction takes.
    pub parameters: Parameters,
}

/// The parameters of a construction, where the user has chosen them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Parameters {
    /// The largest rank difference.
    pub b: Option<i32>,
    /// How far rank changes reach.
    pub d: Option<i32>,
    /// The size of the construction.
    pub k: Option<i32>,
    /// Its number of levels, L.
    pub levels: Option<i32>,
    /// Its number of chains, M.
    pub chains: Option<i32>,
}

impl Request {
    /// A request with no parameters.
    pub fn new(heap: Heap, size: usize, seed: u64) -> Self {
        Self { heap, size, seed, parameters: Parameters::default() }
    }

    /// The source of its random choices.
    pub fn random(&self) -> Random {
        Random::seed_from_u64(self.seed)
    }

    /// Refuses the size unless the system grants so many bytes for each unit of it.
    ///
    /// A failed allocation aborts the program. So a generator that builds all before its first line asks
    /// here for the most that it will hold at once. The memory is given back untouched.
    pub fn require_memory(&self, bytes_each: usize) -> Result<()> {
        let mut trial = Vec::<u8>::new();
        if trial.try_reserve_exact(self.size.saturating_mul(bytes_each)).is_err() {
            let megabytes = (self.size as u64 * bytes_each as u64).div_ceil(1_000_000);
            bail!(
                "the size {} needs up to {megabytes} MB of memory, which is not available; choose a smaller size",
                self.size
            );
        }
        // The compiler may drop an allocation that nothing uses, and take it to have succeeded.
        std::hint::black_box(&mut trial);
        Ok(())
    }
}

/// What a generator asks of a heap and of its caller.
#[derive(PartialEq)]
pub enum Needs {
    /// Its traces suit every heap.
    Nothing,
    /// Its traces have key decreases.
    DecreaseKey,
    /// They have key decreases, and it takes b, d or k.
    Parameters,
    /// They have key decreases, and it takes L and M.
    LevelsAndChains,
}

/// A kind of trace.
pub struct Generator {
    /// Its name for `generate`.
    pub name: &'static str,
    /// One line about it, with the meaning of its size.
    pub about: &'static str,
    /// What it asks for.
    pub needs: Needs,
    /// Streams a trace, for a request that has been checked.
    pub generate: fn(&Request, Sink<'_>) -> Result<()>,
}

impl Generator {
    /// Whether a heap has the operations of its traces.
    pub fn suits(&self, heap: &Heap) -> bool {
        heap.profile().has_decrease_key || self.needs == Needs::Nothing
    }

    /// One of its traces, in memory.
    pub fn collect(&self, request: &Request) -> Result<Vec<Op>> {
        let mut ops = Vec::new();
        self.emit(request, &mut |op| {
            ops.push(op);
            Ok(())
        })?;
        Ok(ops)
    }

    /// Streams one of its traces.
    pub fn emit(&self, request: &Request, sink: Sink<'_>) -> Result<()> {
        if request.size > MAX_SIZE {
            bail!("the size {} is beyond the limit of {MAX_SIZE}", request.size);
        }
        let Parameters { b, d, k, levels, chains } = request.parameters;
        if levels.or(chains).is_some() && self.needs != Needs::LevelsAndChains {
            bail!("the family {} takes no --levels or --chains", self.name);
        }
        if b.or(d).or(k).is_some() && self.needs != Needs::Parameters {
            bail!("the family {} takes no b, d or k", self.name);
        }
        if !self.suits(&request.heap) {
            bail!("the family {} has key decreases, which this heap has not; use random or sort", self.name);
        }
        (self.generate)(request, sink)
    }
}
