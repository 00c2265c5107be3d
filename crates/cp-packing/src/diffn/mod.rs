//! Rectangles that do not overlap.

mod pairs;
mod profile;

use cp_core::{Constraint, IntVar, Model, PostError};

use pairs::Pairs;
use profile::Profile;

/// A rectangle that covers `x..x + width` and `y..y + height`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rectangle {
    /// By axis.
    corner: [IntVar; 2],
    size: [IntVar; 2],
}

impl Rectangle {
    /// Each argument is a variable or a number.
    pub fn new(
        x: impl Into<IntVar>,
        y: impl Into<IntVar>,
        width: impl Into<IntVar>,
        height: impl Into<IntVar>,
    ) -> Self {
        Self { corner: [x.into(), y.into()], size: [width.into(), height.into()] }
    }
}

/// Of each two rectangles, one ends at or before the start of the other, on some axis.
///
/// So a rectangle of width or height 0 may touch another but not lie across it, unless the
/// constraint is [nonstrict](Self::nonstrict). Negative sizes obey the same inequalities.
#[derive(Clone, Debug)]
#[must_use]
pub struct Diffn {
    rectangles: Vec<Rectangle>,
    strict: bool,
}

impl Diffn {
    /// The strict constraint.
    pub fn new(rectangles: &[Rectangle]) -> Self {
        Self { rectangles: rectangles.to_vec(), strict: true }
    }

    /// Lets a rectangle of width or height 0 lie anywhere.
    pub fn nonstrict(self) -> Self {
        Self { strict: false, ..self }
    }
}

impl Constraint for Diffn {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        for rectangle in &self.rectangles {
            model.check(&rectangle.corner)?;
            model.check(&rectangle.size)?;
        }
        model.post(Pairs::new(model, &self.rectangles, self.strict))?;
        for axis in 0..2 {
            if let Some(profile) = Profile::new(model, &self.rectangles, axis) {
                model.post(profile)?;
            }
        }
        Ok(())
    }
}
