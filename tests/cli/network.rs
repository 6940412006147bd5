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
        [ok("false"), empty("304 Not Modified"), empty("403 Forbidden"), ok("true")][number].clone()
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
    folder.run(&check).code(1).prints("warning[cached-schema]").prints("403");
    folder.run(&check.replace("v=1", "v=2")).success();
}

#[test]
fn a_reply_that_is_no_schema_is_named_and_not_cached() {
    let server = serve(|head, _| match head.split([' ', '/']).nth(2).unwrap() {
        "page" => ok("<html>Sign in</html>"),
        "short" => ok(r#"{"type":"null"}   "#).trim_end().to_owned(),
        "broken" => ok(r#"{"type":"#),
        "local" => ok(r#"{"$ref":"FILE:///s.json"}"#),
        "pending" => ok("{}").replace("200 OK", "202 Accepted"),
        "down" => empty("503 Down\r\nRetry-After: 0"),
        "hidden" => {
            ok(r##"{"$ref":"#/properties/enum","properties":{"enum":{"$ref":"file:///s.json"}}}"##)
        }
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
        ("pending", "202"),
        ("down", "503"),
    ] {
        folder
            .run(&format!("check -s {}/{path} --output-format concise", server.url))
            .refuses(&[said]);
    }
    assert!(!folder.cache().exists());
    folder
        .run(&format!("check -s {}/hidden", server.url))
        .refuses(&["may not refer to a local file"]);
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

#[test]
fn a_busy_server_is_asked_again_and_references_follow_a_redirect() {
    let server = serve(|head, number| match head.split(' ').nth(1).unwrap() {
        _ if number == 0 => empty("429 Busy\r\nRetry-After: 0"),
        "/latest" => empty("307 Moved\r\nLocation: /v3/a/main.json"),
        "/v3/a/main.json" => ok(r#"{"$ref":"../part.json","default":{"id":"file:///x"}}"#),
        "/v3/part.json" => ok(r#"{"$ref":"last.json"}"#),
        "/v3/last.json" => ok(r#"{"type":"null"}"#),
        _ => empty("404 Not Found"),
    });
    let folder = sandbox(&[("d.json", "1")]);
    for flag in ["", " --offline"] {
        folder.run(&format!("check -s {}/latest{flag}", server.url)).code(1).prints("wrong-type");
    }
}

#[test]
fn a_password_is_sent_but_never_shown_or_kept() {
    let server = serve(|head, _| match head.split(' ').nth(1).unwrap() {
        // ann:open/sesame
        _ if !head.contains("Basic YW5uOm9wZW4vc2VzYW1l") => empty("401 Unauthorized"),
        "/a" => empty("302 Found\r\nLocation: /b"),
        "/b" => ok(r#"{"$ref":"c"}"#),
        "/c" => ok(r#"{"type":"null"}"#),
        _ => empty("404 Not Found"),
    });
    let site = server.url.replace("//", "//ann:open%2Fsesame@");
    let config = format!("[[files]]\ninclude = ['d.json']\nschema = '{site}/gone'");
    let folder = sandbox(&[("d.json", "1"), ("jsonmodel.toml", &config)]);
    folder.run(&format!("check -v -s {site}/a")).code(1).never_prints("sesame");
    folder.run(&format!("schema {site}/a")).success().never_prints("sesame");
    folder.run(&format!("schema-diff {site}/a {site}/c")).success().never_prints("sesame");
    folder.run("check").refuses(&["404", "ann:*************@"]);
    for entry in folder.cache().read_dir().unwrap() {
        assert!(!std::fs::read_to_string(entry.unwrap().path()).unwrap().contains("sesame"));
    }
}

#[cfg(unix)]
#[test]
fn a_proxy_that_cannot_be_used_is_not_passed_by() {
    let server = serve(|_, _| ok("true"));
    let folder = sandbox(&[("d.json", "1")]);
    let check = format!("ALL_PROXY=socks5://127.0.0.1:1 jsonmodel check -s {}/s", server.url);
    let refused = folder.shell(&check);
    assert_eq!(refused.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refused.stdout).contains("`ALL_PROXY`"));
    assert!(server.requests.lock().unwrap().is_empty());
    assert!(folder.shell(&format!("no_proxy='a.test, 127.0.0.0/8' {check}")).status.success());
}
