//! A running `enrich serve` or `enrich open`. Every answer is checked against its own OpenAPI file.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use super::{Folder, http};

pub(crate) struct Server {
    process: Child,
    pub(crate) url: String,
    /// The key in the address that it printed, or an empty string.
    pub(crate) key: String,
    pub(crate) openapi: Value,
}

/// The sample, run into `out` and loaded into `lexicon.db`.
pub(crate) fn loaded_sample() -> Folder {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    folder.succeeds("load out --db lexicon.db");
    folder
}

impl Server {
    pub(crate) fn start(folder: &Folder, flags: &str) -> Self {
        let listen = if flags.contains("--listen") { "" } else { "--listen 127.0.0.1:0" };
        Self::spawn(folder.command(&format!("serve --db lexicon.db {listen} {flags}")))
    }

    pub(crate) fn open(folder: &Folder, project: &str) -> Self {
        Self::spawn(folder.command(&format!("open {project} --no-browser --listen 127.0.0.1:0")))
    }

    pub(crate) fn spawn(mut command: Command) -> Self {
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let port =
            line.split([':', '/']).nth(4).unwrap_or_else(|| panic!("the server said {line:?}"));
        let url = format!("http://127.0.0.1:{port}");
        let openapi = http()
            .get(format!("{url}/api/openapi.json"))
            .call()
            .unwrap()
            .body_mut()
            .read_json()
            .unwrap();
        let key = line.split_once("?key=").and_then(|(_, rest)| rest.split(' ').next());
        Self { process, url, key: key.unwrap_or_default().to_owned(), openapi }
    }

    /// The address of a page for a browser, such as that of `cards?kind=form`.
    pub(crate) fn page(&self, view: &str) -> String {
        format!("{}/?key={}#{view}", self.url, self.key)
    }

    pub(crate) fn bearer(&self) -> String {
        format!("Bearer {}", self.key)
    }

    /// The name and the content of a download.
    #[track_caller]
    pub(crate) fn download(&self, format: &str) -> (String, Vec<u8>) {
        let request = http().get(format!("{}/api/download?format={format}", self.url));
        let mut response = request.header("Authorization", self.bearer()).call().unwrap();
        let bytes = response.body_mut().read_to_vec().unwrap();
        assert_eq!(response.status(), 200, "{format}: {}", String::from_utf8_lossy(&bytes));
        let disposition = response.headers()["content-disposition"].to_str().unwrap();
        (disposition.split_once("''").unwrap().1.to_owned(), bytes)
    }

    /// Without warning, as `kill -9` does.
    pub(crate) fn kill(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }

    /// `request` is a method and a route, such as `GET /api/progress`. The key is sent, unless
    /// `headers` has another.
    pub(crate) fn send(
        &self,
        request: &str,
        headers: &[(&str, &str)],
        body: impl AsRef<[u8]>,
    ) -> (u16, Value) {
        let (method, route) = request.split_once(' ').unwrap();
        let mut builder =
            ureq::http::Request::builder().method(method).uri(format!("{}{route}", self.url));
        if headers.iter().all(|(name, _)| *name != "Authorization") {
            builder = builder.header("Authorization", self.bearer());
        }
        for (name, value) in headers {
            builder = builder.header(*name, *value);
        }
        let mut response = http().run(builder.body(body.as_ref()).unwrap()).unwrap();
        let (status, answer) =
            (response.status().as_u16(), response.body_mut().read_json().unwrap());
        self.check(method, route, status, &answer);
        (status, answer)
    }

    #[track_caller]
    pub(crate) fn ok(&self, request: &str, body: Value) -> Value {
        let (status, answer) = self.send(request, &[], body.to_string());
        assert!(status / 100 == 2, "{request}: {status} {answer}");
        answer
    }

    #[track_caller]
    pub(crate) fn get(&self, route: &str) -> Value {
        let (status, answer) = self.send(&format!("GET /api/{route}"), &[], "");
        assert_eq!(status, 200, "{route}: {answer}");
        answer
    }

    /// Asserts the status of a refusal, and that its cause says `expected`.
    #[track_caller]
    pub(crate) fn refuses(&self, request: &str, body: Value, status: u16, expected: &str) {
        let (found, answer) = self.send(request, &[], body.to_string());
        assert!(
            found == status && answer["error"].as_str().unwrap().contains(expected),
            "{request}: {found} {answer}"
        );
    }

    pub(crate) fn items(&self, route: &str) -> Vec<Value> {
        self.get(route)["items"].as_array().unwrap().clone()
    }

    /// The route of the decision on a proposition.
    #[track_caller]
    pub(crate) fn decision(&self, kind: &str, lemma: &str, target: &str) -> String {
        let items = self.items(&format!("propositions?kind={kind}&limit=1000"));
        let item = items
            .iter()
            .find(|item| item["lemma"] == lemma && item["target"] == target)
            .expect("no such proposition");
        format!("/api/propositions/{}/decision", item["id"].as_str().unwrap())
    }

    #[track_caller]
    pub(crate) fn decide(&self, verdict: &str, kind: &str, lemma: &str, target: &str) -> Value {
        self.ok(
            &format!("POST {}", self.decision(kind, lemma, target)),
            json!({ "verdict": verdict, "annotator": "A" }),
        )
    }

    /// The pending card that asks about a form or a lemma.
    #[track_caller]
    pub(crate) fn card(&self, kind: &str, subject: &str) -> Value {
        let cards = self.items(&format!("cards?kind={kind}&limit=1000"));
        cards.into_iter().find(|card| card["subject"] == subject).expect("no such card")
    }

    #[track_caller]
    pub(crate) fn edit(&self, lemma: &str, mut body: Value) -> Value {
        let lexeme = self.lexeme(lemma);
        (body["revision"], body["annotator"]) = (lexeme["revision"].clone(), json!("A"));
        self.ok(&format!("PATCH /api/lexemes/{}", lexeme["id"]), body)
    }

    #[track_caller]
    pub(crate) fn remove(&self, lemma: &str) -> Value {
        let lexeme = self.lexeme(lemma);
        let body = json!({ "revision": lexeme["revision"], "annotator": "A" });
        self.ok(&format!("DELETE /api/lexemes/{}", lexeme["id"]), body)
    }

    #[track_caller]
    pub(crate) fn fuse(&self, lemma: &str, into: &str) -> Value {
        let (lexeme, into) = (self.lexeme(lemma), self.lexeme(into));
        let body = json!({ "into": into["id"], "revision": lexeme["revision"], "into_revision": into["revision"] });
        self.ok(&format!("POST /api/lexemes/{}/fusion", lexeme["id"]), body)
    }

    /// `done` is the answer to a write.
    #[track_caller]
    pub(crate) fn undo(&self, done: &Value) -> Value {
        self.ok(&format!("POST /api/actions/{}/undo", done["action"]), json!({}))
    }

    pub(crate) fn lexeme(&self, lemma: &str) -> Value {
        let lemma: String = lemma.bytes().map(|byte| format!("%{byte:02X}")).collect();
        self.get(&format!("lexemes/{}", self.items(&format!("lexemes?q={lemma}"))[0]["id"]))
    }

    fn check(&self, method: &str, route: &str, status: u16, answer: &Value) {
        let segments = |path: &str| {
            path.split('?').next().unwrap().split('/').map(str::to_owned).collect::<Vec<_>>()
        };
        let is_this = |(template, _): &(&String, _)| {
            let (template, route) = (segments(template), segments(route));
            template.len() == route.len()
                && template.iter().zip(&route).all(|(a, b)| a == b || a == "{id}")
        };
        let schema = if status / 100 == 2 {
            let (_, path) =
                self.openapi["paths"].as_object().unwrap().iter().find(is_this).unwrap();
            &path[method.to_lowercase()]["responses"][status.to_string()]["content"]["application/json"]
                ["schema"]
        } else {
            &self.openapi["components"]["schemas"]["Error"]
        };
        assert!(
            schema.is_object() && self.fits(answer, schema),
            "{method} {route} is not as documented: {status} {answer}"
        );
    }

    /// As much of JSON Schema as the document uses.
    fn fits(&self, value: &Value, schema: &Value) -> bool {
        let each = |rule: &'_ Value| rule.as_array().cloned().unwrap_or_else(|| vec![rule.clone()]);
        let is = |name: &Value| match name.as_str().unwrap() {
            "object" => value.is_object(),
            "array" => value.is_array(),
            "string" => value.is_string(),
            "integer" => value.is_i64(),
            "number" => value.is_number(),
            "boolean" => value.is_boolean(),
            _ => value.is_null(),
        };
        if schema["type"] == "object" && !value.is_object() {
            return false;
        }
        schema.as_object().unwrap().iter().all(|(keyword, rule)| match keyword.as_str() {
            "$ref" => self.fits(value, self.openapi.pointer(&rule.as_str().unwrap()[1..]).unwrap()),
            "allOf" => each(rule).iter().all(|part| self.fits(value, part)),
            "anyOf" | "oneOf" => each(rule).iter().any(|part| self.fits(value, part)),
            "type" => each(rule).iter().any(is),
            "enum" => each(rule).contains(value),
            "required" => each(rule).iter().all(|name| value.get(name.as_str().unwrap()).is_some()),
            "properties" => rule
                .as_object()
                .unwrap()
                .iter()
                .all(|(name, part)| value.get(name).is_none_or(|v| self.fits(v, part))),
            "additionalProperties" if rule.is_boolean() => {
                value.as_object().unwrap().keys().all(|name| schema["properties"][name].is_object())
            }
            "propertyNames" => {
                value.as_object().unwrap().keys().all(|name| self.fits(&json!(name), rule))
            }
            "minimum" => value.is_null() || value.as_f64() >= rule.as_f64(),
            "additionalProperties" => {
                value.as_object().unwrap().values().all(|field| self.fits(field, rule))
            }
            "items" => value.is_null() || each(value).iter().all(|item| self.fits(item, rule)),
            "description" | "format" | "default" => true,
            other => panic!("the keyword {other} is not checked"),
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// The values of one field on a lexeme's page.
pub(crate) fn values(lexeme: &Value, field: &str) -> Vec<String> {
    let facts = lexeme["facts"].as_array().unwrap().iter().filter(|fact| fact["field"] == field);
    facts.map(|fact| fact["value"].as_str().unwrap().to_owned()).collect()
}
