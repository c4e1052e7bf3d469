//! The kinds of number that VTK stores, and the limit on how many a result may unpack to.

use super::damaged;
use crate::error::{Error, Result};
use crate::limits::{UNPACKED_NUMBERS, memory_shortage};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
    /// Eight to a byte, the first in the highest place.
    Bit,
}

/// How many more numbers may be read.
pub struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(UNPACKED_NUMBERS)
    }
}

impl Budget {
    /// Asked before anything is made room for.
    pub fn spend(&mut self, numbers: usize) -> Result<()> {
        self.0 = self.0.checked_sub(numbers).ok_or_else(|| {
            Error::new(format!("the data would unpack to more than the limit of {UNPACKED_NUMBERS} numbers"))
                .remedy("write fewer arrays, or a part of the mesh")
        })?;
        // An array is held as bytes, as numbers, and once more while the pieces are joined.
        let shortage = memory_shortage("unpacking it", 24.0 * numbers as f64);
        shortage
            .map_or(Ok(()), |shortage| Err(Error::new(shortage).remedy("write fewer arrays, or a part of the mesh")))
    }
}

impl Kind {
    /// By its name in an XML or a legacy file. `None` for text.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().trim_start_matches("vtktype") {
            "int8" | "char" | "signed_char" => Self::Signed(1),
            "int16" | "short" => Self::Signed(2),
            "int32" | "int" | "vtkidtype" => Self::Signed(4),
            "int64" | "long" => Self::Signed(8),
            "uint8" | "unsigned_char" => Self::Unsigned(1),
            "uint16" | "unsigned_short" => Self::Unsigned(2),
            "uint32" | "unsigned_int" => Self::Unsigned(4),
            "uint64" | "unsigned_long" => Self::Unsigned(8),
            "float32" | "float" => Self::Single,
            "float64" | "double" => Self::Double,
            "bit" => Self::Bit,
            _ => return None,
        })
    }

    fn bits(self) -> usize {
        match self {
            Self::Signed(bytes) | Self::Unsigned(bytes) => 8 * bytes,
            Self::Single => 32,
            Self::Double => 64,
            Self::Bit => 1,
        }
    }

    /// The bytes that so many numbers take.
    pub fn bytes(self, count: usize) -> usize {
        count.saturating_mul(self.bits()).div_ceil(8)
    }

    /// The numbers that so many bytes hold.
    pub fn count(self, bytes: usize) -> usize {
        bytes.saturating_mul(8) / self.bits()
    }

    /// Bits come with those that fill up their last byte.
    pub fn decode(self, bytes: &[u8], is_big_endian: bool) -> Vec<f64> {
        if self == Self::Bit {
            return bytes.iter().flat_map(|byte| (0..8).rev().map(move |place| f64::from(byte >> place & 1))).collect();
        }
        let number = |own: &[u8]| {
            let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
            let bits = if is_big_endian { own.iter().fold(0, append) } else { own.iter().rev().fold(0, append) };
            match self {
                Self::Signed(bytes) => ((bits << (64 - 8 * bytes)) as i64 >> (64 - 8 * bytes)) as f64,
                Self::Unsigned(_) | Self::Bit => bits as f64,
                Self::Single => f32::from_bits(bits as u32).into(),
                Self::Double => f64::from_bits(bits),
            }
        };
        bytes.chunks_exact(self.bytes(1)).map(number).collect()
    }

    /// Coordinates in single precision are taken as the shortest decimals that give them, so that a wall at 0.1 is at 0.1.
    pub fn as_coordinates(self, mut values: Vec<f64>) -> Vec<f64> {
        for value in values.iter_mut().filter(|value| self == Self::Single && f64::from(**value as f32) == **value) {
            *value = (*value as f32).to_string().parse().unwrap_or(*value);
        }
        values
    }
}

/// Fortran writes a D for the exponent, and C a sign on a NaN.
pub fn parse(word: &str) -> Result<f64> {
    let number = word.parse().or_else(|_| word.replace(['D', 'd'], "e").trim_end_matches("(ine)").parse());
    number.map_err(|_| damaged(format!("`{}` is not a number", crate::wording::clip(word, 30))))
}

pub fn as_index(value: f64) -> Result<usize> {
    let is_index = value >= 0.0 && value.fract() == 0.0 && value < 1e15;
    is_index
        .then_some(value as usize)
        .ok_or_else(|| damaged(format!("{value} stands where a count or an index should")))
}

pub fn as_indices(values: &[f64]) -> Result<Vec<usize>> {
    values.iter().map(|&value| as_index(value)).collect()
}
