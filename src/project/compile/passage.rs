//! One text with its markup read: what has to be shown, whatever the ROM.

use super::fields::{FieldSpec, FieldTable};
use super::{Finding, Findings};
use crate::host::{Error, ErrorKind, describe};
use crate::messages::markup::{Marked, Markup};
use crate::messages::{Change, Direction, Syntax, shaped_script};
use crate::project::Project;
use crate::project::manifest::Given;
use crate::text::{Token, normalise};

/// A message in a language.
pub struct Passage {
    pub language: usize,
    pub message: usize,
    /// With its markup.
    pub text: String,
    pub marked: Marked,
    /// Each field, by the index in its token.
    pub fields: Vec<FieldSpec>,
    /// `None` if it is shown in the order of its characters.
    pub direction: Option<Direction>,
    /// Every character that it or its fields may put on the glass, sorted.
    pub characters: Vec<char>,
}

pub fn distinct(characters: impl IntoIterator<Item = char>) -> Vec<char> {
    // Room for a screenful, since filters give no length and growing is most of the cost.
    let mut sorted = Vec::with_capacity(80);
    sorted.extend(characters);
    sorted.sort_unstable();
    sorted.dedup();
    sorted.to_vec()
}

fn markup(project: &Project, syntax: Syntax) -> Markup<'_> {
    Markup {
        fonts: &project.fonts,
        own_glyphs: &project.manifest.reserved_names,
        syntax,
    }
}

/// Reads a text with the placeholders that its message has.
pub fn parse(project: &Project, message: usize, text: &str) -> Marked {
    let traits = &project.catalogue.traits[message];
    let syntax = match project.manifest.version.has(Change::FormatFlags) {
        true => traits.syntax.or(traits.flagged),
        false => traits.syntax,
    };
    markup(project, syntax).parse(text)
}

/// The characters and icons that a value of the project file lists, in its order.
pub fn listed(project: &Project, given: &Given<String>, findings: &mut Findings<'_>) -> Vec<char> {
    let marked = markup(project, Syntax::NONE).parse(&normalise(&given.value));
    complaints(&marked).for_each(|finding| findings.in_manifest(&given.place, finding));
    marked.characters().collect()
}

fn complaints(marked: &Marked) -> impl Iterator<Item = Finding> {
    let errors = marked.errors.iter().cloned();
    let warnings = marked.warnings.iter();
    errors
        .map(|error| Finding::error("markup", error))
        .chain(warnings.map(|warning| Finding::warning("markup", warning)))
}

impl Passage {
    pub fn new(
        project: &Project,
        table: &FieldTable,
        (language, message): (usize, usize),
        text: &str,
        marked: Marked,
    ) -> Self {
        let version = project.manifest.version;
        let placeholders = marked.fields.iter();
        let fields: Vec<FieldSpec> = placeholders
            .map(|placeholder| table.spec(project, language, message, placeholder))
            .collect();
        let direction = version
            .has(Change::VisualOrder)
            .then(|| Direction::of(&marked.tokens, &project.catalogue.languages[language]));
        let mut passage = Self {
            language,
            message,
            text: text.to_owned(),
            marked,
            fields,
            direction: direction.flatten(),
            characters: Vec::new(),
        };
        let may_hyphenate = version.has(Change::HyphenBreaks) && text.contains('\u{AD}');
        let in_fields = passage.fields.iter().flat_map(|field| &field.characters);
        let characters = passage.in_one_line().chain(in_fields.copied());
        passage.characters = distinct(characters.chain(may_hyphenate.then_some('-')));
        passage
    }

    /// Its characters from left to right, if it were not broken into lines.
    pub fn in_one_line(&self) -> impl Iterator<Item = char> + use<> {
        let tokens = &self.marked.tokens;
        let ordered = match &self.direction {
            Some(direction) => direction.reorder(tokens, 0..tokens.len()),
            None => tokens.clone(),
        };
        ordered.into_iter().filter_map(|token| match token {
            Token::Char(character) if character != '\n' => Some(character),
            _ => None,
        })
    }

    pub fn is_right_to_left(&self) -> bool {
        let direction = self.direction.as_ref();
        direction.is_some_and(Direction::is_right_to_left)
    }

    /// What is wrong with the text in itself.
    pub fn faults(&self, project: &Project) -> Vec<Finding> {
        let own = [
            self.needs_shaping(project),
            self.reads_backwards(project),
            self.shows_placeholders(project),
        ];
        complaints(&self.marked)
            .chain(own.into_iter().flatten())
            .collect()
    }

    fn needs_shaping(&self, project: &Project) -> Option<Finding> {
        let mut characters = self.marked.characters();
        let (character, script) = characters.find_map(|c| Some((c, shaped_script(c)?)))?;
        let cause = format!(
            "{} is {script}, which needs shaping and cannot be shown a character to a cell",
            describe(character)
        );
        if !project.manifest.version.has(Change::ShapingRefused) {
            return Some(Finding::outdated(Change::ShapingRefused, &cause));
        }
        let error = Error::new(ErrorKind::Unsupported, cause).with_help(
            "write it without the marks or in another script, or draw the words as icons",
        );
        Some(Finding::error("shaping", error).about(character))
    }

    fn reads_backwards(&self, project: &Project) -> Option<Finding> {
        let language = &project.catalogue.languages[self.language];
        let is_unordered = !project.manifest.version.has(Change::VisualOrder)
            && Direction::of(&self.marked.tokens, language).is_some();
        let present = "its right-to-left letters are shown from the left";
        is_unordered.then(|| Finding::outdated(Change::VisualOrder, present))
    }

    fn shows_placeholders(&self, project: &Project) -> Option<Finding> {
        let traits = &project.catalogue.traits[self.message];
        let differs = |syntax| {
            let other = markup(project, traits.syntax.or(syntax)).parse(&self.text);
            (other.tokens != self.marked.tokens).then_some(other)
        };
        if traits.flagged != Syntax::NONE {
            let present = "a placeholder is shown as text";
            return differs(traits.flagged)
                .map(|_| Finding::outdated(Change::FormatFlags, present));
        }
        let is_doubtful = self.language == 0
            && project.manifest.version.has(Change::FormatFlags)
            && self.text.contains('%');
        let other = is_doubtful.then(|| differs(Syntax::PRINTF))??;
        let is_new = |token: &Token| match *token {
            Token::Field { index, .. } => other.fields[usize::from(index)].conversion.is_some(),
            _ => false,
        };
        let place = other.tokens.iter().position(is_new)?;
        let text = format!(
            "{} is shown as text; if it is a placeholder, give the file's entry in `messages` placeholders = \"printf\"",
            &other.logical[other.source(place..place + 1)]
        );
        Some(Finding::warning("markup", text))
    }
}
