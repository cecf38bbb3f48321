//! Data frames and arrays in memory, read by the rules of files.

use persiwave_core::{Image, PointCloud};

use crate::columns::Purpose;
use crate::error::Parsed;
use crate::job::Job;
use crate::numbers::{Column, Numbers, Origin};
use crate::options::Options;
use crate::{Error, Loaded, Source, clouds, images};

/// A data frame. It gets the columns, rows and notes that its CSV file would get.
///
/// An index of text goes in as a first column with an empty name, and is left out with no note.
#[derive(Clone, Copy, Debug)]
pub struct Frame<'a> {
    /// What messages call it.
    pub name: &'a str,
    /// The name of each column.
    pub names: &'a [String],
    /// The columns, all of one length.
    pub columns: &'a [Column<'a>],
}

impl Frame<'_> {
    /// One cloud, unless a column is named `cloud`. Births and deaths are coordinates, with a note.
    pub fn clouds(&self) -> Result<Loaded<Vec<PointCloud>>, Error> {
        self.read(clouds::from_table)
    }

    /// One series or image, or with `stack` one series for each row.
    pub fn images(&self, stack: bool) -> Result<Loaded<Vec<Image>>, Error> {
        let purpose = if stack { Purpose::Stack } else { Purpose::Image };
        self.read(|table, job| images::from_table(table, purpose, job))
    }

    /// One array with a row for each time and a column for each channel. A single channel gives an
    /// array of one axis.
    pub fn channels(&self) -> Result<Loaded<Vec<Image>>, Error> {
        self.read(|table, job| images::from_table(table, Purpose::Channels, job))
    }

    fn read<T>(
        &self,
        read: impl FnOnce(Numbers, &mut Job) -> Parsed<T>,
    ) -> Result<Loaded<T>, Error> {
        let Self { name, names, columns } = *self;
        let length = |column: &Column| match column {
            Column::Numbers(cells) => cells.len(),
            Column::Text(cells) => cells.len(),
        };
        let (rows, width) = (columns.first().map_or(0, length), columns.len());
        assert!(names.len() == width && columns.iter().all(|column| length(column) == rows));
        let mut values = Vec::with_capacity(rows * width);
        for row in 0..rows {
            values.extend(columns.iter().map(|column| match column {
                Column::Numbers(cells) => cells[row],
                Column::Text(_) => f64::NAN,
            }));
        }
        let origin = Origin::Frame(columns);
        let table = Numbers { values: values.into(), width, names: names.to_vec(), origin };
        Job::run(&Options::default(), &Source::new(name, []), |job| read(table, job))
    }
}

/// The notes that an array of images would get as an `.npy` file. `values` fill the `shape`.
pub fn doubts_about_array(shape: &[usize], values: &[f64], is_stack: bool) -> Vec<String> {
    assert_eq!(shape.iter().product::<usize>(), values.len());
    let (options, source) = (Options::default(), Source::new("", []));
    let mut job = Job { options: &options, source: &source, notes: Vec::new() };
    images::note_doubts("the array", shape, values, is_stack, &mut job);
    job.notes
}
