//! A start from the desktop: a double click on the program, or a file dragged onto it.

use super::{Outcome, serve, terminal};
use rfexpo::Diagnostic;
use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

#[cfg(windows)]
use super::windows as system;
#[cfg(not(windows))]
use elsewhere as system;

/// Only Windows gives a program a console of its own, and takes it away when the program ends.
#[cfg(not(windows))]
mod elsewhere {
    pub fn parent_name() -> Option<String> {
        None
    }

    pub fn open_in_browser(_: &str) -> std::io::Result<()> {
        Err(std::io::ErrorKind::Unsupported.into())
    }
}

/// The files that were dragged onto the program, of which a double click has none.
#[derive(Debug, PartialEq)]
pub struct Start(Vec<PathBuf>);

impl Start {
    /// None if a shell, a script or a shortcut with a command started the program.
    pub fn detect() -> Option<Self> {
        let on_console = std::io::stdin().is_terminal() && std::io::stdout().is_terminal();
        Self::of(std::env::args_os().skip(1), on_console, system::parent_name)
    }

    fn of(
        arguments: impl Iterator<Item = OsString>,
        on_console: bool,
        parent: impl FnOnce() -> Option<String>,
    ) -> Option<Self> {
        let files: Vec<PathBuf> = arguments.map(PathBuf::from).collect();
        // Explorer gives whole paths, which no command or flag is. The parent comes last, as it is slow to find.
        (on_console
            && files.iter().all(|file| file.is_absolute())
            && parent().is_some_and(|name| name.eq_ignore_ascii_case("explorer.exe")))
        .then_some(Self(files))
    }

    fn device_file(&self) -> Result<Option<&Path>, Diagnostic> {
        let problem = match &self.0[..] {
            [] => return Ok(None),
            [file] if super::batch::has_ending(file, &["yaml", "yml", "json"]) => return Ok(Some(file)),
            [file] => format!("{} is not a device file", file.display()),
            files => format!("{} files were dragged onto the program", files.len()),
        };
        Err(Diagnostic::error("usage", problem).with_hint(
            "drag one .yaml file onto it; to review a report, double-click the program and drop the report on its page",
        ))
    }

    pub fn run(&self) -> Outcome {
        let file = self.device_file()?.map(Path::to_owned);
        let place = file.clone().or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        serve::run_and_announce(serve::Arguments::for_file(file), |url| {
            terminal::tell(&format!(
                "rfexpo is opening this address in your browser. Your work is saved in {}\n\
                 Keep this window open while you work. To stop, close it or press Ctrl+C.",
                place.display()
            ));
            // Windows may first ask which browser to use, and the server should answer meanwhile.
            let open = move || system::open_in_browser(&url).unwrap_or_else(ask_to_open);
            std::thread::Builder::new().spawn(open).map_or_else(ask_to_open, drop);
        })
    }

    /// The window closes with the program, and would take the error with it.
    pub fn wait_for_reader(&self) {
        terminal::tell("Press Enter to close this window.");
        let _ = std::io::stdin().read_line(&mut String::new());
    }
}

fn ask_to_open(error: std::io::Error) {
    terminal::tell(&format!("No browser opened: {error}\nCopy the address above into one."));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn start(arguments: &[&Path], on_console: bool, parent: Option<&str>) -> Option<Start> {
        Start::of(arguments.iter().map(OsString::from), on_console, || parent.map(String::from))
    }

    fn dragged(names: &[&str]) -> Start {
        let files: Vec<PathBuf> = names.iter().map(|name| std::path::absolute(name).unwrap()).collect();
        start(&files.iter().map(PathBuf::as_path).collect::<Vec<_>>(), true, Some("Explorer.EXE")).unwrap()
    }

    #[test]
    fn a_double_click_opens_no_file_and_a_dragged_one_opens() {
        assert_eq!(dragged(&[]).device_file().unwrap(), None);
        assert!(dragged(&["My tag.YAML"]).device_file().unwrap().unwrap().ends_with("My tag.YAML"));
    }

    #[test]
    fn a_shell_or_a_pipe_gets_the_commands() {
        for parent in [Some("cmd.exe"), Some("powershell.exe"), Some("python.exe"), None] {
            assert_eq!(start(&[], true, parent), None, "{parent:?}");
        }
        assert_eq!(start(&[], false, Some("explorer.exe")), None);
    }

    #[test]
    fn a_shortcut_keeps_its_command() {
        let file = std::path::absolute("device.yaml").unwrap();
        for arguments in [&[Path::new("serve")][..], &[Path::new("--help")], &[Path::new("build"), &file]] {
            assert_eq!(start(arguments, true, Some("explorer.exe")), None, "{arguments:?}");
        }
    }

    #[test]
    fn anything_but_one_device_file_is_refused() {
        let refusal = |names| dragged(names).device_file().unwrap_err().message;
        assert!(refusal(&["filed.pdf"]).ends_with("filed.pdf is not a device file"));
        assert!(refusal(&["a.yaml", "b.yaml"]).starts_with("2 files"));
    }
}
