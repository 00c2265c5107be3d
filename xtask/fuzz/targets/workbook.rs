//! The reader of workbooks. Few changes to an archive get past its checksums, so any other input is
//! taken for parts, each under a line with `== ` and its name, and is packed here.
#![no_main]

use std::io::{Cursor, Write};
use std::panic;

use zip::write::SimpleFileOptions;

libfuzzer_sys::fuzz_target!(init: excuse_overflows(), |bytes: &[u8]| {
    if bytes.starts_with(b"PK") {
        cp_fuzz::use_table(bytes);
    } else if let Some(archive) = packed(&String::from_utf8_lossy(bytes)) {
        cp_fuzz::use_table(&archive);
    }
});

fn packed(parts: &str) -> Option<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in parts.split("== ").filter_map(|part| part.split_once('\n')) {
        archive.start_file(name, options).ok()?;
        archive.write_all(content.as_bytes()).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}

/// Arithmetic in the workbook library overflows on absurd cell references. That panics only in a build
/// with overflow checks, and the reader turns it into an error. Any other panic is a finding.
fn excuse_overflows() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let is_foreign = info.location().is_some_and(|place| place.file().contains("calamine"));
        if !(is_foreign && info.to_string().contains("with overflow")) {
            report(info);
        }
    }));
}
