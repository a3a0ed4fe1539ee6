//! The constructions of Section 4 and of the lower bounds, run on checked heaps: once by `verify`, and at growing
//! sizes by `experiment`.

pub mod fibonacci;
pub mod fit;
pub mod rank_pairing;
pub mod runs;
pub mod simpler;

use runs::{AimedRun, Experiment, Results};
use simpler::capped_ranks::Pairs;

use crate::check::workloads;
use crate::check::workloads::generator::{Generator, Parameters};
use crate::error::{Result, unknown};
use crate::heap::variants::Heap;
use crate::heap::variants::fibonacci::Fibonacci;
use crate::heap::variants::rank_pairing::RankPairing;
use crate::heap::variants::simpler::Simpler;

/// Every experiment.
pub fn experiments() -> impl Iterator<Item = &'static Experiment> {
    [rank_pairing::EXPERIMENTS, simpler::EXPERIMENTS, &[fibonacci::NO_CASCADE]].into_iter().flatten()
}

/// Runs the experiment with this name.
pub fn run_experiment(name: &str, parameters: Parameters) -> Result<Results> {
    let found = experiments().find(|experiment| experiment.name.eq_ignore_ascii_case(name));
    let experiment =
        found.ok_or_else(|| unknown("experiment", name, experiments().map(|known| known.name)))?;
    (experiment.run)(experiment.name, parameters)
}

/// Every generator of traces: the workloads, and the constructions of Section 4.
pub fn generators() -> impl Iterator<Item = &'static Generator> {
    workloads::generators().chain(simpler::constructions::GENERATORS)
}

/// The generator with this name, which is the heap's own if it has one.
pub fn generator(name: &str, heap: &Heap) -> Result<&'static Generator> {
    let by_name = || generators().find(|known| known.name.eq_ignore_ascii_case(name));
    let found = workloads::generator(name, heap).ok().or_else(by_name);
    found.ok_or_else(|| unknown("family", name, generators().map(|known| known.name)))
}

impl Heap {
    /// The aimed traces that `verify` runs on it.
    pub fn aimed_runs(&self) -> Vec<AimedRun> {
        let replayed = |generator, size| AimedRun { generator, size, check_stages: None };
        let staged = |generator, size, check: runs::CheckStages| AimedRun {
            generator,
            size,
            check_stages: Some(check),
        };
        match *self {
            Self::RankPairing(heap) => vec![
                replayed("tight-delete-min", 15_000),
                replayed("long-cascade", 2_000),
                match heap {
                    RankPairing::UNRESTRICTED => {
                        staged("unrestricted-cycle", 400, rank_pairing::whole_forest::check_stages)
                    }
                    // The other heaps run the same trace as controls.
                    _ => replayed("unrestricted-cycle", 400),
                },
            ],
            Self::OneTree => vec![replayed("tight-delete-min", 2_000), replayed("long-cascade", 2_000)],
            Self::Tournament(_) | Self::Binomial(_) => Vec::new(),
            Self::Simpler(heap) => {
                let generator = simpler::constructions::Construction::generator(heap);
                let mut runs = Vec::from(
                    [200, 2_000, 40_000].map(|size| staged(generator, size, simpler::check_stages)),
                );
                if let Simpler::LocalRanks(1..=3) = heap {
                    runs.push(staged("capped-ranks-any-order", 10, |request, heap| {
                        simpler::capped_experiment::check_stages(request, Pairs::AnyOrder, heap)
                    }));
                    runs.push(staged("capped-ranks", 10, |request, heap| {
                        simpler::capped_experiment::check_stages(request, Pairs::Chosen, heap)
                    }));
                }
                runs
            }
            Self::Fibonacci(Fibonacci::Cascading) => vec![
                replayed("thinnest-trees", 3_000),
                replayed("tight-delete-min", 15_000),
                replayed("long-cascade", 2_000),
            ],
            Self::Fibonacci(Fibonacci::NoCascade) => {
                vec![staged("fibonacci-no-cascade", 32, fibonacci::check_stages)]
            }
        }
    }
}
