//! What the colours and marks mean.

use svg::Node;
use svg::node::element::Group;

use super::MARGIN;
use super::shapes::{Area, label, shortened, text_width};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Setup,
    Down,
    Weekend,
    Paused,
    Blocked,
    Late,
    Level,
    Limit,
}

impl Mark {
    fn name(self) -> &'static str {
        match self {
            Self::Setup => "setup",
            Self::Down => "unavailable",
            Self::Weekend => "weekend",
            Self::Paused => "paused",
            Self::Blocked => "done, but blocking",
            Self::Late => "late",
            Self::Level => "in use",
            Self::Limit => "capacity",
        }
    }

    fn sample(self, area: Area) -> Group {
        let group = Group::new();
        match self {
            Self::Setup => group.add(area.rectangle("setup")),
            Self::Down => group.add(area.rectangle("down")),
            Self::Paused => {
                group.add(area.rectangle("level")).add(area.inset(4.0, 0.0).rectangle("paused"))
            }
            Self::Blocked => group.add(area.inset(0.0, 3.0).rectangle("blocked")),
            Self::Weekend => group.add(area.rectangle("weekend")),
            Self::Late => area.late_mark(),
            Self::Level => group.add(area.rectangle("level")),
            Self::Limit => group.add(area.inset(0.0, 6.5).rectangle("limit")),
        }
    }
}

/// The legend from `top` down, wrapped to `width`, and its lower edge.
pub(super) fn legend(
    colours: &[(String, String)],
    marks: impl IntoIterator<Item = Mark>,
    mut top: f64,
    width: f64,
) -> (Group, f64) {
    let (mut group, mut left) = (Group::new(), MARGIN);
    let mut entry = |name: &str, sample: &dyn Fn(Area) -> Group| {
        let name = shortened(name, 330.0, 12.0);
        let needed = 38.0 + text_width(&name, 12.0);
        if left + needed > width {
            (left, top) = (MARGIN, top + 20.0);
        }
        group.append(sample(Area { left, right: left + 18.0, top, bottom: top + 13.0 }));
        group.append(label(&name, left + 23.0, top + 11.0, 12.0));
        left += needed;
    };
    for (name, colour) in colours {
        entry(name, &|area| Group::new().add(area.rectangle("task").set("fill", &**colour)));
    }
    marks.into_iter().for_each(|mark| entry(mark.name(), &|area| mark.sample(area)));
    (group, top + 13.0)
}
