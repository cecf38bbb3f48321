//! Series, images and volumes from pictures, arrays and tables.

use persiwave_core::Image;
use persiwave_core::support::count;
use persiwave_core::support::setting::{COLUMNS, STACK_ON};

use crate::columns::{self, Purpose};
use crate::content::Content;
use crate::error::{Fault, Parsed};
use crate::job::{Job, NUMBER_BYTES};
use crate::numbers::{Numbers, Origin};
use crate::pictures::{Page, Picture};
use crate::role::Role;
use crate::text::intervals;
use crate::totals::drop_totals;
use crate::{binary, bitmap, json};

const DIAGRAMS: &str = "the file holds diagrams, not an image or a series";

/// The lengths of a last axis that may be one of colours, without opacity or with it.
const CHANNELS: [usize; 2] = [3, 4];

/// A table with this many columns or fewer, and many more rows, is likely of points or of series.
const FEW_COLUMNS: usize = 3;
const MANY_ROWS_PER_COLUMN: usize = 5;

pub(crate) fn read(job: &mut Job) -> Parsed<Vec<Image>> {
    let images = match Picture::recognise(job) {
        Some(picture) => from_pages(picture.pages(job)?, job)?,
        None => match Content::of(job)? {
            Content::Arrays(arrays) => from_arrays(arrays, job)?,
            Content::Text(text) if intervals::is_headed(&text) => return Err(Fault::new(DIAGRAMS)),
            Content::Text(text) => {
                let purpose = if job.options.stack { Purpose::Stack } else { Purpose::Image };
                from_table(Numbers::parse(&text, job)?, purpose, job)?
            }
            Content::Json(text) => return Err(json::unexpected(&text, "an image")),
            Content::Shape(shape) => {
                return Err(Fault::new(format!("{shape} holds points, not an image")));
            }
            Content::Dipha(_) => {
                return Err(Fault::new("no image is read from a DIPHA file; save it as .npy"));
            }
        },
    };
    let bytes = images.iter().map(|image| size_of_val(image.values())).sum();
    job.source.grow(bytes, &job.options.monitor)?;
    Ok(images)
}

pub(crate) fn series(job: &mut Job) -> Parsed<Vec<Vec<f64>>> {
    let flat = |image: Image| match image.shape() {
        shape if shape.contains(&image.values().len()) => Ok(image.values().to_vec()),
        shape => Err(Fault::new(format!(
            "the values have shape {shape:?}, but a series is one row or one column; \
             {COLUMNS} picks one"
        ))),
    };
    read(job)?.into_iter().map(flat).collect()
}

fn from_pages(pages: Vec<Page>, job: &Job) -> Parsed<Vec<Image>> {
    if job.options.stack || pages.len() == 1 {
        let count = pages.len();
        let image = |(number, page): (usize, Page)| {
            Image::new(page.shape, page.values).map_err(|error| match count {
                1 => Fault::from(error),
                _ => Fault::from(error).within(format_args!("image {number}")),
            })
        };
        return pages.into_iter().enumerate().map(image).collect();
    }
    let first = pages[0].shape;
    if let Some(number) = pages.iter().position(|page| page.shape != first) {
        return Err(Fault::new(format!(
            "page {number} has shape {:?} and page 0 has {first:?}, so they make no volume; \
             {STACK_ON} reads each as an image",
            pages[number].shape
        )));
    }
    let shape = [pages.len(), first[0], first[1]];
    let mut values = Vec::with_capacity(shape.iter().product());
    pages.into_iter().for_each(|page| values.extend(page.values));
    Ok(vec![Image::new(shape, values)?])
}

fn from_arrays(arrays: Vec<binary::Array>, job: &mut Job) -> Parsed<Vec<Image>> {
    binary::note_several(&arrays, job);
    let mut images = Vec::new();
    for mut array in arrays {
        if !job.options.columns.is_empty() {
            let (table, _) = array.table()?;
            let columns = table.picked(job)?.unwrap_or_default();
            array.values = gather(&table, &columns, job)?;
            if let [_, .., width] = &mut array.shape[..] {
                *width = columns.len();
            }
        }
        let binary::Array { name, key, shape, values, is_single } = array;
        let is_stack = job.options.stack && !is_single;
        if job.options.columns.is_empty() && !is_single {
            note_doubts(&name, &shape, &values, is_stack, job);
        }
        let read = split(&shape, values, is_stack, job);
        images.extend(read.map_err(|f| if key.is_empty() { f } else { f.within(&name) })?);
    }
    Ok(images)
}

/// An array has no names to say that an axis holds colours, or a column times or labels.
pub(crate) fn note_doubts(
    name: &str,
    shape: &[usize],
    values: &[f64],
    is_stack: bool,
    job: &mut Job,
) {
    if let Some(&[rows, columns, last]) = shape.get(usize::from(is_stack)..)
        && CHANNELS.contains(&last)
        && rows.min(columns) > last
    {
        job.note(format!(
            "{name} has shape {shape:?}, and its last axis is read as depth; \
             if it holds colours, make them grey first"
        ));
    }
    if let &[(1..), width @ (2..)] = shape
        && (is_stack || width <= FEW_COLUMNS)
    {
        let origin = Origin::Array(name, None);
        let table = Numbers { values: values.into(), width, names: Vec::new(), origin };
        let purpose = if is_stack { Purpose::Stack } else { Purpose::Image };
        columns::note_unnamed(&table, &Vec::from_iter(0..width), purpose, job);
    }
}

pub(crate) fn from_table(
    mut table: Numbers,
    purpose: Purpose,
    job: &mut Job,
) -> Parsed<Vec<Image>> {
    drop_totals(&mut table, job);
    let is_stack = purpose == Purpose::Stack;
    let picked = table.picked(job)?;
    let is_picked = picked.is_some();
    if !is_picked && Role::name_bars(&table.names) && !matches!(table.origin, Origin::Frame(_)) {
        return Err(Fault::new(DIAGRAMS));
    }
    let columns = picked.map_or_else(|| columns::choose(&table, None, purpose, job), Ok)?;
    let mut values = gather(&table, &columns, job)?;
    if values.is_empty() {
        return Err(Fault::new(format!("{} holds no numbers", table.noun())));
    }
    let (rows, width) = (table.rows(), columns.len());
    let is_bare = table.names.is_empty() && !is_picked && job.options.header.is_none();
    if is_bare
        && width == 1
        && let Some(shape) = bitmap::shape(&values, job)?
    {
        values.drain(..=shape.len());
        return split(&shape, values, is_stack, job);
    }
    // A spreadsheet writes the empty cell of a lone column as a blank line. Some double every line
    // end.
    if let (1, Origin::Text(text)) = (table.width, &table.origin)
        && let gaps @ 1.. = text.line(rows - 1) - text.line(0) - (rows - 1)
        && gaps != rows - 1
    {
        job.note(format!("the series is closed up over {} without a value", count(gaps, "line")));
    }
    if width == 1 || (rows == 1 && purpose == Purpose::Image) {
        return split(&[values.len()], values, is_stack, job);
    }
    // pandas and R number the columns that have no names.
    let is_word = |name: &String| name.trim_start_matches(['V', 'X']).parse::<usize>().is_err();
    let is_named = columns.iter().filter_map(|&column| table.names.get(column)).any(is_word);
    let is_narrow = width <= FEW_COLUMNS && rows > MANY_ROWS_PER_COLUMN * width;
    if (is_named || is_narrow) && !is_picked && purpose == Purpose::Image {
        job.note(format!(
            "the table is read as an image of {rows} rows and {width} columns; \
             for a series, pick its column with {COLUMNS}"
        ));
    }
    split(&[rows, width], values, is_stack, job)
}

fn gather(table: &Numbers, columns: &[usize], job: &Job) -> Parsed<Vec<f64>> {
    job.require(NUMBER_BYTES * table.rows() as f64 * columns.len() as f64, "pick fewer columns")?;
    let mut values = Vec::with_capacity(table.rows() * columns.len());
    for row in 0..table.rows() {
        for &column in columns {
            values.push(table.get(row, column)?);
        }
    }
    Ok(values)
}

/// The array as one image, or as a stack of them. A lone series is a stack of one.
fn split(shape: &[usize], values: Vec<f64>, is_stack: bool, job: &Job) -> Parsed<Vec<Image>> {
    match (is_stack && shape.len() > 1, shape) {
        (true, &[count, ref each @ ..]) if !values.is_empty() => {
            job.require_items(count, values.len())?;
            let image = |(number, values): (usize, &[f64])| {
                Image::new(each, values.to_vec())
                    .map_err(|error| Fault::from(error).within(format_args!("image {number}")))
            };
            values.chunks(values.len() / count).enumerate().map(image).collect()
        }
        (false, _) if shape.len() == Image::MAX_AXES + 1 => Err(Fault::new(format!(
            "the array has shape {shape:?}, but a volume has {} axes; \
             {STACK_ON} makes the first axis a batch",
            Image::MAX_AXES
        ))),
        _ => Ok(vec![Image::new(shape, values)?]),
    }
}
