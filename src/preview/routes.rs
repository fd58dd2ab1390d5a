//! The page and its calls over HTTP.

use super::assets;
use super::calls::{self, workspace::Workspace};
use super::folder::Folder;
use super::guard::{self, Guard};
use axum::Router;
use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, State};
use axum::http::{Method, StatusCode, Uri, header::CONTENT_TYPE};
use axum::response::{Html, IntoResponse};
use axum::routing::get;
use std::sync::Arc;

pub fn router(workspace: Arc<Workspace<Folder>>, guard: Arc<Guard>) -> Router {
    Router::new()
        .route("/", get(Html(assets::page(&guard))))
        .route("/page/{*name}", get(asset))
        .fallback(call)
        .layer(DefaultBodyLimit::max(guard::MAX_REQUEST_BYTES))
        .with_state(workspace)
        .layer(axum::middleware::from_fn_with_state(guard, guard::check))
}

async fn asset(Path(name): Path<String>) -> impl IntoResponse {
    let file = assets::file(&name).ok_or(StatusCode::NOT_FOUND);
    file.map(|(media_type, text)| ([(CONTENT_TYPE, media_type)], text))
}

/// Works on a thread of its own, so that a long audit does not hold up typing.
async fn call(
    State(workspace): State<Arc<Workspace<Folder>>>,
    method: Method,
    uri: Uri,
    body: Bytes,
) -> Result<impl IntoResponse, StatusCode> {
    let work = move || calls::call(&workspace, method.as_str(), uri.path().trim_start_matches('/'), &body);
    let reply = tokio::task::spawn_blocking(work).await.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    let media_type = if reply.is_json { "application/json" } else { "application/octet-stream" };
    Ok((StatusCode::from_u16(reply.status).unwrap_or_default(), [(CONTENT_TYPE, media_type)], reply.body))
}
