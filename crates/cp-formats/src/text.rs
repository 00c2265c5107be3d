//! From bytes to text: the one place that knows about encodings and line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;
use crate::limits::MAX_FILE_BYTES;

/// The text of a file, with `\n` for every line end.
///
/// A byte-order mark decides the encoding. Without one, UTF-16 is recognised by its zero bytes, and
/// what is not valid UTF-8 is taken as Windows-1252.
///
/// # Errors
/// If the file is too large, is not text, or is damaged in the encoding that it declares.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    decode_as(bytes, None)
}

/// Like [`decode`], but a file without a byte-order mark is in `encoding`, such as `windows-1250`.
///
/// # Errors
/// As for [`decode`], and if the encoding is unknown.
pub fn decode_as(bytes: &[u8], encoding: Option<&str>) -> Result<String, Error> {
    check_size(bytes.len() as u64)?;
    refuse_binary(bytes)?;
    let named = encoding
        .map(|label| {
            Encoding::for_label(label.as_bytes())
                .ok_or_else(|| Error::new(format!("unknown encoding {label:?}")))
        })
        .transpose()?;
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (named.unwrap_or_else(|| guess(bytes)), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // DOS programs end a file with Ctrl-Z, and a file saved twice can have two marks.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    };
    let line_of =
        |mark: char| text.find(mark).map(|offset| text[..offset].matches('\n').count() + 1);
    if let Some(line) = line_of('\0') {
        return Err(Error::on_line(
            line,
            "there is a zero byte, so this is not text in UTF-8, UTF-16 or a code page",
        ));
    }
    if damaged {
        let line = line_of(char::REPLACEMENT_CHARACTER).unwrap_or(1);
        return Err(Error::on_line(line, format!("the text is not valid {}", encoding.name())));
    }
    Ok(text)
}

/// Whether the file is text in some code page. It cannot say which, so [`decode`] has to assume one.
pub fn needs_code_page(bytes: &[u8]) -> bool {
    refuse_binary(bytes).is_ok()
        && Encoding::for_bom(bytes).is_none()
        && guess(bytes) == WINDOWS_1252
}

pub(crate) fn check_size(bytes: u64) -> Result<(), Error> {
    if bytes > MAX_FILE_BYTES as u64 {
        return Err(Error::new(format!(
            "the file holds more than the limit of {} MiB",
            MAX_FILE_BYTES >> 20
        )));
    }
    Ok(())
}

pub(crate) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub(crate) fn is_old_office(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn refuse_binary(bytes: &[u8]) -> Result<(), Error> {
    let cause = match bytes {
        _ if is_zip(bytes) => "this is a workbook or a zip archive, not text",
        [0x1f, 0x8b, ..] => "this file is compressed with gzip; unpack it first",
        _ if is_old_office(bytes) => "this is an old or password-protected Office file, not text",
        _ => return Ok(()),
    };
    Err(Error::new(cause))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(512)];
    let is_mostly_zero = |offset| {
        head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 6 > head.len()
    };
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
