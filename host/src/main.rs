//! The `groupsift` tool.

fn main() -> std::process::ExitCode {
    groupsift::cli::main()
}
