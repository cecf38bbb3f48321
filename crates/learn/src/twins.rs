//! Classes whose labels differ only as a slip of the hand would make them.

use std::collections::HashMap;
use std::fmt;

use persiwave_core::Note;
use unicode_normalization::UnicodeNormalization;

/// A note that two labels are nearly the same. They stay apart, since `a` and `A` may be meant.
#[derive(Clone, Debug)]
pub(crate) struct Twins([String; 2]);

impl Twins {
    /// The first two classes that agree but for case, spacing, a full stop or the encoding of an
    /// accent, or that are one number.
    pub(crate) fn find(classes: &[String]) -> Option<Self> {
        let mut seen: HashMap<String, &String> = HashMap::new();
        classes.iter().find_map(|label| {
            let earlier = seen.insert(essence(label), label)?;
            Some(Self([earlier.clone(), label.clone()]))
        })
    }
}

fn essence(label: &str) -> String {
    let label: String = label.trim().trim_end_matches('.').nfkc().collect();
    if let Ok(number) = label.parse::<f64>() {
        return number.to_string();
    }
    // A sign at either end tells classes apart, as in `ER-` and `ER`.
    let inner = label.trim_matches('-');
    let joined = inner.replace(|c: char| c.is_whitespace() || c == '_' || c == '-', "");
    label.replacen(inner, &joined, 1).to_lowercase()
}

impl Note for Twins {}

impl fmt::Display for Twins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = &self.0;
        write!(f, "{first:?} and {second:?} are two classes; if they are one, spell them alike")
    }
}
