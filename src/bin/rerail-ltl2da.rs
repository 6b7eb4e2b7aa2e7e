//! The `rerail-ltl2da` command.

fn main() -> std::process::ExitCode {
    rerail_hoa::cli::ltl2da()
}
