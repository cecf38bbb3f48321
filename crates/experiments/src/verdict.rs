//! The paper's claims, and what a run can find about them or about the paper's numbers.

/// What the paper concludes from its experiments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Claim {
    Rates,
    Thresholding,
    Compression,
    Cost,
    Separation,
}

impl Claim {
    pub(crate) const ALL: [Self; 5] =
        [Self::Rates, Self::Thresholding, Self::Compression, Self::Cost, Self::Separation];

    pub(crate) fn title(self) -> &'static str {
        ["Rates", "Thresholding", "Compression", "Cost", "Separation of classes"][self as usize]
    }

    pub(crate) fn statement(self) -> &'static str {
        match self {
            Self::Rates => {
                "The Haar estimator converges at the optimal rate. Under conditions on the density, the \
                 paper proves that its expected loss from N diagrams is at most a constant times 1/√N, or log₂ N/√N at p = 1, and \
                 reports those rates on three data sets."
            }
            Self::Thresholding => {
                "Dropping the small coefficients is nearly optimal. The loss at p = 3 falls as \
                 log₂ N/√N, and it is larger for a larger threshold τ."
            }
            Self::Compression => {
                "Thresholding drops up to 99% of the coefficients, and leaves far fewer numbers than \
                 the empirical mean has points."
            }
            Self::Cost => "The time to compute the estimate is of the order of N log₂ N.",
            Self::Separation => {
                "The estimates can tell five classes of orbits apart, even from ten orbits of each. \
                 The paper's evidence is that their Hellinger distances are close to 1."
            }
        }
    }

    /// The parts of the paper that test it.
    pub(crate) fn parts(self) -> &'static str {
        ["fig5 fig9 fig11", "fig6 fig10 fig12", "table1", "fig8", "fig14"][self as usize]
    }
}

/// The outcome of one test of a claim, or of one comparison with the paper's numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Test {
    Passed,
    Failed,
    /// The samples are too small to tell.
    Unclear,
}

impl From<bool> for Test {
    fn from(passed: bool) -> Self {
        if passed { Self::Passed } else { Self::Failed }
    }
}

impl Test {
    /// The paper makes its claims for its own sample sizes, so a failure on smaller samples says
    /// nothing against them.
    pub(crate) fn at_size(is_papers_size: bool, passed: bool) -> Self {
        if passed || is_papers_size { passed.into() } else { Self::Unclear }
    }
}

/// How many of some tests passed: all, some or none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    All,
    Some,
    None,
    /// There was no test.
    Open,
    /// The verdict hangs on tests that are unclear.
    Inconclusive,
}

impl Verdict {
    pub(crate) fn of(tests: impl IntoIterator<Item = Test>) -> Self {
        let tests = Vec::from_iter(tests);
        match [Test::Passed, Test::Failed, Test::Unclear].map(|kind| tests.contains(&kind)) {
            [true, true, _] => Self::Some,
            [_, _, true] => Self::Inconclusive,
            [true, _, _] => Self::All,
            [_, true, _] => Self::None,
            _ => Self::Open,
        }
    }

    pub(crate) fn on_claim(self) -> &'static str {
        ["supported", "partly supported", "not supported", "not tested", "inconclusive"]
            [self as usize]
    }

    pub(crate) fn on_numbers(self) -> &'static str {
        ["agrees", "partly agrees", "differs", "not compared", "inconclusive"][self as usize]
    }
}

/// A result of the run in a sentence or two, with its verdict.
pub(crate) struct Finding {
    /// What it bears on. With none, it compares our numbers with the paper's.
    pub(crate) claim: Option<Claim>,
    pub(crate) tests: Vec<Test>,
    pub(crate) text: String,
    /// Why a test failed, if that has been shown.
    pub(crate) cause: Option<String>,
    /// For a test that is made on each data set. The top of the report adds up the findings that have
    /// the same words here, which go on from "9 of 12".
    pub(crate) pooled: Option<String>,
}

impl Finding {
    pub(crate) fn verdict(&self) -> Verdict {
        Verdict::of(self.tests.iter().copied())
    }

    pub(crate) fn words(&self) -> &'static str {
        if self.claim.is_some() { self.verdict().on_claim() } else { self.verdict().on_numbers() }
    }

    pub(crate) fn has_failure(&self) -> bool {
        self.tests.contains(&Test::Failed)
    }
}

#[cfg(test)]
mod tests {
    use super::Test::{Failed, Passed, Unclear};
    use super::*;

    #[test]
    fn one_failure_is_never_lost_among_passes() {
        assert_eq!(Verdict::of([Passed, Passed]), Verdict::All);
        assert_eq!(Verdict::of([Passed, Failed, Passed, Unclear]), Verdict::Some);
        assert_eq!(Verdict::of([Failed]), Verdict::None);
        assert_eq!(Verdict::of([]), Verdict::Open);
    }

    #[test]
    fn a_verdict_that_an_unclear_test_could_change_is_inconclusive() {
        for tests in [[Passed, Unclear], [Failed, Unclear], [Unclear, Unclear]] {
            assert_eq!(Verdict::of(tests), Verdict::Inconclusive);
        }
    }
}
