//! Takes one event after another: a message, the result of a check, or the end of a download.

use std::{
    io::{self, BufReader, Read, Write},
    panic::{AssertUnwindSafe, catch_unwind},
    sync::mpsc::{self, Sender},
};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use serde_json::{Value, json};

use super::{
    buffers::{Buffers, path_of},
    checker::{self, Snapshot},
    diagnostics::Published,
    protocol::{Client, Parameters},
    requests::Request,
    text::Text,
    transport::{self, Incoming},
};
use crate::{
    diagnostic::Diagnostic,
    jobs::open_files::{Checked, News},
    network::Network,
    paths,
    workspace::{CONFIG_NAME, ConfigChoice, Options, Session, Workspace},
};

const CODE_ACTION: &str = "textDocument/codeAction";
const BREAKDOWN: &str = "jsonmodel has met a fault of its own; `jsonmodel check` may say more";

/// How the editor ended the server.
pub enum Ending {
    Orderly,
    /// With `exit`, but no `shutdown` before it.
    Abrupt,
}

enum Event {
    Incoming(Incoming),
    Checked(u64, Option<Box<Checked>>),
    DownloadEnded,
    InputEnded,
}

/// Gives the result of a request, from the diagnostics of its document if it needs them.
type Answer = fn(&Request<'_>, &[Diagnostic]) -> Option<Value>;

struct Server<'a> {
    output: &'a mut dyn Write,
    /// Absent until `initialize`.
    client: Option<Client>,
    is_shut_down: bool,
    buffers: Buffers,
    session: Session,
    network: Network,
    checker: Sender<Snapshot>,
    /// Counts the changes to the buffers.
    edition: u64,
    /// The edition that `published` is about.
    checked: u64,
    published: Published,
    /// Requests for code actions, until the diagnostics are those of the text.
    waiting: Vec<lsp_server::Request>,
}

/// Speaks the protocol until the editor says `exit`, or the input ends.
pub fn serve(
    mut options: Options,
    input: impl Read + Send + 'static,
    output: &mut dyn Write,
) -> io::Result<Ending> {
    let (sender, events) = mpsc::channel();
    let [from_network, from_checker, from_input] = [sender.clone(), sender.clone(), sender];
    options.schemas.network.stop_waiting(move || _ = from_network.send(Event::DownloadEnded));
    let deliver = move |edition, checked: Option<Checked>| {
        _ = from_checker.send(Event::Checked(edition, checked.map(Box::new)))
    };
    std::thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(input);
        while let Ok(Some(incoming)) = transport::read(&mut input) {
            _ = from_input.send(Event::Incoming(incoming));
        }
        _ = from_input.send(Event::InputEnded);
    })?;
    let mut server = Server {
        output,
        client: None,
        is_shut_down: false,
        buffers: Buffers::default(),
        network: options.schemas.network.clone(),
        checker: checker::start(options.clone(), deliver)?,
        session: Session::new(options),
        edition: 0,
        checked: 0,
        published: Published::default(),
        waiting: Vec::new(),
    };
    for event in events {
        match event {
            Event::Incoming(Incoming::Message(Message::Notification(own)))
                if own.method == "exit" =>
            {
                return Ok(if server.is_shut_down { Ending::Orderly } else { Ending::Abrupt });
            }
            Event::Incoming(Incoming::Message(Message::Notification(own))) => {
                server.notified(own)?
            }
            Event::Incoming(Incoming::Message(Message::Request(own))) => server.asked(own)?,
            Event::Incoming(Incoming::Message(Message::Response(_))) => {}
            Event::Incoming(Incoming::Malformed(id, reason)) => {
                transport::refuse(server.output, &id, &reason)?
            }
            Event::Checked(edition, checked) => server.publish(edition, checked)?,
            Event::DownloadEnded => {
                server.start_check(News { has_download_ended: true, ..News::default() })
            }
            Event::InputEnded => break,
        }
    }
    Ok(Ending::Orderly)
}

impl Server<'_> {
    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }

    fn start_check(&mut self, news: News) {
        _ = self.checker.send(Snapshot {
            edition: self.edition,
            texts: self.buffers.texts(),
            news,
        });
    }

    fn notified(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let Some(client) = self.client.filter(|_| !self.is_shut_down) else { return Ok(()) };
        match method.as_str() {
            "initialized" if client.watches_files => self.watch_files(),
            "$/cancelRequest" => {
                let id = serde_json::from_value::<RequestId>(params["id"].clone()).ok();
                self.drop_waiting(
                    |request| Some(&request.id) == id.as_ref(),
                    ErrorCode::RequestCanceled,
                )
            }
            "workspace/didChangeWatchedFiles" => {
                self.files_changed(&params);
                Ok(())
            }
            _ => self.document_changed(&method, params, client),
        }
    }

    /// Asks the editor to tell of all files, since a rule may read one of any kind.
    fn watch_files(&mut self) -> io::Result<()> {
        let watch = json!({
            "id": "files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": {"watchers": [{"globPattern": "**/*"}]},
        });
        let (id, method) = ("watch".to_owned(), "client/registerCapability".to_owned());
        self.send(lsp_server::Request::new(id.into(), method, json!({"registrations": [watch]})))
    }

    fn files_changed(&mut self, params: &Value) {
        let changes = params["changes"].as_array().into_iter().flatten();
        let replaced = changes.filter_map(|change| path_of(change["uri"].as_str()?));
        let replaced = replaced.filter(|path| !path.iter().any(|part| part == ".git"));
        let news = News { replaced: replaced.collect(), ..News::default() };
        if !news.replaced.is_empty() {
            self.start_check(news);
        }
    }

    /// Passes over a notification that is not about the text of a document.
    fn document_changed(&mut self, method: &str, params: Value, client: Client) -> io::Result<()> {
        let Ok(parameters) = serde_json::from_value::<Parameters>(params) else { return Ok(()) };
        let uri = parameters.text_document.uri.clone();
        let Some(news) = self.follow(method, parameters, client) else { return Ok(()) };
        if !news.edited.is_empty() {
            self.drop_waiting(
                |request| request.params["textDocument"]["uri"] == uri,
                ErrorCode::ContentModified,
            )?;
        }
        self.published.forget(&uri);
        self.edition += 1;
        self.start_check(news);
        Ok(())
    }

    /// Does to a buffer what the editor has done.
    fn follow(&mut self, method: &str, parameters: Parameters, client: Client) -> Option<News> {
        let (document, mut news) = (parameters.text_document, News::default());
        match method.strip_prefix("textDocument/")? {
            "didOpen" => news.replaced.insert(self.buffers.open(document)?),
            "didChange" => news.edited.insert(self.buffers.change(
                &document,
                parameters.content_changes,
                client.unit,
            )?),
            "didClose" => news.replaced.insert(self.buffers.close(&document.uri)?),
            "didSave" => {
                news.has_download_ended = self.network.allow_retries();
                news.replaced.insert(path_of(&document.uri)?)
            }
            _ => return None,
        };
        Some(news)
    }

    fn drop_waiting(
        &mut self,
        is_dropped: impl Fn(&lsp_server::Request) -> bool,
        code: ErrorCode,
    ) -> io::Result<()> {
        let dropped: Vec<_> = self.waiting.extract_if(.., |request| is_dropped(request)).collect();
        for request in dropped {
            self.send(Response::new_err(
                request.id,
                code as i32,
                "the request is out of date".to_owned(),
            ))?;
        }
        Ok(())
    }

    fn publish(&mut self, edition: u64, checked: Option<Box<Checked>>) -> io::Result<()> {
        let Some(client) = self.client.filter(|_| edition == self.edition) else { return Ok(()) };
        self.checked = edition;
        if let Some(checked) = checked {
            for parameters in self.published.replace(*checked, &self.buffers, client.unit) {
                self.send(Notification {
                    method: "textDocument/publishDiagnostics".to_owned(),
                    params: parameters,
                })?;
            }
        } else {
            self.published.drop_fixes();
            self.send(Notification::new(
                "window/showMessage".to_owned(),
                json!({"type": 1, "message": BREAKDOWN}),
            ))?;
        }
        std::mem::take(&mut self.waiting).into_iter().try_for_each(|request| self.asked(request))
    }

    fn asked(&mut self, request: lsp_server::Request) -> io::Result<()> {
        if request.method == CODE_ACTION && self.checked != self.edition {
            self.waiting.push(request);
            return Ok(());
        }
        let lsp_server::Request { id, method, params } = request;
        let result = catch_unwind(AssertUnwindSafe(|| self.result(&method, params)));
        let result =
            result.unwrap_or_else(|_| Err((ErrorCode::InternalError, BREAKDOWN.to_owned())));
        self.send(match result {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err((code, reason)) => Response::new_err(id, code as i32, reason),
        })
    }

    fn result(&mut self, method: &str, params: Value) -> Result<Value, (ErrorCode, String)> {
        let client = match self.client {
            None if method == "initialize" => {
                return Ok(self.client.insert(Client::of(&params)).greeting());
            }
            None => {
                return Err((
                    ErrorCode::ServerNotInitialized,
                    "`initialize` must come first".to_owned(),
                ));
            }
            Some(_) if self.is_shut_down => {
                return Err((
                    ErrorCode::InvalidRequest,
                    "the server has been shut down".to_owned(),
                ));
            }
            Some(client) => client,
        };
        let answer: Answer = match method {
            "shutdown" => {
                self.is_shut_down = true;
                return Ok(Value::Null);
            }
            "textDocument/completion" => |request, _| request.completion(),
            "textDocument/hover" => |request, _| request.hover(),
            "textDocument/definition" => |request, _| request.definition(),
            "textDocument/references" => |request, _| request.references(),
            "textDocument/formatting" => |request, _| request.formatting(),
            CODE_ACTION => |request, found| Some(request.code_actions(found)),
            _ => return Err((ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
        };
        let parameters = serde_json::from_value(params)
            .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        Ok(self.answer(answer, &parameters, client).unwrap_or_default())
    }

    fn answer(&mut self, answer: Answer, parameters: &Parameters, client: Client) -> Option<Value> {
        let (buffers, published) = (&self.buffers, &self.published);
        let (path, buffer) = buffers.find(&parameters.text_document.uri)?;
        let ask = |workspace: &Workspace| {
            let input = &workspace.named(paths::shown(path).as_ref()).ok()?;
            let text = Text::new(&buffer.text, client.unit);
            let is_ours = !input.is_opaque() && !input.project.config.excludes(path);
            let request = Request { parameters, buffer, text, input, workspace, buffers, client };
            is_ours.then(|| answer(&request, published.of(path)))?
        };
        self.session.update(buffers.texts());
        self.session.work(|workspace| {
            // A config is broken for most of the time that it is being typed.
            if path.ends_with(CONFIG_NAME) {
                return ask(&Workspace::new(Options {
                    config: ConfigChoice::Isolated,
                    ..workspace.options.clone()
                }));
            }
            ask(workspace)
        })
    }
}
