//! What a start from the desktop asks of Windows.

use std::io;
use winsafe::prelude::Handle;
use winsafe::{CoInitializeEx, HPROCESSLIST, HWND, co};

/// The file name of the program that started this one.
pub fn parent_name() -> Option<String> {
    let mut snapshot = HPROCESSLIST::CreateToolhelp32Snapshot(co::TH32CS::SNAPPROCESS, None).ok()?;
    let processes: Vec<_> = snapshot
        .iter_processes()
        .flatten()
        .map(|process| (process.th32ProcessID, process.th32ParentProcessID, process.szExeFile()))
        .collect();
    let &(_, parent, _) = processes.iter().find(|(id, ..)| *id == std::process::id())?;
    processes.into_iter().find(|(id, ..)| *id == parent).map(|(.., name)| name)
}

pub fn open_in_browser(url: &str) -> io::Result<()> {
    // Some browsers are started through COM.
    let _com = CoInitializeEx(co::COINIT::APARTMENTTHREADED | co::COINIT::DISABLE_OLE1DDE);
    let opened = HWND::NULL.ShellExecute("open", url, None, None, co::SW::SHOWNORMAL);
    opened.map_err(|error| io::Error::from_raw_os_error(error.raw().cast_signed()))
}
