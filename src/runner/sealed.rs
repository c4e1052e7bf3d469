//! Binary files that only the engine that wrote them reads: cache entries, shards and work orders.
//!
//! One line of text names the format, its version, the engine and a checksum of the rest.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::import::digest;
use crate::verdict::FINGERPRINT;

const VERSION: &str = "1";

pub fn seal(kind: &str, value: &impl Serialize) -> Result<Vec<u8>> {
    let body = postcard::to_stdvec(value).map_err(|cause| Error::new(format!("cannot store a {kind}: {cause}")))?;
    Ok([format!("reproflow {kind} {VERSION} {FINGERPRINT} {}\n", digest(&body)).into_bytes(), body].concat())
}

pub fn open<T: DeserializeOwned>(kind: &str, bytes: &[u8]) -> Result<T> {
    let damaged = || Error::new(format!("this {kind} is damaged")).remedy("copy it again, or make it again");
    let (head, body) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n').ok_or_else(damaged)? + 1);
    match String::from_utf8_lossy(head).split_whitespace().collect::<Vec<_>>()[..] {
        ["reproflow", found, VERSION, FINGERPRINT, sum] if found == kind && sum == digest(body) => {
            postcard::from_bytes(body).map_err(|_| damaged())
        }
        ["reproflow", _, _, engine, ..] if engine != FINGERPRINT => {
            let message = format!("this {kind} is from another engine: {engine}, where ours is {FINGERPRINT}");
            Err(Error::new(message).remedy("use one build of reproflow everywhere"))
        }
        _ => Err(damaged()),
    }
}
