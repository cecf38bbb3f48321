//! Decides which columns of a table hold the diagram number, the dimension, the birth and the
//! death.
//!
//! The user's choice comes first, then the columns' names, and last their values. A table that
//! could be read in two ways is refused, with the option that settles it.

use persiwave_core::support::setting::{COLUMNS, DIM_COLUMN_FIRST, DIM_COLUMN_LAST};

use super::{Columns, End, dimension};
use crate::ends::Ends;
use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::numbers::Numbers;
use crate::parts::HIGHEST_USUAL;
use crate::role::{Claim, Role, is_placeholder};
use crate::{DimColumn, representatives};

pub(crate) const GUESSED: &str =
    "every row is a bar, so the file is taken for a diagram and not for points";

/// The widths of CubicalRipser's tables, in which each bar is followed by the coordinates of two
/// cells, in three axes or in four.
const CUBICAL_WIDTHS: [usize; 2] = [9, 11];

/// Up to this many rows, a first column 0, 1, 2, ... may well be the dimensions and not a row
/// index.
const FEW_DIMENSIONS: usize = 4;

impl Columns {
    /// Chooses the columns. `settled` is where the file's format puts the dimension; it decides if
    /// the values fit both the first column and the last.
    pub(crate) fn choose(
        table: &Numbers,
        settled: Option<DimColumn>,
        job: &mut Job,
    ) -> Parsed<Self> {
        if let Some(picked) = table.picked(job)? {
            let cause = format!(
                "{COLUMNS} takes the last two to four of: diagram, dimension, birth, death"
            );
            let columns =
                Self::in_order(&picked, job.options.dim_column.unwrap_or(DimColumn::First));
            return Ok(columns.ok_or_else(|| Fault::new(cause))?.heed_names(table, job));
        }
        let columns = match Self::by_name(table, job)? {
            Some(columns) => columns,
            None => Self::by_values(table, settled, job)?.heed_names(table, job),
        };
        columns.check_pooling(table, job)?;
        columns.check_unnamed_dims(table, job)?;
        Ok(columns)
    }

    /// Corrects a choice that was made by position, where the names say that the deaths are
    /// lifetimes or that the dimensions are diagram numbers.
    fn heed_names(mut self, table: &Numbers, job: &mut Job) -> Self {
        let role = |column: usize| table.names.get(column).and_then(|name| Role::among_bars(name));
        if role(self.end.column()) == Some(Role::Lifetime) {
            self.end = End::Lifetime(self.end.column());
            job.note(format!(
                "{} is read as lifetimes, not deaths",
                table.label(self.end.column())
            ));
        }
        if self.diagram.is_none() && self.dim.and_then(role) == Some(Role::Diagram) {
            self.diagram = self.dim.take();
        }
        self
    }

    /// Refuses or notes an unused column that may tell diagrams or dimensions apart, since leaving
    /// it out would pool their bars.
    fn check_pooling(self, table: &Numbers, job: &mut Job) -> Parsed<()> {
        let used = [self.diagram, self.dim, Some(self.birth), Some(self.end.column())];
        for column in (0..table.width).filter(|&column| !used.contains(&Some(column))) {
            let name = table.names.get(column).map_or("", String::as_str);
            if representatives::COLUMNS.contains(&name)
                || !table.divides(column, [self.diagram, self.dim])
            {
                continue;
            }
            let (pooled, cure) = match (self.diagram, self.dim) {
                (None, None) => ("diagrams or dimensions", "name it `diagram` or `dim`"),
                (None, Some(_)) => ("diagrams", "name it `diagram`"),
                (Some(_), None) => ("dimensions", "name it `dim`"),
                (Some(_), Some(_)) => ("diagrams", "give each diagram its own number"),
            };
            let cause = format!(
                "{} repeats its values, and leaving it out pools the {pooled} that it may tell \
                 apart; {cure}, or pick the columns with {COLUMNS}",
                table.label(column)
            );
            // A column after the births more often describes the bar, so it gets only a note.
            if column < self.birth {
                return Err(Fault::new(cause));
            }
            job.note(cause);
        }
        Ok(())
    }

    /// If no column is named as the dimension, refuses an unused one whose values look like
    /// dimensions.
    fn check_unnamed_dims(self, table: &Numbers, job: &mut Job) -> Parsed<()> {
        if self.dim.is_some() {
            return Ok(());
        }
        let used = [self.diagram, Some(self.birth), Some(self.end.column())];
        let assumed = job.options.bare_dim();
        for (column, name) in table.names.iter().enumerate() {
            let is_known = name.len() > 1 && Role::among_bars(name).is_some();
            if used.contains(&Some(column))
                || is_known
                || representatives::COLUMNS.contains(&name.as_str())
            {
                continue;
            }
            let mut dims = (0..table.rows()).map(|row| dimension(table, row, column).ok());
            if dims.clone().all(|dim| dim.is_some_and(|dim| dim <= HIGHEST_USUAL))
                && dims.any(|dim| dim != Some(assumed))
                && (table.raw(0, column).is_nan() || quiet_values(table, job).contains(&column))
            {
                return Err(Fault::new(format!(
                    "{} may hold the dimensions; name it `dim`, or pick the columns with {COLUMNS}",
                    table.label(column)
                )));
            }
        }
        Ok(())
    }

    fn by_values(table: &Numbers, settled: Option<DimColumn>, job: &mut Job) -> Parsed<Self> {
        let (stated, ends) = (job.options.dim_column, Ends::new(job)?);
        if Role::Cloud.find(&table.names).is_some() {
            return Err(not_bars("the file holds clouds"));
        }
        let mut columns = table.value_columns(None, job);
        if is_cubical(table, &columns, &ends) {
            job.note("the columns after dimension, birth and death are taken for CubicalRipser's places of cells, and left out");
            columns.truncate(3);
            return Ok(Self::in_order(&columns, DimColumn::First).expect("three columns"));
        }
        let [first, last] =
            [DimColumn::First, DimColumn::Last].map(|at| Self::in_order(&columns, at));
        let (Some(first), Some(last)) = (first, last) else {
            let count = columns.len();
            return Err(not_bars(&format!("a diagram has 2 to 4 columns, not {count}")));
        };
        let pick = |at: DimColumn| if at == DimColumn::First { first } else { last };
        if let Some(name) = table.names.get(first.birth)
            && name.eq_ignore_ascii_case("x")
        {
            return Err(not_bars("the columns are named as coordinates"));
        }
        if let (Some(at), 3) = (stated, columns.len()) {
            return Ok(pick(at));
        }
        check_names(table, &columns, |name| !is_placeholder(name))?;
        // Many rows that are not bars mean the wrong kind of file, and a few mean damage.
        let is_many = |misfits: usize| misfits > (table.rows() / 4).max(2);
        let is_declared = matches!(job.source.extension().as_str(), "pers" | "pairs");
        if columns.len() == 2 {
            if !is_declared && !table.values.contains(&f64::INFINITY) {
                job.note(GUESSED);
            }
            if is_many(first.misfits(table, &ends)) && !first.can_fit(table) {
                return Err(not_bars(
                    "many rows are not bars, whose birth is no later than their death",
                ));
            }
            return Ok(first);
        }
        if columns.len() == 4 {
            first.check_index(table, &columns, job)?;
            return Ok(first);
        }
        let fits = [first, last].map(|columns| columns.fits(table, &ends));
        let mut misfits = match fits {
            [false, false] => [first, last].map(|columns| columns.misfits(table, &ends)),
            _ => fits.map(|fits| usize::from(!fits)),
        };
        if !fits[1] && settled.is_none() {
            first.check_index(table, &columns, job)?;
        }
        if fits == [false, false] {
            // Prefer a layout that some option would make fit. Reading it then names that option.
            for (misfits, columns) in misfits.iter_mut().zip([first, last]) {
                *misfits *= usize::from(!columns.can_fit(table));
            }
        }
        match misfits {
            [0, 0] => settled.map(pick).ok_or_else(|| {
                Fault::new(format!(
                    "the dimension may be the first column (GUDHI, R) or the last (giotto-tda); \
                     pass {DIM_COLUMN_FIRST} or {DIM_COLUMN_LAST}"
                ))
            }),
            [a, b] if is_many(a.min(b)) || (a.min(b) == table.rows() && a > 1) => {
                Err(not_bars("neither the first column nor the last holds the dimensions of bars"))
            }
            // If neither layout fits, take the closer one. Reading it then reports the row at
            // fault.
            [a, b] => Ok(if a <= b { first } else { last }),
        }
    }

    /// Refuses or notes a first column that counts the rows. It may be a row index, and would then
    /// give each bar a dimension or a diagram of its own.
    fn check_index(self, table: &Numbers, columns: &[usize], job: &mut Job) -> Parsed<()> {
        let rows = table.rows();
        if rows < 2 || !table.counts_rows(columns[0]) {
            return Ok(());
        }
        let pairs = Self { dim: None, ..self };
        if self.diagram.is_none() && !pairs.can_fit(table) {
            return Ok(());
        }
        let role = if self.diagram.is_some() { "diagram's number" } else { "dimension" };
        let (label, without) = (table.label(columns[0]), table.picking(&columns[1..]));
        // A real diagram with one bar in each dimension starts with an H0 bar that never dies.
        let is_likely = self.diagram.is_none()
            && rows <= FEW_DIMENSIONS
            && table.raw(0, columns[0]) == 0.0
            && self.pair(table, 0)[1] == f64::INFINITY
            && self.pair(table, 0)[0] < self.pair(table, 1)[0];
        if rows > 2 && !is_likely {
            return Err(Fault::new(format!(
                "{label} counts the rows, so it may be an index and not the {role}; \
                 pass {without} to leave it out, or {} to keep it",
                table.picking(columns)
            )));
        }
        if !is_likely {
            job.note(format!(
                "{label} counts the rows but is used as the {role}; {without} leaves it out"
            ));
        }
        Ok(())
    }

    fn by_name(table: &Numbers, job: &mut Job) -> Parsed<Option<Self>> {
        let names = &table.names;
        let roles = &Role::of_columns(names);
        let claimants = |role| (0..names.len()).filter(move |&at| roles[at] == Some(role));
        let find = |role| surest(table, claimants(role));
        let claim = |column: usize| Claim::of(&names[column]);
        let birth = find(Role::Birth)?;
        let end = match (birth, find(Role::Death)?, claimants(Role::Lifetime).next()) {
            // In `birth,lifetime,death_x`, say, the loosely named death may not be the bar's end.
            (Some(birth), Some(death), Some(lifetime))
                if claim(death) == Claim::Loose
                    && claim(birth) < Claim::Loose
                    && death != birth + 1 =>
            {
                return Err(rivals(table, death, lifetime));
            }
            (_, Some(death), _) => Some(End::Death(death)),
            (_, None, _) => find(Role::Lifetime)?.map(End::Lifetime),
        };
        let (Some(birth), Some(end)) = (birth, end) else {
            return match Role::Birth.find(names).or(Role::Death.find(names)) {
                Some(_) => Err(Fault::new(format!(
                    "the header names only one of birth and death; pick both with {COLUMNS}"
                ))),
                None => Ok(None),
            };
        };
        // A short name such as `h` counts only if the values agree.
        let holds_dims =
            |&column: &usize| (0..table.rows()).all(|row| dimension(table, row, column).is_ok());
        let is_dim = |column: &usize| claim(*column) == Claim::Exact || holds_dims(column);
        let dim = surest(table, claimants(Role::Dim).filter(is_dim))?;
        let diagram = find(Role::Diagram)?.or(Role::Cloud.find(names));
        let used = [diagram, dim, Some(birth), Some(end.column())];
        if !Role::name_bars(names) {
            let mut before = quiet_values(table, job);
            before.retain(|&column| column < birth && !used.contains(&Some(column)));
            if let (Some(_), [_], None) = (job.options.dim_column, &before[..], dim.or(diagram)) {
                return Ok(None);
            }
            check_names(table, &before, |_| true)?;
        }
        for (column, name) in names.iter().enumerate() {
            if used.contains(&Some(column)) || name.is_empty() {
                continue;
            }
            if Role::of(name).is_some_and(|role| role != Role::Cloud) {
                let label = table.label(column);
                return Err(Fault::new(format!("{label} is named twice; use {COLUMNS}")));
            }
            if !representatives::COLUMNS.contains(&name.as_str()) {
                job.note(format!("{} is left out", table.label(column)));
            }
        }
        Ok(Some(Self { diagram, dim, birth, end }))
    }
}

/// Of the columns that claim one role, the one whose name is surest. A tie is an error.
fn surest(table: &Numbers, claimants: impl Iterator<Item = usize>) -> Parsed<Option<usize>> {
    let mut claims: Vec<_> = claimants.map(|at| (Claim::of(&table.names[at]), at)).collect();
    claims.sort_unstable();
    match claims[..] {
        [(best, one), (next, other), ..] if best == next => Err(rivals(table, one, other)),
        _ => Ok(claims.first().map(|&(_, column)| column)),
    }
}

fn rivals(table: &Numbers, one: usize, other: usize) -> Fault {
    Fault::new(format!(
        "one part of a bar is named twice, by {} and {}; pick the columns with {COLUMNS}",
        table.label(one),
        table.label(other)
    ))
}

/// The columns that hold values, with no note on the others.
fn quiet_values(table: &Numbers, job: &mut Job) -> Vec<usize> {
    let told = job.notes.len();
    let columns = table.value_columns(None, job);
    job.notes.truncate(told);
    columns
}

/// Whether the rows are bars, each followed by whole numbers, as CubicalRipser writes them.
pub(crate) fn is_cubical(table: &Numbers, columns: &[usize], ends: &Ends) -> bool {
    if !CUBICAL_WIDTHS.contains(&columns.len())
        || !table.names.iter().all(|name| is_placeholder(name))
    {
        return false;
    }
    let (bar, places) = columns.split_at(3);
    Columns::in_order(bar, DimColumn::First)
        .is_some_and(|bar| bar.fits(table, ends) || bar.can_fit(table))
        && places.iter().all(|&column| table.is_whole(column))
}

/// Refuses to give a role to a column whose name may mean something else.
fn check_names(
    table: &Numbers,
    columns: &[usize],
    is_doubtful: impl Fn(&str) -> bool,
) -> Parsed<()> {
    let doubtful =
        || columns.iter().filter(|&&at| table.names.get(at).is_some_and(|name| is_doubtful(name)));
    let is_unknown = |&&column: &&usize| Role::among_bars(&table.names[column]).is_none();
    let flaw = match doubtful().find(is_unknown) {
        Some(&column) => format!("the name of {} does not tell what it holds", table.label(column)),
        None if doubtful().next().is_some() => "the names do not fit the parts of a bar".to_owned(),
        None => return Ok(()),
    };
    Err(Fault::new(format!(
        "{flaw}; name the columns `diagram`, `dim`, `birth` and `death` or `lifetime`, \
         or pick them in that order with {COLUMNS}"
    )))
}

pub(crate) fn not_bars(cause: &str) -> Fault {
    Fault::new(format!(
        "{cause}; `persiwave rips` makes diagrams from points, and {COLUMNS} picks bars from a table"
    ))
}
