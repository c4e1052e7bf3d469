//! The words and numbers of a Gmsh file, whether they are written as text or as bytes.

use crate::error::{Error, Result};
use crate::wording::clip;

pub struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    /// Where the last thing read began.
    mark: usize,
    pub section: String,
    pub is_binary: bool,
    pub is_big_endian: bool,
    /// Bytes in a binary count or tag.
    pub size_bytes: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let section = String::new();
        Self { bytes, position: 0, mark: 0, section, is_binary: false, is_big_endian: false, size_bytes: 4 }
    }

    pub fn fault(&self, message: impl Into<String>, remedy: &str) -> Error {
        let (error, before) = (Error::new(message).remedy(remedy), &self.bytes[..self.mark]);
        if self.is_binary {
            return error;
        }
        let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
        let column = before.iter().rev().take_while(|&&byte| byte != b'\n').count() + 1;
        error.at(&String::from_utf8_lossy(self.bytes), line, column)
    }

    pub fn damaged(&self, cause: impl std::fmt::Display) -> Error {
        self.fault(format!("${} is damaged: {cause}", self.section), "save the mesh again from Gmsh")
    }

    fn cut_off(&self) -> Error {
        Error::new(format!("the file is cut off inside ${}", self.section)).remedy("copy or save it again")
    }

    fn until(&mut self, ends: impl Fn(u8) -> bool) -> Option<&'a [u8]> {
        self.position += self.bytes[self.position..].iter().position(|byte| !byte.is_ascii_whitespace())?;
        self.mark = self.position;
        let rest = &self.bytes[self.position..];
        let length = rest.iter().position(|&byte| ends(byte)).unwrap_or(rest.len());
        self.position += (length + 1).min(rest.len());
        Some(rest[..length].trim_ascii_end())
    }

    /// The next line that is not blank; `None` at the end of the file.
    pub fn next_line(&mut self) -> Option<&'a [u8]> {
        self.until(|byte| byte == b'\n')
    }

    pub fn line(&mut self) -> Result<&'a [u8]> {
        self.next_line().ok_or_else(|| self.cut_off())
    }

    /// A number that is text even in a binary file.
    pub fn word<T: std::str::FromStr>(&mut self) -> Result<T> {
        let word = self.until(|byte| byte.is_ascii_whitespace());
        let word = word.filter(|_| self.position < self.bytes.len()).ok_or_else(|| self.cut_off())?;
        let text = String::from_utf8_lossy(word);
        text.parse().map_err(|_| self.damaged(format!("`{}` stands where a number should", clip(&text, 30))))
    }

    /// A count on a line of its own, which may end in either way before binary data.
    pub fn count_line(&mut self) -> Result<u64> {
        let line = String::from_utf8_lossy(self.line()?);
        line.parse().map_err(|_| self.damaged(format!("`{}` is not a count", clip(&line, 30))))
    }

    fn raw(&mut self, length: usize) -> Result<u64> {
        let bytes = self.bytes.get(self.position..self.position + length).ok_or_else(|| self.cut_off())?;
        self.position += length;
        let push = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        Ok(if self.is_big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) })
    }

    pub fn int(&mut self) -> Result<i32> {
        if self.is_binary { Ok(self.raw(4)? as i32) } else { self.word() }
    }

    pub fn size(&mut self) -> Result<u64> {
        if self.is_binary { self.raw(self.size_bytes) } else { self.word() }
    }

    pub fn real(&mut self) -> Result<f64> {
        if self.is_binary { self.raw(8).map(f64::from_bits) } else { self.word() }
    }

    /// Nothing is reserved in advance, since a damaged count may be huge.
    pub fn several<T>(&mut self, count: u64, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }

    /// With `skipping`, whatever comes first is passed over.
    pub fn end_section(&mut self, skipping: bool) -> Result<()> {
        let end = format!("$End{}", self.section);
        loop {
            match self.line()? {
                line if line == end.as_bytes() => return Ok(()),
                _ if self.position == self.bytes.len() => return Err(self.cut_off()),
                _ if !skipping => return Err(self.damaged("it holds more than its count says")),
                _ => {}
            }
        }
    }
}
