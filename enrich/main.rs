//! The `enrich` command.

fn main() -> std::process::ExitCode {
    enrich::cli::main()
}
