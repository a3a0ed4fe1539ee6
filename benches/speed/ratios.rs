//! Criterion groups whose members must agree, and whose times are printed as ratios to the first.
//!
//! A shared machine changes speed from second to second. So the first member runs again beside
//! every sample of the others, and the ratio is the median over those pairs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};

/// After this long a member takes no more samples, once it has three.
const PATIENCE: Duration = Duration::from_secs(3);

pub struct Ratios {
    criterion: Criterion,
    lines: Vec<String>,
}

pub struct Group<'a> {
    name: String,
    group: BenchmarkGroup<'a, WallTime>,
    line: &'a mut String,
    base: Option<Box<dyn FnMut() -> u64 + 'a>>,
}

impl Ratios {
    pub fn new(criterion: Criterion) -> Self {
        Self { criterion, lines: Vec::new() }
    }

    pub fn group(&mut self, name: &str) -> Group<'_> {
        // A run that is stopped early still shows the groups that it has finished.
        if let Some(line) = self.lines.last().filter(|line| !line.is_empty()) {
            println!("done: {line}");
        }
        let mut group = self.criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat).sample_size(10);
        group.warm_up_time(Duration::from_millis(50)).measurement_time(Duration::from_millis(500));
        self.lines.push(String::new());
        Group { name: name.to_owned(), group, line: self.lines.last_mut().unwrap(), base: None }
    }

    pub fn print(&self) {
        self.lines.iter().filter(|line| !line.is_empty()).for_each(|line| println!("RATIO {line}"));
    }
}

fn timed(rounds: u64, run: &mut dyn FnMut() -> u64) -> Duration {
    let start = Instant::now();
    (0..rounds).for_each(|_| _ = std::hint::black_box(run()));
    start.elapsed()
}

impl<'a> Group<'a> {
    /// Times `run`. If it is not the first member, it must give the same checksum as that.
    pub fn time(&mut self, name: &str, mut run: impl FnMut() -> u64 + 'a) {
        let (mut samples, mut finishes, base) = (Vec::new(), None, &mut self.base);
        let (start, mut last) = (Instant::now(), Duration::from_secs(1));
        self.group.bench_function(name, |bencher| {
            let finishes = *finishes.get_or_insert_with(|| {
                let checksum = catch_unwind(AssertUnwindSafe(&mut run)).ok();
                let due = base.as_mut().map(|base| base());
                assert!(
                    checksum.is_none() || due.is_none() || checksum == due,
                    "{name} gives another result"
                );
                checksum.is_some()
            });
            bencher.iter_custom(|rounds| {
                // Criterion insists on ten samples. A member that has had its time repeats its last one.
                if finishes && (samples.len() < 3 || start.elapsed() < PATIENCE) {
                    last = timed(rounds, &mut run).div_f64(rounds as f64);
                    let unit =
                        base.as_mut().map_or(1e-3, |base| timed(rounds, base).as_secs_f64() / rounds as f64);
                    samples.push(last.as_secs_f64() / unit);
                }
                last.mul_f64(rounds as f64)
            });
        });
        samples.extend((finishes == Some(false)).then_some(f64::NAN));
        samples.sort_by(f64::total_cmp);
        if let Some(median) = samples.get(samples.len() / 2) {
            if self.line.is_empty() {
                *self.line = format!("{}:", self.name);
            }
            *self.line += &match (finishes, &self.base) {
                (Some(false), _) => format!(" | {name} panics"),
                (_, None) => format!(" {name} {median:.3} ms"),
                _ => format!(" | {name} {median:.2}x"),
            };
        }
        self.base.get_or_insert(Box::new(run));
    }
}
