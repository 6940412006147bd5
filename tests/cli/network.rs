//! Schemas and catalogs by URL, from a server on the loopback interface.

use std::{
    fs::File,
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    sync::{Arc, Mutex},
    time::SystemTime,
};

use crate::sandbox::{Ran, Sandbox, sandbox};

struct Server {
    url: String,
    /// The head of each request so far.
    requests: Arc<Mutex<Vec<String>>>,
}

/// `reply` gets a request's head and its number, and gives all that follows `HTTP/1.1 `.
fn serve(reply: fn(&str, usize) -> String) -> Server {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let server = Server {
        url: format!("http://{}", listener.local_addr().unwrap()),
        requests: Arc::default(),
    };
    let requests = server.requests.clone();
    std::thread::spawn(move || {
        for (number, mut stream) in listener.incoming().flatten().enumerate() {
            let head: String = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            requests.lock().unwrap().push(head.clone());
            _ = write!(stream, "HTTP/1.1 {}", reply(&head, number));
        }
    });
    server
}

fn ok(body: &str) -> String {
    format!(
        "200 OK\r\nETag: \"1\"\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

fn empty(status: &str) -> String {
    format!("{status}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n")
}

fn age_the_cache(folder: &Sandbox) {
    for entry in folder.cache().read_dir().unwrap() {
        File::options()
            .write(true)
            .open(entry.unwrap().path())
            .unwrap()
            .set_modified(SystemTime::UNIX_EPOCH)
            .unwrap();
    }
}

#[test]
fn a_copy_is_cached_revalidated_and_used_when_the_network_fails() {
    let server = serve(|_, number| {
        [ok("false"), empty("304 Not Modified"), empty("503 Down"), ok("true")][number].clone()
    });
    let (folder, check) =
        (sandbox(&[("d.json", "1")]), format!("check -s {}/s.json?v=1", server.url));
    folder.run(&format!("{check} --offline")).refuses(&["the cache: no copy"]);
    folder.run(&check).code(1);
    folder.run(&check).code(1);
    age_the_cache(&folder);
    folder.run(&format!("{check} --offline")).code(1);
    assert_eq!(server.requests.lock().unwrap().len(), 1);
    folder.run(&check).code(1).never_prints("cached-schema");
    assert!(server.requests.lock().unwrap()[1].contains("if-none-match: \"1\""));
    age_the_cache(&folder);
    folder.run(&check).code(1).prints("warning[cached-schema]").prints("503");
    folder.run(&check.replace("v=1", "v=2")).success();
}

#[test]
fn a_reply_that_is_no_schema_is_named_and_not_cached() {
    let server = serve(|head, _| match head.split([' ', '/']).nth(2).unwrap() {
        "page" => ok("<html>Sign in</html>"),
        "short" => ok(r#"{"type":"null"}   "#).trim_end().to_owned(),
        "broken" => ok(r#"{"type":"#),
        "local" => ok(r#"{"$ref":"FILE:///s.json"}"#),
        "loop" => empty("302 Found\r\nLocation: /loop"),
        _ => empty("404 Not Found"),
    });
    let folder = sandbox(&[("d.json", "1")]);
    for (path, said) in [
        ("page", "HTML"),
        ("short", "cut off"),
        ("broken", "no schema"),
        ("local", "local file"),
        ("loop", "limit of 5"),
        ("gone", "404"),
    ] {
        folder.run(&format!("check -s {}/{path}", server.url)).refuses(&[said]);
    }
    assert!(!folder.cache().exists());
}

#[test]
fn a_url_that_only_data_names_needs_fetch() {
    let server = serve(|head, _| {
        ok(if head.contains("top") { r#"{"$ref":"inner"}"# } else { r#"{"required":["a"]}"# })
    });
    let folder = sandbox(&[("d.json", &format!(r#"{{"$schema":"{}/top"}}"#, server.url))]);
    folder.run("check").success().prints("schema-not-fetched");
    assert!(server.requests.lock().unwrap().is_empty());
    folder.run("check --fetch").code(1).prints("missing key `a`");
}

#[test]
fn a_catalog_picks_schemas_by_file_name() {
    const CATALOG: &str = r#"{"schemas":[{"fileMatch":["package.json","**/.ci/*.yml","!**/.ci/skip.yml"],"url":"no.json"}]}"#;
    let server = serve(|head, _| ok(if head.contains("catalog") { CATALOG } else { "false" }));
    let folder = sandbox(&[
        ("a/package.json", "{}"),
        (".ci/b.yml", "b"),
        (".ci/skip.yml", "["),
        ("c.json", "1"),
    ]);
    assert_eq!(
        folder.found(&format!("check --catalog {}/catalog", server.url)),
        [".ci/b.yml:1:1 forbidden", "a/package.json:1:1 forbidden"]
    );
    folder.run("check --catalog c.json").refuses(&["no catalog"]);
}
