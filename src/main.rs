//! The `rerail-hoa` command.

fn main() -> std::process::ExitCode {
    rerail_hoa::cli::main()
}
