//! Who may ask: only the page at the printed address, and not too much at once.

use axum::extract::{Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use sha2::{Digest, Sha256};
use std::sync::Arc;

pub const MAX_REQUEST_BYTES: usize = 32 << 20;

pub struct Guard {
    port: u16,
    pub token: String,
    /// Marks the page's one inline script.
    pub nonce: String,
}

fn secret() -> Result<String, getrandom::Error> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes)?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

impl Guard {
    pub fn new(port: u16) -> Result<Self, getrandom::Error> {
        Ok(Self { port, token: secret()?, nonce: secret()? })
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    /// A site whose name was pointed at 127.0.0.1 still sends its own name.
    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost")) && port == self.port.to_string()
    }

    fn refusal(&self, request: &Request) -> Option<(StatusCode, &'static str)> {
        let text = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
        let query = request.uri().query().unwrap_or_default();
        let token = query.split('&').find_map(|pair| pair.strip_prefix("token=")).unwrap_or_default();
        let is_own_origin =
            |origin: &str| origin.strip_prefix("http://").is_some_and(|host| self.is_own_host(host));
        let length = text(header::CONTENT_LENGTH).and_then(|length| length.parse::<u64>().ok());
        if !text(header::HOST).is_some_and(|host| self.is_own_host(host))
            || !text(header::ORIGIN).is_none_or(is_own_origin)
        {
            Some((StatusCode::FORBIDDEN, "Only the page on this computer may ask."))
        // Digests are compared, so that the time taken tells nothing of the token.
        } else if Sha256::digest(token) != Sha256::digest(&self.token) {
            Some((StatusCode::FORBIDDEN, "Open the whole address that `rfexpo serve` printed."))
        } else if length.is_some_and(|length| length > MAX_REQUEST_BYTES as u64) {
            Some((StatusCode::PAYLOAD_TOO_LARGE, "That is too large for this page. Use the command line."))
        } else {
            None
        }
    }
}

pub async fn check(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let mut response = match guard.refusal(&request) {
        Some(refusal) => refusal.into_response(),
        None => next.run(request).await,
    };
    // A report brings its own styles and pictures, and never a script.
    let policy = format!(
        "default-src 'none'; script-src 'self' 'nonce-{}'; style-src 'self' 'unsafe-inline'; img-src data:; \
         connect-src 'self'; form-action 'none'; frame-ancestors 'none'",
        guard.nonce
    );
    let headers = [
        (header::CONTENT_SECURITY_POLICY, &*policy),
        (header::CACHE_CONTROL, "no-store"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    let valid =
        headers.into_iter().filter_map(|(name, value)| Some((name, HeaderValue::from_str(value).ok()?)));
    response.headers_mut().extend(valid);
    response
}
