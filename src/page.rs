//! The WebAssembly inside `rfexpo.html`.

fn main() {}
