//! The chart as pixels.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree};

use crate::gantt::{Tooltips, picture};
use crate::{Error, Report};

/// A larger chart is scaled down to this many pixels, and a smaller one is drawn more finely.
const PIXELS: f32 = 8e6;

impl Report<'_> {
    /// The chart of [`svg`](Self::svg) as a PNG image. Its font is built in. The machine's fonts serve
    /// only for scripts that it lacks, such as Chinese.
    ///
    /// # Errors
    /// If the renderer refuses the chart.
    pub fn png(&self) -> Result<Vec<u8>, Error> {
        let svg = picture(self, Tooltips::Without);
        let mut options = Options::default();
        let fonts = options.fontdb_mut();
        fonts.load_font_data(dejavu::sans::regular().into());
        fonts.load_font_data(dejavu::sans::bold().into());
        if svg.contains(|c| c >= '\u{700}' && c != '…') {
            fonts.load_system_fonts();
        }
        let tree = Tree::from_str(&svg, &options).map_err(|error| Error(error.to_string()))?;
        let (width, height) = (tree.size().width(), tree.size().height());
        let scale = (PIXELS / (width * height)).sqrt().min(1.5);
        let mut image = Pixmap::new((width * scale).ceil() as u32, (height * scale).ceil() as u32)
            .ok_or_else(|| Error("the chart is too large for an image".into()))?;
        image.fill(resvg::tiny_skia::Color::WHITE);
        resvg::render(&tree, Transform::from_scale(scale, scale), &mut image.as_mut());
        image.encode_png().map_err(|error| Error(error.to_string()))
    }
}
