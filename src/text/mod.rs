//! Characters to cells: look-up, CGRAM slots, fallback and layout, all without allocation.
//!
//! A character comes from the ROM (itself, a look-alike or a spelling), else from CGRAM, else it
//! becomes a plain substitute, else a visible replacement. Every departure is an [`Event`].
//!
//! ```
//! use cgrom::chip::{Cell, Chip, Panel};
//! use cgrom::rom::{BUILTIN_5X8, tables::SED1200_JIS};
//! use cgrom::text::Composer;
//!
//! let composer = Composer::new(Panel::new(Chip::Sed1200), SED1200_JIS)?.with_font(BUILTIN_5X8);
//! let page = composer.compose("ガä", None, &mut |_| {})?;
//! let codes = [0, 1, 2].map(|column| page.frame.code(Cell { line: 0, column }));
//! assert_eq!(codes, [0xB6, 0xDE, 0x00]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "codegen")]
mod breaker;
mod composer;
mod demand;
mod encoding;
mod equivalents;
mod event;
mod flow;
mod line;
mod memo;
mod palette;
mod parts;
mod resolve;
#[cfg(feature = "codegen")]
mod spelling;
mod style;
mod token;
mod typeface;
mod typesetter;

#[cfg(feature = "codegen")]
pub(crate) use breaker::{Break, Breaker, BrokenLine};
pub use composer::{Composer, Page};
pub(crate) use encoding::MAX_PARTS;
pub(crate) use equivalents::clings;
pub use equivalents::{look_alike, look_alikes, spelling};
pub(crate) use event::PackedSubstitution;
pub use event::{Event, LayoutError, Substitution, SubstitutionKind};
pub(crate) use palette::{Ink, Palette, Selection};
#[cfg(feature = "codegen")]
pub use resolve::candidates;
pub(crate) use resolve::{Resolved, resolve};
#[cfg(feature = "codegen")]
pub(crate) use spelling::{Spelling, shown_by};
pub use style::{Align, Overflow, Style, Wrap};
pub(crate) use token::is_space;
#[cfg(feature = "codegen")]
pub use token::normalise;
pub use token::{Text, Token};
pub(crate) use typeface::resolve_in;
pub use typeface::{Proportional, Typeface};
#[cfg(feature = "codegen")]
pub(crate) use typesetter::Placed;
pub use typesetter::{Sheet, Typesetter};
