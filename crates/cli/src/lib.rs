//! The `persiwave` command line, as a function.
//!
//! It holds no mathematics: each command reads its inputs, calls a library crate and writes the
//! result.
//!
//! # Conventions
//!
//! - Tables go to standard output as CSV. Notes, progress and errors go to standard error.
//! - The exit status is 0 when done, 1 for bad input or a failure, 2 for bad usage, and 128 plus
//!   the signal's number when interrupted. A closed pipe is quiet, and counts as done.
//!
//! ```
//! let args = ["persiwave", "sample", "circle", "--points", "3"];
//! assert_eq!(persiwave_cli::run(args.map(Into::into)), 0);
//! ```

mod commands;
mod filtration;
mod inputs;
mod interrupt;
mod named;
mod output;
mod session;
mod spelling;
mod summary;
mod tables;
mod usage;
mod values;

use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::Arc;

use anyhow::anyhow;
use clap::{CommandFactory, FromArgMatches, Parser, value_parser};
use persiwave_io::support::default_budget;

use commands::Command;
use interrupt::Interrupt;
use session::{Console, Session};
use usage::{Usage, usage};

const EXAMPLE: &str = "\
Example:
  persiwave sample torus --clouds 500 -o clouds.npy
  persiwave rips clouds.npy -o diagrams.csv
  persiwave estimate diagrams.csv -o model.json
  persiwave plot model.json -o density.png";

/// From clouds, images and series to wavelet estimates of the expected persistence diagram
#[derive(Parser)]
#[command(name = "persiwave", bin_name = "persiwave", version, after_help = EXAMPLE)]
#[command(max_term_width = 100, next_help_heading = "Every command")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print no notes and no progress
    #[arg(long, global = true)]
    quiet: bool,
    /// The memory budget, such as 500MB or 16GB [default: 3/4 of what the process may use]
    #[arg(long, global = true, value_name = "SIZE", value_parser = values::size)]
    max_memory: Option<u64>,
}

/// Runs one command and returns its exit status. The first argument is the program's name.
///
/// This takes over the process's handling of Ctrl-C, so the process should end afterwards. After
/// such a signal it cleans up and then dies of that signal, so that a shell's loop stops too.
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let parsed = Cli::command().try_get_matches_from(args).and_then(|matches| {
        let running = matches.subcommand_name().unwrap_or_default().to_owned();
        Ok((Cli::from_arg_matches(&matches)?, spelling::for_command(Cli::command, running)))
    });
    let (cli, spelling) = match parsed {
        Ok(parsed) => parsed,
        Err(error) => {
            let _ = error.print();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    let interrupt = Interrupt::listen();
    let console = Arc::new(Console::new(cli.quiet, interrupt.clone()));
    let (shown, spelled) = (console.clone(), spelling.clone());
    let outcome = interrupt.supervise(move || {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.unwrap_or(0).into());
        let no_threads = |error| anyhow!("cannot start the threads: {error}; lower --threads");
        let pool = pool.build().map_err(no_threads)?;
        let budget = cli.max_memory.unwrap_or_else(|| default_budget(pool.current_num_threads()));
        let session = Session::new(shown, budget, spelled.clone());
        pool.install(|| spelled.apply(|| cli.command.run(&session)))
    });
    console.clear();
    let (status, message) = match (outcome, interrupt.status()) {
        (Ok(()), None) => return 0,
        (Ok(()), Some(status)) => {
            interrupt.pass_on();
            return status;
        }
        (Err(_), Some(status)) => (status, "interrupted".to_owned()),
        (Err(error), None) if output::is_closed_pipe(&error) => return 0,
        (Err(error), None) if error.is::<Usage>() => (2, spelling.apply(|| error.to_string())),
        (Err(error), None) => (1, spelling.apply(|| error.to_string())),
    };
    let _ = writeln!(io::stderr(), "error: {}", session::printable(&message));
    interrupt.pass_on();
    status
}
