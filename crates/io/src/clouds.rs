//! Point clouds from tables, arrays and meshes.

use persiwave_core::support::setting::{COLUMNS, INPUT_CORRELATIONS, INPUT_DISTANCES};
use persiwave_core::{DistanceMatrix, PointCloud};

use crate::bars::Columns;
use crate::columns::{self, Purpose};
use crate::content::Content;
use crate::ends::Ends;
use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::numbers::{Numbers, Origin};
use crate::role::Role;
use crate::text::intervals;
use crate::totals::drop_totals;
use crate::{DimColumn, binary, json};

const DIAGRAMS: &str = "the file holds diagrams, not points";

pub(crate) fn read(job: &mut Job) -> Parsed<Vec<PointCloud>> {
    let clouds = match Content::of(job)? {
        Content::Shape(shape) => return shape.read(job),
        Content::Text(text) if intervals::is_headed(&text) => return Err(Fault::new(DIAGRAMS)),
        Content::Text(text) => from_table(Numbers::parse(&text, job)?, job)?,
        Content::Json(text) => return Err(json::unexpected(&text, "points")),
        Content::Dipha(_) => return Err(Fault::new("a DIPHA file holds no coordinates")),
        Content::Arrays(arrays) => {
            binary::note_several(&arrays, job);
            let (mut clouds, ends) = (Vec::new(), Ends::new(job)?);
            for array in &arrays {
                let (table, layers) = array.table()?;
                let columns = table.picked(job)?;
                let columns = columns.unwrap_or_else(|| (0..table.width).collect());
                let as_bars =
                    Columns::in_order(&columns, DimColumn::Last).filter(|_| columns.len() == 3);
                if array.rank() == 3 && as_bars.is_some_and(|bars| bars.fits(&table, &ends)) {
                    job.note("the array looks like padded diagrams, but is read as points");
                }
                job.require_items(clouds.len() + layers, array.values.len())?;
                let rows = table.rows() / layers;
                for layer in 0..layers {
                    clouds.push(gather(&table, layer * rows..(layer + 1) * rows, &columns, job)?);
                }
            }
            clouds
        }
    };
    if clouds.iter().any(DistanceMatrix::resembles) {
        job.note(format!(
            "the table is square and symmetric with a zero diagonal, but is read as points; \
             for the Rips persistence of distances, pass {INPUT_DISTANCES}"
        ));
    } else if clouds.iter().any(DistanceMatrix::resembles_correlations) {
        job.note(format!(
            "the table is square and symmetric with a diagonal of 1, but is read as points; \
             for the Rips persistence of correlations, pass {INPUT_CORRELATIONS}"
        ));
    }
    Ok(clouds)
}

pub(crate) fn from_table(mut table: Numbers, job: &mut Job) -> Parsed<Vec<PointCloud>> {
    if table.rows() == 0 {
        return Err(Fault::new(format!("{} holds no points", table.noun())));
    }
    drop_totals(&mut table, job);
    let key = Role::Cloud.find(&table.names);
    let columns = match table.picked(job)? {
        Some(columns) => columns,
        None if Role::name_bars(&table.names) && matches!(table.origin, Origin::Frame(_)) => {
            job.note("the columns are named as births and deaths, but are read as coordinates");
            columns::choose(&table, key, Purpose::Points, job)?
        }
        None if Role::name_bars(&table.names) => {
            let cure =
                format_args!("to use births and deaths as coordinates, pick them with {COLUMNS}");
            return Err(Fault::new(format!("{DIAGRAMS}; {cure}")));
        }
        None => columns::choose(&table, key, Purpose::Points, job)?,
    };
    let Some(key) = key else {
        // The table's values are reused where possible, as a copy would take a fifth of the time.
        if columns.iter().copied().eq(0..table.width) && table.values.iter().all(|x| x.is_finite())
        {
            return Ok(vec![PointCloud::new(table.values.into_owned(), table.width)?]);
        }
        return Ok(vec![gather(&table, 0..table.rows(), &columns, job)?]);
    };
    let (groups, firsts) = table.groups(key, job)?;
    let mut rows: Vec<usize> = (0..table.rows()).collect();
    rows.sort_by_key(|&row| groups[row]);
    if !firsts.is_sorted_by_key(|&row| table.raw(row, key)) && !table.raw(0, key).is_nan() {
        job.note("clouds are taken in the order in which they first appear");
    }
    rows.chunk_by(|&a, &b| groups[a] == groups[b])
        .map(|rows| gather(&table, rows.iter().copied(), &columns, job))
        .collect()
}

fn gather(
    table: &Numbers,
    rows: impl ExactSizeIterator<Item = usize>,
    columns: &[usize],
    job: &Job,
) -> Parsed<PointCloud> {
    job.options.monitor.check()?;
    let mut coordinates = Vec::with_capacity(rows.len() * columns.len());
    for row in rows {
        for &column in columns {
            let value = table.get(row, column)?;
            if value.is_infinite() {
                let cause = format!("{value} is not a coordinate, which must be finite");
                return Err(table.fault(row, Some(column), cause));
            }
            coordinates.push(value);
        }
    }
    Ok(PointCloud::new(coordinates, columns.len())?)
}
