//! Colours that stay distinct for colour-blind readers.

/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub(crate) [u8; 4]);

impl Color {
    pub const INK: Self = Self::hex(0x1a1a1a);
    pub const GREY: Self = Self::hex(0x6b6b6b);
    pub const PALE: Self = Self::hex(0xe6e6e6);
    pub const WHITE: Self = Self::hex(0xffffff);
    pub(crate) const CLEAR: Self = Self([255, 255, 255, 0]);

    const fn hex(rgb: u32) -> Self {
        let [_, r, g, b] = rgb.to_be_bytes();
        Self([r, g, b, 255])
    }

    /// The palette of Okabe and Ito, repeating after seven.
    pub fn series(index: usize) -> Self {
        const PALETTE: [u32; 7] =
            [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x333333];
        Self::hex(PALETTE[index % PALETTE.len()])
    }

    pub fn opacity(self, opacity: f64) -> Self {
        let [r, g, b, _] = self.0;
        Self([r, g, b, (opacity * 255.0).round() as u8])
    }

    /// The colour for text written on this one.
    pub fn contrast(self) -> Self {
        let [r, g, b, _] = self.0.map(f64::from);
        if 0.299 * r + 0.587 * g + 0.114 * b < 140.0 { Self::WHITE } else { Self::INK }
    }
}

/// A colour for each number from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub enum Gradient {
    /// Pale to dark, for amounts on a white page.
    Amount,
    /// Blue through white to red, for values on both sides of zero.
    Signed,
    /// Dark to bright and never pale, for the order of small dots.
    Order,
    /// Black to white, for the values of an image.
    Grey,
}

impl Gradient {
    pub fn at(self, t: f64) -> Color {
        let t = t.clamp(0.0, 1.0);
        let color = match self {
            Self::Amount => colorous::YELLOW_GREEN_BLUE.eval_continuous(t),
            Self::Signed => colorous::RED_BLUE.eval_continuous(1.0 - t),
            Self::Order => colorous::VIRIDIS.eval_continuous(0.92 * t),
            Self::Grey => return Color::hex(0x010101 * (255.0 * t).round() as u32),
        };
        Color([color.r, color.g, color.b, 255])
    }
}
