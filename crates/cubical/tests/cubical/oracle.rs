//! Every cell of the complex, in one boundary matrix, reduced modulo 2.

use persiwave_core::{Diagram, Image};
use persiwave_cubical::Cells;

/// A bar, and the places in the array of the pixels whose cells start and kill it.
pub(crate) struct Pair {
    pub(crate) dim: usize,
    pub(crate) bar: (f64, f64),
    pub(crate) places: (usize, Option<usize>),
}

/// The cells lie on a grid twice as fine as the array's, and have a dimension for each odd index.
pub(crate) fn pairs(image: &Image, cells: Cells) -> Vec<Pair> {
    let level = |place: usize| Some(image.values()[place]).filter(|value| value.is_finite());
    let level = |place: usize| level(place).unwrap_or(f64::INFINITY);
    let is_top = cells == Cells::Pixels;
    let sides = image.shape().iter().map(|n| if is_top { 2 * n + 1 } else { 2 * n - 1 });
    let sides: Vec<usize> = sides.collect();
    let strides: Vec<usize> = (1..=sides.len()).map(|k| sides[k..].iter().product()).collect();
    let index = |cell: usize, axis: usize| cell / strides[axis] % sides[axis];
    let odd_axes = |cell| (0..sides.len()).filter(move |&axis| index(cell, axis) % 2 == 1);
    // The first of the pixels that a cell touches, or the last of its vertices.
    let owner = |cell: usize| {
        let mut places = vec![0];
        for (axis, &length) in image.shape().iter().enumerate() {
            let i = index(cell, axis);
            let near =
                if is_top { [i.max(1).div_ceil(2) - 1, i / 2] } else { [i / 2, i.div_ceil(2)] };
            places =
                places.iter().flat_map(|p| near.map(|i| p * length + i.min(length - 1))).collect();
        }
        places.sort_by(|&a, &b| level(a).total_cmp(&level(b)));
        if is_top { places[0] } else { places[places.len() - 1] }
    };
    let describe = |cell| (level(owner(cell)), odd_axes(cell).count(), cell);
    let mut order: Vec<_> = (0..sides.iter().product()).map(describe).collect();
    order.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let mut rank = vec![0; order.len()];
    order.iter().enumerate().for_each(|(at, &(_, _, cell))| rank[cell] = at);

    let mut killers: Vec<Option<(usize, Vec<usize>)>> = vec![None; order.len()];
    let mut creators = Vec::new();
    for (at, &(_, _, cell)) in order.iter().enumerate() {
        let faces = odd_axes(cell).flat_map(|axis| [cell - strides[axis], cell + strides[axis]]);
        let mut column: Vec<usize> = faces.map(|face| rank[face]).collect();
        column.sort();
        while let Some((_, other)) = column.last().and_then(|&last| killers[last].as_ref()) {
            column.extend(other);
            column.sort();
            column = column
                .chunk_by(|a, b| a == b)
                .filter(|run| run.len() == 1)
                .map(|run| run[0])
                .collect();
        }
        match column.last() {
            Some(&last) => killers[last] = Some((at, column)),
            None => creators.push(at),
        }
    }
    let pair = |at: usize| {
        let ((birth, dim, cell), killer) = (order[at], killers[at].as_ref().map(|k| order[k.0]));
        let killer = killer.filter(|killer| killer.0.is_finite());
        let death = killer.map_or(f64::INFINITY, |killer| killer.0);
        let places = (owner(cell), killer.map(|killer| owner(killer.2)));
        (birth < death).then_some(Pair { dim, bar: (birth, death), places })
    };
    creators.into_iter().filter_map(pair).collect()
}

pub(crate) fn diagram(image: &Image, cells: Cells) -> Diagram {
    let bars = pairs(image, cells).into_iter().map(|p| (p.dim, p.bar.0 + 0.0, p.bar.1 + 0.0));
    let mut diagram = Diagram::from_bars(bars).unwrap();
    diagram.sort();
    diagram
}
