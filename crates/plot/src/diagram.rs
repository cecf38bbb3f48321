//! Persistence diagrams as scatter plots.

use persiwave_core::{Bar, Diagram};

use crate::Figure;
use crate::chart::{Align, Canvas, Color, Key, Marker, Panel, Point, Stroke, Text, legend};
use crate::scale::Scale;

pub(crate) const SIDE: f64 = 220.0;

/// The most dimensions that get a panel each.
const MOST_PANELS: usize = 3;
/// If the bars lie at no more distinct points than this, coinciding bars are labelled with their
/// count.
const FEW_POINTS: usize = 12;
/// This many of a diagram's longest bars keep their markers when the rest are drawn as an image of
/// their density.
const OUTSTANDING: usize = 30;

impl Figure {
    /// The bars of one diagram, or of many piled up, as points of the birth-death plane.
    ///
    /// If there are very many bars and H0 is born at many scales, as in an image, the dimensions
    /// would hide each other. Up to three of them then get a panel each.
    pub fn diagram(diagrams: &[Diagram]) -> Self {
        let (scale, dims) = (Scale::of(all(diagrams)), dimensions(diagrams));
        let mut births = bars(diagrams, 0).map(|bar| bar.birth);
        let is_spread = births.next().is_some_and(|first| births.any(|birth| birth != first));
        let is_crowd = all(diagrams).count() > Panel::MOST_MARKERS;
        let canvas = if is_spread && is_crowd && dims.len() <= MOST_PANELS {
            let panels = dims.chunks(1).map(|dim| framed(plane(diagrams, dim, &scale), dim));
            Canvas::grid(panels.collect(), MOST_PANELS)
        } else {
            framed(plane(diagrams, &dims, &scale), &dims)
        };
        remark(canvas, diagrams, &scale).figure()
    }
}

/// One diagram in one panel. `annotate` draws on top of the bars.
pub(crate) fn annotated(diagram: &Diagram, annotate: impl FnOnce(&mut Panel, &Scale)) -> Canvas {
    let diagrams = std::slice::from_ref(diagram);
    let (scale, dims) = (Scale::of(all(diagrams)), dimensions(diagrams));
    let mut panel = plane(diagrams, &dims, &scale);
    annotate(&mut panel, &scale);
    remark(framed(panel, &dims), diagrams, &scale)
}

fn all(diagrams: &[Diagram]) -> impl Iterator<Item = (usize, Bar)> + Clone {
    diagrams.iter().flat_map(Diagram::iter)
}

fn bars(diagrams: &[Diagram], dim: usize) -> impl Iterator<Item = Bar> + Clone {
    diagrams.iter().flat_map(move |diagram| diagram.bars(dim)).copied()
}

fn plane(diagrams: &[Diagram], dims: &[usize], scale: &Scale) -> Panel {
    let shown = dims.iter().flat_map(|&dim| bars(diagrams, dim).map(move |bar| (dim, bar)));
    let mut panel = Panel::plane(scale.axis.clone(), scale.axis.clone(), SIDE);
    panel.diagonal();
    scale.mark_across(&mut panel, shown.clone().map(|(_, bar)| bar.birth));
    scale.mark_up(&mut panel, shown.clone().map(|(_, bar)| bar.death));
    if let Some(infinity) = scale.infinity {
        let ends = [0.0, 1.0].map(|share| [panel.x.value(share), infinity]);
        panel.line(ends, Stroke::new(Color::GREY, 0.6).dashed());
        let beside = [SIDE + 3.0, panel.locate(ends[0])[1]];
        let sign = Text::math("∞").size(12.0);
        panel.canvas.text(beside, Align::Start, sign);
    }
    let point = |bar: Bar| [bar.birth, bar.death].map(|value| scale.place(value));
    let piles = piles(shown.clone());
    let points = piles.as_ref().map_or_else(|| shown.count(), Vec::len);
    let radius = (14.0 / (points as f64).powf(0.3)).clamp(0.9, 2.6);
    for &dim in dims {
        let (marker, color) = (Marker::series(dim), Color::series(dim));
        match &piles {
            Some(piles) => {
                let piles = piles.iter().filter(|pile| pile.dim == dim);
                panel.scatter(piles.map(|pile| point(pile.bar)), marker, radius, color);
            }
            None => panel.scatter(bars(diagrams, dim).map(point), marker, radius, color),
        }
    }
    for &dim in dims {
        if let ([diagram], None) = (diagrams, &piles)
            && diagram.bars(dim).len() > Panel::MOST_MARKERS
        {
            let outstanding = longest(diagram.bars(dim), OUTSTANDING).into_iter().map(point);
            panel.scatter(outstanding, Marker::series(dim), 1.5 * radius, Color::series(dim));
        }
    }
    for together in piles.unwrap_or_default().chunk_by(|a, b| a.bar == b.bar) {
        count(together, point(together[0].bar), &mut panel);
    }
    panel
}

/// Equal bars of one dimension.
struct Pile {
    dim: usize,
    bar: Bar,
    bars: usize,
}

/// Groups equal bars into piles, sorted by birth and death. `None` if there are more than
/// `FEW_POINTS` piles.
fn piles(bars: impl Iterator<Item = (usize, Bar)>) -> Option<Vec<Pile>> {
    let mut piles: Vec<Pile> = Vec::new();
    for (dim, bar) in bars {
        match piles.iter().position(|pile| (pile.dim, pile.bar) == (dim, bar)) {
            Some(at) => piles[at].bars += 1,
            None if piles.len() < FEW_POINTS => piles.push(Pile { dim, bar, bars: 1 }),
            None => return None,
        }
    }
    piles.sort_by(|a, b| {
        a.bar.birth.total_cmp(&b.bar.birth).then(a.bar.death.total_cmp(&b.bar.death))
    });
    Some(piles)
}

/// Says how many bars stand at a point, if more than one does.
fn count(piles: &[Pile], point: Point, panel: &mut Panel) {
    if let [Pile { bars: 1, .. }] = piles {
        return;
    }
    let [x, y] = panel.locate(point);
    for (line, pile) in piles.iter().enumerate() {
        let words = Text::from(format!("×{}", pile.bars)).size(7.5).color(Color::series(pile.dim));
        panel.canvas.text([x + 4.0, y + 5.0 + 8.0 * line as f64], Align::Start, words);
    }
}

/// Finishes a panel with a frame and a legend of its dimensions.
fn framed(mut panel: Panel, dims: &[usize]) -> Canvas {
    let key = |dim: usize| Key::Marker(Marker::series(dim), Color::series(dim));
    let entries = dims.iter().map(|&dim| (key(dim), Text::from(homology(dim))));
    if dims.len() <= 6 {
        panel.inset(legend(entries, 1), [0.97, 0.03]);
        panel.framed()
    } else {
        panel.framed().above(legend(entries, 7))
    }
}

fn remark(canvas: Canvas, diagrams: &[Diagram], scale: &Scale) -> Canvas {
    let canvas = scale.remark(canvas);
    match diagrams.len() {
        _ if diagrams.iter().all(Diagram::is_empty) => canvas.note("No bars"),
        1 => canvas,
        count => canvas.note(format!("{count} diagrams")),
    }
}

/// The `most` longest bars, in order of birth.
pub(crate) fn longest(bars: &[Bar], most: usize) -> Vec<Bar> {
    let mut bars = bars.to_vec();
    if bars.len() > most {
        bars.select_nth_unstable_by(most, |a, b| b.persistence().total_cmp(&a.persistence()));
        bars.truncate(most);
    }
    bars.sort_by(|a, b| (a.birth.total_cmp(&b.birth)).then(b.death.total_cmp(&a.death)));
    bars
}

/// The dimensions that have a bar.
pub(crate) fn dimensions(diagrams: &[Diagram]) -> Vec<usize> {
    let top = diagrams.iter().filter_map(Diagram::max_dim).max();
    (0..=top.unwrap_or(0))
        .filter(|&dim| diagrams.iter().any(|diagram| !diagram.bars(dim).is_empty()))
        .collect()
}

/// The markup for the name of a homology group.
pub(crate) fn homology(dim: usize) -> String {
    format!("$H$_{{{dim}}}")
}
