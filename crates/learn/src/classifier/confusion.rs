//! Confusion matrices.

use std::fmt;

/// A confusion matrix: how many diagrams of each true class were assigned to each class.
/// [`Display`](fmt::Display) prints it as a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Confusion {
    classes: Vec<String>,
    /// By true class, then by predicted class.
    pub(super) counts: Vec<Vec<usize>>,
}

impl Confusion {
    pub(super) fn new(classes: &[String], counts: Vec<Vec<usize>>) -> Self {
        let classes = classes.to_vec();
        Self { classes, counts }
    }

    /// Counts (true, predicted) pairs of classes.
    pub(super) fn tally(classes: &[String], pairs: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut counts = vec![vec![0; classes.len()]; classes.len()];
        pairs.for_each(|(truth, predicted)| counts[truth][predicted] += 1);
        Self::new(classes, counts)
    }

    /// The labels, in the order of the rows and of the columns.
    pub fn classes(&self) -> &[String] {
        &self.classes
    }

    /// How many diagrams of class `truth` were put in class `predicted`; 0 if there is no such
    /// class.
    pub fn count(&self, truth: usize, predicted: usize) -> usize {
        let count = self.counts.get(truth).and_then(|row| row.get(predicted));
        count.copied().unwrap_or(0)
    }

    /// The number of diagrams; at least 1.
    pub fn total(&self) -> usize {
        self.counts.iter().flatten().sum()
    }

    /// The fraction of the diagrams that were classified correctly.
    pub fn accuracy(&self) -> f64 {
        let right: usize = (0..self.classes.len()).map(|c| self.count(c, c)).sum();
        right as f64 / self.total() as f64
    }

    /// The mean of the recalls of the classes that occur. Unlike the accuracy, it gives a small
    /// class as much weight as a large one.
    pub fn balanced_accuracy(&self) -> f64 {
        let sizes = self.counts.iter().map(|row| row.iter().sum::<usize>());
        let present = sizes.enumerate().filter(|&(_, size)| size > 0);
        let recall = |(c, size): (usize, usize)| self.count(c, c) as f64 / size as f64;
        present.clone().map(recall).sum::<f64>() / present.count() as f64
    }
}

impl fmt::Display for Confusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A control character in a label would break the table, or drive the terminal.
        let shown = |c: char| match c.is_control() {
            true => c.escape_default().to_string(),
            false => c.to_string(),
        };
        let label = |class: &String| class.chars().map(shown).collect::<String>();
        let mut table = vec![vec![r"true \ predicted".to_owned()]];
        for (class, counts) in self.classes.iter().zip(&self.counts) {
            table[0].push(label(class));
            let counts = counts.iter().map(usize::to_string);
            table.push(std::iter::once(label(class)).chain(counts).collect());
        }
        let length = |text: &String| text.chars().count();
        let width = |column: usize| table.iter().map(|row| length(&row[column])).max();
        let widths: Vec<usize> = (0..table.len()).filter_map(width).collect();
        for (line, row) in table.iter().enumerate() {
            let padding = |column: usize| " ".repeat(widths[column] - length(&row[column]));
            write!(f, "{}{}{}", if line > 0 { "\n" } else { "" }, row[0], padding(0))?;
            for (column, text) in row.iter().enumerate().skip(1) {
                write!(f, "  {}{text}", padding(column))?;
            }
        }
        Ok(())
    }
}
