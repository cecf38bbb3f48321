//! The formats of pictures that are not read, so that they are refused by name.

use crate::Source;
use crate::error::{Fault, Parsed};

/// Magic bytes that no table has, each with its offset in the file and the format's name.
const MARKS: &[(usize, &[u8], &str)] = &[
    (8, b"WEBPVP8", "WebP"),
    (0, b"\0\0\0\x0cjP  ", "JPEG 2000"),
    (0, b"\xff\x4f\xff\x51", "JPEG 2000"),
    (0, b"\0\0\0\x0cJXL ", "JPEG XL"),
    (0, b"II\xbc\x01", "JPEG XR"),
    (4, b"ftypavi", "AVIF"),
    (4, b"ftyphei", "HEIF"),
    (4, b"ftypmif1", "HEIF"),
    (0, b"\x76\x2f\x31\x01", "OpenEXR"),
    (0, b"#?RADIANCE", "Radiance HDR"),
    (0, b"8BPS\0", "Photoshop"),
    (0, b"qoif\0", "QOI"),
    (0, b"DDS |\0", "DDS"),
    (0, b"icns\0", "ICNS"),
    (0, b"%!PS", "PostScript"),
    (0, b"/* XPM */", "XPM"),
    (0, b"#define im_width ", "XBM"),
    (0, b"Image type: ", "IM"),
    (0, b"SIMPLE  = ", "FITS"),
    (0, b"NRRD000", "NRRD"),
    (128, b"DICM\x02\0", "DICOM"),
    (344, b"n+1\0", "NIfTI"),
    (4, b"n+2\0", "NIfTI"),
    (208, b"MAP \x44", "MRC"),
];

/// The formats whose magic bytes are too short to trust alone: the extension, the first bytes, and
/// the format's name.
const EXTENSIONS: &[(&str, &[u8], &str)] = &[
    ("blp", b"BLP", "BLP"),
    ("dib", b"", "DIB"),
    ("ico", b"\0\0", "ICO"),
    ("jxl", b"\xff\x0a", "JPEG XL"),
    ("msp", b"", "MSP"),
    ("pcx", b"\x0a", "PCX"),
    ("sgi", b"\x01\xda", "SGI"),
    ("rgb", b"\x01\xda", "SGI"),
    ("spi", b"", "SPIDER"),
    ("tga", b"", "TGA"),
    ("xbm", b"#define", "XBM"),
];

pub(crate) fn refuse(source: &Source) -> Parsed<()> {
    let (bytes, extension) = (source.bytes(), source.extension());
    let has = |place: usize, mark: &[u8]| bytes.get(place..).is_some_and(|b| b.starts_with(mark));
    let marked = MARKS.iter().find(|(place, mark, _)| has(*place, mark)).map(|(.., name)| name);
    // For a format with no magic bytes, a zero byte shows that the file is not an oddly named
    // table.
    let fits = |mark: &[u8]| if mark.is_empty() { bytes.contains(&0) } else { has(0, mark) };
    let named = EXTENSIONS.iter().find(|(known, mark, _)| *known == extension && fits(mark));
    marked.or(named.map(|(.., name)| name)).map_or(Ok(()), |name| {
        Err(Fault::new(format!(
            "the file is an image in the {name} format, which is not read; \
             save it as PNG, TIFF or .npy for `persiwave cubical`"
        )))
    })
}
