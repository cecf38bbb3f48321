//! The type of a classifier's labels.

use serde::{Deserialize, Serialize};

/// The type of a classifier's labels. Labels are always held as text, and this tells a caller what
/// to convert them back to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LabelType {
    /// Any text.
    #[default]
    Text,
    /// Whole numbers, such as `-3`.
    Integer,
    /// Floating-point numbers, such as `4.1` or `1e-05`.
    Float,
    /// `true` and `false`, in any case.
    Boolean,
}

impl LabelType {
    /// The first label that is not of this type.
    pub(crate) fn misfit(self, labels: &[String]) -> Option<&String> {
        labels.iter().find(|label| match self {
            Self::Text => false,
            Self::Integer => label.parse::<i128>().is_err(),
            Self::Float => label.parse::<f64>().is_err(),
            Self::Boolean => label.to_ascii_lowercase().parse::<bool>().is_err(),
        })
    }
}
