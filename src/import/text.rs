//! From bytes to text, however an editor or a spreadsheet saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

pub struct Decoded {
    /// Every line ends in a plain line feed.
    pub text: String,
    /// The first line whose letters had to be guessed, because the file is not Unicode. Numbers are never affected.
    pub guessed_from: Option<usize>,
}

pub fn decode(bytes: &[u8]) -> Result<Decoded> {
    let not_text = || Error::new("this is not a text file").remedy("save or export it as UTF-8 text");
    let (encoding, body) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (encoding, &bytes[mark..]),
        None => match bytes {
            [1..=255, 0, ..] => (UTF_16LE, bytes),
            [0, 1..=255, ..] => (UTF_16BE, bytes),
            _ => (UTF_8, bytes),
        },
    };
    let (text, guessed_from) = match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => (text, None),
        None if encoding == UTF_8 => {
            let line = body[..Encoding::utf8_valid_up_to(body)].iter().filter(|&&byte| byte == b'\n').count() + 1;
            (WINDOWS_1252.decode_without_bom_handling(body).0, Some(line))
        }
        None => return Err(not_text()),
    };
    // DOS ended a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    if text.contains('\0') {
        return Err(not_text());
    }
    Ok(Decoded { text: text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"), guessed_from })
}
