//! The libraries' settings as keyword arguments.

use std::cell::Cell;
use std::fmt::Display;

use persiwave_core::support::Spelling;
use persiwave_core::support::setting::{Setting, Value, choice_name};
use pyo3::prelude::*;

/// The spelling for the call that this thread is in. It may be used on any thread.
///
/// Which keywords that call takes is looked up only when a message is written, by `_cures.py`.
pub(crate) fn for_caller(py: Python<'_>) -> Spelling {
    thread_local!(static IDENT: Cell<Option<u64>> = const { Cell::new(None) });
    let ask = || py.import("threading")?.call_method0("get_ident")?.extract();
    let caller = IDENT.get().or_else(|| ask().ok());
    IDENT.set(caller);
    Spelling::new(move |setting| {
        let (name, value) = (setting.name, literal(setting.value));
        let spell = |py: Python<'_>| {
            py.import("persiwave._cures")?.call_method1("spell", (name, &value, caller))?.extract()
        };
        let spelled: Option<PyResult<String>> = Python::try_attach(spell);
        spelled.and_then(Result::ok).unwrap_or_else(|| format!("{name}={value}"))
    })
}

/// A library's message, with Python's cures.
pub(crate) fn in_python(message: impl Display) -> String {
    if Spelling::is_applied() {
        return message.to_string();
    }
    Python::attach(for_caller).apply(|| message.to_string())
}

/// The spelling for messages about an array or a data frame, to which no reader's option applies.
pub(crate) fn in_memory(is_frame: bool) -> Spelling {
    Spelling::new(move |setting| match *setting {
        Setting { name: "columns", value: Value::List(runs) } if !is_frame => slice(runs),
        Setting { name: "columns", .. } => "X[names].to_numpy()".to_owned(),
        Setting { value: Value::Choice("Input::Sparse"), .. } => {
            "a SciPy sparse matrix to persiwave.rips".to_owned()
        }
        Setting { name: "input", .. } => r#"metric="precomputed""#.to_owned(),
        Setting { name, value } => format!("{name}={}", literal(value)),
    })
}

/// The expression that takes these runs of columns from an array. They count from 1, as in `2-4`.
fn slice(runs: &[String]) -> String {
    let range = |run: &String| {
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        format!("{}:{last}", first.parse::<usize>().map_or(0, |first| first - 1))
    };
    match &Vec::from_iter(runs.iter().map(range))[..] {
        [range] => format!("X[:, {range}]"),
        ranges => format!("X[:, numpy.r_[{}]]", ranges.join(", ")),
    }
}

/// A value as Python source, or nothing if it is left open.
fn literal(value: Value<'_>) -> String {
    match value {
        Value::Open => String::new(),
        Value::Switch(on) => (if on { "True" } else { "False" }).to_owned(),
        Value::Whole(number) => number.to_string(),
        Value::Real(number) => format!("{number:?}"),
        Value::Span(first, last) => format!("({first}, {last})"),
        Value::Choice(path) => format!("{:?}", choice_name(path)),
        Value::List(items) => format!("{items:?}"),
    }
}
