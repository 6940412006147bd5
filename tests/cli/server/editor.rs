//! The editor's side of the protocol.

use std::{
    collections::BTreeMap,
    io::{BufReader, Write},
    process::{Child, Stdio},
    sync::mpsc::{self, Receiver},
    time::Duration,
};

use lsp_server::Message;
use serde_json::{Value, json};

use crate::sandbox::{Sandbox, sandbox};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub const CONFIG: &str = r#"
exclude = ["vendor"]
[[files]]
name = "people"
include = ["people/*"]
schema = "shop.model.json#Person"
[[files]]
include = ["orders/*"]
schema = "shop.model.json#Order"
references = { "/buyer" = "people#/id" }
"#;
pub const MODEL: &str = r#"{"jsonmodel": 1, "imports": {"lib": "lib.model.json"}, "models": {
"Person": {"fields": {"id": "string!", "note": "string", "credit": "lib.Money",
"joined": {"type": "date", "description": "the first visit"}}},
"Order": {"fields": {"buyer": "string", "gift": "boolean", "lines": "list<Line>",
"state": {"type": "string", "enum": ["open", "paid"], "default": "paid"}}},
"Line": {"fields": {"item": "string!", "count": {"type": "integer", "minimum": 1}}}}}
"#;
const LIBRARY: &str = r#"{"jsonmodel": 1, "types": {"Money": {"type": "decimal", "scale": 2}}}"#;

pub struct Editor {
    pub folder: Sandbox,
    pub server: Child,
    inbox: Receiver<Value>,
    /// The latest diagnostics of each URI.
    published: BTreeMap<String, Vec<Value>>,
    count: i32,
}

/// An editor in a small shop, with these files besides.
pub fn editor(files: &[(&str, &str)]) -> Editor {
    editor_with(files, "", json!({}))
}

pub fn editor_with(files: &[(&str, &str)], flags: &str, capabilities: Value) -> Editor {
    let shop = [
        ("jsonmodel.toml", CONFIG),
        ("shop.model.json", MODEL),
        ("lib.model.json", LIBRARY),
        ("people/p1.json", "{\n  \"id\": \"p1\"\n}\n"),
        ("orders/o1.json", r#"{"buyer": "p1"}"#),
    ];
    let folder = sandbox(&[&shop, files].concat());
    let mut command = folder.process(&format!("server {flags}"));
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut output, (sender, inbox)) =
        (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
    std::thread::spawn(move || {
        loop {
            // `lsp_server` has no type for an answer whose id is null.
            _ = match Message::read(&mut output) {
                Ok(Some(message)) => sender.send(json!(message)),
                Ok(None) => break,
                Err(error) => sender.send(json!({"unread": error.to_string()})),
            };
        }
    });
    let mut editor = Editor { folder, server, inbox, published: BTreeMap::new(), count: 0 };
    editor.request("initialize", json!({"capabilities": capabilities}));
    editor.notify("initialized", json!({}));
    editor
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

impl Editor {
    pub fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            return name.to_owned();
        }
        let path =
            self.folder.path(name).display().to_string().replace('\\', "/").replace(' ', "%20");
        format!("file:///{}", path.trim_start_matches('/'))
    }

    pub fn write(&mut self, body: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let message = self.inbox.recv_timeout(PATIENCE);
        let message =
            message.unwrap_or_else(|_| panic!("nothing more came after {:#?}", self.published));
        assert_ne!(message["method"], "window/showMessage", "{message}");
        if let (Some(uri), Some(found)) =
            (message["params"]["uri"].as_str(), message["params"]["diagnostics"].as_array())
        {
            self.published.insert(uri.to_owned(), found.clone());
        }
        message
    }

    /// The whole answer, which may be an error.
    pub fn exchange(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        self.write(
            &json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params})
                .to_string(),
        );
        loop {
            let message = self.receive();
            if message["id"] == self.count {
                return message;
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let answer = self.exchange(method, params);
        answer.get("result").unwrap_or_else(|| panic!("{answer}")).clone()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({"uri": self.uri(name), "languageId": "json", "version": 0, "text": text});
        self.published.remove(&self.uri(name));
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, name: &str, change: Value) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "version": self.count});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [change]}),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// Waits until a file has exactly these codes.
    pub fn diagnostics(&mut self, name: &str, codes: &[&str]) -> Vec<Value> {
        loop {
            match self.published.get(&self.uri(name)) {
                Some(found) if found.iter().map(|found| &found["code"]).eq(codes) => {
                    return found.clone();
                }
                _ => self.receive(),
            };
        }
    }

    /// A request about a document, with more parameters.
    pub fn about(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        self.request(&format!("textDocument/{method}"), params)
    }

    /// Opens a text, asks about the place that `‸` marks, and closes it.
    pub fn ask(&mut self, method: &str, name: &str, marked: &str) -> Value {
        self.open(name, &marked.replace('‸', ""));
        let answer = self.about(
            method,
            name,
            json!({"position": end_of(marked.split('‸').next().unwrap())}),
        );
        self.close(name);
        answer
    }
}

/// The position after a text.
pub fn end_of(text: &str) -> Value {
    let last = text.rsplit('\n').next().unwrap();
    json!({"line": text.matches('\n').count(), "character": last.encode_utf16().count()})
}

pub fn applied(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        (0..=text.len())
            .find(|&at| text.is_char_boundary(at) && end_of(&text[..at]) == *position)
            .unwrap()
    };
    let mut new = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        new.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    new
}
