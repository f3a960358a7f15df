//! The one key that asks for another solution. It is read through the line editor, which holds
//! whatever has been typed ahead.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustyline::config::Configurer;
use rustyline::{
    Cmd, ConditionalEventHandler, EditMode, Event, EventContext, EventHandler, KeyCode, KeyEvent,
    Modifiers, RepeatCount,
};

use super::Editor;
use crate::cli::palette::is_dumb_terminal;

/// How long Esc waits to see whether it starts the code of another key.
const ESCAPE_MILLISECONDS: u16 = 50;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum QuestionState {
    #[default]
    NotAsking,
    Asking,
    More,
    Enough,
    /// A key that is no answer, and so starts the next entry.
    Typed(char),
}

/// What was typed at the question, and belongs to the next entry.
pub enum TypedAhead {
    Start(String),
    /// A terminal that gives whole lines hands over a line instead of a key.
    Line(String),
}

#[derive(Clone, Default)]
pub struct MorePrompt(Arc<Mutex<QuestionState>>);

impl MorePrompt {
    pub fn attach(editor: &mut Editor) -> Self {
        let question = MorePrompt::default();
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(question.clone())));
        question
    }

    fn state(&self) -> MutexGuard<'_, QuestionState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What to show in place of the key that was pressed.
    pub fn echo(&self) -> Option<&'static str> {
        match *self.state() {
            QuestionState::More => Some(";"),
            QuestionState::Enough | QuestionState::Typed(_) => Some("."),
            QuestionState::NotAsking | QuestionState::Asking => None,
        }
    }

    /// Tells whether another solution is wanted.
    pub fn ask(&self, editor: &mut Editor, solution: &str) -> (bool, Option<TypedAhead>) {
        // The editor redraws its prompt, which it cannot do for more than a screenful.
        const MAX_PROMPT_BYTES: usize = 400;
        let mut prompt = format!("{solution} ");
        if prompt.len() > MAX_PROMPT_BYTES {
            let _ = writeln!(std::io::stdout(), "{}", std::mem::take(&mut prompt));
        }
        *self.state() =
            if is_dumb_terminal() { QuestionState::NotAsking } else { QuestionState::Asking };
        // In Emacs mode the editor would take Esc and the digits after it for a count of its own.
        let usual_mode = editor.config_mut().edit_mode();
        editor.set_edit_mode(EditMode::Vi);
        editor.set_keyseq_timeout(Some(ESCAPE_MILLISECONDS));
        let line = editor.readline(prompt.as_str()).unwrap_or_default();
        editor.set_edit_mode(usual_mode);
        match (std::mem::take(&mut *self.state()), line.trim()) {
            (QuestionState::More, _) | (_, ";") => (true, None),
            (QuestionState::Typed(key), _) => (false, Some(TypedAhead::Start(key.into()))),
            (_, "" | ".") => (false, None),
            _ => (false, Some(TypedAhead::Line(line))),
        }
    }
}

impl ConditionalEventHandler for MorePrompt {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, _: &EventContext) -> Option<Cmd> {
        let mut state = self.state();
        if *state != QuestionState::Asking {
            return None;
        }
        *state = match *event.get(0)? {
            KeyEvent(KeyCode::Char(';' | ' ' | 'n') | KeyCode::Tab, Modifiers::NONE) => {
                QuestionState::More
            }
            KeyEvent(KeyCode::Char(key), Modifiers::NONE | Modifiers::ALT)
                if key != '.' && !key.is_control() =>
            {
                QuestionState::Typed(key)
            }
            _ => QuestionState::Enough,
        };
        Some(Cmd::AcceptLine)
    }
}
