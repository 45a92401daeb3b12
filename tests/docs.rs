//! The links of the manual, both in the repository and in rustdoc.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// The pages of `docs` that `iges::guide` does not show.
const NOT_GUIDES: [&str; 3] = ["architecture", "entities", "testing"];

struct Page {
    path: PathBuf,
    /// Its lines outside code blocks.
    lines: Vec<String>,
}

impl Page {
    fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap();
        let prose = text.split("```").step_by(2);
        Self { path: path.into(), lines: prose.flat_map(str::lines).map(String::from).collect() }
    }

    fn name(&self) -> &str {
        self.path.file_stem().unwrap().to_str().unwrap()
    }

    /// Whatever stands between `open` and the next `close`, outside code spans.
    fn enclosed(&self, open: &str, close: char) -> Vec<String> {
        let text = self.lines.join("\n");
        let prose: String = text.split('`').step_by(2).collect();
        prose.split(open).skip(1).map(|rest| rest.split(close).next().unwrap().into()).collect()
    }

    /// The targets of links such as `[text](derive.md#rules)`.
    fn inline_targets(&self) -> Vec<String> {
        self.enclosed("](", ')')
    }

    /// The labels of links such as `[text][derive#rules]`.
    fn labels(&self) -> BTreeSet<String> {
        self.enclosed("][", ']').into_iter().collect()
    }

    /// The anchors that GitHub and rustdoc make of its headings.
    fn anchors(&self) -> Vec<String> {
        let anchor = |heading: &String| {
            let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
            title.chars().filter(|&c| c.is_alphanumeric() || "-_".contains(c)).collect()
        };
        self.lines.iter().filter(|line| line.starts_with('#')).map(anchor).collect()
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn manual() -> Vec<Page> {
    let paths = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().unwrap() == "md").map(|path| Page::read(&path)).collect()
}

fn guides() -> Vec<Page> {
    manual().into_iter().filter(|page| !NOT_GUIDES.contains(&page.name())).collect()
}

/// Splits `derive#rules` into `derive` and `#rules`.
fn split_anchor(link: &str) -> (&str, &str) {
    link.split_at(link.find('#').unwrap_or(link.len()))
}

fn file_of(label: &str) -> String {
    let (page, anchor) = split_anchor(label);
    format!("{page}.md{anchor}")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut pages = manual();
    pages.extend(["README.md", "CONTRIBUTING.md"].map(|name| Page::read(&root().join(name))));

    let mut checked = 0;
    for page in &pages {
        let mut targets = page.inline_targets();
        targets.extend(page.labels().iter().map(|label| file_of(label)));

        for target in &targets {
            let (file, anchor) = split_anchor(target);
            let path =
                if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            assert!(path.exists(), "{}: there is no file for {target}", page.name());
            if let Some(anchor) = anchor.strip_prefix('#') {
                let is_found = Page::read(&path).anchors().iter().any(|other| other == anchor);
                assert!(is_found, "{}: there is no heading for {target}", page.name());
            }
            checked += 1;
        }
    }
    assert!(checked > 100, "only {checked} links were found");
}

#[test]
fn a_guide_links_to_other_pages_by_labels_that_it_defines() {
    let module = fs::read_to_string(root().join("src/guide/mod.rs")).unwrap();
    let words: Vec<&str> = module.split(|c: char| !c.is_alphanumeric()).collect();

    for page in guides() {
        let name = page.name();
        assert!(words.contains(&name), "src/guide/mod.rs lacks the page {name}");
        for target in page.inline_targets() {
            assert!(
                target.starts_with('#'),
                "{name}: rustdoc cannot follow {target}; write it as [text][page#heading]"
            );
        }
        for label in page.labels() {
            let definition = format!("[{label}]: {}", file_of(&label));
            assert!(page.lines.contains(&definition), "{name}: add the line `{definition}`");
        }
    }
}

#[test]
fn rustdoc_has_a_target_for_every_label() {
    let labels: BTreeSet<String> = guides().iter().flat_map(Page::labels).collect();
    let definition = |label: &String| match split_anchor(label) {
        ("entities", _) => format!("[{label}]: mod@crate::entities\n"),
        _ => format!("[{label}]: mod@crate::guide::{label}\n"),
    };
    let generated: String = labels.iter().map(definition).collect();

    let path = root().join("src/guide/links.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    let stored = fs::read_to_string(&path).unwrap().replace('\r', "");
    assert_eq!(stored, generated, "run this test with UPDATE_DOCS=1");
}

#[test]
fn the_annotated_file_is_the_readmes() {
    let first_file = |name: &str| {
        let page = fs::read_to_string(root().join(name)).unwrap();
        page.split("```text").nth(1).unwrap().split("```").next().unwrap().to_owned()
    };
    assert_eq!(first_file("docs/concepts.md"), first_file("README.md"));
}
