//! Gzip data as the `gzip` program reads it: any number of members, and perhaps padding after them.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

use crate::error::printable;

/// The first bytes of a member: two that mark the format, and the method of compression.
pub const START: [u8; 3] = [0x1f, 0x8b, 8];
/// The most that a gzip stream may expand to, in bytes.
const MAX_EXPANDED: u64 = 16 << 30;

/// Whether these bytes unpack without a fault, as far as they go.
pub fn starts_well(start: &[u8]) -> bool {
    let unpacked = io::copy(&mut GzDecoder::new(start), &mut io::sink());
    unpacked.err().is_none_or(|error| error.kind() == io::ErrorKind::UnexpectedEof)
}

/// The unpacked bytes. `name` is what a warning calls the file.
pub fn unpack<R: Read>(name: &str, packed: R) -> impl Read + use<R> {
    let member = Some(GzDecoder::new(BufReader::new(packed)));
    LimitedReader { inner: Members { name: printable(name), member }, left: MAX_EXPANDED }
}

/// The contents of all members, one after another.
struct Members<R> {
    name: String,
    member: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Members<R> {
    /// Moves on from a member that has ended.
    fn next_member(&mut self) -> io::Result<()> {
        let Some(mut rest) = self.member.take().map(GzDecoder::into_inner) else { return Ok(()) };
        if rest.fill_buf()?.starts_with(&START[..1]) {
            self.member = Some(GzDecoder::new(rest));
        } else if rest.bytes().find(|byte| !matches!(byte, Ok(0))).transpose()?.is_some() {
            // Zeros only fill a block. Anything else may be lines that someone appended.
            tracing::warn!("{}: the bytes after the end of the gzip data are ignored", self.name);
        }
        Ok(())
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            match member.read(buffer)? {
                0 if !buffer.is_empty() => self.next_member()?,
                count => return Ok(count),
            }
        }
        Ok(0)
    }
}

/// Fails once more than `left` bytes have come through.
pub struct LimitedReader<R> {
    /// Where the bytes come from.
    pub inner: R,
    /// How many more may come.
    pub left: u64,
}

impl<R: Read> Read for LimitedReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer).map_err(|e| io::Error::other(format!("bad gzip data: {e}")))?;
        let beyond =
            "the gzip data expands beyond the limit of 16 GiB; pipe it through `zcat` if that is meant";
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| io::Error::other(beyond))?;
        Ok(count)
    }
}
