//! The `quorem` command.

fn main() -> std::process::ExitCode {
    quorem::run_command_line()
}
