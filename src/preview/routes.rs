//! What the page can ask for. Every answer is JSON, but for the page's files and the downloads.

use super::form::Answers;
use super::guard::{self, Guard};
use super::workspace::{Saving, Workspace};
use super::{assets, presets};
use axum::extract::{DefaultBodyLimit, Path, State};
use axum::http::{StatusCode, header::CONTENT_TYPE};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use base64::prelude::{BASE64_STANDARD, Engine};
use rfexpo::{Diagnostic, Error, Evaluation, Format, Original, Report, Review, WhatIf};
use serde::Deserialize;
use serde_json::{Value, json};
use std::sync::Arc;

type Shared = State<Arc<Workspace>>;

pub fn router(workspace: Arc<Workspace>, guard: Arc<Guard>) -> Router {
    Router::new()
        .route("/", get(Html(assets::page(&guard))))
        .route("/page/{name}", get(asset))
        .route("/presets", get(Json(presets::all())))
        .route("/file", get(read).put(save).post(create))
        .route("/versions", get(versions))
        .route("/preview", post(preview))
        .route("/download/{format}", post(download))
        .route("/review", post(review))
        .layer(DefaultBodyLimit::max(guard::MAX_REQUEST_BYTES))
        .with_state(workspace)
        .layer(axum::middleware::from_fn_with_state(guard, guard::check))
}

fn refused(body: Value) -> Response {
    (StatusCode::UNPROCESSABLE_ENTITY, Json(body)).into_response()
}

/// Does `work` on a thread of its own, so that a long audit does not hold up typing.
async fn answer<T: IntoResponse>(work: impl FnOnce() -> Result<T, Error> + Send + 'static) -> Response {
    let respond = || match work() {
        Ok(answer) => answer.into_response(),
        Err(error) => refused(json!({"diagnostics": error.diagnostics})),
    };
    let answered = tokio::task::spawn_blocking(respond).await;
    answered.unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
}

async fn asset(Path(name): Path<String>) -> impl IntoResponse {
    let file = assets::file(&name).ok_or(StatusCode::NOT_FOUND);
    file.map(|(media_type, text)| ([(CONTENT_TYPE, media_type)], text))
}

async fn read(State(workspace): Shared) -> Response {
    answer(move || workspace.saved().map(Json)).await
}

async fn versions(State(workspace): Shared) -> Response {
    answer(move || Ok(Json(workspace.versions()))).await
}

#[derive(Deserialize)]
struct Edited {
    text: String,
    /// The version on disk that the text was edited from.
    base: Option<String>,
}

async fn save(State(workspace): Shared, Json(edited): Json<Edited>) -> Response {
    answer(move || {
        Ok(Json(match workspace.save(&edited.text, edited.base)? {
            Saving::Done { version } => json!({"saved": true, "version": version}),
            Saving::Conflict { version } => json!({"saved": false, "version": version}),
        }))
    })
    .await
}

async fn create(State(workspace): Shared, Json(answers): Json<Answers>) -> Response {
    answer(move || {
        let draft = answers.draft();
        Ok(match workspace.create(answers.file.trim(), &draft.text) {
            Ok(()) => Json(workspace.saved()?).into_response(),
            Err(error) => refused(json!({"diagnostics": draft.by_field(&error.diagnostics)})),
        })
    })
    .await
}

#[derive(Deserialize)]
struct Trial {
    text: String,
    radio: Option<String>,
    power: Option<String>,
    gain: Option<String>,
    distance: Option<String>,
}

impl Trial {
    fn what_if(&self) -> Result<WhatIf, Error> {
        let what_if = self.radio.as_deref().into_iter().fold(WhatIf::new(), WhatIf::with_radio);
        let what_if = self.power.as_deref().into_iter().try_fold(what_if, WhatIf::with_power)?;
        let what_if = self.gain.as_deref().into_iter().try_fold(what_if, WhatIf::with_gain)?;
        self.distance.as_deref().into_iter().try_fold(what_if, WhatIf::with_distance)
    }
}

fn outlook(evaluation: &Evaluation, what_if: &WhatIf) -> Result<Value, Error> {
    Ok(serde_json::from_str(&evaluation.outlook(what_if)?).unwrap_or_default())
}

async fn preview(State(workspace): Shared, Json(trial): Json<Trial>) -> Response {
    answer(move || {
        let evaluation = workspace.evaluate(&trial.text)?;
        let html = Report::new(&evaluation, &workspace.templates()?)?.render(Format::Html)?.bytes;
        let is_asked = trial.power.is_some() || trial.gain.is_some() || trial.distance.is_some();
        // A what-if that cannot be worked out leaves the file's own results standing.
        let tried = is_asked.then(|| outlook(&evaluation, &trial.what_if()?)).transpose();
        Ok(Json(json!({
            "diagnostics": evaluation.findings(),
            "html": String::from_utf8_lossy(&html),
            "outlook": outlook(&evaluation, &WhatIf::new())?,
            "tried": tried.as_ref().ok(),
            "untried": tried.as_ref().err().map(|error| &error.diagnostics),
        })))
    })
    .await
}

async fn download(
    State(workspace): Shared,
    Path(format): Path<String>,
    Json(edited): Json<Edited>,
) -> Response {
    let Some(format) = Format::from_extension(&format) else { return StatusCode::NOT_FOUND.into_response() };
    answer(move || {
        Ok(Report::new(&workspace.evaluate(&edited.text)?, &workspace.templates()?)?.render(format)?.bytes)
    })
    .await
}

#[derive(Deserialize)]
struct Dropped {
    name: String,
    base64: String,
    /// The device file to compare with. Without it, the report is audited.
    text: Option<String>,
}

async fn review(State(workspace): Shared, Json(dropped): Json<Dropped>) -> Response {
    answer(move || {
        let bytes = BASE64_STANDARD.decode(&dropped.base64);
        let bytes = bytes.map_err(|_| Diagnostic::error("unreadable", "the report did not arrive whole"))?;
        let original = Original::from_bytes(&dropped.name, &bytes)?;
        let review = match &dropped.text {
            Some(text) => rfexpo::diff(&workspace.evaluate(text)?, &original)?,
            None => rfexpo::audit(&original)?,
        };
        Ok(Json(json!({"html": Review::html_page(&[review])})))
    })
    .await
}
