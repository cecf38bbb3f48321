//! Numbered marks that tie a bar to its pixels. A *badge*, a disc for the birth and a square for
//! the death, shows the bar's number on the image, and the same number labels the bar in the
//! diagram.

use persiwave_core::{Bar, Image};

use crate::chart::{Align, Canvas, Color, Key, Marker, Panel, Point, Stroke, Text, extent, legend};
use crate::diagram::homology;
use crate::scale::{Scale, rounded};

/// The radius of a badge, the width of the white rim that sets it off, and the size of its number.
const BADGE: f64 = 4.6;
const RIM: f64 = 0.8;
const DIGITS: f64 = 6.5;

/// Bars within `NEAR` of each other in the diagram share one label, which lists at most `MOST_RUNS`
/// runs of consecutive numbers.
const NEAR: f64 = 11.0;
const MOST_RUNS: usize = 3;

/// A bar, and the flat indices of its birth and death pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub(super) dim: usize,
    pub(super) bar: Bar,
    pub(super) birth: usize,
    pub(super) death: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum End {
    Birth,
    Death,
}

impl End {
    fn marker(self) -> Marker {
        if self == Self::Birth { Marker::Disc } else { Marker::Square }
    }
}

impl Mark {
    pub(super) fn ends(&self) -> impl DoubleEndedIterator<Item = (End, usize)> {
        std::iter::once((End::Birth, self.birth)).chain(self.death.map(|at| (End::Death, at)))
    }

    /// Whether the bar's ends are its pixels' values negated, as they are for superlevel sets.
    pub(super) fn is_negated(&self, image: &Image) -> bool {
        let mut ends = self.ends().zip([self.bar.birth, self.bar.death]);
        ends.any(|((_, place), level)| level != 0.0 && image.values()[place] == -level)
    }

    pub(super) fn badge(&self, number: usize, end: End, at: Point, panel: &mut Panel) {
        panel.scatter([at], end.marker(), BADGE + RIM, Color::WHITE);
        panel.scatter([at], end.marker(), BADGE, Color::series(self.dim));
        let digits = Text::from(number.to_string()).size(DIGITS).color(Color::WHITE);
        panel.text(at, Align::Centre, digits);
    }
}

/// Keeps the `count` longest bars, longest first; ties keep their order. Returns the number of
/// dropped bars that are as long as the last one kept.
pub(super) fn keep_longest(marks: &mut Vec<Mark>, count: usize) -> usize {
    marks.sort_by(|a, b| b.bar.persistence().total_cmp(&a.bar.persistence()));
    let (kept, dropped) = marks.split_at(count.min(marks.len()));
    let shortest = kept.last().map(|mark| mark.bar.persistence());
    let tied = dropped.iter().take_while(|mark| Some(mark.bar.persistence()) == shortest).count();
    marks.truncate(count);
    tied
}

/// Draws each bar's two badges, and a line between them.
pub(super) fn join(marks: &[Mark], panel: &mut Panel, point: impl Fn(usize) -> Point) {
    for mark in marks.iter().filter(|mark| mark.death.is_some()) {
        let ends = || mark.ends().map(|(_, place)| point(place));
        panel.line(ends(), Stroke::new(Color::WHITE, 1.0 + RIM));
        panel.line(ends(), Stroke::new(Color::series(mark.dim), 1.0));
    }
    for (at, mark) in marks.iter().enumerate().rev() {
        mark.ends().rev().for_each(|(end, place)| mark.badge(at + 1, end, point(place), panel));
    }
}

/// Writes the bars' numbers beside their points in the diagram.
pub(super) fn number(marks: &[Mark], panel: &mut Panel, scale: &Scale) {
    let mut groups: Vec<Vec<(usize, Point)>> = Vec::new();
    for (number, mark) in (1..).zip(marks) {
        let point = [mark.bar.birth, mark.bar.death].map(|value| scale.place(value));
        panel.scatter([point], Marker::series(mark.dim), 3.4, Color::INK);
        panel.scatter([point], Marker::series(mark.dim), 2.5, Color::series(mark.dim));
        let [x, y] = panel.locate(point);
        let is_near = |&(_, [u, v]): &(usize, Point)| (x - u).hypot(y - v) < NEAR;
        let near = groups.extract_if(.., |group| group.iter().any(is_near));
        let group = near.flatten().chain([(number, [x, y])]).collect();
        groups.push(group);
    }
    for group in groups {
        let mut numbers: Vec<usize> = group.iter().map(|&(number, _)| number).collect();
        numbers.sort_unstable();
        let run = |run: &[usize]| match run {
            [first, _, .., last] => format!("{first}–{last}"),
            _ => run.iter().map(usize::to_string).collect::<Vec<_>>().join(", "),
        };
        let mut runs: Vec<String> = numbers.chunk_by(|a, b| a + 1 == *b).map(run).collect();
        if runs.len() > MOST_RUNS {
            runs.splice(MOST_RUNS - 1.., ["…".to_owned()]);
        }
        let words = Text::from(runs.join(", ")).size(7.5);
        // The label goes above and to the left, where a long bar has the fewest neighbours.
        let [xs, ys] = [0, 1].map(|k| extent(group.iter().map(|(_, point)| point[k])));
        let (left, y) = (xs.start - 4.0 - words.width(), ys.start - 4.5);
        let x = if left > 2.0 { left } else { xs.end + 4.0 };
        // At the top of the panel the label goes below its point, as it would hit the frame.
        let y = if y < NEAR / 2.0 { y + NEAR } else { y };
        panel.canvas.text([x, y], Align::Start, words);
    }
}

/// What the shapes of the badges mean.
pub(super) fn key() -> Canvas {
    let entry = |end: End, words: &str| (Key::Marker(end.marker(), Color::GREY), Text::from(words));
    legend([entry(End::Birth, "Birth"), entry(End::Death, "Death")], 2)
}

/// Each bar's number, dimension and ends.
pub(super) fn list(marks: &[Mark]) -> Canvas {
    let entry = |(number, Mark { dim, bar, .. }): (usize, &Mark)| {
        // Enough digits to tell the ends apart, and to keep 16-bit values whole.
        let offset = (bar.birth.abs() / bar.persistence()).log10().clamp(0.0, 12.0) as usize;
        let digits = |value: f64| offset + if value.fract() == 0.0 { 5 } else { 3 };
        let [birth, death] = [bar.birth, bar.death].map(|value| rounded(value, digits(value)));
        let death = if bar.is_finite() { &death } else { "∞" };
        let words = format!("{number}: {} from {birth} to {death}", homology(*dim));
        (Key::Line(Stroke::new(Color::series(*dim), 1.4)), Text::from(words))
    };
    legend((1..).zip(marks).map(entry), 3)
}
