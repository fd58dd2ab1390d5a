//! The calls that give a report, or review one.

use super::reply::Reply;
use super::request::Request;
use super::workspace::{Store, Workspace};
use rfexpo::{Error, Evaluation, Format, Original, Report, Review, WhatIf};
use serde_json::json;

fn evaluate(workspace: &Workspace<impl Store>, request: &Request) -> Result<Evaluation, Error> {
    workspace.evaluate(workspace.name(request.file.as_deref())?, request.text()?)
}

fn render(
    workspace: &Workspace<impl Store>,
    evaluation: &Evaluation,
    format: Format,
) -> Result<Vec<u8>, Error> {
    Ok(Report::new(evaluation, &workspace.store.templates()?)?.render(format)?.bytes)
}

pub fn download(
    workspace: &Workspace<impl Store>,
    request: &Request,
    format: Format,
) -> Result<Reply, Error> {
    render(workspace, &evaluate(workspace, request)?, format).map(Reply::file)
}

/// The report and the results in one answer, for programs. The page asks for them apart, the quicker first.
pub fn preview(workspace: &Workspace<impl Store>, request: &Request) -> Result<Reply, Error> {
    let evaluation = evaluate(workspace, request)?;
    let html = render(workspace, &evaluation, Format::Html)?;
    // A what-if that cannot be worked out leaves the file's own results standing.
    let tried = request.has_what_if().then(|| evaluation.outlook(&request.what_if()?)).transpose();
    Ok(Reply::fields([
        ("diagnostics", json!(evaluation.findings()).to_string()),
        ("html", json!(String::from_utf8_lossy(&html)).to_string()),
        ("outlook", evaluation.outlook(&WhatIf::new())?),
        ("untried", json!(tried.as_ref().err().map(|error| &error.diagnostics)).to_string()),
        ("tried", tried.ok().flatten().unwrap_or_else(|| "null".to_owned())),
    ]))
}

/// The audit of a dropped report or, with a text, its diff against that.
pub fn review(
    workspace: &Workspace<impl Store>,
    request: &Request,
    as_marked_pdf: bool,
) -> Result<Reply, Error> {
    let original = Original::from_bytes(&request.name, &request.bytes()?)?;
    let review = match request.text {
        Some(_) => rfexpo::diff(&evaluate(workspace, request)?, &original)?,
        None => rfexpo::audit(&original)?,
    };
    if as_marked_pdf {
        return review.marked_pdf().map(Reply::file);
    }
    Ok(Reply::json(
        &json!({"html": Review::html_page(std::slice::from_ref(&review)), "draft": review.draft()}),
    ))
}
