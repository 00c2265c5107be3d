//! Boxes and text. Every name passes through here, and the SVG library escapes it.

use itertools::Itertools;
use svg::Node;
use svg::node::element::{Group, Path, Polygon, Rectangle, Text, Title};
use unicode_width::UnicodeWidthStr;

use cp_schedule::words::printable;

/// A rectangle in pixels.
#[derive(Clone, Copy)]
pub(super) struct Area {
    pub(super) left: f64,
    pub(super) right: f64,
    pub(super) top: f64,
    pub(super) bottom: f64,
}

pub(super) fn rounded(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0
}

impl Area {
    pub(super) fn width(self) -> f64 {
        self.right - self.left
    }

    pub(super) fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub(super) fn inset(self, x: f64, y: f64) -> Self {
        Self {
            left: self.left + x,
            right: self.right - x,
            top: self.top + y,
            bottom: self.bottom - y,
        }
    }

    /// Never so thin that it vanishes.
    pub(super) fn rectangle(self, class: &str) -> Rectangle {
        Rectangle::new()
            .set("class", class)
            .set("x", rounded(self.left))
            .set("y", rounded(self.top))
            .set("width", rounded(self.width().max(1.0)))
            .set("height", rounded(self.height().max(1.0)))
    }

    /// A red frame with a filled corner, so that colour is not the only sign. A thin bar gets a red cap.
    pub(super) fn late_mark(self) -> Group {
        if self.width() < 6.0 {
            return Group::new().add(Self { bottom: self.top + 4.0, ..self }.rectangle("flag"));
        }
        let side = self.width().min(self.height()).clamp(3.0, 8.0);
        let corner =
            [(self.right - side, self.top), (self.right, self.top), (self.right, self.top + side)];
        Group::new().add(self.rectangle("late")).add(polygon(corner).set("class", "flag"))
    }

    /// The name or the first shorter one that fits, in the middle, and upright if it must be.
    pub(super) fn caption(self, name: &str, shorter: impl FnOnce() -> Vec<String>) -> Option<Text> {
        (self.width().min(self.height()) >= 8.0).then_some(())?;
        let shorter = shorter();
        let (x, y) = (self.left + self.width() / 2.0, self.top + self.height() / 2.0);
        let fitting = |name: &str, length: f64, height: f64, least: f64| {
            let mut sizes = [11.0, 9.5, 8.0].into_iter().filter(|&size| size >= least);
            let size =
                sizes.find(|&size| size <= height && text_width(name, size) <= length - 2.0)?;
            Some(label(name, x, y + 0.36 * size, size).set("class", "middle"))
        };
        let level = |name: &str, least| fitting(name, self.width(), self.height(), least);
        let upright = |name: &String| {
            let text = fitting(name, self.height(), self.width(), 8.0)?;
            Some(text.set("transform", format!("rotate(-90 {} {})", rounded(x), rounded(y))))
        };
        let first_level = |least| shorter.iter().find_map(|name| level(name, least));
        (level(name, 9.5).or_else(|| first_level(9.5)).or_else(|| first_level(8.0)))
            .or_else(|| shorter.iter().find_map(upright))
            .or_else(|| {
                let text = shortened(shorter.first()?, self.width() - 3.0, 8.0);
                level(&text, 8.0).filter(|_| text.chars().count() > 5)
            })
    }
}

pub(super) fn points(corners: impl IntoIterator<Item = (f64, f64)>) -> String {
    let corners = corners.into_iter().map(|(x, y)| (rounded(x), rounded(y))).dedup();
    corners.map(|(x, y)| format!("{x},{y}")).join(" ")
}

pub(super) fn polygon(corners: impl IntoIterator<Item = (f64, f64)>) -> Polygon {
    Polygon::new().set("points", points(corners))
}

/// Many rectangles as one shape, each in its true width.
pub(super) fn strips(areas: impl Iterator<Item = Area>, class: &str) -> Path {
    let edges = areas.map(|area| [area.left, area.right, area.top, area.bottom].map(rounded));
    let outlines = edges
        .filter(|[left, right, ..]| left < right)
        .map(|[left, right, top, bottom]| format!("M{left} {top}H{right}V{bottom}H{left}z"));
    Path::new().set("class", class).set("d", outlines.collect::<String>())
}

pub(super) fn label(text: &str, x: f64, y: f64, size: f64) -> Text {
    Text::new(printable(text)).set("x", rounded(x)).set("y", rounded(y)).set("font-size", size)
}

/// Whether shapes explain themselves to the pointer. An image of pixels has no use for that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tooltips {
    With,
    #[cfg(feature = "png")]
    Without,
}

impl Tooltips {
    pub(super) fn on<Shape: Node, Lines: IntoIterator<Item = String>>(
        self,
        mut shape: Shape,
        lines: impl FnOnce() -> Lines,
    ) -> Shape {
        if self == Self::With {
            shape.append(Title::new(lines().into_iter().map(|line| printable(&line)).join("\n")));
        }
        shape
    }
}

/// An estimate for the widest of the fonts in use.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    0.64 * size * text.width() as f64
}

/// `text`, or as much of it as fits `room`. The middle goes, since names often differ only in a
/// number at the end.
pub(super) fn shortened(text: &str, room: f64, size: f64) -> String {
    if text_width(text, size) <= room {
        return text.into();
    }
    let cuts = || text.char_indices().map(|(cut, _)| cut);
    let fits = |part: &str, room: f64| text_width(part, size) <= room;
    let ends = cuts().rev().map(|cut| &text[cut..]);
    let end = ends.take_while(|end| fits(end, 0.6 * (room - size))).last().unwrap_or("");
    let rest = room - size - text_width(end, size);
    let start = cuts().map(|cut| &text[..cut]).take_while(|start| fits(start, rest)).last();
    format!("{}…{}", start.unwrap_or("").trim_end(), end.trim_start())
}
