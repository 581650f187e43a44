//! What every host layer shares: errors, notes, limits and careful file handling.

mod diagnostic;
pub mod files;
#[doc(hidden)]
pub mod hashing;
#[cfg(all(feature = "std", target_os = "linux"))]
mod huge_pages;
pub mod limits;
pub(crate) mod node;
mod suggest;
#[doc(hidden)]
pub mod wording;
pub(crate) mod write;

pub use diagnostic::{Error, ErrorKind, Level, Note, Place, Result, describe, printable};
pub(crate) use diagnostic::{line_at, toml_error};
pub use suggest::nearest;
