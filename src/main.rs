//! The `persiwave` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    persiwave_cli::run(std::env::args_os()).into()
}
