//! A session as the page in `web/` drives it: requests and events in JSON. Not part of the API.

use serde::{Deserialize, Serialize};

use crate::engine::FrontEnd;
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
    Consult {
        text: String,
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
struct PlottedCurve {
    name: String,
    /// Stretches without a jump, as points from 0 to 1 across and up.
    strokes: Vec<Vec<[f32; 2]>>,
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
    Plot {
        curves: Vec<PlottedCurve>,
        across: [String; 3],
        up: [String; 3],
        zero: [f64; 2],
    },
    /// The query stays open for [`PageRequest::More`].
    Open,
    /// The entry asked nothing, so it is part of the program.
    Stored,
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
    /// Whether any term has been a query, and whether the latest has had an answer.
    has_asked: bool,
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
        self.has_asked = self.has_asked || asked;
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
        self.has_asked |= diagnostic.severity() == Severity::Error;
        self.send(&if diagnostic.severity() == Severity::Error {
            PageEvent::Error { text }
        } else {
            PageEvent::Warning { text }
        });
    }

    fn end(&mut self, ending: Ending) {
        match ending {
            Ending::Error(error) => self.diagnostic(error),
            Ending::Exhausted if !self.is_answered => self.answer("false.".into()),
            _ => {}
        }
    }

    fn plot(&mut self, plot: Plot) {
        let across = (plot.low, plot.high);
        let up = plot.range();
        let share = |value: f64, (low, high): (f64, f64)| {
            ((value / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0)).clamp(-9.0, 9.0)
        };
        let curve = |series: crate::eval::PlotSeries| {
            let heights: Vec<Option<f64>> =
                series.values.iter().map(|value| value.map(|value| share(value, up))).collect();
            PlottedCurve { name: series.name, strokes: strokes(&heights) }
        };
        let zero = [share(0.0, across), share(0.0, up)];
        let curves = plot.series.into_iter().map(curve).collect();
        self.send(&PageEvent::Plot {
            curves,
            across: Plot::labels(across),
            up: Plot::labels(up),
            zero,
        });
    }
}

/// A step is a jump if it is far larger than one beside it, or leaves the picture on the other side.
fn strokes(heights: &[Option<f64>]) -> Vec<Vec<[f32; 2]>> {
    let step = |index: usize| {
        Some(heights.get(index).copied()?? - heights.get(index.checked_sub(1)?).copied()??)
    };
    let joins = |index: usize| {
        let beside = [index.wrapping_sub(1), index + 1].into_iter().filter_map(step).map(f64::abs);
        step(index)
            .is_some_and(|own| own.abs() < 1.0 && own.abs() <= 4.0 * beside.fold(0.0005, f64::max))
    };
    let mut strokes: Vec<Vec<[f32; 2]>> = Vec::new();
    for (index, height) in
        heights.iter().enumerate().filter_map(|(index, height)| Some((index, (*height)?)))
    {
        let point = [index as f32 / (heights.len() - 1) as f32, height as f32];
        match strokes.last_mut() {
            Some(stroke) if joins(index) => stroke.push(point),
            _ => strokes.push(vec![point]),
        }
    }
    strokes
}

pub struct Playground {
    session: Session,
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
            query: None,
            events: PageListener { send, has_asked: false, is_answered: false },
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
            PageRequest::More | PageRequest::Preview { .. } | PageRequest::Complete { .. }
        ) {
            self.close();
        }
        let Playground { session: own, events, .. } = self;
        match request {
            PageRequest::Reset { mode } => *own = session(mode),
            PageRequest::Consult { text } => drop(own.read(
                Source::argument("program.pl", &text, SourceKind::Program("program.pl".into())),
                events,
            )),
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
    }

    fn enter(&mut self, text: &str) {
        self.query = self.session.open_if_query("query", text);
        if self.query.is_some() {
            return self.more();
        }
        self.events.has_asked = false;
        let _ = self
            .session
            .read(Source::argument("query", text, SourceKind::Script), &mut self.events);
        if !self.events.has_asked {
            self.events.send(&PageEvent::Stored);
        }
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
