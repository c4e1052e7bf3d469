//! Runs one experiment and prints its measures: `cargo run --release --example frames -- MANIFEST`

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let target = std::env::args().nth(1).unwrap_or_else(|| "fig-3-14-rotating-cone".to_owned());
    let outcome = reproflow::run(target)?;
    let measures = outcome.measures()?;
    let (runs, names) = (measures.column("run")?.str()?, measures.column("measure")?.str()?);
    for (row, value) in measures.column("value")?.f64()?.iter().enumerate() {
        println!("{} {} {value:?}", runs.get(row).unwrap_or_default(), names.get(row).unwrap_or_default());
    }
    println!("{}", if outcome.passed() { "passed" } else { "failed" });
    Ok(())
}
