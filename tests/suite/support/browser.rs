//! Headless Chromium, driven over WebDriver.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

pub(crate) const ESCAPE: &str = "\u{E00C}";
pub(crate) const DOWN: &str = "\u{E015}";
pub(crate) const BACKSPACE: &str = "\u{E003}";

pub(crate) struct Browser {
    driver: Child,
    session: String,
}

impl Browser {
    /// None, with a message, where `chromedriver` is not on the path.
    pub(crate) fn start() -> Option<Self> {
        let spawned = Command::new("chromedriver")
            .arg("--port=0")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let Ok(mut driver) = spawned else {
            super::skip("Chromium and chromedriver");
            return None;
        };
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port = lines
            .find_map(|line| Some(line.split_once("successfully on port ")?.1.replace('.', "")))
            .unwrap();
        let mut browser = Self { driver, session: format!("http://127.0.0.1:{port}/session") };
        let mut arguments = vec![
            "--headless",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--disable-component-update",
            "--window-size=1100,760",
        ];
        // Chromium will not start as root otherwise.
        if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
            arguments.push("--no-sandbox");
        }
        let options = json!({ "goog:chromeOptions": { "args": arguments } });
        let started = browser.post("", json!({ "capabilities": { "alwaysMatch": options } }));
        browser.session += &format!("/{}", started["sessionId"].as_str().unwrap());
        Some(browser)
    }

    #[track_caller]
    fn post(&self, route: &str, body: Value) -> Value {
        let mut response =
            super::http().post(format!("{}{route}", self.session)).send_json(body).unwrap();
        let answer: Value = response.body_mut().read_json().unwrap();
        assert!(response.status().is_success(), "{route}: {}", answer["value"]["message"]);
        answer["value"].clone()
    }

    pub(crate) fn open(&self, url: &str) {
        self.post("/url", json!({ "url": url }));
    }

    /// As on a phone. A window cannot be made that narrow.
    pub(crate) fn narrow_to(&self, width: u32) {
        let metrics =
            json!({ "width": width, "height": 700, "deviceScaleFactor": 1, "mobile": false });
        self.post(
            "/goog/cdp/execute",
            json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": metrics }),
        );
    }

    /// As on a busy computer, where a page takes a while to change.
    pub(crate) fn delays_answers_by(&self, delay: Duration) {
        let conditions = json!({ "latency": delay.as_millis(), "throughput": 100_000_000 });
        self.post("/chromium/network_conditions", json!({ "network_conditions": conditions }));
    }

    pub(crate) fn evaluate(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    /// Waits until the first element that matches shows `expected`, and gives all that it shows.
    #[track_caller]
    pub(crate) fn sees(&self, selector: &str, expected: &str) -> String {
        let deadline = Instant::now() + Duration::from_secs(30);
        loop {
            let shown =
                self.evaluate(&format!("document.querySelector({})?.innerText", json!(selector)));
            match shown.as_str() {
                Some(text) if text.contains(expected) => return text.to_owned(),
                _ => assert!(Instant::now() < deadline, "{selector} shows {shown}, not {expected}"),
            }
            std::thread::sleep(Duration::from_millis(30));
        }
    }

    /// Waits for the first element that matches, and gives its route.
    #[track_caller]
    fn element(&self, selector: &str) -> String {
        self.sees(selector, "");
        let found = self.post("/element", json!({ "using": "css selector", "value": selector }));
        format!(
            "/element/{}",
            found.as_object().unwrap().values().next().unwrap().as_str().unwrap()
        )
    }

    /// Clicks once the element takes clicks, as it does not just after another click or while its
    /// page is being drawn again.
    #[track_caller]
    pub(crate) fn click(&self, selector: &str) {
        let deadline = Instant::now() + Duration::from_secs(30);
        loop {
            let route = format!("{}{}/click", self.session, self.element(selector));
            if super::http().post(route).send_json(json!({})).unwrap().status().is_success() {
                return;
            }
            assert!(Instant::now() < deadline, "{selector} cannot be clicked");
        }
    }

    /// Clicks where an element is now, and again after each of the `pauses`, whatever is there then.
    #[track_caller]
    pub(crate) fn clicks_at(&self, selector: &str, pauses: &[u32]) {
        self.sees(selector, "");
        self.sees("#view:not(.shielded)", "");
        let element = format!("document.querySelector({})", json!(selector));
        let place = self.evaluate(&format!(
            "({element}.scrollIntoView({{ block: 'center' }}), {element}.getBoundingClientRect())"
        ));
        let [x, y] = ["x", "y"].map(|axis| place[axis].as_f64().unwrap() as u32 + 8);
        let click =
            ["pointerDown", "pointerUp"].map(|stroke| json!({ "type": stroke, "button": 0 }));
        let mut actions = vec![json!({ "type": "pointerMove", "x": x, "y": y })];
        actions.extend(click.clone());
        for pause in pauses {
            actions.push(json!({ "type": "pause", "duration": pause }));
            actions.extend(click.clone());
        }
        self.post(
            "/actions",
            json!({ "actions": [{ "type": "pointer", "id": "mouse", "actions": actions }] }),
        );
    }

    pub(crate) fn reloads(&self) {
        self.post("/refresh", json!({}));
    }

    /// Answers the next questions that a page asks with `confirm`.
    pub(crate) fn will_answer(&self, is_yes: bool) {
        self.evaluate(&format!("void (window.confirm = () => {is_yes})"));
    }

    /// The value of the first field that matches, once there is one.
    #[track_caller]
    pub(crate) fn value(&self, selector: &str) -> Value {
        self.sees(selector, "");
        self.evaluate(&format!("document.querySelector({}).value", json!(selector)))
    }

    pub(crate) fn count(&self, selector: &str) -> Value {
        self.evaluate(&format!("document.querySelectorAll({}).length", json!(selector)))
    }

    /// As in the dialog of a file input.
    #[track_caller]
    pub(crate) fn chooses(&self, selector: &str, file: &Path) {
        self.post(&format!("{}/value", self.element(selector)), json!({ "text": file }));
    }

    pub(crate) fn saves_into(&self, folder: &Path) {
        let behaviour = json!({ "behavior": "allow", "downloadPath": folder });
        self.post(
            "/goog/cdp/execute",
            json!({ "cmd": "Browser.setDownloadBehavior", "params": behaviour }),
        );
    }

    /// Types into whatever has the focus; `\n` is Enter.
    pub(crate) fn types(&self, text: &str) {
        let keys = text.chars().map(|key| if key == '\n' { '\u{E007}' } else { key });
        let strokes = keys.flat_map(|key| {
            ["keyDown", "keyUp"].map(|stroke| json!({ "type": stroke, "value": key }))
        });
        let keyboard =
            json!({ "type": "key", "id": "keyboard", "actions": strokes.collect::<Vec<_>>() });
        self.post("/actions", json!({ "actions": [keyboard] }));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = super::http().delete(&self.session).call();
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
