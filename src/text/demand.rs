//! Which of the glyphs that a screen wants get a CGRAM slot.

use crate::Glyph;
use crate::chip::{Cgram, Frame, SlotSet};

/// Ten times the slots of any chip. Further glyphs could not get one, and would cost stack.
const MAX_WANTED: usize = 80;

/// The glyphs that a screen wants, each with what is lost without it.
pub(super) struct Demand {
    glyphs: [Glyph; MAX_WANTED],
    /// Zero for a glyph that is no longer wanted.
    losses: [u32; MAX_WANTED],
    count: usize,
}

impl Demand {
    pub const EMPTY: Self = Self {
        glyphs: [Glyph::BLANK; MAX_WANTED],
        losses: [0; MAX_WANTED],
        count: 0,
    };

    pub const fn is_empty(&self) -> bool {
        self.count == 0
    }

    fn index(&self, glyph: &Glyph) -> usize {
        let mut known = self.glyphs.iter().take(self.count);
        known.position(|other| other == glyph).unwrap_or(self.count)
    }

    pub fn add(&mut self, glyph: &Glyph, loss: u32) {
        let index = self.index(glyph);
        if index < MAX_WANTED {
            self.glyphs[index] = *glyph;
            self.losses[index] = self.losses[index].saturating_add(loss).max(1);
            self.count = self.count.max(index + 1);
        }
    }

    pub fn remove(&mut self, glyph: &Glyph) {
        let index = self.index(glyph);
        if let Some(loss) = self.losses.get_mut(index) {
            *loss = 0;
        }
    }

    /// Whether fewer than `capacity` glyphs lose more than the one at `index`, or as much and come before it.
    fn wins(&self, index: usize, loss: u32, capacity: u8) -> bool {
        let mut ahead = 0;
        for (other, &its_loss) in self.losses.iter().take(self.count).enumerate() {
            ahead += usize::from(its_loss > loss || (its_loss == loss && other < index));
        }
        loss > 0 && ahead < capacity.into()
    }

    /// Gives the first `capacity` slots to the glyphs that lose most. One that the chip holds stays where it is.
    pub fn choose(&self, capacity: u8, previous: Option<&Frame>, chosen: &mut Cgram) {
        let held = previous.map_or(&Cgram::EMPTY, |frame| &frame.cgram);
        let on_show = previous.map_or(SlotSet::EMPTY, Frame::slots_on_show);
        let (usable, mut taken) = (SlotSet::first(capacity), SlotSet::EMPTY);
        *chosen = Cgram::EMPTY;
        // First the glyphs that stay, then those that must be loaded.
        for round in 0..2 {
            for index in 0..self.count.min(MAX_WANTED) {
                let glyph = &self.glyphs[index];
                let slot = match held.find(glyph, usable) {
                    _ if !self.wins(index, self.losses[index], capacity) => None,
                    None if round == 1 => held.cheapest(usable.without(taken), on_show),
                    kept => kept,
                };
                if let Some(slot) = slot {
                    chosen.set(slot, glyph);
                    taken = taken.with(slot);
                }
            }
        }
    }
}
