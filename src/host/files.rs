//! Bounded reads, text decoding, and writes that either happen whole or not at all.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

pub use super::write::{guard_inputs, write_atomically};
use super::{Error, ErrorKind, Result, limits};

/// An input or output error on a file, with the usual way out.
pub fn io_error(path: &Path, action: &str, error: &io::Error) -> Error {
    let failed =
        Error::new(ErrorKind::Io, format!("cannot {action}: {error}")).in_file(path.display());
    match error.kind() {
        io::ErrorKind::NotFound => failed.with_help("check the path and its letter case"),
        io::ErrorKind::PermissionDenied => {
            failed.with_help("check the permissions, or choose another place")
        }
        io::ErrorKind::IsADirectory => failed.with_help("name a file, not a folder"),
        _ => failed,
    }
}

/// Reads a whole file, refusing one past [`limits::FILE_SIZE`] without reading it.
///
/// # Errors
///
/// If the file cannot be read, is too large, or changes meanwhile. The error names it.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_with(path, read_to_end)
}

/// Like [`read`], and quicker for a file of megabytes.
#[cfg(all(feature = "std", target_os = "linux"))]
pub(crate) fn read_large(path: &Path) -> Result<super::huge_pages::Buffer> {
    use super::huge_pages::Buffer;
    read_with(path, |mut file, size| match Buffer::zeroed(size) {
        Some(mut buffer) => file.read_exact(&mut buffer).map(|()| buffer),
        None => read_to_end(file, size).map(Buffer::Plain),
    })
}

#[cfg(not(all(feature = "std", target_os = "linux")))]
pub(crate) use read as read_large;

fn read_to_end(file: &File, size: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(size);
    // Pipes and devices state no size.
    file.take(limits::FILE_SIZE.most() + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Hands `fill` a file and the size that it states, and checks the file before and after.
fn read_with<T: Deref<Target = [u8]>>(
    path: &Path,
    fill: impl FnOnce(&File, usize) -> io::Result<T>,
) -> Result<T> {
    let failed = |error: io::Error| io_error(path, "read", &error);
    let check = |size: u64| {
        limits::FILE_SIZE
            .check(size)
            .map_err(|error| error.in_file(path.display()))
    };
    let file = File::open(path).map_err(failed)?;
    let before = file.metadata().map_err(failed)?;
    let size = before.len();
    check(size)?;
    let filled = fill(&file, size as usize);
    let after = file.metadata().map_err(failed)?;
    if before.is_file() && (after.len(), after.modified().ok()) != (size, before.modified().ok()) {
        return Err(
            Error::new(ErrorKind::Io, "the file changed while it was being read")
                .in_file(path.display())
                .with_help("try again when the other program has finished writing it"),
        );
    }
    let bytes = filled.map_err(failed)?;
    check(bytes.len() as u64)?;
    Ok(bytes)
}

/// The Unicode encoding that the start of a file shows, and the length of its byte-order mark.
///
/// UTF-16 without a mark is recognised by the zero bytes beside its first ASCII characters.
pub(crate) fn marked_encoding(start: &[u8]) -> Option<(&'static encoding_rs::Encoding, usize)> {
    let ascii = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    encoding_rs::Encoding::for_bom(start).or(match start {
        [a, 0, b, 0, ..] if ascii(a) && ascii(b) => Some((encoding_rs::UTF_16LE, 0)),
        [0, a, 0, b, ..] if ascii(a) && ascii(b) => Some((encoding_rs::UTF_16BE, 0)),
        _ => None,
    })
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and turns all line ends into `\n`.
///
/// # Errors
///
/// If the bytes are neither. The error has the line.
pub fn unicode_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (encoding, mark) = marked_encoding(bytes).unwrap_or((encoding_rs::UTF_8, 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if damaged {
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(
            Error::malformed(format!("the text is not valid {}", encoding.name()))
                .at(super::line_at(&text, offset))
                .with_help("save the file as UTF-8"),
        );
    }
    Ok(unix_line_ends(text))
}

/// The text with every `\r\n` and lone `\r` turned into `\n`.
pub(crate) fn unix_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}
