//! Tests of the public interface.

mod benchmarks;
mod orders;
mod ovens;
mod plan_file;
mod plant;
#[cfg(feature = "template")]
mod plant_workbook;
mod projects;
mod recognition;
mod sheets;
mod shifts;
mod shops;
mod tsplib;
#[cfg(feature = "xlsx")]
mod workbook;

#[track_caller]
fn plan(text: &str) -> cp_formats::Plan {
    text.parse().unwrap()
}

/// The ways in which editors save `text`, which must be within Windows-1252.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("\n{}\u{1a}", text.replace('\n', " \t\n\n")).into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        marked.into(),
    ]
}

/// `text` with one change, which must apply.
fn changed(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from:?} is not in the sample");
    text.replacen(from, to, 1)
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, cp_formats::Error>, expected: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}
