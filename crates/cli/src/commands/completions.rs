//! `persiwave completions`

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::{Shell, generate};

use crate::Cli;
use crate::output::Output;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  source <(persiwave completions bash)
  persiwave completions fish > ~/.config/fish/completions/persiwave.fish";

/// Print the script that completes commands and options in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        generate(self.shell, &mut Cli::command(), "persiwave", &mut script);
        Output::STDOUT.write(session, |out| out.write_all(&script))
    }
}
