//! A session as the page in `web/` drives it: requests and events in JSON. Not part of the API.

mod plot;
mod program;
mod work;

use plot::PagePlot;
use serde::{Deserialize, Serialize};
use work::Baseline;

use crate::engine::{FrontEnd, SavedDefinition};
use crate::eval::Plot;
use crate::session::{
    Diagnostic, Ending, JsonLine, Listener, NextSolution, OpenQuery, Options, Session, Severity,
    Solution, Source, SourceKind, Value,
};

/// A browser's tab has less memory than a whole machine.
const MAX_MEMORY: usize = 512 << 20;

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum PageMode {
    Prolog,
    Calc,
    Swi,
    Iso,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum PageRequest {
    Reset {
        mode: PageMode,
    },
    /// Starts again from a program and from what has been typed since it was loaded.
    Load {
        mode: PageMode,
        program: String,
        work: Vec<SavedDefinition>,
        /// Whether that work was done with another text of the program.
        edited: bool,
    },
    /// Looks for an error in a program, and runs none of it.
    Check {
        mode: PageMode,
        program: String,
    },
    Enter {
        text: String,
    },
    More,
    Preview {
        text: String,
    },
    Complete {
        text: String,
    },
    /// Answers as `--json` does.
    Script {
        text: String,
    },
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum PageEvent<'a> {
    Output {
        text: &'a str,
    },
    Answer {
        text: String,
    },
    Error {
        text: String,
    },
    Warning {
        text: String,
    },
    Plot(PagePlot),
    /// The query stays open for [`PageRequest::More`].
    Open,
    /// What has been defined beside the program, for a later [`PageRequest::Load`].
    Work {
        /// `None` if it is too large to keep.
        work: Option<Vec<SavedDefinition>>,
        /// The same as text for the Program box.
        shared: String,
        /// What cannot be kept, in words.
        losses: Vec<String>,
        /// Whether `[user]` is reading clauses.
        reading: bool,
    },
    /// The first error of the program.
    Fault {
        line: Option<usize>,
        text: &'a str,
    },
    Preview {
        text: String,
    },
    Completions {
        names: Vec<String>,
    },
    Reply {
        reply: JsonLine<'a>,
    },
}

struct PageListener {
    send: fn(&str),
    first_error: Option<Diagnostic>,
    /// Whether the latest term has had an answer.
    is_answered: bool,
}

impl PageListener {
    fn send(&self, event: &PageEvent) {
        if let Ok(json) = serde_json::to_string(event) {
            (self.send)(&json);
        }
    }

    fn answer(&mut self, text: String) {
        self.is_answered = true;
        self.send(&PageEvent::Answer { text });
    }
}

impl Listener for PageListener {
    fn begin(&mut self, _: usize, asked: bool) {
        self.is_answered = !asked;
    }

    fn output(&mut self, text: &str) {
        self.send(&PageEvent::Output { text });
    }

    fn error_output(&mut self, text: &str) {
        self.output(text);
    }

    fn value(&mut self, value: Value) {
        self.answer(value.text);
    }

    fn solution(&mut self, solution: Solution, may_be_more: bool) -> bool {
        self.answer(format!("{solution}{}", if may_be_more { " ;" } else { "." }));
        true
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        let text = diagnostic.to_string();
        if diagnostic.severity() == Severity::Error {
            self.first_error.get_or_insert(diagnostic);
            self.send(&PageEvent::Error { text });
        } else {
            self.send(&PageEvent::Warning { text });
        }
    }

    fn end(&mut self, ending: Ending) {
        match ending {
            Ending::Error(error) => self.diagnostic(error),
            Ending::Exhausted if !self.is_answered => self.answer("false.".into()),
            _ => {}
        }
    }

    fn plot(&mut self, plot: Plot) {
        self.send(&PageEvent::Plot(plot.into()));
    }
}

pub struct Playground {
    session: Session,
    baseline: Baseline,
    query: Option<OpenQuery>,
    events: PageListener,
}

impl Playground {
    /// `send` takes each event; `now` gives the seconds since 1970.
    pub fn new(send: fn(&str), now: fn() -> f64) -> Self {
        #[cfg(target_family = "wasm")]
        crate::eval::clock::HOST.get_or_init(|| now);
        #[cfg(not(target_family = "wasm"))]
        let _ = now;
        Playground {
            session: session(PageMode::Prolog),
            baseline: Baseline::default(),
            query: None,
            events: PageListener { send, first_error: None, is_answered: false },
        }
    }

    /// A request that cannot be read is a fault of the page's, and is shown as an error.
    pub fn handle(&mut self, request: &[u8]) {
        let request = match serde_json::from_slice(request) {
            Ok(request) => request,
            Err(error) => return self.events.send(&PageEvent::Error { text: error.to_string() }),
        };
        if !matches!(
            request,
            PageRequest::More
                | PageRequest::Check { .. }
                | PageRequest::Preview { .. }
                | PageRequest::Complete { .. }
        ) {
            self.close();
        }
        let may_define = matches!(
            request,
            PageRequest::Load { .. } | PageRequest::Enter { .. } | PageRequest::More
        );
        let Playground { session: own, events, .. } = self;
        match request {
            PageRequest::Reset { mode } => self.load(mode, "", Vec::new(), false),
            PageRequest::Load { mode, program, work, edited } => {
                self.load(mode, &program, work, edited)
            }
            PageRequest::Check { mode, program } => {
                if let Some(error) = program::first_error(&mut session(mode), &program) {
                    events.send(&PageEvent::Fault { line: error.line(), text: error.message() });
                }
            }
            PageRequest::Enter { text } => self.enter(&text),
            PageRequest::More => self.more(),
            PageRequest::Preview { text } => {
                if let Some(text) = own.assistant().preview(&text) {
                    events.send(&PageEvent::Preview { text });
                }
            }
            PageRequest::Complete { text } => {
                events.send(&PageEvent::Completions { names: own.completions(&text) })
            }
            PageRequest::Script { text } => {
                for reply in own.run(&text).iter().filter(|reply| reply.is_eventful()) {
                    events.send(&PageEvent::Reply { reply: reply.into() });
                }
            }
        }
        if may_define {
            self.send_work();
        }
    }

    fn enter(&mut self, text: &str) {
        self.query = self.session.open_if_query("query", text);
        if self.query.is_some() {
            return self.more();
        }
        let _ = self
            .session
            .read(Source::argument("query", text, SourceKind::Script), &mut self.events);
    }

    fn load(&mut self, mode: PageMode, program: &str, work: Vec<SavedDefinition>, is_edited: bool) {
        self.session = session(mode);
        self.events.first_error = None;
        program::load(&mut self.session, program, &mut self.events);
        if let Some(error) = self.events.first_error.take() {
            self.events.send(&PageEvent::Fault { line: error.line(), text: error.message() });
        }
        self.baseline = Baseline::of(&mut self.session);
        for error in self.baseline.restore(&mut self.session, work, is_edited) {
            let text = format!(
                "warning: a part of your work could not be brought back: {}",
                error.message()
            );
            self.events.send(&PageEvent::Warning { text });
        }
    }

    fn send_work(&mut self) {
        let (work, losses) = self.baseline.work_since(&mut self.session);
        let shared = work.as_deref().map(|work| self.baseline.as_program(work)).unwrap_or_default();
        let reading = self.session.is_loading_user();
        self.events.send(&PageEvent::Work { work, shared, losses, reading });
    }

    fn more(&mut self) {
        let Some(query) = &self.query else { return };
        match self.session.next_solution(query, &mut self.events) {
            NextSolution::Solution { solution, may_be_more: true } => {
                self.events.answer(solution.to_string());
                return self.events.send(&PageEvent::Open);
            }
            NextSolution::Solution { solution, .. } => self.events.answer(format!("{solution}.")),
            NextSolution::Exhausted => self.events.answer("false.".into()),
            NextSolution::Error(error) => self.events.diagnostic(error),
        }
        self.close();
    }

    fn close(&mut self) {
        if let Some(query) = self.query.take() {
            self.session.close(query, &mut self.events);
        }
    }
}

fn session(mode: PageMode) -> Session {
    let calculator = mode == PageMode::Calc;
    let swi = mode == PageMode::Swi;
    let iso = mode == PageMode::Iso;
    let mut session = Session::with_options(Options {
        calculator,
        swi,
        iso,
        sandboxed: true,
        max_memory: MAX_MEMORY,
        ..Options::default()
    });
    session.engine().settings_mut().front_end = FrontEnd::Page;
    session
}
