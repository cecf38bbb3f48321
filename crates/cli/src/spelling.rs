//! The libraries' settings as flags.

use std::sync::LazyLock;

use clap::Command;
use persiwave_core::support::Spelling;
use persiwave_core::support::setting::{Setting, Value, choice_name};

/// Where a flag belongs, if several commands have it and the running one does not.
const HOMES: [&str; 3] = ["convert", "rips", "estimate"];

/// The spelling for one command of the `program`. A flag that this command lacks is shown with the
/// command that has it, so that every cure works as it is printed.
pub(crate) fn for_command(program: fn() -> Command, running: String) -> Spelling {
    let program = LazyLock::new(program);
    Spelling::new(move |setting| {
        let name = flag_name(setting);
        let spelled = with_value(&name, setting.value);
        let has_flag =
            |command: &&Command| command.get_arguments().any(|arg| arg.get_long() == Some(&name));
        let preferred =
            [&*running].into_iter().chain(HOMES).filter_map(|name| program.find_subcommand(name));
        match preferred.chain(program.get_subcommands()).find(has_flag).map(Command::get_name) {
            Some(home) if home != running => format!("{spelled} (an option of `persiwave {home}`)"),
            _ => spelled,
        }
    })
}

fn flag_name(setting: &Setting<'_>) -> String {
    match setting.name {
        "with_max_memory" => "max-memory".to_owned(),
        "dims" => "dim".to_owned(),
        name => name.replace('_', "-"),
    }
}

fn with_value(name: &str, value: Value<'_>) -> String {
    let value = match value {
        Value::Switch(on) if name == "header" => (if on { "yes" } else { "no" }).to_owned(),
        Value::Open | Value::Switch(true) => return format!("--{name}"),
        Value::Switch(false) => "false".to_owned(),
        Value::Whole(number) => number.to_string(),
        Value::Real(number) => format!("{number:?}"),
        Value::Span(first, last) => format!("{first}-{last}"),
        Value::Choice(path) => choice_name(path),
        Value::List(items) => items.join(","),
    };
    format!("--{name} {value}")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;
    use persiwave_core::support::setting::ALL;

    use super::*;

    #[test]
    fn every_setting_is_a_flag_that_takes_its_value() {
        let program = crate::Cli::command();
        let commands = program.get_subcommands().chain([&program]);
        let flags: Vec<_> = commands.flat_map(Command::get_arguments).collect();
        for setting in ALL {
            let name = flag_name(setting);
            let takes = |flag: &&clap::Arg| match setting.value {
                Value::Choice(path) => {
                    flag.get_possible_values().iter().any(|v| v.get_name() == choice_name(path))
                }
                _ => true,
            };
            assert!(
                flags.iter().any(|flag| flag.get_long() == Some(&name) && takes(flag)),
                "{name}"
            );
        }
    }
}
