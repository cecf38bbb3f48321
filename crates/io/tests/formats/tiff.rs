//! The fields of TIFF that change what its bytes mean. `make_fields.py` made the files.

use persiwave_core::{Image, Monitor};
use persiwave_io::{Reader, Source};

use crate::images::{counting, read};
use crate::{refused, text};

fn file(name: &str) -> Source {
    crate::file(&format!("fields/{name}.tif"))
}

/// The script's samples.
fn ramp(place: f64) -> f64 {
    7.0 * place % 251.0
}

/// Checks the image, and that the notes have these words, or are empty if the words are.
#[track_caller]
fn is(source: &Source, expected: Image, words: &str) {
    let (image, notes) = read(source);
    assert_eq!(image, expected, "{}", source.name());
    assert!(notes.contains(words) && notes.is_empty() == words.is_empty(), "{notes}");
}

/// A file whose one page has these fields, the last of a tag winning, and whose data are at byte 8.
fn handmade(fields: &[(u16, u32)], data: &[u8]) -> Source {
    let plain = [(256, 2), (257, 2), (258, 8), (262, 1), (273, 8), (279, data.len() as u32)];
    let fields = std::collections::BTreeMap::from_iter(plain.iter().chain(fields).copied());
    let mut bytes = [b"II*\0", &(8 + data.len() as u32).to_le_bytes(), data].concat();
    bytes.extend((fields.len() as u16).to_le_bytes());
    for (tag, value) in fields {
        bytes.extend([&tag.to_le_bytes()[..], &[4, 0, 1, 0, 0, 0], &value.to_le_bytes()].concat());
    }
    text([bytes, vec![0; 4]].concat())
}

#[test]
fn an_unspecified_sample_counts_in_the_predictor() {
    is(&file("unspecified"), counting(&[19, 23], ramp), "only the first three");
}

#[test]
fn tiles_are_read_in_planes_and_under_lzw() {
    is(&file("planar-tiles"), counting(&[19, 23], ramp), "");
    is(&file("lzw-tiles"), read(&crate::file("fields/lzw-tiles.npy")).0, "");
}

#[test]
fn fill_order_reverses_the_bits_before_any_unpacking() {
    is(&file("fill-order"), counting(&[3, 11], |x| ramp(x) % 2.0), "");
    is(&file("fill-order-lzw"), counting(&[3, 5], ramp), "");
}

#[test]
fn samples_have_any_width() {
    is(&file("twelve-bits"), counting(&[3, 5], ramp), "");
    is(&file("float-predictor"), counting(&[3, 5], ramp), "");
    let nibbles = handmade(&[(258, 4), (339, 2)], &[0xef, 0x01]);
    is(&nibbles, counting(&[2, 2], |x| x - 2.0), "");
    let large = handmade(&[(256, 1), (257, 1), (258, 64)], &(1_u64 << 60 | 1).to_le_bytes());
    is(&large, counting(&[1, 1], |_| 2_f64.powi(60)), "rounded");
}

#[test]
fn floats_with_white_as_zero_keep_their_digits() {
    is(&file("white-floats"), counting(&[3, 5], |x| -ramp(x) / 2_f64.powi(40)), "negated");
    is(&handmade(&[(262, 0)], &[0, 1, 2, 3]), counting(&[2, 2], |x| 255.0 - x), "inverted");
}

#[test]
fn gdals_no_data_is_masked() {
    let holed = counting(&[3, 5], |x| if x == 2.0 { f64::INFINITY } else { ramp(x) });
    is(&file("no-data"), holed.clone(), "no-data value, -9999,");
    for name in ["no-data-nan", "no-data-rounded", "no-data-lowest"] {
        is(&file(name), holed.clone(), "masked");
    }
    let sparse = counting(&[1, 20], |x| if x < 16.0 { ramp(x) } else { f64::INFINITY });
    is(&file("sparse"), sparse, "masked");
}

#[test]
fn what_is_not_applied_gets_a_note() {
    for (name, words) in [
        ("scaled", "without the file's scale"),
        ("turned", "Orientation 6"),
        ("lookup", "lookup table"),
        ("masked", "transparency masks"),
    ] {
        is(&file(name), counting(&[3, 5], ramp), words);
    }
}

#[test]
fn a_preview_is_passed_over_wherever_it_stands() {
    for name in ["preview-first", "preview-above"] {
        is(&file(name), counting(&[3, 5], ramp), "smaller copies");
    }
}

#[test]
fn unlisted_slices_are_read_whatever_the_descriptions_encoding() {
    for name in ["latin", "truncated"] {
        is(&file(name), counting(&[4, 3, 5], ramp), "");
        let bytes = file(name).bytes().to_vec();
        assert!(Reader::new().images(&text(&bytes[..bytes.len() - 1])).is_err());
    }
    is(&file("truncated-listed"), counting(&[4, 3, 5], |x| ramp(x) % 2.0), "");
    // MetaMorph has a value of this field for each plane.
    let mut planes = handmade(&[(279, 4), (33629, 0)], &[0, 1, 2, 3, 4, 5, 6, 7]).bytes().to_vec();
    let count = planes.len() - 12;
    planes[count] = 2;
    is(&text(planes), counting(&[2, 2, 2], |x| x), "");
}

#[test]
fn pages_that_are_not_one_axis_get_a_note() {
    for (name, words) in [
        ("ome-slices", ""),
        ("ome-channels", "OME gives channels=2, slices=2"),
        ("ome-part", "OME gives 12 planes, but this file has 4"),
        ("four-axes", "shape [2, 2, 3, 5]"),
        ("two-arrays", "2 separate arrays"),
    ] {
        is(&file(name), counting(&[4, 3, 5], ramp), words);
    }
    refused(Reader::new().images(&file("ome-shuffled")), "in another order");
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    for (field, words) in [
        ((259, 4), "CCITT"),
        ((262, 5), "CMYK"),
        ((262, 32803), "CFA"),
        ((266, 3), "FillOrder 3"),
        ((277, 5), "5 channels"),
        ((317, 2), "Predictor 2"),
        ((339, 6), "complex"),
        ((32997, 2), "a whole volume"),
        ((257, 3), "cut short"),
        ((278, 1), "lists 1 strips or tiles, but its size needs 2"),
    ] {
        refused(Reader::new().images(&handmade(&[field], &[0; 4])), words);
    }
    refused(Reader::new().images(&handmade(&[(262, 6), (277, 3)], &[0; 12])), "subsampled YCbCr");
}

#[test]
fn a_small_file_cannot_take_much_memory_or_time() {
    let reader = Reader::new().monitor(Monitor::default().with_max_memory(1_000_000));
    let tiles = [(322, 1 << 16), (323, 1 << 16), (324, 8), (325, 4)];
    refused(reader.images(&handmade(&tiles, &[0; 4])), "memory budget");
    let channels = [(262, 2), (277, 1 << 30)];
    refused(reader.images(&handmade(&channels, &[0; 4])), "memory budget");
    let mut circle = handmade(&[], &[0; 4]).bytes().to_vec();
    let next = circle.len() - 4;
    circle[next] = 12;
    refused(reader.images(&text(circle)), "in a circle");
}
