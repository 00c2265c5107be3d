//! The readers of order sheets and of saved tables, with their dates and numbers.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cp_fuzz::use_table(bytes));
