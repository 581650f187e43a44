//! Every screen of the languages that are built.

use rayon::prelude::*;

use super::screenfuls::Screenful;
use super::screens::{Compositor, Outcome};
use super::{Findings, Scope, Severity};
use crate::project::{CompiledMenu, CompiledScreen, CompiledText, Subject};
use crate::text::{Substitution, Token};

/// The laid-out part of a compiled project. It is whole even where there are errors.
#[derive(Default)]
pub struct LaidOut {
    pub texts: Vec<CompiledText>,
    pub menus: Vec<CompiledMenu>,
    pub screens: Vec<CompiledScreen>,
    /// For each screen, the characters that are not shown by their own glyph.
    pub substitutions: Vec<Vec<Substitution>>,
    pub screenfuls: Vec<Screenful>,
}

/// Something to lay out, in a language by its place in the catalogue.
pub enum Job<'a> {
    Text {
        language: usize,
        message: usize,
    },
    View {
        language: usize,
        menu: usize,
        first: usize,
        items: &'a [usize],
    },
}

impl<'a> Compositor<'a> {
    /// Every text, and then every view of a menu.
    pub fn jobs(&self) -> Vec<Job<'a>> {
        let languages = || self.project.languages.iter().copied();
        let mut jobs = Vec::new();
        for language in languages() {
            jobs.extend((0..self.boxes.len()).map(|message| Job::Text { language, message }));
        }
        for language in languages() {
            for (menu, entry) in self.script.menus.iter().enumerate() {
                let views = entry.views(self.setter.glass.rows).enumerate();
                jobs.extend(views.map(|(first, items)| Job::View {
                    language,
                    menu,
                    first,
                    items,
                }));
            }
        }
        jobs
    }

    pub fn run(&self, job: &Job<'_>) -> Vec<Outcome> {
        match *job {
            Job::Text { language, message } => self.text(self.script.passage(language, message)),
            Job::View {
                language,
                menu,
                first,
                items,
            } => vec![self.view(language, menu, first, items)],
        }
    }

    pub fn lay_out_all(&self, findings: &mut Findings<'_>) -> LaidOut {
        let (project, jobs) = (self.project, self.jobs());
        let outcomes: Vec<Vec<Outcome>> = jobs.par_iter().map(|job| self.run(job)).collect();
        let languages = project.languages.par_iter();
        let screens = outcomes.iter().map(Vec::len).sum();
        let mut layout = LaidOut {
            screens: Vec::with_capacity(screens),
            substitutions: Vec::with_capacity(screens),
            screenfuls: languages
                .filter_map(|&language| self.screenful(language))
                .collect(),
            ..LaidOut::default()
        };
        let mut is_faulty = vec![false; project.catalogue.messages.len()];
        for (job, mut outcomes) in jobs.iter().zip(outcomes) {
            let place = |language: usize, message: usize| language * self.boxes.len() + message;
            match *job {
                Job::Text { language, message } => {
                    let mut all = outcomes.iter().flat_map(|outcome| &outcome.findings);
                    is_faulty[place(language, message)] =
                        all.any(|finding| finding.severity == Severity::Error);
                    let first = layout.screens.len();
                    layout.texts.push(self.compiled_text(
                        language,
                        message,
                        first..first + outcomes.len(),
                    ));
                }
                // A view would only repeat what is wrong with one of its labels.
                Job::View {
                    language, items, ..
                } if items.iter().any(|&item| is_faulty[place(language, item)]) => {
                    outcomes[0].findings.clear();
                }
                Job::View { .. } => {}
            }
            outcomes
                .into_iter()
                .for_each(|outcome| self.add(outcome, &mut layout, findings));
        }
        layout.menus = self.compiled_menus(&layout.screens);
        self.review_beyond_screens(&layout, findings);
        layout
    }

    fn add(&self, outcome: Outcome, layout: &mut LaidOut, findings: &mut Findings<'_>) {
        let CompiledScreen {
            language, subject, ..
        } = outcome.screen;
        for finding in outcome.findings {
            findings.on_screen(Scope { language, subject }, finding);
        }
        let place = self
            .project
            .languages
            .iter()
            .position(|&built| built == language);
        layout.screens.push(CompiledScreen {
            language: place.unwrap_or_default(),
            ..outcome.screen
        });
        layout.substitutions.push(outcome.substitutions);
    }

    fn compiled_text(
        &self,
        language: usize,
        message: usize,
        pages: std::ops::Range<usize>,
    ) -> CompiledText {
        let marked = &self.script.passage(language, message).marked;
        let places = (0..marked.tokens.len())
            .filter(|&place| matches!(marked.tokens[place], Token::Field { .. }));
        CompiledText {
            logical: marked.logical.clone(),
            fields: places
                .map(|place| marked.source(place..place + 1))
                .collect(),
            pages,
        }
    }

    fn compiled_menus(&self, screens: &[CompiledScreen]) -> Vec<CompiledMenu> {
        let pages =
            screens.partition_point(|screen| matches!(screen.subject, Subject::Page { .. }));
        let start = |language, menu| {
            let first = (language, Subject::View { menu, first: 0 });
            pages + screens[pages..].partition_point(|view| (view.language, view.subject) < first)
        };
        let entries = self
            .project
            .manifest
            .menus
            .iter()
            .zip(&self.script.menus)
            .enumerate();
        let menus = entries.map(|(number, (entry, menu))| CompiledMenu {
            name: entry.name.clone(),
            items: menu.items.clone(),
            indent: menu.indent,
            views: (0..self.project.languages.len())
                .map(|language| start(language, number)..start(language, number + 1))
                .collect(),
        });
        menus.collect()
    }

    /// Tells of what the firmware prints by itself, and of labels that it may combine.
    fn review_beyond_screens(&self, layout: &LaidOut, findings: &mut Findings<'_>) {
        let manifest = &self.project.manifest;
        let cursors = manifest
            .menus
            .iter()
            .zip(&self.script.menus)
            .map(|(entry, menu)| (&entry.cursor, &menu.cursor));
        for (given, characters) in cursors.chain([(&manifest.characters, &self.script.extra)]) {
            let losses = characters
                .iter()
                .filter_map(|&character| self.loss(self.setter.alone(character)?));
            for (finding, given) in losses.zip(given.iter().cycle()) {
                findings.in_manifest(&given.place, finding);
            }
        }
        let free_slots = self.setter.free_slots().unwrap_or(0);
        let warnings = layout
            .screenfuls
            .iter()
            .filter_map(|found| found.warning(self.project, free_slots));
        findings.of_kind("screenful", warnings);
    }
}
