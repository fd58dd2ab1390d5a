//! The page's files, built into the binary as they are written.

use super::guard::Guard;

const PAGE: &str = include_str!("page/index.html");

macro_rules! embedded {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

/// All but those that only the single file needs.
const FILES: &[(&str, &str)] = embedded![
    "calls.js",
    "device.js",
    "dom.js",
    "downloads.js",
    "drops.js",
    "editor.js",
    "file.js",
    "files.js",
    "findings.js",
    "form/fields.js",
    "form/form.js",
    "form/groups.js",
    "form/markets.js",
    "form/mode-values.js",
    "form/modes.js",
    "form/paste.js",
    "form/product.js",
    "form/radios.js",
    "form/source.js",
    "form/values.js",
    "form/view.js",
    "hosts/server.js",
    "main.js",
    "results/advice.js",
    "results/bars.js",
    "results/notes.js",
    "results/plot.js",
    "results/report.js",
    "results/results.js",
    "results/trial.js",
    "results/verdict.js",
    "results/what-if.js",
    "review.js",
    "start.js",
    "style.css",
    "tabs.js"
];

/// The page, with an import map that adds the token to the address of each script.
pub fn page(guard: &Guard) -> String {
    let scripts = FILES.iter().map(|(name, _)| *name).filter(|name| name.ends_with(".js"));
    let imports: serde_json::Map<_, _> = scripts
        .map(|name| (format!("./page/{name}"), format!("./page/{name}?token={}", guard.token).into()))
        .collect();
    let (Guard { token, nonce, .. }, imports) = (guard, serde_json::json!({ "imports": imports }));
    let head = format!(
        r#"<link rel="stylesheet" href="page/style.css?token={token}">
<script type="importmap" nonce="{nonce}">{imports}</script>
<script type="module" src="page/main.js?token={token}"></script>"#
    );
    PAGE.replace("<!-- styles and scripts -->", &head)
}

/// The media type and text of one of the page's files.
pub fn file(name: &str) -> Option<(&'static str, &'static str)> {
    let media_type = if name.ends_with(".js") { "text/javascript" } else { "text/css" };
    FILES.iter().find(|(own, _)| *own == name).map(|(_, text)| (media_type, *text))
}
