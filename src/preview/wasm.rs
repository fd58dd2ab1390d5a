//! The WebAssembly inside `rfexpo.html`: the calls of `serve`, over files that the browser keeps.

mod calls;

use calls::workspace::{Store, Workspace, lock};
use rfexpo::{Diagnostic, Error, Loader, Templates};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Default)]
struct Memory {
    files: Mutex<BTreeMap<String, Arc<[u8]>>>,
    /// How often each file was put or removed.
    changes: Mutex<BTreeMap<String, u32>>,
    /// What the present call wrote, for the browser to keep.
    written: Mutex<Option<(String, Vec<u8>)>>,
    today: Mutex<(i32, u32, u32)>,
}

impl Memory {
    fn put(&self, name: &str, bytes: Option<Vec<u8>>) {
        *lock(&self.changes).entry(name.to_owned()).or_default() += 1;
        match bytes {
            Some(bytes) => lock(&self.files).insert(name.to_owned(), bytes.into()),
            None => lock(&self.files).remove(name),
        };
    }
}

impl Store for Memory {
    fn path(&self, name: &str) -> PathBuf {
        name.into()
    }

    fn read(&self, name: &str) -> Option<Vec<u8>> {
        lock(&self.files).get(name).map(|bytes| bytes.to_vec())
    }

    fn is_taken(&self, name: &str) -> bool {
        lock(&self.files).contains_key(name)
    }

    fn write(&self, name: &str, bytes: Vec<u8>) -> Result<(), Diagnostic> {
        self.put(name, Some(bytes.clone()));
        *lock(&self.written) = Some((name.to_owned(), bytes));
        Ok(())
    }

    fn names(&self) -> Vec<String> {
        lock(&self.files).keys().cloned().collect()
    }

    fn loader(&self) -> Result<Loader, Diagnostic> {
        let (year, month, day) = *lock(&self.today);
        Ok(Loader::new().with_default_date(year, month, day).with_files(lock(&self.files).clone()))
    }

    fn templates(&self) -> Result<Templates, Error> {
        Templates::built_in()
    }

    fn stamp(&self, named: &BTreeSet<PathBuf>) -> String {
        let is_named = |name: &str| {
            named.iter().any(|path| path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name)))
        };
        format!("{:?}", lock(&self.changes).iter().filter(|(name, _)| is_named(name)).collect::<Vec<_>>())
    }
}

/// The page's counterpart of the server.
#[wasm_bindgen]
pub struct Desk(Workspace<Memory>);

/// A reply, with the file that the call wrote.
#[wasm_bindgen(getter_with_clone)]
pub struct Answer {
    pub status: u16,
    pub is_json: bool,
    pub body: Vec<u8>,
    pub written_name: Option<String>,
    pub written_bytes: Option<Vec<u8>>,
}

#[wasm_bindgen]
impl Desk {
    pub fn empty() -> Self {
        Self(Workspace::new(Memory::default(), None))
    }

    /// Adds or replaces a file, or without `bytes` removes it.
    pub fn put(&self, name: &str, bytes: Option<Vec<u8>>) {
        self.0.store.put(name, bytes);
    }

    pub fn set_today(&self, year: i32, month: u32, day: u32) {
        *lock(&self.0.store.today) = (year, month, day);
    }

    pub fn call(&self, method: &str, route: &str, body: &str) -> Answer {
        let calls::Reply { status, is_json, body } = calls::call(&self.0, method, route, body.as_bytes());
        let (written_name, written_bytes) = lock(&self.0.store.written).take().unzip();
        Answer { status, is_json, body, written_name, written_bytes }
    }
}

fn main() {}
