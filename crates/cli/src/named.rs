//! The option `--named`, for samples that have several diagrams.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Arg, ArgAction, ArgMatches, Command};
use persiwave_io::Source;

use crate::session::Session;
use crate::usage;

const ID: &str = "named";

/// Each name, with the arguments that follow it. It is parsed by hand, since clap's derive would
/// join the arguments of all names into one list.
pub(crate) struct Named(Vec<(String, Vec<String>)>);

impl Named {
    /// Returns the named arguments or, if the option was not given, the `plain` ones under the
    /// empty name.
    pub(crate) fn or<T: From<String>>(self, plain: Vec<T>) -> Result<Vec<(String, Vec<T>)>> {
        for (index, (name, _)) in self.0.iter().enumerate() {
            if name.contains('=') {
                return Err(usage(format!("--named takes a name first, and {name} is none")));
            }
            if self.0[..index].iter().any(|earlier| earlier.0 == *name) {
                return Err(usage(format!("give --named {name} once, with all its diagrams")));
            }
        }
        let convert = |(name, rest): (_, Vec<_>)| (name, rest.into_iter().map(T::from).collect());
        Ok(match self.0.is_empty() {
            true => vec![(String::new(), plain)],
            false => self.0.into_iter().map(convert).collect(),
        })
    }
}

/// A file or folder of diagrams, with its class if that is given.
pub(crate) type Labelled<'a> = (Option<&'a str>, PathBuf);

/// Samples are matched across names by position. This gives a note if the file names suggest
/// another matching: two lists share file stems, but not at the same positions.
pub(crate) fn note_mismatch(names: &[Vec<Labelled>], session: &Session) -> Result<()> {
    let mut lists = Vec::new();
    for paths in names.iter().filter(|_| names.len() > 1) {
        let mut files = Vec::new();
        for (label, path) in paths {
            files.extend(Source::list(path)?.into_iter().map(|file| (*label, file)));
        }
        files.sort_by_key(|file| file.0);
        lists.push(files);
    }
    let stem = |file: &Labelled| (file.0.map(String::from), file.1.file_stem().map(OsString::from));
    for other in lists.iter().skip(1).filter(|other| other.len() == lists[0].len()) {
        let stems: HashSet<_> = lists[0].iter().map(stem).collect();
        let unlike = lists[0].iter().zip(other).find(|(a, b)| stem(a) != stem(b));
        if let Some((a, b)) = unlike.filter(|_| other.iter().any(|b| stems.contains(&stem(b)))) {
            let (a, b) = (a.1.display(), b.1.display());
            session.note(format_args!("samples go by their order, so {a} is matched with {b}"));
        }
    }
    Ok(())
}

impl clap::Args for Named {
    fn augment_args(command: Command) -> Command {
        let help = "In place of the plain arguments, once for each diagram of a sample: its name, then those arguments. Samples are matched by their order";
        let arg = Arg::new(ID).long(ID).value_names(["NAME", "DIAGRAMS"]).num_args(2..);
        command.arg(arg.action(ArgAction::Append).help(help))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Named {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let uses = matches.get_occurrences::<String>(ID).into_iter().flatten();
        let split =
            uses.filter_map(|mut values| Some((values.next()?.clone(), values.cloned().collect())));
        Ok(Self(split.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
