//! Pairs of laws whose expected diagrams are known exactly, and what a comparison gets wrong about
//! them. The tests and `benches/simulations.rs` share this file.

use persiwave_core::{Diagram, Grid};
use persiwave_learn::Comparison;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The least and greatest birth, then persistence.
pub(crate) type Rectangle = [[f64; 2]; 2];

pub(crate) const BULK: Rectangle = [[0.0, 1.0], [0.0, 0.5]];
pub(crate) const ISLAND: Rectangle = [[1.5, 2.0], [0.0, 0.5]];
const INNER: Rectangle = [[0.4, 0.55], [0.2, 0.3]];
const HALVES: [Rectangle; 2] = [[[0.0, 0.5], [0.0, 0.5]], [[0.5, 1.0], [0.0, 0.5]]];
pub(crate) const SPIKES: [Rectangle; 2] = [[[0.5, 0.5], [0.2, 0.2]], [[0.7, 0.7], [0.3, 0.3]]];

/// The law of a number of bars, by its mean.
#[derive(Clone, Copy)]
pub(crate) enum Count {
    Poisson(f64),
    Fixed(f64),
    /// Four times the mean in one diagram of four, and else none.
    Bursts(f64),
}
use Count::{Bursts, Fixed, Poisson};

/// Independent parts of H1, each uniform on its rectangle.
#[derive(Clone, Copy)]
pub(crate) struct Law(&'static [(Count, Rectangle)]);

pub(crate) const ISLANDS: [Law; 2] =
    [Law(&[(Poisson(300.0), BULK)]), Law(&[(Poisson(100.0), BULK), (Fixed(5.0), ISLAND)])];
pub(crate) const CRYSTAL_AND_GLASS: [Law; 2] =
    [Law(&[(Fixed(150.0), SPIKES[0]), (Fixed(50.0), SPIKES[1])]), Law(&[(Poisson(80.0), BULK)])];

pub(crate) const PAIRS: [(&str, [Law; 2]); 11] = [
    ("One law", [Law(&[(Poisson(50.0), BULK)]); 2]),
    ("300 bars; 100 and an island of 5", ISLANDS),
    (
        "300 bars; 100 and an island of 0.5",
        [ISLANDS[0], Law(&[(Poisson(100.0), BULK), (Poisson(0.5), ISLAND)])],
    ),
    (
        "300 bars; 100 and 20 more in their midst",
        [ISLANDS[0], Law(&[(Poisson(100.0), BULK), (Poisson(20.0), INNER)])],
    ),
    (
        "150 bars; 50, and both have an island of 5",
        [
            Law(&[(Poisson(150.0), BULK), (Poisson(5.0), ISLAND)]),
            Law(&[(Poisson(50.0), BULK), (Poisson(5.0), ISLAND)]),
        ],
    ),
    (
        "Halves of 90 and 20 bars; of 30 and 40",
        [
            Law(&[(Poisson(90.0), HALVES[0]), (Poisson(20.0), HALVES[1])]),
            Law(&[(Poisson(30.0), HALVES[0]), (Poisson(40.0), HALVES[1])]),
        ],
    ),
    ("A crystal of 200 tied bars; a glass of 80", CRYSTAL_AND_GLASS),
    (
        "Always 8 bars; bursts with a mean of 8",
        [Law(&[(Fixed(8.0), BULK)]), Law(&[(Bursts(8.0), BULK)])],
    ),
    (
        "Always 8 bars; bursts with a mean of 10",
        [Law(&[(Fixed(8.0), BULK)]), Law(&[(Bursts(10.0), BULK)])],
    ),
    ("112 bars; 100", [Law(&[(Poisson(112.0), BULK)]), Law(&[(Poisson(100.0), BULK)])]),
    (
        "50 bars and 2 more in their midst; 50",
        [Law(&[(Poisson(50.0), BULK), (Poisson(2.0), INNER)]), Law(&[(Poisson(50.0), BULK)])],
    ),
];

impl Law {
    fn diagram(self, rng: &mut impl Rng) -> Diagram {
        let mut bars = Vec::new();
        for &(count, rectangle) in self.0 {
            let count = match count {
                Poisson(mean) => {
                    let mut time = 0.0;
                    let arrives = |_: &usize| {
                        time -= (1.0 - rng.random::<f64>()).ln();
                        time < mean
                    };
                    (0..).take_while(arrives).count()
                }
                Fixed(mean) => mean as usize,
                Bursts(mean) => usize::from(rng.random_bool(0.25)) * (4.0 * mean) as usize,
            };
            for _ in 0..count {
                let [birth, length] = rectangle.map(|[a, b]| a + (b - a) * rng.random::<f64>());
                bars.push((1, birth, birth + length));
            }
        }
        Diagram::from_bars(bars).unwrap()
    }

    /// The expected number of bars in a rectangle.
    fn expected(self, within: Rectangle) -> f64 {
        let share = |[a, b]: [f64; 2], [low, high]: [f64; 2]| match a == b {
            true => f64::from(low - 1e-12 <= a && a <= high + 1e-12),
            false => (b.min(high) - a.max(low)).max(0.0) / (b - a),
        };
        let part = |&(count, [births, lengths]): &(Count, Rectangle)| {
            let (Poisson(mean) | Fixed(mean) | Bursts(mean)) = count;
            mean * share(births, within[0]) * share(lengths, within[1])
        };
        self.0.iter().map(part).sum()
    }
}

pub(crate) fn groups(laws: [Law; 2], sizes: [usize; 2], seed: u64) -> [Vec<Diagram>; 2] {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    [0, 1].map(|i| (0..sizes[i]).map(|_| laws[i].diagram(&mut rng)).collect())
}

fn excess([a, b]: [Law; 2], within: Rectangle) -> f64 {
    a.expected(within) - b.expected(within)
}

/// Whether a region is listed in which the group that it names does not expect more bars.
pub(crate) fn lists_a_wrong_region(laws: [Law; 2], comparison: &Comparison) -> bool {
    comparison.differences(0.05).unwrap().into_iter().any(|found| {
        let within = [found.births, found.persistences].map(|range| range.into_inner().into());
        excess(laws, within) * found.statistic <= 0.0
    })
}

/// Whether the expected diagrams have the opposite sign to a value near its cell, and its own sign
/// nowhere near. A map blurs births and deaths by 2% of the window, and so persistences by 4%.
pub(crate) fn contradicts(laws: [Law; 2], grid: &Grid, cell: usize, value: f64) -> bool {
    let (birth, death) = grid.centre(cell);
    let step = 0.01 * (grid.deaths().end - grid.deaths().start);
    let span = |centre: f64, i: i32| [i, i + 1].map(|i| centre + step * f64::from(i));
    let squares =
        (-2..2).flat_map(|i| (-4..4).map(move |j| [span(birth, i), span(death - birth, j)]));
    let mut agreements = squares.map(|square| excess(laws, square) * value);
    agreements.clone().all(|x| x <= 0.0) && agreements.any(|x| x < 0.0)
}

/// Whether the expected diagrams contradict the colour of any place that is outlined.
pub(crate) fn outlines_a_wrong_place(laws: [Law; 2], comparison: &Comparison) -> bool {
    let grid = comparison.grid(1, 96).unwrap();
    let map = comparison.map(1, &grid).unwrap();
    let outlined = comparison.significant(1, &grid, 0.05).unwrap();
    (0..grid.cells()).any(|cell| outlined[cell] && contradicts(laws, &grid, cell, map[cell]))
}
