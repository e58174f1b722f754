//! Layer 7: the command line. Each command parses, calls the library and prints.

mod acquire;
mod analyse;
mod apply;
mod backup;
mod compile;
mod completions;
mod convert;
mod demo;
mod evaluate;
mod export;
mod flags;
mod graph;
mod guess;
mod induce;
mod interruption;
mod load;
mod merge;
mod open;
mod path_lists;
mod rules;
mod run;
mod serve;
mod tables;
mod tag;
mod terminal;
mod token;
mod train;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::terminal::Terminal;
use crate::{InputError, OutputError, RunError};

/// Enrich a lexicon from a corpus: propose variants, forms, valency and headwords for review.
#[derive(Parser)]
#[command(name = "enrich", version, after_help = "Examples:\n  enrich open\n  enrich demo")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Open(open::Open),
    Demo(demo::Demo),
    Run(Box<run::Run>),
    Train(Box<train::Train>),
    #[command(subcommand)]
    Evaluate(Box<evaluate::Evaluate>),
    Tag(Box<tag::Tag>),
    Compile(compile::Compile),
    Convert(convert::Convert),
    Induce(induce::Induce),
    Guess(guess::Guess),
    Merge(Box<merge::Merge>),
    #[command(alias = "analyze")]
    Analyse(analyse::Analyse),
    Generate(analyse::Generate),
    Rules(rules::Rules),
    Tables(tables::Tables),
    Graph(graph::Graph),
    #[command(subcommand)]
    Acquire(Box<acquire::Acquire>),
    Apply(apply::Apply),
    Load(load::Load),
    Serve(serve::Serve),
    Export(export::Export),
    Backup(backup::Backup),
    Token(token::Token),
    Completions(completions::Completions),
}

/// Why a command did not succeed.
enum Failure {
    WrongCall(String),
    Failed(String),
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Settings(cause) => Self::WrongCall(cause),
            error => Self::Failed(error.to_string()),
        }
    }
}

impl From<OutputError> for Failure {
    fn from(error: OutputError) -> Self {
        Self::Failed(error.to_string())
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Failed(error.to_string())
    }
}

/// Runs the `enrich` command on this process's arguments.
pub fn main() -> ExitCode {
    let terminal = Terminal::default();
    // The shells of Windows leave patterns such as `*.txt` to the program.
    let words =
        path_lists::repeat_flags(&Arguments::command(), wild::args_os().collect(), &terminal);
    let command = match open::Open::is_double_click(&words) {
        true => Command::Open(open::Open::default()),
        false => Arguments::parse_from(words).command,
    };
    // The server finishes its requests first.
    if !matches!(command, Command::Serve(_) | Command::Open(_)) {
        interruption::discard_partial_files_on_signal();
    }
    let outcome = match command {
        Command::Open(command) => command.execute(&terminal),
        Command::Demo(command) => command.execute(&terminal),
        Command::Run(command) => command.execute(&terminal),
        Command::Train(command) => command.execute(&terminal),
        Command::Evaluate(command) => command.execute(&terminal),
        Command::Tag(command) => command.execute(&terminal),
        Command::Compile(command) => command.execute(&terminal),
        Command::Convert(command) => command.execute(&terminal),
        Command::Induce(command) => command.execute(&terminal),
        Command::Guess(command) => command.execute(&terminal),
        Command::Merge(command) => command.execute(&terminal),
        Command::Analyse(command) => command.execute(&terminal),
        Command::Generate(command) => command.execute(&terminal),
        Command::Rules(command) => command.execute(&terminal),
        Command::Tables(command) => command.execute(&terminal),
        Command::Graph(command) => command.execute(&terminal),
        Command::Acquire(command) => command.execute(&terminal),
        Command::Apply(command) => command.execute(&terminal),
        Command::Load(command) => command.execute(&terminal),
        Command::Serve(command) => command.execute(&terminal),
        Command::Export(command) => command.execute(&terminal),
        Command::Backup(command) => command.execute(&terminal),
        Command::Token(command) => command.execute(&terminal),
        Command::Completions(command) => command.execute(&terminal),
    };
    let (cause, status) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Failed(cause)) => (cause, 1),
        Err(Failure::WrongCall(cause)) => (cause, 2),
    };
    terminal.error(&cause);
    ExitCode::from(status)
}
