//! The reason of an operation: a box of three ranges that holds no solution, made as wide as it can be.

use cp_core::{Explanation, IntVar};

use super::images::Span;

/// States the bounds that `is_empty` needs, beside the negation of the conclusion.
pub(super) fn explain(
    why: &mut Explanation<'_>,
    vars: [IntVar; 3],
    is_empty: impl Fn([Span; 3]) -> bool,
) {
    // Each face of the box is the lower bound of a variable or of its negation.
    let views: [IntVar; 6] =
        std::array::from_fn(|face| if face % 2 == 0 { vars[face / 2] } else { -vars[face / 2] });
    let is_empty = |faces: [i64; 6]| {
        is_empty([0, 2, 4].map(|face| Span { min: faces[face], max: -faces[face + 1] }))
    };
    // How far each face can move out without a word in the reason.
    let free = views.map(|view| {
        let supposed = why.concluded_min(-view).map_or(i64::MIN, |bound| 1 - bound);
        supposed.max(why.given_min(view))
    });
    let mut faces: [i64; 6] = std::array::from_fn(|face| why.min(views[face]).max(free[face]));
    if !is_empty(faces) {
        // The image of a remainder can grow when its arguments shrink.
        return views.into_iter().for_each(|view| why.add_min(view));
    }
    let moved = |mut faces: [i64; 6], face: usize, bound: i64| {
        faces[face] = bound;
        faces
    };
    for face in (0..6).rev() {
        if faces[face] > free[face] && is_empty(moved(faces, face, free[face])) {
            faces[face] = free[face];
        }
    }
    for face in 0..6 {
        let mut too_weak = free[face];
        while faces[face] - too_weak > 1 {
            let middle = too_weak + (faces[face] - too_weak) / 2;
            let holds = is_empty(moved(faces, face, middle));
            *(if holds { &mut faces[face] } else { &mut too_weak }) = middle;
        }
        if faces[face] > free[face] {
            why.add(views[face].at_least(faces[face]));
        }
    }
}
