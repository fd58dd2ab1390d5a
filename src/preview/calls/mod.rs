//! What the page can ask for, whether it is served or carries these calls as WebAssembly.

mod answers;
mod documents;
mod editing;
mod presets;
mod reply;
mod request;
pub mod workspace;

pub use reply::Reply;

use answers::Answers;
use request::Request;
use rfexpo::{Draft, Error, Format};
use serde_json::json;
use workspace::{KINDS, Store, Workspace, kind_of};

/// Answers one call. Every answer is JSON, but for the downloads.
pub fn call(workspace: &Workspace<impl Store>, method: &str, route: &str, body: &[u8]) -> Reply {
    answer(workspace, method, route, body).unwrap_or_else(|error| Reply::refused(json!(error.diagnostics)))
}

fn answer(workspace: &Workspace<impl Store>, method: &str, route: &str, body: &[u8]) -> Result<Reply, Error> {
    let request = &if method == "GET" { Request::default() } else { request::parse(body)? };
    let file = request.file.as_deref();
    Ok(match (method, route.split_once('/').unwrap_or((route, ""))) {
        ("GET", ("presets", "")) => Reply::json(&presets::all()),
        ("GET", ("setup", "")) => Reply::fields([
            ("markets", Draft::choices()),
            ("presets", json!(presets::all()).to_string()),
            ("kinds", json!(KINDS).to_string()),
            ("version", json!(env!("CARGO_PKG_VERSION")).to_string()),
        ]),
        ("GET", ("file", "")) | ("POST", ("open", "")) => Reply::json(&workspace.saved(file)?),
        ("PUT", ("file", "")) => {
            Reply::json(&workspace.save(workspace.name(file)?, request.text()?, request.base.clone())?)
        }
        ("POST", ("file", "")) => create(workspace, &request::parse(body)?)?,
        ("GET", ("files", "")) => {
            let mut names = workspace.store.names();
            names.retain(|name| kind_of(name).is_some());
            Reply::json(&names)
        }
        ("PUT", ("files", "")) => {
            Reply::json(&workspace.add(&request.name, request.bytes()?, request.base.clone())?)
        }
        ("GET" | "POST", ("versions", "")) => Reply::json(&workspace.versions(file)),
        ("POST", ("source", "")) => Reply::file(workspace.bytes(workspace.name(file)?, request.text()?)),
        ("POST", ("read", "")) => editing::read(request)?,
        ("POST", ("edit", "")) => editing::edit(workspace, request)?,
        ("POST", ("try", "")) => editing::attempt(workspace, request)?,
        ("POST", ("preview", "")) => documents::preview(workspace, request)?,
        ("POST", ("download", ending)) => match Format::from_extension(ending) {
            Some(format) => documents::download(workspace, request, format)?,
            None => Reply::not_found(),
        },
        ("POST", ("review", part @ ("" | "pdf"))) => documents::review(workspace, request, part == "pdf")?,
        _ => Reply::not_found(),
    })
}

fn create(workspace: &Workspace<impl Store>, answers: &Answers) -> Result<Reply, Error> {
    let written = answers.draft();
    Ok(match workspace.create(answers.file.trim(), &written.text) {
        Ok(()) => Reply::json(&workspace.saved(None)?),
        Err(error) => Reply::refused(written.by_field(&error.diagnostics).into()),
    })
}
