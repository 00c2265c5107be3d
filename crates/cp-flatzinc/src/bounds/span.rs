//! Intervals whose sides may be open.

/// Stands for an open side. Sums of very many such numbers still fit.
pub(super) const OPEN: i128 = 1 << 90;

pub(super) type Span = (i128, i128);

/// A range of the program, in which the greatest numbers stand for infinity.
pub(super) fn written(&(min, max): &(i64, i64)) -> Span {
    let side = |bound: i64| match bound {
        i64::MAX => OPEN,
        _ if bound <= -i64::MAX => -OPEN,
        _ => bound.into(),
    };
    (side(min), side(max))
}

/// Weakens a span so that each side is open or far from it.
pub(super) fn weakened((min, max): Span) -> Span {
    let far = OPEN >> 10;
    (if min < -far { -OPEN } else { min.min(far) }, if max > far { OPEN } else { max.max(-far) })
}

pub(super) fn meet(one: Span, other: Span) -> Span {
    (one.0.max(other.0), one.1.min(other.1))
}

pub(super) fn is_empty((min, max): Span) -> bool {
    min > max
}

pub(super) fn is_open((min, max): Span) -> bool {
    min == -OPEN || max == OPEN
}

pub(super) fn hull(spans: impl IntoIterator<Item = Span>) -> Span {
    let spans = spans.into_iter().filter(|&span| !is_empty(span));
    spans.fold((OPEN, -OPEN), |hull, span| (hull.0.min(span.0), hull.1.max(span.1)))
}

pub(super) fn negated((min, max): Span) -> Span {
    (-max, -min)
}

pub(super) fn product(one: Span, other: Span) -> Span {
    let corners = [(one.0, other.0), (one.0, other.1), (one.1, other.0), (one.1, other.1)];
    let values = corners.map(|(left, right)| left.saturating_mul(right));
    weakened(hull(values.map(|value| (value, value))))
}

pub(super) fn magnitude((min, max): Span) -> i128 {
    min.abs().max(max.abs())
}

/// The least magnitude of a value in the span.
pub(super) fn distance_from_zero((min, max): Span) -> i128 {
    min.max(-max).max(0)
}

pub(super) fn within(size: i128) -> Span {
    (-size, size)
}

/// Holds every quotient of a value in `dividend` by a whole number in `divisor` other than zero.
pub(super) fn quotient(dividend: Span, divisor: Span) -> Span {
    let by_positive = (divisor.1 > 0).then_some(dividend);
    let by_negative = (divisor.0 < 0).then_some(negated(dividend));
    hull([(0, 0)].into_iter().chain(by_positive).chain(by_negative))
}
