//! Turns the two numbers in a file into the birth and death of a bar.
//!
//! Tools differ in how they write a death that never comes (infinity, the largest float, or -1) and
//! bars of superlevel sets. This file settles those conventions, and applies the options for
//! clipping.

use persiwave_core::Diagram;
use persiwave_core::support::sentinel::NEAR_LARGEST_FLOAT as HUGE;
pub use persiwave_core::support::sentinel::is_largest_float as is_largest;
use persiwave_core::support::setting::{
    CLIP_BIRTHS, CLIP_DEATHS, INFINITY, INFINITY_MINUS_ONE, SUPERLEVEL_ON,
};

use crate::error::{Fault, Parsed};
use crate::job::Job;

/// What Perseus writes for a death that never comes. Its births are never negative.
const PERSEUS: f64 = -1.0;

/// Facts about all the (birth, death) pairs of a file. They decide how to read a pair that is not
/// plainly a bar.
#[derive(Clone, Copy, Default)]
pub(crate) struct Survey {
    /// Every pair is a bar or has death -1.
    rises: bool,
    has_negative_birth: bool,
    /// Every pair is a bar of superlevel sets.
    falls: bool,
    /// Every number is whole, as in Perseus's output.
    whole: bool,
}

impl Survey {
    pub(crate) fn of(pairs: impl Iterator<Item = [f64; 2]>) -> Self {
        let mut survey = Self { rises: true, has_negative_birth: false, falls: true, whole: true };
        for [birth, death] in pairs.filter(|[birth, _]| !birth.is_nan()) {
            survey.rises &= birth <= death || death == PERSEUS;
            survey.has_negative_birth |= birth < 0.0;
            survey.falls &= birth >= death || death >= HUGE;
            survey.whole &= birth.fract() == 0.0 && death.fract() == 0.0;
        }
        survey
    }

    /// The same for a format that is known not to be Perseus's.
    pub(crate) fn not_perseus(self) -> Self {
        Self { whole: false, ..self }
    }

    /// Whether the pairs are bars once -1 is infinity.
    pub(crate) fn is_perseus(self) -> bool {
        self.rises && self.whole && !self.has_negative_birth
    }

    /// Whether the pairs are bars under some option.
    pub(crate) fn can_be_bars(self) -> bool {
        self.rises || self.falls
    }
}

/// An assumption that was made about an unusual birth or death, and that becomes a note.
#[derive(Clone, Copy, PartialEq)]
enum Assumption {
    LargestBirth,
    LargestDeath,
    Perseus,
    MinusOne,
}

impl Assumption {
    fn text(self) -> String {
        match self {
            Self::LargestBirth => format!(
                "a birth at the largest float is read as it stands; it may mark no data, \
                 and {CLIP_BIRTHS} moves it"
            ),
            Self::LargestDeath => "the largest float is taken for infinity".to_owned(),
            Self::Perseus => "a death of -1 is taken for infinity, as Perseus writes it".to_owned(),
            Self::MinusOne => format!(
                "a death of -1 is read as it stands; if it means infinity, pass {INFINITY_MINUS_ONE}"
            ),
        }
    }
}

/// Reads the ends of bars as the options say, and remembers what it assumed.
pub(crate) struct Ends {
    superlevel: bool,
    infinity: Option<f64>,
    window: [f64; 2],
    /// True if no option is set that would change an ordinary bar.
    is_plain: bool,
    reads_largest: bool,
    survey: Option<Survey>,
    assumed: Vec<Assumption>,
}

impl Ends {
    pub(crate) fn new(job: &Job) -> Parsed<Self> {
        let options = job.options;
        let (superlevel, infinity) = (options.superlevel, options.infinity);
        let [low, high] = [options.clip_births, options.clip_deaths];
        let window = [low.unwrap_or(f64::NEG_INFINITY), high.unwrap_or(f64::INFINITY)];
        if window[0] >= window[1] || window.iter().any(|end| end.is_nan()) {
            return Err(Fault::new(format!("{CLIP_BIRTHS} must be a number below {CLIP_DEATHS}")));
        }
        let is_plain = !superlevel && infinity.or(low).or(high).is_none();
        Ok(Self {
            superlevel,
            infinity,
            window,
            is_plain,
            reads_largest: true,
            survey: None,
            assumed: Vec::new(),
        })
    }

    /// For our own formats, in which the largest float is only a number.
    pub(crate) fn literal(self) -> Self {
        Self { reads_largest: false, ..self }
    }

    /// The death of a bar that lives this long.
    pub(crate) fn after(&self, birth: f64, lifetime: f64) -> f64 {
        match lifetime {
            _ if self.is_endless(lifetime) => lifetime,
            _ if self.superlevel => birth - lifetime,
            _ => birth + lifetime,
        }
    }

    /// Whether a pair is a bar under the options. A birth at -∞ is allowed here.
    #[inline]
    pub(crate) fn fits(&self, pair: [f64; 2]) -> bool {
        let [birth, death] = if self.is_plain { pair } else { self.rising(pair) };
        birth < f64::INFINITY && birth <= death
    }

    /// Adds a bar, or says why the pair is not one. `survey` is called at most once for the file,
    /// and only if a pair needs it.
    #[inline]
    pub(crate) fn push(
        &mut self,
        diagram: &mut Diagram,
        dim: usize,
        pair: [f64; 2],
        survey: impl FnOnce() -> Survey,
    ) -> Result<(), String> {
        let [birth, death] = pair;
        let is_ordinary = -HUGE < birth && birth <= death && death < HUGE && death != PERSEUS;
        if self.is_plain && is_ordinary && diagram.push(dim, birth, death).is_ok() {
            return Ok(());
        }
        let [birth, death] = self.odd(pair, survey)?;
        diagram.push(dim, birth, death).map_err(|error| error.to_string())
    }

    pub(crate) fn finish(self, job: &mut Job) {
        self.assumed.into_iter().for_each(|note| job.note(note.text()));
    }

    #[cold]
    fn odd(&mut self, pair: [f64; 2], survey: impl FnOnce() -> Survey) -> Result<[f64; 2], String> {
        let [birth, mut death] = self.rising(pair);
        if self.is_largest(birth) && self.window[0] < birth && birth < death.min(f64::MAX) {
            self.assume(Assumption::LargestBirth);
        }
        if self.is_largest(pair[1]) && death.is_infinite() {
            self.assume(Assumption::LargestDeath);
        }
        let may_be_perseus = death == PERSEUS && !self.superlevel && self.infinity.is_none();
        if may_be_perseus || birth > death {
            let survey = *self.survey.get_or_insert_with(survey);
            if may_be_perseus && survey.is_perseus() {
                self.assume(Assumption::Perseus);
                death = f64::INFINITY;
            } else if birth > death {
                return Err(self.complaint(pair, survey));
            } else if survey.whole && birth < death {
                self.assume(Assumption::MinusOne);
            }
        }
        let [low, high] = self.window;
        if birth.max(low) == f64::NEG_INFINITY {
            return Err(format!(
                "a birth must be finite; {CLIP_BIRTHS} moves infinite ones to a scale that you give"
            )
            .to_owned());
        }
        // `clamp` passes NaN on, for the diagram to refuse.
        Ok([birth, death].map(|end| end.clamp(low, high)))
    }

    fn complaint(&self, [birth, death]: [f64; 2], survey: Survey) -> String {
        let cause = match survey {
            _ if self.superlevel => format!("with {SUPERLEVEL_ON}, no bar dies above its birth"),
            Survey { falls: true, .. } if death == PERSEUS && survey.rises => {
                format!(
                    "pass {INFINITY_MINUS_ONE} if -1 means infinity, or {SUPERLEVEL_ON} for superlevel sets"
                )
            }
            Survey { falls: true, .. } => {
                format!(
                    "for bars of superlevel sets, which die below their birth, pass {SUPERLEVEL_ON}"
                )
            }
            _ if death == PERSEUS => format!("if -1 means infinity, pass {INFINITY_MINUS_ONE}"),
            _ => {
                format!(
                    "the birth must be no later than the death; {INFINITY} names a death that means never"
                )
            }
        };
        format!("({birth}, {death}) is not a bar: {cause}")
    }

    /// The pair as a bar of sublevel sets, with a true infinity for a death that never comes.
    fn rising(&self, [birth, death]: [f64; 2]) -> [f64; 2] {
        // Subtracting from 0 never gives -0.
        let turned = |end: f64| if self.superlevel { 0.0 - end } else { end };
        [turned(birth), if self.is_endless(death) { f64::INFINITY } else { turned(death) }]
    }

    /// Whether a death means "never". For superlevel sets, tools write that with either sign.
    fn is_endless(&self, death: f64) -> bool {
        let is_named = |value: f64| death == value || death == f64::from(value as f32);
        let is_extreme = death.is_infinite() || self.is_largest(death);
        self.infinity.is_some_and(is_named) || (is_extreme && (death > 0.0 || self.superlevel))
    }

    fn is_largest(&self, end: f64) -> bool {
        self.reads_largest && is_largest(end)
    }

    fn assume(&mut self, note: Assumption) {
        if !self.assumed.contains(&note) {
            self.assumed.push(note);
        }
    }
}
