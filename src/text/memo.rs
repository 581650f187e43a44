//! A palette's answers, kept for the dozen times that layout asks about each character.

#[cfg(feature = "codegen")]
use core::cell::Cell;

use super::palette::{Ink, Palette};
use super::resolve::{Resolved, resolve};

/// Answers questions about one palette.
pub(super) struct Memo<'a> {
    palette: Palette<'a>,
    resolved: Answers<Resolved>,
    inks: Answers<Option<Ink>>,
}

impl<'a> Memo<'a> {
    #[inline(always)]
    pub fn new(palette: Palette<'a>) -> Self {
        Self {
            palette,
            resolved: Answers::new(),
            inks: Answers::new(),
        }
    }

    #[inline(always)]
    pub fn resolve(&self, character: char) -> Resolved {
        (self.resolved).get(character, || resolve(character, &self.palette))
    }

    /// Hands `visit` the ink of each cell of a character.
    pub fn for_each_ink(&self, resolved: &Resolved, visit: &mut dyn FnMut(Ink)) {
        for index in 0..resolved.len() {
            let ink = |shown| self.inks.get(shown, || self.palette.ink(shown));
            if let Some(ink) = resolved.get(index).and_then(ink) {
                visit(ink);
            }
        }
    }
}

/// The last answer for each remainder of a character's number. ASCII and a small alphabet seldom collide.
#[cfg(feature = "codegen")]
struct Answers<T>([Cell<Option<(char, T)>>; 61]);

#[cfg(feature = "codegen")]
impl<T: Copy> Answers<T> {
    fn new() -> Self {
        Self([const { Cell::new(None) }; _])
    }

    fn get(&self, character: char, work_out: impl FnOnce() -> T) -> T {
        let place = &self.0[character as usize % self.0.len()];
        match place.get() {
            Some((known, answer)) if known == character => answer,
            _ => {
                let answer = work_out();
                place.set(Some((character, answer)));
                answer
            }
        }
    }
}

/// Firmware has no stack to spare, so it works each answer out again.
#[cfg(not(feature = "codegen"))]
struct Answers<T>(core::marker::PhantomData<T>);

#[cfg(not(feature = "codegen"))]
impl<T> Answers<T> {
    const fn new() -> Self {
        Self(core::marker::PhantomData)
    }

    #[inline(always)]
    fn get(&self, _: char, work_out: impl FnOnce() -> T) -> T {
        work_out()
    }
}
