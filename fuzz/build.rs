//! Nothing is bundled here.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Ok(std::fs::write(std::path::Path::new(&std::env::var("OUT_DIR")?).join("bundled.rs"), "&[]")?)
}
