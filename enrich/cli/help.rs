//! The list of commands in `enrich --help`, grouped by task.

use std::fmt::Write;

use clap::Command;

/// Every command is in one group. The main ones come first.
const GROUPS: [(&str, &[&str]); 7] = [
    ("Start here", &["open", "demo", "run"]),
    ("Review and export", &["load", "serve", "export", "apply", "backup", "token"]),
    ("Build a lexicon", &["convert", "merge", "compile", "induce", "acquire"]),
    ("Use a lexicon", &["tag", "analyse", "generate", "guess", "evaluate"]),
    ("Make models and rules", &["train", "rules"]),
    ("Convert lexicon-grammar tables", &["tables", "graph"]),
    ("Set up the shell", &["completions"]),
];

/// Replaces clap's one list of commands, since clap has no headings for them.
pub(super) fn grouped(program: Command) -> Command {
    let styles = program.get_styles();
    let (header, literal) = (styles.get_header(), styles.get_literal());
    let width = program.get_subcommands().map(|command| command.get_name().len()).max();
    let width = width.unwrap_or_default();
    let mut template = "{about-with-newline}\n{usage-heading} {usage}\n".to_owned();
    for (heading, names) in GROUPS {
        let _ = writeln!(template, "\n{header}{heading}:{header:#}");
        // A build without the server lacks some commands.
        for command in names.iter().filter_map(|name| program.find_subcommand(name)) {
            let (name, about) = (command.get_name(), command.get_about().cloned());
            let about = about.unwrap_or_default();
            let _ = writeln!(template, "  {literal}{name:width$}{literal:#}  {about}");
        }
    }
    let _ = write!(template, "\n{header}Options:{header:#}\n{{options}}{{after-help}}");
    program.help_template(template)
}

#[cfg(all(test, feature = "server"))]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::Arguments;

    #[test]
    fn every_command_is_in_one_group_and_fits_on_a_line() {
        let program = Arguments::command();
        let mut commands = Vec::from_iter(program.get_subcommands().map(Command::get_name));
        let mut listed = GROUPS.map(|(_, names)| names).concat();
        commands.sort_unstable();
        listed.sort_unstable();
        assert_eq!(listed, commands);
        for line in grouped(program.clone()).render_help().to_string().lines().skip(1) {
            assert!(line.len() <= 80, "{line}");
        }
    }
}
