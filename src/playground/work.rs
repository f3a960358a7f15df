//! A person's work is what a session has beyond its program. It is kept apart from the program, so that
//! it can be laid over a new text of that, or over the same text in another mode.

use rustc_hash::FxHashSet;

use super::program;
use crate::engine::{Loss, Modes, SavedDefinition, SavedSession};
use crate::session::{Collector, Diagnostic, Session};

/// A browser stores a few megabytes of text for a page. This is the memory of about as much.
const MAX_BYTES: usize = 8 << 20;

/// What a session had once its program was loaded.
#[derive(Default)]
pub struct Baseline(SavedSession);

fn loss_text(loss: &Loss) -> String {
    match loss {
        Loss::ExactValue(name) => format!("the exact values in {name}, beyond their digits"),
        Loss::LatestValue(name) => format!("the latest value of {name}"),
        Loss::GlobalVariables => "global variables".into(),
    }
}

fn is_from_program(source: &Option<String>) -> bool {
    source.as_deref() == Some(program::NAME)
}

fn predicate(definition: &SavedDefinition) -> Option<&String> {
    if let SavedDefinition::Predicate { indicator, .. } = definition {
        Some(indicator)
    } else {
        None
    }
}

impl Baseline {
    pub fn of(session: &mut Session) -> Self {
        Baseline(session.engine().program().save(MAX_BYTES).unwrap_or_default())
    }

    fn has_predicate(&self, indicator: &String) -> bool {
        self.0.definitions.iter().any(|own| predicate(own) == Some(indicator))
    }

    /// What has changed, unless that is too much to keep, and what cannot be kept in words.
    pub fn work_since(&self, session: &mut Session) -> (Option<Vec<SavedDefinition>>, Vec<String>) {
        let Some(SavedSession { definitions: mut work, losses }) =
            session.engine().program().save(MAX_BYTES)
        else {
            return (
                None,
                vec!["the latest changes, since the clauses have grown too large".into()],
            );
        };
        let present: FxHashSet<String> = work.iter().filter_map(predicate).cloned().collect();
        let unchanged: FxHashSet<&SavedDefinition> = self.0.definitions.iter().collect();
        work.retain(|definition| !unchanged.contains(definition));
        for definition in &mut work {
            if let SavedDefinition::Predicate { dynamic: false, parts, .. } = definition {
                parts.retain(|(source, _)| !is_from_program(source));
            }
        }
        let abolished =
            self.0.definitions.iter().filter_map(predicate).filter(|&it| !present.contains(it));
        work.extend(abolished.map(|indicator| SavedDefinition::Predicate {
            indicator: indicator.clone(),
            dynamic: true,
            parts: Vec::new(),
        }));
        let losses = losses.iter().filter(|loss| !self.0.losses.contains(loss));
        (Some(work), losses.map(loss_text).collect())
    }

    /// Lays work over the program. If the program has been edited since, its own clauses and names win, as
    /// they do when a file is consulted again. Returns the errors on the way.
    pub fn restore(
        &self,
        session: &mut Session,
        work: Vec<SavedDefinition>,
        is_edited: bool,
    ) -> Vec<Diagnostic> {
        let has_name = |wanted: &String| {
            self.0
                .definitions
                .iter()
                .any(|own| matches!(own, SavedDefinition::Name { name, .. } if name == wanted))
        };
        let mut errors = Vec::new();
        let mut replies = Collector::default();
        let mut flags = String::new();
        let outer = session.engine().replace_modes(Modes::LITERAL);
        for definition in work {
            match definition {
                SavedDefinition::Operator(text) => errors.extend(session.store(None, &text)),
                SavedDefinition::Flag(text) => flags += &text,
                SavedDefinition::Predicate { indicator, dynamic, mut parts } => {
                    if is_edited {
                        parts.retain(|(source, _)| !is_from_program(source));
                    } else if dynamic && self.has_predicate(&indicator) {
                        errors.extend(session.store(None, &format!(":- abolish({indicator}).")));
                    }
                    for (source, text) in parts {
                        // Each `[user]` has a number, which a new session would give out again.
                        let source = source.as_deref().and_then(|source| source.split(' ').next());
                        errors.extend(session.store(source, &text));
                    }
                }
                SavedDefinition::Name { name, .. } if is_edited && has_name(&name) => {}
                SavedDefinition::Name { lines, .. } | SavedDefinition::ExactAnswer(lines) => {
                    program::calculate(session, &lines, &mut replies);
                }
                SavedDefinition::Answer(text) => drop(session.run(&text)),
            }
        }
        session.engine().replace_modes(outer);
        errors.extend(session.store(None, &flags));
        errors
            .extend(replies.take_replies().into_iter().filter_map(|reply| reply.error().cloned()));
        errors
    }

    /// Work as text that can follow the program in the Program box.
    pub fn as_program(&self, work: &[SavedDefinition]) -> String {
        let mut out = String::new();
        for definition in work {
            match definition {
                SavedDefinition::Operator(text) | SavedDefinition::Flag(text) => out += text,
                SavedDefinition::Predicate { indicator, dynamic, parts } => {
                    if self.has_predicate(indicator) {
                        let directive = if *dynamic { "abolish" } else { "discontiguous" };
                        out += &format!(":- {directive}({indicator}).\n");
                    }
                    out.extend(parts.iter().map(|(_, text)| &**text));
                }
                SavedDefinition::Name { lines, .. } => out += lines,
                SavedDefinition::Answer(_) | SavedDefinition::ExactAnswer(_) => {}
            }
        }
        out
    }
}
