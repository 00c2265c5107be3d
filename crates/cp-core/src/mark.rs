//! Telling the variables of one model from those of another.
//!
//! Marks ride in the spare bits of variables and atoms. Only [`Store::check`] reads them: they
//! take no part in comparisons, hashes or propagation. Two marks can be the same by chance, which
//! hides a misuse once in 65,535 times and never invents one.

use std::sync::atomic::{AtomicU32, Ordering};

use crate::{IntVar, Store};

/// Where a variable comes from. In either field, 0 fits everything.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub(crate) owner: u16,
    /// A hash of the first bounds, which is the same in models that are built the same way.
    pub(crate) shape: u16,
}

fn nonzero(number: u32) -> u16 {
    (number % u32::from(u16::MAX)) as u16 + 1
}

pub(crate) fn new_owner() -> u16 {
    static MODELS: AtomicU32 = AtomicU32::new(0);
    nonzero(MODELS.fetch_add(1, Ordering::Relaxed))
}

pub(crate) fn shape_of(min: i64, max: i64) -> u16 {
    const MIXER: i64 = 0x1e37_79b9_7f4a_7c15;
    nonzero(((min.wrapping_mul(MIXER) ^ max).wrapping_mul(MIXER) >> 32) as u32)
}

/// Compares, hashes and shows a type by the given parts, as if it had no mark.
macro_rules! ignore_mark {
    ($type:ident, |$this:ident| $($name:ident: $kind:ty = $part:expr),+) => {
        impl $type {
            #[inline]
            fn parts(&self) -> ($($kind),+) {
                let $this = self;
                ($($part),+)
            }
        }

        impl PartialEq for $type {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.parts() == other.parts()
            }
        }

        impl Eq for $type {}

        impl PartialOrd for $type {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Ord for $type {
            #[inline]
            fn cmp(&self, other: &Self) -> std::cmp::Ordering {
                self.parts().cmp(&other.parts())
            }
        }

        impl std::hash::Hash for $type {
            #[inline]
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.parts().hash(state);
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let ($($name),+) = self.parts();
                out.debug_struct(stringify!($type))$(.field(stringify!($name), &$name))+.finish()
            }
        }
    };
}
pub(crate) use ignore_mark;

impl Store {
    /// Searches that cooperate on identically built models use each other's variables, so above
    /// the root the shape is enough.
    pub(crate) fn knows(&self, var: IntVar) -> bool {
        let Mark { owner, shape } = var.mark;
        self.interiors.get(var.index()).is_some_and(|interior| [0, interior.shape].contains(&shape))
            && ([0, self.owner].contains(&owner) || self.level() > 0)
    }
}
