//! The page's files, built into the binary as they are written.

use super::guard::Guard;

const PAGE: &str = include_str!("page/index.html");

macro_rules! embedded {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = embedded![
    "dom.js",
    "editor.js",
    "file.js",
    "form.js",
    "main.js",
    "plot.js",
    "review.js",
    "server.js",
    "style.css",
    "verdicts.js",
    "what-if.js",
    "workbench.js"
];

/// A tick box for each market, the first one ticked.
fn market_choices() -> String {
    let choice = |(at, (name, id))| {
        let checked = if at == 0 { " checked" } else { "" };
        format!(
            r#"<label class="choice"><input type="checkbox" name="rules" value="{id}"{checked}> {name}</label>"#
        )
    };
    rfexpo::markets().enumerate().map(choice).collect()
}

/// The page, with an import map that adds the token to the address of each script.
pub fn page(guard: &Guard) -> String {
    let scripts = FILES.iter().map(|(name, _)| *name).filter(|name| name.ends_with(".js"));
    let imports: serde_json::Map<_, _> = scripts
        .map(|name| (format!("./page/{name}"), format!("./page/{name}?token={}", guard.token).into()))
        .collect();
    PAGE.replace("{token}", &guard.token)
        .replace("{markets}", &market_choices())
        .replace("{nonce}", &guard.nonce)
        .replace("{imports}", &serde_json::json!({ "imports": imports }).to_string())
}

/// The media type and text of one of the page's files.
pub fn file(name: &str) -> Option<(&'static str, &'static str)> {
    let media_type = if name.ends_with(".js") { "text/javascript" } else { "text/css" };
    FILES.iter().find(|(own, _)| *own == name).map(|(_, text)| (media_type, *text))
}
