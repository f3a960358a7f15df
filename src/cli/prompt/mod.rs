//! The interactive prompt.

mod editor;
mod elapsed;
mod history;
mod more;
mod signals;

use std::cell::RefCell;
use std::ops::ControlFlow::{self, Break};

use rustyline::config::Configurer;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{ColorMode, CompletionType, Config};

use self::editor::EditorHelper;
use self::elapsed::Elapsed;
use self::history::History;
use self::more::{MorePrompt, TypedAhead};
use self::signals::Interruptions;
use super::output::Output;
use super::text::{InteractiveUser, TextPrinter};
use crate::engine::EditMode;
use crate::engine::help::CALCULATOR_PROMPT;
use crate::session::{Abort, Diagnostic, Entry, InterruptHandle, Session, Source, SourceKind};
use crate::syntax::FinalStop;

type Editor<'a> = rustyline::Editor<EditorHelper<'a>, MemHistory>;

const BANNER: &str = concat!(
    "quorem ",
    env!("CARGO_PKG_VERSION"),
    ". Type help to begin, and quit or Ctrl-D to leave."
);

const CALCULATOR_BANNER: &str = concat!(
    "quorem ",
    env!("CARGO_PKG_VERSION"),
    " calculator. Type a sum, or help; quit or Ctrl-D leaves."
);

/// Reads `init.pl`, and in the calculator `init.calc`. Their errors are shown and cost nothing else.
pub fn load_init_files(session: &mut Session, output: &mut Output) {
    let Some(folder) = dirs::config_dir().map(|folder| folder.join("quorem")) else { return };
    let mut load = |session: &mut Session, name| {
        let path = folder.join(name);
        if path.exists()
            && let Break(Abort::Unreadable(diagnostic)) =
                session.read_file(&path, &mut TextPrinter::new(output, None))
        {
            output.diagnostic(&diagnostic);
        }
    };
    load(session, "init.pl");
    if session.engine().is_calculator() {
        session.set_quiet(true);
        load(session, "init.calc");
        session.set_quiet(false);
    }
}

/// Runs until Ctrl-D or `halt`. Mistakes at the prompt do not count toward the exit status.
pub fn run(session: &mut Session, output: &mut Output) -> ControlFlow<Abort> {
    signals::restore_terminal_when_killed();
    let session = RefCell::new(session);
    let stop = Prompt::new(&session, output).and_then(|mut prompt| {
        // This must come after the editor is made, because the editor handles the signal itself
        // while it reads.
        prompt.interruptions.listen(prompt.interrupt.clone());
        prompt.converse(output)
    });
    Break(stop.unwrap_or_else(|error| {
        Abort::Unreadable(Diagnostic::error(format!("cannot read the terminal: {error}")))
    }))
}

struct Prompt<'a> {
    session: &'a RefCell<&'a mut Session>,
    editor: Editor<'a>,
    history: History,
    question: MorePrompt,
    elapsed: Elapsed,
    /// Whether the entry being answered is one term; a paste of several is not interrupted.
    single_term: bool,
    /// Whether it was typed into the calculator, which lists all solutions at once.
    is_calculation: bool,
    typed_ahead: Option<TypedAhead>,
    interruptions: Interruptions,
    interrupt: InterruptHandle,
}

impl<'a> Prompt<'a> {
    fn new(session: &'a RefCell<&'a mut Session>, output: &Output) -> rustyline::Result<Self> {
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .max_history_size(history::RECALLED_ENTRIES)?
            .color_mode(if output.palette.enabled {
                ColorMode::Forced
            } else {
                ColorMode::Disabled
            })
            .build();
        let mut editor = Editor::with_history(config.clone(), MemHistory::with_config(&config))?;
        let question = MorePrompt::attach(&mut editor);
        editor.set_helper(Some(EditorHelper::new(session, output.palette, question.clone())));
        let history = History::locate();
        for entry in history.entries() {
            editor.add_history_entry(entry)?;
        }
        Ok(Prompt {
            session,
            editor,
            history,
            question,
            elapsed: Elapsed::new(output.error_palette),
            single_term: true,
            is_calculation: false,
            typed_ahead: None,
            interruptions: Interruptions::default(),
            interrupt: session.borrow().interrupt_handle(),
        })
    }

    fn converse(&mut self, output: &mut Output) -> rustyline::Result<Abort> {
        output.start_line();
        let banner = if self.is_calculator() { CALCULATOR_BANNER } else { BANNER };
        output.write(&format!("{}\n", output.palette.faint(banner)));
        loop {
            output.start_line();
            let Some((text, entry)) = self.read_entry()? else {
                if !self.session.borrow().is_loading_user() {
                    return Ok(Abort::Halt(0));
                }
                self.session.borrow_mut().end_user_load();
                output.write("true.\n");
                continue;
            };
            self.remember(text.trim_end())?;
            self.single_term = !matches!(entry, Entry::Finished { terms: 2.. });
            self.is_calculation = self.is_calculator();
            let session = self.session;
            let source =
                Source::new("prompt", text.as_bytes(), SourceKind::Script, FinalStop::Optional);
            let was_loading = session.borrow().is_loading_user();
            self.elapsed.start();
            let flow = session.borrow_mut().read(source, &mut TextPrinter::new(output, Some(self)));
            self.elapsed.stop();
            if was_loading && !session.borrow().is_loading_user() {
                output.write("true.\n");
            }
            if let Break(stop @ (Abort::Halt(_) | Abort::Closed)) = flow {
                return Ok(stop);
            }
        }
    }

    fn is_calculator(&self) -> bool {
        self.session.borrow_mut().engine().is_calculator()
    }

    fn remember(&mut self, entry: &str) -> rustyline::Result<()> {
        if self.editor.add_history_entry(entry)? {
            self.history.append(entry);
        }
        Ok(())
    }

    /// Reads lines until they are whole, or up to an empty line. `None` is Ctrl-D.
    fn read_entry(&mut self) -> rustyline::Result<Option<(String, Entry)>> {
        let mut text = String::new();
        let is_calculator = self.is_calculator();
        let edit_mode = self.session.borrow_mut().engine().settings().edit_mode;
        self.editor.set_edit_mode(if edit_mode == EditMode::Vi {
            rustyline::EditMode::Vi
        } else {
            rustyline::EditMode::Emacs
        });
        loop {
            let prompt = match (text.is_empty(), self.session.borrow().is_loading_user()) {
                (true, false) if is_calculator => CALCULATOR_PROMPT,
                (false, false) if is_calculator => "    | ",
                (true, false) => "?- ",
                (true, true) => "|: ",
                (false, _) => "|  ",
            };
            if let Some(helper) = self.editor.helper_mut() {
                helper.earlier_lines.clone_from(&text);
            }
            self.interruptions.start_reading();
            let line = match self.typed_ahead.take() {
                Some(TypedAhead::Line(line)) => Ok(line),
                Some(TypedAhead::Start(start)) => {
                    self.editor.readline_with_initial(prompt, (&start, ""))
                }
                None => self.editor.readline(prompt),
            };
            if self.interruptions.finish_reading() {
                text.clear();
            }
            let line = match line {
                Ok(line) => line,
                Err(ReadlineError::Eof) if text.is_empty() => return Ok(None),
                Err(ReadlineError::Eof) => String::new(),
                Err(ReadlineError::Interrupted) => {
                    text.clear();
                    continue;
                }
                // Bytes that are not UTF-8 cost the line, not the session.
                Err(ReadlineError::Io(error))
                    if error.kind() == std::io::ErrorKind::InvalidData =>
                {
                    eprintln_quietly("error: that was not UTF-8 text, so the line is dropped");
                    continue;
                }
                Err(error) => return Err(error),
            };
            text = text + &line + "\n";
            match self.session.borrow_mut().assistant().entry(&text) {
                Entry::Blank => text.clear(),
                Entry::Unfinished if !line.trim().is_empty() => {}
                entry => return Ok(Some((text, entry))),
            }
        }
    }
}

fn eprintln_quietly(line: &str) {
    let _ = std::io::Write::write_all(&mut std::io::stderr(), format!("{line}\n").as_bytes());
}

impl InteractiveUser for Prompt<'_> {
    fn decides(&self) -> bool {
        self.single_term && !self.is_calculation
    }

    fn is_calculating(&self) -> bool {
        self.is_calculation
    }

    fn wants_more(&mut self, solution: &str) -> bool {
        self.elapsed.stop();
        let more;
        (more, self.typed_ahead) = self.question.ask(&mut self.editor, solution);
        self.elapsed.start();
        more
    }

    fn types_line(&mut self) -> Option<String> {
        self.elapsed.stop();
        let line = self.editor.readline("|: ");
        self.elapsed.start();
        if matches!(line, Err(ReadlineError::Interrupted)) {
            self.interrupt.interrupt();
        }
        line.ok()
    }

    fn writing(&mut self, write: &mut dyn FnMut() -> usize) {
        self.elapsed.hidden(write);
    }
}
