//! `serve`: its guards and its handling of files over plain HTTP, and the page in a browser.

use crate::support::{PASSING, folder_with, run};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

pub struct Served {
    process: Child,
    host: String,
    token: String,
}

impl Drop for Served {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

impl Served {
    pub fn start(folder: &Path, arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rfexpo"));
        command.current_dir(folder).env("SOURCE_DATE_EPOCH", "1797854400").arg("serve").args(arguments);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let url = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, token) = url.strip_prefix("http://").unwrap().split_once("/?token=").unwrap();
        Self { process, host: host.to_owned(), token: token.to_owned() }
    }

    /// The status and body of the answer to a request with exactly these lines.
    fn exchange(&self, head: &str, body: &[u8]) -> (u16, Vec<u8>) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), Vec::new());
        stream.write_all(format!("{head}\r\nConnection: close\r\n\r\n").as_bytes()).unwrap();
        // A refusal may come, and the connection close, before the whole body is sent.
        let _ = stream.write_all(body);
        let _ = stream.read_to_end(&mut answer);
        let start = answer.windows(4).position(|gap| gap == b"\r\n\r\n").unwrap() + 4;
        (String::from_utf8_lossy(&answer[9..12]).parse().unwrap(), answer.split_off(start))
    }

    fn head(&self, route: &str) -> String {
        format!(
            "{route}?token={} HTTP/1.1\r\nHost: {}\r\nContent-Type: application/json",
            self.token, self.host
        )
    }

    pub fn send(&self, route: &str, body: &Value) -> (u16, Vec<u8>) {
        let body = body.to_string();
        self.exchange(&format!("{}\r\nContent-Length: {}", self.head(route), body.len()), body.as_bytes())
    }

    fn ask(&self, route: &str, body: &Value) -> Value {
        serde_json::from_slice(&self.send(route, body).1).unwrap()
    }
}

fn answers(file: &str, name: &str, radio: &Value) -> Value {
    json!({
        "file": file, "name": name, "model": "", "fcc_id": "", "ised_id": "", "applicant": "", "distance": "20 cm",
        "portable": false, "extremity": false, "rules": ["fcc-d04"], "together": true, "radios": radio,
    })
}

fn radio(name: &Value, frequency: &Value) -> Value {
    json!({
        "name": name, "frequency": frequency, "power": "10", "power_unit": "dBm", "tolerance": "1", "gain": "-1,5",
        "alternative": false,
    })
}

#[test]
fn only_the_page_at_the_printed_address_is_answered() {
    let folder = folder_with(&[("device.yaml", PASSING)]);
    let served = Served::start(folder.path(), &["device.yaml"]);
    let Served { host, token, .. } = &served;
    assert!(host.starts_with("127.0.0.1:"));
    assert_ne!(*token, Served::start(folder.path(), &[]).token);

    let status = |head: String| served.exchange(&head, b"").0;
    for route in ["GET /", "GET /file", "GET /page/main.js", "PUT /file", "POST /preview", "GET /nothing"] {
        let own = served.head(route);
        assert_ne!(status(own.clone()), 403, "{route}");
        assert_ne!(status(format!("{own}\r\nOrigin: http://{host}")), 403, "{route}");
        assert_ne!(status(own.replace("127.0.0.1", "localhost")), 403, "{route}");
        for foreign in [
            own.replace(&format!("?token={token}"), ""),
            own.replace(token, &token[1..]),
            own.replace("127.0.0.1", "example.com"),
            own.replace("127.0.0.1", "localhost.example.com"),
            format!("{own}\r\nOrigin: http://example.com"),
            format!("{own}\r\nOrigin: http://127.0.0.1:1"),
            format!("{own}\r\nOrigin: null"),
        ] {
            assert_eq!(status(foreign.clone()), 403, "{foreign}");
        }
    }
}

#[test]
fn a_request_over_32_mb_is_refused_whether_or_not_it_states_its_length() {
    let folder = folder_with(&[("device.yaml", PASSING)]);
    let served = Served::start(folder.path(), &["device.yaml"]);
    let (head, size) = (served.head("POST /preview"), (32 << 20) + 1);
    assert_eq!(served.exchange(&format!("{head}\r\nContent-Length: {size}"), b"").0, 413);
    let chunk = format!("{size:x}\r\n{}\r\n0\r\n\r\n", " ".repeat(size));
    assert_eq!(served.exchange(&format!("{head}\r\nTransfer-Encoding: chunked"), chunk.as_bytes()).0, 413);
}

#[test]
fn only_the_folder_and_the_files_named_at_the_start_are_read() {
    let naming = |lab: &str| format!("{PASSING}lab: {lab}\n");
    // The input is faulty at the start, and its lab file still counts as named.
    let opened = naming("../lab.yaml").replace("2 dBi", "2");
    let folder = folder_with(&[
        ("job/device.yaml", &opened),
        ("job/own/lab.yaml", "name: Own"),
        ("lab.yaml", "name: Shared"),
        ("secret.yaml", "name: Secret"),
    ]);
    let served = Served::start(folder.path(), &["job/device.yaml"]);
    let preview = |lab: &str| served.ask("POST /preview", &json!({"text": naming(lab)}));
    assert!(preview("../lab.yaml")["html"].as_str().unwrap().contains("Shared"));
    assert!(preview("own/lab.yaml")["html"].as_str().unwrap().contains("Own"));

    let mut outside = vec!["../secret.yaml", "own/../../secret.yaml", "../missing.yaml"];
    let absolute = folder.path().join("secret.yaml").display().to_string();
    outside.push(&absolute);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../secret.yaml", folder.path().join("job/link.yaml")).unwrap();
        outside.push("link.yaml");
    }
    for lab in outside {
        let answer = preview(lab).to_string();
        assert!(
            answer.contains("is outside the open file's folder") && !answer.contains("Secret"),
            "{answer}"
        );
    }
    assert_eq!(served.send("GET /page/..%2Fsecret.yaml", &Value::Null).0, 404);
}

#[test]
fn the_form_writes_one_new_file_in_the_folder_and_nothing_else() {
    let folder = folder_with(&[("job/taken.yaml", "mine")]);
    let served = Served::start(&folder.path().join("job"), &[]);
    let (name, radios) = ("- A: \"b\" # c\n{d}", json!([radio(&json!("BLE"), &json!("2440"))]));
    for file in ["../out.yaml", "..\\out.yaml", "/out.yaml", "C:out.yaml", "out.txt", ".yaml", "taken.yaml"] {
        assert_eq!(
            served.ask("POST /file", &answers(file, name, &radios))["diagnostics"][0]["field"],
            "file"
        );
    }
    assert_eq!(served.send("POST /file", &answers("new.yaml", name, &radios)).0, 200);
    assert_eq!(served.send("POST /file", &answers("second.yaml", name, &radios)).0, 422);
    assert_eq!(walkdir::WalkDir::new(folder.path()).into_iter().count(), 4);
    assert_eq!(std::fs::read_to_string(folder.path().join("job/taken.yaml")).unwrap(), "mine");

    let results: Value =
        serde_json::from_str(&run(folder.path(), "check job/new.yaml --json").stdout).unwrap();
    assert_eq!(results["device"]["name"], "- A: \"b\" # c {d}");
    // 10 dBm + 1 dB - 1.5 dBi is 9.5 dBm.
    crate::support::assert_close(&results["assessments"][0]["rows"][0]["eirp_mw"], 8.913);
}

#[test]
fn the_page_reaches_only_ordinary_files_of_its_own_kinds_in_the_folder() {
    let folder =
        folder_with(&[("job/device.yaml", PASSING), ("job/key.txt", "Secret"), ("secret.yaml", "Secret")]);
    let mut names =
        vec!["../secret.yaml", "..\\secret.yaml", "key.txt", ".hidden.yaml", "run.exe", "C:a.yaml"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../secret.yaml", folder.path().join("job/link.yaml")).unwrap();
        names.push("link.yaml");
    }
    let served = Served::start(folder.path(), &["job/device.yaml"]);
    for name in names {
        assert!(!served.ask("POST /open", &json!({"file": name})).to_string().contains("Secret"), "{name}");
        assert_eq!(served.send("PUT /file", &json!({"file": name, "text": "new"})).0, 422, "{name}");
        assert_eq!(served.send("PUT /files", &json!({"name": name, "base64": "bmV3"})).0, 422, "{name}");
    }
    assert_eq!(served.ask("PUT /files", &json!({"name": "device.yaml", "base64": "bmV3"}))["saved"], false);
    assert_eq!(served.ask("PUT /files", &json!({"name": "powers.csv", "base64": "bmV3"}))["saved"], true);
    assert_eq!(std::fs::read_to_string(folder.path().join("job/powers.csv")).unwrap(), "new");
    assert_eq!(served.ask("GET /files", &Value::Null), json!(["device.yaml", "powers.csv"]));
}

#[test]
fn every_preset_has_a_frequency_that_fits_its_name() {
    let folder = folder_with(&[]);
    let served = Served::start(folder.path(), &[]);
    let presets = served.ask("GET /presets", &Value::Null);
    let radios =
        presets.as_array().unwrap().iter().map(|preset| radio(&preset["name"], &preset["frequency"]));
    assert_eq!(served.send("POST /file", &answers("all.yaml", "All", &radios.collect())).0, 200);
    let findings = run(folder.path(), "check all.yaml").stderr;
    assert!(!findings.contains("warning"), "{findings}");
}

#[test]
fn a_windows_file_downloads_as_it_builds_before_and_after_a_save() {
    let folder = folder_with(&[]);
    let (path, windows) =
        (folder.path().join("device.yaml"), format!("\u{feff}# Mine\n{PASSING}").replace('\n', "\r\n"));
    std::fs::write(&path, windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>()).unwrap();
    let served = Served::start(folder.path(), &["device.yaml"]);
    let built = || {
        assert_eq!(run(folder.path(), "build device.yaml --format pdf").code, 0);
        std::fs::read(folder.path().join("out/device.pdf")).unwrap()
    };
    let opened = served.ask("GET /file", &Value::Null);
    assert!(served.send("POST /download/pdf", &opened).1 == built());

    let text = opened["text"].as_str().unwrap().replace("2 dBi", "3 dBi");
    let downloaded = served.send("POST /download/pdf", &json!({"text": text})).1;
    assert_eq!(served.ask("PUT /file", &json!({"text": text, "base": "older"}))["saved"], false);
    assert_eq!(served.ask("PUT /file", &json!({"text": text, "base": opened["version"]}))["saved"], true);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), windows.replace("2 dBi", "3 dBi"));
    assert!(downloaded == built());
}

#[test]
fn a_missing_file_or_a_taken_port_is_refused() {
    let folder = folder_with(&[]);
    let served = Served::start(folder.path(), &[]);
    let taken = run(folder.path(), &format!("serve --port {}", served.host.replace("127.0.0.1:", "")));
    assert!(taken.code == 2 && taken.stderr.contains("another --port"), "{}", taken.stderr);
    assert_eq!(run(folder.path(), "serve missing.yaml").code, 2);
}

fn run_in_chromium(tests: &str, single_file: Option<&Path>) {
    let mut node = Command::new("node");
    node.args(["--test", "--test-concurrency=1", "page.test.js", "false-passes.test.js", tests])
        .env("RFEXPO", env!("CARGO_BIN_EXE_rfexpo"));
    node.env_remove("RFEXPO_PAGE").envs(single_file.map(|file| ("RFEXPO_PAGE", file)));
    let output =
        node.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/browser")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
}

#[test]
#[ignore = "needs Chromium, Node.js and `npm ci` in tests/browser"]
fn the_served_page_works_in_chromium() {
    run_in_chromium("serve.test.js", None);
}

#[test]
#[ignore = "needs Chromium, Node.js, `npm ci` in tests/browser, and the WebAssembly target"]
fn the_single_file_works_in_chromium() {
    let page = Path::new(env!("CARGO_TARGET_TMPDIR")).join("rfexpo.html");
    let built = Command::new(Path::new(env!("CARGO_MANIFEST_DIR")).join(".ci/build-page"))
        .arg(&page)
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    run_in_chromium("single.test.js", Some(&page));
}
