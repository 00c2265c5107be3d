//! The readers of flexible, open and flow shops, of ovens, and of projects with modes or lags.
#![no_main]

use cp_formats::Format::{self, Daste, Flexible, FlowShop, OpenShop, Oven, ProgenMax, Psplib};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = Format::detect(text);
    for format in [Flexible, OpenShop, FlowShop, Oven, Daste, Psplib, ProgenMax] {
        format.read_plans(text).iter().flatten().for_each(cp_fuzz::use_plan);
    }
});
