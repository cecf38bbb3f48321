//! Stores each dead class as a sum of live ones, its *row*, after Kapulkin and Kershaw's RedZeD.
//!
//! When thousands of classes are alive at once, the cycle of a dead class runs through other dead
//! classes, and their cycles through more. A row saves the reduction those detours. It goes *stale*
//! when another class dies, and is brought up to date when it is next used.

use persiwave_core::support::Field;

use crate::bits::{ones, vectorized};

/// A sum of classes, by their numbers.
enum Row {
    /// Pairs of a class and its coefficient, sorted by class.
    Sparse(Vec<(u32, u32)>),
    /// One bit for each class, over Z/2.
    Bits(Vec<u64>),
    /// One coefficient for each class, over a field whose elements fit in a byte.
    Bytes(Vec<u8>),
}

/// Adding one sparse term takes as long as adding this many words of `Bits`, or bytes of `Bytes`.
const WORDS_PER_TERM: usize = 8;
const BYTES_PER_TERM: usize = 32;

pub(super) struct Rows {
    field: Field,
    /// `None` for a live class. For a dead one, its row and the value of `deaths` at which that row
    /// was last up to date.
    rows: Vec<Option<(Row, usize)>>,
    /// The dead classes, as a bit set.
    dead: Vec<u64>,
    deaths: usize,
    sum: Sum,
    pub(super) bytes: usize,
}

impl Rows {
    pub(super) fn new(field: Field) -> Self {
        let sum = Sum::default();
        Self { field, rows: Vec::new(), dead: Vec::new(), deaths: 0, sum, bytes: 0 }
    }

    /// Records that a class equals this sum of elder ones, of which some may be dead.
    pub(super) fn set(&mut self, class: usize, mut terms: Vec<(u32, u32)>) {
        self.field.sum_up(&mut terms);
        self.bury(class, Row::Sparse(terms), 0);
    }

    /// Records that a sum of classes has become zero. Returns the class that this kills: the
    /// youngest in the sum once it is written in live classes, unless they all cancel.
    pub(super) fn relate(&mut self, terms: &[(u32, u32)]) -> Option<usize> {
        terms.iter().for_each(|&(class, _)| self.refresh(class));
        for &(class, coefficient) in terms {
            match self.row(class) {
                Some(_) => self.add_row(class, coefficient),
                None => self.sum.terms.push((class, coefficient)),
            }
        }
        let mut row = self.sum.take(self.field);
        let (youngest, pivot) = row.pop()?;
        self.sum.add(&row, self.field.signed(self.field.inverse(pivot), 1), self.field);
        let row = self.sum.take(self.field);
        self.bury(youngest as usize, row, self.deaths + 1);
        Some(youngest as usize)
    }

    fn bury(&mut self, class: usize, row: Row, heeded: usize) {
        if self.rows.len() <= class {
            self.rows.resize_with(class + 1, || None);
            self.dead.resize(class / 64 + 1, 0);
        }
        self.dead[class / 64] |= 1 << (class % 64);
        self.deaths += 1;
        self.bytes += size_of::<Option<(Row, usize)>>() + row.bytes();
        self.rows[class] = Some((row, heeded));
    }

    fn row(&self, class: u32) -> Option<&(Row, usize)> {
        self.rows.get(class as usize)?.as_ref()
    }

    fn is_stale(&self, class: u32) -> bool {
        self.row(class).is_some_and(|&(_, heeded)| heeded < self.deaths)
    }

    fn add_row(&mut self, class: u32, factor: u32) {
        if let Some((row, _)) = &self.rows[class as usize] {
            self.sum.add(row, factor, self.field);
        }
    }

    /// Rewrites a class's row in live classes alone. A row holds only older classes, so the
    /// recursion ends, but it may go very deep and therefore uses its own stack.
    fn refresh(&mut self, class: u32) {
        let mut waiting = Vec::from_iter(self.is_stale(class).then_some(class));
        let mut dead = Vec::new();
        while let Some(&class) = waiting.last() {
            if !self.is_stale(class) {
                waiting.pop();
                continue;
            }
            let (row, _) = self.row(class).expect("only a dead class is stale");
            row.among(&self.dead, &mut dead);
            let count = waiting.len();
            // The eldest classes go on top of the stack, so they are refreshed before the rows that
            // use them.
            waiting.extend(dead.iter().rev().map(|term| term.0).filter(|&c| self.is_stale(c)));
            if waiting.len() > count {
                continue;
            }
            if !dead.is_empty() {
                self.add_row(class, 1);
                for &(other, coefficient) in &dead {
                    self.sum.terms.push((other, self.field.signed(coefficient, 1)));
                    self.add_row(other, coefficient);
                }
            }
            let (row, heeded) = self.rows[class as usize].as_mut().expect("it is dead");
            *heeded = self.deaths;
            if !dead.is_empty() {
                let old = std::mem::replace(row, self.sum.take(self.field));
                self.bytes = self.bytes + row.bytes() - old.bytes();
            }
        }
    }
}

impl Row {
    fn bytes(&self) -> usize {
        match self {
            Self::Sparse(terms) => size_of_val(&terms[..]),
            Self::Bits(words) => size_of_val(&words[..]),
            Self::Bytes(values) => values.len(),
        }
    }

    /// Takes off the youngest term.
    fn pop(&mut self) -> Option<(u32, u32)> {
        match self {
            Self::Sparse(terms) => terms.pop(),
            Self::Bits(words) => {
                let word = words.iter().rposition(|&word| word != 0)?;
                let bit = words[word].ilog2();
                words[word] ^= 1 << bit;
                Some((64 * word as u32 + bit, 1))
            }
            Self::Bytes(values) => {
                let class = values.iter().rposition(|&value| value != 0)?;
                Some((class as u32, std::mem::take(&mut values[class]).into()))
            }
        }
    }

    /// Fills `found`, in order, with the terms whose classes are in a set.
    fn among(&self, set: &[u64], found: &mut Vec<(u32, u32)>) {
        found.clear();
        match self {
            Self::Sparse(terms) => {
                let word = |class: u32| set.get(class as usize / 64).copied().unwrap_or(0);
                found.extend(terms.iter().filter(|&&(c, _)| (word(c) >> (c % 64)) & 1 == 1));
            }
            Self::Bits(words) => {
                for ((word, set), first) in words.iter().zip(set).zip((0..).step_by(64)) {
                    found.extend(ones(word & set).map(|bit| (first + bit as u32, 1)));
                }
            }
            Self::Bytes(values) => bytes_among(values, set, found),
        }
    }
}

vectorized!(
    fn bytes_among(values: &[u8], set: &[u64], found: &mut Vec<(u32, u32)>) {
        debug_assert!(values.len().is_multiple_of(64));
        for ((run, set), first) in values.as_chunks::<64>().0.iter().zip(set).zip((0..).step_by(64))
        {
            let wanted = set & crate::bits::mask(|i| run[i] != 0);
            found.extend(ones(wanted).map(|i| (first + i as u32, u32::from(run[i]))));
        }
    }
);

/// An accumulator for rows, with one part for each form. [`take`](Self::take) adds the parts up.
#[derive(Default)]
struct Sum {
    terms: Vec<(u32, u32)>,
    bits: Vec<u64>,
    /// The sum of the rows of bytes, not yet reduced modulo p.
    values: Vec<u32>,
    /// The number of rows added to `values` since it was last reduced.
    unreduced: u32,
}

impl Sum {
    /// A sum of this many products of two bytes fits in 32 bits.
    const MOST_UNREDUCED: u32 = 1 << 15;

    fn add(&mut self, row: &Row, factor: u32, field: Field) {
        match row {
            Row::Sparse(terms) => {
                self.terms
                    .extend(terms.iter().map(|&(class, x)| (class, field.multiply(x, factor))));
            }
            Row::Bits(words) => add_bits(&mut self.bits, words),
            Row::Bytes(values) => {
                self.unreduced += 1;
                if self.unreduced == Self::MOST_UNREDUCED {
                    self.unreduced = 0;
                    self.values.iter_mut().for_each(|value| *value %= field.order());
                }
                add_bytes(&mut self.values, values, factor as u8);
            }
        }
    }

    /// Returns the sum in whichever form is quicker to add, and resets the accumulator to zero.
    fn take(&mut self, field: Field) -> Row {
        let words = self.terms.iter().map(|term| term.0 as usize / 64 + 1).max().unwrap_or(0);
        let terms = self.terms.len();
        match field.order() {
            2 if !self.bits.is_empty() || WORDS_PER_TERM * terms > words => self.take_bits(words),
            3..256 if !self.values.is_empty() || BYTES_PER_TERM * terms > 64 * words => {
                self.take_bytes(words, field)
            }
            _ => {
                field.sum_up(&mut self.terms);
                Row::Sparse(self.terms.drain(..).collect())
            }
        }
    }

    fn take_bits(&mut self, words: usize) -> Row {
        self.bits.resize(self.bits.len().max(words), 0);
        for (class, _) in self.terms.drain(..) {
            self.bits[class as usize / 64] ^= 1 << (class % 64);
        }
        let used = &self.bits[..self.bits.iter().rposition(|&word| word != 0).map_or(0, |i| i + 1)];
        let row = if WORDS_PER_TERM * count_ones(used) > used.len() {
            Row::Bits(used.to_vec())
        } else {
            let words = used.iter().zip((0..).step_by(64));
            let terms =
                words.flat_map(|(&word, first)| ones(word).map(move |i| (first + i as u32, 1)));
            Row::Sparse(terms.collect())
        };
        self.bits.clear();
        row
    }

    fn take_bytes(&mut self, words: usize, field: Field) -> Row {
        self.values.resize(self.values.len().max(64 * words), 0);
        for (class, coefficient) in self.terms.drain(..) {
            let value = &mut self.values[class as usize];
            *value = *value % field.order() + coefficient;
        }
        let mut bytes = vec![0; self.values.len()];
        let terms = reduce(&self.values, field.order(), &mut bytes);
        (self.unreduced, _) = (0, self.values.clear());
        if BYTES_PER_TERM * terms > bytes.len() {
            return Row::Bytes(bytes);
        }
        let terms = (0..).zip(bytes).filter(|term| term.1 != 0);
        Row::Sparse(terms.map(|(class, value)| (class, value.into())).collect())
    }
}

vectorized!(
    fn add_bits(sum: &mut Vec<u64>, words: &[u64]) {
        sum.resize(sum.len().max(words.len()), 0);
        sum.iter_mut().zip(words).for_each(|(sum, word)| *sum ^= word);
    }
);

vectorized!(
    fn count_ones(words: &[u64]) -> usize {
        words.iter().map(|word| word.count_ones() as usize).sum()
    }
);

vectorized!(
    fn add_bytes(sum: &mut Vec<u32>, values: &[u8], factor: u8) {
        sum.resize(sum.len().max(values.len()), 0);
        for (sum, &value) in sum.iter_mut().zip(values) {
            *sum = sum.wrapping_add(u32::from(u16::from(value).wrapping_mul(factor.into())));
        }
    }
);

vectorized!(
    /// Takes each value modulo p, by Barrett's method since vectors cannot divide, and counts the
    /// nonzero ones.
    fn reduce(values: &[u32], p: u32, bytes: &mut [u8]) -> usize {
        let reciprocal = (1 << 32) / u64::from(p);
        for (byte, &value) in bytes.iter_mut().zip(values) {
            let quotient = (u64::from(value).wrapping_mul(reciprocal) >> 32) as u32;
            let rest = value.wrapping_sub(quotient.wrapping_mul(p));
            *byte = rest.min(rest.wrapping_sub(p)) as u8;
        }
        bytes.iter().filter(|&&byte| byte != 0).count()
    }
);
