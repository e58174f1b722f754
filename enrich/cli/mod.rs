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
mod help;
mod induce;
mod interruption;
mod load;
mod merge;
#[cfg(feature = "server")]
mod open;
mod path_lists;
mod rules;
mod run;
#[cfg(feature = "server")]
mod serve;
mod tables;
mod tag;
mod terminal;
#[cfg(feature = "server")]
mod token;
mod train;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::terminal::Terminal;
use crate::{InputError, OutputError, RunError};

/// Enrich a lexicon from a corpus: propose variants, forms, valency and headwords for review.
#[derive(Parser)]
#[command(
    name = "enrich",
    version,
    after_help = "Examples:\n  enrich open my-project\n  enrich demo\n  enrich run --help"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[cfg(feature = "server")]
    Open(open::OpenCommand),
    Demo(demo::DemoCommand),
    Run(Box<run::RunCommand>),
    Train(Box<train::TrainCommand>),
    #[command(subcommand)]
    /// Measure propositions, coverage, and what a lexicon gains a tagger
    Evaluate(Box<evaluate::Evaluate>),
    Tag(Box<tag::TagCommand>),
    Compile(compile::CompileCommand),
    Convert(convert::ConvertCommand),
    Induce(induce::InduceCommand),
    Guess(guess::GuessCommand),
    Merge(Box<merge::MergeCommand>),
    Analyse(analyse::AnalyseCommand),
    Generate(analyse::GenerateCommand),
    Rules(rules::RulesCommand),
    Tables(tables::TablesCommand),
    Graph(graph::GraphCommand),
    #[command(subcommand)]
    Acquire(Box<acquire::Acquire>),
    Apply(apply::ApplyCommand),
    Load(load::LoadCommand),
    #[cfg(feature = "server")]
    Serve(serve::ServeCommand),
    Export(export::ExportCommand),
    Backup(backup::BackupCommand),
    #[cfg(feature = "server")]
    Token(token::TokenCommand),
    Completions(completions::CompletionsCommand),
}

impl Command {
    /// Exits with a message if the call is wrong or asks for help.
    fn parse(words: Vec<OsString>) -> Self {
        #[cfg(feature = "server")]
        if open::OpenCommand::is_double_click(&words) {
            return Self::Open(open::OpenCommand::default());
        }
        let matches = help::grouped(Arguments::command()).get_matches_from(words);
        Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command
    }

    fn is_server(&self) -> bool {
        match self {
            #[cfg(feature = "server")]
            Self::Open(_) | Self::Serve(_) => true,
            _ => false,
        }
    }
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
    let command = Command::parse(words);
    // A server handles signals itself, so as to finish its requests first.
    if !command.is_server() {
        interruption::discard_partial_files_on_signal();
    }
    let outcome = match command {
        #[cfg(feature = "server")]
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
        #[cfg(feature = "server")]
        Command::Serve(command) => command.execute(&terminal),
        Command::Export(command) => command.execute(&terminal),
        Command::Backup(command) => command.execute(&terminal),
        #[cfg(feature = "server")]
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
