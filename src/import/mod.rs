//! Reading what users give us: files, their encodings, meshes and tables.

mod files;
mod text;

pub use files::{BUNDLED, Files, digest, is_bundled, normalise, shown};
pub use text::decode;
