//! The page as `serve` gives it. It is part of the binary, so it can use only the library's public calls.
//! `wasm.rs` is the root of another binary, with the same `calls`.

mod assets;
mod calls;
mod folder;
mod guard;
mod routes;

pub use folder::{Folder, Host};

use calls::workspace::Workspace;
use guard::Guard;
use rfexpo::Diagnostic;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

/// As on the main thread, where `build` does the same work.
const STACK_BYTES: usize = 8 << 20;

/// A socket on loopback that does not answer yet.
pub struct Server {
    listener: TcpListener,
    guard: Guard,
}

fn failed(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error("serve", format!("cannot serve the page: {error}"))
}

impl Server {
    /// Port 0 is any free one.
    pub fn bind(port: u16) -> Result<Self, Diagnostic> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .map_err(|error| failed(error).with_hint("choose another --port, or leave it out"))?;
        let guard = Guard::new(listener.local_addr().map_err(failed)?.port()).map_err(failed)?;
        Ok(Self { listener, guard })
    }

    pub fn url(&self) -> String {
        self.guard.url()
    }

    /// Answers until the process ends.
    pub fn run(self, workspace: Workspace<Folder>) -> Result<(), Diagnostic> {
        let router = routes::router(Arc::new(workspace), Arc::new(self.guard));
        let serve = async {
            self.listener.set_nonblocking(true)?;
            axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await
        };
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().thread_stack_size(STACK_BYTES).build();
        runtime.and_then(|runtime| runtime.block_on(serve)).map_err(failed)
    }
}
