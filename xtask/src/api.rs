//! The snapshot of the public API, in `xtask/api`.
//!
//! It is read from rustdoc's HTML, because rustdoc's JSON needs a nightly compiler.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use itertools::Itertools;

use crate::bench::{cargo, workspace_root};

/// Compares each library with its snapshot, and perhaps adds the new items to it. A snapshot only grows.
pub(crate) fn run(write: bool) -> Result<()> {
    let root = workspace_root();
    let target = root.join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()));

    let mut rustdoc = cargo();
    rustdoc
        .args(["doc", "--quiet", "--workspace", "--all-features", "--no-deps", "--target-dir"])
        .arg(&target);
    ensure!(rustdoc.env("RUSTDOCFLAGS", "-D warnings").status()?.success(), "rustdoc failed");
    let mut changes = Vec::new();
    for entry in fs::read_dir(root.join("crates"))? {
        let entry = entry?;
        if !entry.path().join("src/lib.rs").exists() {
            continue;
        }
        let name = entry.file_name().to_string_lossy().into_owned();
        let (mut now, snapshot) = (BTreeSet::new(), root.join(format!("xtask/api/{name}.txt")));
        read_module(&target.join("doc").join(name.replace('-', "_")), "", &mut now)?;
        ensure!(!now.is_empty(), "no items were found in the documentation of {name}");
        let before: BTreeSet<_> =
            fs::read_to_string(&snapshot).unwrap_or_default().lines().map(String::from).collect();
        let gone = before.difference(&now).filter(|old| !now.iter().any(|new| keeps(new, old)));
        changes.extend(gone.map(|line| format!("gone from {name}: {line}")));
        if write {
            fs::write(&snapshot, before.union(&now).join("\n") + "\n")?;
        } else {
            changes.extend(now.difference(&before).map(|line| format!("new in {name}: {line}")));
        }
    }
    ensure!(
        changes.is_empty(),
        "the public API has changed:\n{}\nWhat is gone breaks programs. To promise what is new, run `cargo xtask api --write`.",
        changes.join("\n")
    );
    Ok(())
}

/// Whether a program written against the line `old` can rely on `new`: it only spells out `Self`, as rustdoc does
/// for a re-export, or it adds members at the end of a non-exhaustive type.
fn keeps(new: &str, old: &str) -> bool {
    let item = old.split(": ").next().and_then(|path| path.rsplit("::").next()).unwrap_or_default();
    let members = old.strip_suffix('}').filter(|_| old.contains(": #[non_exhaustive]"));
    new == old.replace("Self", item) || members.is_some_and(|members| new.starts_with(members))
}

fn read_module(folder: &Path, module: &str, lines: &mut BTreeSet<String>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let file = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_dir() {
            read_module(&entry.path(), &format!("{module}{file}::"), lines)?;
        } else if let Some((_kind, item, "html")) = file.split('.').collect_tuple() {
            let page = fs::read_to_string(entry.path())?;
            lines.extend(declarations(&page).map(|text| format!("{module}{item}: {text}")));
        }
    }
    Ok(())
}

/// What an item's page promises: its declaration, its own methods, and its traits.
fn declarations(page: &str) -> impl Iterator<Item = String> {
    let members = page.split("<h2 id=\"").flat_map(|section| {
        let impls = elements(section, "<h3 class=\"code-header\">", "</h3>");
        let items = elements(section, "<h4 class=\"code-header\">", "</h4>");
        match section.split('"').next() {
            Some("implementations") => impls.chain(items).collect_vec(),
            Some("trait-implementations") => {
                impls.chain(items.filter(|item| item.starts_with("type "))).collect()
            }
            Some("synthetic-implementations") => impls
                .filter(|line| line.contains(" Send for") || line.contains(" Sync for"))
                .collect(),
            _ => Vec::new(),
        }
    });
    // The compiler adds these impls by itself, and they vary with its version.
    let is_promise =
        |line: &String| !line.contains("StructuralPartialEq") && !line.contains("TrivialClone");
    elements(page, "<pre class=\"rust item-decl\">", "</pre>").chain(members).filter(is_promise)
}

/// The text of each element, on one line.
fn elements(html: &str, open: &str, close: &str) -> impl Iterator<Item = String> {
    html.split(open).skip(1).filter_map(move |rest| rest.split(close).next()).map(|element| {
        // A long list of members is folded under a summary.
        let folded = element.split_once("<summary").zip(element.split_once("</summary>"));
        let element =
            folded.map_or(element.to_owned(), |(head, tail)| format!("{} {}", head.0, tail.1));
        let spaced = element.replace("<div", " <div").replace('ⓘ', "");
        let text = spaced
            .split('<')
            .map(|piece| piece.split_once('>').map_or(piece, |split| split.1))
            .join("");
        let entities =
            [("&lt;", "<"), ("&gt;", ">"), ("&#39;", "'"), ("&quot;", "\""), ("&amp;", "&")];
        let text =
            entities.into_iter().fold(text, |text, (entity, sign)| text.replace(entity, sign));
        text.split_whitespace()
            .join(" ")
            .replace("( ", "(")
            .replace(", )", ")")
            .replace("]pub", "] pub")
    })
}

#[cfg(test)]
mod tests {
    use super::{declarations, keeps};

    #[test]
    fn only_a_non_exhaustive_type_may_gain_members() {
        let open = |members| format!("A: #[non_exhaustive] pub enum A {{ {members} }}");
        assert!(
            keeps(&open("B, C,"), &open("B,")) && keeps("A: fn new() -> A", "A: fn new() -> Self")
        );
        assert!(!keeps(&open("B,"), &open("B, C,")) && !keeps(&open("Bc,"), &open("B,")));
        assert!(!keeps("A: pub enum A { B, C, }", "A: pub enum A { B, }"));
    }

    #[test]
    fn a_page_gives_its_declaration_and_own_methods() {
        let page = r#"<pre class="rust item-decl"><code>pub struct <a href="a">A</a>&lt;T&gt;;</code></pre>
            <h2 id="implementations"></h2><h4 class="code-header">pub fn new(
                x: &amp;T)</h4>
            <h2 id="blanket-implementations"></h2><h3 class="code-header">impl Any for T</h3>"#;
        assert_eq!(
            declarations(page).collect::<Vec<_>>(),
            ["pub struct A<T>;", "pub fn new(x: &T)"]
        );
    }
}
