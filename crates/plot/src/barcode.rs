//! Draws a diagram as a barcode: a stack of intervals.

use persiwave_core::{Bar, Diagram};

use crate::Figure;
use crate::chart::{Axis, Color, Item, Panel, Stroke};
use crate::diagram::{dimensions, homology, longest};
use crate::scale::Scale;

/// The most bars drawn, shared equally among the dimensions.
const MOST: usize = 300;

impl Figure {
    /// The bars as intervals of scale, grouped by dimension and in order of birth.
    pub fn barcode(diagram: &Diagram) -> Self {
        let dims = dimensions(std::slice::from_ref(diagram));
        let groups: Vec<Vec<Bar>> =
            dims.iter().map(|&dim| longest(diagram.bars(dim), MOST / dims.len())).collect();
        let shown: usize = groups.iter().map(Vec::len).sum();

        // Rows count downward from 0, with a gap around each group that leaves room for its name.
        let gap = (shown as f64 / 30.0).max(1.0);
        let mut starts = vec![0.0];
        for (i, bars) in groups.iter().enumerate() {
            starts.push(starts[i] + bars.len() as f64 + 2.0 * gap - 1.0);
        }
        let rows = starts[groups.len()].max(1.0);
        let middles = starts.windows(2).map(|pair| -(pair[0] + pair[1]) / 2.0);
        let names = middles.zip(dims.iter().map(|&dim| homology(dim).into()));
        let by_dim = dims.iter().zip(&groups);
        let scale =
            Scale::of(by_dim.flat_map(|(&dim, bars)| bars.iter().map(move |&bar| (dim, bar))));
        let y = Axis::linear(-rows..0.0).marked(names.collect());
        let height = (rows * 8.0).clamp(70.0, 280.0);
        let mut panel = Panel::new(scale.axis.clone().label("Scale"), y, [300.0, height]);
        let ends = groups.iter().flatten().flat_map(|bar| [bar.birth, bar.death]);
        scale.mark_across(&mut panel, ends);

        let thickness = (0.65 * height / rows).min(3.0);
        for ((bars, &dim), start) in groups.iter().zip(&dims).zip(starts) {
            if start > 0.0 {
                let rule = [0.0, 1.0].map(|share| [panel.x.value(share), -start]);
                panel.line(rule, Stroke::new(Color::PALE, 0.6));
            }
            let color = Color::series(dim);
            for (row, bar) in bars.iter().enumerate() {
                let y = -(start + gap + row as f64);
                let end = [scale.place(bar.death), y];
                panel.line([[scale.place(bar.birth), y], end], Stroke::new(color, thickness));
                if !bar.is_finite() {
                    let ([x, y], half) = (panel.locate(end), thickness / 2.0 + 1.6);
                    let head = vec![[x - 0.5, y - half], [x + 5.5, y], [x - 0.5, y + half]];
                    panel.canvas.push(Item::Polygons(vec![head], color));
                }
            }
        }
        let (canvas, total) = (scale.remark(panel.framed()), diagram.len());
        match shown {
            0 => canvas.note("No bars"),
            _ if shown == total => canvas,
            _ => canvas.note(format!("The longest bars of each dimension: {shown} of {total}")),
        }
        .figure()
    }
}
