//! Formats that solvers and spreadsheets write and we do not read. Each is refused by its own name.

use std::path::Path;

use crate::error::{Error, Result};

const TO_VTU: &str = "convert it to .vtu with meshio or ParaView";
const TO_CSV: &str = "save it as CSV";
const TO_XLSX: &str = "save it as .xlsx, or as CSV";
const UNPACK: &str = "unpack it first";

/// The format's name, and the remedy.
type Format = (&'static str, &'static str);

/// The contents decide. An extension only tells apart the formats that share a container.
pub fn refuse_unread_format(path: &Path, bytes: &[u8]) -> Result<()> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match binary_format(&extension, bytes).or_else(|| text_format(&extension, bytes)) {
        Some((name, remedy)) => Err(Error::new(format!("{name} is not read")).remedy(remedy)),
        None => Ok(()),
    }
}

fn holds(bytes: &[u8], text: &str) -> bool {
    bytes.windows(text.len()).any(|window| window == text.as_bytes())
}

fn binary_format(extension: &str, bytes: &[u8]) -> Option<Format> {
    let starts = |magic: &[u8]| bytes.starts_with(magic);
    let is_hdf5 = starts(b"\x89HDF\r\n\x1a\n");
    let is_netcdf = starts(b"CDF\x01") || starts(b"CDF\x02") || starts(b"CDF\x05");
    let is_exodus = matches!(extension, "e" | "exo" | "ex2" | "exii" | "g" | "gen") || extension.starts_with("e-s");
    Some(match extension {
        _ if (is_hdf5 || is_netcdf) && is_exodus => ("Exodus", TO_VTU),
        "cgns" if is_hdf5 || holds(&bytes[..bytes.len().min(40)], "ADF Database") => ("CGNS", TO_VTU),
        "vtkhdf" | "hdf" if is_hdf5 => ("VTKHDF", TO_VTU),
        "med" | "rmed" if is_hdf5 => ("Salome's MED format", TO_VTU),
        _ if is_netcdf || (is_hdf5 && extension == "nc") => ("NetCDF", TO_VTU),
        _ if is_hdf5 => ("HDF5", "convert it to .vtu, or save its table as CSV"),
        _ if starts(b"#std 4 ") || starts(b"#std 8 ") => ("A field file of Nek5000 or nekRS", TO_VTU),
        _ if starts(b"#!TDV") || starts(b"#!SZPLT") => {
            ("Tecplot's binary format", "write it as ASCII, or convert it to .vtu")
        }
        _ if starts(b"C Binary") => ("EnSight", TO_VTU),
        _ if starts(b"PAR1") && bytes.ends_with(b"PAR1") => ("Parquet", TO_CSV),
        _ if starts(b"ARROW1\0") => ("Arrow", TO_CSV),
        _ if starts(b"\x93NUMPY") => ("NumPy's .npy format", TO_CSV),
        _ if starts(b"MATLAB 5.0 MAT") || starts(b"MATLAB 7.3 MAT") => ("MATLAB's .mat format", TO_CSV),
        _ if starts(b"SQLite format 3\0") => ("An SQLite database", TO_CSV),
        _ if starts(b"%PDF-") => ("A PDF file", "copy its table into a text file"),
        "xlsx" if starts(b"\xd0\xcf\x11\xe0") => {
            ("A workbook that has a password, or is really an old .xls,", "save it as a plain .xlsx, or as CSV")
        }
        _ if starts(b"\xd0\xcf\x11\xe0") => ("Excel's old .xls format", TO_XLSX),
        _ if starts(b"\x1f\x8b") => ("A file packed by gzip", UNPACK),
        _ if starts(b"\xfd7zXZ\0") => ("A file packed by xz", UNPACK),
        _ if starts(b"\x28\xb5\x2f\xfd") => ("A file packed by zstd", UNPACK),
        _ if starts(b"PK\x03\x04") => return zipped_format(bytes),
        _ => return None,
    })
}

/// `None` for an .xlsx workbook, and for an archive too damaged to tell.
fn zipped_format(bytes: &[u8]) -> Option<Format> {
    let archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).ok()?;
    let names: Vec<String> = archive.file_names().flatten().map(|name| name.to_lowercase()).collect();
    let has = |ending: &str| names.iter().any(|name| name.ends_with(ending));
    Some(match () {
        () if has("workbook.bin") => ("Excel's binary .xlsb format", TO_XLSX),
        () if has("word/document.xml") => ("A Word document", "copy its table into a text file"),
        () if has("workbook.xml") || has("[content_types].xml") => return None,
        () if has("content.xml") => ("An OpenDocument file", TO_XLSX),
        () if has(".npy") => ("NumPy's .npz format", TO_CSV),
        () => ("A zip archive", UNPACK),
    })
}

fn text_format(extension: &str, bytes: &[u8]) -> Option<Format> {
    let start = &bytes[..bytes.len().min(2048)];
    let is_xml = start.trim_ascii_start().starts_with(b"<");
    let is_foam = holds(start, "FoamFile") && holds(start, "class") && holds(start, "{");
    Some(match extension {
        _ if is_xml && holds(start, "<Xdmf") => ("XDMF", TO_VTU),
        _ if is_xml && holds(start, "<dolfin") => ("DOLFIN's XML format", TO_VTU),
        "foam" | "openfoam" => {
            ("An OpenFOAM case", "run `foamToVTK`, and name the .vtm or .series file that it writes")
        }
        _ if is_foam => ("OpenFOAM's own format", "run `foamToVTK`, and name the .vtm or .series file that it writes"),
        "case" | "encas" if holds(start, "FORMAT") => ("EnSight", TO_VTU),
        "nek5000" => ("A series of Nek5000 or nekRS", TO_VTU),
        "su2" if holds(start, "NDIME") => ("SU2's mesh format", "convert it to .msh or .vtu with meshio"),
        "msh" | "cas" if start.trim_ascii_start().starts_with(b"(") => ("Fluent's format", TO_VTU),
        _ => return None,
    })
}
