//! Criterion groups whose members must agree, and whose times are printed as ratios to the first.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};

/// A member's name and its median time in seconds; `None` if it panicked.
type Timing = (String, Option<f64>);

pub struct Ratios {
    criterion: Criterion,
    groups: Vec<(String, Vec<Timing>)>,
}

pub struct Group<'a> {
    group: BenchmarkGroup<'a, WallTime>,
    timings: &'a mut Vec<Timing>,
    checksum: Option<u64>,
}

impl Ratios {
    pub fn new(criterion: Criterion) -> Self {
        Self { criterion, groups: Vec::new() }
    }

    pub fn group(&mut self, name: &str) -> Group<'_> {
        let mut group = self.criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat).sample_size(10);
        group.warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(700));
        self.groups.push((name.to_owned(), Vec::new()));
        Group { group, timings: &mut self.groups.last_mut().unwrap().1, checksum: None }
    }

    pub fn print(&self) {
        for (name, timings) in &self.groups {
            let Some(((first, Some(base)), rest)) = timings.split_first() else { continue };
            let ratio = |(name, time): &Timing| {
                time.map_or(format!(" | {name} panics"), |time| format!(" | {name} {:.2}x", time / base))
            };
            println!(
                "RATIO {name}: {first} {:.3} ms{}",
                base * 1e3,
                rest.iter().map(ratio).collect::<String>()
            );
        }
    }
}

impl Group<'_> {
    /// Times `run`, whose first result must be the checksum of the group's other members.
    pub fn time(&mut self, name: &str, mut run: impl FnMut() -> u64) {
        let (mut samples, mut first) = (Vec::new(), None);
        self.group.bench_function(name, |bencher| {
            let finishes =
                first.get_or_insert_with(|| catch_unwind(AssertUnwindSafe(&mut run)).ok()).is_some();
            bencher.iter_custom(|rounds| {
                let start = Instant::now();
                (0..rounds).filter(|_| finishes).for_each(|_| _ = std::hint::black_box(run()));
                let time = if finishes { start.elapsed() } else { Duration::from_secs(rounds) };
                samples.push(time.as_secs_f64() / rounds as f64);
                time
            });
        });
        let Some(result) = first else { return };
        if let Some(checksum) = result {
            assert_eq!(*self.checksum.get_or_insert(checksum), checksum, "{name} gives another result");
        }
        samples.sort_by(f64::total_cmp);
        self.timings.push((name.to_owned(), result.map(|_| samples[samples.len() / 2])));
    }
}
