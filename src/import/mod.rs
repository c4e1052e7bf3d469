//! Reading what users give us: files, their encodings, meshes and tables.

mod files;
mod formats;
pub mod gmsh;
pub mod image;
pub mod series;
pub mod table;
mod text;
pub mod vtk;
pub mod workbook;

pub use files::{BUNDLED, Contents, Files, digest, is_bundled, normalise, shown};
pub use formats::refuse_unread_format;
pub use text::decode;
