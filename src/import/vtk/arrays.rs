//! The `DataArray`s of an XML file: as text, in base64 or raw, and packed or not.

use base64::Engine;
use roxmltree::Node;

use super::damaged;
use super::numbers::{self, Budget, Kind};
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
enum Packing {
    None,
    Zlib,
    Lz4,
}

/// Told how many numbers an array says that it has, before they are read. It may refuse them.
type MakeRoom<'a> = &'a mut dyn FnMut(usize) -> Result<()>;

/// How a file stores its binary arrays.
pub struct Storage<'a> {
    is_big_endian: bool,
    /// Of the counts before each array.
    header: Kind,
    packing: Result<Packing>,
    /// What follows the XML, and whether it is in base64.
    appended: (&'a [u8], bool),
}

/// Bytes that are decoded as they are asked for.
struct Stream<'a> {
    rest: &'a [u8],
    is_base64: bool,
    decoded: Vec<u8>,
}

impl Stream<'_> {
    /// Some programs encode an array's header apart from its data, so padding may come in the middle.
    fn take(&mut self, count: usize) -> Result<Vec<u8>> {
        let short = || damaged("it ends too soon");
        if !self.is_base64 {
            return self.rest.split_off(..count).map(<[u8]>::to_vec).ok_or_else(short);
        }
        while self.decoded.len() < count {
            let wanted = ((count - self.decoded.len()).div_ceil(3).saturating_mul(4)).min(self.rest.len() / 4 * 4);
            let padded = self.rest[..wanted].iter().position(|&letter| letter == b'=');
            let text =
                self.rest.split_off(..padded.map_or(wanted, |at| at / 4 * 4 + 4)).filter(|text| !text.is_empty());
            let outcome =
                base64::engine::general_purpose::STANDARD.decode_vec(text.ok_or_else(short)?, &mut self.decoded);
            outcome.map_err(|_| damaged("it ends too soon, or is not base64"))?;
        }
        let later = self.decoded.split_off(count);
        Ok(std::mem::replace(&mut self.decoded, later))
    }
}

impl<'a> Storage<'a> {
    pub fn new(root: Node, appended: (&'a [u8], bool)) -> Result<Self> {
        let packing =
            match root.attribute("compressor").unwrap_or_default() {
                "" => Ok(Packing::None),
                "vtkZLibDataCompressor" => Ok(Packing::Zlib),
                "vtkLZ4DataCompressor" => Ok(Packing::Lz4),
                other => Err(Error::new(format!("it is packed by `{other}`"))
                    .remedy("write it with zlib, with LZ4, or unpacked")),
            };
        let header = match root.attribute("header_type").unwrap_or("UInt32") {
            "UInt32" | "Int32" => Kind::Unsigned(4),
            "UInt64" | "Int64" => Kind::Unsigned(8),
            other => return Err(damaged(format!("its `header_type` is `{other}`"))),
        };
        Ok(Self { is_big_endian: root.attribute("byte_order") == Some("BigEndian"), header, packing, appended })
    }

    /// `None` for an array of text. One that says it has more than the `expected` numbers is refused before it is unpacked.
    pub fn read(&self, array: Node, expected: Option<usize>, budget: &mut Budget) -> Result<Option<(Kind, Vec<f64>)>> {
        let Some(kind) = array.attribute("type").and_then(Kind::named) else { return Ok(None) };
        let about = |error: Error| error.about(format!("the array `{}`", array.attribute("Name").unwrap_or_default()));
        let mut make_room = |count: usize| match expected {
            Some(expected) if kind.bytes(count) > kind.bytes(expected) => {
                Err(damaged(format!("it has {count} numbers, not {expected}")))
            }
            _ => budget.spend(count),
        };
        let mut values = self.values(array, kind, &mut make_room).map_err(about)?;
        if let Some(expected) = expected.filter(|&own| kind == Kind::Bit && values.len() < own + 8) {
            values.truncate(expected);
        }
        Ok(Some((kind, values)))
    }

    fn values(&self, array: Node, kind: Kind, make_room: MakeRoom) -> Result<Vec<f64>> {
        let words = || {
            array
                .children()
                .filter(Node::is_text)
                .flat_map(|text| text.text().unwrap_or_default().split_ascii_whitespace())
        };
        let inline;
        let (rest, is_base64) = match array.attribute("format").unwrap_or("ascii") {
            "ascii" => {
                make_room(words().count())?;
                return words().map(numbers::parse).collect();
            }
            "binary" => {
                inline = words().collect::<String>();
                (inline.as_bytes(), true)
            }
            "appended" => {
                let offset = numbers::as_index(numbers::parse(array.attribute("offset").unwrap_or_default().trim())?)?;
                (self.appended.0.get(offset..).ok_or_else(|| damaged("it ends too soon"))?, self.appended.1)
            }
            other => return Err(damaged(format!("its format is `{other}`"))),
        };
        let mut stream = Stream { rest, is_base64, decoded: Vec::new() };
        let bytes = match self.packing.clone()? {
            Packing::None => {
                let length = self.counts(&mut stream, 1)?[0];
                let bytes = stream.take(length)?;
                make_room(kind.count(length))?;
                bytes
            }
            packing => self.unpack(&mut stream, packing, kind, make_room)?,
        };
        Ok(kind.decode(&bytes, self.is_big_endian))
    }

    fn counts(&self, stream: &mut Stream, count: usize) -> Result<Vec<usize>> {
        numbers::as_indices(&self.header.decode(&stream.take(self.header.bytes(count))?, self.is_big_endian))
    }

    /// The header has the number of blocks, their size, that of the last if it differs, and then each one's packed size.
    fn unpack(&self, stream: &mut Stream, packing: Packing, kind: Kind, make_room: MakeRoom) -> Result<Vec<u8>> {
        /// Neither method can pack more tightly.
        const BEST_RATIO: usize = 1100;
        const SMALL_BLOCK: usize = 1 << 16;
        let blocks = self.counts(stream, 1)?[0];
        if blocks == 0 {
            return Ok(Vec::new());
        }
        let sizes = self.counts(stream, 2)?;
        let (whole, last) = (sizes[0], if sizes[1] == 0 { sizes[0] } else { sizes[1] });
        // An empty array may be written as one block, of the usual size, that unpacks to nothing.
        let room = make_room(kind.count((blocks - 1).saturating_mul(whole).saturating_add(last)));
        if blocks > 1 || last > SMALL_BLOCK {
            room.clone()?;
        }
        let mut bytes = Vec::new();
        for (block, packed) in self.counts(stream, blocks)?.into_iter().enumerate() {
            let (packed, size) = (stream.take(packed)?, if block + 1 == blocks { last } else { whole });
            let unpacked = match packing {
                _ if size > BEST_RATIO * packed.len() => None,
                Packing::Lz4 => lz4_flex::block::decompress(&packed, size).ok(),
                _ => miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&packed, size).ok(),
            };
            let is_whole = |own: &Vec<u8>| own.len() == size || (blocks == 1 && own.is_empty());
            bytes.extend(
                unpacked.filter(is_whole).ok_or_else(|| damaged("a block does not unpack to its stated size"))?,
            );
        }
        if bytes.is_empty() { Ok(bytes) } else { room.map(|()| bytes) }
    }
}
