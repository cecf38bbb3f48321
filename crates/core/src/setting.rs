//! The options that errors and notes name in their *cures*, the advice on what to change.
//!
//! A message never holds an option's name as text. It holds a [`Setting`], which displays itself in
//! the [`Spelling`](crate::support::Spelling) of whoever will read it: `.max_dim()` in Rust,
//! `--max-dim` in a shell and `max_dim=` in Python. The rest of a message is never touched.

use std::fmt;

/// An option, and the value that a cure gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting<'a> {
    /// The name of the Rust method that sets it, such as `max_dim`.
    pub name: &'a str,
    /// The method's argument.
    pub value: Value<'a>,
}

/// The argument of a [`Setting`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    /// No value is suggested: the user chooses one.
    Open,
    /// On or off.
    Switch(bool),
    /// A count or a level.
    Whole(u64),
    /// A length or a scale.
    Real(f64),
    /// The first and the last of a range.
    Span(u64, u64),
    /// A variant with its type, such as `Preset::Theorem`.
    Choice(&'a str),
    /// Several names.
    List(&'a [String]),
}

impl<'a> Setting<'a> {
    /// The option of this name, with its value left open.
    pub const fn named(name: &'a str) -> Self {
        Self { name, value: Value::Open }
    }

    /// The same option with this value.
    #[must_use]
    pub const fn to(self, value: Value<'a>) -> Self {
        Self { name: self.name, value }
    }

    /// Writes the Rust call, between backticks.
    pub(crate) fn write_call(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`.{}(", self.name)?;
        match self.value {
            Value::Open => Ok(()),
            Value::Switch(on) => write!(f, "{on}"),
            Value::Whole(number) => write!(f, "{number}"),
            Value::Real(number) => write!(f, "{number:?}"),
            Value::Span(first, last) => write!(f, "{first}..={last}"),
            Value::Choice(path) => f.write_str(path),
            Value::List(items) => write!(f, "{items:?}"),
        }?;
        f.write_str(")`")
    }
}

/// The name by which users know a [choice](Value::Choice): `theorem` for `Preset::Theorem`.
pub fn choice_name(path: &str) -> String {
    path.rsplit("::").next().unwrap_or(path).to_lowercase()
}

/// Declares constants, which a format string can name, as in `"lower {MAX_DIM}"`.
macro_rules! settings {
    ($($constant:ident: $name:literal, $kind:ident $(($value:expr))?;)*) => {
        $(
            #[doc = concat!("The option `", $name, "`.")]
            pub const $constant: Setting<'static> = Setting::named($name).to(Value::$kind $(($value))?);
        )*
        /// Every constant here, for front ends to test that they can spell each.
        pub const ALL: &[Setting<'static>] = &[$($constant),*];
    };
}

settings! {
    ARRAY: "array", Open;
    AT: "at", Open;
    BANDWIDTH: "bandwidth", Open;
    BIRTH: "birth", Open;
    CLIP_BIRTHS: "clip_births", Open;
    CLIP_DEATHS: "clip_deaths", Open;
    COLUMNS: "columns", Open;
    CORRELATION_DISTANCE: "correlation_distance", Open;
    DECIMAL_COMMA: "decimal", Choice("Decimal::Comma");
    DECIMAL_POINT: "decimal", Choice("Decimal::Point");
    DELAY: "delay", Open;
    DIM: "dim", Open;
    DIMENSION: "dimension", Open;
    DIMS: "dims", Open;
    DIM_COLUMN_FIRST: "dim_column", Choice("DimColumn::First");
    DIM_COLUMN_LAST: "dim_column", Choice("DimColumn::Last");
    DTM: "dtm", Open;
    FINEST_LEVEL: "finest_level", Open;
    FOLDS: "folds", Open;
    GAPS_EMPTY: "gaps", Choice("Gaps::Empty");
    GAPS_SKIP: "gaps", Choice("Gaps::Skip");
    GRID: "grid", Open;
    HEADER_OFF: "header", Switch(false);
    HEADER_ON: "header", Switch(true);
    INFINITY: "infinity", Open;
    INFINITY_MINUS_ONE: "infinity", Real(-1.0);
    INPUT: "input", Open;
    INPUT_BINARY: "input", Choice("Input::Binary");
    INPUT_CORRELATIONS: "input", Choice("Input::Correlations");
    INPUT_DISTANCES: "input", Choice("Input::Distances");
    INPUT_LOWER: "input", Choice("Input::Lower");
    INPUT_SPARSE: "input", Choice("Input::Sparse");
    INPUT_UPPER: "input", Choice("Input::Upper");
    MAX_DIM: "max_dim", Open;
    P: "p", Open;
    PARTS_DIAGRAMS: "parts", Choice("Parts::Diagrams");
    PARTS_DIMENSIONS: "parts", Choice("Parts::Dimensions");
    PERMUTATIONS: "permutations", Open;
    PERSISTENCE: "persistence", Open;
    POINTS: "points", Open;
    PRESET_AUTO: "preset", Choice("Preset::Auto");
    PRESET_PUBLISHED: "preset", Choice("Preset::Published");
    PRESET_THEOREM: "preset", Choice("Preset::Theorem");
    QUICK_ON: "quick", Switch(true);
    RADIUS: "radius", Open;
    RESAMPLES: "resamples", Open;
    RESOLUTION: "resolution", Open;
    SKIP: "skip", Open;
    STACK_ON: "stack", Switch(true);
    STRIDE: "stride", Open;
    STRIPS: "strips", Open;
    SUBSAMPLE: "subsample", Open;
    SUPERLEVEL_ON: "superlevel", Switch(true);
    TAU: "tau", Open;
    TAU_ZERO: "tau", Whole(0);
    THRESHOLD: "threshold", Open;
    TOLERANCE: "tolerance", Open;
    TOLERANCE_ZERO: "tolerance", Whole(0);
    WAVELET: "wavelet", Open;
    WEIGHTS: "weights", Open;
    WINDOW: "window", Open;
    WITH_MAX_MEMORY: "with_max_memory", Open;
}
