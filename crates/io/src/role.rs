//! What the names of columns mean.

/// The names of a column of class labels, the surest first.
pub(crate) const LABELS: &[&str] = &["label", "labels", "class", "classes", "target", "targets"];

/// Words that make a column a time.
pub(crate) const TIMES: &[&str] =
    &["time", "times", "timestamp", "timestep", "datetime", "date", "elapsed"];

/// What a column's name says that it holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Cloud,
    Diagram,
    Dim,
    Birth,
    Death,
    Lifetime,
}

impl Role {
    /// The role of a name that means the same in any table.
    pub(crate) fn of(name: &str) -> Option<Self> {
        Some(match plain(name).as_str() {
            "cloud" | "cloud_id" => Self::Cloud,
            "diagram" | "diagram_id" => Self::Diagram,
            "dim" | "dimension" | "degree" | "homology" | "homology_dimension" => Self::Dim,
            "birth" | "births" | "birth_time" => Self::Birth,
            "death" | "deaths" | "death_time" => Self::Death,
            _ => return None,
        })
    }

    /// The role of a name in a table that is known to hold bars.
    pub(crate) fn among_bars(name: &str) -> Option<Self> {
        let stem = stem(name);
        Self::of(name).or(match stem.as_str() {
            "dgm" | "diagramindex" | "diagramnumber" => Some(Self::Diagram),
            "h" | "q" | "hom" | "dims" | "dimensions" | "hdim" | "homdim" | "homologydim" => {
                Some(Self::Dim)
            }
            "homologydimension" | "homologydegree" | "homologygroup" => Some(Self::Dim),
            "b" | "born" | "start" | "begin" | "creation" | "appear" => Some(Self::Birth),
            "d" | "e" | "dies" | "end" | "stop" | "destruction" | "disappear" => Some(Self::Death),
            "from" | "low" | "lo" | "lower" | "left" => Some(Self::Birth),
            "to" | "high" | "hi" | "upper" | "right" | "finish" => Some(Self::Death),
            "life" | "lifetimes" | "lifespan" | "persistence" | "pers" | "length" | "duration" => {
                Some(Self::Lifetime)
            }
            _ => match (stem.contains("birth"), stem.contains("death")) {
                (true, false) => Some(Self::Birth),
                (false, true) => Some(Self::Death),
                _ => None,
            },
        })
    }

    /// The role of each column in a table that is known to hold bars.
    pub(crate) fn of_columns(names: &[String]) -> Vec<Option<Self>> {
        let mut roles: Vec<_> = names.iter().map(|name| Self::among_bars(name)).collect();
        let ends = roles.iter().filter(|role| matches!(role, Some(Self::Death | Self::Lifetime)));
        // Before the births, and with another column to end the bars, `d` is the dimension.
        if ends.count() > 1
            && let Some(birth) = roles.iter().position(|&role| role == Some(Self::Birth))
            && let Some(d) = names[..birth].iter().position(|name| plain(name) == "d")
        {
            roles[d] = Some(Self::Dim);
        }
        roles
    }

    pub(crate) fn find(self, names: &[String]) -> Option<usize> {
        names.iter().position(|name| Self::of(name) == Some(self))
    }

    /// As [`find`](Self::find), in a table that is known to hold bars.
    pub(crate) fn find_among_bars(self, names: &[String]) -> Option<usize> {
        self.find(names)
            .or_else(|| names.iter().position(|name| Self::among_bars(name) == Some(self)))
    }

    /// Whether these are the names of a table of bars.
    pub(crate) fn name_bars(names: &[String]) -> bool {
        Self::Birth.find(names).is_some() && Self::Death.find(names).is_some()
    }
}

/// How surely a name tells its role, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    /// `birth`
    Exact,
    /// `birth_radius`
    Measured,
    /// `b`, `start`, `birth_x`
    Loose,
}

impl Claim {
    pub(crate) fn of(name: &str) -> Self {
        match (Role::of(name), Role::of(&stem(name))) {
            (Some(_), _) => Self::Exact,
            (None, Some(_)) => Self::Measured,
            (None, None) => Self::Loose,
        }
    }
}

/// A name as one word, without a suffix such as `time` or `radius`.
fn stem(name: &str) -> String {
    let joined = plain(name).replace('_', "");
    let measures = ["time", "value", "radius", "scale", "filtration"];
    measures.iter().find_map(|measure| joined.strip_suffix(measure)).unwrap_or(&joined).to_owned()
}

/// A name in lower case, with `_` between its words and no unit.
pub(crate) fn plain(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or_default().trim();
    name.to_lowercase().replace([' ', '.', '-'], "_")
}

/// Whether a name only numbers its column, as `2`, `V3`, `X1` and `column_2` do.
pub(crate) fn is_placeholder(name: &str) -> bool {
    let name = plain(name);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let stems = ["", "v", "x", "c", "f", "col", "column", "var", "field", "unnamed:"];
    name.is_empty() || (stem.len() < name.len() && stems.contains(&stem.trim_matches('_')))
}

/// Whether a word is more likely the name of a column than a part of a remark.
pub(crate) fn is_usual_name(name: &str) -> bool {
    let word = plain(name);
    let is_listed = |list: &[&str]| list.contains(&word.as_str());
    Role::of(name).is_some()
        || is_listed(LABELS)
        || is_listed(TIMES)
        || is_listed(&["x", "y", "t", "id"])
        || is_placeholder(name)
}
