//! H0 of a series, in one pass over its extrema.

use multiversion::multiversion;

use crate::Error;
use crate::levels::Levels;
use crate::record::{Record, keep};
use crate::task::{STEPS_PER_CHECK, Task};

/// A minimum, and the highest point between it and the last lower one.
#[derive(Clone, Copy, Debug)]
struct Valley {
    floor: f64,
    ridge: f64,
    places: [u32; 2],
}

pub(crate) fn records<R: Record>(task: Task<'_>) -> Result<Vec<R>, Error> {
    let levels = task.levels;
    let turns = turns(levels);
    let count = turns.iter().map(|word| word.count_ones() as usize).sum::<usize>().div_ceil(2);
    // The records, and at most as many valleys or a copy to sort.
    task.require(count * (size_of::<R>() + size_of::<R>().max(size_of::<Valley>())))?;
    let mut records = Vec::with_capacity(count);
    let mut close = |Valley { floor, ridge, places }| {
        keep(&mut records, floor, ridge, || places.map(|place| place as usize));
    };
    // The valleys whose fate is open: floors rise and ridges fall from first to last.
    let mut open: Vec<Valley> = Vec::new();
    let mut extrema = Vec::with_capacity(STEPS_PER_CHECK + 2);
    // Nothing lies before the first minimum, so its ridge is infinite.
    extrema.push((f64::INFINITY, 0));
    for (block, words) in turns.chunks(STEPS_PER_CHECK / 64).enumerate() {
        task.monitor.check()?;
        for (at, mut word) in words.iter().copied().enumerate() {
            while word != 0 {
                let place = block * STEPS_PER_CHECK + at * 64 + word.trailing_zeros() as usize;
                extrema.push((levels.at(place), place as u32));
                word &= word - 1;
            }
        }
        let (pairs, _) = extrema.as_chunks::<2>();
        for &[(ridge, peak), (floor, pit)] in pairs {
            let mut new = Valley { floor, ridge, places: [pit, peak] };
            while let Some(&last) = open.last() {
                if last.ridge <= new.ridge {
                    // It spills backwards before it reaches the new one.
                    close(last);
                } else if new.floor < last.floor {
                    // It spills into the new one, which takes over its ridge.
                    close(Valley {
                        floor: last.floor,
                        ridge: new.ridge,
                        places: [last.places[0], new.places[1]],
                    });
                    (new.ridge, new.places[1]) = (last.ridge, last.places[1]);
                } else {
                    break;
                }
                open.pop();
            }
            open.push(new);
        }
        extrema.drain(..2 * pairs.len());
    }
    open.into_iter().for_each(close);
    Ok(records)
}

/// A bit for each place, set at the minima and at the maxima between them. Ties count as rises.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
fn turns(levels: Levels<'_>) -> Vec<u64> {
    let values = levels.values;
    let rises = |from: f64, to: f64| u64::from(levels.of(from) <= levels.of(to));
    let (from, rest) = values[..values.len() - 1].as_chunks::<64>();
    let (to, rest_to) = values[1..].as_chunks::<64>();
    let mut words = Vec::with_capacity(from.len() + 1);
    for (from, to) in from.iter().zip(to) {
        let mut word = 0;
        for bit in 0..64 {
            word |= rises(from[bit], to[bit]) << bit;
        }
        words.push(word);
    }
    // The series falls to its first value, and rises for ever from its last.
    let last = rest.iter().zip(rest_to).rev().fold(u64::MAX, |w, (&a, &b)| w << 1 | rises(a, b));
    words.push(last);
    let mut before = 0;
    for word in &mut words {
        (*word, before) = (*word ^ (*word << 1 | before), *word >> 63);
    }
    words
}
