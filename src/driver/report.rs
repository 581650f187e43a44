//! Where the glass departs from the text.

use core::fmt;

use crate::text::{Event, PackedSubstitution, Substitution};

const KEPT: usize = 8;

/// The departures from the text since the report was last taken.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[must_use]
pub struct Report {
    substitutions: [PackedSubstitution; KEPT],
    losses: u32,
}

impl Report {
    /// Whether the reader has lost nothing. Look-alikes and other spellings are no loss.
    pub const fn is_faithful(&self) -> bool {
        self.losses == 0
    }

    /// How often a character was shown by something plainer or by a mark, or a line was cut.
    pub const fn losses(&self) -> u32 {
        self.losses
    }

    /// Up to eight different substitutions. When there are more, losses displace the harmless ones.
    pub fn substitutions(&self) -> impl Iterator<Item = Substitution> + use<> {
        self.substitutions
            .into_iter()
            .filter_map(PackedSubstitution::unpacked)
    }

    pub(super) fn add(&mut self, event: &Event) {
        match event {
            Event::Substitution(substitution) => self.note(substitution),
            _ => self.losses = self.losses.saturating_add(event.is_loss().into()),
        }
    }

    // Never inlined, so that its locals are off the stack while the bus is written.
    #[inline(never)]
    pub(super) fn note(&mut self, found: &Substitution) {
        let (new, is_loss) = (PackedSubstitution::new(found), found.kind.is_loss());
        self.losses = self.losses.saturating_add(is_loss.into());
        let mut displaced = None;
        for place in &mut self.substitutions {
            match place.kind() {
                None => return *place = new,
                Some(_) if *place == new => return,
                Some(old) if old.is_loss() || !is_loss || displaced.is_some() => {}
                Some(_) => displaced = Some(place),
            }
        }
        if let Some(place) = displaced {
            *place = new;
        }
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let substitutions = self.substitutions.map(PackedSubstitution::unpacked);
        (f.debug_struct("Report"))
            .field("substitutions", &substitutions)
            .field("losses", &self.losses)
            .finish()
    }
}
