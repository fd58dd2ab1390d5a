//! The calls that change a device file's text, and say what comes of it.

use super::reply::Reply;
use super::request::Request;
use super::workspace::{Store, Workspace};
use rfexpo::{Diagnostic, Draft, Error, Loader, WhatIf};
use serde_json::{Value, json};

/// The values of a YAML or JSON file, by which the page tells what it is.
pub fn read(request: &Request) -> Result<Reply, Error> {
    let text = request.text.clone().map_or_else(|| Loader::text(&request.name, &request.bytes()?), Ok)?;
    let draft = Draft::new(&request.name, &text)?;
    Ok(Reply::fields([("values", draft.to_json())]))
}

fn draft(workspace: &Workspace<impl Store>, name: &str, text: &str) -> Result<Draft, Error> {
    Draft::new(&workspace.store.path(name).display().to_string(), text)
}

/// The text with its values, its findings and, if it is usable, its results.
fn state(
    workspace: &Workspace<impl Store>,
    name: &str,
    text: &str,
    draft: Option<&Draft>,
) -> Result<Reply, Error> {
    let evaluated = workspace.evaluate(name, text);
    let (diagnostics, files, outlook) = match &evaluated {
        Ok(evaluation) => {
            let files = evaluation.device().files().skip(1).collect();
            (evaluation.findings(), files, evaluation.outlook(&WhatIf::new())?)
        }
        Err(error) => (
            &*error.diagnostics,
            error.files.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
            "null".to_owned(),
        ),
    };
    let own = workspace.store.path(name).display().to_string();
    let placed = |diagnostic: &Diagnostic| {
        let (mut fields, place) = (json!(diagnostic), diagnostic.place.as_ref());
        fields["is_own"] = place.is_some_and(|place| place.file() == own).into();
        fields["path"] = draft.zip(place).and_then(|(draft, place)| draft.path_to(place)).into();
        fields
    };
    let files = files.iter().filter_map(|path| Some(path.file_name()?.to_string_lossy()));
    Ok(Reply::fields([
        ("text", json!(text).to_string()),
        ("values", draft.map_or_else(|| "null".to_owned(), Draft::to_json)),
        ("remarks", json!(draft.map(Draft::findings).unwrap_or_default()).to_string()),
        ("diagnostics", diagnostics.iter().map(placed).collect::<Value>().to_string()),
        ("files", files.collect::<Value>().to_string()),
        ("outlook", outlook),
    ]))
}

/// The text as it is, or after the form's values and pasted rows have been written into it.
pub fn edit(workspace: &Workspace<impl Store>, request: &Request) -> Result<Reply, Error> {
    let (name, text) = (workspace.name(request.file.as_deref())?, request.text()?);
    let mut draft = match draft(workspace, name, text) {
        Err(_) if request.values.is_none() && request.rows.is_none() => {
            return state(workspace, name, text, None);
        }
        draft => draft?,
    };
    if let Some(values) = &request.values {
        draft = draft.with_json(&values.to_string())?;
    }
    if let Some((radio, rows)) = &request.rows {
        draft = draft.with_rows(*radio, rows)?;
    }
    state(workspace, name, draft.text(), Some(&draft))
}

/// The text after a piece of advice or a what-if. What is tried is so the very file that is kept.
pub fn attempt(workspace: &Workspace<impl Store>, request: &Request) -> Result<Reply, Error> {
    let (name, text) = (workspace.name(request.file.as_deref())?, request.text()?);
    let (draft, evaluation) = (draft(workspace, name, text)?, workspace.evaluate(name, text)?);
    let draft = match request.remedy {
        Some((market, remedy)) => draft.with_remedy(&evaluation, market, remedy)?,
        None => draft.with_what_if(&evaluation, &request.what_if()?)?,
    };
    state(workspace, name, draft.text(), Some(&draft))
}
