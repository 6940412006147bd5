//! Reads messages. `lsp_server` would stop at the first malformed one, and trusts any length.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const LONGEST_HEADER: u64 = 4096;

/// What came from the editor.
pub enum Incoming {
    Message(Message),
    /// Holds its id, which may be null, and what is wrong.
    Malformed(Value, String),
}

/// Absent at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut line) = (None, Vec::new());
    let length = loop {
        line.clear();
        if input.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a length that was too short, the next header follows the rest of that body.
        match (header.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse::<u64>().ok(),
            (None, Some(length)) if header.trim().is_empty() => break length,
            _ => {}
        }
    };
    let mut body = Vec::new();
    let kept = length.min(crate::document::MAX_BYTES as u64);
    input.by_ref().take(kept).read_to_end(&mut body)?;
    let skipped = io::copy(&mut input.by_ref().take(length - kept), &mut io::sink())?;
    if body.len() as u64 + skipped < length {
        return Ok(None);
    }
    Ok(Some(parse(&body)))
}

/// Answers a malformed message, whose id `lsp_server` may have no type for.
pub fn refuse(output: &mut dyn Write, id: &Value, reason: &str) -> io::Result<()> {
    let code = if id.is_null() { ErrorCode::ParseError } else { ErrorCode::InvalidRequest };
    let body =
        json!({"jsonrpc": "2.0", "id": id, "error": {"code": code as i32, "message": reason}})
            .to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

fn parse(body: &[u8]) -> Incoming {
    let value: Value = match serde_json::from_slice(body) {
        Ok(value) => value,
        Err(error) => {
            return Incoming::Malformed(Value::Null, format!("the message is no JSON: {error}"));
        }
    };
    let id = value.get("id").cloned();
    let message = match (value.get("method"), &id) {
        (Some(_), Some(_)) => serde_json::from_value(value).map(Message::Request),
        (Some(_), None) => serde_json::from_value(value).map(Message::Notification),
        (None, _) => serde_json::from_value(value).map(Message::Response),
    };
    message.map_or_else(
        |error| {
            Incoming::Malformed(
                id.unwrap_or_default(),
                format!("the message is no request: {error}"),
            )
        },
        Incoming::Message,
    )
}
