//! The numbers of a whole trace, thinned to a fixed size without losing an extreme.

use crate::accountant::claims::entry::Entry;

/// One operation on the chart.
#[derive(Clone, Copy)]
pub struct ChartPoint {
    /// Its numbers.
    pub entry: Entry,
    /// Its line in the trace.
    pub line: u64,
}

/// What makes an operation stand out.
#[derive(Clone, Copy)]
pub enum Merit {
    LeastSlack,
    HighestAmortized,
    LowestAmortized,
    HighestCost,
    HighestPotential,
    LowestPotential,
}

impl Merit {
    /// In the order of their declaration, by which [`Extremes`] is indexed.
    const ALL: [Self; 6] = [
        Self::LeastSlack,
        Self::HighestAmortized,
        Self::LowestAmortized,
        Self::HighestCost,
        Self::HighestPotential,
        Self::LowestPotential,
    ];

    fn score(self, entry: &Entry) -> f64 {
        match self {
            Self::LeastSlack => entry.bound.map_or(f64::MIN, |bound| entry.amortized - bound),
            Self::HighestAmortized => entry.amortized,
            Self::LowestAmortized => -entry.amortized,
            Self::HighestCost => entry.cost,
            Self::HighestPotential => entry.potential_after,
            Self::LowestPotential => -entry.potential_after,
        }
    }
}

/// Of a run of operations, the first that has the most of each merit.
#[derive(Clone, Copy)]
pub struct Extremes([ChartPoint; Merit::ALL.len()]);

impl Extremes {
    /// The extremes of a run of one operation.
    pub fn of(point: ChartPoint) -> Self {
        Self([point; Merit::ALL.len()])
    }

    /// The first operation that has the most of a merit.
    pub fn best(&self, merit: Merit) -> Entry {
        self.0[merit as usize].entry
    }

    /// Takes in a later run.
    pub fn extend(&mut self, later: Self) {
        for merit in Merit::ALL {
            if merit.score(&later.best(merit)) > merit.score(&self.best(merit)) {
                self.0[merit as usize] = later.0[merit as usize];
            }
        }
    }
}

/// Equal stretches of a trace, which double in length as it grows.
pub struct Chart {
    /// The most stretches that are kept. It is even.
    room: usize,
    stretches: Vec<Extremes>,
    doublings: u32,
}

impl Chart {
    /// An empty chart with room for an even number of stretches.
    pub fn new(room: usize) -> Self {
        Self { room, stretches: Vec::new(), doublings: 0 }
    }

    /// Adds the next operation.
    pub fn add(&mut self, point: ChartPoint) {
        if self.stretch_of(point) == self.room {
            self.join_in_pairs();
        }
        let index = self.stretch_of(point);
        match self.stretches.get_mut(index) {
            Some(stretch) => stretch.extend(Extremes::of(point)),
            None => self.stretches.push(Extremes::of(point)),
        }
    }

    fn stretch_of(&self, point: ChartPoint) -> usize {
        ((point.entry.operation - 1) >> self.doublings) as usize
    }

    /// Makes room by turning each two stretches into one of twice the length.
    fn join_in_pairs(&mut self) {
        let join = |pair: &[Extremes]| {
            let mut joined = pair[0];
            joined.extend(pair[1]);
            joined
        };
        self.stretches = self.stretches.chunks_exact(2).map(join).collect();
        self.doublings += 1;
    }

    /// The operations that were kept, in no order and some more than once.
    pub fn points(&self) -> impl Iterator<Item = ChartPoint> + '_ {
        self.stretches.iter().flat_map(|stretch| stretch.0)
    }
}
