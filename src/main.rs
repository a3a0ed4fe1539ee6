//! The `rpcheck` command.

fn main() -> std::process::ExitCode {
    rpcheck::internal::main()
}
