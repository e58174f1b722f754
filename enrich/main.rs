//! The `enrich` command.

/// Reading and writing make millions of small strings, which the system's allocator is slow to free.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    enrich::cli::main()
}
