//! What a part contributes to the report.

use persiwave_plot::Figure;
use persiwave_plot::chart::Canvas;

use crate::context::Context;
use crate::verdict::{Claim, Finding, Test, Verdict};

/// Pictures and tables, each with the stem of its file's name, and the words around them. Words
/// are plain text, in which backquotes mark code. Each line of the caption is a paragraph.
pub(crate) struct Section {
    pub(crate) caption: String,
    /// How the verdicts follow from the numbers.
    pub(crate) rule: String,
    pub(crate) findings: Vec<Finding>,
    /// The tables on the page, each with its header as the first row.
    pub(crate) shown: Vec<Vec<Vec<String>>>,
    pub(crate) figures: Vec<(String, Figure)>,
    pub(crate) tables: Vec<(String, String)>,
}

impl Section {
    pub(crate) fn new(caption: impl Into<String>, rule: impl Into<String>) -> Self {
        Self {
            caption: caption.into(),
            rule: rule.into(),
            findings: Vec::new(),
            shown: Vec::new(),
            figures: Vec::new(),
            tables: Vec::new(),
        }
    }

    /// Adds a picture, whose file is named for the part and the suffix.
    pub(crate) fn figure(&mut self, suffix: &str, canvas: Canvas) {
        self.figures.push((suffix.to_owned(), canvas.figure()));
    }

    /// Adds a CSV file, named likewise.
    pub(crate) fn table(
        &mut self,
        suffix: &str,
        header: &str,
        rows: impl IntoIterator<Item = String>,
    ) {
        self.tables.push((suffix.to_owned(), csv(header, rows)));
    }

    /// Puts a table of measurements on the page.
    pub(crate) fn show(
        &mut self,
        header: impl IntoIterator<Item = impl Into<String>>,
        rows: impl IntoIterator<Item = impl Into<Vec<String>>>,
    ) {
        let header = Vec::from_iter(header.into_iter().map(Into::into));
        let table = Vec::from_iter([header].into_iter().chain(rows.into_iter().map(Into::into)));
        assert!(table.iter().all(|row| row.len() == table[0].len()), "a cell for each column");
        self.shown.push(table);
    }

    /// Adds a finding on one of the paper's claims, with the outcome of each of its tests. It stands
    /// under that claim at the top of the report, so the text must make sense there.
    pub(crate) fn claim(
        &mut self,
        claim: Claim,
        tests: impl IntoIterator<Item = Test>,
        text: impl Into<String>,
    ) -> &mut Finding {
        self.find(Some(claim), Vec::from_iter(tests), text.into())
    }

    /// Adds a comparison with the paper's numbers, with whether each of ours agrees.
    pub(crate) fn compare(
        &mut self,
        agree: impl IntoIterator<Item = bool>,
        text: impl Into<String>,
    ) -> &mut Finding {
        self.find(None, agree.into_iter().map(Test::from).collect(), text.into())
    }

    /// The same for numbers that depend on the sizes. The text goes on from "3 of 8".
    pub(crate) fn compare_at_full_size(
        &mut self,
        context: &Context,
        agree: &[bool],
        text: &str,
    ) -> Option<&mut Finding> {
        if context.is_full() {
            return Some(self.compare(agree.to_vec(), format!("{} {text}", share(agree))));
        }
        if self.verdicts()[1].is_none() {
            self.compare([], "The paper's numbers come from larger samples than this run's.");
        }
        None
    }

    fn find(&mut self, claim: Option<Claim>, tests: Vec<Test>, text: String) -> &mut Finding {
        self.findings.push(Finding { claim, tests, text, cause: None, pooled: None });
        self.findings.last_mut().expect("one was just added")
    }

    /// The verdict on the paper's claim and that on its numbers, where there are findings of the kind.
    pub(crate) fn verdicts(&self) -> [Option<Verdict>; 2] {
        [true, false].map(|on_claim| {
            let found = self.findings.iter().filter(|finding| finding.claim.is_some() == on_claim);
            let tests = found.clone().flat_map(|finding| finding.tests.iter().copied());
            (found.count() > 0).then(|| Verdict::of(tests))
        })
    }
}

/// The verdict of some sections together on a claim.
pub(crate) fn verdict_on<'a>(claim: Claim, sections: impl Iterator<Item = &'a Section>) -> Verdict {
    let findings = sections.flat_map(|section| &section.findings);
    let found = findings.filter(|finding| finding.claim == Some(claim));
    Verdict::of(found.flat_map(|finding| finding.tests.iter().copied()))
}

pub(crate) fn csv(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    let lines = [header.to_owned()].into_iter().chain(rows);
    lines.map(|line| line + "\n").collect()
}

/// How many tests passed, as "3 of 8".
pub(crate) fn share(tests: &[impl Into<Test> + Copy]) -> String {
    let passed = tests.iter().filter(|&&test| test.into() == Test::Passed);
    format!("{} of {}", passed.count(), tests.len())
}

/// " ± 0.03", for a value with so many decimals. An error too small to show in them is given as a
/// bound, since "± 0.00" would claim that there is none. An unknown error is left out.
pub(crate) fn plus_minus(error: f64, decimals: usize) -> String {
    let unit = 0.1_f64.powi(decimals as i32);
    match error {
        _ if !error.is_finite() => String::new(),
        _ if error < unit => format!(" ± under {unit:.decimals$}"),
        _ => format!(" ± {error:.decimals$}"),
    }
}

/// What a curve with a band shows, if each of its points has at most so many runs.
pub(crate) fn of_runs(most: usize) -> String {
    match most {
        1 => "a single run at each N".to_owned(),
        _ => format!("means of up to {most} runs, with bands that span them"),
    }
}

/// A number to two decimals, with a true minus sign, or a dash if there is none.
pub(crate) fn signed(x: f64) -> String {
    if x.is_finite() { format!("{x:.2}").replace('-', "−") } else { "–".to_owned() }
}

/// A number rounded to a whole one, with commas between the thousands.
pub(crate) fn grouped(x: f64) -> String {
    let mut digits = format!("{x:.0}");
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}
