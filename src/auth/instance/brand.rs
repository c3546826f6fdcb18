//! An application's colour, and the shades of it that can be read.

use std::fmt;

/// WCAG's level AA for ordinary text.
const READABLE: f64 = 4.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color([u8; 3]);

impl Color {
    pub const DEFAULT: Self = Self([0x3b, 0x4c, 0xca]);
    const BLACK: Self = Self([0; 3]);
    const WHITE: Self = Self([255; 3]);
    /// The darkest ground of a light page, and the lightest of a dark one.
    const LIGHT_GROUND: Self = Self([0xf0, 0xf2, 0xf5]);
    const DARK_GROUND: Self = Self([0x24, 0x28, 0x33]);

    /// From `#rrggbb` or `#rgb`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.trim().strip_prefix('#')?.chars().map(|c| c.to_digit(16));
        let pairs = match digits.collect::<Option<Vec<_>>>()?[..] {
            [r, g, b] => [(r, r), (g, g), (b, b)],
            [r1, r2, g1, g2, b1, b2] => [(r1, r2), (g1, g2), (b1, b2)],
            _ => return None,
        };
        Some(Self(pairs.map(|(high, low)| (high * 16 + low) as u8)))
    }

    /// For text on this colour. One of the two is always readable.
    pub fn ink(self) -> Self {
        if self.contrast(Self::WHITE) >= READABLE { Self::WHITE } else { Self::BLACK }
    }

    /// For links on a light page.
    pub fn on_light(self) -> Self {
        self.readable_on(Self::LIGHT_GROUND, Self::BLACK)
    }

    pub fn on_dark(self) -> Self {
        self.readable_on(Self::DARK_GROUND, Self::WHITE)
    }

    fn readable_on(self, ground: Self, towards: Self) -> Self {
        let mut shades = (0..=20).map(|step| self.mixed(towards, f64::from(step) / 20.0));
        shades.find(|shade| shade.contrast(ground) >= READABLE).unwrap_or(towards)
    }

    fn mixed(mut self, other: Self, share: f64) -> Self {
        for (own, theirs) in self.0.iter_mut().zip(other.0) {
            *own = (f64::from(*own) * (1.0 - share) + f64::from(theirs) * share).round() as u8;
        }
        self
    }

    fn luminance(self) -> f64 {
        let [red, green, blue] = self.0.map(|channel| match f64::from(channel) / 255.0 {
            dark if dark <= 0.04045 => dark / 12.92,
            bright => ((bright + 0.055) / 1.055).powf(2.4),
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    fn contrast(self, other: Self) -> f64 {
        let ratio = (self.luminance() + 0.05) / (other.luminance() + 0.05);
        ratio.max(1.0 / ratio)
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_colour_has_readable_ink_and_links() {
        // WCAG's own example of a grey that just passes.
        assert!((Color::parse("#767676").unwrap().contrast(Color::WHITE) - 4.54).abs() < 0.01);
        for number in 0..4096 {
            let color = Color::parse(&format!("#{number:03x}")).unwrap();
            assert!(color.ink().contrast(color) >= 4.5, "{color}");
            assert!(color.on_light().contrast(Color::LIGHT_GROUND) >= 4.5, "{color}");
            assert!(color.on_dark().contrast(Color::DARK_GROUND) >= 4.5, "{color}");
        }
    }
}
