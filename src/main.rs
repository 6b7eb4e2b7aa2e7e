//! The `rerail-hoa` command.

/// On a stream of small automata, a quarter of the time would go to the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    rerail_hoa::cli::main()
}
