fn main() -> std::process::ExitCode {
    reproflow::main()
}
